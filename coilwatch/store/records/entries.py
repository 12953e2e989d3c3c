"""Writes the rows of each kind of hand entry. Each function tells whether it changed anything."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from sqlalchemy import Connection, Date, Table, func, insert, select, update

from coilwatch.errors import InputError
from coilwatch.fleet.parts import event_identity, is_same_part_and_source
from coilwatch.hints import SEE_LOGBOOK
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import CORRECTION, EVENT, INSPECTION, RELEASE, SAMPLE
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow, Fields, change_nameplate, mark_changed, stated_fields
from coilwatch.store.records.changes import Stamp, add_row, check_reason
from coilwatch.store.records.events import event_columns, event_of, inspection_columns
from coilwatch.store.records.loading import rows_of
from coilwatch.store.records.reading_blocks import pack_readings
from coilwatch.store.records.samples import (
    CorrectedSample,
    CorrectionKind,
    correction_columns,
    sample_columns,
    sample_of,
)
from coilwatch.store.records.service import event_of_edit
from engine.asset import Event, Inspection, Sample
from engine.parts.positions import parse_position
from signatures.schema.knowledge import Knowledge

_SENT_AT_ONCE = timedelta(minutes=1)
_DAY_OF_ROW = {
    SAMPLE: func.date(SAMPLE.c.taken, type_=Date),
    EVENT: EVENT.c.date,
    INSPECTION: INSPECTION.c.date,
    RELEASE: RELEASE.c.date,
}
"""Each table whose rows have a place in the order of entries, with the day that a row is about."""


@dataclass(frozen=True, slots=True)
class OpenEntry:
    """The transaction in which one entry is written to one asset."""

    connection: Connection
    number: int
    stamp: Stamp
    knowledge: Knowledge
    asset: AnyRow
    adds_asset: bool

    def next_entered(self, waited: timedelta = timedelta(0)) -> datetime:
        """Return the entry's place among those of its asset.

        One that `waited` on a phone arrives out of turn, and must not replace what was entered meanwhile.
        """
        entered = next_entered(self.connection, self.asset.key)
        return entered - waited if waited > _SENT_AT_ONCE else entered

    def rows(self, table: Table, *conditions: Any) -> list[AnyRow]:
        """Return the asset's rows in a table, without those that were withdrawn."""
        return rows_of(self.connection, table, [self.asset.key], *conditions)[self.asset.key]

    def add_row(self, table: Table, **columns: Any) -> None:
        """Add a row to the asset's record."""
        add_row(self.connection, table, **{"asset_key": self.asset.key, "change_id": self.number, **columns})

    def mark_changed(self, added_bytes: int = 0) -> None:
        """Note that the asset's assessments no longer hold."""
        mark_changed(self.connection, {self.asset.key: added_bytes})


def next_entered(connection: Connection, asset_key: int) -> datetime:
    """Return the time in UTC, but later than the asset's last entry even if the clock stood still or went back."""
    latest = (
        select(func.max(table.c.entered)).where(table.c.asset_key == asset_key, table.c.entered.is_not(None))
        for table in _DAY_OF_ROW
    )
    last = max(filter(None, map(connection.scalar, latest)), default=datetime.min)
    return max(datetime.now(UTC).replace(tzinfo=None), last + timedelta(microseconds=1))


def require_new_asset(entry: OpenEntry, asset_id: str) -> bool:
    """Refuse an entry that was to add an asset, if the id is taken."""
    if entry.adds_asset:
        return True
    if entry.asset.id != asset_id:
        raise InputError(f"{asset_id!r} is an old name of {entry.asset.id}; release it before another unit takes it")
    raise InputError(f"the store already has an asset {asset_id!r}")


