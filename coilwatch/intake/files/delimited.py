"""Splits CSV and its relatives into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.intake.cells.text import Grid

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d_]")
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200


def split_text(name: str, text: str, warnings: list[str]) -> Grid:
    """Split a text file into cells, at the delimiter that it uses."""
    if (declared := _DECLARED.match(text)) and declared[1] in _DELIMITERS + " :":
        delimiter, text = declared[1], text[declared.end() :]
    else:
        sample = text.lstrip("\r\n")[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(sample, candidate))
        if _is_aligned_by_spaces(sample):
            delimiter, text = " ", "\n".join(line.strip() for line in text.splitlines()) + "\n"
    limits.check_shape(name, max(text.count("\n"), text.count("\r")) - 1, 1)
    try:
        rows = _read_rows(name, text, delimiter, strict=True)
    except csv.Error:
        # Text after a closing quote does no harm, unless the quote swallowed whole rows.
        rows = _read_rows(name, text, delimiter, strict=False)
        _refuse_swallowed_rows(name, rows, delimiter)
    if len(rows) > 2 and not text.endswith(("\n", "\r")) and 1 < len(rows[-1]) < len(rows[-2]) == len(rows[-3]):
        warnings.append(f"{name}, row {len(rows)}: the last row is short; the file may have been cut off")
    return Grid(name, rows, delimiter)


def split_again(grid: Grid, warnings: list[str]) -> Grid:
    """A spreadsheet that opens a file with the wrong separator puts each whole row in one cell, and saves it so."""
    if any(any(row[1:]) for row in grid.rows):
        return grid
    lines = [str(row[0]) if row else "" for row in grid.rows]
    filled = [line for line in lines[:_SAMPLE_ROWS] if line]
    if not any(len(counts := {line.count(mark) for line in filled}) == 1 and 0 not in counts for mark in _DELIMITERS):
        return grid
    try:
        return replace(split_text(grid.name, "\n".join(lines) + "\n", warnings), sheet=grid.sheet)
    except InputError:
        return grid  # Prose, such as a sheet of notes beside the tables.


def _reader(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    """Return the text's rows, one at a time."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\r\n")
    if '"' in text:
        lines = chain.from_iterable(io.StringIO(block, newline="") for block in _blocks(text))
        return _csv_reader(lines, delimiter, strict)
    return chain.from_iterable(_unquoted_rows(block, delimiter) for block in _blocks(text))


def _csv_reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _unquoted_rows(block: str, delimiter: str) -> Iterator[list[str]]:
    """Return the rows of text without quotation marks. They are simply split where that will do, which is quicker."""
    if "\r" in block:
        block = block.replace("\r\n", "\n").replace("\r", "\n")
    lines = block.removesuffix("\n").split("\n")
    has_spaces_to_skip = block.startswith(" ") or "\n " in block or f"{delimiter} " in block
    if has_spaces_to_skip or max(map(len, lines)) > csv.field_size_limit():
        return _csv_reader(lines, delimiter)
    return (line.split(delimiter) if line else [] for line in lines)


def _blocks(text: str) -> Iterator[str]:
    """Yield the text in pieces of whole lines. As one stream, it would take four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _SAMPLE_CHARACTERS) + 1 or len(text)
        yield text[start:end]
        start = end


def _read_rows(name: str, text: str, delimiter: str, strict: bool) -> list[list[str]]:
    rows: list[list[str]] = []
    # Equal cells become one object, which saves most of the memory and makes every later pass quicker.
    texts: dict[str, str] = {}
    shared = texts.setdefault
    try:
        for row in _reader(text, delimiter, strict):
            if len(row) > limits.MAX_COLUMNS:
                while row and not row[-1]:
                    row.pop()
                limits.check_shape(name, 1, len(row))
            rows.append(list(map(shared, row, row)))
    except csv.Error as error:
        if strict and "expected after" in str(error):
            raise
        problem = "a quotation mark is never closed" if "end of data" in str(error) else "a cell is far too long"
        raise InputError(f"{name}, row {len(rows) + 1}: {problem}; is the file cut off, or not a table?") from None
    return rows


def _refuse_swallowed_rows(name: str, rows: list[list[str]], delimiter: str) -> None:
    for number, row in enumerate(rows, start=1):
        if any(("\n" in cell or "\r" in cell) and cell.count(delimiter) > 1 for cell in row):
            raise InputError(f"{name}, row {number}: a quotation mark is not closed on this row")


def _is_aligned_by_spaces(sample: str) -> bool:
    """Only if every row is as wide as the header, since an empty cell leaves no mark."""
    rows = [line.split() for line in sample.splitlines()[:_SAMPLE_ROWS] if line.strip()]
    if len(rows) < 2 or len(rows[0]) < 2 or any(mark in sample[: sample.find("\n")] for mark in _DELIMITERS):
        return False
    return len(set(map(len, rows))) == 1 and all(any(cell[-1].isdigit() for cell in row) for row in rows[1:])


def _fitness(sample: str, delimiter: str) -> tuple[float, int]:
    """How many rows have the width of a row of names. Decimal commas split rows too, but not the header."""
    try:
        rows = [row for row in islice(_reader(sample, delimiter), _SAMPLE_ROWS) if len(row) > 1]
    except csv.Error:
        return 0, 0
    widths = Counter(map(len, rows))
    names = max((sum(bool(_LETTER.search(cell)) for cell in row) for row in rows), default=0)
    glued = sum(any(other in cell for cell in row for other in "\t;" if other != delimiter) for row in rows)
    return names * (len(rows) - 0.9 * glued), max(widths.values(), default=0)
