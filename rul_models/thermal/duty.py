"""From a record of load, or of hot spots, to the temperatures that the unit ran at."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.interface import HOURS_PER_YEAR, ModelError, ThermalHistory
from rul_models.thermal.profile import Ratings, Temperatures
from rul_models.thermal.series import ThermalRecord, read_record

ASSUMED_AMBIENT_C = 20.0
_STRETCHES_DRAWN = 200
_GAPS_DRAWN = 50
# Model-labelled standard errors of the hot spot. The IEC guide's own example misses measured ones by up to 23 K.
_GIVEN_SD_K, _OWN_RATINGS_SD_K, _EXAMPLE_RATINGS_SD_K, _ASSUMED_AMBIENT_SD_K, _UNSEEN_TIME_SD_K = 2, 4, 8, 7, 8


class DutyInputs(Ratings):
    load_pu: Annotated[Array, Numbers(-4, 4, logged=True)] | None = Field(None, description="Load over rating")
    ambient_c: Annotated[Array, Numbers(-70, 70, logged=True)] | None = Field(None, description="Ambient temperature")
    top_oil_c: Annotated[Array, Numbers(-60, 180, logged=True)] | None = Field(None, description="Measured top oil")
    hot_spot_c: Annotated[Array, Numbers(-60, 300, logged=True)] | None = Field(
        None, description="Hot-spot temperature, in place of load"
    )
    time_h: Annotated[Array, Numbers(logged=True, time_unit="hours")] | None = Field(
        None, description="Time of each reading"
    )
    hours: float | None = Field(None, ge=0, le=2e6, description="How long the duty lasted, in place of time_h")
    ambient_margin_k: float = Field(0, ge=0, le=20, description="Added to ambient; the IEEE guide suggests 5")


@dataclass(frozen=True)
class ThermalDuty:
    record: ThermalRecord
    top_oil_c: Array | None
    hot_spot_c: Array
    hot_spot_sd_k: float  # how far the whole history may be off
    warnings: list[str]

    @property
    def equivalent_load_pu(self) -> float | None:
        load_pu = self.record.columns.get("load_pu")
        return None if load_pu is None else math.sqrt(self.record.mean(load_pu**2))

    @property
    def long_run_sd_k(self) -> float:
        """The error when the record stands for years of service: less than a year misses some seasons."""
        if self.record.time_h.size == 1:
            return self.hot_spot_sd_k
        unseen_share = max(0.0, 1 - float(self.record.covered_h.sum()) / HOURS_PER_YEAR)
        return math.hypot(self.hot_spot_sd_k, _UNSEEN_TIME_SD_K * unseen_share)

    def history(self) -> ThermalHistory | None:
        if self.hot_spot_c.size == 1:
            return None
        stretches = np.array_split(np.arange(self.hot_spot_c.size), min(self.hot_spot_c.size, _STRETCHES_DRAWN))
        extremes = {int(rows[pick(self.hot_spot_c[rows])]) for rows in stretches for pick in (np.argmin, np.argmax)}
        gaps_h = self.record.gaps_h[:_GAPS_DRAWN]
        last = self.hot_spot_c.size - 1
        gap_edges = np.searchsorted(self.record.time_h, np.ravel(gaps_h)).clip(max=last).tolist()
        kept = sorted(extremes | {0, last, *gap_edges})
        load_pu = self.record.columns.get("load_pu")
        return ThermalHistory(
            time_h=self.record.time_h[kept].tolist(),
            load_pu=None if load_pu is None else load_pu[kept].tolist(),
            top_oil_c=None if self.top_oil_c is None else self.top_oil_c[kept].tolist(),
            hot_spot_c=self.hot_spot_c[kept].tolist(),
            gaps_h=sorted(gaps_h),
        )


def read_duty(inputs: DutyInputs, temperatures: Callable[..., Temperatures], rating_names: set[str]) -> ThermalDuty:
    """Clean the record and run it through `temperatures`, which takes the inputs named in `rating_names`."""
    if inputs.hot_spot_c is not None:
        if inputs.load_pu is not None:
            raise ModelError("give load_pu or hot_spot_c, not both")
        record = read_record(inputs.time_h, inputs.hours, {"hot_spot_c": inputs.hot_spot_c})
        sd_k = math.hypot(_GIVEN_SD_K, _UNSEEN_TIME_SD_K * record.missing_share)
        return ThermalDuty(record, None, record.columns["hot_spot_c"] + inputs.ambient_margin_k, sd_k, record.warnings)
    if inputs.load_pu is None:
        raise ModelError("load_pu or hot_spot_c is needed, as a constant or a series")

    given = {"load_pu": inputs.load_pu, "ambient_c": inputs.ambient_c, "top_oil_c": inputs.top_oil_c}
    record = read_record(inputs.time_h, inputs.hours, {name: v for name, v in given.items() if v is not None})
    known = {name: values for name, values in record.columns.items() if not np.isnan(values).all()}
    result = temperatures(
        record.time_h,
        known["load_pu"],
        known.get("ambient_c", ASSUMED_AMBIENT_C) + np.float64(inputs.ambient_margin_k),
        top_oil_c=known.get("top_oil_c"),
        **inputs.model_dump(include=rating_names),
    )
    warnings = list(record.warnings)
    own_ratings = inputs.hot_spot_gradient_k is not None and (inputs.top_oil_rise_k is not None or "top_oil_c" in known)
    errors_k = [_OWN_RATINGS_SD_K if own_ratings else _EXAMPLE_RATINGS_SD_K, _UNSEEN_TIME_SD_K * record.missing_share]
    if not own_ratings:
        warnings.append("The guide's example temperature rises stand in for the unit's own heat-run figures.")
    if known.keys() == {"load_pu"}:
        errors_k.append(_ASSUMED_AMBIENT_SD_K)
        warnings.append(f"No ambient temperature was given, so {ASSUMED_AMBIENT_C:g} °C is assumed.")
    return ThermalDuty(record, result.top_oil_c, result.hot_spot_c, math.hypot(*errors_k), warnings)
