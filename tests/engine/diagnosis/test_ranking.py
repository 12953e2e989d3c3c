"""The scenarios are model-labelled."""

import itertools

import pytest

from engine.asset import Event
from signatures.loader import load_knowledge
from tests.assessing import ARCING_GAS, AS_OF, QUIET_GAS, assessed, fault, finding, knowledge_with, sample, score
from tests.signatures.published import PUBLISHED

ELECTRICAL = "winding_insulation.electrical_degradation"


def advised(assessment):
    return [advice.exam for advice in assessment.next_exams]


@pytest.mark.parametrize("fault_id", PUBLISHED)
def test_each_published_fault_ranks_first_on_its_own_features(fault_id):
    faults = assessed({exam: value for exam, (value, _) in PUBLISHED[fault_id].items()}).faults
    assert faults[0].id == fault_id
    assert faults[0].score >= 0.5
    assert all(other.score < faults[0].score for other in faults[1:])


@pytest.mark.parametrize("fault_id", sorted(set(load_knowledge().faults) - set(PUBLISHED)))
def test_each_added_fault_ranks_first_on_its_own_features(fault_id):
    results = {exam: feature.value for exam, feature in load_knowledge().faults[fault_id].features.items()}
    asset_type = "tap_changer" if fault_id.startswith("compartment.") else "transformer"
    assert assessed(results, type=asset_type).faults[0].id == fault_id


def test_noise_alone_points_to_cavitation_and_the_flow_gauge_would_settle_it():
    assessment = assessed({"pump_noise": "abnormal"})
    assert assessment.faults[0].id == "oil_pump.cavitation"
    assert advised(assessment)[0] == "pump_flow_gauge"
    assert assessment.next_exams[0].faults == ["oil_pump.improper_rotation", "oil_pump.cavitation"]


def test_a_fluctuating_gauge_explains_the_noise():
    assessment = assessed({"pump_noise": "abnormal", "pump_flow_gauge": "fluctuating"})
    assert assessment.faults[0].id == "oil_pump.improper_rotation"
    assert score(assessment, "oil_pump.cavitation") < 0.5
    assert fault(assessment, "oil_pump.cavitation").explained_by == ["oil_pump.improper_rotation"]


def test_hot_oil_alone_convicts_nothing():
    assessment = assessed({"oil_overtemperature_time": "abnormal"})
    assert max(each.score for each in assessment.faults) < 0.5
    assert score(assessment, "fan_motor.fails_to_operate") > score(assessment, "fan_motor.improper_rotation")
    assert assessment.condition == "watch"


def test_a_dead_fan_explains_the_hot_oil():
    assessment = assessed({"oil_overtemperature_time": "abnormal", "fan_power_supply": "interruption"})
    assert score(assessment, "fan_motor.fails_to_operate") >= 0.5 > score(assessment, "radiator.blocked")


def test_two_faults_at_once():
    assessment = assessed(
        {"pump_leakage": "abnormal", "bushing_c2_capacitance": "unacceptable", "bushing_power_factor": "abnormal"}
    )
    assert min(score(assessment, "oil_pump.leakage"), score(assessment, "bushing.low_dielectric_strength")) >= 0.5


def test_acid_without_discharge_gases_is_an_oil_problem():
    assessment = assessed({"acid_number": 0.45, "h2": 8, "c2h2": 0})
    assert assessment.faults[0].id == "oil.acidity"
    assert score(assessment, ELECTRICAL) < 0.5


def test_arcing_although_the_acid_number_is_fine():
    assessment = assessed({**ARCING_GAS, "acid_number": 0.02})
    assert (assessment.condition, assessment.faults[0].id) == ("urgent", ELECTRICAL)
    assert {"c2h2", "h2", "h2_and_c2h2"} <= set(assessment.faults[0].supporting)
    assert assessment.faults[0].contradicting == ["acid_number"]


def test_a_healthy_unit():
    assessment = assessed({**QUIET_GAS, "water": 7, "acid_number": 0.01})
    assert (assessment.condition, assessment.faults) == ("normal", [])


def test_a_lone_finding_scores_as_bayes_rule_says():
    with_fault = 0.03 * (1 - 0.995 * 0.1)
    expected = with_fault / (with_fault + 0.97 * 0.005)
    assert score(assessed({"pump_leakage": "abnormal"}), "oil_pump.leakage") == pytest.approx(expected, abs=1e-4)


def test_an_exam_not_made_is_no_evidence_and_a_normal_one_counts_against():
    alone = assessed({"sweep_frequency_response": "abnormal"}).faults[0]
    both = assessed({"sweep_frequency_response": "abnormal", "impulse_frequency_response": "normal"})
    against = next(fault for fault in both.faults if fault.id == alone.id)
    assert alone.unmeasured == against.contradicting == ["impulse_frequency_response"]
    assert against.score / (1 - against.score) == pytest.approx(0.3 * alone.score / (1 - alone.score), rel=1e-2)


