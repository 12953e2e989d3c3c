"""Works out a slow view in the background. A browser is shown the progress, and the result is kept."""

import threading
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any, TypeVar

from fastapi import Request

Value = TypeVar("Value")
Progress = Callable[[int, int], None]
"""Is told how many assets are done, and how many there are."""

PATIENCE_S = 1.0
"""A view that is ready within this time is shown at once."""
_MOST_KEPT = 8
_MOST_AT_ONCE = 2


@dataclass
class SlowView:
    """One view that is being worked out, or has been."""

    title: str
    done: int = 0
    total: int = 0
    is_dropped: bool = False
    outcome: Future[Any] = field(default_factory=Future)

    def note(self, done: int, total: int) -> None:
        """Keep the progress, and break the work off if nobody can ask for its result any more."""
        self.done, self.total = done, total
        if self.is_dropped:
            raise InterruptedError(f"{self.title} was broken off. Ask for it again.")


class StillWorkingError(Exception):
    """The view is not ready. The app answers with a page that shows its progress and asks again."""

    def __init__(self, view: SlowView) -> None:
        super().__init__(view.title)
        self.view = view


class SlowViews:
    """The last few slow views that were asked for."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._views: OrderedDict[str, SlowView] = OrderedDict()
        self._workers = ThreadPoolExecutor(_MOST_AT_ONCE, "slow-view")

    def result(self, request: Request | None, key: str, title: str, work: Callable[[Progress], Value]) -> Value:
        """Return what `work` gives. It runs once for each `key`, which should name all that the result depends on.

        A browser's request for a page ends in StillWorkingError if that takes long. Any other caller waits.
        """
        view = self._started(key, title, work)
        if request is not None and _asks_for_page(request) and not wait([view.outcome], PATIENCE_S).done:
            raise StillWorkingError(view)
        try:
            value: Value = view.outcome.result()
        except Exception:
            self.forget(key)  # A failure is told once, and the next request tries again.
            raise
        return value

    def forget(self, key: str) -> None:
        """Drop a view, so that the next request works it out again."""
        with self._lock:
            self._views.pop(key, None)

    def stop(self) -> None:
        """Break off all work after its present batch."""
        with self._lock:
            for view in self._views.values():
                view.is_dropped = True
        self._workers.shutdown(cancel_futures=True)

    def _started(self, key: str, title: str, work: Callable[[Progress], object]) -> SlowView:
        with self._lock:
            if key not in self._views:
                view = self._views[key] = SlowView(title)
                view.outcome = self._workers.submit(work, view.note)
            self._views.move_to_end(key)
            finished = [each for each, view in self._views.items() if view.outcome.done()]
            for old_key in finished[:-_MOST_KEPT]:
                del self._views[old_key]
            return self._views[key]


def _asks_for_page(request: Request) -> bool:
    return "text/html" in request.headers.get("accept", "") and not request.query_params.get("export")
