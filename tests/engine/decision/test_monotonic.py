"""Worse evidence never gives a milder answer, and never removes an instruction."""

import random

import pytest

from signatures.loader import load_knowledge
from signatures.schema.base import CONDITION_RANK, GRADES
from tests.assessing import assessed, sample

TYPICAL_PPM = {"h2": 30, "ch4": 20, "c2h6": 20, "c2h4": 15, "c2h2": 1.5, "co": 300, "co2": 2500}
NAMEPLATES = [
    {},
    {"kv": 500},
    {"in_service": False},
    {"tap_changer_oil": "communicating"},
    {"fluid": "natural_ester"},
    {"gas_standard": "iec"},
    {"gas_standard": "ieee_2008", "preservation": "sealed"},
]
CASES_A_SEED = 25


def random_case(chance):
    """Return a nameplate, earlier samples and the latest results."""
    level = {name: ppm * chance.lognormvariate(0, 1.5) for name, ppm in TYPICAL_PPM.items()}

    def gases():
        return {name: round(ppm * chance.lognormvariate(0, 0.8), 1) for name, ppm in level.items()}

    days_ago = chance.sample([1, 5, 20, 60, 200, 380, 800, 1500], chance.randrange(5))
    exams = [key for key in load_knowledge().exams_of("transformer") if key not in (*TYPICAL_PPM, "o2", "n2")]
    words = {exam: chance.choice(GRADES) for exam in chance.sample(exams, chance.choice([0, 0, 1, 2, 4]))}
    return chance.choice(NAMEPLATES), [sample(days, **gases()) for days in days_ago], gases() | words, exams


def worsenings(chance, latest, exams):
    for name in ("c2h2", "c2h4", "h2", "co"):
        yield {name: latest[name] * chance.choice([1.1, 2, 12]) + chance.choice([0, 3, 120])}
    yield {chance.choice(["gas_relay", "pressure_relief"]): "tripped"}
    graded = [exam for exam, value in latest.items() if value in GRADES]
    for exam in [*graded, chance.choice(exams)]:
        yield {exam: chance.choice(GRADES[GRADES.index(latest.get(exam, "marginal")) :])}


def told(assessment):
    """Return the ids of the instructions, with those that another's text takes in."""
    ids = {each.id for each in assessment.instructions}
    ids |= {"reduce_load" for each in assessment.instructions if "reduce the load" in each.text}
    return ids | {"take_out_of_service" for each in assessment.instructions if "take it out" in each.text}


@pytest.mark.parametrize("seed", range(8))
def test_worse_evidence_never_gives_a_milder_answer(seed):
    chance = random.Random(seed)
    for _ in range(CASES_A_SEED):
        nameplate, earlier, latest, exams = random_case(chance)
        before = assessed(*earlier, latest, **nameplate)
        for change in worsenings(chance, latest, exams):
            after = assessed(*earlier, latest | change, **nameplate)
            case = nameplate, earlier, latest, change
            assert CONDITION_RANK[after.condition] >= CONDITION_RANK[before.condition], case
            assert told(before) <= told(after), case
            assert after.in_service or "take_out_of_service" not in [each.id for each in after.instructions], case
