"""What a work item is about, what shows on it, and why it or its asset's condition changes."""

from datetime import date, timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch import Stamp
from coilwatch.example.sketch import radiator_sketch
from tests.stores import ARCING, STAMP, put

TODAY = date.today()
SOUND = dict.fromkeys(ARCING, 5) | {"c2h2": 0}
RELAXED = "exams:\n  water:\n    limits:\n      - above: {abnormal: 60}\n        origin: {source: model-labelled}\n"


def ago(days):
    return TODAY - timedelta(days)


def record(store, results, days=10, name="T1", **more):
    return coilwatch.record_results_or_add_asset(store, None, name, results, taken=ago(days), **more)


def last_sample(store, name="T1"):
    return store.logbook(name).samples[-1].id


def relaxed():
    Path("relaxed.yaml").write_text(RELAXED, encoding="utf-8")
    return coilwatch.load_knowledge("relaxed.yaml")


def moves(store):
    return {each.id: (each.trend, each.change_reason) for each in store.summaries()}


def test_a_problem_on_ten_taps_is_one_item_and_one_repair_covers_them_all(store):
    for tap in range(1, 11):
        record(store, {"winding_resistance": 9 + tap / 10}, position=f"tap {tap}")
    (item,) = store.list_work(closed=True)
    assert (item.id, item.position, item.place) == (1, "tap 10", "10 taps")
    assert item.positions == [f"tap {tap}" for tap in range(1, 11)]
    closed = coilwatch.close_work(store, None, 1, STAMP, done="repaired", day=ago(2))
    assert closed.item.status == "closed, awaits a retest"
    assert store.list_work() == []


def test_taps_that_each_gave_an_instruction_are_one_item(store):
    for tap in range(1, 5):
        rows = [
            {
                "asset": "T1",
                "date": ago(20 - tap),
                "position": f"HV phase {phase} tap {tap}",
                "winding_resistance_measured": ohms,
            }
            for phase, ohms in {"A": 1, "B": 1.3 + tap / 100, "C": 1}.items()
        ]
        store.import_files(rows)
        store.sweep()
    (item,) = store.list_work(closed=True)
    assert item.place == "HV phase B, 4 taps"
    assert item.instructions


def test_a_problem_that_spreads_to_another_tap_ends_its_acknowledgement(store):
    record(store, {"winding_resistance": 9}, position="tap 1")
    coilwatch.acknowledge_work(store, None, 1, ago(-30), STAMP)
    record(store, {"winding_resistance": 8.5}, position="tap 2")
    (item,) = store.list_work()
    assert (item.state, item.steps[-1].summary) == ("open", "Reopened. It now shows at more positions: tap 2.")


def test_an_item_shows_the_notes_that_came_with_its_finding_and_no_others(store):
    coilwatch.add_asset(store, None, "T1")

    def visit(days, fan, state, note, **more):
        results = {fan: {"fan_running": state}}
        return coilwatch.record_visit(store, None, "T1", results, Stamp("bob"), note=note, taken=ago(days), **more)

    visit(9, "fan 2", "running", "The gate sticks")
    visit(5, "fan 2", "stopped", "Its breaker trips", photos=[radiator_sketch()])
    visit(4, "fan 1", "running", "Fan 1 is clean")
    again = visit(3, "fan 2", "stopped", "Still dead")
    (item,) = store.list_work()
    assert [(note.day, note.who, note.text, len(note.photos)) for note in item.notes] == [
        (ago(5), "bob", "Its breaker trips", 1),
        (ago(3), "bob", "Still dead", 0),
    ]
    store.withdraw(again.number, STAMP)
    assert [note.text for note in store.list_work()[0].notes] == ["Its breaker trips"]


def test_a_note_shows_on_a_result_that_was_entered_under_its_method(store):
    coilwatch.add_asset(store, None, "T1")
    coilwatch.record_visit(store, None, "T1", {None: {"breakdown_d1816_2mm": 20}}, note="Cloudy")
    assert [note.text for note in store.list_work()[0].notes] == ["Cloudy"]


