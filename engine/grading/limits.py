"""Compares a result with its limit. A slow quantity that scatters widely is graded with its recent results."""

from bisect import bisect_left
from datetime import datetime, timedelta
from functools import lru_cache
from statistics import median

from engine.assessment import Finding, Trend
from engine.record.case import Case
from engine.wording import listed, quantity
from signatures.schema.base import GRADE_RANK, Grade, OffNormal
from signatures.schema.exams import Limit, Upkeep

_WORST_FIRST: tuple[OffNormal, ...] = ("unacceptable", "abnormal", "marginal")
_MOST_EARLIER_RESULTS = 8
"""Results seldom swing across a limit for longer, and a monitor has thousands."""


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


def steady_upkeep(case: Case, exam_id: str, finding: Finding, trend: Trend, when: datetime) -> None:
    """Change a finding's grade so that a problem of upkeep neither opens nor closes on one result near its limit."""
    exam, limit, latest = case.knowledge.exams[exam_id], case.profile.limits.get(exam_id), finding.value
    if exam.upkeep is None or limit is None or finding.grade is None or not isinstance(latest, float):
        return
    end = bisect_left(trend, (when,))
    is_open = _is_upkeep_open([*trend[max(end - _MOST_EARLIER_RESULTS, 0) : end], (when, latest)], limit, exam.upkeep)
    if is_open == (finding.grade != "normal"):
        return
    own_grade, comparison = compare(latest, limit)
    finding.reason = f"{quantity(latest, exam.unit)}, {comparison}"
    if not is_open:
        finding.grade = "normal"
        finding.reason += "; one result so near the limit needs a second" * (own_grade != "normal")
        return
    if own_grade == "normal":
        # With the grade of the bad result, the problem keeps its name and its work item.
        own_grade = compare(trend[end - 1][1], limit)[0]
        finding.reason += "; the result before was bad, and one good result does not end that"
    finding.grade = "marginal" if own_grade == "marginal" else "abnormal"


def _is_upkeep_open(results: Trend, limit: Limit, upkeep: Upkeep) -> bool:
    """Return True if the last results that decide anything are bad: a clearly bad one, or two that agree.

    A result with no other before it, such as the first after a treatment, decides by itself.
    """

    def is_bad(value: float) -> bool:
        return compare(value, limit)[0] != "normal"

    for index in reversed(range(len(results))):
        when, value = results[index]
        earlier = results[index - 1] if index and (when - results[index - 1][0]).days <= upkeep.within_days else None
        is_this_bad = is_bad(value)
        if is_this_bad and _is_clearly_bad(value, earlier[1] if earlier else None, limit, upkeep):
            return True
        if earlier is None or is_this_bad == is_bad(earlier[1]):
            return is_this_bad
    return False


def _is_clearly_bad(value: float, previous: float | None, limit: Limit, upkeep: Upkeep) -> bool:
    """Return True for a bad result that is far beyond its limit, or far worse than the one before."""
    if limit.above and value > min(limit.above.values()):
        is_far = value >= upkeep.clearly_bad_factor * min(limit.above.values())
        has_jumped = previous is not None and value >= upkeep.jump_factor * previous
    else:
        is_far = upkeep.clearly_bad_factor * value <= max(limit.below.values(), default=0)
        has_jumped = previous is not None and upkeep.jump_factor * value <= previous
    return is_far or has_jumped or compare(value, limit)[0] == "unacceptable"
