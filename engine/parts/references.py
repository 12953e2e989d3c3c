"""Finds what a part's result is compared with: the other phases, the neighbouring taps or its own first test."""

import math
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import median_low

from engine.dates import day
from engine.grading.limits import compare
from engine.parts.positions import Position
from engine.parts.results import LINE_PHASES, PartResults, Result
from engine.record.case import Case
from signatures.schema.base import Grade
from signatures.schema.exams import Comparison

_DECIMAL_SLIP_TOLERANCE = 0.035
"""How near to a whole number the decimal logarithm of a ratio must be: within 8 %."""
_PLACES_BETWEEN_UNITS = 3
"""From ohms to milliohms, for example."""


@dataclass(frozen=True, slots=True)
class Reference:
    value: float
    name: str
    """What it is, as it reads in a sentence."""
    phases: int = 0
    """How many phases took part in a comparison between phases."""


def _places_moved(ratio: float) -> int:
    """Return the number of places that a decimal point must move to give this ratio. 0 if that cannot explain it."""
    decades = math.log10(ratio)
    return round(decades) if abs(decades - round(decades)) < _DECIMAL_SLIP_TOLERANCE else 0


def is_slip(ratio: float, factor: float | None) -> bool:
    """Return True if a decimal point has moved, or if the result is too far off for any fault to explain."""
    return _places_moved(ratio) != 0 or (factor is not None and max(ratio, 1 / ratio) > factor)


