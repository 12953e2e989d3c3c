"""Carries the instructions of an older release over into the record, and tells which others have come back."""

import logging
from collections.abc import Callable
from datetime import date, timedelta

from sqlalchemy import Connection, delete, select, update

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import try_assess
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET, UPGRADED_ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.loading import StoredAsset, load_assets
from coilwatch.store.records.orders import keep_orders, new_orders_of
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.summaries.headlines import unpack_instructions
from coilwatch.store.summaries.refreshing import assess_packed
from engine.assessment import Assessment, Instruction
from engine.orders import Order
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KnowledgeError

log = logging.getLogger(__name__)


def adopt_old_instructions(database: Database, get_knowledge: Callable[[], Knowledge]) -> None:
    """Put on record what an older release was showing, so that it cannot lapse. What fails is tried next time."""
    try:
        with database.reading() as connection:
            waiting = connection.execute(select(UPGRADED_ASSET).where(UPGRADED_ASSET.c.awaits_orders)).all()
        for row in waiting:
            _adopt(database, row, get_knowledge())
    except (InputError, KnowledgeError) as error:
        log.warning("The instructions of the older release could not be put on record yet: %s", error)


def _adopt(database: Database, row: AnyRow, knowledge: Knowledge) -> None:
    with database.finishing_upgrade() as connection:
        for stored in load_assets(connection, [row.asset_key]):
            outcome = assess_packed(stored, knowledge, date.today())
            if not isinstance(outcome, Assessment):
                return
            shown = unpack_instructions(row.instructions)
            orders = [order for each in shown for order in _orders_behind(each, row.as_of, stored, outcome, knowledge)]
            keep_orders(connection, {row.asset_key: orders})
        connection.execute(update(UPGRADED_ASSET).where(UPGRADED_ASSET.c.id == row.id).values(awaits_orders=False))


def _orders_behind(
    shown: Instruction, shown_on: date, stored: StoredAsset, now: Assessment, knowledge: Knowledge
) -> list[Order]:
    """Return the orders that keep an old instruction in force."""
    names = _names_of(shown.id, knowledge)
    if in_force := [each.order for each in now.orders if each.order.instruction in names]:
        return in_force
    past = next((each for each in now.past_instructions if each.id in names), None)
    if past is None:
        return [_as_it_was_shown(shown, shown_on, knowledge)]
    if past.state != "lapsed" or past.ended is None:
        return []
    earlier = try_assess(*stored.unpack_for_assessing(), knowledge, past.ended - timedelta(1))
    orders = [order for order in new_orders_of(earlier) if order.instruction in names]
    return orders or [_as_it_was_shown(shown, shown_on, knowledge)]


def _names_of(shown_as: str, knowledge: Knowledge) -> set[str]:
    """Return the instructions that can be shown under an id. Some take another while their unit is off."""
    kinds = knowledge.decision.instructions
    return {shown_as, *(key for key, kind in kinds.items() if kind.when_out_of_service == shown_as)}


def _as_it_was_shown(shown: Instruction, shown_on: date, knowledge: Knowledge) -> Order:
    """No rule of today gives it. So it has no checks, and is ready for release."""
    kind = knowledge.decision.instructions.get(shown.id)
    return Order(
        instruction=shown.id,
        subject=f"shown before the upgrade {shown.position or ''}".strip(),
        since=min(shown_on, date.today()),
        title=shown.title,
        text=shown.text,
        because=shown.because,
        ends_by="release",
        condition="urgent" if kind and kind.stops_the_unit else "alert",
        rule="shown_before_the_upgrade",
        rule_title=shown.title or shown.text,
        position=shown.position,
    )


def finish_upgrade(connection: Connection, as_of: date) -> list[str]:
    """Return, only once, each asset with the instructions from before the upgrade that the older release lacked."""
    old = UPGRADED_ASSET.c
    query = select(ASSET.c.id, SUMMARY.c.instructions, old.as_of, old.instructions.label("shown"))
    query = query.select_from(UPGRADED_ASSET.join(ASSET).join(SUMMARY))
    query = query.where(SUMMARY.c.instructions != "", ~old.awaits_orders, ~is_retired_by(as_of))
    lines = []
    for row in connection.execute(query.order_by(ASSET.c.id)):
        shown = {each.id for each in unpack_instructions(row.shown)}
        earlier = [each for each in unpack_instructions(row.instructions) if each.since and each.since <= row.as_of]
        if titles := [each.title or each.id for each in earlier if each.id not in shown]:
            lines.append(f"{row.id} ({', '.join(titles)})")
    connection.execute(delete(UPGRADED_ASSET).where(~old.awaits_orders))
    return list(dict.fromkeys(lines))
