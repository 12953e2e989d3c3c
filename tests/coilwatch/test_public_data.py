"""The targets for verdicts, on public data that cannot ship with the project."""

from datetime import date

import coilwatch
from benchmarks import verdicts
from tests.shared import SHARED_DATA, needs_shared_data

pytestmark = needs_shared_data


def test_alarms_follow_toa4s_without_crying_wolf():
    percent = {name: share.percent for name, share in verdicts.us_fleet(SHARED_DATA).items()}
    assert percent["those with much fault gas raised, gases alone"] >= 95
    assert percent["code 3 or 4 normal, gases alone"] == 0
    assert percent["code 1 raised, gases alone"] <= 3.5
    assert percent["normal where all three codes are 1"] >= 65  # The first good result after bad ones is on watch.
    assert percent["code 1 advised an outage test"] <= 10
    assert percent["condition changes, gases alone"] <= 30
    assert percent["condition changes, all results"] <= 28


def test_few_thai_samples_are_raised_and_the_noted_arcs_are_among_them():
    shares = verdicts.thai_fleet(SHARED_DATA)
    assert shares["raised"].percent <= 7
    assert shares["noted events with over 2 ppm of acetylene raised"].percent == 100


def test_faulty_units_are_raised_and_sound_ones_are_not():
    shares = verdicts.unit_outcomes(SHARED_DATA)
    assert shares["faulty and over attention raised"].percent >= 93
    assert shares["no fault raised"].percent <= 15


def test_reported_faults_are_raised_with_tests_to_the_point():
    shares = verdicts.case_reports(SHARED_DATA)
    assert shares["faulty raised"].count >= 16
    assert shares["sound raised"].count == 0
    assert shares["no routine oil test among the first three"].count >= 16


def test_what_specialists_found_pressing_is_raised():
    assert verdicts.specialist_advice(SHARED_DATA)["advice 5, 7, 8 or 9 raised"].percent == 100


def test_each_history_that_ends_in_a_fault_is_raised_in_time():
    histories = verdicts.fault_histories(SHARED_DATA)
    assert histories.pop("FJ-C004")[-1] == "watch"  # Its gas is old and steady.
    assert {conditions[-1] for conditions in histories.values()} <= {"alert", "urgent"}
    assert (histories["NE-C005"][-2:], histories["OMS-1"][-2]) == (["urgent", "urgent"], "alert")


def test_a_monitors_noise_raises_nothing_and_an_arc_is_raised_within_a_day():
    fleet = verdicts.monitor_fleet(SHARED_DATA)
    assert verdicts.share(verdicts.replayed(fleet)).count == 0
    assert {verdicts.days_to_raise_an_arc(fleet, start) for start in verdicts.ARC_STARTS} <= {0, 1}


def test_the_whole_utility_fleet_is_assessed():
    fleet = coilwatch.read_files(sorted((SHARED_DATA / "utility-fleet").glob("*.csv"))).fleet
    result = coilwatch.assess_fleet(fleet, as_of=date(2016, 4, 30))
    transformers = {each.id: each for each in result.assets if each.type == "transformer"}
    assert len(transformers) == 116
    assert not any(entry.failed for entry in result.not_assessed)
    # Its tap changer holds thousands of ppm of acetylene; its own last 2FAL result is 70 ppb.
    first = {finding.exam: finding.value for finding in transformers["20070001"].findings}
    assert (first["c2h2"], first["furfural"], transformers["20070001"].nameplate["year"]) == (0, 0.07, 1964)
    for each in transformers.values():
        if each.dga and each.dga.ppm.get("c2h2", 0) > 100:
            assert each.instructions[0].id == ("take_out_of_service" if each.in_service else "do_not_energise")
