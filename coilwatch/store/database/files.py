"""An SQLite store as files: its log, the seal of a backup, and whole copies.

SQLite replays any `NAME-wal` that it finds into `NAME`, whichever store it came from. So a backup has no log, and
carries a seal: the checksum of its rows, as its `user_version`. A log beside a sealed file is therefore another's.
"""

import filecmp
import os
import shutil
import sqlite3
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

from coilwatch.drafts import draft_of, try_sqlite
from coilwatch.store.errors import DamagedStoreError

COMPANIONS = ("-wal", "-shm", "-journal")
"""The endings of the files that belong with a store, and must move with it."""


def log_of(file: Path) -> Path:
    """Return the path of a store's write-ahead log."""
    return Path(f"{file}-wal")


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:
        return 0


def refuse_foreign_log(file: Path) -> None:
    """Refuse to go on where SQLite would replay another store's log into this file, or would delete that log."""
    if _has_foreign_log(file):
        raise DamagedStoreError(
            f"{log_of(file)}: is the log of a store that was moved, deleted or replaced, and may hold its last "
            "entries. Move it beside that store, named as that store with -wal at the end; or use "
            "`coilwatch restore`, which sets it aside"
        )


def _has_foreign_log(file: Path) -> bool:
    return bool(_size(log_of(file)) and (not _size(file) or seal_of(file)))


def is_open_elsewhere(file: Path) -> bool:
    """Return True if another connection has the store open. Each holds a shared lock for as long as it lasts."""
    if not file.exists() or _has_foreign_log(file):
        return False
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(file, timeout=0)) as connection:
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        return not try_sqlite(connection, "BEGIN EXCLUSIVE")
    return False


def seal_of(file: Path) -> int:
    """Return a backup's checksum, or 0 for a file that has been written since. Any log is left unread."""
    try:
        with closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as connection:
            return int(connection.execute("PRAGMA user_version").fetchone()[0])
    except sqlite3.Error:
        return 0


def seal(file: Path, checksum: int) -> None:
    """Make a closed store into a backup: one file, with its checksum."""
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("PRAGMA journal_mode = DELETE")
        connection.execute(f"PRAGMA user_version = {checksum}")


def is_read_only(file: Path) -> bool:
    """Return True if the file exists, and this user may not write it or make its log."""
    as_now = os.access in os.supports_effective_ids
    return file.exists() and not all(os.access(path, os.W_OK, effective_ids=as_now) for path in (file, file.parent))


def read_only_uri(file: Path) -> str:
    """Return the address that opens a file unchanged. Without `immutable`, SQLite would make a log beside it."""
    is_in_use = any(_size(Path(f"{file}{ending}")) for ending in COMPANIONS)
    return f"{file.as_uri()}?mode=ro" if is_in_use else f"{file.as_uri()}?immutable=1"


def keep_before_upgrade(file: Path, revision: str) -> Path:
    """Copy a store that an older release wrote, and return the copy, such as `fleet.db.format-1`.

    The caller holds the write lock. No earlier copy is replaced.
    """
    first = file.with_name(f"{file.name}.format-{revision.rpartition('_')[2]}")
    with draft_of(first) as draft:
        copy_pages(file, draft)
        names = (first if number == 1 else Path(f"{first}.{number}") for number in count(1))
        # An upgrade that was interrupted has left the same copy already.
        kept = next(path for path in names if not path.exists() or filecmp.cmp(path, draft, shallow=False))
        draft.replace(kept)
    sync_folder(file.parent)
    return kept


def copy_pages(file: Path, target: Path) -> None:
    """Copy a store with what is in its log. Only its owner may read the copy, because it has password hashes."""
    target.touch(0o600)
    with closing(sqlite3.connect(read_only_uri(file), uri=True)) as source, closing(sqlite3.connect(target)) as copy:
        copy.execute("PRAGMA journal_mode = OFF")  # A copy that is not finished is thrown away.
        source.backup(copy)


def take_permissions(old: Path, new: Path) -> None:
    """Give a file the mode of the one that it replaces, and its owner if this user may do that."""
    shutil.copymode(old, new)
    if hasattr(os, "chown"):
        with suppress(PermissionError):
            os.chown(new, old.stat().st_uid, old.stat().st_gid)


def sync_folder(folder: Path) -> None:
    """Make a file's new name outlast a power cut. Windows has no call for it."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
