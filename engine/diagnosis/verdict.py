"""Sets the condition, and says what is wrong, how sure that is and what to do."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from engine.assessment import Certainty, Finding, RankedFault
from engine.gas.diagnosis import GasOutcome
from engine.gas.vanishing import Vanished
from engine.grading import Findings, grade_rank
from engine.life.alarms import life_alarms
from engine.wording import listed, mid_sentence
from rul_models.interface import Estimate
from signatures.schema.base import CONDITION_RANK, Condition

_SURE_SCORE = 0.8
_GAS_STATUS_WEIGHT = 0.3
"""Puts the plain fact of raised gas after any likely fault, and before a merely possible mild one."""
_CONTRADICTION_WEIGHT = 100.0
"""First of its condition, since it may hide a far worse one."""


@dataclass(slots=True)
class Concern:
    """One reason for an asset's condition."""

    condition: Condition
    text: str
    action: str
    since: date
    weight: float = 0.0
    """Orders the concerns of one condition."""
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
    if gas and gas.vanished:
        concerns.append(_contradiction(findings, gas, gas.vanished))
    concerns += _finding_concerns(findings, faults, gas)
    concerns += _life_concerns(findings, life)
    concerns.sort(key=lambda concern: (-CONDITION_RANK[concern.condition], -concern.weight))
    return concerns or [_all_clear(findings, gas)]


def _fault_concern(findings: Findings, ranked: RankedFault, gas: GasOutcome | None) -> Concern:
    signatures = findings.case.profile.signatures
    ranking, fault = signatures.knowledge.ranking, signatures.faults[ranked.id]
    evidence = [findings.by_exam[exam] for exam in ranked.supporting]
    worst = max(evidence, key=grade_rank)
    likely = ranked.score >= ranking.likely_score
    # Hot metal makes a trace of acetylene too: the fault that the gas pattern denies must not be the headline.
    patterns = {exam: signatures.gas_patterns[exam] for exam in fault.features if exam in signatures.gas_patterns}
    shown = any(exam in patterns for exam in ranked.supporting)
    kind = gas.diagnosis.fault if gas else None
    denied = bool(kind and patterns) and not shown and not any(kind in each.zones for each in patterns.values())
    standing = (0.5 if denied else 1) if likely else 0.1
    conditions = [ranked.condition]
    if gas and likely and shown and all(_is_from_gas(findings, exam) for exam in ranked.supporting):
        conditions.append(gas.condition)  # The fault that accounts for the gases names their status too.
    concern = Concern(
        condition=max(conditions, key=CONDITION_RANK.__getitem__),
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


def _is_from_gas(findings: Findings, exam_id: str) -> bool:
    inputs = findings.case.profile.signatures.inputs.get(exam_id, [exam_id])
    return all(name in findings.case.knowledge.gas.gases for name in inputs)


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
    return Concern(gas.condition, text, action, dga.date or case.as_of, _GAS_STATUS_WEIGHT, certainty_reason=reason)


def _contradiction(findings: Findings, gas: GasOutcome, vanished: Vanished) -> Concern:
    action = "Send another sample to the laboratory, or record the treatment if there was one."
    reason = "One of the samples may be another unit's, or spoilt."
    since = gas.diagnosis.date or findings.case.as_of
    return Concern(vanished.condition, vanished.text, action, since, _CONTRADICTION_WEIGHT, certainty_reason=reason)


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
                condition,
                f"{knowledge.exams[finding.method or finding.exam].title} is {finding.grade}{detail}",
                action,
                findings.when[finding.exam].date(),
            )


def _is_word(finding: Finding, findings: Findings) -> bool:
    visits = findings.case.record.latest.get(finding.exam, [])
    return isinstance(finding.value, str) and any(visit.values[finding.exam] == finding.value for visit in visits)


def _life_concerns(findings: Findings, life: list[Estimate]) -> Iterator[Concern]:
    for alarm in life_alarms(findings.case, life):
        since = max((when.date() for when in findings.when.values()), default=findings.case.as_of)
        yield Concern(alarm.condition, alarm.text, alarm.action, since, certainty_reason=alarm.reason)


def _all_clear(findings: Findings, gas: GasOutcome | None) -> Concern:
    case = findings.case
    knowledge, responses = case.knowledge, case.knowledge.ranking.responses
    judged = {key for key, finding in findings.by_exam.items() if finding.grade}
    standard, dga = case.profile.gas_standard, gas.diagnosis if gas else None
    if dga and dga.status and standard and standard.status_from:
        judged |= dga.ppm.keys()
    gas_unjudged = dga and dga.status is None and any(name in dga.ppm for name in knowledge.gas.fault_gases)
    since = max(findings.when.values()).date() if findings.when else case.as_of
    if gas_unjudged or not judged:
        reason = "No limits apply to what was measured." if findings.by_exam else "There are no results."
        if dga and gas_unjudged:
            reason = " ".join(["The gases cannot be judged.", *dga.reasons])
        response = responses["unknown"]
        return Concern("unknown", response.title, response.action, since, certainty_reason=reason)
    concern = Concern("normal", "No sign of a fault", responses["normal"].action, since)
    concern.certainty, concern.certainty_reason = "high", "The routine tests are in date and within their limits."
    routine = knowledge.asset_types[case.asset.type].routine
    lacking = {
        _test_title(findings, key): key
        for key in routine
        if key not in judged or findings.by_exam[key].stale or _is_left_behind(findings, key)
    }
    if lacking:
        no_limit = any(key in findings.by_exam and key not in judged for key in lacking.values())
        concern.certainty = "low" if no_limit or _test_title(findings, routine[0]) in lacking else "moderate"
        names = listed([mid_sentence(title) for title in lacking])
        concern.certainty_reason = f"Missing, incomplete, out of date or without a limit: {names}."
        concern.text += " in what could be judged" if no_limit else " in what was tested"
    if all(findings.by_exam[key].stale for key in judged):
        concern.text, concern.certainty = f"No sign of a fault when last tested, on {since}", "low"
        concern.action = "Retest: every result is out of date."
    return concern


def _is_left_behind(findings: Findings, exam_id: str) -> bool:
    """The one result that the latest analysis lacks, as when its cell could not be read. A monitor lacks several."""
    case = findings.case
    exams = case.knowledge.exams
    family = exams[exam_id].family
    if not case.knowledge.families[family].together:
        return False
    routine = case.knowledge.asset_types[case.asset.type].routine
    others = [findings.when.get(key, datetime.min) for key in routine if key != exam_id and exams[key].family == family]
    return bool(others) and min(others).date() > findings.when[exam_id].date()


def _test_title(findings: Findings, exam_id: str) -> str:
    knowledge = findings.case.knowledge
    family = knowledge.families[knowledge.exams[exam_id].family]
    return family.title if family.together else knowledge.exams[exam_id].title
