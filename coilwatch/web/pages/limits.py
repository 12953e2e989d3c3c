"""The limits in force, and the form that changes one table after showing which assets would change."""

from collections.abc import Mapping
from functools import partial

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError, NothingToChangeError
from coilwatch.knowledge.limit_tables import limit_tables
from coilwatch.services.knowledge.limits import LimitChange, find_table, is_edited, revert_limit, set_limit
from coilwatch.services.reporting.listings import changes_listing, limits_listing
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text
from signatures.yaml_reader import KnowledgeError

router = APIRouter()


@router.get("/limits")
@needs("viewer")
def all_limits(request: Request, state: AppState, export: Export = "") -> Response:
    """List the tables of limits."""
    tables = list(limit_tables(state.knowledge).values())
    if export:
        return download(limits_listing(tables), export)
    edited = {table.id for table in tables if is_edited(table.id, state.live.local)}
    return render(request, "knowledge/limits.html", tables=tables, edited=edited)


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
