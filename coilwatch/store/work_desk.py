"""What people do to work items, each in one transaction. The caller checks the values first."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from sqlalchemy import Connection

from coilwatch.errors import InputError
from coilwatch.fleet.work import WorkItem
from coilwatch.store.database.connection import Database
from coilwatch.store.records import assets, entries
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import Stamp, open_change
from coilwatch.store.records.inspections import add_inspection
from coilwatch.store.records.loading import load_assets
from coilwatch.store.summaries.headlines import refresh_summary
from coilwatch.store.summaries.refreshing import assess_packed
from coilwatch.store.summaries.work_list import item_row, read_item, read_items
from coilwatch.store.work.steps import OPEN, change_item, end_lapsed_acknowledgements, step_now
from engine.asset import Event, Inspection
from engine.dates import day
from signatures.schema.knowledge import Knowledge


class WorkDesk:
    """Reads and changes the work items of one database. A request that was saved before changes nothing."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def item(self, item_id: int) -> WorkItem:
        """Return one item."""
        with self._database.reading() as connection:
            return read_item(connection, item_id, date.today())

    def items(self, today: date, asset_id: str | None, site: str | None, closed: bool) -> list[WorkItem]:
        """Return the items of an asset, a site or the fleet, the most pressing first."""
        with self._database.reading() as connection:
            key = None if asset_id is None else assets.require_asset(connection, asset_id).key
            return read_items(connection, today, asset_key=key, site=site, closed=closed)

    def assign(self, item_id: int, assignee: str | None, stamp: Stamp) -> None:
        """Give an item to somebody, or to nobody."""
        with self._changing(item_id, stamp, "assign", assignee) as (connection, row, change_id):
            if change_id and _unless_closed(row).assignee != assignee:
                step = step_now("assigned", f"Assigned to {assignee or 'nobody'}.", stamp.who, stamp.why)
                change_item(connection, item_id, step, assignee=assignee)

    def schedule(self, item_id: int, due: date | None, stamp: Stamp) -> None:
        """Plan an item for a day, or go back to the assessment's own deadline."""
        with self._changing(item_id, stamp, "schedule", due) as (connection, row, change_id):
            if change_id and _unless_closed(row).planned_for != due and (due or row.act_by) != _due(row):
                summary = f"Planned for {day(due)}." if due else "The planned day was removed."
                if due and row.act_by and due > row.act_by:
                    summary += f" The assessment asks for it by {day(row.act_by)}."
                change_item(connection, item_id, step_now("dated", summary, stamp.who, stamp.why), planned_for=due)

    def comment(self, item_id: int, text: str, stamp: Stamp) -> None:
        """Add to an item's discussion."""
        with self._changing(item_id, stamp, "comment", text) as (connection, _, change_id):
            if change_id:
                change_item(connection, item_id, step_now("comment", "", stamp.who, text))

    def acknowledge(self, item_id: int, until: date, stamp: Stamp) -> None:
        """Accept an item's problem, as it now stands, up to and including a day."""
        with self._changing(item_id, stamp, "acknowledge", until) as (connection, row, change_id):
            if change_id:
                step = step_now("acknowledged", f"Acknowledged until {day(until)}.", stamp.who, stamp.why)
                accepted = {"acknowledged_until": until, "acknowledged_cause": _unless_closed(row).cause}
                change_item(connection, item_id, step, state="acknowledged", **accepted)

    def reopen(self, item_id: int, stamp: Stamp) -> None:
        """Open a closed or acknowledged item again."""
        with self._changing(item_id, stamp, "reopen") as (connection, row, change_id):
            if change_id and row.state != "open":
                change_item(connection, item_id, step_now("reopened", "Reopened.", stamp.who, stamp.why), **OPEN)

    def close(
        self,
        item_id: int,
        summary: str,
        event: Event | None,
        inspection: Inspection | None,
        stamp: Stamp,
        knowledge: Knowledge,
    ) -> bool:
        """Store the work and the inspection, reassess the asset, and close the item: all or nothing."""
        today = date.today()
        with self._changing(item_id, stamp, "close", summary) as (connection, row, change_id):
            if not change_id:
                return False
            asset = assets.require_asset(connection, _unless_closed(row).asset)
            if event:
                entries.add_event(connection, change_id, asset, event)
            if inspection:
                add_inspection(connection, change_id, asset, inspection)
            # The item is closed on the diagnosis that follows from the work, which must not then reopen it.
            (stored,) = load_assets(connection, [asset.key])
            closing = step_now("closed", summary, stamp.who, stamp.why)
            change_item(connection, item_id, closing, **OPEN)
            refresh_summary(connection, stored.row, assess_packed(stored, knowledge, today), knowledge, today)
            change_item(connection, item_id, None, state="closed", closed_on=today)
        return True

    @contextmanager
    def _changing(self, item_id: int, stamp: Stamp, *content: object) -> Iterator[tuple[Connection, AnyRow, int]]:
        """Give the transaction, the item's row, and the number of the change, which is 0 for a repeated request."""
        with self._database.writing() as connection:
            end_lapsed_acknowledgements(connection, date.today())
            row = item_row(connection, item_id)
            yield connection, row, open_change(connection, stamp, (item_id, stamp.why, *content)) or 0


def _unless_closed(row: AnyRow) -> AnyRow:
    if row.state == "closed":
        raise InputError(f"work item {row.id} was closed on {day(row.closed_on)}; reopen it first")
    return row


def _due(row: AnyRow) -> date | None:
    due: date | None = row.planned_for or row.act_by
    return due
