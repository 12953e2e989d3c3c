"""Releasing the instructions of one asset or many, and withdrawing a release."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.work.releasing import AssetRelease, Choice, releasable, release_chosen, withdraw_release
from coilwatch.store import FleetFilter
from coilwatch.web.entry_forms.fields import typed_day
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.entry import RowNumber, save_and_show
from coilwatch.web.rendering import render
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

MOST_ASSETS = 100
"""Each is assessed afresh, and a form can send only a thousand fields."""
AssetIds = Annotated[list[str] | None, Query(max_length=MOST_ASSETS)]


def _candidates(state: ServerState) -> list[str]:
    """Return the assets that have instructions. Those with one that is ready come first."""
    instructed = state.store.summaries(FleetFilter(instructed=True))
    instructed.sort(key=lambda summary: all(each.state != "ready" for each in summary.instructions))
    return [summary.id for summary in instructed]


def _page(
    request: Request, state: ServerState, ids: list[str] | None, typed: dict[str, str], problem: str = ""
) -> Response:
    wanted = ids or _candidates(state)
    assets = releasable(state.store, state.knowledge, wanted[:MOST_ASSETS])
    return render(
        request,
        "work/release.html",
        422 if problem else 200,
        problem=problem,
        assets=assets,
        only=ids[0] if ids and len(ids) == 1 else None,
        not_shown=len(wanted[MOST_ASSETS:]),
        ticked=_still_as_seen(typed, assets) if problem else _ready(assets),
        typed={"date": date.today().isoformat(), **typed},
        released=None,
    )


def _ready(assets: list[AssetRelease]) -> set[tuple[str, str]]:
    return {(asset.id, each.id) for asset in assets for each in asset.instructions if each.state == "ready"}


def _still_as_seen(form: dict[str, str], assets: list[AssetRelease]) -> set[tuple[str, str]]:
    """Return the ticks that a refused form keeps. An asset that has changed must be looked at and ticked again."""
    marks = {asset.id: asset.seen for asset in assets}
    unchanged = [choice for choice in _choices(form) if marks.get(choice.asset_id) == choice.seen]
    return {(choice.asset_id, name) for choice in unchanged for name in choice.instruction_ids}


def _choices(form: dict[str, str]) -> list[Choice]:
    """Each asset has the fields `asset.N` and `seen.N`, and `release.N.M` for each instruction that is ticked."""
    choices = []
    for number in range(MOST_ASSETS):
        ticked = tuple(value for name, value in form.items() if name.startswith(f"release.{number}."))
        if ticked:
            position = form.get("position", "").strip() or None
            choices.append(Choice(form.get(f"asset.{number}", ""), ticked, position, form.get(f"seen.{number}", "")))
    return choices


@router.get("/release")
@needs("engineer")
def release_form(request: Request, state: AppState, id: AssetIds = None) -> Response:
    """Show the instructions of some assets, or of all, with their checks."""
    return _page(request, state, id, {})


@router.post("/release")
@needs("engineer")
def release(request: Request, state: AppState, user: CurrentUser, form: Form, id: AssetIds = None) -> Response:
    """Release the instructions that were ticked, and show what that changed."""
    try:
        stamp, day, despite_checks = stamp_of(user, form), typed_day(form), bool(form.get("despite_checks"))
        released = release_chosen(
            state.store, state.knowledge, _choices(form), stamp, day, despite_checks=despite_checks
        )
    except InputError as error:
        return _page(request, state, id, form, problem_text(error))
    return render(request, "work/release.html", released=released, only=None)


@router.post("/release/withdraw")
@needs("engineer")
def withdraw(state: AppState, user: CurrentUser, form: Form, id: str, release: RowNumber) -> Response:
    """Take back a release."""
    stamp = stamp_of(user, form)
    return save_and_show(state, id, form, lambda: withdraw_release(state.store, state.knowledge, id, release, stamp))
