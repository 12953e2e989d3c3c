"""What the gas status calls for by itself: a condition, and a day for the next sample."""

from engine.assessment import GasDiagnosis, Trend
from engine.case import Case
from engine.gas.status import GasGrade, beyond_noise
from signatures.schema.base import GRADE_RANK, applies
from signatures.schema.gas import TOTAL, Gas, GasStandard, StatusRule


def status_rule(
    case: Case, diagnosis: GasDiagnosis, grades: dict[str, GasGrade], trends: dict[str, Trend]
) -> StatusRule | None:
    gas, status = case.knowledge.gas, diagnosis.status or 1
    culprits = {name: each for name, each in grades.items() if GRADE_RANK[each.grade or "normal"] + 1 >= status}
    for rule in gas.conditions:
        if rule.status != status or not applies(rule.when, case.context):
            continue
        if rule.faults and diagnosis.fault not in rule.faults:
            continue
        mild = all(name in rule.only_gases and each.grade != "unacceptable" for name, each in culprits.items())
        if rule.only_gases and not (culprits and mild):
            continue
        if not rule.steady or all(
            not each.rising and _is_steady(gas, name, trends[name]) for name, each in culprits.items()
        ):
            return rule
    return None


def _is_steady(gas: Gas, name: str, trend: Trend) -> bool:
    """No higher, beyond noise, than at any time in the last `steady_days`; and known for at least that long."""
    now, ppm = trend[-1]
    for when, before_ppm in reversed(trend):
        if beyond_noise(gas, name, before_ppm, ppm):
            return False
        if (now - when).days >= gas.steady_days:
            return True
    return False


def retest_days(
    standard: GasStandard | None, diagnosis: GasDiagnosis, grades: dict[str, GasGrade], trends: dict[str, Trend]
) -> int | None:
    if standard and diagnosis.needs_confirmation:
        return standard.confirm_within_days
    if not standard or not standard.intervals or TOTAL not in grades:
        return None
    (then, before_ppm), (now, ppm) = trends[TOTAL][-2:][0], trends[TOTAL][-1]
    ppm_per_day = (ppm - before_ppm) / max((now - then).days, 1)
    level = GRADE_RANK[grades[TOTAL].grade or "normal"] + 1
    rows = standard.intervals.rows
    return next((row.days for row in rows if row.level == level and row.ppm_per_day.holds(ppm_per_day)), None)
