"""Closes the items that later results had cleared, once their own results turn out to have been mistakes."""

from contextlib import suppress
from datetime import date

from sqlalchemy import ColumnElement, Connection, select

from coilwatch.fleet.outcomes import try_assess
from coilwatch.fleet.work import StoredCause
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.records import since_summary
from coilwatch.store.records.loading import grouped, load_assets
from coilwatch.store.work.causes import causes_of, stands_among
from coilwatch.store.work.following import cause_of, clear_item
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge


def close_cleared_mistakes(connection: Connection, chosen: ColumnElement[bool], knowledge: Knowledge) -> None:
    """Close such items of the chosen summaries. Call it before they are updated, while the corrections are new."""
    item = WORK_ITEM.c
    cleared = select(WORK_ITEM).where(item.state.in_(["open", "acknowledged"]), item.cause_state == "cleared")
    rows = grouped(connection.execute(cleared.where(item.asset_key == SUMMARY.c.asset_key, chosen)))
    for keys in in_chunks(sorted(rows)):
        for key in sorted(since_summary.with_corrections(connection, keys)):
            corrected = since_summary.corrected_days(connection, key)
            for row in rows[key]:
                cause = cause_of(row)
                days = set(filter(None, [row.found_on, *(result.date for result in cause.results)]))
                if days & corrected and all(_is_absent(connection, key, cause, day, knowledge) for day in days):
                    clear_item(connection, row, "correction")


def _is_absent(connection: Connection, key: int, cause: StoredCause, day: date, knowledge: Knowledge) -> bool:
    """Return True if the corrected record does not give the cause as of this day."""
    outcome = None
    with suppress(Exception):  # A damaged record must not stop a sweep.
        outcome = try_assess(*load_assets(connection, [key])[0].unpack_for_assessing(), knowledge, day)
    return isinstance(outcome, Assessment) and not stands_among(cause, causes_of(outcome, knowledge))
