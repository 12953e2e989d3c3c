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
from rul_models.paper.life_inputs import MaterialFit, PaperLifeInputs
from rul_models.thermal.iec_unit import iec_unit
from rul_models.thermal.series import ThermalRecord

TYPICAL_HOT_SPOT_C = 65.0
_COLDEST_C = -60.0
_TYPICAL_MOISTURE_PCT, _TYPICAL_OXYGEN_PPM, _TYPICAL_ACID_NUMBER = 1.5, 12_000.0, 0.05
_TESTED_ACID_NUMBER, _LIGHT_ACID_SHARE = 0.4, 0.2
_PAST_SHARE_OF_WATER = 0.8  # paper starts dry, so its past was drier than its present
_NEW_MOISTURE_PCT, _YEARS_TO_TYPICAL_MOISTURE = 0.7, 20.0
_WEIGHT_OF_OIL_ESTIMATE = 0.5  # against the typical water of the unit's age; both are uncertain by about 40 %
_PAST_SHARE_OF_HEAT = 0.5  # of a short record's excess over the typical hot spot, which the years before it had too
_SLOWEST_RATE_PER_YEAR = 0.004 / 600  # no paper is trusted to last beyond 600 years, however cool
_HYDROLYSIS_BY_PAPER = {"kraft": 1.0, "upgraded": 1 / 3, None: 0.6}
# Sealed-tube tests give natural ester up to eight times the life; service has not yet borne that out.
RATE_BY_FLUID = {"mineral": 1.0, "natural_ester": 1 / 3, "synthetic_ester": 1 / 2, "silicone": 1.0}

LN_RATE_PER_K = 0.11
_UNKNOWN_HOT_SPOT_SD_K, _HOT_SPOT_FROM_LOAD_SD_K = 11.0, 7.0
MODEL_LN_SD = 0.55
KNOWN_MOISTURE_LN_SD, _UNKNOWN_MOISTURE_LN_SD = 0.3, 0.6
_ESTIMATED_MOISTURE_LN_SD = 0.45
_UNKNOWN_LN_SD = {"paper": 0.45, "oxygen_ppm": 0.25, "acid_number": 0.15}
_OTHER_FLUID_LN_SD = 0.5
_FUTURE_LN_SD = 0.4  # the years ahead are never quite like the years gone
_EFFECT_RELATIVE_SD = 0.35  # of the logarithm of a fault's or a plan's factor


@dataclass(slots=True)
class _Conditions:
    hot_spot_c: float
    moisture_pct: float
    oxygen_ppm: float
    acid_number: float
    paper: str | None
    fluid: str
    fits: tuple[MaterialFit, ...]

    def rate_per_year(self) -> float:
        """Return the yearly rise in 1/DP."""
        return self.rate_at(self.hot_spot_c, self.moisture_pct)

    def rate_at(self, hot_spot_c: float, w: float) -> float:
        """Return the rate at another hot spot and `w` % of water. Of several laboratory fits the worst counts."""
        acids = _LIGHT_ACID_SHARE * ekenstam.acid_factor("lma", w) + (1 - _LIGHT_ACID_SHARE) * ekenstam.acid_factor(
            "hma", w
        )
        hydrolysis = ekenstam.water_factor(w) + acids * self.acid_number / _TESTED_ACID_NUMBER
        kj_mol = GAS_CONSTANT * (hot_spot_c + 273) / 1000
        hydrolysis *= math.exp(-ekenstam.HYDROLYSIS_KJ_MOL / kj_mol)
        oxidation = ekenstam.oxygen_factor(self.oxygen_ppm) * math.exp(-ekenstam.OXIDATION_KJ_MOL / kj_mol)
        in_mineral_oil = _HYDROLYSIS_BY_PAPER[self.paper] * hydrolysis + oxidation
        per_h = in_mineral_oil * RATE_BY_FLUID[self.fluid]
        if self.fits:
            compared_with = {"fluid": in_mineral_oil, "paper_and_fluid": hydrolysis + oxidation}
            tested = [fit.rate_factor * compared_with[fit.of] for fit in self.fits if fit.of in compared_with]
            per_h = max(tested, default=per_h)
            per_h *= max((fit.rate_factor for fit in self.fits if fit.of == "oil_ageing"), default=1.0)
        return per_h * HOURS_PER_YEAR + _SLOWEST_RATE_PER_YEAR


