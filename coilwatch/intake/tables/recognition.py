"""Takes a file to the layouts of its tables, or refuses it."""

import re

from coilwatch.errors import InputError
from coilwatch.hints import GIVE_ASSET, Hint
from coilwatch.intake.cells.dates import stated_order
from coilwatch.intake.cells.text import Grid, is_blank, key_of, shown, words_of
from coilwatch.intake.files.delimited import split_again
from coilwatch.intake.files.sources import grids_of
from coilwatch.intake.reading import TableKind, Upload
from coilwatch.intake.tables.ambiguity import resolve_ambiguous_headers
from coilwatch.intake.tables.date_columns import unnamed_date_column, with_joined_date
from coilwatch.intake.tables.exports import export_header, export_layouts
from coilwatch.intake.tables.finder import Table, TableFinder
from coilwatch.intake.tables.kinds import LOADS
from coilwatch.intake.tables.lab_reports import with_labels, with_sheet_name
from coilwatch.intake.tables.layout import Layout, is_complete, lay_out
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.part_columns import question_about, unsettled_columns
from coilwatch.intake.tables.transposed import read_transposed_table

_EXPECTED = "Expected headers such as asset, date, h2, ch4; `coilwatch template` writes blank files"
_EXPECTED_OF_SERIES = "A series needs a time column, and load, ambient, top_oil or hot_spot"


def layouts_of(upload: Upload, naming: Naming, warnings: list[str], kind: TableKind | None = None) -> list[Layout]:
    """Return the layout of each table in a file. With `kind`, only those that can be read as that kind."""
    layouts: list[Layout] = []
    unread = []
    questions: list[InputError] = []
    for grid in grids_of(upload, naming.options, warnings):
        top = export_header(grid)
        found = (
            _plain_layouts(grid, naming, kind, warnings, questions)
            if top is None
            else export_layouts(grid, top, naming)
        )
        if not found and (split := split_again(grid, warnings)) is not grid:
            found = _plain_layouts(split, naming, kind, warnings, questions)
        layouts += [layout for layout in found if kind in (None, layout.kind)]
        if not found:
            unread.append(grid)
    if questions and kind is None:
        raise questions[0]
    if not layouts:
        grid = unread[0] if unread else Grid(upload.name, [])
        expected = _EXPECTED_OF_SERIES if kind else _EXPECTED
        hint = Hint("columns", "HEADER=EXAM")
        raise InputError(
            f"{upload.name}: no table was recognised{_likely_header(grid)}. {expected}. "
            f"To name a column yourself, give {hint}",
            hint,
        )
    if not any(layout.table.rows or layout.is_export for layout in layouts):
        raise _no_rows(upload, layouts)
    warnings += [f"{grid.name}: no table was recognised, so it was not read{_likely_header(grid)}" for grid in unread]
    return [layout for layout in layouts if layout.table.rows]


def _no_rows(upload: Upload, layouts: list[Layout]) -> InputError:
    notes = [str(note) for layout in layouts for note in layout.table.notes]
    problem = "has headers but no usable rows" if notes else "has headers but no rows"
    return InputError("\n".join([f"{upload.name}: {problem}", *notes[:3]]))


def _likely_header(grid: Grid) -> str:
    """Return the fullest row near the top, for a message."""
    rows = ([cell for cell in row if not is_blank(cell)] for row in grid.rows[:30])
    cells = max(rows, key=len, default=[])
    if not cells:
        return ""
    found = ", ".join(map(shown, cells[:8]))
    return f" (found {found}, …)" if len(cells) > 8 else f" (found {found})"


def _plain_layouts(
    grid: Grid, naming: Naming, kind: TableKind | None, warnings: list[str], questions: list[InputError]
) -> list[Layout]:
    finder = TableFinder(
        is_name=lambda text: bool(naming.matches(text)),
        is_unit=lambda text: key_of(text) in naming.vocabulary.unit_keys or bool(stated_order(text)),
    )
    across = None if kind else read_transposed_table(grid, naming)
    layouts = []
    unread: list[int] = []
    for found in [across] if across else finder.tables(grid):
        table = with_sheet_name(with_labels(with_joined_date(found, naming), naming), grid.sheet, naming)
        layout = lay_out(table, naming, kind, unnamed_date_column(table, naming))
        if layout:
            resolve_ambiguous_headers(layout, naming)
        if layout is None or layout.kind == "nameplates":
            questions += _questions(table, layout, naming)
        if layout is None or not is_complete(layout, naming):
            unread += table.rows[:1]
            continue
        _drop_summary_rows(layout, naming)
        _explain_columns(layout, naming)
        layouts.append(layout)
    if layouts:
        warnings += [f"{grid.name}, row {row}: the table that starts here was not recognised" for row in unread]
    return layouts


def _questions(table: Table, layout: Layout | None, naming: Naming) -> list[InputError]:
    """Return the refusal of a table whose only results are of an electrical test that nothing names."""
    columns = unsettled_columns(table, {column.index for column in layout.columns} if layout else set(), naming)
    if len(columns) < 2:
        return []
    message, hint = question_about(table, columns, naming)
    return [InputError(f"{table.name}: {message}", hint)]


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
    """Warn of each guess, and of each column that seems to matter but was not read."""
    table = layout.table
    for column in layout.columns:
        if column.note:
            table.notes.append(table.note(f"read as {column.target.id}: {column.note}", column=column.index))
    if layout.kind == "series" and not any(map(layout.column, LOADS)):
        _explain_unread_loads(layout, naming)
    _explain_nameless_rows(layout, naming)
    if layout.kind in ("results", "nameplates"):
        _explain_unread_exams(layout, naming)
    if layout.kind == "nameplates" and any(target.id == "date" for target in naming.targets_of(table.headers)):
        table.notes.append(table.note("has dates but no column that is a known exam, so only nameplates were read"))


def _unread_headers(layout: Layout, naming: Naming) -> list[tuple[int, str]]:
    """Return the index and header of each column that was neither read nor left out on purpose."""
    used = {column.index for column in layout.columns}
    return [
        (index, header)
        for index, header in enumerate(layout.table.headers)
        if index not in used and not naming.is_left_out_on_purpose(header, layout.rules)
    ]


def _explain_unread_loads(layout: Layout, naming: Naming) -> None:
    table = layout.table
    for index, header in _unread_headers(layout, naming):
        if "load" in words_of(header):
            table.notes.append(table.note("was not read; load must be per unit, or in %, A or MVA", column=index))


def _explain_unread_exams(layout: Layout, naming: Naming) -> None:
    table, exams_read = layout.table, layout.by_target("exam")
    unsettled = unsettled_columns(table, {column.index for column in layout.columns}, naming)
    if unsettled and layout.kind == "results":
        table.notes.append(table.note(question_about(table, unsettled, naming)[0]))
    for index, header in _unread_headers(layout, naming):
        if naming.matches(header, layout.rules) or index in unsettled:
            continue
        exam = naming.vocabulary.exam_within(header)
        if exam and exam not in exams_read and not all(map(is_blank, table.columns[index])):
            unit = naming.knowledge.exams[exam].unit
            quantity = f"{exam} in {unit}" if unit else exam
            hint = Hint("columns", f"HEADER={exam}")
            table.notes.append(table.note(f"was not read; if it is {quantity}, give {hint}", column=index))
