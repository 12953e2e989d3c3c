"""Takes a file to the layouts of its tables, or refuses it."""

import re

from coilwatch.errors import InputError
from coilwatch.hints import (
    GIVE_ASSET,
    Hint,
)
from coilwatch.intake.cells.dates import stated_order
from coilwatch.intake.cells.text import Grid, is_blank, key_of, shown, words_of
from coilwatch.intake.files.delimited import split_again
from coilwatch.intake.files.sources import grids_of
from coilwatch.intake.reading import TableKind, Upload
from coilwatch.intake.tables.ambiguity import settle
from coilwatch.intake.tables.date_columns import unnamed_date_column, with_joined_date
from coilwatch.intake.tables.exports import export_header, export_layouts
from coilwatch.intake.tables.finder import TableFinder
from coilwatch.intake.tables.lab_reports import turned, with_labels, with_sheet_name
from coilwatch.intake.tables.layout import LOADS, Layout, is_complete, lay_out
from coilwatch.intake.tables.naming import Naming

_EXPECTED = "Expected headers such as asset, date, h2, ch4; `coilwatch template` writes blank files"
_EXPECTED_OF_SERIES = "A series needs a time column, and load, ambient, top_oil or hot_spot"


def layouts_of(upload: Upload, naming: Naming, warnings: list[str], kind: TableKind | None = None) -> list[Layout]:
    """With `kind`, only tables that can be read as that kind."""
    layouts: list[Layout] = []
    unread = []
    for grid in grids_of(upload, naming.options, warnings):
        top = export_header(grid)
        found = _plain_layouts(grid, naming, kind, warnings) if top is None else export_layouts(grid, top, naming)
        if not found and (split := split_again(grid, warnings)) is not grid:
            found = _plain_layouts(split, naming, kind, warnings)
        layouts += [layout for layout in found if kind in (None, layout.kind)]
        if not found:
            unread.append(grid)
    if not layouts:
        grid = unread[0] if unread else Grid(upload.name, [])
        expected = _EXPECTED_OF_SERIES if kind else _EXPECTED
        hint = Hint("columns", "HEADER=EXAM")
        raise InputError(
            f"{upload.name}: no table was recognised{_first_row(grid)}. {expected}. "
            f"To name a column yourself, give {hint}",
            hint,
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
        is_unit=lambda text: key_of(text) in naming.vocabulary.unit_keys or bool(stated_order(text)),
    )
    across = None if kind else turned(grid, naming)
    layouts = []
    unread: list[int] = []
    for found in [across] if across else finder.tables(grid):
        table = with_sheet_name(with_labels(with_joined_date(found, naming), naming), grid.sheet, naming)
        layout = lay_out(table, naming, kind, unnamed_date_column(table, naming))
        if layout:
            settle(layout, naming)
            if kind is None:
                _drop_hot_spot(layout)
        if layout is None or not is_complete(layout, naming):
            unread += table.rows[:1]
            continue
        _drop_summary_rows(layout, naming)
        _explain_columns(layout, naming)
        layouts.append(layout)
    if layouts:
        warnings += [f"{grid.name}, row {row}: the table that starts here was not recognised" for row in unread]
    return layouts


def _drop_hot_spot(layout: Layout) -> None:
    if column := layout.column("hot_spot"):
        layout.columns = [each for each in layout.columns if each.target != column.target]
        message = "was not read: an asset's hot spot is worked out from its load. `rul --series` takes a measured one"
        layout.table.notes.append(layout.table.note(message, column=column.index))


def _drop_summary_rows(layout: Layout, naming: Naming) -> None:
    """Rows such as "Average" or "Limit" beneath the samples."""
    table, words = layout.table, naming.knowledge.intake.words
    summary = re.compile(
        rf"[: ]*(?:{'|'.join(map(re.escape, words.summary_rows))})[: ]*$"
        rf"|.*\b(?:{'|'.join(map(re.escape, words.limit_rows)) or '(?!)'})\b",
        re.IGNORECASE,
    )
    labels = next((cells for header, cells in zip(table.headers, table.columns, strict=True) if header), [])
    found = {cell for cell in set(labels) if isinstance(cell, str) and cell and summary.match(cell)}
    if not found:
        return
    dates = layout.cells("date")
    summaries = {i for i, cell in enumerate(labels) if cell in found and (is_blank(dates[i]) or dates[i] == cell)}
    table.notes.extend(table.note(f"{shown(labels[i])} is no sample; the row is ignored", i) for i in sorted(summaries))
    layout.table = table.only([index for index in range(len(labels)) if index not in summaries])


def _explain_nameless_rows(layout: Layout, naming: Naming) -> None:
    """Dated rows without an asset may be one unit's history, whose trend would be missed."""
    if not layout.kind.endswith("results") or naming.options.default_asset or not layout.column("date"):
        return
    if layout.column("asset"):
        advice = "fill in the name on every row"
    else:
        advice = f"if all are of one asset give {GIVE_ASSET}, or name its column with {Hint('columns', 'HEADER=asset')}"
    names = zip(layout.cells("asset"), layout.cells("serial", "nameplate"), layout.cells("date"), strict=True)
    first = next((index for index, (asset, serial, day) in enumerate(names) if asset == serial == "" != day), None)
    if first is not None and len(set(layout.cells("date"))) > 1:
        message = f"rows that name no asset are assessed one by one, with no trend; {advice}"
        layout.table.notes.append(layout.table.note(message, first))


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
    _explain_nameless_rows(layout, naming)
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
