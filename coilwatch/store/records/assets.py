"""The assets' own rows: finding them, adding them, and changing their nameplates."""

import json
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from sqlalchemy import Connection, Row, bindparam, insert, select, update

from coilwatch.errors import InputError
from coilwatch.fleet.compartments import parent_of
from coilwatch.fleet.near_misses import near_misses
from coilwatch.fleet.values import as_name, as_names
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET, NAMEPLATE_CHANGE, OLD_NAME
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.errors import NotFoundError
from engine.asset import Asset

Fields = Mapping[str, float | str | bool | None]
"""Nameplate fields, and `type`. None clears a field."""
AnyRow = Row[*tuple[Any, ...]]

MAX_ID_LENGTH = 200
RECORD_WAS_WITHDRAWN = "withdrawn"
"""The `worked_causes` of an asset that returns to the fleet. Its old work items rest on what was withdrawn."""
_SEARCHED = ("name", "site", "unit", "serial", "external_id", "manufacturer", "model")


def asset_of(row: AnyRow) -> Asset:
    """Return the asset that a row holds."""
    return Asset(row.id, row.type, json.loads(row.nameplate))


def find_asset(connection: Connection, asset_id: str) -> AnyRow | None:
    """Return the row of the asset with this id or old name, even if its whole record was withdrawn, or None."""
    asset_id = as_name(asset_id)
    if "\0" in asset_id:
        return None
    if row := connection.execute(select(ASSET).where(ASSET.c.id == asset_id)).first():
        return row
    by_old_name = select(ASSET).join(OLD_NAME).where(OLD_NAME.c.name == asset_id, OLD_NAME.c.released_by.is_(None))
    return connection.execute(by_old_name).first()


def find_in_fleet(connection: Connection, asset_id: str) -> AnyRow | None:
    """Return the asset's row, or None if there is none or its whole record was withdrawn."""
    row = find_asset(connection, asset_id)
    return row if row and connection.execute(select(SUMMARY).where(SUMMARY.c.asset_key == row.key)).first() else None


def fleet_ids(connection: Connection) -> Sequence[str]:
    """Return the id of every asset in the fleet."""
    return connection.scalars(select(ASSET.c.id).join(SUMMARY)).all()


def require_asset(connection: Connection, asset_id: str) -> AnyRow:
    """Return the asset's row, or raise NotFoundError with the ids that were probably meant."""
    asset_id = as_name(asset_id)
    if row := find_asset(connection, asset_id):
        return row
    ids = fleet_ids(connection)
    close = near_misses(asset_id, ids) or get_close_matches(asset_id[:MAX_ID_LENGTH], ids, n=3, cutoff=0.7)
    hint = f"; did you mean {' or '.join(map(repr, close))}?" if close else ""
    raise NotFoundError(f"the store has no asset {asset_id[:MAX_ID_LENGTH]!r}{hint}")


def sizes_of(connection: Connection, asset_ids: Iterable[str] | None) -> list[tuple[int, int]]:
    """Return the key and stored bytes of the named assets, or of all."""
    if asset_ids is None:
        query = select(*ASSET.c["key", "stored_bytes"]).join(SUMMARY).order_by(ASSET.c.key)
        rows: Iterable[AnyRow] = connection.execute(query)
    else:
        rows = [require_asset(connection, asset_id) for asset_id in as_names(asset_ids, "asset_ids")]
    return list(dict.fromkeys((row.key, row.stored_bytes) for row in rows))


def check_id(asset_id: str) -> None:
    """Refuse an id that is empty, too long, or has control codes."""
    if not asset_id.strip() or len(asset_id) > MAX_ID_LENGTH or re.search(r"[\x00-\x1f\x7f]", asset_id):
        raise InputError(f"{asset_id[:60]!r} cannot name an asset: give 1 to {MAX_ID_LENGTH} printable characters")


