"""Finds and removes the assessments that only repeat the one before."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlalchemy import delete, func, select

from coilwatch.fleet.comparing import instructions_beyond
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.summaries import ASSESSMENT, SHIFT, SUMMARY, SWEEP
from coilwatch.store.summaries.headlines import unpack_instructions


def repeated_assessments(database: Database, before: date) -> list[int]:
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
    with database.reading() as connection:
        return [key for key, now, earlier in connection.execute(query) if now == earlier or _are_alike(now, earlier)]


def _are_alike(one: str, other: str) -> bool:
    first, second = unpack_instructions(one), unpack_instructions(other)
    return not (instructions_beyond(first, second) or instructions_beyond(second, first))


def remove_assessments(database: Database, ids: Sequence[int]) -> None:
    """Remove assessments, with what sweeps noted on them. Short transactions let entries be made meanwhile."""
    for chunk in in_chunks(ids):
        with database.writing() as connection:
            connection.execute(delete(SHIFT).where(SHIFT.c.assessment_id.in_(chunk)))
            connection.execute(delete(ASSESSMENT).where(ASSESSMENT.c.id.in_(chunk)))
