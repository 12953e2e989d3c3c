"""Tells which version of the schema a database has, and brings it up to date."""

import threading
from pathlib import Path

from sqlalchemy import Connection, inspect

from coilwatch.hints import GIVE_STORE
from coilwatch.store.errors import StoreError

REVISIONS = ("coilwatch_1", "coilwatch_2", "coilwatch_3")
"""Every migration, oldest first. Listed here so that a current store opens without loading alembic."""
MIGRATIONS = Path(__file__).parent / "migrations"

_TABLES_OF_EVERY_VERSION = {"alembic_version", "asset", "series_block"}
_alembic_turn = threading.Lock()
"""alembic keeps its context in module globals."""


def revision_of(connection: Connection, name: str) -> str | None:
    """Return the schema's revision, or None for an empty database. Refuse one that is foreign or too new."""
    tables = set(inspect(connection).get_table_names())
    if not tables:
        return None
    if not tables >= _TABLES_OF_EVERY_VERSION:
        message = f"{name}: holds another program's tables, so it was left untouched; give {GIVE_STORE} a new place"
        raise StoreError(message, GIVE_STORE)
    revision = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    if revision not in REVISIONS:
        raise StoreError(
            f"{name}: was written by a newer release of Coilwatch (schema {revision[:40]}), so it was left untouched; "
            "upgrade Coilwatch"
        )
    return revision


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Migrate the schema within the caller's transaction, so that an interrupted upgrade leaves the old one whole."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _alembic_turn:
        command.upgrade(config, revision)
