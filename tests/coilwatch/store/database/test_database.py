import socket
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from coilwatch.example.fleet import example_fleet
from coilwatch.public_store import Store
from coilwatch.services.sweeps.sweep import sweep
from coilwatch.store import StoreError
from coilwatch.store.database import connection as database
from coilwatch.store.database import schema
from coilwatch.store.database.tables.base import metadata
from tests.stores import DAY, HEALTHY, every_row, postgres_schema, put, start_arcing


def test_the_migrations_give_the_tables_of_the_models(store):
    with store.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    newest_first = [script.revision for script in ScriptDirectory(str(schema.MIGRATIONS)).walk_revisions()]
    assert newest_first == list(reversed(schema.REVISIONS))


def test_a_current_store_opens_without_alembic(store, db, monkeypatch):
    put(store, HEALTHY)
    monkeypatch.setitem(sys.modules, "alembic", None)
    with Store(db, create=True) as again:
        assert again.count() == 2


def test_a_newer_store_is_refused_untouched(store, db):
    put(store, HEALTHY)
    with store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = 'coilwatch_99'")
    before = every_row(store)
    with pytest.raises(StoreError, match="newer release"):
        Store(db, create=True)
    assert every_row(store) == before


def test_another_programs_file_is_refused_untouched():
    with closing(sqlite3.connect("other.db")) as other:
        other.execute("CREATE TABLE asset (x)")
    Path("notes.txt").write_text("not a database\n" * 50, encoding="utf-8")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for name, message in [("other.db", "another program"), ("notes.txt", "not a database")]:
        with pytest.raises(StoreError, match=message):
            Store(name, create=True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_mistyped_place_gets_no_store(db):
    for _ in range(2):
        with pytest.raises(StoreError, match="no store here"):
            Store(db)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:hunter2@127.0.0.1:{port}/fleet",
        "postgres://me@127.0.0.1:{port}/fleet?password=hunter2",
        "postgresql://me:x@hunter2@127.0.0.1:{port}/fleet",
        "postgresql://me:hunter2@127.0.0.1:port/fleet",
        "mysql://me:hunter2@127.0.0.1:{port}/fleet",
    ],
)
def test_no_message_shows_the_password(url):
    with socket.socket() as ours_and_closed:
        ours_and_closed.bind(("127.0.0.1", 0))
        with pytest.raises(StoreError) as refusal:
            Store(url.format(port=ours_and_closed.getsockname()[1]))
    assert "hunter2" not in str(refusal.value)
    assert "\n" not in str(refusal.value)


def test_a_missing_driver_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "coilwatch.store.database.postgres_link", raising=False)
    with pytest.raises(StoreError, match=r"psycopg\[binary\]"):
        Store("postgresql://me@127.0.0.1/fleet")


def test_a_writer_that_waits_too_long_is_told_so_while_readers_go_on(store, db, monkeypatch):
    monkeypatch.setattr(database, "LOCK_WAIT_S", 0.1)
    with Store(db) as other, store.database.writing():
        assert other.count() == 0
        with pytest.raises(StoreError, match="try again"):
            put(other, HEALTHY)


def test_a_backup_holds_all_that_is_committed_and_replaces_nothing(store, db):
    store.import_fleet(example_fleet(DAY))
    sweep(store, as_of=DAY)
    before = every_row(store)
    with Store(db) as other, other.database.writing() as unfinished:
        unfinished.exec_driver_sql("UPDATE asset SET site = 'half-written'")
        store.backup("copy.db")
    with Store("copy.db") as copy:
        assert every_row(copy) == before
    with pytest.raises(StoreError, match="already exists"):
        store.backup("copy.db")


def test_a_backup_restores_into_postgres_and_takes_new_rows():
    with postgres_schema() as url, Store("fleet.db", create=True) as store:
        put(store, HEALTHY)
        sweep(store, as_of=DAY)
        store.backup(url)
        with pytest.raises(StoreError, match="already holds"):
            store.backup(url)
        with Store(url) as restored:
            assert every_row(restored) == every_row(store)
            start_arcing(restored, "T1")
            assert [shift.id for shift in sweep(restored, as_of=DAY).changes["worse"]] == ["T1"]
