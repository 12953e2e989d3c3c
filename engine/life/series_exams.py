"""Files the findings of the exams that are worked out from an asset's series."""

import numpy as np
from numpy.typing import NDArray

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
    if rule.measure == "days_stuck":
        return _days_stuck(duty, rule)
    record = duty.record
    recent = (record.time_h >= record.duration_h - 24 * rule.window_days) & _is_known(duty, rule)
    if not recent.any():
        return None
    temperature_c, covered_h = duty.quantities[f"model_{rule.temperature}_c"][recent], record.covered_h[recent]
    if rule.above_c is None:
        long_enough = covered_h.sum() >= min(_LEAST_HOURS_FOR_A_MEAN, 12 * rule.window_days)
        return float(temperature_c @ covered_h / covered_h.sum()) if long_enough else None
    hours = float(covered_h[temperature_c > rule.above_c].sum())
    return hours if hours or covered_h.sum() >= _LEAST_HOURS_FOR_ALL_CLEAR else None


def _days_stuck(duty: AssetDuty, rule: FromSeries) -> float | None:
    """Return for how long a sensor has now been stuck, or None if the series has no such sensor."""
    column = f"{rule.temperature}_c"
    ongoing = [spell for spell in duty.record.stuck if spell.column == column and spell.is_ongoing]
    days = sum(spell.to_h - spell.from_h for spell in ongoing) / 24
    return min(days, rule.window_days) if column in duty.measured else None


def _is_known(duty: AssetDuty, rule: FromSeries) -> NDArray[np.bool_]:
    """Return the readings that can make a finding. One that rests on a guess or a stuck sensor serves only the life."""

    def is_measured(column: str) -> NDArray[np.bool_]:
        return ~duty.record.is_stuck(column) & (column in duty.measured)

    is_calculated = is_measured("load_pu")
    if rule.measured_only:
        is_calculated &= is_measured("top_oil_c")
    return is_measured(f"{rule.temperature}_c") | is_calculated
