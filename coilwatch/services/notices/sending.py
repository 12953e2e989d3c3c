"""Delivers the store's notices. What cannot be delivered stays in the store, and never holds back the rest."""

import logging
import math
import threading
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from datetime import date, datetime, timedelta

from coilwatch.fleet.values import utc_now
from coilwatch.output.notices.delivery import Delivery
from coilwatch.output.notices.fitting import as_paragraphs
from coilwatch.output.notices.mail_and_chat import Recipient, send_words
from coilwatch.output.notices.text import notice_text, notice_title, work_text
from coilwatch.output.notices.webhook import Webhook, post_message
from coilwatch.services.notices.digest import digest_of
from coilwatch.services.notices.receivers import NotifyArgument, Receiver, keep_news_for, receivers_of
from coilwatch.store import BaseStore, StoreError, as_store
from coilwatch.store.outbox import WEBHOOK, WORK_WEBHOOK, Notice, NoticeState, Outbox
from engine import dates

_STATES: dict[str, NoticeState] = {"sent": "sent", "refused": "refused", "failed": "waiting", "unavailable": "waiting"}
_FAILURES_IN_A_ROW = 3
_OTHER_SENDER_WAIT_S = 5

log = logging.getLogger(__name__)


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
    keep_news_for(as_store(store), receivers)
    return deliver(store, receivers)


def deliver(store: BaseStore, receivers: Mapping[str, Receiver]) -> list[str]:
    """Deliver to registered receivers, and return warnings. It raises no error, since the news is safe in the store.

    Each receiver has a thread, so that one that is slow or silent holds up no other.
    """
    interrupted = threading.Event()
    runs = [Run(store, name, receiver, interrupted) for name, receiver in receivers.items()]
    threads = [threading.Thread(target=run.send_all, name=f"send-{run.name}", daemon=True) for run in runs]
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        interrupted.set()
    return [warning for run in runs for warning in run.warnings]


def is_digest_due(receiver: Receiver, last_day: date | None, now: datetime) -> bool:
    """Return True if a receiver takes a digest, and has not had today's although its time has come."""
    digest_at = receiver.address.digest_at if isinstance(receiver, Recipient) else None
    if digest_at is None:
        return False
    return last_day != now.date() and now.time() >= digest_at.replace(tzinfo=None)


