"""The fleet as a table, in which each compartment sits under the asset that it belongs to."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, Integer, and_, case, cast, func, or_, select, true

from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.records.sites import SITE_ORDER
from coilwatch.store.summaries.fleet_list import (
    COLUMNS,
    HIGHEST_FIRST,
    SUMMARY_COLUMNS,
    AssetSummary,
    FleetFilter,
    FleetLists,
    SortKey,
    read_summaries,
    sort_column,
    summary_of,
    tests_of,
)
from coilwatch.store.summaries.parts import compartment_of
from engine.assessment import parts_to_mention

TableSort = SortKey | Literal["kv", "fault", "upkeep", "chance_10_years"]

_PARENT = ASSET.alias("parent_asset")
WITH_PARENT = SUMMARY.join(ASSET).outerjoin(_PARENT, _PARENT.c.id == ASSET.c.parent)
_FAULT = case((SUMMARY.c.kind == "fault", SUMMARY.c.verdict), else_=SUMMARY.c.other_fault)
_TEXT_SORTS: dict[str, ColumnElement[Any]] = {"fault": _FAULT, "upkeep": SUMMARY.c.upkeep}
_GLANCE_COLUMNS = ("parent", "kv", "mva", "upkeep", "gas_trend")


@dataclass(frozen=True, slots=True)
class TableRow:
    """One asset in the table."""

    summary: AssetSummary
    is_compartment: bool
    is_wanted: bool
    """False for a row that is there only because another row of its unit is wanted."""
    is_live: bool
    kv: float | None
    mva: float | None
    fault: str
    """The verdict on its worst fault."""
    upkeep: list[str]
    gas_trend: list[tuple[date, int]]


@dataclass(frozen=True, slots=True)
class FleetTable:
    """One page of the table. Each of `units` is an asset, followed by its compartments."""

    units: list[list[TableRow]]
    units_found: int
    assets_found: int


def is_descending(sort: TableSort, reverse: bool) -> bool:
    """Return True if the table starts with the highest value."""
    return (sort in (*HIGHEST_FIRST, "kv", "chance_10_years")) != reverse


def fleet_table(
    fleet: FleetLists,
    wanted: FleetFilter,
    *,
    sort: TableSort = "priority",
    reverse: bool = False,
    limit: int,
    offset: int = 0,
) -> FleetTable:
    """Return the units of which any asset is wanted. A unit takes the place of its foremost wanted asset.

    So a sound transformer with an urgent tap changer comes among the urgent ones.
    """
    day, unit_id = fleet._day(), func.coalesce(_PARENT.c.id, ASSET.c.id)
    is_wanted = and_(true(), *tests_of(wanted, day))
    with fleet._reading() as connection:
        totals = func.count().over(), func.sum(func.count()).over()
        query = select(unit_id, *totals).select_from(WITH_PARENT).where(is_wanted).group_by(unit_id)
        query = query.order_by(*_order(connection, sort, reverse))
        found = connection.execute(query.limit(limit).offset(offset)).all()
        if not found:
            return FleetTable([], 0, 0)
        unit_ids = [row[0] for row in found]
        rows = _rows_of_units(connection, unit_ids, is_wanted, day)
    return FleetTable([_unit(each, rows) for each in unit_ids], found[0][1], int(found[0][2]))


def sorted_summaries(fleet: FleetLists, wanted: FleetFilter, sort: TableSort, reverse: bool) -> list[AssetSummary]:
    """Return every wanted asset by itself, in the table's order, for a file."""
    query = select(*(COLUMNS[name].label(name) for name in SUMMARY_COLUMNS)).select_from(WITH_PARENT)
    query = query.where(*tests_of(wanted, fleet._day())).group_by(ASSET.c.key, SUMMARY.c.asset_key)
    with fleet._reading() as connection:
        return read_summaries(connection, query.order_by(*_order(connection, sort, reverse)), fleet._day())


def _order(connection: Connection, sort: TableSort, reverse: bool) -> list[ColumnElement[Any]]:
    order: list[ColumnElement[Any]] = []
    for column in _columns_to_sort_by(connection, sort):
        foremost = func.max(column).desc() if is_descending(sort, reverse) else func.min(column).asc()
        order.append(foremost.nulls_last())
    order += [func.max(SUMMARY.c.priority).desc(), func.min(sort_column(connection, "id"))]
    if sort == "priority":  # Nothing presses on a unit that is off.
        order.insert(0, func.max(cast(SUMMARY.c.in_service, Integer)).desc())
    return order


def _columns_to_sort_by(connection: Connection, sort: TableSort) -> Sequence[ColumnElement[Any]]:
    if sort == "site":
        return SITE_ORDER
    return [func.nullif(_TEXT_SORTS[sort], "") if sort in _TEXT_SORTS else sort_column(connection, sort)]


def _rows_of_units(
    connection: Connection, unit_ids: list[str], is_wanted: ColumnElement[bool], day: date
) -> list[AnyRow]:
    columns = [COLUMNS[name].label(name) for name in (*SUMMARY_COLUMNS, *_GLANCE_COLUMNS)]
    more = _FAULT.label("fault"), is_wanted.label("is_wanted"), is_retired_by(day).label("is_retired")
    query = select(*columns, *more, SUMMARY.c.in_service.label("is_live")).select_from(SUMMARY.join(ASSET))
    query = query.where(or_(ASSET.c.id.in_(unit_ids), ASSET.c.parent.in_(unit_ids)))
    return list(connection.execute(query.order_by(SUMMARY.c.priority.desc(), ASSET.c.id)))


def _unit(unit_id: str, rows: list[AnyRow]) -> list[TableRow]:
    heads = [_table_row(row, is_compartment=False) for row in rows if row.id == unit_id]
    compartments = (row for row in rows if row.parent == unit_id and (row.is_wanted or _must_be_seen(row)))
    return heads + [_table_row(row, is_compartment=bool(heads)) for row in compartments]


def _must_be_seen(row: AnyRow) -> bool:
    """Return True for a compartment that any list names beside its parent. No filter hides it."""
    return not row.is_retired and bool(parts_to_mention([compartment_of(row)]))


def _table_row(row: AnyRow, *, is_compartment: bool) -> TableRow:
    gas_trend = [(date.fromordinal(number), ppm) for number, ppm in json.loads(row.gas_trend or "[]")]
    return TableRow(
        summary_of(row, []),
        is_compartment,
        bool(row.is_wanted),
        bool(row.is_live),
        row.kv,
        row.mva,
        row.fault,
        row.upkeep.splitlines(),
        gas_trend,
    )
