"""Delivers notices between sweeps, for a program that keeps running."""

import logging
import threading
import time
from datetime import datetime

from coilwatch.fleet.values import utc_now
from coilwatch.services.notices.sending import Receiver, deliver, is_digest_due
from coilwatch.store import BaseStore
from coilwatch.store.outbox import Outbox

LOOK_EVERY_S = 5
_RETRY_EVERY_S = 120
_STOP_WAIT_S = 15

log = logging.getLogger(__name__)


class Courier:
    """Sends new notices at once, whichever program queued them, and tries a failing receiver every two minutes."""

    def __init__(self, receivers: dict[str, Receiver]) -> None:
        self.receivers = receivers
        self._setbacks: dict[str, tuple[tuple[int, int], float]] = {}
        """For each receiver whose last run left something: its queue's mark then, and when to try again."""
        self._wake, self._is_stopping = threading.Event(), False
        self._thread: threading.Thread | None = None

    def deliver_due(self, store: BaseStore) -> None:
        """Deliver whatever is due now. It costs a few small queries if nothing is."""
        outbox = Outbox(store.database)
        outbox.register(self.receivers)  # A restored store may not know them.
        for name, receiver in self.receivers.items():
            if not self._is_due(outbox, name, receiver):
                continue
            mark_before = outbox.waiting_mark(name)
            warnings = deliver(store, {name: receiver})
            for warning in warnings:
                log.warning("%s", warning)
            self._setbacks.pop(name, None)
            known = outbox.receivers().get(name)
            is_paused = known and known.paused_until and known.paused_until > utc_now()
            if warnings and not is_paused:
                left, newest = outbox.waiting_mark(name)
                # A notice that came during the run, and was not tried, must still look new.
                self._setbacks[name] = (left, min(newest, mark_before[1])), time.monotonic() + _RETRY_EVERY_S

    def _is_due(self, outbox: Outbox, name: str, receiver: Receiver) -> bool:
        known, mark = outbox.receivers().get(name), outbox.waiting_mark(name)
        if known is None or (known.paused_until and known.paused_until > utc_now()):
            return False
        failed_mark, retry_at = self._setbacks.get(name, (None, 0.0))
        if mark == failed_mark and time.monotonic() < retry_at:
            return False
        return mark[0] > 0 or is_digest_due(receiver, known.last_digest, datetime.now())

    def start(self, store: BaseStore) -> None:
        """Go on delivering in a thread, until `stop`."""
        Outbox(store.database).register(self.receivers)
        if self.receivers:
            self._thread = threading.Thread(target=self._run, args=(store,), name="courier", daemon=True)
            self._thread.start()

    def wake(self) -> None:
        """Make the thread look now, because something may have been queued."""
        self._wake.set()

    def stop(self) -> None:
        """End the thread. What it has not sent stays in the store."""
        self._is_stopping = True
        self._wake.set()
        if self._thread:
            self._thread.join(_STOP_WAIT_S)

    def _run(self, store: BaseStore) -> None:
        last_problem = ""
        while not self._is_stopping:
            self._wake.clear()
            try:
                self.deliver_due(store)
                last_problem = ""
            except Exception as error:  # This thread must outlast anything, or alarms would stop without a sign.
                if str(error) != last_problem:
                    log.error("Notices cannot be sent: %s", error)
                last_problem = str(error)
            self._wake.wait(LOOK_EVERY_S)
