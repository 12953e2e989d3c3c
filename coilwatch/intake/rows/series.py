"""Reads a logger's table into a series."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from coilwatch.errors import InputError
from coilwatch.fleet.export_format import SERIES_COLUMNS
from coilwatch.hints import GIVE_ASSET
from coilwatch.intake.cells.dates import read_clock
from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, is_blank, shown, text_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.cells.values import NumberReader
from coilwatch.intake.files.sources import load
from coilwatch.intake.reading import ReadOptions, Source, TableReport
from coilwatch.intake.rows.identity import identify, site_names
from coilwatch.intake.rows.logger_faults import Log, clean_logger_readings
from coilwatch.intake.rows.unread import UnreadColumns
from coilwatch.intake.tables.conventions import DecimalMarks, decimal_marks, read_moments
from coilwatch.intake.tables.kinds import LOADS
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.recognition import layouts_of
from engine.asset import DataNote, LoadUnit, Series
from signatures.schema.knowledge import Knowledge

_LOAD_UNITS: dict[str, LoadUnit] = {"load": "pu", "load_a": "A", "load_mva": "MVA"}
_SIGNED_LOADS = (*LOADS, "mv_load", "lv_load", "mv_load_mva", "lv_load_mva")
_UNDATED_START = datetime(2000, 1, 1)
_EPOCH, _SECOND = datetime(1970, 1, 1), timedelta(seconds=1)
_FIRST_SERIAL = 10_000
_LONGEST_HOURS = 200 * 8766


@dataclass(frozen=True, slots=True)
class SeriesReading:
    """`notes` name the repeats, gaps, spikes and dead sensors that were found."""

    series: Series
    notes: list[DataNote]
    tables: list[TableReport]


def read_series(
    source: Source,
    knowledge: Knowledge,
    options: ReadOptions | None = None,
    *,
    lone_temperature: Literal["hot_spot", "top_oil"] | None = None,
) -> SeriesReading:
    """Read one asset's series. Times may also be hours from the start. `default_asset` picks one of several assets.

    `lone_temperature` says what a column headed only "temperature" holds, in a table with no other reading.
    """
    naming = Naming(knowledge, options or ReadOptions(), lone_temperature)
    upload = load(source)
    warnings: list[str] = []
    layouts = layouts_of(upload, naming, warnings, "series")
    logs: dict[str, list[Log]] = {}
    for layout in layouts:
        UnreadColumns(layout, [], naming).warn()
        ids = [identity.id for identity in identify(layout, naming, {}, site_names([layout], naming))]
        for asset_id, log in read_logs(layout, ids, naming, _UNDATED_START).items():
            logs.setdefault(asset_id, []).append(log)
    wanted = naming.options.default_asset or (min(logs) if len(logs) == 1 else None)
    if wanted not in logs:
        names = ", ".join(map(shown, list(logs)[:5]))
        raise InputError(f"{upload.name}: holds the series of {names}; name one of them with {GIVE_ASSET}", GIVE_ASSET)
    series, notes = clean_logger_readings(logs[wanted], as_given=layouts[0].is_export)
    notes = [*map(DataNote, warnings), *(note for layout in layouts for note in layout.table.notes), *notes]
    if series is None:
        raise InputError("\n".join([f"{upload.name}: has no usable readings", *map(str, notes[:5])]))
    return SeriesReading(series, notes, [layout.report(naming) for layout in layouts])


def read_logs(layout: Layout, ids: Sequence[str], naming: Naming, start: datetime | None) -> dict[str, Log]:
    """Return each asset's readings as they stand in the table. Times without a date count from `start`, if given."""
    table = layout.table
    seconds, untimed = _seconds(layout, naming, start)
    fields = layout.by_target("field")
    columns = [column for name in (*LOADS, *SERIES_COLUMNS) for column in fields.get(name, [])]
    readings, problems = _read_columns(layout, columns, naming)

    indices: dict[str, list[int]] = {}
    for index, asset_id in enumerate(ids):
        indices.setdefault(asset_id, []).append(index)
    logs = {}
    row_numbers = np.asarray(table.rows)
    for asset_id, own in indices.items():
        notes = [note for c in columns for note in _set_aside(layout, c, problems[c.index], own, naming)]
        if lost := [index for index in own if index in untimed]:
            notes.append(table.note(f"{untimed[lost[0]]}; set aside{_and_more(len(lost))}", lost[0]))
        kept = np.array([index for index in own if index not in untimed], dtype=np.intp)
        values = {name: numbers[kept] for name, numbers in readings.items()}
        loads = [name for name in LOADS if name in values]
        load = max(loads, key=lambda name: np.isfinite(values[name]).any(), default="load")
        if load == "load" and load in values and _is_not_per_unit(layout, problems, own):
            values[load][:] = np.nan
            hint = 'is not per unit, so all of it is set aside; head it "load (%)", "load (A)" or "load (MVA)"'
            notes.append(table.note(hint, column=fields[load][0].index))
        logged = {channel: values[name] for name, channel in {load: "load", **SERIES_COLUMNS}.items() if name in values}
        logs[asset_id] = Log(table.name, row_numbers[kept], seconds[kept], logged, _LOAD_UNITS[load], notes)
    return logs


