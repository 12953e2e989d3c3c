"""Reads work items."""

from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, select

from coilwatch.fleet.work import WorkItem, WorkStep
from coilwatch.store.database.tables import ASSET, SUMMARY
from coilwatch.store.database.work_tables import WORK_ITEM
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.summaries.instructions import unpack_instructions
from coilwatch.store.work.following import cause_of
from coilwatch.store.work.steps import lapse_step, steps_of
from signatures.schema.base import CONDITION_RANK

_LARGEST_ID = 2**31 - 1
_STATE_ORDER = {"open": 0, "acknowledged": 1, "closed": 2}


def _query() -> Select[*tuple[Any, ...]]:
    """An asset whose whole record was withdrawn has no summary, and so shows no work."""
    of_asset = ASSET.c.id.label("asset"), ASSET.c.site, SUMMARY.c.instructions, SUMMARY.c.in_service
    return select(WORK_ITEM, *of_asset).select_from(WORK_ITEM.join(ASSET).join(SUMMARY))


def item_row(connection: Connection, item_id: int) -> AnyRow:
    """Return an item's row, with its asset's id, or raise NotFoundError."""
    row = connection.execute(_query().where(WORK_ITEM.c.id == item_id)).first() if item_id <= _LARGEST_ID else None
    if row is None:
        raise NotFoundError(f"the store has no work item {item_id}")
    return row


def read_item(connection: Connection, item_id: int, today: date) -> WorkItem:
    """Return one item as it stands today."""
    return _item(item_row(connection, item_id), steps_of(connection, [item_id]).get(item_id, []), today)


def read_items(
    connection: Connection, today: date, *, asset_key: int | None, site: str | None, closed: bool
) -> list[WorkItem]:
    """Return the items of an asset, a site or the fleet, the most pressing first."""
    wanted: list[ColumnElement[bool]] = []
    if asset_key is not None:
        wanted.append(WORK_ITEM.c.asset_key == asset_key)
    if site is not None:
        if "\0" in site:
            return []  # PostgreSQL refuses the character, and no stored text has it.
        wanted.append(ASSET.c.site == site)
    if not closed:
        wanted.append(WORK_ITEM.c.state != "closed")
    rows = connection.execute(_query().where(*wanted).order_by(SUMMARY.c.priority.desc(), WORK_ITEM.c.id)).all()
    steps = steps_of(connection, [row.id for row in rows])
    return sorted((_item(row, steps.get(row.id, []), today) for row in rows), key=_pressing_first)


def _pressing_first(item: WorkItem) -> tuple[int, bool, int]:
    return _STATE_ORDER[item.state], not item.in_service, -CONDITION_RANK[item.condition]


def _item(row: AnyRow, steps: list[WorkStep], today: date) -> WorkItem:
    cause, state, until = cause_of(row), row.state, row.acknowledged_until
    if until and until < today:  # It reopens on its day, whether or not a sweep has run.
        steps = [*steps, lapse_step(until)]
        state, until = "open", None
    cleared = row.cause_state == "cleared"
    stands = row.cause_state in ("present", "awaits_verification")
    due = row.planned_for or row.act_by
    return WorkItem(
        id=row.id,
        asset=row.asset,
        site=row.site,
        fault=cause.fault,
        position=cause.position,
        condition="normal" if cleared else cause.condition,
        verdict=cause.verdict,
        action=cause.action,
        task=cause.task,
        outage=cause.outage,
        state=state,
        cause_state=row.cause_state,
        cleared=cleared,
        assignee=row.assignee,
        due=due,
        act_by=row.act_by,
        overdue=state == "open" and stands and due is not None and due < today,
        opened_on=row.opened_on,
        acknowledged_until=until,
        closed_on=row.closed_on,
        in_service=row.in_service,
        instructions=unpack_instructions(row.instructions),
        steps=steps,
        cause=cause,
    )
