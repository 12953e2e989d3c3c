"""When to retest, and which asset comes first."""

from datetime import date, timedelta

from engine.assessment import HealthScore
from engine.decision.evidence import Evidence
from engine.decision.monitors import monitor_lapses
from engine.decision.verdict import Concern
from engine.grading.findings import grade_rank
from signatures.schema.base import CONDITION_RANK

# These only map a risk of any size into a fraction. They cannot change an order.
_LEAST_RISK = 0.1
_RISK_AT_ONE_HALF = 10
_GREATEST_FRACTION = 0.999


def retest_date(evidence: Evidence, concerns: list[Concern]) -> date:
    """Return the first day on which a concern, a routine test, a repair or a failed monitor calls for a new result."""
    case, findings = evidence.case, evidence.findings
    responses = case.knowledge.ranking.responses
    due = [concern.retest_by(evidence) for concern in concerns]
    due += _routine_dates(evidence, concerns[0].since)
    if evidence.gas and evidence.gas.retest_days:
        due.append((evidence.gas.diagnosis.date or case.as_of) + timedelta(evidence.gas.retest_days))
    for finding in findings.by_exam.values():
        if finding.work and grade_rank(finding) > 0:
            due.append(finding.work.date + timedelta(responses["alert"].retest_days))
    for lapse in monitor_lapses(case):
        due.append(lapse.due)
        case.warnings.append(lapse.text)
    return min(due)


def _routine_dates(evidence: Evidence, since: date) -> list[date]:
    knowledge, made = evidence.case.knowledge, evidence.findings.when
    routine = knowledge.asset_types[evidence.case.asset.type].routine
    due = [made[exam].date() + timedelta(knowledge.valid_days(exam)) for exam in routine if exam in made]
    for main_test in routine[:1]:
        if main_test in made:
            due.append(made[main_test].date() + timedelta(knowledge.ranking.responses["normal"].retest_days))
        else:
            due.append(since + timedelta(knowledge.ranking.responses["unknown"].retest_days))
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
    if context.get("in_service") is False:
        risk *= knowledge.priority.out_of_service_weight
    fraction = min(risk / (_RISK_AT_ONE_HALF + risk), _GREATEST_FRACTION)
    return round(CONDITION_RANK[concerns[0].condition] + fraction, 6)
