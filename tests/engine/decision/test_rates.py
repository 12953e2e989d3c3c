"""A site's rules test the rate of an exam, or the ratio of two."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest

import coilwatch as api
from engine.asset import Event
from signatures.yaml_reader import KnowledgeError
from tests.assessing import AS_OF, QUIET_GAS, assessed, knowledge_with, sample
from tests.cli import coilwatch, coilwatch_json


def rule(when, more="instructions: [no_overload]"):
    return f"decision:\n  rules:\n    mine: {{title: Mine, when: {{{when}}}, condition: alert, {more}}}\n"


def fired(when, *samples, **options):
    result = assessed(*samples, knowledge=knowledge_with(rule(when)), **options)
    return [each for each in result.rules if each.id == "mine"]


def water(*points):
    return [sample(days_ago, water=ppm) for days_ago, ppm in points]


RISING = water((750, 5), (400, 9), (20, 17))


def test_a_rate_is_the_slope_by_least_squares():
    slope = np.polyfit([-750 / 365.25, -400 / 365.25, -20 / 365.25], [5, 9, 17], 1)[0]
    (found,) = fired(f"rate.water: {{above: {slope - 1e-6}, below: {slope + 1e-6}}}", *water((1100, 30)), *RISING)
    assert f"rising by {slope:.3g} ppm a year: from 5 ppm on 10 Jun 2024 to 17 ppm on 10 Jun 2026" in found.because


@pytest.mark.parametrize(
    ("samples", "events"),
    [
        (water((400, 5), (20, 17)), []),
        (water((80, 5), (50, 9), (20, 17)), []),
        (water((400, 5), (20, 16), (20, 17)), []),
        (water((4000, 1), (400, 9), (20, 17)), []),
        (RISING, [Event("oil_treated", AS_OF - timedelta(500))]),
    ],
    ids=["two results", "two months", "two days", "too old", "work between"],
)
def test_a_rate_is_unknown_without_enough_results(samples, events):
    assert not fired("rate.water: {above: -1000}", *samples, events=events)
    assert fired("rate.water: [unknown]", *samples, events=events)


def test_the_instruction_cites_the_results_and_stands_while_the_rate_holds():
    result = assessed(*RISING, sample(2, acid_number=0.01), knowledge=knowledge_with(rule("rate.water: {above: 3}")))
    (instruction,) = result.instructions
    assert (instruction.state, instruction.since) == ("standing", AS_OF - timedelta(20))
    assert result.act_by == AS_OF - timedelta(20) + timedelta(21)
    assert [cited.value for cited in result.orders[0].order.results] == [5, 9, 17]


def test_an_instruction_from_an_earlier_rate_is_found_and_ends_by_a_retest():
    result = assessed(*RISING, *water((2, 4)), knowledge=knowledge_with(rule("rate.water: {above: 3}")))
    assert [(each.id, each.state) for each in result.past_instructions] == [("no_overload", "retested")]
    assert not result.instructions


@pytest.mark.parametrize("wrong", [0, 2])
def test_excluding_a_result_of_the_rate_ends_an_instruction_on_record(wrong):
    knowledge = knowledge_with(rule("rate.water: {above: 3}"))
    shown = [assessed(*RISING, knowledge=knowledge).orders[0].order]
    history = api.History([each for each in RISING if each is not RISING[wrong]], orders=shown)
    assert not api.assess(api.Asset("T1"), history, knowledge, AS_OF).instructions


def test_a_rate_keeps_to_one_method():
    falling = [sample(days, breakdown_d877=kv) for days, kv in ((700, 60), (350, 50), (0, 40))]
    assert fired("rate.breakdown_voltage: {below: -9}", *falling)
    assert fired("rate.breakdown_d877: {below: -9}", *falling)
    assert not fired("rate.breakdown_voltage: {below: 0}", *falling[:2], sample(0, breakdown_d1816_1mm=30))


def test_a_monitors_offset_is_no_trend():
    readings = [replace(sample(days, water=20), source="monitor") for days in range(100)]
    assert fired("rate.water: {from: 0, up_to: 0}", *water((700, 5), (400, 5), (120, 5)), *readings)
    rising = [replace(sample(days, water=20 - days / 10), source="monitor") for days in range(100)]
    assert fired("rate.water: {above: 35, below: 38}", *rising)


def test_a_calculated_exam_has_a_rate():
    samples = [sample(days, water=ppm, oil_temperature=40) for days, ppm in ((700, 5), (350, 10), (0, 15))]
    assert fired("rate.relative_saturation: {above: 1}", *samples)


def test_a_rate_is_tried_on_each_part():
    results = {"H1": (0.44, 0.44, 0.44), "H2": (0.20, 0.28, 0.36), "H3": (0.22, 0.30, 0.38)}
    samples = [
        replace(sample(days, bushing_power_factor=value), position=position)
        for position, values in results.items()
        for days, value in zip((730, 365, 0), values, strict=True)
    ]
    result = assessed(*samples, knowledge=knowledge_with(rule("rate.bushing_power_factor: {above: 0.05}")))
    assert sorted(each.position for each in result.rules if each.id == "mine") == ["H2", "H3"]
    assert result.instructions[0].position == "H2 and H3"
    cited = {each.order.position: [one.value for one in each.order.results] for each in result.orders}
    assert cited == {"H2": [0.20, 0.28, 0.36], "H3": [0.22, 0.30, 0.38]}


def test_a_ratio_of_a_part_never_mixes_two_parts():
    parts = [("H1", {"bushing_c2_measured": 900}), ("H2", {"bushing_c1_measured": 300})]
    parts.append(("H3", {"bushing_c2_measured": 800, "bushing_c1_measured": 400}))
    samples = [replace(sample(0, **values), position=position) for position, values in parts]
    found = fired("ratio.bushing_c2_measured/bushing_c1_measured: {from: 2}", *samples)
    assert [each.position for each in found] == ["H3"]


def test_a_ratio_rests_on_one_sample():
    low = sample(30, **QUIET_GAS | {"co": 300, "co2": 600})
    knowledge = knowledge_with(rule("ratio.co2/co: {below: 3}"))
    result = assessed(low, sample(5, co=10), knowledge=knowledge)
    (instruction,) = result.instructions
    assert "carbon dioxide to carbon monoxide is 2: 600 ppm and 300 ppm on 31 May 2026" in instruction.because
    assert (instruction.since, instruction.ends_by) == (AS_OF - timedelta(30), "release")
    assert [(each.exam, each.value) for each in result.orders[0].order.results] == [("co2", 600), ("co", 300)]


@pytest.mark.parametrize(
    "samples", [[sample(0, co2=600)], [sample(0, co2=600, co=0)], [sample(9, co2=600), sample(0, co=300)]]
)
def test_a_ratio_is_unknown_without_both_or_over_zero(samples):
    assert not fired("ratio.co2/co: {from: 0}", *samples)
    assert fired("ratio.co2/co: [unknown]", *samples)


def test_a_release_covers_a_ratio_of_gases_until_a_new_sample_shows_it():
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/site.yaml").write_text(rule("ratio.co2/co: {below: 3}"))
    gases = [f"{name}={ppm}" for name, ppm in (QUIET_GAS | {"co": 300, "co2": 600}).items()]
    coilwatch("record", "T1", *gases, "--date", "2026-01-10")
    coilwatch("release", "T1", "--why", "known", "--despite-checks", "--date", "2026-01-12")
    assert coilwatch_json("show", "T1")["instructions"] == []
    coilwatch("record", "T1", *gases, "--date", "2026-03-10")
    assert [each["since"] for each in coilwatch_json("show", "T1")["instructions"]] == ["2026-03-10"]


@pytest.mark.parametrize(
    ("when", "message"),
    [
        ("rate.watter: {above: 1}", "no exam `watter`; did you mean `water`"),
        ("rates.water: {above: 1}", "did you mean `rate.water`"),
        ("ratio.co2/c0: {above: 1}", "no exam `c0`"),
        ("ratio.co2: {above: 1}", "ratio.co2/co"),
        ("ratio.co/co: {above: 1}", "two exams"),
        ("rate.gas_relay: {above: 1}", "gives no number"),
        ("rate.bushing_c1_since_first: {above: 1}", "name `bushing_c1_measured` instead"),
        ("ratio.water/bushing_c1_measured: {above: 1}", "same part"),
        ("rate.water: [fast]", "is a number"),
    ],
)
def test_a_rate_or_ratio_that_could_never_be_known_is_refused(when, message):
    with pytest.raises(KnowledgeError, match=rf"local.yaml:3: .*{message}"):
        knowledge_with(rule(when))
