"""Keeps a gas problem in view after a treatment, a repair or a release, until samples show that it is gone."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from engine.decision.evidence import Evidence
from engine.decision.problems import Firing, Problem, Reason, Remembered, reason_of_order, reasons_of, without_repeats
from engine.record.case import Case
from engine.standing.open_orders import OpenOrder
from signatures.schema.base import CONDITION_RANK, Condition
from signatures.schema.decision import Answer
from signatures.schema.gassing import Pace


@dataclass(slots=True)
class EarlierGas:
    """The gas problem as it stood before the last work."""

    condition: Condition
    reasons: list[Reason]
    fault: str | None
    gas: str
    """The gas that showed it."""
    work_at: datetime
    """Samples count from this moment."""
    gassing: Pace = "unknown"
    instruction: str | None = None
    is_over: bool = False
    is_cured: bool = False
    """The work was a repair or a release, and not only a treatment."""
    answered_by: Answer = "work"


class _SinceWork(NamedTuple):
    """The subject of a rule about `gas_after_work`."""

    was: Condition
    samples: int
    days: float


class _EarlierAlarm(NamedTuple):
    """The subject of a rule about `each_earlier_alarm`, which sites may have written for format 2."""

    condition: Condition
    instruction: str | None
    gassing: Pace
    treated: bool
    days_without: float


def remember_gas(problem: Problem, work_at: datetime, earlier: EarlierGas | None) -> EarlierGas:
    """Return what is kept of a gas problem when work is done. A problem that is still held keeps its worst state."""
    if earlier and not earlier.is_over and CONDITION_RANK[earlier.condition] >= CONDITION_RANK[problem.condition]:
        earlier.work_at, earlier.answered_by = max(earlier.work_at, work_at), "work"
        return earlier
    evidence = problem.evidence
    gases = [state.gas for firing in problem.firings for state in firing.measures]
    gases += [result.exam for each in problem.orders for result in each.order.results]
    gases += [state.gas for state in evidence.measures.values()]
    return EarlierGas(
        condition=problem.condition,
        reasons=reasons_of(evidence, problem.decisive_firings),
        fault=problem.fault.id if problem.fault and evidence.is_likely(problem.fault) else None,
        gas=gases[0],
        work_at=max(work_at, earlier.work_at) if earlier else work_at,
        gassing=evidence.gas.diagnosis.gassing if evidence.gas else "unknown",
        instruction=next((each.order.instruction for each in problem.orders), None),
    )


def remember_released_gas(
    entry: OpenOrder, released_at: datetime, earlier: EarlierGas | None, case: Case
) -> EarlierGas:
    """Return what is kept of a gas problem when one of its orders is released. An order to stop speaks first."""
    order, gases = entry.order, case.knowledge.gas.fault_gases
    released = EarlierGas(
        order.condition, [reason_of_order(order)], order.fault, next(iter(entry.peak_ppm)), released_at
    )
    released.instruction = order.instruction
    held = [earlier, released] if earlier and not earlier.is_over else [released]

    def urgency(each: EarlierGas) -> tuple[int, bool]:
        return CONDITION_RANK[each.condition], case.knowledge.decision.stops_the_unit(each.instruction or "")

    held.sort(key=urgency, reverse=True)
    since_the_order = [work for work in case.record.work if entry.opened < work.moment <= released_at]
    is_worked_on = any(not work.outdates.isdisjoint(gases) for work in since_the_order)
    return replace(
        held[0],
        reasons=without_repeats(reason for each in held for reason in each.reasons),
        work_at=max(each.work_at for each in held),
        is_cured=True,
        answered_by="work" if is_worked_on else "release",
    )


def firings_after_work(evidence: Evidence, earlier: EarlierGas) -> list[Firing]:
    """Return the rules that hold an earlier gas problem in view."""
    case = evidence.case
    sampled = _sampled_in_service(case, earlier)
    days = case.service.time_on(sampled[0], sampled[-1]) / timedelta(1) if sampled else 0
    remembered = _remembered(earlier, sampled)
    repaired_on = evidence.gas_repair.repaired_on if evidence.gas_repair else None
    fired = evidence.fired("gas_after_work", _SinceWork(earlier.condition, len(sampled), days))
    measures = evidence.measures_of({earlier.gas}.union(*(reason.gases for reason in earlier.reasons)))
    firings = [Firing(key, rule, measures=measures, on_gas=True, remembered=remembered) for key, rule in fired]
    return [replace(firing, repaired_on=repaired_on, answered_by=earlier.answered_by) for firing in firings]


def firings_on_earlier_alarm(evidence: Evidence, earlier: EarlierGas, treated: bool) -> Iterator[Firing]:
    """Yield a site's rules about `each_earlier_alarm` that fire on an alarm which nothing has cured."""
    sampled = _sampled_in_service(evidence.case, earlier) if treated else []
    days_without = (sampled[-1] - earlier.work_at).days if sampled else 0
    subject = _EarlierAlarm(earlier.condition, earlier.instruction, earlier.gassing, treated, days_without)
    remembered = _remembered(earlier, sampled)
    for key, rule in evidence.fired("each_earlier_alarm", subject):
        yield Firing(key, rule, on_gas=True, remembered=remembered)


def _remembered(earlier: EarlierGas, sampled: list[datetime]) -> Remembered:
    return Remembered(tuple(earlier.reasons), None, max([earlier.work_at, *sampled[-1:]]).date())


def _sampled_in_service(case: Case, earlier: EarlierGas) -> list[datetime]:
    trend = case.record.trends.get(earlier.gas, [])
    later = trend[bisect_left(trend, (earlier.work_at,)) :]
    return [when for when, _ in later if not case.service.is_off_at(when)]
