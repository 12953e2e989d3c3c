"""Puts the news of summaries into the outbox, in the transaction that changes them, so that none can be lost."""

import json
import uuid
from typing import Any

from sqlalchemy import Connection, insert, or_, select, update

from coilwatch.fleet.comparing import instructions_beyond
from coilwatch.fleet.values import utc_now
from coilwatch.store.database.tables import ASSET, NOTICE, RECEIVER, SUMMARY
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.summaries.headlines import unpack_instructions
from signatures.schema.base import CONDITION_RANK

_HAS_MOVED = (
    SUMMARY.c.condition.is_not(None),
    or_(
        SUMMARY.c.condition.is_distinct_from(SUMMARY.c.told_condition),
        SUMMARY.c.instructions != SUMMARY.c.told_instructions,
    ),
)
_MARK_TOLD = update(SUMMARY).values(told_condition=SUMMARY.c.condition, told_instructions=SUMMARY.c.instructions)
_MOVED_ROWS = select(SUMMARY, *ASSET.c["id", "site", "unit"]).join(ASSET).where(*_HAS_MOVED)


def announce_sweep(connection: Connection) -> None:
    """Queue a notice of each asset that has become worse or has gained an instruction."""
    if receivers := list(connection.scalars(select(RECEIVER.c.name))):
        moved = connection.execute(_MOVED_ROWS.order_by(SUMMARY.c.asset_key))
        _queue(connection, receivers, [row for row in moved if _is_worse(row) or _has_new_instruction(row)])
    connection.execute(_MARK_TOLD.where(*_HAS_MOVED))


def announce_entry(connection: Connection, asset_key: int) -> None:
    """Queue a notice at once if an asset has become urgent or has gained an instruction. Other news awaits a sweep."""
    receivers = list(connection.scalars(select(RECEIVER.c.name)))
    row = connection.execute(_MOVED_ROWS.where(SUMMARY.c.asset_key == asset_key)).first() if receivers else None
    if row is None:
        return
    if _has_new_instruction(row) or (_is_worse(row) and row.condition == "urgent"):
        _queue(connection, receivers, [row])
    elif _is_worse(row):
        return
    # An improvement is noted too, so that a second alarm before the next sweep is news again.
    connection.execute(_MARK_TOLD.where(SUMMARY.c.asset_key == asset_key))


def _is_worse(row: AnyRow) -> bool:
    if row.told_condition is None:
        return row.condition in ("alert", "urgent")
    return CONDITION_RANK[row.condition] > CONDITION_RANK[row.told_condition]


def _has_new_instruction(row: AnyRow) -> bool:
    return bool(instructions_beyond(unpack_instructions(row.instructions), unpack_instructions(row.told_instructions)))


def _queue(connection: Connection, receivers: list[str], rows: list[AnyRow]) -> None:
    untried = {"made": utc_now(), "state": "waiting", "attempts": 0, "reason": ""}
    notices = []
    for row in rows:
        news = {"asset_key": row.asset_key, "priority": row.priority, "previous_instructions": row.told_instructions}
        content = json.dumps(_message(row))
        notices += [{**untried, **news, "content": content, "receiver": name} for name in receivers]
    if notices:
        connection.execute(insert(NOTICE), notices)


def _message(row: AnyRow) -> dict[str, Any]:
    return {
        "schema": 1,
        "id": uuid.uuid4().hex,
        "as_of": row.as_of.isoformat(),
        "asset": row.id,
        **{name: getattr(row, name) for name in ("site", "unit", "condition", "verdict", "action", "in_service")},
        "previous_condition": row.told_condition,
        "act_by": row.act_by and row.act_by.isoformat(),
        "faults": row.faults.split(),
        "instructions": json.loads(row.instructions or "[]"),
    }
