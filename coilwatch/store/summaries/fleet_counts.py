"""What the top of the fleet's page tells: the counts of its filters, its instructions, and how new its data is."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import and_, func, literal_column, select, true

from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.sites import sites_in_use
from coilwatch.store.summaries.fleet_list import FleetFilter, FleetLists, tests_of

_IS_INSTRUCTED = SUMMARY.c.instructions != literal_column("''")
"""Written as its index has it, since SQLite does not see through a bound value."""


def count_each(fleet: FleetLists, within: FleetFilter, filters: Mapping[str, FleetFilter]) -> dict[str, int]:
    """Return how many of the assets `within` each filter finds. All are counted in one pass over the fleet."""
    day = fleet._day()
    counts = [func.count().filter(and_(true(), *tests_of(each, day))) for each in filters.values()]
    with fleet._reading() as connection:
        row = connection.execute(select(*counts).select_from(SUMMARY.join(ASSET)).where(*tests_of(within, day))).one()
    return dict(zip(filters, row, strict=True))


def sites_of(fleet: FleetLists) -> Sequence[str]:
    """Return each site at which an asset of the fleet stands. The empty name stands for none."""
    with fleet._reading() as connection:
        return sites_in_use(connection, fleet._day())


def last_result_day(fleet: FleetLists) -> date | None:
    """Return the day of the newest result of any asset."""
    with fleet._reading() as connection:
        newest: date | None = connection.scalar(select(func.max(SUMMARY.c.last_tested)))
    return newest


@dataclass(frozen=True, slots=True)
class InstructionBrief:
    """An instruction, without its reasons and checks."""

    id: str
    state: str


@dataclass(frozen=True, slots=True)
class InstructedAsset:
    """An asset with an instruction in force."""

    id: str
    in_service: bool
    instructions: list[InstructionBrief]


def instructed_assets(fleet: FleetLists) -> list[InstructedAsset]:
    """Return the assets that have an instruction, worst first."""
    query = select(ASSET.c.id, *SUMMARY.c["in_service", "instructions", "priority"]).select_from(SUMMARY.join(ASSET))
    query = query.where(_IS_INSTRUCTED, *tests_of(FleetFilter(), fleet._day()))
    with fleet._reading() as connection:
        # With an order in the query, SQLite would read every summary instead of the index.
        rows = sorted(connection.execute(query), key=lambda row: (-row.priority, row.id))
    return [InstructedAsset(row.id, bool(row.in_service), _briefs(row.instructions)) for row in rows]


def _briefs(packed: str) -> list[InstructionBrief]:
    # A summary that an older release made has no state.
    return [InstructionBrief(each["id"], each.get("state", "standing")) for each in json.loads(packed)]
