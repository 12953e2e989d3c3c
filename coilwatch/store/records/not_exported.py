"""Tells what a store holds on some assets that an export does not."""

from collections.abc import Sequence

from sqlalchemy import Connection, func, select

from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables import metadata
from coilwatch.wording import counted

_NOUNS = {
    "field_note": "field note",
    "old_name": "old name",
    "assessment": "past assessment",
}


def describe_not_exported(connection: Connection, keys: Sequence[int]) -> str:
    """Return a sentence that names all that an export of these assets leaves out, with the numbers."""
    parts = ["who made each change to results, events and nameplates, when and why"]
    for table in metadata.sorted_tables:
        if table.name in _NOUNS:
            query = select(func.count()).select_from(table)
            counts = (connection.scalar(query.where(table.c.asset_key.in_(chunk))) or 0 for chunk in in_chunks(keys))
            if total := sum(counts):
                parts.append(counted(total, _NOUNS[table.name]))
    return (
        f"An export leaves out {'; '.join(parts)}; and all photos, users and withdrawn records. "
        "`coilwatch backup` keeps everything."
    )
