"""With no problem found, says how well that is known: the facts that the `all_clear` rules read."""

from datetime import datetime
from typing import NamedTuple

from engine.dates import day
from engine.decision.evidence import Evidence
from engine.decision.verdict import Concern
from engine.grading.findings import Findings
from engine.wording import listed, mid_sentence


class _Coverage(NamedTuple):
    """The subject of a rule about `all_clear`."""

    results: str
    routine: str
    doubtful_parts: bool
    unread_results: bool
    unread_columns: bool


def all_clear(evidence: Evidence) -> Concern:
    """Return `normal` or `unknown`, with how sure that is."""
    findings, case = evidence.findings, evidence.case
    judged = _judged_exams(evidence)
    routine = case.knowledge.asset_types[case.asset.type].routine
    lacking = [exam for exam in routine if _is_lacking(findings, exam, judged)]
    since = max(findings.when.values()).date() if findings.when else case.as_of
    facts = _Coverage(
        results=_state_of_results(evidence, judged),
        routine=_state_of_routine(findings, routine, lacking, judged),
        doubtful_parts=bool(case.doubted),
        unread_results=_has_unread_results(findings, routine),
        unread_columns=_has_unread_columns(findings, routine),
    )
    titles = list(dict.fromkeys(mid_sentence(findings.case.knowledge.test_title(exam)) for exam in lacking))
    words = {
        "date": day(since),
        "lacking": listed(titles) if titles else "",
        "gas_reasons": " ".join(evidence.gas.diagnosis.reasons if evidence.gas else ()),
    }
    concern = Concern("unknown", since)
    concern.apply_rules(evidence, "all_clear", facts, words)
    return concern


def _judged_exams(evidence: Evidence) -> set[str]:
    judged = {key for key, finding in evidence.findings.by_exam.items() if finding.grade}
    standard = evidence.case.profile.gas_standard
    if evidence.gas and evidence.gas.diagnosis.status and standard and standard.status_from:
        judged |= evidence.gas.diagnosis.ppm.keys()  # They were judged together, by their pattern.
    return judged


def _state_of_results(evidence: Evidence, judged: set[str]) -> str:
    findings = evidence.findings.by_exam
    if evidence.gas and evidence.gas.diagnosis.status is None:
        measured = evidence.gas.diagnosis.ppm
        if any(name in measured for name in evidence.case.knowledge.gas.fault_gases):
            return "gas_not_judged"
    if not findings:
        return "none"
    if not judged:
        return "no_limits"
    return "stale" if all(findings[exam].stale for exam in judged) else "judged"


def _state_of_routine(findings: Findings, routine: list[str], lacking: list[str], judged: set[str]) -> str:
    if not lacking:
        return "complete"
    if any(exam in findings.by_exam and exam not in judged for exam in lacking):
        return "no_limit"
    main_test = findings.case.knowledge.test_title(routine[0])
    return (
        "main_missing"
        if any(findings.case.knowledge.test_title(exam) == main_test for exam in lacking)
        else "some_missing"
    )


def _has_unread_results(findings: Findings, routine: list[str]) -> bool:
    """Return True if results were left unread, and some routine test has not been repeated since."""
    oldest = min((findings.when[exam] for exam in routine if exam in findings.when), default=datetime.min)
    return any(unread_day >= oldest.date() for unread_day in findings.case.unread_days)


def _has_unread_columns(findings: Findings, routine: list[str]) -> bool:
    """Return True if a column of results was left unread, and the main routine test has not been repeated since."""
    tested = findings.when.get(routine[0], datetime.min) if routine else datetime.min
    return any(unread_day >= tested.date() for unread_day in findings.case.unread_column_days)


def _is_lacking(findings: Findings, exam_id: str, judged: set[str]) -> bool:
    return exam_id not in judged or findings.by_exam[exam_id].stale or _is_left_behind(findings, exam_id)


def _is_left_behind(findings: Findings, exam_id: str) -> bool:
    """Return True for the one result that the latest analysis lacks. A monitor lacks several, which is no defect."""
    case = findings.case
    exams = case.knowledge.exams
    family = exams[exam_id].family
    if not case.knowledge.families[family].together:
        return False
    routine = case.knowledge.asset_types[case.asset.type].routine
    others = [findings.when.get(key, datetime.min) for key in routine if key != exam_id and exams[key].family == family]
    return bool(others) and min(others).date() > findings.when[exam_id].date()
