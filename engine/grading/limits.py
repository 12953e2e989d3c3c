"""Compares a result with its limit. A slow quantity that scatters widely is graded with its recent results."""

from datetime import datetime, timedelta
from functools import lru_cache
from statistics import median

from engine.assessment import Finding, Trend
from engine.record.case import Case
from engine.wording import listed, quantity
from signatures.schema.base import GRADE_RANK, Grade, OffNormal
from signatures.schema.exams import Limit

_WORST_FIRST: tuple[OffNormal, ...] = ("unacceptable", "abnormal", "marginal")


def compare(value: float, limit: Limit) -> tuple[Grade, str]:
    """Return the grade of a value, and the comparison in words."""
    above, below, on_the_line = limit.above, limit.below, limit.on_the_line
    for grade in _WORST_FIRST:
        if grade in on_the_line and value in (above.get(grade), below.get(grade)):
            return grade, "on the limit"
        if grade in above and value > above[grade]:
            return grade, f"above {above[grade]:g}"
        if grade in below and value < below[grade]:
            return grade, f"below {below[grade]:g}"
    return "normal", _within(tuple(below.values()), tuple(above.values()))


@lru_cache(maxsize=512)
def _within(lower_limits: tuple[float, ...], upper_limits: tuple[float, ...]) -> str:
    bounds = [f"at least {max(lower_limits):g}"] if lower_limits else []
    bounds += [f"at most {min(upper_limits):g}"] if upper_limits else []
    return f"within the limit ({listed(bounds)})"


def grade_pooled(case: Case, exam_id: str, finding: Finding, trend: Trend, when: datetime) -> float | None:
    """Change the finding's grade to that of the median, and return the median. None if the result stands alone."""
    exam, limit = case.knowledge.exams[exam_id], case.profile.limits.get(exam_id)
    pooling, latest, own_grade = exam.pooling, finding.value, finding.grade
    if pooling is None or limit is None or own_grade is None or not isinstance(latest, float):
        return None
    oldest = when - timedelta(pooling.within_days)
    earlier = [value for then, value in trend[-pooling.results :] if oldest <= then < when]
    if not earlier:
        return None
    usual = median(earlier)
    if limit.above and latest > pooling.stands_alone_factor * usual:
        return None
    if limit.below and latest < usual / pooling.stands_alone_factor:
        return None
    pooled = median([*earlier, latest])
    grade, comparison = compare(pooled, limit)
    if pooling.good_result_stands and GRADE_RANK[own_grade] <= GRADE_RANK[grade]:
        return None
    if own_grade == "unacceptable":
        grade = max(grade, pooling.unacceptable_at_least, key=GRADE_RANK.__getitem__)
    finding.grade = grade
    finding.reason = (
        f"{quantity(latest, exam.unit)}; the median of the last {len(earlier) + 1} results is "
        f"{quantity(pooled, exam.unit)}, {comparison}"
    )
    return pooled
