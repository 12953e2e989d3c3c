"""Copies a store as it stood at one moment, while others go on using it."""

import os
import tempfile
from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, Table, func, insert, select

from coilwatch.store.database.connection import Database
from coilwatch.store.database.location import Location, database_url, file_of
from coilwatch.store.database.note_tables import PHOTO
from coilwatch.store.database.tables import SERIES_BLOCK, metadata
from coilwatch.store.errors import StoreError


def back_up(source: Database, target: Location) -> None:
    """Copy a store to a new file or an empty database.

    A file appears under its name only once it is whole, and only its owner may read it: it has password hashes.
    """
    file = file_of(database_url(target))
    if file is None:
        _copy(source, target)
        return
    if file.exists():
        raise StoreError(f"{file}: already exists, and a backup never replaces a file; give a new name")
    if not file.parent.is_dir():
        raise StoreError(f"{file.parent}: there is no such folder")
    with tempfile.TemporaryDirectory(prefix=f"{file.name}.", suffix=".partial", dir=file.parent) as folder:
        partial = Path(folder, file.name)
        partial.touch(0o600)
        _copy(source, partial)
        if os.path.lexists(f"{partial}-wal"):  # SQLite could not move its log into the file.
            raise StoreError(f"{file}: the backup could not be finished; the disk may be full")
        partial.rename(file)


def _copy(source: Database, target: Location) -> None:
    with closing(Database(target, create=True)) as copy, source.reading() as reader, copy.writing() as writer:
        if any(writer.scalar(select(func.count()).select_from(table)) for table in metadata.sorted_tables):
            raise StoreError(f"{copy.name}: already holds records; a backup goes into an empty database")
        for table in metadata.sorted_tables:
            query = select(table).order_by(*table.primary_key)
            rows = reader.execute(query.execution_options(yield_per=20 if table in (SERIES_BLOCK, PHOTO) else 2000))
            for part in rows.mappings().partitions():
                writer.execute(insert(table), [dict(row) for row in part])
            if not copy.file:
                _continue_numbering(writer, table)


def _continue_numbering(connection: Connection, table: Table) -> None:
    if (column := table.autoincrement_column) is not None:
        sequence = func.pg_get_serial_sequence(f'"{table.name}"', column.name)
        connection.execute(select(func.setval(sequence, func.max(column))))
