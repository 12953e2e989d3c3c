"""Changes one work item, and keeps a step that says who did it."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from sqlalchemy import Connection, insert, select, update

from coilwatch.fleet.values import utc_now
from coilwatch.fleet.work import SYSTEM, StepKind, WorkStep, unpack_causes
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.work import WORK_ITEM, WORK_STEP
from coilwatch.store.records.changes import add_row
from coilwatch.store.records.work_news import watch_work
from engine.dates import day
from signatures.schema.base import CONDITION_RANK

OPEN: dict[str, Any] = {"state": "open", "acknowledged_until": None, "acknowledged_cause": None, "closed_on": None}
"""The columns of an item that has been reopened."""


def step_now(kind: StepKind, summary: str, who: str = SYSTEM, note: str = "") -> WorkStep:
    """Return a step that is made at this moment."""
    return WorkStep(utc_now(), who, kind, summary, note)


def reference_step(reference: str | None, who: str = SYSTEM, note: str = "") -> WorkStep:
    """Return the step that gives an item its number in another system, or takes that away."""
    summary = f"Its reference is {reference}." if reference else "Its reference was removed."
    return step_now("referenced", summary, who, note)


def step_columns(item_id: int, step: WorkStep) -> dict[str, Any]:
    """Return the row of a step."""
    return {"item_id": item_id, **{name: getattr(step, name) for name in WorkStep.__slots__}}


def with_list_columns(columns: Mapping[str, Any]) -> dict[str, Any]:
    """Return an item's columns, with the copies of them by which lists sort and search."""
    copies: dict[str, Any] = {}
    if "cause" in columns:
        (cause,) = unpack_causes(columns["cause"])
        copies["cause_rank"] = CONDITION_RANK[cause.condition]
        copies["is_upkeep"] = cause.kind == "upkeep"
        copies["cause_key"] = f"{cause.verdict} {cause.position or ''} {cause.task}".casefold()
    for name in ("assignee", "reference"):
        if name in columns:
            copies[f"{name}_key"] = (columns[name] or "").casefold()
    return {**columns, **copies}


def add_items(connection: Connection, items: Sequence[Mapping[str, Any]]) -> None:
    """Add items, each given as its columns."""
    if items:
        watch_work(connection)
        connection.execute(insert(WORK_ITEM), [with_list_columns(columns) for columns in items])


def add_item(connection: Connection, steps: Sequence[WorkStep], **columns: Any) -> int:
    """Add one item with its history, and return its number."""
    watch_work(connection, [columns["id"]] if "id" in columns else [])
    item_id = add_row(connection, WORK_ITEM, **with_list_columns(columns))
    add_steps(connection, item_id, steps)
    return item_id


def add_steps(connection: Connection, item_id: int, steps: Sequence[WorkStep]) -> None:
    """Add to an item's history."""
    if steps:
        watch_work(connection, [item_id])
        connection.execute(insert(WORK_STEP), [step_columns(item_id, step) for step in steps])


def change_item(connection: Connection, item_id: int, step: WorkStep | None, **columns: Any) -> None:
    """Set an item's columns, and add the step that explains the change."""
    watch_work(connection, [item_id])
    if columns:
        connection.execute(update(WORK_ITEM).where(WORK_ITEM.c.id == item_id), with_list_columns(columns))
    if step:
        connection.execute(insert(WORK_STEP), step_columns(item_id, step))


def steps_of(connection: Connection, item_ids: Sequence[int]) -> dict[int, list[WorkStep]]:
    """Return each item's steps, oldest first."""
    steps: dict[int, list[WorkStep]] = {}
    for chunk in in_chunks(item_ids):
        query = select(*WORK_STEP.c["item_id", *WorkStep.__slots__]).where(WORK_STEP.c.item_id.in_(chunk))
        for item_id, *columns in connection.execute(query.order_by(WORK_STEP.c.id)):
            steps.setdefault(item_id, []).append(WorkStep(*columns))
    return steps


def lapse_step(until: date) -> WorkStep:
    """Return the step of an acknowledgement whose last day has passed."""
    moment = datetime.combine(until + timedelta(1), time())
    return WorkStep(moment, SYSTEM, "reopened", f"Reopened. The acknowledgement ran out on {day(until)}.")


def end_lapsed_acknowledgements(connection: Connection, today: date) -> None:
    """Reopen each item whose acknowledgement has run out."""
    item = WORK_ITEM.c
    lapsed = select(item.id, item.acknowledged_until).where(item.state == "acknowledged")
    for item_id, until in connection.execute(lapsed.where(item.acknowledged_until < today)).all():
        change_item(connection, item_id, lapse_step(until), **OPEN)
