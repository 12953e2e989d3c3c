"""Finds and removes the assessments that only repeat the one before."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlalchemy import Connection, delete, func, select

from coilwatch.store.database.tables import ASSESSMENT, SHIFT, SUMMARY, SWEEP
from coilwatch.store.summaries.instructions import instructions_beyond, unpack_instructions


def repeated_assessments(connection: Connection, before: date) -> list[int]:
    """Return the ids of the assessments before a day that have the condition and instructions of the one before.

    An asset's first and last assessments, and the one that its summary rests on, are never among them.
    """
    held = ASSESSMENT.c
    # A look back may use other knowledge, so it must not stand in for what the site was told at the time.
    of_asset: dict[str, Any] = {"partition_by": (held.asset_key, SWEEP.c.state), "order_by": (held.as_of, held.id)}
    rows = (
        select(
            *held["id", "as_of", "condition", "instructions"],
            func.lag(held.condition).over(**of_asset).label("earlier_condition"),
            func.lag(held.instructions).over(**of_asset).label("earlier_instructions"),
            func.lead(held.id).over(**of_asset).label("later_id"),
        )
        .join_from(ASSESSMENT, SWEEP)
        .where(SWEEP.c.finished.is_not(None))
        .subquery()
    )
    in_view = select(SUMMARY.c.swept_assessment_id).where(SUMMARY.c.swept_assessment_id.is_not(None))
    query = select(*rows.c["id", "instructions", "earlier_instructions"]).where(
        rows.c.as_of < before,
        rows.c.condition == rows.c.earlier_condition,
        rows.c.later_id.is_not(None),
        rows.c.id.not_in(in_view),
    )
    return [key for key, now, earlier in connection.execute(query) if now == earlier or _are_alike(now, earlier)]


def _are_alike(one: str, other: str) -> bool:
    first, second = unpack_instructions(one), unpack_instructions(other)
    return not (instructions_beyond(first, second) or instructions_beyond(second, first))


def remove_assessments(connection: Connection, ids: Sequence[int]) -> None:
    """Remove a few hundred assessments, with what sweeps noted on them."""
    connection.execute(delete(SHIFT).where(SHIFT.c.assessment_id.in_(ids)))
    connection.execute(delete(ASSESSMENT).where(ASSESSMENT.c.id.in_(ids)))