class Run:
    """One pass over one receiver's queue. Each notice is tried once in it."""

    def __init__(self, store: BaseStore, name: str, receiver: Receiver, stop: threading.Event) -> None:
        self.store, self.outbox, self.name, self.receiver = store, Outbox(store.database), name, receiver
        self.warnings: list[str] = []
        self.has_failed = False
        """Whether something is left that a later pass should try again."""
        self._stop = stop
        self._setback: Delivery | None = None

    def send_all(self) -> None:
        """Send the notices that wait, and then the digest if it is due."""
        try:
            # A program that holds this lock also sends whatever is queued meanwhile.
            lock = self.store.database.job_lock(f"send-{self.name}", _OTHER_SENDER_WAIT_S)
            with _turn_of(self.receiver), lock as is_ours:
                if is_ours:
                    self._send_what_is_due()
        except Exception as error:  # Nobody would hear of an error that ended this thread.
            self.has_failed = True
            reason = error if isinstance(error, StoreError) else type(error).__name__
            self.warnings.append(f"Sending to {self.name} failed, and the rest is kept for the next sweep: {reason}")

    def _send_what_is_due(self) -> None:
        known = self.outbox.receivers().get(self.name)
        if known is None:
            return
        if known.paused_until and known.paused_until > utc_now():
            reason = f"it asked for no message before {dates.moment(known.paused_until)} UTC"
            self._setback = Delivery("unavailable", reason)
        else:
            self._send_queue()
        self._warn_of_notices()
        now = datetime.now()
        if is_digest_due(self.receiver, known.last_digest, now) and not self._is_stopping():
            self._send_digest(now.date(), known.last_digest)

    def _is_stopping(self) -> bool:
        return self._stop.is_set() or self.store.database.is_stopping

    def _send_digest(self, today: date, last_day: date | None) -> None:
        assert isinstance(self.receiver, Recipient)
        delivery = self._setback
        if delivery is None or delivery.outcome != "unavailable":
            delivery = send_words(self.receiver, *digest_of(self.store, today, last_day))
            self._heed(delivery)
        if delivery.outcome == "sent":
            self.outbox.note_digest(self.name, today)
            log.info("Sent the daily digest to %s", self.name)
        else:
            self.outbox.note_failed_digest(self.name, delivery.reason)
            self.warnings.append(f"The daily digest to {self.name} failed ({delivery.reason}), and is still due.")

    def _send_queue(self) -> None:
        tried: set[int] = set()
        queue: list[Notice] = []
        expected, failures = (0, 0), 0
        while failures < 2 * _FAILURES_IN_A_ROW and not self._is_stopping():
            mark = self.outbox.waiting_mark(self.name)
            if mark[0] != expected[0] or mark[1] > expected[1]:  # An urgent entry goes ahead of a long queue.
                queue = [each for each in self.outbox.notices(["waiting"], self.name) if each.number not in tried]
            if not queue:
                return
            # Either the receiver is down, or it fails on these messages. The least tried one will tell which.
            notice = queue[0] if failures < _FAILURES_IN_A_ROW else self._least_tried(queue)
            queue.remove(notice)
            tried.add(notice.number)
            delivery = self._send(notice)
            if delivery.outcome == "unavailable":
                return
            is_still_waiting = delivery.outcome == "failed"
            if is_still_waiting and self.name == WORK_WEBHOOK:
                # Sent after the item's later messages, this one would undo them in the other system.
                tried.update(each.number for each in queue if _is_of_same_item(each, notice))
                queue = [each for each in queue if each.number not in tried]
            failures = failures + 1 if is_still_waiting else 0
            expected = mark if is_still_waiting else (mark[0] - 1, mark[1])

    def _least_tried(self, queue: list[Notice]) -> Notice:
        notice = min(queue, key=lambda each: each.attempts)
        if self.name == WORK_WEBHOOK:
            return next(each for each in queue if _is_of_same_item(each, notice))
        return notice

    def _send(self, notice: Notice) -> Delivery:
        message = notice.message
        text = work_text(message) if self.name == WORK_WEBHOOK else notice_text(message)
        if isinstance(self.receiver, Webhook):
            delivery = post_message(self.receiver, message, text, once=self.has_failed)
        else:
            delivery = send_words(self.receiver, notice_title(message), as_paragraphs(text), message["condition"])
        outcome = f"{delivery.outcome} {delivery.reason}".strip()
        log.info("Notice %d of %s to %s: %s", notice.number, message["asset"], self.name, outcome)
        self.outbox.note_attempt(notice.number, _STATES[delivery.outcome], delivery.reason)
        self._heed(delivery)
        return delivery

    def _heed(self, delivery: Delivery) -> None:
        if _STATES[delivery.outcome] == "waiting":
            self._setback, self.has_failed = delivery, True
        if delivery.retry_after_s:
            # The store's clock drops fractions of a second.
            self.outbox.pause(self.name, utc_now() + timedelta(seconds=math.ceil(delivery.retry_after_s) + 1))

    def _warn_of_notices(self) -> None:
        counts = self.outbox.counts()
        who = "The webhook" if self.name == WEBHOOK else f"The receiver {self.name}"
        if self._setback and (waiting := counts[self.name, "waiting"]):
            reason = self._setback.reason
            self.warnings.append(f"{who} failed ({reason}); {waiting:,} message(s) are kept for the next sweep.")
        if refused := counts[self.name, "refused"]:
            reason = self.outbox.notices(["refused"], self.name)[0].reason
            self.warnings.append(
                f"{who} refused ({reason}); {refused:,} message(s) are set aside. "
                "`coilwatch notices` lists, retries and drops them."
            )


def _is_of_same_item(one: Notice, other: Notice) -> bool:
    return bool(one.message["item"]["id"] == other.message["item"]["id"])


def _turn_of(receiver: Receiver) -> AbstractContextManager[object]:
    return receiver.turns.passes if isinstance(receiver, Recipient) else nullcontext()
