"""Correcting or withdrawing one entry: for its author within a day, and for an engineer."""

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.entries.own_entries import changeable_entry, correct_entry, withdraw_entry
from coilwatch.store.accounts import User
from coilwatch.store.entering import Recorded
from coilwatch.store.records.sample_pages import logbook_of_entry
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.entry_forms.fields import choice_words, forms_of
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.entry import RowNumber, save_and_show
from coilwatch.web.rendering import round_url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()


def _round_to_return_to(request: Request, state: ServerState, asset_id: str) -> str | None:
    """Return the address of the round that the user came from. The query's `round` is its form."""
    form = request.query_params.get("round", "")
    asset = state.store.asset(asset_id)
    if asset is None or form not in forms_of(state.knowledge, asset.type):
        return None
    return round_url(str(asset.nameplate.get("site", "")), form, after=asset.id)


def _page(
    request: Request, state: ServerState, asset_id: str, number: int, typed: dict[str, str], problem: str = ""
) -> Response:
    user: User = request.state.user
    log = logbook_of_entry(state.store.database, asset_id, number)
    entry = changeable_entry(log, number, user.name, is_engineer=user.may("engineer"))
    exams = {key for sample in entry.samples for key in sample.current.values if key in state.knowledge.exams}
    words = {key: choice_words(key, state.knowledge) for key in exams}
    status = 422 if problem else 200
    values = {"entry": entry, "words": words, "typed": typed, "back": _round_to_return_to(request, state, asset_id)}
    return render_for_asset(request, "entries/own_entry.html", log.asset, status, problem=problem, **values)


def _changed_values(form: dict[str, str]) -> dict[int, dict[str, str]]:
    """Return the values that differ from those that the form was drawn with, by sample."""
    changed: dict[int, dict[str, str]] = {}
    for name, text in form.items():
        kind, _, place = name.partition(".")
        sample_id, _, exam_id = place.partition(".")
        if kind == "value" and sample_id.isdecimal() and text.strip() != form.get(f"was.{place}"):
            changed.setdefault(int(sample_id[:12]), {})[exam_id] = text
    return changed


@router.get("/asset/entry")
@needs("technician")
def entry_page(request: Request, state: AppState, id: str, entry: RowNumber) -> Response:
    """Show an entry's values for correction."""
    return _page(request, state, id, entry, {})


@router.post("/asset/entry")
@needs("technician")
def change_entry(
    request: Request, state: AppState, user: CurrentUser, form: Form, id: str, entry: RowNumber
) -> Response:
    """Correct an entry's values, or withdraw it."""
    store, knowledge, stamp, is_engineer = state.store, state.knowledge, stamp_of(user, form), user.may("engineer")

    def write() -> Recorded:
        if form.get("action") == "withdraw":
            return withdraw_entry(store, knowledge, id, entry, stamp, is_engineer=is_engineer)
        return correct_entry(store, knowledge, id, entry, _changed_values(form), stamp, is_engineer=is_engineer)

    try:
        return save_and_show(state, id, form, write, then=_round_to_return_to(request, state, id))
    except InputError as error:
        return _page(request, state, id, entry, form, problem_text(error))
