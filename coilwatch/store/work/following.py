"""Keeps the work items in step with the assets' summaries: opens, updates and reopens them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import Connection, select, update

from coilwatch.fleet.work import CauseState, ChangeReason, StoredCause, WorkStep, pack_causes, unpack_causes
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.records.assets import RECORD_WAS_WITHDRAWN, AnyRow
from coilwatch.store.records.loading import rows_of
from coilwatch.store.work.causes import accounts_for, has_new_result, how_it_worsened, is_same_problem
from coilwatch.store.work.steps import OPEN, add_items, change_item, step_now
from engine.dates import day

Endings = Sequence[tuple[StoredCause, ChangeReason]]
"""The causes that an asset has just lost, each with what ended it."""

_GONE = ("cleared", "merged")
_WHY_CLEARED: dict[ChangeReason | None, str] = {
    "knowledge": "the limits or rules have changed, and the same results no longer show it",
    "correction": "the record behind it was corrected or withdrawn",
}


def follow_causes(connection: Connection, endings: Mapping[int, Endings], asset_key: int | None = None) -> None:
    """Bring up to date the items of one asset, or of every asset, whose causes have changed.

    `endings` are by the asset's key. An asset that could not be assessed is left alone, because nothing is known to
    have cleared.
    """
    held = SUMMARY.c
    behind = [held.causes != held.worked_causes, held.condition.is_not(None)]
    if asset_key is not None:
        behind.append(held.asset_key == asset_key)
    keys = connection.scalars(select(held.asset_key).where(*behind).order_by(held.priority.desc(), held.asset_key))
    for chunk in in_chunks(keys.all()):
        query = select(*held["asset_key", "causes", "worked_causes", "as_of"]).where(held.asset_key.in_(chunk))
        summaries = {row.asset_key: row for row in connection.execute(query)}
        items, new_items = rows_of(connection, WORK_ITEM, chunk), []
        for key in chunk:
            summary, ended = summaries[key], endings.get(key, ())
            if summary.worked_causes == RECORD_WAS_WITHDRAWN:
                ended = [(cause_of(row), "correction") for row in items[key]]
            without_item = _follow_asset(connection, items[key], unpack_causes(summary.causes), ended)
            new_items += [_new_item(key, cause, summary.as_of) for cause in without_item]
        add_items(connection, new_items)
        connection.execute(update(SUMMARY).where(held.asset_key.in_(chunk)).values(worked_causes=held.causes))


def look_again(connection: Connection, asset_keys: Sequence[int]) -> None:
    """Make the next `follow_causes` compare these assets' items, which have come from elsewhere."""
    for chunk in in_chunks(asset_keys):
        connection.execute(update(SUMMARY).where(SUMMARY.c.asset_key.in_(chunk)).values(worked_causes="unknown"))


def cause_of(row: AnyRow) -> StoredCause:
    """Return the cause that an item's row holds."""
    return unpack_causes(row.cause)[0]


def found_on(cause: StoredCause) -> date | None:
    """Return the day of the earliest result behind a cause."""
    return min((result.date for result in cause.results if result.date), default=None)


def _state_of(cause: StoredCause) -> CauseState:
    return "awaits_verification" if cause.repaired_on else "present"


def _new_item(asset_key: int, cause: StoredCause, as_of: date) -> dict[str, Any]:
    seen = {"cause": pack_causes([cause]), "cause_state": _state_of(cause), "act_by": cause.act_by}
    return {"asset_key": asset_key, "state": "open", "opened_on": as_of, "found_on": found_on(cause), **seen}


def _follow_asset(
    connection: Connection, rows: list[AnyRow], causes: list[StoredCause], ended: Endings
) -> list[StoredCause]:
    """Update one asset's items, and return the causes that have none yet."""
    # Of several items for one problem, the one that people are working on goes on.
    rows = sorted(rows, key=lambda row: (row.state == "closed", row.cause_state in _GONE))
    unmatched = [(row, before) for row in rows if (before := cause_of(row)).added_by is None]
    waiting = causes
    # New results often give the same trouble another name. It then keeps its item.
    for matches in (_has_its_name, _rests_on_its_results):
        candidates, waiting = waiting, []
        for cause in candidates:
            match = next((pair for pair in unmatched if matches(*pair, cause)), None)
            if match is None:
                waiting.append(cause)
            else:
                unmatched.remove(match)
                _update_item(connection, *match, cause)
    for row, before in unmatched:
        _note_absence(connection, row, before, causes, ended)
    return waiting


