"""Folders in which a large file is written before it gets its name. Those of killed programs are cleared away."""

import re
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

_LOCK = "coilwatch-draft.lock"
_NAME = re.compile(r"(.+)\.\w{8}\.partial")
_UNLOCKED_FOR_S = 60
"""A folder with no lock is new, or from the first release. It counts as abandoned once it has lain still so long."""


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """Give a path of the target's name, in a private folder beside it that is removed afterwards."""
    for folder in target.parent.glob("*.partial"):
        with suppress(OSError, sqlite3.Error):  # Another user's, or another program is removing it.
            if _is_abandoned(folder):
                shutil.rmtree(folder)
    with (
        tempfile.TemporaryDirectory(prefix=f"{target.name}.", suffix=".partial", dir=target.parent) as name,
        closing(_open_lock(Path(name))),
    ):
        yield Path(name, target.name)


def _open_lock(folder: Path) -> sqlite3.Connection:
    """Take the folder's lock. SQLite's locks work on every system, and end with their process."""
    try:
        lock = sqlite3.connect(folder / _LOCK, isolation_level=None)
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN IMMEDIATE")
    except sqlite3.Error as error:
        raise OSError(f"{folder.parent}: {error}") from None
    return lock


def _is_abandoned(folder: Path) -> bool:
    found = _NAME.fullmatch(folder.name)
    if not found or folder.is_symlink() or not folder.is_dir():
        return False
    files = list(folder.iterdir())
    if folder / _LOCK in files and len(files) > 1:  # Nothing else is written there before the lock is taken.
        with closing(sqlite3.connect(folder / _LOCK, timeout=0)) as lock:
            return try_sqlite(lock, "BEGIN IMMEDIATE")
    ours = {_LOCK, *(found[1] + ending for ending in ("", "-wal", "-shm", "-journal"))}
    last_change = max(path.stat().st_mtime for path in (folder, *files))
    return all(file.name in ours for file in files) and time.time() - last_change > _UNLOCKED_FOR_S


def try_sqlite(connection: sqlite3.Connection, statement: str) -> bool:
    """Run a statement, and return False if another connection holds the lock that it needs."""
    try:
        connection.execute(statement)
    except sqlite3.OperationalError as error:
        if "locked" not in str(error):
            raise
        return False
    return True
