"""Gives an asset another name, or moves its whole record into another asset. Both keep the old name."""

import json
from dataclasses import replace

from sqlalchemy import Column, Connection, MetaData, delete, select, update

from coilwatch.errors import InputError
from coilwatch.store.database.tables.records import ASSET, NAMEPLATE_CHANGE, SERIES_BLOCK
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import (
    AnyRow,
    Fields,
    asset_of,
    change_nameplate,
    check_id,
    columns_of,
    find_asset,
    find_in_fleet,
    mark_changed,
    require_asset,
    stated_fields,
)
from coilwatch.store.records.changes import add_row
from coilwatch.store.records.loading import rows_of
from coilwatch.store.records.old_names import add_old_name, release
from coilwatch.store.records.reading_blocks import forget_blocks, pack_readings
from coilwatch.store.records.series_blocks import block_columns, in_load_unit, read_block


def rename_row(connection: Connection, change_id: int, row: AnyRow, new_id: str) -> None:
    """Change an asset's id. A name that leads to another asset of the fleet is refused."""
    check_id(new_id)
    holder = find_asset(connection, new_id)
    if holder and holder.key != row.key:
        if holder.id != new_id:
            raise InputError(f"{new_id!r} is an old name of {holder.id}; release that name first, or merge the two")
        if find_in_fleet(connection, new_id):
            raise InputError(f"the store already has an asset {new_id!r}; if the two are one unit, merge them")
        # All that was stored under that name has been withdrawn. It stays on record, and counts for nothing.
        _move_rows(connection, holder, row)
    release(connection, change_id, new_id)
    columns = columns_of(replace(asset_of(row), id=new_id), row.typed, {})
    connection.execute(update(ASSET).where(ASSET.c.key == row.key), {**columns, "id": new_id})
    mark_changed(connection, {row.key: 0})


def merge_rows(connection: Connection, change_id: int, source: AnyRow, target: AnyRow) -> None:
    """Move everything of `source` to `target`, whose nameplate stands wherever both have a value."""
    fields = {**stated_fields(source), **stated_fields(target)}
    _align_load_units(connection, change_id, source, target, fields)
    _move_rows(connection, source, target)
    # A withdrawal builds the nameplate again from its log, which now holds the entries of both.
    log = rows_of(connection, NAMEPLATE_CHANGE, [target.key])[target.key]
    logged = {name: value for entry in log for name, value in json.loads(entry.fields).items()}
    if overruled := {name: value for name, value in fields.items() if logged.get(name) != value}:
        change_nameplate(connection, change_id, target, overruled)
    columns = columns_of(asset_of(target), False, fields)
    columns["known_since"] = min(filter(None, (source.known_since, target.known_since)), default=None)
    connection.execute(update(ASSET).where(ASSET.c.key == target.key), columns)
    mark_changed(connection, {target.key: source.stored_bytes})


def keep_misspelling(connection: Connection, change_id: int, name: str, meant: str) -> None:
    """Let a misspelt name reach the asset that it means, in later files too."""
    target, holder = require_asset(connection, meant), find_asset(connection, name)
    if holder and holder.key == target.key:
        return
    if holder:  # An earlier upload under this name has been undone.
        _move_rows(connection, holder, target)
    add_old_name(connection, change_id, target.key, name, "misspelt")


def columns_that_name_an_asset(connection: Connection) -> list[Column[int]]:
    """Return every column that refers to an asset. The database is asked, so that no table can be forgotten."""
    schema = MetaData()
    schema.reflect(connection)
    key = schema.tables[ASSET.name].c.key
    return [column for table in schema.tables.values() for column in table.c if column.references(key)]


def _move_rows(connection: Connection, source: AnyRow, target: AnyRow) -> None:
    """Point every row of one asset to another, and remove the first."""
    connection.execute(delete(SUMMARY).where(SUMMARY.c.asset_key == source.key))
    for row in (source, target):
        forget_blocks(connection, row.key)
    for column in columns_that_name_an_asset(connection):
        connection.execute(update(column.table).where(column == source.key).values({column.name: target.key}))
    # Both may have had a work item for one problem, so the next assessment compares them all again.
    connection.execute(update(SUMMARY).where(SUMMARY.c.asset_key == target.key).values(worked_causes="unknown"))
    connection.execute(delete(ASSET).where(ASSET.c.key == source.key))
    # No old assessment of either may pass for one of the joined record.
    revision = max(source.revision, target.revision) + 1
    connection.execute(update(ASSET).where(ASSET.c.key == target.key).values(revision=revision))
    pack_readings(connection, [target.key])


def _align_load_units(connection: Connection, change_id: int, source: AnyRow, target: AnyRow, fields: Fields) -> None:
    """An asset's load is stored in one unit, so the series of `source` is stored again in that of `target`."""
    block = SERIES_BLOCK.c
    with_load = select(block.load_unit).where(block.withdrawn_by.is_(None), block.load_unit != "").limit(1)
    ours, theirs = (connection.scalar(with_load.where(block.asset_key == row.key)) for row in (source, target))
    if ours is None or theirs is None or ours == theirs:
        return
    for stored in rows_of(connection, SERIES_BLOCK, [source.key])[source.key]:
        series = in_load_unit(read_block(stored.data, stored.load_unit), theirs, target.id, fields)
        for columns in block_columns(series):
            # It keeps the number of its import, so that undoing that import still takes it back.
            add_row(connection, SERIES_BLOCK, asset_key=source.key, change_id=stored.change_id, **columns)
        connection.execute(update(SERIES_BLOCK).where(block.id == stored.id).values(withdrawn_by=change_id))
