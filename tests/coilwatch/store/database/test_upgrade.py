"""The released store of format 1, opened by this release."""

import shutil
import sqlite3
import zlib
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
from sqlalchemy import create_engine

import coilwatch
from coilwatch.output.notices.text import notice_text
from coilwatch.store.database import schema
from coilwatch.store.database.location import database_url
from coilwatch.store.outbox import Outbox
from engine.assessment import Assessment
from tests.compatibility.stored import copy_as_stored, rows_in
from tests.compatibility.test_format_1 import FILES, assert_whole
from tests.stores import STAMP, every_row


@pytest.fixture
def old_store(db):
    return copy_as_stored(FILES / "store.db", db)


def test_every_value_outlasts_the_upgrade(old_store):
    before = rows_in(old_store)
    with coilwatch.Store(old_store) as store:
        assert_whole(store.fleet())
    after = rows_in(old_store)
    del before["alembic_version"]
    for row in before["asset"]:
        row["revision"] += len(schema.REVISIONS) - 1
    for name, rows in before.items():
        assert [{key: new[key] for key in old} for old, new in zip(rows, after[name], strict=True)] == rows


def test_old_summaries_await_a_sweep_and_old_documents_load(old_store):
    with coilwatch.Store(old_store) as store:
        documents = [Assessment.from_json(zlib.decompress(row.document)) for row in every_row(store)["assessment"]]
        assert {each.id: each.condition for each in documents} == {"T1": "urgent", "T1-LTC": "normal"}
        assert [(each.pending, each.instructions) for each in store.summaries()] == [(True, [])] * 2
        swept = coilwatch.sweep(store, as_of=date(2025, 8, 1))
        assert (swept.reassessed, swept.newly_instructed) == (2, ["T1"])
        assert "If it is still in service, take it out" in store.summaries()[0].instructions[0].text
        store.add_sample("T1", coilwatch.Sample({"bushing_power_factor": 0.3}, position="H1", source="field"), STAMP)
        assert store.load("T1")[1].samples[-1].position == "H1"


def test_news_that_the_webhook_had_not_received_is_still_kept_for_it(old_store):
    engine = create_engine(database_url(old_store))
    with engine.begin() as connection:
        connection.exec_driver_sql("UPDATE sweep SET has_webhook = true")
        urgent = "SELECT id FROM assessment WHERE condition = 'urgent'"
        connection.exec_driver_sql(
            f"UPDATE shift SET to_send = true WHERE kind = 'new' AND assessment_id IN ({urgent})"
        )
    engine.dispose()
    with coilwatch.Store(old_store) as store:
        (notice,) = Outbox(store.database).notices()
    assert (notice.receiver, notice.state) == ("webhook", "waiting")
    assert notice_text(notice.message).startswith("T1 (Øresund) is urgent as of 1 Aug 2025")


def test_an_interrupted_upgrade_leaves_format_1_and_one_copy(old_store, monkeypatch):
    before, upgrade = rows_in(old_store), schema.upgrade

    def interrupted(connection):
        upgrade(connection)
        raise KeyboardInterrupt

    monkeypatch.setattr(schema, "upgrade", interrupted)
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            coilwatch.Store(old_store)
    assert rows_in(old_store) == before
    assert [path.name for path in Path().glob("fleet.db.*")] == ([] if "://" in old_store else ["fleet.db.format-1"])


def test_the_copy_holds_what_was_still_in_the_log_and_replaces_no_file(caplog):
    shutil.copyfile(FILES / "store.db", "fleet.db")
    Path("fleet.db.format-1").write_bytes(b"an earlier copy")
    with closing(sqlite3.connect("fleet.db", isolation_level=None)) as old_release:
        old_release.execute("UPDATE event SET note = 'only in the log'")
        before = rows_in("fleet.db")
        coilwatch.Store("fleet.db").close()
    assert rows_in("fleet.db.format-1.2") == before
    assert Path("fleet.db.format-1").read_bytes() == b"an earlier copy"
    assert "fleet.db.format-1.2" in caplog.text


def test_a_store_is_not_upgraded_without_its_copy():
    resource = pytest.importorskip("resource")
    shutil.copyfile(FILES / "store.db", "fleet.db")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        with pytest.raises(coilwatch.StoreError, match="was not upgraded"):
            coilwatch.Store("fleet.db")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert rows_in("fleet.db")["alembic_version"] == [{"version_num": "coilwatch_1"}]
