"""Sets the condition, and says what is wrong, how sure that is, what to do and by when."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from engine.assessment import Certainty, Finding, HealthScore, RankedFault
from engine.gas.diagnosis import GasOutcome
from engine.grading import Findings, grade_rank
from engine.wording import listed, mid_sentence
from rul_models.interface import Estimate
from signatures.schema.base import CONDITION_RANK, Condition

_SURE_SCORE = 0.8
_TRUST = {"high": 1.0, "moderate": 0.8, "low": 0.4}
_HEALTH_WEIGHT = 10.0
"""Brings a yearly probability of failure (about 0.01 to 0.13) to the scale of a mild fault's score."""


@dataclass(slots=True)
class Concern:
    """One reason for an asset's condition."""

    condition: Condition
    text: str
    action: str
    since: date
    weight: float = 0.0
    """Orders the concerns of one condition. Only a named fault has any."""
    outage: bool = False
    certainty: Certainty = "low"
    certainty_reason: str = "No signature accounts for this result."


def find_concerns(
    findings: Findings, faults: list[RankedFault], gas: GasOutcome | None, life: list[Estimate]
) -> list[Concern]:
    """Worst first, and never empty: with nothing wrong, the one entry says how well that is known."""
    concerns = [_fault_concern(findings, fault, gas) for fault in faults if fault.condition != "normal"]
    if gas and gas.condition != "normal":
        concerns.append(_gas_concern(findings, gas))
    concerns += _finding_concerns(findings, faults, gas)
    concerns += _paper_concerns(findings, life)
    concerns.sort(key=lambda concern: (-CONDITION_RANK[concern.condition], -concern.weight))
    return concerns or [_all_clear(findings, gas)]


def _fault_concern(findings: Findings, ranked: RankedFault, gas: GasOutcome | None) -> Concern:
    signatures = findings.case.profile.signatures
    ranking, fault = signatures.knowledge.ranking, signatures.faults[ranked.id]
    evidence = [findings.by_exam[exam] for exam in ranked.supporting]
    worst = max(evidence, key=grade_rank)
    likely = ranked.score >= ranking.likely_score
    # Hot metal makes a trace of acetylene too: the fault that the gas pattern denies must not be the headline.
    denied = any(signatures.exams[exam].from_gas for exam in ranked.contradicting)
    standing = (0.5 if denied else 1) if likely else 0.1
    concern = Concern(
        condition=ranked.condition,
        text=fault.title if likely else f"Possibly {mid_sentence(fault.title)}",
        action=fault.action if likely else f"Make the advised tests. If they confirm it: {mid_sentence(fault.action)}",
        since=findings.when[worst.exam].date(),
        weight=ranking.severity_weights[fault.severity] * ranked.score * grade_rank(worst) * standing,
        outage=fault.outage and likely,
    )
    count = f"{len(evidence)} finding{'s' * (len(evidence) > 1)} for it, {len(ranked.contradicting) or 'none'} against"
    concern.certainty_reason = f"Score {min(ranked.score, 0.99):.2f}: {count}."
    measurements = _measurements_behind(findings, ranked.supporting)
    if all(finding.stale for finding in evidence):
        concern.certainty_reason += f" The evidence is out of date ({concern.since})."
    elif gas and measurements.keys() <= set(gas.unconfirmed):
        concern.certainty_reason += " It rests on a rise that a second sample has yet to confirm."
    elif likely:
        corroborated = len(set(measurements.values())) > 1
        concern.certainty = "high" if ranked.score >= _SURE_SCORE and corroborated else "moderate"
    return concern


def _measurements_behind(findings: Findings, exams: list[str]) -> dict[str, str]:
    """Each off-normal result that these findings come from, with its group: one gas can stand behind three findings."""
    signatures = findings.case.profile.signatures
    behind = {}
    for exam in exams:
        inputs = [findings.by_exam[name] for name in signatures.inputs.get(exam, []) if name in findings.by_exam]
        for name in [finding.exam for finding in inputs if grade_rank(finding) > 0] or [exam]:
            behind[name] = signatures.knowledge.exams[name].group or name
    return behind


def _gas_concern(findings: Findings, gas: GasOutcome) -> Concern:
    case, dga = findings.case, gas.diagnosis
    text = f"Dissolved gas is off normal ({mid_sentence(dga.label)})"
    reason = "The gases are raised, but point to no one fault."
    if dga.fault:
        meaning = case.knowledge.gas.zones.get(dga.fault, dga.fault)
        reason = f"The gases are raised; the likeliest type is {mid_sentence(meaning)}."
    action = case.knowledge.ranking.responses[gas.condition].action
    return Concern(gas.condition, text, action, dga.date or case.as_of, certainty_reason=reason)


