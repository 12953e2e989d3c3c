"""Files in format 2, made from simulated data. They must open whole in every later release."""

import shutil
from datetime import date
from pathlib import Path

import pytest

import coilwatch
from coilwatch.store.accounts import Accounts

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


def test_a_store_opens_whole_and_can_be_carried_on():
    with coilwatch.Store(shutil.copy(FILES / "store.db", "store.db")) as store:
        assert_whole(store)
        assert store.load("T1")[0].id == "North 1"
        assert [(note.text, len(note.photos)) for note in store.logbook("North 1").notes] == [("Stain under H1", 1)]
        assert Accounts(store.database).sign_in("example", "a long test password", "test")
        (swept,) = coilwatch.sweep(store, as_of=date(2025, 3, 11)).assessments()
        assert [(each.id, each.position) for each in swept.instructions] == [("do_not_energise", "H1")]


def test_a_knowledge_bundle_opens_whole():
    coilwatch.import_bundle(FILES / "bundle.yaml", apply=True)
    history = coilwatch.History([coilwatch.Sample({"water": 18})])
    assessment = coilwatch.assess(coilwatch.Asset("T1"), history, coilwatch.load_knowledge())
    assert (assessment.condition, [each.id for each in assessment.instructions]) == ("alert", ["no_overload"])
