"""The fleet page and the sweep's progress."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from coilwatch.services.reporting.listings import fleet_listing, sweep_listing
from coilwatch.store import FleetFilter
from coilwatch.store.outbox import Outbox
from coilwatch.store.summaries.fleet_list import SortKey
from coilwatch.web.api.fleet import Day
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.rendering import WebLinks, redirect, render
from coilwatch.web.state import AppState
from signatures.schema.base import Condition, ProblemKind

router = APIRouter()

ROWS_A_PAGE = 50
RECENT_DAYS = 30


class FleetView(BaseModel):
    """The search, filters, order and page that the fleet page was asked for."""

    search: str = Field("", max_length=200)
    site: str = ""
    condition: Condition | Literal["", "none"] = ""
    fault: str = ""
    kind: ProblemKind | Literal[""] = ""
    show: Literal["", "overdue", "worse", "better", "new", "out_of_service", "retired"] = ""
    sort: SortKey = "priority"
    page: int = Field(1, ge=1, le=10**6)
    as_of: Day | Literal[""] = ""
    export: Export = ""

    def wanted(self, today: date) -> FleetFilter:
        """Return the filter for the store."""
        wanted = FleetFilter(
            search=self.search, site=self.site or None, fault=self.fault or None, kind=self.kind or None
        )
        if self.condition:
            wanted = replace(wanted, conditions=[None if self.condition == "none" else self.condition])
        if self.show == "overdue":
            return replace(wanted, overdue_on=today, in_service=True)
        if self.show == "out_of_service":
            return replace(wanted, in_service=False)
        if self.show == "retired":
            return replace(wanted, retired=True)
        if self.show and not self.as_of:  # A view of one day knows of no moves.
            return replace(wanted, trends=[self.show], changed_since=today - timedelta(RECENT_DAYS))
        return wanted


@router.get("/")
@needs("viewer")
def fleet(request: Request, state: AppState, view: Annotated[FleetView, Query()]) -> Response:
    """Show the fleet's totals and one page of its assets."""
    today = view.as_of or date.today()
    store = state.fleet_on(view.as_of or None)
    if view.export:
        every_row = store.summaries(view.wanted(today), sort=view.sort, in_service_first=True)
        return download(fleet_listing(every_row), view.export, today)
    totals: Counter[str | None] = Counter()
    by_site: Counter[tuple[str, str]] = Counter()
    by_unit: Counter[tuple[str, str]] = Counter()
    counts = store.count_by("site", "unit", "condition", "in_service")
    if not (counts or view.as_of or store.count(FleetFilter(retired=True))):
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
        links=WebLinks(state.knowledge, may_enter=False, as_of=view.as_of or None),
        rows=store.summaries(
            wanted, sort=view.sort, limit=ROWS_A_PAGE, offset=(view.page - 1) * ROWS_A_PAGE, in_service_first=True
        ),
        found=store.count(wanted),
        rows_a_page=ROWS_A_PAGE,
        recent=today - timedelta(RECENT_DAYS),
        overdue=store.count(FleetFilter(overdue_on=today, in_service=True)),
        with_fault=store.count(FleetFilter(kind="fault", in_service=True)),
        upkeep_only=store.count(FleetFilter(kind="upkeep", in_service=True)),
        moves=store.count_by("trend", wanted=FleetFilter(changed_since=today - timedelta(RECENT_DAYS))),
        faults=store.count_faults(),
        by_site=by_site,
        by_unit=by_unit,
        by_criticality=store.count_by("criticality", "condition", wanted=of_site),
        removals=store.outlook(of_site),
        last_sweep=state.store.last_sweep(),
        instructed_today=state.store.count(FleetFilter(instructed=True)) if view.as_of else 0,
    )


@router.get("/sweep")
@needs("viewer")
def sweep_progress(request: Request, state: AppState, export: Export = "") -> Response:
    """Show the progress or the result of the sweep."""
    if export:
        return download(sweep_listing(state.store), export)
    running = state.sweeps.running
    return render(
        request,
        "sweep.html",
        running=running,
        undelivered=Outbox(state.store.database).counts(),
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
