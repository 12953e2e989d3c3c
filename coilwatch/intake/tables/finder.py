"""Finds the tables in a grid: their headers, beneath any titles, and the rows that belong to each."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain, islice, zip_longest

from coilwatch.fleet import limits
from coilwatch.intake.cells.text import Cell, Grid, is_blank, key_of, shown, text_of
from coilwatch.intake.layouts.patterns import LayoutMatcher
from coilwatch.intake.tables.shifted_rows import without_shifted_rows
from engine.asset import DataNote

Row = Sequence[Cell]
_SEARCHED_ROWS = 100
_SEARCHED_CELLS = 10_000
_ROWS_PAST_A_HEADER = 15
_REMARKS = ("note", "remark", "comment", "description")
_METHOD_LABELS = ("method", "methods", "testmethod", "standard")
_LETTER = re.compile(r"[^\W\d_]")
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_DIGIT = re.compile(r"\d")
_LAST_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
_SENTENCE = re.compile(r"#|\*|--|==|(?:\S+ ){2}|.*:")


@dataclass(frozen=True, slots=True)
class Table:
    """`rows` holds the number by which the user knows each row, and `above` the titles before the header."""

    name: str
    headers: list[str]
    columns: list[Sequence[Cell]]
    rows: Sequence[int]
    delimiter: str = ""
    above: Sequence[Row] = ()
    notes: list[DataNote] = field(default_factory=list)
    transposed_from: Sequence[int] = ()
    """For a table whose samples ran across the sheet: the row that each column came from."""
    has_header: bool = True
    own_columns: int | None = None
    """How many columns stand in the file, if others were added from labels or the sheet's name."""
    first_row: int = 0
    """For a further table on one sheet: the row of its header."""
    doubtful_rows: list[tuple[Row, DataNote]] = field(default_factory=list)
    """The rows whose cells may have shifted, each with its warning."""
    layouts: Sequence[LayoutMatcher] = ()
    """The saved layouts that fit it, in the order in which they count."""

    @property
    def label(self) -> str:
        """A name that no other table of the reading has."""
        return f"{self.name} row {self.first_row}" if self.first_row else self.name

    def note(self, message: str, index: int | None = None, column: int | None = None) -> DataNote:
        """Return a note that names the file, and the row and column at these indices."""
        if self.transposed_from and index is not None:
            row = self.transposed_from[column] if column is not None and column < len(self.transposed_from) else None
            return DataNote(message, self.name, row, str(self.rows[index]))
        row = None if index is None else self.rows[index]
        return DataNote(message, self.name, row, "" if column is None else self.headers[column][:60])

    def only(self, indices: Sequence[int]) -> "Table":
        """Return the table with only the rows at these indices."""
        columns: list[Sequence[Cell]] = [[column[index] for index in indices] for column in self.columns]
        return replace(self, columns=columns, rows=[self.rows[index] for index in indices])


