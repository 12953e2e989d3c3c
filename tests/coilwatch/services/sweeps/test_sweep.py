import json
from datetime import date, timedelta
from pathlib import Path

import pytest

from coilwatch.example.fleet import example_fleet
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.services.assessing.in_memory import assess_fleet
from coilwatch.services.sweeps import sweep as sweep_module
from coilwatch.services.sweeps.sweep import SweepBusyError, sweep
from coilwatch.store import FleetFilter
from tests.shared import SHARED_DATA, needs_shared_data
from tests.stores import DAY, HEALTHY, STAMP, fleet_of, put, start_arcing


def moved(result):
    return {kind: [shift.id for shift in shifts] for kind, shifts in result.changes.items() if shifts}


def utility_fleet():
    return read_files(sorted((SHARED_DATA / "utility-fleet").glob("*.csv")), load_knowledge()).fleet


@pytest.mark.parametrize(
    ("make_fleet", "day"),
    [
        (lambda: example_fleet(DAY), DAY),
        (lambda: fleet_of(HEALTHY + "T1,2025-05-01,-4,50,4,3,<1\né,2025-05-01 08:30,1,1,1,1,x\n"), DAY),
        pytest.param(utility_fleet, date(2016, 4, 30), marks=needs_shared_data),
    ],
)
def test_import_and_sweep_give_what_assess_gives(store, make_fleet, day):
    store.import_fleet(make_fleet())
    direct = json.loads(assess_fleet(make_fleet(), as_of=day).to_json())
    for reassessed in (store.count(), 0):
        swept = json.loads("".join(sweep(store, as_of=day).json_chunks()))
        assert (swept["assets"], swept["not_assessed"]) == (direct["assets"], direct["not_assessed"])
        assert swept["sweep"]["reassessed"] == reassessed


def test_a_sweep_says_once_what_is_new_worse_better_and_overdue(store):
    put(store, HEALTHY)
    assert moved(sweep(store, as_of=DAY)) == {"new": ["T1", "T2"]}
    start_arcing(store, "T2", "2025-06-01")
    worse = sweep(store, as_of=DAY)
    assert (moved(worse), worse.reassessed) == ({"worse": ["T2"]}, 1)
    assert moved(sweep(store, as_of=DAY)) == {}
    late = sweep(store, as_of=DAY + timedelta(10))
    assert (moved(late), late.reassessed) == ({"overdue": ["T2"]}, 1)
    later = sweep(store, as_of=DAY + timedelta(60))
    assert (moved(later), later.reassessed, later.overdue) == ({}, 2, 1)
    store.exclude("T2", 3, STAMP)
    assert moved(sweep(store, as_of=DAY + timedelta(60))) == {"better": ["T2"]}


def test_new_knowledge_or_models_redo_everything_and_are_recorded(store, monkeypatch):
    put(store, HEALTHY)
    sweep(store, as_of=DAY)
    Path("site.yaml").write_text("settings: {gas_standard: iec}\n", encoding="utf-8")
    local = load_knowledge("site.yaml")
    assert sweep(store, local, DAY).reassessed == 2
    monkeypatch.setattr(sweep_module, "model_versions", lambda: "a later release")
    assert sweep(store, local, DAY).reassessed == 2
    first, _, last = store.logbook("T1").assessments
    assert (first.knowledge_version, last.knowledge_version) == (load_knowledge().version, local.version)
    assert last.model_versions == "a later release"


def test_a_look_back_leaves_the_present_alone(store):
    put(store, HEALTHY)
    start_arcing(store, "T1")
    sweep(store, as_of=DAY)
    present = store.summaries()
    back = sweep(store, as_of=date(2025, 5, 10))
    assert (back.conditions, moved(back), store.summaries()) == ({"normal": 2}, {}, present)
    assert "earlier than the last sweep" in back.warnings[0]
    again = sweep(store, as_of=DAY)
    assert (again.conditions, moved(again)) == ({"urgent": 1, "normal": 1}, {})


def test_a_mistyped_future_day_does_not_freeze_the_fleet(store):
    put(store, HEALTHY)
    sweep(store, as_of=date(2199, 1, 1))
    start_arcing(store, "T1")
    assert moved(sweep(store))["worse"] == ["T1"]


def test_a_damaged_asset_stops_nothing_keeps_its_condition_and_is_tried_again(store):
    put(store, HEALTHY)
    start_arcing(store, "T1")
    sweep(store, as_of=DAY)
    later = DAY + timedelta(40)
    with store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE sample SET bounds = '{' WHERE id = 1")
    result = sweep(store, as_of=later)
    assert ([(each.id, each.failed) for each in result.not_assessed], result.conditions) == (
        [("T1", True)],
        {"normal": 1},
    )
    assert store.summaries()[0].condition == "urgent"
    assert "cannot be read" in store.summaries()[0].problem
    with store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE sample SET bounds = NULL")
    mended = sweep(store, as_of=later)
    assert (mended.reassessed, moved(mended), store.summaries()[0].problem) == (1, {}, "")


def test_an_entry_during_a_sweep_is_neither_hidden_nor_lost(store):
    put(store, HEALTHY)
    seen = []

    def meanwhile(done, total):
        seen.append((done, total))
        if done:
            assert store.count(FleetFilter(conditions=[None])) == 2
            with pytest.raises(SweepBusyError):
                sweep(store, as_of=DAY, wait_s=0)
            start_arcing(store, "T1")
            store.refresh("T1", load_knowledge(), DAY)

    sweep(store, as_of=DAY, progress=meanwhile)
    assert seen == [(0, 2), (2, 2)]
    assert store.summaries()[0].condition == "urgent"
    assert moved(sweep(store, as_of=DAY))["worse"] == ["T1"]
