"""Reads JSON: a list of rows, or an object whose members are such lists."""

import json
import re

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.fleet.export_format import VERSION_COLUMN, check_version
from coilwatch.intake.cells.text import Cell, Grid

_START = re.compile(r'(?:(?:```|//|#).*\n\s*)*(?:\{\s*["}]|\[\s*[{\[\]])')
"""JSON under a comment or a code fence is still JSON. It must be refused as such, and not be read as CSV."""


def looks_like_json(text: str) -> bool:
    """Return True if the text starts like a JSON table."""
    return bool(_START.match(text))


def json_grids(name: str, text: str) -> list[Grid]:
    """Return a grid for each list of rows in a JSON text."""
    try:
        document = json.loads(text, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: is not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{name}: is nested too deeply to be a table") from None
    if isinstance(document, list):
        return [_grid(name, document, {})]
    version = {VERSION_COLUMN: document[VERSION_COLUMN]} if VERSION_COLUMN in document else {}
    if version:
        check_version(name, str(version[VERSION_COLUMN]))
    tables = {key: rows for key, rows in document.items() if isinstance(rows, list) and rows}
    if len(tables) > limits.MAX_SHEETS:
        raise InputError(f"{name}: has more than the {limits.MAX_SHEETS:,} tables that a file may have")
    if version and not tables:
        return [Grid(name, [[VERSION_COLUMN, "asset"]])]
    return [_grid(f"{name} [{_cell(key)}]", rows, version) for key, rows in tables.items()]


def _grid(name: str, records: list[object], shared: dict[str, object]) -> Grid:
    rows = [{**shared, **record} for record in records if isinstance(record, dict)]
    if len(rows) < len(records):
        raise InputError(f'{name}: each row must be an object, such as {{"asset": "T1", "h2": 20}}')
    headers = list(dict.fromkeys(header for row in rows for header in row))
    limits.check_shape(name, len(rows), len(headers))
    body = [[_cell(row.get(header)) for header in headers] for row in rows]
    return Grid(name, [[_cell(header) for header in headers], *body])


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return value
    if isinstance(value, str):
        return value if value.isascii() else value.encode("utf-8", "replace").decode("utf-8")
    if isinstance(value, list | dict):
        return "(nested)"
    return "" if value is None else str(value).lower()
