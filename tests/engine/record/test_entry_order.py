"""Entries of one day keep the order in which they were made. A file's rows have no such order."""

from datetime import date, datetime, timedelta

import pytest

import coilwatch
from engine.assess import assess
from tests.assessing import QUIET_GAS, knowledge_with

DAY = datetime(2026, 3, 2)
AS_OF = date(2026, 3, 3)


def entered(*entries):
    """Return a history of these entries, made a minute apart, and listed last first."""
    history = coilwatch.History()
    for minute, entry in reversed(list(enumerate(entries))):
        at = datetime(2026, 3, 3, 9, minute)
        if isinstance(entry, dict):
            values = {key: value for key, value in entry.items() if key not in ("position", "taken")}
            sample = coilwatch.Sample(values, entry.get("taken", DAY), position=entry.get("position"), entered=at)
            history.samples.append(sample)
        else:
            history.events.append(coilwatch.Event(entry[0], DAY.date(), "", *entry[1:], entered=at))
    return history


def assessed(history, knowledge=None, as_of=AS_OF):
    return assess(coilwatch.Asset("T1", nameplate={"kv": 138}), history, knowledge or coilwatch.load_knowledge(), as_of)


def oil_level_and_order(history):
    assessment = assessed(history)
    return assessment.findings[0].value, assessment.instructions[0].state


@pytest.mark.parametrize(
    ("words", "state"),
    [(["empty", "normal"], "ready"), (["normal", "empty"], "standing"), (["empty", "normal", "empty"], "standing")],
)
def test_the_later_entry_of_a_day_stands(words, state):
    assert oil_level_and_order(entered(*({"tank_oil_level": word} for word in words))) == (words[-1], state)


def test_an_entry_with_only_a_date_follows_a_timed_one_that_was_made_before_it():
    timed = {"tank_oil_level": "empty", "taken": DAY + timedelta(hours=14)}
    assert oil_level_and_order(entered(timed, {"tank_oil_level": "normal"})) == ("normal", "ready")
    assert oil_level_and_order(entered({"tank_oil_level": "normal"}, timed)) == ("empty", "standing")


@pytest.mark.parametrize(("in_file", "by_hand"), [("empty", "normal"), ("normal", "empty")])
def test_a_files_row_ties_with_an_entry_of_its_day(in_file, by_hand):
    history = entered({"tank_oil_level": by_hand}, ("repaired", "breather"), {"pump_noise": "quiet"})
    history.samples.append(coilwatch.Sample({"tank_oil_level": in_file}, DAY))
    assert assessed(history).condition == "urgent"


def test_a_bushing_that_is_found_bad_replaced_and_retested_on_one_day_is_sound():
    bad, good = ({"bushing_power_factor": value, "position": "H1"} for value in (3.5, 0.3))
    replaced = ("replaced", "bushing", "H1")
    assert assessed(entered(bad, replaced, good)).instructions == []
    assert [each.id for each in assessed(entered(good, replaced, bad)).instructions] == ["do_not_energise"]


def test_a_fan_that_stops_after_its_repair_is_not_taken_as_mended():
    stopped, repaired = {"fan_running": "abnormal"}, ("repaired", "fan")
    assert "not yet verified" in assessed(entered(stopped, repaired)).verdict
    assert "not yet verified" not in assessed(entered(repaired, stopped)).verdict


def test_the_higher_gas_of_a_day_stands_unless_the_oil_was_treated_between():
    gassy = QUIET_GAS | {"c2h2": 20}
    assert assessed(entered(gassy, QUIET_GAS)).dga.ppm["c2h2"] == 20
    assert assessed(entered(gassy, ("oil_treated",), QUIET_GAS)).dga.ppm["c2h2"] == QUIET_GAS["c2h2"]


def test_the_knowledge_says_how_many_samples_replace_a_monitor():
    readings = [
        coilwatch.Sample(QUIET_GAS | {"c2h2": 20}, datetime(2025, 1, day, 12), source="monitor") for day in (1, 2, 3)
    ]
    samples = [coilwatch.Sample(QUIET_GAS, datetime(2025, month, 1)) for month in (5, 9, 12)]
    patient = knowledge_with("decision: {monitors: {replaced_by_samples: 9}}")
    assert assessed(coilwatch.History(readings + samples)).condition == "normal"
    assert assessed(coilwatch.History(readings + samples), patient).condition == "alert"


def test_an_asset_that_was_never_tested_is_due_from_the_day_it_became_known():
    result = assessed(coilwatch.History(known_since=date(2026, 1, 1)))
    assert (result.retest_date, result.overdue) == (date(2026, 1, 31), True)