def _read_columns(
    layout: Layout, columns: list[Column], naming: Naming
) -> tuple[dict[str, NDArray[np.float64]], dict[int, dict[Cell, str]]]:
    """Return each reading's numbers, and each column's unusable cells with their problems."""
    marks = decimal_marks(layout, naming)
    readings: dict[str, NDArray[np.float64]] = {}
    problems: dict[int, dict[Cell, str]] = {}
    for column in columns:
        name = column.target.id
        numbers, problems[column.index] = read_numbers(layout, column, marks, naming)
        if name in _SIGNED_LOADS and not layout.is_export:
            numbers = _as_sizes(numbers, layout, column, naming)
        if name in readings:
            column.note = "the highest of the columns for this reading is taken"
        readings[name] = np.fmax(readings.get(name, numbers), numbers)
    return readings, problems


def _as_sizes(loads: NDArray[np.float64], layout: Layout, column: Column, naming: Naming) -> NDArray[np.float64]:
    """Return loads without their signs, since reverse flow heats as forward flow does. A logger's -999 is no load."""
    table, unit = layout.table, column.unit or Unit()
    is_code = np.isin(loads, [unit.convert(code) for code in naming.knowledge.intake.no_reading_codes])
    if is_code.any():
        first = int(is_code.argmax())
        message = f"{shown(table.columns[column.index][first])} is a logger's code for no reading; set aside"
        table.notes.append(table.note(message + _and_more(int(is_code.sum())), first, column.index))
    return np.where(is_code, np.nan, np.abs(loads))


def read_numbers(
    layout: Layout, column: Column, marks: DecimalMarks, naming: Naming
) -> tuple[NDArray[np.float64], dict[Cell, str]]:
    """Return a column's numbers, with NaN where there is none, and the problem with each cell that has one."""
    cells, unit = layout.table.columns[column.index], column.unit or Unit()
    distinct = list(dict.fromkeys(cells))
    highest = NumberReader(naming.vocabulary, column.target, unit, ".").range[1] / unit.factor + unit.zero
    reader = NumberReader(naming.vocabulary, column.target, unit, marks.of(column.index, distinct, highest))
    numbers: dict[Cell, float | None] = {}
    problems = {}
    words = naming.knowledge.intake.words.fan_stages if column.target.id == "fan_stage" else {}
    for cell in distinct:
        if words and (word := text_of(cell).casefold()) in words:
            numbers[cell] = words[word]
            continue
        try:
            numbers[cell] = reader.read(cell)
        except UnreadableError as error:
            problems[cell] = str(error)
    return np.array(list(map(numbers.get, cells)), dtype=np.float64), problems


