"""Files in format 1, made from simulated data. They must open whole in every later release."""

import shutil
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest

import coilwatch
from coilwatch.store.accounts import Accounts

FILES = Path(__file__).with_name("format_1")
GASES = ["h2", "ch4", "c2h6", "c2h4", "c2h2"]


def gases(*ppm):
    return dict(zip(GASES, ppm, strict=True))


def assert_whole(fleet):
    place = {"site": "Øresund", "unit": "=U1", "year": 1994, "fluid": "mineral", "in_service": True}
    assert fleet.assets["T1"] == coilwatch.Asset("T1", "transformer", place | {"kv": 138, "mva": 60, "cooling": "ONAF"})
    assert fleet.assets["T1-LTC"].type == "tap_changer"
    wide, long = fleet.histories["T1-LTC"].samples
    assert (wide.values, long.values) == (gases(1000, 400, 60, 1200, 7700), {"water": 14, "acid_number": 0.02})
    assert (long.row_of("water"), long.row_of("acid_number")) == (2, 3)

    history = fleet.histories["T1"]
    assert {sample.taken: (sample.values, sample.bounds, sample.file, sample.row) for sample in history.samples} == {
        datetime(2025, 1, 10): (
            gases(12, 5, 4, 3, 0) | {"water": 9, "furfural": 0.6, "pump_noise": "normal"},
            {"c2h2": "<0.5"},
            "results.csv",
            2,
        ),
        datetime(2025, 7, 10, 8, 30): (gases(900, 210, 30, 340, 480), {}, "results.csv", 3),
        datetime(2025, 7, 10, 15): (gases(880, 205, 31, 335, 470), {}, "results.csv", 4),
    }
    assert history.events == [coilwatch.Event("oil_treated", date(2024, 6, 1), "Degassed")]
    assert [(note.row, note.column) for note in history.notes if note.file == "results.csv"] == [(3, "water")]
    np.testing.assert_array_equal(history.series.load, [0.5, 0.6, 0.7])
    np.testing.assert_array_equal(history.series.ambient_c, [18, np.nan, 20])
    assert history.series.time[0] == np.datetime64("2025-07-01T00:00")
    set_aside = [each.sample.values for each in fleet.excluded]
    assert gases(1, 1, 1, 1, 999) in set_aside
    assert {"h2": 9000} in set_aside


@pytest.mark.parametrize("name", ["export.csv", "export.json", "export.xlsx"])
def test_an_export_opens_whole(name):
    assert_whole(coilwatch.read_files([FILES / name], coilwatch.load_knowledge()).fleet)


def test_a_store_opens_whole_and_can_be_carried_on():
    with coilwatch.Store(shutil.copy(FILES / "store.db", "store.db")) as store:
        assert_whole(store.fleet())
        log = store.logbook("T1")
        fixes = [(fix.old, fix.new, fix.change.who, fix.change.why) for each in log.samples for fix in each.corrections]
        assert (9000, 900, "example", "typing error") in fixes
        assert [block.withdrawn and block.withdrawn.why for block in log.series] == [None, "another unit's logger"]
        assert [(each.as_of, each.condition) for each in log.assessments] == [(date(2025, 8, 1), "urgent")]
        assert [(record.fault, record.right) for record in store.accuracy()] == [("oil.arcing", 1)]
        assert Accounts(store.database).sign_in("example", "a long test password", "test")
        swept = coilwatch.sweep(store, as_of=date(2025, 8, 2))
        assert [(each.id, each.condition) for each in swept.assessments()] == [("T1", "urgent"), ("T1-LTC", "normal")]


def test_a_knowledge_bundle_opens_whole():
    coilwatch.import_bundle(FILES / "bundle.yaml", apply=True)
    knowledge = coilwatch.load_knowledge()
    assert "oil.inhibitor_depleted" not in knowledge.faults
    assert knowledge.faults["oil.acidity"].severity == "high"
    history = coilwatch.History([coilwatch.Sample({"sight_glass": "frothy", "fan_vibration": 3})])
    asset = coilwatch.Asset("T1", nameplate={"typical_load_pu": 0.7})
    assessment = coilwatch.assess(asset, history, knowledge, date(2025, 8, 1))
    assert [fault.id for fault in assessment.faults] == ["oil.foaming"]
    assert "fitted_endurance" in [estimate.signature for estimate in assessment.life]
