"""Runs the examples that knowledge files hold, and compares each answer with the one that is expected."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.knowledge.local import documents_with
from coilwatch.output.results.examples import ExampleResult, ExampleRun, ExampleState, Mismatch
from coilwatch.services.knowledge.example_records import record_of_example
from engine.assessment import Assessment, ExamAdvice
from engine.life.selection import check_rul_signatures
from engine.parts.positions import parse_position
from signatures.loader import build_knowledge, master_documents, place_of, refusal
from signatures.loader import load_knowledge as load_master
from signatures.schema.examples import NO_FAULT, Expected
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import Document, KeyPath

_Difference = tuple[KeyPath, str, str]
"""The place within the example, what it expects, and what was found."""


def run_examples(local: str | Path | None = None, extra: Iterable[str | Path] = ()) -> ExampleRun:
    """Run the examples of the master and of the site, all with the site's knowledge.

    A master example that passes with the master alone, and not with the site's files, is `changed` and not `failed`:
    the site may well mean it. One that the site edits counts as the site's own.

    Parameters
    ----------
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.
    extra : list of str or Path, optional
        Files or folders to try on top of the site's own.

    Returns
    -------
    ExampleRun
        Whether it `passed`, and the result of each of the `examples`.

    Raises
    ------
    KnowledgeError
        If a file is not valid, or one of the site's examples has a mistake. The message names the file and line.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("site.yaml").write_text("examples: {dry: {record: [results: {water: 5}], expect: {condition: alert}}}")
    >>> run = coilwatch.run_examples("site.yaml")
    >>> run.passed, run.examples[-1].mismatches[0].found.split()[0]
    (False, 'normal')
    """
    documents = documents_with(local, extra)
    knowledge = build_knowledge(documents)
    check_rul_signatures(knowledge, documents)
    check_examples(knowledge, documents)
    every_file = [*master_documents(), *documents]
    return ExampleRun(knowledge.version, [_result(knowledge, key, every_file) for key in knowledge.examples])


def check_examples(knowledge: Knowledge, local: Sequence[Document]) -> None:
    """Raise KnowledgeError for a mistake in an example.

    A master example is checked against the master, since a site may remove what it names.
    """
    mistakes = []
    for key in knowledge.examples:
        mistakes += record_of_example(knowledge if _is_local(knowledge, key) else load_master(), key)[1]
    if mistakes:
        raise refusal(mistakes, [*master_documents(), *local])


def _is_local(knowledge: Knowledge, key: str) -> bool:
    return f"examples.{key}" in knowledge.local


def _result(knowledge: Knowledge, key: str, documents: Sequence[Document]) -> ExampleResult:
    differences, is_local = _differences(knowledge, key), _is_local(knowledge, key)
    state: ExampleState = "passed"
    if differences:
        state = "failed" if is_local or _differences(load_master(), key) else "changed"
    mismatches = [
        Mismatch(
            ".".join(map(str, path)).removeprefix("expect."),
            expected,
            found,
            *place_of(("examples", key, *path), documents),
        )
        for path, expected, found in differences
    ]
    title = knowledge.examples[key].get("title", "")
    return ExampleResult(key, title, state, is_local, *place_of(("examples", key), documents), mismatches)


def _differences(knowledge: Knowledge, key: str) -> list[_Difference]:
    record, mistakes = record_of_example(knowledge, key)
    if record is None:
        return [(path[2:], "something that this knowledge has", f"that {problem}") for path, problem in mistakes]
    outcome = try_assess(record.asset, record.history, knowledge, record.as_of)
    if isinstance(outcome, NotAssessed):
        return [(("expect",), "an assessment", f"none: {outcome.reason}")]
    return [
        (("expect", field), wanted, found) for field, wanted, found in _compare(record.expected, outcome, knowledge)
    ]


def _compare(expected: Expected, answer: Assessment, knowledge: Knowledge) -> Iterator[tuple[str, str, str]]:
    """Yield each field in which the answer differs, with what was expected and what was found."""
    leading = answer.causes[0] if answer.causes else None
    fault, position = (leading.fault, leading.position) if leading else (None, None)
    if expected.condition not in (None, answer.condition):
        yield "condition", str(expected.condition), f"{answer.condition} ({answer.verdict})"
    if expected.instructions is not None and (states := _states(expected, answer)) != expected.instructions:
        yield "instructions", _with_states(expected.instructions.items()), _with_states(states.items())
    if expected.fault not in (None, fault or NO_FAULT):
        yield "fault", str(expected.fault), fault or NO_FAULT
    if expected.position and parse_position(expected.position) != parse_position(position):
        yield "position", expected.position, position or "the whole unit"
    fired = list(dict.fromkeys(rule.id for rule in answer.rules))
    if missing := [name for name in expected.rules if name not in fired]:
        yield "rules", f"{_listed(missing)} to fire", f"that these fired: {_listed(fired)}"
    if unwanted := [rule for rule in answer.rules if rule.id in expected.not_rules]:
        yield "not_rules", f"{_listed(rule.id for rule in unwanted)} not to fire", f"it did: {unwanted[0].because}"
    if expected.next_tests is not None and not _begins_with(answer.next_exams, expected.next_tests, knowledge):
        yield "next_tests", _listed(expected.next_tests), _listed(advice.exam for advice in answer.next_exams)
    bands = sorted(notice.band for notice in answer.handling)
    if expected.handling is not None and sorted(expected.handling) != bands:
        yield "handling", _listed(expected.handling), _listed(bands)


def _states(expected: Expected, answer: Assessment) -> dict[str, str]:
    """Return the state of every instruction in force, and the last state of any other that the example names."""
    named = expected.instructions or {}
    ended = [each for each in reversed(answer.past_instructions) if each.id in named]
    return {each.id: each.state for each in (*ended, *answer.instructions)}


def _begins_with(advised: list[ExamAdvice], names: list[str], knowledge: Knowledge) -> bool:
    def is_named(advice: ExamAdvice, name: str) -> bool:
        is_same_test = name in knowledge.exams and knowledge.test_title(name) == knowledge.test_title(advice.exam)
        return is_same_test or name == knowledge.exams[advice.exam].family

    if not names:
        return not advised
    return len(advised) >= len(names) and all(map(is_named, advised, names))


def _with_states(instructions: Iterable[tuple[str, str]]) -> str:
    return _listed(f"{name} ({state})" for name, state in instructions)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(names)) or "none"
