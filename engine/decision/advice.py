"""Which exams to make next: retests that are due, and those that would settle the most doubt for their cost."""

import math
from collections.abc import Iterator
from datetime import timedelta
from itertools import islice
from typing import NamedTuple

from engine.assessment import ExamAdvice, Finding, RankedFault
from engine.dates import day
from engine.decision.evidence import Evidence
from engine.decision.follow_ups import missing_follow_ups
from engine.decision.problems import Problem, evidence_date, exam_to_repeat
from engine.diagnosis.information import expected_gains_bits
from engine.grading.findings import Findings, grade_rank
from engine.life.alarms import tests_of_assumed_lives
from engine.wording import fill, listed
from rul_models.interface import Estimate
from signatures.schema.base import CONDITION_RANK, Condition
from signatures.schema.knowledge import Knowledge

_MOST_FAULTS_NAMED = 2


class Suggestion(NamedTuple):
    exam: str
    reason: str
    faults: list[str]
    """The faults that it bears on."""


class Advice(NamedTuple):
    next_exams: list[ExamAdvice]
    routine_exams: list[ExamAdvice]


def advise_exams(evidence: Evidence, problems: list[Problem], life: list[Estimate]) -> Advice:
    """Return the few exams to make next, and apart from them the routine ones that are due.

    `problems` come most pressing first. With nothing to look into, the routine tests are the next ones.
    """
    findings, advice = evidence.findings, evidence.case.knowledge.decision.advice
    stale = [finding for finding in findings.by_exam.values() if finding.stale and finding.grade]
    stale.sort(key=lambda finding: (-grade_rank(finding), finding.exam))
    plan = [
        *_follow_ups(evidence),
        *_gas_confirmations(evidence, problems[:1]),
        *_awaited_by_instructions(evidence, problems),
        *(Suggestion(exam_id, advice.wording.repeat_doubted, []) for exam_id in sorted(evidence.case.doubted)),
        *(_retest(evidence, finding) for finding in stale if grade_rank(finding) > 0 and finding.work),
        *(suggestion for problem in problems[:1] for suggestion in _confirming_tests(problem)),
        *_gas_confirmations(evidence, problems),
        *(_retest(evidence, finding) for finding in stale if grade_rank(finding) > 0),
        *(suggestion for problem in problems[1:] for suggestion in _confirming_tests(problem)),
        *_deciding_exams(evidence, problems),
        *_further_evidence(evidence, problems),
        *_repeats_of_unexplained(problems),
    ]
    routine = [
        *(_retest(evidence, finding) for finding in stale if grade_rank(finding) == 0),
        *(Suggestion(exam_id, reason, []) for exam_id, reason in tests_of_assumed_lives(evidence.case, life)),
        *_routine_never_made(evidence),
    ]
    if is_or_must_be_off(evidence, problems):
        exams = evidence.case.knowledge.exams
        plan, routine = ([each for each in tests if not exams[each.exam].needs_load] for tests in (plan, routine))
    planned, due = _by_test(findings, plan), _by_test(findings, routine)
    if any(problem.kind == "fault" for problem in problems[:1]):
        # Acidity can shift a score a little, but nobody looks for an arc with it.
        planned = {key: each for key, each in planned.items() if not _is_idle_upkeep(findings, each.exam)}
    next_exams = dict(islice((planned or due).items(), advice.most_next_exams))
    return Advice(list(next_exams.values()), [each for key, each in due.items() if key not in next_exams])


def is_or_must_be_off(evidence: Evidence, problems: list[Problem]) -> bool:
    """Return True if nothing that needs the unit in service may be advised."""
    case = evidence.case
    shown = (each.shown_as for problem in problems for each in problem.orders)
    return case.is_off or any(map(case.knowledge.decision.stops_the_unit, shown))


def _by_test(findings: Findings, suggestions: list[Suggestion]) -> dict[str, ExamAdvice]:
    """Return the advice for each test, with the first reason given. One analysis counts as one test."""
    knowledge = findings.case.knowledge
    advice: dict[str, ExamAdvice] = {}
    for suggestion in suggestions:
        exam_id = _exam_to_make(findings, suggestion.exam)
        exam = knowledge.exams[exam_id]
        family = knowledge.families[exam.family]
        key, title = (exam.family, family.title) if family.together else (exam_id, exam.title)
        advice.setdefault(key, ExamAdvice(exam_id, title, suggestion.reason, family.outage, suggestion.faults))
    return advice


def _is_idle_upkeep(findings: Findings, exam_id: str) -> bool:
    """Return True for a test of upkeep that has shown nothing wrong."""
    finding = findings.by_exam.get(exam_id)
    is_off_normal = finding is not None and grade_rank(finding) > 0
    return findings.case.knowledge.kind_of_exam(exam_id) == "upkeep" and not is_off_normal


