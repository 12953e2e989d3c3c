"""The limits in force, and the form that changes one table after showing which assets would change."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError, NothingToChangeError
from coilwatch.knowledge.limit_search import tables_of_exam, tables_with_words
from coilwatch.knowledge.limit_tables import limit_tables
from coilwatch.services.knowledge.limits import LimitChange, find_table, is_edited, revert_limit, set_limit
from coilwatch.services.reporting.listings import changes_listing, limits_listing
from coilwatch.store import NotFoundError, Stamp
from coilwatch.store.records.changes import record_mark
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.slow_views import Progress, StillWorkingError
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text
from signatures.yaml_reader import KnowledgeError

router = APIRouter()


@router.get("/limits")
@needs("viewer")
def all_limits(
    request: Request,
    state: AppState,
    search: Annotated[str, Query(max_length=200)] = "",
    group: str = "",
    exam: str = "",
    edited: bool = False,
    export: Export = "",
) -> Response:
    """List the tables of limits, or show those that bear on one exam."""
    knowledge = state.knowledge
    every = list(limit_tables(knowledge).values())
    edited_ids = {table.id for table in every if is_edited(table.id, state.live.local)}
    if exam and exam not in knowledge.exams:
        raise NotFoundError(f"there is no exam {exam[:60]!r}")
    tables = tables_with_words(tables_of_exam(every, exam, knowledge) if exam else every, search, knowledge)
    tables = [table for table in tables if group in ("", table.group) and (table.id in edited_ids or not edited)]
    if export:
        return download(limits_listing(tables), export)
    return render(
        request,
        "knowledge/limits_of_exam.html" if exam else "knowledge/limits.html",
        tables=tables,
        every=every,
        edited_ids=edited_ids,
        filters={"search": search, "group": group, "exam": exam, "edited": 1 if edited else None},
    )


def _table_page(
    request: Request,
    state: ServerState,
    table_id: str,
    typed: Mapping[str, str],
    error: Exception | None = None,
    saved: bool = False,
) -> Response:
    table = find_table(state.knowledge, table_id)
    errors = error.fields if isinstance(error, InputError) else {}
    problem = problem_text(error) if error else ""
    if errors:
        problem = "Nothing was saved yet. Correct the marked fields."
    values = {"typed": typed, "errors": errors, "saved": saved, "edited": is_edited(table.id, state.live.local)}
    return render(request, "knowledge/limit.html", 422 if error else 200, table=table, problem=problem, **values)


@router.get("/limits/table")
@needs("viewer")
def one_table(request: Request, state: AppState, id: str, saved: bool = False, export: Export = "") -> Response:
    """Show one table of limits. For an engineer it is a form."""
    if export:
        return download(limits_listing([find_table(state.knowledge, id)]), export)
    return _table_page(request, state, id, {}, saved=saved)


def _edits_in(form: Mapping[str, str]) -> dict[str, str]:
    """Return the fields that differ from the form as it was drawn, so that someone else's edit meanwhile is kept."""
    if form.get("revert"):
        return {"revert": "yes"}
    edits = {}
    for name, text in form.items():
        was = name.replace("cell.", "was.", 1)
        if name.startswith("cell.") and text.strip() != form.get(was):
            edits[name] = text
            if was in form:
                edits[was] = form[was]
    return edits


def _change_of(table_id: str, edits: Mapping[str, str]) -> Callable[..., LimitChange]:
    if edits.get("revert"):
        return partial(revert_limit, table_id)
    cells = {name.removeprefix("cell."): text for name, text in edits.items() if name.startswith("cell.")}
    return partial(set_limit, table_id, cells)


def _preview_page(
    request: Request, state: ServerState, table_id: str, form: Mapping[str, str], last_change: int, export: Export = ""
) -> Response:
    """Show which assets an edit would change. That is worked out once for each `last_change` of the record."""
    edits = _edits_in(form)
    change = partial(_change_of(table_id, edits), store=state.store, local=state.live.local, dry_run=True, workers=None)

    def compare(progress: Progress) -> LimitChange:
        return change(Stamp(), progress=progress)

    key = f"limits {table_id} {sorted(edits.items())} {date.today()} {state.knowledge.version} {last_change}"
    try:
        preview = state.slow_views.result(request, key, "Finding the assets that would change", compare)
    except (InputError, KnowledgeError) as error:
        return _table_page(request, state, table_id, form, error)
    if export:
        return download(changes_listing(preview.assets), export)
    table = find_table(state.knowledge, table_id)
    return render(request, "knowledge/limit_preview.html", table=table, change=preview, typed=form)


@router.get("/limits/preview")
@needs("engineer")
def slow_preview(request: Request, state: AppState, id: str, last_change: int) -> Response:
    """Show the progress of a preview that takes long, and then the preview. The query has the edited fields."""
    return _preview_page(request, state, id, _edits_in(request.query_params), last_change)


@router.post("/limits/edit")
@needs("engineer")
def edit(request: Request, state: AppState, user: CurrentUser, form: Form, id: str, export: Export = "") -> Response:
    """Show which assets new or reverted limits would change, and save them once that is confirmed."""
    if form.get("step") == "back":
        return _table_page(request, state, id, form)
    if form.get("step") != "save":
        last_change = record_mark(state.store.database).last_change
        try:
            return _preview_page(request, state, id, form, last_change, export)
        except StillWorkingError:  # A page that reloads itself cannot send a form again. An empty cell must be kept.
            return redirect(f"{url('/limits/preview', id=id, last_change=last_change)}&{urlencode(_edits_in(form))}")
    try:
        _change_of(id, _edits_in(form))(stamp_of(user, form), local=state.live.local)
    except NothingToChangeError:  # The second of two clicks.
        return redirect(url("/limits/table", id=id))
    except (InputError, KnowledgeError) as error:
        return _table_page(request, state, id, form, error)
    state.sweeps.start(user.name)
    return redirect(url("/limits/table", id=id, saved=1))
