"""An order to stop stands until its cause is dealt with. Each case is the commands that a user would type."""

import json
from pathlib import Path

import pytest

from tests.stories import (
    ARC,
    ARC_ROW,
    CLEAN,
    CLEAN_ROW,
    GOOD_WINDINGS,
    ago,
    close_item_of,
    event,
    is_stopped,
    reading,
    rec,
    release,
    run,
    shown,
    stop_order,
    upload,
)

HOT = "h2=400 ch4=1200 c2h6=400 c2h4=2200 c2h2=12"


def is_raised():
    return reading()[0] in ("alert", "urgent")


ARCING = [rec(200, CLEAN), rec(20, ARC)]
SMALL_ARC = [rec(40, CLEAN), rec(22, "c2h2=60"), rec(20, "c2h2=80")]
RUNAWAY = [rec(40, CLEAN), rec(22, HOT), rec(20, HOT)]
TRIPS = "gas_relay=trip differential_relay=trip pressure_relief=operated"
RESETS = "gas_relay=reset differential_relay=reset pressure_relief=reset"

# Name: (what gives the order to stop, the work that must not lift it).
ORDER_MUST_STAND = {
    "three trips, then acetylene alone": ([rec(200, CLEAN), rec(10, TRIPS)], [rec(9, f"{RESETS} c2h2=0")]),
    "trip, then a monitor's reading": (
        [rec(200, CLEAN), rec(10, "gas_relay=trip")],
        [rec(9, "gas_relay=reset"), rec(8, "c2h2=0 --source monitor")],
    ),
    "trip, then a first sample full of hot-metal gas": (
        [rec(10, "gas_relay=trip")],
        [rec(9, "gas_relay=reset h2=900 ch4=700 c2h6=100 c2h4=900 c2h2=3")],
    ),
    "trip and arc, then degassing": (
        [rec(200, CLEAN), rec(20, f"{ARC} gas_relay=trip")],
        [rec(19, "gas_relay=reset"), event(15, "oil_treated"), rec(10, CLEAN)],
    ),
    "three trips, then one relay replaced": (
        [rec(200, CLEAN), rec(20, TRIPS)],
        [event(15, "replaced --component protection")],
    ),
    "trip with new acetylene, then the relay repaired": (
        [rec(200, CLEAN), rec(20, "gas_relay=trip h2=90 ch4=20 c2h6=4 c2h4=20 c2h2=18")],
        [event(15, "repaired --component protection")],
    ),
    "the arc comes back after degassing, twice": (
        ARCING,
        [event(15, "oil_treated"), rec(10, ARC), rec(9, ARC)],
    ),
    "a smaller arc that two samples show, degassed": (SMALL_ARC, [event(15, "oil_treated"), rec(10, CLEAN)]),
    "a smaller arc that two samples show, then two clean ones": (SMALL_ARC, [rec(12, CLEAN), rec(10, CLEAN)]),
    "runaway hot metal, then two clean samples": (RUNAWAY, [rec(12, CLEAN), rec(10, CLEAN)]),
    "an idle unit with high acetylene, degassed": (
        [rec(900, "c2h2=60"), rec(20, "c2h2=60"), "edit T1 in_service=no"],
        [event(15, "oil_treated"), rec(10, CLEAN)],
    ),
    "the gas is back four months after degassing": (
        [rec(400, CLEAN), rec(120, ARC), event(115, "oil_treated"), rec(114, CLEAN)],
        [rec(10, "h2=200 ch4=50 c2h6=8 c2h4=70 c2h2=80")],
    ),
    "a trip in an unknown fluid that is full of gas": (
        [rec(10, "gas_relay=trip"), "edit T1 fluid=other"],
        [rec(9, "gas_relay=reset h2=5000 ch4=3000 c2h6=500 c2h4=4000 c2h2=0")],
    ),
    "an earth fault, and the paper is dried": (
        [rec(10, "insulation_resistance=2")],
        [event(8, "repaired --component paper_moisture")],
    ),
    "the arc comes back at 95 ppm": (
        ARCING,
        [event(15, "oil_treated"), rec(10, "h2=200 ch4=50 c2h6=8 c2h4=70 c2h2=95")],
    ),
    "degassed while out of service": (
        [rec(400, CLEAN), rec(200, ARC), "edit T1 in_service=no"],
        [event(150, "oil_treated"), rec(149, CLEAN), rec(10, CLEAN)],
    ),
    "tank found empty after the day's repair": (
        [rec(1, "tank_oil_level=empty")],
        [event(0, "repaired --component tank"), rec(0, "tank_oil_level=empty")],
    ),
    "another bushing replaced": (
        [rec(10, "bushing_power_factor=3")],
        [event(8, "replaced --component bushing --position X2")],
    ),
    "a first sample grows by 9 % a day": ([rec(8, "c2h2=200")], [rec(7, "c2h2=218"), rec(6, "c2h2=238")]),
    "the fluid is changed to other": (ARCING, ["edit T1 fluid=other"]),
}


