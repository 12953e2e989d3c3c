"""Keeps the orders that people have been shown, so that only a retest, a release or an exclusion can end them.

Keeping an order does not change the answer that gave it. So it is no change to the record, and leaves the revision as
it is. But an answer under other knowledge may lack the order, and is then out of date.
"""

from collections.abc import Iterable, Mapping, Sequence

from sqlalchemy import Connection, insert, select, update

from coilwatch.fleet.comparing import Outcome
from coilwatch.fleet.orders import pack, unpack_orders
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.records import ASSET, SHOWN_ORDER
from coilwatch.store.database.tables.summaries import ASSESSMENT
from coilwatch.store.records.loading import rows_of
from engine.assessment import Assessment
from engine.orders import Order

OrdersByAsset = Mapping[int, Sequence[Order]]
"""By the asset's key."""


def new_orders_of(outcome: Outcome | None) -> list[Order]:
    """Return the orders of an assessment that are not on record yet."""
    if not isinstance(outcome, Assessment):
        return []
    return [each.order for each in outcome.orders if not each.is_on_record]


def keep_orders(connection: Connection, orders: OrdersByAsset) -> set[int]:
    """Put orders on record, each only once. Return the keys of the assets that gained any.

    A store has one writer at a time, so nobody else can add the same order meanwhile.
    """
    gained = set()
    for chunk in in_chunks([key for key, of_asset in orders.items() if of_asset]):
        held = rows_of(connection, SHOWN_ORDER, chunk)
        # A merge may have removed an asset since it was assessed.
        for key in connection.scalars(select(ASSET.c.key).where(ASSET.c.key.in_(chunk))).all():
            if contents := _not_among(orders[key], {row.content for row in held[key]}):
                connection.execute(insert(SHOWN_ORDER), [{"asset_key": key, "content": each} for each in contents])
                _outdate_assessments_without(connection, key, set(contents))
                gained.add(key)
    return gained


def _outdate_assessments_without(connection: Connection, key: int, contents: set[str]) -> None:
    """Count an asset's assessments that lack these orders as of older data, so that nothing uses them again."""
    held = ASSESSMENT.c
    current = select(held.id, held.new_orders).join(ASSET).where(ASSET.c.key == key, held.revision == ASSET.c.revision)
    for row in connection.execute(current).all():
        if not contents <= set(map(pack, unpack_orders(row.new_orders))):
            connection.execute(update(ASSESSMENT).where(held.id == row.id).values(revision=held.revision - 1))


def _not_among(orders: Iterable[Order], held: set[str]) -> list[str]:
    return [content for content in dict.fromkeys(map(pack, orders)) if content not in held]
