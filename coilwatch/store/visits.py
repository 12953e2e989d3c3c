"""Stores what one person enters at one asset, all or nothing and exactly once, and reads it back."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import datetime

from sqlalchemy import Connection, select

from coilwatch.fleet.photo import Photo
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables import ASSET, CHANGE, SAMPLE, utc_now
from coilwatch.store.records import entries, notes
from coilwatch.store.records.assets import require_asset
from coilwatch.store.records.changes import Stamp, add_row
from coilwatch.store.records.notes import LoggedNote, NewNote
from coilwatch.store.records.samples import PACKED_COLUMNS, sample_of
from engine.asset import Sample
from signatures.schema.knowledge import Knowledge


def request_digest(stamp: Stamp, content: object) -> str | None:
    """Return what marks a request as one that was sent before, or None if it has no key.

    The sender is no part of it: a shared phone may send an entry again under another sign-in.
    """
    if not stamp.request_key:
        return None
    return hashlib.sha256(ascii(("visit", stamp.request_key, content)).encode()).hexdigest()


class Visits:
    """Writes and reads the entries of one database. An entry's number is that of its change."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def number_of(self, request: str | None) -> int | None:
        """Return the number of the entry that this request made, or None if it has not been saved."""
        with self._database.reading() as connection:
            return _number_of(connection, request)

    def add(
        self,
        asset_id: str,
        samples: Sequence[Sample],
        note: NewNote | None,
        stamp: Stamp,
        request: str | None,
        knowledge: Knowledge,
    ) -> tuple[int | None, bool]:
        """Add an entry. Return its number, and whether it is new. One that adds nothing has no number."""
        with self._database.writing() as connection:
            if number := _number_of(connection, request):
                return number, False
            asset, number = require_asset(connection, asset_id), _open_change(connection, stamp, request)
            added = entries.add_samples(connection, number, asset, samples, knowledge)
            if note:
                notes.add_note(connection, number, asset, note)
            elif not added:
                connection.rollback()
                return None, False
        return number, True

    def add_photos(self, asset_id: str, entry: int, photos: Sequence[Photo], stamp: Stamp) -> bool:
        """Add photos to an entry's note. Return False if it had them all."""
        with self._database.writing() as connection:
            asset = require_asset(connection, asset_id)
            added = notes.add_photos(connection, _open_change(connection, stamp), asset, entry, photos)
            if not added:
                connection.rollback()
        return added

    def correct(self, asset_id: str, new_by_sample: Mapping[int, Sample], stamp: Stamp) -> bool:
        """Replace values in several samples at once. Return False if none differs."""
        with self._database.writing() as connection:
            asset, number = require_asset(connection, asset_id), _open_change(connection, stamp)
            changed = [
                entries.correct_values(connection, number, asset, sample_id, new, stamp.why)
                for sample_id, new in new_by_sample.items()
            ]
            if not any(changed):
                connection.rollback()
        return any(changed)

    def notes(self, asset_id: str) -> list[LoggedNote]:
        """Return an asset's notes, oldest first, with those that were withdrawn."""
        with self._database.reading() as connection:
            return notes.read_notes(connection, require_asset(connection, asset_id).key)

    def photo(self, photo_id: int, *, thumbnail: bool = False) -> bytes:
        """Return a photo as JPEG."""
        with self._database.reading() as connection:
            return notes.read_photo_data(connection, photo_id, thumbnail)

    def samples_at(self, site: str, since: datetime) -> list[tuple[str, str, Sample]]:
        """Return a site's samples since a time, oldest first: the asset's id, who entered it, and the sample."""
        query = (
            select(ASSET.c.id, CHANGE.c.who, *SAMPLE.c[PACKED_COLUMNS])
            .join_from(SAMPLE, ASSET)
            .join(CHANGE, CHANGE.c.id == SAMPLE.c.change_id)
            .where(ASSET.c.site == site, SAMPLE.c.taken >= since, SAMPLE.c.withdrawn_by.is_(None))
            .where(SAMPLE.c.source.is_distinct_from("monitor"))
            .order_by(SAMPLE.c.taken, SAMPLE.c.id)
        )
        with self._database.reading() as connection:
            return [(row.id, row.who, sample_of(row)) for row in connection.execute(query)]


def _number_of(connection: Connection, request: str | None) -> int | None:
    if request is None:
        return None
    return connection.scalar(select(CHANGE.c.id).where(CHANGE.c.request == request))


def _open_change(connection: Connection, stamp: Stamp, request: str | None = None) -> int:
    return add_row(connection, CHANGE, at=utc_now(), who=stamp.who, why=stamp.why, request=request)
