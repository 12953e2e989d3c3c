"""Settles what one cell leaves open, from the rest of its column and table: decimal mark, date order and unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from coilwatch.errors import InputError
from coilwatch.intake.cells.dates import YEARS, WrittenDate, read_clock, stated_order
from coilwatch.intake.cells.numbers import marks_in, split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, is_blank, shown, text_of
from coilwatch.intake.reading import DateOrder, DecimalMark
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming

_COUNTED_IN_THOUSANDS = 1e5
"""A quantity that can be this large is not reported to three decimals."""
_FIRST_RECORDS = 1950


class DecimalMarks:
    """The decimal mark for the numbers of one table that could be read either way."""

    def __init__(self, table: Table, numeric_columns: Sequence[int], given: DecimalMark | None) -> None:
        self._table = table
        self._numeric_columns = numeric_columns
        self._given = given
        self._proven_by_table: set[DecimalMark] | None = None

    def of(self, column: int, cells: Sequence[Cell], highest: float) -> DecimalMark:
        """For `cells` of that column, where no value above `highest` is possible."""
        if self._given:
            return self._given
        proven, ambiguous = marks_in(cells)
        if len(proven) == 1 or not ambiguous:
            return "," if proven == {","} else "."
        written = [number for cell in ambiguous if (number := split_number(text_of(cell)))]
        used: set[DecimalMark] = {"," if "," in number.digits else "." for number in written}
        mark = max(used)
        other: DecimalMark = "," if mark == "." else "."
        if len(used) == 1 and all(number.value(other) > highest for number in written):
            return mark
        if len(self._table_proves()) == 1:
            return min(self._table_proves())
        index = next((i for i, cell in enumerate(self._table.columns[column]) if cell == ambiguous[0]), None)
        problem = f"{shown(ambiguous[0])} could be a decimal or a number of thousands"
        if self._table.delimiter == "," or (used == {"."} and self._table.delimiter != ";"):
            if self._table.delimiter != "," and _COUNTED_IN_THOUSANDS <= highest < math.inf:
                message = f'{problem}; taken as a decimal (if not, give --decimal ",")'
                self._table.notes.append(self._table.note(message, index, column))
            return "."
        if len(used) == 1 and any(len(text := text_of(cell)) > 3 and text.isdecimal() for cell in cells):
            return mark
        whole = sum(
            text_of(cell).isdecimal() for each in self._numeric_columns for cell in self._table.columns[each][:50]
        )
        if len(used) == 1 and highest >= _COUNTED_IN_THOUSANDS and whole > len(ambiguous[:50]) and not proven:
            message = f'{problem}; taken as thousands, since the rest are whole (if not, give --decimal "{mark}")'
            self._table.notes.append(self._table.note(message, index, column))
            return other
        message = f'{problem}; say which mark is the decimal one with --decimal "," or --decimal "."'
        raise InputError(str(self._table.note(message, index, column)))

    def _table_proves(self) -> set[DecimalMark]:
        if self._proven_by_table is None:
            columns = (set(self._table.columns[index]) for index in self._numeric_columns)
            self._proven_by_table = {mark for cells in columns for mark in marks_in(cells)[0]}
        return self._proven_by_table


def decimal_marks(layout: Layout, naming: Naming) -> DecimalMarks:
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
    """A sample keeps the time on the sampler's clock; a series is put in UTC, so that summer time leaves no mark."""
    table, fields = layout.table, layout.by_target("field")
    columns = fields.get("date") or fields.get("time")
    if not columns:
        return Moments([None] * len(table.rows), {})
    cells = table.columns[columns[0].index]
    for column in columns[1:]:
        column.note = "used only where the first date is empty"
        cells = [b if is_blank(a) else a for a, b in zip(cells, table.columns[column.index], strict=True)]
    written, failed = _parse(cells, naming)
    written |= _with_years_first(table, columns[0].index, written, naming)
    others = [table.columns[column.index] for column in columns[1:]]
    order = _order(table, columns[0].index, cells, written, others, naming)
    moments: dict[Cell, datetime] = {}
    for cell, date in written.items():
        try:
            moments[cell] = _plain_moment(date.moment(order) if isinstance(date, WrittenDate) else date, in_utc)
        except (ValueError, OverflowError):
            failed[cell] = f"{shown(cell)} is not a date" + (f" read {order.replace('_', ' ')}" if order else "")
    if failed and not moments:
        cell, problem = next(iter(failed.items()))
        hint = "; write dates such as 2024-03-31, or leave the column out with --map HEADER=ignore"
        raise InputError(str(table.note(problem + hint, cells.index(cell), columns[0].index)))
    taken = list(map(moments.get, cells))
    problems = {index: failed[cell] for index, cell in enumerate(cells) if cell in failed} if failed else {}
    if "date" in fields and "time" in fields:
        _add_clock(taken, table, fields["time"][0].index)
    return Moments(taken, problems, columns[0].index)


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
    """Dates such as 24-03-15, where the header or the column shows that the year stands first."""
    short = {cell: date for cell, date in written.items() if isinstance(date, WrittenDate) and date.has_short_year}
    turned = {cell: date.year_first() for cell, date in short.items()}
    stated = stated_order(table.headers[column])
    if not short or stated or naming.options.date_order:
        return turned if stated == "year_first" else {}
    if not all(date.year >= _FIRST_RECORDS and date.first <= 12 and 0 < date.second <= 31 for date in turned.values()):
        return {}
    where = (table.columns[column].index(cell) for cell in short if cell in table.columns[column])
    if any(date.first > 31 or date.year < _FIRST_RECORDS for date in short.values()):
        table.notes.append(table.note("the dates were read with the year first", next(where, None), column))
        return turned
    years_last, years_first = ({date.year for date in dates.values()} for dates in (short, turned))
    if len(years_last) > max(2, 2 * len(years_first)):
        message = 'the dates were read with the year last; if it stands first, head the column "date (yy-mm-dd)"'
        table.notes.append(table.note(message, next(where, None), column))
    return {}


def _order(
    table: Table,
    column: int,
    cells: Sequence[Cell],
    written: dict[Cell, datetime | WrittenDate],
    other_columns: list[Sequence[Cell]],
    naming: Naming,
) -> DateOrder | None:
    stated = stated_order(table.headers[column])
    given = naming.options.date_order or (None if stated == "year_first" else stated)
    dates = {cell: date for cell, date in written.items() if isinstance(date, WrittenDate) and date.is_open}
    proofs = {order: cell for cell, date in reversed(dates.items()) if (order := date.proves)}
    if len(proofs) == 1:
        ((order, proof),) = proofs.items()
        if given and given != order:
            message = f"{shown(proof)} can only be {order.replace('_', ' ')}, so the whole column was read that way"
            table.notes.append(table.note(message, cells.index(proof), column))
        return order
    open_cell = next((cell for cell, date in dates.items() if date.needs_order), None)
    if given or (open_cell is None and not proofs):
        return given
    if proofs:
        problem = f"{shown(proofs['day_first'])} is day first but {shown(proofs['month_first'])} is month first"
        open_cell = proofs["month_first"]
    else:
        others = (date for cells in other_columns for date in _parse(cells, naming)[0].values())
        proven = {order for date in others if isinstance(date, WrittenDate) and (order := date.proves)}
        if len(proven) == 1:
            return proven.pop()
        problem = f"cannot tell whether {shown(open_cell or '')} has the day or the month first"
    raise InputError(str(table.note(f"{problem}; give --day-first or --month-first", cells.index(open_cell), column)))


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
