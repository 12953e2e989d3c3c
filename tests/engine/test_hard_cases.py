"""Model-labelled cases in which a dangerous unit could pass for sound, or a verdict could mislead."""

from datetime import timedelta

import numpy as np
import pytest

from engine.assess import assess
from engine.asset import Asset, Event, History, Inspection, Sample, Series
from signatures.loader import load_knowledge
from tests.assessing import ARCING_GAS, AS_OF, LOW_OXYGEN, QUIET_GAS, assessed, finding, sample, score

OIL = {"water": 7, "acid_number": 0.01, "breakdown_d1816_2mm": 60}
SEALED = QUIET_GAS | LOW_OXYGEN


def gases(*ppm):
    return dict(zip(["h2", "ch4", "c2h6", "c2h4", "c2h2"], ppm, strict=True))


@pytest.mark.parametrize(
    ("results", "nameplate"),
    [
        ({"h2": 2000, "ch4": 9000, "c2h4": 30000, "water": 10}, {"type": "tap_changer"}),
        (
            gases(2000, 9000, 4000, 30000, 500) | {"breakdown_d877": 40},
            {"type": "tap_changer", "fluid": "natural_ester"},
        ),
        (QUIET_GAS | OIL, {"fluid": "other"}),
    ],
)
def test_gases_that_cannot_be_judged_are_not_called_normal(results, nameplate):
    assert assessed(results, **nameplate).condition == "unknown"


@pytest.mark.parametrize(
    ("samples", "nameplate"),
    [
        ([QUIET_GAS | OIL | {"water": 2500}], {"fluid": "synthetic_ester"}),
        ([{"h2": 5} | OIL], {}),
        ([sample(3000, **QUIET_GAS), {"h2": 5} | OIL], {}),
        ([Sample(QUIET_GAS | OIL, bounds={"c2h2": "<50"})], {}),
    ],
)
def test_normal_on_partial_or_ungraded_results_is_not_sure(samples, nameplate):
    assessment = assessed(*samples, **nameplate)
    assert (assessment.condition, assessment.certainty) == ("normal", "low")


def test_a_word_and_a_number_of_one_day_give_the_worse():
    assert assessed({"c2h2": "normal", "c2h4": 5}, {"c2h2": 480, "c2h4": 4}).condition == "urgent"
    assert finding(assessed({"c2h2": "abnormal"}, QUIET_GAS), "c2h2").grade == "abnormal"


@pytest.mark.parametrize("every_days", [1, 7, 30])
def test_frequent_sampling_hides_neither_a_rate_nor_an_extreme_rise(every_days):
    def growing(gas, days, end_ppm):
        steps = range(0, days + 1, every_days)
        return assessed(*(sample(ago, **SEALED | {gas: end_ppm * (1 - ago / days)}) for ago in steps))

    assert growing("ch4", 210, 80).dga.status == 3
    assert growing("c2h2", 35 if every_days == 7 else 30, 30).condition == "urgent"


@pytest.mark.parametrize(
    ("later", "nameplate"),
    [
        (gases(140, 60, 10, 80, 19), {"gas_standard": "iec"}),
        (gases(60, 100, 100, 145, 12), {"fluid": "synthetic_ester"}),
        (gases(650, 380, 60, 95, 8), {"gas_standard": "ieee_2008"}),
    ],
)
def test_fast_gassing_is_resampled_within_a_month_under_every_standard(later, nameplate):
    assessment = assessed(sample(20, **QUIET_GAS), later, **nameplate)
    assert assessment.dga.status >= 2
    assert assessment.retest_date <= AS_OF + timedelta(30)


@pytest.mark.parametrize(
    ("bad", "other", "repeat"),
    [
        ({"sfra_low_band": 0.2}, {"sfra_high_band": 3}, {"sfra_low_band": 2.5}),
        ({"water_in_paper": 5}, {"water": 8, "oil_temperature": 60}, {"water_in_paper": 1}),
        ({"oil_power_factor_100c": 9}, {"oil_resistivity_90c": 50}, {"oil_power_factor": "normal"}),
    ],
)
def test_only_the_same_test_clears_a_bad_result(bad, other, repeat):
    assert assessed(sample(50, **bad), other).condition == assessed(bad).condition != "normal"
    assert assessed(sample(50, **bad), repeat).condition == "normal"


