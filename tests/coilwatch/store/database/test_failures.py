"""Kills, full disks and writers at once lose nothing and leave nothing half-written."""

import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

import pytest
from sqlalchemy import event

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.public_store import Store
from coilwatch.services.sweeps.sweep import sweep
from coilwatch.store import StoreError
from engine.asset import Sample
from tests.stores import DAY, HEALTHY, STAMP, every_row, put, start_arcing, values_of

# Runs a command in small batches, and halts it after a given statement that writes, to be killed there.
HALTING = """
import sys
from sqlalchemy import Engine, event
from coilwatch.cli import main
from coilwatch.store.database import connection as database
from coilwatch.services.assessing import stored_batches as workers

database._KEYS_PER_QUERY = workers.BATCH_ASSETS = 4
left = int(sys.argv.pop(1))

@event.listens_for(Engine, "after_cursor_execute")
def halt(connection, cursor, statement, *_):
    global left
    left -= statement.lstrip().startswith(("INSERT", "UPDATE", "DELETE", "CREATE"))
    if not left:
        print("halted", flush=True)
        sys.stdin.read()

main()
"""


def kill_after(writes, *arguments):
    command = [sys.executable, "-c", HALTING, str(writes), *map(str, arguments)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        said = process.stdout.readline()
        process.kill()
    assert said == "halted\n"


def simulated(assets, samples=3):
    return read_files([write_fleet_csv(Path("fleet.csv"), assets, samples)], load_knowledge()).fleet


def test_a_killed_import_leaves_nothing(db):
    fleet, moments = simulated(20), random.Random(db.startswith("postgres"))
    kill_after(moments.randint(2, 30), "import", "fleet.csv", "--db", db)  # While it makes the tables.
    with Store(db, create=True) as store:
        put(store, HEALTHY)
        before = every_row(store)
        for writes in moments.sample(range(2, 26), 2):
            kill_after(writes, "import", "fleet.csv", "--db", db)
            assert every_row(store) == before
        assert store.import_fleet(fleet).samples == 60


def test_a_killed_sweep_leaves_the_last_one_in_view_and_blocks_nobody(store, db):
    put(store, HEALTHY)
    first = sweep(store, as_of=DAY).run
    start_arcing(store, "T1")
    store.import_fleet(simulated(18))
    before = store.summaries()
    # Five batches follow the first write, and the last eight writes are those that bring them into view.
    moments = random.Random(db.startswith("postgres"))
    for writes in (moments.randint(3, 6), moments.randint(10, 16)):
        kill_after(writes, "sweep", "--as-of", AS_OF, "--db", db)
        assert (store.summaries(), store.last_sweep()) == (before, first)
    result = sweep(store, as_of=AS_OF, wait_s=5)
    assert [shift.id for shift in result.changes["worse"]] == ["T1"]
    assert len(every_row(store)["assessment"]) == 2 + 20


def test_a_full_disk_loses_nothing():
    fleet = simulated(60, 10)

    def fill_the_disk(connection, *_):
        connection.execute("PRAGMA max_page_count = 1")  # Which SQLite raises to the present size.

    for write in (lambda store: store.import_fleet(fleet), lambda store: sweep(store, as_of=AS_OF)):
        with Store("fleet.db", create=True) as store:
            before = store.summaries(), every_row(store)["sample"]
            event.listen(store.database._backend.engine, "checkout", fill_the_disk)
            with pytest.raises(StoreError, match="disk is full; free some space"):
                write(store)
        with Store("fleet.db") as store:
            assert (store.summaries(), every_row(store)["sample"]) == before
            write(store)
            assert store.summaries() != before[0]


def test_a_backup_that_runs_out_of_room_leaves_no_file():
    resource = pytest.importorskip("resource")
    with Store("fleet.db", create=True) as store:
        store.import_fleet(simulated(100, 20))
        Path("backups").mkdir()
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, limits[1]))
        try:
            with pytest.raises(StoreError, match="full"):
                store.backup("backups/copy.db")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(Path("backups").iterdir()) == []


def test_two_imports_at_once_into_a_new_store_add_the_file_once(db):
    simulated(200)
    command = [sys.executable, "-m", "coilwatch", "import", "fleet.csv", "--db", db]
    processes = [subprocess.Popen(command) for _ in range(2)]
    assert [process.wait(120) for process in processes] == [0, 0]
    with Store(db) as store:
        assert (store.count(), len(every_row(store)["sample"])) == (200, 600)


def test_twenty_writers_during_two_sweeps_lose_nothing(store, db):
    put(store, HEALTHY)
    store.import_fleet(simulated(30))
    with Store(db) as other, ThreadPoolExecutor(22) as pool:
        sweeps = [pool.submit(sweep, each, as_of=AS_OF) for each in (store, other)]
        writes = [
            pool.submit((store, other)[n % 2].add_sample, "T1", Sample({"water": n}, datetime(2025, 5, 2)), STAMP)
            for n in range(60)
        ]
        assert all(write.result() for write in writes)
        assert sorted(len(each.result().changes["new"]) for each in sweeps) == [0, 32]
    assert sorted(values["water"] for values in values_of(store, "T1")[1:]) == list(range(60))
