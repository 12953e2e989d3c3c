"""Changes one work item, and keeps a step that says who did it."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from sqlalchemy import Connection, insert, select, update

from coilwatch.fleet.values import utc_now
from coilwatch.fleet.work import SYSTEM, StepKind, WorkStep
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.work import WORK_ITEM, WORK_STEP
from engine.dates import day

OPEN: dict[str, Any] = {"state": "open", "acknowledged_until": None, "acknowledged_cause": None, "closed_on": None}
"""The columns of an item that has been reopened."""


def step_now(kind: StepKind, summary: str, who: str = SYSTEM, note: str = "") -> WorkStep:
    """Return a step that is made at this moment."""
    return WorkStep(utc_now(), who, kind, summary, note)


def step_columns(item_id: int, step: WorkStep) -> dict[str, Any]:
    """Return the row of a step."""
    return {"item_id": item_id, **{name: getattr(step, name) for name in WorkStep.__slots__}}


def change_item(connection: Connection, item_id: int, step: WorkStep | None, **columns: Any) -> None:
    """Set an item's columns, and add the step that explains the change."""
    if columns:
        connection.execute(update(WORK_ITEM).where(WORK_ITEM.c.id == item_id), columns)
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
