"""Judges a part's result against the other phases, the neighbouring taps and its own first test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from statistics import median_low

from engine.assessment import Finding, Trend
from engine.case import Case
from engine.grading import Findings, grade_number, grade_rank
from engine.positions import Position
from engine.record import Visit
from engine.wording import day, figure, plural, quantity
from signatures.schema.base import GRADE_RANK
from signatures.schema.exams import Comparison

_LINE_PHASES = ("A", "B", "C")
_DECIMAL_SLIP_TOLERANCE = 0.035
"""How near to a whole number the decimal logarithm of a ratio must be: within 8 %."""


@dataclass(frozen=True, slots=True)
class Reference:
    value: float
    name: str
    """What it is, as it reads in a sentence."""


class _Test:
    """One test's results at every position, and one way to compare them."""

    def __init__(self, exam_id: str, comparison: Comparison, cases: dict[Position, Case]) -> None:
        self.exam_id, self.comparison, self.cases = exam_id, comparison, cases
        self.results: dict[Position, dict[date, float]] = {
            position: {
                when.date(): value for when, value in case.record.trend_of_present_part(comparison.of) if value > 0
            }
            for position, case in cases.items()
        }

    def value(self, position: Position, on: date) -> float | None:
        return self.results.get(position, {}).get(on)

    def reference(self, position: Position, on: date) -> Reference | None:
        """Return what the result of this position and day is compared with. None if there is nothing."""
        value = self.value(position, on)
        if value is None:
            return None
        match self.comparison.against:
            case "first_test":
                return self._first_test_with_common_change(position, on)
            case "neighbouring_taps" | "span_of_neighbouring_taps":
                return self._from_taps(position, on, value)
            case _:
                return self._from_phases(position, on, value)

    def is_slip(self, ratio: float, factor: float | None) -> bool:
        """Return True if a decimal point has moved, or if the result is too far off for any fault to explain."""
        decades = math.log10(ratio)
        if round(decades) and abs(decades - round(decades)) < _DECIMAL_SLIP_TOLERANCE:
            return True
        return factor is not None and max(ratio, 1 / ratio) > factor

    def neighbours(self, position: Position, on: date, distance: int = 1) -> list[Position]:
        """Return the taps on each side that were measured on that day."""
        if not position.tap.lstrip("+-").isdecimal():
            return []
        taps = [replace(position, tap=str(int(position.tap) + step)) for step in (-distance, distance)]
        return [tap for tap in taps if self.value(tap, on)]

    def _first_test(self, position: Position, on: date) -> Reference | None:
        """Return the first earlier result, passing over any that looks like a slip while another is left."""
        value, factor = self.value(position, on), self.comparison.slip_factor
        earlier = [(then, result) for then, result in self.results.get(position, {}).items() if then < on]
        if value is None or not earlier:
            return None
        then, result = next((pair for pair in earlier if not self.is_slip(value / pair[1], factor)), earlier[0])
        return Reference(result, f"the test of {day(then)}")

    def _first_test_with_common_change(self, position: Position, on: date) -> Reference | None:
        first = self._first_test(position, on)
        if first is None or not self.comparison.less_common_change or position.phase not in (*_LINE_PHASES, "N"):
            return first
        changes = []
        for phase in {*_LINE_PHASES, position.phase}:
            sister = replace(position, phase=phase)
            if (value := self.value(sister, on)) and (start := self._first_test(sister, on)):
                changes.append(value / start.value)
        if len(changes) < 2:
            return first
        # The smallest change is the common one, so that two bad phases cannot outvote the good one.
        common = min(changes, key=lambda change: (abs(math.log(change)), change))
        return Reference(first.value * common, f"{first.name}, allowing for the change in the other phases")

    def _from_phases(self, position: Position, on: date, value: float) -> Reference | None:
        if position.phase not in _LINE_PHASES:
            return None
        values = sorted(filter(None, (self.value(replace(position, phase=phase), on) for phase in _LINE_PHASES)))
        against = self.comparison.against
        if against == "matching_phase":
            return self._matching_phase(values, value) if len(values) == len(_LINE_PHASES) else None
        if len(values) < 2:
            return None
        if against == "lowest_phase":
            return Reference(values[0], "the best phase")
        return Reference(median_low(values), "the other phases")

    def _matching_phase(self, values: list[float], value: float) -> Reference:
        """Compare the highest phase with the middle one, unless the two lower ones are the pair that should match."""
        low, middle, high = values
        least_ratio, greatest_ratio = self.comparison.odd_phase_ratio
        # Two high phases are the usual pair, so the low ones must be at least twice as close.
        if (middle / low) ** 2 < high / middle <= greatest_ratio:
            expected = low if value == middle else value
        elif value == high:
            expected = middle
        elif value == middle and low / middle < least_ratio:
            expected = low  # The two that match are both far too high.
        else:
            expected = value
        return Reference(expected, "the phase that it should match")

    def _from_taps(self, position: Position, on: date, value: float) -> Reference | None:
        near = [self.results[tap][on] for tap in self.neighbours(position, on)]
        name = "the neighbouring taps"
        if self.comparison.against == "span_of_neighbouring_taps":
            far_off = [self.is_slip(each / value, self.comparison.slip_factor) for each in near]
            if len(near) < 2 or far_off.count(True) == 1:  # The slip is then the neighbour's.
                return None
            return Reference(min(max(value, min(near)), max(near)), name)
        if len(near) == 1:
            # At the end of the range, carry on the step from the two taps before.
            further = [self.results[tap][on] for tap in self.neighbours(position, on, 2)]
            near = [near[0], 2 * near[0] - further[0]] if len(further) == 1 else []
        return Reference(min(max(near), value), name) if near else None


