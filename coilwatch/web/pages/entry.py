"""Entering and correcting results, events and what an inspection found."""

import secrets
import threading
from collections.abc import Callable
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.intake import parse_result
from coilwatch.services.entries import Recorded, enter, parse_sample, record_event, record_inspection, record_results
from coilwatch.store import NotFoundError
from coilwatch.web.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.forms import exam_fields, forms_of, typed_day
from coilwatch.web.rendering import render, see, url
from coilwatch.web.state import AppState, State

router = APIRouter()

RowNumber = Annotated[int, Query(ge=1, lt=2**31)]
_RESULT = "result."
_TAPS = [threading.Lock() for _ in range(64)]


def save_and_show(state: State, asset_id: str, form: dict[str, str], write: Callable[[], Recorded]) -> Response:
    """A browser shows the answer to the second of two taps, so that waits for the first and tells what it changed."""
    key = form.get("key", "")[:40] or secrets.token_urlsafe(12)
    with _TAPS[hash(key) % len(_TAPS)]:
        recorded = write()
        if recorded.saved or state.entries.get(key) is None:
            state.entries.put(key, recorded)
    return see(url("/asset", id=asset_id, saved=key))


def _entry_page(
    request: Request, state: State, asset_id: str, form_id: str, typed: dict[str, str], errors: dict[str, str]
) -> Response:
    knowledge = state.knowledge
    asset, history = state.store.load(asset_id)
    forms = forms_of(knowledge, asset.type)
    if form_id not in forms:
        raise NotFoundError(f"there is no form {form_id!r} for {asset_id}")
    outcome = try_assess(asset, history, knowledge, date.today())
    findings = [] if isinstance(outcome, NotAssessed) else outcome.findings
    limits = {
        each.exam: min(each.above.values()) for each in findings if each.above and each.exam in knowledge.gas.gases
    }
    return render(
        request,
        "enter.html",
        422 if errors else 200,
        asset=asset,
        forms=forms,
        form_id=form_id,
        fields=exam_fields(asset, history, knowledge, form_id, limits),
        typed=typed,
        errors=errors,
        problem=errors.get("", "Nothing was saved yet. Mend the marked fields." if errors else ""),
    )


@router.get("/asset/enter")
@needs("technician")
def entry_form(request: Request, state: AppState, id: str, form: str) -> Response:
    return _entry_page(request, state, id, form, {"date": date.today().isoformat()}, {})


@router.post("/asset/enter")
@needs("technician")
def enter_results(request: Request, state: AppState, user: CurrentUser, typed: Form, id: str, form: str) -> Response:
    knowledge, errors = state.knowledge, {}
    results = {
        name.removeprefix(_RESULT): text for name, text in typed.items() if name.startswith(_RESULT) and text.strip()
    }
    for exam, text in results.items():
        try:
            parse_result(knowledge, exam, text)
        except InputError as error:
            errors[exam] = str(error)
    if not errors:
        try:
            day = typed_day(typed)
            # Today's entry is timed now, so that a retest replaces this morning's result.
            taken, stamp = None if day == date.today() else day, stamp_of(user, typed)
            return save_and_show(
                state, id, typed, lambda: record_results(state.store, knowledge, id, results, stamp, taken=taken)
            )
        except InputError as error:
            errors[""] = str(error)
    return _entry_page(request, state, id, form, typed, errors)


def _sample_page(
    request: Request, state: State, asset_id: str, sample_id: int, typed: dict[str, str], problem: str = ""
) -> Response:
    log = state.store.logbook(asset_id)
    sample = next((each for each in log.samples if each.id == sample_id), None)
    if sample is None:
        raise NotFoundError(f"{asset_id} has no sample {sample_id}")
    shown = {"asset": log.asset, "forms": forms_of(state.knowledge, log.asset.type), "sample": sample, "typed": typed}
    return render(request, "correct.html", 422 if problem else 200, problem=problem, **shown)


@router.get("/asset/correct")
@needs("engineer")
def correction_form(request: Request, state: AppState, id: str, sample: RowNumber) -> Response:
    return _sample_page(request, state, id, sample, {})


@router.post("/asset/correct")
@needs("engineer")
def correct(request: Request, state: AppState, user: CurrentUser, form: Form, id: str, sample: RowNumber) -> Response:
    store, knowledge, stamp = state.store, state.knowledge, stamp_of(user, form)
    exams = [form["exam"]] if form.get("exam") else []

    def write() -> bool:
        if form.get("action") == "exclude":
            return store.exclude(id, sample, stamp, exams)
        if form.get("action") == "restore":
            return store.restore(id, sample, stamp, exams)
        if not exams:
            raise InputError("choose the exam to correct")
        new = parse_sample(knowledge, None, {exams[0]: form.get("value", "")})
        return store.correct(id, sample, new.values, stamp, new.bounds)

    try:
        return save_and_show(state, id, form, lambda: enter(store, knowledge, id, write))
    except InputError as error:
        return _sample_page(request, state, id, sample, form, str(error))


def _event_page(request: Request, state: State, asset_id: str, typed: dict[str, str], problem: str = "") -> Response:
    log = state.store.logbook(asset_id)
    shown = {"asset": log.asset, "forms": forms_of(state.knowledge, log.asset.type), "events": log.events}
    return render(request, "event.html", 422 if problem else 200, typed=typed, problem=problem, **shown)


@router.get("/asset/event")
@needs("technician")
def event_form(request: Request, state: AppState, id: str) -> Response:
    return _event_page(request, state, id, {"date": date.today().isoformat()})


@router.post("/asset/event")
@needs("technician")
def add_event(request: Request, state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    def write() -> Recorded:
        kind, note = form.get("event", ""), form.get("note", "").strip()
        return record_event(state.store, state.knowledge, id, kind, stamp_of(user, form), typed_day(form), note)

    try:
        return save_and_show(state, id, form, write)
    except InputError as error:
        return _event_page(request, state, id, form, str(error))


@router.post("/asset/event/withdraw")
@needs("engineer")
def withdraw_event(state: AppState, user: CurrentUser, form: Form, id: str, event: RowNumber) -> Response:
    store, stamp = state.store, stamp_of(user, form)
    return save_and_show(
        state, id, form, lambda: enter(store, state.knowledge, id, lambda: store.withdraw_event(id, event, stamp))
    )


@router.post("/asset/inspection")
@needs("engineer")
def add_inspection(state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    if form.get("found") not in ("yes", "no"):
        raise InputError("say whether the fault was found")
    fault, confirmed = form.get("fault", ""), form["found"] == "yes"
    record_inspection(
        state.store, state.knowledge, id, fault, stamp_of(user, form), confirmed=confirmed, day=typed_day(form)
    )
    return see(url("/asset/history", id=id) + "#inspections")
