"""`weibull`: remaining life of a unit that has survived to its age, from the lifetimes of others."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from pydantic import Field

from rul_models.arrays import Array
from rul_models.interface import Estimate, LifeModel, ModelInputs, copy_with, evidence_details
from rul_models.intervals import in_words, rul_years

# The hazard still to be met before failure is exponential with mean 1. The trapezoid rule over its logarithm
# averages over it to many digits, and stays finite at ages where the incomplete gamma function underflows.
_LN_STEP = 0.25
_HAZARDS = np.exp(np.arange(-24, 5, _LN_STEP))
_WEIGHTS = _HAZARDS * np.exp(-_HAZARDS) * _LN_STEP
_PERCENTILE_HAZARDS = -np.log1p(-np.array([0.05, 0.5, 0.95]))
_SEARCHED_YEARS = np.geomspace(1e-4, 1e7, 500)
_FEW_NODES, _MANY_NODES = 3, 9  # for each parameter
_WELL_KNOWN_LN_SD = 0.1
_LARGEST_LN_HAZARD = 300.0


class Lifetimes(NamedTuple):
    """A Weibull distribution of lifetimes, and how well its two parameters are known."""

    shape: float
    scale_years: float
    shape_ln_sd: float = 0.0
    scale_ln_sd: float = 0.0
    correlation: float = 0.0

    @property
    def is_exact(self) -> bool:
        return not (self.shape_ln_sd or self.scale_ln_sd)

    def hazard_ahead(self, age_years: float, years: Array) -> Array:
        """Return -ln(the chance of lasting each of `years` more), averaged over the parameters' uncertainty."""
        well_known = max(self.shape_ln_sd, self.shape * self.scale_ln_sd) < _WELL_KNOWN_LN_SD
        first, second, weights = _normal_nodes(_FEW_NODES if well_known else _MANY_NODES)
        shapes = self.shape * np.exp(self.shape_ln_sd * first)
        linked = self.correlation * first + math.sqrt(1 - self.correlation**2) * second
        ln_scales = math.log(self.scale_years) + self.scale_ln_sd * linked
        ln_ages = np.log(np.maximum(age_years + np.append(0.0, years), 1e-300))
        met = np.exp(np.minimum(shapes[:, None] * (ln_ages - ln_scales[:, None]), _LARGEST_LN_HAZARD))
        ahead = met[:, 1:] - met[:, :1]
        least = ahead.min(axis=0)  # taken out first, so that the mean cannot underflow
        hazard: Array = least - np.log(weights @ np.exp(least - ahead))
        return np.maximum(hazard, 0.0)


@cache
def _normal_nodes(count: int) -> tuple[Array, Array, Array]:
    """Return Gauss-Hermite nodes for two independent standard normal variables, and their weights."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(count)
    return np.repeat(nodes, count), np.tile(nodes, count), np.outer(weights, weights).ravel() / weights.sum() ** 2


class WeibullInputs(ModelInputs):
    shape: float = Field(ge=0.1, le=50, description="Weibull shape; above 1 means wear-out")
    scale_years: float = Field(ge=0.01, le=1e5, description="Age by which 63 % have failed")
    age_years: float = Field(0, ge=0, le=1000, description="Age already survived")
    shape_ln_sd: float = Field(0, ge=0, le=2, description="Standard error of ln(shape)")
    scale_ln_sd: float = Field(0, ge=0, le=10, description="Standard error of ln(scale_years)")
    correlation: float = Field(0, ge=-1, le=1, description="Between those two errors")

    @property
    def lifetimes(self) -> Lifetimes:
        return Lifetimes(self.shape, self.scale_years, self.shape_ln_sd, self.scale_ln_sd, self.correlation)


def weibull(inputs: WeibullInputs) -> Estimate:
    shared = _estimate_at_age(inputs.lifetimes, inputs.age_years)
    return copy_with(shared, details=dict(shared.details), warnings=list(shared.warnings), chances=dict(shared.chances))


@lru_cache(maxsize=512)
def _estimate_at_age(lifetimes: Lifetimes, age_years: float) -> Estimate:
    """Return the estimate that all units of one age share. The caller must not change it."""
    years, chances = _remaining_life(lifetimes, age_years)
    rul = rul_years(*years)
    survival_to_age = round(math.exp(-((age_years / lifetimes.scale_years) ** lifetimes.shape)), 6)
    details = {"survival_to_age": survival_to_age, **evidence_details(None, dict(chances))}
    details |= lifetimes._asdict()
    warnings = ["Very few units of this kind reach this age."] if survival_to_age < 0.01 else []
    summary = f"Units that reach {age_years:.0f} last on average {in_words(rul, then=' more')}, by age alone."
    return Estimate("weibull", "calendar", rul, details, warnings, summary)


def _remaining_life(lifetimes: Lifetimes, age_years: float) -> tuple[list[float], list[tuple[float, float]]]:
    """Return the mean at the best parameters and three percentiles; then the chances within 1, 5 and 10 years."""

    def years_to(hazards: Array) -> Array:
        hazard_met = (age_years / lifetimes.scale_years) ** lifetimes.shape
        years: Array = lifetimes.scale_years * (hazard_met + hazards) ** (1 / lifetimes.shape) - age_years
        return years

    if lifetimes.is_exact:
        percentiles = years_to(_PERCENTILE_HAZARDS)
    else:
        ln_hazards = np.log(np.maximum(lifetimes.hazard_ahead(age_years, _SEARCHED_YEARS), 1e-300))
        percentiles = np.exp(np.interp(np.log(_PERCENTILE_HAZARDS), ln_hazards, np.log(_SEARCHED_YEARS)))
    spans = [1.0, 5.0, 10.0]
    chances = -np.expm1(-lifetimes.hazard_ahead(age_years, np.array(spans)))
    mean_years = float(years_to(_HAZARDS) @ _WEIGHTS)
    return [mean_years, *percentiles.tolist()], list(zip(spans, chances.round(6).tolist(), strict=True))


MODEL = LifeModel("weibull", "Survival by age (Weibull)", WeibullInputs, weibull)
