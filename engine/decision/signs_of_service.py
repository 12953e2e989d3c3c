"""Notices a unit that is on record as off, but whose results show that it runs.

People forget to record that they energised a unit. Its alarms would then have no deadline, and nobody would be told to
take it out.
"""

from collections.abc import Collection
from datetime import datetime, timedelta

from engine.decision.diagnose import DiagnosisJob
from engine.decision.problems import Firing
from engine.gas.status import beyond_noise
from engine.record.case import Case
from engine.record.moments import end_of
from engine.record.points import highest, points_before
from engine.standing.open_orders import OpenOrder
from signatures.schema.base import CONDITION_RANK


def seems_to_run(job: DiagnosisJob, orders: Collection[OpenOrder]) -> bool:
    """Return True if a unit that was switched off has since shown heat, or an alarming gas that it did not have.

    An alarm in a compartment is enough while its transformer runs, since nobody can switch off the one alone.
    """
    case = job.case
    if not case.service.changes:
        return False
    firings = [(problem, firing) for problem in job.diagnosis.problems for firing in problem.firings]
    if case.parent_runs:
        is_off = case.service.state_at(end_of(case.as_of)) == "off"
        has_an_alarm = any(_is_an_alarm(each) or each.rule.instructions for _, each in firings)
        return is_off and (has_an_alarm or bool(orders))
    off_at = _off_since(case)
    if off_at is None:
        return False
    if _is_still_hot(case, off_at):
        return True
    is_held_off = any(each.opened.date() <= off_at.date() and _explains_gas(case, each) for each in orders)
    for problem, firing in (pair for pair in firings if _is_an_alarm(pair[1])):
        findings = problem.evidence.findings
        under_load = [exam_id for exam_id in firing.tests if case.knowledge.exams[exam_id].needs_load]
        if any(findings.when[exam_id].date() > off_at.date() for exam_id in under_load):
            return True
        if any(_is_made_since(case, gas, off_at, is_held_off) for gas in _gases_behind(case, firing)):
            return True
    return False


def _explains_gas(case: Case, order: OpenOrder) -> bool:
    """Return True for an order from the tank's gas, a trip or a winding. A bushing's fault puts no gas in the tank."""
    knowledge = case.knowledge
    exams = [knowledge.exams[exam_id] for exam_id, _ in order.citations if exam_id in knowledge.exams]
    is_of_gas = not order.peak_ppm.keys().isdisjoint(knowledge.gas.fault_gases)
    return is_of_gas or any(exam.follow_up or exam.part == "winding" for exam in exams)


def _off_since(case: Case) -> datetime | None:
    """Return the moment by which the unit was off. A register's word holds from the day on which it came on record."""
    today = end_of(case.as_of)
    if not case.service.is_off_at(today):
        return None
    if not case.service.is_dated:
        return end_of(case.known_since) if case.known_since else None
    return max(moment for moment, _ in case.service.changes if moment <= today)


def _is_still_hot(case: Case, off_at: datetime) -> bool:
    """Return True if any reading of a gauge, long after the switching off, was hotter than an idle unit gets."""
    standing = case.knowledge.decision.standing
    cooled_at = off_at + timedelta(standing.taken_as_off_days)
    for exam_id, idle_c in standing.hottest_when_idle_c.items():
        trend = case.record.trends.get(exam_id, [])
        first = points_before(trend, cooled_at)
        if first < len(trend) and highest(trend[first:])[1] > idle_c:
            return True
    return False


def _is_an_alarm(firing: Firing) -> bool:
    return CONDITION_RANK[firing.condition] >= CONDITION_RANK["alert"]


def _gases_behind(case: Case, firing: Firing) -> list[str]:
    if firing.measures:
        return [state.gas for state in firing.measures]
    return list(case.knowledge.gas.fault_gases) if firing.on_gas else []


def _is_made_since(case: Case, name: str, off_at: datetime, is_held_off: bool) -> bool:
    """Return True if the latest result of a gas is far above the level at which the unit stood idle.

    That level is the highest up to the first days off, when the gas was still mixing, or else the first result since.
    If a fault stopped the unit, its gas is in the first sample since, however late. Work on the oil starts the level
    afresh, though some of the old gas then seeps back. Once the unit is released, that is no longer the likelier cause.
    """
    standing, trend = case.knowledge.decision.standing, case.record.trends.get(name, [])
    worked_at = max((work.moment for work in case.record.work if name in work.outdates), default=datetime.min)
    first = points_before(trend, worked_at)
    end = max(points_before(trend, off_at + timedelta(standing.taken_as_off_days)), first + 1)
    if is_held_off:
        end = max(end, points_before(trend, off_at) + 1)
    if end >= len(trend):
        return False
    idle_ppm, latest_ppm = highest(trend[first:end])[1], trend[-1][1]
    removed_ppm = highest(trend[:first])[1] if first and worked_at > off_at and is_held_off else 0
    if latest_ppm < standing.gas_gone_below * removed_ppm:
        return False
    is_far_above = idle_ppm < standing.gas_gone_below * latest_ppm
    return is_far_above and beyond_noise(case.knowledge.gas, name, idle_ppm, latest_ppm)
