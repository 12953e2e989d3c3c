"""Serves tables whose headers cannot name their columns: it names them by position, as "#3"."""

import re
from collections.abc import Sequence
from statistics import median

from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.cells.text import Cell, Grid, is_blank, key_of, text_of
from coilwatch.intake.tables.finder import Row, Table, TableFinder

_ROWS_TRIED = 30
_LOWEST_SCORE_OF_A_HEADER = 1.5
_BY_NUMBER = re.compile(r"(?P<table>(?:.*\S)?)#(?P<number>\d{1,4})")
_BARE = re.compile(r"\d{1,4}|[A-Za-z]")
_LETTER = re.compile(r"[^\W\d_]")


def position_in(key: str, table: Table) -> int | None:
    """Return the index of the column that a mapping's key names by position in this table, or None.

    "#3" is the third column, and "lab.csv#3" that of one table. Without headers, "3" and "C" serve too.
    """
    if key in table.headers and table.has_header:
        return table.headers.index(key) if key.startswith("#") else None
    number = 0
    if found := _BY_NUMBER.fullmatch(key):
        number = int(found["number"]) if found["table"] in ("", table.label) else 0
    elif _BARE.fullmatch(key) and not table.has_header:
        number = int(key) if key.isdecimal() else ord(key.upper()) - ord("A") + 1
    return number - 1 if 0 < number <= len(table.headers) else None


def table_without_header(grid: Grid, finder: TableFinder) -> Table | None:
    """Return the grid as a table with the headers "#1", "#2" and so on, if its first row is data like the rest."""
    top = _first_full_row(grid)
    if top is None:
        return None
    first, *others = grid.rows[top : top + _ROWS_TRIED]
    if not any(map(_is_figures, first)) or any(_heads_figures(cell, i, others) for i, cell in enumerate(first)):
        return None
    if max(map(finder.score, grid.rows[:_ROWS_TRIED])) >= _LOWEST_SCORE_OF_A_HEADER:
        return None
    width = max(map(len, (first, *others)))
    return finder.table_under(grid, [f"#{number + 1}" for number in range(width)], top)


def table_with_unknown_header(grid: Grid, finder: TableFinder) -> Table | None:
    """Return the table under the first full row, for a grid in which no header is known."""
    top = _first_full_row(grid)
    return None if top is None else finder.table_at(grid, top)


def _first_full_row(grid: Grid) -> int | None:
    counts = [sum(not is_blank(cell) for cell in row) for row in grid.rows[:_ROWS_TRIED]]
    if max(counts, default=0) < 2:
        return None
    usual = median(count for count in counts if count)
    return next(index for index, count in enumerate(counts) if count >= max(2, usual / 2))


def _is_figures(cell: Cell) -> bool:
    """Return True for a number or a date in figures."""
    text = text_of(cell)
    written = split_number(text)
    return not isinstance(cell, str) or bool(written and not _LETTER.search(written.unit))


def _heads_figures(cell: Cell, index: int, rows: Sequence[Row]) -> bool:
    """Return True for a word above a column of figures. "ND" and "n/a" are too short to count."""
    below = [row[index] for row in rows if index < len(row) and not is_blank(row[index])]
    is_word = isinstance(cell, str) and not _is_figures(cell) and key_of(cell) not in ("", "nd", "na", "n/a", "n/d")
    return is_word and 2 * sum(map(_is_figures, below)) > len(below)
