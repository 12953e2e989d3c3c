"""Plans a fleet's replacements from its survival curves and costs.

A unit is due when keeping it costs more than replacing it, or when its yearly chance of leaving service passes what is
tolerable. Where the budget cannot pay for all, risk above the tolerable comes first.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from rul_models.arrays import Array
from rul_models.planning.budget import NOT_REPLACED, Funds, Years, best_schedule
from rul_models.planning.economics import (
    cost_by_replacement_year,
    cost_of_new_unit,
    extended,
    intolerable_from,
    tolerable_for,
    yearly_chances,
)

INTOLERABLE_WEIGHT = 1000.0
"""In choosing, the risk of a year above the tolerable chance counts this many times, so that it outweighs savings."""


@dataclass(frozen=True)
class Units:
    """The units to plan for. Each array has a row for each unit."""

    in_service: Array
    """The chance of being in service after 0, 1, ... years."""
    in_service_when_new: Array
    """The same for the unit that would replace it."""
    replacement_cost: Array
    failure_cost: Array
    """What an unplanned removal costs beyond the new unit."""
    tolerable_chance: Array
    """Of leaving service within a year."""
    lasting: Array | None = None
    """`in_service` without a fault that is about to be mended. Only this can pass the tolerable chance."""
    cost_of_keeping: Array | float = 0.0
    """That of repairs, which only a replacement in the first year saves."""

    def with_hazard_times(self, factor: float) -> "Units":
        """Return the units as they would be if today's ones left service so many times as fast."""
        lasting = None if self.lasting is None else self.lasting**factor
        return replace(self, in_service=self.in_service**factor, lasting=lasting)


@dataclass(frozen=True)
class Constraints:
    """What the planner has settled beforehand."""

    fixed: Mapping[int, int] = field(default_factory=dict)
    """A unit's row -> its year, or `NOT_REPLACED`. The budget must be given less the cost of these."""
    earliest_year: int = 0


@dataclass(frozen=True)
class Worth:
    """What replacing each unit (rows) in each year of the plan (columns) is worth."""

    savings: Array
    gains: Array
    """The savings, and the weighted risk above the tolerable that is avoided."""
    is_intolerable: NDArray[np.bool_]
    cost_if_kept: Array

    def due_years(self) -> Years:
        """Return the years that an unlimited budget would give."""
        return best_schedule(self.gains, np.ones(len(self.gains)), None).years

    def saved_by(self, years: Years) -> Array:
        """Return what a schedule saves on each unit."""
        return np.where(years == NOT_REPLACED, 0.0, self.savings[np.arange(len(years)), years])


@dataclass(frozen=True)
class Outcome:
    """A plan in numbers. Years count from 0, and `NOT_REPLACED` means not within the plan."""

    years: Years
    due_years: Years
    """The years that an unlimited budget would give."""
    intolerable_years: Years
    """The first year in which the chance of leaving service is above the tolerable."""
    yearly_chances: Array
    """Of leaving service in each year, for a unit that is still there."""
    removals_without: Array
    removals_with: Array
    """The chance, for each unit and year, that the first unplanned removal at its place falls then."""
    present_cost_without: Array
    present_cost_with: Array
    """The expected cost of all the future. The two differ only in what is done within the plan's years."""
    gap: float


def worth_of_replacing(units: Units, year_count: int, discount_rate: float) -> Worth:
    """Return the worth of each replacement, against replacing nothing until after the plan's last year."""
    old, new = extended(units.in_service), extended(units.in_service_when_new)
    prices, failure_cost = units.replacement_cost, units.failure_cost
    after_purchase, _ = cost_of_new_unit(new, prices, failure_cost, discount_rate)
    costs = cost_by_replacement_year(old, prices, failure_cost, after_purchase, discount_rate)
    costs[:, 1:] += np.reshape(units.cost_of_keeping, (-1, 1))
    cost_if_kept = costs[:, year_count:].min(axis=1)
    savings = cost_if_kept[:, None] - costs[:, :year_count]

    lasting = old if units.lasting is None else extended(units.lasting)
    is_intolerable = intolerable_from(lasting[:, : year_count + 1], tolerable_for(units.tolerable_chance, new))
    removals = -np.diff(old[:, : year_count + 1], axis=1)
    intolerable_risk = is_intolerable * removals * (prices + failure_cost)[:, None]
    risk_avoided = intolerable_risk[:, ::-1].cumsum(axis=1)[:, ::-1]
    return Worth(savings, savings + INTOLERABLE_WEIGHT * risk_avoided, is_intolerable, cost_if_kept)


def plan_units(
    units: Units,
    year_count: int,
    discount_rate: float,
    budget: float | Funds | None = None,
    time_limit_s: float = 5.0,
    constraints: Constraints | None = None,
) -> Outcome:
    """Choose the year in which to replace each unit. A number as `budget` is for each year, and does not carry over."""
    worth, constraints = worth_of_replacing(units, year_count, discount_rate), constraints or Constraints()
    open_gains, fixed_rows = worth.gains.copy(), list(constraints.fixed)
    open_gains[:, : constraints.earliest_year] = 0.0
    open_gains[fixed_rows] = 0.0
    schedule = best_schedule(open_gains, units.replacement_cost, budget, time_limit_s)
    years = schedule.years.copy()
    years[fixed_rows] = list(constraints.fixed.values())

    old, new = extended(units.in_service), extended(units.in_service_when_new)
    removals, is_intolerable = -np.diff(old[:, : year_count + 1], axis=1), worth.is_intolerable
    return Outcome(
        years=years,
        due_years=worth.due_years(),
        intolerable_years=np.where(is_intolerable.any(axis=1), is_intolerable.argmax(axis=1), NOT_REPLACED),
        yearly_chances=yearly_chances(old[:, : year_count + 1]),
        removals_without=removals,
        removals_with=_removals_with(years, removals, old, new),
        present_cost_without=worth.cost_if_kept,
        present_cost_with=worth.cost_if_kept - worth.saved_by(years),
        gap=schedule.gap,
    )


def chances_within(units: Units, years: Years, span_years: float) -> tuple[Array, Array]:
    """Return each unit's chance of an unplanned removal within the span, without the plan and with it."""
    old, new = extended(units.in_service), extended(units.in_service_when_new)
    share_of_year = np.minimum(span_years - np.arange(math.ceil(span_years)), 1.0)
    removals = -np.diff(old[:, : share_of_year.size + 1], axis=1)
    return removals @ share_of_year, _removals_with(years, removals, old, new) @ share_of_year


def _removals_with(years: Years, removals: Array, old: Array, new: Array) -> Array:
    """From its year on, a replaced unit has the risk of a new one."""
    with_plan, year_count = removals.copy(), removals.shape[1]
    for year in range(year_count):
        replaced = years == year
        of_new_units = -np.diff(new[replaced, : year_count - year + 1], axis=1)
        with_plan[replaced, year:] = old[replaced, year, None] * of_new_units
    return with_plan
