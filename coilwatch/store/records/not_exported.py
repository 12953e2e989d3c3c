"""Tells what a store holds on some assets that an export does not."""

from collections.abc import Iterable

from sqlalchemy import func, select

from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import FIELD_NOTE, OLD_NAME
from coilwatch.store.database.tables.summaries import ASSESSMENT
from coilwatch.store.records.assets import sizes_of
from coilwatch.wording import counted

_NOUNS = {FIELD_NOTE: "field note", OLD_NAME: "old name", ASSESSMENT: "past assessment"}


def describe_not_exported(database: Database, asset_ids: Iterable[str] | None) -> str:
    """Return a sentence that names all that an export of these assets leaves out, with the numbers."""
    parts = ["who made each change to results, events and nameplates, and why"]
    with database.reading() as connection:
        keys = [key for key, _ in sizes_of(connection, asset_ids)]
        for table, noun in _NOUNS.items():
            query = select(func.count()).select_from(table)
            counts = (connection.scalar(query.where(table.c.asset_key.in_(chunk))) or 0 for chunk in in_chunks(keys))
            if total := sum(counts):
                parts.append(counted(total, noun))
    return (
        f"An export leaves out {'; '.join(parts)}; and all photos, users, saved plans and withdrawn records. "
        "`coilwatch backup` keeps everything."
    )
