"""Delivers the store's notices. What cannot be delivered stays in the store, and never holds back the rest."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from coilwatch.fleet.values import require, utc_now
from coilwatch.output.notices.delivery import Delivery
from coilwatch.output.notices.mail_and_chat import Notify, send_words
from coilwatch.output.notices.text import notice_text, notice_title
from coilwatch.output.notices.webhook import Webhook, post_message
from coilwatch.services.notices.digest import digest_of
from coilwatch.store import BaseStore, StoreError, as_store
from coilwatch.store.outbox import WEBHOOK, Notice, Outbox
from engine import dates

Receiver = Webhook | Notify
NotifyArgument = Notify | str | Sequence[Notify | str]

_FAILURES_IN_A_ROW = 3
_OTHER_SENDER_WAIT_S = 5

log = logging.getLogger(__name__)


def receivers_of(webhook: Webhook | None = None, notify: NotifyArgument = ()) -> dict[str, Receiver]:
    """Return the receivers that a caller gave, by the names under which the store knows them."""
    receivers: dict[str, Receiver] = {} if webhook is None else {WEBHOOK: require(webhook, Webhook, "webhook")}
    for given in notify if isinstance(notify, list | tuple) else [notify]:
        receiver = Notify(given) if isinstance(given, str) else require(given, Notify, "notify")
        name, number = receiver.name, 1
        while receivers.get(name, receiver) != receiver:  # The two differ only in their secrets.
            number += 1
            name = f"{receiver.name}-{number}"
        receivers[name] = receiver
    return receivers


def send_notices(store: BaseStore, webhook: Webhook | None = None, notify: NotifyArgument = ()) -> list[str]:
    """Deliver the notices that are waiting, the most severe first, and any daily digest that is due.

    Once a store has been given a receiver, here or by `sweep`, it keeps all later news for it. An entry that makes an
    asset urgent or gives it an instruction is news at once, so call this after such entries.

    Parameters
    ----------
    store : Store
        An open store.
    webhook : Webhook, optional
        Where to post each notice as JSON.
    notify : Notify, str, or list of them, optional
        Mailboxes and chats, each as a `Notify` or its address.

    Returns
    -------
    list of str
        A warning for each receiver that has notices left, with its reason.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     coilwatch.send_notices(store, coilwatch.Webhook("https://example.org/hooks/secret"))
    []
    """
    receivers = receivers_of(webhook, notify)
    Outbox(as_store(store).database).register(receivers)
    return deliver(store, receivers)


def deliver(store: BaseStore, receivers: dict[str, Receiver]) -> list[str]:
    """Deliver to registered receivers, and return warnings. It raises no error, since the news is safe in the store."""
    warnings = []
    for name, receiver in receivers.items():
        run = _Run(store, Outbox(store.database), name, receiver)
        try:
            # A program that holds this lock also sends whatever is queued meanwhile.
            with store.database.job_lock(f"send-{name}", _OTHER_SENDER_WAIT_S) as is_ours:
                if is_ours:
                    warnings += run.send_all()
        except StoreError as error:
            warnings.append(f"Sending to {name} failed, and the rest is kept for the next sweep: {error}")
    return warnings


def is_digest_due(receiver: Receiver, last_day: date | None, now: datetime) -> bool:
    """Return True if a receiver takes a digest, and has not had today's although its time has come."""
    if not isinstance(receiver, Notify) or receiver.digest_at is None:
        return False
    return last_day != now.date() and now.time() >= receiver.digest_at.replace(tzinfo=None)


@dataclass
class _Run:
    """One pass over one receiver's queue. Each notice is tried once in it."""

    store: BaseStore
    outbox: Outbox
    name: str
    receiver: Receiver
    failure: str = ""
    refusal: str = ""

    def send_all(self) -> list[str]:
        known = self.outbox.receivers().get(self.name)
        if known is None:
            return []
        warnings = []
        if known.paused_until and known.paused_until > utc_now():
            self.failure = f"it asked for no message before {dates.moment(known.paused_until)} UTC"
        else:
            self._send_queue()
            now = datetime.now()
            if is_digest_due(self.receiver, known.last_digest, now):
                assert isinstance(self.receiver, Notify)
                delivery = send_words(self.receiver, *digest_of(self.store, now.date(), known.last_digest))
                if delivery.outcome == "sent":
                    self.outbox.note_digest(self.name, now.date())
                    log.info("Sent the daily digest to %s", self.name)
                else:
                    warnings.append(f"The daily digest to {self.name} failed ({delivery.reason}), and is still due.")
        return [*self._warnings(), *warnings]

    def _send_queue(self) -> None:
        tried: set[int] = set()
        queue: list[Notice] = []
        expected, failures = (0, 0), 0
        while failures < 2 * _FAILURES_IN_A_ROW and not self.store.database.is_stopping:
            mark = self.outbox.waiting_mark(self.name)
            if mark[0] != expected[0] or mark[1] > expected[1]:  # An urgent entry goes ahead of a long queue.
                queue = [each for each in self.outbox.notices(["waiting"], self.name) if each.number not in tried]
            if not queue:
                return
            # Either the receiver is down, or it fails on these messages. The least tried one will tell which.
            notice = queue[0] if failures < _FAILURES_IN_A_ROW else min(queue, key=lambda each: each.attempts)
            queue.remove(notice)
            tried.add(notice.number)
            delivery = self._send(notice)
            if delivery.outcome == "unavailable":
                return
            is_still_waiting = delivery.outcome == "failed"
            failures = failures + 1 if is_still_waiting else 0
            expected = mark if is_still_waiting else (mark[0] - 1, mark[1])

    def _send(self, notice: Notice) -> Delivery:
        message = notice.message
        if isinstance(self.receiver, Webhook):
            delivery = post_message(self.receiver, message, once=bool(self.failure))
        else:
            delivery = send_words(self.receiver, notice_title(message), notice_text(message), message["condition"])
        log.info(
            "Notice %d of %s to %s: %s %s",
            notice.number,
            message["asset"],
            self.name,
            delivery.outcome,
            delivery.reason,
        )
        if delivery.outcome == "sent":
            self.outbox.note_attempt(notice.number, "sent", "")
        elif delivery.outcome == "refused":
            self.refusal = delivery.reason
            self.outbox.note_attempt(notice.number, "refused", delivery.reason)
        else:
            self.failure = delivery.reason
            self.outbox.note_attempt(notice.number, "waiting", delivery.reason)
        if delivery.retry_after_s:
            # The store's clock drops fractions of a second.
            self.outbox.pause(self.name, utc_now() + timedelta(seconds=math.ceil(delivery.retry_after_s) + 1))
        return delivery

    def _warnings(self) -> list[str]:
        counts, who = self.outbox.counts(), "The webhook" if self.name == WEBHOOK else f"The receiver {self.name}"
        warnings = []
        if self.failure and (waiting := counts[self.name, "waiting"]):
            warnings.append(f"{who} failed ({self.failure}); {waiting:,} message(s) are kept for the next sweep.")
        if refused := counts[self.name, "refused"]:
            reason = self.refusal or self.outbox.notices(["refused"], self.name)[0].reason
            warnings.append(
                f"{who} refused ({reason}); {refused:,} message(s) are set aside. "
                "`coilwatch notices` lists, retries and drops them."
            )
        return warnings
