"""One wrong reading of a gas monitor gives no order, and two in a row do. The readings are simulated."""

import json
from datetime import datetime, timedelta

import pytest

from tests.stories import is_stopped, reading, run, write_rows

START, DAY_OF_GLITCH = datetime(2025, 3, 1), datetime(2025, 3, 8)


def times(every_h, days=12):
    return [START + timedelta(hours=hours) for hours in range(0, 24 * days, every_h)]


def rows(asset, moments, wrong, usual_ppm=0, wrong_ppm=500):
    return [
        f"{asset},{when:%Y-%m-%d %H:%M},monitor,{9 + index % 3},4,3,2,{wrong_ppm if when in wrong else usual_ppm}"
        for index, when in enumerate(moments)
    ]


def assessed(all_rows, as_of="2025-03-12"):
    write_rows(all_rows, header="asset,date,source,h2,ch4,c2h6,c2h4,c2h2")
    return json.loads(run(f"assess rows.csv --json --as-of {as_of}"))["assets"]


def at_each_hour(every_h, in_a_row=1, **ppm):
    """Return one monitor for each reading of a day, whose wrong readings begin with that one."""
    all_rows = []
    for hour in range(0, 24, every_h):
        wrong = [DAY_OF_GLITCH + timedelta(hours=hour + every_h * step) for step in range(in_a_row)]
        all_rows += rows(f"T{hour}", times(every_h), wrong, **ppm)
    return all_rows


@pytest.mark.parametrize("every_h", [4, 6, 8, 12])
def test_one_glitch_gives_no_order_at_any_hour(every_h):
    assert [reading(each) for each in assessed(at_each_hour(every_h))] == [("normal", [])] * (24 // every_h)
    replayed = json.loads(run("replay rows.csv --json"))["samples"]
    assert not any(day["instructions"] for day in replayed)


@pytest.mark.parametrize("every_h", [6, 12])
def test_one_reading_of_zero_is_no_start_of_a_rise(every_h):
    views = assessed(at_each_hour(every_h, usual_ppm=30, wrong_ppm=0))
    assert {each["dga"]["gassing"] for each in views} == {"unknown"}


@pytest.mark.parametrize("every_h", [4, 6, 8, 12])
def test_two_high_readings_in_a_row_give_an_order_that_stands_at_any_hour(every_h):
    assert all(map(is_stopped, assessed(at_each_hour(every_h, in_a_row=2))))


@pytest.mark.parametrize("place", ["first of all", "first after a gap", "last before a gap"])
def test_a_glitch_at_the_edge_of_the_readings_gives_no_order(place):
    gap_from, gap_until = datetime(2025, 3, 4), datetime(2025, 3, 8, 18)
    moments = [when for when in times(6) if not gap_from < when < gap_until]
    wrong = {"first of all": START, "first after a gap": gap_until, "last before a gap": gap_from}[place]
    assert reading(*assessed(rows("T1", moments, [wrong]))) == ("normal", [])


def test_the_last_reading_alone_is_an_alert_unless_the_next_is_a_day_away():
    for every_h, expected in [(12, ("alert", [])), (24, ("urgent", ["take_out_of_service"]))]:
        moments = times(every_h)
        assert reading(*assessed(rows("T1", moments, moments[-1:]))) == expected
