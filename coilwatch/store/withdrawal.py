"""Takes back a whole import or entry. Its rows stay on record, but count as if they had never come."""

import json

from sqlalchemy import ColumnElement, Connection, Table, delete, func, insert, or_, select, update

from coilwatch.errors import InputError
from coilwatch.store.assets import AnyRow, columns_of, mark_changed
from coilwatch.store.changes import check_reason
from coilwatch.store.database import in_chunks
from coilwatch.store.errors import NotFoundError
from coilwatch.store.loading import rows_of
from coilwatch.store.samples import correction_columns
from coilwatch.store.tables import (
    ASSET,
    CHANGE,
    CORRECTION,
    EVENT,
    NAMEPLATE_CHANGE,
    NOTE,
    SAMPLE,
    SERIES_BLOCK,
    SUMMARY,
)
from engine.asset import Asset

_RECORDS = (SAMPLE, EVENT, SERIES_BLOCK, NOTE)


def withdraw_change(connection: Connection, change_id: int, number: int, only_key: int | None, reason: str) -> int:
    """Returns how many assets it touched."""
    check_reason(reason)
    if not 0 < number < change_id:
        raise NotFoundError(f"the store has no change {number}; `coilwatch history` shows their numbers")

    def made_by_it(table: Table) -> list[ColumnElement[bool]]:
        return [table.c.change_id == number, *([] if only_key is None else [table.c.asset_key == only_key])]

    tables = (*_RECORDS, NAMEPLATE_CHANGE)
    is_mark = *made_by_it(CORRECTION), CORRECTION.c.kind == "excluded"
    marks = connection.execute(select(CORRECTION).where(*is_mark)).all()
    if not marks and not any(connection.scalar(select(t.c.id).where(*made_by_it(t)).limit(1)) for t in tables):
        raise InputError(f"change {number} added nothing there; a correction is undone by another")
    keys: set[int] = set()
    for table in tables:
        standing = *made_by_it(table), table.c.withdrawn_by.is_(None)
        keys.update(connection.scalars(select(table.c.asset_key).where(*standing).distinct()))
        connection.execute(update(table).where(*standing).values(withdrawn_by=change_id))
    keys.update(mark.asset_key for mark in marks if _lift(connection, change_id, mark, reason))
    connection.execute(update(CHANGE).where(CHANGE.c.id == change_id).values(withdraws=number))
    for chunk in in_chunks(sorted(keys)):
        mark_changed(connection, dict.fromkeys(chunk, 0))
        for row in connection.execute(select(ASSET).where(ASSET.c.key.in_(chunk))).all():
            _settle(connection, row, change_id)
    return len(keys)


def _lift(connection: Connection, change_id: int, mark: AnyRow, reason: str) -> bool:
    """Restores an excluded value, unless its sample is withdrawn too or somebody has had a later word on it."""
    said = CORRECTION.c
    later = select(said.id).where(
        said.asset_key == mark.asset_key, said.sample_id == mark.sample_id, said.exam == mark.exam, said.id > mark.id
    )
    withdrawn = select(SAMPLE.c.withdrawn_by).where(SAMPLE.c.id == mark.sample_id)
    if connection.scalar(withdrawn) or connection.scalar(later.limit(1)):
        return False
    ids = mark.asset_key, change_id, mark.sample_id
    connection.execute(insert(CORRECTION), correction_columns(ids, "restored", [mark.exam], reason))
    return True


def _settle(connection: Connection, row: AnyRow, change_id: int) -> None:
    """An asset with nothing left leaves the fleet. One with later records keeps the nameplate that it came with."""
    log = NAMEPLATE_CHANGE.c
    standing = (
        select(table.c.id).where(table.c.asset_key == row.key, table.c.withdrawn_by.is_(None)).limit(1)
        for table in (*_RECORDS, NAMEPLATE_CHANGE)
    )
    if any(connection.scalar(query) for query in standing):
        # Later files that agreed with it left no entry of their own, and its type says whose gases they hold.
        until_now = or_(log.withdrawn_by.is_(None), log.withdrawn_by == change_id)
        first = connection.scalar(select(func.min(log.id)).where(log.asset_key == row.key, until_now))
        connection.execute(update(NAMEPLATE_CHANGE).where(log.id == first).values(withdrawn_by=None))
    else:
        connection.execute(delete(SUMMARY).where(SUMMARY.c.asset_key == row.key))
    entries = rows_of(connection, NAMEPLATE_CHANGE, [row.key])[row.key]
    fields = {name: value for entry in entries for name, value in json.loads(entry.fields).items()}
    connection.execute(update(ASSET).where(ASSET.c.key == row.key), columns_of(Asset(row.id), False, fields))
