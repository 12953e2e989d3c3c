"""Compares a number with a limit."""

from engine.wording import listed
from signatures.schema.base import GRADES, Grade
from signatures.schema.exams import Limit


def compare(value: float, limit: Limit) -> tuple[Grade, str]:
    """Return the grade of a value, and the comparison in words."""
    for grade in reversed(GRADES):
        if grade == "normal":
            break
        if grade in limit.on_the_line and value in (limit.above.get(grade), limit.below.get(grade)):
            return grade, "on the limit"
        if grade in limit.above and value > limit.above[grade]:
            return grade, f"above {limit.above[grade]:g}"
        if grade in limit.below and value < limit.below[grade]:
            return grade, f"below {limit.below[grade]:g}"
    bounds = [f"at least {max(limit.below.values()):g}"] if limit.below else []
    bounds += [f"at most {min(limit.above.values()):g}"] if limit.above else []
    return "normal", f"within the limit ({listed(bounds)})"
