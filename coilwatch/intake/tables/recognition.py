"""Takes a file to the layouts of its tables, or refuses it."""

from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import Grid, is_blank, key_of, shown, text_of, words_of
from coilwatch.intake.export_format import ORIGIN_COLUMNS, RECORD_COLUMN, VERSION_COLUMN, check_version, restore
from coilwatch.intake.files.sources import grids_of
from coilwatch.intake.reading import TableKind, Upload
from coilwatch.intake.tables.ambiguity import settle
from coilwatch.intake.tables.finder import Table, TableFinder
from coilwatch.intake.tables.lab_reports import turned, with_labels
from coilwatch.intake.tables.layout import LOADS, SERIES_READINGS, Layout, lay_out
from coilwatch.intake.tables.naming import Naming
from signatures.schema.intake import Format

_EXPORT = Format(title="Coilwatch export", known_by=[])
_RECORDS: dict[str, TableKind] = {
    "asset": "nameplates",
    "sample": "results",
    "event": "events",
    "series": "series",
    "note": "notes",
}
_OWN_COLUMNS = (VERSION_COLUMN, RECORD_COLUMN, *ORIGIN_COLUMNS)
_EXPECTED = "Expected headers such as asset, date, h2, ch4; `coilwatch template` writes blank files"
_EXPECTED_OF_SERIES = "A series needs a time column, and load, ambient or top_oil"


def layouts_of(upload: Upload, naming: Naming, warnings: list[str], kind: TableKind | None = None) -> list[Layout]:
    """With `kind`, only tables that can be read as that kind."""
    layouts: list[Layout] = []
    unread = []
    for grid in grids_of(upload, naming.options, warnings):
        found = _export_layouts(grid, naming) if _is_export(grid) else _plain_layouts(grid, naming, kind, warnings)
        layouts += [layout for layout in found if kind in (None, layout.kind)]
        if not found:
            unread.append(grid)
    if not layouts:
        grid = unread[0] if unread else Grid(upload.name, [])
        expected = _EXPECTED_OF_SERIES if kind else _EXPECTED
        raise InputError(
            f"{upload.name}: no table was recognised{_first_row(grid)}. {expected}. "
            'To name a column yourself, give --map "HEADER=EXAM"'
        )
    if not any(layout.table.rows or layout.is_export for layout in layouts):
        notes = [str(note) for layout in layouts for note in layout.table.notes]
        raise InputError("\n".join([f"{upload.name}: has headers but no {'usable ' * bool(notes)}rows", *notes[:3]]))
    warnings += [f"{grid.name}: no table was recognised, so it was not read{_first_row(grid)}" for grid in unread]
    return [layout for layout in layouts if layout.table.rows]


def _first_row(grid: Grid) -> str:
    rows = ([cell for cell in row if not is_blank(cell)] for row in grid.rows[:30])
    cells = max(rows, key=len, default=[])
    return f" (found {', '.join(map(shown, cells[:8]))}{', …' * (len(cells) > 8)})" if cells else ""


def _plain_layouts(grid: Grid, naming: Naming, kind: TableKind | None, warnings: list[str]) -> list[Layout]:
    finder = TableFinder(
        is_name=lambda text: bool(naming.matches(text)),
        is_unit=lambda text: key_of(text) in naming.vocabulary.unit_keys,
    )
    across = None if kind else turned(grid, naming)
    layouts = []
    unread: list[int] = []
    for table in [across] if across else finder.tables(grid):
        layout = lay_out(with_labels(table, naming), naming, kind)
        if layout:
            settle(layout, naming)
        if layout is None or not _is_complete(layout, naming):
            unread += table.rows[:1]
            continue
        _drop_summary_rows(layout, naming)
        _explain_columns(layout, naming)
        layouts.append(layout)
    if layouts:
        warnings += [f"{grid.name}, row {row}: the table that starts here was not recognised" for row in unread]
    return layouts


def _is_complete(layout: Layout, naming: Naming) -> bool:
    if layout.kind == "series":
        return any(map(layout.column, ("date", "time"))) and any(map(layout.column, SERIES_READINGS))
    return layout.kind != "nameplates" or bool(layout.column("asset") or naming.options.default_asset)


