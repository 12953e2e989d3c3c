"""Builds a replacement plan from a fleet's units. It reads no clock, but for the solver's time limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, get_args

import numpy as np

from engine.planning.choices import Weighed, of_compartment, renewal_of, weigh_choices, without_a_curve
from engine.planning.funding import Calendar, funds_to_schedule, urgent_reserve
from engine.planning.notes import assumptions, notes
from engine.planning.plan import PlanEntry, PlanTotals, PlanYear, ReplacementPlan, Spares
from engine.planning.prices import PriceList
from engine.planning.reasons import Due, reason_for
from engine.planning.spares import count_spares
from engine.planning.steering import Steering
from engine.planning.units import PlanUnit, Standing, with_their_parts
from rul_models.arrays import Array
from rul_models.planning.budget import NOT_REPLACED, Funds
from rul_models.planning.counts import count_percentiles
from rul_models.planning.planner import Constraints, Units, chances_within, plan_units, worth_of_replacing
from rul_models.survival import CURVE_YEARS
from signatures.schema.knowledge import Knowledge

MOST_PLAN_YEARS = CURVE_YEARS
_STANDINGS = get_args(Standing)


@dataclass(frozen=True, slots=True)
class PlanRequest:
    """All that a plan is asked for. `budget` is for each year, and the steering fits the fleet."""

    as_of: date
    year_count: int
    budget: float | None
    steering: Steering
    currency: str | None
    time_limit_s: float


def build_plan(
    fleet: Sequence[PlanUnit], knowledge: Knowledge, request: PlanRequest, warnings: list[str]
) -> ReplacementPlan:
    """Plan the fleet's replacements, repairs and spares."""
    fleet = with_their_parts(sorted(fleet, key=lambda unit: unit.id))
    draft = _Draft(fleet, PriceList(knowledge, request.steering.policy), request)
    entries = sorted(map(draft.entry, draft.fleet), key=_most_pressing_first)
    years, spares = draft.years(entries), draft.spares()
    counted = [draft.costs[each.id] for each in entries if each.id in draft.costs and _enters_the_figures(each)]
    placeholder_prices = any(each.replacement_source == "placeholder" for each in counted)
    planned_costs = [draft.costs[unit.id] for unit in draft.planned]
    plan = ReplacementPlan(
        as_of=request.as_of,
        budget_per_year=request.budget,
        currency=request.currency,
        placeholder_prices=placeholder_prices,
        placeholder_risk=placeholder_prices or any(each.failure_source == "placeholder" for each in counted),
        years=years,
        totals=draft.totals(entries, years, spares),
        spares=spares,
        assumptions=assumptions(entries, planned_costs, draft.prices),
        optimality_gap=round(draft.outcome.gap, 6),
        notes=[],
        warnings=warnings,
        knowledge_version=knowledge.version,
        assets=entries,
        steering=request.steering,
    )
    return replace(plan, notes=notes(plan, planned_costs, draft.removals_before_delivery()))


def _enters_the_figures(entry: PlanEntry) -> bool:
    return entry.standing in ("planned", "urgent") or entry.year is not None


