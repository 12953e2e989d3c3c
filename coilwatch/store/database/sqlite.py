"""How a store in an SQLite file begins its transactions and takes its locks."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from sqlalchemy import Connection, QueuePool, create_engine

from coilwatch.drafts import try_sqlite
from coilwatch.store.database.files import read_only_uri
from coilwatch.store.errors import StoreError

_OLDEST_SQLITE = (3, 33)
_CACHE_KIB = 64 * 1024
"""It holds the summaries and work items of 10,000 assets, which halves the time of their lists."""
_READER_WAIT_S = 120
"""A reader waits only while a log is recovered, or moved into the file by the last program to close it."""


class SqliteBackend:
    """One file. Its write-ahead log lets readers and a writer work at once."""

    def __init__(self, file: Path, *, read_only: bool) -> None:
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise StoreError(f"the store needs SQLite 3.33 or later, and this Python has {sqlite3.sqlite_version}")
        if file.is_dir() or not file.parent.is_dir():
            raise StoreError(f"{file}: the store must be a file in a folder that exists")
        self._file, self._is_read_only, self._has_log = file, read_only, False
        # The connection that was used last is used next, since it has the pages in its cache.
        self.engine = create_engine(
            "sqlite://", creator=self._connect, poolclass=QueuePool, max_overflow=-1, pool_use_lifo=True
        )

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(
            read_only_uri(self._file) if self._is_read_only else self._file,
            timeout=_READER_WAIT_S,
            isolation_level=None,
            check_same_thread=False,
            uri=self._is_read_only,
        )
        try:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    def begin_reading(self, connection: Connection) -> None:
        """Begin a transaction that sees one snapshot."""
        connection.exec_driver_sql("BEGIN")

    def try_begin_writing(self, connection: Connection) -> bool:
        """Begin the only writing transaction, or return False at once. SQLite's own waiting is deaf to signals."""
        direct = connection.connection.driver_connection
        assert direct is not None
        direct.execute("PRAGMA busy_timeout = 0")
        try:
            self._has_log = self._has_log or _try_start_log(direct)
            is_begun = self._has_log and try_sqlite(direct, "BEGIN IMMEDIATE")
        finally:
            direct.execute(f"PRAGMA busy_timeout = {_READER_WAIT_S * 1000}")
        if is_begun:
            connection.begin()
        return is_begun

    def commit(self, connection: Connection) -> None:
        """Commit a writing transaction."""
        connection.commit()

    @contextmanager
    def job_lock(self, job: str) -> Iterator[Callable[[], bool]]:
        """Give a function that tries to take the lock, which is that of an empty database beside the store."""
        with closing(sqlite3.connect(f"{self._file}-{job}", timeout=0)) as lock_file:
            yield partial(try_sqlite, lock_file, "BEGIN IMMEDIATE")


def _try_start_log(connection: sqlite3.Connection) -> bool:
    """Give a new file or a backup its log. A backup loses its seal first, since it is about to change."""
    try:
        if connection.execute("PRAGMA user_version").fetchone() != (0,):
            connection.execute("PRAGMA user_version = 0")
        connection.execute("PRAGMA journal_mode = WAL")
    except sqlite3.OperationalError as error:
        if "locked" not in str(error):
            raise
        return False
    return True
