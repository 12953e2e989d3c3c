"""`survival`: when a whole unit leaves service, by random failure, age, condition or a part wearing out.

For a unit of age a, S(t) = exp(-λt - m·(H(a + t) - H(a)))·(1 - F(t)). λ is the rate of random failure, H the
cumulative hazard of a Weibull distribution, m the condition factor, and F the chance that a part has worn out.
The combination is model-labelled.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.interface import Estimate, LifeModel, ModelError, evidence_details
from rul_models.intervals import in_words, rul_years
from rul_models.weibull import Lifetimes, WeibullInputs

CURVE_YEARS = 50
CAUSE_YEARS = 10
HORIZON_YEARS = 100.0
YEARS = np.r_[0, 0.02, 0.1, np.arange(0.25, CAUSE_YEARS, 0.25), np.arange(CAUSE_YEARS, HORIZON_YEARS + 1)]
"""The years ahead at which the curve is worked out."""
_WHOLE_YEARS = np.searchsorted(YEARS, np.arange(CURVE_YEARS + 1))
_CAUSE_POINTS = int(_WHOLE_YEARS[CAUSE_YEARS]) + 1
_PERCENTILE_HAZARDS = -np.log1p(-np.array([0.05, 0.5, 0.95]))
NEARLY_CERTAIN = 1 - 1e-9


@dataclass(frozen=True)
class SurvivalCurve:
    in_service: list[float]
    """The chance of being in service after 0, 1, ... `CURVE_YEARS` years."""
    percentiles_years: list[float | None]
    """The 5th, 50th and 95th percentile of the years left. None is beyond `HORIZON_YEARS`."""
    causes: dict[str, float]
    """Each cause's share in the chance of leaving within `CAUSE_YEARS`. The shares add up to 1."""

    def chance_within(self, years: int) -> float:
        return round(1 - self.in_service[years], 5)


def survival_curve(
    lifetimes: Lifetimes,
    age_years: float,
    random_rate_per_year: float = 0.0,
    condition_factor: float = 1.0,
    worn_out: Mapping[str, Array] | None = None,
) -> SurvivalCurve:
    """Combine the causes, taken as independent. `worn_out` gives each part's chance of having ended at `YEARS`."""
    by_age = _hazard_by_age(lifetimes, age_years)
    hazards = {
        "random": random_rate_per_year * YEARS,
        "age": min(condition_factor, 1.0) * by_age,
        "condition": max(condition_factor - 1, 0.0) * by_age,
    }
    for part, chances in (worn_out or {}).items():
        # A part that is already spent takes the unit out in the first step, so that the curve starts at 1.
        hazards[part] = -np.log1p(-np.minimum(np.maximum.accumulate(chances), NEARLY_CERTAIN)) * (YEARS > 0)
    by_cause = np.array(list(hazards.values()))
    total = by_cause.sum(axis=0)
    percentiles = np.interp(_PERCENTILE_HAZARDS, total, YEARS, right=math.inf).tolist()
    return SurvivalCurve(
        in_service=np.exp(-total[_WHOLE_YEARS]).round(5).tolist(),
        percentiles_years=[None if years == math.inf else round(years, 2) for years in percentiles],
        causes=dict(zip(hazards, _shares(by_cause[:, :_CAUSE_POINTS]), strict=True)),
    )


@lru_cache(maxsize=512)
def _hazard_by_age(lifetimes: Lifetimes, age_years: float) -> Array:
    return lifetimes.hazard_ahead(age_years, YEARS)


def _shares(cumulative_hazards: Array) -> list[float]:
    """Return each row's share of the removals. Those of each step are divided as its hazard is."""
    steps = np.diff(cumulative_hazards, axis=1)
    removed = -np.diff(np.exp(-cumulative_hazards.sum(axis=0)))
    by_cause = steps @ (removed / np.maximum(steps.sum(axis=0), 1e-300))
    shares: list[float] = (by_cause / (by_cause.sum() or 1.0)).round(4).tolist()
    return shares


class SurvivalInputs(WeibullInputs):
    """The Weibull defaults are fitted to RTE's transformer lifetimes, and the random rate follows CIGRE's surveys."""

    age_years: float = Field(ge=0, le=1000, description="Age already survived")
    shape: float = Field(3.466, ge=0.1, le=50, description="Weibull shape; above 1 means wear-out")
    scale_years: float = Field(81.44, ge=0.01, le=1e5, description="Age by which 63 % have left service")
    random_rate_per_year: float = Field(0.003, ge=0, le=1, description="Failures that are unrelated to age")
    condition_factor: float = Field(1, gt=0, le=100, description="Multiplies the hazard that comes with age")
    paper_years: Annotated[Array, Numbers(0, 5000)] | None = Field(None, description="Years ahead, rising")
    paper_chances: Annotated[Array, Numbers(0, 1)] | None = Field(
        None, description="Chance that the paper is spent by each of paper_years"
    )


def survival(inputs: SurvivalInputs) -> Estimate:
    curve = survival_curve(
        inputs.lifetimes, inputs.age_years, inputs.random_rate_per_year, inputs.condition_factor, _paper_term(inputs)
    )
    p05, p50, p95 = (math.inf if years is None else years for years in curve.percentiles_years)
    rul = rul_years(p50, p05, p50, p95)
    chances = evidence_details(None, {years: curve.chance_within(years) for years in (1, 5, 10)})
    details = {**chances, "causes": curve.causes, "curve": curve.in_service}
    summary = f"The unit stays in service for {in_words(rul, HORIZON_YEARS)}."
    return Estimate("survival", "calendar", rul, details, [], summary, HORIZON_YEARS)


def _paper_term(inputs: SurvivalInputs) -> dict[str, Array]:
    years, chances = inputs.paper_years, inputs.paper_chances
    if years is None and chances is None:
        return {}
    if years is None or chances is None or years.size != chances.size:
        raise ModelError("paper_years and paper_chances need one entry each for every point")
    if (np.diff(years) <= 0).any() or (np.diff(chances) < 0).any():
        raise ModelError("paper_years must rise, and paper_chances must not fall")
    if years[0] > 0:
        years, chances = np.r_[0.0, years], np.r_[0.0, chances]
    return {"paper": np.asarray(np.interp(YEARS, years, chances))}


MODEL = LifeModel("survival", "Survival of the whole unit", SurvivalInputs, survival)
