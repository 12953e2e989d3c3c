"""Corrects or withdraws one whole entry, and says who may: its author for a day, and an engineer at any time.

An author may not change an upload, or an entry that somebody else has corrected.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

from coilwatch.errors import InputError
from coilwatch.fleet.values import utc_now
from coilwatch.intake.typed import Typed, parse_sample
from coilwatch.store import BaseStore, Logbook, NotFoundError, Stamp
from coilwatch.store.entering import Entry, Recorded
from coilwatch.store.records.changes import Change
from coilwatch.store.records.entries import correct_samples
from coilwatch.store.records.logbook import LoggedEvent, LoggedInspection, LoggedSample
from coilwatch.store.records.notes import LoggedNote
from coilwatch.store.records.sample_pages import logbook_of_entry
from coilwatch.store.records.withdrawal import take_back
from signatures.schema.knowledge import Knowledge

OWN_ENTRY_WINDOW = timedelta(hours=24)


class NotYourEntryError(InputError):
    """Only an engineer may change this entry."""


@dataclass(frozen=True, slots=True)
class LoggedEntry:
    """All that one change added to an asset, and that still stands."""

    change: Change
    samples: list[LoggedSample]
    events: list[LoggedEvent]
    notes: list[LoggedNote]
    inspections: list[LoggedInspection]
    has_nameplate: bool

    def why_not_for(self, who: str) -> str | None:
        """Return why only an engineer may change this entry, or None if this technician may."""
        if self.inspections:
            return "this entry is of an inspection"
        if self.change.who != who:
            return f"this entry is {self.change.who}'s"
        if utc_now() - self.change.at > OWN_ENTRY_WINDOW:
            return "this entry is more than a day old"
        if any(sample.original.file for sample in self.samples):
            return "this entry came from a file"
        others = [fix.change.who for sample in self.samples for fix in sample.corrections if fix.change.who != who]
        return f"{others[0]} has corrected this entry" if others else None


def entries_of(log: Logbook) -> dict[int, LoggedEntry]:
    """Return the entries of a logbook that were not withdrawn, by their numbers."""
    with_nameplate = {each.change.number for each in log.nameplate}
    entries: dict[int, LoggedEntry] = {}

    def entry_of(change: Change) -> LoggedEntry:
        return entries.setdefault(change.number, LoggedEntry(change, [], [], [], [], change.number in with_nameplate))

    for sample in log.samples:
        if not sample.withdrawn:
            entry_of(sample.change).samples.append(sample)
    for event in log.events:
        if not event.withdrawn:
            entry_of(event.change).events.append(event)
    for note in log.notes:
        if not note.withdrawn:
            entry_of(note.change).notes.append(note)
    for found in log.inspections:
        if not found.withdrawn:
            entry_of(found.change).inspections.append(found)
    return entries


def changeable_entry(log: Logbook, number: int, who: str, *, is_engineer: bool) -> LoggedEntry:
    """Return an entry, or raise NotYourEntryError if this user may not change it."""
    entry = entries_of(log).get(number)
    if entry is None:
        raise NotFoundError(f"{log.asset.id} has no entry {number}, or it was withdrawn")
    if not is_engineer and (reason := entry.why_not_for(who)):
        raise NotYourEntryError(f"{reason}, so only an engineer can change it")
    return entry


def correct_entry(
    store: BaseStore,
    knowledge: Knowledge,
    asset_id: str,
    number: int,
    results_by_sample: Mapping[int, Typed],
    stamp: Stamp,
    *,
    is_engineer: bool,
) -> Recorded:
    """Replace values in an entry's samples, all or nothing, and reassess the asset. The old values stay on record."""
    log = logbook_of_entry(store.database, asset_id, number)
    entry = changeable_entry(log, number, stamp.who, is_engineer=is_engineer)
    if foreign := results_by_sample.keys() - {sample.id for sample in entry.samples}:
        raise NotFoundError(f"entry {number} has no sample {min(foreign)}")
    if not results_by_sample:
        raise InputError("change at least one value")
    new = {key: parse_sample(knowledge, log.asset.type, typed) for key, typed in results_by_sample.items()}
    return Entry.of(store, knowledge, asset_id, stamp).save(correct_samples, new_by_sample=new)


def withdraw_entry(
    store: BaseStore, knowledge: Knowledge, asset_id: str, number: int, stamp: Stamp, *, is_engineer: bool
) -> Recorded:
    """Take back an entry with its results, events, note and photos, and reassess the asset. It stays on record."""
    entry = changeable_entry(
        logbook_of_entry(store.database, asset_id, number), number, stamp.who, is_engineer=is_engineer
    )
    if entry.has_nameplate:
        raise InputError(f"this entry also set the nameplate; `coilwatch withdraw {number}` takes it back")
    return Entry.of(store, knowledge, asset_id, stamp).save(take_back, number=number)
