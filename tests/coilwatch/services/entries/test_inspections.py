"""What a confirmation or a rejection does to the report, and what it must never do."""

from datetime import date, timedelta

import pytest

import coilwatch
from tests.stores import ARCING, STAMP

DANGERS = [
    ARCING,
    {"bushing_power_factor": 3.0},
    {"turns_ratio": "unacceptable", "excitation_current": "abnormal"},
    {"oil_flow": "unacceptable"},
    {"gas_relay": "unacceptable"},
    {"water": 48, "breakdown_d1816_2mm": 27},
]


def days(number):
    return date.today() + timedelta(number)


@pytest.fixture
def store():
    with coilwatch.Store("fleet.db", create=True) as opened:
        yield opened


def record(store, results, taken=None, **more):
    return coilwatch.record_results_or_add_asset(store, None, "T1", results, taken=taken, **more).after


def reject(store, fault, **more):
    coilwatch.record_inspection(store, None, "T1", fault, STAMP, confirmed=False, **more)
    return coilwatch.assess_stored(store, "T1")


def test_a_rejected_fault_stops_heading_the_report_and_the_fleet_list(store):
    before = record(store, ARCING, days(-9))
    leading = next(fault for fault in before.faults if fault.id == before.causes[0].fault)
    after = reject(store, leading.id)
    assert leading.title in before.verdict
    assert leading.title not in after.verdict
    assert after.faults[0].id != leading.id
    assert [fault.id for fault in after.faults if leading.id in (fault.same_as, *fault.explained_by)] == []
    assert [fault.score for fault in after.faults] == sorted((fault.score for fault in after.faults), reverse=True)
    assert (store.summaries()[0].verdict, coilwatch.sweep(store)["T1"].verdict) == (after.verdict, after.verdict)
    assert leading.id not in store.summaries()[0].faults
    assert coilwatch.assess_stored(store, "T1", as_of=days(-1)).verdict == before.verdict


@pytest.mark.parametrize("results", DANGERS)
def test_rejecting_every_fault_lifts_no_instruction_and_never_gives_normal(store, results):
    before = record(store, results, days(-9))
    for fault in before.faults:
        after = reject(store, fault.id)
        assert after.instructions == before.instructions
        assert after.condition in (before.condition, "alert" if before.condition == "urgent" else "watch")
        assert after.condition == before.condition or not before.instructions


def test_an_alarm_that_rested_on_the_fault_alone_falls_to_watch(store):
    before = record(store, {"bushing_power_factor": 1.15, "bushing_power_factor_nameplate": 0.42}, days(-9))
    assert (before.condition, reject(store, before.faults[0].id).condition) == ("alert", "watch")


@pytest.mark.parametrize("taken", [None, date.today(), days(-3)], ids=["now", "that day", "a late report"])
def test_a_new_result_brings_the_fault_back(store, taken):
    before = record(store, ARCING, days(-9))
    reject(store, before.causes[0].fault)
    assert record(store, {"acid_number": 0.02}).verdict.startswith("Unexplained")
    after = record(store, {gas: 2 * ppm for gas, ppm in ARCING.items()}, taken)
    assert after.causes[0].verdict.startswith(coilwatch.load_knowledge().faults[before.causes[0].fault].title)
    assert "new results point to it again" in after.certainty_reason


def test_a_result_and_its_rejection_on_one_day(store):
    before = record(store, ARCING)
    assert reject(store, before.causes[0].fault).verdict.startswith("Unexplained")


def test_a_rejection_at_one_position_leaves_the_other(store):
    record(store, {"bushing_power_factor": 1.4}, days(-9), position="H1")
    before = record(store, {"bushing_power_factor": 1.4}, days(-9), position="H3")
    after = reject(store, before.faults[0].id, position="1U")
    assert {cause.position: cause.verdict.startswith("Unexplained") for cause in after.causes} == {
        "H1": True,
        "H3": False,
    }
    assert after.verdict.endswith("(H3)")


def test_a_later_confirmation_corrects_a_rejection_and_the_signature_is_judged_on_its_own(store):
    fault = record(store, ARCING, days(-9)).causes[0].fault
    reject(store, fault)
    assert coilwatch.record_inspection(store, None, "T1", fault, confirmed=True).diagnosed
    after = coilwatch.assess_stored(store, "T1")
    assert (after.certainty, after.verdict.endswith("found by inspection")) == ("high", True)
    assert [(each.right, each.wrong) for each in store.accuracy()] == [(1, 0)]
