"""Reads and copies a store of any format without opening it, since that would upgrade it."""

import shutil

from sqlalchemy import MetaData, create_engine, func, insert, select

from coilwatch.store.database import schema
from coilwatch.store.database.location import database_url


def rows_in(location):
    engine, tables = create_engine(database_url(location)), MetaData()
    with engine.connect() as connection:
        tables.reflect(connection)
        rows = {
            table.name: [row._asdict() for row in connection.execute(select(table).order_by(*table.primary_key))]
            for table in tables.sorted_tables
        }
    engine.dispose()
    return rows


def copy_as_stored(file, db):
    """Put a released store at `db`, in its own format, and return `db`."""
    if "://" not in db:
        return shutil.copyfile(file, db)
    rows = rows_in(shutil.copyfile(file, "source.db"))
    engine, tables = create_engine(database_url(db)), MetaData()
    with engine.begin() as connection:
        schema.upgrade(connection, rows.pop("alembic_version")[0]["version_num"])
        tables.reflect(connection)
        for table in tables.sorted_tables:
            if rows.get(table.name):
                connection.execute(insert(table), rows[table.name])
                if (key := table.autoincrement_column) is not None:
                    sequence = func.pg_get_serial_sequence(f'"{table.name}"', key.name)
                    connection.execute(select(func.setval(sequence, func.max(key))))
    engine.dispose()
    return db
