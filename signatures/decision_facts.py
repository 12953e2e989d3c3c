"""The facts that a decision rule may test, and the check that a rule names them rightly."""

from collections.abc import Collection, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import get_args

from signatures.names import Problem, in_when, unknown_names
from signatures.schema.base import CONDITIONS, GRADES, Band
from signatures.schema.decision import DecisionRule, InspectionState, Subject
from signatures.schema.faults import Effectiveness, Severity
from signatures.schema.gassing import LEVELS, PACES, GasFamily
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KeyPath

Values = Collection[str | bool] | None
"""The words that a fact can be, or None for a number."""
_FLAG = (True, False)

MEASURE_FACTS: dict[str, Values] = {
    "gassing": PACES,
    "level": LEVELS,
    "previous_level": LEVELS,
    "recent_level": LEVELS,
    "level_before_treatment": LEVELS,
    "reading_level": LEVELS,
    "confirmed": _FLAG,
    "new_record": _FLAG,
    "value": None,
    "change_pct": None,
    "days_known": None,
}
_FACTS_OF_EVERY_EXAM: dict[str, Values] = {"grade": GRADES, "worst": GRADES, "unchecked": GRADES, "value": None}


def asset_facts(knowledge: Knowledge) -> dict[str, Values]:
    """Return the facts that every rule can test, beside the nameplate."""
    facts: dict[str, Values] = {
        "gas.status": None,
        "gas.gassing": PACES,
        "gas.family": get_args(GasFamily),
        "gas.family_chance": None,
        "gas.fault": list(knowledge.gas.zones),
        "gas.judged_by": ("gassing", "status"),
        "gas.confirmed": _FLAG,
        "gas.slip": _FLAG,
    }
    for measure in knowledge.gas.gassing.measures:
        facts |= {f"{measure}.{name}": values for name, values in MEASURE_FACTS.items()}
    for exam in knowledge.exams:
        facts |= {f"{name}.{exam}": values for name, values in _FACTS_OF_EVERY_EXAM.items()}
    return facts | {f"score.{fault}": None for fault in knowledge.faults}


def subject_facts(knowledge: Knowledge, subject: Subject) -> dict[str, Values]:
    """Return the further facts that a rule about this subject can test."""
    fault: dict[str, Values] = {"fault": knowledge.faults, "fault.severity": get_args(Severity), "fault.score": None}
    fault["fault.inspection"] = get_args(InspectionState)
    if subject == "each_fault":
        grades: dict[str, Values] = {f"fault.grade.{name}": GRADES for name in get_args(Effectiveness)}
        return fault | grades | {"fault.own_score": None}
    if subject == "each_finding":
        return {"finding": knowledge.exams, "finding.method": knowledge.exams, "finding.grade": GRADES}
    if subject == "each_repair":
        return {"repair.kind": knowledge.events, "repair.was": CONDITIONS}
    if subject == "each_earlier_alarm":
        return {
            "earlier.condition": CONDITIONS,
            "earlier.instruction": knowledge.decision.instructions,
            "earlier.gassing": PACES,
            "earlier.treated": _FLAG,
            "earlier.days_without": None,
        }
    if subject == "each_problem":
        return fault | {
            "fault.likely": _FLAG,
            "problem.condition": CONDITIONS,
            "problem.stale": _FLAG,
            "problem.repaired": _FLAG,
            "problem.witnesses": None,
            "problem.rests_on": ("gas", "tests", "both", "life"),
        }
    if subject == "all_clear":
        return {
            "results": ("none", "no_limits", "gas_not_judged", "stale", "judged"),
            "doubtful_parts": _FLAG,
            "routine": ("complete", "some_missing", "main_missing", "no_limit"),
            "unread_results": _FLAG,
        }
    return {}


def broken_in_decision(knowledge: Knowledge) -> Iterator[Problem]:
    """Yield each mistake in the decision rules. A misspelt fact would silently switch its rule off."""
    decision = knowledge.decision
    for key, instruction in decision.instructions.items():
        path: KeyPath = ("decision", "instructions", key, "when_out_of_service")
        yield from unknown_names([instruction.when_out_of_service], decision.instructions, "instruction", path)
    common = asset_facts(knowledge)
    by_subject = {subject: common | subject_facts(knowledge, subject) for subject in get_args(Subject)}
    for key, rule in decision.rules.items():
        path = ("decision", "rules", key)
        yield from unknown_names(rule.instructions, decision.instructions, "instruction", (*path, "instructions"))
        # A site may remove an exam or a fault that a shipped rule names. That rule then never fires.
        if f"decision.rules.{key}" in knowledge.local:
            yield from broken_in_rule(knowledge, rule, by_subject[rule.about], path)
    try:
        TopologicalSorter({key: rule.instead_of for key, rule in decision.rules.items()}).prepare()
    except CycleError as error:
        circle = error.args[1]
        yield ("decision", "rules", circle[0]), f"rules replace each other in a circle: {' -> '.join(circle)}"


def broken_in_rule(
    knowledge: Knowledge, rule: DecisionRule, facts: dict[str, Values], path: KeyPath
) -> Iterator[Problem]:
    """Yield each name in one rule that refers to nothing."""
    alike = [key for key, other in knowledge.decision.rules.items() if other.about == rule.about]
    yield from unknown_names(rule.instead_of, alike, f"rule about {rule.about} named", (*path, "instead_of"))
    parts = [((*path, "when"), rule.when)]
    parts += [((*path, "unless", index), part) for index, part in enumerate(rule.unless)]
    for where, part in parts:
        for name, wanted in part.items():
            if name in facts:
                yield from _broken_test(name, wanted, facts[name], (*where, name))
            elif "." in name:
                yield from unknown_names([name], facts, f"fact for a rule about {rule.about} named", (*where, name))
            else:
                yield from in_when(knowledge, {name: wanted}, where)


def _broken_test(name: str, wanted: list[str | bool] | Band, values: Values, path: KeyPath) -> Iterator[Problem]:
    if values is None:
        if not isinstance(wanted, Band) and wanted != ["unknown"]:
            yield path, f"`{name}` is a number: give a band such as {{from: 2}}"
    elif isinstance(wanted, Band):
        yield path, f"`{name}` takes a list of words"
    else:
        yield from unknown_names(map(str, wanted), [*map(str, values), "unknown"], f"value of {name}", path)
