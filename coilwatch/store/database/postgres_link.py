"""A PostgreSQL connection that gives up when its server is frozen, but waits for one that is only slow."""

import time
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, TypeVar

import psycopg
from psycopg.abc import Buffer
from psycopg.types.string import StrDumperUnknown

from coilwatch.fleet.values import without_nul

SILENCE_S = 5.0
"""After so long without a byte, a second connection asks what the first one's session is doing."""
LONGEST_SILENCE_S = 600.0
"""Even for a session that says that it is at work."""

_IS_AT_WORK = """
    SELECT coalesce(state IN ('active', 'disabled') AND wait_event IS DISTINCT FROM 'ClientRead', false)
    FROM pg_stat_activity WHERE pid = %s AND usename = session_user
"""
Answer = TypeVar("Answer")


class _TextWithoutNul(StrDumperUnknown):
    def dump(self, obj: str) -> Buffer | None:
        return super().dump(without_nul(obj))


class _WatchedConnection(psycopg.Connection[Any]):
    """The system's timeouts do not help here: a frozen server or proxy still acknowledges every packet."""

    connect_again: Callable[[], "_WatchedConnection"] | None = None
    _has_reached_server = False

    def wait(self, gen: Generator[Any, Any, Answer], *args: Any, **kwargs: Any) -> Answer:
        return super().wait(self._watched(gen), *args, **kwargs)

    def _watched(self, exchange: Generator[Any, Any, Answer]) -> Generator[Any, Any, Answer]:
        """Pass on each step of an exchange with the server. psycopg sends a false value after each idle moment."""
        heard = checked = time.monotonic()
        was_at_work = True
        try:
            wanted = next(exchange)
            while True:
                is_ready = yield wanted
                now = time.monotonic()
                if is_ready:
                    heard = checked = now
                    was_at_work = True
                elif not was_at_work or now - heard > LONGEST_SILENCE_S:
                    self._give_up(now - heard)
                elif now - checked > SILENCE_S:
                    # The answer may arrive during this check, so giving up waits for one more idle moment.
                    was_at_work, checked = self._is_at_work(), time.monotonic()
                wanted = exchange.send(is_ready)
        except StopIteration as end:
            answer: Answer = end.value
            return answer

    def _is_at_work(self) -> bool:
        """A session that cannot be seen, as behind a connection pooler, is taken to be at work."""
        rows = self._ask_aside(_IS_AT_WORK)
        return rows is not None and all(is_at_work for (is_at_work,) in rows)

    def _give_up(self, silent_s: float) -> None:
        if self._has_reached_server:  # End the session too, or it would keep its locks.
            self._ask_aside("SELECT pg_terminate_backend(%s)")
        self.pgconn.finish()
        raise psycopg.OperationalError(f"the database has not answered for {silent_s:.0f} s")

    def _ask_aside(self, query: str) -> list[Any] | None:
        """Return the rows of a query about this session from a second connection, or None if that fails too."""
        self._has_reached_server = False
        if self.connect_again is None:
            return None
        try:
            with self.connect_again() as other:
                rows = other.execute(query, [self.pgconn.backend_pid]).fetchall()
        except psycopg.Error as error:
            # A server that refuses a further connection is alive.
            return [] if "too many" in str(error) or "slots" in str(error) else None
        self._has_reached_server = bool(rows)
        return rows


def connect(*given: Any, **named: Any) -> psycopg.Connection[Any]:
    """Open a connection, with the arguments of `psycopg.connect`."""
    connection = _WatchedConnection.connect(*given, **named)
    aside = {**named, "autocommit": True, "connect_timeout": max(2, round(SILENCE_S))}
    connection.connect_again = partial(_WatchedConnection.connect, *given, **aside)
    connection.adapters.register_dumper(str, _TextWithoutNul)
    return connection
