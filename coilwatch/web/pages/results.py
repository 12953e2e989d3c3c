"""The forms on which a technician enters results, notes and photos."""

from datetime import date
from functools import partial

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.parts import SOURCES
from coilwatch.services.entries.notes import add_photos
from coilwatch.services.entries.rounds import site_round
from coilwatch.services.entries.visits import FarValueError, record_visit
from coilwatch.services.work.items import list_work
from coilwatch.store import NotFoundError, StoreError
from coilwatch.store.accounts import User
from coilwatch.store.entering import Recorded
from coilwatch.store.records.loading import load_asset, load_nameplate
from coilwatch.store.summaries.showing import show_assets, show_parts
from coilwatch.web.entry_forms.answers import Photos, Question, refused_answer, typed_wait, wants_json
from coilwatch.web.entry_forms.fields import date_question, forms_of, own_form_title, typed_day
from coilwatch.web.entry_forms.number_rules import number_rules
from coilwatch.web.entry_forms.part_grids import confirmed_fields, errors_by_input, typed_results
from coilwatch.web.entry_forms.sections import form_sections
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.entry import FormUnit, RowNumber, render_entry_form, save_and_show
from coilwatch.web.rendering import round_url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

_ALL_NORMAL = "normal."
_MOST_NEXT_UNITS = 60


def _is_in_round(request: Request) -> bool:
    return bool(request.query_params.get("round"))


def _entry_page(
    request: Request,
    state: ServerState,
    asset_id: str,
    form_id: str,
    typed: dict[str, str],
    error: InputError | None = None,
) -> Response:
    knowledge = state.knowledge
    asset, history = load_asset(state.store.database, asset_id).unpack_latest()
    if form_id not in forms_of(knowledge, asset.type):
        raise NotFoundError(f"there is no form {form_id!r} for {asset_id}")
    (outcome,) = show_assets(
        state.store.database, [load_asset(state.store.database, asset.id)], knowledge, date.today()
    )
    if not isinstance(outcome, NotAssessed):
        outcome.parts = show_parts(state.store.database, asset.id, knowledge, date.today())
    findings = [] if isinstance(outcome, NotAssessed) else outcome.findings
    limits = {
        each.exam: min(each.above.values()) for each in findings if each.above and each.exam in knowledge.gas.gases
    }
    sections = form_sections(asset, history, knowledge, form_id, limits, typed)
    title = knowledge.forms[form_id]
    if own_title := own_form_title(knowledge, only := request.query_params.get("section", "")):
        title, sections = own_title, [section for section in sections if section.about.id == only]
    problem, errors, questions = _problems(state, typed, error)
    if errors and errors.keys() <= {name for section in sections for name in section.input_names}:
        problem = "Nothing was saved yet. Correct the marked fields."
    in_round, still_to_do = None, []
    if _is_in_round(request):
        in_round = site_round(state.store, knowledge, str(asset.nameplate.get("site", "")), form_id)
        still_to_do = [stop.id for stop in in_round.stops_after(asset.id)[:_MOST_NEXT_UNITS]]
    return render_entry_form(
        request,
        "entries/enter.html",
        asset,
        422 if error else 200,
        outcome=outcome,
        handling=[] if isinstance(outcome, NotAssessed) else outcome.handling,
        sources=SOURCES,
        form_id=form_id,
        form_title=title,
        sections=sections,
        number_rules=number_rules(knowledge, tuple(key for section in sections for key in section.about.exams)),
        jobs=list_work(state.store, asset_id=asset.id, assignee=request.state.user.name),
        typed=typed,
        errors=errors,
        questions=questions,
        problem=problem,
        round=in_round,
        still_to_do=still_to_do,
    )


def _problems(
    state: ServerState, typed: dict[str, str], error: InputError | None
) -> tuple[str, dict[str, str], list[Question]]:
    """Return why an entry was not saved: in all, by input, and as questions."""
    if error is None:
        return "", {}, []
    by_input = errors_by_input(state.knowledge, typed, error)
    if isinstance(error, FarValueError):
        by_input |= {"date": error.fields["date"]} if "date" in error.fields else {}
        return "", {}, [Question(name, typed[name], text) for name, text in by_input.items()]
    return problem_text(error), by_input, []