def edit_nameplate(entry: OpenEntry, fields: Fields) -> bool:
    """Change the fields that differ from the stored ones. A change of `in_service` is also an event of today."""
    current = stated_fields(entry.asset)
    changes = {name: value for name, value in fields.items() if current.get(name) != value}
    if "type" in changes and not changes["type"]:
        raise InputError("an asset's type can be changed, but not cleared")
    event = None
    if "in_service" in fields:
        event = event_of_edit(entry.connection, entry.asset, fields["in_service"], entry.knowledge)
    if changes:
        change_nameplate(entry.connection, entry.number, entry.asset, changes)
        entry.mark_changed()
    is_dated = event is not None and add_event(entry, event)
    return is_dated or bool(changes)


def add_samples(entry: OpenEntry, samples: Sequence[Sample], waited: timedelta = timedelta(0)) -> bool:
    """Add the samples that say something new. Those without a date are all timed now."""
    now, entered = datetime.now().replace(microsecond=0), entry.next_entered(waited)
    added = False
    for given in samples:
        taken = given.taken or now
        # A laboratory's row has no known place in its day, even if a program enters it by itself.
        sample = replace(given, taken=taken, entered=None if given.file else entered)
        if not _repeats_what_stands(entry, sample, taken.date()):
            columns = sample_columns(sample, entry.asset.key, entry.number)
            entry.add_row(SAMPLE, **columns)
            entry.mark_changed(len(columns["results"]))
            added = True
    if added and any(sample.source == "monitor" for sample in samples):
        pack_readings(entry.connection, [entry.asset.key])
    return added


def _repeats_what_stands(entry: OpenEntry, sample: Sample, day: date) -> bool:
    """Return True if a sample of the same time, part and source says all of this, and nothing has overtaken it."""
    on_that_day = SAMPLE.c.taken.between(datetime.combine(day, time.min), datetime.combine(day, time.max))
    # Without an order, the database looks only at that day of a long record.
    of_day = select(SAMPLE).where(SAMPLE.c.asset_key == entry.asset.key, on_that_day, SAMPLE.c.withdrawn_by.is_(None))
    rows = entry.connection.execute(of_day).all()
    if not any(row.taken == sample.taken for row in rows):
        return False
    held = [_corrected(entry, row).standing for row in rows if row.taken == sample.taken or row.entered]
    twins = [each for each in held if _says_all_of(each, sample, entry.knowledge)]
    if not twins or sample.entered is None:
        return bool(twins)
    said_last = max(each.entered or datetime.min for each in twins)
    if any(each.entered and each.entered > said_last and _contradicts(each, sample) for each in held):
        return False
    return not _has_entry_after(entry, said_last, day, EVENT, INSPECTION, RELEASE)


def _says_all_of(held: Sample, new: Sample, knowledge: Knowledge) -> bool:
    has_its_values = new.values.items() <= held.values.items()
    return held.taken == new.taken and has_its_values and is_same_part_and_source(new, held, knowledge)


def _contradicts(one: Sample, other: Sample) -> bool:
    part, other_part = parse_position(one.position), parse_position(other.position)
    differs = any(one.values.get(exam, value) != value for exam, value in other.values.items())
    return differs and (part.covers(other_part) or other_part.covers(part))


def _has_entry_after(entry: OpenEntry, entered: datetime, day: date, *tables: Table) -> bool:
    return any(entry.rows(table, _DAY_OF_ROW[table] == day, table.c.entered > entered) for table in tables)


def add_event(entry: OpenEntry, event: Event, waited: timedelta = timedelta(0)) -> bool:
    """Add an event, unless the same one is there and nothing of its day has been entered since.

    A request that states the service anew is always kept, since an entry from between the two may still be on its way.
    """
    kind = entry.knowledge.events.get(event.kind)
    states_service = bool(kind and kind.service and entry.stamp.request_key)
    twins = [row for row in entry.rows(EVENT) if event_identity(event_of(row)) == event_identity(event)]
    if twins and not states_service:
        said_last = max(row.entered or datetime.min for row in twins)
        if not _has_entry_after(entry, said_last, event.date, *_DAY_OF_ROW):
            return False
    entry.add_row(EVENT, **event_columns(replace(event, entered=entry.next_entered(waited))))
    entry.mark_changed()
    return True


