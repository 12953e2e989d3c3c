"""The plan that the maintenance report shows: the adopted one, or else today's without a budget."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from coilwatch.errors import InputError
from coilwatch.services.planning.plan import plan_of_units
from coilwatch.services.planning.terms import PlanTerms
from engine.planning.funding import Calendar
from engine.planning.notes import some_names
from engine.planning.plan import PlanYear, ReplacementPlan
from engine.planning.steering import Steering
from engine.planning.units import PlanUnit
from reports.maintenance import PLAN_YEARS, PlanOutlook
from signatures.schema.knowledge import Knowledge

if TYPE_CHECKING:  # A report from files need not load the store.
    from coilwatch.services.planning.saved import NamedPlan


def plan_outlook(
    units: list[PlanUnit],
    knowledge: Knowledge,
    as_of: date,
    adopted: "NamedPlan | None" = None,
    site: str | None = None,
) -> tuple[PlanOutlook | None, list[str]]:
    """Return the plan's next years, and any notes on it. The report must not fail with the plan."""
    units, notes = [unit for unit in units if site in (None, unit.site)], []
    if adopted and not _years_to_come(adopted.plan, as_of):
        notes.append(f"The adopted plan, {adopted.saved.name}, has run out. Today's plan stands in for it.")
        adopted = None
    steering = Steering(policy=adopted.plan.steering.policy) if adopted else None
    try:
        today = plan_of_units(units, [], [], knowledge, as_of, PlanTerms(steering=steering))
    except InputError as error:
        if adopted is None:
            return None, [*notes, f"The plan is left out: {error}."]
        return _as_adopted(adopted, as_of, site), [f"The adopted plan was not checked against new results: {error}."]
    if adopted:
        return _as_adopted(adopted, as_of, site), _due_since(adopted.plan, today)
    if not today.with_standing("planned"):
        return None, notes
    undated = len(today.with_standing("no_year_built"))
    return PlanOutlook(today.years[:PLAN_YEARS], today.currency, today.placeholder_prices, undated), notes


def _years_to_come(plan: ReplacementPlan, as_of: date) -> list[PlanYear]:
    calendar = Calendar(plan.as_of, len(plan.years))
    return [each for each in plan.years if calendar.start_of(each.year + 1) > as_of]


def _as_adopted(adopted: "NamedPlan", as_of: date, site: str | None) -> PlanOutlook:
    """Return the plan as it was adopted. A site has its own units and their cost, but the whole fleet's removals."""
    plan = adopted.plan
    here = {entry.id: entry for entry in plan.assets if site in (None, entry.site)}
    years = _years_to_come(plan, as_of)[:PLAN_YEARS]
    if site is not None:
        years = [
            replace(
                each,
                replace=[name for name in each.replace if name in here],
                order=[name for name in each.order if name in here],
                cost=sum(here[name].replacement_cost or 0.0 for name in each.replace if name in here),
            )
            for each in years
        ]
    undated = sum(entry.standing == "no_year_built" for entry in here.values())
    return PlanOutlook(years, plan.currency, plan.placeholder_prices, undated, adopted.saved.name)


def _due_since(adopted: ReplacementPlan, today: ReplacementPlan) -> list[str]:
    """Return a note on the units that are due soon, and of which the adopted plan knew nothing."""
    known = {entry.id for entry in adopted.assets if entry.year or entry.due_year or entry.steered}
    soon = today.years[0].year + PLAN_YEARS
    new = [entry for entry in today.replacements if entry.id not in known and (entry.year or soon) < soon]
    return [f"Due for replacement, but not in the adopted plan: {some_names(new)}."] if new else []