def _confirming_tests(problem: Problem) -> Iterator[Suggestion]:
    """Yield the tests that a problem's rules and its fault call for, less those made since it showed."""
    evidence, fault = problem.evidence, problem.fault
    if _is_unexplained(problem):
        fault = next(iter(_suspects(problem)), None)
    knowledge, signatures = evidence.case.knowledge, evidence.case.profile.signatures
    if problem.repaired_on or (fault and fault.inspection in ("confirmed", "rejected")):
        return
    wording = knowledge.decision.advice.wording.called_for_by_rule
    reasons = {
        exam: fill(wording, {"rule": each.rule.title}) for each in problem.firings for exam in each.rule.next_exams
    }
    reasons |= {exam: reason for exam, reason in _tests_of(knowledge, fault).items() if exam not in reasons}
    showed_on = evidence_date(evidence, problem.firings[0])
    if not problem.firings[0].event:  # A test from before an event says nothing of what the event did.
        showed_on -= timedelta(knowledge.decision.advice.same_visit_days)
    for exam_id, reason in reasons.items():
        is_made = exam_id in evidence.findings.when and evidence.findings.when[exam_id].date() >= showed_on
        if exam_id in signatures.exams and not is_made and _is_worth_its_cost(evidence, problem, exam_id):
            yield Suggestion(exam_id, reason, [fault.id] if fault else [])


def _is_unexplained(problem: Problem) -> bool:
    """Return True for results that may show a fault, but are too slight or too odd to name one."""
    return problem.fault is None and problem.kind == "fault" and not problem.on_gas and not problem.repaired_on


def _repeats_of_unexplained(problems: list[Problem]) -> Iterator[Suggestion]:
    for problem in filter(_is_unexplained, problems):
        knowledge, findings = problem.evidence.case.knowledge, problem.evidence.findings.by_exam
        reason = knowledge.decision.advice.wording.repeat_unexplained
        tests = [exam for exam in problem.tests if not knowledge.exams[exam].from_series]
        yield from (Suggestion(exam_to_repeat(knowledge, findings[exam]), reason, []) for exam in tests)


def _tests_of(knowledge: Knowledge, fault: RankedFault | None) -> dict[str, str]:
    return knowledge.faults[fault.id].confirming_tests if fault else {}


def _exam_to_make(findings: Findings, exam_id: str) -> str:
    """Nobody measures a gas pattern: they measure the gases, first of all one that is missing or the worst."""
    signatures = findings.case.profile.signatures
    exam = signatures.knowledge.exams[exam_id]
    if exam.comparison:
        return exam.comparison.of
    if exam_id not in signatures.inputs or not signatures.knowledge.families[exam.family].together:
        return exam_id

    def need(name: str) -> float:
        return grade_rank(findings.by_exam[name]) if name in findings.by_exam else math.inf

    return max(signatures.inputs[exam_id], key=need)


def _reaches(condition: Condition, least: Condition) -> bool:
    return CONDITION_RANK[condition] >= CONDITION_RANK[least]


def _named(faults: list[RankedFault]) -> str:
    return listed([f"“{fault.title}”" for fault in faults], "or")


def _follow_ups(evidence: Evidence) -> Iterator[Suggestion]:
    findings, signatures = evidence.findings, evidence.case.profile.signatures
    wording = signatures.knowledge.decision.advice.wording
    for key, finding in findings.by_exam.items():
        exam = signatures.knowledge.exams[key]
        if not exam.follow_up:
            continue
        for exam_id in missing_follow_ups(findings, key):
            reason = fill(wording.follow_up, {"exam": exam.title, "value": str(finding.value)})
            yield Suggestion(exam_id, reason, [fault.id for fault in evidence.faults if key in fault.supporting])


def _awaited_by_instructions(evidence: Evidence, problems: list[Problem]) -> Iterator[Suggestion]:
    """Yield the missing checks of each instruction that today's results no longer give, or that a retest ends."""
    reason = evidence.case.knowledge.decision.advice.wording.needed_for_instruction
    for problem in problems:
        waiting = [each for each in problem.orders if problem.is_remembered or each.order.ends_by == "retest"]
        faults = [problem.fault.id] if problem.fault else []
        for exam_id in (exam_id for order in waiting for exam_id in order.exams):
            if exam_id in evidence.case.profile.signatures.exams:
                yield Suggestion(exam_id, reason, faults)


def _gas_confirmations(evidence: Evidence, problems: list[Problem]) -> Iterator[Suggestion]:
    if evidence.gas is None or not (dga := evidence.gas.diagnosis).ppm:
        return
    findings, wording = evidence.findings.by_exam, evidence.case.knowledge.decision.advice.wording
    worst = max(dga.ppm, key=lambda name: grade_rank(findings[name]) if name in findings else -1)
    on_gas = [problem for problem in problems if problem.on_gas]
    faults = [problem.fault.id for problem in on_gas if problem.fault]
    if dga.slips:
        yield Suggestion(worst, wording.confirm_slip, faults)
    elif on_gas:
        yield Suggestion(worst, wording.confirm_gas, faults)


