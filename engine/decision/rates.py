"""Works out the rate of an exam, or the ratio of two, and keeps the results that it rests on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from statistics import linear_regression

from engine.assessment import Trend
from engine.dates import day
from engine.grading.findings import Findings, calculated_trend
from engine.parts.views import Views
from engine.record.case import Case
from engine.record.instruments import between
from engine.record.points import Point
from engine.record.visits import Visit
from engine.wording import figure, fill, mid_sentence, quantity
from signatures.facts import asset_facts
from signatures.schema.base import Band
from signatures.schema.decision import Rates
from signatures.schema.knowledge import Knowledge

_YEAR = timedelta(365.25)
_DECIMALS = 9
"""A ratio of exactly 3 must not miss a rule's bound by a rounding error."""


@dataclass(frozen=True, slots=True)
class UsedResult:
    """One result that went into a rate or a ratio."""

    exam: str
    """As it was measured or calculated. That can be one method of `finding`."""
    finding: str
    when: datetime
    value: float


@dataclass(frozen=True, slots=True)
class WorkedOut:
    """A rate or a ratio, with its evidence."""

    value: float
    sentence: str
    results: list[UsedResult]
    """Oldest first."""
    case: Case
    """That of the unit, or of the part that the results belong to."""

    @property
    def when(self) -> datetime:
        return self.results[-1].when

    @property
    def findings(self) -> list[str]:
        return list(dict.fromkeys(result.finding for result in self.results))


def work_out(views: Views, seen: Findings, exams: list[str]) -> WorkedOut | None:
    """Return the rate of one exam or the ratio of two, or None if it is unknown.

    For an exam of parts, it is that of the part whose result stands among the findings that are `seen`.
    """
    keys = [seen.case.knowledge.exams[exam_id].reports_as or exam_id for exam_id in exams]
    if not all(key in seen.by_exam for key in keys):
        return None
    holders = (each for each in views.of_parts if each.by_exam.get(keys[0]) is seen.by_exam[keys[0]])
    holder = next(holders, views.unit)
    if not all(key in holder.by_exam for key in keys):
        return None
    ways = [_latest_method(holder.case, exam_id) for exam_id in exams]
    return _rate(holder.case, ways[0]) if len(ways) == 1 else _ratio(holder.case, *ways)


def _latest_method(case: Case, exam_id: str) -> str:
    """Return the way in which an exam was last measured. Two methods give different numbers, so they are not mixed."""
    trends, exams = case.record.trends, case.profile.signatures.exams
    ways = [exam_id, *(key for key, exam in exams.items() if exam.reports_as == exam_id)]
    return max((way for way in ways if way in trends), key=lambda way: trends[way][-1][0], default=exam_id)


def _rate(case: Case, exam_id: str) -> WorkedOut | None:
    """Return the slope a year, by least squares. Of a laboratory's and a monitor's, the steeper stands."""
    policy = case.knowledge.decision.rates
    windows = [(window, is_monitor) for trend, is_monitor in _trends(case, exam_id) if (window := _last(trend, policy))]
    if not windows:
        return None
    window, is_monitor = max(windows, key=lambda pair: abs(_slope_per_year(pair[0])))
    rate, unit = _slope_per_year(window), case.knowledge.exams[exam_id].unit
    first, last = (f"{quantity(value, unit)} on {day(when)}" for when, value in (window[0], window[-1]))
    words = {
        "exam": _title(case, exam_id),
        "rate": quantity(float(f"{abs(rate):.3g}"), unit),
        "results": f"from {first} to {last}, in {len(window)} {'days of readings' if is_monitor else 'results'}",
    }
    sentence = fill(policy.steady if rate == 0 else policy.rising if rate > 0 else policy.falling, words)
    # A monitor's day is a median and no result, so its last reading speaks for all.
    cited = window[-1:] if is_monitor else window
    return WorkedOut(rate, sentence, [_used(case, exam_id, *point) for point in cited], case)


def _trends(case: Case, exam_id: str) -> list[tuple[Trend, bool]]:
    """Return the results since the last work, and whether they are a monitor's. Its offset would look like a trend."""
    record = case.record
    fresh = record.fresh_trend(exam_id)
    if calculated := _calculated_if_later(case, exam_id):
        return [(calculated, False)]
    if not fresh or not record.has_monitor:
        return [(fresh, False)]
    start, end = fresh[0][0], fresh[-1][0]
    samples = record.instruments.samples(exam_id, start, end)
    days, _ = record.instruments.days(exam_id, start, end, case.knowledge.gas.gassing.monitor_readings)
    # An instrument that has long been out of use says nothing of today.
    in_use_since = end - timedelta(case.knowledge.valid_days(exam_id))
    return [pair for pair in ((samples, False), (days, True)) if between(pair[0], in_use_since, end)]


