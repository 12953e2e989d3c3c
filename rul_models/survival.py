"""`survival`: when a whole unit leaves service, by random failure, age, condition, a fault or a part wearing out.

For a unit of age a, S(t) = exp(-λt - m·(H(a + t) - H(a)) - f·min(t, T))·(1 - F(t)). λ is the rate of random failure,
H the cumulative hazard of a Weibull distribution, m the condition factor, f the hazard of a fault that lasts T years,
and F the chance that a part has worn out. The combination is model-labelled.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.batches import column, in_groups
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
ACTIVE_FAULT = "active_fault"
"""A cause only of the units that have one."""


@dataclass(slots=True)
class Risks:
    """What may take one unit out of service."""

    lifetimes: Lifetimes
    age_years: float
    random_rate_per_year: float
    condition_factor: float
    worn_out: Mapping[str, Array]
    """Each part's chance of having ended, at `YEARS`."""
    fault_rate_per_year: float = 0.0
    fault_years: float = HORIZON_YEARS
    """How long it takes until the fault is mended."""


@dataclass(slots=True)
class SurvivalCurve:
    in_service: list[float]
    """The chance of being in service after 0, 1, ... `CURVE_YEARS` years."""
    percentiles_years: list[float | None]
    """The 5th, 50th and 95th percentile of the years left. None is beyond `HORIZON_YEARS`."""
    causes: dict[str, float]
    """Each cause's share in the chance of leaving within `CAUSE_YEARS`. The shares add up to 1."""

    def chance_within(self, years: int) -> float:
        return round(1 - self.in_service[years], 5)


def survival_curves(units: Sequence[Risks]) -> list[SurvivalCurve]:
    """Return each unit's survival. The causes are taken as independent."""
    return in_groups(_curves_with_like_parts, units, key=lambda unit: (unit.fault_rate_per_year > 0, *unit.worn_out))


def _curves_with_like_parts(units: list[Risks]) -> list[SurvivalCurve]:
    by_age = np.array([hazard_by_age(unit.lifetimes, unit.age_years) for unit in units])
    condition_factor = column([unit.condition_factor for unit in units])
    hazards = {
        "random": column([unit.random_rate_per_year for unit in units]) * YEARS,
        "age": np.minimum(condition_factor, 1.0) * by_age,
        "condition": np.maximum(condition_factor - 1, 0.0) * by_age,
    }
    if units[0].fault_rate_per_year > 0:
        faulty_years = np.minimum(YEARS, column([unit.fault_years for unit in units]))
        hazards[ACTIVE_FAULT] = column([unit.fault_rate_per_year for unit in units]) * faulty_years
    for part in units[0].worn_out:
        chances = np.maximum.accumulate([unit.worn_out[part] for unit in units], axis=1)
        # A part that is already spent takes the unit out in the first step, so that the curve starts at 1.
        hazards[part] = -np.log1p(-np.minimum(chances, NEARLY_CERTAIN)) * (YEARS > 0)
    by_cause = np.stack(list(hazards.values()), axis=1)  # unit, cause, year
    totals = by_cause.sum(axis=1)
    in_service = np.exp(-totals[:, _WHOLE_YEARS]).round(5).tolist()
    causes = [dict(zip(hazards, shares, strict=True)) for shares in _shares(by_cause[:, :, :_CAUSE_POINTS])]
    return list(map(SurvivalCurve, in_service, map(_percentiles_years, totals), causes))


def _percentiles_years(cumulative_hazard: Array) -> list[float | None]:
    percentiles = np.interp(_PERCENTILE_HAZARDS, cumulative_hazard, YEARS, right=math.inf).tolist()
    return [None if years == math.inf else round(years, 2) for years in percentiles]


@lru_cache(maxsize=512)
def hazard_by_age(lifetimes: Lifetimes, age_years: float) -> Array:
    """Return the cumulative hazard at `YEARS`. All units of one age share it, so the caller must not change it."""
    return lifetimes.hazard_ahead(age_years, YEARS)


def _shares(cumulative_hazards: Array) -> list[list[float]]:
    """Return each cause's share of each unit's removals. Those of each step are divided as its hazard is."""
    steps = np.diff(cumulative_hazards)
    removed = -np.diff(np.exp(-cumulative_hazards.sum(axis=1, keepdims=True)))
    by_cause = np.vecdot(steps, removed / np.maximum(steps.sum(axis=1, keepdims=True), 1e-300))
    in_all = by_cause.sum(axis=1, keepdims=True)
    shares: list[list[float]] = (by_cause / np.where(in_all == 0, 1.0, in_all)).round(4).tolist()
    return shares


class SurvivalInputs(WeibullInputs):
    """The Weibull defaults are fitted to RTE's transformer lifetimes, and the random rate follows CIGRE's surveys."""

    age_years: float = Field(ge=0, le=1000, description="Age already survived")
    shape: float = Field(3.466, ge=0.1, le=50, description="Weibull shape; above 1 means wear-out")
    scale_years: float = Field(81.44, ge=0.01, le=1e5, description="Age by which 63 % have left service")
    random_rate_per_year: float = Field(0.003, ge=0, le=1, description="Failures that are unrelated to age")
    condition_factor: float = Field(1, gt=0, le=100, description="Multiplies the hazard that comes with age")
    fault_rate_per_year: float = Field(0, ge=0, le=10, description="The hazard of an active fault, whatever the age")
    fault_years: float = Field(HORIZON_YEARS, gt=0, le=1000, description="Years until that fault is mended")
    paper_years: Annotated[Array, Numbers(0, 5000)] | None = Field(None, description="Years ahead, rising")
    paper_chances: Annotated[Array, Numbers(0, 1)] | None = Field(
        None, description="Chance that the paper is spent by each of paper_years"
    )


def survival(inputs: SurvivalInputs) -> Estimate:
    risks = Risks(
        inputs.lifetimes,
        inputs.age_years,
        inputs.random_rate_per_year,
        inputs.condition_factor,
        _paper_term(inputs),
        inputs.fault_rate_per_year,
        inputs.fault_years,
    )
    (curve,) = survival_curves([risks])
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
