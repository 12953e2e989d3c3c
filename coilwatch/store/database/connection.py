"""Connections, transactions and locks, alike on SQLite and PostgreSQL."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from sqlalchemy import Connection, Engine, create_engine, event
from sqlalchemy.exc import DBAPIError

from coilwatch.errors import InputError
from coilwatch.hints import GIVE_STORE, Hint
from coilwatch.store.database import schema
from coilwatch.store.database.files import keep_before_upgrade
from coilwatch.store.database.location import Location, database_url, file_of, shown_name
from coilwatch.store.errors import NoStoreError, StoreError

LOCK_WAIT_S = 120
_OLDEST_SQLITE = (3, 33)
_KEYS_PER_QUERY = 500
_WRITE_LOCK, _SWEEP_LOCK = 0x636F6901, 0x636F6902
_ADVICE = {
    "locked": "another program has been writing to it for too long; try again",
    "lock timeout": "another program has been writing to it for too long; try again",
    "is full": "free some space and try again",
    "No space left": "free some space and try again",
    "disk I/O": "the disk may be full",
    "malformed": "restore a backup",
}

Item = TypeVar("Item")
log = logging.getLogger(__name__)


def in_chunks(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """Yield the items in pieces that are small enough for one `IN (...)`."""
    return (items[start : start + _KEYS_PER_QUERY] for start in range(0, len(items), _KEYS_PER_QUERY))


class Database:
    """Any number may read, each from a snapshot, while one at a time writes. Safe to share between threads."""

    def __init__(self, location: Location, *, create: bool) -> None:
        self._url = database_url(location)
        self.file = file_of(self._url)
        self.name = shown_name(self._url)
        # SQLite's own waiting is by polling, which lets one of many threads starve.
        self._turn = threading.Lock()
        if self.file and not create and not self.file.exists():
            raise self._absent()
        self._engine = self._sqlite_engine() if self.file else self._postgres_engine()
        try:
            self._prepare(create)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Close every connection."""
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Give a connection that sees one unchanging snapshot."""
        with self._connection() as connection:
            if self.file:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Give a transaction with no other writer, so that what it reads stays true until it commits.

        Do not nest them.
        """
        if not self._turn.acquire(timeout=LOCK_WAIT_S):
            raise StoreError(f"{self.name}: the store is locked; {_ADVICE['locked']}")
        try:
            with self._connection() as connection:
                if self.file:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                else:
                    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
                    connection.exec_driver_sql(f"SET LOCAL lock_timeout = {int(LOCK_WAIT_S * 1000)}")
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_lock_name(_WRITE_LOCK)})")
                yield connection
                connection.commit()
        finally:
            self._turn.release()

    @contextmanager
    def sweep_lock(self) -> Iterator[bool]:
        """Try to take the sweep lock, and give whether that worked. A crash never leaves the lock behind."""
        if self.file:
            with self._explained(), closing(sqlite3.connect(f"{self.file}-sweep", timeout=0)) as lock_file:
                yield _try_sqlite(lock_file, "BEGIN IMMEDIATE")
            return
        with self._connection() as connection:
            try:
                free = connection.exec_driver_sql(f"SELECT pg_try_advisory_lock({_lock_name(_SWEEP_LOCK)})").scalar()
                connection.commit()
                if free:
                    yield True
                    connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")
                else:
                    yield False
            finally:
                connection.invalidate()

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        with self._explained(), self._engine.connect() as connection:
            yield connection

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            advice = next((f"; {advice}" for sign, advice in _ADVICE.items() if sign in cause), "")
            raise StoreError(f"{self.name}: {cause}{advice}") from None
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[:60]!a} is not valid text") from None

    def _absent(self) -> StoreError:
        start = Hint("import")
        message = f"{self.name}: there is no store here; check {GIVE_STORE}, or start one with {start}"
        return NoStoreError(message, GIVE_STORE, start)

    def _sqlite_engine(self) -> Engine:
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise StoreError(f"the store needs SQLite 3.33 or later, and this Python has {sqlite3.sqlite_version}")
        if self.file and (self.file.is_dir() or not self.file.parent.is_dir()):
            raise StoreError(f"{self.name}: the store must be a file in a folder that exists")
        options = {"timeout": LOCK_WAIT_S, "isolation_level": None, "check_same_thread": False}
        engine = create_engine(self._url, connect_args=options, max_overflow=-1)
        event.listen(engine, "connect", _set_up_sqlite)
        return engine

    def _postgres_engine(self) -> Engine:
        options = {} if "connect_timeout" in self._url.query else {"connect_timeout": 10}
        try:
            return create_engine(self._url, connect_args=options, pool_pre_ping=True, max_overflow=45)
        except ImportError:
            raise StoreError(f"{self.name}: PostgreSQL needs its driver: pip install 'psycopg[binary]'") from None

    def _prepare(self, create: bool) -> None:
        with self.reading() as connection:
            revision = schema.revision_of(connection, self.name)
        if revision == schema.REVISIONS[-1]:
            return
        if revision is None and not create:
            raise self._absent()
        if self.file:
            self._use_write_ahead_log()
        self._upgrade()

    def _upgrade(self) -> None:
        kept = None
        with self.writing() as connection:
            revision = schema.revision_of(connection, self.name)  # Another program may have upgraded it meanwhile.
            is_older = revision in schema.REVISIONS[:-1]
            if self.file and revision and is_older:
                try:
                    kept = keep_before_upgrade(self.file, revision)
                except (OSError, sqlite3.Error) as error:
                    raise StoreError(f"{self.name}: was not upgraded, since no copy could be kept: {error}") from None
            schema.upgrade(connection)
        if is_older:
            copy = f" A copy in the old format is kept as {kept}." if kept else ""
            log.warning("%s was upgraded; the next sweep reassesses every asset.%s", self.name, copy)

    def _use_write_ahead_log(self) -> None:
        """Lets readers and a writer work at once. SQLite does not wait for this switch by itself."""
        deadline = time.monotonic() + LOCK_WAIT_S
        with self._explained(), closing(sqlite3.connect(str(self.file))) as connection:
            while not _try_sqlite(connection, "PRAGMA journal_mode = WAL") and time.monotonic() < deadline:
                time.sleep(0.05)


def _set_up_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")


def _try_sqlite(connection: sqlite3.Connection, statement: str) -> bool:
    try:
        connection.execute(statement)
    except sqlite3.OperationalError as error:
        if "locked" not in str(error):
            raise
        return False
    return True


def _lock_name(purpose: int) -> str:
    """Stores in different schemas of one database do not wait for each other."""
    return f"{purpose}, hashtext(current_schema())"
