"""Writes the pages about a whole fleet: its list and its maintenance report."""

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.output.html_pages import write_overview
from coilwatch.services.planning.plan import DEFAULT_YEARS, PlanTerms, plan_of_units
from engine.assessment import Assessment
from engine.planning.plan import ReplacementPlan
from engine.planning.units import PlanUnit, plan_unit
from reports.fleet import FleetRow, LeftOut
from reports.maintenance import Changes, build_report
from reports.work import ReportedWork
from signatures.schema.knowledge import Knowledge


def write_fleet_pages(
    assessments: Iterable[Assessment],
    knowledge: Knowledge,
    folder: str | Path,
    as_of: date,
    warnings: Iterable[str] = (),
    not_assessed: Iterable[LeftOut] = (),
    work: Sequence[ReportedWork] = (),
    changes: Changes | None = None,
) -> Path:
    """Write the fleet page and the maintenance report, and return the fleet page's path.

    `assessments` come worst first. They are read once, and only a light row of each is kept.
    """
    rows, units = [], []
    for assessment in assessments:
        rows.append(FleetRow.of(assessment))
        units.append(plan_unit(knowledge, assessment))
    plan, notes = plan_if_possible(units, knowledge, as_of)
    report = build_report(rows, knowledge, as_of, work=work, changes=changes, plan=plan, notes=notes)
    return write_overview(rows, report, knowledge, folder, list(warnings), list(not_assessed))


def plan_if_possible(
    units: list[PlanUnit], knowledge: Knowledge, as_of: date
) -> tuple[ReplacementPlan | None, list[str]]:
    """Return the plan without a budget, and any note on why there is none. The report must not fail with it."""
    try:
        plan = plan_of_units(units, [], [], knowledge, as_of, PlanTerms(DEFAULT_YEARS, None))
    except InputError as error:
        return None, [f"The plan is left out: {error}."]
    return (plan if any(entry.chance_1_year is not None for entry in plan.assets) else None), []