@pytest.mark.parametrize(
    ("results", "nameplate"),
    [
        ({"insulation_resistance": 1}, {"kv": 230}),
        ({"winding_resistance": 40}, {}),
        ({"winding_power_factor": 8}, {}),
        ({"water": 150}, {"kv": 500}),
        ({"breakdown_voltage": 8}, {"kv": 400, "oil_standard": "iec"}),
        ({"breakdown_d1816_1mm": 8}, {"fluid": "natural_ester"}),
        ({"breakdown_iec60156": 12}, {"fluid": "synthetic_ester"}),
        ({"bushing_power_factor": 1.9, "bushing_c2_capacitance": 1, "bushing_oil_level": "normal"}, {}),
        (gases(13, 3, 1, 3, 6), {}),
    ],
)
def test_a_gross_failure_is_at_least_an_alert(results, nameplate):
    assert assessed(results, **nameplate).condition in ("alert", "urgent")


def test_acid_alone_does_not_raise_an_alert_for_arcing():
    assert assessed({"acid_number": 0.45}).condition == "watch"


def test_the_exceptions_to_status_3_do_not_cover_a_rise():
    methane = [
        sample(ago, **SEALED | {"ch4": ppm, "c2h6": 100}) for ago, ppm in ((700, 900), (300, 60), (150, 400), (0, 950))
    ]
    assert assessed(*methane).condition == "alert"
    assert assessed(sample(30, **QUIET_GAS), QUIET_GAS | {"co": 5000, "co2": 6000}).condition == "alert"


def test_free_water_in_cold_oil_is_found():
    assert finding(assessed({"water": 34, "oil_temperature": 0}), "relative_saturation").grade == "abnormal"


def test_shorted_turns_are_urgent_but_a_relay_alone_names_no_fault():
    assert assessed({"turns_ratio": 8, "excitation_current": "abnormal"}).condition == "urgent"
    tripped = assessed({"gas_relay": "trip"})
    assert (tripped.condition, tripped.verdict) == ("urgent", "The gas relay has operated")


def test_a_thermal_pattern_is_neither_headlined_as_discharge_nor_as_a_leak():
    assessment = assessed(gases(6, 2990, 29990, 26076, 67))
    assert assessment.verdict == "Overheated metal or joint"
    assert score(assessment, "tap_changer.leak") == 0


def test_a_little_hydrogen_is_one_witness_not_two():
    assert max(fault.score for fault in assessed(QUIET_GAS | {"h2": 45}).faults) < 0.9


def test_a_little_ethylene_in_a_tap_changer_is_only_watched():
    assert assessed(gases(10, 60, 20, 101, 10), type="tap_changer").condition == "watch"


@pytest.mark.parametrize("exam", ["arcing_gases", "rogers_electrical", "co2_co_ratio"])
def test_a_clean_sample_replaces_a_pattern_once_given_in_words(exam):
    assert assessed(sample(400, **{exam: "abnormal"}), QUIET_GAS).condition == "normal"


def test_a_high_status_from_little_gas_raises_no_alarm():
    assessment = assessed(gases(1, 27, 49, 4, 1))
    assert (assessment.dga.status, assessment.condition) == (3, "normal")


def test_oil_treatment_outdates_oil_tests_only():
    treated = [Event("oil_treated", AS_OF - timedelta(10))]
    assessment = assessed(sample(100, bushing_power_factor=3, water=50), events=treated)
    assert (finding(assessment, "bushing_power_factor").stale, finding(assessment, "water").stale) == (False, True)


def test_iec_calls_a_value_on_its_good_line_fair():
    assessment = assessed({"water": 15, "acid_number": 0.1, "breakdown_iec60156": 60}, kv=400, oil_standard="iec")
    assert {each.grade for each in assessment.findings} == {"marginal"}


