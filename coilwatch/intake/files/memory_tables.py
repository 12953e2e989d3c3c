"""Turns a table that is already in memory, such as a DataFrame, into the rows of cells that a file would give."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.fleet.values import plain_value
from coilwatch.intake.cells.text import Cell

_LARGEST_EXACT_INTEGER = 2**53
_FORMS = "give a DataFrame, a list of dicts, or a dict of columns"


def is_table(source: object) -> bool:
    """Return True for a DataFrame, a dict of columns or a list of dicts."""
    if isinstance(source, Mapping) or _is_data_frame(source):
        return True
    return isinstance(source, list | tuple) and bool(source) and all(_is_record(row) for row in source)


def rows_of_table(name: str, table: Any) -> list[list[Cell]]:
    """Return the header and then each row of the table."""
    headers, rows = _headers_and_rows(name, table)
    limits.check_shape(name, len(rows), len(headers))
    if not headers:
        raise InputError(f"{name}: is empty")
    return [[_header_cell(header) for header in headers], *([cell_of(value) for value in row] for row in rows)]


def cell_of(value: object) -> Cell:
    """Return a value as a workbook would hold it: a number, a time or text. A missing value is empty."""
    plain = plain_value(value)
    if plain is None:
        return ""
    if isinstance(plain, bool):
        return str(plain).lower()
    if isinstance(plain, int):
        return float(plain) if abs(plain) < _LARGEST_EXACT_INTEGER else str(plain)
    if isinstance(plain, datetime) or (isinstance(plain, float) and math.isfinite(plain)):
        return plain
    return str(plain).encode("utf-8", "replace").decode("utf-8")


def _is_data_frame(table: object) -> bool:
    return hasattr(table, "columns") and (hasattr(table, "itertuples") or hasattr(table, "iter_rows"))


def _is_record(row: object) -> bool:
    """A dict of single values is a row, but a dict of columns is a whole table."""
    return isinstance(row, Mapping) and not (row and all(map(_is_column, row.values())))


def _is_column(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str | bytes)


def _headers_and_rows(name: str, table: Any) -> tuple[list[object], Sequence[Sequence[object]]]:
    if _is_data_frame(table):
        return _from_data_frame(table)
    if _is_record(table):
        return _from_records(name, [table])
    if isinstance(table, Mapping):
        return _from_columns(name, table)
    if _is_column(table):
        return _from_records(name, list(table))
    raise InputError(f"{name}: a {type(table).__name__} is not a table; {_FORMS}, or use read_files for a file")


def _from_data_frame(frame: Any) -> tuple[list[object], Sequence[Sequence[object]]]:
    if not hasattr(frame, "itertuples"):
        return list(frame.columns), list(frame.iter_rows())
    # pandas often keeps the asset or the date in the index. Without it, old results would count as current.
    index = frame.index
    if any(level is not None for level in index.names) or index.dtype.kind not in "iuf":
        frame = frame.reset_index(names=_index_headers(frame), allow_duplicates=True)
    columns = [_values_of(frame.iloc[:, number]) for number in range(frame.shape[1])]
    return list(frame.columns), list(zip(*columns, strict=True))


def _values_of(column: Any) -> Iterable[object]:
    """Through numpy, a 32-bit number keeps its type, so that 0.6 can be read as 0.6."""
    values: Iterable[object] = column.to_numpy() if column.dtype.kind == "f" else column
    return values


def _index_headers(frame: Any) -> list[object]:
    """Return a header for each level of the index. An unnamed level of times holds the dates."""
    headers = []
    for number, name in enumerate(frame.index.names):
        holds_times = frame.index.get_level_values(number).dtype.kind == "M"
        unnamed = "date" if holds_times and "date" not in frame.columns else "index"
        headers.append(unnamed if name is None else name)
    return headers


def _from_columns(name: str, table: Mapping[object, Any]) -> tuple[list[object], Sequence[Sequence[object]]]:
    if any(isinstance(values, Mapping) for values in table.values()):
        raise InputError(f"{name}: a dict of dicts could hold either rows or columns; {_FORMS}")
    columns = [list(values) for values in table.values()]
    if len({len(column) for column in columns}) > 1:
        raise InputError(f"{name}: its columns differ in length")
    return list(table), list(zip(*columns, strict=True))


def _from_records(name: str, records: list[Any]) -> tuple[list[object], Sequence[Sequence[object]]]:
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(f"{name}: each row must be a dict, such as {{'asset': 'T1', 'h2': 20}}")
    headers = list(dict.fromkeys(header for record in records for header in record))
    limits.check_shape(name, len(records), len(headers))
    return headers, [[record.get(header) for header in headers] for record in records]


def _header_cell(header: object) -> Cell:
    """A header of several levels, such as ("H2", "ppm"), becomes one text."""
    if isinstance(header, tuple):
        return " ".join(str(level) for level in header if not str(level).startswith("Unnamed: ")).strip()
    return cell_of(header)
