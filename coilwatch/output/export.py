"""Writes a fleet as CSV, xlsx or JSON that `read_files` takes back whole."""

import csv
import json
import math
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from coilwatch.drafts import draft_of
from coilwatch.errors import InputError
from coilwatch.fleet import Fleet, limits
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.export_format import (
    ENTERED_COLUMN,
    FAULT_SIZE_COLUMNS,
    KNOWN_SINCE_COLUMN,
    ORIGIN_COLUMNS,
    RECORD_COLUMN,
    SERIES_COLUMNS,
    UNREAD_COLUMN,
    VALUE_ROWS_COLUMN,
    VERSION,
    VERSION_COLUMN,
    WORK_COLUMNS,
    protect,
)
from coilwatch.fleet.orders import pack_all
from coilwatch.fleet.traces import exported_rows
from coilwatch.fleet.values import as_path
from coilwatch.knowledge.local import knowledge_or_default
from engine.asset import Sample
from engine.record.moments import start_of
from signatures.schema.knowledge import Knowledge

Row = dict[str, float | str | None]
_LOAD_COLUMNS = {"pu": "load_pu", "A": "load_a", "MVA": "load_mva"}
_SERIES_HEADERS = {channel: header for header, channel in SERIES_COLUMNS.items()}
_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767


@dataclass(frozen=True, slots=True)
class _Table:
    title: str
    record: str
    headers: list[str]
    rows: Iterator[Row]
    length: int


def write_export(fleet: Fleet, path: str | os.PathLike[str], knowledge: Knowledge | None = None) -> None:
    """Write a fleet to a file that `read_files` takes back whole.

    Parameters
    ----------
    fleet : Fleet
        Assets and their results, such as `read_table(...).fleet` or `example_fleet()`.
    path : str or Path
        Its ending chooses the format: .csv, .xlsx or .json. An existing file is replaced only when the new one is
        complete.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.

    Examples
    --------
    >>> coilwatch.write_export(coilwatch.example_fleet(), "fleet.json")
    >>> len(coilwatch.read_files("fleet.json").fleet.assets)
    13
    """
    knowledge = knowledge_or_default(knowledge)
    write_checked_export(checked_fleet(fleet, knowledge), path, knowledge)


def write_checked_export(fleet: Fleet, path: str | os.PathLike[str], knowledge: Knowledge) -> None:
    """Write a fleet that holds only plain values, such as one from a store, exactly as it is."""
    target = as_path(path, "path")
    writers: dict[str, Callable[[list[_Table], Path], None]] = {
        ".csv": _write_csv,
        ".xlsx": _write_xlsx,
        ".json": _write_json,
    }
    if target.suffix.lower() not in writers:
        raise InputError(f"{target}: name the export with one of {', '.join(writers)} at the end")
    tables = _tables(fleet, knowledge)
    too_large = InputError(
        f"{target}: would be too large to import again; use `coilwatch backup` for a fleet this size"
    )
    if not _fits_the_reader(tables, as_one=target.suffix.lower() == ".csv"):
        raise too_large
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft_of(target) as draft:
            writers[target.suffix.lower()](tables, draft)
            if draft.stat().st_size > limits.MAX_FILE_BYTES:
                raise too_large
            draft.replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror or error}") from error


def _tables(fleet: Fleet, knowledge: Knowledge) -> list[_Table]:
    histories = fleet.histories.values()
    samples = [s for history in histories for s in history.samples] + [each.sample for each in fleet.excluded]
    fields = _in_order({key for asset in fleet.assets.values() for key in asset.nameplate}, list(knowledge.nameplate))
    loads = sorted({_LOAD_COLUMNS[history.series.load_unit] for history in histories if history.series})
    tables = [
        _Table(
            "assets", "asset", ["asset", "type", *fields, KNOWN_SINCE_COLUMN], _asset_rows(fleet), len(fleet.assets)
        ),
        _Table("results", "sample", _sample_headers(samples, knowledge), _sample_rows(fleet), len(samples)),
    ]
    if events := sum(len(history.events) for history in histories):
        headers = ["asset", "date", "event", "component", "position", "note", *FAULT_SIZE_COLUMNS, ENTERED_COLUMN]
        tables.append(_Table("events", "event", headers, _event_rows(fleet), events))
    if readings := sum(len(history.series.time) for history in histories if history.series):
        held = {name for history in histories if history.series for name in history.series.channels()}
        others = [header for name, header in _SERIES_HEADERS.items() if name in held | {"ambient_c", "top_oil_c"}]
        tables.append(_Table("series", "series", ["asset", "date", *loads, *others], _series_rows(fleet), readings))
    if notes := sum(len(history.notes) for history in histories):
        tables.append(
            _Table("notes", "note", ["asset", "note", *ORIGIN_COLUMNS, UNREAD_COLUMN], _note_rows(fleet), notes)
        )
    for record, rows in _work_rows(fleet).items():
        tables.append(_Table(f"{record}s", record, list(rows[0]), iter(rows), len(rows)))
    return tables


