"""SIGTERM closes the store, and no worker outlives its parent."""

import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil
import pytest

from benchmarks.fleets import write_fleet_csv
from coilwatch import Store, import_reading, read_files
from tests.receivers import wait_until
from tests.stores import HEALTHY, put, values_of

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
ENTRY = {"asset": "T1", "results": {"water": 7}}


@contextmanager
def running(*arguments):
    command = [sys.executable, "-m", "coilwatch", *arguments, "--db", "fleet.db"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def server():
    with running("serve", "--port", "0") as process:
        address = next(found[0] for line in process.stderr if (found := re.search(r"http://\S+", line)))
        with httpx.Client(base_url=address, trust_env=False, timeout=60, limits=httpx.Limits()) as client:
            yield process, client


@pytest.fixture(autouse=True)
def _store(_own_folder_and_settings):
    with Store("fleet.db", create=True) as store:
        put(store, HEALTHY)


def add_many_assets():
    import_reading("fleet.db", read_files(write_fleet_csv(Path("fleet.csv"), 1000, 2)))


def test_a_stopped_server_leaves_its_entries_in_one_file_even_during_a_sweep():
    add_many_assets()
    with server() as (process, client):
        assert client.post("/api/results", json=ENTRY).json()["saved"]
        client.post("/api/sweep")
        wait_until(lambda: client.get("/api/sweep").json()["total"])
        process.terminate()
        assert process.wait(60) == 0
        assert "Traceback" not in process.stderr.read()
    assert not Path("fleet.db-wal").exists()
    with Store(shutil.move("fleet.db", "moved.db")) as store:
        assert values_of(store, "T1")[1:] == [{"water": 7}]


def test_pages_are_served_while_sixty_writers_wait_and_a_stop_turns_them_away():
    with server() as (process, client), Store("fleet.db") as store, ThreadPoolExecutor(60) as pool:
        with store.database.writing():
            answers = [pool.submit(client.post, "/api/results", json=ENTRY) for _ in range(60)]
            wait_until(lambda: len(psutil.Process(process.pid).net_connections()) > 60)
            for _ in range(5):
                assert client.get("/", timeout=30).status_code == 200
            process.terminate()
            assert {answer.result().status_code for answer in answers} == {503}
            assert process.wait(60) == 0
        assert len(values_of(store, "T1")) == 1


@pytest.mark.parametrize(("end", "code"), [("terminate", 143), ("kill", -9)])
def test_workers_end_with_their_sweep(end, code):
    add_many_assets()
    with running("sweep", "--workers", "2") as process:
        wait_until(lambda: len(psutil.Process(process.pid).children()) >= 3)  # One tracks the pool's resources.
        children = psutil.Process(process.pid).children()
        time.sleep(0.5)
        getattr(process, end)()
        assert process.wait(60) == code
        wait_until(lambda: not any(map(is_alive, children)))
    assert end == "kill" or not Path("fleet.db-wal").exists()


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_repeating_sweep_ends_with_success():
    with running("sweep", "--every", "1h") as process:
        next(line for line in process.stdout if line.startswith("Reassessed"))
        process.terminate()
        assert process.wait(60) == 0
    assert not Path("fleet.db-wal").exists()
