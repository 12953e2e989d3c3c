"""`ekenstam`: 1/DP rises at a rate set by temperature, water, oxygen and acid (Saleh et al., 2022)."""

from typing import Literal

import numpy as np
from pydantic import Field

from rul_models.exposure import range_warnings
from rul_models.interface import HOURS_PER_YEAR, Estimate, LifeModel
from rul_models.intervals import from_lognormal_life, in_words, significant
from rul_models.materials import GAS_CONSTANT
from rul_models.paper.kinetics import KineticInputs

HYDROLYSIS_KJ_MOL = 111.0
OXIDATION_KJ_MOL = 74.0
DRIEST_PCT, WETTEST_PCT = 0.5, 5.0
Acid = Literal["none", "lma", "hma"]
_RATE_LN_SD = 0.4  # model-labelled: published rates for like conditions differ by about a factor of two


class EkenstamInputs(KineticInputs):
    variant: Literal["summative", "per_mechanism", "oxygen_bands"] = Field(
        "summative", description="The paper's results, its equation 9, or Teymouri and Vahidi's bands"
    )
    moisture_pct: float = Field(ge=0, le=15, description="Water in the paper; the model rests on 0.5 to 5")
    oxygen_ppm: float = Field(300, ge=0, le=250_000, description="Oxygen in the oil; about 20,000 if free-breathing")
    acid: Acid = Field("none", description="Light (lma) or heavy (hma) acids at 0.4 mg KOH/g")
    dp_now: float | None = Field(None, ge=50, le=2500, description="Measured DP to start from, in place of age")


def water_factor(w: float) -> float:
    """The pre-exponential factor, an hour, at `w` % of water in the paper. So are the next two."""
    return 3.07e6 * w**3 + 1.693e8 * w**2 + 1.166e8 * w + 5.327e7


def oxygen_factor(oxygen_ppm: float) -> float:
    return max(0.1354 * oxygen_ppm - 1582, 0.0)


def acid_factor(acid: Acid, w: float) -> float:
    return max({"none": 0.0, "lma": 2.330e9 * w - 1.748e9, "hma": 1.919e8 * w - 1.417e8}[acid], 0.0)


def _banded_factor(oxygen_ppm: float, w: float) -> float:
    if oxygen_ppm < 7000:
        return water_factor(w)
    medium = 9.981e6 * w**3 - 4.839e7 * w**2 + 1.371e9 * w - 6.739e7
    high = -5.492e5 * w**3 + 4.427e6 * w**2 + 1.705e9 * w + 1.521e8
    return float(np.interp(oxygen_ppm, (14_000, 16_500), (medium, high)))


def _factors(inputs: EkenstamInputs) -> dict[float, float]:
    """The pre-exponential factor for each activation energy."""
    w, oxygen = max(inputs.moisture_pct, DRIEST_PCT), oxygen_factor(inputs.oxygen_ppm)
    if inputs.variant == "per_mechanism":
        return {HYDROLYSIS_KJ_MOL: water_factor(w) + acid_factor(inputs.acid, w), OXIDATION_KJ_MOL: oxygen}
    if inputs.variant == "oxygen_bands":
        return {HYDROLYSIS_KJ_MOL: _banded_factor(inputs.oxygen_ppm, w)}
    # The paper's results hold the acid term at 1 % of water, though it does not say so.
    return {HYDROLYSIS_KJ_MOL: water_factor(w) + acid_factor(inputs.acid, 1.0) + oxygen}


def ekenstam(inputs: EkenstamInputs) -> Estimate:
    record, factors = inputs.record(), _factors(inputs)
    kelvin = record.columns["temperature_c"] + 273
    rate_per_h = sum(a * record.mean(np.exp(-1000 * e / (GAS_CONSTANT * kelvin))) for e, a in factors.items())
    rate_per_year = rate_per_h * HOURS_PER_YEAR
    start_dp, spent_years = (inputs.dp_now, 0.0) if inputs.dp_now else (inputs.dp_new, inputs.years_spent(record))
    life_years = max(1 / inputs.dp_end - 1 / start_dp, 0) / rate_per_year
    rul = from_lognormal_life(
        life_years, inputs.ln_rate_sd(HYDROLYSIS_KJ_MOL, _RATE_LN_SD), spent_years, inputs.horizon_years
    )
    details = {
        "variant": inputs.variant,
        "rate_per_h": significant(rate_per_h),
        "pre_exponential_per_h": significant(factors[HYDROLYSIS_KJ_MOL]),
        "dp": round(1 / (1 / start_dp + rate_per_year * spent_years), 1),
    }
    words = in_words(rul, inputs.horizon_years)
    summary = f"With {inputs.moisture_pct:.2g} % of water, kraft paper reaches DP {inputs.dp_end:g} in {words}."
    warnings = range_warnings(record, 65, 130) + _warnings(inputs)
    return Estimate("ekenstam", "calendar", rul, details | record.quality(), warnings, summary, inputs.horizon_years)


def _warnings(inputs: EkenstamInputs) -> list[str]:
    summative, banded = inputs.variant == "summative", inputs.variant == "oxygen_bands"
    cautions = (
        (inputs.moisture_pct < DRIEST_PCT, "The model starts at 0.5 % of water, so drier paper is taken as 0.5 %."),
        (inputs.moisture_pct > WETTEST_PCT, "The model ends at 5 % of water; this is an extrapolation."),
        (
            summative and oxygen_factor(inputs.oxygen_ppm) > 0,
            "The summative variant all but ignores oxygen; per_mechanism does not.",
        ),
        (summative and inputs.acid != "none", "As in the paper, the acid term is held at 1 % of water."),
        (banded and inputs.acid != "none", "The oxygen_bands variant has no acid term, so the acid is ignored."),
        (banded and inputs.oxygen_ppm > 25_000, "The highest oxygen band ends at 25,000 ppm."),
    )
    return [text for applies, text in cautions if applies]


MODEL = LifeModel("ekenstam", "Ageing by water, oxygen and acid (Ekenstam)", EkenstamInputs, ekenstam)
