"""Whole, self-contained pages, and their bodies for a server to put in a layout of its own."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

from markupsafe import Markup

from engine.assessment import Assessment, RankedFault
from engine.dates import day
from engine.decision.outlook import Outlook
from reports.charts.duval import duval_charts
from reports.charts.life import cooling_plot, dp_plot, survival_plot, thermal_plots
from reports.charts.parts import part_plots
from reports.charts.traces import trace_plots
from reports.charts.trends import trend_plots
from reports.environment import render, stylesheet
from reports.findings import finding_behind, result_rows
from reports.fleet import FleetRow, LeftOut
from reports.instructions import retired_text, timeline
from reports.links import FLEET_PAGE, MAINTENANCE_PAGE, Links, NoLinks, numbered_page
from reports.maintenance import MaintenanceReport, group_jobs
from reports.summaries import has_fault
from reports.work import Remark, ReportedWork
from signatures.schema.knowledge import Knowledge

ROWS_A_PAGE = 1000
_NAVIGATION = {"Fleet": FLEET_PAGE, "Maintenance": MAINTENANCE_PAGE}
_LONGEST_SITE_IN_HEADER = 60


def _page(title: str, body: Markup) -> str:
    return str(render("page.html", title=title, body=body, css=Markup(stylesheet()), navigation=_NAVIGATION))


def asset_page(
    assessment: Assessment, knowledge: Knowledge, work: Sequence[ReportedWork] = (), remarks: Sequence[Remark] = ()
) -> str:
    alarms = "".join(f"; {part.id}: {part.condition}" for part in assessment.parts if part.is_pressing)
    return _page(
        f"{assessment.id}: {assessment.condition}{alarms}",
        asset_body(assessment, knowledge, Links(), work=work, remarks=remarks),
    )


def asset_body(
    assessment: Assessment,
    knowledge: Knowledge,
    links: Links,
    fault_slot: Callable[[RankedFault], Markup] | None = None,
    work: Sequence[ReportedWork] = (),
    remarks: Sequence[Remark] = (),
) -> Markup:
    """What `fault_slot` returns is put beside each fault."""
    gas_plots, other_plots = trend_plots(assessment, knowledge)
    path = next((estimate.dp_path for estimate in assessment.life if estimate.dp_path), None)
    history = next((estimate.thermal_history for estimate in assessment.life if estimate.thermal_history), None)
    survival, cooling = assessment.survival, assessment.cooling
    return render(
        "asset/body.html",
        asset=assessment,
        knowledge=knowledge,
        links=links,
        fault_slot=fault_slot,
        work=work,
        remarks=remarks,
        retired=retired_text(assessment, knowledge),
        timeline=timeline(assessment, knowledge),
        finding_behind=partial(finding_behind, assessment),
        results=result_rows(assessment, knowledge),
        part_plots=part_plots(assessment, knowledge),
        trace_plots=trace_plots(assessment),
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


def maintenance_body(report: MaintenanceReport, knowledge: Knowledge, links: Links) -> Markup:
    """Return the maintenance report: a first page that stands alone, and then the details."""
    return render(
        "maintenance.html",
        report=report,
        knowledge=knowledge,
        links=links,
        most_named=ROWS_A_PAGE,
        group_jobs=group_jobs,
        task_of=lambda job: job.task,
        condition_of=lambda job: job.condition,
        year_due=lambda job: str(job.due.year),
    )


def maintenance_page(report: MaintenanceReport, knowledge: Knowledge, *, alone: bool = False) -> str:
    """Return the report as a file. One that goes `alone` has no link to the other pages."""
    body = maintenance_body(report, knowledge, NoLinks() if alone else Links())
    css = stylesheet() + running_header_css(report.site, report.as_of)
    navigation = {} if alone else _NAVIGATION
    return str(render("page.html", title="Maintenance report", body=body, css=Markup(css), navigation=navigation))


def running_header_css(site: str | None, as_of: date) -> str:
    """Return the style that prints the report's name and day at the top of each page, and its number at the foot."""
    title = f"Maintenance report: {'all sites' if site is None else site[:_LONGEST_SITE_IN_HEADER] or 'no site'}"
    boxes = {
        "top-left": _css_string(title),
        "top-right": _css_string(day(as_of)),
        "bottom-right": '"Page " counter(page) " of " counter(pages)',
    }
    rules = (f"@{box} {{ content: {text}; color: #566170; font: 8pt sans-serif; }}" for box, text in boxes.items())
    return f"@page {{ {' '.join(rules)} }}\n"


def _css_string(text: str) -> str:
    """Return text as a CSS string. All but plain letters and digits is escaped, so a site's name stays text."""
    return '"' + "".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):06x}" for c in text) + '"'


def _is_overdue(row: FleetRow, as_of: date) -> bool:
    return row.retest_date is not None and row.retest_date < as_of


def fleet_pages(
    rows: Sequence[FleetRow], knowledge: Knowledge, as_of: date, warnings: Sequence[str], left_out: Sequence[LeftOut]
) -> Iterator[tuple[str, str]]:
    """Each file's name and text. The fleet page comes last, so that it never links to a page not yet written."""
    names = [numbered_page(FLEET_PAGE, number + 1) for number in range(max(-(-len(rows) // ROWS_A_PAGE), 1))]
    rows = sorted(rows, key=lambda row: not row.in_service)
    in_service = [row for row in rows if row.in_service]
    overview = {
        "assessed": len(rows),
        "instructed": [row for row in rows if row.instructions],
        "totals": Counter(row.condition for row in in_service),
        "overdue": sum(_is_overdue(row, as_of) for row in in_service),
        "with_fault": sum(map(has_fault, in_service)),
        "upkeep_only": sum(row.kind == "upkeep" and not has_fault(row) for row in in_service),
        "by_criticality": Counter((row.criticality, row.condition) for row in in_service),
        "by_site": Counter((row.site, row.condition) for row in in_service),
        "removals": Outlook.of(row.outlook_chances for row in in_service),
    }
    for index, name in reversed(list(enumerate(names))):
        body = render(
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