def _set_aside(
    layout: Layout, column: Column, problems: dict[Cell, str], indices: list[int], naming: Naming
) -> list[DataNote]:
    """A few numbers out of range are a sensor's spikes. Where most are, the unit is more likely wrong."""
    if not problems:
        return []
    table, cells = layout.table, layout.table.columns[column.index]
    numbers = {cell for cell in problems if (n := split_number(text_of(cell))) and not (n.unit or n.bound)}
    outside = [index for index in indices if cells[index] in numbers]
    unreadable = [index for index in indices if cells[index] in problems and cells[index] not in numbers]
    notes = []
    if 0 < 2 * len(outside) < sum(not is_blank(cells[index]) for index in indices):
        possible = NumberReader(naming.vocabulary, column.target, Unit(), ".").possible
        message = f"spikes outside {possible} are set aside: {len(outside):,}, the first here"
        notes.append(table.note(f"{message} ({shown(cells[outside[0]])})", outside[0], column.index))
        outside = []
    for bad in filter(None, (outside, unreadable)):
        notes.append(table.note(f"{problems[cells[bad[0]]]}; set aside{_and_more(len(bad))}", bad[0], column.index))
    return notes


def _and_more(count: int) -> str:
    return f", with {count - 1:,} more like it" if count > 1 else ""


def _is_not_per_unit(layout: Layout, problems: dict[int, dict[Cell, str]], indices: list[int]) -> bool:
    """If a load is mostly too high to be per unit, its few small readings are not per unit either."""
    column = layout.column("load")
    if column is None or column.unit or not problems[column.index]:
        return False
    cells = layout.table.columns[column.index]
    too_high = {cell for cell in problems[column.index] if text_of(cell).lstrip("-−")[:1].isdigit()}
    loaded = [cells[index] for index in indices if text_of(cells[index]).strip("0.,")]
    return sum(cell in too_high for cell in loaded) > len(loaded) / 2


def _seconds(layout: Layout, naming: Naming, start: datetime | None) -> tuple[NDArray[np.int64], dict[int, str]]:
    """Seconds since 1970, and why each row that has no time has none."""
    column = layout.column("date") or layout.column("time")
    assert column is not None
    elapsed = _elapsed_hours(layout.table.columns[column.index], column.unit) if column.target.id == "time" else None
    if elapsed is None:
        moments = read_moments(layout, naming, in_utc=True)
        taken, problems = moments.taken, moments.problems
    else:
        if day := naming.options.default_date:
            start = datetime(day.year, day.month, day.day)
        if start is None:
            problem = "has times without dates; add the dates"
            raise InputError(str(layout.table.note(problem, column=column.index)))
        column.note = f"counted from the start, in {column.unit.name if column.unit else 'hours'}"
        taken, problems = [None if hours is None else start + timedelta(hours=hours) for hours in elapsed], {}
    untimed = {index: problems.get(index, "has no time") for index, moment in enumerate(taken) if moment is None}
    seconds = [round((moment - _EPOCH) / _SECOND) if moment else 0 for moment in taken]
    return np.array(seconds, dtype=np.int64), untimed


def _elapsed_hours(cells: Sequence[Cell], unit: Unit | None) -> list[float | None] | None:
    """None unless every cell is a count from the start, or a time of day without a date."""
    hours: list[float | None] = []
    days, latest = 0, 0.0
    for cell in cells:
        text = text_of(cell)
        written = split_number(text)
        try:
            if is_blank(cell):
                hours.append(None)
            elif isinstance(cell, datetime):
                return None
            elif ":" in text:
                clock = read_clock(text) / timedelta(hours=1)
                days, latest = days + (clock < latest - 12), clock
                hours.append(24 * days + clock)
            elif written and not (written.unit or written.bound):
                hours.append(written.value("," if "," in text else ".") * (unit.factor if unit else 1))
            else:
                return None
        except UnreadableError:
            return None
    known = [value for value in hours if value is not None]
    if not known or max(map(abs, known)) > _LONGEST_HOURS or (unit is None and min(known) >= _FIRST_SERIAL):
        return None
    return hours