def _drop_summary_rows(layout: Layout, naming: Naming) -> None:
    """Rows such as "Average" or "Limit" beneath the samples."""
    table, words = layout.table, set(map(key_of, naming.knowledge.intake.words.summary_rows))
    labels = next((cells for header, cells in zip(table.headers, table.columns, strict=True) if header), [])
    found = {cell for cell in set(labels) if isinstance(cell, str) and cell.strip(": ").casefold() in words}
    if not found:
        return
    dates = layout.cells("date")
    summaries = {i for i, cell in enumerate(labels) if cell in found and (is_blank(dates[i]) or dates[i] == cell)}
    table.notes.extend(table.note(f"{shown(labels[i])} is no sample; the row is ignored", i) for i in sorted(summaries))
    layout.table = table.only([index for index in range(len(labels)) if index not in summaries])


def _explain_columns(layout: Layout, naming: Naming) -> None:
    """Warns of each guess, and of each column that looks like an exam but was not read."""
    table, used = layout.table, {column.index for column in layout.columns}
    for column in layout.columns:
        if column.note:
            table.notes.append(table.note(f"read as {column.target.id}: {column.note}", column=column.index))
    if layout.kind == "series" and not any(map(layout.column, LOADS)):
        for index, header in enumerate(table.headers):
            if (
                index not in used
                and "load" in words_of(header)
                and not naming.is_left_out_on_purpose(header, layout.rules)
            ):
                table.notes.append(table.note("was not read; load must be per unit, or in %, A or MVA", column=index))
    if layout.kind not in ("results", "nameplates"):
        return
    read = layout.by_target("exam")
    for index, header in enumerate(table.headers):
        if index in used or naming.matches(header, layout.rules) or naming.is_left_out_on_purpose(header, layout.rules):
            continue
        exam = naming.vocabulary.exam_within(header)
        if exam and exam not in read and not all(map(is_blank, table.columns[index])):
            unit = naming.knowledge.exams[exam].unit
            message = f'was not read; if it is {exam}{f" in {unit}" if unit else ""}, give --map "HEADER={exam}"'
            table.notes.append(table.note(message, column=index))
    if layout.kind == "nameplates" and any(m.target.id == "date" for h in table.headers for m in naming.matches(h)):
        table.notes.append(table.note("has dates but no column that is a known exam, so only nameplates were read"))


def _is_export(grid: Grid) -> bool:
    return bool(grid.rows) and VERSION_COLUMN in grid.rows[0]


def _export_layouts(grid: Grid, naming: Naming) -> list[Layout]:
    """Each row says which kind it is. Nothing is guessed, so that whatever was written comes back."""
    headers = [text_of(cell) for cell in grid.rows[0]]
    rows_by_record: dict[str, list[int]] = {}
    places = [headers.index(name) if name in headers else len(headers) for name in (VERSION_COLUMN, RECORD_COLUMN)]
    for index, row in enumerate(grid.rows[1:], start=1):
        if any(row):
            version, record = (text_of(row[place]) if place < len(row) else "" for place in places)
            if version:
                check_version(grid.name, version)
            if record not in _RECORDS or (grid.delimiter and len(row) > len(headers)):
                raise InputError(f"{grid.name}, row {index + 1}: is not a whole row of {', '.join(_RECORDS)}")
            rows_by_record.setdefault(record, []).append(index)
    layouts = []
    for record, indices in (rows_by_record or {"asset": []}).items():
        table = _export_table(grid, headers, indices)
        layout = lay_out(table, naming, _RECORDS[record])
        if layout is None or not layout.column("asset") or not _is_complete(layout, naming):
            raise InputError(f"{grid.name}: the {record} rows of this export lack columns that they need")
        used = {headers[column.index] for column in layout.columns} | set(_OWN_COLUMNS)
        for index, header in enumerate(table.headers):
            if header and header not in used:
                message = "is not in this site's knowledge base, and was ignored"
                table.notes.append(table.note(message, column=index))
        layouts.append(replace(layout, rules=_EXPORT, is_export=True))
    return layouts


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
