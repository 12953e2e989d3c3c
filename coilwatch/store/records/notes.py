"""The notes and photos that people add to an asset. They are shown, and never assessed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet.photo import MOST_PHOTOS_A_NOTE, Photo
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import ASSET, CHANGE, FIELD_NOTE, PHOTO, SAMPLE
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import require_asset
from coilwatch.store.records.changes import Change, add_row, read_change
from coilwatch.store.records.entries import OpenEntry
from coilwatch.store.records.samples import PACKED_COLUMNS, sample_of
from engine.asset import Sample


@dataclass(frozen=True, slots=True)
class NewNote:
    """A note to be stored. Without a time, it is timed now."""

    text: str
    photos: Sequence[Photo] = ()
    taken: datetime | None = None


@dataclass(frozen=True, slots=True)
class LoggedNote:
    """A note, with the ids of its photos. `taken` is the site's clock."""

    id: int
    taken: datetime
    text: str
    photos: list[int]
    change: Change
    withdrawn: Change | None


def add_note(entry: OpenEntry, note: NewNote) -> bool:
    """Add a note with its photos."""
    entry.add_row(FIELD_NOTE, taken=note.taken or datetime.now().replace(microsecond=0), text=note.text)
    add_photos(entry, entry.number, note.photos)
    return True


def add_photos(entry: OpenEntry, number: int, photos: Sequence[Photo]) -> bool:
    """Add to the note of the entry with this number those photos that it does not have yet."""
    connection, asset, notes = entry.connection, entry.asset, FIELD_NOTE.c
    query = select(notes.id).where(
        notes.asset_key == asset.key, notes.change_id == number, notes.withdrawn_by.is_(None)
    )
    note_id = connection.scalar(query) if 0 < number <= LARGEST_ID else None
    if note_id is None:
        raise NotFoundError(f"{asset.id} has no note in entry {number}, or it was withdrawn")
    held = set(connection.scalars(select(PHOTO.c.digest).where(PHOTO.c.note_id == note_id)))
    new = {photo.digest: photo for photo in photos if photo.digest not in held}
    if len(held) + len(new) > MOST_PHOTOS_A_NOTE:
        raise InputError(f"a note takes {MOST_PHOTOS_A_NOTE} photos at most; put the others in another note")
    for digest, photo in new.items():
        content = {"digest": digest, "data": photo.data, "thumbnail": photo.thumbnail}
        add_row(connection, PHOTO, note_id=note_id, change_id=entry.number, **content)
    return bool(new)


def read_notes(connection: Connection, asset_key: int) -> list[LoggedNote]:
    """Return an asset's notes, oldest first, with those that were withdrawn. One that is still empty is left out."""
    of_asset = FIELD_NOTE.c.asset_key == asset_key
    with_author = select(FIELD_NOTE, *CHANGE.c["who", "at", "why"]).join(CHANGE, CHANGE.c.id == FIELD_NOTE.c.change_id)
    rows = connection.execute(with_author.where(of_asset).order_by(*FIELD_NOTE.c["taken", "id"])).all()
    photos: dict[int, list[int]] = {row.id: [] for row in rows}
    query = select(PHOTO.c.note_id, PHOTO.c.id).join(FIELD_NOTE, FIELD_NOTE.c.id == PHOTO.c.note_id).where(of_asset)
    for note_id, photo_id in connection.execute(query.order_by(PHOTO.c.id)):
        photos[note_id].append(photo_id)
    notes = []
    for row in rows:
        if row.text or photos[row.id]:
            made = Change(row.who, row.at, row.why, row.change_id)
            withdrawn = read_change(connection, row.withdrawn_by)
            notes.append(LoggedNote(row.id, row.taken, row.text, photos[row.id], made, withdrawn))
    return notes


class Visits:
    """Reads back what people entered on their visits."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def notes(self, asset_id: str) -> list[LoggedNote]:
        """Return an asset's notes, oldest first, with those that were withdrawn."""
        with self._database.reading() as connection:
            return read_notes(connection, require_asset(connection, asset_id).key)

    def notes_by_key(self) -> dict[int, list[LoggedNote]]:
        """Return the notes of every asset that has any, by the asset's key."""
        with self._database.reading() as connection:
            keys = connection.scalars(select(FIELD_NOTE.c.asset_key).distinct()).all()
            return {key: read_notes(connection, key) for key in keys}

    def photo(self, photo_id: int, *, thumbnail: bool = False) -> bytes:
        """Return a photo as JPEG. That of a withdrawn note is no longer given out."""
        query = select(PHOTO.c.thumbnail if thumbnail else PHOTO.c.data)
        query = query.join(FIELD_NOTE, FIELD_NOTE.c.id == PHOTO.c.note_id)
        query = query.where(PHOTO.c.id == photo_id, FIELD_NOTE.c.withdrawn_by.is_(None))
        with self._database.reading() as connection:
            data = connection.scalar(query) if 0 < photo_id <= LARGEST_ID else None
        if data is None:
            raise NotFoundError(f"the store has no photo {photo_id}")
        return bytes(data)

    def samples_at(self, site: str, since: datetime) -> list[tuple[str, Change, Sample]]:
        """Return a site's samples since a time, oldest first: the asset's id, the change, and the sample."""
        query = (
            select(ASSET.c.id, *CHANGE.c["who", "at", "why"], SAMPLE.c.change_id, *SAMPLE.c[PACKED_COLUMNS])
            .join_from(SAMPLE, ASSET)
            .join(CHANGE, CHANGE.c.id == SAMPLE.c.change_id)
            .where(ASSET.c.site == site, SAMPLE.c.taken >= since, SAMPLE.c.withdrawn_by.is_(None))
            .where(SAMPLE.c.source.is_distinct_from("monitor"))
            .order_by(SAMPLE.c.taken, SAMPLE.c.id)
        )
        with self._database.reading() as connection:
            rows = connection.execute(query).all()
        return [(row.id, Change(row.who, row.at, row.why, row.change_id), sample_of(row)) for row in rows]