@dataclass(frozen=True, slots=True)
class TableFinder:
    """Finds header rows by the names that it is told are known."""

    is_name: Callable[[str], bool]
    """Whether a text is a known header."""
    is_unit: Callable[[str], bool]

    def tables(self, grid: Grid) -> list[Table]:
        """Return the grid's tables: none if no row looks like a header, and several if the header changes."""
        first = self._first_header(grid.rows)
        if first is None:
            return []
        if first + 1 < len(grid.rows) and self._continues_header(grid.rows[first], grid.rows[first + 1]):
            first += 1
        tables: list[list[Table]] = []
        top = 0
        starts = [first, *self._later_headers(grid.rows, first)]
        for start, following in zip_longest(starts, starts[1:]):
            end = len(grid.rows) if following is None else _title_start(grid.rows, start, following)
            table = self._table(grid, top, start, end)
            if tables and table.headers == tables[-1][0].headers and not any(map(_is_label_row, table.above)):
                tables[-1].append(table)
            else:
                tables.append([replace(table, first_row=start + 1) if tables else table])
            top = end
        return [_joined(parts) for parts in tables]

    def table_at(self, grid: Grid, start: int) -> Table:
        """Return the rest of the grid as one table, whose header is the row at this index."""
        return self._table(grid, 0, start, len(grid.rows))

    def table_under(self, grid: Grid, headers: list[str], body: int) -> Table:
        """Return the grid, from the row at this index on, as a table that has no header of its own."""
        return replace(self._with_body(grid, headers, range(body, len(grid.rows)), grid.rows[:body]), has_header=False)

    def score(self, row: Row) -> float:
        """Return how much a row looks like a header.

        Known names count for a row; numbers, and labels such as "Site:", count against it.
        """
        texts = [text_of(cell) for cell in row if not is_blank(cell)]
        names = {text for text in texts if _LETTER.search(text) and self.is_name(text)}
        numbers = sum(not _LETTER.search(text) for text in texts)
        return sum(0.4 if name.endswith(":") else 1 for name in names) / (1 + 2 * numbers / (len(texts) or 1))

    def _first_header(self, rows: Sequence[Row]) -> int | None:
        best, best_score, cells = None, 0.0, 0
        filled = (index for index, row in enumerate(rows) if any(row))
        for index in islice(filled, _SEARCHED_ROWS):
            cells += len(rows[index])
            if cells > _SEARCHED_CELLS or (best is not None and best_score >= 3 and index > best + _ROWS_PAST_A_HEADER):
                break
            if best is not None and best_score >= 2 and _is_data(rows[index], rows[best]):
                break
            if (score := self.score(rows[index])) > best_score:
                best, best_score = index, score
        return best

    def _continues_header(self, upper: Row, lower: Row) -> bool:
        """Names beneath group titles, with nothing of their own beneath "Asset" and "Date"."""
        headers = [text_of(cell) for cell in upper]
        own = [
            text for over, cell in zip_longest(headers, lower, fillvalue="") if (text := text_of(cell)) and text != over
        ]
        opening = next(index for index, header in enumerate(headers) if header)
        if opening < len(lower) and text_of(lower[opening]) not in ("", headers[opening]):
            return False
        is_names = all(map(_LETTER.search, own)) and 2 * sum(map(self.is_name, own)) > len(own)
        return is_names and not self._with_units(headers, lower)

    def _later_headers(self, rows: Sequence[Row], first: int) -> list[int]:
        """Only a row with no cell that is a plain number is looked at closely."""
        is_number = lru_cache(maxsize=4096)(_is_number_or_date)
        found = []
        for index in range(first + 2, len(rows)):
            row = rows[index]
            for cell in reversed(row):
                if is_number(cell):
                    break
            else:
                filled = [cell for cell in row if cell]
                if len(filled) > 1 and self._is_header_again(filled, rows[first]):
                    found.append(index)
        return found

    def _is_header_again(self, filled: Row, header: Row) -> bool:
        if all(self.is_unit(text_of(cell)) for cell in filled[1:]):
            return False
        opens_with_name = any(self.is_name(text_of(cell)) for cell in filled[:1]) or filled[0] in header
        return opens_with_name and (filled == header or self.score(filled) >= max(2, 0.6 * len(filled)))

    def _table(self, grid: Grid, top: int, start: int, end: int) -> Table:
        headers = self._with_row_above([text_of(cell) for cell in grid.rows[start]], grid.rows[top:start][-1:])
        body = start + 1
        while body < min(end, start + 3) and (
            fuller := self._with_methods(headers, grid.rows[body]) or self._with_units(headers, grid.rows[body])
        ):
            headers, body = fuller, body + 1
        return self._with_body(grid, headers, range(body, end), grid.rows[top:start])

    def _with_body(self, grid: Grid, headers: list[str], body: range, above: Sequence[Row]) -> Table:
        notes: list[DataNote] = []
        numbers = _rows_of_data(grid, body, headers, notes)
        ends_in_text = bool(headers) and (not self.is_name(headers[-1]) or key_of(headers[-1]).startswith(_REMARKS))
        numbers, doubtful = without_shifted_rows(grid, numbers, len(headers), ends_in_text)
        limits.check_shape(grid.name, len(numbers), len(headers))
        width = len(headers)
        kept = [grid.rows[number - 1] for number in numbers]
        if set(map(len, kept)) != {width}:
            kept = [[*row[:width], *[""] * (width - len(row))] for row in kept]
        cells = list(chain.from_iterable(kept))
        columns: list[Sequence[Cell]] = [cells[index::width] for index in range(width)]
        return Table(grid.name, headers, columns, numbers, grid.delimiter, above, notes, doubtful_rows=doubtful)

    def _with_row_above(self, headers: list[str], above: Sequence[Row]) -> list[str]:
        """A header in two rows: "Asset" over nothing, and "Furans (ppb)" over several columns."""
        upper = [text_of(cell) for cell in above[0]] if above else []
        if not any(upper[1:]):
            return headers
        merged, unit = [], ""
        for header, over in zip_longest(headers, upper[: max(len(headers), 1)], fillvalue=""):
            if over:
                bracket = _LAST_BRACKET.search(over)
                unit = bracket[1] if bracket else over
            if not header and self.is_name(over) and not over.endswith(":"):
                header = over
            elif header and self.is_unit(unit) and self.is_name(f"{header} ({unit})"):
                header = f"{header} ({unit})"
            elif header and over and not self.is_name(header) and self.is_name(f"{over} {header}"):
                header = f"{over} {header}"
            merged.append(header)
        return merged

    def _with_methods(self, headers: list[str], row: Row) -> list[str] | None:
        """The headers joined to a row beneath them that is labelled "Method"."""
        cells = [text_of(cell) for cell in row[: len(headers)]]
        if key_of(next(filter(None, cells), "")) not in _METHOD_LABELS:
            return None
        pairs = zip_longest(headers, cells, fillvalue="")
        return [both if cell and self.is_name(both := f"{header} {cell}") else header for header, cell in pairs]

    def _with_units(self, headers: list[str], row: Row) -> list[str] | None:
        """The headers joined to a row of units beneath them, if that is what the row is."""
        cells = [text_of(cell) for cell in row[: len(headers)]]
        units = [
            cell if self.is_unit(cell) and cell != header else "" for header, cell in zip(headers, cells, strict=False)
        ]
        others = [
            cell for header, cell, unit in zip(headers, cells, units, strict=False) if not unit and cell != header
        ]
        fitting = sum(bool(unit) and self.is_name(f"{h} ({unit})") for h, unit in zip(headers, units, strict=False))
        if not fitting or any(_DIGIT.search(cell) for cell in others):
            return None
        return [
            f"{header} ({unit.strip('()[] ')})" if unit else header
            for header, unit in zip_longest(headers, units, fillvalue="")
        ]


