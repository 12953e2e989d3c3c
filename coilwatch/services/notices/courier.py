"""Delivers notices between sweeps, for a program that keeps running."""

import logging
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from datetime import datetime

from coilwatch.fleet.values import utc_now
from coilwatch.services.notices.receivers import Receiver, keep_news_for
from coilwatch.services.notices.sending import Run, is_digest_due
from coilwatch.store import BaseStore
from coilwatch.store.outbox import Outbox

OpenStore = Callable[[], AbstractContextManager[BaseStore]]

LOOK_EVERY_S = 5
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 15, 600
_STOP_WAIT_S = 15

log = logging.getLogger(__name__)


class Route:
    """The deliveries to one receiver. After each failure it waits twice as long, but new news is tried at once."""

    def __init__(self, name: str, receiver: Receiver, stop: threading.Event) -> None:
        self.name, self._receiver, self._stop = name, receiver, stop
        self._pause_s, self._retry_at = 0.0, 0.0
        self._failed_mark = (0, 0)
        """The mark of the queue that the last failure left."""

    def is_due(self, store: BaseStore) -> bool:
        """Return True if there is something to send now. It costs two small queries."""
        outbox = Outbox(store.database)
        known, mark = outbox.receivers().get(self.name), outbox.waiting_mark(self.name)
        if known is None or (known.paused_until and known.paused_until > utc_now()):
            return False
        if mark == self._failed_mark and time.monotonic() < self._retry_at:
            return False
        return mark[0] > 0 or is_digest_due(self._receiver, known.last_digest, datetime.now())

    def deliver(self, store: BaseStore) -> None:
        """Make one pass over the queue, and set the time of the next if it fails."""
        outbox, run = Outbox(store.database), Run(store, self.name, self._receiver, self._stop)
        _, newest_before = outbox.waiting_mark(self.name)
        run.send_all()
        for warning in run.warnings:
            log.warning("%s", warning)
        self._pause_s = min(max(2 * self._pause_s, _FIRST_PAUSE_S), _LONGEST_PAUSE_S) if run.has_failed else 0
        self._retry_at = time.monotonic() + self._pause_s
        left, newest = outbox.waiting_mark(self.name)
        # A notice that came during the pass, and was not tried, must still look new.
        self._failed_mark = (left, min(newest, newest_before))


class Courier:
    """Sends new notices at once, whichever program queued them. A pass over each receiver's queue has a thread."""

    def __init__(self, receivers: Mapping[str, Receiver]) -> None:
        self._receivers = receivers
        self._wake, self._stop = threading.Event(), threading.Event()
        self._routes = [Route(name, receiver, self._stop) for name, receiver in receivers.items()]
        self._thread: threading.Thread | None = None
        self._passes: dict[str, threading.Thread] = {}
        self._last_problem = ""

    def start(self, open_store: OpenStore) -> None:
        """Go on delivering in the background, until `stop`. The store is opened for each step, so it may be away."""
        if self._receivers:
            with open_store() as store:
                keep_news_for(store, self._receivers)
            self._thread = threading.Thread(target=self._run, args=(open_store,), name="courier", daemon=True)
            self._thread.start()

    def wake(self) -> None:
        """Make the courier look now, because something may have been queued."""
        self._wake.set()

    def stop(self) -> None:
        """End the threads. What they have not sent stays in the store."""
        self._stop.set()
        self._wake.set()
        deadline = time.monotonic() + _STOP_WAIT_S
        if self._thread:
            self._thread.join(_STOP_WAIT_S)
        for thread in list(self._passes.values()):
            thread.join(max(deadline - time.monotonic(), 0))

    def _run(self, open_store: OpenStore) -> None:
        while not self._stop.is_set():
            self._wake.clear()
            self._with_store(open_store, lambda store: self._start_passes(store, open_store))
            self._wake.wait(LOOK_EVERY_S)

    def _start_passes(self, store: BaseStore, open_store: OpenStore) -> None:
        keep_news_for(store, self._receivers)  # A restored store may not know them.
        for route in self._routes:
            is_under_way = route.name in self._passes and self._passes[route.name].is_alive()
            if not is_under_way and route.is_due(store):
                thread = threading.Thread(target=self._with_store, args=(open_store, route.deliver), daemon=True)
                thread.start()
                self._passes[route.name] = thread

    def _with_store(self, open_store: OpenStore, step: Callable[[BaseStore], None]) -> None:
        try:
            with open_store() as store:
                step(store)
            self._last_problem = ""
        except Exception as error:  # The courier must outlast anything, or alarms would stop without a sign.
            if str(error) != self._last_problem:
                log.error("Notices cannot be sent: %s", error)
            self._last_problem = str(error)