def _calculated_if_later(case: Case, exam_id: str) -> Trend:
    """Return the numbers that are calculated for an exam, unless it has been measured as lately."""
    calculated, measured = calculated_trend(case, exam_id), case.record.trends.get(exam_id)
    return calculated if calculated and (not measured or calculated[-1][0] > measured[-1][0]) else []


def _last(trend: Trend, policy: Rates) -> Trend:
    """Return the fewest latest results, one a day, that are enough for a rate. Empty if there are not enough."""
    window: list[Point] = []
    for when, value in reversed(trend):
        if window and when.date() == window[-1][0].date():
            continue
        span_days = (trend[-1][0].date() - when.date()).days
        if span_days > policy.within_days:
            break
        window.append((when, value))
        if len(window) >= policy.fewest_results and span_days >= policy.least_days:
            return window[::-1]
    return []


def _slope_per_year(window: Trend) -> float:
    years = [(when.date() - window[0][0].date()) / _YEAR for when, _ in window]
    return round(linear_regression(years, [value for _, value in window]).slope, _DECIMALS)


def _ratio(case: Case, exam_id: str, divisor_id: str) -> WorkedOut | None:
    """Return the ratio in the last sample that holds both exams, unless work and a newer result have replaced it."""
    record, exams = case.record, case.knowledge.exams
    start = max(record.restart_of(name, record.work) for name in (exam_id, divisor_id))
    top_in, bottom_in = _reader(case, exam_id), _reader(case, divisor_id)
    pairs: list[tuple[datetime, float, float]] = []
    for visit in reversed(record.visits):
        if visit.when < (pairs[0][0] if pairs else start):
            break
        if (top := top_in(visit)) is not None and (bottom := bottom_in(visit)) is not None:
            pairs.append((visit.when, top, bottom))
    if not pairs:
        return None
    when, top, bottom = max(pairs)  # Of samples that tie, the higher stands, as it does for a gas.
    if bottom == 0:
        return None
    ratio = round(top / bottom, _DECIMALS)
    amounts = f"{quantity(top, exams[exam_id].unit)} and {quantity(bottom, exams[divisor_id].unit)}"
    words = {
        "exam": _title(case, exam_id),
        "divisor": mid_sentence(exams[divisor_id].title),
        "ratio": figure(ratio),
        "results": f"{amounts} on {day(when)}",
    }
    results = [_used(case, exam_id, when, top), _used(case, divisor_id, when, bottom)]
    return WorkedOut(ratio, fill(case.knowledge.decision.rates.ratio, words), results, case)


def _reader(case: Case, exam_id: str) -> Callable[[Visit], float | None]:
    """Return a function that gives an exam's number at a visit, whether it is measured or calculated."""
    calculated = dict(calculated_trend(case, exam_id))

    def number_at(visit: Visit) -> float | None:
        value = visit.values.get(exam_id, calculated.get(visit.when))
        return None if value is None or isinstance(value, str) else float(value)

    return number_at


def _used(case: Case, exam_id: str, when: datetime, value: float) -> UsedResult:
    return UsedResult(exam_id, case.knowledge.exams[exam_id].reports_as or exam_id, when, value)


def _title(case: Case, exam_id: str) -> str:
    return case.knowledge.exams[exam_id].title + (f" ({case.position})" if case.position else "")


@lru_cache(maxsize=8)
def rules_for_each_part(knowledge: Knowledge) -> dict[str, set[str]]:
    """Return the rules about the asset that need a rate or ratio of a part, each with the findings that it needs.

    They are tried on every part, since the one that changes fastest need not be the one with the worst result.
    """
    declared, exams = asset_facts(knowledge), knowledge.exams
    needs = {}
    for key, rule in knowledge.decision.rules.items():
        tested = [declared[name] for name, wanted in rule.when.items() if name in declared and isinstance(wanted, Band)]
        of_parts = {exams[name].reports_as or name for fact in tested for name in fact.inputs if exams[name].part}
        if of_parts and rule.about == "asset":
            needs[key] = of_parts
    return needs


def views_by_part(views: Views) -> Iterator[Findings]:
    """Yield the unit's findings once for each part that such a rule may fire on, with that part's own in place."""
    knowledge = views.unit.case.knowledge
    needed = set[str]().union(*rules_for_each_part(knowledge).values())
    for part in (part for part in views.of_parts if not needed.isdisjoint(part.by_exam)):
        kinds = {knowledge.exams[key].part for key in part.by_exam}
        view = views.unit.only([key for key in views.unit.by_exam if knowledge.exams[key].part not in kinds])
        view.take_worst_of(part)
        yield view
