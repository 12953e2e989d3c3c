"""Compares a number with a limit."""

from functools import lru_cache

from engine.wording import listed
from signatures.schema.base import Grade, OffNormal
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
