"""The notes that an asset's report shows."""

from collections.abc import Iterable
from datetime import date

from coilwatch.store.records.notes import LoggedNote
from reports.work import Remark


def remarks_of(notes: Iterable[LoggedNote], as_of: date) -> list[Remark]:
    """Return the notes that stand and were made by that day."""
    standing = (note for note in notes if not note.withdrawn and note.taken.date() <= as_of)
    return [Remark(note.taken.date(), note.change.who, note.text, len(note.photos)) for note in standing]
