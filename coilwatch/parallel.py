"""Runs work in batches: in this process, on all local cores, or through any other executor."""

import gc
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from typing import TypeVar

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_whole_number
from coilwatch.hints import Hint

BATCH_ASSETS = 200
LEAST_ASSETS_PER_WORKER = 600
"""Below this, starting a process costs more than it saves."""

Batch = TypeVar("Batch")
Result = TypeVar("Result")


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
    pool = ProcessPoolExecutor(
        workers, mp_context=get_context("spawn"), initializer=gc.set_threshold, initargs=gc.get_threshold()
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


def map_batches(
    work: Callable[[Batch], Result], batches: Iterable[Batch], executor: Executor | None, in_flight: int
) -> Iterator[Result]:
    """Yield each batch's result, in order. Batches are drawn only as they are needed, which bounds memory."""
    if executor is None:
        yield from map(work, batches)
        return
    pending: deque[Future[Result]] = deque()
    for batch in batches:
        pending.append(executor.submit(work, batch))
        if len(pending) >= in_flight:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
