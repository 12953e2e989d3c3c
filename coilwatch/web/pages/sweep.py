"""Starting a sweep, and following its progress."""

from fastapi import APIRouter, Request, Response

from coilwatch.services.reporting.listings import sweep_listing
from coilwatch.store.outbox import Outbox
from coilwatch.store.summaries.fleet_counts import instructed_assets
from coilwatch.store.sweeps.results import last_shifts
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.rendering import WebLinks, redirect, render
from coilwatch.web.state import AppState

router = APIRouter()


@router.get("/sweep")
@needs("viewer")
def sweep_progress(request: Request, state: AppState, export: Export = "") -> Response:
    """Show the progress or the result of the sweep."""
    if export:
        return download(sweep_listing(state.store), export)
    running = state.sweeps.running
    return render(
        request,
        "uploads/sweep.html",
        running=running,
        undelivered=Outbox(state.store.database).counts(),
        sweeps=state.sweeps,
        last_sweep=state.store.last_sweep(),
        instructed=[] if running else instructed_assets(state.store),
        shifts={} if running else last_shifts(state.store.database),
        links=WebLinks(state.knowledge, may_enter=False),
    )


@router.post("/sweep")
@needs("technician")
def start_sweep(state: AppState, user: CurrentUser) -> Response:
    """Start a sweep in the background."""
    state.sweeps.start(user.name)
    return redirect("/sweep")
