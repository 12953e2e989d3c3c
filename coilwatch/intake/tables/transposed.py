"""Reads a laboratory's report in which exams run down the page and each sample is a column."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from coilwatch.intake.cells.text import Cell, Grid, UnreadableError, is_blank, key_of, text_of
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import Target

_ASSET, _DATE, _VALUE = Target("field", "asset"), Target("field", "date"), Target("field", "value")
_MOST_ROWS, _MOST_COLUMNS = 300, 1000
_FEWEST_EXAMS = 3


class _GridColumn(NamedTuple):
    number: int
    cells: Sequence[Cell]


def read_transposed_table(grid: Grid, naming: Naming) -> Table | None:
    """Return the grid as a plain table, or None unless exams run down it and each sample has a date or an asset."""
    columns = _filled_columns(grid)
    if len(columns) < 2:
        return None
    names = [text_of(cell) for cell in columns[0].cells]
    exam_rows = _exam_rows(names, naming)
    if not exam_rows:
        return None
    samples = [column for column in columns[1:] if any(column.cells[row] != "" for row in exam_rows)]
    if _is_a_long_table(samples, exam_rows[0], naming):
        return None
    samples = _move_units_to_names(samples, names, exam_rows, naming)
    key_row = _key_row(names, samples, exam_rows[0], naming)
    if key_row is None or _is_a_plain_header(key_row, samples, naming):
        return None
    if naming.may_mean(names[key_row], _ASSET):
        return _as_table(grid, names, samples, key_row)
    if not naming.may_mean(names[key_row], _DATE):
        names[key_row] = "date"
    dated = [sample for sample in samples if _is_date(sample.cells[key_row], naming)]
    return _as_table(grid, names, dated, key_row)


def _filled_columns(grid: Grid) -> list[_GridColumn]:
    """Return the columns that are not empty, or none if the grid is too large to be such a report."""
    if len(grid.rows) > _MOST_ROWS or max(map(len, grid.rows), default=0) > _MOST_COLUMNS:
        return []
    columns = enumerate(zip_longest(*grid.rows, fillvalue=""), start=1)
    return [_GridColumn(number, cells) for number, cells in columns if any(cells)]


def _exam_rows(names: list[str], naming: Naming) -> list[int]:
    """Return the rows that name an exam, or none if they are too few or an exam is repeated."""
    rows = [row for row, name in enumerate(names) if naming.names_an_exam(name)]
    has_repeats = len({names[row] for row in rows}) < len(rows)
    return [] if len(rows) < _FEWEST_EXAMS or has_repeats else rows


def _is_a_long_table(samples: list[_GridColumn], first_exam_row: int, naming: Naming) -> bool:
    """Return True if a column is headed "Value" or "Result", and so is not a sample."""
    headings = (text_of(cell) for sample in samples for cell in sample.cells[:first_exam_row])
    return any(naming.may_mean(heading, _VALUE) for heading in headings)


def _move_units_to_names(
    columns: list[_GridColumn], names: list[str], exam_rows: list[int], naming: Naming
) -> list[_GridColumn]:
    """Add the text of each column of units to the exams' names, and return the other columns."""
    samples = []
    for column in columns:
        texts = {row: text_of(column.cells[row]) for row in exam_rows}
        units = sum(key_of(text) in naming.vocabulary.unit_keys for text in texts.values())
        if units <= len(exam_rows) / 2:
            samples.append(column)
            continue
        for row, text in texts.items():
            if key_of(text):
                names[row] += f" ({text})"
    return samples


def _key_row(names: list[str], samples: list[_GridColumn], first_exam_row: int, naming: Naming) -> int | None:
    """Return the row that tells the samples apart: the fullest row of dates, or else a full row of assets."""
    dates_by_row = {}
    for row in range(first_exam_row):
        may_hold_dates = naming.may_mean(names[row], _DATE) or row == first_exam_row - 1
        dates = sum(_is_date(sample.cells[row], naming) for sample in samples)
        if may_hold_dates and dates:
            dates_by_row[row] = dates
    if dates_by_row:
        return max(dates_by_row, key=dates_by_row.__getitem__)
    for row in range(first_exam_row):
        if naming.may_mean(names[row], _ASSET) and samples and _is_filled(row, samples):
            return row
    return None


def _is_a_plain_header(row: int, samples: list[_GridColumn], naming: Naming) -> bool:
    """Return True if most of the row names exams. The first column then holds assets with names such as H2."""
    exams = sum(naming.names_an_exam(text_of(sample.cells[row])) for sample in samples)
    return exams > len(samples) / 2


def _as_table(grid: Grid, names: list[str], samples: list[_GridColumn], key_row: int) -> Table:
    """Make each sample a row. Above the key row, a row that some sample leaves empty stays a title."""
    samples = [sample for sample in samples if not is_blank(sample.cells[key_row])]
    kept = [row for row, name in enumerate(names) if name and (row >= key_row or _is_filled(row, samples))]
    return Table(
        grid.name,
        [names[row] for row in kept],
        [[sample.cells[row] for sample in samples] for row in kept],
        [sample.number for sample in samples],
        grid.delimiter,
        above=[grid.rows[row] for row in range(key_row) if row not in kept],
        transposed_from=[row + 1 for row in kept],
    )


def _is_filled(row: int, samples: list[_GridColumn]) -> bool:
    return not any(is_blank(sample.cells[row]) for sample in samples)


def _is_date(cell: Cell, naming: Naming) -> bool:
    try:
        naming.dates.read(cell)
    except UnreadableError:
        return False
    return True
