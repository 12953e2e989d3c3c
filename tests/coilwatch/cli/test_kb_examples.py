"""`coilwatch kb test` runs the examples in knowledge files, and `kb list facts` tells what rules can test."""

from pathlib import Path

import pytest

import coilwatch as api
from signatures.facts import asset_facts
from tests.cli import coilwatch, coilwatch_json

DAMP = """decision:
  rules:
    damp: {title: Damp, when: {value.water: {above: 15}}, condition: alert, instructions: [no_overload]}
examples:
  damp_oil:
    nameplate: {kv: 69 kV}
    record:
      - {date: 3 days ago, results: {Moisture: 18 ppm}}
    expect:
      EXPECT
"""


def site(text):
    Path("coilwatch-knowledge").mkdir(exist_ok=True)
    Path("coilwatch-knowledge/site.yaml").write_text(text, encoding="utf-8")


def states(*options, expect=0):
    return {each["id"]: each["state"] for each in coilwatch_json("kb", "test", *options, expect=expect)["examples"]}


def test_the_masters_examples_pass():
    run = coilwatch_json("kb", "test", "--strict")
    assert run["counts"]["passed"] == len(run["examples"]) >= 12


def test_a_sites_example_passes_and_travels_in_a_bundle():
    site(DAMP.replace("EXPECT", "{condition: alert, rules: [damp], instructions: [no_overload], fault: none}"))
    coilwatch("kb", "export", "bundle.yaml")
    coilwatch("kb", "import", "bundle.yaml", "--knowledge", "other", "--yes")
    assert states("--knowledge", "other")["damp_oil"] == "passed"


@pytest.mark.parametrize(
    ("expect", "told"),
    [
        ("condition: watch", "condition: expected watch; found alert"),
        ("instructions: []", "instructions: expected none; found no_overload (standing)"),
        ("instructions: {no_overload: ready}", "instructions: expected no_overload (ready); found no_overload (st"),
        ("fault: oil.arcing", "fault: expected oil.arcing; found none"),
        ("position: H1", "position: expected H1; found the whole unit"),
        ("rules: [too_hot]", "rules: expected too_hot to fire; found that these fired: damp"),
        ("not_rules: [damp]", "not_rules: expected damp not to fire"),
        ("next_tests: [turns_ratio]", "next_tests: expected turns_ratio; found "),
        ("handling: [high]", "handling: expected high; found none"),
    ],
)
def test_a_failure_names_its_line_and_both_answers(expect, told):
    site(DAMP.replace("EXPECT", expect))
    assert f"site.yaml:10: {told}" in coilwatch("kb", "test", expect=2).stdout


@pytest.mark.parametrize(
    ("right", "wrong", "line", "told"),
    [
        ("Moisture", "watter", 8, "did you mean water"),
        ("18 ppm", "-4", 8, "impossible"),
        ("18 ppm", "[18]", 8, "one number or word"),
        ("3 days ago", "last week", 8, "3 days ago"),
        ("3 days ago", "99999 years ago", 8, "3 days ago"),
        ("results: {Moisture: 18 ppm}", "event: oil_treeted", 8, "did you mean oil_treated"),
        ("results: {Moisture: 18 ppm}", "confirm: oil.arking", 8, "did you mean oil.arcing"),
        ("results: {Moisture: 18 ppm}", "position: H1", 8, "give one of"),
        ("kv: 69 kV", "kvv: 69", 6, "kvv"),
        ("nameplate: {kv: 69 kV}", "type: transfomer", 6, "did you mean transformer"),
        ("condition: alert\n", "fault: oil.arking\n", 10, "did you mean `oil.arcing`"),
        ("condition: alert\n", "not_rules: [dammp]\n", 10, "did you mean `damp`"),
        ("condition: alert\n", "not_rules: [ordinary_furfural]\n", 10, "never lists it"),
        ("condition: alert\n", "instructions: [no_overlord]\n", 10, "did you mean `no_overload`"),
        ("condition: alert\n", "next_tests: [turn_ratio]\n", 10, "did you mean `turns_ratio`"),
        ("condition: alert\n", "conditon: alert\n", 10, "not a known field"),
        ("condition: alert\n", "{}\n", 9, "give at least one of"),
    ],
)
def test_a_mistake_is_named_by_check_and_test_and_stops_nothing_else(right, wrong, line, told):
    site(DAMP.replace("EXPECT", "condition: alert").replace(right, wrong))
    for command in ("check", "test"):
        error = coilwatch("kb", command, expect=2).stderr
        assert f"site.yaml:{line}: " in error
        assert told in error
    assert "damp" in api.load_knowledge().decision.rules


def test_an_example_reads_no_clock():
    site(
        "examples:\n  ahead:\n    record:\n      - {date: 2150-01-01, results: {water: 5}}\n"
        "      - {date: 2150-02-01, event: energised}\n    expect: {condition: normal}\n"
    )
    assert states()["ahead"] == "passed"


@pytest.mark.parametrize(
    ("change", "example"),
    [
        ("exams: {pcb: {handling: {bands: {high: {from: 1000}}}}}", "pcb_after_an_oil_change"),
        ("exams: {pcb: null}", "pcb_after_an_oil_change"),
        ("decision: {rules: {extreme_new_acetylene: null}}", "new_arc"),
    ],
)
def test_a_master_example_that_the_site_changes_is_told_apart(change, example):
    site(change)
    coilwatch("kb", "check")
    assert f"CHANGED by your knowledge: master example {example}" in coilwatch("kb", "test").stdout
    assert states("--strict", expect=2)[example] == "changed"
    site(f"{change}\nexamples: {{{example}: null}}")
    assert example not in states()


def test_a_master_example_that_the_site_edits_is_its_own():
    site("examples: {sound_unit: {expect: {condition: watch}}}")
    assert "site.yaml:1: condition: expected watch" in coilwatch("kb", "test", expect=2).stdout


def test_examples_leave_the_version_alone():
    shipped = api.load_knowledge().version
    site("examples: {sound_unit: null, mine: {expect: {condition: unknown}}}")
    assert api.load_knowledge().version == shipped


def test_each_family_of_facts_is_listed_once():
    facts = coilwatch_json("kb", "list", "facts")
    of_asset = [each["id"] for each in facts if each["used_in"] == "any rule or check"]
    assert len(of_asset) == len(set(of_asset)) < 60 < len(asset_facts(api.load_knowledge()))
    assert {"grade.EXAM", "score.FAULT", "MEASURE.level", "rate.EXAM", "ratio.EXAM/EXAM"} <= set(of_asset)
    retest = next(each for each in facts if each["id"] == "retest.EXAM")
    assert (retest["used_in"], retest["values"]) == ("check", "normal, marginal, abnormal, unacceptable")


def test_an_example_gives_the_size_of_a_through_fault():
    site(
        "decision: {rules: {hit: {title: Hit, when: {awaits_sample.through_fault: [true]}, condition: alert}}}\n"
        "examples: {mine: {record: [{event: through_fault, current_ka: 9.5}], expect: {not_rules: [hit]}}}"
    )
    assert "9.5 kA" in coilwatch("kb", "test", expect=2).stdout
