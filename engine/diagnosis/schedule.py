"""By when to act and to retest, and which asset comes first."""

from datetime import date, timedelta

from engine.assessment import HealthScore
from engine.diagnosis.verdict import Concern
from engine.gas.diagnosis import GasOutcome
from engine.grading import Findings, grade_rank
from signatures.schema.base import CONDITION_RANK

_TRUST = {"high": 1.0, "moderate": 0.8, "low": 0.4}
_HEALTH_WEIGHT = 10.0
"""Brings a yearly probability of failure (about 0.01 to 0.13) to the scale of a mild fault's score."""


def act_by(findings: Findings, concern: Concern) -> date | None:
    """Counted from the evidence, so that a deadline does not slide with each new assessment."""
    days = findings.case.knowledge.ranking.responses[concern.condition].act_within_days
    return None if days is None else concern.since + timedelta(days)


def retest_date(findings: Findings, concerns: list[Concern], gas: GasOutcome | None) -> date:
    case = findings.case
    knowledge, responses = case.knowledge, case.knowledge.ranking.responses
    due = [concern.since + timedelta(responses[concern.condition].retest_days) for concern in concerns]
    for position, exam_id in enumerate(knowledge.asset_types[case.asset.type].routine):
        if exam_id in findings.when:
            days = knowledge.valid_days(exam_id) if position else responses["normal"].retest_days
            due.append(findings.when[exam_id].date() + timedelta(min(days, knowledge.valid_days(exam_id))))
        elif not position:
            due.append(concerns[0].since + timedelta(responses["unknown"].retest_days))
    if gas and gas.retest_days:
        due.append((gas.diagnosis.date or case.as_of) + timedelta(gas.retest_days))
    for key, finding in findings.by_exam.items():
        if finding.stale and grade_rank(finding) > 0 and (event := case.outdating_event(key, findings.when[key])):
            due.append(event.date + timedelta(responses["alert"].retest_days))
    return min(due)


def priority(findings: Findings, concerns: list[Concern], health: HealthScore | None) -> float:
    """The condition's rank, plus a fraction that orders the assets of one condition."""
    context, tables = findings.case.context, findings.case.knowledge.priority
    risk = 0.1 + max(concern.weight * _TRUST[concern.certainty] for concern in concerns)
    risk += _HEALTH_WEIGHT * health.failure_probability_per_year if health else 0
    risk *= tables.criticality_weights.get(str(context.get("criticality")), 1)
    if context.get("in_service") is False:
        risk *= tables.out_of_service_weight
    return round(CONDITION_RANK[concerns[0].condition] + min(risk / (10 + risk), 0.999), 6)
