"""Positions, sources and the scope of repairs, on their way into the store and out again."""

from datetime import date, datetime

import pytest

import coilwatch
from coilwatch import Asset, Event, Fleet, History, Sample
from coilwatch.fleet import ExcludedSample
from tests.cli import coilwatch as run
from tests.stores import GASES, STAMP, put

NOON = datetime(2025, 5, 1, 12)


def bushing(position, power_factor=0.3, file="sheet.csv"):
    return Sample({"bushing_power_factor": power_factor}, NOON, file=file, position=position)


def gas(source, h2=20.0):
    return Sample({"h2": h2}, NOON, source=source)


def fleet(*samples, events=(), excluded=()):
    return Fleet({"T1": Asset("T1")}, {"T1": History(list(samples), list(events))}, list(excluded))


def parts(store):
    return [(sample.position, sample.source, *sample.values.values()) for sample in store.load("T1")[1].samples]


def test_equal_results_of_other_parts_or_sources_are_no_duplicates_and_no_conflicts(store):
    samples = [bushing("H1"), bushing("H2"), bushing("H3", 1.4), gas(None), gas("monitor"), gas("field", 25.0)]
    for sample in samples:
        outcome = store.import_fleet(fleet(sample))
        assert (outcome.samples, outcome.warnings) == (1, [])
    assert not store.import_fleet(fleet(*samples)).adds_anything
    assert not any(store.add_sample("T1", sample, STAMP) for sample in samples)
    assert store.add_sample("T1", bushing("X1"), STAMP)


def test_another_spelling_or_the_default_source_is_the_same_sample(store):
    first = fleet(bushing("H1"), bushing("1U", file="copy.csv"), bushing("H2", file="copy.csv"), gas(None))
    assert store.import_fleet(first).samples == 3
    assert not store.import_fleet(fleet(bushing("bushing 1V"), gas("Laboratory"))).adds_anything
    (warning,) = store.import_fleet(fleet(bushing("1V", 0.9))).warnings
    assert "differs in Bushing power factor (C1) from sample 2" in warning


def test_a_monitors_rows_are_not_added_again_once_a_longer_file_shows_their_source(store):
    rows = [f"T1,2025-05-01 {hour:02}:00,{20 + hour},5,4,3,0\n" for hour in range(12)]
    assert [put(store, GASES + "".join(rows[:count]), f"{count}.csv").samples for count in (2, 12, 3)] == [2, 10, 0]


def test_a_mark_a_correction_and_a_withdrawal_touch_one_part(store):
    store.import_fleet(fleet(bushing("H1"), bushing("H2")))
    marked = store.import_fleet(fleet(excluded=[ExcludedSample("T1", bushing("1V"), "wet porcelain")]))
    coilwatch.correct_results(store, None, "T1", 1, {"bushing_power_factor": 0.35}, STAMP)
    assert parts(store) == [("H1", None, 0.35)]
    store.withdraw(marked.number, STAMP)
    assert parts(store) == [("H1", None, 0.35), ("H2", None, 0.3)]


def test_repairs_of_other_parts_are_other_events(store):
    events = [Event("replaced", NOON.date(), "", "bushing", position) for position in ("H1", "H2", None)]
    assert [store.import_fleet(fleet(events=[event])).events for event in events * 2] == [1, 1, 1, 0, 0, 0]
    assert not store.add_event("T1", Event("replaced", NOON.date(), "", "Bushing", "1U"), STAMP)
    assert [each.event for each in store.logbook("T1").events] == store.load("T1")[1].events == events


def test_several_positions_are_entered_all_or_nothing(store):
    coilwatch.add_asset(store, None, "T1")
    results = {"H1": {"bushing_power_factor": 1.4}, "H2": {"bushing_power_factor": "high-ish"}}
    with pytest.raises(coilwatch.InputError, match=r"^H2: ") as refusal:
        coilwatch.record_results_by_position(store, None, "T1", results)
    assert (list(refusal.value.fields), parts(store)) == (["bushing_power_factor at H2"], [])
    results["H2"] = {"bushing_power_factor": 0.3, "acid_number": 0.02}
    changes = coilwatch.record_results_by_position(store, None, "T1", results, taken=date(2025, 5, 1)).changes
    assert changes[-1] == "Taken for the whole unit, and not for H2: Acid number."
    assert not any("differ" in line for line in changes)


@pytest.mark.parametrize("wrong", [{"source": "rumour"}, {"position": "H" * 61}, {"position": "H\x001"}])
def test_a_python_caller_is_told_of_a_bad_position_or_source(wrong):
    with pytest.raises(coilwatch.InputError, match=f"T1: {next(iter(wrong))}: "):
        coilwatch.assess(Asset("T1"), [Sample({"bushing_power_factor": 0.3}, **wrong)])


def test_the_commands_take_parts_and_the_history_shows_them():
    assert "Recorded for H1:" in run("record", "T1", "bushing_power_factor=1.4", "--position", "H1").stdout
    run("record", "T1", "h2=20", "--source", "monitor")
    assert "measured on the whole unit" in run("record", "T1", "h2=900", "--position", "fan 2", expect=2).stderr
    assert "--component" in run("event", "T1", "replaced", "--position", "H1", expect=2).stderr
    assert "clears no result" in run("event", "T1", "repaired").stdout
    scoped = run("event", "T1", "replaced", "--component", "bushing", "--position", "H1")
    assert "clears no result" not in scoped.stdout
    history = run("history", "T1").stdout
    assert all(text in history for text in ("  H1  entered", "  monitor  entered", "Part replaced: bushing (H1)"))
