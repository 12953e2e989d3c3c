"""The notices that are waiting, sent, refused or dropped, and the receivers that they are kept for."""

import json
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.notices import NOTICE, RECEIVER
from coilwatch.store.database.tables.notices import WEBHOOK as WEBHOOK
from coilwatch.store.database.tables.notices import WORK_WEBHOOK as WORK_WEBHOOK
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow

NoticeState = Literal["waiting", "sent", "refused", "dropped"]
UNDELIVERED: tuple[NoticeState, ...] = ("waiting", "refused")
_WEBHOOKS = (WEBHOOK, WORK_WEBHOOK)


@dataclass(frozen=True, slots=True)
class Notice:
    """One message for one receiver."""

    number: int
    receiver: str
    state: NoticeState
    made: datetime
    """In UTC."""
    attempts: int
    reason: str
    """Why the last attempt failed, or why it was dropped."""
    message: dict[str, Any]


class Outbox:
    """Reads and changes the notices of one store."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def register(self, names: Collection[str], shared_names: Mapping[str, str] | None = None) -> None:
        """Keep all news from now on for these receivers.

        A new mailbox or chat also gets what no other has received, since it may be a corrected address.
        `shared_names` gives the name of each recipient's whole address. An older release kept one queue under that
        name, which the recipients take over.
        """
        if not names or self.receivers().keys() >= set(names):
            return
        with self._database.writing() as connection:
            known = {row.name: row for row in connection.execute(select(RECEIVER))}
            heirs = {}
            for name in sorted(set(names) - known.keys()):
                shared = known.get((shared_names or {}).get(name, ""))
                connection.execute(insert(RECEIVER), (shared._asdict() if shared else {}) | {"name": name})
                if shared:
                    _copy_undelivered(connection, name, NOTICE.c.receiver == shared.name)
                    heirs[shared.name] = name
                elif name not in _WEBHOOKS:
                    _copy_unreceived(connection, name)
            for shared_name in heirs.keys() - set(names):
                _retire(connection, shared_name, heirs[shared_name])

    def receivers(self) -> dict[str, AnyRow]:
        """Return each receiver's row by its name."""
        with self._database.reading() as connection:
            return {row.name: row for row in connection.execute(select(RECEIVER).order_by(RECEIVER.c.name))}

    def forget(self, name: str) -> None:
        """Remove a receiver with its notices, so that no more are kept for it."""
        with self._database.writing() as connection:
            connection.execute(delete(NOTICE).where(NOTICE.c.receiver == name))
            if not connection.execute(delete(RECEIVER).where(RECEIVER.c.name == name)).rowcount:
                raise NotFoundError(f"there is no receiver {name[:80]!r}; `coilwatch notices list` names them")

    def notices(self, states: Sequence[NoticeState] = UNDELIVERED, receiver: str | None = None) -> list[Notice]:
        """Return notices, the most severe asset first.

        One asset's notices stay in the order of their making, so that the last word on it is the latest.
        """
        query = select(NOTICE).where(NOTICE.c.state.in_(states))
        if receiver:
            query = query.where(NOTICE.c.receiver == receiver)
        worst = func.max(NOTICE.c.priority).over(partition_by=NOTICE.c.asset_key)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(worst.desc(), NOTICE.c.asset_key, NOTICE.c.id))
            return [
                Notice(row.id, row.receiver, row.state, row.made, row.attempts, row.reason, json.loads(row.content))
                for row in rows
            ]

    def waiting_mark(self, receiver: str) -> tuple[int, int]:
        """Return how many notices wait for a receiver, and the number of the newest. A change means a new queue."""
        query = select(func.count(), func.max(NOTICE.c.id)).where(NOTICE.c.state == "waiting")
        with self._database.reading() as connection:
            count, newest = connection.execute(query.where(NOTICE.c.receiver == receiver)).one()
        return count, newest or 0

    def counts(self) -> Counter[tuple[str, str]]:
        """Return the number of undelivered notices by receiver and state."""
        query = select(NOTICE.c.receiver, NOTICE.c.state, func.count()).where(NOTICE.c.state.in_(UNDELIVERED))
        with self._database.reading() as connection:
            rows = connection.execute(query.group_by(NOTICE.c.receiver, NOTICE.c.state))
            return Counter({(receiver, state): count for receiver, state, count in rows})

    def has_failures(self) -> bool:
        """Return True if some notice has been tried, and is still waiting or refused, or a digest has failed."""
        query = select(NOTICE.c.id).where(NOTICE.c.state.in_(UNDELIVERED), NOTICE.c.attempts > 0).limit(1)
        with self._database.reading() as connection:
            has_failed_notice = connection.scalar(query) is not None
        return has_failed_notice or bool(self.failed_digests())

    def failed_digests(self) -> dict[str, str]:
        """Return why the daily digest has not arrived, by the name of each receiver that lacks it."""
        return {name: row.digest_failure for name, row in self.receivers().items() if row.digest_failure}

    def note_attempt(self, number: int, state: NoticeState, reason: str) -> None:
        """Record how an attempt ended. A notice that was dropped meanwhile stays so, unless it did arrive.

        One that arrives drops the earlier alarms of its asset. An old release must never come after a new stop.
        """
        statement = update(NOTICE).where(NOTICE.c.id == number)
        if state != "sent":
            statement = statement.where(NOTICE.c.state == "waiting")
        with self._database.writing() as connection:
            connection.execute(statement.values(state=state, reason=reason, attempts=NOTICE.c.attempts + 1))
            if state == "sent":
                _drop_overtaken(connection, number)

    def pause(self, receiver: str, until: datetime) -> None:
        """Send nothing to a receiver before this time, in UTC."""
        self._change_receiver(receiver, paused_until=until)

    def note_digest(self, receiver: str, day: date) -> None:
        """Record that a receiver has had this day's digest."""
        self._change_receiver(receiver, last_digest=day, digest_failure="")

    def note_failed_digest(self, receiver: str, reason: str) -> None:
        """Record why a receiver has not had the digest that is due."""
        self._change_receiver(receiver, digest_failure=reason)

    def _change_receiver(self, name: str, **columns: object) -> None:
        with self._database.writing() as connection:
            connection.execute(update(RECEIVER).where(RECEIVER.c.name == name).values(columns))

    def retry(self, numbers: Sequence[int] | None = None) -> int:
        """Put these notices, or else all refused ones, back in the queue. Return how many."""
        with self._database.writing() as connection:
            if numbers is None:  # A digest that is still wanted is tried again anyway.
                connection.execute(update(RECEIVER).values(digest_failure=""))
            chosen = _chosen(connection, numbers, (*UNDELIVERED, "dropped"))
            return connection.execute(update(NOTICE).where(chosen).values(state="waiting")).rowcount

    def drop(self, numbers: Sequence[int] | None, who: str) -> int:
        """Give up these notices, or else all refused ones. They stay on record. Return how many."""
        with self._database.writing() as connection:
            chosen = _chosen(connection, numbers, UNDELIVERED)
            return connection.execute(update(NOTICE).where(chosen).values(state="dropped", reason=f"by {who}")).rowcount


