"""Reads work items, and makes the changes that people ask for, each in one transaction."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from sqlalchemy import Connection

from coilwatch.fleet.work import StoredCause, WorkItem, pack_causes
from coilwatch.store.database.connection import Database
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow, find_in_fleet, require_asset
from coilwatch.store.records.changes import Stamp, number_of_request, open_change, request_digest
from coilwatch.store.work.following import cause_of
from coilwatch.store.work.steps import (
    OPEN,
    add_item,
    change_item,
    end_lapsed_acknowledgements,
    reference_step,
    step_now,
)
from coilwatch.store.work_desk import lists
from coilwatch.store.work_desk.items import item_rows, items_of, refuse_if_worse, unless_closed
from coilwatch.store.work_desk.lists import Show, WorkFilter, WorkSort
from engine.dates import day

Edits = Mapping[str, Any]
"""New values for any of `assignee`, `due` and `reference`. None clears one."""


class WorkDesk:
    """Reads and changes the work items of one database. A request that was saved before changes nothing."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def numbered(self, item_ids: Sequence[int]) -> list[WorkItem]:
        """Return the items with these numbers, in the same order."""
        with self._database.reading() as connection:
            return items_of(connection, item_rows(connection, item_ids), date.today())

    def items(
        self,
        wanted: WorkFilter,
        today: date,
        *,
        sort: WorkSort = "priority",
        reverse: bool = False,
        limit: int | None = None,
        offset: int = 0,
    ) -> list[WorkItem]:
        """Return the wanted items. Retired assets have none."""
        with self._database.reading() as connection:
            item_ids = lists.find(connection, wanted, today, sort, reverse, limit, offset)
            return items_of(connection, item_rows(connection, item_ids), today)

    def counts(self, wanted: WorkFilter, today: date) -> dict[Show, int]:
        """Return how many items the filter finds with each value of `show`."""
        with self._database.reading() as connection:
            return lists.count(connection, wanted, today)

    def assignees(self) -> list[str]:
        """Return every name that an item is assigned to, in one spelling."""
        with self._database.reading() as connection:
            return lists.assignees(connection)

    def add(self, asset_id: str, cause: StoredCause, edits: Edits, stamp: Stamp) -> int:
        """Add an item that no assessment called for, and return its number."""
        request = request_digest(stamp, ("add", asset_id, cause, edits, stamp.why))
        with open_change(self._database, stamp, request) as change:
            connection = change.connection
            asset = require_asset(connection, asset_id)
            if not find_in_fleet(connection, asset_id) or (asset.retired_on and asset.retired_on <= date.today()):
                raise NotFoundError(f"{asset.id} has left the fleet, so it takes no work")
            if change.is_repeat:
                return lists.number_of_cause(connection, asset.key, cause)
            step = step_now("added", "Added by hand.", stamp.who, stamp.why)
            columns = {"cause": pack_causes([cause]), "cause_state": "present", "opened_on": date.today()}
            item_id = add_item(connection, [step], asset_key=asset.key, state="open", **columns)
            (row,) = item_rows(connection, [item_id])
            _edit(connection, row, edits, Stamp(stamp.who))
            return item_id

    def edit(self, edits: Mapping[int, Edits], stamp: Stamp) -> None:
        """Change who does each of some items, by when, and under which number elsewhere."""
        with self._changing(list(edits), stamp, "edit", edits) as (connection, rows):
            for row in rows:
                _edit(connection, row, edits[row.id], stamp)

    def comment(self, item_id: int, text: str, stamp: Stamp) -> None:
        """Add to an item's discussion."""
        with self._changing([item_id], stamp, "comment", text) as (connection, rows):
            for row in rows:
                change_item(connection, row.id, step_now("comment", "", stamp.who, text))

    def acknowledge(self, seen: Sequence[WorkItem], until: date, stamp: Stamp) -> None:
        """Accept the items' problems, as they were seen, up to and including a day."""
        with self._changing([item.id for item in seen], stamp, "acknowledge", until) as (connection, rows):
            causes_seen = {item.id: item.cause for item in seen}
            for row in rows:
                refuse_if_worse(row.id, causes_seen[row.id], cause_of(unless_closed(row)), "acknowledged")
                step = step_now("acknowledged", f"Acknowledged until {day(until)}.", stamp.who, stamp.why)
                accepted = {"acknowledged_until": until, "acknowledged_cause": row.cause}
                change_item(connection, row.id, step, state="acknowledged", **accepted)

    def reopen(self, item_id: int, stamp: Stamp) -> None:
        """Open a closed or acknowledged item again."""
        with self._changing([item_id], stamp, "reopen") as (connection, rows):
            for row in rows:
                if row.state != "open":
                    change_item(connection, row.id, step_now("reopened", "Reopened.", stamp.who, stamp.why), **OPEN)

    def has_acknowledged(self, item_ids: Sequence[int], until: date, stamp: Stamp) -> bool:
        """Return True if this very request has been saved before."""
        with self._database.reading() as connection:
            return number_of_request(connection, _digest(item_ids, stamp, "acknowledge", until)) is not None

    @contextmanager
    def _changing(
        self, item_ids: Sequence[int], stamp: Stamp, *content: object
    ) -> Iterator[tuple[Connection, list[AnyRow]]]:
        """Give the transaction and the items' rows. A request that was saved before gets none."""
        with open_change(self._database, stamp, _digest(item_ids, stamp, *content)) as change:
            end_lapsed_acknowledgements(change.connection, date.today())
            yield change.connection, [] if change.is_repeat else item_rows(change.connection, item_ids)


def _digest(item_ids: Sequence[int], stamp: Stamp, *content: object) -> str | None:
    return request_digest(stamp, (*item_ids, stamp.why, *content))


def _edit(connection: Connection, row: AnyRow, edits: Edits, stamp: Stamp) -> None:
    """A closed item can still be given its number in another system, which often comes late."""
    if "assignee" in edits and unless_closed(row).assignee != edits["assignee"]:
        step = step_now("assigned", f"Assigned to {edits['assignee'] or 'nobody'}.", stamp.who, stamp.why)
        change_item(connection, row.id, step, assignee=edits["assignee"])
    if "due" in edits:
        _schedule(connection, unless_closed(row), edits["due"], stamp)
    if "reference" in edits and row.reference != edits["reference"]:
        step = reference_step(edits["reference"], stamp.who, stamp.why)
        change_item(connection, row.id, step, reference=edits["reference"])


def _schedule(connection: Connection, row: AnyRow, due: date | None, stamp: Stamp) -> None:
    if (due or row.act_by) == (row.planned_for or row.act_by):
        return
    summary = f"Planned for {day(due)}." if due else "The planned day was removed."
    if due and row.act_by and due > row.act_by:
        summary += f" The assessment asks for it by {day(row.act_by)}."
    change_item(connection, row.id, step_now("dated", summary, stamp.who, stamp.why), planned_for=due)
