"""Settles what one cell leaves open, from the rest of its column and table: decimal mark, date order and unit.

Where the other numbers do not settle it, 1,234 is thousands in a comma-separated file. So it is, with a warning, for a
gas among whole numbers. 1.234 is a decimal, except in a file with semicolons. A two-digit year stands last, unless the
header or a date such as 98-02-01 shows otherwise.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from coilwatch.errors import InputError
from coilwatch.fleet.values import YEARS
from coilwatch.hints import Hint
from coilwatch.intake.cells.dates import WrittenDate, read_clock, stated_order
from coilwatch.intake.cells.numbers import Written, marks_in, split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, is_blank, shown, text_of
from coilwatch.intake.reading import DateOrder, DecimalMark
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import Naming
from engine.asset import DataNote

_COUNTED_IN_THOUSANDS = 1e5
"""A quantity that can be this large is not reported to three decimals."""
_FIRST_RECORDS = 1950
_ROWS_COMPARED = 50
_OTHER_MARK: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}


class DecimalMarks:
    """The decimal mark for the numbers of one table that could be read either way."""

    def __init__(self, table: Table, numeric_columns: Sequence[int], given: DecimalMark | None) -> None:
        self._table = table
        self._numeric_columns = numeric_columns
        self._given = given
        self._proven_by_table: set[DecimalMark] | None = None

    def of(self, column: int, cells: Sequence[Cell], highest: float) -> DecimalMark:
        """Return the decimal mark for `cells` of that column, where no value above `highest` is possible."""
        if self._given:
            return self._given
        proven, ambiguous = marks_in(cells)
        if len(proven) == 1:
            return min(proven)
        if not ambiguous:
            return "."
        written = [number for cell in ambiguous if (number := split_number(text_of(cell)))]
        mark = _only_mark(written)
        if mark and all(number.value(_OTHER_MARK[mark]) > highest for number in written):
            return mark  # As thousands, these numbers would be impossible.
        if len(self._table_proves()) == 1:
            return self._like_the_rest(column, ambiguous[0], mark, highest)
        return self._guess(column, cells, ambiguous, mark, highest, has_both_marks=bool(proven))

    def _like_the_rest(self, column: int, cell: str, mark: DecimalMark | None, highest: float) -> DecimalMark:
        """Return the mark that other columns prove. Warn if it goes against the habit of files with semicolons."""
        proven = min(self._table_proves())
        # In a spreadsheet that writes decimal commas, cells of text such as "<0.5" keep their points.
        is_unusual = mark == "," or (mark == "." and _COUNTED_IN_THOUSANDS <= highest < math.inf)
        if self._table.delimiter == ";" and proven == "." and is_unusual:
            taken_as = "a decimal" if mark == "." else "thousands"
            advice = (
                f"taken as {taken_as}, since other columns have decimal points (if not, give {Hint('decimal', ',')})"
            )
            self._table.notes.append(self._doubt(column, cell, advice))
        return proven

    def _guess(
        self,
        column: int,
        cells: Sequence[Cell],
        ambiguous: list[str],
        mark: DecimalMark | None,
        highest: float,
        *,
        has_both_marks: bool,
    ) -> DecimalMark:
        """Choose the mark from the file's habits, or refuse. `mark` is the one that all ambiguous cells use."""
        delimiter = self._table.delimiter
        may_be_thousands = highest >= _COUNTED_IN_THOUSANDS
        if delimiter == ",":
            return "."
        if mark == "." and delimiter != ";":
            if may_be_thousands and highest < math.inf:
                advice = f"taken as a decimal (if not, give {Hint('decimal', ',')})"
                self._table.notes.append(self._doubt(column, ambiguous[0], advice))
            return "."
        if mark and any(map(_is_thousands_without_a_mark, cells)):
            return mark
        if mark and may_be_thousands and not has_both_marks and self._are_mostly_whole(ambiguous):
            advice = f"taken as thousands, since the rest are whole (if not, give {Hint('decimal', mark)})"
            self._table.notes.append(self._doubt(column, ambiguous[0], advice))
            return _OTHER_MARK[mark]
        comma, point = Hint("decimal", ","), Hint("decimal", ".")
        advice = f"say which mark is the decimal one with {comma} or {point}"
        raise InputError(str(self._doubt(column, ambiguous[0], advice)), comma, point)

    def _are_mostly_whole(self, ambiguous: list[str]) -> bool:
        """Return True if the top of the table has more whole numbers than ambiguous ones."""
        top_cells = (cell for each in self._numeric_columns for cell in self._table.columns[each][:_ROWS_COMPARED])
        return sum(text_of(cell).isdecimal() for cell in top_cells) > len(ambiguous[:_ROWS_COMPARED])

    def _doubt(self, column: int, cell: str, advice: str) -> DataNote:
        message = f"{shown(cell)} could be a decimal or a number of thousands; {advice}"
        return self._table.note(message, _first_index(self._table.columns[column], [cell]), column)

    def _table_proves(self) -> set[DecimalMark]:
        if self._proven_by_table is None:
            columns = (set(self._table.columns[index]) for index in self._numeric_columns)
            self._proven_by_table = {mark for cells in columns for mark in marks_in(cells)[0]}
        return self._proven_by_table