@pytest.mark.parametrize(
    ("fault_id", "exam"),
    [(key, exam) for key, features in PUBLISHED.items() for exam, (_, rank) in features.items() if rank == "very_high"],
)
def test_normal_results_never_hide_a_very_high_finding(fault_id, exam):
    results = dict.fromkeys(PUBLISHED[fault_id], "normal") | {exam: PUBLISHED[fault_id][exam][0]}
    assessment = assessed(results)
    assert score(assessment, fault_id) >= 0.5
    assert assessment.condition != "normal"


def test_a_grade_short_of_the_listed_one_is_weak_support():
    weak = assessed({"pump_leakage": "marginal"}).faults[0]
    assert 0.03 < weak.score < 0.5
    assert (weak.supporting, weak.weak, weak.contradicting) == (["pump_leakage"], ["pump_leakage"], [])


def test_repeats_of_one_measurement_count_about_once():
    def odds(results):
        value = assessed(results).faults[0].score
        return value / (1 - value)

    once = odds({"bushing_power_factor": "abnormal"})
    assert once <= odds({"bushing_power_factor": "abnormal", "bushing_tan_delta": "abnormal"}) < 2 * once
    assert odds({"bushing_power_factor": "abnormal", "bushing_oil_level": "abnormal"}) > 50 * once


def test_a_worse_finding_never_lowers_its_only_fault():
    grades = ["normal", "marginal", "abnormal", "unacceptable"]
    exams = ["bushing_power_factor", "bushing_tan_delta", "bushing_c2_capacitance"]
    scores = {
        ranks: score(
            assessed({exam: grades[rank] for exam, rank in zip(exams, ranks, strict=True)}),
            "bushing.low_dielectric_strength",
        )
        for ranks in itertools.product(range(4), repeat=3)
    }
    for ranks, value in scores.items():
        for position in range(3):
            worse = (*ranks[:position], min(ranks[position] + 1, 3), *ranks[position + 1 :])
            assert scores[worse] >= value - 1e-3, (ranks, worse)


def test_the_latest_result_stands():
    assert assessed(sample(50, pump_leakage="abnormal"), sample(5, pump_leakage="normal")).faults == []


def test_a_bad_result_does_not_turn_good_by_getting_old():
    assessment = assessed(sample(4000, **ARCING_GAS), sample(1, water=5))
    assert (assessment.condition, assessment.certainty, assessment.overdue) == ("urgent", "low", True)
    assert finding(assessment, "c2h2").stale
    assert assessment.next_exams[0].title == "Dissolved gas"


def test_a_result_from_before_a_repair_stands_until_it_is_retested():
    assessment = assessed(sample(20, water=60), events=[Event("oil_treated", AS_OF)])
    assert assessment.condition == "watch"
    assert advised(assessment)[0] == "water"
    assert "oil treated" in assessment.next_exams[0].reason


def test_a_walk_down_is_advised_before_an_outage_of_equal_worth():
    order = advised(assessed({"bushing_power_factor": "abnormal"}))
    assert order.index("bushing_oil_level") < order.index("bushing_c2_capacitance")


def test_a_sure_leak_ranks_below_probable_arcing():
    leak, arcing = assessed({"pump_leakage": "abnormal"}), assessed({"c2h2": "abnormal", "acid_number": 0.02})
    assert (leak.condition, arcing.condition) == ("watch", "alert")
    assert leak.priority < arcing.priority


def test_everything_off_normal_at_once_gives_one_repeatable_answer():
    results = dict.fromkeys(load_knowledge().exams_of("transformer"), "unacceptable")
    assessment = assessed(results)
    assert {each.id for each in assessment.faults} == set(load_knowledge().faults_of("transformer"))
    assert assessment.condition == "urgent"
    assert assessment.to_json() == assessed(results).to_json()


def test_the_rules_that_fired_are_the_explanation():
    rules = fault(assessed({"h2": "abnormal", "c2h2": "marginal"}), ELECTRICAL).rules
    assert "h2 is abnormal and c2h2 is marginal, so h2_and_c2h2 is marginal" in rules


def test_a_compound_exam_takes_the_worst_part_unless_it_was_graded_later():
    parts = sample(10, ch4="marginal", c2h6="normal", c2h4="abnormal")
    assert finding(assessed(parts), "hydrocarbon_gases").grade == "abnormal"
    assert finding(assessed(parts, sample(1, hydrocarbon_gases="normal")), "hydrocarbon_gases").grade == "normal"
    assert finding(assessed(sample(9, hydrocarbon_gases="abnormal"), QUIET_GAS), "hydrocarbon_gases").grade == "normal"


def test_a_local_compound_can_build_on_a_shipped_one():
    knowledge = knowledge_with("""
exams: {hot_and_loud: {title: Hot and loud, family: walk_down, all_of: [hydrocarbon_gases, pump_noise]}}
faults: {oil_pump.cavitation: {features: {hot_and_loud: {value: marginal, effectiveness: high}}}}
""")
    assessment = assessed({"c2h4": "abnormal", "pump_noise": "abnormal"}, knowledge=knowledge)
    assert fault(assessment, "oil_pump.cavitation").supporting == ["pump_noise", "hot_and_loud"]