@pytest.mark.parametrize("case", ORDER_MUST_STAND)
def test_the_order_to_stop_stands(case):
    danger, work = ORDER_MUST_STAND[case]
    run(*danger)
    assert is_stopped(), "the case must give an order to begin with"
    run(*work)
    assert is_stopped(), reading()


@pytest.mark.parametrize(
    "cure",
    [
        [event(15, "oil_treated"), event(15, "repaired --component winding"), rec(10, f"{CLEAN} {GOOD_WINDINGS}")],
        [rec(19, CLEAN), rec(18, CLEAN)],
        [event(18, "repaired --component winding"), rec(17, f"{ARC} {GOOD_WINDINGS}")],
    ],
    ids=[
        "a repair and good tests",
        "two samples that disprove a single one",
        "a repair that leaves the gas in the oil",
    ],
)
def test_an_order_is_ready_once_its_cause_is_dealt_with(cure):
    run(*ARCING, *cure)
    assert stop_order()["state"] == "ready"
    run(release())
    assert reading() == ("alert", [])


def test_an_arc_that_was_degassed_years_ago_does_not_come_back_with_an_outage():
    upload([f"T1,{ago(2500)},{ARC_ROW}", f"T1,{ago(2000)},{CLEAN_ROW}", f"T1,{ago(10)},{CLEAN_ROW}"])
    run("edit T1 in_service=no")
    assert reading() == ("normal", [])


def test_scatter_in_old_acetylene_gives_no_second_order():
    run(rec(90, "c2h2=200"), rec(60, "c2h2=215"), release(59), rec(30, "c2h2=225"), rec(1, "c2h2=205"))
    assert reading() == ("watch", [])


def test_each_bushing_that_an_inspection_faults_has_its_own_work_item():
    run(rec(200, CLEAN), *(f"confirm T1 bushing.shorted_layers --position {name}" for name in ("H1", "H2")))
    assert sorted(item["position"] for item in json.loads(run("work list --json"))["items"]) == ["H1", "H2"]


def test_tests_from_before_a_trip_do_not_check_it():
    run(
        rec(300, "turns_ratio=0.1 winding_resistance=0.5"),
        rec(10, "gas_relay=trip"),
        rec(9, f"gas_relay=reset {CLEAN}"),
    )
    assert stop_order()["missing"] == ["A good turns ratio test", "A good winding resistance test"]


def test_a_sheet_in_milliohms_on_a_warmer_day_is_no_fault():
    for days, value in [(900, 0.5), (400, 560), (10, 565)]:
        run(*(rec(days, f"winding_resistance_measured={value} --position 'H phase {phase}'") for phase in "ABC"))
    assert reading() == ("normal", [])


def test_degassing_old_steady_acetylene_gives_no_order():
    upload([f"T1,{ago(days)},{ARC_ROW}" for days in (900, 450, 20)])
    run(event(15, "oil_treated"), rec(10, CLEAN))
    assert reading() == ("watch", [])


@pytest.mark.parametrize("answer", ["event T1 repaired --component winding", "reject T1 winding.shorted_turns"])
def test_a_fault_found_by_inspection_stands_until_it_is_answered(answer):
    run(
        rec(200, CLEAN),
        "confirm T1 winding.shorted_turns --why 'burnt turns'",
        "event T1 repaired",
        "event T1 oil_treated",
        "event T1 repaired --component core_magnetism",
    )
    assert (shown()["condition"], shown()["verdict"]) == ("urgent", "Shorted turns, found by inspection")
    run("report T1")
    assert "Only the inspection of" in Path("coilwatch-reports/T1.html").read_text(encoding="utf-8")
    run(answer)
    assert is_stopped()
    run(release(options="--despite-checks"))
    assert reading() == ("normal", [])


