"""Queues a message for each work item that a transaction opens, changes or closes, within that transaction.

An item is compared before and after, so several edits give one message, and an edit that changes nothing gives none.
"""

import json
import uuid
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import Connection, func, insert, select

from coilwatch.fleet.values import utc_now
from coilwatch.fleet.work import unpack_causes
from coilwatch.store.database.connection import at_commit, in_chunks
from coilwatch.store.database.tables.notices import NOTICE, RECEIVER, WORK_WEBHOOK
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM, WORK_STEP
from coilwatch.store.records.assets import AnyRow, external_id_of

_Fields = dict[str, Any]
_WORDING = ("verdict", "action", "evidence")
"""A figure in these drifts with each reading. A change that matters also makes a step."""


def watch_work(connection: Connection, item_ids: Sequence[int] = ()) -> None:
    """Call this before changing these items, or before adding any."""
    at_commit(connection, _WorkNews).watch(item_ids)


class _WorkNews:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._is_wanted = connection.scalar(select(RECEIVER.c.name).where(RECEIVER.c.name == WORK_WEBHOOK)) is not None
        self._before: dict[int, _Fields | None] = {}
        if self._is_wanted:
            self._last_item = connection.scalar(select(func.max(WORK_ITEM.c.id))) or 0
            self._last_step = connection.scalar(select(func.max(WORK_STEP.c.id))) or 0

    def watch(self, item_ids: Sequence[int]) -> None:
        if self._is_wanted:
            unseen = [each for each in item_ids if each <= self._last_item and each not in self._before]
            self._before |= dict.fromkeys(unseen)
            self._before |= {row.id: _item(row) for row in self._rows(unseen)}

    def finish(self) -> None:
        if not self._is_wanted:
            return
        added = self._connection.scalars(select(WORK_ITEM.c.id).where(WORK_ITEM.c.id > self._last_item)).all()
        steps, notices = self._new_steps(), []
        untried = {"receiver": WORK_WEBHOOK, "made": utc_now(), "state": "waiting", "attempts": 0, "reason": ""}
        for row in self._rows(sorted({*self._before, *added, *steps})):
            item = _item(row)
            is_new = row.id > self._last_item
            before = None if is_new else self._before.get(row.id, item)
            if event := _event(before, item, bool(steps[row.id])):
                content = json.dumps(to_jsonable_python(_message(row, event, item, steps[row.id])))
                about = {"asset_key": row.asset_key, "priority": row.priority or 0, "previous_instructions": ""}
                notices.append({**untried, **about, "content": content})
        if notices:
            self._connection.execute(insert(NOTICE), notices)

    def _rows(self, item_ids: Sequence[int]) -> Iterator[AnyRow]:
        of_asset = ASSET.c.id.label("asset"), *ASSET.c["site", "unit", "nameplate"], SUMMARY.c.priority
        query = select(WORK_ITEM, *of_asset, SUMMARY.c.asset_key.is_(None).label("is_withdrawn"))
        query = query.select_from(WORK_ITEM.join(ASSET).outerjoin(SUMMARY)).order_by(WORK_ITEM.c.id)
        for chunk in in_chunks(item_ids):
            yield from self._connection.execute(query.where(WORK_ITEM.c.id.in_(chunk))).all()

    def _new_steps(self) -> defaultdict[int, list[_Fields]]:
        steps = defaultdict(list)
        query = select(WORK_STEP).where(WORK_STEP.c.id > self._last_step).order_by(WORK_STEP.c.id)
        for row in self._connection.execute(query):
            said = {"who": row.who, "kind": row.kind, "summary": row.summary, "note": row.note}
            steps[row.item_id].append({"at": f"{row.at.isoformat()}Z", **said})
        return steps


def _item(row: AnyRow) -> _Fields:
    """Return an item's fields, under the names that `work list --json` gives them."""
    (cause,) = unpack_causes(row.cause)
    # An asset whose whole record was withdrawn has left the fleet, and its work has gone with it.
    cause_state = "cleared" if row.is_withdrawn else row.cause_state
    return {
        "id": row.id,
        "reference": row.reference,
        "state": "closed" if row.is_withdrawn else row.state,
        "cause_state": cause_state,
        "condition": "normal" if cause_state == "cleared" else cause.condition,
        **{name: getattr(cause, name) for name in ("fault", "position", "kind", "task", "outage", *_WORDING)},
        "due": row.planned_for or row.act_by,
        **{name: getattr(row, name) for name in ("assignee", "opened_on", "acknowledged_until", "closed_on")},
    }


def _event(before: _Fields | None, now: _Fields, has_new_steps: bool) -> str | None:
    is_closed = now["state"] == "closed"
    if before is None:
        return None if is_closed else "work_opened"  # An import may bring items that were closed long ago.
    if is_closed != (before["state"] == "closed"):
        return "work_closed" if is_closed else "work_reopened"
    has_changed = any(before[name] != now[name] for name in now if name not in _WORDING)
    return "work_changed" if has_new_steps or (has_changed and not is_closed) else None


def _message(row: AnyRow, event: str, item: _Fields, steps: list[_Fields]) -> _Fields:
    return {
        "schema": 1,
        "id": uuid.uuid4().hex,
        "event": event,
        "at": f"{utc_now().isoformat()}Z",
        "asset": row.asset,
        "external_id": external_id_of(row),
        "site": row.site,
        "unit": row.unit,
        "condition": item["condition"],
        "item": item,
        "steps": steps,
    }
