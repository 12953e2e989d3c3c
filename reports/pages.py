"""Whole, self-contained pages, and their bodies for a server to put in a layout of its own."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache, partial
from typing import Any

from jinja2 import Environment
from markupsafe import Markup

from engine.assessment import Assessment, RankedFault
from reports.charts.duval import duval_charts
from reports.charts.life import cooling_plot, dp_plot, survival_plot, thermal_plots
from reports.charts.parts import part_plots
from reports.charts.trends import trend_plots
from reports.environment import make_environment, stylesheet
from reports.findings import finding_behind, result_rows
from reports.fleet import FleetRow, LeftOut, Outlook, outage_work
from reports.links import FLEET_PAGE, MAINTENANCE_PAGE, Links, numbered_page
from signatures.schema.knowledge import Knowledge

ROWS_A_PAGE = 1000


@cache
def _environment() -> Environment:
    return make_environment()


def _render(template: str, **values: Any) -> Markup:
    return Markup(_environment().get_template(template).render(**values))


def _page(title: str, body: Markup) -> str:
    links = {"Fleet": FLEET_PAGE, "Maintenance": MAINTENANCE_PAGE}
    return str(_render("page.html", title=title, body=body, css=Markup(stylesheet()), navigation=links))


def asset_page(assessment: Assessment, knowledge: Knowledge) -> str:
    return _page(f"{assessment.id}: {assessment.condition}", asset_body(assessment, knowledge, Links()))


def asset_body(
    assessment: Assessment,
    knowledge: Knowledge,
    links: Links,
    fault_slot: Callable[[RankedFault], Markup] | None = None,
) -> Markup:
    """What `fault_slot` returns is put beside each fault."""
    gas_plots, other_plots = trend_plots(assessment, knowledge)
    path = next((estimate.dp_path for estimate in assessment.life if estimate.dp_path), None)
    history = next((estimate.thermal_history for estimate in assessment.life if estimate.thermal_history), None)
    survival, cooling = assessment.survival, assessment.cooling
    return _render(
        "asset/body.html",
        asset=assessment,
        knowledge=knowledge,
        links=links,
        fault_slot=fault_slot,
        finding_behind=partial(finding_behind, assessment),
        results=result_rows(assessment, knowledge),
        part_plots=part_plots(assessment, knowledge),
        headline=next((estimate for estimate in assessment.life if estimate.headline), None),
        gas_plots=gas_plots,
        other_plots=other_plots,
        duval=duval_charts(assessment, knowledge),
        dp_plot=dp_plot(path, assessment.as_of) if path else None,
        survival_plot=survival_plot(survival, assessment.as_of) if survival and survival.curve else None,
        cooling_plot=cooling_plot(cooling) if cooling and cooling.daily else None,
        thermal_plots=thermal_plots(history) if history else [],
        sources=_sources(assessment, knowledge),
    )


def _sources(assessment: Assessment, knowledge: Knowledge) -> dict[str, list[str]]:
    """Each source that this assessment leans on, with what it was used for."""
    uses = [(each.origin, knowledge.exams[each.method or each.exam].title) for each in assessment.findings]
    uses += [(fault.origin, "Fault signatures") for fault in assessment.faults]
    for verdict in assessment.dga.verdicts if assessment.dga else ():
        if verdict.zone:
            uses.append((knowledge.cite(knowledge.gas.methods[verdict.method].origin), verdict.title))
    for estimate in assessment.life:
        if origin := knowledge.rul_signatures[estimate.signature].origin:
            uses.append((knowledge.cite(origin), estimate.title))
    if assessment.health:
        uses.append((knowledge.cite(knowledge.health.origin), "Health score"))
    sources: dict[str, list[str]] = {}
    for source, use in dict.fromkeys(uses):
        if source:
            sources.setdefault(source, []).append(use)
    return sources


def maintenance_body(rows: Sequence[FleetRow], knowledge: Knowledge, as_of: date, links: Links) -> Markup:
    """Return the work to plan. `rows` come worst first."""
    in_service = [row for row in rows if row.in_service]
    return _render(
        "maintenance.html",
        rows=in_service,
        idle=[row for row in rows if not row.in_service and row.condition != "normal"],
        instructed=[row for row in rows if row.instructions],
        outages=outage_work(rows),
        overdue=[row for row in in_service if row.condition == "normal" and _is_overdue(row, as_of)],
        most_rows=ROWS_A_PAGE,
        knowledge=knowledge,
        as_of=as_of,
        links=links,
    )


def _is_overdue(row: FleetRow, as_of: date) -> bool:
    return row.retest_date is not None and row.retest_date < as_of


def fleet_pages(
    rows: Sequence[FleetRow], knowledge: Knowledge, as_of: date, warnings: Sequence[str], left_out: Sequence[LeftOut]
) -> Iterator[tuple[str, str]]:
    """Each file's name and text. The fleet page comes last, so that it never links to a page not yet written."""
    yield MAINTENANCE_PAGE, _page("Maintenance report", maintenance_body(rows, knowledge, as_of, Links()))
    names = [numbered_page(FLEET_PAGE, number + 1) for number in range(max(-(-len(rows) // ROWS_A_PAGE), 1))]
    rows = sorted(rows, key=lambda row: not row.in_service)
    in_service = [row for row in rows if row.in_service]
    overview = {
        "assessed": len(rows),
        "instructed": [row for row in rows if row.instructions],
        "totals": Counter(row.condition for row in in_service),
        "overdue": sum(_is_overdue(row, as_of) for row in in_service),
        "by_criticality": Counter((row.criticality, row.condition) for row in in_service),
        "by_site": Counter((row.site, row.condition) for row in in_service),
        "removals": Outlook.of(in_service),
    }
    for index, name in reversed(list(enumerate(names))):
        body = _render(
            "fleet.html",
            rows=rows[index * ROWS_A_PAGE : (index + 1) * ROWS_A_PAGE],
            names=names,
            name=name,
            knowledge=knowledge,
            as_of=as_of,
            warnings=warnings,
            left_out=left_out,
            links=Links(),
            **overview,
        )
        yield name, _page("Fleet condition", body)
