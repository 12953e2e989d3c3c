"""`oil_life`: the oil's own thermal endurance, ln(life in hours) = a + b/T."""

import math

import numpy as np
from pydantic import Field

from rul_models.exposure import ExposureInputs, range_warnings
from rul_models.interface import HOURS_PER_YEAR, Estimate, LifeModel
from rul_models.intervals import from_lognormal_life, in_words, significant
from rul_models.materials import GAS_CONSTANT


class OilLifeInputs(ExposureInputs):
    """The defaults are for uninhibited mineral oil aged to a resistivity of 1.5e11 Ω·m; their errors are ours."""

    a: float = Field(-22.737, ge=-150, le=50, description="Intercept of ln(life in hours)")
    b_k: float = Field(12240.24, gt=0, le=60_000, description="Slope: activation energy over the gas constant")
    life_ln_sd: float = Field(0.2, ge=0, le=5, description="Scatter of ln(life) at the test temperatures")
    b_sd_k: float = Field(600, ge=0, le=30_000, description="Standard error of the slope")
    tested_from_c: float = Field(115, ge=-60, le=400, description="Lowest ageing temperature behind a and b")
    tested_to_c: float = Field(155, ge=-60, le=400, description="Highest ageing temperature behind a and b")


def oil_life(inputs: OilLifeInputs) -> Estimate:
    record = inputs.record()
    ageing = record.mean(np.exp(-inputs.b_k / (record.columns["temperature_c"] + 273)))
    life_h = math.exp(inputs.a) / ageing
    equivalent_k = -inputs.b_k / math.log(ageing)
    # The slope's error grows with the distance from the temperatures tested.
    lever = 1 / equivalent_k - 1 / ((inputs.tested_from_c + inputs.tested_to_c) / 2 + 273)
    ln_sd = inputs.ln_rate_sd(inputs.b_k * GAS_CONSTANT / 1000, math.hypot(inputs.life_ln_sd, inputs.b_sd_k * lever))
    spent_years = inputs.years_spent(record)
    rul = from_lognormal_life(life_h / HOURS_PER_YEAR, ln_sd, spent_years, inputs.horizon_years)
    details = {
        "life_hours": significant(life_h),
        "equivalent_temperature_c": round(equivalent_k - 273, 2),
        "used_share": significant(spent_years * HOURS_PER_YEAR / life_h),
    }
    counted = f", counting {spent_years:.0f} years as spent" if spent_years >= 1 else ""
    return Estimate(
        "oil_life",
        "calendar",
        rul,
        details | record.quality(),
        range_warnings(record, inputs.tested_from_c, inputs.tested_to_c),
        f"At {equivalent_k - 273:.0f} °C the oil lasts {in_words(rul, inputs.horizon_years, ' from now')}{counted}.",
        inputs.horizon_years,
    )


MODEL = LifeModel("oil_life", "Thermal endurance of the oil", OilLifeInputs, oil_life)
