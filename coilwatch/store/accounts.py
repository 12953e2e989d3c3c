"""Users, their sessions and API tokens. Only hashes of passwords and tokens are stored."""

import hashlib
import re
import secrets
import threading
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import Literal, get_args

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from coilwatch.errors import InputError
from coilwatch.fleet.values import utc_now
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.base import metadata
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.changes import add_row

Role = Literal["viewer", "technician", "engineer"]
ROLES: tuple[Role, ...] = get_args(Role)

SESSION_LENGTH = timedelta(hours=12)
LOCKOUT = timedelta(minutes=15)
FAILURES_PER_NAME, FAILURES_PER_ADDRESS = 5, 30
PASSWORD_LENGTHS = range(10, 1025)

_USER, _TOKEN, _SESSION, _ATTEMPT = (
    metadata.tables[name] for name in ("user", "api_token", "session", "login_attempt")
)
_NAME = re.compile(r"\w[\w.@-]{0,63}")
_HASHER = PasswordHasher()
# Each check takes 64 MB, so a crowd at the door must not all be checked at once.
_CHECKS_AT_ONCE = threading.Semaphore(2)


class TooManyAttemptsError(InputError):
    """Sign-in is refused for now, whatever the password."""


@dataclass(frozen=True, slots=True)
class User:
    """Someone who is signed in, or a program that holds their token."""

    name: str
    role: Role
    csrf_secret: str | None = None
    """Set for a browser's session, whose forms must send it back."""

    def may(self, role: Role) -> bool:
        """Return True if the user has this role or a higher one."""
        return ROLES.index(self.role) >= ROLES.index(role)


