"""Acetylene after a through-fault, and gas after a release. The stories are model-labelled."""

import pytest

from tests.stories import ARC, CLEAN, GOOD_WINDINGS, ago, event, is_stopped, reading, rec, release, run, shown

ONE_PPM = "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=1"
OLD_ACETYLENE = [rec(900, ONE_PPM), rec(500, ONE_PPM)]


@pytest.mark.parametrize(
    ("tests", "condition"),
    [
        (GOOD_WINDINGS, "normal"),
        ("sweep_frequency_response=normal", "normal"),
        ("leakage_reactance=0.3 --position X", "normal"),
        ("turns_ratio=0.1", "alert"),
        (f"{GOOD_WINDINGS} winding_capacitance=6", "alert"),
    ],
)
def test_good_winding_tests_answer_old_acetylene_after_a_through_fault(tests, condition):
    run(*OLD_ACETYLENE, rec(30, GOOD_WINDINGS), event(20, "through_fault"), rec(19, ONE_PPM))
    assert reading()[0] == "alert"
    run(rec(15, tests))
    assert reading()[0] == condition


def test_so_does_a_month_without_a_rise():
    run(*OLD_ACETYLENE, event(50, "through_fault"), rec(49, ONE_PPM), rec(10, ONE_PPM))
    assert reading()[0] == "normal"


def test_new_acetylene_needs_both_the_tests_and_a_steady_repeat():
    run(rec(500, CLEAN), event(20, "through_fault"), rec(19, ONE_PPM), rec(15, GOOD_WINDINGS))
    assert (reading()[0], shown()["outage"], "Test the windings" in shown()["action"]) == ("alert", False, False)
    run(rec(10, ONE_PPM))
    assert reading()[0] == "watch"


@pytest.mark.parametrize(("before", "condition"), [(ONE_PPM, "normal"), (CLEAN, "watch")])
def test_one_sample_does_not_hold_the_alert_for_ever(before, condition):
    run(rec(500, before), event(400, "through_fault"), rec(399, ONE_PPM))
    assert reading()[0] == condition
    last_weeks = shown(f"--as-of {ago(40)}")
    assert (last_weeks["condition"], last_weeks["holds_until"] <= str(ago(35))) == ("alert", True)


def more(c2h2):
    return f"h2=1100 ch4=260 c2h6=36 c2h4=410 c2h2={c2h2}"


ARCED = [rec(900, CLEAN), rec(840, ARC), rec(838, more(590))]
RELEASED = [*ARCED, event(830, "repaired --component winding"), release(820, "--despite-checks"), rec(810, more(590))]


def test_a_rise_of_released_gas_within_scatter_is_an_alert_and_is_called_a_rise():
    run(*RELEASED, rec(770, more(600)))
    assert reading() == ("watch", [])
    run(rec(740, more(714)))
    assert (reading(), "risen since" in shown()["verdict"]) == (("alert", []), True)
    assert shown()["evidence"].startswith("Acetylene rose from 590 ppm")
    run(rec(300, more(714)))
    assert reading() == ("watch", [])
    run(rec(290, more(900)))
    assert is_stopped()


@pytest.mark.parametrize(
    ("work", "words"), [([], "released"), ([event(830, "repaired --component winding")], "work done")]
)
def test_work_is_said_to_be_done_only_if_it_was(work, words):
    run(*ARCED, *work, release(820, "--despite-checks"))
    assert shown()["verdict"] == f"Arcing in the oil: {words}, awaiting a sample in service"


def test_work_after_a_release_counts_too():
    run(*ARCED, release(820, "--despite-checks"), event(810, "oil_treated"))
    assert "work done" in shown()["verdict"]


def test_a_release_of_two_orders_keeps_the_gas_of_both_with_the_stops_first():
    run(*ARCED)
    assert reading()[1] == ["take_out_of_service"]
    run(release(820, "--despite-checks"))
    evidence = shown()["evidence"]
    assert evidence.startswith("Acetylene rose from 0 ppm")
    assert ("590 ppm" in evidence, evidence.count("Ethylene rose")) == (True, 1)
