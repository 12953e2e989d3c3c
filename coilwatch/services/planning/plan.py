"""Plans a fleet's replacements, from memory or from the store. Nothing is stored."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed
from coilwatch.fleet.service import describe_retired, without_retired
from coilwatch.fleet.values import as_mapping, as_name, as_names, as_path, day_or_today, require
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.output.results.fleet_assessment import FleetAssessment
from coilwatch.services.assessing.in_memory import assess_each, knowledge_behind
from coilwatch.services.planning.terms import DEFAULT_TIME_LIMIT_S, DEFAULT_YEARS, PlanTerms, checked_steering
from engine import dates
from engine.life.selection import without_side_lives
from engine.planning.build import build_plan
from engine.planning.funding import OverBudgetError
from engine.planning.plan import ReplacementPlan
from engine.planning.units import PlanUnit, plan_unit
from signatures.schema.knowledge import Knowledge

if TYPE_CHECKING:
    from coilwatch.store import BaseStore


def plan_replacements(
    fleet: "Fleet | FleetAssessment | BaseStore",
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    *,
    years: int = DEFAULT_YEARS,
    budget: float | None = None,
    workers: int | None = 1,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    carry_over: bool = False,
    fund_urgent: bool = False,
    after_delivery: bool = False,
    pinned: Mapping[str, int] | None = None,
    excluded: Iterable[str] = (),
    policy: Mapping[str, Any] | None = None,
) -> ReplacementPlan:
    """Plan which units to replace in which year, which to repair, and how many spares to hold. Nothing is stored.

    Parameters
    ----------
    fleet : Fleet, FleetAssessment or Store
        The assets. Of a store, the last sweep's assessments are used where they still hold.
    knowledge : Knowledge, optional
        Limits, costs and policy. Default: that of the store or the assessments, else `load_knowledge()`.
    as_of : date, optional
        The day on which the plan starts. Default: that of the assessments, else today.
    years : int, default 10
        How many years to plan, up to 50.
    budget : float, optional
        The most that the named replacements may cost in each year. What is not spent lapses, unless `carry_over`.
    workers : int or None, default 1
        Number of processes, as in `assess_fleet`.
    time_limit_s : float, default 3
        How long to search for the best schedule within a budget. After that, the best one found is used.
    carry_over : bool, default False
        Whether money that one year does not spend goes to the next.
    fund_urgent : bool, default False
        Whether the expected cost of the urgent units is set aside from the budget, before any other unit is bought.
    after_delivery : bool, default False
        Whether no unit is replaced before one that is ordered today could arrive.
    pinned : dict, optional
        Asset id -> the year in which it is replaced, whatever the figures say.
    excluded : list of str, optional
        The assets that are not to be replaced.
    policy : dict, optional
        Prices and policy for this plan alone: `currency`, `discount_rate`, `lead_time_years`, `spares_confidence`;
        `replacement_cost` (each `amount` and `per_mva`) and `spares_in_stock` by voltage class;
        `failure_times_replacement` and `tolerable_chance` by criticality; and `repair_cost` by repair.

    Returns
    -------
    ReplacementPlan
        The years, the spares, and an entry for every asset.

    Raises
    ------
    InputError
        If the costs are in more than one currency, an argument is out of range, or the pins exceed the budget.

    Examples
    --------
    >>> plan = coilwatch.plan_replacements(coilwatch.example_fleet(), budget=2_000_000)
    >>> max(year.cost for year in plan.years) <= 2_000_000
    True
    """
    steering = {
        "carry_over": carry_over,
        "fund_urgent": fund_urgent,
        "after_delivery": after_delivery,
        "pinned": {
            as_name(name): year for name, year in as_mapping({} if pinned is None else pinned, "pinned").items()
        },
        "excluded": as_names(excluded, "excluded"),
        "policy": {} if policy is None else policy,
    }
    terms = PlanTerms(years, budget, time_limit_s, checked_steering(steering))
    if isinstance(fleet, Fleet):
        knowledge = knowledge_or_default(knowledge)
        return plan_checked_fleet(checked_fleet(fleet, knowledge), knowledge, day_or_today(as_of), terms, workers)
    if isinstance(fleet, FleetAssessment):
        return _plan_assessed(fleet, knowledge, as_of, terms)

    from coilwatch.store import BaseStore

    if not isinstance(fleet, BaseStore):
        raise InputError(f"fleet: expected Fleet, FleetAssessment or BaseStore, but got {type(fleet).__name__}")
    knowledge, as_of = fleet.knowledge_or_own(knowledge), day_or_today(as_of)
    return plan_of_units(*stored_fleet(fleet, knowledge, as_of, workers), knowledge, as_of, terms)


class StoredFleet(NamedTuple):
    """What a plan needs of a store."""

    units: list[PlanUnit]
    left_out: list[NotAssessed]
    warnings: list[str]


def stored_fleet(store: "BaseStore", knowledge: Knowledge, as_of: date, workers: int | None) -> StoredFleet:
    """Return a store's assets as a plan needs them. Any number of plans can be made from them."""
    from coilwatch.services.planning.stored_units import stored_plan_units
    from coilwatch.store.records.service import retired_assets

    units, left_out = stored_plan_units(store, knowledge, as_of, workers)
    retired = describe_retired(list(retired_assets(store.database, as_of).values()))
    return StoredFleet(units, left_out, [*describe_not_assessed(left_out), *retired])


