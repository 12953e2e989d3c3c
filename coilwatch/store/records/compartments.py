"""Finds the assets that belong to another, such as a transformer's tap changer."""

from collections.abc import Sequence

from sqlalchemy import Connection, select

from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow, require_asset
from coilwatch.store.records.loading import StoredAsset, load_assets


def compartments_of(connection: Connection, asset_id: str) -> list[AnyRow]:
    """Return the rows of the fleet's assets that belong to this one, such as its tap changer."""
    query = select(ASSET).join(SUMMARY).where(ASSET.c.parent == asset_id)
    return list(connection.execute(query.order_by(ASSET.c.id)))


def compartment_rows(database: Database, keys: Sequence[int]) -> list[AnyRow]:
    """Return the rows of the compartments of the assets with these keys."""
    with database.reading() as connection:
        return compartments_by_key(connection, keys)


def load_compartments_of(database: Database, keys: Sequence[int]) -> list[StoredAsset]:
    """Return those compartments with their records."""
    with database.reading() as connection:
        return load_assets(connection, [row.key for row in compartments_by_key(connection, keys)])


def compartments_by_key(connection: Connection, keys: Sequence[int]) -> list[AnyRow]:
    """Return the rows of the fleet's assets that belong to any of the assets with these keys."""
    owner = ASSET.alias("owner")
    query = select(ASSET).select_from(SUMMARY.join(ASSET).join(owner, owner.c.id == ASSET.c.parent))
    return [row for chunk in in_chunks(keys) for row in connection.execute(query.where(owner.c.key.in_(chunk)))]


def load_compartments(database: Database, asset_id: str) -> list[StoredAsset]:
    """Return the packed rows of the assets that belong to the one with this id or old name."""
    with database.reading() as connection:
        rows = compartments_of(connection, require_asset(connection, asset_id).id)
        return load_assets(connection, [row.key for row in rows]) if rows else []
