"""Assesses stored assets after a change, and brings their summaries up to date without waiting for a sweep."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date

from sqlalchemy import select

from coilwatch.fleet.outcomes import NotAssessed, try_assess_many
from coilwatch.parallel import BATCH_ASSETS
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables import ASSET, SUMMARY
from coilwatch.store.errors import StoreError
from coilwatch.store.records.assets import require_asset
from coilwatch.store.records.loading import StoredAsset, key_batches, load_assets
from coilwatch.store.summaries.announcing import announce_entry
from coilwatch.store.summaries.deadlines import keep_deadlines
from coilwatch.store.summaries.headlines import refresh_summary
from engine.assessment import Assessment
from engine.asset import Asset, History
from signatures.schema.knowledge import Knowledge

SUMMARY_WAIT_S = 15
"""The entry is saved already, so its author should not be kept waiting behind a long import."""

log = logging.getLogger(__name__)


@contextmanager
def after_saving() -> Iterator[None]:
    """Let a summary fail to be refreshed. The write before it is saved, and must not be reported as failed."""
    try:
        yield
    except StoreError as error:
        log.warning("The change is saved, but fleet lists will show it only after the next sweep: %s", error)


def assess_packed(stored: StoredAsset, knowledge: Knowledge, as_of: date) -> Assessment | NotAssessed:
    """Unpack a stored asset and assess it, or say why that cannot be done."""
    return next(assess_packed_many([stored], knowledge, as_of))


def assess_packed_many(
    batch: Sequence[StoredAsset], knowledge: Knowledge, as_of: date
) -> Iterator[Assessment | NotAssessed]:
    """Yield what `assess_packed` gives for each stored asset, in order."""
    unpacked = [_unpack(stored) for stored in batch]
    assessed = try_assess_many([each for each in unpacked if not isinstance(each, NotAssessed)], knowledge, as_of)
    for stored, record in zip(batch, unpacked, strict=True):
        if isinstance(record, NotAssessed):
            yield record
            continue
        outcome = next(assessed)
        if isinstance(outcome, Assessment):
            keep_deadlines(outcome, record[1], stored.known_since, knowledge)
        yield outcome


def _unpack(stored: StoredAsset) -> tuple[Asset, History] | NotAssessed:
    try:
        return stored.unpack()
    except Exception as error:  # A damaged record must not cost the fleet its answer.
        reason = f"its record cannot be read: {type(error).__name__}: {error}"
        return NotAssessed(stored.row.id, stored.row.type, reason, failed=True)


def refresh_assets(
    database: Database, keys: Sequence[int], knowledge: Knowledge, as_of: date
) -> list[Assessment | NotAssessed]:
    """Assess a few assets, update their summaries in one transaction, and return the outcomes."""
    with database.reading() as connection:
        batch = load_assets(connection, keys)
    outcomes = list(assess_packed_many(batch, knowledge, as_of))
    with database.writing(SUMMARY_WAIT_S) as connection:
        for stored, outcome in zip(batch, outcomes, strict=True):
            refresh_summary(connection, stored.row, outcome, knowledge, as_of)
            announce_entry(connection, stored.row.key)
    return outcomes


def refresh_assessed(database: Database, keys: Sequence[int], knowledge: Knowledge, as_of: date) -> None:
    """Refresh those of any number of assets whose summary shows a condition. The others have nothing to go stale."""
    query = select(*ASSET.c["key", "stored_bytes"]).join(SUMMARY).where(SUMMARY.c.condition.is_not(None))
    for chunk in in_chunks(keys):
        with database.reading() as connection:
            sizes = connection.execute(query.where(ASSET.c.key.in_(chunk))).all()
        for batch in key_batches(sizes, BATCH_ASSETS):
            refresh_assets(database, batch, knowledge, as_of)


def assess_by_id(database: Database, asset_id: str, knowledge: Knowledge, as_of: date) -> Assessment | NotAssessed:
    """Assess one stored asset from its latest data, and change nothing."""
    with database.reading() as connection:
        (stored,) = load_assets(connection, [require_asset(connection, asset_id).key])
    return assess_packed(stored, knowledge, as_of)
