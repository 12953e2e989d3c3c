"""Grades each gas by the standard in force: its level, its last rise and its rate."""

import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import pairwise
from operator import itemgetter, mul

from engine.assessment import Trend
from engine.dates import day
from engine.record.case import Case
from engine.record.moments import start_of
from engine.record.points import lowest as lowest_of
from engine.record.points import points_before
from engine.wording import figure
from signatures.schema.base import GRADE_RANK, Context, Grade, OffNormal, Origin, applies
from signatures.schema.gas import Gas, GasRow, GasStandard, GasTable, RateTable

Point = tuple[datetime, float]

DAYS_PER_YEAR = 365.25
_LATE_CONFIRMATION = 1.5
"""A confirmation sample that comes somewhat after the month asked for still counts as one."""


@dataclass(slots=True)
class GasGrade:
    ppm: float
    grade: Grade | None = None
    """None where the standard has no limit for the gas."""
    level: Grade | None = None
    """The grade of the level alone."""
    reasons: list[str] = field(default_factory=list)
    origin: Origin | None = None
    thresholds: dict[OffNormal, float] = field(default_factory=dict)
    rate_ppm_per_year: float | None = None
    rising: bool = False
    """Its last rise or its rate is over a limit."""
    unconfirmed_rise: bool = False

    def raise_to(self, grade: Grade, reason: str, origin: Origin) -> None:
        self.reasons.append(reason)
        if GRADE_RANK[grade] > GRADE_RANK[self.grade or "normal"]:
            self.grade, self.origin = grade, origin


def beyond_noise(gas: Gas, name: str, before_ppm: float, after_ppm: float) -> bool:
    return after_ppm - before_ppm > gas.noise_ppm.get(name, 0) + gas.noise_fraction * before_ppm


def air_ratio(case: Case) -> float | None:
    """Return the latest O₂/N₂, or the one that the oil's preservation suggests.

    It is None when it is unknown or hovers round the dividing line. Both take the stricter column.
    """
    gas = case.knowledge.gas
    oxygen, nitrogen = (dict(case.record.fresh_trend(name)[-3:]) for name in gas.air)
    ratios = [oxygen[when] / ppm for when, ppm in nitrogen.items() if when in oxygen and ppm > 0]
    if not ratios:
        return gas.assumed_air_ratio.get(str(case.context.get("preservation")))
    flip = gas.air_ratio_flip
    middle = ((flip.from_ or 0) + (flip.up_to or 0)) / 2
    hovering = flip.holds(ratios[-1]) and any(ratio > middle and flip.holds(ratio) for ratio in ratios[:-1])
    return None if hovering else ratios[-1]


