"""Adding an asset, and editing its nameplate."""

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.services.entries import adding, corrections
from coilwatch.store.records.loading import load_nameplate
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.asset.frame import AssetFrame
from coilwatch.web.pages.entry import save_and_show
from coilwatch.web.rendering import render
from coilwatch.web.state import AppState
from coilwatch.web.wording import problem_text
from engine.asset import Asset
from signatures.schema.knowledge import Knowledge

router = APIRouter()


def _page(request: Request, asset: Asset | None, typed: dict[str, str], problem: str = "") -> Response:
    status = 422 if problem else 200
    if asset is None:
        return render(request, "asset/nameplate.html", status, asset=None, typed=typed, problem=problem)
    return AssetFrame.open(request, asset.id, "nameplate").show("nameplate", status, typed=typed, problem=problem)


def _changed_fields(knowledge: Knowledge, form: dict[str, str]) -> dict[str, str]:
    """Only what differs from the form as it was drawn, so that someone else's edit meanwhile is not undone."""
    names = [name for name in ("type", *knowledge.nameplate) if f"field.{name}" in form]
    changed = [name for name in names if form[f"field.{name}"].strip() != form.get(f"was.{name}", "")]
    return {name: form[f"field.{name}"] for name in changed}


@router.get("/asset/new")
@needs("technician")
def new_asset_form(request: Request) -> Response:
    """Show the form for a new asset."""
    return _page(request, None, {"field.type": Asset("").type})


@router.post("/asset/new")
@needs("technician")
def add_asset(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    """Add an asset."""
    store, knowledge, asset_id = state.store, state.knowledge, form.get("id", "").strip()
    try:
        fields, stamp = _changed_fields(knowledge, form), stamp_of(user, form)
        is_new = form.get("new") == asset_id
        return save_and_show(
            state, asset_id, form, lambda: adding.add_asset(store, knowledge, asset_id, fields, stamp, new=is_new)
        )
    except InputError as error:
        if Hint("new") in error.hints:
            form = {**form, "in_doubt": asset_id}
        return _page(request, None, form, problem_text(error))


@router.get("/asset/edit")
@needs("engineer")
def edit_form(request: Request, state: AppState, id: str) -> Response:
    """Show an asset's nameplate for editing."""
    asset = load_nameplate(state.store.database, id)
    held = {name: _as_text(value) for name, value in {**asset.nameplate, "type": asset.type}.items()}
    return _page(request, asset, {f"{part}.{name}": text for name, text in held.items() for part in ("field", "was")})


def _as_text(value: float | str | bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else f"{value:.12g}"


@router.post("/asset/edit")
@needs("engineer")
def edit_asset(request: Request, state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    """Save the changed fields of a nameplate."""
    store, knowledge = state.store, state.knowledge
    asset = load_nameplate(store.database, id)
    try:
        fields, stamp = _changed_fields(knowledge, form), stamp_of(user, form)
        return save_and_show(state, id, form, lambda: corrections.edit_asset(store, knowledge, id, fields, stamp))
    except InputError as error:
        return _page(request, asset, form, problem_text(error))
