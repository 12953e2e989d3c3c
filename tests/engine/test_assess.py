import random
from datetime import date, datetime, timedelta

import pytest

from engine.assess import assess
from engine.assessment import Assessment
from engine.asset import Asset, History, Sample
from engine.record.case import UnknownAssetTypeError
from signatures.loader import load_knowledge
from tests.assessing import ARCING_GAS, AS_OF, QUIET_GAS, assessed, sample

ROUTINE = QUIET_GAS | {"water": 7, "acid_number": 0.01, "breakdown_d1816_2mm": 60}


@pytest.mark.parametrize("samples", [(), ({"oil_temperature": 50},), (sample(-5, **QUIET_GAS),)])
def test_nothing_to_judge_is_unknown_not_normal(samples):
    assessment = assessed(*samples, year=1990)
    assert assessment.condition == "unknown"
    assert assessment.next_exams[0].title == "Dissolved gas"


def test_normal_is_only_as_sure_as_the_tests_behind_it():
    certainties = [assessed(each).certainty for each in (ROUTINE, QUIET_GAS, {"pump_noise": "normal"})]
    assert certainties == ["high", "moderate", "low"]
    old = assessed(sample(3000, **ROUTINE))
    assert (old.condition, old.certainty, old.overdue) == ("normal", "low", True)
    assert "last tested" in old.verdict


def test_an_undated_result_counts_as_current():
    assessment = assessed(sample(0, **QUIET_GAS), Sample(ARCING_GAS))
    assert (assessment.condition, assessment.overdue) == ("urgent", False)


def test_a_worse_condition_is_retested_sooner():
    cases = (ROUTINE | ARCING_GAS, ROUTINE | {"c2h2": 12}, ROUTINE | {"acid_number": 0.3}, ROUTINE)
    results = [assessed(each) for each in cases]
    assert [each.condition for each in results] == ["urgent", "alert", "watch", "normal"]
    assert [(each.retest_date - AS_OF).days for each in results] == [1, 30, 180, 365]


def test_criticality_orders_assets_within_a_condition_but_never_across():
    def priority(results, criticality):
        return assessed(results, criticality=criticality).priority

    acid, alert = {"acid_number": 0.3}, {"fan_power_supply": "interruption"}
    assert priority(acid, "low") < priority(acid, "critical") < priority(alert, "low")


def test_the_order_of_rows_and_their_splitting_do_not_matter():
    samples = [sample(days, **ROUTINE | {"h2": 300 - days / 3}) for days in range(0, 700, 100)]
    one_a_row = [Sample({exam: value}, each.taken) for each in samples for exam, value in each.values.items()]
    random.Random(1).shuffle(one_a_row)
    assert assessed(*one_a_row, year=2000).to_json() == assessed(*samples, year=2000).to_json()


def test_the_history_is_not_changed():
    history = History([sample(0, h2=500), sample(0, c2h2=50)])
    assess(Asset("T"), history, load_knowledge(), AS_OF)
    assert history == History([sample(0, h2=500), sample(0, c2h2=50)])


def test_an_answer_holds_until_something_goes_overdue():
    assert assessed(sample(360, **ROUTINE)).holds_until == AS_OF + timedelta(5)
    assert assessed(sample(0, **ROUTINE), sample(-3, **ARCING_GAS)).holds_until == AS_OF + timedelta(2)


def test_json_reads_back():
    assessment = assessed(ROUTINE | ARCING_GAS | {"furfural": 0.6}, year=1990, in_service=True)
    assert Assessment.from_json(assessment.to_json()).to_json() == assessment.to_json()


def test_an_unknown_type_is_refused():
    with pytest.raises(UnknownAssetTypeError, match="OCB"):
        assessed(ARCING_GAS, type="OCB")


def test_fresh_evidence_of_arcing_ranks_above_stale():
    assert assessed(sample(10, **ARCING_GAS)).priority > assessed(sample(7000, **ARCING_GAS)).priority


def test_a_retest_for_results_that_cannot_be_judged_falls_overdue():
    history = History([Sample({"oil_temperature": 40.0}, datetime(2006, 1, 1))])
    assessment = assess(Asset("T1"), history, load_knowledge(), date(2016, 1, 1))
    assert (assessment.condition, assessment.retest_date, assessment.overdue) == ("unknown", date(2006, 1, 31), True)