def _drop_overtaken(connection: Connection, number: int) -> None:
    sent = connection.execute(select(*NOTICE.c["receiver", "asset_key"]).where(NOTICE.c.id == number)).first()
    if sent is None or sent.receiver == WORK_WEBHOOK:  # Each message of a work item has steps of its own.
        return
    alike = NOTICE.c.receiver == sent.receiver, NOTICE.c.asset_key == sent.asset_key
    earlier = update(NOTICE).where(*alike, NOTICE.c.id < number, NOTICE.c.state.in_(UNDELIVERED))
    connection.execute(earlier.values(state="dropped", reason=f"overtaken by notice {number}"))


def _chosen(connection: Connection, numbers: Sequence[int] | None, states: Sequence[str]) -> ColumnElement[bool]:
    if numbers is None:
        return NOTICE.c.state == "refused"
    for number in numbers:
        query = select(NOTICE.c.state).where(NOTICE.c.id == number)
        if not 0 < number <= LARGEST_ID or connection.scalar(query) not in states:
            raise NotFoundError(f"there is no undelivered notice {number}; `coilwatch notices list` shows them")
    return NOTICE.c.id.in_(numbers)


def _copy_unreceived(connection: Connection, name: str) -> None:
    others = NOTICE.c.receiver.not_in(_WEBHOOKS)
    settled = select(NOTICE.c.content).where(others, NOTICE.c.state.not_in(UNDELIVERED))
    _copy_undelivered(connection, name, others & NOTICE.c.content.not_in(settled))


def _retire(connection: Connection, name: str, heir: str) -> None:
    """Remove a receiver whose queue others have taken over. The record of what it was sent goes to one of them."""
    connection.execute(delete(NOTICE).where(NOTICE.c.receiver == name, NOTICE.c.state.in_(UNDELIVERED)))
    connection.execute(update(NOTICE).where(NOTICE.c.receiver == name).values(receiver=heir))
    connection.execute(delete(RECEIVER).where(RECEIVER.c.name == name))


def _copy_undelivered(connection: Connection, name: str, chosen: ColumnElement[bool]) -> None:
    undelivered = select(NOTICE).where(chosen, NOTICE.c.state.in_(UNDELIVERED))
    by_content = {row.content: row._asdict() for row in connection.execute(undelivered.order_by(NOTICE.c.id))}
    for columns in by_content.values():
        del columns["id"]
        connection.execute(
            insert(NOTICE), columns | {"receiver": name, "state": "waiting", "attempts": 0, "reason": ""}
        )
