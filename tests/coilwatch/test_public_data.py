"""The accuracy targets, on public data that cannot ship with the project."""

from collections import Counter

import numpy as np
import pytest

from benchmarks.accuracy import FLEET_AS_OF, cross_validate, fleet_against_toa4, method_accuracy
from benchmarks.fit_gas_classifier import read_faulty_cases, refit
from coilwatch.intake import read_files
from coilwatch.services.assess import assess_fleet
from signatures.loader import load_knowledge
from tests.shared import SHARED_DATA, needs_shared_data

pytestmark = needs_shared_data


@pytest.fixture(scope="module")
def cases():
    return read_faulty_cases(SHARED_DATA / "dga-cases.csv", load_knowledge().gas.combined.gases)


def test_the_combined_answer_beats_triangle_1_and_knows_how_sure_it_is(cases):
    gas = load_knowledge().gas
    triangle, combined = method_accuracy(gas, "duval_triangle_1", cases), cross_validate(gas, cases, seed=0)
    assert triangle.inspected_right == 51  # 86 % of 59, as the data's description gives it
    assert combined.overall >= triangle.overall + 0.15
    assert combined.inspected_right >= triangle.inspected_right - 2
    assert combined.confidence == pytest.approx(combined.overall, abs=0.10)


def test_the_shipped_coefficients_are_those_that_the_script_fits(cases):
    gas = load_knowledge().gas
    fitted, shipped = (list(each.combined.coefficients.values()) for each in (refit(gas, cases), gas))
    np.testing.assert_allclose(shipped, fitted, atol=0.05)


def test_alarms_follow_toa4s_without_crying_wolf():
    compared = fleet_against_toa4(SHARED_DATA / "utility-fleet")
    assert {each.condition for code, each in compared if code >= 3} == {"alert", "urgent"}
    quiet = Counter(each.condition for code, each in compared if code == 1)
    assert quiet["alert"] + quiet["urgent"] <= 0.20 * quiet.total()
    assert quiet["urgent"] <= 0.03 * quiet.total()


def test_the_whole_utility_fleet_is_assessed():
    knowledge = load_knowledge()
    fleet = read_files(sorted((SHARED_DATA / "utility-fleet").glob("*.csv")), knowledge).fleet
    result = assess_fleet(fleet, knowledge, FLEET_AS_OF)
    transformers = {each.id: each for each in result.assets if each.type == "transformer"}
    assert len(transformers) == 116
    assert not any(entry.failed for entry in result.not_assessed)
    # Its tap changer holds thousands of ppm of acetylene; its own last 2FAL result is 70 ppb.
    first = {finding.exam: finding.value for finding in transformers["20070001"].findings}
    assert (first["c2h2"], first["furfural"], transformers["20070001"].nameplate["year"]) == (0, 0.07, 1964)