def _sample_headers(samples: list[Sample], knowledge: Knowledge) -> list[str]:
    exams = _in_order({exam for sample in samples for exam in sample.values}, list(knowledge.exams))
    sample_headers = ["asset", "date", "position", "source", *exams, "exclude", "exclude_reason", *ORIGIN_COLUMNS[:2]]
    if any(sample.rows for sample in samples):
        sample_headers.append(VALUE_ROWS_COLUMN)
    return [*sample_headers, ENTERED_COLUMN]


def _fits_the_reader(tables: list[_Table], *, as_one: bool) -> bool:
    """In a CSV file, every row has the columns of every table."""
    all_headers = {header for table in tables for header in table.headers}
    rows = [table.length + 1 for table in tables]
    cells = sum((table.length + 1) * (len(all_headers if as_one else table.headers) + 2) for table in tables)
    return (sum(rows) if as_one else max(rows)) <= limits.MAX_ROWS and cells <= limits.MAX_CELLS


def _in_order(used: set[str], known: list[str]) -> list[str]:
    return [key for key in known if key in used] + sorted(used - set(known))


def _asset_rows(fleet: Fleet) -> Iterator[Row]:
    for asset in fleet.assets.values():
        flags = {key: "yes" if value else "no" for key, value in asset.nameplate.items() if isinstance(value, bool)}
        first_day = fleet.histories[asset.id].known_since
        known_since = _utc_text(start_of(first_day)) if first_day else None
        yield {**asset.nameplate, **flags, "asset": asset.id, "type": asset.type, KNOWN_SINCE_COLUMN: known_since}


def _sample_rows(fleet: Fleet) -> Iterator[Row]:
    for asset_id, history in fleet.histories.items():
        for sample in history.samples:
            yield _sample_row(asset_id, sample)
    for excluded in fleet.excluded:
        yield _sample_row(excluded.asset_id, excluded.sample) | {"exclude": "yes", "exclude_reason": excluded.reason}


def _sample_row(asset_id: str, sample: Sample) -> Row:
    bounds = {exam: bound for exam, bound in sample.bounds.items() if exam in sample.values}
    value_rows = " ".join(f"{exam}={row}" for exam, row in (sample.rows or {}).items())
    origin: Row = {"source_file": sample.file, "source_row": sample.row, VALUE_ROWS_COLUMN: value_rows}
    visit = {"asset": asset_id, "date": _moment(sample.taken), "position": sample.position, "source": sample.source}
    return {**visit, **sample.values, **bounds, **origin, ENTERED_COLUMN: _utc_text(sample.entered)}


def _moment(taken: datetime | None) -> str | None:
    return taken.isoformat().removesuffix("T00:00:00") if taken else None


def _utc_text(moment: datetime | None) -> str | None:
    """With its zone, a spreadsheet takes the time for text, and so neither rounds nor rewrites it."""
    return f"{moment.isoformat()}Z" if moment else None


def _event_rows(fleet: Fleet) -> Iterator[Row]:
    for asset_id, history in fleet.histories.items():
        for event in history.events:
            scope = {"component": event.component, "position": event.position}
            when = {"date": event.date.isoformat(), ENTERED_COLUMN: _utc_text(event.entered)}
            size = dict(zip(FAULT_SIZE_COLUMNS, (event.current_ka, event.duration_s), strict=True))
            yield {"asset": asset_id, **when, "event": event.kind, **scope, **size, "note": event.note}


def _series_rows(fleet: Fleet) -> Iterator[Row]:
    for asset_id, history in fleet.histories.items():
        if series := history.series:
            headers = {"load": _LOAD_COLUMNS[series.load_unit], **_SERIES_HEADERS}
            columns = {headers[name]: values.tolist() for name, values in series.channels().items()}
            for index, time in enumerate(np.datetime_as_string(series.time, unit="s").tolist()):
                readings = {header: values[index] for header, values in columns.items() if math.isfinite(values[index])}
                yield {"asset": asset_id, "date": time, **readings}


def _note_rows(fleet: Fleet) -> Iterator[Row]:
    for asset_id, history in fleet.histories.items():
        for note in history.notes:
            origin = zip(ORIGIN_COLUMNS, (note.file, note.row, note.column), strict=True)
            unread_on = note.unread_on.isoformat() if note.unread_on else None
            yield {"asset": asset_id, "note": note.message, **dict(origin), UNREAD_COLUMN: unread_on}


