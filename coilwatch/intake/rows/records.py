"""Adds to the fleet the rows of tables of events, frequency-response traces and an export's notes."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime

import numpy as np

from coilwatch.errors import InputError
from coilwatch.fleet.export_format import (
    ENTERED_COLUMN,
    FAULT_SIZE_COLUMNS,
    KNOWN_SINCE_COLUMN,
    ORIGIN_COLUMNS,
    UNREAD_COLUMN,
    VALUE_ROWS_COLUMN,
)
from coilwatch.fleet.values import as_utc
from coilwatch.intake.cells.text import Cell, exact_text, key_of, shown, text_of
from coilwatch.intake.rows.builder import FleetBuilder
from coilwatch.intake.rows.identity import Identity
from coilwatch.intake.rows.series import read_numbers
from coilwatch.intake.tables.conventions import Moments, decimal_marks
from coilwatch.intake.tables.kinds import TRACE_READINGS
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from engine.asset import UNDATED, DataNote, Event, Sample
from engine.grading.frequency_response import trace_results
from engine.parts.positions import LONGEST_POSITION


def add_events(
    layout: Layout, identities: list[Identity], moments: Moments, naming: Naming, builder: FleetBuilder
) -> None:
    """Add each row's event to its asset's history."""
    column = layout.column("event")
    rows = zip(identities, moments.taken, layout.cells("event"), layout.cells("note"), strict=True)
    positions, entered = _positions(layout, naming), entered_of(layout)
    currents_ka, durations_s = (_fault_sizes(layout, name, identities, naming, builder) for name in FAULT_SIZE_COLUMNS)
    for index, (identity, taken, cell, note) in enumerate(rows):
        if not identity.id or naming.vocabulary.is_missing(text_of(cell)):
            continue
        kind = naming.vocabulary.events.get(key_of(text_of(cell)))
        if kind and taken:
            remark = exact_text(note) if layout.is_export else text_of(note)
            component = _component(layout, index, identity.id, naming, builder)
            event = Event(kind, taken.date(), remark, component, positions[index], entered.get(index))
            if naming.knowledge.events[kind].has_fault_current:
                event = replace(event, current_ka=currents_ka.get(index), duration_s=durations_s.get(index))
            builder.fleet.histories[identity.id].events.append(event)
            continue
        if kind is None:
            known = ", ".join(event.title.lower() for event in naming.knowledge.events.values())
            problem, where = f"{shown(cell)} is not a known event ({known})", column.index if column else None
        else:
            problem, where = moments.problems.get(index, "an event needs a date"), moments.column
        builder.note(identity.id, layout.table.note(f"{problem}; set aside", index, where))


def _fault_sizes(
    layout: Layout, name: str, identities: list[Identity], naming: Naming, builder: FleetBuilder
) -> dict[int, float]:
    """Return the currents or durations of faults, by row. One that cannot be read is left out, with a note."""
    column = layout.column(name)
    if column is None:
        return {}
    numbers, problems = read_numbers(layout, column, decimal_marks(layout, naming), naming)
    for index, cell in enumerate(layout.cells(name)):
        if cell in problems:
            builder.note(identities[index].id, layout.table.note(f"{problems[cell]}; set aside", index, column.index))
    return {index: float(number) for index, number in enumerate(numbers) if not np.isnan(number)}


def _positions(layout: Layout, naming: Naming) -> list[str | None]:
    """Return each row's position, or None for the whole unit."""
    if layout.is_export:
        return [exact_text(cell) or None for cell in layout.cells("position")]
    return [str(part)[:LONGEST_POSITION] or None for part in layout.parts(naming)] or [None] * len(layout.table.rows)


def _component(layout: Layout, index: int, asset_id: str, naming: Naming, builder: FleetBuilder) -> str | None:
    """Return the id of the component that an event's row names. One that the knowledge base lacks is "other"."""
    column = layout.column("component")
    text = text_of(layout.table.columns[column.index][index]) if column else ""
    if column is None or naming.vocabulary.is_missing(text):
        bushing = layout.column("bushing")
        return "bushing" if bushing and text_of(layout.table.columns[bushing.index][index]) else None
    if layout.is_export:
        return text
    if component := naming.vocabulary.component(text):
        return component
    message = f"{shown(text)} is not a known component, so the work clears no finding"
    builder.note(asset_id, layout.table.note(message, index, column.index))
    return "other" if "other" in naming.knowledge.components else None


