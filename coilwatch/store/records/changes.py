"""Who changed the record, when and why."""

import getpass
import hashlib
import os
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Table, insert, select

from coilwatch.errors import InputError
from coilwatch.fleet.values import require
from coilwatch.store.database.tables import CHANGE, utc_now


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
    >>> _ = coilwatch.add_asset(store, None, "T1", {"kv": 69}, coilwatch.Stamp("me", "commissioned"))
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


def open_change(connection: Connection, stamp: Stamp, content: object = None) -> int | None:
    """Return the id of a new change, or None if this request has been saved before.

    The content is part of the key, so that a form that is edited and sent again is not mistaken for a double tap.
    """
    request = None
    if stamp.request_key:
        request = hashlib.sha256(ascii((stamp.request_key, stamp.who, content)).encode()).hexdigest()
        if connection.scalar(select(CHANGE.c.id).where(CHANGE.c.request == request)):
            return None
    return add_row(connection, CHANGE, at=utc_now(), who=stamp.who, why=stamp.why, request=request)
