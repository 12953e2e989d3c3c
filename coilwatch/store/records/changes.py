"""Who changed the record, when and why."""

import getpass
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, func, insert, select

from coilwatch.errors import InputError
from coilwatch.fleet.values import require, utc_now
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import CHANGE, SHOWN_ORDER


def current_user() -> str:
    """Return `COILWATCH_USER`, or else the login name."""
    try:
        return os.environ.get("COILWATCH_USER") or getpass.getuser()
    except (OSError, KeyError, ImportError):  # A container's user may have no name.
        return "unknown"


@dataclass(frozen=True, slots=True)
class Stamp:
    """Who makes a change to the store, and why. It is kept with every write.

    Parameters
    ----------
    who : str, optional
        Default: `COILWATCH_USER`, else the login name.
    why : str, optional
        The reason. Corrections, exclusions and withdrawals require it.
    request_key : str, optional
        An entry with the same key and the same content is saved only once.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.add_asset("T1", {"kv": 69}, coilwatch.Stamp("me", "commissioned"))
    >>> store.logbook("T1").nameplate[0].change.why
    'commissioned'
    >>> store.close()
    """

    who: str = field(default_factory=current_user)
    why: str = ""
    request_key: str | None = None

    def __post_init__(self) -> None:
        require(self.who, str, "who")
        require(self.why, str, "why")


def stamp_or_default(stamp: Stamp | None) -> Stamp:
    """Return the stamp that a caller gave, or one with the current user and no reason."""
    return Stamp() if stamp is None else require(stamp, Stamp, "stamp")


@dataclass(frozen=True, slots=True)
class Change:
    """`at` is UTC."""

    who: str
    at: datetime
    why: str
    number: int


def check_reason(reason: str) -> None:
    """Refuse an empty reason."""
    if not reason.strip():
        raise InputError("say why: a correction, exclusion or withdrawal is kept with its reason")


def add_row(connection: Connection, table: Table, **values: Any) -> int:
    """Insert a row, and return its id."""
    key = connection.execute(insert(table), values).inserted_primary_key
    assert key is not None
    return int(key[0])


def request_digest(stamp: Stamp, content: object, *, of_any_sender: bool = False) -> str | None:
    """Return what marks a request as one that was sent before, or None if it has no key.

    The content is part of it, so that a form that is edited and sent again is not mistaken for a double tap.
    A visit is `of_any_sender`, because a shared phone may send it again under another sign-in.
    """
    if not stamp.request_key:
        return None
    parts = ("visit", stamp.request_key, content) if of_any_sender else (stamp.request_key, stamp.who, content)
    # Stores of format 2 hold the digests of samples and events that had no such field.
    text = ascii(parts).replace(", entered=None)", ")")
    return hashlib.sha256(text.encode()).hexdigest()


def number_of_request(connection: Connection, request: str | None) -> int | None:
    """Return the number of the change that this request made, or None if it has not been saved."""
    return connection.scalar(select(CHANGE.c.id).where(CHANGE.c.request == request)) if request else None


@dataclass(frozen=True, slots=True)
class OpenChange:
    """A change that is being written. If it `is_repeat`, it was saved before, and nothing more must be written."""

    connection: Connection
    number: int
    stamp: Stamp
    is_repeat: bool

    def discard(self) -> None:
        """Keep nothing of the change, not even its number."""
        self.connection.rollback()


@contextmanager
def open_change(database: Database, stamp: Stamp, request: str | None = None) -> Iterator[OpenChange]:
    """Give the transaction of one change to the record. An error keeps nothing of it."""
    with database.writing() as connection:
        earlier = number_of_request(connection, request)
        number = earlier or add_row(connection, CHANGE, at=utc_now(), who=stamp.who, why=stamp.why, request=request)
        yield OpenChange(connection, number, stamp, is_repeat=earlier is not None)


class RecordMark(NamedTuple):
    """What a view that is kept must have been made from."""

    last_change: int
    changed_at: datetime | None
    """After a restore, the numbers of changes are given out again."""
    last_order: int
    """Keeping an order is no change, but may alter an answer under other knowledge."""

    def __str__(self) -> str:
        return f"{self.last_change}-{self.changed_at or datetime.min:%Y%m%d%H%M%S}-{self.last_order}"


def record_mark(database: Database) -> RecordMark:
    """Return a mark that differs whenever the record does."""
    with database.reading() as connection:
        last = connection.execute(select(*CHANGE.c["id", "at"]).order_by(CHANGE.c.id.desc()).limit(1)).first()
        last_order = connection.scalar(select(func.max(SHOWN_ORDER.c.id))) or 0
    return RecordMark(last.id, last.at, last_order) if last else RecordMark(0, None, last_order)


def has_only_grown(database: Database, since: RecordMark) -> bool:
    """Return False if a restore has taken back some of the record that had this mark."""
    with database.reading() as connection:
        return connection.scalar(select(CHANGE.c.at).where(CHANGE.c.id == since.last_change)) == since.changed_at


def read_change(connection: Connection, number: int | None) -> Change | None:
    """Return the change with this number. None gives None, as for a row that was not withdrawn."""
    if number is None:
        return None
    row = connection.execute(select(CHANGE).where(CHANGE.c.id == number)).one()
    return Change(row.who, row.at, row.why, number)
