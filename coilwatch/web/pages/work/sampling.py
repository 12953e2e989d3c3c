"""The sampling list, ready to print."""

from datetime import date
from itertools import groupby
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from coilwatch.fleet.values import as_day
from coilwatch.output.work_list import sampling_listing
from coilwatch.services.work.sampling import sampling_list, usual_last_day
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import needs
from coilwatch.web.pages.work.view import AssetIds, site_menu
from coilwatch.web.rendering import WebLinks, render
from coilwatch.web.state import AppState

router = APIRouter()

MOST_ROWS = 1000


class SamplingView(BaseModel):
    """Which samples the list was asked for."""

    asset: AssetIds = []
    site: str = Field("", max_length=500)
    due_by: str = Field("", max_length=40)
    export: Export = ""


@router.get("/work/sampling")
@needs("viewer")
def sampling(request: Request, state: AppState, view: Annotated[SamplingView, Query()]) -> Response:
    """Show the oil samples to take, site by site, or send them as a file."""
    due_by = as_day(view.due_by or None, "due_by") or usual_last_day()
    samples = sampling_list(state.store, asset_ids=view.asset or None, site=view.site or None, due_by=due_by)
    if view.export:
        return download(sampling_listing(samples), view.export)
    return render(
        request,
        "work/sampling.html",
        view=view,
        today=date.today(),
        due_by=due_by,
        found=len(samples),
        not_shown=len(samples[MOST_ROWS:]),
        by_site=[(site, list(own)) for site, own in groupby(samples[:MOST_ROWS], lambda each: each.site)],
        site_menu=site_menu(state, view.site),
        sweep_is_due=state.why_a_sweep_is_due(),
        links=WebLinks(state.knowledge, may_enter=False),
    )