class _Draft:
    """A plan in numbers: the choices are weighed and the schedule is solved. Its methods give the plan's parts."""

    def __init__(self, fleet: list[PlanUnit], prices: PriceList, request: PlanRequest) -> None:
        self.fleet, self.prices, self._request = fleet, prices, request
        self._calendar = Calendar(request.as_of, request.year_count, prices.planning.lead_time_years)
        self._excluded = set(request.steering.excluded)
        self.costs = {unit.id: prices.costs_of(unit) for unit in fleet if unit.has_price}
        self.planned = [unit for unit in fleet if unit.standing == "planned"]
        self._rows = {unit.id: row for row, unit in enumerate(self.planned)}
        self._weighed, self._numbers = self._weigh()
        self._weighed |= {unit.id: self._price_alone(unit) for unit in fleet if unit.id not in self._weighed}
        urgent = [unit for unit in fleet if unit.standing == "urgent" and self._steered(unit) is None]
        self._reserves = {unit.id: amount for unit in urgent if (amount := self._reserve(unit)) is not None}
        funds, self._set_aside = self._funds()
        year_count, rate = request.year_count, prices.planning.discount_rate
        self.outcome = plan_units(self._numbers, year_count, rate, funds, request.time_limit_s, self._constraints())
        self._at_half, self._at_double = (
            worth_of_replacing(self._numbers.with_hazard_times(factor), year_count, rate) for factor in (0.5, 2)
        )
        self._due_at_half, self._due_at_double = self._at_half.due_years(), self._at_double.due_years()

    def _weigh(self) -> tuple[dict[str, Weighed], Units]:
        costs = [self.costs[unit.id] for unit in self.planned]
        new = renewal_of(self.planned, costs, self.prices)
        weighed = weigh_choices(self.planned, costs, new, self.prices)
        survivals, shape = [unit.survival for unit in self.planned if unit.survival], (-1, CURVE_YEARS + 1)
        return dict(zip(self._rows, weighed, strict=True)), Units(
            in_service=np.reshape([each.curve for each in survivals], shape),
            in_service_when_new=new.in_service,
            replacement_cost=new.replacement_cost,
            failure_cost=new.failure_cost,
            tolerable_chance=new.tolerable_chance,
            lasting=np.reshape([each.curve_if_repaired or each.curve for each in survivals], shape),
            cost_of_keeping=np.array([each.cost_of_keeping for each in weighed]),
        )

    def _price_alone(self, unit: PlanUnit) -> Weighed:
        if not unit.has_price:
            return of_compartment(unit, self.costs.get(str(unit.context.get("parent"))), self.prices)
        if unit.standing == "out_of_service":
            return Weighed([])
        return without_a_curve(unit, self.costs[unit.id], self.prices)

    def _reserve(self, unit: PlanUnit) -> float | None:
        if unit.has_price:
            return urgent_reserve(unit, self.costs[unit.id], self.prices)
        repair = self._weighed[unit.id].if_kept
        return repair.cost if repair else None

    def _funds(self) -> tuple[Funds | None, Array]:
        budget, steering, calendar = self._request.budget, self._request.steering, self._calendar
        pinned_costs = np.zeros(calendar.year_count)
        if budget is None:
            return None, pinned_costs
        for asset_id, year in steering.pinned.items():
            pinned_costs[year - calendar.first_year] += self.costs[asset_id].replacement
        reserve = sum(self._reserves.values()) if steering.fund_urgent else 0.0
        return funds_to_schedule(budget, steering.carry_over, pinned_costs, reserve, calendar)

    def _constraints(self) -> Constraints:
        steering, calendar = self._request.steering, self._calendar
        years = dict.fromkeys(steering.excluded, NOT_REPLACED)
        years |= {asset_id: year - calendar.first_year for asset_id, year in steering.pinned.items()}
        fixed = {self._rows[asset_id]: year for asset_id, year in years.items() if asset_id in self._rows}
        return Constraints(fixed, calendar.years_before_delivery if steering.after_delivery else 0)

    def _steered(self, unit: PlanUnit) -> Literal["pinned", "excluded"] | None:
        if unit.id in self._request.steering.pinned:
            return "pinned"
        return "excluded" if unit.id in self._excluded else None

    def _year_at(self, index: int) -> int | None:
        return None if index == NOT_REPLACED else self._calendar.first_year + int(index)

    def entry(self, unit: PlanUnit) -> PlanEntry:
        """Return one asset's entry."""
        entry = PlanEntry(
            unit.id, unit.type, unit.standing, "", unit.site, unit.condition, unit.voltage_class, unit.age_years
        )
        entry.steered, entry.year = self._steered(unit), self._request.steering.pinned.get(unit.id)
        entry.reserve, weighed = self._reserves.get(unit.id), self._weighed[unit.id]
        if costs := self.costs.get(unit.id):
            entry.replacement_cost, entry.replacement_cost_source = costs.replacement, costs.replacement_source
            entry.failure_cost, entry.failure_cost_source = costs.failure, costs.failure_source
        due = self._fill_in_forecast(entry, unit) if unit.id in self._rows else None
        entry.choices = weighed.choices
        is_kept = unit.standing != "urgent" and entry.year != self._calendar.first_year
        if is_kept and weighed.if_kept and weighed.if_kept.id != "nothing":
            entry.repair = weighed.if_kept.id
        self._fill_in_dates(entry, unit)
        entry.reason = reason_for(entry, unit, due, self._request.budget, self._request.steering, self._calendar)
        return entry

    def _fill_in_forecast(self, entry: PlanEntry, unit: PlanUnit) -> Due:
        row, outcome = self._rows[unit.id], self.outcome
        due = outcome.due_years[row]
        entry.year, entry.due_year = self._year_at(outcome.years[row]), self._year_at(due)
        entry.due_year_at_half_hazard = self._year_at(self._due_at_half[row])
        entry.due_year_at_double_hazard = self._year_at(self._due_at_double[row])
        if unit.survival:
            entry.chance_1_year, entry.chance_10_years = unit.survival.chance_1_year, unit.survival.chance_10_years
        if entry.year:
            entry.present_saving = round(float(outcome.present_cost_without[row] - outcome.present_cost_with[row]), 3)
        by_risk = bool(due == outcome.intolerable_years[row] != NOT_REPLACED)
        return Due(by_risk, float(outcome.yearly_chances[row, due]), self.costs[unit.id].tolerable_chance)

    def _fill_in_dates(self, entry: PlanEntry, unit: PlanUnit) -> None:
        calendar = self._calendar
        if entry.year:
            entry.order_by, entry.delivery = calendar.order_date(entry.year), calendar.delivery(entry.year)
        if unit.last_tested:
            entry.last_tested, entry.evidence_age_years = unit.last_tested, calendar.years_since(unit.last_tested)
            entry.evidence_is_old = entry.evidence_age_years > self.prices.planning.old_evidence_years

    def years(self, entries: list[PlanEntry]) -> list[PlanYear]:
        """Return the plan year by year."""
        calendar, budget, outcome = self._calendar, self._request.budget, self.outcome
        named = [(entry.year, entry) for entry in entries if entry.year]
        unplanned_cost = self._numbers.replacement_cost + self._numbers.failure_cost
        years, balance = [], 0.0
        for index, year in enumerate(calendar.years):
            without, with_plan = outcome.removals_without[:, index], outcome.removals_with[:, index]
            replaced = [entry for own_year, entry in named if own_year == year]
            cost, set_aside = sum(entry.replacement_cost or 0.0 for entry in replaced), float(self._set_aside[index])
            balance += (budget or 0.0) - cost - set_aside
            carries_over = budget is not None and self._request.steering.carry_over
            years.append(
                PlanYear(
                    year=year,
                    start=calendar.start_of(year),
                    expected_removals=_expected(without),
                    removals_range=_range(without),
                    expected_removals_with_plan=_expected(with_plan),
                    removals_range_with_plan=_range(with_plan),
                    replace=[entry.id for entry in replaced],
                    cost=round(float(cost), 3),
                    risk_without_plan=_expected(without * unplanned_cost),
                    risk_with_plan=_expected(with_plan * unplanned_cost),
                    order=[entry.id for own_year, entry in named if calendar.order_year(own_year) == year],
                    set_aside=round(set_aside, 3),
                    carried_over=max(round(balance, 3), 0.0) if carries_over else None,
                )
            )
        return years

    def spares(self) -> list[Spares]:
        """Return the spares by voltage class."""
        planning = self.prices.planning
        without, with_plan = chances_within(self._numbers, self.outcome.years, planning.lead_time_years)
        return count_spares(self.fleet, self.costs, without, with_plan, planning)

    def totals(self, entries: list[PlanEntry], years: list[PlanYear], spares: list[Spares]) -> PlanTotals:
        """Return the sums over the plan's years."""
        outcome = self.outcome
        without, with_plan = outcome.removals_without.sum(axis=1), outcome.removals_with.sum(axis=1)
        undated = sum(unit.standing == "no_year_built" for unit in self.fleet)
        repairs = [entry.repair_choice for entry in entries if entry.repair]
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
            removals_without_year_built=round(float(without.mean()) * undated, 3) if without.size else None,
            present_saving_at_half_hazard=_expected(self._at_half.saved_by(outcome.years)),
            present_saving_at_double_hazard=_expected(self._at_double.saved_by(outcome.years)),
            urgent_reserve=round(sum(self._reserves.values(), 0.0), 3),
            repair_cost=round(sum((choice.cost for choice in repairs if choice), 0.0), 3),
            spares_cost=round(sum((row.cost for row in spares), 0.0), 3),
        )

    def removals_before_delivery(self) -> float:
        """Return the removals to expect of the named units between the start of their year and their delivery."""
        calendar, years = self._calendar, self.outcome.years
        is_late = (years != NOT_REPLACED) & (years < calendar.lead_time_years)
        curves, whole_years = self._numbers.in_service[is_late], np.arange(CURVE_YEARS + 1)
        return sum(
            float(curve[year] - np.interp(calendar.lead_time_years, whole_years, curve))
            for curve, year in zip(curves, years[is_late], strict=True)
        )


def _most_pressing_first(entry: PlanEntry) -> tuple[float, ...]:
    if entry.standing == "urgent":
        return -2, entry.evidence_is_old
    standing = -1 if entry.year else _STANDINGS.index(entry.standing)
    return standing, entry.year or math.inf, entry.due_year or math.inf, -(entry.chance_10_years or 0)


def _expected(chances: Array) -> float:
    return round(float(chances.sum()), 3)


def _range(chances: Array) -> tuple[int, int]:
    least, most = count_percentiles(chances, 0.05, 0.95)
    return least, most