UNDO = {
    "corrected": lambda store, entry: coilwatch.correct_results(
        store, None, "T1", last_sample(store), {"c2h2": 0}, STAMP
    ),
    "excluded": lambda store, entry: coilwatch.exclude_results(store, None, "T1", last_sample(store), STAMP),
    "withdrawn": lambda store, entry: store.withdraw(entry.number, STAMP),
}


@pytest.mark.parametrize("how", UNDO)
def test_the_item_of_a_typo_closes_itself_and_a_real_one_stays(store, how):
    record(store, SOUND | {"water": 48}, days=200)
    typo = record(store, SOUND | {"c2h2": 480})
    assert typo.after.condition == "urgent"
    UNDO[how](store, typo)
    assert [item.status for item in store.list_work(closed=True, sort="id")][1:] == ["closed, its result was corrected"]
    assert [item.id for item in store.list_work()] == [1]
    assert moves(store) == {"T1": ("better", "correction")}


def test_an_item_that_closed_itself_reopens_when_its_value_is_restored(store):
    record(store, {"water": 48})
    coilwatch.exclude_results(store, None, "T1", last_sample(store), STAMP)
    assert store.list_work() == []
    coilwatch.restore_results(store, None, "T1", last_sample(store), STAMP)
    assert [(item.id, item.status) for item in store.list_work()] == [(1, "open")]
    assert moves(store) == {"T1": ("worse", "correction")}


def test_the_items_of_a_wrong_file_close_when_the_right_one_replaces_it(store):
    wrong = put(store, f"asset,date,water\nT1,{ago(9)},48\n")
    store.sweep()
    store.withdraw(wrong.number, STAMP)
    put(store, f"asset,date,water\nT1,{ago(9)},4.8\n")
    store.sweep()
    assert [item.status for item in store.list_work(closed=True)] == ["closed, its result was corrected"]


def test_a_relaxed_limit_is_named_and_closes_nothing(store):
    record(store, {"water": 48})
    coilwatch.sweep(store, relaxed())
    (item,) = store.list_work()
    assert (item.status, moves(store)) == ("open, cause has cleared", {"T1": ("better", "knowledge")})
    assert "limits or rules have changed" in item.steps[-1].summary
    coilwatch.sweep(store)
    assert moves(store) == {"T1": ("worse", "knowledge")}


def test_one_sweep_with_a_new_limit_and_new_results_gives_each_unit_its_own_reason(store):
    before = {"Limit": 48, "Both": 48, "Dried": 70, "Wetter": 8, "Typo": 70}
    store.import_files([{"asset": name, "date": ago(90), "water": water} for name, water in before.items()])
    store.sweep()
    later = {"Both": 47, "Dried": 8, "Wetter": 70}
    store.import_files(
        [{"asset": name, "date": ago(days), "water": water} for name, water in later.items() for days in (30, 2)]
    )
    knowledge = relaxed()
    coilwatch.correct_results(store, knowledge, "Typo", last_sample(store, "Typo"), {"water": 7}, STAMP)
    records = store.fleet()
    coilwatch.sweep(store, knowledge)
    assert moves(store) == {
        "Limit": ("better", "knowledge"),
        "Both": ("better", "knowledge"),  # Its water is as it was.
        "Dried": ("better", "results"),
        "Wetter": ("worse", "results"),
        "Typo": ("better", "correction"),
    }
    assert store.fleet().histories == records.histories


def test_a_correction_that_changes_nothing_takes_no_credit_from_new_results(store):
    record(store, {"water": 48, "acid_number": 0.02}, days=90)
    old_sample = last_sample(store)
    store.import_files([{"asset": "T1", "date": ago(days), "water": 8} for days in (30, 2)])
    coilwatch.correct_results(store, None, "T1", old_sample, {"acid_number": 0.03}, STAMP)
    assert moves(store) == {"T1": ("better", "results")}
    assert store.list_work()[0].status == "open, cause has cleared"


def test_a_result_that_comes_into_view_is_a_new_result(store):
    store.import_files(
        [{"asset": "T1", "date": ago(days), "water": water} for days, water in ((90, 8), (9, 70), (5, 70))]
    )
    store.sweep(ago(40))
    store.sweep()
    assert moves(store) == {"T1": ("worse", "results")}
