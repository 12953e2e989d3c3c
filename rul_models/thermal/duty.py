"""From a record of load, or of hot spots, to the temperatures that the unit ran at."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.interface import HOURS_PER_YEAR, ModelError, ThermalHistory
from rul_models.thermal.profile import Ratings, Temperatures, bridged
from rul_models.thermal.series import ThermalRecord, read_record

ASSUMED_AMBIENT_C = 20.0
_STRETCHES_DRAWN = 200
_GAPS_DRAWN = 50
# Model-labelled standard errors of the hot spot. The IEC guide's own example misses measured ones by up to 23 K.
GIVEN_SD_K = 2.0
_OWN_RATINGS_SD_K, _EXAMPLE_RATINGS_SD_K, _ASSUMED_AMBIENT_SD_K, _UNSEEN_TIME_SD_K = 4, 8, 7, 8
_COLUMNS = ("load_pu", "ambient_c", "top_oil_c", "fan_stage", "mv_load_pu", "lv_load_pu")


class DutyInputs(Ratings):
    load_pu: Annotated[Array, Numbers(-4, 4, logged=True)] | None = Field(None, description="Load over rating")
    ambient_c: Annotated[Array, Numbers(-70, 70, logged=True)] | None = Field(None, description="Ambient temperature")
    top_oil_c: Annotated[Array, Numbers(-60, 180, logged=True)] | None = Field(None, description="Measured top oil")
    hot_spot_c: Annotated[Array, Numbers(-60, 300, logged=True)] | None = Field(
        None, description="Hot-spot temperature, in place of load"
    )
    logged_hot_spot_c: Annotated[Array, Numbers(-60, 300, logged=True)] | None = Field(
        None, description="Replaces the calculated hot spot; load and top oil are then only reported"
    )
    hot_spot_sd_k: float = Field(GIVEN_SD_K, ge=0, le=30, description="Standard error of a hot spot that is given")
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
    doubts: tuple[str, ...] = ()  # those of the warnings that say that the sensors contradict each other

    @property
    def load_pu(self) -> Array | None:
        load_pu = self.record.with_usual_load().known_columns().get("load_pu")
        return None if load_pu is None else bridged(self.record.time_h, load_pu)

    @property
    def equivalent_load_pu(self) -> float | None:
        load_pu = self.load_pu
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
        load_pu = self.load_pu
        return ThermalHistory(
            time_h=self.record.time_h[kept].tolist(),
            load_pu=None if load_pu is None else load_pu[kept].tolist(),
            top_oil_c=None if self.top_oil_c is None else self.top_oil_c[kept].tolist(),
            hot_spot_c=self.hot_spot_c[kept].tolist(),
            gaps_h=sorted(gaps_h),
        )


def read_duty(inputs: DutyInputs, temperatures: Callable[..., Temperatures], rating_names: set[str]) -> ThermalDuty:
    """Clean the record and run it through `temperatures`, which takes the inputs named in `rating_names`."""
    if inputs.hot_spot_c is not None and inputs.load_pu is not None:
        raise ModelError("give load_pu or hot_spot_c, not both")
    # The first column that is given leads the record.
    names = ("hot_spot_c",) if inputs.hot_spot_c is not None else ("logged_hot_spot_c", *_COLUMNS)
    given = {name: values for name in names if (values := getattr(inputs, name, None)) is not None}
    leading = next(iter(given), None)
    if leading not in ("hot_spot_c", "logged_hot_spot_c", "load_pu"):
        raise ModelError("load_pu or hot_spot_c is needed, as a constant or a series")
    record = read_record(inputs.time_h, inputs.hours, given)
    if leading == "load_pu":
        ratings = {name: getattr(inputs, name) for name in rating_names}
        return calculate_duty(record, temperatures, ratings, inputs.ambient_margin_k)
    duty = given_duty(record, str(leading), inputs.hot_spot_sd_k)
    return replace(duty, hot_spot_c=duty.hot_spot_c + inputs.ambient_margin_k)


def given_duty(record: ThermalRecord, column: str, sd_k: float = GIVEN_SD_K) -> ThermalDuty:
    """Return the duty of a record whose leading `column` is the hot spot."""
    top_oil_c = record.known_columns().get("top_oil_c")
    if top_oil_c is not None:
        top_oil_c = bridged(record.time_h, top_oil_c)
    sd_k = math.hypot(sd_k, _UNSEEN_TIME_SD_K * record.missing_share)
    return ThermalDuty(record, top_oil_c, record.columns[column], sd_k, record.warnings)


def calculate_duty(
    record: ThermalRecord,
    temperatures: Callable[..., Temperatures],
    ratings: Mapping[str, Any],
    ambient_margin_k: float = 0.0,
) -> ThermalDuty:
    """Return the duty of a record that has a load, by running it through `temperatures` with these ratings."""
    known = {name: values for name, values in record.with_usual_load().known_columns().items() if name in _COLUMNS}
    ambient_c = known.get("ambient_c", ASSUMED_AMBIENT_C) + np.float64(ambient_margin_k)
    result = temperatures(record.time_h, **known | {"ambient_c": ambient_c}, **ratings)
    warnings = list(record.warnings)
    oil_is_known = ratings["top_oil_rise_k"] is not None or "top_oil_c" in known
    own_ratings = oil_is_known and ratings["hot_spot_gradient_k"] is not None
    errors_k = [_OWN_RATINGS_SD_K if own_ratings else _EXAMPLE_RATINGS_SD_K, _UNSEEN_TIME_SD_K * record.missing_share]
    if not own_ratings:
        warnings.append(
            "The guide's example temperature rises are used, because the unit's own heat-run figures are not known."
        )
    if known.keys().isdisjoint({"ambient_c", "top_oil_c"}):
        errors_k.append(_ASSUMED_AMBIENT_SD_K)
        warnings.append(f"No ambient temperature was given, so {ASSUMED_AMBIENT_C:g} °C is assumed.")
    return ThermalDuty(record, result.top_oil_c, result.hot_spot_c, math.hypot(*errors_k), warnings)
