"""`emsley`: 1/DP - 1/DP0 = (k10/k2)·(1 - exp(-k2·t)), a rate that dies away, in mineral and vegetable oils."""

from typing import Literal

import numpy as np
from pydantic import Field

from rul_models.arrays import Array
from rul_models.exposure import range_warnings
from rul_models.interface import HOURS_PER_YEAR, Estimate, LifeModel, ModelError
from rul_models.intervals import from_draws, normal_draws, significant
from rul_models.paper.kinetics import KineticInputs

EMSLEY_GAS_CONSTANT = 8.3143  # this paper's own, with 273.15
# A an hour and E in kJ/mol, for k10 and then k2: the paper's Table 4.
CONSTANTS = {
    "mineral": (1.228e11, 122.51, 1.575e13, 120.64),
    "vo1": (3.727e10, 119.08, 5.134e10, 99.23),
    "vo2": (2.041e8, 101.31, 1.790e9, 87.33),
}


class EmsleyInputs(KineticInputs):
    fluid: Literal["mineral", "vo1", "vo2"] = Field("mineral", description="Mineral oil, or a vegetable oil")
    dp_new: float = Field(700, ge=300, le=2500, description="Not stated in the paper; 700 reproduces its conclusions")
    k10_a_per_h: float | None = Field(None, gt=0, le=1e60, description="Your own constants: give all four")
    k10_kj_mol: float | None = Field(None, gt=0, le=400, description="Activation energy of the initial rate")
    k2_a_per_h: float | None = Field(None, gt=0, le=1e60, description="Factor of the rate's decay")
    k2_kj_mol: float | None = Field(None, gt=0, le=400, description="Activation energy of the rate's decay")
    rate_ln_sd: float = Field(0.6, ge=0, le=10, description="Scatter of ln k2 at service temperature")
    plateau_ln_sd: float = Field(0.25, ge=0, le=10, description="Scatter of ln(k10/k2) at service temperature")
    tested_from_c: float = Field(110, ge=-60, le=400, description="Lowest ageing temperature behind the constants")
    tested_to_c: float = Field(150, ge=-60, le=400, description="Highest ageing temperature behind the constants")


def emsley(inputs: EmsleyInputs) -> Estimate:
    own = [a for a in (inputs.k10_a_per_h, inputs.k10_kj_mol, inputs.k2_a_per_h, inputs.k2_kj_mol) if a is not None]
    if len(own) not in (0, 4):
        raise ModelError("give all of k10_a_per_h, k10_kj_mol, k2_a_per_h and k2_kj_mol, or none")
    k10_a, k10_kj_mol, k2_a, k2_kj_mol = own or CONSTANTS[inputs.fluid]
    record = inputs.record()
    energy_scale = EMSLEY_GAS_CONSTANT * (record.columns["temperature_c"] + 273.15) / 1000
    k10, k2 = (a * record.mean(np.exp(-e / energy_scale)) for a, e in ((k10_a, k10_kj_mol), (k2_a, k2_kj_mol)))
    needed, spent_years = 1 / inputs.dp_end - 1 / inputs.dp_new, inputs.years_spent(record)

    rate_draws, plateau_draws, _ = normal_draws()
    plateaus = k10 / k2 * np.exp(np.r_[0, inputs.plateau_ln_sd * plateau_draws])
    decays_per_h = k2 * np.exp(np.r_[0, inputs.ln_rate_sd(k2_kj_mol, inputs.rate_ln_sd) * rate_draws])
    years = years_to_share(needed / plateaus, decays_per_h) - spent_years
    rul = from_draws(years[0], years[1:], inputs.horizon_years)
    dp_plateau = 1 / (1 / inputs.dp_new + k10 / k2)
    details = {
        "dp_plateau": round(dp_plateau, 1),
        "dp": round(1 / float(1 / inputs.dp_new - k10 / k2 * np.expm1(-k2 * spent_years * HOURS_PER_YEAR)), 1),
        "k10_per_h": significant(k10),
        "k2_per_h": significant(k2),
    }
    warnings = range_warnings(record, inputs.tested_from_c, inputs.tested_to_c)
    summary = inputs.levelling_summary(rul, dp_plateau)
    return Estimate("emsley", "calendar", rul, details | record.quality(), warnings, summary, inputs.horizon_years)


def years_to_share(share: Array, rate_per_h: Array) -> Array:
    """When 1 - exp(-rate·t) reaches `share`: infinite if that is 1 or more."""
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.minimum(share, 1)) / rate_per_h / HOURS_PER_YEAR


MODEL = LifeModel("emsley", "Ageing at a falling rate (Emsley)", EmsleyInputs, emsley)
