"""The highest load that stays within a loading guide's limits."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from rul_models.interface import ModelError
from rul_models.registry import validated
from rul_models.thermal.bubbling import MARGIN_K, bubbling_c
from rul_models.thermal.iec import iec_temperatures
from rul_models.thermal.ieee import ieee_temperatures
from rul_models.thermal.profile import Ratings
from rul_models.thermal.stages import CoolingStage
from rul_models.thermal.windings import ThreeWindings

# Hot spot °C, top oil °C, then current per unit up to and above 100 MVA. All second-hand; the IEEE current
# ceiling is unconfirmed, and sources disagree on its top-oil limits.
_LIMITS = {
    ("iec", "normal"): (120, 105, 1.5, 1.3),
    ("iec", "long_emergency"): (140, 115, 1.5, 1.3),
    ("iec", "short_emergency"): (160, 115, 1.8, 1.5),
    ("ieee", "normal"): (120, 105, 2.0, 2.0),
    ("ieee", "planned"): (130, 110, 2.0, 2.0),
    ("ieee", "long_emergency"): (140, 110, 2.0, 2.0),
    ("ieee", "short_emergency"): (180, 110, 2.0, 2.0),
}
_LARGE_MVA = 100
_HIGHEST_LOAD_PU = 4.0  # that the thermal models take
_SHORT_EMERGENCY_H = 0.5
Cause = Literal["hot_spot", "top_oil", "current", "bubbling"]
_CAUSE_WORDS = {
    "hot_spot": "its hot spot",
    "top_oil": "its top oil",
    "current": "its current",
    "bubbling": "the risk of bubbles from its wet paper",
}


class LoadabilityInputs(Ratings):
    ambient_c: float = Field(ge=-70, le=70)
    duration_h: float | None = Field(None, gt=0, le=1e5)
    prior_load_pu: float | None = Field(None, ge=0, le=2)
    usual_load_pu: float = Field(1.0, ge=0, le=4)
    guide: Literal["iec", "ieee"] = "iec"
    loading: Literal["normal", "planned", "long_emergency", "short_emergency"] = "normal"
    mva: float | None = Field(None, gt=0)
    hot_spot_limit_c: float | None = Field(None, ge=40, le=250)
    top_oil_limit_c: float | None = Field(None, ge=40, le=180)
    current_limit_pu: float | None = Field(None, gt=0, le=4)
    moisture_pct: float | None = Field(None, ge=0, le=15)
    pressure_torr: float = Field(760, ge=400, le=2000)
    gas_content_pct: float = Field(8, ge=0, le=15)
    lower_stages: tuple[CoolingStage, ...] = ()
    fan_stage: int | None = Field(None, ge=0)
    windings: ThreeWindings | None = None
    mv_share: float = Field(1, ge=0, le=4)
    lv_share: float = Field(1, ge=0, le=4)

    @property
    def load_before_pu(self) -> float:
        return self.usual_load_pu if self.prior_load_pu is None else self.prior_load_pu

    @property
    def bubbling_c(self) -> float | None:
        if self.moisture_pct is None:
            return None
        return bubbling_c(self.moisture_pct, self.pressure_torr, self.gas_content_pct)


@dataclass(frozen=True)
class Loadability:
    load_pu: float
    limited_by: Cause
    hot_spot_c: float  # this and the next are the peaks at that load
    top_oil_c: float
    hot_spot_limit_c: float
    top_oil_limit_c: float
    summary: str
    warnings: list[str]
    bubbling_c: float | None = None  # None where the water in the paper is not known


def highest_load(ambient_c: float, duration_h: float | None = None, **options: Any) -> Loadability:
    """Find the highest load that keeps the hot spot, the top oil and the current within a loading guide's limits.

    Parameters
    ----------
    ambient_c : float
        Ambient temperature in °C.
    duration_h : float, optional
        How long the load lasts, in hours. Default: continuous.
    **options
        - `prior_load_pu`: the steady load before. Default: `usual_load_pu`, itself 1 by default. If that default is
          already past the limits, the answer is the continuous load.
        - `guide`: "iec" (the default) or "ieee".
        - `loading`: "normal" (the default), "planned" (IEEE only), "long_emergency" or "short_emergency".
        - `mva`: the rating. Without it, the stricter current limit of large units holds.
        - `hot_spot_limit_c`, `top_oil_limit_c`: your own limits in °C.
        - `current_limit_pu`: a limit of your own on the load. It counts where it is lower than the guide's.
        - `moisture_pct`: the water in the paper. The hot spot then stays 5 K below the bubbling temperature, taken
          at `pressure_torr` (760) and `gas_content_pct` (8, by volume).
        - `cooling`, the ratings, `lower_stages` and `windings`, as `iec_temperatures` takes them.
        - `fan_stage`: the stage that the unit is held at, 0 with the fans off. Default: full cooling.
        - `mv_share`, `lv_share`: with `windings`, each one's per-unit load over the high-voltage one's. Default: 1.

    Returns
    -------
    Loadability
        `load_pu`, what it is `limited_by`, the peak temperatures and their limits in °C, `bubbling_c`, a
        `summary` and `warnings`.

    Raises
    ------
    ModelError
        If an input is impossible, or the unit is past its limits without any load.

    References
    ----------
    IEC 60076-7 and IEEE C57.91, taken second-hand. The IEEE ceiling of 2 per unit is unconfirmed. The
    bubbling formula has one source, and is for mineral oil.

    Examples
    --------
    >>> answer = coilwatch.highest_load(30, top_oil_rise_k=65, hot_spot_gradient_k=25)
    >>> round(answer.load_pu, 2), answer.limited_by
    (1.0, 'hot_spot')
    """
    inputs = validated(LoadabilityInputs, {"ambient_c": ambient_c, "duration_h": duration_h, **options})
    if (inputs.guide, inputs.loading) not in _LIMITS:
        raise ModelError("only the IEEE guide has a 'planned' loading")
    if inputs.guide == "ieee" and inputs.windings:
        raise ModelError("three windings are modelled by the IEC guide only: use guide=iec")
    hot_spot_c, top_oil_c, medium_pu, large_pu = _LIMITS[inputs.guide, inputs.loading]
    limits_c = (inputs.hot_spot_limit_c or hot_spot_c, inputs.top_oil_limit_c or top_oil_c)
    ceiling_pu = medium_pu if inputs.mva is not None and inputs.mva <= _LARGE_MVA else large_pu
    ceiling_pu = min(ceiling_pu, inputs.current_limit_pu or ceiling_pu)
    if inputs.windings:
        ceiling_pu /= max(1, inputs.mv_share, inputs.lv_share)
    if inputs.bubbling_c is None or inputs.bubbling_c - MARGIN_K >= limits_c[0]:
        return _search(inputs, limits_c, ceiling_pu, "hot_spot")

    limits_c = (inputs.bubbling_c - MARGIN_K, limits_c[1])
    return _search(inputs, limits_c, ceiling_pu, "bubbling")


def _search(
    inputs: LoadabilityInputs, limits_c: tuple[float, float], ceiling_pu: float, hot_spot_cause: Cause
) -> Loadability:
    def excess_k(load_pu: float) -> list[float]:
        return [peak - limit for peak, limit in zip(_peaks_c(inputs, load_pu), limits_c, strict=True)]

    if max(excess_k(0.0)) > 0:
        if inputs.duration_h is None and hot_spot_cause == "bubbling":
            raise ModelError("the paper is so wet that it may bubble at any load: confirm its water, and dry it")
        prior_was_asked_for = inputs.prior_load_pu is not None and hot_spot_cause != "bubbling"
        if inputs.duration_h is None or prior_was_asked_for:
            raise ModelError(
                "the unit is past its limits before any load is added: lower the prior load or the ambient"
            )
        answer = _search(inputs.model_copy(update={"duration_h": None}), limits_c, ceiling_pu, hot_spot_cause)
        warning = f"A load of {inputs.load_before_pu:.2f} per unit is already past the limits: allow no overload."
        return replace(answer, warnings=[warning, *answer.warnings])
    if max(excess_k(ceiling_pu)) <= 0:
        return _answer(inputs, ceiling_pu, "current", limits_c)
    within_pu, beyond_pu = 0.0, ceiling_pu
    while beyond_pu - within_pu > 1e-5:
        middle_pu = (within_pu + beyond_pu) / 2
        if max(excess_k(middle_pu)) > 0:
            beyond_pu = middle_pu
        else:
            within_pu = middle_pu
    load_pu = math.floor(within_pu * 1000) / 1000
    return _answer(inputs, load_pu, hot_spot_cause if excess_k(beyond_pu)[0] > 0 else "top_oil", limits_c)


def _answer(inputs: LoadabilityInputs, load_pu: float, cause: Cause, limits_c: tuple[float, float]) -> Loadability:
    hot_spot_c, top_oil_c = _peaks_c(inputs, load_pu)
    lasting = (
        "continuously"
        if inputs.duration_h is None
        else f"for {inputs.duration_h:g} h after running at {inputs.load_before_pu:.2f}"
    )
    summary = (
        f"At {inputs.ambient_c:g} °C the unit can carry {load_pu:g} per unit {lasting}, limited by "
        f"{_CAUSE_WORDS[cause]}: the hot spot reaches {hot_spot_c:.0f} °C and the top oil {top_oil_c:.0f} °C."
    )
    return Loadability(
        load_pu, cause, hot_spot_c, top_oil_c, *limits_c, summary, _warnings(inputs, limits_c), inputs.bubbling_c
    )


def _peaks_c(inputs: LoadabilityInputs, load_pu: float) -> tuple[float, float]:
    if inputs.duration_h is None:
        time_h, load = np.zeros(1), np.full(1, load_pu)
    else:
        # Close steps at first, to catch the hot spot's overshoot.
        time_h = np.r_[0, np.geomspace(min(0.01, inputs.duration_h / 100), inputs.duration_h, 300)]
        load = np.where(time_h > 0, load_pu, inputs.load_before_pu)
    ratings = inputs.model_dump(include=set(Ratings.model_fields))
    stages = inputs.lower_stages or (CoolingStage(),)
    if inputs.fan_stage is not None and inputs.fan_stage < len(stages):
        if inputs.guide == "iec":
            ratings |= {"lower_stages": stages, "fan_stage": inputs.fan_stage}
        else:
            load = np.minimum(load / stages[inputs.fan_stage].rating_pu, _HIGHEST_LOAD_PU)
    if inputs.windings:
        lower_loads = {"mv_load_pu": load * inputs.mv_share, "lv_load_pu": load * inputs.lv_share}
        ratings |= {"windings": inputs.windings, **lower_loads}
    temperatures = iec_temperatures if inputs.guide == "iec" else ieee_temperatures
    result = temperatures(time_h, load, inputs.ambient_c, **ratings)
    return float(result.hot_spot_c.max()), float(result.top_oil_c.max())


def _warnings(inputs: LoadabilityInputs, limits_c: tuple[float, float]) -> list[str]:
    warnings = ["Bushings, tap changer and cables may allow less."]
    if inputs.windings:
        warnings.append(
            f"The load is the high-voltage winding's. The other two carry {inputs.mv_share:g} and "
            f"{inputs.lv_share:g} times as much, each in per unit of its own rating."
        )
    if inputs.top_oil_rise_k is None or inputs.hot_spot_gradient_k is None:
        warnings.append(
            "The guide's example temperature rises are used, because the unit's own heat-run figures are not known."
        )
    if inputs.duration_h is None:
        warnings.append(
            "The limits are meant for peaks: held continuously, such a hot spot wears the paper out in a few years."
        )
    if inputs.bubbling_c is None and limits_c[0] > bubbling_c(4) - MARGIN_K:
        warnings.append(
            f"The water in the paper is not known. Gas bubbles can form from {bubbling_c(2):.0f} °C at 2 % of water, "
            f"and from {bubbling_c(4):.0f} °C at 4 %: give moisture_pct."
        )
    if inputs.loading == "short_emergency" and (inputs.duration_h or math.inf) > _SHORT_EMERGENCY_H:
        warnings.append("Short-time emergency limits are meant for half an hour at most.")
    return warnings