class Grader:
    """One standard's tables, with the columns chosen for one asset."""

    def __init__(self, gas: Gas, standard: GasStandard, context: Context, shortest_gap_days: float) -> None:
        """`shortest_gap_days` lies between the asset's two closest visits. Most units need no search for close ones."""
        self._has_several_a_day = shortest_gap_days < 1
        self._has_resamples = shortest_gap_days <= (standard.confirm_within_days or 0) * _LATE_CONFIRMATION + 1
        self._gas, self._standard, self._context = gas, standard, context
        by_grade = sorted(standard.levels.items(), key=lambda item: GRADE_RANK[item[0]])
        self._levels = [(grade, table, row) for grade, table in by_grade if (row := _row(table, context))]
        self._delta = _row(standard.delta, context)
        self._extreme_rise = _row(standard.extreme_rise, context)
        self._windows: dict[tuple[datetime, ...], _Window | None] = {}
        self.column = next((row.title for _, _, row in self._levels if row.title), "")

    def grade(self, name: str, trend: Trend) -> GasGrade:
        result = self._grade_level(name, trend[-1][1])
        daily = _spaced(trend, 1) if self._has_several_a_day else trend[-_RECENT_SAMPLES:]
        points, confirming = self._without_suspects(name, daily)
        by_level = len(result.reasons)
        if len(points) > 1:
            self._grade_rise(name, points, trend, result)
            if table := self._standard.rate:
                self._grade_rate(name, points, table, result)
                if result.rate_ppm_per_year is None and len(points) > table.samples[1]:
                    # Sampled so often that the newest few span too short a time, which must not switch the test off.
                    gap_days = math.ceil(31 * table.span_months[0] / max(table.samples[1] - 1, 1))
                    self._grade_rate(name, _spaced(trend, gap_days), table, result)
        result.rising = len(result.reasons) > by_level
        risen_only = result.level == "normal" and result.grade != "normal"
        result.unconfirmed_rise = risen_only and not confirming and self._standard.confirm_within_days is not None
        return result

    def _grade_level(self, name: str, ppm: float) -> GasGrade:
        result = GasGrade(ppm)
        exceeded: tuple[Grade, GasTable, float] | None = None
        for grade, table, row in self._levels:
            if (limit := row.ppm.get(name)) is None:
                continue
            result.thresholds[grade] = limit
            if result.grade is None:
                result.grade, result.origin = "normal", table.origin
            if ppm > limit and ppm > self._gas.noise_ppm.get(name, 0):
                exceeded = grade, table, limit
        if exceeded:
            worst, table, limit = exceeded
            result.raise_to(worst, f"above {table.title} ({figure(limit)} ppm)", table.origin)
        result.level = result.grade
        return result

    def _jumped(self, name: str, before_ppm: float, after_ppm: float, row: GasRow | None) -> bool:
        limit = row.ppm.get(name) if row else None
        return (
            limit is not None
            and after_ppm - before_ppm > limit
            and beyond_noise(self._gas, name, before_ppm, after_ppm)
        )

    def _without_suspects(self, name: str, points: Trend) -> tuple[Trend, bool]:
        """A jump's confirmation sample takes its place. Also says whether the last sample is such a confirmation."""
        days = self._standard.confirm_within_days
        if days is None or len(points) < 3 or not self._has_resamples:
            return points, False
        kept, confirming = [points[0]], False
        longest_wait = timedelta(days * _LATE_CONFIRMATION)
        for point, following in pairwise(points[1:]):
            resampled = following[0] - point[0] <= longest_wait
            confirming = resampled and not confirming and self._jumped(name, kept[-1][1], point[1], self._delta)
            if not confirming:
                kept.append(point)
        return [*kept, points[-1]], confirming

    def _grade_rise(self, name: str, points: Trend, trend: Trend, result: GasGrade) -> None:
        previous, (now, ppm) = points[-2:]
        standard = self._standard
        if standard.extreme_rise and self._extreme_rise and ppm > self._extreme_rise.ppm.get(name, math.inf):
            lowest = self._lowest_recent(trend, previous, now)
            if lowest and self._jumped(name, lowest[1], ppm, self._extreme_rise):
                reason = _rise_reason(lowest, ppm, standard.extreme_rise, self._extreme_rise.ppm[name])
                result.raise_to("unacceptable", reason, standard.extreme_rise.origin)
                return
        if standard.delta and self._delta and self._jumped(name, previous[1], ppm, self._delta):
            reason = _rise_reason(previous, ppm, standard.delta, self._delta.ppm[name])
            result.raise_to("marginal", reason, standard.delta.origin)

    def _lowest_recent(self, trend: Trend, previous: Point, now: datetime) -> Point | None:
        """Return the lowest earlier result that is recent enough to measure an extreme rise from."""
        start = points_before(trend, now - timedelta(self._gas.extreme_rise_days))
        of_earlier_days = trend[start : points_before(trend, start_of(now.date()))]
        recent = [lowest_of(of_earlier_days)] if of_earlier_days else []
        if (now - previous[0]).days <= self._gas.added_gas_days:
            recent.append(previous)
        return min(recent, key=itemgetter(1), default=None)

    def _grade_rate(self, name: str, points: Trend, table: RateTable, result: GasGrade) -> None:
        times, values = zip(*points[-table.samples[1] :], strict=True)
        if times not in self._windows:  # The gases nearly always share their dates.
            self._windows[times] = _rate_window(times, table, self._context)
        if (window := self._windows[times]) is None:
            return
        values = values[-len(window.slope_weights) :]
        rate = result.rate_ppm_per_year = sum(map(mul, window.slope_weights, values))
        end_ppm = sum(values) / len(values) + rate * window.years_since_middle
        limit = window.limits.get(name)
        # The line and the last sample must both show the growth: one stray value in the middle tilts the line alone.
        start_ppm = max(end_ppm - rate * window.years, 0)
        if limit is not None and rate > limit and beyond_noise(self._gas, name, start_ppm, min(end_ppm, result.ppm)):
            shown = f"{rate:,.3g}" if rate < 999 else f"{rate:,.0f}"
            result.raise_to(table.grade, f"growing by {shown} ppm a year ({_allowance(table, limit)})", table.origin)


def _rise_reason(start: Point, ppm: float, table: GasTable, limit: float) -> str:
    then, before_ppm = start
    return f"up {figure(ppm - before_ppm)} ppm since {day(then)} ({_allowance(table, limit)})"


def _allowance(table: GasTable, limit: float) -> str:
    return f"{table.title} allows {figure(limit) if limit else 'no increase'}"


def _row(table: GasTable | None, context: Context) -> GasRow | None:
    for row in table.rows if table else ():
        if applies(row.when, context):
            return row
    return None


_RECENT_SAMPLES = 12
"""Enough for any rate window, with room for confirmation samples."""


def _spaced(trend: Trend, gap_days: int) -> Trend:
    """The latest results that lie at least this many calendar days apart."""
    days: list[Point] = []
    end = len(trend)
    while end and len(days) < _RECENT_SAMPLES:
        days.append(trend[end - 1])
        end = points_before(trend, start_of(days[-1][0].date()) - timedelta(gap_days - 1))
    return days[::-1]


def _months(start: datetime, end: datetime) -> float:
    """By the calendar, so that 1 January to 1 May is four months although it is only 120 days."""
    return 12 * (end.year - start.year) + end.month - start.month + (end.day - start.day) / 31


@dataclass(slots=True)
class _Window:
    """The latest samples that give a rate. Their least-squares slope is a weighted sum of their values."""

    slope_weights: list[float]
    years: float
    years_since_middle: float
    limits: dict[str, float]


def _rate_window(times: tuple[datetime, ...], table: RateTable, context: Context) -> _Window | None:
    end = times[-1]
    inside = [when for when in times if _months(when, end) <= table.span_months[1]]
    span_months = _months(inside[0], end)
    if len(inside) < max(table.samples[0], 2) or span_months < table.span_months[0]:
        return None
    years_ago = [(end.toordinal() - when.toordinal()) / DAYS_PER_YEAR for when in inside]
    middle = sum(years_ago) / len(years_ago)
    spread = sum((middle - ago) ** 2 for ago in years_ago)
    row = _row(table, {**context, "span_months": span_months})
    return _Window([(middle - ago) / spread for ago in years_ago], years_ago[0], middle, row.ppm if row else {})
