"""One work item's page, with all that can be done to it."""

from collections.abc import Callable
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day
from coilwatch.services.work.checks import EDITABLE, mark_of
from coilwatch.services.work.closing import close_work, component_of, what_remains
from coilwatch.services.work.items import acknowledge_work_items, comment_on_work, edit_work, read_work, reopen_work
from coilwatch.web.entry_forms.fields import typed_day
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.asset.frame import AssetFrame
from coilwatch.web.pages.work.view import people
from coilwatch.web.rendering import redirect, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

ItemNumber = Annotated[int, Query(ge=1)]
_FOUND = {"": None, "yes": True, "no": False}


def _item_page(
    request: Request, state: ServerState, item_id: int, typed: dict[str, str], problem: str = ""
) -> Response:
    item, knowledge = read_work(state.store, item_id), state.knowledge
    usual = {
        "assignee": item.assignee or "",
        "due": str(item.due or ""),
        "reference": item.reference or "",
        "date": date.today().isoformat(),
        "component": component_of(knowledge, item) or "",
    }
    return AssetFrame.open(request, item.asset, "work").show(
        "work_item",
        422 if problem else 200,
        problem=problem,
        item=item,
        day_today=date.today(),
        typed=usual | typed,
        remains=what_remains(item) if item.state == "closed" else [],
        seen=mark_of([item]),
        people=people(state),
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
    """Save who does the work, by when, and its number in another system."""
    fields, stamp = {name: form[name] for name in EDITABLE if name in form}, stamp_of(user, form)
    return _save(request, state, id, form, lambda: edit_work(state.store, id, fields, stamp))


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
        acknowledge_work_items(state.store, state.knowledge, [id], until, stamp_of(user, form), seen=form.get("seen"))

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
            seen=form.get("seen"),
        )

    return _save(request, state, id, form | {"form": "close"}, write)


@router.post("/work/reopen")
@needs("engineer")
def reopen(request: Request, state: AppState, user: CurrentUser, form: Form, id: ItemNumber) -> Response:
    """Open a closed or acknowledged item again."""
    stamp = stamp_of(user, form)
    return _save(request, state, id, form | {"form": "reopen"}, lambda: reopen_work(state.store, id, stamp))
