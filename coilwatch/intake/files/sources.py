"""Opens a file and tells from its content, not its name, how to turn it into grids of cells."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.intake.cells.text import Grid
from coilwatch.intake.files.delimited import split_text
from coilwatch.intake.files.encoding import decode
from coilwatch.intake.files.json_tables import json_grids, looks_like_json
from coilwatch.intake.files.memory_tables import is_table, rows_of_table
from coilwatch.intake.files.parquet import is_parquet, parquet_grid
from coilwatch.intake.files.text_size import check_text_size
from coilwatch.intake.files.workbook import is_workbook, workbook_grids
from coilwatch.intake.reading import ReadOptions, Source, Upload

_NOT_TABLES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed file",
    b"SQLite format 3": "a database",
}
TABLE_NAME = "table"
_BYTES_TRIED = 100_000
_MARKUP = ("<!doctype", "<html", "<?xml", "<table")


def listed_sources(sources: Any) -> list[Source]:
    """Return one source, or several, as a list."""
    is_one_source = isinstance(sources, str) or is_table(sources) or not isinstance(sources, Iterable)
    return [sources] if is_one_source else list(sources)


def load(source: Source) -> Upload:
    """Return a file's name and content, or a table's rows."""
    if isinstance(source, Upload):
        upload = source
    elif isinstance(source, str | os.PathLike):
        upload = _read_path(Path(source))
    elif is_table(source):
        upload = load_table(source, TABLE_NAME)
    else:
        raise InputError(f"expected a file's path, a DataFrame or a list of dicts, but got {type(source).__name__}")
    if len(upload.content) > limits.MAX_FILE_BYTES:
        raise _too_large(upload.name)
    return upload


def load_table(table: object, name: str) -> Upload:
    """Return a table that is in memory as the upload of that name."""
    return Upload(name, b"", rows_of_table(name, table))


def _read_path(path: Path) -> Upload:
    if os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long
        raise InputError(f"{path}: is a folder; name the files in it")
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > limits.MAX_FILE_BYTES:
                raise _too_large(path.name)
            # A pipe or a device has no size to go by.
            content = file.read() if size else file.read(limits.MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from error
    return Upload(path.name.encode("utf-8", "replace").decode("utf-8"), content)


def _too_large(name: str) -> InputError:
    return InputError(f"{name}: is larger than the {limits.MAX_FILE_BYTES // 1_000_000} MB that a file may be")


def is_text(content: bytes) -> bool:
    """Return True unless the content is a workbook or another file that is not plain text."""
    return not (is_workbook(content) or is_parquet(content) or content.startswith(tuple(_NOT_TABLES)))


def is_in_a_code_page(content: bytes) -> bool:
    """Return True for text that is not Unicode, so that its encoding had to be guessed."""
    top = content[:_BYTES_TRIED]
    return is_text(content) and b"\0" not in top and "\ufffd" in top.decode("utf-8", "replace").rstrip("\ufffd")


def grids_of(upload: Upload, options: ReadOptions, warnings: list[str]) -> list[Grid]:
    """Return a grid of cells for the file, or for each sheet of a workbook."""
    name, content = upload.name, upload.content
    if upload.rows is not None:
        return [Grid(name, upload.rows)]
    if is_workbook(content):
        return workbook_grids(name, content, warnings)
    if is_parquet(content):
        return [parquet_grid(name, content)]
    for start, what in _NOT_TABLES.items():
        if content.startswith(start):
            raise InputError(f"{name}: is {what}, not a table; give CSV, TSV, xlsx, xls or ods")
    check_text_size(name, content)
    text = decode(name, content, options.encoding, warnings)
    start_of_text = text[:2000].lstrip()
    if not start_of_text and not text.strip():
        raise InputError(f"{name}: is empty")
    if start_of_text.lower().startswith(_MARKUP):
        raise InputError(f"{name}: is a web page or XML; open it in a spreadsheet program and save it as xlsx or CSV")
    return json_grids(name, text) if looks_like_json(start_of_text) else [split_text(name, text, warnings)]