def _finding_concerns(findings: Findings, faults: list[RankedFault], gas: GasOutcome | None) -> Iterator[Concern]:
    """Off-normal results that no fault has already raised as far. The gases speak through their status."""
    knowledge = findings.case.knowledge
    covered: dict[str, int] = {}
    for fault in faults:
        for key in fault.supporting:
            covered[key] = max(covered.get(key, 0), CONDITION_RANK[fault.condition])
    off_normal = [finding for finding in findings.by_exam.values() if grade_rank(finding) > 0]
    for finding in sorted(off_normal, key=lambda finding: (-grade_rank(finding), finding.exam)):
        exam = knowledge.exams[finding.exam]
        in_status = finding.exam in knowledge.gas.gases or exam.from_gas
        if finding.value is None or (gas and in_status and not _is_word(finding, findings)):
            continue
        condition = next(to for grade, to in knowledge.ranking.finding_conditions.items() if grade == finding.grade)
        if CONDITION_RANK[condition] > covered.get(finding.exam, 0):
            detail = "" if isinstance(finding.value, str) else f" ({finding.reason})"
            action = knowledge.ranking.responses[condition].action
            yield Concern(
                condition, f"{exam.title} is {finding.grade}{detail}", action, findings.when[finding.exam].date()
            )


def _is_word(finding: Finding, findings: Findings) -> bool:
    visits = findings.case.record.latest.get(finding.exam, [])
    return isinstance(finding.value, str) and any(visit.values[finding.exam] == finding.value for visit in visits)


def _paper_concerns(findings: Findings, life: list[Estimate]) -> Iterator[Concern]:
    """Only on measurements: an age and an assumed load must not raise an alarm."""
    case = findings.case
    for estimate in life:
        chance = estimate.details.get("chance_within_5_years")
        if not estimate.headline or chance is None or estimate.details.get("evidence") != "measured":
            continue
        reached = [condition for condition, least in case.knowledge.priority.paper_risk.items() if chance >= least]
        if reached:
            yield Concern(
                condition=max(reached, key=CONDITION_RANK.__getitem__),
                text=f"The paper may reach the end of its life within five years ({min(chance, 0.99):.0%})",
                action="Confirm the paper's state with a new test, avoid overloads, and plan a replacement.",
                since=max(findings.when.values()).date(),
                certainty_reason=estimate.summary,
            )


def _all_clear(findings: Findings, gas: GasOutcome | None) -> Concern:
    case = findings.case
    knowledge, responses = case.knowledge, case.knowledge.ranking.responses
    graded = [finding for finding in findings.by_exam.values() if finding.grade]
    if not graded and not (gas and gas.diagnosis.status):
        reason = "No limits apply to what was measured." if findings.by_exam else "There are no results."
        return Concern(
            "unknown", responses["unknown"].title, responses["unknown"].action, case.as_of, certainty_reason=reason
        )
    since = max(findings.when.values()).date()
    concern = Concern("normal", "No sign of a fault", responses["normal"].action, since)
    routine = knowledge.asset_types[case.asset.type].routine
    lacking = [key for key in routine if key not in findings.by_exam or findings.by_exam[key].stale]
    concern.certainty, concern.certainty_reason = "high", "The routine tests are in date and within their limits."
    if lacking:
        names = listed([mid_sentence(_test_title(findings, key)) for key in lacking])
        concern.certainty = "low" if routine[0] in lacking else "moderate"
        concern.certainty_reason = f"There is no result in date for {names}."
        concern.text += " in what was tested"
    if all(finding.stale for finding in graded or findings.by_exam.values()):
        concern.text, concern.certainty = f"No sign of a fault when last tested, on {since}", "low"
        concern.action = "Retest: every result is out of date."
    return concern


def _test_title(findings: Findings, exam_id: str) -> str:
    knowledge = findings.case.knowledge
    family = knowledge.families[knowledge.exams[exam_id].family]
    return family.title if family.together else knowledge.exams[exam_id].title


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
    if case.record.restart and any(map(case.record.predates_restart, map(findings.when.__getitem__, _bad(findings)))):
        due.append(case.record.restart.date + timedelta(responses["alert"].retest_days))
    return min(due)


def _bad(findings: Findings) -> list[str]:
    return [key for key, finding in findings.by_exam.items() if grade_rank(finding) > 0]


def priority(findings: Findings, concerns: list[Concern], health: HealthScore | None) -> float:
    """The condition's rank, plus a fraction that orders the assets of one condition."""
    context, tables = findings.case.context, findings.case.knowledge.priority
    risk = 0.1 + max(concern.weight * _TRUST[concern.certainty] for concern in concerns)
    risk += _HEALTH_WEIGHT * health.failure_probability_per_year if health else 0
    risk *= tables.criticality_weights.get(str(context.get("criticality")), 1)
    if context.get("in_service") is False:
        risk *= tables.out_of_service_weight
    return round(CONDITION_RANK[concerns[0].condition] + min(risk / (10 + risk), 0.999), 6)
