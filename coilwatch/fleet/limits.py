"""Sizes beyond which a file is refused. Twenty samples for each of 100,000 assets fit.

The readers hold a few more. A workbook above 50 MB may unpack to 300 times its size. Text may have 131,072 characters
in a cell, and 1 to 2 MB in a row. A PDF gets 120 s and, on Linux, 1.5 GB of memory.
"""

from coilwatch.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 100_000_000
MAX_SHEETS = 2_000
MAX_PDF_BYTES = 50_000_000
MAX_PDF_PAGES = 200
MAX_PDF_WORDS = 200_000
MAX_NAME_LENGTH = 200


def check_shape(name: str, rows: int, columns: int) -> None:
    """Refuse a table that has too many rows, columns or cells."""
    for count, limit, what in (
        (columns, MAX_COLUMNS, "columns"),
        (rows, MAX_ROWS, "rows"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"{name}: has more than the {limit:,} {what} that a table may have")