def test_a_result_with_only_a_date_is_not_outranked_by_a_timed_one_of_its_day():
    noon = sample().taken + timedelta(hours=12)
    assert assessed(Sample({"gas_relay": "normal"}, noon), sample(gas_relay="tripped")).condition == "urgent"
    assert assessed(Sample(QUIET_GAS, noon), sample(**ARCING_GAS)).condition == "urgent"
    hourly = [at(0, hour, "monitor", h2=900.0 if hour == 0 else 9.0) for hour in range(5)]
    assert finding(assessed(*hourly), "h2").value == 9


NO_FAULT_GAS, RATIO, RESISTANCE = (
    "A gas sample that shows no fault",
    "A good turns ratio test",
    "A good winding resistance test",
)


def missing(assessment):
    """Return what the leading instruction of an urgent unit still waits for."""
    assert assessment.condition == "urgent"
    return assessment.instructions[0].missing


@pytest.mark.parametrize("device", ["gas_relay", "pressure_relief"])
def test_resetting_a_tripped_device_clears_nothing_until_the_gases_are_analysed(device):
    record = [sample(60, **QUIET_GAS, **OIL), sample(3, **{device: "tripped"}), sample(2, **{device: "normal"})]
    reset = assessed(*record)
    assert reset.condition == "urgent"
    assert [advice.exam for advice in reset.next_exams[:3]] == ["c2h2", "turns_ratio", "winding_resistance"]
    assert missing(assessed(*record, sample(1, c2h2=0))) == [NO_FAULT_GAS, RATIO, RESISTANCE]
    assert missing(assessed(*record, sample(1, **QUIET_GAS))) == [RATIO, RESISTANCE]
    assert missing(assessed(*record, sample(1, **QUIET_GAS, turns_ratio=0.1, winding_resistance=0.5))) == []
    new_relay = Event("repaired", AS_OF - timedelta(2), component="protection")
    assert assessed(*record, events=[new_relay]).condition == "urgent"


def test_one_clean_sample_does_not_erase_an_extreme_one():
    record = [sample(10, **ARCING_GAS), sample(9, **QUIET_GAS, **OIL)]
    doubted = assessed(*record)
    assert (doubted.condition, doubted.certainty, doubted.retest_date) == ("urgent", "low", AS_OF - timedelta(8))
    assert "Acetylene fell from 480" in doubted.evidence
    assert doubted.next_exams[0].title == "Dissolved gas"
    assert assessed(*record, sample(1, **QUIET_GAS)).instructions[0].state == "ready"
    assert assessed(*record, events=[Event("oil_treated", AS_OF - timedelta(9))]).condition == "urgent"
    repaired = assessed(*record, events=[Event("repaired", AS_OF - timedelta(9), component="winding")])
    assert missing(repaired) == [RATIO, RESISTANCE]


@pytest.mark.parametrize(
    ("reading", "condition"),
    [
        ({"top_oil_gauge": 105}, "normal"),
        ({"top_oil_gauge": 110}, "alert"),
        ({"winding_gauge": 148}, "urgent"),
        ({"oil_temperature": 125}, "alert"),
    ],
)
def test_a_temperature_beyond_the_loading_guide_counts_until_it_is_read_again(reading, condition):
    assert assessed(QUIET_GAS | OIL | reading).condition == condition
    old = assessed(sample(3000, **reading), sample(400, **QUIET_GAS), QUIET_GAS | OIL)
    assert (old.condition, bool(old.next_exams)) == (("normal", False) if condition == "normal" else ("watch", True))


def test_an_analysis_that_lost_its_acetylene_is_not_a_sure_all_clear():
    earlier = sample(200, **QUIET_GAS, **OIL)
    lacking = {name: ppm for name, ppm in QUIET_GAS.items() if name != "c2h2"}
    assert assessed(earlier, lacking).certainty == "low"
    assert assessed(earlier, {"h2": 9}).certainty == "high"


