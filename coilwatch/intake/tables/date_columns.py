"""Finds a table's dates where no header names them. Without them, old results would count as current."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from itertools import islice

from coilwatch.intake.cells.dates import WrittenDate
from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.cells.text import Cell, is_blank, key_of, text_of, words_of
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import Target

_DATE, _TIME = Target("field", "date"), Target("field", "time")
_CELLS_TRIED = 20


def with_joined_date(table: Table, naming: Naming) -> Table:
    """Return the table with its columns of year, month and perhaps day joined into one of dates."""
    keys = [key_of(header) for header in table.headers]
    if not {"year", "month"} <= set(keys) or _columns_of(_DATE, table, naming):
        return table
    parts = [keys.index(key) for key in ("year", "month", "day") if key in keys]
    if any(naming.is_left_out_on_purpose(table.headers[part]) for part in parts):
        return table
    headers = ["" if index in parts else header for index, header in enumerate(table.headers)]
    columns = list(table.columns)
    headers[parts[0]] = "date"
    columns[parts[0]] = ["-".join(map(text_of, row)) for row in zip(*(columns[part] for part in parts), strict=True)]
    return replace(table, headers=headers, columns=columns)


def unnamed_date_column(table: Table, naming: Naming) -> int | None:
    """Return the first unknown column that is full of dates, unless its header tells of another occasion."""
    times = _columns_of(_TIME, table, naming)
    if _columns_of(_DATE, table, naming) or any(holds_dates(table.columns[i], True, naming) for i in times):
        return None
    groups = {match.target.group for header in table.headers for match in naming.matches(header)}
    if "nameplate" in groups and "exam" not in groups and not _columns_of(Target("field", "value"), table, naming):
        return None
    occasions = naming.knowledge.intake.words.other_occasions
    for index, header in enumerate(table.headers):
        if naming.matches(header) or naming.is_mapped(header) or naming.is_left_out_on_purpose(header):
            continue
        is_other = any(key_of(occasion) in key_of(header) for occasion in occasions)
        if not is_other and holds_dates(table.columns[index], "date" in words_of(header), naming):
            return index
    return None


def _columns_of(target: Target, table: Table, naming: Naming) -> list[int]:
    return [i for i, header in enumerate(table.headers) if any(m.target == target for m in naming.matches(header))]


def holds_dates(cells: Sequence[Cell], numbers_count: bool, naming: Naming) -> bool:
    """Return True if most of the first cells are dates. With `numbers_count`, a spreadsheet's serial is one."""
    tried = list(islice((cell for cell in cells if not is_blank(cell)), _CELLS_TRIED))
    return sum(_is_date(cell, numbers_count, naming) for cell in tried) > 0.7 * len(tried)


def rough_moment(cell: Cell, naming: Naming) -> datetime | None:
    """Return a cell's date, with the month first where the order is open, or None if it holds none."""
    with suppress(ValueError, OverflowError):
        date = naming.dates.read(cell)
        return (date.moment(date.proves) if isinstance(date, WrittenDate) else date).replace(tzinfo=None)
    return None


def _is_date(cell: Cell, numbers_count: bool, naming: Naming) -> bool:
    """A laboratory's number such as 2024-3 or 45100 reads as a date too, so a date must have three parts."""
    text = text_of(cell)
    number = split_number(text)
    if not numbers_count and (len(words_of(text.replace("/", " "))) < 3 or (number and " " in number.digits)):
        return False
    return rough_moment(cell, naming) is not None