class ComparedTest:
    """One test's results at every position, and one way to compare them."""

    def __init__(self, exam_id: str, comparison: Comparison, cases: dict[Position, Case]) -> None:
        self.exam_id, self.comparison, self.cases = exam_id, comparison, cases
        self.results = PartResults(comparison, cases)
        self._limit = next(iter(cases.values())).profile.limits.get(exam_id)

    def reference(self, result: Result) -> Reference | None:
        """Return what a result is compared with. None if there is nothing."""
        match self.comparison.against:
            case "first_test":
                return self._first_test_with_common_change(result)
            case "neighbouring_taps" | "span_of_neighbouring_taps":
                return self._from_taps(result)
            case _:
                return self._from_phases(result)

    def agree(self, one: float, other: float) -> bool:
        """Return True if two values differ by no more than this comparison allows."""
        return self._grade_of_size(max(one, other) / min(one, other)) == "normal"

    def _grade_of_size(self, ratio: float) -> Grade:
        return compare(round(100 * abs(ratio - 1), 6), self._limit)[0] if self._limit else "normal"

    def _first_test(self, result: Result) -> Reference | None:
        """Return the part's first result, unless that was a slip or the part has long run with quite another value."""
        first = None
        for then in self.results.days(result.position):
            if then >= result.day:
                break
            earlier = self.results.as_reference(result.position, then)
            reference = Reference(earlier.value, f"the test of {day(then)}")
            if not is_slip(result.value / earlier.value, self.comparison.slip_factor):
                # A retest confirms a jump. The result that it repeats must not become the reference that hides it.
                has_lasted = (result.day - then).days > self.comparison.new_reference_after_days
                return reference if first is None or has_lasted else first
            was_the_slip = any(self.agree(result.value, each.value) for each in self.results.other_phases(earlier))
            if first is None and not was_the_slip:
                first = reference
        return first

    def _first_test_with_common_change(self, result: Result) -> Reference | None:
        first = self._first_test(result)
        if first is None or not self.comparison.less_common_change or result.position.phase not in (*LINE_PHASES, "N"):
            return first
        common, own = self._common_change(result), result.value / first.value
        if common is None:
            return first
        places = _PLACES_BETWEEN_UNITS * round(math.log10(common) / _PLACES_BETWEEN_UNITS)
        is_another_unit = places != 0
        most_pct = self.comparison.common_change_up_to_pct
        in_one_unit = common / 10.0**places
        is_too_large = most_pct is not None and 100 * (max(in_one_unit, 1 / in_one_unit) - 1) > most_pct
        if is_too_large or (not is_another_unit and self._grade_of_size(own) == "unacceptable"):
            return first
        return Reference(first.value * common, f"{first.name}, allowing for the change in the other phases")

    def _common_change(self, result: Result) -> float | None:
        """Return the factor by which all three phases have changed. None if they share no change."""
        changes = {
            each.position.phase: each.value / first.value
            for each in (result, *self.results.other_phases(result))
            if (first := self._first_test(each))
        }
        if not changes.keys() >= set(LINE_PHASES):  # Two phases can fail together.
            return None
        # The smallest change is the common one, so that two bad phases cannot outvote the good one.
        least, greatest = min(changes.values()), max(changes.values())
        if least > 1:
            return least
        return greatest if greatest < 1 else None

    def _from_phases(self, result: Result) -> Reference | None:
        others = self.results.other_phases(result) if result.position.phase in LINE_PHASES else []
        if not others:
            return None
        values = sorted(each.value for each in (result, *others))
        if self.comparison.against == "matching_phase":
            return self._matching_phase(values, result.value)
        if self.comparison.against == "lowest_phase":
            return Reference(values[0], "the best phase", len(values))
        if len(others) == 1:
            return self._from_one_other_phase(result, others[0])
        return Reference(median_low(values), "the other phases", len(values))

    def _from_one_other_phase(self, result: Result, other: Result) -> Reference:
        """Compare each of two phases with the other, since either may be wrong, unless one is known to be right."""
        sound = None if self.agree(result.value, other.value) else self._sound_value(result)
        if sound and self.agree(result.value, sound.value) and not self.agree(other.value, sound.value):
            return replace(sound, phases=2)
        label = self.cases[other.position].position
        is_other_right = sound is not None and self.agree(other.value, sound.value)
        if is_other_right or self.agree(result.value, other.value):
            return Reference(other.value, f"that of {label}", phases=2)
        return Reference(other.value, f"that of {label}, which may be the faulty one instead", phases=2)

    def _sound_value(self, result: Result) -> Reference | None:
        """Return the nameplate value, or else one on which two phases agreed in the part's first test."""
        nameplate = self.comparison.nameplate
        if nameplate and (value := self.cases[result.position].reference_value(nameplate, result.when)):
            return Reference(value, "the nameplate")
        then = self.results.days(result.position)[0]
        first = self.results.as_reference(result.position, then)
        earlier = [each for each in (first, *self.results.other_phases(first)) if each.day < result.day]
        for one, other in combinations(earlier, 2):
            if self.agree(one.value, other.value):
                return Reference(one.value, f"the test of {day(one.day)}")
        return None

    def _matching_phase(self, values: list[float], value: float) -> Reference | None:
        """Compare the highest phase with the middle one, unless the two lower ones are the pair that should match."""
        least_ratio, greatest_ratio = self.comparison.odd_phase_ratio
        if len(values) < len(LINE_PHASES):
            # Either may be the odd phase, so only a difference that no sound core has tells anything.
            most = values[0] * max(1 / least_ratio, greatest_ratio)
            is_too_high = value > most and not self.agree(value, most)
            return Reference(most, "the most that the other phase allows", len(values)) if is_too_high else None
        low, middle, high = values
        # Two high phases are the usual pair, so the low ones must be at least twice as close.
        if (middle / low) ** 2 < high / middle <= greatest_ratio:
            expected = low if value == middle else value
        elif value == middle and low / middle < least_ratio:
            expected = low  # The two that match are both far too high.
        elif value == high:
            expected = middle
        else:
            expected = value
        return Reference(expected, "the phase that it should match", len(values))

    def _from_taps(self, result: Result) -> Reference | None:
        near = [tap.value for tap in self.results.neighbours(result)]
        name, value = "the neighbouring taps", result.value
        if self.comparison.against == "span_of_neighbouring_taps":
            far_off = [is_slip(each / value, self.comparison.slip_factor) for each in near]
            if len(near) < 2 or far_off.count(True) == 1:  # The slip is then the neighbour's.
                return None
            return Reference(min(max(value, min(near)), max(near)), name)
        if len(near) == 1:
            # At the end of the range, carry on the step from the two taps before.
            further = [tap.value for tap in self.results.neighbours(result, 2)]
            near = [near[0], 2 * near[0] - further[0]] if len(further) == 1 else []
        return Reference(min(max(near), value), name) if near else None
