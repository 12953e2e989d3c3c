"""The alarms that today's knowledge would have raised: over the fleet's record, or over one asset's."""

import time
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from coilwatch.output.results.replay import Replay
from coilwatch.output.results.replay_comparison import ReplayComparison
from coilwatch.services.assessing.replay import MASTER, replay, replay_against
from coilwatch.services.reporting.replay_listings import alarm_changes_listing, replay_listing
from coilwatch.store.records.changes import RecordMark, record_mark
from coilwatch.store.records.loading import load_nameplate
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import needs
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.slow_views import Progress
from coilwatch.web.state import AppState, ServerState
from signatures.schema.knowledge import Knowledge

router = APIRouter()

ROWS_A_PAGE = 100
WORTH_KEEPING_S = 0.3
"""A quicker replay is made anew each time, so that it is never old and pushes no slow one out."""


class ReplayView(BaseModel):
    """What the page was asked for. Without an `id`, it is the whole fleet."""

    id: str = ""
    against: Literal["", "master"] = ""
    year: int | None = None
    cause: str = ""
    page: int = Field(1, ge=1, le=10**6)
    again: bool = False
    export: Export = ""

    def address(self, **changes: object) -> str:
        """Return the address of this view's first page, with some things changed."""
        return url("/replay", **self.model_dump(include={"id", "against", "year", "cause"}) | changes)

    def wants(self, day: date, cause: str) -> bool:
        """Return True if the filters let a row through."""
        return self.year in (None, day.year) and self.cause in ("", cause)


@dataclass(frozen=True, slots=True)
class _Replayed:
    replay: Replay
    comparison: ReplayComparison | None
    last_change: RecordMark
    begun: datetime
    took_s: float


def _run(state: ServerState, knowledge: Knowledge, view: ReplayView, progress: Progress) -> _Replayed:
    begun, started, last_change = datetime.now(), time.monotonic(), record_mark(state.store.database)
    fleet = state.store.fleet([view.id] if view.id else None)
    workers = 1 if view.id else None
    comparison = replay_against(fleet, MASTER, knowledge, workers=workers, progress=progress) if view.against else None
    result = comparison.replay if comparison else replay(fleet, knowledge, workers=workers, progress=progress)
    return _Replayed(result, comparison, last_change, begun, time.monotonic() - started)


@router.get("/replay")
@needs("viewer")
def replay_page(request: Request, state: AppState, view: Annotated[ReplayView, Query()]) -> Response:
    """Show the fleet's alarms, one asset's answers sample by sample, or what the site's own knowledge changes."""
    knowledge = state.knowledge
    asset = load_nameplate(state.store.database, view.id) if view.id else None
    view = view.model_copy(update={"id": asset.id if asset else ""})
    # The record is no part of the key: where results keep arriving, a long replay would start again and never end.
    key = f"replay {date.today()} {knowledge.version} {view.against} {view.id}"
    title = f"Replaying {view.id or 'the fleet'}"
    done = state.slow_views.result(request, key, title, partial(_run, state, knowledge, view))
    is_outdated = done.last_change != record_mark(state.store.database)
    if done.took_s < WORTH_KEEPING_S or (view.again and is_outdated):
        state.slow_views.forget(key)
    if view.again:
        return redirect(view.address())

    samples = [each for each in done.replay.samples if view.wants(each.date, each.cause)]
    changes = [each for each in done.comparison.changes if view.wants(each.date, each.cause)] if done.comparison else []
    if view.export:
        return download(alarm_changes_listing(changes) if done.comparison else replay_listing(samples), view.export)
    listed = changes if done.comparison else [each for each in samples if asset or each.new_alarm]
    rows = sorted(listed, key=lambda each: each.date, reverse=True)
    values = {
        "view": view,
        "replay": done.replay,
        "comparison": done.comparison,
        "outdated_since": done.begun if is_outdated else None,
        "rows": rows[(view.page - 1) * ROWS_A_PAGE : view.page * ROWS_A_PAGE],
        "found": len(rows),
        "has_more": len(rows) > view.page * ROWS_A_PAGE,
    }
    template = f"replay/{'changes' if done.comparison else 'asset' if asset else 'fleet'}.html"
    return (
        render_for_asset(request, template, asset, 200, **values) if asset else render(request, template, 200, **values)
    )
