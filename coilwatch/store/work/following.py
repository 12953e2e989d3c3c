"""Keeps the work items in step with the assets' summaries: opens, updates and reopens them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import Connection, insert, select, update

from coilwatch.fleet.work import CauseState, StoredCause, WorkStep, pack_causes, unpack_causes
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.loading import rows_of
from coilwatch.store.work.causes import has_new_result, how_it_worsened, share_results
from coilwatch.store.work.steps import OPEN, change_item, step_now
from engine.dates import day
from engine.parts.positions import parse_position

_GONE = ("cleared", "merged")


def follow_causes(connection: Connection, asset_key: int | None = None) -> None:
    """Bring up to date the items of one asset, or of every asset, whose causes have changed.

    An asset that could not be assessed is left alone, because nothing is known to have cleared.
    """
    held = SUMMARY.c
    behind = [held.causes != held.worked_causes, held.condition.is_not(None)]
    if asset_key is not None:
        behind.append(held.asset_key == asset_key)
    keys = connection.scalars(select(held.asset_key).where(*behind).order_by(held.priority.desc(), held.asset_key))
    for chunk in in_chunks(keys.all()):
        query = select(held.asset_key, held.causes, held.as_of).where(held.asset_key.in_(chunk))
        summaries = {row.asset_key: row for row in connection.execute(query)}
        items, new_items = rows_of(connection, WORK_ITEM, chunk), []
        for key in chunk:
            causes, as_of = unpack_causes(summaries[key].causes), summaries[key].as_of
            new_items += [_new_item(key, cause, as_of) for cause in _follow_asset(connection, items[key], causes)]
        if new_items:
            connection.execute(insert(WORK_ITEM), new_items)
        connection.execute(update(SUMMARY).where(held.asset_key.in_(chunk)).values(worked_causes=held.causes))


def look_again(connection: Connection, asset_keys: Sequence[int]) -> None:
    """Make the next `follow_causes` compare these assets' items, which have come from elsewhere."""
    for chunk in in_chunks(asset_keys):
        connection.execute(update(SUMMARY).where(SUMMARY.c.asset_key.in_(chunk)).values(worked_causes="unknown"))


def cause_of(row: AnyRow) -> StoredCause:
    """Return the cause that an item's row holds."""
    return unpack_causes(row.cause)[0]


def is_same_problem(one: StoredCause, other: StoredCause) -> bool:
    """Return True if two causes have one name and one part, however each spells the part."""
    return one.id == other.id and _at_same_part(one, other)


def _at_same_part(one: StoredCause, other: StoredCause) -> bool:
    return parse_position(one.position) == parse_position(other.position)


def _state_of(cause: StoredCause) -> CauseState:
    return "awaits_verification" if cause.repaired_on else "present"


def _new_item(asset_key: int, cause: StoredCause, as_of: date) -> dict[str, Any]:
    seen = {"cause": pack_causes([cause]), "cause_state": _state_of(cause), "act_by": cause.act_by}
    return {"asset_key": asset_key, "state": "open", "opened_on": as_of, **seen}


def _follow_asset(connection: Connection, rows: list[AnyRow], causes: list[StoredCause]) -> list[StoredCause]:
    """Update one asset's items, and return the causes that have none yet."""
    unmatched = [(row, cause_of(row)) for row in sorted(rows, key=lambda row: row.state == "closed")]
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
        _note_absence(connection, row, before, causes)
    return waiting


def _has_its_name(row: AnyRow, before: StoredCause, cause: StoredCause) -> bool:
    return is_same_problem(before, cause)


def _rests_on_its_results(row: AnyRow, before: StoredCause, cause: StoredCause) -> bool:
    # A test that does not say which part it was made on may be of the same one.
    same_part = _at_same_part(before, cause) or None in (before.position, cause.position)
    return row.cause_state != "cleared" and same_part and share_results(before, cause)


def _note_absence(connection: Connection, row: AnyRow, before: StoredCause, causes: list[StoredCause]) -> None:
    """Say that an item's problem has cleared, or that another item's problem now accounts for its results."""
    heir = next((cause for cause in causes if _rests_on_its_results(row, before, cause)), None)
    state = "merged" if heir else "cleared"
    if state == row.cause_state:
        return
    summary = "The cause has cleared: the results no longer show it."
    if heir:
        summary = f"Its results now count towards another item: “{heir.verdict}”."
    change_item(connection, row.id, step_now("changed", summary), cause_state=state)


def _update_item(connection: Connection, row: AnyRow, before: StoredCause, cause: StoredCause) -> None:
    if cause.repaired_on:  # The item keeps its name, since "not yet verified" would outlive the retest.
        cause = replace(cause, verdict=before.verdict)
    columns: dict[str, Any] = {"cause": pack_causes([cause]), "cause_state": _state_of(cause)}
    if columns == {"cause": row.cause, "cause_state": row.cause_state}:
        return
    worse = _reason_to_look_again(row, before, cause)
    starts_afresh = row.cause_state in _GONE or cause.repaired_on != before.repaired_on or row.state == "closed"
    columns["act_by"] = cause.act_by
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
