"""Finds the tests that a trip or an alarm calls for, and that have not been made since."""

from datetime import datetime

from engine.grading.findings import Findings


def missing_follow_ups(findings: Findings, exam_id: str) -> list[str]:
    """Return the exams that a finding calls for, and that are still missing."""
    signatures, finding = findings.case.profile.signatures, findings.by_exam[exam_id]
    follow_up = signatures.knowledge.exams[exam_id].follow_up
    called_for = [name for grade, names in follow_up.items() if grade == finding.grade for name in names]
    return [name for name in called_for if name in signatures.exams and not _is_made_since(findings, name, exam_id)]


def _is_made_since(findings: Findings, exam_id: str, trip_id: str) -> bool:
    """Return True if a test came after a trip, or in the entry or row that reports it."""
    if exam_id not in findings.when:
        return False
    earliest, latest = _times_of(findings, trip_id)
    made, _ = _times_of(findings, exam_id)
    return made == earliest or made > latest


def _times_of(findings: Findings, exam_id: str) -> tuple[datetime, datetime]:
    """Return the first and the last moment at which a finding's result may have been taken."""
    when = findings.when[exam_id]
    visits = [visit for visit in findings.case.record.visits_with(exam_id, when) if visit.when == when]
    return visits[-1].times_of(exam_id) if visits else (when, when)
