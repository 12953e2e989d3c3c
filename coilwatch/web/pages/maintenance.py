"""The maintenance report."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.output.work_list import maintenance_listing
from coilwatch.services.reporting.maintenance import maintenance_report
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import needs
from coilwatch.web.pages.work.view import site_menu
from coilwatch.web.rendering import WebLinks, render
from coilwatch.web.state import AppState
from reports.pages import maintenance_body, running_header_css

router = APIRouter()

Site = Annotated[str, Query(max_length=500)]


@router.get("/maintenance")
@needs("viewer")
def maintenance(request: Request, state: AppState, site: Site = "", export: Export = "") -> Response:
    """Show the maintenance report for one site or all, or send its jobs as a file."""
    knowledge = state.knowledge
    report = maintenance_report(state.store, knowledge, site=site or None, workers=None)
    if export:
        return download(maintenance_listing(report), export)
    body = maintenance_body(report, knowledge, WebLinks(knowledge, may_enter=False))
    return render(request, "maintenance.html", body=body, site=site, site_menu=site_menu(state, site))


@router.get("/maintenance/print.css")
@needs("viewer")
def print_style(site: Site = "") -> Response:
    """Send the running header. The pages allow no inline style, and only a style can write in a page's margin."""
    return Response(running_header_css(site or None, date.today()), media_type="text/css")
