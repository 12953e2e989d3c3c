"""Reads xlsx, xlsb, xls and ods workbooks."""

import io
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.intake.cells.text import Grid

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKER = Path(__file__).with_name("workbook_worker.py")
_BASE_SECONDS, _SECONDS_PER_MB = 20, 1
_BASE_MEMORY_BYTES, _MEMORY_PER_BYTE = 1_000_000_000, 30
_MAX_PACKING = 300
"""Real sheets unpack to some 10 to 30 times their size."""


def is_workbook(content: bytes) -> bool:
    """Return True if the content starts like an xlsx, xlsb, xls or ods file."""
    return content.startswith((_ZIP, _COMPOUND_FILE))


def workbook_grids(name: str, content: bytes, warnings: list[str]) -> list[Grid]:
    """Return a grid for each visible sheet."""
    size = _unpacked_size(name, content) if content.startswith(_ZIP) else len(content)
    sheets = _run_worker(name, content, size)
    if isinstance(sheets, str):
        raise InputError(f"{name}: {sheets}")
    grids = []
    for title, rows in sheets:
        if rows is None:
            warnings.append(f"{name} [{title}]: the sheet is hidden and was not read")
        else:
            grids.append(Grid(f"{name} [{title}]" if len(sheets) > 1 else name, rows, sheet=title))
    if not grids:
        raise InputError(f"{name}: is empty")
    return grids


def _unpacked_size(name: str, content: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise InputError(f"{name}: the workbook is cut off or damaged; save or fetch it again") from None
    if size > limits.MAX_UNPACKED_BYTES:
        limit_mb = limits.MAX_UNPACKED_BYTES // 1_000_000
        raise InputError(f"{name}: unpacks to more than the {limit_mb:,} MB that a workbook may hold")
    if size > max(50_000_000, _MAX_PACKING * len(content)):
        raise InputError(f"{name}: unpacks to more than {_MAX_PACKING} times its size, which no real workbook does")
    return size


def _run_worker(name: str, content: bytes, size: int) -> str | list[tuple[str, list[list[str]] | None]]:
    """In a process of its own, because calamine aborts the process on some damaged or very sparse sheets."""
    memory = _BASE_MEMORY_BYTES + _MEMORY_PER_BYTE * size
    bounds = (memory, limits.MAX_SHEETS, limits.MAX_ROWS, limits.MAX_COLUMNS, limits.MAX_CELLS)
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_WORKER), *map(str, bounds)],
            input=content,
            capture_output=True,
            timeout=_BASE_SECONDS + _SECONDS_PER_MB * size / 1e6,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{name}: the workbook takes too long to open; save the table as CSV") from None
    if done.returncode:
        raise InputError(f"{name}: the workbook is damaged, or has a cell far outside its table; save the table as CSV")
    sheets: str | list[tuple[str, list[list[str]] | None]] = pickle.loads(done.stdout)
    return sheets
