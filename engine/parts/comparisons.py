"""Judges a part's results by comparison, sets slips aside, and decides which result stands."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from engine.assessment import Finding
from engine.dates import day
from engine.grading.findings import Findings, grade_number, grade_rank
from engine.parts.positions import Position
from engine.parts.references import ComparedTest, Reference, is_slip
from engine.parts.results import LINE_PHASES, Result
from engine.record.case import Case
from engine.record.packed_visits import visits_from
from engine.record.points import Point
from engine.wording import counted, figure, quantity
from signatures.schema.base import GRADE_RANK
from signatures.schema.exams import Comparison


@dataclass(frozen=True, slots=True)
class _Outcome:
    """What the comparison of one result gave."""

    result: Result
    reference: Reference
    finding: Finding
    warning: str = ""
    """Given for a slip. The finding then only says that the result is in doubt."""


def compare_parts(parts: dict[Position, Findings]) -> None:
    """Add to each part's findings the comparisons that its latest results allow. The parts are all of one kind."""
    any_case = next(iter(parts.values())).case
    for exam_id, comparison in any_case.profile.signatures.comparisons.items():
        tested = {position: each for position, each in parts.items() if comparison.of in each.case.record.trends}
        if not tested:
            continue
        test = ComparedTest(exam_id, comparison, {position: findings.case for position, findings in tested.items()})
        slips = [slip for position, findings in tested.items() for slip in _compare_one(test, position, findings)]
        if slips:
            any_case.doubted.add(comparison.of)
            more = f" So do the results at {counted(len(slips) - 1, 'other position')}." if len(slips) > 1 else ""
            any_case.warnings.append(slips[0] + more)


def _compare_one(test: ComparedTest, position: Position, findings: Findings) -> list[str]:
    """File the comparison that stands for one part. Return a warning, if a slip has not been put right.

    A slip, or a result that cannot be compared, clears nothing: the last one that can be compared stands, if it is
    off normal.
    """
    case, comparison = findings.case, test.comparison
    if comparison.skips_sums and "+" in position.name:
        return []
    latest = case.record.latest[comparison.of][0].when
    if comparison.unless_known and case.reference_value(comparison.unless_known, latest) is not None:
        return []
    standing, slips = _standing_outcome(test, position)
    if slips and (standing is None or grade_rank(standing.finding) <= 0):
        standing = slips[0]
    if standing and _is_judged_this_way(comparison, standing.result):
        is_latest = standing.result.when == latest
        if is_latest or grade_rank(standing.finding) > 0:
            findings.add_if_newer_or_worse(standing.finding, standing.result.when)
    return [slip.warning for slip in slips[:1] if _is_judged_this_way(comparison, slip.result)]


def _is_judged_this_way(comparison: Comparison, result: Result) -> bool:
    return comparison.only_if is None or comparison.only_if.holds(result.value)


def _standing_outcome(test: ComparedTest, position: Position) -> tuple[_Outcome | None, list[_Outcome]]:
    """Return the outcome of the last result that can be judged, and those of the slips since, newest first."""
    slips: list[_Outcome] = []
    newest_first = _outcomes_newest_first(test, position)
    for outcomes in newest_first:
        slips += [outcome for outcome in outcomes if outcome.warning]
        if worst := _worst(test, outcomes):
            return _not_cleared_by(test, worst, newest_first) or worst, slips
    return None, slips


def _outcomes_newest_first(test: ComparedTest, position: Position) -> Iterator[list[_Outcome]]:
    """Yield the outcomes of each time. There are several when the order of a day's results is unknown."""
    has_own_limits = bool(test.cases[position].knowledge.exams[test.comparison.of].limits)
    for _, group in groupby(reversed(test.results.of(position)), key=lambda result: result.when):
        results = list(group)
        if has_own_limits and not any(_is_judged_this_way(test.comparison, result) for result in results):
            return  # Its own limits judge it, so it needs no comparison to replace the earlier results.
        yield [outcome for result in results if (outcome := _compare_result(test, result))]


def _worst(test: ComparedTest, outcomes: list[_Outcome]) -> _Outcome | None:
    """Return the worst outcome that is no slip."""

    def badness(outcome: _Outcome) -> tuple[bool, int, float]:
        deviation = abs(outcome.result.value / outcome.reference.value - 1)
        return _is_judged_this_way(test.comparison, outcome.result), grade_rank(outcome.finding), deviation

    return max((outcome for outcome in outcomes if not outcome.warning), key=badness, default=None)


def _not_cleared_by(test: ComparedTest, retest: _Outcome, earlier: Iterator[list[_Outcome]]) -> _Outcome | None:
    """Return a worse outcome of all three phases, if a retest of only two shows that this phase is still off."""
    if retest.reference.phases in (0, len(LINE_PHASES)):
        return None
    for outcomes in earlier:
        worst = _worst(test, outcomes)
        if worst and worst.reference.phases == len(LINE_PHASES):
            was_worse = grade_rank(worst.finding) > grade_rank(retest.finding)
            return worst if was_worse and not test.agree(retest.result.value, worst.reference.value) else None
    return None


