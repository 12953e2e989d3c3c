"""Plans a fleet's replacements, from memory or from the store. Nothing is stored."""

from concurrent.futures import Executor
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed
from coilwatch.fleet.service import describe_retired, without_retired
from coilwatch.fleet.values import as_number, as_path, as_whole_number, day_or_today, require
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.output.results.fleet_assessment import FleetAssessment
from coilwatch.services.assessing.in_memory import assess_each, knowledge_behind
from engine import dates
from engine.life.selection import without_side_lives
from engine.planning.build import MOST_PLAN_YEARS, build_plan
from engine.planning.plan import ReplacementPlan
from engine.planning.units import PlanUnit, plan_unit
from signatures.schema.knowledge import Knowledge

if TYPE_CHECKING:
    from coilwatch.store import BaseStore

DEFAULT_YEARS = 10
DEFAULT_TIME_LIMIT_S = 3.0


def plan_replacements(
    fleet: "Fleet | FleetAssessment | BaseStore",
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    *,
    years: int = DEFAULT_YEARS,
    budget: float | None = None,
    workers: int | None = 1,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
) -> ReplacementPlan:
    """Plan which units to replace in which year, and how many spares to hold. Nothing is stored.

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
        The most that the named replacements may cost in each year. What is not spent does not carry over.
    workers : int or None, default 1
        Number of processes, as in `assess_fleet`.
    time_limit_s : float, default 3
        How long to search for the best schedule within a budget. After that, the best one found is used.

    Returns
    -------
    ReplacementPlan
        The years, the spares, and an entry for every asset.

    Raises
    ------
    InputError
        If the costs are in more than one currency, or an argument is out of range.

    Examples
    --------
    >>> plan = coilwatch.plan_replacements(coilwatch.example_fleet(), budget=2_000_000)
    >>> max(year.cost for year in plan.years) <= 2_000_000
    True
    """
    terms = PlanTerms(years, budget, time_limit_s)
    if isinstance(fleet, Fleet):
        knowledge = knowledge_or_default(knowledge)
        return plan_checked_fleet(checked_fleet(fleet, knowledge), knowledge, day_or_today(as_of), terms, workers)
    if isinstance(fleet, FleetAssessment):
        return _plan_assessed(fleet, knowledge, as_of, terms)

    from coilwatch.services.planning.stored_units import stored_plan_units
    from coilwatch.store import BaseStore
    from coilwatch.store.records.service import retired_assets

    if not isinstance(fleet, BaseStore):
        raise InputError(f"fleet: expected Fleet, FleetAssessment or BaseStore, but got {type(fleet).__name__}")
    knowledge, as_of = fleet.knowledge_or_own(knowledge), day_or_today(as_of)
    units, left_out = stored_plan_units(fleet, knowledge, as_of, workers)
    retired = describe_retired(list(retired_assets(fleet.database, as_of).values()))
    return plan_of_units(units, left_out, [*describe_not_assessed(left_out), *retired], knowledge, as_of, terms)


class PlanTerms:
    """The years, the budget and the time limit of a plan, checked before any work is done."""

    def __init__(self, years: int, budget: float | None, time_limit_s: float = DEFAULT_TIME_LIMIT_S) -> None:
        self.years = as_whole_number(years, "years", least=1)
        if self.years > MOST_PLAN_YEARS:
            raise InputError(f"years: a plan covers at most {MOST_PLAN_YEARS} years, not {self.years}")
        self.budget = None if budget is None else _zero_or_more(budget, "budget")
        self.time_limit_s = _zero_or_more(time_limit_s, "time_limit_s")


def _zero_or_more(value: object, name: str) -> float:
    number = as_number(value, name)
    if number is None or number < 0:
        raise InputError(f"{name}: expected a number that is 0 or more, but got {value}")
    return number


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
    currency = _currency(units, knowledge)
    return build_plan(fleet, knowledge, as_of, terms.years, terms.budget, currency, warnings, terms.time_limit_s)


def _currency(units: list[PlanUnit], knowledge: Knowledge) -> str | None:
    """Return the one currency that is named, or None. Several are refused, since no exchange rate is known."""
    named = [(knowledge.planning.currency or "", "planning.currency")]
    named += sorted((unit.currency, f"the nameplate of {unit.id}") for unit in units if unit.currency)
    first_use: dict[str, tuple[str, str]] = {}
    for currency, place in named:
        if currency:
            first_use.setdefault(currency.casefold(), (currency, place))
    if len(first_use) > 1:
        uses = "; ".join(f"{currency!r} in {place}" for currency, place in list(first_use.values())[:4])
        raise InputError(f"a plan needs all its costs in one currency, but there are several: {uses}")
    return next((currency for currency, _ in first_use.values()), None)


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
