"""`weibull`: remaining life of a unit that has survived to its age, from the lifetimes of others."""

import math

import numpy as np
from pydantic import Field

from rul_models.interface import Estimate, LifeModel, ModelInputs, evidence_details
from rul_models.intervals import in_words, rul_years

# The hazard still to be met before failure is exponential with mean 1. The trapezoid rule over its logarithm
# averages over it to many digits, and stays finite at ages where the incomplete gamma function underflows.
_LN_STEP = 0.25
_HAZARDS = np.exp(np.arange(-24, 5, _LN_STEP))
_WEIGHTS = _HAZARDS * np.exp(-_HAZARDS) * _LN_STEP
_PERCENTILE_HAZARDS = -np.log1p(-np.array([0.05, 0.5, 0.95]))
_ALL_HAZARDS = np.r_[_PERCENTILE_HAZARDS, _HAZARDS]


class WeibullInputs(ModelInputs):
    shape: float = Field(ge=0.1, le=50, description="Weibull shape; above 1 means wear-out")
    scale_years: float = Field(ge=0.01, le=1e5, description="Age by which 63 % have failed")
    age_years: float = Field(0, ge=0, le=1000, description="Age already survived")


def weibull(inputs: WeibullInputs) -> Estimate:
    shape, scale_years, age_years = inputs.shape, inputs.scale_years, inputs.age_years
    hazard_met = (age_years / scale_years) ** shape
    years = scale_years * (hazard_met + _ALL_HAZARDS) ** (1 / shape) - age_years
    p05, p50, p95 = years[:3]
    rul = rul_years(years[3:] @ _WEIGHTS, p05, p50, p95)
    chances: dict[float, float] = {}
    for ahead in (1, 5, 10):
        hazard = ((age_years + ahead) / scale_years) ** shape - hazard_met
        chances[ahead] = round(-math.expm1(-hazard), 6)
    details = {"survival_to_age": round(math.exp(-hazard_met), 6), **evidence_details(None, chances)}
    warnings = ["Hardly any unit of this population lives so long."] if details["survival_to_age"] < 0.01 else []
    summary = f"Units that reach {age_years:.0f} last on average {in_words(rul, then=' more')}, condition aside."
    return Estimate("weibull", "calendar", rul, details, warnings, summary)


MODEL = LifeModel("weibull", "Survival by age (Weibull)", WeibullInputs, weibull)
