"""Tells whether an asset's record has moved on since one change."""

from sqlalchemy import select

from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import (
    CORRECTION,
    EVENT,
    FIELD_NOTE,
    INSPECTION,
    NAMEPLATE_CHANGE,
    RELEASE,
    SAMPLE,
)
from coilwatch.store.records.assets import require_asset

_CAN_BE_WITHDRAWN = (SAMPLE, EVENT, INSPECTION, RELEASE, NAMEPLATE_CHANGE, FIELD_NOTE)


def has_changed_since(database: Database, asset_id: str, number: int) -> bool:
    """Return True if a later change added, corrected or withdrew something of this asset."""
    is_later = [(table, table.c.change_id > number) for table in (*_CAN_BE_WITHDRAWN, CORRECTION)]
    is_later += [(table, table.c.withdrawn_by > number) for table in _CAN_BE_WITHDRAWN]
    with database.reading() as connection:
        key = require_asset(connection, asset_id).key
        queries = (select(table.c.id).where(table.c.asset_key == key, test) for table, test in is_later)
        return any(connection.scalar(query.limit(1)) for query in queries)