def plan_checked_fleet(
    fleet: Fleet,
    knowledge: Knowledge,
    as_of: date,
    terms: PlanTerms,
    workers: int | None,
    started: Executor | None = None,
) -> ReplacementPlan:
    """Plan for a fleet that was read from files. `started` is a pool from `early_workers`."""
    fleet, lean = without_retired(fleet, knowledge, as_of), without_side_lives(knowledge)
    units, left_out = assess_each(fleet, lean, as_of, workers, partial(plan_unit, lean), started)
    return plan_of_units(units, left_out, [*fleet.warnings, *describe_not_assessed(left_out)], knowledge, as_of, terms)


def _plan_assessed(
    fleet: FleetAssessment, knowledge: Knowledge | None, as_of: date | None, terms: PlanTerms
) -> ReplacementPlan:
    knowledge = knowledge_behind(fleet, knowledge)
    if as_of is not None and day_or_today(as_of) != fleet.as_of:
        raise InputError(
            f"as_of: the fleet was assessed as of {dates.day(fleet.as_of)}, so the plan must start on that day"
        )
    units = [plan_unit(knowledge, assessment) for assessment in fleet]
    return plan_of_units(units, fleet.not_assessed, list(fleet.warnings), knowledge, fleet.as_of, terms)


def plan_of_units(
    units: list[PlanUnit],
    left_out: list[NotAssessed],
    warnings: list[str],
    knowledge: Knowledge,
    as_of: date,
    terms: PlanTerms,
) -> ReplacementPlan:
    """Return the plan for units that are assessed already."""
    fleet = units + [PlanUnit(each.id, each.type, "not_assessed", verdict=each.reason) for each in left_out]
    try:
        return build_plan(fleet, knowledge, terms.request_for(fleet, knowledge, as_of), warnings)
    except OverBudgetError as error:
        raise InputError(str(error)) from None


def write_plan(plan: ReplacementPlan, folder: str | Path) -> Path:
    """Write a plan as a printable page, `plan.html`, and as a workbook, `plan.xlsx`.

    Parameters
    ----------
    plan : ReplacementPlan
        From `plan_replacements`.
    folder : str or Path
        Where to write them. It is made if it does not exist. The page is also written as `index.html`, unless the
        folder has a fleet page of that name.

    Returns
    -------
    Path
        The page.

    Examples
    --------
    >>> coilwatch.write_plan(coilwatch.plan_replacements(coilwatch.example_fleet()), "plan").name
    'plan.html'
    """
    from coilwatch.output.plan_files import write_plan_files

    return write_plan_files(require(plan, ReplacementPlan, "plan"), as_path(folder, "folder"))
