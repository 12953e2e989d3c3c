"""One step for many work items. A page first shows what they are, and then all of them change or none."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day
from coilwatch.fleet.work import WorkItem
from coilwatch.services.work.checks import EDITABLE, checked_ids, dangers_among, mark_of
from coilwatch.services.work.closing import close_work_items
from coilwatch.services.work.items import acknowledge_work_items, edit_work
from coilwatch.store import Stamp
from coilwatch.web.entry_forms.fields import typed_day
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.work.view import WorkView, people
from coilwatch.web.rendering import WebLinks, redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

MOST_SHOWN = 200


class Step(WorkView):
    """What is to be done: to the items that were ticked, or to `every` one that the list's filters find."""

    act: Literal["edit", "acknowledge", "close"] = "edit"
    item: list[Annotated[int, Field(ge=1)]] = Field([], max_length=1000)
    every: bool = False


@router.get("/work/many")
@needs("engineer")
def step_form(request: Request, state: AppState, step: Annotated[Step, Query()]) -> Response:
    """Show the chosen items, and the form for the step."""
    desk = state.store.work
    items = desk.items(step.wanted(), date.today()) if step.every else desk.numbered(list(dict.fromkeys(step.item)))
    return _page(request, state, step, items, {})


def _page(
    request: Request, state: ServerState, step: Step, chosen: list[WorkItem], typed: dict[str, str], problem: str = ""
) -> Response:
    items = [item for item in chosen if item.state != "closed"]
    dangers = [] if step.act == "edit" else dangers_among(items)
    dangerous = {item.id for item in dangers}
    others = [item for item in items if item.id not in dangerous]
    return render(
        request,
        "work/many.html",
        422 if problem else 200,
        problem=problem,
        step=step,
        items=items,
        already_closed=len(chosen) - len(items),
        dangers=dangers,
        others=others,
        mark_of=mark_of,
        most_shown=MOST_SHOWN,
        today=date.today(),
        typed={"date": date.today().isoformat(), **typed},
        people=people(state),
        links=WebLinks(state.knowledge, may_enter=False),
    )


@router.post("/work/many")
@needs("engineer")
def take_step(
    request: Request, state: AppState, user: CurrentUser, form: Form, step: Annotated[Step, Query()]
) -> Response:
    """Change the items that the form showed, and go back to the list."""
    numbers = _numbers(form.get("items", ""))
    try:
        changed = _save(state, step, numbers, form, stamp_of(user, form))
    except InputError as error:
        # After a refusal, the dangers may be others. They are looked at and chosen again.
        typed = {name: text for name, text in form.items() if name != "dangers"}
        return _page(request, state, step, state.store.work.numbered(numbers), typed, problem_text(error))
    return redirect(url("/work", **step.chosen(), done=step.act, items=changed))


def _numbers(text: str) -> list[int]:
    """They come in one field, since a form can send only a thousand."""
    return checked_ids([int(word) if word.isdecimal() and len(word) < 20 else word for word in text.split()])


def _save(state: ServerState, step: Step, numbers: list[int], form: dict[str, str], stamp: Stamp) -> int:
    """Return how many items the step was taken for."""
    store, knowledge = state.store, state.knowledge
    if step.act == "edit":
        return len(edit_work(store, numbers, _edits(form), stamp))
    seen, urgent_too = form.get("seen", ""), form.get("dangers") == "include"
    if form.get("dangers") == "leave_out":
        numbers, seen = _numbers(form.get("others", "")), form.get("others_seen", "")
    if step.act == "close":
        done, day = form.get("done") or None, typed_day(form)
        close_work_items(store, knowledge, numbers, stamp, done=done, day=day, urgent_too=urgent_too, seen=seen)
    elif until := as_day(form.get("until", "").strip() or None, "until"):
        acknowledge_work_items(store, knowledge, numbers, until, stamp, urgent_too=urgent_too, seen=seen)
    else:
        raise InputError("say until which day the acknowledgement holds")
    return len(numbers)


def _edits(form: dict[str, str]) -> dict[str, object]:
    """A field that is left empty stays as it is, unless its box to clear it is ticked."""
    edits: dict[str, object] = {name: None for name in EDITABLE if form.get(f"clear_{name}")}
    return edits | {name: form[name] for name in EDITABLE if form.get(name, "").strip()}
