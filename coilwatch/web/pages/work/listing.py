"""The list of work items, in which the assignee, the day and the reference are edited in place."""

import re
from collections import defaultdict
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from coilwatch.errors import InputError
from coilwatch.output.work_list import work_listing
from coilwatch.services.work.checks import EDITABLE
from coilwatch.services.work.items import edit_each
from coilwatch.store.summaries.fleet_counts import instructed_assets
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.work.view import WorkView, people, site_menu
from coilwatch.web.rendering import WebLinks, redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

ROWS_A_PAGE = 50
_CELL = re.compile(rf"({'|'.join(EDITABLE)})\.([0-9]{{1,10}})")


class ListView(WorkView):
    """`done` and `items` tell what the step before has saved."""

    export: Export = ""
    done: Literal["", "edit", "acknowledge", "close"] = ""
    items: int = Field(0, ge=0, le=10**9)


@router.get("/work")
@needs("viewer")
def work_list(request: Request, state: AppState, view: Annotated[ListView, Query()]) -> Response:
    """Show one page of the work items, or send them all as a file."""
    if view.export:
        items = state.store.work.items(view.wanted(), date.today(), sort=view.sort, reverse=view.reverse)
        return download(work_listing(items), view.export)
    return _page(request, state, view, {})


def _page(request: Request, state: ServerState, view: ListView, typed: dict[str, str], problem: str = "") -> Response:
    store, wanted, today = state.store, view.wanted(), date.today()
    counts = store.work.counts(wanted, today)
    pages = max(-(-counts[view.show] // ROWS_A_PAGE), 1)
    page = min(view.page, pages)  # The last page may just have been closed or assigned away.
    offset = (page - 1) * ROWS_A_PAGE
    return render(
        request,
        "work/list.html",
        422 if problem else 200,
        problem=problem,
        view=view,
        typed=typed,
        today=today,
        items=store.work.items(wanted, today, sort=view.sort, reverse=view.reverse, limit=ROWS_A_PAGE, offset=offset),
        page=page,
        pages=pages,
        counts=counts,
        site_menu=site_menu(state, view.site),
        people=people(state),
        instructed=instructed_assets(store),
        sweep_is_due=state.why_a_sweep_is_due(),
        links=WebLinks(state.knowledge, may_enter=False),
    )


@router.post("/work/edit")
@needs("engineer")
def edit_in_place(
    request: Request, state: AppState, user: CurrentUser, form: Form, view: Annotated[ListView, Query()]
) -> Response:
    """Save the cells that were changed. The page's script asks for JSON, and gets them as they now stand."""
    for_script = request.headers.get("accept") == "application/json"
    try:
        items = edit_each(state.store, _changed_cells(form), stamp_of(user, form))
    except InputError as error:
        if for_script:
            return JSONResponse({"detail": problem_text(error)}, 422)
        return _page(request, state, view, form, problem_text(error))
    if for_script:
        cells = {f"{name}.{item.id}": str(getattr(item, name) or "") for item in items for name in EDITABLE}
        return JSONResponse({"cells": cells, "overdue": [item.id for item in items if item.overdue]})
    return redirect(url("/work", **view.chosen(), done="edit", items=len(items)))


def _changed_cells(form: dict[str, str]) -> dict[int, dict[str, object]]:
    """Each cell is sent with what it was, so that a page that was open for long does not undo others' changes."""
    changed: dict[int, dict[str, object]] = defaultdict(dict)
    for name, text in form.items():
        if (cell := _CELL.fullmatch(name)) and text != form.get(f"was.{name}"):
            changed[int(cell[2])][cell[1]] = text
    return changed
