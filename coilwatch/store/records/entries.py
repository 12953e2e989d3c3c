"""What a person adds or corrects by hand. Each function tells whether it changed anything."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection, insert, select, update

from coilwatch.errors import InputError
from coilwatch.fleet.parts import event_identity, is_same_part_and_source
from coilwatch.hints import SEE_LOGBOOK
from coilwatch.store.database.tables import CORRECTION, EVENT, SAMPLE
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow, Fields, change_nameplate, mark_changed, stated_fields
from coilwatch.store.records.changes import add_row, check_reason
from coilwatch.store.records.events import event_columns, event_of
from coilwatch.store.records.loading import rows_of
from coilwatch.store.records.samples import (
    CorrectedSample,
    CorrectionKind,
    correction_columns,
    sample_columns,
    sample_of,
)
from engine.asset import Event, Sample
from signatures.schema.knowledge import Knowledge

_LARGEST_ID = 2**31 - 1


def edit_nameplate(connection: Connection, change_id: int, asset: AnyRow, fields: Fields) -> bool:
    """Change the fields that differ from the stored ones."""
    current = stated_fields(asset)
    changes = {name: value for name, value in fields.items() if current.get(name) != value}
    if "type" in changes and not changes["type"]:
        raise InputError("an asset's type can be changed, but not cleared")
    if changes:
        change_nameplate(connection, change_id, asset, changes)
        mark_changed(connection, {asset.key: 0})
    return bool(changes)


def add_samples(
    connection: Connection, change_id: int, asset: AnyRow, samples: Sequence[Sample], knowledge: Knowledge
) -> bool:
    """Add the samples of one entry. Those without a time are all timed now."""
    now = datetime.now().replace(microsecond=0)
    timed = [replace(sample, taken=sample.taken or now) for sample in samples]
    added = [_add_sample(connection, change_id, asset, sample, knowledge) for sample in timed]
    return any(added)


def _add_sample(connection: Connection, change_id: int, asset: AnyRow, sample: Sample, knowledge: Knowledge) -> bool:
    """Add a sample, unless a sample of the same time, part and source already says all of it."""
    for row in rows_of(connection, SAMPLE, [asset.key], SAMPLE.c.taken == sample.taken)[asset.key]:
        held = _corrected(connection, row).standing
        if sample.values.items() <= held.values.items() and is_same_part_and_source(sample, held, knowledge):
            return False
    columns = sample_columns(sample, asset.key, change_id)
    add_row(connection, SAMPLE, **columns)
    mark_changed(connection, {asset.key: len(columns["results"])})
    return True


def correct_values(
    connection: Connection, change_id: int, asset: AnyRow, sample_id: int, new: Sample, reason: str
) -> bool:
    """Replace the values of a stored sample that differ from `new`.

    An exam that the sample lacks is added to it: its value may have been set aside as impossible.
    """
    held = _find_sample(connection, asset, sample_id).standing
    exams = [
        exam
        for exam, value in new.values.items()
        if (value, new.bounds.get(exam)) != (held.values.get(exam), held.bounds.get(exam))
    ]
    return _add_corrections(connection, (asset.key, change_id, sample_id), "corrected", exams, reason, new)


def mark_values(
    connection: Connection,
    change_id: int,
    asset: AnyRow,
    sample_id: int,
    kind: CorrectionKind,
    exams: Sequence[str],
    reason: str,
) -> bool:
    """Excludes or restores the given exams, or without any the whole sample."""
    held = _find_sample(connection, asset, sample_id)
    values = held.versions[-1].values
    if absent := [exam for exam in exams if exam not in values]:
        raise NotFoundError(f"sample {sample_id} has no {absent[0]}; it has {', '.join(values)}")
    changing = [exam for exam in dict.fromkeys(exams or values) if (exam in held.excluded) == (kind == "restored")]
    return _add_corrections(connection, (asset.key, change_id, sample_id), kind, changing, reason)


def add_event(connection: Connection, change_id: int, asset: AnyRow, event: Event) -> bool:
    """Add an event, unless the same one is there."""
    standing = rows_of(connection, EVENT, [asset.key])[asset.key]
    if any(event_identity(event_of(row)) == event_identity(event) for row in standing):
        return False
    add_row(connection, EVENT, asset_key=asset.key, change_id=change_id, **event_columns(event))
    mark_changed(connection, {asset.key: 0})
    return True


def withdraw_event(connection: Connection, change_id: int, asset: AnyRow, event_id: int, reason: str) -> bool:
    """Mark an event as withdrawn."""
    check_reason(reason)
    events = rows_of(connection, EVENT, [asset.key], withdrawn_too=True)[asset.key]
    row = next((row for row in events if row.id == event_id), None)
    if row is None:
        raise NotFoundError(f"{asset.id} has no event {event_id}")
    if row.withdrawn_by is not None:
        return False
    connection.execute(update(EVENT).where(EVENT.c.id == event_id).values(withdrawn_by=change_id))
    mark_changed(connection, {asset.key: 0})
    return True


def _find_sample(connection: Connection, asset: AnyRow, sample_id: int) -> CorrectedSample:
    query = select(SAMPLE).where(
        SAMPLE.c.id == sample_id, SAMPLE.c.asset_key == asset.key, SAMPLE.c.withdrawn_by.is_(None)
    )
    row = connection.execute(query).first() if 0 < sample_id <= _LARGEST_ID else None
    if row is None:
        raise NotFoundError(f"{asset.id} has no sample {sample_id}; {SEE_LOGBOOK} lists them", SEE_LOGBOOK)
    return _corrected(connection, row)


def _corrected(connection: Connection, row: AnyRow) -> CorrectedSample:
    corrections = rows_of(connection, CORRECTION, [row.asset_key], CORRECTION.c.sample_id == row.id)
    return CorrectedSample.of(row.id, sample_of(row), corrections[row.asset_key])


def _add_corrections(
    connection: Connection,
    ids: tuple[int, int, int],
    kind: CorrectionKind,
    exams: list[str],
    reason: str,
    new: Sample | None = None,
) -> bool:
    check_reason(reason)
    if exams:
        connection.execute(insert(CORRECTION), correction_columns(ids, kind, exams, reason, new))
        mark_changed(connection, {ids[0]: 0})
    return bool(exams)
