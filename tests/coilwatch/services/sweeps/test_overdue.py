"""Silence is no good news: an asset that is not being watched becomes overdue."""

from datetime import date, datetime, timedelta

import pytest

import coilwatch
from tests.stores import put

START = datetime(2025, 5, 1)
HEADER = "asset,date,source,h2,ch4,c2h6,c2h4,c2h2\n"


def moving(step):
    return f"{20 + step % 3},5,4,{3 + step % 2},0"


def rows(days, values=moving, every_h=6, first_day=0, source="monitor"):
    times = [START + timedelta(first_day, hours=every_h * step) for step in range(days * 24 // every_h)]
    return "".join(f"T1,{time:%Y-%m-%d %H:%M},{source},{values(step)}\n" for step, time in enumerate(times))


def assess_on(day, table):
    fleet = coilwatch.read_files(coilwatch.intake.Upload("monitor.csv", (HEADER + table).encode())).fleet
    return coilwatch.assess_fleet(fleet, as_of=START.date() + timedelta(day))["T1"]


def test_a_monitor_that_falls_silent_becomes_overdue_with_no_new_data(store):
    put(store, HEADER + rows(10))  # Until 10 May.
    overdue = [coilwatch.sweep(store, as_of=date(2025, 5, day)).changes["overdue"] for day in (10, 13, 14, 15)]
    assert [len(shifts) for shifts in overdue] == [0, 0, 1, 0]
    silent = coilwatch.assess_stored(store, "T1", as_of=date(2025, 5, 15))
    assert any("has sent nothing since 10 May 2025" in warning for warning in silent.warnings)
    put(store, HEADER + rows(1, first_day=15))
    assert coilwatch.sweep(store, as_of=date(2025, 5, 16)).overdue == 0


def test_a_weekly_monitor_gets_three_weeks():
    weekly = rows(35, every_h=168)  # The last reading is on day 28.
    assert [assess_on(day, weekly).overdue for day in (49, 50)] == [False, True]


def test_a_monitor_that_sticks_becomes_overdue_although_it_sends():
    table = rows(10) + rows(10, lambda step: "25,5,4,3,0", first_day=10)
    assert [assess_on(day, table).overdue for day in (13, 14, 19)] == [False, True, True]
    assert any("same values since 11 May 2025" in warning for warning in assess_on(19, table).warnings)


@pytest.mark.parametrize(
    ("before", "is_stuck"), [(lambda step: "7,,,,", False), (lambda step: f"{7 + step % 2},,,,", True)]
)
def test_one_steady_number_is_stuck_only_if_it_used_to_move(before, is_stuck):
    assert assess_on(19, rows(10, before) + rows(10, lambda step: "9,,,,", first_day=10)).overdue == is_stuck


def test_two_laboratory_samples_take_the_place_of_a_monitor_that_has_gone():
    table = rows(10) + rows(60, every_h=720, first_day=30, source="laboratory")
    assert [assess_on(day, table).overdue for day in (31, 61)] == [True, False]


def test_a_bushing_monitor_is_watched_too():
    readings = [
        coilwatch.Sample(
            {"bushing_power_factor": 0.3 + step / 1000}, START + timedelta(step), position="H1", source="monitor"
        )
        for step in range(5)
    ]
    assessment = coilwatch.assess(coilwatch.Asset("T1"), readings, as_of=START + timedelta(9))
    assert [text for text in assessment.warnings if "monitor" in text] == [
        "The monitor of H1 has sent nothing since 5 May 2025. Check it, and test the unit another way meanwhile."
    ]


def test_an_asset_that_was_never_tested_becomes_overdue(store):
    coilwatch.add_asset(store, None, "T1", {"kv": 69})
    added = store.logbook("T1").nameplate[0].change.at.date()
    overdue = [coilwatch.sweep(store, as_of=added + timedelta(days)).overdue for days in (1, 20, 30, 31, 400)]
    assert overdue == [0, 0, 0, 1, 1]
    assert coilwatch.assess_stored(store, "T1", as_of=added + timedelta(400)).retest_date == added + timedelta(30)