def _has_its_name(row: AnyRow, before: StoredCause, cause: StoredCause) -> bool:
    return is_same_problem(before, cause)


def _rests_on_its_results(row: AnyRow, before: StoredCause, cause: StoredCause) -> bool:
    return row.cause_state != "cleared" and accounts_for(cause, before)


def _note_absence(
    connection: Connection, row: AnyRow, before: StoredCause, causes: list[StoredCause], ended: Endings
) -> None:
    """Say that an item's problem has cleared, or that another item's problem now accounts for its results."""
    heirs = [cause for cause in causes if is_same_problem(before, cause) or _rests_on_its_results(row, before, cause)]
    if heirs and row.cause_state != "merged":
        step = step_now("changed", f"Its results now count towards another item: “{heirs[0].verdict}”.")
        change_item(connection, row.id, step, cause_state="merged")
    if not heirs and row.cause_state != "cleared":
        clear_item(connection, row, next((reason for cause, reason in ended if is_same_problem(cause, before)), None))


def clear_item(connection: Connection, row: AnyRow, reason: ChangeReason | None) -> None:
    """Mark an item's cause as cleared. One that was only a mistake in the record leaves nothing to do or to check."""
    why = _WHY_CLEARED.get(reason, "the results no longer show it")
    if reason == "correction" and row.state != "closed":
        closed = OPEN | {"state": "closed", "closed_on": date.today()}
        change_item(connection, row.id, step_now("closed", f"Closed: {why}."), cause_state="cleared", **closed)
    else:
        change_item(connection, row.id, step_now("changed", f"The cause has cleared: {why}."), cause_state="cleared")


def _update_item(connection: Connection, row: AnyRow, before: StoredCause, cause: StoredCause) -> None:
    # The item keeps its name, since "not yet verified" or "ready for release" would outlive the problem.
    if cause.repaired_on or cause.is_remembered:
        cause = replace(cause, verdict=before.verdict)
    columns: dict[str, Any] = {"cause": pack_causes([cause]), "cause_state": _state_of(cause)}
    if columns == {"cause": row.cause, "cause_state": row.cause_state}:
        return
    worse = _reason_to_look_again(row, before, cause)
    starts_afresh = row.cause_state in _GONE or cause.repaired_on != before.repaired_on or row.state == "closed"
    columns["act_by"] = cause.act_by
    if row.cause_state == "cleared" or row.found_on is None:
        columns["found_on"] = found_on(cause)
    if cause.act_by and row.act_by and not starts_afresh and (worse or cause.condition == before.condition):
        columns["act_by"] = min(cause.act_by, row.act_by)
    step: WorkStep | None = None
    if worse:
        if row.planned_for and cause.act_by and (row.state == "closed" or cause.act_by < row.planned_for):
            columns["planned_for"] = None
            worse += f" The planned day, {day(row.planned_for)}, no longer holds."
        step = step_now("changed", worse) if row.state == "open" else step_now("reopened", f"Reopened. {worse}")
        columns |= OPEN
    elif cause.verdict != before.verdict and _gist(cause) != _gist(before):
        step = step_now("changed", f"“{before.verdict}” is now “{cause.verdict}”.")
    change_item(connection, row.id, step, **columns)


def _gist(cause: StoredCause) -> tuple[object, ...]:
    """Return what must change before a new verdict is worth a step. A figure in its text drifts by itself."""
    return cause.id, cause.condition, cause.task


def _reason_to_look_again(row: AnyRow, before: StoredCause, cause: StoredCause) -> str:
    """Return why a person must look at the item again, or nothing."""
    if row.cause_state == "cleared":
        return "The problem has come back."
    if row.state == "acknowledged":
        # Compared with what was acknowledged, so that many small steps add up.
        return how_it_worsened(unpack_causes(row.acknowledged_cause)[0], cause)
    if worse := how_it_worsened(before, cause):
        return worse
    if row.state == "closed" and has_new_result(before, cause):
        return "A new result still shows the problem."
    return ""
