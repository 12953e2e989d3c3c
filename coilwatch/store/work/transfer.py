"""Moves work items between a store and an export."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection, func, select

from coilwatch.fleet.work import SYSTEM, WorkRecord, WorkStep, unpack_causes
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.loading import rows_of
from coilwatch.store.work.causes import is_same_problem
from coilwatch.store.work.following import cause_of, look_again
from coilwatch.store.work.steps import add_item, add_steps, change_item, reference_step, steps_of

_COLUMNS = [name for name in WorkRecord.__slots__ if name not in ("number", "steps")]
_LARGEST_NUMBER_KEPT = 10**9


def load_work(connection: Connection, keys: Sequence[int]) -> dict[str, list[WorkRecord]]:
    """Return the work items of the assets with these keys, by the asset's id."""
    records: dict[str, list[WorkRecord]] = {}
    for chunk in in_chunks(keys):
        query = select(WORK_ITEM, ASSET.c.id.label("asset")).join(ASSET).where(ASSET.c.key.in_(chunk))
        rows = connection.execute(query.order_by(WORK_ITEM.c.id)).all()
        steps = steps_of(connection, [row.id for row in rows])
        for row in rows:
            columns = {name: getattr(row, name) for name in _COLUMNS}
            records.setdefault(row.asset, []).append(WorkRecord(row.id, **columns, steps=steps.get(row.id, [])))
    return records


def import_work(connection: Connection, work: Mapping[int, Sequence[WorkRecord]]) -> list[int]:
    """Add the items and steps that the store lacks. Return the asset's key for each item that this changed.

    `work` is by the asset's key. A new item keeps its number if that is free, because people quote it elsewhere.
    """
    changed, renumbered = [], []
    for key, records in work.items():
        stored = rows_of(connection, WORK_ITEM, [key])[key]
        for record in records:
            cause = unpack_causes(record.cause)[0]
            alike = [row for row in stored if is_same_problem(cause_of(row), cause)]
            if row := min(alike, key=lambda row: row.id != record.number, default=None):
                stored.remove(row)
                if not _merge(connection, row, record):
                    continue
            elif _is_free(connection, record.number):
                _add(connection, key, record, id=record.number)
            else:
                renumbered.append((key, record))
            changed.append(key)
    _continue_numbering(connection)
    for key, record in renumbered:
        _add(connection, key, record)
    look_again(connection, sorted(set(changed)))
    return changed


def _is_free(connection: Connection, number: int) -> bool:
    taken = select(WORK_ITEM.c.id).where(WORK_ITEM.c.id == number)
    return 0 < number <= _LARGEST_NUMBER_KEPT and connection.scalar(taken) is None


def _continue_numbering(connection: Connection) -> None:
    """Keep PostgreSQL's counter ahead of the numbers that were given by hand."""
    if connection.dialect.name == "postgresql":
        connection.execute(
            select(func.setval(func.pg_get_serial_sequence("work_item", "id"), func.max(WORK_ITEM.c.id)))
        )


def _add(connection: Connection, key: int, record: WorkRecord, **number: int) -> None:
    add_item(connection, record.steps, asset_key=key, **number, **{name: getattr(record, name) for name in _COLUMNS})


def _merge(connection: Connection, row: AnyRow, record: WorkRecord) -> bool:
    """Add the steps of people that the item lacks. The side on which somebody decided last gives the state."""
    held = steps_of(connection, [row.id]).get(row.id, [])
    new = [step for step in record.steps if step.who != SYSTEM and step not in held]
    add_steps(connection, row.id, new)
    if _last_decision(new) > _last_decision(held):
        decided = replace(record, opened_on=min(record.opened_on, row.opened_on), reference=row.reference)
        change_item(connection, row.id, None, **{name: getattr(decided, name) for name in _COLUMNS})
    return _merge_reference(connection, row, record, held, new) or bool(new)


def _merge_reference(
    connection: Connection, row: AnyRow, record: WorkRecord, held: list[WorkStep], new: list[WorkStep]
) -> bool:
    """Take the file's reference if it is the later word, or was typed into an export of an item that never had one."""
    ours, theirs = ([step.at for step in steps if step.kind == "referenced"] for steps in (held, new))
    if theirs and max(theirs) >= max(ours, default=datetime.min):
        change_item(connection, row.id, None, reference=record.reference)
        return True
    if record.reference and row.reference is None and not ours:
        change_item(connection, row.id, reference_step(record.reference), reference=record.reference)
        return True
    return False


def _last_decision(steps: list[WorkStep]) -> datetime:
    decisions = (step.at for step in steps if step.who != SYSTEM and step.kind not in ("comment", "referenced"))
    return max(decisions, default=datetime.min)
