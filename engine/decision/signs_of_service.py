"""Notices a unit that is on record as off, but whose results show that it runs.

People forget to record that they energised a unit. Its alarms would then have no deadline, and nobody would be told to
take it out.
"""

from datetime import datetime, timedelta

from engine.decision.diagnose import DiagnosisJob
from engine.decision.problems import Firing
from engine.gas.status import beyond_noise
from engine.record.case import Case
from engine.record.moments import end_of
from engine.record.points import highest, points_before
from signatures.schema.base import CONDITION_RANK


def seems_to_run(job: DiagnosisJob, has_orders: bool) -> bool:
    """Return True if a unit that was switched off has since shown heat, or an alarming gas that it did not have.

    An alarm in a compartment is enough while its transformer runs, since nobody can switch off the one alone.
    """
    case, today = job.case, end_of(job.case.as_of)
    if case.service.state_at(today) != "off":
        return False
    if case.parent_runs:
        firings = (firing for problem in job.diagnosis.problems for firing in problem.firings)
        return has_orders or any(_is_an_alarm(firing) or firing.rule.instructions for firing in firings)
    if not case.service.is_dated:
        return False
    off_at = max(moment for moment, _ in case.service.changes if moment <= today)
    for problem in job.diagnosis.problems:
        findings = problem.evidence.findings
        for firing in filter(_is_an_alarm, problem.firings):
            under_load = [exam_id for exam_id in firing.tests if case.knowledge.exams[exam_id].needs_load]
            if any(findings.when[exam_id].date() > off_at.date() for exam_id in under_load):
                return True
            if any(_is_made_since(case, name, off_at) for name in _gases_behind(case, firing)):
                return True
    return False


def _is_an_alarm(firing: Firing) -> bool:
    return CONDITION_RANK[firing.condition] >= CONDITION_RANK["alert"]


def _gases_behind(case: Case, firing: Firing) -> list[str]:
    if firing.measures:
        return [state.gas for state in firing.measures]
    return list(case.knowledge.gas.fault_gases) if firing.on_gas else []


def _is_made_since(case: Case, name: str, off_at: datetime) -> bool:
    """Return True if the latest result of a gas is far above all up to the first days off, when it was still mixing."""
    standing, trend = case.knowledge.decision.standing, case.record.trends.get(name, [])
    count = points_before(trend, off_at + timedelta(standing.taken_as_off_days))
    if count == 0 or count == len(trend):
        return False
    known_ppm, latest_ppm = highest(trend[:count])[1], trend[-1][1]
    is_far_above = known_ppm < standing.gas_gone_below * latest_ppm
    return is_far_above and beyond_noise(case.knowledge.gas, name, known_ppm, latest_ppm)