def add_assets(
    connection: Connection, change_id: int, stated: Mapping[str, Fields], beside_results: Container[str] = ()
) -> dict[str, int]:
    """Add new assets, and return the key of each. An asset whose `type` is not stated gets the default."""
    if not stated:
        return {}
    rows = [
        {"id": name, "revision": 1, "stored_bytes": 0, **columns_of(Asset(name), False, fields)}
        for name, fields in stated.items()
    ]
    connection.execute(insert(ASSET), rows)
    keys = {
        row.id: row.key for row in connection.execute(select(ASSET.c.id, ASSET.c.key).where(ASSET.c.id.in_(stated)))
    }
    connection.execute(insert(SUMMARY), [{"asset_key": key} for key in keys.values()])
    entries = [log_entry(keys[name], change_id, fields, name in beside_results) for name, fields in stated.items()]
    connection.execute(insert(NAMEPLATE_CHANGE), entries)
    return keys


def add_if_absent(connection: Connection, change_id: int, asset_id: str, fields: Fields) -> bool:
    """Add an asset, or bring back a withdrawn one. Return False if the fleet already has it."""
    if find_in_fleet(connection, asset_id):
        return False
    check_id(asset_id)
    if withdrawn := find_asset(connection, asset_id):
        change_nameplate(connection, change_id, withdrawn, fields)
        mark_changed(connection, {withdrawn.key: 0})
    else:
        add_assets(connection, change_id, {asset_id: fields})
    return True


def stated_fields(row: AnyRow) -> dict[str, float | str | bool]:
    """Return an asset's nameplate, with `type` if that was stated."""
    return {**json.loads(row.nameplate), **({"type": row.type} if row.typed else {})}


def change_nameplate(
    connection: Connection, change_id: int, row: AnyRow, fields: Fields, *, beside_results: bool = False
) -> None:
    """Change an asset's fields, and log the change."""
    connection.execute(update(ASSET).where(ASSET.c.key == row.key), columns_of(asset_of(row), row.typed, fields))
    connection.execute(insert(NAMEPLATE_CHANGE), log_entry(row.key, change_id, fields, beside_results))


def mark_changed(connection: Connection, added_bytes: Mapping[int, int]) -> None:
    """Tells the next sweep to redo the assets with these keys. One that had left the fleet returns to it."""
    if added_bytes:
        statement = update(ASSET).where(ASSET.c.key == bindparam("changed"))
        statement = statement.values(revision=ASSET.c.revision + 1, stored_bytes=ASSET.c.stored_bytes + bindparam("by"))
        connection.execute(statement, [{"changed": key, "by": size} for key, size in added_bytes.items()])
        changed = select(ASSET.c.key).outerjoin(SUMMARY).where(ASSET.c.key.in_(added_bytes))
        if returning := connection.scalars(changed.where(SUMMARY.c.asset_key.is_(None))).all():
            rows = [{"asset_key": key, "worked_causes": RECORD_WAS_WITHDRAWN} for key in returning]
            connection.execute(insert(SUMMARY), rows)


def external_id_of(row: AnyRow) -> str | None:
    """Return an asset's number in another system, from a row with its nameplate."""
    number = json.loads(row.nameplate).get("external_id")
    return None if number is None else str(number)


def key_of(database: Database, asset_id: str) -> int:
    """Return the number that stays with an asset when it is renamed."""
    with database.reading() as connection:
        return int(require_asset(connection, asset_id).key)


def columns_of(asset: Asset, typed: bool, fields: Fields) -> dict[str, object]:
    """Return the columns of an asset's row, with these fields changed."""
    nameplate = {name: value for name, value in {**asset.nameplate, **fields}.items() if value is not None}
    stated_type = nameplate.pop("type", None)
    return {
        "type": stated_type or asset.type,
        "typed": typed or stated_type is not None,
        "nameplate": json.dumps(nameplate),
        **{name: str(nameplate.get(name, "")) for name in ("site", "unit", "criticality")},
        "parent": parent_of(Asset(asset.id, nameplate=nameplate)),
        "search_text": " ".join([asset.id, *(str(nameplate.get(name, "")) for name in _SEARCHED)]).casefold(),
    }


def log_entry(key: int, change_id: int, fields: Fields, beside_results: bool) -> dict[str, Any]:
    """Return the columns of a row that logs a change of nameplate."""
    return {
        "asset_key": key,
        "change_id": change_id,
        "fields": json.dumps(dict(fields)),
        "beside_results": beside_results,
    }
