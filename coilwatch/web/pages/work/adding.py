"""The form that adds a work item by hand."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.work.adding import add_work
from coilwatch.services.work.checks import EDITABLE
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.work.view import people
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()


def _page(request: Request, state: ServerState, typed: dict[str, str], problem: str = "") -> Response:
    return render(request, "work/new.html", 422 if problem else 200, problem=problem, typed=typed, people=people(state))


@router.get("/work/new")
@needs("engineer")
def new_item_form(request: Request, state: AppState, asset: Annotated[str, Query(max_length=500)] = "") -> Response:
    """Show the form, with the asset filled in if it is known."""
    return _page(request, state, {"asset": asset})


@router.post("/work/new")
@needs("engineer")
def add_item(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    """Add the item, and show it."""
    options: dict[str, Any] = {name: form[name] for name in ("condition", "kind", "position") if name in form}
    options |= {"outage": "outage" in form, "fields": {name: form.get(name) for name in EDITABLE}}
    asset_id, title = form.get("asset", "").strip(), form.get("title", "")
    try:
        item = add_work(state.store, asset_id, title, stamp_of(user, form), **options)
    except InputError as error:
        return _page(request, state, form, problem_text(error))
    return redirect(url("/work/item", id=item.id))
