"""Assesses stored assets after a change, and brings their summaries up to date without waiting for a sweep."""

import logging
import pickle
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date

from sqlalchemy import select

from coilwatch.fleet.outcomes import NotAssessed, try_assess_many
from coilwatch.parallel import BATCH_ASSETS
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.errors import StoreError
from coilwatch.store.records.compartments import compartment_rows
from coilwatch.store.records.loading import StoredAsset, load_batches
from coilwatch.store.summaries.announcing import announce_entry
from coilwatch.store.summaries.headlines import refresh_summary
from engine.assessment import Assessment
from engine.asset import Asset, History
from signatures.schema.knowledge import Knowledge

SUMMARY_WAIT_S = 15
"""The entry is saved already, so its author should not be kept waiting behind a long import."""

log = logging.getLogger(__name__)


@contextmanager
def after_saving() -> Iterator[list[str]]:
    """Let reassessing fail, and give a list that then holds why. A saved write must not seem to have failed."""
    problems: list[str] = []
    try:
        yield problems
    except Exception as error:
        problems.append(str(error) if isinstance(error, StoreError) else f"{type(error).__name__}: {error}")
        log.warning("The change is saved, but fleet lists will show it only after the next sweep: %s", problems[0])


def assess_packed(stored: StoredAsset, knowledge: Knowledge, as_of: date) -> Assessment | NotAssessed:
    """Unpack a stored asset and assess it, or say why that cannot be done."""
    return next(assess_packed_many([stored], knowledge, as_of))


def assess_or_recall(stored: StoredAsset, knowledge: Knowledge, as_of: date) -> Assessment | NotAssessed:
    """Return what `assess_packed` gives. A long record's last assessment is used again if all its input is the same.

    So it is made once after a monitor's entry, and serves the pages and the start of the next entry.
    """
    if stored.readings is None:
        return assess_packed(stored, knowledge, as_of)
    kept = stored.readings.packed.worked_out
    given = replace(stored, readings=None), knowledge.version, as_of
    last_given, copy, trends = kept.get("assessment", (None, b"", {}))
    if last_given == given:
        recalled: Assessment = pickle.loads(copy)
        recalled.trends = dict(trends)
        return recalled
    outcome = assess_packed(stored, knowledge, as_of)
    if isinstance(outcome, Assessment):  # It is kept as a copy, because callers add to theirs.
        kept["assessment"] = given, pickle.dumps(replace(outcome, trends={})), dict(outcome.trends)
    return outcome


def assess_packed_many(
    batch: Sequence[StoredAsset], knowledge: Knowledge, as_of: date
) -> Iterator[Assessment | NotAssessed]:
    """Yield what `assess_packed` gives for each stored asset, in order."""
    unpacked = [_unpack(stored) for stored in batch]
    assessed = try_assess_many([each for each in unpacked if not isinstance(each, NotAssessed)], knowledge, as_of)
    for record in unpacked:
        yield record if isinstance(record, NotAssessed) else next(assessed)


def _unpack(stored: StoredAsset) -> tuple[Asset, History] | NotAssessed:
    try:
        return stored.unpack_for_assessing()
    except Exception as error:  # A damaged record must not cost the fleet its answer.
        reason = f"its record cannot be read: {type(error).__name__}: {error}"
        return NotAssessed(stored.row.id, stored.row.type, reason, failed=True)


def refresh_batch(
    database: Database, batch: Sequence[StoredAsset], knowledge: Knowledge, as_of: date
) -> list[Assessment | NotAssessed]:
    """Assess a few assets, update their summaries in one transaction, and return the outcomes."""
    outcomes = list(assess_packed_many(batch, knowledge, as_of))
    with database.writing(SUMMARY_WAIT_S) as connection:
        for stored, outcome in zip(batch, outcomes, strict=True):
            refresh_summary(connection, stored.row, outcome, knowledge, as_of)
            announce_entry(connection, stored.row.key)
    return outcomes


def refresh_assets(database: Database, keys: Sequence[int], knowledge: Knowledge, *, only_assessed: bool) -> None:
    """Refresh any number of assets after a change. One that was never assessed has nothing that could go stale."""
    query = select(*ASSET.c["key", "stored_bytes"]).join(SUMMARY)
    if only_assessed:
        query = query.where(SUMMARY.c.condition.is_not(None))
    with after_saving():
        for chunk in in_chunks(keys):
            with database.reading() as connection:
                sizes = connection.execute(query.where(ASSET.c.key.in_(chunk))).all()
            for batch in load_batches(database, sizes, BATCH_ASSETS):
                refresh_batch(database, batch, knowledge, date.today())
        refresh_compartments(database, keys, knowledge, date.today())


def refresh_compartments(database: Database, keys: Sequence[int], knowledge: Knowledge, as_of: date) -> None:
    """Refresh the compartments of these assets whose summaries are out of date, as after switching their parent."""
    stale = select(*ASSET.c["key", "stored_bytes"]).join(SUMMARY)
    stale = stale.where(SUMMARY.c.condition.is_not(None), ASSET.c.revision > SUMMARY.c.revision)
    for chunk in in_chunks([row.key for row in compartment_rows(database, keys)]):
        with database.reading() as connection:
            sizes = connection.execute(stale.where(ASSET.c.key.in_(chunk))).all()
        for batch in load_batches(database, sizes, BATCH_ASSETS):
            refresh_batch(database, batch, knowledge, as_of)
