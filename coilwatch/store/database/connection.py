"""Connections, transactions and locks, alike on SQLite and PostgreSQL."""

import logging
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol, TypeVar

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from coilwatch.errors import InputError
from coilwatch.hints import GIVE_STORE, Hint
from coilwatch.store.database import files, schema
from coilwatch.store.database.location import Location, database_url, file_of, shown_name
from coilwatch.store.database.postgres import PostgresBackend
from coilwatch.store.database.sqlite import SqliteBackend
from coilwatch.store.errors import DamagedStoreError, NoStoreError, StoreError

LOCK_WAIT_S = 120
_LOCK_POLL_S = 0.02
_KEYS_PER_QUERY = 500
_LOCKED = "another program has been writing to it for too long; try again"
_ADVICE = {
    "locked": _LOCKED,
    "lock timeout": _LOCKED,
    "is full": "free some space and try again",
    "No space left": "free some space and try again",
    "disk I/O": "the disk may be full",
    "malformed": "`coilwatch restore` puts a backup in its place",
    "no equivalent in encoding": "move the store to a database with the encoding UTF8, by `coilwatch backup`",
}
_SIGNS_OF_DAMAGE = ("malformed", "not a database")

Item = TypeVar("Item")
log = logging.getLogger(__name__)


def in_chunks(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """Yield the items in pieces that are small enough for one `IN (...)`."""
    return (items[start : start + _KEYS_PER_QUERY] for start in range(0, len(items), _KEYS_PER_QUERY))


class Finishing(Protocol):
    """Something that gathers what a transaction does, and has a last word in it."""

    def __init__(self, connection: Connection) -> None: ...

    def finish(self) -> None:
        """Do the work, just before the transaction commits."""


_Finishing = TypeVar("_Finishing", bound=Finishing)


def at_commit(connection: Connection, kind: type[_Finishing]) -> _Finishing:
    """Return the writing transaction's one object of a kind, which is made at the first call."""
    waiting: dict[type[_Finishing], _Finishing] = connection.info[Finishing]
    if kind not in waiting:
        waiting[kind] = kind(connection)
    return waiting[kind]


class Database:
    """Any number may read, each from a snapshot, while one at a time writes. Safe to share between threads.

    A file that is `read_only`, or that this user may not write, is never changed, not even by an upgrade.
    """

    def __init__(self, location: Location, *, create: bool, read_only: bool = False) -> None:
        url = database_url(location)
        self.file, self.name = file_of(url), shown_name(url)
        # Waiting for the database's own lock is by polling, which would let one of many threads starve.
        self._turn = threading.Lock()
        self.is_stopping = False
        self._is_a_copy = False
        self._scratch = ExitStack()
        self._backend: SqliteBackend | PostgresBackend
        if self.file:
            files.refuse_foreign_log(self.file)
            if not create and not self.file.exists():
                raise self._absent()
            self._is_read_only = read_only or files.is_read_only(self.file)
            self._backend = SqliteBackend(self.file, read_only=self._is_read_only)
        else:
            self._is_read_only = False
            self._backend = PostgresBackend(url)
        try:
            self._prepare(create)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Close every connection."""
        self._backend.engine.dispose()
        self._scratch.close()

    def stop_waiting(self) -> None:
        """Refuse each write that is waiting for its turn, now and later, so that the program can end."""
        self.is_stopping = True

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Give a connection that sees one unchanging snapshot."""
        with self._connection() as connection:
            self._backend.begin_reading(connection)
            yield connection

    @contextmanager
    def writing(self, wait_s: float | None = None) -> Iterator[Connection]:
        """Give a transaction with no other writer, so that what it reads stays true until it commits.

        Do not nest them.
        """
        self._refuse_if_read_only()
        with self._transaction(LOCK_WAIT_S if wait_s is None else wait_s) as connection:
            yield connection

    def finishing_upgrade(self) -> AbstractContextManager[Connection]:
        """Give a transaction as `writing` does, but also on the upgraded copy of a file that is read-only."""
        return self._transaction(LOCK_WAIT_S) if self._is_a_copy else self.writing()

    @contextmanager
    def _transaction(self, wait_s: float) -> Iterator[Connection]:
        deadline = time.monotonic() + wait_s
        self._wait_for(partial(self._turn.acquire, timeout=0.5), deadline)
        try:
            with self._connection() as connection:
                self._wait_for(partial(self._backend.try_begin_writing, connection), deadline)
                waiting: dict[type, Finishing] = {}
                connection.info[Finishing] = waiting
                yield connection
                for each in waiting.values() if connection.in_transaction() else ():  # It may have been rolled back.
                    each.finish()
                self._backend.commit(connection)
        finally:
            self._turn.release()

    def _wait_for(self, try_lock: Callable[[], bool], deadline: float) -> None:
        while not try_lock():
            if self.is_stopping:
                raise StoreError(f"{self.name}: the program is stopping, and nothing was saved; try again")
            if time.monotonic() >= deadline:
                raise StoreError(f"{self.name}: the store is locked; {_LOCKED}")
            time.sleep(_LOCK_POLL_S)

    @contextmanager
    def job_lock(self, job: str, wait_s: float = 0) -> Iterator[bool]:
        """Try to become the only program that does a job, such as "sweep", and give whether that worked.

        A crash never leaves the lock behind.
        """
        self._refuse_if_read_only()
        deadline = time.monotonic() + wait_s
        with ExitStack() as stack:
            with self._explained():
                try_lock = stack.enter_context(self._backend.job_lock(job))
                while not (is_ours := try_lock()) and time.monotonic() < deadline and not self.is_stopping:
                    time.sleep(10 * _LOCK_POLL_S)
            yield is_ours

    def _refuse_if_read_only(self) -> None:
        if self._is_read_only:
            raise StoreError(f"{self.name}: is read-only; `coilwatch restore` makes a store of it in another place")

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        with self._explained(), self._backend.engine.connect() as connection:
            yield connection

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            advice = next((f"; {advice}" for sign, advice in _ADVICE.items() if sign in cause), "")
            kind = DamagedStoreError if any(sign in cause for sign in _SIGNS_OF_DAMAGE) else StoreError
            raise kind(f"{self.name}: {cause}{advice}") from None
        except PoolTimeoutError:
            raise StoreError(f"{self.name}: every connection to it is in use; try again") from None
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[:60]!a} is not valid text") from None

    def _absent(self) -> StoreError:
        start = Hint("import")
        message = f"{self.name}: there is no store here; check {GIVE_STORE}, or start one with {start}"
        return NoStoreError(message, GIVE_STORE, start)

    def _prepare(self, create: bool) -> None:
        with self.reading() as connection:
            revision = schema.revision_of(connection, self.name)
        if revision == schema.REVISIONS[-1]:
            return
        if revision is None and (self._is_read_only or not create):
            raise self._absent()
        if self._is_read_only:
            self._upgrade_a_copy()
        else:
            self._upgrade()

    def _upgrade(self) -> None:
        kept = None
        with self.writing() as connection:
            revision = schema.revision_of(connection, self.name)  # Another program may have upgraded it meanwhile.
            is_older = revision in schema.REVISIONS[:-1]
            if self.file and revision and is_older:
                try:
                    kept = files.keep_before_upgrade(self.file, revision)
                except (OSError, sqlite3.Error) as error:
                    raise StoreError(f"{self.name}: was not upgraded, since no copy could be kept: {error}") from None
            schema.upgrade(connection)
        if is_older:
            copy = f" A copy in the old format is kept as {kept}." if kept else ""
            log.warning("%s was upgraded; the next sweep reassesses every asset.%s", self.name, copy)

    def _upgrade_a_copy(self) -> None:
        """Go on with an upgraded copy, which lasts until the store is closed."""
        assert self.file is not None
        copy = Path(self._scratch.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)), "upgraded.db")
        with self._explained():
            files.copy_pages(self.file, copy)
        self._backend.engine.dispose()
        self._backend = SqliteBackend(copy, read_only=False)
        self._is_a_copy = True
        with self._transaction(LOCK_WAIT_S) as connection:
            schema.upgrade(connection)
