"""Writes any list as xlsx or CSV. Numbers and dates keep their type, and users' text stays text."""

import csv
import io
import math
import os
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any, Literal

from coilwatch.errors import InputError
from coilwatch.fleet.export_format import protect
from coilwatch.fleet.values import as_path

ListFormat = Literal["xlsx", "csv"]
Cell = str | float | date | None

_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767
_SHEET_NAME_CHARACTERS = 31
_WIDEST_COLUMN = 60
_ROWS_THAT_SET_WIDTHS = 200
_FIRST_SPREADSHEET_YEAR = 1900


@dataclass(frozen=True, slots=True)
class Listing:
    """A list for a spreadsheet. A cell is text, a number, a truth value, a date, None, or a list of texts."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]


def listing_bytes(listing: Listing, file_format: ListFormat) -> bytes:
    """Return the content of the list's file."""
    rows = [[_cell(value) for value in row] for row in listing.rows]
    if file_format == "csv":
        return _as_csv([list(listing.headers), *rows])
    return _as_xlsx(listing, rows)


def write_listing(listing: Listing, path: str | os.PathLike[str]) -> None:
    """Write a list to a file whose ending chooses the format. An existing file is replaced only by a whole one."""
    target = as_path(path, "path")
    ending = target.suffix.lower()
    if ending not in (".xlsx", ".csv"):
        raise InputError(f"{target}: name the file with .xlsx or .csv at the end")
    content = listing_bytes(listing, "csv" if ending == ".csv" else "xlsx")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".export-") as folder:
            draft = Path(folder, "draft")
            draft.write_bytes(content)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror or error}") from error


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, date):
        return value
    text = "; ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    return text.encode("utf-8", "replace").decode()


def _as_csv(rows: list[list[Cell]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(protect(cell, plain_text_file=True) if isinstance(cell, str) else cell for cell in row)
    # With the byte-order mark, Excel shows names that are not ASCII as they are.
    return text.getvalue().encode("utf-8-sig")


def _as_xlsx(listing: Listing, rows: list[list[Cell]]) -> bytes:
    from xlsxwriter import Workbook

    if len(rows) > _SHEET_ROWS:
        raise InputError(f"{len(rows):,} rows do not fit a sheet; export the list as CSV")
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "remove_timezone": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        date_formats = {
            "day": workbook.add_format({"num_format": "yyyy-mm-dd"}),
            "time": workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }
        name = re.sub(r"[^\w -]", " ", listing.title)[:_SHEET_NAME_CHARACTERS].strip()
        sheet = workbook.add_worksheet(name or None)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows), len(listing.headers) - 1)
        for column, header in enumerate(listing.headers):
            texts = [header, *(str(row[column] or "") for row in rows[:_ROWS_THAT_SET_WIDTHS])]
            sheet.set_column(column, column, min(max(map(len, texts)) + 3, _WIDEST_COLUMN))
            sheet.write_string(0, column, header, bold)
        for number, row in enumerate(rows, start=1):
            for column, cell in enumerate(row):
                _write_cell(sheet, number, column, cell, date_formats)
    return content.getvalue()


def _write_cell(sheet: Any, row: int, column: int, cell: Cell, date_formats: dict[str, Any]) -> None:
    """Each kind has its own call, because the library's `write` would turn text into formulae and links."""
    if cell is None or cell == "":
        return
    if isinstance(cell, int | float):
        sheet.write_number(row, column, cell)
    elif isinstance(cell, date) and cell.year >= _FIRST_SPREADSHEET_YEAR:
        sheet.write_datetime(row, column, cell, date_formats["time" if isinstance(cell, datetime) else "day"])
    else:
        write_text_cell(sheet, row, column, str(cell))


def write_text_cell(sheet: Any, row: int, column: int, text: str) -> None:
    """Write text to a sheet of xlsxwriter's so that it stays text."""
    if len(text) > _CELL_CHARACTERS:
        raise InputError(f"a text of {len(text):,} characters does not fit a cell; export the list as CSV")
    if text.startswith("<r>") and text.endswith("</r>"):
        # The library takes such text for its own markup. Written in pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)
