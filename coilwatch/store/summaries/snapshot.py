"""The fleet's summaries on another day. They are held in memory, and searched with the store's own queries."""

import sqlite3
import threading
import weakref
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from sqlalchemy import Connection, StaticPool, create_engine, func, insert, select

from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.base import metadata
from coilwatch.store.database.tables.records import ASSET, OLD_NAME, SHOWN_ORDER
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.summaries.fleet_list import FleetLists


def asset_versions(database: Database) -> dict[int, tuple[int, int]]:
    """Return the revision of each asset of the fleet and the number of its orders, by its key."""
    orders = select(func.count()).where(SHOWN_ORDER.c.asset_key == ASSET.c.key).scalar_subquery()
    with database.reading() as connection:
        rows = connection.execute(select(ASSET.c.key, ASSET.c.revision, orders).join(SUMMARY))
        return {key: (revision, count) for key, revision, count in rows}


class FleetSnapshot(FleetLists):
    """The fleet as of one day. Its methods are those of `Store` with the same names. Threads may share one."""

    def __init__(self, database: Database, as_of: date, headlines: Sequence[Mapping[str, Any]]) -> None:
        self.as_of = as_of
        self._turn = threading.Lock()
        memory = sqlite3.connect(":memory:", check_same_thread=False)
        weakref.finalize(self, memory.close)
        self._engine = create_engine("sqlite://", creator=lambda: memory, poolclass=StaticPool)
        with database.reading() as store, self._engine.begin() as connection:
            metadata.create_all(connection, [ASSET, OLD_NAME, SUMMARY])
            for table in (ASSET, OLD_NAME):
                if rows := [dict(row) for row in store.execute(select(table)).mappings()]:
                    connection.execute(insert(table), rows)
            if headlines:
                connection.execute(insert(SUMMARY), headlines)

    def __repr__(self) -> str:
        return f"<FleetSnapshot: as of {self.as_of}>"

    def _day(self) -> date:
        return self.as_of

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._turn, self._engine.connect() as connection:
            yield connection
