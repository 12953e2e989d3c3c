"""Every number in the decision is held in place by a case on each side of it."""

from collections import defaultdict
from functools import cache
from itertools import count

import pytest

from engine.asset import Event
from engine.decision.rules import fired_rules
from engine.orders import Release
from signatures.loader import load_knowledge
from tests.assessing import assessed
from tests.engine.decision.boundaries import CASES, FACT_CASES

# The lives take most of an assessment's time, and no case here needs them.
SHIPPED = load_knowledge().model_copy(update={"rul_signatures": {}, "version": "no lives"})
_VERSIONS = count()


def assessment_of(record, nameplate, knowledge):
    events = [each for each in record if isinstance(each, Event)]
    releases = [each for each in record if isinstance(each, Release)]
    samples = [each for each in record if not isinstance(each, Event | Release)]
    return assessed(*samples, events=events, releases=releases, knowledge=knowledge, **nameplate)


@cache
def rules_of_each_case():
    return [{rule.id for rule in assessment_of(record, nameplate, SHIPPED).rules} for record, nameplate, *_ in CASES]


def likeliest_first(path):
    """Return every case. Those that fire the path's rule come first, with their neighbours across the edge."""
    rule = path[1] if path[0] == "rules" else "active_gassing"
    fired = rules_of_each_case()

    def is_far(index):
        return not any(rule in rules for rules in fired[max(index - 1, 0) : index + 2])

    return [CASES[index] for index in sorted(range(len(CASES)), key=is_far)]


def wrong_answers(knowledge, cases=CASES):
    for key, subject, facts, fires in FACT_CASES:
        if (key in fired_rules(knowledge, subject, defaultdict(lambda: None, facts))) != fires:
            yield key, facts
    for record, nameplate, observe, expected in cases:
        answer = observe(assessment_of(record, nameplate, knowledge))
        if answer != expected:
            yield record, nameplate, expected, answer


def numbers_in(node, path=()):
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from numbers_in(child, (*path, key))
    elif type(node) in (int, float):
        yield path


def policy():
    options = {"by_alias": True, "exclude_unset": True}
    return {"rules": SHIPPED.decision.model_dump(**options)["rules"], **SHIPPED.gas.gassing.model_dump(**options)}


def with_a_changed_number(path):
    changed = node = policy()
    for step in path[:-1]:
        node = node[step]
    number = node[path[-1]]
    node[path[-1]] = number + 1 if isinstance(number, int) or path[-1] == "look_back_days" else number * 1.02
    decision = SHIPPED.decision.model_validate(SHIPPED.decision.model_dump() | {"rules": changed.pop("rules")})
    gas = SHIPPED.gas.model_copy(update={"gassing": SHIPPED.gas.gassing.model_validate(changed)})
    return SHIPPED.model_copy(update={"decision": decision, "gas": gas, "version": f"changed {next(_VERSIONS)}"})


def test_each_case_has_its_answer():
    assert list(wrong_answers(SHIPPED)) == []


@pytest.mark.parametrize("path", list(numbers_in(policy())), ids=lambda path: ".".join(map(str, path)))
def test_changing_any_number_changes_an_answer(path):
    assert next(wrong_answers(with_a_changed_number(path), likeliest_first(path)), None)
