"""Releases as rows: adding one, and taking one back."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import select, update

from coilwatch.errors import InputError
from coilwatch.fleet.orders import pack
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET, RELEASE
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.changes import check_reason
from coilwatch.store.records.entries import OpenEntry
from coilwatch.store.records.loading import rows_of
from engine.orders import Release


def release_columns(release: Release, *, is_news: bool) -> dict[str, Any]:
    """Return the columns that a release fills in its row."""
    return {"date": release.date, "entered": release.entered, "content": pack(release), "is_news": is_news}


def ids_released_since(database: Database, since: date) -> set[str]:
    """Return the ids of the assets that have a release of this day or later."""
    query = select(ASSET.c.id).join(RELEASE).where(RELEASE.c.date >= since, RELEASE.c.withdrawn_by.is_(None))
    with database.reading() as connection:
        return set(connection.scalars(query))


def record_changed(asset_id: str) -> InputError:
    """Return the refusal of a release for an asset that is no longer as the engineer saw it."""
    return InputError(f"nothing was released, because {asset_id} has changed since you looked at it; look again")


def add_releases(entry: OpenEntry, releases: Sequence[Release], revision: int) -> bool:
    """Add releases, unless the record has changed since the `revision` on which they were decided."""
    if entry.asset.revision != revision:
        raise record_changed(entry.asset.id)
    entered = entry.next_entered()
    for release in releases:
        entry.add_row(RELEASE, **release_columns(replace(release, entered=entered), is_news=True))
    entry.mark_changed()
    return True


def take_back_release(entry: OpenEntry, release_id: int, reason: str) -> bool:
    """Mark one release as withdrawn."""
    check_reason(reason)
    rows = rows_of(entry.connection, RELEASE, [entry.asset.key], withdrawn_too=True)[entry.asset.key]
    row = next((row for row in rows if row.id == release_id), None)
    if row is None:
        raise NotFoundError(f"{entry.asset.id} has no release {release_id}")
    if row.withdrawn_by is not None:
        return False
    entry.connection.execute(
        update(RELEASE).where(RELEASE.c.id == row.id).values(withdrawn_by=entry.number, is_news=True)
    )
    entry.mark_changed()
    return True
