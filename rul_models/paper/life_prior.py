"""How fast the paper should age, from its conditions alone, and how that will change.

The kinetics are Saleh et al.'s, each mechanism with its own activation energy. The typical values, material factors
and scatters here are model-labelled. No scatter depends on the value of a condition, only on whether it is known:
that is what guarantees that a hotter or wetter unit never comes out longer-lived.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import HOURS_PER_YEAR
from rul_models.materials import GAS_CONSTANT
from rul_models.paper import ekenstam
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.thermal.iec import iec_unit
from rul_models.thermal.series import ThermalRecord

TYPICAL_HOT_SPOT_C = 65.0
_TYPICAL_MOISTURE_PCT, _TYPICAL_OXYGEN_PPM, _TYPICAL_ACID_NUMBER = 1.5, 12_000.0, 0.05
_TESTED_ACID_NUMBER, _LIGHT_ACID_SHARE = 0.4, 0.2
_PAST_SHARE_OF_WATER = 0.8  # paper starts dry, so its past was drier than its present
_SLOWEST_RATE_PER_YEAR = 0.004 / 600  # no paper is trusted to last beyond 600 years, however cool
_HYDROLYSIS_BY_PAPER = {"kraft": 1.0, "upgraded": 1 / 3, None: 0.6}
# Sealed-tube tests give natural ester up to eight times the life; service has not yet borne that out.
_RATE_BY_FLUID = {"mineral": 1.0, "natural_ester": 1 / 3, "synthetic_ester": 1 / 2, "silicone": 1.0}

LN_RATE_PER_K = 0.11
_UNKNOWN_HOT_SPOT_SD_K, _HOT_SPOT_FROM_LOAD_SD_K = 11.0, 7.0
MODEL_LN_SD = 0.55
KNOWN_MOISTURE_LN_SD, _UNKNOWN_MOISTURE_LN_SD = 0.3, 0.6
_UNKNOWN_LN_SD = {"paper": 0.45, "oxygen_ppm": 0.25, "acid_number": 0.15}
_OTHER_FLUID_LN_SD = 0.5
_FUTURE_LN_SD = 0.4  # the years ahead are never quite like the years gone
_EFFECT_RELATIVE_SD = 0.35  # of the logarithm of a fault's or a plan's factor


@dataclass(frozen=True)
class _Conditions:
    hot_spot_c: float
    moisture_pct: float
    oxygen_ppm: float
    acid_number: float
    paper: str | None
    fluid: str

    def rate_per_year(self) -> float:
        """Of 1/DP."""
        w = self.moisture_pct
        acids = _LIGHT_ACID_SHARE * ekenstam.acid_factor("lma", w) + (1 - _LIGHT_ACID_SHARE) * ekenstam.acid_factor(
            "hma", w
        )
        hydrolysis = ekenstam.water_factor(w) + acids * self.acid_number / _TESTED_ACID_NUMBER
        kj_mol = GAS_CONSTANT * (self.hot_spot_c + 273) / 1000
        per_h = _HYDROLYSIS_BY_PAPER[self.paper] * hydrolysis * math.exp(-ekenstam.HYDROLYSIS_KJ_MOL / kj_mol)
        per_h += ekenstam.oxygen_factor(self.oxygen_ppm) * math.exp(-ekenstam.OXIDATION_KJ_MOL / kj_mol)
        return per_h * HOURS_PER_YEAR * _RATE_BY_FLUID[self.fluid] + _SLOWEST_RATE_PER_YEAR


@dataclass(frozen=True)
class RatePrior:
    hot_spot_c: float | None  # None if neither it nor the load is known
    ln_rate: float  # expected mean rate of 1/DP a year, over the life so far
    ln_sd_by_cause: dict[str, float]
    ln_future_change: float  # wetter paper and any plan; not faults
    ln_plan_change: float
    carried_share: float  # of the unit's departure from `ln_rate` that persists
    future_ln_sd: float

    @property
    def ln_sd(self) -> float:
        return math.hypot(*self.ln_sd_by_cause.values())


def rate_prior(inputs: PaperLifeInputs) -> RatePrior:
    hot_spot_c, hot_spot_sd_k = inputs.hot_spot_c, inputs.hot_spot_sd_k
    if hot_spot_c is None and inputs.load_pu is not None:
        hot_spot_c, hot_spot_sd_k = _steady_hot_spot_c(inputs, abs(inputs.load_pu)), _HOT_SPOT_FROM_LOAD_SD_K
    present = _Conditions(
        _or(hot_spot_c, TYPICAL_HOT_SPOT_C),
        max(_or(inputs.moisture_pct, _TYPICAL_MOISTURE_PCT), ekenstam.DRIEST_PCT),
        _or(inputs.oxygen_ppm, _TYPICAL_OXYGEN_PPM),
        # An ester's acid number is mostly fatty acids, which do the paper no harm.
        _or(inputs.acid_number if inputs.fluid == "mineral" else None, _TYPICAL_ACID_NUMBER),
        inputs.paper,
        inputs.fluid,
    )
    past_pct = ekenstam.DRIEST_PCT + _PAST_SHARE_OF_WATER * (present.moisture_pct - ekenstam.DRIEST_PCT)
    ln_wetting = math.log(ekenstam.water_factor(present.moisture_pct) / ekenstam.water_factor(past_pct))
    ln_sds = {
        "kinetics": MODEL_LN_SD,
        "hot_spot_c": LN_RATE_PER_K * (_UNKNOWN_HOT_SPOT_SD_K if hot_spot_c is None else hot_spot_sd_k),
        "moisture_pct": _UNKNOWN_MOISTURE_LN_SD if inputs.moisture_pct is None else KNOWN_MOISTURE_LN_SD,
        "fluid": 0.0 if inputs.fluid == "mineral" else _OTHER_FLUID_LN_SD,
        **{name: ln_sd for name, ln_sd in _UNKNOWN_LN_SD.items() if getattr(inputs, name) is None},
    }

    carried_share, future_ln_sd = 1.0, _FUTURE_LN_SD
    if inputs.future_load_pu is not None and hot_spot_c is None:
        # The unknown past load explains part of the past rate, and that part ends when the load is set.
        carried_share = 1 - (ln_sds["hot_spot_c"] / math.hypot(*ln_sds.values())) ** 2
        untold = ln_sds["hot_spot_c"] * math.sqrt(carried_share)
        future_ln_sd = math.hypot(future_ln_sd, untold, LN_RATE_PER_K * _HOT_SPOT_FROM_LOAD_SD_K)
    ln_plan = _ln_plan_change(inputs, present)
    ln_rate = math.log(replace(present, moisture_pct=past_pct).rate_per_year())
    return RatePrior(hot_spot_c, ln_rate, ln_sds, ln_wetting + ln_plan, ln_plan, carried_share, future_ln_sd)


def equivalent_hot_spot_c(record: ThermalRecord, hot_spot_c: Array) -> float:
    """The steady hot spot that would age the paper as this history does."""
    slope_k = 1000 * ekenstam.HYDROLYSIS_KJ_MOL / GAS_CONSTANT
    return -slope_k / math.log(record.mean(np.exp(-slope_k / (hot_spot_c + 273)))) - 273


def effect_ln_sd(ln_factor: float) -> float:
    """A fault's effect is a rough figure, so it widens the answer as well as moving it."""
    return _EFFECT_RELATIVE_SD * ln_factor


