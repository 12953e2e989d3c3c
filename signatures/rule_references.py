"""Checks that each decision rule names its facts, instructions and other rules rightly."""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from signatures.facts import Fact, Values, asset_facts, check_facts, inputs_named_in, subject_facts, why_not_worked_out
from signatures.names import Mistake, in_when, unknown_names
from signatures.schema.base import Band
from signatures.schema.decision import Check, DecisionRule
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KeyPath


def broken_in_decision(knowledge: Knowledge) -> Iterator[Mistake]:
    """Yield each mistake in the decision rules. A misspelt fact would silently switch its rule off."""
    decision = knowledge.decision
    for key, instruction in decision.instructions.items():
        path: KeyPath = ("decision", "instructions", key, "when_out_of_service")
        yield from unknown_names([instruction.when_out_of_service], decision.instructions, "instruction", path)
    for key, rule in decision.rules.items():
        path = ("decision", "rules", key)
        yield from unknown_names(rule.instructions, decision.instructions, "instruction", (*path, "instructions"))
        # A site may remove an exam or a fault that a shipped rule names. That rule then never fires.
        if not knowledge.local or f"decision.rules.{key}" in knowledge.local:
            yield from _broken_in_rule(knowledge, rule, path)
    yield from _broken_in_checks(knowledge)
    try:
        TopologicalSorter({key: rule.instead_of for key, rule in decision.rules.items()}).prepare()
    except CycleError as error:
        circle = error.args[1]
        yield ("decision", "rules", circle[0]), f"rules replace each other in a circle: {' -> '.join(circle)}"


def _broken_in_rule(knowledge: Knowledge, rule: DecisionRule, path: KeyPath) -> Iterator[Mistake]:
    """Yield each name in one rule that refers to nothing."""
    facts = ChainMap(subject_facts(knowledge, rule.about), asset_facts(knowledge))
    alike = [key for key, other in knowledge.decision.rules.items() if other.about == rule.about]
    yield from unknown_names(rule.instead_of, alike, f"rule about {rule.about} named", (*path, "instead_of"))
    yield from unknown_names(rule.next_exams, knowledge.exams, "exam", (*path, "next_exams"))
    yield from _broken_in_facts(knowledge, rule, facts, f"a rule about {rule.about}", path)


def _broken_in_checks(knowledge: Knowledge) -> Iterator[Mistake]:
    """Yield each mistake in the checks, and each use of a check that does not exist."""
    standing, path = knowledge.decision.standing, ("decision", "standing")
    users: dict[KeyPath, list[list[str]]] = {(*path, "default_checks"): standing.default_checks}
    users |= {("decision", "rules", key, "checks"): rule.checks for key, rule in knowledge.decision.rules.items()}
    users |= {("faults", key, "checks"): [fault.checks] for key, fault in knowledge.faults.items()}
    for where, ways in users.items():
        yield from unknown_names((name for way in ways for name in way), standing.checks, "check", where)
    facts = ChainMap(check_facts(knowledge), asset_facts(knowledge))
    for key, check in standing.checks.items():
        if not knowledge.local or f"decision.standing.checks.{key}" in knowledge.local:
            yield from _broken_in_facts(knowledge, check, facts, "a check", (*path, "checks", key))
            yield from unknown_names(check.exams, knowledge.exams, "exam", (*path, "checks", key, "exams"))


def _broken_in_facts(
    knowledge: Knowledge, rule: DecisionRule | Check, facts: Mapping[str, Fact], what: str, path: KeyPath
) -> Iterator[Mistake]:
    parts = [((*path, "when"), rule.when)]
    if isinstance(rule, Check) and rule.leads_when:
        parts.append(((*path, "leads_when"), rule.leads_when))
    if isinstance(rule, Check):
        parts += [((*path, "ruled_out_by", index), part) for index, part in enumerate(rule.ruled_out_by)]
    parts += [((*path, "unless", index), part) for index, part in enumerate(rule.unless)]
    for where, part in parts:
        for name, wanted in part.items():
            if name in facts:
                yield from _broken_test(name, wanted, facts[name].values, (*where, name))
            elif inputs_named_in(name):
                yield (*where, name), why_not_worked_out(knowledge, name) or ""
            elif "." in name:
                yield from unknown_names(
                    [name], [*facts, *_like_a_rate(name)], f"fact for {what} named", (*where, name)
                )
            else:
                yield from in_when(knowledge, {name: wanted}, where)


def _broken_test(name: str, wanted: list[str | bool] | Band, values: Values, path: KeyPath) -> Iterator[Mistake]:
    if values is None:
        if not isinstance(wanted, Band) and wanted != ["unknown"]:
            yield path, f"`{name}` is a number: give a band such as {{from: 2}}"
    elif isinstance(wanted, Band):
        yield path, f"`{name}` takes a list of words"
    else:
        yield from unknown_names(map(str, wanted), [*map(str, values), "unknown"], f"value of {name}", path)


def _like_a_rate(name: str) -> list[str]:
    """Return the rate or ratio that a misspelt fact such as `rates.water` may stand for."""
    exams = name.partition(".")[2]
    return [f"ratio.{exams}" if "/" in exams else f"rate.{exams}"]
