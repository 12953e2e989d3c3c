import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import coilwatch
from coilwatch import Store, StoreError, restore_store
from coilwatch.drafts import draft_of
from tests.cli import coilwatch as run
from tests.coilwatch.store.database.test_failures import kill_after
from tests.compatibility.test_format_1 import FILES, assert_whole
from tests.stores import DAY, HEALTHY, every_row, put, start_arcing, values_of

DIES_WITH_A_LOG = """
import os, coilwatch
store = coilwatch.Store("fleet.db")
coilwatch.record_results(store, None, "T1", {"water": 7})
os._exit(0)
"""


@pytest.fixture
def backup():
    """Of fleet.db, which is closed."""
    with Store("fleet.db", create=True) as store:
        put(store, HEALTHY)
        store.backup("backup.db")
    return Path("backup.db")


def rows_of(location):
    with Store(location) as store:
        return every_row(store)


def test_a_store_in_use_is_restored_and_what_it_held_is_kept(store, db):
    put(store, HEALTHY)
    coilwatch.sweep(store, as_of=DAY)
    store.backup("backup.db")
    then, backup_bytes = every_row(store), Path("backup.db").read_bytes()
    start_arcing(store, "T1")
    now = every_row(store)
    kill_after(8, "restore", "backup.db", "--db", db)
    assert every_row(store) == now
    printed = run("restore", "backup.db", "--db", db).stdout
    assert "Restored 2 assets" in printed
    assert every_row(store) == then
    assert rows_of(printed.partition("kept as ")[2].strip()) == now
    assert Path("backup.db").read_bytes() == backup_bytes
    start_arcing(store, "T2")
    assert [shift.id for shift in coilwatch.sweep(store, as_of=DAY).changes["worse"]] == ["T2"]


def test_nothing_is_written_beside_the_log_of_a_store_that_was_moved(backup):
    subprocess.run([sys.executable, "-c", DIES_WITH_A_LOG], check=True)
    Path("fleet.db").rename("old.db")
    log = Path("fleet.db-wal").read_bytes()
    for command in (("backup", "fleet.db", "--db", backup), ("record", "T1", "h2=5", "--db", "fleet.db")):
        assert "is the log of a store that was moved" in run(*command, expect=2).stderr
    shutil.copy(backup, "fleet.db")
    with pytest.raises(StoreError, match="is the log of a store"):
        Store("fleet.db")
    Path("fleet.db").unlink()
    assert Path("fleet.db-wal").read_bytes() == log

    restore_store(backup, "fleet.db").kept.rename("old.db-wal")
    assert rows_of("fleet.db") == rows_of(backup)
    with Store("old.db") as old:
        assert values_of(old, "T1")[1:] == [{"water": 7}]


@pytest.mark.parametrize("place", [0, 3 * 4096])
def test_a_damaged_store_is_set_aside_as_it_is(backup, place):
    with Path("fleet.db").open("r+b") as file:
        file.seek(place)
        file.write(b"damage" * 2000)
    damaged = Path("fleet.db").read_bytes()
    assert restore_store(backup, "fleet.db").kept.read_bytes() == damaged
    assert rows_of("fleet.db") == rows_of(backup)


def test_a_damaged_store_is_not_moved_from_under_a_program_that_has_it_open(backup):
    with Path("fleet.db").open("r+b") as file:
        file.seek(3 * 4096)
        file.write(b"damage" * 500)
    with Store("fleet.db"), pytest.raises(StoreError, match="still in use"):
        restore_store(backup, "fleet.db")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[: len(data) // 2],
        lambda data: data[:8192] + b"\xff" * 8192 + data[16384:],
        lambda data: data.replace(b'"h2":10.0', b'"h2":90.0'),
        lambda data: b"",
        lambda data: b"asset,h2\n" * 100,
    ],
    ids=["cut short", "pages lost", "one digit changed", "empty", "a table"],
)
def test_a_damaged_backup_changes_nothing(backup, spoil):
    backup.write_bytes(spoil(backup.read_bytes()))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    with pytest.raises(StoreError, match=r"backup cannot be used|no backup here"):
        restore_store(backup, "fleet.db")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_backup_of_format_1_is_restored_and_left_as_it_is(db):
    shutil.copyfile(FILES / "store.db", "old.db")
    assert restore_store("old.db", db).kept is None
    with Store(db) as store:
        assert_whole(store.fleet())
    assert [path.read_bytes() for path in Path().glob("old.db*")] == [(FILES / "store.db").read_bytes()]


@contextmanager
def on_read_only_storage(file):
    """Permissions do not bind root, so root becomes nobody for the while."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(file, folder))
        copy.chmod(0o444)
        copy.parent.chmod(0o555)
        user = os.geteuid()
        os.seteuid(user or 65534)
        try:
            yield copy
        finally:
            os.seteuid(user)
            copy.parent.chmod(0o700)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
@pytest.mark.parametrize("name", ["backup.db", "fleet.db", FILES / "store.db"])
def test_a_store_on_read_only_storage_opens(backup, name, monkeypatch):
    # The user nobody may be unable to read this project, so the migrations are loaded from a copy.
    with tempfile.TemporaryDirectory() as readable:
        Path(readable).chmod(0o755)
        migrations = coilwatch.store.database.schema.MIGRATIONS
        monkeypatch.setattr("coilwatch.store.database.schema.MIGRATIONS", shutil.copytree(migrations, f"{readable}/m"))
        expected = rows_of(shutil.copyfile(name, "writable.db"))["sample"]
        with on_read_only_storage(name) as file, Store(file) as store:
            assert every_row(store)["sample"] == expected
            with pytest.raises(StoreError, match="is read-only"), store.database.writing():
                pass
            assert list(file.parent.iterdir()) == [file]


def test_the_next_backup_clears_away_killed_ones_and_nothing_else(backup):
    Path("copies").mkdir()
    kill_after(5, "backup", "copies/killed.db", "--db", "fleet.db")
    assert len(list(Path("copies").glob("killed.db.*.partial"))) == 1
    for folder, file in (("old.db.a1b2c3d4.partial", "old.db"), ("thesis.chapter1.partial", "notes.txt")):
        Path("copies", folder).mkdir()
        Path("copies", folder, file).write_text("x")
        for path in (Path("copies", folder, file), Path("copies", folder)):
            os.utime(path, (0, 0))
    with draft_of(Path("copies/running.db")) as running:
        running.touch()
        run("backup", "copies/next.db", "--db", "fleet.db")
        left = {path.name for path in Path("copies").iterdir()}
        assert left == {"next.db", "thesis.chapter1.partial", running.parent.name}