def _ln_plan_change(inputs: PaperLifeInputs, present: _Conditions) -> float:
    planned = present
    if inputs.future_load_pu is not None:
        hot_spot_c = _steady_hot_spot_c(inputs, inputs.future_load_pu)
        if inputs.hot_spot_c is not None and inputs.load_pu is not None:
            # Keep what the known hot spot says of this unit's peaks and cooling.
            hot_spot_c += inputs.hot_spot_c - _steady_hot_spot_c(inputs, abs(inputs.load_pu))
        planned = replace(planned, hot_spot_c=max(hot_spot_c, -60))
    if inputs.future_moisture_pct is not None:
        planned = replace(planned, moisture_pct=max(inputs.future_moisture_pct, ekenstam.DRIEST_PCT))
    if inputs.future_fluid is not None:
        planned = replace(planned, fluid=inputs.future_fluid)
    return 0.0 if planned is present else math.log(planned.rate_per_year() / present.rate_per_year())


def _steady_hot_spot_c(inputs: PaperLifeInputs, load_pu: float) -> float:
    unit = iec_unit(inputs)
    return inputs.ambient_c + unit.steady_rise_k(load_pu) + unit.steady_gradient_k(load_pu)


def _or(known: float | None, typical: float) -> float:
    return typical if known is None else known