def _compare_result(test: ComparedTest, result: Result) -> _Outcome | None:
    """Return what the comparison of one result gives, or None if there is nothing to compare it with."""
    reference = test.reference(result)
    if reference is None:
        return None
    case, comparison = test.cases[result.position], test.comparison
    measured = case.knowledge.exams[comparison.of]
    visits = (visit for visit in reversed(visits_from(case.record.visits, result.when)) if visit.when == result.when)
    visit = next(visit for visit in visits if visit.values.get(comparison.of) == result.value)
    ratio = result.value / reference.value
    finding = grade_number(case, test.exam_id, round(100 * (ratio - 1), 6), visit, comparison.of)
    can_be_lone = grade_rank(finding) > 0 and comparison.lone_tap_at_most != "unacceptable"
    is_lone = can_be_lone and _is_lone_tap(test, result, ratio)
    shown = quantity(result.value, measured.unit)
    against = f"{reference.name} ({quantity(reference.value, measured.unit)})"
    slip_factor = (comparison.lone_tap_slip_factor if is_lone else None) or comparison.slip_factor
    if not measured.limits and _is_unconfirmed_slip(test, result, reference, slip_factor):
        # It is filed under the measurement, so that it asks for a retest without counting as a deviation.
        doubt = replace(finding, exam=comparison.of, method=test.exam_id, grade=comparison.slip_grade, origin="")
        doubt.reason = f"{shown}, too far from {against}; only a retest can show that it is a mistake"
        doubt.value, doubt.unit, doubt.above = result.value, measured.unit or "", {}
        place = f" at {case.position}" if case.position else ""
        warning = (
            f"{measured.title}{place}: {shown} on {day(result.day)} is too far from {against}. "
            "It looks like a mistake, and was set aside."
        )
        return _Outcome(result, reference, doubt, warning)
    if is_lone and grade_rank(finding) > GRADE_RANK[comparison.lone_tap_at_most]:
        finding.grade = comparison.lone_tap_at_most
    _word(finding, shown, ratio, against, is_lone)
    if grade_rank(finding) > 0 and (first_tested := _built_in_since(test, result, ratio)):
        finding.grade = "normal"
        finding.reason = f"{finding.reason.partition(';')[0]}, as in the test of {day(first_tested)}"
    if finding.exam == comparison.of:  # The result itself stays in view, where this grade replaces its own.
        finding.value, finding.unit, finding.above = result.value, measured.unit or "", {}
    return _Outcome(result, reference, finding)


def _built_in_since(test: ComparedTest, result: Result, ratio: float) -> date | None:
    """Return the day of the first test, if that long ago showed the same small difference. Unequal leads do that."""
    policy = test.comparison.built_in
    if policy is None or 100 * abs(ratio - 1) > policy.up_to_pct:
        return None
    first = test.results.as_reference(result.position, test.results.days(result.position)[0])
    ratios = _ratios(test, [first]) if (result.day - first.day).days >= policy.after_days else []
    return first.day if ratios and 100 * abs(ratio - ratios[0]) <= policy.within_pct else None


def _is_unconfirmed_slip(test: ComparedTest, result: Result, reference: Reference, factor: float | None) -> bool:
    """Return True if the result looks like a slip, and no other measurement is as far off in the same direction."""
    ratio = result.value / reference.value
    if not is_slip(ratio, factor):
        return False
    own = test.results.of(result.position)
    index = own.index(result)
    before_and_after = own[max(index - 1, 0) : index] + own[index + 1 : index + 2]
    repeats = [each.value / (test.reference(each) or reference).value for each in before_and_after]
    if reference.phases:  # Against an earlier test, a whole sheet in the wrong unit would confirm itself.
        repeats += _ratios(test, test.results.neighbours(result))
    return not any(is_slip(repeat, factor) and (repeat > 1) == (ratio > 1) for repeat in repeats)


def _ratios(test: ComparedTest, results: list[Result]) -> list[float]:
    """Return each result over its reference, for those that have one."""
    return [result.value / reference.value for result in results if (reference := test.reference(result))]


def _is_lone_tap(test: ComparedTest, result: Result, ratio: float) -> bool:
    """Return True if no neighbouring tap shows even half of this deviation. That takes three taps to tell."""
    neighbours = test.results.neighbours(result)
    if len(neighbours) == 1 and not test.results.neighbours(result, 2):
        return False
    ratios = _ratios(test, neighbours)
    return bool(ratios) and all(2 * abs(each - 1) < abs(ratio - 1) for each in ratios)


def _word(finding: Finding, shown: str, ratio: float, against: str, is_lone: bool) -> None:
    difference = f"{figure(round(100 * abs(ratio - 1), 1))} % {'above' if ratio > 1 else 'below'}"
    finding.reason = f"{shown}, {difference if round(ratio, 3) != 1 else 'in line with'} {against}"
    if is_lone:
        finding.reason += ", on this tap alone"
    if finding.grade in finding.above:
        finding.reason += f"; {finding.grade} beyond {finding.above[finding.grade]:g} %"


def compared_trends(exam_id: str, comparison: Comparison, cases: dict[Position, Case]) -> dict[Position, list[Point]]:
    """Return each part's deviation in percent at each of its tests. Those that look like slips are left out."""
    test = ComparedTest(exam_id, comparison, cases)
    trends: dict[Position, list[Point]] = {position: [] for position in cases}
    for position, case in cases.items():
        fresh = case.record.fresh_trend(comparison.of)
        results = [Result(position, when, value) for when, value in fresh if value > 0]
        known = comparison.unless_known
        if not results or (known and case.reference_value(known, results[-1].when) is not None):
            continue
        if not _is_judged_this_way(comparison, results[-1]):
            continue
        for result in results:
            reference = test.reference(result)
            if reference is None and comparison.against == "first_test":
                reference = Reference(result.value, "itself")
            if reference and not _is_unconfirmed_slip(test, result, reference, comparison.slip_factor):
                trends[position].append((result.when, 100 * (result.value / reference.value - 1)))
    return trends
