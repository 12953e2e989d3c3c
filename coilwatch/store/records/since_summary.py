"""What has come into an asset's record since its summary was made, and the record as it would be without that."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, Date, Table, delete, func, select, update

from coilwatch.store.database.tables.records import (
    ASSET,
    CORRECTION,
    EVENT,
    INSPECTION,
    NAMEPLATE_CHANGE,
    NOTE,
    OLD_NAME,
    RELEASE,
    SAMPLE,
    SERIES_BLOCK,
    TRACE,
)
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.withdrawal import rebuild_nameplate

_RESULTS_AND_WORK = (SAMPLE, EVENT, SERIES_BLOCK, TRACE, INSPECTION, RELEASE, NOTE)
_WITHDRAWABLE = (*_RESULTS_AND_WORK, NAMEPLATE_CHANGE)


def _seen(table: Table) -> ColumnElement[Any]:
    """Return the number of the last change that the summary of a row's asset reflects."""
    return select(SUMMARY.c.seen_change).where(SUMMARY.c.asset_key == table.c.asset_key).scalar_subquery()


def _is_new(table: Table) -> ColumnElement[bool]:
    is_new = table.c.change_id > _seen(table)
    return is_new & table.c.withdrawn_by.is_(None) if "withdrawn_by" in table.c else is_new


def _is_newly_withdrawn(table: Table) -> ColumnElement[bool]:
    return (table.c.withdrawn_by > _seen(table)) & (table.c.change_id <= _seen(table))


def _having(connection: Connection, keys: Sequence[int], table: Table, test: ColumnElement[bool]) -> set[int]:
    return set(connection.scalars(select(table.c.asset_key).where(table.c.asset_key.in_(keys), test).distinct()))


def with_new_results(connection: Connection, keys: Sequence[int], as_of: date) -> set[int]:
    """Return those of these assets that have gained results or work, or on which a dated one has come into view."""
    found: set[int] = set()
    for table in _RESULTS_AND_WORK:
        found |= _having(connection, keys, table, _is_new(table))
    for table, day in ((SAMPLE, func.date(SAMPLE.c.taken, type_=Date)), (EVENT, EVENT.c.date)):
        seen_on = select(SUMMARY.c.as_of).where(SUMMARY.c.asset_key == table.c.asset_key).scalar_subquery()
        found |= _having(connection, keys, table, (day > seen_on) & (day <= as_of) & table.c.withdrawn_by.is_(None))
    return found


def with_corrections(connection: Connection, keys: Sequence[int]) -> set[int]:
    """Return those of these assets of which a value, the nameplate or the name was changed, or anything withdrawn."""
    found: set[int] = set()
    for table in (CORRECTION, NAMEPLATE_CHANGE, OLD_NAME):
        found |= _having(connection, keys, table, _is_new(table))
    for table in _WITHDRAWABLE:
        found |= _having(connection, keys, table, _is_newly_withdrawn(table))
    return found


def corrected_days(connection: Connection, key: int) -> set[date]:
    """Return the days of an asset's samples that were corrected or withdrawn."""
    corrected = select(CORRECTION.c.sample_id).where(CORRECTION.c.asset_key == key, _is_new(CORRECTION))
    is_changed = SAMPLE.c.id.in_(corrected) | _is_newly_withdrawn(SAMPLE)
    times = connection.scalars(select(SAMPLE.c.taken).where(SAMPLE.c.asset_key == key, is_changed))
    return {taken.date() for taken in times if taken}


@contextmanager
def on_trial(connection: Connection) -> Iterator[None]:
    """Let the record be changed and read, and then put it back as it was."""
    savepoint = connection.begin_nested()
    try:
        yield
    finally:
        savepoint.rollback()


def leave_out_new_results(connection: Connection, keys: Sequence[int]) -> None:
    """Take out the results and work that these assets have gained. Use it only `on_trial`."""
    for table in _RESULTS_AND_WORK:
        _leave_out_new_rows(connection, keys, table)


def undo_corrections(connection: Connection, keys: Sequence[int]) -> None:
    """Put back what was corrected or withdrawn. Use it only `on_trial`."""
    connection.execute(delete(CORRECTION).where(CORRECTION.c.asset_key.in_(keys), _is_new(CORRECTION)))
    for table in _WITHDRAWABLE:
        withdrawn = update(table).where(table.c.asset_key.in_(keys), _is_newly_withdrawn(table))
        connection.execute(withdrawn.values(withdrawn_by=None))
    _leave_out_new_rows(connection, keys, NAMEPLATE_CHANGE)
    for row in connection.execute(select(ASSET).where(ASSET.c.key.in_(keys))).all():
        rebuild_nameplate(connection, row)


def _leave_out_new_rows(connection: Connection, keys: Sequence[int], table: Table) -> None:
    new = update(table).where(table.c.asset_key.in_(keys), _is_new(table))
    connection.execute(new.values(withdrawn_by=table.c.change_id))
