"""Reads `--db`: a file's path or a database URL."""

import os
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from coilwatch.store.errors import StoreError

Location = str | os.PathLike[str]
_FORM = "give a file's path, or postgresql://user:password@host/database with any @ in the password written as %40"


def database_url(location: Location) -> URL:
    """Return the URL of a store's location.

    No message here repeats the URL, which may hold a password.
    """
    if not isinstance(location, str | os.PathLike):
        raise StoreError(f"the store's location cannot be a {type(location).__name__}; {_FORM}")
    text = os.fspath(location)
    if "://" not in text:
        return _file_url(text)
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise StoreError(f"the store's URL cannot be read; {_FORM}") from None
    if url.get_backend_name() == "sqlite":
        return _file_url(url.database or "")
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise StoreError(f"the store must be SQLite or PostgreSQL, not {url.get_backend_name()}; {_FORM}")
    if "@" in f"{url.host}{url.database}":
        raise StoreError(f"the store's URL cannot be read; {_FORM}")
    return url.set(drivername="postgresql+psycopg")


def _file_url(path: str) -> URL:
    if path in ("", ":memory:") or "\0" in path:
        raise StoreError(f"the store needs a place; {_FORM}")
    # Resolved, so that every name for one file leads to the same sweep lock.
    return URL.create("sqlite", database=os.path.realpath(Path(path).expanduser()))


def file_of(url: URL) -> Path | None:
    """Return the file of an SQLite store, or None for PostgreSQL."""
    return Path(url.database or "") if url.drivername == "sqlite" else None


def shown_name(url: URL) -> str:
    """Return the store's name for messages, without any password."""
    public = URL.create("postgresql", url.username, None, url.host, url.port, url.database)
    return str(file_of(url) or public.render_as_string())