def _work_rows(fleet: Fleet) -> dict[str, list[Row]]:
    """Return the rows of each kind of record about inspections, instructions and work that the fleet has."""
    rows: dict[str, list[Row]] = {}
    for asset_id, record, fields in _work_records(fleet):
        cells = {header: _cell(fields[name]) for header, name in WORK_COLUMNS[record].items()}
        rows.setdefault(record, []).append({"asset": asset_id, **cells})
    return rows


def _work_records(fleet: Fleet) -> Iterator[tuple[str, str, dict[str, object]]]:
    for asset_id, history in fleet.histories.items():
        for inspection in history.inspections:
            yield asset_id, "inspection", _fields(inspection)
        for order in history.orders:
            yield asset_id, "shown_order", {**_fields(order), "results": pack_all(order.results)}
        for release in history.releases:
            lists = {"orders": pack_all(release.orders), "missing": json.dumps(release.missing, ensure_ascii=False)}
            yield asset_id, "release", {**_fields(release), **lists}
        for piece in exported_rows(history.traces):
            yield asset_id, "trace", piece
        for item in fleet.work.get(asset_id, ()):
            yield asset_id, "work_item", _fields(item)
            for step in item.steps:
                yield asset_id, "work_step", {**_fields(step), "number": item.number}


def _fields(record: object) -> dict[str, object]:
    return {name: getattr(record, name) for name in record.__slots__}  # type: ignore[attr-defined]


def _cell(value: object) -> float | str | None:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, frozenset):
        return " ".join(sorted(value)) or "none"
    return value if value is None or isinstance(value, int | float) else str(value)


def _safe_rows(table: _Table, *, plain_text_file: bool) -> Iterator[Row]:
    for row in table.rows:
        safe: Row = {RECORD_COLUMN: table.record}
        for header, value in row.items():
            if isinstance(value, str):
                if value:
                    safe[header] = protect(value, plain_text_file=plain_text_file)
            elif value is not None:
                safe[header] = int(value) if abs(value) < 1e15 and value == int(value) else float(value)
        yield safe


def _write_csv(tables: list[_Table], path: Path) -> None:
    headers = list(dict.fromkeys(header for table in tables for header in table.headers))
    # With the byte-order mark, Excel shows names that are not ASCII as they are.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, [RECORD_COLUMN, *headers, VERSION_COLUMN])
        writer.writeheader()
        for table in tables:
            writer.writerows(row | {VERSION_COLUMN: VERSION} for row in _safe_rows(table, plain_text_file=True))


def _write_json(tables: list[_Table], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{{"{VERSION_COLUMN}": {VERSION}')
        for table in tables:
            file.write(f',\n"{table.title}": [')
            for index, row in enumerate(_safe_rows(table, plain_text_file=False)):
                file.write(("," if index else "") + "\n " + json.dumps(row, ensure_ascii=False))
            file.write("]")
        file.write("}\n")


def _write_xlsx(tables: list[_Table], path: Path) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    workbook = Workbook(path, {"constant_memory": True, "tmpdir": path.parent, "use_zip64": True})
    bold = workbook.add_format({"bold": True})
    for table in tables:
        places = {header: index for index, header in enumerate([RECORD_COLUMN, *table.headers, VERSION_COLUMN])}
        rows = _safe_rows(table, plain_text_file=False)
        part, first = 1, next(rows, None)
        while first is not None or part == 1:
            sheet = workbook.add_worksheet(table.title if part == 1 else f"{table.title} {part}")
            sheet.freeze_panes(1, 2)
            sheet.set_column(1, 2, 20)
            sheet.write_row(0, 0, list(places), bold)
            for number, row in enumerate(chain([first] if first else [], islice(rows, _SHEET_ROWS - 1)), start=1):
                for header, value in (row | {VERSION_COLUMN: VERSION}).items():
                    _write_cell(sheet, number, places[header], value)
            part, first = part + 1, next(rows, None)
    try:
        workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error


def _write_cell(sheet: Any, row: int, column: int, value: float | str | None) -> None:
    """A number is stored to 16 digits; the rare one that needs 17 goes as text."""
    if isinstance(value, int | float) and float(f"{value:.16g}") == value:
        sheet.write_number(row, column, value)
    elif len(str(value)) > _CELL_CHARACTERS:
        raise InputError(f"a text of {len(str(value)):,} characters does not fit a spreadsheet's cell; export as JSON")
    else:
        sheet.write_string(row, column, str(value))
