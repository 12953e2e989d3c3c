"""The search box of every page."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse

from coilwatch.store import FleetFilter
from coilwatch.store.summaries.fleet_table import fleet_table
from coilwatch.web.guards.access import needs
from coilwatch.web.rendering import redirect, url
from coilwatch.web.state import AppState

router = APIRouter()

Typed = Annotated[str, Query(max_length=200)]
_MOST_SUGGESTIONS = 8


@router.get("/search")
@needs("viewer")
def search(state: AppState, q: Typed = "") -> Response:
    """Go to the asset with this id, or to the only unit that the words find, or else to a list of them all."""
    q = q.strip()
    if not q:
        return redirect(url("/"))
    if state.store.count(FleetFilter(id=q, retired=None)):
        return redirect(url("/asset", id=q))
    table = fleet_table(state.store, FleetFilter(search=q, retired=None), limit=_MOST_SUGGESTIONS)
    found = [row.summary.id for unit in table.units for row in unit if row.is_wanted]
    exact = [each for each in found if each.casefold() == q.casefold()]
    if len(exact) == 1 or table.units_found == 1:
        return redirect(url("/asset", id=(exact or found)[0]))
    return redirect(url("/", search=q))


@router.get("/search/suggestions")
@needs("viewer")
def suggestions(state: AppState, q: Typed = "") -> Response:
    """Send the first few assets that the words find, the worst first, for the script of the search box."""
    found = state.store.summaries(FleetFilter(search=q, retired=None), limit=_MOST_SUGGESTIONS)
    return JSONResponse(
        [
            {"id": each.id, "site": each.site, "condition": each.condition, "address": url("/asset", id=each.id)}
            for each in found
        ]
    )