class Accounts:
    """Manages users, their sessions and API tokens.

    A user is disabled but never removed: their name stays on their changes, and a store never reopens to all.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def has_users(self) -> bool:
        """Return True if any user has ever been added."""
        with self._database.reading() as connection:
            return connection.scalar(select(_USER.c.id).limit(1)) is not None

    def users(self) -> list[tuple[str, str, bool]]:
        """Return each user's name and role, and whether they are disabled."""
        with self._database.reading() as connection:
            rows = connection.execute(select(*_USER.c["name", "role", "disabled"]).order_by(_USER.c.name))
            return [(name, role, disabled) for name, role, disabled in rows]

    def add_user(self, name: str, password: str, role: Role) -> None:
        """Add a user. A name that is taken is refused."""
        name = name.casefold()
        if not _NAME.fullmatch(name):
            raise InputError("a user's name is up to 64 letters, digits and . @ _ -")
        hashed = _hash_password(password)
        with self._database.writing() as connection:
            if connection.scalar(select(_USER.c.id).where(_USER.c.name == name)):
                raise InputError(f"there is already a user {name}")
            add_row(connection, _USER, name=name, password_hash=hashed, role=role, disabled=False, created=utc_now())

    def change_user(
        self, name: str, *, password: str | None = None, role: Role | None = None, disabled: bool | None = None
    ) -> None:
        """Change a user's password, role or state, and end their sessions."""
        changes = {
            "password_hash": None if password is None else _hash_password(password),
            "role": role,
            "disabled": disabled,
        }
        with self._database.writing() as connection:
            user_id = _user_id(connection, name)
            given = {column: value for column, value in changes.items() if value is not None}
            connection.execute(update(_USER).where(_USER.c.id == user_id).values(given))
            connection.execute(delete(_SESSION).where(_SESSION.c.user_id == user_id))

    def sign_in(self, name: str, password: str, address: str) -> str | None:
        """Return a new session's token, or None for a wrong name or password."""
        name = name.strip().casefold()
        name = name if _NAME.fullmatch(name) else ""
        attempt_id = self._count_attempt(name, address)
        with self._database.reading() as connection:
            user = connection.execute(select(_USER).where(_USER.c.name == name, ~_USER.c.disabled)).first()
        # An unknown name takes as long as a known one.
        if not _password_matches(user.password_hash if user else _decoy_hash(), password) or user is None:
            return None
        token, now = secrets.token_urlsafe(32), utc_now()
        with self._database.writing() as connection:
            if connection.scalar(select(_USER.c.password_hash).where(_USER.c.id == user.id)) != user.password_hash:
                return None
            connection.execute(delete(_ATTEMPT).where(_ATTEMPT.c.name == name, _ATTEMPT.c.id <= attempt_id))
            connection.execute(delete(_SESSION).where(_SESSION.c.expires < now))
            session = {"token_hash": _digest(token), "user_id": user.id, "expires": now + SESSION_LENGTH}
            connection.execute(insert(_SESSION), session | {"csrf_secret": secrets.token_urlsafe(24)})
        return token

    def _count_attempt(self, name: str, address: str) -> int:
        """It counts as a failure before the password is checked, so that parallel guesses cannot outrun the limit."""
        with self._database.writing() as connection:
            connection.execute(delete(_ATTEMPT).where(_ATTEMPT.c.at < utc_now() - LOCKOUT))

            def failures(which: ColumnElement[bool]) -> int:
                return connection.scalar(select(func.count()).select_from(_ATTEMPT).where(which)) or 0

            by_name, by_address = failures(_ATTEMPT.c.name == name), failures(_ATTEMPT.c.address == address)
            if by_name >= FAILURES_PER_NAME or by_address >= FAILURES_PER_ADDRESS:
                raise TooManyAttemptsError(f"Too many failed attempts. Wait {LOCKOUT.seconds // 60} minutes.")
            return add_row(connection, _ATTEMPT, name=name, address=address, at=utc_now(), succeeded=False)

    def sign_out(self, token: str) -> None:
        """End the session with this token."""
        with self._database.writing() as connection:
            connection.execute(delete(_SESSION).where(_SESSION.c.token_hash == _digest(token)))

    def session_user(self, token: str) -> User | None:
        """Return the user of a live session, or None."""
        query = select(_USER.c.name, _USER.c.role, _SESSION.c.csrf_secret).join_from(_SESSION, _USER)
        query = query.where(_SESSION.c.token_hash == _digest(token), _SESSION.c.expires > utc_now(), ~_USER.c.disabled)
        with self._database.reading() as connection:
            return User(*row) if (row := connection.execute(query).first()) else None

    def token_user(self, token: str) -> User | None:
        """Return the user of a live API token, or None."""
        query = select(_USER.c.name, _USER.c.role).join_from(_TOKEN, _USER)
        query = query.where(_TOKEN.c.token_hash == _digest(token), _TOKEN.c.revoked.is_(None), ~_USER.c.disabled)
        with self._database.reading() as connection:
            return User(*row) if (row := connection.execute(query).first()) else None

    def create_token(self, name: str, label: str) -> str:
        """Return a new API token with its user's role. It cannot be shown again."""
        token = f"cw_{secrets.token_urlsafe(32)}"
        with self._database.writing() as connection:
            user_id = _user_id(connection, name)
            add_row(connection, _TOKEN, token_hash=_digest(token), label=label, user_id=user_id, created=utc_now())
        return token

    def tokens(self) -> list[tuple[int, str, str, datetime | None]]:
        """Return each token's number, user and label, and when it was revoked."""
        query = select(_TOKEN.c.id, _USER.c.name, _TOKEN.c.label, _TOKEN.c.revoked).join_from(_TOKEN, _USER)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(_TOKEN.c.id))
            return [(number, name, label, revoked) for number, name, label, revoked in rows]

    def revoke_token(self, number: int) -> None:
        """Revoke the API token with this number."""
        with self._database.writing() as connection:
            live = update(_TOKEN).where(_TOKEN.c.id == number, _TOKEN.c.revoked.is_(None))
            if not connection.execute(live.values(revoked=utc_now())).rowcount:
                raise NotFoundError(f"there is no live token {number}")


def _user_id(connection: Connection, name: str) -> int:
    user_id: int | None = connection.scalar(select(_USER.c.id).where(_USER.c.name == name.casefold()))
    if user_id is None:
        raise NotFoundError(f"there is no user {name!r}")
    return user_id


def _hash_password(password: str) -> str:
    if len(password) not in PASSWORD_LENGTHS:
        raise InputError(f"a password has {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]:,} characters")
    return _HASHER.hash(password)


def _password_matches(hashed: str, password: str) -> bool:
    with _CHECKS_AT_ONCE:
        try:
            return _HASHER.verify(hashed, password)
        except (VerificationError, InvalidHashError):
            return False


@cache
def _decoy_hash() -> str:
    return _HASHER.hash(secrets.token_urlsafe())


def _digest(token: str) -> str:
    """Tokens are long and random, so a fast hash is enough."""
    return hashlib.sha256(token.encode("utf-8", "replace")).hexdigest()
