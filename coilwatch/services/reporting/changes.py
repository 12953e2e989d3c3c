"""What the maintenance report tells of the past: the conditions that moved, the work closed, and the backlog."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, timedelta
from typing import Literal

from coilwatch.fleet.work import SYSTEM, WorkItem
from coilwatch.store import AssetSummary
from reports.changes import BacklogMonth, Changes, Finished, Move
from reports.maintenance import MONTH_DAYS

BACKLOG_MONTHS = 6
_Turn = Literal["opened", "closed", "closed_by_correction"]


def recent_changes(summaries: Iterable[AssetSummary], work: Sequence[WorkItem], today: date) -> Changes:
    """Return the conditions that moved, and the work that was closed, in the month before today."""
    since = today - timedelta(MONTH_DAYS)
    moves = [move for each in summaries if (move := _last_move(each)) and move.on >= since]
    closed: dict[bool, list[Finished]] = {False: [], True: []}
    for item in work:
        if item.closed_on and item.closed_on >= since:
            closed[item.closed_itself].append(Finished(item.id, item.asset, item.verdict, item.closed_on))
    return Changes(
        since=since,
        worse=[move for move in moves if (move.trend, move.reason) == ("worse", "results")],
        better=[move for move in moves if (move.trend, move.reason) == ("better", "results")],
        new=[move for move in moves if move.trend == "new"],
        closed=closed[False],
        other_moves=[move for move in moves if move.trend != "new" and move.reason != "results"],
        closed_by_correction=closed[True],
        backlog=backlog_by_month(work, today),
    )


def _last_move(summary: AssetSummary) -> Move | None:
    if summary.condition is None or summary.changed_on is None:
        return None
    before, trend, reason = summary.previous_condition, summary.trend, summary.change_reason
    if (before, summary.condition, reason) == ("unknown", "normal", "results"):
        before, trend, reason = None, "new", None  # A unit's first good results are no improvement.
    return Move(summary.id, summary.condition, before, summary.verdict, summary.changed_on, trend, reason)


def backlog_by_month(work: Sequence[WorkItem], today: date) -> list[BacklogMonth]:
    """Return how many items were opened, closed and left in each of the last months, from their histories."""
    turns = Counter((min(day, today).replace(day=1), turn) for item in work for day, turn in _turns(item, today))
    month = min((month for month, _ in turns), default=date.max)
    months, left = [], 0
    while month <= today:
        opened, closed, corrected = turns[month, "opened"], turns[month, "closed"], turns[month, "closed_by_correction"]
        left += opened - closed - corrected
        months.append(BacklogMonth(month, opened, closed, corrected, left))
        month = (month + timedelta(31)).replace(day=1)
    return months[-BACKLOG_MONTHS:]


def _turns(item: WorkItem, today: date) -> Iterator[tuple[date, _Turn]]:
    """Yield each day on which an item joined the backlog or left it."""
    day, is_closed = item.opened_on, False
    yield day, "opened"
    for step in item.steps:
        if step.kind == ("reopened" if is_closed else "closed"):
            day = max(day, step.at.replace(tzinfo=UTC).astimezone().date())
            is_closed = not is_closed
            closing: _Turn = "closed_by_correction" if step.who == SYSTEM else "closed"
            yield day, closing if is_closed else "opened"
    if is_closed != (item.state == "closed"):  # An import can bring a state without the step that led to it.
        yield max(day, item.closed_on or today), "opened" if is_closed else "closed"