def _only_mark(numbers: list[Written]) -> DecimalMark | None:
    """Return the mark that all these numbers use, or None if some use each."""
    marks: set[DecimalMark] = {"," if "," in number.digits else "." for number in numbers}
    return marks.pop() if len(marks) == 1 else None


def _is_thousands_without_a_mark(cell: Cell) -> bool:
    """Return True for a cell such as 1234. Its writer would not also write 1,234 for the same number."""
    text = text_of(cell)
    return len(text) > 3 and text.isdecimal()


def _first_index(cells: Sequence[Cell], wanted: Iterable[Cell]) -> int | None:
    """Return the row index of the first wanted cell that the column holds."""
    return next((cells.index(cell) for cell in wanted if cell in cells), None)


def decimal_marks(layout: Layout, naming: Naming) -> DecimalMarks:
    """Return the chooser of decimal marks for the numeric columns of a table."""
    numeric = [
        column.index
        for column in layout.columns
        if column.target.id == "value" or naming.vocabulary.quantities[column.target].range
    ]
    return DecimalMarks(layout.table, numeric, naming.options.decimal)


@dataclass(frozen=True, slots=True)
class Moments:
    """When each row was taken: None where it does not say, and also where `problems` has its index."""

    taken: list[datetime | None]
    problems: dict[int, str]
    column: int | None = None


def read_moments(layout: Layout, naming: Naming, *, in_utc: bool = False) -> Moments:
    """Read when each row was taken.

    A sample keeps the time on the sampler's clock. A series is put in UTC, so that summer time leaves no mark.
    """
    table, fields = layout.table, layout.by_target("field")
    columns = fields.get("date") or fields.get("time")
    if not columns:
        return Moments([None] * len(table.rows), {})
    first = columns[0].index
    cells = _first_filled_cells(table, columns)
    written, failed = _parse(cells, naming)
    written |= _with_years_first(table, first, written, naming)
    others = [table.columns[column.index] for column in columns[1:]]
    order = _date_order(table, first, cells, written, others, naming)
    moments, impossible = _in_order(written, order, in_utc)
    failed |= impossible
    if failed and not moments:
        cell, problem = next(iter(failed.items()))
        hint = naming.advice(table, first, "ignore")
        message = f"{problem}; write dates such as 2024-03-31"
        if not layout.kind.endswith("results"):
            raise InputError(str(table.note(message, cells.index(cell), first)))
        raise InputError(
            str(table.note(f"{message}, or leave the column out with {hint}", cells.index(cell), first)), hint
        )
    taken = list(map(moments.get, cells))
    problems = {index: failed[cell] for index, cell in enumerate(cells) if cell in failed} if failed else {}
    if "date" in fields and "time" in fields:
        _add_clock(taken, table, fields["time"][0].index)
    return Moments(taken, problems, first)


def read_date_column(table: Table, column: int, date_columns: Sequence[int], naming: Naming) -> Moments:
    """Read one of a table's several columns of dates, in UTC. The others may show whether the day stands first."""
    cells = table.columns[column]
    written, failed = _parse(cells, naming)
    others = [table.columns[index] for index in date_columns if index != column]
    moments, impossible = _in_order(written, _date_order(table, column, cells, written, others, naming), in_utc=True)
    failed |= impossible
    problems = {index: failed[cell] for index, cell in enumerate(cells) if cell in failed}
    return Moments(list(map(moments.get, cells)), problems, column)


def _first_filled_cells(table: Table, columns: list[Column]) -> Sequence[Cell]:
    """Return, for each row, the first of its date cells that is not empty."""
    cells = table.columns[columns[0].index]
    for column in columns[1:]:
        column.note = "used only where the first date is empty"
        pairs = zip(cells, table.columns[column.index], strict=True)
        cells = [fallback if is_blank(cell) else cell for cell, fallback in pairs]
    return cells


def _in_order(
    written: dict[Cell, datetime | WrittenDate], order: DateOrder | None, in_utc: bool
) -> tuple[dict[Cell, datetime], dict[Cell, str]]:
    """Return the moment of each cell when it is read in this order, and the problem of each cell that has none."""
    moments, problems = {}, {}
    how = f" read {order.replace('_', ' ')}" if order else ""
    for cell, date in written.items():
        try:
            moments[cell] = _plain_moment(date.moment(order) if isinstance(date, WrittenDate) else date, in_utc)
        except (ValueError, OverflowError):
            problems[cell] = f"{shown(cell)} is not a date{how}"
    return moments, problems


def _parse(cells: Sequence[Cell], naming: Naming) -> tuple[dict[Cell, datetime | WrittenDate], dict[Cell, str]]:
    written, failed = {}, {}
    for cell in dict.fromkeys(cells):
        try:
            written[cell] = naming.dates.read(cell)
        except UnreadableError as error:
            if not naming.vocabulary.is_missing(text_of(cell)):
                failed[cell] = str(error)
    return written, failed


