"""Keeps a fault that an inspection found in view until it is repaired, whatever the results show."""

from engine.assessment import RankedFault
from engine.asset import Inspection
from engine.decision.evidence import Evidence
from engine.decision.problems import Firing, Problem, TestedFault
from engine.parts.positions import parse_position
from engine.record.case import Case
from signatures.schema.base import CONDITION_RANK


def raise_finds(evidence: Evidence, known: list[Problem]) -> list[Problem]:
    """Raise each known problem to the condition of its find. Return a new problem for each find that has none."""
    new: list[Problem] = []
    for find in _unrepaired_finds(evidence.case):
        fault = _as_fault(evidence.case, find)
        firing = _worst_firing(evidence, fault)
        if firing is None:
            continue
        problem = next((each for each in known + new if _is_about(each, find)), None)
        if problem is None:
            problem = Problem(evidence, fault, [firing], fault.id)
            new.append(problem)
        elif CONDITION_RANK[firing.condition] > CONDITION_RANK[problem.condition]:
            problem.firings.insert(0, firing)
        if problem.fault:
            problem.fault.condition = problem.condition
    return new


def _is_about(problem: Problem, find: Inspection) -> bool:
    return problem.key == find.fault and _overlap(problem.position, find.position)


def _overlap(one: str | None, other: str | None) -> bool:
    """Return True if one position lies within the other. No position stands for any."""
    first, second = parse_position(one), parse_position(other)
    return first.covers(second) or second.covers(first)


def _as_fault(case: Case, find: Inspection) -> RankedFault:
    signature = case.knowledge.faults[find.fault]
    return RankedFault(
        id=find.fault,
        title=signature.title,
        score=1.0,
        severity=signature.severity,
        condition="normal",
        supporting=[],
        contradicting=[],
        unmeasured=[],
        weak=[],
        explained_by=[],
        rules=[],
        origin=case.profile.signatures.origins[find.fault],
        position=find.position,
        inspection="confirmed",
        inspected_on=find.date,
    )


def _worst_firing(evidence: Evidence, fault: RankedFault) -> Firing | None:
    fired = evidence.fired("each_fault", TestedFault(evidence, fault, tests=[]))
    firings = [Firing(key, rule, fault=fault) for key, rule in fired]
    raised = [firing for firing in firings if firing.condition != "normal"]
    return max(raised, key=lambda firing: CONDITION_RANK[firing.condition], default=None)


def _unrepaired_finds(case: Case) -> list[Inspection]:
    """Return the latest inspection of each fault and part, if it found the fault and no work has answered it."""
    finds = []
    for index, find in enumerate(case.inspections):
        is_open = find.confirmed and not _is_overruled(find, case.inspections[index + 1 :])
        if is_open and find.fault in case.profile.signatures.faults and not _is_repaired(case, find):
            finds.append(find)
    return finds


def _is_overruled(find: Inspection, later: list[Inspection]) -> bool:
    part = parse_position(find.position)
    return any(each.fault == find.fault and parse_position(each.position).covers(part) for each in later)


def _is_repaired(case: Case, find: Inspection) -> bool:
    """Return True if work since was on the fault's own component, or was meant to cure all its telling symptoms."""
    knowledge, features = case.knowledge, case.knowledge.faults[find.fault].features
    strengths = {exam: knowledge.ranking.strengths[feature.effectiveness] for exam, feature in features.items()}
    least = min(knowledge.ranking.strengths["high"], max(strengths.values()))
    telling = {exam for exam, strength in strengths.items() if strength >= least}
    cures = [work.event for work in case.record.work if work.remedies >= telling]
    cures += [event for event in case.record.events if event.component == knowledge.component_to_repair(find.fault)]
    return any(event.date >= find.date and _overlap(event.position, find.position) for event in cures)
