"""Which exams to make next: retests that are due, and those that would settle the most doubt for their cost."""

import math
from collections.abc import Iterator

from engine.assessment import ExamAdvice, Finding, RankedFault
from engine.gas.diagnosis import GasOutcome
from engine.grading import Findings, grade_rank
from engine.life.alarms import tests_of_assumed_lives
from engine.wording import listed, mid_sentence
from rul_models.interface import Estimate
from signatures.schema.base import CONDITION_RANK

_MOST_DECIDING_EXAMS = 5
_MOST_FAULTS_NAMED = 2
_MOST_CORROBORATIONS = 2

Suggestion = tuple[str, str, list[str]]
"""An exam, the reason, and the faults that it bears on."""


def advise_exams(
    findings: Findings, faults: list[RankedFault], gas: GasOutcome | None, life: list[Estimate]
) -> list[ExamAdvice]:
    knowledge = findings.case.knowledge
    stale = [finding for finding in findings.by_exam.values() if finding.stale and finding.grade]
    stale.sort(key=lambda finding: (-grade_rank(finding), finding.exam))
    suggestions = [
        *_follow_ups(findings, faults),
        *_confirmations(findings, faults, gas),
        *(_retest(findings, finding, faults) for finding in stale if grade_rank(finding) > 0),
        *_deciding_exams(findings, faults),
        *_corroborations(faults),
        *(_retest(findings, finding, faults) for finding in stale if grade_rank(finding) == 0),
        *((exam_id, reason, []) for exam_id, reason in tests_of_assumed_lives(findings.case, life)),
        *_routine_never_made(findings),
    ]
    advice: dict[str, ExamAdvice] = {}
    for exam_id, reason, fault_ids in suggestions:
        exam_id = _exam_to_make(findings, exam_id)
        exam = knowledge.exams[exam_id]
        family = knowledge.families[exam.family]
        key, title = (exam.family, family.title) if family.together else (exam_id, exam.title)
        if key not in advice:
            advice[key] = ExamAdvice(exam_id, title, reason, family.outage, fault_ids)
    return list(advice.values())


def _exam_to_make(findings: Findings, exam_id: str) -> str:
    """Nobody measures a gas pattern: they measure the gases, first of all one that is missing or the worst."""
    signatures = findings.case.profile.signatures
    exam = signatures.knowledge.exams[exam_id]
    if exam_id not in signatures.inputs or not signatures.knowledge.families[exam.family].together:
        return exam_id

    def need(name: str) -> float:
        return grade_rank(findings.by_exam[name]) if name in findings.by_exam else math.inf

    return max(signatures.inputs[exam_id], key=need)


def _serious(faults: list[RankedFault]) -> list[RankedFault]:
    return [fault for fault in faults if CONDITION_RANK[fault.condition] >= CONDITION_RANK["alert"]]


def _follow_ups(findings: Findings, faults: list[RankedFault]) -> Iterator[Suggestion]:
    signatures = findings.case.profile.signatures
    for key, finding in findings.by_exam.items():
        exam = signatures.knowledge.exams[key]
        for called_for in (each for grade, exams in exam.follow_up.items() if grade == finding.grade for each in exams):
            made = findings.when.get(called_for)
            if called_for in signatures.exams and (made is None or made <= findings.when[key]):
                concerned = [fault.id for fault in faults if key in fault.supporting]
                yield (
                    called_for,
                    f"{exam.title}: {finding.value}. No result of this test is known to be later.",
                    concerned,
                )


def _corroborations(faults: list[RankedFault]) -> Iterator[Suggestion]:
    """A sure score leaves little doubt to settle, but nobody takes a unit out of service on one kind of evidence."""
    for fault in _serious(faults):
        for exam_id in fault.unmeasured[:_MOST_CORROBORATIONS]:
            yield exam_id, f"It would be further evidence on “{fault.title}”.", [fault.id]


