"""Writes the closing of a work item, as an entry to its asset's record."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import select

from coilwatch.fleet.work import WorkItem
from coilwatch.parallel import BATCH_ASSETS
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.entries import OpenEntry, add_event, add_inspection
from coilwatch.store.records.loading import load_assets, load_batches
from coilwatch.store.summaries.headlines import refresh_summary
from coilwatch.store.summaries.refreshing import assess_packed, refresh_batch
from coilwatch.store.work.following import cause_of
from coilwatch.store.work.steps import OPEN, change_item, end_lapsed_acknowledgements, step_now
from coilwatch.store.work_desk.items import item_rows, refuse_if_worse, unless_closed
from engine.asset import Event, Inspection
from signatures.schema.knowledge import Knowledge


def refresh_assets_of(database: Database, items: Sequence[WorkItem], knowledge: Knowledge) -> None:
    """Assess the items' assets afresh, so that the items show all that is on record. A failure is raised."""
    for chunk in in_chunks(sorted({item.asset for item in items})):
        with database.reading() as connection:
            sizes = connection.execute(select(*ASSET.c["key", "stored_bytes"]).where(ASSET.c.id.in_(chunk))).all()
        for batch in load_batches(database, sizes, BATCH_ASSETS):
            refresh_batch(database, batch, knowledge, date.today())


def close_item(
    entry: OpenEntry, seen: WorkItem, summary: str, event: Event | None, inspection: Inspection | None
) -> bool:
    """Store what was found and then what was done, and close the item, unless it is worse than it was seen."""
    connection, today = entry.connection, date.today()
    end_lapsed_acknowledgements(connection, today)
    assessed = connection.scalar(select(SUMMARY.c.revision).where(SUMMARY.c.asset_key == entry.asset.key))
    if assessed != entry.asset.revision:  # Data has come at the last moment.
        _reassess(entry)
    (row,) = item_rows(connection, [seen.id])
    refuse_if_worse(seen.id, seen.cause, cause_of(unless_closed(row)), "closed")
    if inspection:
        add_inspection(entry, inspection)
    if event:
        add_event(entry, event)
    # The item is closed on the diagnosis that follows from the work, which must not then reopen it.
    change_item(connection, seen.id, step_now("closed", summary, entry.stamp.who, entry.stamp.why), **OPEN)
    if inspection or event:
        _reassess(entry)
    change_item(connection, seen.id, None, state="closed", closed_on=today)
    return True


def _reassess(entry: OpenEntry) -> None:
    (stored,) = load_assets(entry.connection, [entry.asset.key])
    outcome = assess_packed(stored, entry.knowledge, date.today())
    refresh_summary(entry.connection, stored.row, outcome, entry.knowledge, date.today())