@dataclass(slots=True)
class RatePrior:
    hot_spot_c: float | None  # None if neither it nor the load is known
    ln_rate: float  # expected mean rate of 1/DP a year, over the life so far
    ln_sd: float
    ln_sd_by_cause: dict[str, float]
    ln_future_change: float  # wetter paper, a hotter duty and any plan; not faults
    carried_share: float  # of the unit's departure from `ln_rate` that persists
    credited_share: float  # the most that persists of a departure towards slower ageing
    future_ln_sd: float


def rate_prior(inputs: PaperLifeInputs) -> RatePrior:
    """Return the expected rate of the past, its scatter, and how the future will differ from it."""
    hot_spot_c, hot_spot_sd_k = inputs.hot_spot_c, inputs.hot_spot_sd_k
    if hot_spot_c is None and inputs.load_pu is not None:
        hot_spot_c, hot_spot_sd_k = _steady_hot_spot_c(inputs, abs(inputs.load_pu)), _HOT_SPOT_FROM_LOAD_SD_K
    present = _Conditions(
        _or(hot_spot_c, TYPICAL_HOT_SPOT_C),
        believed_moisture_pct(inputs),
        _or(inputs.oxygen_ppm, _TYPICAL_OXYGEN_PPM),
        # An ester's acid number is mostly fatty acids, which do the paper no harm.
        _or(inputs.acid_number if inputs.fluid == "mineral" else None, _TYPICAL_ACID_NUMBER),
        inputs.paper,
        inputs.fluid,
        inputs.material_fits,
    )
    past_pct = ekenstam.DRIEST_PCT + _PAST_SHARE_OF_WATER * (present.moisture_pct - ekenstam.DRIEST_PCT)
    ln_wetting = math.log(ekenstam.water_factor(present.moisture_pct) / ekenstam.water_factor(past_pct))
    past_share = _past_share_of_heat(inputs)
    cooler_by_k = (1 - past_share) * max(present.hot_spot_c - TYPICAL_HOT_SPOT_C, 0.0)
    ln_rate = math.log(present.rate_at(present.hot_spot_c - cooler_by_k, past_pct))
    ln_heating = math.log(present.rate_at(present.hot_spot_c, past_pct)) - ln_rate

    ln_sds = _ln_sds(inputs, _UNKNOWN_HOT_SPOT_SD_K if hot_spot_c is None else hot_spot_sd_k)
    ln_sds["unlogged_years"] = LN_RATE_PER_K * _UNKNOWN_HOT_SPOT_SD_K * math.sqrt(1 - past_share**2)
    ln_sd = math.hypot(*ln_sds.values())

    carried_share, future_ln_sd = 1.0, _FUTURE_LN_SD
    if inputs.future_load_pu is not None and hot_spot_c is None:
        # The unknown past load explains part of the past rate, and that part ends when the load is set.
        carried_share = 1 - (ln_sds["hot_spot_c"] / ln_sd) ** 2
        untold = ln_sds["hot_spot_c"] * math.sqrt(carried_share)
        future_ln_sd = math.hypot(future_ln_sd, untold, LN_RATE_PER_K * _HOT_SPOT_FROM_LOAD_SD_K)
    return RatePrior(
        hot_spot_c=hot_spot_c,
        ln_rate=ln_rate,
        ln_sd=ln_sd,
        ln_sd_by_cause=ln_sds,
        ln_future_change=ln_wetting + ln_heating + _ln_plan_change(inputs, present),
        carried_share=carried_share,
        credited_share=1 - (ln_sds["unlogged_years"] / ln_sd) ** 2,
        future_ln_sd=future_ln_sd,
    )


