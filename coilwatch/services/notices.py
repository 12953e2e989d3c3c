"""Posts each worsening to the webhook. What cannot be delivered stays in the store for the next sweep."""

import hashlib
import json
from typing import Any

from coilwatch.output.webhook import Webhook, deliver, is_accepted, is_refused
from coilwatch.store.database.connection import Database
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.sweeps import results as sweep_results

_MOST_REFUSALS_IN_A_ROW = 5


def send_worsenings(database: Database, webhook: Webhook) -> list[str]:
    """Returns warnings. The caller holds the sweep lock, so that no other sweep sends the same."""
    with database.reading() as connection:
        waiting = sweep_results.unsent_shifts(connection)
    sent = refusals = 0
    problem = ""
    for shift in waiting:
        answer = deliver(webhook, _message(shift))
        if is_accepted(answer):
            with database.writing() as connection:
                sweep_results.mark_sent(connection, shift.shift_id)
            sent, refusals = sent + 1, 0
            continue
        problem, refusals = f"HTTP {answer}" if isinstance(answer, int) else answer, refusals + 1
        # One message that the receiver dislikes must not hold back the rest.
        if not is_refused(answer) or refusals == _MOST_REFUSALS_IN_A_ROW:
            break
    if sent == len(waiting):
        return []
    return [f"The webhook failed ({problem}); {len(waiting) - sent:,} message(s) are kept for the next sweep."]


def _message(shift: AnyRow) -> dict[str, Any]:
    return {
        "schema": 1,
        "id": hashlib.sha256(ascii((shift.shift_id, shift.id, str(shift.finished))).encode()).hexdigest()[:32],
        "as_of": shift.as_of.isoformat(),
        "asset": shift.id,
        **{
            name: getattr(shift, name)
            for name in ("site", "unit", "condition", "previous_condition", "verdict", "action")
        },
        "act_by": shift.act_by and shift.act_by.isoformat(),
        "faults": shift.faults.split(),
        "instructions": json.loads(shift.instructions or "[]"),
        "in_service": shift.in_service,
    }