def _confirmations(findings: Findings, faults: list[RankedFault], gas: GasOutcome | None) -> Iterator[Suggestion]:
    if gas is None or not (dga := gas.diagnosis).ppm:
        return
    worst = max(dga.ppm, key=lambda name: grade_rank(findings.by_exam[name]) if name in findings.by_exam else -1)
    gases = findings.case.knowledge.gas.gases
    inputs = findings.case.profile.signatures.inputs
    serious = [
        fault.id
        for fault in _serious(faults)
        if any(name in gases for exam in fault.supporting for name in inputs.get(exam, [exam]))
    ]
    if gas.vanished:
        yield worst, "The samples contradict each other. Another shows which is right.", []
    elif dga.needs_confirmation:
        yield worst, "A gas has risen while its level is still typical. A second sample shows if the rise is real.", []
    elif serious:
        yield worst, "A new sample confirms the result and shows how fast the gases are growing.", serious


def _retest(findings: Findings, finding: Finding, faults: list[RankedFault]) -> Suggestion:
    case = findings.case
    if event := case.outdating_event(finding.exam, findings.when[finding.exam]):
        why = f"is from before {event.date} ({mid_sentence(case.knowledge.events[event.kind].title)})"
    else:
        why = f"is from {finding.date} and out of date"
    concerned = [fault.id for fault in faults if finding.exam in fault.supporting + fault.contradicting]
    way = None if case.knowledge.exams[finding.exam].any_method_replaces else finding.method
    return way or finding.exam, f"The last result ({finding.grade}) {why}; it stands until it is retested.", concerned


def _routine_never_made(findings: Findings) -> Iterator[Suggestion]:
    case = findings.case
    for exam_id in case.knowledge.asset_types[case.asset.type].routine:
        if exam_id not in findings.by_exam:
            yield exam_id, "A routine test with no result on record.", []


def _deciding_exams(findings: Findings, faults: list[RankedFault]) -> Iterator[Suggestion]:
    knowledge = findings.case.knowledge
    by_id = {fault.id: fault for fault in faults}
    worth = []
    for exam_id in {exam for fault in faults for exam in fault.unmeasured}:
        gains = _expected_gains_bits(findings, exam_id, by_id)
        if sum(gains.values()) >= knowledge.ranking.least_gain_bits:
            weighted = {
                key: bits * knowledge.ranking.severity_weights[by_id[key].severity] for key, bits in gains.items()
            }
            tested = sorted(weighted, key=lambda key: (-weighted[key], key))
            worth.append((-sum(weighted.values()) / knowledge.cost(exam_id), exam_id, tested))
    for _, exam_id, tested in sorted(worth)[:_MOST_DECIDING_EXAMS]:
        evidence = set(by_id[tested[0]].supporting)
        rivals = [fault.id for fault in faults if fault.id not in tested and evidence.intersection(fault.supporting)]
        tested, rivals = tested[:_MOST_FAULTS_NAMED], rivals[:_MOST_FAULTS_NAMED]
        names, others = (
            listed([f"“{by_id[key].title}”" for key in keys or [tested[0]]], "or") for keys in (tested, rivals)
        )
        reason = f"It would tell {names} from {others}." if rivals else f"It would confirm or rule out {names}."
        yield exam_id, reason, tested + rivals


def _expected_gains_bits(findings: Findings, exam_id: str, faults: dict[str, RankedFault]) -> dict[str, float]:
    """The mutual information between the exam and each fault that it bears on, taking the scores as independent."""
    signatures = findings.case.profile.signatures
    links = [link for link in signatures.links[exam_id] if link.fault in faults]
    gains = {}
    for link in links:
        score = faults[link.fault].score
        quiet = 1 - signatures.knowledge.ranking.leak
        for other in links:
            if other is not link:
                quiet *= 1 - faults[other.fault].score * other.strength
        quiet_with_fault = quiet * (1 - link.strength)
        either_way = _entropy_bits(score * quiet_with_fault + (1 - score) * quiet)
        gains[link.fault] = either_way - score * _entropy_bits(quiet_with_fault) - (1 - score) * _entropy_bits(quiet)
    return gains


def _entropy_bits(chance: float) -> float:
    return -sum(p * math.log2(p) for p in (chance, 1 - chance) if p > 0)
