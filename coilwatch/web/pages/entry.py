"""Entering and correcting results, events and what an inspection found."""

import secrets
import threading
from collections.abc import Callable
from datetime import date
from itertools import chain
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.fleet.parts import SOURCES
from coilwatch.services import corrections
from coilwatch.services.entries import record_event, record_inspection, record_results_by_position
from coilwatch.services.reassessing import Recorded
from coilwatch.store import NotFoundError
from coilwatch.web.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.forms import exam_fields, forms_of, typed_day
from coilwatch.web.part_forms import errors_by_input, part_grids, typed_results
from coilwatch.web.rendering import environment, redirect, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

RowNumber = Annotated[int, Query(ge=1, lt=2**31)]
_SUBMIT_LOCKS = [threading.Lock() for _ in range(64)]


def save_and_show(state: ServerState, asset_id: str, form: dict[str, str], write: Callable[[], Recorded]) -> Response:
    """Save a form once, even after a double click. The second request waits and shows the result of the first."""
    key = form.get("key", "")[:40] or secrets.token_urlsafe(12)
    with _SUBMIT_LOCKS[hash(key) % len(_SUBMIT_LOCKS)]:
        recorded = write()
        if recorded.saved or state.entries.get(key) is None:
            state.entries.put(key, recorded)
    if recorded.problem:  # The asset's own page may fail too, and that would look as if nothing had been saved.
        page = environment().get_template("web/saved.html").render(recorded=recorded, user=None, problem="")
        return HTMLResponse(page)
    return redirect(url("/asset", id=asset_id, saved=key))


def _entry_page(
    request: Request,
    state: ServerState,
    asset_id: str,
    form_id: str,
    typed: dict[str, str],
    error: InputError | None = None,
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
    fields = exam_fields(asset, history, knowledge, form_id, limits)
    grids = {family: part_grids(members, history, knowledge, typed) for family, members in fields.items()}
    on_form = {f"result.{field.id}" for family in fields.values() for field in family}
    for grid in chain.from_iterable(grids.values()):
        on_form |= {f"result.{field.id}{column.suffix}" for field in grid.fields for column in grid.columns}
    errors = errors_by_input(knowledge, typed, error) if error else {}
    problem = ""
    if errors and errors.keys() <= on_form:
        problem = "Nothing was saved yet. Correct the marked fields."
    elif error:
        problem = problem_text(error)
    return render_for_asset(
        request,
        "enter.html",
        asset,
        422 if error else 200,
        instructions=[] if isinstance(outcome, NotAssessed) else outcome.instructions,
        sources=SOURCES,
        grids=grids,
        form_id=form_id,
        fields=fields,
        typed=typed,
        errors=errors,
        problem=problem,
    )


@router.get("/asset/enter")
@needs("technician")
def entry_form(request: Request, state: AppState, id: str, form: str) -> Response:
    """Show an empty entry form."""
    return _entry_page(request, state, id, form, {"date": date.today().isoformat()})


@router.post("/asset/enter")
@needs("technician")
def enter_results(request: Request, state: AppState, user: CurrentUser, typed: Form, id: str, form: str) -> Response:
    """Save the filled fields of an entry form as a sample for each part, or show the form again with its problems."""
    if typed.get("more"):
        return _entry_page(request, state, id, form, typed)

    def write() -> Recorded:
        day = typed_day(typed)
        # Today's entry is timed now, so that a retest replaces this morning's result.
        taken = None if day == date.today() else day
        results, stamp = typed_results(state.knowledge, typed), stamp_of(user, typed)
        return record_results_by_position(
            state.store, state.knowledge, id, results, stamp, taken=taken, source=typed.get("source")
        )

    try:
        return save_and_show(state, id, typed, write)
    except InputError as error:
        return _entry_page(request, state, id, form, typed, error)


def _sample_page(
    request: Request, state: ServerState, asset_id: str, sample_id: int, typed: dict[str, str], problem: str = ""
) -> Response:
    log = state.store.logbook(asset_id)
    sample = next((each for each in log.samples if each.id == sample_id), None)
    if sample is None:
        raise NotFoundError(f"{asset_id} has no sample {sample_id}")
    status = 422 if problem else 200
    return render_for_asset(request, "correct.html", log.asset, status, problem=problem, sample=sample, typed=typed)


@router.get("/asset/correct")
@needs("engineer")
def correction_form(request: Request, state: AppState, id: str, sample: RowNumber) -> Response:
    """Show the form for correcting a sample."""
    return _sample_page(request, state, id, sample, {})


@router.post("/asset/correct")
@needs("engineer")
def correct(request: Request, state: AppState, user: CurrentUser, form: Form, id: str, sample: RowNumber) -> Response:
    """Correct, exclude or restore a sample's values."""
    store, knowledge, stamp = state.store, state.knowledge, stamp_of(user, form)
    exams = [form["exam"]] if form.get("exam") else []

    def write() -> Recorded:
        if form.get("action") == "exclude":
            return corrections.exclude_results(store, knowledge, id, sample, stamp, exams)
        if form.get("action") == "restore":
            return corrections.restore_results(store, knowledge, id, sample, stamp, exams)
        if not exams:
            raise InputError("choose the exam to correct")
        return corrections.correct_results(store, knowledge, id, sample, {exams[0]: form.get("value", "")}, stamp)

    try:
        return save_and_show(state, id, form, write)
    except InputError as error:
        return _sample_page(request, state, id, sample, form, problem_text(error))


def _event_page(
    request: Request, state: ServerState, asset_id: str, typed: dict[str, str], problem: str = ""
) -> Response:
    log = state.store.logbook(asset_id)
    status = 422 if problem else 200
    return render_for_asset(request, "event.html", log.asset, status, typed=typed, problem=problem, events=log.events)


@router.get("/asset/event")
@needs("technician")
def event_form(request: Request, state: AppState, id: str) -> Response:
    """Show an asset's events, and the form for a new one."""
    return _event_page(request, state, id, {"date": date.today().isoformat()})


@router.post("/asset/event")
@needs("technician")
def add_event(request: Request, state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    """Save an event."""

    def write() -> Recorded:
        kind, note = form.get("event", ""), form.get("note", "").strip()
        stamp, scope = stamp_of(user, form), {name: form.get(name) for name in ("component", "position")}
        return record_event(state.store, state.knowledge, id, kind, stamp, typed_day(form), note, **scope)

    try:
        return save_and_show(state, id, form, write)
    except InputError as error:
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
    record_inspection(
        state.store, state.knowledge, id, fault, stamp_of(user, form), confirmed=confirmed, day=typed_day(form)
    )
    return redirect(url("/asset/history", id=id) + "#inspections")
