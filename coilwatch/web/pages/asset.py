"""One asset: its live report, its history, and the what-if questions."""

from datetime import date
from functools import partial

from fastapi import APIRouter, Request, Response
from markupsafe import Markup

from coilwatch.errors import InputError
from coilwatch.fleet.compartments import parts_of
from coilwatch.services.assessing.fleet_views import assess_compartments
from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.services.entries.own_entries import entries_of
from coilwatch.services.life.what_if import asset_highest_load, require_known_type, what_if
from coilwatch.services.reporting.listings import history_listing
from coilwatch.services.reporting.store_reports import remarks_of
from coilwatch.services.work.items import list_work
from coilwatch.web.api.fleet import Day
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.downloads import Export, download
from coilwatch.web.entry_forms.fields import typed_number
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.rendering import AssetLinks, WebLinks, environment
from coilwatch.web.state import AppState
from coilwatch.web.wording import problem_text, warning_text
from engine.assessment import RankedFault
from reports.pages import asset_body
from rul_models.interface import ModelError
from rul_models.paper.what_if import WhatIf
from rul_models.thermal.loadability import Loadability

router = APIRouter()

SAMPLES_A_PAGE = 30


@router.get("/asset")
@needs("viewer")
def report(
    request: Request, state: AppState, user: CurrentUser, id: str, saved: str = "", as_of: Day | None = None
) -> Response:
    """Show an asset's report, from its latest data or as of a day."""
    knowledge = state.knowledge
    asset = state.store.asset(id) or state.store.load(id)[0]
    page = partial(
        render_for_asset,
        request,
        "asset.html",
        asset,
        recorded=state.entries.get(saved),
        as_of=as_of,
        asked_for=id,
        parent=state.store.asset(str(asset.nameplate.get("parent", ""))),
    )
    if as_of is None:  # The report has today's instructions and compartments at its own top.
        page = partial(page, outcome=None)
    try:
        outcome = assess_stored(state.store, id, knowledge, as_of)
    except NotAssessedError as error:
        parts = parts_of(assess_compartments(state.store, id, knowledge, as_of))
        return page(body=None, reason=str(error), own_parts=parts, links=AssetLinks(as_of))
    outcome.warnings = [warning_text(warning) for warning in outcome.warnings]

    def inspection_form(fault: RankedFault) -> Markup:
        template = environment().get_template("web/inspection.html")
        return Markup(template.render(asset=asset, fault=fault, user=user))

    may_decide = user.may("engineer") and not as_of
    links = WebLinks(knowledge, user.may("technician"), may_release=may_decide, as_of=as_of)
    work = [] if as_of else list_work(state.store, asset_id=id, closed=True)
    remarks = remarks_of(state.store.visits.notes(id), outcome.as_of)
    beside_faults = inspection_form if may_decide else None
    return page(body=asset_body(outcome, knowledge, links, beside_faults, work, remarks))


@router.get("/asset/history")
@needs("viewer")
def history(request: Request, state: AppState, id: str, page: int = 1, export: Export = "") -> Response:
    """Show all that is on record for an asset."""
    log, page = state.store.logbook(id), max(page, 1)
    if export:
        return download(history_listing(log, state.knowledge), export)
    return render_for_asset(
        request,
        "history.html",
        log.asset,
        log=log,
        samples=log.samples[::-1][(page - 1) * SAMPLES_A_PAGE : page * SAMPLES_A_PAGE],
        entries=entries_of(log),
        page=page,
        has_older=len(log.samples) > page * SAMPLES_A_PAGE,
    )


@router.get("/asset/what-if")
@needs("viewer")
def questions(request: Request, state: AppState, id: str) -> Response:
    """Show the what-if forms, and the answer to the one that was sent."""
    knowledge, typed = state.knowledge, dict(request.query_params)
    asset, history = state.store.load(id)
    require_known_type(asset, knowledge)
    number = partial(typed_number, typed)
    answer: WhatIf | Loadability | None = None
    problem = ""
    try:
        if (ambient_c := number("ambient_c")) is not None:
            answer = asset_highest_load(
                asset,
                history,
                knowledge,
                date.today(),
                ambient_c,
                number("hours"),
                loading=typed.get("loading", "normal"),
            )
        elif any(typed.get(name) for name in ("load_pu", "moisture_pct", "cooling", "fluid")):
            answer = what_if(
                asset,
                history,
                knowledge,
                date.today(),
                load_pu=number("load_pu"),
                moisture_pct=number("moisture_pct"),
                restore_cooling=bool(typed.get("cooling")),
                fluid=typed.get("fluid") or None,
            )
    except (InputError, ModelError) as error:
        problem = problem_text(error)
    status = 422 if problem else 200
    return render_for_asset(request, "what_if.html", asset, status, problem=problem, typed=typed, answer=answer)
