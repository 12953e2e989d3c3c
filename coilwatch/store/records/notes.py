"""The notes and photos that people add to an asset. They are shown, and never assessed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet.photo import MOST_PHOTOS_A_NOTE, Photo
from coilwatch.store.database.note_tables import FIELD_NOTE, PHOTO
from coilwatch.store.database.tables import CHANGE
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import Change, add_row

_LARGEST_ID = 2**31 - 1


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


def add_note(connection: Connection, change_id: int, asset: AnyRow, note: NewNote) -> None:
    """Add a note with its photos."""
    taken = note.taken or datetime.now().replace(microsecond=0)
    add_row(connection, FIELD_NOTE, asset_key=asset.key, change_id=change_id, taken=taken, text=note.text)
    add_photos(connection, change_id, asset, change_id, note.photos)


def add_photos(connection: Connection, change_id: int, asset: AnyRow, entry: int, photos: Sequence[Photo]) -> bool:
    """Add to the note of the change numbered `entry` those photos that it does not have yet."""
    notes = FIELD_NOTE.c
    query = select(notes.id).where(notes.asset_key == asset.key, notes.change_id == entry, notes.withdrawn_by.is_(None))
    note_id = connection.scalar(query) if 0 < entry <= _LARGEST_ID else None
    if note_id is None:
        raise NotFoundError(f"{asset.id} has no note in entry {entry}, or it was withdrawn")
    held = set(connection.scalars(select(PHOTO.c.digest).where(PHOTO.c.note_id == note_id)))
    new = {photo.digest: photo for photo in photos if photo.digest not in held}
    if len(held) + len(new) > MOST_PHOTOS_A_NOTE:
        raise InputError(f"a note takes {MOST_PHOTOS_A_NOTE} photos at most; put the others in another note")
    for digest, photo in new.items():
        content = {"digest": digest, "data": photo.data, "thumbnail": photo.thumbnail}
        add_row(connection, PHOTO, note_id=note_id, change_id=change_id, **content)
    return bool(new)


def read_notes(connection: Connection, asset_key: int) -> list[LoggedNote]:
    """Return an asset's notes, oldest first, with those that were withdrawn. One that is still empty is left out."""
    of_asset = FIELD_NOTE.c.asset_key == asset_key
    rows = connection.execute(select(FIELD_NOTE).where(of_asset).order_by(*FIELD_NOTE.c["taken", "id"])).all()
    photos: dict[int, list[int]] = {row.id: [] for row in rows}
    query = select(PHOTO.c.note_id, PHOTO.c.id).join(FIELD_NOTE, FIELD_NOTE.c.id == PHOTO.c.note_id).where(of_asset)
    for note_id, photo_id in connection.execute(query.order_by(PHOTO.c.id)):
        photos[note_id].append(photo_id)
    notes = []
    for row in rows:
        if row.text or photos[row.id]:
            made = _change(connection, row.change_id)
            withdrawn = _change(connection, row.withdrawn_by) if row.withdrawn_by else None
            notes.append(LoggedNote(row.id, row.taken, row.text, photos[row.id], made, withdrawn))
    return notes


def read_all_notes(connection: Connection) -> dict[int, list[LoggedNote]]:
    """Return the notes of every asset that has any, by the asset's key."""
    keys = connection.scalars(select(FIELD_NOTE.c.asset_key).distinct()).all()
    return {key: read_notes(connection, key) for key in keys}


def _change(connection: Connection, number: int) -> Change:
    row = connection.execute(select(CHANGE).where(CHANGE.c.id == number)).one()
    return Change(row.who, row.at, row.why, number)


def read_photo_data(connection: Connection, photo_id: int, thumbnail: bool) -> bytes:
    """Return a photo as JPEG. That of a withdrawn note is no longer given out."""
    query = select(PHOTO.c.thumbnail if thumbnail else PHOTO.c.data).join(
        FIELD_NOTE, FIELD_NOTE.c.id == PHOTO.c.note_id
    )
    query = query.where(PHOTO.c.id == photo_id, FIELD_NOTE.c.withdrawn_by.is_(None))
    data = connection.scalar(query) if 0 < photo_id <= _LARGEST_ID else None
    if data is None:
        raise NotFoundError(f"the store has no photo {photo_id}")
    return bytes(data)
