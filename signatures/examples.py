"""Reads the examples of a knowledge base, and checks the names in what they expect.

That is done only on request, so that no example can stop the knowledge from loading.
"""

from collections.abc import Iterator

from pydantic import ValidationError

from signatures.loader import explain
from signatures.names import Mistake, unknown_names
from signatures.schema.examples import NO_FAULT, Example, Expected
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KeyPath


def read_example(knowledge: Knowledge, key: str) -> tuple[Example | None, list[Mistake]]:
    """Return an example, unless its form is wrong, and its mistakes."""
    path = ("examples", key)
    try:
        example = Example.model_validate(knowledge.examples[key])
    except ValidationError as error:
        return None, [((*path, *problem["loc"]), explain(problem)) for problem in error.errors()]
    return example, list(_in_expected(knowledge, example.expect, (*path, "expect")))


def _in_expected(knowledge: Knowledge, expected: Expected, path: KeyPath) -> Iterator[Mistake]:
    decision = knowledge.decision
    bands = [band for exam in knowledge.exams.values() if exam.handling for band in exam.handling.bands]
    tests = [*knowledge.exams, *knowledge.families]
    yield from unknown_names(expected.instructions or (), decision.instructions, "instruction", (*path, "instructions"))
    yield from unknown_names([expected.fault], [*knowledge.faults, NO_FAULT], "fault", (*path, "fault"))
    yield from unknown_names(expected.next_tests or (), tests, "exam or family", (*path, "next_tests"))
    yield from unknown_names(expected.handling or (), bands, "handling band", (*path, "handling"))
    for field, names in (("rules", expected.rules), ("not_rules", expected.not_rules)):
        yield from unknown_names(names, decision.rules, "rule", (*path, field))
        for name in (name for name in names if name in decision.rules):
            rule = decision.rules[name]
            if not rule.finds_problems or rule.condition == "normal":
                yield (*path, field), f"`{name}` raises no condition, so an answer never lists it"
