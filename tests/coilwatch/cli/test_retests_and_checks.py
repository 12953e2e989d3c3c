"""Which later results answer an instruction, and which only make it ready. The stories are model-labelled."""

import pytest

from tests.stories import (
    ARC,
    CLEAN,
    CLEAN_ROW,
    GOOD_WINDINGS,
    ago,
    event,
    from_file,
    past_states,
    reading,
    rec,
    release,
    run,
    shown,
    stop_order,
    upload,
)

BASE = rec(600, CLEAN)
BAD_H1, GOOD_H1 = "bushing_power_factor=3.5 --position H1", "bushing_power_factor=0.3 --position H1"


def replaced(position):
    return event(5, f"replaced --component bushing --position {position}")


@pytest.mark.parametrize(
    ("bad", "good"),
    [
        (BAD_H1, GOOD_H1),
        ("bushing_power_factor=3.5", "bushing_power_factor=0.3"),
        ("turns_ratio=6", "turns_ratio=0.1"),
        ("tank_oil_level=empty", "tank_oil_level=normal"),
    ],
)
def test_a_good_result_of_the_same_day_makes_an_order_ready_and_one_of_the_next_day_ends_it(bad, good):
    run(BASE, rec(5, bad), rec(5, good))
    assert (stop_order()["state"], past_states()) == ("ready", set())
    run(rec(4, good))
    assert (reading()[1], past_states()) == ([], {"retested"})


@pytest.mark.parametrize(
    "day",
    [
        [replaced("H1"), rec(5, BAD_H1), rec(5, GOOD_H1)],
        [rec(5, BAD_H1), rec(5, GOOD_H1), replaced("H1")],
        [rec(5, BAD_H1), replaced("H2"), rec(5, GOOD_H1)],
        [rec(5, BAD_H1), event(5, "oil_treated"), rec(5, GOOD_H1)],
    ],
    ids=["before both", "after both", "on another part", "of another kind"],
)
def test_other_work_of_that_day_ends_nothing(day):
    run(BASE, *day)
    assert stop_order()["state"] == "ready"


def test_a_sheet_with_times_needs_the_work_too():
    rows = [f"T1,{ago(5)} 09:00,H1,3.5", f"T1,{ago(5)} 15:00,H1,0.3"]
    upload(rows, header="asset,date,position,bushing_power_factor")
    assert stop_order()["state"] == "ready"
    run(replaced("H1"))
    assert (reading()[1], past_states()) == ([], {"retested"})


def test_a_merge_that_brings_a_good_result_of_the_same_day_ends_nothing():
    run(BASE, rec(5, BAD_H1), rec(5, GOOD_H1).replace("T1", "T2") + " --new")
    run("merge T2 T1 --why 'one unit' --accept-milder")
    assert stop_order()["state"] == "ready"


def ratio(days, error, position):
    return rec(days, f"turns_ratio={error} --position '{position}'")


@pytest.mark.parametrize(
    ("bad_at", "retests", "state"),
    [
        ("phase A", {"phase A tap 1": 0.1}, "ready"),
        ("phase A", {"H phase A tap 1": 0.1, "H phase A tap 2": 0.1}, "ready"),
        ("phase A", {"phase A tap 1": 0.1, "phase A tap 2": 0.8}, "standing"),
        ("phase A", {"phase B tap 1": 0.1}, "standing"),
        ("tap 3", {"phase A tap 3": 0.1, "phase B tap 3": 0.1}, "standing"),
        ("tap 3", {"phase A tap 3": 0.1, "phase B tap 3": 0.1, "phase C tap 3": 0.1}, "ready"),
        ("phase A tap 1", {"phase A": 0.1}, "standing"),
    ],
)
def test_retests_that_name_the_part_more_closely_answer_it(bad_at, retests, state):
    run(ratio(900, 0.1, "phase A tap 9"), ratio(20, 6, bad_at), *(ratio(10, retests[each], each) for each in retests))
    assert stop_order()["state"] == state


def test_they_also_count_among_the_checks_of_a_trip():
    run(BASE, rec(21, "gas_relay=trip"), ratio(20, 6, "phase A"), rec(15, f"{CLEAN} winding_resistance=0.5"))
    assert "A good turns ratio test" in stop_order()["missing"]
    run(ratio(10, 0.1, "phase A tap 1"))
    assert stop_order()["missing"] == []
    run(release())
    assert reading()[1] == []


def advised_as_not_made(view):
    return [each["exam"] for each in view["next_exams"] if "has not been made" in each["reason"]]


@pytest.mark.parametrize("position", ["", "--position H"])
def test_tests_that_are_entered_with_a_trip_count(position):
    run(BASE, rec(5, f"differential_relay=trip {GOOD_WINDINGS} {position}"))
    assert stop_order()["missing"] == ["A gas sample that shows no fault"]
    assert advised_as_not_made(shown()) == ["c2h2"]


def test_tests_in_the_row_of_a_trip_count():
    header = "asset,date,differential_relay,turns_ratio,winding_resistance,h2,ch4,c2h6,c2h4,c2h2"
    view = from_file([f"T1,{ago(300)},,,,{CLEAN_ROW}", f"T1,{ago(5)},trip,0.1,0.5,{CLEAN_ROW}"], header=header)
    assert (stop_order(view)["state"], advised_as_not_made(view)) == ("ready", [])


def test_tests_that_were_entered_earlier_on_the_day_of_a_trip_do_not_count():
    run(BASE, rec(5, f"{CLEAN} {GOOD_WINDINGS}"), rec(5, "differential_relay=trip"))
    assert (len(stop_order()["missing"]), len(advised_as_not_made(shown()))) == (3, 3)


def test_tests_that_came_with_one_trip_do_not_check_the_next():
    run(BASE, rec(5, f"differential_relay=trip {CLEAN} {GOOD_WINDINGS}"), rec(5, "gas_relay=trip"))
    assert len(stop_order()["missing"]) == 3


def test_the_sample_that_shows_an_arc_is_no_later_sample():
    run(rec(5, f"{ARC} {GOOD_WINDINGS}"))
    assert len(stop_order()["missing"]) == 4
