"""Reads work items, and makes the changes that people ask for, each in one transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from sqlalchemy import Connection, Select, select

from coilwatch.errors import InputError
from coilwatch.fleet.work import WorkItem, WorkStep
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records import assets
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import Stamp, open_change, request_digest
from coilwatch.store.records.entries import OpenEntry, add_event, add_inspection
from coilwatch.store.records.loading import load_assets
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.summaries.headlines import refresh_summary, unpack_instructions
from coilwatch.store.summaries.refreshing import assess_packed
from coilwatch.store.work.following import cause_of
from coilwatch.store.work.steps import OPEN, change_item, end_lapsed_acknowledgements, lapse_step, step_now, steps_of
from engine.asset import Event, Inspection
from engine.dates import day
from signatures.schema.base import CONDITION_RANK

_STATE_ORDER = {"open": 0, "acknowledged": 1, "closed": 2}


class WorkDesk:
    """Reads and changes the work items of one database. A request that was saved before changes nothing."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def item(self, item_id: int) -> WorkItem:
        """Return one item."""
        with self._database.reading() as connection:
            row, steps = _item_row(connection, item_id), steps_of(connection, [item_id])
        return _item(row, steps.get(item_id, []), date.today())

    def items(self, today: date, asset_id: str | None, site: str | None, closed: bool) -> list[WorkItem]:
        """Return the items of an asset, a site or the fleet, the most pressing first. Retired assets have none."""
        if site and "\0" in site:
            return []  # PostgreSQL refuses the character, and no stored text has it.
        query = _query().where(~is_retired_by(today)).order_by(SUMMARY.c.priority.desc(), WORK_ITEM.c.id)
        if site is not None:
            query = query.where(ASSET.c.site == site)
        if not closed:
            query = query.where(WORK_ITEM.c.state != "closed")
        with self._database.reading() as connection:
            if asset_id is not None:
                query = query.where(WORK_ITEM.c.asset_key == assets.require_asset(connection, asset_id).key)
            rows = connection.execute(query).all()
            steps = steps_of(connection, [row.id for row in rows])
        return sorted((_item(row, steps.get(row.id, []), today) for row in rows), key=_pressing_first)

    def assign(self, item_id: int, assignee: str | None, stamp: Stamp) -> None:
        """Give an item to somebody, or to nobody."""
        with self._changing(item_id, stamp, "assign", assignee) as (connection, row):
            if row and _unless_closed(row).assignee != assignee:
                step = step_now("assigned", f"Assigned to {assignee or 'nobody'}.", stamp.who, stamp.why)
                change_item(connection, item_id, step, assignee=assignee)

    def schedule(self, item_id: int, due: date | None, stamp: Stamp) -> None:
        """Plan an item for a day, or go back to the assessment's own deadline."""
        with self._changing(item_id, stamp, "schedule", due) as (connection, row):
            if (
                row
                and _unless_closed(row).planned_for != due
                and (due or row.act_by) != (row.planned_for or row.act_by)
            ):
                summary = f"Planned for {day(due)}." if due else "The planned day was removed."
                if due and row.act_by and due > row.act_by:
                    summary += f" The assessment asks for it by {day(row.act_by)}."
                change_item(connection, item_id, step_now("dated", summary, stamp.who, stamp.why), planned_for=due)

    def comment(self, item_id: int, text: str, stamp: Stamp) -> None:
        """Add to an item's discussion."""
        with self._changing(item_id, stamp, "comment", text) as (connection, row):
            if row:
                change_item(connection, item_id, step_now("comment", "", stamp.who, text))

    def acknowledge(self, item_id: int, until: date, stamp: Stamp) -> None:
        """Accept an item's problem, as it now stands, up to and including a day."""
        with self._changing(item_id, stamp, "acknowledge", until) as (connection, row):
            if row:
                step = step_now("acknowledged", f"Acknowledged until {day(until)}.", stamp.who, stamp.why)
                accepted = {"acknowledged_until": until, "acknowledged_cause": _unless_closed(row).cause}
                change_item(connection, item_id, step, state="acknowledged", **accepted)

    def reopen(self, item_id: int, stamp: Stamp) -> None:
        """Open a closed or acknowledged item again."""
        with self._changing(item_id, stamp, "reopen") as (connection, row):
            if row and row.state != "open":
                change_item(connection, item_id, step_now("reopened", "Reopened.", stamp.who, stamp.why), **OPEN)

    @contextmanager
    def _changing(self, item_id: int, stamp: Stamp, *content: object) -> Iterator[tuple[Connection, AnyRow | None]]:
        """Give the transaction and the item's row, which is None for a request that was saved before."""
        with open_change(self._database, stamp, request_digest(stamp, (item_id, stamp.why, *content))) as change:
            end_lapsed_acknowledgements(change.connection, date.today())
            yield change.connection, None if change.is_repeat else _item_row(change.connection, item_id)


def close_item(
    entry: OpenEntry, item_id: int, summary: str, event: Event | None, inspection: Inspection | None
) -> bool:
    """Store what was found and then what was done, and close the item."""
    connection, knowledge, today = entry.connection, entry.knowledge, date.today()
    end_lapsed_acknowledgements(connection, today)
    _unless_closed(_item_row(connection, item_id))
    if inspection:
        add_inspection(entry, inspection)
    if event:
        add_event(entry, event)
    # The item is closed on the diagnosis that follows from the work, which must not then reopen it.
    (stored,) = load_assets(connection, [entry.asset.key])
    change_item(connection, item_id, step_now("closed", summary, entry.stamp.who, entry.stamp.why), **OPEN)
    refresh_summary(connection, stored.row, assess_packed(stored, knowledge, today), knowledge, today)
    change_item(connection, item_id, None, state="closed", closed_on=today)
    return True


def _unless_closed(row: AnyRow) -> AnyRow:
    if row.state == "closed":
        raise InputError(f"work item {row.id} was closed on {day(row.closed_on)}; reopen it first")
    return row


def _query() -> Select[*tuple[Any, ...]]:
    """An asset whose whole record was withdrawn has no summary, and so shows no work."""
    of_asset = ASSET.c.id.label("asset"), ASSET.c.site, SUMMARY.c.instructions, SUMMARY.c.in_service
    return select(WORK_ITEM, *of_asset).select_from(WORK_ITEM.join(ASSET).join(SUMMARY))


def _item_row(connection: Connection, item_id: int) -> AnyRow:
    """Return an item's row, with its asset's id, or raise NotFoundError."""
    row = connection.execute(_query().where(WORK_ITEM.c.id == item_id)).first() if item_id <= LARGEST_ID else None
    if row is None:
        raise NotFoundError(f"the store has no work item {item_id}")
    return row


def _pressing_first(item: WorkItem) -> tuple[int, bool, int, bool]:
    return _STATE_ORDER[item.state], not item.in_service, -CONDITION_RANK[item.condition], item.kind == "upkeep"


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
        evidence=cause.evidence,
        kind=cause.kind,
    )
