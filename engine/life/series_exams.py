"""Files the findings of the exams that are worked out from an asset's series."""

from engine.grading.findings import Findings, grade_number
from engine.life.duty import AssetDuty
from signatures.schema.exams import FromSeries

_LEAST_HOURS_FOR_ALL_CLEAR = 24
_LEAST_HOURS_FOR_A_MEAN = 7 * 24


def grade_duty(findings: Findings, duty: AssetDuty) -> None:
    """File a finding for each exam that the series can answer."""
    case = findings.case
    for exam_id, exam in case.profile.signatures.exams.items():
        if exam.from_series and (value := _value(duty, exam.from_series)) is not None:
            finding = grade_number(case, exam_id, round(value, 2), None, exam_id)
            finding.date = duty.end.date()
            findings.add_if_newer_or_worse(finding, duty.end)


def _value(duty: AssetDuty, rule: FromSeries) -> float | None:
    """Return None where the series does not give that temperature, or is too short to show that all is well."""
    if rule.measure == "days_above_model":
        days = duty.cooling.days_too_warm if duty.cooling else None
        return None if days is None else float(days)
    if not _is_known(duty, rule):
        return None
    record = duty.record
    recent = record.time_h >= record.duration_h - 24 * rule.window_days
    temperature_c, covered_h = duty.quantities[f"model_{rule.temperature}_c"][recent], record.covered_h[recent]
    if rule.above_c is None:
        long_enough = covered_h.sum() >= min(_LEAST_HOURS_FOR_A_MEAN, 12 * rule.window_days)
        return float(temperature_c @ covered_h / covered_h.sum()) if long_enough else None
    hours = float(covered_h[temperature_c > rule.above_c].sum())
    return hours if hours or covered_h.sum() >= _LEAST_HOURS_FOR_ALL_CLEAR else None


def _is_known(duty: AssetDuty, rule: FromSeries) -> bool:
    """A hot spot that rests on a guess at the load serves the life models, and is no finding."""
    if f"{rule.temperature}_c" in duty.measured:
        return True
    if rule.measured_only:
        return {"load_pu", "top_oil_c"} <= duty.measured
    return "load_pu" in duty.measured
