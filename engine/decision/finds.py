"""Keeps a fault that an inspection found in view until it is repaired, whatever the results show."""

from datetime import date

from engine.assessment import RankedFault
from engine.asset import Event, Inspection
from engine.decision.evidence import Evidence
from engine.decision.problems import Firing, Problem, TestedFault
from engine.orders import CitedResult
from engine.parts.positions import parse_position
from engine.record.case import Case
from signatures.schema.base import CONDITION_RANK


def raise_finds(evidence: Evidence, known: list[Problem]) -> list[Problem]:
    """Raise each known problem to the condition of its find. Return a new problem for each find that has none."""
    new: list[Problem] = []
    for find in _unrepaired_finds(evidence.case):
        fault = fault_without_results(evidence.case, find.fault, find.position, found_on=find.date)
        firing = _worst_firing(evidence, fault, find)
        if firing is None:
            continue
        problem = next((each for each in known + new if _is_about(each, find)), None)
        if problem is None:
            problem = Problem(evidence, fault, [firing], fault.id)
            new.append(problem)
        elif problem.would_be_led_by(firing):
            problem.firings.insert(0, firing)
        elif firing.rule.instructions:
            problem.firings.append(firing)
        if problem.fault:
            problem.fault.condition = problem.condition
    return new


def _cites(cited: CitedResult, find: Inspection) -> bool:
    return (cited.exam, cited.taken.date(), cited.entered) == (find.fault, find.date, find.entered)


def _is_about(problem: Problem, find: Inspection) -> bool:
    return problem.key == find.fault and overlap(problem.position, find.position)


def overlap(one: str | None, other: str | None) -> bool:
    """Return True if one position lies within the other. No position stands for any."""
    first, second = parse_position(one), parse_position(other)
    return first.covers(second) or second.covers(first)


def fault_without_results(case: Case, fault_id: str, position: str | None, found_on: date | None = None) -> RankedFault:
    """Return a fault that no standing result shows: one that an inspection found, or that earlier results showed."""
    signature = case.knowledge.faults[fault_id]
    return RankedFault(
        id=fault_id,
        title=signature.title,
        score=1.0 if found_on else case.knowledge.ranking.likely_score,
        severity=signature.severity,
        condition="normal",
        supporting=[],
        contradicting=[],
        unmeasured=[],
        weak=[],
        explained_by=[],
        rules=[],
        origin=case.knowledge.cite(signature.origin),
        position=position,
        inspection="confirmed" if found_on else None,
        inspected_on=found_on,
        kind=signature.kind,
    )


def _worst_firing(evidence: Evidence, fault: RankedFault, find: Inspection) -> Firing | None:
    fired = evidence.fired("each_fault", TestedFault(evidence, fault, tests=[]))
    is_released = any(_cites(each, find) for each in evidence.case.released.inspections)
    firings = [
        Firing(key, rule, fault=fault, find=find) for key, rule in fired if not (is_released and rule.instructions)
    ]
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
    return any(event.date >= find.date for event in repairs_of(case, find.fault, find.position))


def repairs_of(case: Case, fault_id: str, position: str | None) -> list[Event]:
    """Return the work that was on a fault's own component, or was meant to cure all its telling symptoms."""
    knowledge, features = case.knowledge, case.knowledge.faults[fault_id].features
    strengths = {exam: knowledge.ranking.strengths[feature.effectiveness] for exam, feature in features.items()}
    least = min(knowledge.ranking.strengths["high"], max(strengths.values()))
    telling = {exam for exam, strength in strengths.items() if strength >= least}
    cures = [work.event for work in case.record.work if work.remedies >= telling]
    cures += [event for event in case.record.events if event.component == knowledge.component_to_repair(fault_id)]
    return [event for event in cures if overlap(event.position, position)]
