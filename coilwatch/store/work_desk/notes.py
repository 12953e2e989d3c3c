"""Finds the notes and photos that were entered together with the results behind a work item."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from coilwatch.fleet.work import CauseFinding, FindingNote, StoredCause
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.records import FIELD_NOTE, SAMPLE
from coilwatch.store.records.notes import read_notes
from coilwatch.store.records.samples import sample_of
from engine.asset import Sample
from engine.parts.taps import without_tap


class NotedSamples(NamedTuple):
    """One entry's note, and its samples."""

    note: FindingNote
    samples: list[Sample]


def noted_samples(connection: Connection, asset_keys: Sequence[int]) -> dict[int, list[NotedSamples]]:
    """Return each asset's entries that have both results and a note, oldest first."""
    of_same_entry = (FIELD_NOTE.c.asset_key == SAMPLE.c.asset_key) & (FIELD_NOTE.c.change_id == SAMPLE.c.change_id)
    query = select(SAMPLE).join(FIELD_NOTE, of_same_entry).where(FIELD_NOTE.c.withdrawn_by.is_(None))
    by_asset: dict[int, dict[int, list[Sample]]] = defaultdict(lambda: defaultdict(list))
    for chunk in in_chunks(asset_keys):
        for row in connection.execute(query.where(FIELD_NOTE.c.asset_key.in_(chunk))):
            by_asset[row.asset_key][row.change_id].append(sample_of(row))
    noted = defaultdict(list)
    for key, by_entry in by_asset.items():
        for each in read_notes(connection, key):
            if samples := by_entry.get(each.change.number):
                note = FindingNote(each.taken.date(), each.change.who, each.text, each.photos)
                noted[key].append(NotedSamples(note, samples))
    return noted


def notes_on(cause: StoredCause, found_on: date | None, noted: Sequence[NotedSamples]) -> list[FindingNote]:
    """Return the notes that came with a cause's results, from the day on which it was found."""
    # Gas can rise too fast while each of its results is still normal.
    results = [result for result in cause.results if result.rank] or cause.results
    notes = []
    for note, samples in noted:
        of_part = [sample for sample in samples if _is_of_its_part(sample, cause)]
        if any(_holds(sample, result, found_on) for sample in of_part for result in results):
            notes.append(note)
    return notes


def _is_of_its_part(sample: Sample, cause: StoredCause) -> bool:
    if sample.position is None or cause.position is None:
        return True
    on_winding = bool(cause.positions)
    parts = {without_tap(each, on_winding=on_winding) for each in cause.positions or [cause.position]}
    return without_tap(sample.position, on_winding=on_winding) in parts


def _holds(sample: Sample, result: CauseFinding, found_on: date | None) -> bool:
    """Return True if a sample has this result, or an earlier one of the same test since the problem was found."""
    values = [sample.values[exam] for exam in (result.exam, *result.entered_as) if exam in sample.values]
    if not values or sample.taken is None or result.date is None:
        return False
    day = sample.taken.date()
    if day == result.date and isinstance(result.value, str):
        return result.value in values  # An earlier visit of that day may have found all well.
    return min(found_on or result.date, result.date) <= day <= result.date
