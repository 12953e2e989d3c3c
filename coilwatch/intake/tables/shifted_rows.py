"""Finds the rows of a text file whose cells have shifted to the right, as after an unquoted 2,450."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import Cell, Grid, is_blank, text_of
from engine.asset import DataNote

_Row = Sequence[Cell]
_LETTER = re.compile(r"[^\W\d_]")
_BEFORE_A_COMMA = re.compile(r"[<>]? ?-?\d{1,3}")
_AFTER_A_COMMA = re.compile(r"\d+(?:\.\d+)?")
_THOUSANDS = re.compile(r"\d{3}(?:\.\d+)?")
_ADVICE = "Numbers with commas need quotation marks, or semicolons between the cells"


def without_shifted_rows(
    grid: Grid, numbers: list[int], width: int, ends_in_text: bool
) -> tuple[list[int], list[tuple[_Row, DataNote]]]:
    """Return the numbers of the rows that can be read, and each row that is set aside or in doubt with its warning."""
    long = {number: row for number in numbers if len(row := grid.rows[number - 1]) > width} if grid.delimiter else {}
    if not long:
        return numbers, []
    shifted = {number for number, row in long.items() if _overflows(row, width, ends_in_text)}
    padded = {number: row for number, row in long.items() if grid.delimiter == "," and all(map(is_blank, row[width:]))}
    # A row with a spare empty cell has either a comma at its end or one within a number. Where a row with no such
    # number has as many cells, the file's writer ends rows with commas.
    lengths = Counter(len(grid.rows[number - 1]) for number in numbers)
    common = {length for length, count in lengths.items() if 2 * count > len(numbers)}
    habit = max((len(row) for row in padded.values() if _shows_a_habit(row, len(row) in common)), default=width)
    suspects = {number for number, row in padded.items() if len(row) > habit}
    doubtful = []
    if len(suspects) == len(numbers) and len({len(row) for row in padded.values()}) == 1:
        doubtful = _doubts(grid, padded, width)
    else:
        shortest = min(lengths)
        shifted |= {number for number in suspects if len(padded[number]) > shortest}
    if 2 * len(shifted) > len(numbers):
        raise InputError(
            f"{grid.name}: has no usable table: most rows, from row {min(shifted)} on, have more cells than "
            f"the header. {_ADVICE}"
        )
    for number in sorted(shifted):
        problem = f"has {len(long[number])} cells under {width} headers, so they cannot be told apart; set aside"
        doubtful.append((long[number], DataNote(problem, grid.name, number)))
    return [number for number in numbers if number not in shifted], doubtful


def _shows_a_habit(row: _Row, has_the_usual_length: bool) -> bool:
    """Return True if no number was split in this row. In a row of odd length, that may also be one such as 0,5."""
    return not _has_split_number(row, _THOUSANDS if has_the_usual_length else _AFTER_A_COMMA)


def _doubts(grid: Grid, rows: dict[int, _Row], width: int) -> list[tuple[_Row, DataNote]]:
    """With a spare cell and what may be thousands on every row, nothing tells a habit from a shifted row."""
    problem = (
        f"every row has more cells than the {width} headers. They were read as if each ended with a comma, which is "
        f"wrong if a number such as 2,450 was split. {_ADVICE}; otherwise end the header with a comma too"
    )
    note = DataNote(problem, grid.name, min(rows))
    return [(row, note) for row in rows.values()]


def _overflows(row: _Row, width: int, ends_in_text: bool) -> bool:
    """Return True if cells stand beyond the header, unless they are a last column's text with commas in it."""
    if all(map(is_blank, row[width:])):
        return False
    overflow = [text_of(cell) for cell in row[width - 1 :] if not is_blank(cell)]
    return not (ends_in_text and _LETTER.search(overflow[0]))


def _has_split_number(row: _Row, second_half: re.Pattern[str]) -> bool:
    """Return True if two neighbouring cells could be the halves of one number."""
    halves = pairwise(map(text_of, row))
    return any(_BEFORE_A_COMMA.fullmatch(first) and second_half.fullmatch(second) for first, second in halves)
