"""The limits in force, and the form that changes one table after showing which assets would change."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError, NothingToChangeError
from coilwatch.knowledge.limit_search import tables_of_exam, tables_with_words
from coilwatch.knowledge.limit_tables import limit_tables
from coilwatch.services.knowledge.limits import LimitChange, find_table, is_edited, revert_limit, set_limit
from coilwatch.services.reporting.listings import changes_listing, limits_listing
from coilwatch.store import NotFoundError
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import redirect, render, url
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


@router.post("/limits/edit")
@needs("engineer")
def edit(request: Request, state: AppState, user: CurrentUser, form: Form, id: str, export: Export = "") -> Response:
    """Show which assets new or reverted limits would change, and save them once that is confirmed."""
    step = form.get("step")
    if step == "back":
        return _table_page(request, state, id, form)
    # Only what differs from the form as it was drawn, so that someone else's edit meanwhile is not undone.
    cells = {name.removeprefix("cell."): text for name, text in form.items() if name.startswith("cell.")}
    cells = {name: text for name, text in cells.items() if text.strip() != form.get(f"was.{name}")}
    change = partial(revert_limit, id) if form.get("revert") else partial(set_limit, id, cells)
    stamp, local = stamp_of(user, form), state.live.local
    try:
        if step == "save":
            change(stamp, local=local)
            state.sweeps.start(user.name)
            return redirect(url("/limits/table", id=id, saved=1))
        preview: LimitChange = change(stamp, store=state.store, local=local, dry_run=True, workers=None)
    except NothingToChangeError as error:
        if step == "save":  # The second of two clicks.
            return redirect(url("/limits/table", id=id))
        return _table_page(request, state, id, form, error)
    except (InputError, KnowledgeError) as error:
        return _table_page(request, state, id, form, error)
    if export:
        return download(changes_listing(preview.assets), export)
    return render(
        request, "knowledge/limit_preview.html", table=find_table(state.knowledge, id), change=preview, typed=form
    )
