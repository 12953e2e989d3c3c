"""Makes work items of their rows, and holds the checks that every change to one must pass."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet.work import FindingNote, StoredCause, WorkItem, WorkStep
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow, external_id_of
from coilwatch.store.summaries.headlines import unpack_instructions
from coilwatch.store.work.causes import how_it_worsened
from coilwatch.store.work.following import cause_of
from coilwatch.store.work.steps import lapse_step, steps_of
from coilwatch.store.work_desk.notes import noted_samples, notes_on
from engine.dates import day

ITEMS_OF_THE_FLEET = WORK_ITEM.join(ASSET).join(SUMMARY)
"""An asset whose whole record was withdrawn has no summary, and so shows no work."""
STANDING = ("present", "awaits_verification")
_Item = TypeVar("_Item", WorkItem, AnyRow)


def item_rows(connection: Connection, item_ids: Sequence[int]) -> list[AnyRow]:
    """Return the rows of these items in the same order, with their assets' ids, or raise NotFoundError."""
    of_asset = ASSET.c.id.label("asset"), *ASSET.c["site", "nameplate"], SUMMARY.c.instructions, SUMMARY.c.in_service
    query = select(WORK_ITEM, *of_asset).select_from(ITEMS_OF_THE_FLEET)
    rows: dict[int, AnyRow] = {}
    for chunk in in_chunks([item_id for item_id in item_ids if item_id <= LARGEST_ID]):
        rows |= {row.id: row for row in connection.execute(query.where(WORK_ITEM.c.id.in_(chunk)))}
    for item_id in item_ids:
        if item_id not in rows:
            raise NotFoundError(f"the store has no work item {item_id}")
    return [rows[item_id] for item_id in item_ids]


def items_of(connection: Connection, rows: Sequence[AnyRow], today: date) -> list[WorkItem]:
    """Return the items as they stand on a day, with their histories and the notes on their results."""
    steps = steps_of(connection, [row.id for row in rows])
    noted = noted_samples(connection, sorted({row.asset_key for row in rows}))
    items = []
    for row in rows:
        cause = cause_of(row)
        notes = notes_on(cause, row.found_on, noted.get(row.asset_key, []))
        items.append(_item(row, cause, steps.get(row.id, []), notes, today))
    return items


def unless_closed(item: _Item) -> _Item:
    """Return an item or its row if it can still be changed, and refuse any other."""
    if item.state == "closed" and item.closed_on:
        raise InputError(f"work item {item.id} was closed on {day(item.closed_on)}; reopen it first")
    return item


def refuse_if_worse(item_id: int, seen: StoredCause, now: StoredCause, not_done: str) -> None:
    """Refuse to put away a problem that has grown worse since it was seen. `not_done` is such as "closed"."""
    if worse := how_it_worsened(seen, now):
        raise InputError(f"work item {item_id} was not {not_done}, because new data has come. {worse} Look at it again")


def _item(row: AnyRow, cause: StoredCause, steps: list[WorkStep], notes: list[FindingNote], today: date) -> WorkItem:
    state, until = row.state, row.acknowledged_until
    if until and until < today:  # It reopens on its day, whether or not a sweep has run.
        steps = [*steps, lapse_step(until)]
        state, until = "open", None
    cleared = row.cause_state == "cleared"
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
        overdue=state == "open" and row.cause_state in STANDING and due is not None and due < today,
        opened_on=row.opened_on,
        acknowledged_until=until,
        closed_on=row.closed_on,
        in_service=row.in_service,
        instructions=unpack_instructions(row.instructions),
        steps=steps,
        cause=cause,
        evidence=cause.evidence,
        kind=cause.kind,
        reference=row.reference,
        positions=list(cause.positions),
        added_by=cause.added_by,
        notes=notes,
        external_id=external_id_of(row),
    )
