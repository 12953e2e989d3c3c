"""The list of work items, and one item's page with all that can be done to it."""

from collections.abc import Callable
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day
from coilwatch.fleet.work import WorkItem
from coilwatch.output.work_list import work_listing
from coilwatch.services.work.checks import LONGEST_NAME
from coilwatch.services.work.closing import close_work, component_of, what_remains
from coilwatch.services.work.items import (
    acknowledge_work,
    assign_work,
    comment_on_work,
    list_work,
    read_work,
    reopen_work,
    schedule_work,
)
from coilwatch.store import FleetFilter
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.downloads import Export, download
from coilwatch.web.entry_forms.fields import typed_day
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import WebLinks, redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text
from signatures.schema.base import ProblemKind

router = APIRouter()

ROWS_A_PAGE = 50
ItemNumber = Annotated[int, Query(ge=1)]
Show = Literal["open", "overdue", "unassigned", "acknowledged", "cleared", "closed", "all"]

_SHOWN: dict[Show, Callable[[WorkItem], bool]] = {
    "open": lambda item: item.state == "open",
    "overdue": lambda item: item.overdue,
    "unassigned": lambda item: item.state == "open" and not item.assignee,
    "acknowledged": lambda item: item.state == "acknowledged",
    "cleared": lambda item: item.state != "closed" and item.cleared,
    "closed": lambda item: item.state == "closed",
    "all": lambda item: True,
}
_FOUND = {"": None, "yes": True, "no": False}


class WorkView(BaseModel):
    """The filters and the page that the list was asked for."""

    show: Show = "open"
    site: str = Field("", max_length=500)
    assignee: str = Field("", max_length=LONGEST_NAME)
    kind: ProblemKind | Literal[""] = ""
    page: int = Field(1, ge=1, le=10**6)
    export: Export = ""


@router.get("/work")
@needs("viewer")
def work_list(request: Request, state: AppState, view: Annotated[WorkView, Query()]) -> Response:
    """Show one page of the work items, or send them all as a file."""
    store, site = state.store, view.site or None
    of_site = list_work(store, site=site, closed=True, kind=view.kind or None)
    items = [item for item in of_site if view.assignee.casefold() in ("", (item.assignee or "").casefold())]
    listed = list(filter(_SHOWN[view.show], items))
    if view.export:
        return download(work_listing(listed), view.export)
    return render(
        request,
        "work.html",
        view=view,
        today=date.today(),
        items=listed[(view.page - 1) * ROWS_A_PAGE : view.page * ROWS_A_PAGE],
        pages=-(-len(listed) // ROWS_A_PAGE),
        counts={show: sum(map(is_shown, items)) for show, is_shown in _SHOWN.items()},
        sites=sorted(name for (name,) in store.count_by("site") if name),
        assignees=sorted({item.assignee or "" for item in of_site} | {view.assignee}, key=str.casefold),
        instructed=store.summaries(FleetFilter(site=site, instructed=True)),
        pending=store.count(FleetFilter(pending=True)),
        links=WebLinks(state.knowledge, may_enter=False),
    )


def _item_page(
    request: Request, state: ServerState, item_id: int, typed: dict[str, str], problem: str = ""
) -> Response:
    item, knowledge = read_work(state.store, item_id), state.knowledge
    usual = {
        "assignee": item.assignee or "",
        "due": str(item.due or ""),
        "date": date.today().isoformat(),
        "component": component_of(knowledge, item) or "",
    }
    return render_for_asset(
        request,
        "work_item.html",
        state.store.load(item.asset)[0],
        422 if problem else 200,
        problem=problem,
        item=item,
        today=date.today(),
        typed=usual | typed,
        remains=what_remains(item) if item.state == "closed" else [],
        people=[name for name, _, disabled in state.accounts.users() if not disabled],
    )


@router.get("/work/item")
@needs("viewer")
def work_item(request: Request, state: AppState, id: ItemNumber) -> Response:
    """Show one work item."""
    return _item_page(request, state, id, {})


def _save(
    request: Request, state: ServerState, item_id: int, form: dict[str, str], write: Callable[[], object]
) -> Response:
    """Make a change and go back to the item, or show its page again with what was typed."""
    try:
        write()
    except InputError as error:
        return _item_page(request, state, item_id, form, problem_text(error))
    return redirect(url("/work/item", id=item_id))


@router.post("/work/plan")
@needs("engineer")
def plan(request: Request, state: AppState, user: CurrentUser, form: Form, id: ItemNumber) -> Response:
    """Save who does the work, and by when."""

    def write() -> None:
        due, stamp = as_day(form.get("due", "").strip() or None, "due"), stamp_of(user, form)
        assign_work(state.store, id, form.get("assignee"), stamp)
        schedule_work(state.store, id, due, stamp)

    return _save(request, state, id, form, write)


@router.post("/work/comment")
@needs("technician")
def comment(request: Request, state: AppState, user: CurrentUser, form: Form, id: ItemNumber) -> Response:
    """Add to an item's discussion."""
    text, stamp = form.get("text", ""), stamp_of(user, form)
    return _save(request, state, id, form, lambda: comment_on_work(state.store, id, text, stamp))


@router.post("/work/acknowledge")
@needs("engineer")
def acknowledge(request: Request, state: AppState, user: CurrentUser, form: Form, id: ItemNumber) -> Response:
    """Accept an item's problem until a day."""

    def write() -> None:
        until = as_day(form.get("until", "").strip() or None, "until")
        if until is None:
            raise InputError("say until which day the acknowledgement holds")
        acknowledge_work(state.store, state.knowledge, id, until, stamp_of(user, form))

    return _save(request, state, id, form | {"form": "acknowledge"}, write)


@router.post("/work/close")
@needs("engineer")
def close(request: Request, state: AppState, user: CurrentUser, form: Form, id: ItemNumber) -> Response:
    """Close an item, with what was found and done."""

    def write() -> None:
        if form.get("found", "") not in _FOUND:
            raise InputError("say whether the fault was found")
        done = form.get("done") or None
        close_work(
            state.store,
            state.knowledge,
            id,
            stamp_of(user, form),
            found=_FOUND[form.get("found", "")],
            done=done,
            component=form.get("component") if done else None,
            day=typed_day(form),
        )

    return _save(request, state, id, form | {"form": "close"}, write)


@router.post("/work/reopen")
@needs("engineer")
def reopen(request: Request, state: AppState, user: CurrentUser, form: Form, id: ItemNumber) -> Response:
    """Open a closed or acknowledged item again."""
    stamp = stamp_of(user, form)
    return _save(request, state, id, form | {"form": "reopen"}, lambda: reopen_work(state.store, id, stamp))
