"""Grades a slow quantity whose single results scatter widely, such as water, by the median of its recent results."""

from datetime import datetime, timedelta
from statistics import median

from engine.assessment import Finding, Trend
from engine.case import Case
from engine.limits import compare
from engine.wording import quantity
from signatures.schema.base import GRADE_RANK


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
