"""The what-if questions about one asset."""

from datetime import date
from functools import partial

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.life.what_if import asset_highest_load, require_known_type, what_if
from coilwatch.store.records.loading import load_nameplate
from coilwatch.web.entry_forms.fields import typed_number
from coilwatch.web.guards.access import needs
from coilwatch.web.pages.asset.frame import AssetFrame
from coilwatch.web.state import AppState
from coilwatch.web.wording import problem_text
from rul_models.interface import ModelError
from rul_models.paper.what_if import WhatIf
from rul_models.thermal.loadability import Loadability

router = APIRouter()


@router.get("/asset/what-if")
@needs("viewer")
def questions(request: Request, state: AppState, id: str) -> Response:
    """Show the what-if forms, and the answer to the one that was sent."""
    knowledge, typed = state.knowledge, dict(request.query_params)
    asset = load_nameplate(state.store.database, id)
    require_known_type(asset, knowledge)
    number = partial(typed_number, typed)
    answer: WhatIf | Loadability | None = None
    problem = ""
    try:
        if (ambient_c := number("ambient_c")) is not None:
            answer = asset_highest_load(
                asset,
                state.store.load(id)[1],
                knowledge,
                date.today(),
                ambient_c,
                number("hours"),
                loading=typed.get("loading", "normal"),
            )
        elif any(typed.get(name) for name in ("load_pu", "moisture_pct", "cooling", "fluid")):
            answer = what_if(
                asset,
                state.store.load(id)[1],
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
    return AssetFrame.open(request, id, "life").show("what_if", status, problem=problem, typed=typed, answer=answer)
