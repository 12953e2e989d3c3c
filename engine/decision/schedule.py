"""When to retest, how long an answer holds, and which asset comes first."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from engine.assessment import HealthScore
from engine.decision.evidence import Evidence
from engine.decision.monitors import monitor_lapses
from engine.decision.verdict import Concern
from engine.grading.findings import grade_rank
from engine.parts.views import Views
from engine.record.case import Case
from engine.record.context import last_event
from signatures.schema.base import CONDITION_RANK, Band
from signatures.schema.knowledge import Knowledge

# These only map a risk of any size into a fraction. They cannot change an order.
_LEAST_RISK = 0.1
_RISK_AT_ONE_HALF = 10
_GREATEST_FRACTION = 0.999

_CENTURY_DAYS = 36525
_LONGEST_HOLD_DAYS = 30
"""Life estimates drift with the calendar alone; a month's drift is far inside their intervals."""


@dataclass(frozen=True, slots=True)
class Schedule:
    """The days that an assessment looks ahead to."""

    retest_on: date
    holds_until: date
    warnings: list[str]
    """One for each monitor that has failed."""
    verdict_retest_on: date
    """That of the leading problem alone, which a long overdue test of something else must not hide."""


def make_schedule(evidence: Evidence, concerns: list[Concern], views: Views, lapse_days: list[date]) -> Schedule:
    """Return when to test again, and for how long this answer holds without new data."""
    case = evidence.case
    lapses = list(monitor_lapses(case))
    failed = [lapse for lapse in lapses if lapse.due < case.as_of]
    retest_on = min([*_retest_dates(evidence, concerns), *(lapse.due for lapse in failed)])
    last_days = [retest_on, *(lapse.due for lapse in lapses), *_last_days_unchanged(case, views)]
    last_days += [day - timedelta(1) for day in lapse_days]
    holds_until = min(day for day in last_days if day >= case.as_of)
    verdict_retest_on = _retest_of_problem(evidence, concerns[0]) or retest_on
    return Schedule(retest_on, holds_until, [lapse.text for lapse in failed], verdict_retest_on)


def _retest_of_problem(evidence: Evidence, concern: Concern) -> date | None:
    if concern.problem is None:
        return None
    for_gas = _gas_retest_dates(evidence) if concern.problem.on_gas else []
    return min([concern.retest_by(evidence), *for_gas])


def _gas_retest_dates(evidence: Evidence) -> list[date]:
    if not (evidence.gas and evidence.gas.retest_days):
        return []
    return [(evidence.gas.diagnosis.date or evidence.case.as_of) + timedelta(evidence.gas.retest_days)]


def _last_days_unchanged(case: Case, views: Views) -> Iterator[date]:
    """Yield each day after which something goes stale, a later record comes into view, or the age changes."""
    as_of, series = case.as_of, case.record.series
    if series is not None and len(series.time) and series.time[-1].astype("datetime64[D]").item() > as_of:
        yield as_of
    yield as_of + timedelta(_LONGEST_HOLD_DAYS)
    yield date(as_of.year, 12, 31)
    for day in case.record.later:
        yield day - timedelta(1)
    for kind, days in _days_that_rules_count(case.knowledge) if case.record.events else ():
        if event := last_event(case, kind):
            yield event.date + timedelta(days)
    valid_days = case.profile.signatures.valid_days
    for when, days in {(part.when[finding.exam], valid_days[finding.exam]) for finding, part in views.standing()}:
        yield when.date() + timedelta(days)


@lru_cache(maxsize=8)
def _days_that_rules_count(knowledge: Knowledge) -> set[tuple[str, int]]:
    """Return each kind of event with the last day after it on which some test of `days_since` keeps its answer."""
    last_days = set()
    for rule in knowledge.decision.rules.values():
        for name, wanted in (test for part in (rule.when, *rule.unless) for test in part.items()):
            family, _, kind = name.partition(".")
            if family == "days_since" and isinstance(wanted, Band):
                least, greatest = wanted.closed
                edges = [edge for edge in (math.nextafter(least, -math.inf), greatest) if 0 <= edge < _CENTURY_DAYS]
                last_days |= {(kind, math.floor(edge)) for edge in edges}
    return last_days


def _retest_dates(evidence: Evidence, concerns: list[Concern]) -> list[date]:
    """Return each day on which a concern, a routine test or a repair calls for a new result."""
    case, findings = evidence.case, evidence.findings
    responses = case.knowledge.ranking.responses
    due = [concern.retest_by(evidence) for concern in concerns]
    due += _routine_dates(evidence, concerns[0].since)
    due += _gas_retest_dates(evidence)
    for finding in findings.by_exam.values():
        if finding.work and grade_rank(finding) > 0:
            due.append(finding.work.date + timedelta(responses["alert"].retest_days))
    return due


def _routine_dates(evidence: Evidence, since: date) -> list[date]:
    knowledge, made = evidence.case.knowledge, evidence.findings.when
    routine = knowledge.asset_types[evidence.case.asset.type].routine
    due = [made[exam].date() + timedelta(knowledge.valid_days(exam)) for exam in routine if exam in made]
    responses = knowledge.ranking.responses
    if routine and routine[0] in made:
        due.append(made[routine[0]].date() + timedelta(responses["normal"].retest_days))
    elif routine or not made:
        waiting_since = min(since, evidence.case.known_since or since)
        due.append(waiting_since + timedelta(responses["unknown"].retest_days))
    return due


def priority(evidence: Evidence, concerns: list[Concern], health: HealthScore | None) -> float:
    """Return the condition's rank, plus a fraction that orders the assets of one condition."""
    context, knowledge = evidence.case.context, evidence.case.knowledge
    order = knowledge.decision.order
    risk = _LEAST_RISK + max(
        (concern.weight + concern.instruction_weight) * order.certainty_weights[concern.certainty]
        for concern in concerns
    )
    if health:
        risk += order.failure_chance_weight * health.failure_probability_per_year
    risk *= knowledge.priority.criticality_weights.get(str(context.get("criticality")), 1)
    if evidence.case.is_off:
        risk *= knowledge.priority.out_of_service_weight
    fraction = min(risk / (_RISK_AT_ONE_HALF + risk), _GREATEST_FRACTION)
    # Within a condition, faults take the upper half and upkeep the lower.
    is_a_fault = concerns[0].kind == "fault"
    return round(CONDITION_RANK[concerns[0].condition] + (is_a_fault + fraction) / 2, 6)
