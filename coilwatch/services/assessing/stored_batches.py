"""Hands stored assets to workers in batches. Only this process talks to the store, so workers need no password."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from typing import Any, TypeVar

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.parallel import BATCH_ASSETS, local_executor, map_batches, worker_count
from coilwatch.store.database.connection import Database
from coilwatch.store.records.loading import StoredAsset, load_batches

Result = TypeVar("Result")
Workers = tuple[Executor | None, int, Callable[[], None]]
"""An executor, or None for this process alone; the number of tasks that it runs at once; and a check that it lives."""

_MOST_BATCHES_IN_FLIGHT = 64
_CLUSTER_WAIT_S = 30


def map_assets(
    work: Callable[[list[Any]], Result],
    database: Database,
    sizes: Sequence[tuple[int, int]],
    workers: int | None,
    scheduler: str | None = None,
    attach: Callable[[list[StoredAsset]], list[Any]] = list,
) -> Iterator[Result]:
    """Yield one result for each batch of the assets whose keys and stored bytes are in `sizes`.

    `attach` runs in this process, and gives what `work` gets in place of the bare batch.
    """
    if not sizes:
        return
    batches = map(attach, load_batches(database, sizes, BATCH_ASSETS))
    with _cluster(scheduler) if scheduler else _local(len(sizes), workers) as (executor, count, check):
        yield from map_batches(work, batches, executor, min(2 * count, _MOST_BATCHES_IN_FLIGHT), check)


@contextmanager
def _local(assets: int, workers: int | None) -> Iterator[Workers]:
    count = worker_count(assets, workers)
    with local_executor(count) as executor:
        yield executor, count, lambda: None


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    """dask gives a dead worker's batches to another, and each batch's result is stored once, here."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        hint = Hint("scheduler")
        raise InputError(f"{hint} needs dask: pip install 'dask[distributed]'", hint) from None
    try:
        client: Any = Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"no dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CLUSTER_WAIT_S)
        except TimeoutError:
            raise InputError(f"the dask scheduler at {address} has no workers") from None
        try:
            yield _ClusterExecutor(client), _threads_of(client) + 1, _ClusterWatch(client, address).check
        except (KilledWorker, CancelledError) as error:
            raise InputError(f"the cluster at {address} gave up, and the sweep changed nothing: {error}") from None


def _threads_of(client: Any) -> int:
    """Return the number of tasks that a cluster can run at once. It is 0 if the scheduler does not answer."""
    try:
        return sum(client.sync(client.scheduler.ncores, callback_timeout=_CLUSTER_WAIT_S).values())
    except (OSError, AttributeError):  # The client has no scheduler once it has lost it.
        return 0


class _ClusterExecutor(Executor):
    """dask's own executor fails if a worker dies just after its result has arrived. This one keeps the result."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        import asyncio

        remote = self._client.submit(fn, *args, pure=False, **kwargs)

        async def fetch() -> Result:
            result: Result = await remote
            return result

        return asyncio.run_coroutine_threadsafe(fetch(), self._client.loop.asyncio_loop)


class _ClusterWatch:
    """dask waits for ever for a new worker. A sweep must not, because it holds the lock."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._empty_since: float | None = None

    def check(self) -> None:
        asked = time.monotonic()
        if _threads_of(self._client):
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = asked
        elif asked - self._empty_since >= _CLUSTER_WAIT_S:
            raise InputError(
                f"the cluster at {self._address} has had no workers for {_CLUSTER_WAIT_S} s, "
                "and the sweep changed nothing"
            )
