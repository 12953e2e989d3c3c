"""Files in format 3, made from simulated data by `make_format_3.py`. They must open whole in every later release."""

import shutil
import zlib
from datetime import date, datetime
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import MetaData, create_engine

import coilwatch
from coilwatch.store.accounts import Accounts
from coilwatch.store.database import schema
from coilwatch.store.database.tables.base import metadata
from coilwatch.store.outbox import Outbox
from tests.cli import coilwatch_json
from tests.compatibility.stored import copy_as_stored, rows_in
from tests.stores import every_row

FILES = Path(__file__).with_name("format_3")
MADE_ON = date(2026, 12, 20)


@pytest.fixture
def knowledge():
    return coilwatch.load_knowledge(FILES / "knowledge")


@pytest.fixture
def released(db, knowledge):
    with coilwatch.Store(copy_as_stored(FILES / "store.db", db), knowledge=knowledge) as store:
        yield store


def assert_events_and_assets(store):
    events = store.load("T1")[1].events
    assert [(each.kind, each.date, each.note, each.current_ka, each.duration_s) for each in events] == [
        ("through_fault", date(2025, 2, 27), "", 8.5, 0.25),
        ("switched_off", date(2025, 3, 2), "=Isolated", None, None),
    ]
    assert [each.entered.date() for each in events] == [MADE_ON, MADE_ON]
    assert [(each.kind, each.date) for each in store.load("T3")[1].events] == [("retired", date(2025, 1, 15))]
    assert store.asset("T1-LTC").nameplate == {"parent": "T1", "site": "Øresund"}
    assert store.load("T4")[1].known_since == MADE_ON


def assert_results(history):
    readings = {each.taken: each.values for each in history.samples if each.source == "monitor"}
    assert readings == {datetime(2025, 3, 1, hour): {"h2": 10 + hour} for hour in range(12)}
    by_hand = sorted((each for each in history.samples if each.entered), key=lambda each: each.entered)
    assert [each.values for each in by_hand] == [
        {"tank_oil_level": "empty"},
        {"tank_oil_level": "normal"},
        {"water": 80},
    ]
    assert [(each.taken, each.position, each.reference_from) for each in history.traces] == [
        (datetime(2024, 2, 6, 10, 30), "H1-H0 open", datetime(2024, 2, 6, 10, 30)),
        (datetime(2025, 2, 6, 10, 30), "H1-H0 open", None),
    ]
    assert [(len(each.hz), each.hz[0], each.db[0]) for each in history.traces] == [(190, 20, -38.5), (190, 20, -38.4)]


def assert_orders(history):
    assert [(each.instruction, each.subject, each.since, each.ends_by) for each in history.orders] == [
        ("take_out_of_service", "tank_oil_level", date(2025, 3, 5), "retest"),
        ("fence_off", "water", date(2025, 3, 6), "release"),
    ]
    (release,) = history.releases
    assert (release.date, release.who, release.why) == (date(2025, 3, 7), "example", "The bottle was wet")
    assert list(release.missing) == ["A dry sample"]
    (order,) = release.orders
    assert (order.text, [(each.exam, each.value) for each in order.results]) == ("Fence the unit off.", [("water", 80)])


def assert_whole(store):
    assert_events_and_assets(store)
    assert_results(store.load("North 2")[1])
    assert_orders(store.load("North 2")[1])
    (item,) = store.list_work(search="wo-17")
    assert (item.asset, item.verdict, item.kind, item.outage) == ("North 2", "Paint the tank", "upkeep", True)
    assert (item.assignee, item.due, item.reference, item.added_by) == (
        "Painters",
        date(2027, 6, 1),
        "WO-17",
        "example",
    )

    # The release holds, and the order that nothing has ended stands.
    assert [each.id for each in store.show("North 2", MADE_ON).instructions] == ["take_out_of_service"]
    stopped = store.show("T1", MADE_ON)
    assert (stopped.in_service, stopped.instructions[0].id) == (False, "do_not_energise")


@pytest.mark.parametrize("name", ["export.csv", "export.json", "export.xlsx"])
def test_an_export_opens_whole(name, knowledge):
    with coilwatch.Store("new.db", create=True, knowledge=knowledge) as store:
        store.import_files(FILES / name)
        assert_whole(store)