def believed_moisture_pct(inputs: PaperLifeInputs) -> float:
    """Return the water in the paper. An estimate from the oil is drawn towards what is typical at the unit's age."""
    aged_share = min(_or(inputs.age_years, math.inf) / _YEARS_TO_TYPICAL_MOISTURE, 1.0)
    typical_pct = _NEW_MOISTURE_PCT + aged_share * (_TYPICAL_MOISTURE_PCT - _NEW_MOISTURE_PCT)
    moisture_pct = _or(inputs.moisture_pct, typical_pct)
    if inputs.moisture_from_oil:
        moisture_pct = typical_pct * (moisture_pct / typical_pct) ** _WEIGHT_OF_OIL_ESTIMATE
    return max(moisture_pct, ekenstam.DRIEST_PCT)


def _past_share_of_heat(inputs: PaperLifeInputs) -> float:
    """Return how far the known hot spot speaks for the whole past: 1 if its record is as long as the unit's life."""
    if inputs.hot_spot_c is None or inputs.hot_spot_years is None:
        return 1.0
    logged_share = 0.0
    if inputs.age_years is not None:
        logged_share = min(inputs.hot_spot_years / max(inputs.age_years, 1e-6), 1.0)
    return _PAST_SHARE_OF_HEAT + (1 - _PAST_SHARE_OF_HEAT) * logged_share


def _ln_sds(inputs: PaperLifeInputs, hot_spot_sd_k: float) -> dict[str, float]:
    """Return the scatter of the rate's logarithm, by what causes it."""
    if inputs.moisture_pct is None:
        moisture_ln_sd = _UNKNOWN_MOISTURE_LN_SD
    elif inputs.moisture_from_oil:
        moisture_ln_sd = _ESTIMATED_MOISTURE_LN_SD
    else:
        moisture_ln_sd = KNOWN_MOISTURE_LN_SD
    return {
        "kinetics": MODEL_LN_SD,
        "hot_spot_c": LN_RATE_PER_K * hot_spot_sd_k,
        "moisture_pct": moisture_ln_sd,
        "fluid": 0.0 if inputs.fluid == "mineral" else _OTHER_FLUID_LN_SD,
        **{name: ln_sd for name, ln_sd in _UNKNOWN_LN_SD.items() if getattr(inputs, name) is None},
    }


def equivalent_hot_spot_c(record: ThermalRecord, hot_spot_c: Array) -> float:
    """Return the steady hot spot that ages the paper as this history does, or as its last year does if hotter."""
    slope_k = 1000 * ekenstam.HYDROLYSIS_KJ_MOL / GAS_CONSTANT
    rates = np.exp(-slope_k / (np.maximum(hot_spot_c, _COLDEST_C) + 273))
    mean_rate = record.mean(rates)
    if record.duration_h > HOURS_PER_YEAR:
        last_year = (record.time_h >= record.time_h[-1] - HOURS_PER_YEAR).astype(float)
        mean_rate = max(mean_rate, record.mean(rates * last_year) / record.mean(last_year))
    return -slope_k / math.log(mean_rate) - 273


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
        planned = replace(planned, hot_spot_c=max(hot_spot_c, _COLDEST_C))
    if inputs.future_moisture_pct is not None:
        moisture_pct = max(inputs.future_moisture_pct, ekenstam.DRIEST_PCT)
        if inputs.moisture_from_oil and inputs.future_moisture_pct <= _or(inputs.moisture_pct, 0.0):
            moisture_pct = min(moisture_pct, present.moisture_pct)  # Drying never makes the paper wetter.
        planned = replace(planned, moisture_pct=moisture_pct)
    if inputs.future_fluid not in (None, present.fluid):
        planned = replace(planned, fluid=str(inputs.future_fluid), fits=inputs.future_material_fits)
    return 0.0 if planned is present else math.log(planned.rate_per_year() / present.rate_per_year())


def _steady_hot_spot_c(inputs: PaperLifeInputs, load_pu: float) -> float:
    unit = iec_unit(inputs)
    return inputs.ambient_c + unit.steady_rise_k(load_pu) + unit.steady_gradient_k(load_pu)


def _or(known: float | None, typical: float) -> float:
    return typical if known is None else known
