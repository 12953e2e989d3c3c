"""Takes a file to the layouts of its tables, or refuses it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake.cells.dates import stated_order
from coilwatch.intake.cells.text import Cell, Grid, is_blank, key_of, shown, text_of
from coilwatch.intake.files.delimited import split_again
from coilwatch.intake.files.sources import grids_of
from coilwatch.intake.positions import NO_PART
from coilwatch.intake.reading import TableKind, Upload
from coilwatch.intake.tables.ambiguity import resolve_ambiguous_headers
from coilwatch.intake.tables.by_position import table_with_unknown_header, table_without_header
from coilwatch.intake.tables.date_columns import rough_moment, unnamed_date_column, with_joined_date
from coilwatch.intake.tables.exports import export_header, export_layouts
from coilwatch.intake.tables.finder import Table, TableFinder
from coilwatch.intake.tables.lab_reports import with_labels, with_sheet_name
from coilwatch.intake.tables.layout import Layout, is_complete, lay_out
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.part_columns import question_about, unsettled_columns
from coilwatch.intake.tables.transposed import read_transposed_table

_ROWS_SEARCHED = 40
_EXPECTED = "Expected headers such as asset, date, h2, ch4; `coilwatch template` writes blank files"
_EXPECTED_OF_SERIES = "A series needs a time column, and load, ambient, top_oil or hot_spot"


@dataclass(slots=True)
class FoundTable:
    """A table in a file. `layout` is None if it could not be read, and `question` may then ask for what is lacking."""

    table: Table
    layout: Layout | None = None
    question: InputError | None = None


def layouts_of(
    upload: Upload,
    naming: Naming,
    warnings: list[str],
    kind: TableKind | None = None,
    seen: list[FoundTable] | None = None,
    grids: list[Grid] | None = None,
) -> list[Layout]:
    """Return the layout of each table in a file. With `kind`, only those that can be read as that kind.

    Every table is also added to `seen`, even if the file is then refused. A PDF brings its `grids`.
    """
    layouts: list[Layout] = []
    unread: list[tuple[Grid, list[FoundTable]]] = []
    for grid in grids or grids_of(upload, naming.options, warnings):
        top = export_header(grid)
        if top is not None:
            layouts += [layout for layout in export_layouts(grid, top, naming) if kind in (None, layout.kind)]
            continue
        found = _plain_tables(grid, naming, kind)
        if not any(each.layout for each in found) and (split := split_again(grid, warnings)) is not grid:
            found = _plain_tables(split, naming, kind)
        if seen is not None:
            seen += found
        if questions := [each.question for each in found if each.question and kind is None]:
            raise questions[0]
        layouts += [each.layout for each in found if each.layout and kind in (None, each.layout.kind)]
        if any(each.layout for each in found):
            starts = [row for each in found if each.layout is None for row in each.table.rows[:1]]
            warnings += [f"{grid.name}, row {row}: the table that starts here was not recognised" for row in starts]
        else:
            unread.append((grid, found))
    if not layouts:
        grid, found = unread[0] if unread else (Grid(upload.name, []), [])
        raise _not_recognised(upload.name, grid, found, _EXPECTED_OF_SERIES if kind else _EXPECTED, naming)
    if not any(layout.table.rows or layout.is_export for layout in layouts):
        raise _no_rows(upload, layouts)
    for grid, _ in unread:
        warnings.append(f"{grid.name}: no table was recognised, so it was not read{_likely_header(grid)}")
    return [layout for layout in layouts if layout.table.rows]


def _not_recognised(name: str, grid: Grid, found: list[FoundTable], expected: str, naming: Naming) -> InputError:
    table = found[0].table if found else None
    if table and not table.has_header:
        first, second = (naming.advice(table, index, "EXAM") for index in (0, 1))
        return InputError(
            f"{name}: has no header row{_likely_header(grid)}. Add one, or name its columns by position, as in "
            f"{first} {second}, where EXAM is such as asset, date, h2 or ch4",
            first,
            second,
        )
    hint = Hint("columns", "HEADER=EXAM")
    problem = f"{name}: no table was recognised{_likely_header(grid)}. {expected}"
    return InputError(
        f"{problem}. To name a column yourself, give {hint}; `coilwatch layout draft` writes a layout for all of them",
        hint,
    )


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


def _plain_tables(grid: Grid, naming: Naming, kind: TableKind | None) -> list[FoundTable]:
    top = [text_of(cell) for row in grid.rows[:_ROWS_SEARCHED] for cell in row if isinstance(cell, str)]
    finding = naming.knowing(naming.layouts_in_sight(list(dict.fromkeys(top))))
    finder = TableFinder(
        is_name=lambda text: bool(finding.matches(text)),
        is_unit=lambda text: key_of(text) in naming.vocabulary.unit_keys or bool(stated_order(text)),
    )
    whole = (None if kind else read_transposed_table(grid, finding)) or table_without_header(grid, finder)
    tables = [whole] if whole else finder.tables(grid)
    if not tables and (unknown := table_with_unknown_header(grid, finder)):
        tables = [unknown]
    return [_recognised(naming.with_meanings(table), grid.sheet, naming, kind) for table in tables]


def _recognised(found: Table, sheet: str, naming: Naming, kind: TableKind | None) -> FoundTable:
    table = with_sheet_name(with_labels(with_joined_date(found, naming), naming), sheet, naming)
    table = replace(table, own_columns=len(found.headers))
    layout = lay_out(table, naming, kind, unnamed_date_column(table, naming))
    if layout:
        resolve_ambiguous_headers(layout, naming)
    has_no_results = layout is None or (layout.kind in ("nameplates", "results") and not layout.by_target("exam"))
    if has_no_results and (question := _question(table, layout, naming)):
        return FoundTable(found, question=question)
    if layout is None or not is_complete(layout, naming):
        return FoundTable(found)
    _drop_summary_rows(layout, naming)
    _keep_owners_of_shifted_rows(layout, naming)
    _explain_columns(layout, naming)
    return FoundTable(found, layout)


def _question(table: Table, layout: Layout | None, naming: Naming) -> InputError | None:
    """Return the refusal of a table whose only results are of an electrical test that nothing names."""
    columns = unsettled_columns(table, {column.index for column in layout.columns} if layout else set(), naming)
    if len(columns) < 2 or (layout and layout.contradicted):
        return None
    message, hint = question_about(table, columns, naming)
    return InputError(f"{table.name}: {message}", hint)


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
    table.notes.extend(
        table.note(f"{shown(labels[i])} is not a sample; the row is ignored", i) for i in sorted(summaries)
    )
    layout.keep_rows([index for index in range(len(labels)) if index not in summaries])


def _keep_owners_of_shifted_rows(layout: Layout, naming: Naming) -> None:
    """Put back the asset and date of each row that was set aside, so that the asset hears of its lost results."""
    table, asset, day = layout.table, layout.column("asset"), layout.column("date")
    if not (table.doubtful_rows and asset and day and layout.kind.endswith("results")):
        return
    # A date in its right place shows that the cells up to it have not shifted.
    last = max(asset.index, day.index)
    if len(table.headers) != table.own_columns:
        return
    names = set(table.columns[asset.index])
    site, numbers = layout.column("site", "nameplate"), set(table.rows)
    which_tank = [column.index for field in ("type", "tank") if (column := layout.column(field))]
    trusted = {*range(last + 1), site.index if site else last, *(index for index in which_tank if index == last + 1)}
    lost = {
        note.row: cells
        for cells, note in table.doubtful_rows
        if note.row and note.row not in numbers
        if not is_blank(cells[asset.index]) and rough_moment(cells[day.index], naming)
        if last <= day.index + 1 or cells[asset.index] in names
    }
    results = {column.index for column in layout.columns if column.target.group == "exam"}
    columns: list[Sequence[Cell]] = [
        [*cells, *(row[index] if index in trusted - results else "" for row in lost.values())]
        for index, cells in enumerate(table.columns)
    ]
    layout.table = replace(table, columns=columns, rows=[*table.rows, *lost])
    layout.lost_rows = list(range(len(table.rows), len(layout.table.rows)))
    if layout.bushings:
        layout.bushings += [NO_PART] * len(lost)


def _explain_columns(layout: Layout, naming: Naming) -> None:
    """Warn of each guess."""
    table = layout.table
    table.notes.extend(dict.fromkeys(note for _, note in table.doubtful_rows))
    for column in layout.columns:
        if column.note:
            title = naming.vocabulary.title(column.target)
            table.notes.append(table.note(f"read as “{title}”: {column.note}", column=column.index))
        if column.unit and (stated := naming.overruled_unit(table.headers[column.index])):
            message = f"read in {column.unit.name}, as the layout says, although the header says {stated.name}"
            table.notes.append(table.note(message, column=column.index))
    if layout.kind == "nameplates" and any(target.id == "date" for target in naming.targets_of(table.headers)):
        table.notes.append(table.note("has dates but no column that is a known exam, so only nameplates were read"))
