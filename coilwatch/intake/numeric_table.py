"""Reads a table of numbers whose columns the caller names, such as a laboratory's ageing runs."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake.cells.numbers import plain_number, split_number
from coilwatch.intake.cells.text import Cell, Grid, UnreadableError, key_of, shown, text_of, words_of
from coilwatch.intake.files.sources import grids_of, load
from coilwatch.intake.reading import DecimalMark, ReadOptions, Source, options_or_default
from coilwatch.intake.tables.by_position import (
    position_in,
    table_with_unknown_header,
    table_without_header,
)
from coilwatch.intake.tables.conventions import DecimalMarks, read_moments
from coilwatch.intake.tables.finder import Table, TableFinder
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import PLAIN, Naming
from coilwatch.intake.vocabulary import Target, vocabulary_of
from signatures.loader import load_knowledge

_DATE = re.compile(r"\d[-/ ]\w|\d\.\d+\.|[A-Za-z]{3}\W*\d")
_ENDLESS = ("inf", "infinity", "∞")
_DROPPED = "ignore"
_SERIAL = re.compile(r"\d{5}")


@dataclass(frozen=True, slots=True)
class NumericTable:
    """By the caller's name for each column that was found. A cell with no number is NaN."""

    name: str
    rows: list[int]
    numbers: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    texts: dict[str, list[str]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    """What stood after the name in the header, such as "ppb"; empty where nothing did. Nothing is converted."""
    ignored: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    dates: dict[str, NDArray[np.datetime64]] = field(default_factory=dict)
    """NaT where a cell is empty."""


def read_numeric_table(
    source: Source,
    columns: Mapping[str, Sequence[str]],
    options: ReadOptions | None = None,
    *,
    required: Collection[str] = (),
    text: Collection[str] = (),
    dated: Collection[str] = (),
    endless: Collection[str] = (),
) -> NumericTable:
    """Read the named columns of a file or table as arrays.

    `columns` gives the other headers for each name, and the columns named in `text` are kept as text.

    A column named in `dated` may hold dates in place of numbers, and is then found in `dates`. One named in
    `endless` may hold "inf".
    Of several sheets, the first that has the most of the columns is read. A bound such as "<0.1" is NaN and is named in
    the warnings; any other cell that is not a number is refused.
    """
    options = options_or_default(options)
    names = _names_by_header(columns, options)
    unit_keys = vocabulary_of(load_knowledge()).unit_keys | {"day", "year", "years"}
    finder = TableFinder(lambda cell: bool(_meaning(cell, names, unit_keys)[0]), lambda cell: key_of(cell) in unit_keys)

    upload = load(source)
    warnings: list[str] = []
    tables = [table for grid in grids_of(upload, options, warnings) for table in _tables_of(grid, finder)]
    meanings = [_meanings(table, names, unit_keys, options) for table in tables]
    if not tables:
        raise _lacks_columns(upload.name, required or columns, [])
    found = [{name for name, _ in each if name not in ("", _DROPPED)} for each in meanings]
    best = max(range(len(tables)), key=lambda index: (found[index] >= set(required), len(found[index])))
    if missing := [name for name in required if name not in found[best]]:
        raise _lacks_columns(upload.name, missing, tables[best].headers)
    warnings += [f"{table.name}: a further table was not read" for table in tables if table is not tables[best]]
    table = _with_ends(tables[best], [name in endless for name, _ in meanings[best]])
    return _read(table, meanings[best], text, dated, options, warnings)


def _tables_of(grid: Grid, finder: TableFinder) -> list[Table]:
    whole = table_without_header(grid, finder)
    tables = [whole] if whole else finder.tables(grid)
    return tables or list(filter(None, [table_with_unknown_header(grid, finder)]))


def _meanings(table: Table, names: dict[str, str], unit_keys: set[str], options: ReadOptions) -> list[tuple[str, str]]:
    """Return each column's name and unit. A mapping by position comes before what the header says."""
    meanings = [_meaning(header, names, unit_keys) for header in table.headers]
    for key, meaning in options.columns.items():
        if (index := position_in(key, table)) is not None:
            name = names.get(key_of(meaning), _DROPPED)
            meanings[index] = (name, table.headers[index].replace("[", "(").partition("(")[2].strip(")] "))
    return meanings


def _with_ends(table: Table, is_endless: list[bool]) -> Table:
    """Return the table with an empty cell for each "inf" in a column that may hold one."""
    columns = [
        ["" if text_of(cell).casefold() in _ENDLESS else cell for cell in cells] if may_be else cells
        for cells, may_be in zip(table.columns, is_endless, strict=True)
    ]
    return replace(table, columns=columns)


def _names_by_header(columns: Mapping[str, Sequence[str]], options: ReadOptions) -> dict[str, str]:
    """Return the column name for the key of each header. The name is "ignore" for one that the user drops."""
    names = {key_of(alias): name for name, aliases in columns.items() for alias in aliases}
    names |= {key_of(name): name for name in columns}
    for header, meaning in options.columns.items():
        if key_of(meaning) not in (*names, "ignore"):
            raise InputError(f"cannot map {shown(header)}: {shown(meaning)} is not one of {', '.join(columns)}")
        if not header.startswith("#"):
            names[key_of(header)] = names.get(key_of(meaning), _DROPPED)
    return names


def _lacks_columns(file: str, missing: Collection[str], headers: list[str]) -> InputError:
    has = f"; its headers are {', '.join(map(shown, headers[:12]))}" if headers else ""
    hint = Hint("columns", f"HEADER={next(iter(missing))}")
    return InputError(f"{file}: has no column for {', '.join(missing)}{has}. Name one with {hint}", hint)


def _meaning(header: str, names: dict[str, str], unit_keys: set[str]) -> tuple[str, str]:
    """The column's name and its unit: any text in brackets, or a known unit at the end."""
    if key_of(header) in names:
        return names[key_of(header)], ""
    name, _, unit = header.replace("[", "(").partition("(")
    if unit and key_of(name) in names:
        return names[key_of(name)], unit.strip(")] ")
    words = words_of(header[:160])
    for cut in range(len(words) - 1, 0, -1):
        unit = "".join(words[cut:]).removeprefix("in").removeprefix("/")
        if "".join(words[:cut]) in names and unit in unit_keys:
            return names["".join(words[:cut])], unit
    return "", ""


def _read(
    table: Table,
    meanings: list[tuple[str, str]],
    text: Collection[str],
    dated: Collection[str],
    options: ReadOptions,
    warnings: list[str],
) -> NumericTable:
    if not table.rows:
        raise InputError(str(table.notes[0]) if table.notes else f"{table.name}: has headers but no rows")
    result = NumericTable(table.name, list(table.rows), warnings=warnings)
    of_dates = {i for i, (name, unit) in enumerate(meanings) if name in dated and _has_dates(table, i, unit)}
    names = [name for name, _ in meanings]
    numeric = [i for i, name in enumerate(names) if name not in ("", _DROPPED, *text) and i not in of_dates]
    marks = DecimalMarks(table, numeric, options.decimal)
    for index, (name, unit) in enumerate(meanings):
        header, cells = table.headers[index], table.columns[index]
        if name == _DROPPED:
            continue
        if not name:
            result.ignored.extend([header] if header else [])
        elif name in result.headers:
            first = names.index(name)
            if list(cells) != list(table.columns[first]):
                both = f"{shown(result.headers[name])} and {shown(header)}"
                hint = Hint("columns", f"#{index + 1}=ignore")
                raise InputError(f"{table.name}: columns {both} are both {name}; remove one, or give {hint}", hint)
        else:
            result.headers[name], result.units[name] = header, _unit_of(cells, unit)
            if name in text:
                result.texts[name] = list(map(text_of, cells))
            elif index in of_dates:
                result.dates[name] = _dates(table, index, options)
            else:
                result.numbers[name] = _numbers(table, index, marks.of(index, list(dict.fromkeys(cells)), np.inf))
    warnings.extend(map(str, dict.fromkeys([*(note for _, note in table.doubtful_rows), *table.notes])))
    return result


def _unit_of(cells: Sequence[Cell], header_unit: str) -> str:
    """A per cent sign in any cell overrules the header."""
    return "%" if any(isinstance(cell, str) and cell.endswith("%") for cell in cells) else header_unit


def _has_dates(table: Table, column: int, unit: str) -> bool:
    texts = map(text_of, table.columns[column])
    return any(_DATE.search(text) or (not unit and _SERIAL.match(text)) for text in texts)


def _dates(table: Table, column: int, options: ReadOptions) -> NDArray[np.datetime64]:
    layout = Layout(table, "series", PLAIN, [Column(column, Target("field", "date"))])
    moments = read_moments(layout, Naming(load_knowledge(), replace(options, columns={})), in_utc=True)
    table.notes.extend(table.note(f"{problem}; left out", index, column) for index, problem in moments.problems.items())
    return np.array(moments.taken, dtype="datetime64[s]")


def _numbers(table: Table, column: int, decimal: DecimalMark) -> NDArray[np.float64]:
    vocabulary = vocabulary_of(load_knowledge())
    numbers: list[float | None] = []
    for index, cell in enumerate(table.columns[column]):
        number = plain_number(cell, decimal)
        if number is None and not vocabulary.is_missing(text := text_of(cell)):
            written = split_number(text)
            try:
                if (written and written.bound) or key_of(text) in vocabulary.below_detection:
                    table.notes.append(
                        table.note(f"{shown(cell)} is not an exact value, and was left out", index, column)
                    )
                elif written is None or written.unit not in ("", "%"):
                    raise UnreadableError(f"{shown(cell)} is not a number")
                else:
                    number = written.value(decimal)
            except UnreadableError as error:
                raise InputError(str(table.note(str(error), index, column))) from None
        numbers.append(number)
    return np.array(numbers, dtype=np.float64)