def _record(
    state: ServerState, user: User, asset_id: str, typed: dict[str, str], photos: list[tuple[str, bytes]]
) -> Recorded:
    record = partial(
        record_visit,
        state.store,
        state.knowledge,
        asset_id,
        typed_results(state.knowledge, typed),
        stamp_of(user, typed),
        all_normal=[name.removeprefix(_ALL_NORMAL) for name in typed if name.startswith(_ALL_NORMAL) and typed[name]],
        note=typed.get("note", ""),
        photos=photos,
        photos_follow=bool(typed.get("photos_follow")),
        taken=typed_day(typed),
        waited=typed_wait(typed),
        source=typed.get("source"),
    )
    if typed.get("ask") and (question := date_question(state.knowledge, typed)):
        raise FarValueError(question, fields={"date": question})
    try:
        return record(sure=confirmed_fields(state.knowledge, typed))
    except FarValueError as error:
        if typed.get("ask"):
            raise
        # A program that posts to this route cannot answer, and relies on its entry being saved.
        recorded = record(sure=True)
        recorded.changes.extend(error.fields.values())
        return recorded


@router.get("/asset/enter")
@needs("technician")
def entry_form(request: Request, state: AppState, id: str, form: str) -> Response:
    """Show an empty entry form."""
    return _entry_page(request, state, id, form, {})


@router.post("/asset/enter")
@needs("technician")
def enter_results(
    request: Request, state: AppState, user: CurrentUser, typed: Form, photos: Photos, id: FormUnit, form: str
) -> Response:
    """Save an entry form as one entry, or show it again with its problems."""
    # A page cannot fill in a field for files, so the form that comes back must say that it has lost them.
    shown = {**typed, "lost_photos": "yes"} if photos else typed
    if typed.get("more"):
        return _entry_page(request, state, id, form, shown)
    then = None
    if _is_in_round(request):
        asset = load_nameplate(state.store.database, id)
        then = round_url(str(asset.nameplate.get("site", "")), form, after=asset.id)
    try:
        return save_and_show(state, id, typed, partial(_record, state, user, id, typed, photos), request, then)
    except InputError as error:
        if not wants_json(request):
            return _entry_page(request, state, id, form, shown, error)
        if isinstance(error, StoreError):
            raise
        return refused_answer(*_problems(state, typed, error))


def _note_page(
    request: Request, state: ServerState, asset_id: str, typed: dict[str, str], problem: str = ""
) -> Response:
    asset = load_nameplate(state.store.database, asset_id)
    return render_entry_form(request, "entries/note.html", asset, 422 if problem else 200, typed=typed, problem=problem)


@router.get("/asset/note")
@needs("technician")
def note_form(request: Request, state: AppState, id: str) -> Response:
    """Show the form for a note and photos."""
    return _note_page(request, state, id, {})


@router.post("/asset/note")
@needs("technician")
def add_note(
    request: Request, state: AppState, user: CurrentUser, typed: Form, photos: Photos, id: FormUnit
) -> Response:
    """Save a note, photos, or both."""
    try:
        return save_and_show(state, id, typed, partial(_record, state, user, id, typed, photos), request)
    except InputError as error:
        if wants_json(request):
            raise
        return _note_page(request, state, id, {**typed, "lost_photos": "yes"} if photos else typed, problem_text(error))


@router.post("/asset/photos")
@needs("technician")
def add_later_photos(state: AppState, user: CurrentUser, photos: Photos, id: str, entry: RowNumber) -> Response:
    """Add photos to an entry. The script sends them after the results, which must not wait for them."""
    return JSONResponse({"saved": add_photos(state.store, id, entry, photos, stamp_of(user, {}))})


@router.get("/photo")
@needs("viewer")
def photo(state: AppState, id: RowNumber, small: bool = False) -> Response:
    """Send a photo, or its thumbnail."""
    return Response(state.store.visits.photo(id, thumbnail=small), media_type="image/jpeg")
