"""The family and type of fault, and their confidence. The public cases cannot ship, so tests on them may skip."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.fit_gas_classifier import COEFFICIENT_SOURCES, TEMPERATURES, refit
from benchmarks.gas_cases import COMPILED, INSPECTED, SOURCES, UNIT_RECORDS, Case, read_faulty_cases, without_copies
from benchmarks.gas_typing import (
    answer_cases,
    count_right_by_method,
    cross_validate,
    leave_out_source,
    score,
    scores_by_band,
)
from engine.gas.combined import calibrate, fault_probabilities, likeliest_family, likeliest_type
from signatures.loader import load_knowledge
from signatures.yaml_reader import KnowledgeError
from tests.cli import coilwatch_json
from tests.shared import SHARED_DATA, needs_shared_data

GAS = load_knowledge().gas
ARCING = {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}
UNTEMPERED = "temperature_between_families: 1, temperature_within_family: 1"


def with_local(tmp_path, fields):
    path = tmp_path / "site.yaml"
    path.write_text(f"format: 1\ngas:\n  combined: {{{fields}}}\n")
    return load_knowledge(path).gas


def test_the_type_is_taken_within_the_likeliest_family():
    chances = {"PD": 0.35, "D1": 0.1, "D2": 0.05, "T1": 0.15, "T2": 0.25, "T3": 0.1}
    assert likeliest_family(GAS, chances) == ("thermal", 0.5)
    assert likeliest_type(GAS, chances) == "T2"


def test_each_temperature_flattens_its_own_level(tmp_path):
    # The families stand as 1 : 9 : 25, and their square roots as 1 : 3 : 5. The types' cube roots are 1 : 2 (: 2).
    chances = np.array([1, 1, 8, 25 / 17, 200 / 17, 200 / 17]) / 35
    model = with_local(tmp_path, "temperature_between_families: 2, temperature_within_family: 3").combined
    np.testing.assert_allclose(calibrate(model, chances, 0), np.array([1, 1, 2, 1, 2, 2]) / 9)


def test_a_family_that_is_ruled_out_stays_at_zero():
    calibrated = calibrate(GAS.combined, np.array([0, 0.5, 0.5, 0, 0, 0]), 0)
    np.testing.assert_allclose(calibrated, [0, 0.5, 0.5, 0, 0, 0], atol=1e-9)


def test_the_temperatures_lower_the_confidence_and_keep_the_answer(tmp_path):
    untempered = with_local(tmp_path, UNTEMPERED)
    for mixture in 10 ** np.random.default_rng(0).uniform(-1, 4, (200, 5)):
        ppm = dict(zip(ARCING, mixture, strict=True))
        before, after = fault_probabilities(untempered, ppm), fault_probabilities(GAS, ppm)
        assert sum(after.values()) == pytest.approx(1)
        assert likeliest_type(GAS, after) == likeliest_type(GAS, before)
        assert likeliest_family(GAS, after)[1] <= likeliest_family(GAS, before)[1]


def test_assess_is_sure_of_a_discharge_and_less_sure_of_its_energy(tmp_path):
    path = tmp_path / "lab.csv"
    path.write_text("asset,date,h2,ch4,c2h6,c2h4,c2h2\nT1,2026-05-01,900,210,30,340,480\n")
    dga = coilwatch_json("assess", str(path), "--as-of", "2026-06-01")["assets"][0]["dga"]
    assert dga["fault"] == "D2"
    assert dga["probabilities"]["D1"] + dga["probabilities"]["D2"] > 0.9
    assert dga["probabilities"]["D2"] < 0.85  # No source's labels bear out more.


def test_a_site_with_its_own_classes_needs_no_families(tmp_path):
    gas = with_local(tmp_path, "classes: [PD, D1, D2, T1, T2, hot]")
    chances = fault_probabilities(gas, {"h2": 100, "ch4": 900, "c2h6": 200, "c2h4": 2500, "c2h2": 20})
    assert likeliest_family(gas, chances) == ("hot", chances["hot"])
    assert sum(chances.values()) == pytest.approx(1)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("families: {arcing: [D2]}", r"site.yaml:3: .*D2 is in more than one of the families"),
        ("temperature_within_family: 0", r"site.yaml:3: gas.combined.temperature_within_family"),
    ],
)
def test_a_wrong_calibration_is_refused(tmp_path, fields, message):
    with pytest.raises(KnowledgeError, match=message):
        with_local(tmp_path, fields)


def test_a_rounded_or_mistyped_copy_stays_only_in_the_better_source():
    cases = [
        Case("rounded", COMPILED, ARCING | {"ch4": 210.4, "c2h6": 30.1}, ["D2"]),
        Case("mistyped", UNIT_RECORDS, ARCING | {"h2": 90}, ["D2"]),
        Case("original", INSPECTED, ARCING, ["D2"]),
        Case("other", COMPILED, ARCING | {"h2": 500, "ch4": 100}, ["D2"]),
        Case("hydrogen", INSPECTED, {"h2": 500}, ["PD"]),
        Case("more hydrogen", COMPILED, {"h2": 900}, ["PD"]),
    ]
    kept = [case.asset for case in without_copies(cases, list(ARCING))]
    assert kept == ["original", "other", "hydrogen", "more hydrogen"]


@pytest.fixture(scope="module")
def cases():
    return read_faulty_cases(SHARED_DATA, GAS.combined)


@pytest.fixture(scope="module")
def left_out(cases):
    of_faults = [case for case in cases if not case.may_predate_fault]
    return {source: leave_out_source(GAS, of_faults, source) for source in SOURCES}


@needs_shared_data
@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("level", ["family", "type"])
def test_confidence_is_near_accuracy_on_a_source_that_was_left_out(left_out, source, level):
    result = score(left_out[source], level)
    # The inspected cases are typed far better than any others, so there the answer is known to be too modest.
    too_modest_by = 0.18 if (source, level) == (INSPECTED, "type") else 0.07
    assert -too_modest_by <= result.confidence - result.accuracy <= 0.07
    assert result.accuracy >= {"family": 0.80, "type": 0.55}[level]


@needs_shared_data
@pytest.mark.parametrize(("level", "band"), [("family", (0.7, 0.9)), ("family", (0.9, 1.0)), ("type", (0.7, 0.9))])
def test_confident_answers_are_as_often_right_as_they_say(left_out, level, band):
    result = scores_by_band([answer for answers in left_out.values() for answer in answers], level)[band]
    assert result.confidence == pytest.approx(result.accuracy, abs=0.07)


@needs_shared_data
@pytest.mark.parametrize("source", SOURCES)
def test_neither_a_left_out_sources_labels_nor_the_shipped_fit_reach_its_answers(cases, source):
    relabelled = [replace(case, labels=["PD"]) if case.source == source else case for case in cases]
    spoiled = GAS.model_copy(update={"combined": GAS.combined.model_copy(update=dict.fromkeys(TEMPERATURES, 9.0))})
    confidences = [answer.confidence for answer in leave_out_source(GAS, cases, source)]
    assert [answer.confidence for answer in leave_out_source(spoiled, relabelled, source)] == confidences


@needs_shared_data
def test_the_combined_answer_beats_triangle_1(cases):
    fitted = [case for case in cases if case.source in COEFFICIENT_SOURCES]
    inspected = [case for case in cases if case.source == INSPECTED]
    answers = cross_validate(GAS, fitted, seed=0)
    assert count_right_by_method(GAS, "duval_triangle_1", inspected) == 51  # 86 % of 59, as the data's description has
    triangle = count_right_by_method(GAS, "duval_triangle_1", fitted) / len(fitted)
    assert score(answers, "type").accuracy >= triangle + 0.15
    assert sum(each.right for each in answers if each.level == "type" and each.case.source == INSPECTED) >= 49


@needs_shared_data
def test_the_shipped_answer_is_honest_on_the_unit_records(cases):
    answers = answer_cases(GAS, [case for case in cases if case.source == UNIT_RECORDS and not case.may_predate_fault])
    for level in ("family", "type"):
        result = score(answers, level)
        assert result.confidence == pytest.approx(result.accuracy, abs=0.07)


@needs_shared_data
def test_the_shipped_numbers_are_those_that_the_script_fits(cases):
    fitted, shipped = refit(GAS, cases).combined, GAS.combined
    np.testing.assert_allclose(list(shipped.coefficients.values()), list(fitted.coefficients.values()), atol=0.05)
    for name in TEMPERATURES:
        assert getattr(shipped, name) == pytest.approx(getattr(fitted, name), abs=0.02)
