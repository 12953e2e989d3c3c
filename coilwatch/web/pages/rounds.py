"""A round of a site, and what a phone needs to make it without a connection."""

import time
from collections import Counter
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import JSONResponse

from coilwatch.services.entries.rounds import site_round, units_by_site
from coilwatch.services.work.items import list_work
from coilwatch.web.guards.access import CurrentUser, csrf_token, needs
from coilwatch.web.rendering import render
from coilwatch.web.state import AppState
from coilwatch.web.static_files import service_worker, static_response

router = APIRouter()

UNITS_A_PAGE = 60


@router.get("/round")
@needs("technician")
def round_of_site(
    request: Request,
    state: AppState,
    user: CurrentUser,
    site: str | None = None,
    form: str | None = None,
    after: str = "",
    saved: str = "",
    page: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    """Show the user's jobs with the sites, or with one site's units. `after` is the unit that was just done."""
    drawn_at = time.time()
    jobs = list_work(state.store, site=site, assignee=user.name)
    if site is None:
        jobs_at = Counter(job.site for job in jobs)
        sites = sorted(units_by_site(state.store).items(), key=lambda pair: pair[0] not in jobs_at)
        return render(request, "rounds/sites.html", sites=sites, jobs=jobs, jobs_at=jobs_at)
    found = site_round(state.store, state.knowledge, site, form)
    ids = [stop.id for stop in found.stops]
    if after in ids:
        page = ids.index(after) // UNITS_A_PAGE + 1
    stops = found.stops[(page - 1) * UNITS_A_PAGE : page * UNITS_A_PAGE]
    in_turn = [stop for stop in stops if stop.done_by is None]
    if after:
        # The unit itself is still to do if its entry was withdrawn, or held only a note.
        in_turn = [*found.stops_after(after), *(stop for stop in in_turn if stop.id == after)]
    return render(
        request,
        "rounds/round.html",
        round=found,
        stops=stops,
        jobs=jobs,
        drawn_at=drawn_at,
        still_to_do=[stop.id for stop in in_turn[:UNITS_A_PAGE]],
        recorded=state.entries.get(saved),
        page=page,
        has_more=len(ids) > page * UNITS_A_PAGE,
    )


@router.get("/offline")
@needs("technician")
def offline_page(request: Request) -> Response:
    """Show the page that a phone keeps, to stand in for those that it cannot reach."""
    return render(request, "rounds/offline.html")


@router.get("/session")
@needs("technician")
def session(user: CurrentUser) -> Response:
    """Say who is signed in, with a token for forms that were filled in under an earlier sign-in."""
    return JSONResponse({"name": user.name, "csrf": csrf_token(user)})


@router.get("/app.js")
@needs("technician")
def page_script(v: str = "") -> Response:
    """Send the script that keeps entries on a phone until they are sent."""
    return static_response("/app.js", v, "text/javascript")


@router.get("/service-worker.js")
@needs("technician")
def service_worker_script() -> Response:
    """Send the script that shows kept forms when there is no connection."""
    return Response(service_worker(), media_type="text/javascript")