def test_a_stopped_fan_is_one_fault_and_never_a_reversed_one():
    assert [fault.id for fault in assessed({"fan_running": "stopped"}).faults] == ["fan_motor.stalled"]
    unpowered = assessed({"fan_running": "stopped", "fan_power_supply": "tripped"})
    assert score(unpowered, "fan_motor.stalled") < 0.5 < score(unpowered, "fan_motor.fails_to_operate")


def test_hot_metal_does_not_convict_paper_whose_own_tests_are_normal():
    hot = assessed(SEALED | gases(150, 400, 120, 900, 4) | {"furfural": 0.05})
    assert score(hot, "winding_insulation.thermal_degradation") < 0.5 < score(hot, "winding.overheated_metal")


def at(days_ago, hour, source=None, **values):
    return Sample(values, sample(days_ago).taken + timedelta(hours=hour), source=source)


@pytest.mark.parametrize(("hour", "is_checked"), [(0, False), (8, False), (23, True)])
def test_only_a_sample_known_to_be_later_checks_a_trip(hour, is_checked):
    record = at(2, hour, **QUIET_GAS), at(2, 22, gas_relay="trip"), sample(1, gas_relay="reset")
    assert (NO_FAULT_GAS not in missing(assessed(*record))) == is_checked


def test_a_trip_long_ago_lapses_only_if_it_was_looked_into():
    assert assessed(sample(4000, gas_relay="trip"), sample(400, **QUIET_GAS), QUIET_GAS).condition == "normal"
    assert assessed(sample(4001, **QUIET_GAS), sample(4000, gas_relay="trip")).condition == "urgent"


def test_a_stuck_monitor_does_not_outvote_the_laboratory_but_outlives_its_own_spike():
    monitor = [at(day, hour, "monitor", **QUIET_GAS) for day in range(10) for hour in (6, 12, 18)]
    laboratory = at(5, 9, "laboratory", **QUIET_GAS | ARCING_GAS)
    assert assessed(*monitor, laboratory).condition == "urgent"
    retests = [at(day, 9, "laboratory", **QUIET_GAS | {"h2": 11}) for day in (3, 2)]
    assert missing(assessed(*monitor, laboratory, *retests)) == []
    assert assessed(*monitor, at(5, 9, "monitor", **ARCING_GAS)).condition == "normal"


@pytest.mark.parametrize(("days_ago", "condition"), [((40, 20), "urgent"), ((730, 365), "watch")])
def test_confirmed_arcing_outlasts_one_clean_sample(days_ago, condition):
    assessment = assessed(*(sample(days, **ARCING_GAS) for days in days_ago), QUIET_GAS)
    quotes_both = f"{ARCING_GAS['c2h2']} ppm" in assessment.evidence and " 0 ppm on 30 Jun 2026" in assessment.evidence
    assert (assessment.condition, quotes_both) == (condition, True)


def test_an_ester_unit_can_be_too_hot():
    assert assessed({"top_oil_gauge": 160}, fluid="natural_ester").condition == "urgent"


def test_logged_top_oil_beyond_the_emergency_limit_is_an_alert():
    time = np.datetime64(AS_OF - timedelta(5), "s") + np.arange(96) * np.timedelta64(1, "h")
    history = History(series=Series(time, top_oil_c=np.full(96, 135.0)))
    assessment = assess(Asset("T1"), history, load_knowledge(), AS_OF)
    assert (assessment.condition, assessment.verdict) == ("alert", "Running too hot")


def test_untested_paper_that_may_be_spent_calls_for_furans_and_raises_no_alarm():
    worn, young = (
        assessed(QUIET_GAS | OIL, year=year, typical_load_pu=load) for year, load in ((1970, 1), (2022, 0.4))
    )
    assert (worn.condition, [advice.exam for advice in worn.next_exams], young.next_exams) == (
        "normal",
        ["furfural"],
        [],
    )


def test_a_confirmation_that_is_given_twice_still_stands():
    found = Inspection("winding.shorted_turns", AS_OF, confirmed=True)
    history = History([sample(1, **QUIET_GAS)], inspections=[found, found])
    assert assess(Asset("T1"), history, load_knowledge(), AS_OF).condition == "urgent"
