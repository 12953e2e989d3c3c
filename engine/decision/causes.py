"""Lists an asset's problems one by one, each with the work that it calls for."""

from engine.assessment import Cause
from engine.decision.evidence import Evidence
from engine.decision.problems import Problem
from engine.decision.verdict import Concern, findings_behind


def list_causes(evidence: Evidence, concerns: list[Concern]) -> list[Cause]:
    """Return one cause for each problem and position. `concerns` come worst first."""
    causes: dict[tuple[str, str | None], Cause] = {}
    for concern in concerns:
        cause = _cause_of(evidence, concern)
        causes.setdefault((cause.id, cause.position), cause)
    return list(causes.values())


def _cause_of(evidence: Evidence, concern: Concern) -> Cause:
    cause = Cause(
        id=concern.key,
        position=next(iter(concern.positions), None),
        condition=concern.condition,
        verdict=concern.verdict,
        action=concern.action,
        task=_task(evidence, concern),
        outage=concern.outage,
        act_by=concern.act_by(evidence),
        evidence=concern.evidence,
        kind=concern.kind,
    )
    if problem := concern.problem:
        cause.fault = problem.fault.id if problem.fault else None
        cause.repaired_on = problem.repaired_on
        cause.instructions = sorted({key for firing in problem.firings for key in firing.rule.instructions})
        by_exam = problem.evidence.findings.by_exam
        cause.findings = [by_exam[exam] for exam in findings_behind(problem.evidence, problem)]
    return cause


def _task(evidence: Evidence, concern: Concern) -> str:
    """Return the work in a few words that are the same for every asset, so that like work can be grouped."""
    work, problem = evidence.case.knowledge.work, concern.problem
    if problem is None or concern.is_of_life:
        return work.tasks.life
    if problem.repaired_on or problem.firings[0].released_on:
        return work.tasks.verify
    if problem.is_remembered:
        stops = [each for each in problem.orders if evidence.case.knowledge.decision.stops_the_unit(each.shown_as)]
        if not evidence.case.is_off and any(each.missing for each in stops):
            return work.tasks.stop
        needs_release = any(each.order.ends_by == "release" or not each.missing for each in problem.orders)
        return work.tasks.release if needs_release else work.tasks.verify
    if problem.fault and problem.fault.inspection == "rejected":
        return work.tasks.rejected
    if problem.on_gas:
        return work.tasks.gas.get(problem.condition, work.tasks.unexplained)
    if problem.fault is None:
        return work.tasks.unexplained
    if concern.likelihood == "possible" or not _is_established(problem):
        return work.tasks.possible
    return work.fault_tasks.get(problem.fault.id) or f"{work.tasks.other_fault}: {problem.fault.title}"


def _is_established(problem: Problem) -> bool:
    fault = problem.fault
    return fault is not None and (fault.inspection == "confirmed" or problem.evidence.is_likely(fault))
