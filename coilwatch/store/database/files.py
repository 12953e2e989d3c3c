"""Whole copies of an SQLite store's file."""

import filecmp
import os
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path


def keep_before_upgrade(file: Path, revision: str) -> Path:
    """Copy a store that an older release wrote, and return the copy, such as `fleet.db.format-1`.

    The caller holds the write lock. No earlier copy is replaced.
    """
    name = f"{file.name}.format-{revision.rpartition('_')[2]}"
    draft = file.with_name(f"{name}.partial")
    try:
        _copy_pages(file, draft)
        names = (file.with_name(name if number == 1 else f"{name}.{number}") for number in count(1))
        # An upgrade that was interrupted has left the same copy already.
        kept = next(path for path in names if not path.exists() or filecmp.cmp(path, draft, shallow=False))
        draft.replace(kept)
    finally:
        draft.unlink(missing_ok=True)
    sync_folder(file.parent)
    return kept


def _copy_pages(file: Path, target: Path) -> None:
    """Only its owner may read the copy, because it has password hashes."""
    target.unlink(missing_ok=True)
    target.touch(0o600)
    with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(target)) as copy:
        copy.execute("PRAGMA journal_mode = OFF")  # A draft that is not finished is thrown away.
        source.backup(copy)


def sync_folder(folder: Path) -> None:
    """Make a file's new name outlast a power cut. Windows has no call for it."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
