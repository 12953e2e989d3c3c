"""Copies a store as it stood at one moment, while others go on using it, and checks the copy."""

import os
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, LargeBinary, Row, Table, func, insert, select

from coilwatch.drafts import draft_of
from coilwatch.fleet.values import without_nul
from coilwatch.store.database import files
from coilwatch.store.database.connection import Database
from coilwatch.store.database.location import Location, database_url, file_of
from coilwatch.store.database.tables.base import metadata
from coilwatch.store.database.tables.summaries import ASSESSMENT
from coilwatch.store.errors import StoreError

_LARGEST_SEAL = 2**31 - 1


def back_up(source: Database, target: Location) -> None:
    """Copy a store to a new file or an empty database. A file appears under its name only once it is whole."""
    file = file_of(database_url(target))
    if file is None:
        _copy(source, target)
        return
    if file.exists():
        raise StoreError(f"{file}: already exists, and a backup never replaces a file; give a new name")
    if not file.parent.is_dir():
        raise StoreError(f"{file.parent}: there is no such folder")
    files.refuse_foreign_log(file)
    with draft_of(file) as draft:
        write_sealed_copy(source, draft)
        give_name(draft, file)


def write_sealed_copy(source: Database, draft: Path) -> None:
    """Copy a store to a new file. Only its owner may read it, because it has password hashes."""
    draft.touch(0o600)
    checksum = _copy(source, draft)
    try:
        files.seal(draft, checksum)
    except sqlite3.Error as error:
        raise StoreError(f"{draft.name}: the copy could not be finished ({error}); the disk may be full") from None


def give_name(draft: Path, file: Path) -> None:
    """Move a finished copy to its place, unless a store or its log has appeared there meanwhile."""
    files.refuse_foreign_log(file)
    if file.exists() or os.path.lexists(f"{file}-journal"):
        raise StoreError(f"{file}: another store, or its -journal file, is in the way; give a new name")
    draft.rename(file)
    files.sync_folder(file.parent)


def _copy(source: Database, target: Location) -> int:
    with closing(Database(target, create=True)) as copy, source.reading() as reader, copy.writing() as writer:
        if holds_records(writer):
            raise StoreError(f"{copy.name}: already holds records; a backup goes into an empty database")
        return copy_rows(reader, writer)


def holds_records(connection: Connection) -> bool:
    """Return True if any table has a row."""
    return any(connection.execute(select(*table.primary_key).limit(1)).first() for table in metadata.sorted_tables)


def copy_rows(reader: Connection, writer: Connection) -> int:
    """Copy every row into empty tables, read them back, and return their checksum."""
    total = 0
    for table in metadata.sorted_tables:
        for rows in _batches(reader, table):
            writer.execute(insert(table), [row._asdict() for row in rows])
            total += sum(map(_row_checksum, rows))
        if writer.dialect.name == "postgresql":
            _continue_numbering(writer, table)
    if checksum_of(writer) != _as_seal(total):
        raise StoreError("the copy does not read back as it was written, so it was not kept")
    return _as_seal(total)


def checksum_of(connection: Connection) -> int:
    """Return a number that depends on every stored value, and is the same in SQLite and PostgreSQL."""
    batches = (rows for table in metadata.sorted_tables for rows in _batches(connection, table))
    return _as_seal(sum(_row_checksum(row) for rows in batches for row in rows))


def _as_seal(total: int) -> int:
    return total % _LARGEST_SEAL + 1


def _batches(connection: Connection, table: Table) -> Iterator[Sequence[Row[*tuple[Any, ...]]]]:
    has_large_rows = table is not ASSESSMENT and any(isinstance(column.type, LargeBinary) for column in table.c)
    query = select(table).order_by(*table.primary_key)
    return connection.execute(query.execution_options(yield_per=20 if has_large_rows else 2000)).partitions()


def _row_checksum(row: Sequence[object]) -> int:
    checksum = 0
    for value in row:
        if isinstance(value, float):
            value += 0.0  # SQLite keeps no minus sign on a zero.
        data = value if isinstance(value, bytes) else without_nul(f"{value}|").encode()
        checksum = zlib.crc32(data, checksum)
    return checksum


def _continue_numbering(connection: Connection, table: Table) -> None:
    """A sequence never goes back, because no rollback would undo that."""
    if (column := table.autoincrement_column) is not None:
        sequence = func.pg_get_serial_sequence(f'"{table.name}"', column.name)
        connection.execute(select(func.setval(sequence, func.greatest(func.max(column), func.nextval(sequence)))))
