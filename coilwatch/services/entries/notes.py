"""Adds notes and photos to an asset's record. They are shown to people, and never assessed."""

import re
from collections.abc import Sequence
from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.photo import MOST_PHOTOS_A_NOTE, Photo
from coilwatch.fleet.values import as_whole_number, require
from coilwatch.intake.photos import PhotoSource, read_photo
from coilwatch.intake.typed import parse_taken
from coilwatch.store import BaseStore, Stamp
from coilwatch.store.entering import Entry
from coilwatch.store.records import notes
from coilwatch.store.records.notes import LoggedNote, NewNote

LONGEST_NOTE = 4000
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def record_note(
    store: BaseStore,
    asset_id: str,
    text: str = "",
    photos: Sequence[PhotoSource] = (),
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
) -> LoggedNote:
    """Store a note, photos, or both. The diagnosis does not change.

    Parameters
    ----------
    store : Store
        An open store.
    asset_id : str
        The asset's id in the store.
    text : str, optional
        Up to 4,000 characters.
    photos : list of path or bytes, optional
        Up to six JPEG, PNG or WebP files of 15 MB each. They are stored as JPEG of at most 1,600 pixels a side.
    stamp : Stamp, optional
        Who makes the change. Default: the current user.
    taken : date or datetime, optional
        When it was seen. Default: now.

    Returns
    -------
    LoggedNote
        The note as `Store.logbook` lists it. `store.visits.photo` takes each id in its `photos`.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> coilwatch.record_note(store, "T1", "Bird's nest on radiator 2").text
    "Bird's nest on radiator 2"
    >>> store.close()
    """
    entry = Entry.of(store, None, asset_id, stamp)
    note = NewNote(note_text(text), read_photos(photos), parse_taken(taken))
    if not (note.text or note.photos):
        raise InputError("write a note, or add a photo")
    number, _ = entry.known_by((entry.asset_id, note), of_any_sender=True).write(notes.add_note, note=note)
    return next(each for each in store.visits.notes(asset_id) if each.change.number == number)


def add_photos(store: BaseStore, asset_id: str, entry: int, photos: Sequence[PhotoSource], stamp: Stamp) -> bool:
    """Add photos to the note of an earlier entry. Return False if it had them all, so a retry is harmless."""
    if not photos:
        raise InputError("add a photo")
    number, later = as_whole_number(entry, "entry"), Entry.of(store, None, asset_id, stamp)
    _, is_new = later.write(notes.add_photos, number=number, photos=read_photos(photos))
    return is_new


def note_text(given: str) -> str:
    """Return a note with plain line ends and without control codes, or refuse one that is too long."""
    text = _NOT_TEXT.sub("", require(given, str, "note").replace("\r\n", "\n").replace("\r", "\n")).strip()
    if len(text) > LONGEST_NOTE:
        raise InputError(f"the note has {len(text):,} characters, and may have {LONGEST_NOTE:,}")
    return text


def read_photos(sources: Sequence[PhotoSource]) -> list[Photo]:
    """Return the photos of one note, re-encoded."""
    if not isinstance(sources, list | tuple):
        raise InputError("photos: expected a list of paths, or of the bytes of files")
    if len(sources) > MOST_PHOTOS_A_NOTE:
        raise InputError(f"a note takes {MOST_PHOTOS_A_NOTE} photos at most; put the others in another note")
    return [read_photo(source) for source in sources]
