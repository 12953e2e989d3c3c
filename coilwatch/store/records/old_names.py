"""The names that assets had before, and the compartments that belong to an asset by its name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection, select, update

from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET, CHANGE, OLD_NAME
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import MAX_ID_LENGTH, find_asset
from coilwatch.store.records.changes import Change, add_row
from coilwatch.store.records.compartments import compartments_of

OldNameKind = Literal["renamed", "merged", "misspelt"]
_IN_FORCE = OLD_NAME.c.released_by.is_(None)


@dataclass(frozen=True, slots=True)
class OldName:
    """Another name of `asset`. Unless it is `released`, files and commands that use it reach that asset."""

    name: str
    asset: str
    kind: OldNameKind
    remarks: list[str]
    change: Change
    released: bool


def read_old_names(connection: Connection, asset_key: int | None = None) -> list[OldName]:
    """Return the old names of one asset or of all, oldest first."""
    query = select(OLD_NAME, ASSET.c.id.label("asset"), *CHANGE.c["who", "at", "why"]).join(ASSET)
    query = query.join(CHANGE, CHANGE.c.id == OLD_NAME.c.change_id).order_by(OLD_NAME.c.id)
    if asset_key is not None:
        query = query.where(OLD_NAME.c.asset_key == asset_key)
    return [
        OldName(
            row.name,
            row.asset,
            row.kind,
            row.remarks.splitlines(),
            Change(row.who, row.at, row.why, row.change_id),
            released=row.released_by is not None,
        )
        for row in connection.execute(query)
    ]


def present_names(connection: Connection) -> dict[str, str]:
    """Return each old name that is in force, with the present name of its asset."""
    query = select(OLD_NAME.c.name, ASSET.c.id).join(ASSET).where(_IN_FORCE)
    return {row.name: row.id for row in connection.execute(query)}


def add_old_name(
    connection: Connection, change_id: int, asset_key: int, name: str, kind: OldNameKind, remarks: Sequence[str] = ()
) -> None:
    """Let a name reach an asset that is now called otherwise."""
    columns = {"name": name, "kind": kind, "remarks": "\n".join(remarks)}
    add_row(connection, OLD_NAME, asset_key=asset_key, change_id=change_id, **columns)


def release(connection: Connection, change_id: int, name: str) -> None:
    """Stop an old name from reaching its asset."""
    connection.execute(update(OLD_NAME).where(OLD_NAME.c.name == name, _IN_FORCE).values(released_by=change_id))


def release_with_compartments(connection: Connection, change_id: int, name: str) -> list[str]:
    """Free an old name for another unit, with the names that its compartments took from it. Return all of them."""
    owner = find_asset(connection, name)
    if owner is None or owner.id == name:
        raise NotFoundError(f"{name[:MAX_ID_LENGTH]!r} is not an old name of any asset")
    compartments = {row.id for row in compartments_of(connection, owner.id)}
    names = [name]
    for old, present in present_names(connection).items():
        if present in compartments and old.startswith(f"{name}-"):
            names.append(old)
    for each in names:
        release(connection, change_id, each)
    return names


def name_after_renaming(database: Database, key: int, old_name: str) -> str | None:
    """Return the present id of the asset with this key, if it once had that other name. It may have released it."""
    query = select(ASSET.c.id).join(OLD_NAME, OLD_NAME.c.asset_key == ASSET.c.key)
    with database.reading() as connection:
        return connection.scalar(query.where(ASSET.c.key == key, OLD_NAME.c.name == old_name).limit(1))
