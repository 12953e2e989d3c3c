"""Whole, self-contained pages, and their bodies for a server to put in a layout of its own."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

from markupsafe import Markup

from engine.assessment import Assessment
from engine.dates import day, month
from engine.decision.outlook import Outlook
from reports.asset.report import AssetReport
from reports.environment import render, stylesheet
from reports.fleet import FleetRow, LeftOut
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
        AssetReport(assessment, knowledge, Links(), work, remarks).whole(),
    )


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
        month_of=month,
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