MUST_NOT_READ_NORMAL = {
    "trip, relay repaired, flag reset, no sample": [
        rec(200, CLEAN),
        rec(20, "gas_relay=trip"),
        event(15, "repaired --component protection"),
        rec(14, "gas_relay=normal"),
    ],
    "runaway hot metal, degassed": [*RUNAWAY, event(15, "oil_treated"), rec(10, CLEAN)],
    "5,000 ppm of hydrogen, degassed": [
        rec(40, CLEAN),
        rec(20, "h2=5000 ch4=400 c2h6=60 c2h4=2 c2h2=0"),
        event(15, "oil_treated"),
        rec(10, CLEAN),
    ],
    "arc, degassed in two passes": [
        *ARCING,
        event(15, "oil_treated"),
        rec(14, CLEAN),
        event(13, "oil_treated"),
        rec(12, CLEAN),
    ],
    "arc, sampled during the treatment and after": [*ARCING, rec(16, CLEAN), event(15, "oil_treated"), rec(10, CLEAN)],
    "a new bushing verified by its oil level": [
        rec(10, "bushing_power_factor=3 --position H1"),
        event(8, "replaced --component bushing"),
        rec(7, "bushing_oil_level=normal --position H1"),
    ],
    "two samples show the arc, two do not": [rec(21, ARC), *ARCING, rec(19, CLEAN), rec(18, CLEAN)],
    "an arc found by inspection, two clean samples": [
        *ARCING,
        f"confirm T1 oil.arcing --date {ago(19)} --why 'burnt lead'",
        rec(10, CLEAN),
        rec(9, CLEAN),
    ],
    "shorted turns found by inspection": [rec(200, CLEAN), "confirm T1 winding.shorted_turns --why 'burnt turns'"],
}


@pytest.mark.parametrize("case", MUST_NOT_READ_NORMAL)
def test_it_does_not_read_normal(case):
    run(*MUST_NOT_READ_NORMAL[case])
    assert reading()[0] != "normal"


@pytest.mark.parametrize(
    ("results", "small_job"),
    [
        (f"{ARC} tap_changer_oil_level=low", "tap_changer.leak"),
        ("tank_oil_level=empty breather=pink", "tank.spent_breather"),
    ],
    ids=["tap changer's gasket", "silica gel"],
)
def test_closing_a_small_job_lifts_no_order_of_another_item(results, small_job):
    run(rec(200, CLEAN), rec(20, results))
    run(close_item_of(small_job, "--done repaired --why 'small job'"))
    assert is_stopped(), reading()


def test_a_monitor_that_fails_to_zero_does_not_erase_a_week_of_arcing():
    rows = [f"T1,{ago(days)},{CLEAN_ROW if days > 10 else ARC_ROW}" for days in range(60, 2, -1)]
    rows += [f"T1,{ago(1)} {hour:02}:00,0,0,0,0,0" for hour in range(0, 24, 4)]
    upload(rows, "--source monitor")
    assert is_raised(), reading()


@pytest.mark.parametrize("swept_before", [False, True])
def test_a_sweep_of_a_past_day_does_not_overwrite_today(swept_before):
    run(rec(200, CLEAN))
    if swept_before:
        run(f"sweep --as-of {ago(60)}")
    run(rec(5, ARC), f"sweep --as-of {ago(30)}")
    listed = json.loads(run("list --json"))["assets"][0]
    assert is_stopped(listed), reading(listed)


def test_a_sweep_of_a_future_day_says_what_the_lists_now_show():
    run(rec(1, "top_oil_gauge=135"))
    swept = json.loads(run(f"sweep --json --as-of {ago(-400)}"))
    assert "Sweep again to show it as of today" in " ".join(swept["warnings"])


@pytest.mark.parametrize("header", ["position", "bushing", "sample point"])
def test_a_bushings_gas_is_not_taken_for_the_tanks(header):
    rows = [f"T1,,{ago(200)},{CLEAN_ROW}", f"T1,,{ago(10)},{ARC_ROW}"]
    rows += [f"T1,H1,{ago(5)},{CLEAN_ROW}", f"T1,H2,{ago(4)},{CLEAN_ROW}"]
    upload(rows, header=f"asset,{header},date,h2,ch4,c2h6,c2h4,c2h2")
    assert is_stopped(), reading()


def test_a_bay_that_is_named_like_a_bushing_is_no_bushing():
    rows = [f"T1,H1,{ago(200)},{CLEAN_ROW}", f"T1,H1,{ago(10)},{ARC_ROW}"]
    upload(rows, header="asset,position,date,h2,ch4,c2h6,c2h4,c2h2")
    assert is_stopped(), reading()


@pytest.mark.parametrize(
    ("first", "retest"),
    [("tap 3", "pos. 3"), ("tap 3", "tap=3"), ("tap 3", "OLTC 3"), ("phase B", "ph B"), ("phase A", "A\u2013N")],
)
def test_a_retest_clears_its_part_however_the_position_is_typed(first, retest):
    run(rec(10, f"turns_ratio=4 --position '{first}'"))
    assert is_stopped()
    run(rec(5, f"turns_ratio=0.1 --position '{retest}'"))
    assert reading() == ("normal", [])


def test_the_work_list_as_json_keeps_an_instruction_after_a_closing():
    run(*ARCING, "work close 1 --why done")
    assert "take_out_of_service" in run("work list --json")


def test_a_withdrawal_says_which_order_it_lifts():
    run(*ARCING)
    assert "No longer in force" in run("withdraw 2 --why duplicate")
