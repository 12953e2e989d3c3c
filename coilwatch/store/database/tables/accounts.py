"""The tables of users and their sign-ins."""

import datetime as dt

from sqlmodel import Field

from coilwatch.fleet.values import utc_now
from coilwatch.store.database.tables.base import StoreTable, metadata, serial_id, time_column


class UserRow(StoreTable, table=True):
    """A user of the web app."""

    __tablename__ = "user"
    id: int | None = serial_id()
    name: str = Field(unique=True)
    password_hash: str
    role: str
    disabled: bool = False
    created: dt.datetime = time_column(default_factory=utc_now)


class ApiTokenRow(StoreTable, table=True):
    """An API token, of which only the hash is kept."""

    __tablename__ = "api_token"
    id: int | None = serial_id()
    token_hash: str = Field(unique=True)
    label: str
    user_id: int = Field(foreign_key="user.id", index=True)
    created: dt.datetime = time_column(default_factory=utc_now)
    revoked: dt.datetime | None = time_column(default=None)


class SessionRow(StoreTable, table=True):
    """A browser's sign-in."""

    __tablename__ = "session"
    token_hash: str = Field(primary_key=True)
    user_id: int = Field(foreign_key="user.id", index=True)
    csrf_secret: str
    expires: dt.datetime = time_column(index=True)


class LoginAttemptRow(StoreTable, table=True):
    """A recent attempt to sign in, for limiting guesses."""

    __tablename__ = "login_attempt"
    id: int | None = serial_id()
    name: str = Field(index=True)
    address: str = Field(index=True)
    at: dt.datetime = time_column(default_factory=utc_now, index=True)
    succeeded: bool = False


USER = metadata.tables["user"]
