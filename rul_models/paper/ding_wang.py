"""`ding_wang`: 1 - DP/DP0 = max_loss·(1 - exp(-k·t)), after Ding and Wang (2008). The equations are unconfirmed."""

import math

import numpy as np
from pydantic import Field

from rul_models.exposure import range_warnings
from rul_models.interface import HOURS_PER_YEAR, Estimate, LifeModel, ModelError
from rul_models.intervals import from_draws, normal_draws, significant
from rul_models.materials import GAS_CONSTANT
from rul_models.paper.emsley import years_to_share
from rul_models.paper.kinetics import KineticInputs

_SAME_TEMPERATURE_K = 0.5


class DingWangInputs(KineticInputs):
    """No published constants are known, so they come from the user or from a fit."""

    max_loss: float = Field(gt=0, le=1, description="Share of the DP that can be lost (ω*)")
    rate_per_h: float = Field(ge=1e-15, le=10, description="k at the reference temperature")
    reference_c: float = Field(ge=-60, le=300, description="Reference temperature")
    activation_kj_mol: float | None = Field(None, gt=0, le=400, description="Needed at any other temperature")
    rate_ln_sd: float = Field(0.3, ge=0, le=10, description="Scatter of ln k")
    max_loss_sd: float = Field(0.02, ge=0, le=1, description="Standard error of max_loss")
    tested_from_c: float = Field(-60, ge=-60, le=400, description="Lowest ageing temperature behind the constants")
    tested_to_c: float = Field(300, ge=-60, le=400, description="Highest ageing temperature behind the constants")


def ding_wang(inputs: DingWangInputs) -> Estimate:
    record = inputs.record()
    temperature_c, energy_kj_mol = record.columns["temperature_c"], inputs.activation_kj_mol or 0.0
    if not energy_kj_mol and np.abs(temperature_c - inputs.reference_c).max() > _SAME_TEMPERATURE_K:
        raise ModelError(f"activation_kj_mol is needed at any temperature but {inputs.reference_c:g} °C")
    shift = 1000 * energy_kj_mol / GAS_CONSTANT * (1 / (inputs.reference_c + 273.15) - 1 / (temperature_c + 273.15))
    rate_per_h, spent_years = inputs.rate_per_h * record.mean(np.exp(shift)), inputs.years_spent(record)

    rate_draws, loss_draws, _ = normal_draws()
    losses = np.clip(inputs.max_loss + np.r_[0, inputs.max_loss_sd * loss_draws], 1e-9, 1)
    rates_per_h = rate_per_h * np.exp(np.r_[0, inputs.ln_rate_sd(energy_kj_mol, inputs.rate_ln_sd) * rate_draws])
    # A plateau that equals the end point is never reached, whichever way the last digit rounds.
    years = years_to_share(np.round((1 - inputs.dp_end / inputs.dp_new) / losses, 12), rates_per_h) - spent_years
    rul = from_draws(years[0], years[1:], inputs.horizon_years)
    dp_plateau = inputs.dp_new * (1 - inputs.max_loss)
    details = {
        "dp_plateau": round(dp_plateau, 1),
        "dp": round(inputs.dp_new * (1 + inputs.max_loss * math.expm1(-rate_per_h * spent_years * HOURS_PER_YEAR)), 1),
        "rate_per_h": significant(rate_per_h),
    }
    warnings = range_warnings(record, inputs.tested_from_c, inputs.tested_to_c)
    summary = inputs.levelling_summary(rul, dp_plateau)
    return Estimate("ding_wang", "calendar", rul, details | record.quality(), warnings, summary, inputs.horizon_years)


MODEL = LifeModel("ding_wang", "Loss of DP towards a plateau (Ding and Wang)", DingWangInputs, ding_wang)
