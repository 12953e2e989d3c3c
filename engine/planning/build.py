"""Builds a replacement plan from a fleet's units. It reads no clock, but for the solver's time limit."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from typing import get_args

import numpy as np

from engine.planning.plan import PlanEntry, PlanTotals, PlanYear, ReplacementPlan, Spares
from engine.planning.reasons import Timing, assumptions, notes, reason_for
from engine.planning.units import PlanUnit, Standing
from rul_models.arrays import Array
from rul_models.planning.budget import NOT_REPLACED
from rul_models.planning.counts import count_percentiles
from rul_models.planning.economics import LAST_YEAR
from rul_models.planning.planner import Outcome, Units, chances_within, plan_units
from rul_models.survival import CURVE_YEARS
from signatures.schema.knowledge import Knowledge
from signatures.schema.planning import Planning

MOST_PLAN_YEARS = CURVE_YEARS
_HALF_A_YEAR = timedelta(182)


def build_plan(
    fleet: Sequence[PlanUnit],
    knowledge: Knowledge,
    as_of: date,
    year_count: int,
    budget: float | None,
    currency: str | None,
    warnings: list[str],
    time_limit_s: float,
) -> ReplacementPlan:
    """Plan the next `year_count` years. `budget` is for each year."""
    fleet = sorted(fleet, key=lambda unit: unit.id)
    planned = [unit for unit in fleet if unit.standing == "planned"]
    numbers = _numbers(planned)
    outcome = plan_units(numbers, year_count, knowledge.planning.discount_rate, budget, time_limit_s)
    first_year = (as_of + _HALF_A_YEAR).year
    timings = {unit.id: _timing(outcome, row, first_year) for row, unit in enumerate(planned)}
    entries = sorted((_entry(unit, timings.get(unit.id), budget) for unit in fleet), key=_most_pressing_first)
    years = [_year(index, as_of, first_year, entries, numbers, outcome) for index in range(year_count)]
    totals = _totals(years, outcome, sum(unit.standing == "no_year_built" for unit in fleet))
    costs = [unit.costs for unit in fleet if unit.costs and unit.standing in ("planned", "urgent")]
    placeholder_prices = any(each.replacement_source == "placeholder" for each in costs)
    settings = assumptions(planned, knowledge)
    return ReplacementPlan(
        as_of=as_of,
        budget_per_year=budget,
        currency=currency,
        placeholder_prices=placeholder_prices,
        placeholder_risk=placeholder_prices or any(each.failure_source == "placeholder" for each in costs),
        years=years,
        totals=totals,
        spares=_spares(fleet, planned, numbers, outcome, knowledge.planning),
        assumptions=settings,
        optimality_gap=round(outcome.gap, 6),
        notes=notes(fleet, entries, totals, settings, outcome.gap),
        warnings=warnings,
        knowledge_version=knowledge.version,
        assets=entries,
    )


def _numbers(planned: list[PlanUnit]) -> Units:
    kinds = {unit.new_unit for unit in planned if unit.new_unit}
    when_new = {kind: kind.in_service(np.arange(LAST_YEAR + 1.0)) for kind in kinds}
    costs = [unit.costs for unit in planned if unit.costs]
    return Units(
        in_service=np.reshape([unit.survival.curve for unit in planned if unit.survival], (-1, CURVE_YEARS + 1)),
        in_service_when_new=np.reshape([when_new[u.new_unit] for u in planned if u.new_unit], (-1, LAST_YEAR + 1)),
        replacement_cost=np.array([each.replacement for each in costs]),
        failure_cost=np.array([each.failure for each in costs]),
        tolerable_chance=np.array([unit.tolerable_chance for unit in planned]),
    )


def _timing(outcome: Outcome, row: int, first_year: int) -> Timing:
    def calendar_year(index: int) -> int | None:
        return None if index == NOT_REPLACED else first_year + int(index)

    due, intolerable = outcome.due_years[row], outcome.intolerable_years[row]
    return Timing(
        year=calendar_year(outcome.years[row]),
        due_year=calendar_year(due),
        due_by_risk=bool(due == intolerable != NOT_REPLACED),
        chance_when_due=float(outcome.yearly_chances[row, due]),
    )


def _entry(unit: PlanUnit, timing: Timing | None, budget: float | None) -> PlanEntry:
    costs, survival = unit.costs, unit.survival
    return PlanEntry(
        id=unit.id,
        type=unit.type,
        standing=unit.standing,
        reason=reason_for(unit, timing, budget),
        site=unit.site,
        condition=unit.condition,
        voltage_class=unit.voltage_class,
        age_years=unit.age_years,
        year=timing.year if timing else None,
        due_year=timing.due_year if timing else None,
        chance_1_year=survival.chance_1_year if survival else None,
        chance_10_years=survival.chance_10_years if survival else None,
        replacement_cost=costs.replacement if costs else None,
        replacement_cost_source=costs.replacement_source if costs else None,
        failure_cost=costs.failure if costs else None,
        failure_cost_source=costs.failure_source if costs else None,
    )


def _most_pressing_first(entry: PlanEntry) -> tuple[float, ...]:
    standing = -1 if entry.standing == "urgent" else get_args(Standing).index(entry.standing)
    return standing, entry.year or math.inf, entry.due_year or math.inf, -(entry.chance_10_years or 0)


def _expected(chances: Array) -> float:
    return round(float(chances.sum()), 3)


def _range(chances: Array) -> tuple[int, int]:
    least, most = count_percentiles(chances, 0.05, 0.95)
    return least, most


def _year(
    index: int, as_of: date, first_year: int, entries: list[PlanEntry], numbers: Units, outcome: Outcome
) -> PlanYear:
    without, with_plan = outcome.removals_without[:, index], outcome.removals_with[:, index]
    unplanned_cost = numbers.replacement_cost + numbers.failure_cost
    return PlanYear(
        year=first_year + index,
        start=date(as_of.year + index, as_of.month, 1) + timedelta(as_of.day - 1),
        expected_removals=_expected(without),
        removals_range=_range(without),
        expected_removals_with_plan=_expected(with_plan),
        removals_range_with_plan=_range(with_plan),
        replace=[entry.id for entry in entries if entry.year == first_year + index],
        cost=round(float(numbers.replacement_cost[outcome.years == index].sum()), 3),
        risk_without_plan=_expected(without * unplanned_cost),
        risk_with_plan=_expected(with_plan * unplanned_cost),
    )


def _totals(years: list[PlanYear], outcome: Outcome, without_year_built: int) -> PlanTotals:
    without, with_plan = outcome.removals_without.sum(axis=1), outcome.removals_with.sum(axis=1)
    return PlanTotals(
        expected_removals=_expected(without),
        removals_range=_range(without),
        expected_removals_with_plan=_expected(with_plan),
        removals_range_with_plan=_range(with_plan),
        replacements=sum(len(year.replace) for year in years),
        cost=round(sum(year.cost for year in years), 3),
        risk_without_plan=round(sum(year.risk_without_plan for year in years), 3),
        risk_with_plan=round(sum(year.risk_with_plan for year in years), 3),
        present_saving=_expected(outcome.present_cost_without - outcome.present_cost_with),
        removals_without_year_built=round(float(without.mean()) * without_year_built, 3) if without.size else None,
    )


def _spares(
    fleet: Sequence[PlanUnit], planned: list[PlanUnit], numbers: Units, outcome: Outcome, planning: Planning
) -> list[Spares]:
    """A unit without a year built needs a spare like any other, so it counts with the fleet's mean chance."""
    without, with_plan = chances_within(numbers, outcome.years, planning.lead_time_years)
    counts = Counter((unit.voltage_class, unit.standing) for unit in fleet if unit.costs)
    classes = np.array([unit.voltage_class for unit in planned], dtype=str)
    rows = []
    for title in dict.fromkeys(each.title for each in planning.voltage_classes):
        undated, urgent, idle = (counts[title, name] for name in ("no_year_built", "urgent", "out_of_service"))
        units = counts[title, "planned"] + undated
        if not (units or urgent or idle):
            continue
        if not planned:
            rows.append(Spares(title, units, None, None, None, urgent, idle))
            continue
        of_undated = np.full(undated, without.mean())
        before, after = (np.r_[chances[classes == title], of_undated] for chances in (without, with_plan))
        needed, needed_after = (count_percentiles(each, planning.spares_confidence)[0] for each in (before, after))
        rows.append(Spares(title, units, _expected(before), needed, needed_after, urgent, idle))
    return rows
