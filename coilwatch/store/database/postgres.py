"""How a store in PostgreSQL begins its transactions and takes its locks."""

import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.exc import DBAPIError

from coilwatch.store.database.location import shown_name
from coilwatch.store.errors import StoreError, UnconfirmedWriteError

OUTCOME_WAIT_S = 20
_CONNECT_WAIT_S = 10
_TABLE_LOCK_WAIT_S = 120
# The first release takes these two locks by these numbers.
_LOCK_NUMBERS = {"write": 0x636F6901, "sweep": 0x636F6902}
_KEEP_IDLE_SESSION = """
    SELECT set_config(name, CASE name WHEN 'tcp_keepalives_idle' THEN '60' ELSE '0' END, false)
    FROM pg_settings WHERE name IN ('idle_session_timeout', 'tcp_keepalives_idle')
"""


class PostgresBackend:
    """One schema of a database."""

    def __init__(self, url: URL) -> None:
        self._name = shown_name(url)
        try:
            from coilwatch.store.database.postgres_link import connect
        except ImportError:
            raise StoreError(f"{self._name}: PostgreSQL needs its driver: pip install 'psycopg[binary]'") from None
        # Without an encoding of our own, a database in SQL_ASCII would give bytes for text.
        options: dict[str, object] = {"client_encoding": "utf8"}
        if "connect_timeout" not in url.query:
            options["connect_timeout"] = _CONNECT_WAIT_S
        self.engine = create_engine(url, connect_args=options, pool_pre_ping=True, max_overflow=45)
        event.listen(self.engine, "do_connect", lambda _dialect, _record, given, named: connect(*given, **named))

    def begin_reading(self, connection: Connection) -> None:
        """Begin a transaction that sees one snapshot."""
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")

    def try_begin_writing(self, connection: Connection) -> bool:
        """Begin the only writing transaction, or return False at once."""
        if not connection.in_transaction():
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = {_TABLE_LOCK_WAIT_S * 1000}")
        return bool(connection.exec_driver_sql(f"SELECT pg_try_advisory_xact_lock({_lock_name('write')})").scalar())

    def commit(self, connection: Connection) -> None:
        """Commit a writing transaction. If the answer is lost, ask the server whether it was committed."""
        if not connection.in_transaction():
            return
        transaction = int(connection.exec_driver_sql("SELECT txid_current()").scalar_one())
        try:
            connection.commit()
        except DBAPIError as error:
            if not (error.connection_invalidated and self._was_committed(transaction)):
                raise

    def _was_committed(self, transaction: int) -> bool:
        deadline = time.monotonic() + OUTCOME_WAIT_S
        while time.monotonic() < deadline:
            with suppress(DBAPIError), self.engine.connect() as connection:
                status = connection.exec_driver_sql(f"SELECT txid_status({transaction})").scalar()
                if status in ("committed", "aborted"):
                    return bool(status == "committed")
            time.sleep(0.2)
        raise UnconfirmedWriteError(
            f"{self._name}: the database went away at the last step, so the change may or may not have been saved; "
            "look at the asset's history before you repeat it"
        )

    @contextmanager
    def job_lock(self, job: str) -> Iterator[Callable[[], bool]]:
        """Give a function that tries to take the lock. It lasts as long as a connection of its own."""
        with self.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            try:
                connection.exec_driver_sql(_KEEP_IDLE_SESSION)
                yield partial(_try_session_lock, connection, job)
                # If the connection has dropped meanwhile, the lock has gone with it, and the job is done all the same.
                with suppress(DBAPIError):
                    connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")
            finally:
                connection.invalidate()


def _try_session_lock(connection: Connection, job: str) -> bool:
    return bool(connection.exec_driver_sql(f"SELECT pg_try_advisory_lock({_lock_name(job)})").scalar())


def _lock_name(job: str) -> str:
    """Stores in different schemas of one database do not wait for each other."""
    number = _LOCK_NUMBERS.get(job) or zlib.crc32(f"coilwatch {job}".encode()) >> 1
    return f"{number}, hashtext(current_schema())"
