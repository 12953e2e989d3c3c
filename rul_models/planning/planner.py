"""Plans a fleet's replacements from its survival curves and costs.

A unit is due when keeping it costs more than replacing it, or when its yearly chance of leaving service passes what is
tolerable. Where the budget cannot pay for all, risk above the tolerable comes first.
"""

import math
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.planning.budget import NOT_REPLACED, Years, best_schedule
from rul_models.planning.economics import cost_by_replacement_year, cost_of_new_unit, extended, yearly_chances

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


def plan_units(
    units: Units, year_count: int, discount_rate: float, budget: float | None = None, time_limit_s: float = 5.0
) -> Outcome:
    """Choose the year in which to replace each unit. `budget` is for each year, and what is not spent lapses."""
    old, new = extended(units.in_service), extended(units.in_service_when_new)
    prices, failure_cost = units.replacement_cost, units.failure_cost
    after_purchase, _ = cost_of_new_unit(new, prices, failure_cost, discount_rate)
    costs = cost_by_replacement_year(old, prices, failure_cost, after_purchase, discount_rate)
    cost_if_kept = costs[:, year_count:].min(axis=1)
    savings = cost_if_kept[:, None] - costs[:, :year_count]

    removals = -np.diff(old[:, : year_count + 1], axis=1)
    chances = yearly_chances(old[:, : year_count + 1])
    # Replacing does not help where a new unit would be no safer.
    limit = np.maximum(units.tolerable_chance, 1 - new[:, 1])
    # A unit that is due stays due: lasting one more year does not show that its paper is sound.
    is_intolerable = np.logical_or.accumulate((chances > limit[:, None]) & (removals > 0), axis=1)
    intolerable_risk = is_intolerable * removals * (prices + failure_cost)[:, None]
    risk_avoided = intolerable_risk[:, ::-1].cumsum(axis=1)[:, ::-1]
    gains = savings + INTOLERABLE_WEIGHT * risk_avoided

    schedule = best_schedule(gains, prices, budget, time_limit_s)
    saved = np.where(schedule.years == NOT_REPLACED, 0.0, savings[np.arange(len(prices)), schedule.years])
    return Outcome(
        years=schedule.years,
        due_years=best_schedule(gains, prices, None).years,
        intolerable_years=np.where(is_intolerable.any(axis=1), is_intolerable.argmax(axis=1), NOT_REPLACED),
        yearly_chances=chances,
        removals_without=removals,
        removals_with=_removals_with(schedule.years, removals, old, new),
        present_cost_without=cost_if_kept,
        present_cost_with=cost_if_kept - saved,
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
