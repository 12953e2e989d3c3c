"""The fleet's table, and its breakdown by site and criticality."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from coilwatch.example.bank import example_report
from coilwatch.services.reporting.listings import fleet_listing
from coilwatch.services.work.sites import site_names
from coilwatch.store import FleetFilter
from coilwatch.store.summaries.fleet_counts import count_each, instructed_assets, last_result_day
from coilwatch.store.summaries.fleet_table import TableSort, fleet_table, is_descending, sorted_summaries
from coilwatch.web.api.fleet import Day
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import needs
from coilwatch.web.rendering import AssetLinks, render
from coilwatch.web.state import AppState
from signatures.schema.base import Condition, ProblemKind

router = APIRouter()

UNITS_A_PAGE = 50
RECENT_DAYS = 30
OLD_DATA_DAYS = 548
"""A fleet without any result in this time is an old export, in which every test is overdue."""

_CHIPS: dict[str, dict[str, str]] = {
    "All": {},
    "Urgent": {"condition": "urgent"},
    "Alert": {"condition": "alert"},
    "Watch": {"condition": "watch"},
    "Suspected fault": {"kind": "fault"},
    "Upkeep only": {"kind": "upkeep"},
    "Test overdue": {"show": "overdue"},
    "Worse lately": {"show": "worse"},
    "Out of service": {"show": "out_of_service"},
    "Not assessed": {"condition": "none"},
}


class FleetView(BaseModel):
    """The search, filters, order and page that the fleet page was asked for."""

    search: str = Field("", max_length=200)
    site: str = ""
    condition: Condition | Literal["", "none"] = ""
    fault: str = ""
    kind: ProblemKind | Literal[""] = ""
    show: Literal["", "instructed", "overdue", "worse", "better", "new", "out_of_service", "retired"] = ""
    sort: TableSort = "priority"
    reverse: bool = False
    page: int = Field(1, ge=1, le=10**6)
    as_of: Day | Literal[""] = ""
    export: Export = ""

    @property
    def scope(self) -> FleetFilter:
        """The assets among which the chips choose. A search also finds a retired one."""
        retired = None if self.search.strip() else False
        return FleetFilter(search=self.search, site=self.site or None, fault=self.fault or None, retired=retired)

    def wanted(self, today: date) -> FleetFilter:
        """Return the filter for the store."""
        wanted = replace(self.scope, kind=self.kind or None)
        if self.condition:
            wanted = replace(wanted, conditions=[None if self.condition == "none" else self.condition])
        if self.show == "instructed":
            return replace(wanted, instructed=True)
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
    """Show the fleet's instructions, the counts of its filters, and one page of its table."""
    as_of = view.as_of or None
    today, fleet = as_of or date.today(), state.fleet_on(as_of, request)
    wanted = view.wanted(today)
    if view.export:
        return download(fleet_listing(sorted_summaries(fleet, wanted, view.sort, view.reverse)), view.export, today)
    by_service = fleet.count_by("in_service")
    if not (by_service or as_of or fleet.count(FleetFilter(retired=True))):
        return render(request, "session/empty.html")
    chips = {title: choice for title, choice in _CHIPS.items() if not (as_of and choice.get("show") == "worse")}
    filters = {title: _chip_filter(choice, today) for title, choice in chips.items()}
    offset = (view.page - 1) * UNITS_A_PAGE
    newest = last_result_day(fleet)
    return render(
        request,
        "fleet/table.html",
        view=view,
        today=today,
        table=fleet_table(fleet, wanted, sort=view.sort, reverse=view.reverse, limit=UNITS_A_PAGE, offset=offset),
        units_a_page=UNITS_A_PAGE,
        is_descending=is_descending(view.sort, view.reverse),
        chips=chips,
        counts=count_each(fleet, view.scope, filters),
        assets=by_service.total(),
        in_service=by_service[True,],
        sites=site_names(fleet),
        faults=fleet.count_faults(),
        instructed=instructed_assets(fleet),
        instructed_today=state.store.count(FleetFilter(instructed=True)) if as_of else 0,
        old_data_day=newest if newest and not as_of and (today - newest).days > OLD_DATA_DAYS else None,
        demo_report=example_report(today) if state.is_demo else "",
        links=AssetLinks(as_of),
        recent=today - timedelta(RECENT_DAYS),
        last_sweep=state.store.last_sweep(),
        sweep_is_due=[] if as_of else state.why_a_sweep_is_due(),
    )


def _chip_filter(choice: dict[str, str], today: date) -> FleetFilter:
    """Return what a chip adds to the view's scope, which alone decides on retired assets."""
    return replace(FleetView.model_validate(choice).wanted(today), retired=None)


@router.get("/fleet/breakdown")
@needs("viewer")
def breakdown(request: Request, state: AppState, view: Annotated[FleetView, Query()]) -> Response:
    """Show the conditions of the assets in service by site, unit and criticality, and the replacement outlook."""
    fleet = state.fleet_on(view.as_of or None, request)
    in_service = FleetFilter(site=view.site or None, in_service=True)
    by_site: Counter[tuple[str, str]] = Counter()
    by_unit: Counter[tuple[str, str]] = Counter()
    for (site, unit, condition), number in fleet.count_by("site", "unit", "condition", wanted=in_service).items():
        by_site[site, condition] += number
        if unit:
            by_unit[f"{site} {unit}".strip(), condition] += number
    return render(
        request,
        "fleet/breakdown.html",
        view=view,
        by_site=by_site,
        by_unit=by_unit,
        by_criticality=fleet.count_by("criticality", "condition", wanted=in_service),
        removals=fleet.outlook(in_service),
        sweep_is_due=[] if view.as_of else state.why_a_sweep_is_due(),
    )
