"""Files the gases' grades, and the patterns that the methods see in them, as findings for the rules."""

from engine.assessment import Finding, GasDiagnosis, MethodVerdict
from engine.gas.status import GasGrade
from engine.grading.findings import Findings, grade_rank
from engine.record.case import Case
from engine.record.visits import Visit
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
        in_bands = all(band.holds(diagnosis.ppm.get(name, 0)) for name, band in pattern.only_if.items())
        if zone in pattern.zones and in_bands:
            behind = [grades[name].grade for name in pattern.graded_by or signatures.inputs[exam_id] if name in grades]
            ranks = [GRADE_RANK[each] for each in behind if each] or [(diagnosis.status or 1) - 1]
            grade = GRADES[min(max(ranks), GRADE_RANK[pattern.at_most])]
            if grade == "normal":
                continue
        findings.add_if_newer_or_worse(Finding(exam_id, grade, zone, "", visit.date, reason), visit.when)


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
        family = [name for name in chances if gas.combined.family_of(name) == diagnosis.family]
        inside = [name for name in family if name in pattern.zones]
        if 2 * sum(chances[name] for name in inside) > sum(chances[name] for name in family):
            zone = max(inside, key=chances.__getitem__)  # Two types together can outweigh the likeliest one.
    return zone, f"the gases point to {mid_sentence(gas.zones.get(zone, zone))}" if zone else ""


def measured_gas_findings(findings: Findings) -> frozenset[str]:
    """Return the exams whose findings come from measured gases. A grade that someone gave in words is not one."""
    signatures = findings.case.profile.signatures
    present = findings.by_exam.keys() & signatures.of_gases
    measured = {key for key in present if not _is_given_in_words(findings, key)}
    for key, parts in signatures.compounds.items():
        stated = [findings.by_exam[part] for part in parts if part in findings.by_exam and part not in measured]
        if any(grade_rank(finding) > 0 for finding in stated):
            measured.discard(key)
    return frozenset(measured)


def _is_given_in_words(findings: Findings, exam_id: str) -> bool:
    value = findings.by_exam[exam_id].value
    visits = findings.case.record.latest.get(exam_id, [])
    return isinstance(value, str) and any(visit.values[exam_id] == value for visit in visits)
