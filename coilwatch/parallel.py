"""Runs work in batches: in this process, on all local cores, or through any other executor."""

import gc
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from typing import TypeVar

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_whole_number
from coilwatch.hints import Hint

BATCH_ASSETS = 200
LEAST_ASSETS_PER_WORKER = 600
"""Below this, starting a process costs more than it saves."""

Batch = TypeVar("Batch")
Result = TypeVar("Result")
Progress = Callable[[int, int], object]
"""Called with the number of assets done, and the number to do."""


def no_progress(done: int, total: int) -> None:
    """Show nothing."""


def worker_count(assets: int, workers: int | None) -> int:
    """Return as many workers as were asked for, or else as many cores as the job can keep busy."""
    if workers is not None:
        return as_whole_number(workers, "workers", least=1)
    return max(1, min(usable_cores(), assets // LEAST_ASSETS_PER_WORKER))


def usable_cores() -> int:
    """Return the number of cores that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 60)  # Windows cannot wait on more than 61 processes.


@contextmanager
def local_executor(workers: int) -> Iterator[Executor | None]:
    """Give a pool that starts its processes as work arrives, or None if this process alone is to do the work."""
    if workers <= 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(
        workers, mp_context=get_context("spawn"), initializer=_start_worker, initargs=gc.get_threshold()
    )
    try:
        yield pool
    except BrokenExecutor:
        hint = Hint("workers", "1")
        raise InputError(
            f"a worker process died, possibly because memory ran out; try again with {hint}", hint
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(*collector_thresholds: int) -> None:
    gc.set_threshold(*collector_thresholds)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which then ends its workers.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot tell its workers to stop."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def map_batches(
    work: Callable[[Batch], Result],
    batches: Iterable[Batch],
    executor: Executor | None,
    in_flight: int,
    check_workers: Callable[[], None] = lambda: None,
) -> Iterator[Result]:
    """Yield each batch's result, in order. Batches are drawn only as they are needed, which bounds memory.

    `check_workers` is called each second while a result is awaited, and raises an error if none can come.
    """
    if executor is None:
        yield from map(work, batches)
        return
    pending: deque[Future[Result]] = deque()

    def oldest_result() -> Result:
        while not (pending[0].done() or wait([pending[0]], timeout=1).done):
            check_workers()
        return pending.popleft().result()

    for batch in batches:
        pending.append(executor.submit(work, batch))
        if len(pending) >= in_flight:
            yield oldest_result()
    while pending:
        yield oldest_result()
