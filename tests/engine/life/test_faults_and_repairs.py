"""What a passing step, an active fault and a repair do to the headline, from the user's files."""

import math
from datetime import timedelta
from pathlib import Path

import pytest
from pytest import approx

import coilwatch
from tests.engine.life.files import AS_OF, assess_files, life_of

QUIET = {"h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 3, "c2h2": 0}
GOOD_OIL = {"water": 8, "acid_number": 0.02, "breakdown_iec60156": 65}
POOR_OIL = {"water": 45, "acid_number": 0.3, "breakdown_iec60156": 32}


def unit(age, *samples, **nameplate):
    """Assess a unit whose samples are a year apart, the last on the day of the assessment."""
    rows = [
        {"asset": "T1", "date": AS_OF - timedelta(365 * years_ago), "year": AS_OF.year - age, **nameplate, **sample}
        for years_ago, sample in zip(reversed(range(len(samples))), samples, strict=True)
    ]
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [",".join(str(row.get(name, "")) for name in names) for row in rows]
    Path("unit.csv").write_text("\n".join([",".join(names), *lines]), encoding="utf-8")
    return assess_files("unit.csv")


def hot_metal(ppm):
    return QUIET | {"c2h4": ppm, "ch4": ppm / 2}


def fault_hazard(assessment):
    return sum(repair.hazard_per_year for repair in assessment.repairs)


def test_one_ppm_of_hydrogen_moves_the_health_score_but_not_the_life():
    twenty, twenty_one = (unit(62, QUIET, QUIET | {"h2": ppm}) for ppm in (20, 21))
    assert twenty_one.health.score > twenty.health.score
    assert twenty_one.survival.curve == twenty.survival.curve


def test_oil_counts_when_it_has_been_poor_for_years_and_not_for_one_sample():
    sound, once, for_years = (unit(55, *[GOOD_OIL] * good, *[POOR_OIL] * (6 - good)) for good in (6, 5, 0))
    assert once.survival.condition_factor == sound.survival.condition_factor
    assert once.survival.if_left.median_years < once.survival.median_years - 3
    assert for_years.survival.median_years < sound.survival.median_years - 3


def test_a_step_in_furans_counts_in_full_only_once_it_is_confirmed():
    low, high = {"furfural": 0.3}, {"furfural": 4}
    steady, stepped, confirmed = (unit(35, *[low] * (6 - count), *[high] * count) for count in (0, 1, 2))
    assert stepped.survival.median_years == approx(steady.survival.median_years, abs=3)
    assert "second sample" in stepped.survival.caveat and stepped.condition != "normal"
    assert confirmed.survival.median_years < 10 and "second sample" not in confirmed.survival.caveat


@pytest.mark.parametrize("ethylene", [(420,), (3, 100, 250, 420), (200, 300, 420)])
def test_rising_ethylene_is_several_times_as_dangerous_as_a_young_sound_twin(ethylene):
    faulty, twin = unit(10, *map(hot_metal, ethylene)), unit(10, QUIET, QUIET)
    assert faulty.survival.chance_1_year > 5 * twin.survival.chance_1_year
    assert faulty.survival.causes["active_fault"] > 0.3
    assert any("model-labelled" in driver for driver in faulty.survival.drivers)
    assert "active_fault" not in twin.survival.causes


def test_the_hazard_of_a_fault_is_the_same_at_any_age_and_lasts_a_year_unless_it_is_left():
    young, old = (unit(age, *map(hot_metal, (200, 300, 420))) for age in (10, 60))
    hazard = fault_hazard(young)
    assert fault_hazard(old) == hazard > 0
    sound = unit(10, QUIET, QUIET).survival.curve
    assert young.survival.curve[10] == approx(sound[10] * math.exp(-hazard), abs=0.001)
    # Hot metal that is left also ages the paper.
    assert 0.95 < young.survival.if_left.curve[10] / (sound[10] * math.exp(-10 * hazard)) <= 1
    assert young.survival.curve_if_repaired == approx(sound, abs=0.001)


def test_the_hazard_fades_as_the_gas_stays_steady():
    hazards = [fault_hazard(unit(20, *map(hot_metal, [200, 300, 420, *[420] * quiet]))) for quiet in (0, 1, 2, 6)]
    assert hazards[0] > hazards[1] > hazards[2] > hazards[3] == 0


def test_the_hazard_falls_with_a_repair_and_ends_with_a_good_test():
    bad, good = {"bushing_power_factor": 1.2}, {"bushing_power_factor": 0.3}
    work = {"event": "replaced", "component": "bushing"}
    faulty, mended, tested = unit(20, bad), unit(20, bad, work), unit(20, bad, work, good)
    assert [repair.id for repair in faulty.repairs] == ["bushing"]
    assert fault_hazard(faulty) > fault_hazard(mended) > fault_hazard(tested) == 0
    assert tested.survival.if_left is None


def test_a_dead_fan_shortens_the_life_only_if_it_is_left():
    terms = {"typical_load_pu": 0.85, "cooling": "ONAF"}
    sound, faulty = (
        unit(18, {"furfural": 0.3, "fan_power_supply": supply}, **terms) for supply in ("normal", "interruption")
    )
    assert faulty.survival.curve == approx(sound.survival.curve, abs=0.001)
    assert faulty.survival.if_left.median_years < faulty.survival.median_years - 5
    assert faulty.survival.if_left.shares == {"cooling": 1}
    assert "If left as it is" in faulty.survival.summary


def test_wet_paper_costs_no_more_life_than_paper_at_its_limit_unless_it_is_left():
    at_limit, wet = (unit(30, {"water_in_paper": pct}, typical_load_pu=0.7) for pct in (2, 4))
    assert wet.survival.curve == at_limit.survival.curve
    assert wet.survival.if_left.median_years < wet.survival.median_years - 2
    assert life_of(wet, "paper_life").chances[10] > life_of(at_limit, "paper_life").chances[10]


def test_the_survival_models_defaults_are_those_of_the_knowledge_base():
    knowledge, inputs = coilwatch.load_knowledge(), coilwatch.life_models()["survival"].inputs(age_years=0)
    rule = knowledge.survival["transformer"]
    shipped = knowledge.rul_signatures[rule.lifetimes].parameters
    assert (inputs.shape, inputs.scale_years) == (shipped["shape"], shipped["scale_years"])
    assert inputs.random_rate_per_year == rule.random_rate_per_year


def test_every_name_in_the_shipped_repairs_exists_and_every_fault_has_a_repair_or_is_wear():
    knowledge = coilwatch.load_knowledge()
    rule = knowledge.survival["transformer"]
    known = {*knowledge.faults, *knowledge.components, *knowledge.exams, *knowledge.families, "fault", "upkeep"}
    assert rule.repair_that_mends.keys() - known == set()
    assert knowledge.planning.repair_cost.keys() == {*rule.repairs, "refurbishment"}
    of_transformers = [key for key in knowledge.faults if not key.startswith("compartment.")]
    assert [key for key in of_transformers if not {key, key.partition(".")[0]} & rule.repair_that_mends.keys()] == []
    # Oil treatment is no cure for a fault.
    by_oil = [
        key
        for key in of_transformers
        if rule.repair_that_mends.get(key, rule.repair_that_mends.get(key.partition(".")[0])) == "oil"
    ]
    assert {knowledge.faults[key].kind for key in by_oil} == {"upkeep"}


def test_a_local_hazard_takes_the_shipped_ones_place_and_leaves_the_rest():
    Path("coilwatch-knowledge").mkdir()
    local = "survival: {transformer: {repairs: {bushing: {hazard_per_year: {alert: 0.1}}}}}"
    Path("coilwatch-knowledge/own.yaml").write_text(local, encoding="utf-8")
    assessment = unit(20, {"bushing_power_factor": 1.2, "acid_number": 0.4})
    assert {each.id: each.hazard_per_year for each in assessment.repairs} == {"bushing": 0.1, "oil": 0}