def _is_number_or_date(cell: Cell) -> bool:
    return not isinstance(cell, str) or (cell[-1:].isdigit() and not _LETTER.search(cell))


def _is_data(row: Row, header: Row) -> bool:
    """A row of numbers under a row of names: the header has been found."""
    numbers = sum(not is_blank(cell) and not _LETTER.search(text_of(cell)) for cell in row)
    return numbers >= 2 and not _is_label_row(row) and not _is_label_row(header)


def _is_label_row(row: Row) -> bool:
    first = next((cell for cell in row if not is_blank(cell)), "")
    return isinstance(first, str) and bool(re.match(r"[^\d:]+:", first))


def _title_start(rows: Sequence[Row], header: int, following: int) -> int:
    """Where the titles above a later header begin."""
    while following > header + 1:
        row = rows[following - 1]
        if sum(not is_blank(cell) for cell in row) > 1 and not _is_label_row(row):
            break
        following -= 1
    return following


def _joined(parts: list[Table]) -> Table:
    """A table whose header is repeated on every page."""
    if len(parts) == 1:
        return parts[0]
    width = len(parts[0].headers)
    return replace(
        parts[0],
        columns=[[cell for part in parts for cell in part.columns[index]] for index in range(width)],
        rows=[number for part in parts for number in part.rows],
        notes=[note for part in parts for note in part.notes],
        doubtful_rows=[row for part in parts for row in part.doubtful_rows],
    )


def _rows_of_data(grid: Grid, indices: range, headers: list[str], notes: list[DataNote]) -> list[int]:
    """Return the row numbers, without empty rows and remarks."""
    width = len(headers)
    numbers = []
    last_opening: Cell | None = None
    for index in indices:
        row = grid.rows[index]
        # Most rows go on with the same asset and fill their second cell. They need no closer look.
        if len(row) > 1 and row[0] == last_opening and row[1] != "":
            numbers.append(index + 1)
            continue
        is_sparse = len(row) < 2 or is_blank(row[0]) or row[1] == ""
        if is_sparse and _says_nothing(row):
            continue
        if is_sparse and (remark := _lone_remark(row, width)):
            notes.append(DataNote(f"{remark} stands alone, and was taken for a remark", grid.name, index + 1))
        elif not (isinstance(row[0], str) and row[0].startswith("# ")):
            numbers.append(index + 1)
            if not is_sparse:
                last_opening = row[0]
    return numbers


def _says_nothing(row: Row) -> bool:
    """Return True for a row that is empty, or only a ruled line."""
    return all(isinstance(cell, str) and not _LETTER_OR_DIGIT.search(cell) for cell in row)


def _lone_remark(row: Row, width: int) -> str:
    """Return the row's only cell, quoted, if it is a remark. Otherwise return empty text."""
    filled = [cell for cell in row if not is_blank(cell)]
    if len(filled) != 1 or width <= 1:
        return ""
    lacks_delimiters = len(row) == 1 and width > 2
    return shown(filled[0]) if lacks_delimiters or _SENTENCE.match(text_of(filled[0])) else ""
