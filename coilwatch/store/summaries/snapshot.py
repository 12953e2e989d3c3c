"""The fleet's summaries on another day. They are held in memory, and searched with the store's own queries."""

import sqlite3
import threading
import weakref
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from sqlalchemy import Connection, StaticPool, create_engine, insert, select

from coilwatch.fleet.values import as_whole_number
from coilwatch.store.database.name_tables import OLD_NAME
from coilwatch.store.database.tables import ASSET, SUMMARY, metadata
from coilwatch.store.summaries import fleet_list
from coilwatch.store.summaries.fleet_list import AssetSummary, FleetFilter, Group, SortKey
from reports.fleet import Outlook

_EVERY_ASSET = FleetFilter()


class FleetSnapshot:
    """The fleet as of one day. Its methods are those of `Store` with the same names. Threads may share one."""

    def __init__(self, store: Connection, as_of: date, headlines: Sequence[Mapping[str, Any]]) -> None:
        self.as_of = as_of
        self._turn = threading.Lock()
        memory = sqlite3.connect(":memory:", check_same_thread=False)
        weakref.finalize(self, memory.close)
        self._engine = create_engine("sqlite://", creator=lambda: memory, poolclass=StaticPool)
        with self._engine.begin() as connection:
            metadata.create_all(connection, [ASSET, OLD_NAME, SUMMARY])
            for table in (ASSET, OLD_NAME):
                if rows := [dict(row) for row in store.execute(select(table)).mappings()]:
                    connection.execute(insert(table), rows)
            if headlines:
                connection.execute(insert(SUMMARY), headlines)

    def __repr__(self) -> str:
        return f"<FleetSnapshot: as of {self.as_of}>"

    def summaries(
        self,
        wanted: FleetFilter = _EVERY_ASSET,
        *,
        sort: SortKey = "priority",
        reverse: bool = False,
        limit: int | None = None,
        offset: int = 0,
        in_service_first: bool = False,
    ) -> list[AssetSummary]:
        """Return a summary of each wanted asset, the most pressing first."""
        limit = None if limit is None else as_whole_number(limit, "limit")
        offset = as_whole_number(offset, "offset")
        with self._reading() as connection:
            return fleet_list.list_assets(connection, wanted, sort, reverse, limit, offset, in_service_first)

    def count(self, wanted: FleetFilter = _EVERY_ASSET) -> int:
        """Return the number of wanted assets."""
        return self.count_by(wanted=wanted)[()]

    def count_by(self, *groups: Group, wanted: FleetFilter = _EVERY_ASSET) -> Counter[tuple[Any, ...]]:
        """Count assets by group."""
        with self._reading() as connection:
            return fleet_list.count_by(connection, wanted, groups)

    def count_faults(self, wanted: FleetFilter = _EVERY_ASSET) -> Counter[str]:
        """Return the number of assets in which each fault is likely."""
        with self._reading() as connection:
            return fleet_list.count_faults(connection, wanted)

    def outlook(self, wanted: FleetFilter = _EVERY_ASSET) -> Outlook:
        """Return how many of the wanted assets were expected to leave service within 5, 10, 15 and 20 years."""
        with self._reading() as connection:
            return fleet_list.outlook(connection, wanted)

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._turn, self._engine.connect() as connection:
            yield connection
