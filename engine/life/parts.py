"""The time to a limit of each bushing, tap or compartment whose results are worsening."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.assessment import RankedFault, SkippedLife, Trend
from engine.dates import day
from engine.grading.findings import Findings, calculated_trend
from engine.life.feeds import LifeEvidence
from engine.life.recipes import Recipe, measured_exam
from engine.parts.comparisons import compared_trends
from engine.parts.positions import Position
from engine.parts.records import SEPARATE_KINDS
from engine.record.case import Case
from engine.wording import listed, mid_sentence, quantity
from rul_models.interface import Estimate, ModelError
from rul_models.intervals import figure, in_words, significant
from rul_models.registry import estimate_life
from rul_models.worsening import is_worsening, years_at_latest_pace
from signatures.schema.base import CONDITION_RANK
from signatures.schema.exams import Exam

_DAYS_PER_YEAR = 365.25


def part_lives(
    case: Case, recipes: dict[str, Recipe], faults: list[RankedFault]
) -> tuple[list[Estimate], list[SkippedLife]]:
    """Return an estimate for each part that is heading for a limit, the soonest first, and the models that failed.

    A sound part gets none. Where one test has several limits, only the one that is reached first is given.
    """
    found: list[tuple[str, Estimate]] = []
    failed = []
    tested_exams = set(case.record.trends).union(*[part.record.trends for part in case.parts])
    for key, recipe in recipes.items():
        if tested_exams.isdisjoint(recipe.worsening_exams):
            continue
        exam_id = recipe.sources["values"].of
        try:
            for part, trend in _trends(case, exam_id, recipe.worsening_exams):
                if estimate := _life_of_part(part, trend, exam_id, recipe, faults):
                    test = case.knowledge.exams[exam_id].reports_as or exam_id
                    found.append((test, replace(estimate, signature=key)))
        except ModelError as error:
            failed.append(SkippedLife(key, recipe.signature.title, str(error)))
    soonest: dict[tuple[str, str | None], Estimate] = {}
    for test, estimate in sorted(found, key=lambda pair: pair[1].rul_years.p50 or 0):
        soonest.setdefault((test, estimate.position), estimate)
    return list(soonest.values()), failed


def _trends(case: Case, exam_id: str, sources: set[str]) -> Iterator[tuple[Case, Trend]]:
    """Yield each part's results since the last work on it. Results without a position count as one more part."""
    exam = case.profile.signatures.exams.get(exam_id)
    if exam is None:
        return
    tested = {part.position: case.of_part(part) for part in case.parts if sources & part.record.trends.keys()}
    if sources & case.record.trends.keys():
        tested[Position()] = case
    if not tested:
        return
    compared = compared_trends(exam_id, exam.comparison, tested) if exam.comparison else {}
    for position, part in tested.items():
        # A result that was entered as such stands before one that is worked out for the same time.
        worked_out = compared.get(position) or calculated_trend(part, exam_id)
        given = part.record.fresh_trend(exam_id)
        given_times = {when for when, _ in given}
        trend = sorted([*given, *(point for point in worked_out if point[0] not in given_times)])
        if trend and not any(part.record.outdating_work(source, trend[-1][0]) for source in sources):
            yield part, trend


def _life_of_part(part: Case, trend: Trend, exam_id: str, recipe: Recipe, faults: list[RankedFault]) -> Estimate | None:
    signature = recipe.signature
    exam, rule = part.knowledge.exams[exam_id], signature.worsening
    if rule is None or (part.part is None and measured_exam(exam_id, part.knowledge) in part.doubted):
        return None
    trend = [point for point in trend if (trend[-1][0] - point[0]).days <= rule.over_years * _DAYS_PER_YEAR]
    is_mirrored = exam.either_sign and trend[-1][1] < 0
    judged = [(when, -value) for when, value in trend] if is_mirrored else trend
    inputs = LifeEvidence(part, Findings(part), given_trends={exam_id: judged}).inputs(recipe)
    if not {"values", "time_years", "limit", "now_years"} <= inputs.keys():
        return None
    sign = -1 if inputs.get("direction") == "falling" else 1
    time_years, badness = np.array(inputs["time_years"]), sign * np.array(inputs["values"])
    if not is_worsening(time_years, badness, rule.least_change):
        return None
    estimate = estimate_life(signature.model, **inputs)
    if estimate.rul_years.p50 is None:
        return None

    warnings = list(estimate.warnings)
    reached_years = years_at_latest_pace(time_years, badness, sign * inputs["limit"], rule.least_change)
    if reached_years is not None and (left_years := reached_years - inputs["now_years"]) < estimate.rul_years.p50:
        left = figure(max(left_years, 0))
        warnings.insert(0, f"It is speeding up: at the pace of the last two results, the years left are {left}.")
    if (part.as_of - trend[-1][0].date()).days > part.knowledge.valid_days(exam_id):
        warnings.append("The latest result is out of date: test again.")
    caveat = _caveat(part, signature.component, faults)
    title = f"{signature.title}, {part.position}" if part.position else signature.title
    limit = -inputs["limit"] if is_mirrored else inputs["limit"]
    return replace(
        estimate,
        title=title,
        position=part.position,
        summary=f"{title}: {_course(trend, limit, exam, estimate)}",
        details={**estimate.details, "worsening": True},
        caveat=caveat,
        warnings=[caveat, *warnings] if caveat else warnings,
    )


def _course(trend: Trend, limit: float, exam: Exam, estimate: Estimate) -> str:
    """Return how the results have moved, and when they reach the limit."""
    ends = trend[0], trend[-1]
    first, last = (f"{quantity(significant(value, 3), exam.unit)} on {day(when)}" for when, value in ends)
    moved = f"it went from {first} to {last}, in {len(trend)} results."
    if estimate.rul_years.p50 == 0:
        return f"{moved} The trend has reached {quantity(limit, exam.unit)}."
    years = in_words(estimate.rul_years, estimate.horizon_years)
    return f"{moved} The trend reaches {quantity(limit, exam.unit)} in {years}."


def _caveat(part: Case, component: str, faults: list[RankedFault]) -> str:
    """Return why the years must not be read as time in hand, or an empty text."""
    serious = [
        mid_sentence(fault.title)
        for fault in faults
        if CONDITION_RANK[fault.condition] >= CONDITION_RANK["alert"] and fault.id.startswith(f"{component}.")
        if fault.position in (part.position, None) or part.part is None or part.part.kind not in SEPARATE_KINDS
    ]
    return f"Do not wait for the limit. Suspected now: {listed(serious[:2])}." if serious else ""
