"""The fleet page, the maintenance report and the sweep's progress."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from coilwatch.store import AssetSummary, FleetFilter
from coilwatch.store.summaries.fleet_list import SortKey
from coilwatch.web.access import CurrentUser, needs
from coilwatch.web.rendering import WebLinks, redirect, render
from coilwatch.web.state import AppState
from reports.fleet import FleetRow
from reports.pages import maintenance_body
from signatures.schema.base import Condition

router = APIRouter()

ROWS_A_PAGE = 50
RECENT_DAYS = 30


class FleetView(BaseModel):
    """The search, filters, order and page that the fleet page was asked for."""

    search: str = Field("", max_length=200)
    site: str = ""
    condition: Condition | Literal["", "none"] = ""
    fault: str = ""
    show: Literal["", "overdue", "worse", "better", "new", "out_of_service"] = ""
    sort: SortKey = "priority"
    page: int = Field(1, ge=1, le=10**6)

    def wanted(self, today: date) -> FleetFilter:
        """Return the filter for the store."""
        wanted = FleetFilter(search=self.search, site=self.site or None, fault=self.fault or None)
        if self.condition:
            wanted = replace(wanted, conditions=[None if self.condition == "none" else self.condition])
        if self.show == "overdue":
            return replace(wanted, overdue_on=today, in_service=True)
        if self.show == "out_of_service":
            return replace(wanted, in_service=False)
        if self.show:
            return replace(wanted, trends=[self.show], changed_since=today - timedelta(RECENT_DAYS))
        return wanted


@router.get("/")
@needs("viewer")
def fleet(request: Request, state: AppState, view: Annotated[FleetView, Query()]) -> Response:
    """Show the fleet's totals and one page of its assets."""
    store, today = state.store, date.today()
    totals: Counter[str | None] = Counter()
    by_site: Counter[tuple[str, str]] = Counter()
    by_unit: Counter[tuple[str, str]] = Counter()
    counts = store.count_by("site", "unit", "condition", "in_service")
    if not counts:
        return render(request, "empty.html")
    for (site, unit, condition, in_service), number in counts.items():
        if not in_service:
            continue
        totals[condition] += number
        by_site[site, condition] += number
        if unit and view.site in ("", site):
            by_unit[f"{site} {unit}".strip(), condition] += number
    wanted, of_site = view.wanted(today), FleetFilter(site=view.site or None, in_service=True)
    return render(
        request,
        "fleet.html",
        view=view,
        today=today,
        totals=totals,
        out_of_service=counts.total() - totals.total(),
        sites=sorted({site for site, *_ in counts if site}),
        instructed=store.summaries(FleetFilter(site=view.site or None, instructed=True)),
        links=WebLinks(state.knowledge, may_enter=False),
        rows=store.summaries(
            wanted, sort=view.sort, limit=ROWS_A_PAGE, offset=(view.page - 1) * ROWS_A_PAGE, in_service_first=True
        ),
        found=store.count(wanted),
        rows_a_page=ROWS_A_PAGE,
        recent=today - timedelta(RECENT_DAYS),
        overdue=store.count(FleetFilter(overdue_on=today, in_service=True)),
        moves=store.count_by("trend", wanted=FleetFilter(changed_since=today - timedelta(RECENT_DAYS))),
        faults=store.count_faults(),
        by_site=by_site,
        by_unit=by_unit,
        by_criticality=store.count_by("criticality", "condition", wanted=of_site),
        removals=store.outlook(of_site),
        last_sweep=store.last_sweep(),
    )


@router.get("/maintenance")
@needs("viewer")
def maintenance(request: Request, state: AppState, site: str = "") -> Response:
    """Show the maintenance report, for one site or all."""
    knowledge = state.knowledge
    rows = [_work_row(each) for each in state.store.summaries(FleetFilter(site=site or None)) if each.condition]
    body = maintenance_body(rows, knowledge, date.today(), WebLinks(knowledge, may_enter=False))
    return render(request, "report.html", title="Maintenance report", body=body)


def _work_row(summary: AssetSummary) -> FleetRow:
    return FleetRow(
        id=summary.id,
        condition=summary.condition or "unknown",
        verdict=summary.verdict,
        certainty=summary.certainty,
        action=summary.action,
        outage=summary.outage,
        act_by=summary.act_by,
        retest_date=summary.retest_date,
        site=summary.site,
        in_service=summary.in_service,
        last_tested=summary.last_tested,
        next_exam=summary.next_exam,
        outage_exams=tuple(summary.outage_exams),
        instructions=tuple(summary.instructions),
    )


@router.get("/sweep")
@needs("viewer")
def sweep_progress(request: Request, state: AppState) -> Response:
    """Show the progress or the result of the sweep."""
    running = state.sweeps.running
    return render(
        request,
        "sweep.html",
        running=running,
        sweeps=state.sweeps,
        last_sweep=state.store.last_sweep(),
        instructed=[] if running else state.store.summaries(FleetFilter(instructed=True)),
        links=WebLinks(state.knowledge, may_enter=False),
    )


@router.post("/sweep")
@needs("technician")
def start_sweep(state: AppState, user: CurrentUser) -> Response:
    """Start a sweep in the background."""
    state.sweeps.start(user.name)
    return redirect("/sweep")