def add_traces(
    layout: Layout, identities: list[Identity], moments: Moments, naming: Naming, builder: FleetBuilder
) -> None:
    """Add a sample for each pair of traces: their agreement in each band. One asset, date and part make a pair."""
    table, marks, fields = layout.table, decimal_marks(layout, naming), layout.by_target("field")
    columns = [fields[name][0] for name in TRACE_READINGS]
    numbers, problems = zip(*(read_numbers(layout, column, marks, naming) for column in columns), strict=True)
    sweeps: dict[tuple[str, datetime | None, str | None], list[int]] = defaultdict(list)
    positions = _positions(layout, naming)
    for index, (identity, taken) in enumerate(zip(identities, moments.taken, strict=True)):
        if index in moments.problems:
            builder.note(identity.id, table.note(f"{moments.problems[index]}; set aside", index, moments.column))
        elif identity.id:
            sweeps[identity.id, taken, positions[index]].append(index)
    for (asset_id, taken, position), indices in sweeps.items():
        for column, found in zip(columns, problems, strict=True):
            for index in indices if found else ():
                if problem := found.get(table.columns[column.index][index]):
                    builder.note(asset_id, table.note(f"{problem}; set aside", index, column.index))
        hz, reference_db, measured_db = (values[indices] for values in numbers)
        if 2 * len(np.unique(hz)) <= len(hz):
            problem = "holds several sweeps at the same frequencies; name the winding of each in a position column"
        elif agreement := trace_results(hz, reference_db, hz, measured_db):
            values: dict[str, float | str] = {k: v for k, v in agreement.items() if k in naming.knowledge.exams}
            builder.fleet.histories[asset_id].samples.append(
                Sample(values, taken, {}, table.name, table.rows[indices[0]], position=position)
            )
            continue
        else:
            problem = "the traces cover none of the bands from 20 Hz to 1 MHz; is the frequency in Hz?"
        builder.note(asset_id, table.note(f"{problem} (set aside)", indices[0]))


def origins_of(layout: Layout) -> list[tuple[str, int | None, str]]:
    """Return the file, row and column that each row of an export first came from."""
    if not layout.is_export:
        return []
    table = layout.table
    files, rows, columns = (
        table.columns[table.headers.index(name)] if name in table.headers else [""] * len(table.rows)
        for name in ORIGIN_COLUMNS
    )
    numbers = [int(text) if text.isdecimal() and len(text) < 10 else None for text in map(text_of, rows)]
    return list(zip(map(exact_text, files), numbers, map(exact_text, columns), strict=True))


def entered_of(layout: Layout) -> dict[int, datetime]:
    """Return, for rows of an export, when each was first entered by hand."""
    return _own_times(layout, ENTERED_COLUMN)


def add_known_since(layout: Layout, identities: list[Identity], builder: FleetBuilder) -> None:
    """Give each asset of an export the day on which it came on record."""
    for index, moment in _own_times(layout, KNOWN_SINCE_COLUMN).items():
        if asset_id := identities[index].id:
            builder.fleet.histories[asset_id].known_since = moment.date()


def _own_times(layout: Layout, header: str) -> dict[int, datetime]:
    """Return the times in one of an export's own columns, by row. One that cannot be read is left out, with a note."""
    table = layout.table
    if not layout.is_export or header not in table.headers:
        return {}
    column, times = table.headers.index(header), {}
    for index, cell in enumerate(table.columns[column]):
        try:
            if moment := as_utc(text_of(cell) or None, header):
                times[index] = moment
        except InputError:
            table.notes.append(
                table.note("has times that are not as Coilwatch wrote them; they are ignored", column=column)
            )
    return times


def value_rows_of(layout: Layout) -> dict[int, dict[str, int]]:
    """Return, for rows of an export, the row that each value first came from."""
    table = layout.table
    cells = table.columns[table.headers.index(VALUE_ROWS_COLUMN)] if VALUE_ROWS_COLUMN in table.headers else ()
    return {
        index: {exam: int(row) for exam, row in re.findall(r"\b(\w+)=(\d{1,9})\b", text_of(cell))}
        for index, cell in enumerate(cells)
        if cell != ""
    }


def add_notes(layout: Layout, ids: list[str], builder: FleetBuilder) -> None:
    """Add an export's notes to their assets' histories."""
    table = layout.table
    days = table.columns[table.headers.index(UNREAD_COLUMN)] if UNREAD_COLUMN in table.headers else [""] * len(ids)
    for asset_id, message, origin, day in zip(ids, layout.cells("note"), origins_of(layout), days, strict=True):
        if asset_id:
            builder.fleet.histories[asset_id].notes.append(DataNote(exact_text(message), *origin, _unread_on(day)))


def _unread_on(cell: Cell) -> date | None:
    """A spreadsheet may have rewritten the day in a form of its own. The results are unread all the same."""
    try:
        return date.fromisoformat(text_of(cell)[:10])
    except ValueError:
        return UNDATED if text_of(cell) else None
