"""Files the gases' grades, and the patterns that the methods see in them, as findings for the rules."""

from engine.assessment import Finding, GasDiagnosis, MethodVerdict
from engine.case import Case
from engine.gas.status import GasGrade
from engine.grading import Findings
from engine.record import Visit
from engine.wording import figure, listed, mid_sentence
from signatures.schema.base import GRADE_RANK, GRADES, Grade
from signatures.schema.exams import FromGas
from signatures.schema.gas import COMBINED, Gas


def file_gas_findings(case: Case, findings: Findings, grades: dict[str, GasGrade]) -> None:
    for name, result in grades.items():
        finding = findings.by_exam.get(name)
        if finding is None or result.grade is None or result.origin is None:
            continue
        if GRADE_RANK[result.grade] < GRADE_RANK[finding.grade or "normal"]:
            continue  # A worse grade was given in words on the same day.
        if finding.value != result.ppm:  # The higher of two samples of one day stands.
            source = next(v for v in case.record.latest[name] if v.values[name] == result.ppm).source_of(name)
            finding.value, finding.file, finding.row = result.ppm, source.file, source.row_of(name)
            finding.reason = f"{figure(result.ppm)} ppm"
        limit = min(result.thresholds.values(), default=0)
        verdict = listed(result.reasons) if result.reasons else f"within the limit (at most {figure(limit)})"
        if not result.reasons and result.ppm > limit:
            verdict = "too near the detection limit to count"
        finding.grade, finding.reason = result.grade, f"{finding.reason}, {verdict}"
        finding.origin, finding.above = case.knowledge.cite(result.origin), result.thresholds


def file_pattern_findings(
    case: Case,
    findings: Findings,
    diagnosis: GasDiagnosis,
    verdicts: dict[str, MethodVerdict],
    grades: dict[str, GasGrade],
    visit: Visit,
) -> None:
    signatures = case.profile.signatures
    for exam_id, pattern in signatures.gas_patterns.items():
        if all(name in diagnosis.ppm for name in signatures.inputs[exam_id]):
            findings.withdraw_before(exam_id, visit.when)
        zone, reason = _pattern_zone(case.knowledge.gas, pattern, diagnosis, verdicts)
        if zone is None:
            continue
        grade: Grade = "normal"
        if zone in pattern.zones:
            behind = [grades[name].grade for name in pattern.graded_by or signatures.inputs[exam_id] if name in grades]
            ranks = [GRADE_RANK[each] for each in behind if each] or [(diagnosis.status or 1) - 1]
            grade = GRADES[min(max(ranks), GRADE_RANK[pattern.at_most])]
            if grade == "normal":
                continue
        findings.offer(Finding(exam_id, grade, zone, "", visit.date, reason), visit.when)


def _pattern_zone(
    gas: Gas, pattern: FromGas, diagnosis: GasDiagnosis, verdicts: dict[str, MethodVerdict]
) -> tuple[str | None, str]:
    if pattern.method != COMBINED:
        verdict = verdicts.get(pattern.method)
        if verdict is None or verdict.zone is None:
            return None, ""
        return verdict.zone, f"{verdict.title}: {mid_sentence(verdict.note).rstrip('.')}"
    zone = diagnosis.fault
    if zone and (chances := diagnosis.probabilities):
        likelier_than_not = sum(chances.get(name, 0) for name in pattern.zones) >= 0.5
        if likelier_than_not != (zone in pattern.zones):  # Too close to call.
            return None, ""
    return zone, f"the gases point to {mid_sentence(gas.zones.get(zone, zone))}" if zone else ""
