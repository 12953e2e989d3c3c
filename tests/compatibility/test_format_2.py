"""Files in format 2, made from simulated data. They must open whole in every later release."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

import coilwatch
from coilwatch.store.accounts import Accounts
from tests.compatibility.stored import copy_as_stored

FILES = Path(__file__).with_name("format_2")


def assert_whole(store):
    asset, history = store.load("North 1")
    assert asset.nameplate == {"site": "Øresund", "year": 1994, "kv": 138, "replacement_cost": 900_000}
    assert {(each.source, each.position): (each.values, each.bounds) for each in history.samples} == {
        ("laboratory", None): ({"c2h2": 0, "water": 18}, {"c2h2": "<0.5"}),
        ("monitor", None): ({"h2": 14}, {}),
        ("field", "H1"): ({"bushing_power_factor": 2.5}, {}),
        ("field", "H2"): ({"bushing_power_factor": 0.3}, {}),
        ("field", "fan 2"): ({"fan_running": "stopped"}, {}),
    }
    assert history.events == [coilwatch.Event("replaced", date(2025, 3, 5), "=New motor", "fan", "fan 2")]
    item = coilwatch.read_work(store, 1)
    assert (item.fault, item.position, item.assignee) == ("bushing.low_dielectric_strength", "H1", "Test crew")
    assert ("example", "An outage is booked.") in [(step.who, step.note) for step in item.steps]
    (inspection,) = (each.inspection for each in store.logbook("North 1").inspections)
    assert (inspection.position, inspection.confirmed, inspection.date) == ("H1", True, date(2025, 3, 8))


@pytest.mark.parametrize("name", ["export.csv", "export.json", "export.xlsx"])
def test_an_export_opens_whole(name):
    with coilwatch.Store("new.db", create=True) as store:
        coilwatch.import_reading(store, coilwatch.read_files(FILES / name))
        assert_whole(store)


def test_a_store_opens_whole_and_can_be_carried_on(db):
    with coilwatch.Store(copy_as_stored(FILES / "store.db", db)) as store:
        assert_whole(store)
        assert store.load("T1")[0].id == "North 1"
        assert [(note.text, len(note.photos)) for note in store.logbook("North 1").notes] == [("Stain under H1", 1)]
        assert Accounts(store.database).sign_in("example", "a long test password", "test")
        (swept,) = coilwatch.sweep(store, as_of=date(2025, 3, 11)).assessments()
        # The fan was replaced, but has not been seen to run since.
        in_force = [(each.id, each.position) for each in swept.instructions]
        assert in_force == [("do_not_energise", "H1"), ("no_overload", "fan 2")]


def test_its_work_is_found_before_any_sweep_and_its_next_move_gets_a_reason():
    with coilwatch.Store(shutil.copy(FILES / "store.db", "store.db")) as store:
        assert [item.id for item in store.list_work(search="h1 bushing", assignee="TEST CREW")] == [1]
        assert [each.asset for each in coilwatch.sampling_list(store)] == ["North 1"]
        store.release("North 1", coilwatch.Stamp("example", "A test"), despite_checks=True)
        store.record("North 1", {"bushing_power_factor": 0.3}, position="H1")
        assert [(each.trend, each.change_reason) for each in store.summaries()] == [("better", "results")]


def test_a_knowledge_bundle_opens_whole():
    coilwatch.import_bundle(FILES / "bundle.yaml", apply=True)
    history = coilwatch.History([coilwatch.Sample({"water": 18})])
    assessment = coilwatch.assess(coilwatch.Asset("T1"), history, coilwatch.load_knowledge())
    assert (assessment.condition, [each.id for each in assessment.instructions]) == ("alert", ["no_overload"])


def test_a_changed_rule_on_earlier_alarms_does_not_hold_an_arc_of_long_ago():
    Path("site.yaml").write_text("decision: {rules: {earlier_order_to_stop: {retest_days: 3}}}", encoding="utf-8")
    samples = [coilwatch.Sample({"c2h2": 480 if year == 2012 else 0}, f"{year}-03-01") for year in range(2011, 2020)]
    samples.append(coilwatch.Sample({"c2h2": 500}, "2012-03-05"))
    knowledge = coilwatch.load_knowledge("site.yaml")
    then, now = (
        coilwatch.assess(coilwatch.Asset("T1"), samples, knowledge, day) for day in ("2012-03-06", "2019-04-01")
    )
    assert "earlier_order_to_stop" in [rule.id for rule in then.rules]
    assert (now.condition, now.instructions) == ("normal", [])


def old_store_after(*statements):
    with closing(sqlite3.connect(shutil.copy(FILES / "store.db", "store.db"))) as connection, connection:
        for statement in statements:
            connection.execute(*statement)
    return "store.db"


def old_sample(taken, results):
    columns = "asset_key, change_id, taken, results, file"
    return f"INSERT INTO sample ({columns}) VALUES (1, 1, ?, ?, 'lab.csv')", (f"{taken} 00:00:00", json.dumps(results))


def old_edit(change, in_service):
    columns = "asset_key, change_id, fields, beside_results"
    return f"INSERT INTO nameplate_change ({columns}) VALUES (1, ?, ?, 0)", (
        change,
        json.dumps({"in_service": in_service}),
    )


def test_old_edits_of_in_service_become_events():
    with coilwatch.Store(old_store_after(*map(old_edit, (2, 3, 4, 5), (True, False, False, True)))) as store:
        assert [event.kind for event in store.load("North 1")[1].events] == ["replaced", "switched_off", "energised"]
        assert store.show("North 1").in_service


@pytest.mark.parametrize("was_shown", [True, False])
def test_an_old_instruction_lapses_only_if_the_old_store_was_not_showing_it(was_shown):
    gases = {f"{year}-03-01": 480 if year == 2012 else 0 for year in range(2011, 2020)}
    shown = [
        {"id": name, "text": "As it was.", "because": "Gas."} for name in ("take_out_of_service", "do_not_change_taps")
    ]
    statements = [old_sample(day, {"c2h2": ppm}) for day, ppm in gases.items()]
    statements.append(("UPDATE summary SET instructions = ?", (json.dumps(shown) if was_shown else "",)))
    with coilwatch.Store(old_store_after(*statements)) as store:
        since = {each.order.instruction: each.order.since for each in store.show("North 1").orders}
        assert since.get("take_out_of_service") == (date(2012, 3, 1) if was_shown else None)
        assert ("do_not_change_taps" in since) == was_shown


def test_the_first_sweep_lists_the_orders_that_have_come_back():
    with coilwatch.Store(
        old_store_after(
            old_sample("2024-01-05", {"differential_relay": "tripped"}), ("UPDATE summary SET instructions = ''",)
        )
    ) as store:
        assert "did not show: North 1 (Do not energise, Do not overload)" in " ".join(store.sweep().warnings)
        assert store.sweep().warnings == []


def test_a_compartment_stored_by_a_release_is_found_beside_its_transformer():
    with closing(sqlite3.connect(shutil.copy(FILES / "store.db", "store.db"))) as old, old:
        old.execute(
            """INSERT INTO asset (key, id, type, typed, nameplate, site, unit, criticality, search_text, revision,
            stored_bytes) VALUES (99, 'LTC', 'tap_changer', 1, '{"parent": "North 1"}', '', '', '', 'ltc', 1, 0)"""
        )
        old.execute("CREATE TEMP TABLE copied AS SELECT * FROM summary LIMIT 1")
        old.execute("UPDATE copied SET asset_key = 99")
        old.execute("INSERT INTO summary SELECT * FROM copied")
    with coilwatch.Store("store.db") as store:
        assert [part.id for part in coilwatch.assess_stored(store, "North 1").parts] == ["LTC"]
