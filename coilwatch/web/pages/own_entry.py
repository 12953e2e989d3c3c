"""Correcting or withdrawing one entry: for its author within a day, and for an engineer."""

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError
from coilwatch.knowledge.titles import title_of
from coilwatch.services.entries.own_entries import LoggedEntry, changeable_entry, correct_entry, withdraw_entry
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
    values |= {"stored": _stored_texts(entry), "retyped": _retyped(typed)}
    return render_for_asset(request, "entries/own_entry.html", log.asset, status, problem=problem, **values)


def _stored_texts(entry: LoggedEntry) -> dict[str, str]:
    """Return each of an entry's values as its form shows it, by "SAMPLE.EXAM"."""
    texts = {}
    for sample in entry.samples:
        for key, value in sample.current.values.items():
            plain = value if isinstance(value, str) else f"{value:.12g}"
            texts[f"{sample.id}.{key}"] = sample.current.bounds.get(key) or plain
    return texts


def _retyped(form: dict[str, str]) -> dict[str, str]:
    """Return the values that differ from those that the form was drawn with, by "SAMPLE.EXAM"."""
    values = {name.removeprefix("value."): text for name, text in form.items() if name.startswith("value.")}
    return {place: text for place, text in values.items() if text.strip() != form.get(f"was.{place}")}


def _changed_values(state: ServerState, entry: LoggedEntry, form: dict[str, str]) -> dict[int, dict[str, str]]:
    """Return the retyped values by sample. Refuse to replace one that the form's author has not seen."""
    stored = _stored_texts(entry)
    changed: dict[int, dict[str, str]] = {}
    for place, text in _retyped(form).items():
        sample_id, _, exam_id = place.partition(".")
        seen = form.get(f"was.{place}")
        if seen is not None and stored.get(place, seen) not in (seen, text.strip()):
            title = title_of(state.knowledge.exams, exam_id)
            raise InputError(f"{title} has since been corrected to {stored[place]}. To replace that, send this again")
        if sample_id.isdecimal():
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
        log = logbook_of_entry(store.database, id, entry)
        changed = _changed_values(state, changeable_entry(log, entry, user.name, is_engineer=is_engineer), form)
        return correct_entry(store, knowledge, id, entry, changed, stamp, is_engineer=is_engineer)

    try:
        return save_and_show(state, id, form, write, then=_round_to_return_to(request, state, id))
    except InputError as error:
        return _page(request, state, id, entry, form, problem_text(error))
