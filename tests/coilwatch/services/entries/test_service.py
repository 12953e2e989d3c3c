"""Dated service: switching off, energising and retiring."""

from datetime import date
from pathlib import Path

import coilwatch
from tests.cli import coilwatch as run
from tests.cli import coilwatch_json
from tests.stores import HEALTHY, STAMP, put, start_arcing


def service_of(store, asset_id="T1"):
    asset, history = store.load(asset_id)
    return asset.nameplate.get("in_service"), [event.kind for event in history.events]


def test_an_edit_is_an_event_only_if_the_state_changes_and_the_nameplate_follows_the_events(store):
    put(store, HEALTHY)
    store.edit_asset("T1", {"in_service": True})
    assert service_of(store) == (True, [])
    store.edit_asset("T1", {"in_service": False})
    assert service_of(store) == (False, ["switched_off"])
    assert "component" not in " ".join(store.record_event("T1", "energised", day="2025-01-01").changes)
    assert service_of(store)[0] is False
    assert store.show("T1", as_of="2025-06-01").in_service
    for logged in store.logbook("T1").events:
        store.withdraw_event("T1", logged.id, STAMP)
    assert service_of(store) == (True, [])


def test_an_old_register_does_not_switch_a_unit_back(store):
    on, off = "asset,in_service\nT1,yes\n", "asset,in_service\nT1,no\n"
    for register in (on, off, on, off):
        put(store, register)
    assert service_of(store) == (False, ["switched_off"])
    store.record_event("T1", "energised")
    put(store, off)
    assert service_of(store) == (True, ["switched_off", "energised"])


def test_undoing_a_table_of_events_puts_the_unit_back(store):
    put(store, HEALTHY)
    number = put(store, "asset,date,event\nT1,2025-06-01,Switched off\nT2,2025-06-01,retired\n").number
    assert (service_of(store)[0], store.count()) == (False, 1)
    store.withdraw(number, STAMP)
    assert (service_of(store)[0], store.count()) == (None, 2)


def test_a_technicians_upload_retires_nothing(store):
    put(store, HEALTHY)
    reading = coilwatch.read_table([{"asset": "T1", "date": "2025-06-01", "event": "retired"}])
    assert "needs an engineer" in coilwatch.import_reading(store, reading, may_overrule=False).warnings[0]
    assert store.count() == 2


def test_a_retired_unit_leaves_every_list_with_its_compartment_and_keeps_its_record(store, db):
    put(store, HEALTHY)
    store.record("T1-LTC", {"water": 10}, taken="2025-05-01", create={"type": "tap_changer", "parent": "T1"})
    start_arcing(store, "T1")
    store.sweep()
    run("event", "T1", "retired", "--date", "2025-07-01", "--db", db)
    coilwatch.export_store(store, "fleet.csv")
    for command in (["sweep", "--db", db], ["assess", "fleet.csv"]):
        document = coilwatch_json(*command)
        assert [each["id"] for each in document["assets"]] == ["T2"]
        assert "2 retired assets" in " ".join(document["warnings"])
    for plan in map(coilwatch.plan_replacements, (store, store.fleet())):
        assert "2 retired assets" in " ".join(plan.warnings)
    assert (
        [each.id for each in store.summaries()]
        == [stop.id for stop in coilwatch.site_round(store, None, "").stops]
        == ["T2"]
    )
    assert store.list_work() == []
    coilwatch.write_store_reports(store, "pages")
    assert "Arcing" not in Path("pages/index.html").read_text()
    assert {each["id"] for each in coilwatch_json("list", "--retired", "--db", db)["assets"]} == {"T1", "T1-LTC"}
    assert (store.show("T1").service, coilwatch.fleet_as_of(store, date(2025, 6, 1)).count()) == ("retired", 3)

    store.record("T1-LTC", {"water": 11})  # It must be in use on another transformer.
    assert {each.id for each in store.summaries()} == {"T1-LTC", "T2"}
    assert {each.id for each in coilwatch.assess_fleet(store.fleet())} == {"T1-LTC", "T2"}
    store.record_event("T1", "energised")
    assert (store.count(), store.list_work()[0].asset) == (3, "T1")