def _plain_moment(moment: datetime, in_utc: bool) -> datetime:
    if moment.year not in YEARS:
        raise ValueError(moment)
    if moment.tzinfo is None:
        return moment
    return (moment.astimezone(UTC) if in_utc else moment).replace(tzinfo=None)


def _with_years_first(
    table: Table, column: int, written: dict[Cell, datetime | WrittenDate], naming: Naming
) -> dict[Cell, WrittenDate]:
    """Return new readings of dates such as 24-03-15, if the header or the column shows that the year is first."""
    year_last = {cell: date for cell, date in written.items() if isinstance(date, WrittenDate) and date.has_short_year}
    year_first = {cell: date.year_first() for cell, date in year_last.items()}
    stated = stated_order(table.headers[column])
    if stated == "year_first":
        return year_first
    if not year_last or stated or naming.options.date_order:
        return {}
    if not all(map(_is_possible, year_first.values())):
        return {}
    if any(date.first > 31 or date.year < _FIRST_RECORDS for date in year_last.values()):
        index = _first_index(table.columns[column], year_last)
        table.notes.append(table.note("the dates were read with the year first", index, column))
        return year_first
    # Days that were taken for years give many more different years than a history has.
    if _count_years(year_last) > max(2, 2 * _count_years(year_first)):
        message = 'the dates were read with the year last; if it stands first, head the column "date (yy-mm-dd)"'
        table.notes.append(table.note(message, _first_index(table.columns[column], year_last), column))
    return {}


def _is_possible(date: WrittenDate) -> bool:
    return date.year >= _FIRST_RECORDS and date.first <= 12 and 0 < date.second <= 31


def _count_years(dates: dict[Cell, WrittenDate]) -> int:
    return len({date.year for date in dates.values()})


def _date_order(
    table: Table,
    column: int,
    cells: Sequence[Cell],
    written: dict[Cell, datetime | WrittenDate],
    other_columns: list[Sequence[Cell]],
    naming: Naming,
) -> DateOrder | None:
    """Return whether the day or the month stands first, or None if it makes no difference. Refuse to guess."""
    given = _given_order(table.headers[column], naming)
    proofs = _proofs_of_order(written)
    if len(proofs) == 1:
        ((order, proof),) = proofs.items()
        if given and given != order:
            message = f"{shown(proof)} can only be {order.replace('_', ' ')}, so the whole column was read that way"
            table.notes.append(table.note(message, cells.index(proof), column))
        return order
    if given:
        return given
    if proofs:
        problem = f"{shown(proofs['day_first'])} is day first but {shown(proofs['month_first'])} is month first"
        raise _ask_for_order(table, problem, cells.index(proofs["month_first"]), column)
    unclear = [cell for cell, date in written.items() if isinstance(date, WrittenDate) and date.needs_order]
    if not unclear:
        return None
    proven_elsewhere = {order for other in other_columns for order in _proofs_of_order(_parse(other, naming)[0])}
    if len(proven_elsewhere) == 1:
        return proven_elsewhere.pop()
    problem = f"cannot tell whether {shown(unclear[0])} has the day or the month first"
    raise _ask_for_order(table, problem, cells.index(unclear[0]), column)


def _given_order(header: str, naming: Naming) -> DateOrder | None:
    """Return the order that the user gave, or else the one that the header states."""
    if naming.options.date_order:
        return naming.options.date_order
    stated = stated_order(header)
    return None if stated == "year_first" else stated


def _proofs_of_order(written: dict[Cell, datetime | WrittenDate]) -> dict[DateOrder, Cell]:
    """Return each order that some cell proves, with the first such cell."""
    proofs: dict[DateOrder, Cell] = {}
    for cell, date in written.items():
        if isinstance(date, WrittenDate) and (order := date.proves):
            proofs.setdefault(order, cell)
    return proofs


def _ask_for_order(table: Table, problem: str, index: int, column: int) -> InputError:
    day_first, month_first = Hint("date_order", "day_first"), Hint("date_order", "month_first")
    note = table.note(f"{problem}; give {day_first} or {month_first}", index, column)
    return InputError(str(note), day_first, month_first)


def _add_clock(taken: list[datetime | None], table: Table, column: int) -> None:
    clocks: dict[Cell, timedelta] = {}
    cells = table.columns[column]
    unreadable = []
    for cell in dict.fromkeys(cells):
        try:
            clocks[cell] = timedelta() if is_blank(cell) else read_clock(cell)
        except UnreadableError:
            unreadable.append(cell)
    if unreadable:
        message = f"{shown(unreadable[0])} is not a time of day; such rows are timed by their date alone"
        table.notes.append(table.note(message, cells.index(unreadable[0]), column))
    for index, (day, cell) in enumerate(zip(taken, cells, strict=True)):
        if day and (clock := clocks.get(cell)):
            taken[index] = datetime(day.year, day.month, day.day) + clock
