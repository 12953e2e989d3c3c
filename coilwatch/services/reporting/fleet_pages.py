"""Writes the reports of an assessed fleet: a page for each asset, their list and the maintenance report."""

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.fleet.values import require
from coilwatch.output.html_pages import write_asset_page, write_overview
from coilwatch.output.results.fleet_assessment import FleetAssessment
from coilwatch.services.assessing.in_memory import knowledge_behind
from coilwatch.services.reporting.plan_outlook import plan_outlook
from engine.assessment import Assessment
from engine.planning.units import plan_unit
from reports.changes import Changes
from reports.fleet import FleetRow, LeftOut
from reports.maintenance import build_report
from reports.work import ReportedWork
from signatures.schema.knowledge import Knowledge

if TYPE_CHECKING:
    from coilwatch.services.planning.saved import NamedPlan


def write_reports(fleet_assessment: FleetAssessment, folder: str | Path, knowledge: Knowledge | None = None) -> Path:
    """Write the HTML reports: a page for each asset, the maintenance report and the fleet page.

    Parameters
    ----------
    fleet_assessment : FleetAssessment
        From `assess_fleet`.
    folder : str or Path
        Where to write the pages. It is made if it does not exist.
    knowledge : Knowledge, optional
        Default: that with which the fleet was assessed. Any other is refused.

    Returns
    -------
    Path
        The fleet page.

    Examples
    --------
    >>> coilwatch.write_reports(coilwatch.assess_fleet(coilwatch.example_fleet()), "reports").name
    'index.html'
    """
    fleet = require(fleet_assessment, FleetAssessment, "fleet_assessment")
    knowledge = knowledge_behind(fleet, knowledge)
    for assessment in fleet.assets:
        write_asset_page(assessment, knowledge, folder)
    return write_fleet_pages(fleet.assets, knowledge, folder, fleet.as_of, fleet.warnings, fleet.not_assessed)


def write_fleet_pages(
    assessments: Iterable[Assessment],
    knowledge: Knowledge,
    folder: str | Path,
    as_of: date,
    warnings: Iterable[str] = (),
    not_assessed: Iterable[LeftOut] = (),
    work: Sequence[ReportedWork] = (),
    changes: Changes | None = None,
    adopted: "NamedPlan | None" = None,
) -> Path:
    """Write the fleet page and the maintenance report, and return the fleet page's path.

    `assessments` come worst first. They are read once, and only a light row of each is kept.
    """
    rows, units = [], []
    for assessment in assessments:
        rows.append(FleetRow.of(assessment))
        units.append(plan_unit(knowledge, assessment))
    plan, notes = plan_outlook(units, knowledge, as_of, adopted)
    report = build_report(rows, knowledge, as_of, work=work, changes=changes, plan=plan, notes=notes)
    return write_overview(rows, report, knowledge, folder, list(warnings), list(not_assessed))
