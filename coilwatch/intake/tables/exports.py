"""Splits one of Coilwatch's own exports into a table for each kind of record."""

from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.fleet.export_format import (
    ENTERED_COLUMN,
    KNOWN_SINCE_COLUMN,
    ORIGIN_COLUMNS,
    RECORD_COLUMN,
    UNREAD_COLUMN,
    VALUE_ROWS_COLUMN,
    VERSION_COLUMN,
    WORK_COLUMNS,
    check_version,
    restore,
)
from coilwatch.intake.cells.text import Cell, Grid, shown, text_of
from coilwatch.intake.reading import TableKind
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.layout import Column, Layout, is_complete, lay_out
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import Target
from signatures.schema.layouts import SavedLayout

_EXPORT = SavedLayout(title="Coilwatch export", from_program=True)
_RECORDS: dict[str, TableKind] = {
    "asset": "nameplates",
    "sample": "results",
    "event": "events",
    "series": "series",
    "note": "notes",
    **dict.fromkeys(WORK_COLUMNS, "work"),
}
_TITLE_ROWS = 30
_OWN_COLUMNS = (
    VERSION_COLUMN,
    RECORD_COLUMN,
    VALUE_ROWS_COLUMN,
    UNREAD_COLUMN,
    ENTERED_COLUMN,
    KNOWN_SINCE_COLUMN,
    *ORIGIN_COLUMNS,
)


def export_header(grid: Grid) -> int | None:
    """Return the index of the header row if the grid is an export. An edited export may have gained titles."""
    return next((i for i, row in enumerate(grid.rows[:_TITLE_ROWS]) if VERSION_COLUMN in map(_as_id, row)), None)


def _as_id(cell: Cell) -> str:
    return text_of(cell).casefold().replace(" ", "_")


def export_layouts(grid: Grid, top: int, naming: Naming) -> list[Layout]:
    """Return a layout for each kind of record in an export.

    Each row says which kind it is. Nothing is guessed, so that whatever was written comes back.
    """
    headers = list(map(_as_id, grid.rows[top]))
    rows_by_record = _rows_by_record(grid, top, headers)
    about_work = sorted(index for record in WORK_COLUMNS for index in rows_by_record.pop(record, []))
    layouts = [_work_layout(grid, headers, about_work)] if about_work else []
    for record, indices in (rows_by_record or {"asset": []}).items():
        table = _export_table(grid, headers, indices)
        layout = lay_out(table, naming, _RECORDS[record])
        if layout is None or not layout.column("asset") or not is_complete(layout, naming):
            raise InputError(f"{grid.name}: the {record} rows of this export lack columns that they need")
        used = {headers[column.index] for column in layout.columns} | set(_OWN_COLUMNS)
        for index, header in enumerate(table.headers):
            if header and header not in used:
                message = "is not in this site's knowledge base, and was ignored"
                table.notes.append(table.note(message, column=index))
        layouts.append(replace(layout, rules=_EXPORT, is_export=True))
    return layouts


def _work_layout(grid: Grid, headers: list[str], indices: list[int]) -> Layout:
    """Return the rows of inspections and work. Their columns have fixed names, which no vocabulary changes."""
    if "asset" not in headers:
        raise InputError(f"{grid.name}: the rows about work in this export lack the column asset")
    table = _export_table(grid, headers, indices)
    table.headers[headers.index(RECORD_COLUMN)] = RECORD_COLUMN
    known = {"asset", RECORD_COLUMN}.union(*WORK_COLUMNS.values())
    columns = [Column(index, Target("field", name)) for index, name in enumerate(table.headers) if name in known]
    return Layout(table, "work", _EXPORT, columns, is_export=True)


def _rows_by_record(grid: Grid, top: int, headers: list[str]) -> dict[str, list[int]]:
    """Return the indices of the rows of each kind of record. Refuse a row that is of no known kind."""
    rows_by_record: dict[str, list[int]] = {}
    places = [headers.index(name) if name in headers else len(headers) for name in (VERSION_COLUMN, RECORD_COLUMN)]
    for index, row in enumerate(grid.rows[top + 1 :], start=top + 1):
        if any(row):
            version, record = (_as_id(row[place]) if place < len(row) else "" for place in places)
            where = f"{grid.name}, row {index + 1}"
            if record not in _RECORDS:
                raise InputError(
                    f"{where}, column {RECORD_COLUMN}: {shown(record)} is not a kind of record "
                    f"({', '.join(_RECORDS)}). Correct or remove the row, unless a newer Coilwatch wrote it"
                )
            if version:
                check_version(grid.name, version)
            if grid.delimiter and len(row) > len(headers):
                raise InputError(f"{where}: has {len(row)} cells, but the header has only {len(headers)}")
            rows_by_record.setdefault(record, []).append(index)
    return rows_by_record


def _export_table(grid: Grid, headers: list[str], indices: list[int]) -> Table:
    rows = [grid.rows[index] for index in indices]
    columns = [[row[place] if place < len(row) else "" for row in rows] for place in range(len(headers))]
    names = []
    for header, cells in zip(headers, columns, strict=True):
        distinct = set(cells)
        names.append(header if header == "asset" or (distinct - {""} and header not in _OWN_COLUMNS[:2]) else "")
        if any(isinstance(cell, str) and cell.startswith("'") for cell in distinct):
            cells[:] = [restore(cell) if isinstance(cell, str) else cell for cell in cells]
    return Table(grid.name, names, list(columns), [index + 1 for index in indices], grid.delimiter)
