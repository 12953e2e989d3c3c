"""`coilwatch replay --against` shows the alarms that a change of knowledge adds and removes."""

from pathlib import Path

import pytest

from tests.cli import coilwatch, coilwatch_json

RULE = "decision: {rules: {mine: {title: %s, when: {value.%s}, condition: %s}}}\n"


@pytest.fixture(autouse=True)
def _files():
    Path("lab.csv").write_text(
        "asset,date,water,methanol\n"
        "T1,2021-05-01,8,0\nT1,2022-05-01,18,0\nT1,2023-05-01,19,0\nT1,2024-05-01,8,0\nT1,2025-05-01,18,0\n"
        "T2,2022-06-01,8,3\n"
    )
    Path("damp.yaml").write_text(RULE % ("Damp", "water: {above: 15}", "alert"))
    Path("very.yaml").write_text(RULE % ("Damp", "water: {above: 15}", "urgent"))
    Path("aged.yaml").write_text(RULE % ("Aged", "methanol: {above: 2}", "alert"))


def changes(*arguments):
    found = coilwatch_json("replay", *arguments)["against"]["changes"]
    return [(each["change"], each["asset"], each["date"], each["samples"], each["cause"]) for each in found]


def test_alarms_are_added_by_the_knowledge_in_use_and_removed_from_the_other():
    assert changes("lab.csv", "--knowledge", "damp.yaml", "--against", "aged.yaml") == [
        ("added", "T1", "2022-05-01", 2, "Damp"),
        ("added", "T1", "2025-05-01", 1, "Damp"),
        ("removed", "T2", "2022-06-01", 1, "Aged"),
    ]


def test_the_terminal_says_which_side_is_which():
    text = coilwatch("replay", "lab.csv", "--knowledge", "damp.yaml", "--against", "master").stdout
    assert "Before: the shipped master alone (--against). Alert or urgent: 0 of 6 samples." in text
    assert "After:  damp.yaml (the knowledge in use). Alert or urgent: 3 of 6 samples." in text
    assert "adds 2 alarms, removes 0 and changes 0" in text


def test_a_worse_condition_is_a_change():
    found = changes("lab.csv", "--knowledge", "very.yaml", "--against", "damp.yaml")
    assert [each[0] for each in found] == ["changed", "changed"]


def test_the_json_keeps_all_that_a_plain_replay_gives():
    plain = coilwatch_json("replay", "lab.csv", "--knowledge", "damp.yaml")
    compared = coilwatch_json("replay", "lab.csv", "--knowledge", "damp.yaml", "--against", "master")
    assert {name: compared[name] for name in plain} == plain
    assert (compared["against"]["added"], compared["against"]["total"]["raised"]) == (2, 0)


def test_the_store_is_replayed_without_a_file():
    coilwatch("import", "lab.csv")
    assert changes("--against", "aged.yaml") == [("removed", "T2", "2022-06-01", 1, "Aged")]


def test_an_exam_that_only_one_side_knows_is_read_for_that_side():
    Path("own.yaml").write_text(
        "exams: {copper: {title: Copper, family: special_oil, unit: ppm}}\n"
        + RULE % ("Wear", "copper: {above: 1}", "alert")
    )
    Path("metals.csv").write_text("asset,date,water,copper\nT1,2024-05-01,8,4\n")
    assert changes("metals.csv", "--against", "own.yaml") == [("removed", "T1", "2024-05-01", 1, "Wear")]
    assert changes("metals.csv", "--knowledge", "own.yaml", "--against", "master")[0][0] == "added"


def test_a_mistyped_path_is_refused_and_the_same_knowledge_is_named():
    assert "mastr" in coilwatch("replay", "lab.csv", "--against", "mastr", expect=2).stderr
    assert "the same knowledge" in coilwatch("replay", "lab.csv", "--against", "master").stdout