def _retest(evidence: Evidence, finding: Finding) -> Suggestion:
    case, when = evidence.case, evidence.findings.when[finding.exam]
    wording = case.knowledge.decision.advice.wording
    words = {"grade": str(finding.grade), "date": day(when)}
    if event := finding.work:
        words |= {"date": day(event.date), "event": case.knowledge.events[event.kind].title}
    reason = fill(wording.retest_after_event if event else wording.retest_old, words)
    faults = [fault.id for fault in evidence.faults if finding.exam in fault.supporting + fault.contradicting]
    return Suggestion(exam_to_repeat(case.knowledge, finding), reason, faults)


def _routine_never_made(evidence: Evidence) -> Iterator[Suggestion]:
    knowledge = evidence.case.knowledge
    for exam_id in knowledge.asset_types[evidence.case.asset.type].routine:
        if exam_id not in evidence.findings.by_exam:
            yield Suggestion(exam_id, knowledge.decision.advice.wording.routine_missing, [])


def _further_evidence(evidence: Evidence, problems: list[Problem]) -> Iterator[Suggestion]:
    advice = evidence.case.knowledge.decision.advice
    for problem in problems:
        is_settled = problem.repaired_on or (problem.fault and problem.fault.inspection in ("confirmed", "rejected"))
        if problem.fault and not is_settled and _reaches(problem.condition, advice.further_evidence_from):
            reason = fill(advice.wording.further_evidence, {"faults": _named([problem.fault])})
            exams = [exam for exam in problem.fault.unmeasured if _is_worth_its_cost(evidence, problem, exam)]
            for exam_id in exams[: advice.most_further_evidence]:
                yield Suggestion(exam_id, reason, [problem.fault.id])


def _is_worth_its_cost(evidence: Evidence, problem: Problem, exam_id: str) -> bool:
    """Return False for a test that needs an outage, if the problem is too mild for its result to matter.

    A fault that was seen at an outage is followed up at one.
    """
    knowledge = evidence.case.knowledge

    def needs_outage(name: str) -> bool:
        return knowledge.families[knowledge.exams[name].family].outage

    if not needs_outage(exam_id) or _reaches(problem.condition, knowledge.decision.advice.outage_from):
        return True
    return problem.kind == "fault" and not problem.on_gas and any(map(needs_outage, problem.tests))


def _deciding_exams(evidence: Evidence, problems: list[Problem]) -> Iterator[Suggestion]:
    """Yield the exams that would settle most about each problem for their cost, the leading problem's first."""
    knowledge = evidence.case.knowledge
    ranking, advice = knowledge.ranking, knowledge.decision.advice
    worth = []
    for problem in problems:
        by_id = {fault.id: fault for fault in problem.evidence.faults}
        suspects = [] if problem.repaired_on else _suspects(problem)
        for exam_id in {exam for fault in suspects for exam in fault.unmeasured}:
            if not _is_worth_its_cost(evidence, problem, exam_id):
                continue
            gains = expected_gains_bits(evidence.case.profile.signatures, exam_id, by_id)
            gains = {fault.id: gains[fault.id] for fault in suspects if fault.id in gains}
            if sum(gains.values()) >= ranking.least_gain_bits:
                weighted = {key: bits * ranking.severity_weights[by_id[key].severity] for key, bits in gains.items()}
                tested = sorted(weighted, key=lambda key: (-weighted[key], key))
                value = sum(weighted.values()) / knowledge.cost(exam_id)
                worth.append((-CONDITION_RANK[problem.condition], -value, exam_id, tested, problem))
    worth.sort(key=lambda entry: entry[:4])
    for *_, exam_id, tested, problem in worth[: advice.most_deciding_exams]:
        by_id = {fault.id: fault for fault in problem.evidence.faults}
        yield _deciding_exam(problem.evidence, exam_id, [by_id[key] for key in tested])


def _suspects(problem: Problem) -> list[RankedFault]:
    """Return the faults that could lie behind a problem."""
    evidence, tests = problem.evidence, problem.tests
    gases = evidence.measured_gas if problem.on_gas else frozenset()

    def is_suspect(fault: RankedFault) -> bool:
        return any(exam in tests or (exam in gases and exam not in fault.weak) for exam in fault.supporting)

    return [fault for fault in evidence.faults if fault is problem.fault or is_suspect(fault)]


def _deciding_exam(evidence: Evidence, exam_id: str, tested: list[RankedFault]) -> Suggestion:
    wording = evidence.case.knowledge.decision.advice.wording
    shared = set(tested[0].supporting)
    rivals = [fault for fault in evidence.faults if fault not in tested and not shared.isdisjoint(fault.supporting)]
    tested, rivals = tested[:_MOST_FAULTS_NAMED], rivals[:_MOST_FAULTS_NAMED]
    if rivals:
        reason = fill(wording.tell_apart, {"faults": _named(tested), "rivals": _named(rivals)})
    else:
        reason = fill(wording.confirm_or_rule_out, {"faults": _named(tested)})
    return Suggestion(exam_id, reason, [fault.id for fault in tested + rivals])
