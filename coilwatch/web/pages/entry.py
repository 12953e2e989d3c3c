"""Saving a form, and entering events and what an inspection found."""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import HTMLResponse

from coilwatch.errors import InputError
from coilwatch.services.entries import corrections
from coilwatch.services.entries.adding import enter_inspection, record_event
from coilwatch.store.entering import Entry, Recorded
from coilwatch.store.records.assets import key_of
from coilwatch.store.records.later_changes import has_changed_since
from coilwatch.store.records.old_names import name_after_renaming
from coilwatch.store.records.sample_pages import logbook_with
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.entry_forms.answers import saved_answer, typed_wait, wants_json
from coilwatch.web.entry_forms.fields import typed_day, typed_number
from coilwatch.web.guards.access import CurrentUser, Form, check_may_enter_event, needs, stamp_of
from coilwatch.web.rendering import environment, redirect, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text
from engine.asset import Asset

router = APIRouter()

RowNumber = Annotated[int, Query(ge=1, lt=2**31)]
_SUBMIT_LOCKS = [threading.Lock() for _ in range(64)]
_SENT_BEFORE = (
    "nothing was saved. This form was sent before with the same values, and the unit's record has changed since. "
    "If you mean it as a new entry, send it again"
)


def render_entry_form(request: Request, template: str, asset: Asset, status: int, **values: Any) -> HTMLResponse:
    """Return the page of an entry form. Its `unit_key` stays with the unit when the id passes to another."""
    state: ServerState = request.app.state.coilwatch
    unit_key = key_of(state.store.database, asset.id)
    values |= {"unit_key": unit_key, "drawn_at": time.time(), "came_back": request.method == "POST"}
    return render_for_asset(request, template, asset, status, **values)


def unit_of_form(state: AppState, form: Form, id: str) -> str:
    """Return the id of the unit that a form was opened for. While it waited, that id may have passed to another."""
    text = form.get("unit", "")
    if not (text.isascii() and text.isdecimal() and len(text) < 10) or "\0" in id:
        return id
    return name_after_renaming(state.store.database, int(text), id) or id


FormUnit = Annotated[str, Depends(unit_of_form)]


def save_and_show(
    state: ServerState,
    asset_id: str,
    form: dict[str, str],
    write: Callable[[], Recorded],
    request: Request | None = None,
    then: str | None = None,
) -> Response:
    """Save a form once, even after a double click. The second request waits and shows the result of the first.

    The result is shown on the asset's report, or at the address `then`. Give `request` for a form that adds an
    entry, which the script may send and its author may correct.
    """
    key = form.get("key", "")[:40] or secrets.token_urlsafe(12)
    with _SUBMIT_LOCKS[hash(key) % len(_SUBMIT_LOCKS)]:
        recorded, first = write(), state.entries.get(key)
        is_overtaken = _repeats_what_was_overtaken(state, recorded)
        # The script gives every entry a key of its own, so its repeat is only a resend.
        if is_overtaken and not (request and wants_json(request)):
            raise InputError(_SENT_BEFORE)
        if recorded.saved or is_overtaken or first is None:
            state.entries.put(key, recorded if request else replace(recorded, number=None))
        elif first.after.id == recorded.after.id:
            recorded = replace(recorded, changes=first.changes)
    address = f"{then or url('/asset', id=asset_id)}&{urlencode({'saved': key})}"
    if request and wants_json(request):
        return saved_answer(recorded, address)
    if recorded.problem:  # The asset's own page may fail too, and that would look as if nothing had been saved.
        return _bare_page(state, "entries/saved.html", recorded, address)
    if request and form.get("ask") and "text/html" in request.headers.get("accept", ""):
        return _bare_page(state, "entries/answer.html", recorded, address)
    return redirect(address)


def _repeats_what_was_overtaken(state: ServerState, recorded: Recorded) -> bool:
    """Return True for a form that may be a reload or, after Back, a new entry. Only its sender knows which."""
    if recorded.saved or recorded.number is None:
        return False
    return has_changed_since(state.store.database, recorded.after.id, recorded.number)


def _bare_page(state: ServerState, template: str, recorded: Recorded, address: str) -> Response:
    page = environment().get_template(f"web/{template}")
    return HTMLResponse(
        page.render(recorded=recorded, address=address, knowledge=state.knowledge, user=None, problem="")
    )


def _event_page(
    request: Request, state: ServerState, asset_id: str, typed: dict[str, str], problem: str = ""
) -> Response:
    log = logbook_with(state.store.database, asset_id, samples=[])
    status = 422 if problem else 200
    return render_entry_form(
        request, "entries/event.html", log.asset, status, typed=typed, problem=problem, events=log.events
    )


@router.get("/asset/event")
@needs("technician")
def event_form(request: Request, state: AppState, id: str, event: str = "") -> Response:
    """Show an asset's events, and the form for a new one."""
    return _event_page(request, state, id, {"date": date.today().isoformat(), "event": event})


@router.post("/asset/event")
@needs("technician")
def add_event(request: Request, state: AppState, user: CurrentUser, form: Form, id: FormUnit) -> Response:
    """Save an event."""

    def write() -> Recorded:
        kind, note = form.get("event", ""), form.get("note", "").strip()
        check_may_enter_event(user, kind, state.knowledge)
        return record_event(
            state.store,
            state.knowledge,
            id,
            kind,
            stamp_of(user, form),
            typed_day(form),
            note,
            component=form.get("component"),
            position=form.get("position"),
            current_ka=typed_number(form, "current_ka"),
            duration_s=typed_number(form, "duration_s"),
            waited=typed_wait(form),
        )

    try:
        return save_and_show(state, id, form, write, request)
    except InputError as error:
        if wants_json(request):
            raise
        return _event_page(request, state, id, form, problem_text(error))


@router.post("/asset/event/withdraw")
@needs("engineer")
def withdraw_event(state: AppState, user: CurrentUser, form: Form, id: str, event: RowNumber) -> Response:
    """Take back an event."""
    stamp = stamp_of(user, form)
    return save_and_show(
        state, id, form, lambda: corrections.withdraw_event(state.store, state.knowledge, id, event, stamp)
    )


@router.post("/asset/inspection")
@needs("engineer")
def add_inspection(state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    """Save whether an inspection found a fault."""
    if form.get("found") not in ("yes", "no"):
        raise InputError("say whether the fault was found")
    fault, confirmed = form.get("fault", ""), form["found"] == "yes"
    stamp, day, position = stamp_of(user, form), typed_day(form), form.get("position")
    entry = Entry.of(state.store, state.knowledge, id, stamp)
    _, recorded = enter_inspection(state.store, entry, fault, confirmed, day, position)
    address = url("/asset", id=id, tab="diagnosis")
    return _bare_page(state, "entries/saved.html", recorded, address) if recorded.problem else redirect(address)