def add_events(entry: OpenEntry, events: Sequence[Event], waited: timedelta) -> bool:
    """Add several events as `add_event` does."""
    added = [add_event(entry, event, waited) for event in events]
    return any(added)


def add_inspection(entry: OpenEntry, inspection: Inspection) -> bool:
    """Add what an inspection found. Its author, time and note are those of the entry, unless it has its own."""
    columns = inspection_columns(inspection)
    for name, default in {"author": entry.stamp.who, "entered": entry.next_entered(), "note": entry.stamp.why}.items():
        columns[name] = columns[name] or default
    entry.add_row(INSPECTION, **columns)
    entry.mark_changed()
    return True


def withdraw_event(entry: OpenEntry, event_id: int, reason: str) -> bool:
    """Mark an event as withdrawn."""
    check_reason(reason)
    events = rows_of(entry.connection, EVENT, [entry.asset.key], withdrawn_too=True)[entry.asset.key]
    row = next((row for row in events if row.id == event_id), None)
    if row is None:
        raise NotFoundError(f"{entry.asset.id} has no event {event_id}")
    if row.withdrawn_by is not None:
        return False
    entry.connection.execute(update(EVENT).where(EVENT.c.id == event_id).values(withdrawn_by=entry.number))
    entry.mark_changed()
    return True


def correct_values(entry: OpenEntry, sample_id: int, new: Sample, reason: str) -> bool:
    """Replace the values of a stored sample that differ from `new`.

    An exam that the sample lacks is added to it: its value may have been set aside as impossible.
    """
    held = _find_sample(entry, sample_id).standing
    exams = [
        exam
        for exam, value in new.values.items()
        if (value, new.bounds.get(exam)) != (held.values.get(exam), held.bounds.get(exam))
    ]
    return _add_corrections(entry, sample_id, "corrected", exams, reason, new)


def correct_samples(entry: OpenEntry, new_by_sample: Mapping[int, Sample]) -> bool:
    """Replace values in several samples at once."""
    changed = [correct_values(entry, sample_id, new, entry.stamp.why) for sample_id, new in new_by_sample.items()]
    return any(changed)


def mark_values(entry: OpenEntry, sample_id: int, kind: CorrectionKind, exams: Sequence[str], reason: str) -> bool:
    """Exclude or restore the given exams, or without any the whole sample."""
    held = _find_sample(entry, sample_id)
    values = held.versions[-1].values
    if absent := [exam for exam in exams if exam not in values]:
        raise NotFoundError(f"sample {sample_id} has no {absent[0]}; it has {', '.join(values)}")
    changing = [exam for exam in dict.fromkeys(exams or values) if (exam in held.excluded) == (kind == "restored")]
    return _add_corrections(entry, sample_id, kind, changing, reason)


def _find_sample(entry: OpenEntry, sample_id: int) -> CorrectedSample:
    rows = entry.rows(SAMPLE, SAMPLE.c.id == sample_id) if 0 < sample_id <= LARGEST_ID else []
    if not rows:
        raise NotFoundError(f"{entry.asset.id} has no sample {sample_id}; {SEE_LOGBOOK} lists them", SEE_LOGBOOK)
    return _corrected(entry, rows[0])


def _corrected(entry: OpenEntry, row: AnyRow) -> CorrectedSample:
    return CorrectedSample.of(row.id, sample_of(row), entry.rows(CORRECTION, CORRECTION.c.sample_id == row.id))


def _add_corrections(
    entry: OpenEntry, sample_id: int, kind: CorrectionKind, exams: list[str], reason: str, new: Sample | None = None
) -> bool:
    check_reason(reason)
    if exams:
        ids = entry.asset.key, entry.number, sample_id
        entry.connection.execute(insert(CORRECTION), correction_columns(ids, kind, exams, reason, new))
        entry.mark_changed()
    return bool(exams)
