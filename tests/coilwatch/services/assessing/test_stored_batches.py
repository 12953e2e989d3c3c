import json
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch.errors import InputError
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.public_store import Store
from coilwatch.services.assessing import stored_batches
from coilwatch.services.assessing.in_memory import assess_fleet
from coilwatch.services.sweeps.sweep import sweep
from coilwatch.store.records.loading import BATCH_BYTES, key_batches
from tests.stores import every_row

ASSETS = 60
WORKER = """
import asyncio, sys
from distributed import Worker

async def work():
    async with Worker(sys.argv[1], nthreads=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as worker:
        await worker.finished()

asyncio.run(work())
"""


@pytest.fixture
def fleet(monkeypatch):
    monkeypatch.setattr(stored_batches, "BATCH_ASSETS", 4)
    return read_files([write_fleet_csv(Path("fleet.csv"), ASSETS, 4)], load_knowledge()).fleet


def assert_same_as_in_one_process(result, store, fleet):
    direct = json.loads(assess_fleet(fleet, as_of=AS_OF).to_json())
    assert json.loads("".join(result.json_chunks()))["assets"] == direct["assets"]
    assert len(every_row(store)["assessment"]) == result.reassessed == ASSETS


def test_local_workers_give_the_same_results(fleet):
    with Store("fleet.db", create=True) as store:
        store.import_fleet(fleet)
        assert_same_as_in_one_process(sweep(store, as_of=AS_OF, workers=2), store, fleet)


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(store, fleet):
    distributed = pytest.importorskip("distributed")
    store.import_fleet(fleet)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        address = cluster.scheduler_address
        processes = [subprocess.Popen([sys.executable, "-c", WORKER, address]) for _ in range(2)]

        def kill_one_midway(done, total):
            if done == 12:
                processes[0].kill()

        try:
            cluster.wait_for_workers(2, timeout=90)
            result = sweep(store, as_of=AS_OF, scheduler=address, progress=kill_one_midway)
            assert processes[0].wait(10) != 0
        finally:
            for process in processes:
                process.kill()
                process.wait()
    assert_same_as_in_one_process(result, store, fleet)


def test_a_sweep_that_loses_its_last_worker_ends_and_frees_the_lock(fleet, monkeypatch):
    distributed = pytest.importorskip("distributed")
    with (
        Store("fleet.db", create=True) as store,
        distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        subprocess.Popen([sys.executable, "-c", WORKER, cluster.scheduler_address]) as worker,
    ):
        try:
            store.import_fleet(fleet)
            cluster.wait_for_workers(1, timeout=90)
            monkeypatch.setattr(stored_batches, "_CLUSTER_WAIT_S", 2)
            with pytest.raises(InputError, match="has had no workers"):
                sweep(store, scheduler=cluster.scheduler_address, progress=lambda done, _: done and worker.kill())
        finally:
            worker.kill()
        assert store.last_sweep() is None
        assert sweep(store, as_of=AS_OF, wait_s=0).reassessed == ASSETS


def test_a_result_that_has_arrived_counts_though_its_worker_then_dies(fleet, monkeypatch):
    distributed = pytest.importorskip("distributed")
    fetch = distributed.Future._result

    async def fetch_and_lose(future, *args, **kwargs):
        result = await fetch(future, *args, **kwargs)
        future._state.lose()  # What dask does on the news of the death, which no kill can be timed to hit.
        return result

    monkeypatch.setattr(distributed.Future, "_result", fetch_and_lose)
    with (
        Store("fleet.db", create=True) as store,
        distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        subprocess.Popen([sys.executable, "-c", WORKER, cluster.scheduler_address]) as worker,
    ):
        try:
            store.import_fleet(fleet)
            cluster.wait_for_workers(1, timeout=90)
            result = sweep(store, as_of=AS_OF, scheduler=cluster.scheduler_address)
        finally:
            worker.kill()
        assert_same_as_in_one_process(result, store, fleet)


def test_batches_are_bounded_in_assets_and_in_bytes():
    sizes = [(1, 10), (2, 10), (3, 10), (4, BATCH_BYTES), (5, 10)]
    assert list(key_batches(sizes, 2)) == [[1, 2], [3], [4], [5]]