def test_a_store_opens_whole(released):
    assert_whole(released)
    log = released.logbook("T2")
    assert [each.withdrawn and each.withdrawn.why for each in log.releases] == ["A slip", None]
    assert [each.withdrawn and each.withdrawn.why for each in log.traces] == [None, None, "Another unit's trace"]
    assert [each.id for each in released.summaries(coilwatch.FleetFilter(retired=True))] == ["T3"]
    assert [part.id for part in released.show("T1").parts] == ["T1-LTC"]
    assert Accounts(released.database).sign_in("example", "a long test password", "test")

    (saved,) = coilwatch.saved_plans(released)
    assert (saved.name, saved.saved_by, saved.adopted_by) == ("Budget 2026", "example", "example")
    plan = coilwatch.load_plan(released, "Budget 2026")
    assert (plan.as_of, plan.budget_per_year, plan.steering.pinned) == (date(2025, 3, 20), 5e6, {"North 2": 2027})

    outbox = Outbox(released.database)
    assert list(outbox.failed_digests().values()) == ["HTTP 400 Bad Request"]
    of_work = outbox.notices(receiver="webhook-work")
    assert {(each.state, each.reason) for each in of_work} == {("refused", "HTTP 400 Bad Request")}
    assert {each.message["asset"] for each in of_work} == {"T1", "T2", "T4"}


def test_its_lists_and_past_assessments_open_before_any_sweep(released):
    stopped = released.summaries(coilwatch.FleetFilter(id="T1"))[0]
    assert (stopped.condition, stopped.kind, stopped.change_reason) == ("urgent", "fault", "results")
    assert stopped.evidence.startswith("Acetylene rose from 0 ppm on 1 Mar 2024 to 480 ppm")
    rows = [row for row in every_row(released)["assessment"] if row.document]
    past = [coilwatch.Assessment.from_json(zlib.decompress(row.document)) for row in rows]
    assert [(each.as_of, each.condition) for each in past if each.id == "T1"] == [
        (date(2024, 3, 2), "normal"),
        (date(2025, 3, 1), "urgent"),
        (MADE_ON, "urgent"),
    ]


def test_a_store_can_be_carried_on(released):
    released.release("T1", coilwatch.Stamp("example", "A test"), despite_checks=True)
    released.record("North 2", {"h2": 22}, taken="2025-03-01T12:00", source="monitor")
    assert released.sweep(workers=1).not_assessed == []
    assert released.show("T1").instructions == []
    assert [each.values for each in released.load("North 2")[1].samples if each.source == "monitor"][-2:] == [
        {"h2": 21},
        {"h2": 22},
    ]


def test_a_backup_passes_its_checksum_and_is_restored(db, knowledge):
    assert coilwatch.restore_store(shutil.copyfile(FILES / "store.db", "backup.db"), db).users == 1
    with coilwatch.Store(db, knowledge=knowledge) as store:
        assert_whole(store)


def test_a_store_that_was_upgraded_but_not_yet_swept_remembers_what_it_showed(db):
    with coilwatch.Store(copy_as_stored(FILES / "upgraded.db", db)) as store:
        shown = [(each.instruction, each.position) for each in store.load("North 1")[1].orders]
        assert shown == [("do_not_energise", "H1"), ("do_not_energise", "H1"), ("no_overload", "fan 2")]
        for day, ppm in (("2025-01-09", 9), ("2025-03-09", 900)):
            store.add_sample("North 1", coilwatch.Sample({"c2h4": ppm, "ch4": ppm / 2}, day))
        assert "did not show: North 1 (Reduce the load)." in " ".join(store.sweep(workers=1).warnings)


def test_no_column_changes_without_a_migration(released):
    with released.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_the_migration_to_format_3_still_makes_the_released_tables():
    released, engine = MetaData(), create_engine(f"sqlite:///{shutil.copyfile(FILES / 'store.db', 'store.db')}")
    released.reflect(engine, only=lambda name, _: name != "alembic_version")
    engine.dispose()
    engine = create_engine("sqlite://")
    with engine.begin() as connection:
        schema.upgrade(connection, "coilwatch_3")
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, released) == []
    engine.dispose()
    assert rows_in("store.db")["alembic_version"] == [{"version_num": "coilwatch_3"}]


@pytest.mark.parametrize("source", ["folder", "bundle"])
def test_knowledge_and_its_layout_open_whole(source):
    if source == "folder":
        shutil.copytree(FILES / "knowledge", "coilwatch-knowledge")
    else:
        coilwatch.import_bundle(FILES / "bundle.yaml", apply=True)
    (order,) = coilwatch.assess(
        coilwatch.Asset("T1"), [coilwatch.Sample({"water": 80}, MADE_ON)], None, MADE_ON
    ).instructions
    assert (order.id, order.text) == ("fence_off", "Fence the unit off.")
    assert coilwatch.load_knowledge().decision.standing.checks["dry_again"].title == "A dry sample"
    assert coilwatch.list_limits()["water"].rows[1].values["abnormal_above"] == 30
    assert "soaked_unit" in [each["id"] for each in coilwatch_json("kb", "test")["examples"]]

    samples = coilwatch.read_files(FILES / "sheet.csv").fleet.histories["T2"].samples
    assert {each.position: each.values["winding_resistance_measured"] for each in samples} == pytest.approx(
        {"H phase A tap mid": 0.412, "H phase B tap mid": 0.413, "H phase C tap mid": 0.414}
    )
