"""Keeps the orders of assessments that go into no summary: those shown on request, and those about to be overtaken."""

import logging
from collections.abc import Sequence
from datetime import date

from sqlalchemy import Connection, select, update

from coilwatch.fleet.comparing import Outcome
from coilwatch.fleet.compartments import parts_of
from coilwatch.fleet.orders import pack
from coilwatch.parallel import BATCH_ASSETS
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.errors import StoreError
from coilwatch.store.records.compartments import load_compartments
from coilwatch.store.records.loading import StoredAsset, asset_sizes, key_batches, load_assets
from coilwatch.store.records.orders import OrdersByAsset, keep_orders, new_orders_of
from coilwatch.store.summaries.refreshing import assess_or_recall, assess_packed_many
from engine.assessment import Compartment
from signatures.schema.knowledge import Knowledge

_READER_WAIT_S = 1

log = logging.getLogger(__name__)


def show_assets(database: Database, batch: Sequence[StoredAsset], knowledge: Knowledge, as_of: date) -> list[Outcome]:
    """Assess a few assets for somebody to read. If that is as of today, their orders now count as shown."""
    if len(batch) == 1:
        outcomes = [assess_or_recall(batch[0], knowledge, as_of)]
    else:
        outcomes = list(assess_packed_many(batch, knowledge, as_of))
    note_shown(database, orders_to_keep(batch, outcomes), as_of)
    return outcomes


def show_parts(database: Database, asset_id: str, knowledge: Knowledge, as_of: date) -> list[Compartment]:
    """Assess an asset's compartments for somebody to read, and return its `parts`."""
    return parts_of(show_assets(database, load_compartments(database, asset_id), knowledge, as_of))


def orders_to_keep(batch: Sequence[StoredAsset], outcomes: Sequence[Outcome]) -> OrdersByAsset:
    """Return the orders of these assessments that their assets' rows lack."""
    orders = {}
    for stored, outcome in zip(batch, outcomes, strict=True):
        if new := [order for order in new_orders_of(outcome) if pack(order) not in stored.orders]:
            orders[stored.row.key] = new
    return orders


def note_shown(database: Database, orders: OrdersByAsset, as_of: date) -> None:
    """Keep orders that a reader is shown as of today. A store that is read-only or busy must still answer."""
    if not orders or as_of != date.today():
        return
    try:
        with database.writing(_READER_WAIT_S) as connection:
            for keys in in_chunks(sorted(keep_orders(connection, orders))):
                # A summary's own orders are on record, so it lacks these. It now awaits a sweep.
                lacking = update(SUMMARY).where(SUMMARY.c.asset_key.in_(keys))
                connection.execute(lacking.values(revision=SUMMARY.c.revision - 1))
    except StoreError as error:
        log.info("The instructions that were shown will go on record with the next sweep or entry: %s", error)


def keep_fleet_orders(database: Database, knowledge: Knowledge) -> None:
    """Keep what this knowledge orders for the whole fleet, ahead of a change to it. Other writers get their turns."""
    for keys in key_batches(asset_sizes(database), BATCH_ASSETS):
        with database.writing() as connection:
            keep_unswept_orders(connection, keys, knowledge)


def keep_unswept_orders(
    connection: Connection, keys: Sequence[int], knowledge: Knowledge, *, only_assessed: bool = False
) -> None:
    """Keep today's orders of these assets, ahead of a change that could take them out of view.

    A summary that is up to date had its orders kept when it was made, so only the other assets are assessed.
    """
    unswept = select(*ASSET.c["key", "stored_bytes"]).join(SUMMARY).where(ASSET.c.revision > SUMMARY.c.revision)
    if only_assessed:
        unswept = unswept.where(SUMMARY.c.condition.is_not(None))
    for chunk in in_chunks(keys):
        sizes = connection.execute(unswept.where(ASSET.c.key.in_(chunk))).all()
        for batch_keys in key_batches(sizes, BATCH_ASSETS):
            batch = load_assets(connection, batch_keys)
            keep_orders(connection, orders_to_keep(batch, list(assess_packed_many(batch, knowledge, date.today()))))