def compare_parts(parts: dict[Position, Findings]) -> None:
    """Add to each part's findings the comparisons that its latest results allow. The parts are all of one kind."""
    any_case = next(iter(parts.values())).case
    for exam_id, comparison in any_case.profile.signatures.comparisons.items():
        tested = {position: each for position, each in parts.items() if comparison.of in each.case.record.trends}
        if not tested:
            continue
        test = _Test(exam_id, comparison, {position: findings.case for position, findings in tested.items()})
        slips = [slip for position, findings in tested.items() for slip in _compare_one(test, position, findings)]
        if slips:
            more = f" So do the results at {plural(len(slips) - 1, 'other position')}." if len(slips) > 1 else ""
            any_case.warnings.append(slips[0] + more)


def _compare_one(test: _Test, position: Position, findings: Findings) -> Iterator[str]:
    """File the comparison of one part's latest result. Yield a warning, if that looks like a slip.

    A result that cannot be compared clears nothing: the last one that can be compared stands, if it is off normal.
    """
    case, comparison = findings.case, test.comparison
    if comparison.skips_sums and "+" in position.name:
        return
    latest = case.record.latest[comparison.of][0]
    if comparison.unless_known and case.reference_value(comparison.unless_known, latest.when) is not None:
        return
    for visit in reversed(case.record.visits):
        value = test.value(position, visit.when.date())
        if comparison.of not in visit.values or value is None:
            continue
        if comparison.only_if and not comparison.only_if.holds(value):
            return
        is_latest = visit.when.date() == latest.when.date()
        outcome = _compare_result(test, position, case, visit, value)
        if isinstance(outcome, Finding):
            if is_latest or grade_rank(outcome) > 0:
                findings.add_if_newer_or_worse(outcome, visit.when)
            return
        if outcome and is_latest:
            case.doubted.add(comparison.of)
            yield outcome


def _compare_result(test: _Test, position: Position, case: Case, visit: Visit, value: float) -> Finding | str | None:
    """Return the finding, or a warning for a slip, or None if there is nothing to compare the result with."""
    comparison, on = test.comparison, visit.when.date()
    reference = test.reference(position, on)
    if reference is None:
        return None
    measured = case.knowledge.exams[comparison.of]
    ratio = value / reference.value
    finding = grade_number(case, test.exam_id, round(100 * (ratio - 1), 6), visit, comparison.of)
    can_be_lone = grade_rank(finding) > 0 and comparison.lone_tap_at_most != "unacceptable"
    is_lone = can_be_lone and _is_lone_tap(test, position, on, ratio)
    against = f"{reference.name} ({quantity(reference.value, measured.unit)})"
    slip_factor = (comparison.lone_tap_slip_factor if is_lone else None) or comparison.slip_factor
    if not measured.limits and test.is_slip(ratio, slip_factor):
        place = f" at {case.position}" if case.position else ""
        return (
            f"{measured.title}{place}: {quantity(value, measured.unit)} on {day(on)} is too far from {against}. "
            "It looks like a mistake, and was set aside."
        )
    if is_lone and grade_rank(finding) > GRADE_RANK[comparison.lone_tap_at_most]:
        finding.grade = comparison.lone_tap_at_most
    _word(finding, quantity(value, measured.unit), ratio, against, is_lone)
    if finding.exam == comparison.of:  # The result itself stays in view, where this grade replaces its own.
        finding.value, finding.unit, finding.above = value, measured.unit or "", {}
    return finding


def _is_lone_tap(test: _Test, position: Position, on: date, ratio: float) -> bool:
    """Return True if no neighbouring tap shows even half of this deviation."""
    references = {tap: test.reference(tap, on) for tap in test.neighbours(position, on)}
    deviations = [test.results[tap][on] / reference.value - 1 for tap, reference in references.items() if reference]
    return bool(deviations) and all(2 * abs(deviation) < abs(ratio - 1) for deviation in deviations)


def _word(finding: Finding, shown: str, ratio: float, against: str, is_lone: bool) -> None:
    difference = f"{figure(round(100 * abs(ratio - 1), 1))} % {'above' if ratio > 1 else 'below'}"
    finding.reason = f"{shown}, {difference if round(ratio, 3) != 1 else 'in line with'} {against}"
    if is_lone:
        finding.reason += ", on this tap alone"
    if finding.grade in finding.above:
        finding.reason += f"; {finding.grade} beyond {finding.above[finding.grade]:g} %"


def compared_trends(exam_id: str, comparison: Comparison, cases: dict[Position, Case]) -> dict[Position, Trend]:
    """Return each part's deviation in percent at each of its tests. Those that look like slips are left out."""
    test = _Test(exam_id, comparison, cases)
    trends: dict[Position, Trend] = {position: [] for position in cases}
    for position, case in cases.items():
        results = [(when, value) for when, value in case.record.fresh_trend(comparison.of) if value > 0]
        known = comparison.unless_known
        if not results or (known and case.reference_value(known, results[-1][0]) is not None):
            continue
        if comparison.only_if and not comparison.only_if.holds(results[-1][1]):
            continue
        for when, value in results:
            reference = test.reference(position, when.date())
            if reference is None and comparison.against == "first_test":
                reference = Reference(value, "itself")
            if reference and not test.is_slip(value / reference.value, comparison.slip_factor):
                trends[position].append((when, 100 * (value / reference.value - 1)))
    return trends
