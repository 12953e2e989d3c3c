"""A long trend as two arrays. It reads as a list of points does, and makes only those that are asked for."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from math import inf
from operator import itemgetter
from typing import NamedTuple, Self, overload

import numpy as np
from numpy.typing import NDArray

Point = tuple[datetime, float]
Ticks = NDArray[np.int64]
"""Moments as microseconds since 1970."""

TICKS_A_SECOND = 1_000_000
TICKS_A_DAY = 86_400 * TICKS_A_SECOND
_EPOCH, _TICK = datetime(1970, 1, 1), timedelta.resolution
_POINTS_AT_ONCE = 256
_VALUE = itemgetter(1)


def tick_of(moment: datetime) -> int:
    """Return a moment as microseconds since 1970."""
    return (moment - _EPOCH) // _TICK


def moment_of(tick: int) -> datetime:
    """Return the moment that lies so many microseconds after 1970."""
    return _EPOCH + _TICK * tick


def moments_of(ticks: Ticks) -> list[datetime]:
    """Return the moment of each tick."""
    moments: list[datetime] = ticks.view("datetime64[us]").tolist()
    return moments


def day_starts(ticks: Ticks) -> NDArray[np.intp]:
    """Return the place of each day's first moment. The moments are in order."""
    days = ticks // TICKS_A_DAY
    return np.flatnonzero(np.concatenate(([len(ticks) > 0], days[1:] != days[:-1])))


class Points(Sequence[Point]):
    """Results in order of time. A slice shares the arrays, which are never changed."""

    __slots__ = ("ticks", "values")

    def __init__(self, ticks: Ticks, values: NDArray[np.float64]) -> None:
        self.ticks, self.values = ticks, values

    @classmethod
    def of(cls, points: Sequence[Point]) -> "Points":
        """Return any trend as arrays."""
        if isinstance(points, Points):
            return points
        ticks = np.array([tick_of(when) for when, _ in points], np.int64)
        return cls(ticks, np.array([value for _, value in points], np.float64))

    def merged_with(self, others: Sequence[Point]) -> "Points":
        """Return these points and some others, in order of time and then of value. Both are in that order already."""
        more = Points.of(others)
        if not more or not self:
            return more or self
        first = int(self.ticks.searchsorted(more.ticks[0]))  # The others are nearly always the latest.
        ticks, values = np.concatenate((self.ticks, more.ticks)), np.concatenate((self.values, more.values))
        if first < len(self):
            order = first + np.lexsort((values[first:], ticks[first:]))
            ticks[first:], values[first:] = ticks[order], values[order]
        return Points(ticks, values)

    def __len__(self) -> int:
        return len(self.ticks)

    @overload
    def __getitem__(self, place: int) -> Point: ...
    @overload
    def __getitem__(self, place: slice) -> Self: ...
    def __getitem__(self, place: int | slice) -> Point | Self:
        if isinstance(place, slice):
            return type(self)(self.ticks[place], self.values[place])
        return moment_of(self.ticks.item(place)), self.values.item(place)

    def __iter__(self) -> Iterator[Point]:
        for first in range(0, len(self), _POINTS_AT_ONCE):
            some = slice(first, first + _POINTS_AT_ONCE)
            yield from zip(moments_of(self.ticks[some]), self.values[some].tolist(), strict=True)

    def __reversed__(self) -> Iterator[Point]:
        return iter(self[::-1])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list | Points) and list(self) == list(other)

    __hash__ = None  # type: ignore[assignment]

    def __add__(self, other: Sequence[Point]) -> list[Point]:
        return [*self, *other]  # Programs have been given lists as an assessment's trends.

    def __repr__(self) -> str:
        return f"<Points: {len(self):,}>"


class Day(NamedTuple):
    """One day of a trend. `highest` is the first of its highest points."""

    last: Point
    highest: Point
    lowest_value: float


def days_of(points: Points) -> Iterator[Day]:
    """Yield each day of a trend that has any points."""
    if not points:
        return
    starts = day_starts(points.ticks)
    ends = np.append(starts[1:], len(points))
    at_peak = np.flatnonzero(points.values == np.maximum.reduceat(points.values, starts).repeat(ends - starts))
    peaks = at_peak[at_peak.searchsorted(starts)]
    lasts, highs = (Points(points.ticks[places], points.values[places]) for places in (ends - 1, peaks))
    yield from map(Day, lasts, highs, np.minimum.reduceat(points.values, starts).tolist())


def points_before(trend: Sequence[Point], moment: datetime) -> int:
    """Return how many of a trend's points are earlier than a moment."""
    if isinstance(trend, Points):
        return int(trend.ticks.searchsorted(tick_of(moment)))
    return bisect_left(trend, (moment,))


def points_until(trend: Sequence[Point], moment: datetime) -> int:
    """Return how many of a trend's points are no later than a moment."""
    if isinstance(trend, Points):
        return int(trend.ticks.searchsorted(tick_of(moment), "right"))
    return bisect_right(trend, (moment, inf))


def highest(trend: Sequence[Point]) -> Point:
    """Return the first of a trend's highest points."""
    return trend[int(trend.values.argmax())] if isinstance(trend, Points) else max(trend, key=_VALUE)


def lowest(trend: Sequence[Point]) -> Point:
    """Return the first of a trend's lowest points."""
    return trend[int(trend.values.argmin())] if isinstance(trend, Points) else min(trend, key=_VALUE)


def at_shared_times(trends: Sequence[Sequence[Point]]) -> tuple[Ticks, NDArray[np.float64]]:
    """Return the times that all these trends have, and a row of each one's values then. Of ties, the last counts."""
    all_points = [Points.of(trend) for trend in trends]
    ticks = all_points[0].ticks
    is_last_of_time = np.append(ticks[1:] != ticks[:-1], True)[: len(ticks)]
    if all(np.array_equal(points.ticks, ticks) for points in all_points):  # As a monitor's gases nearly always do.
        return ticks[is_last_of_time], np.array([points.values[is_last_of_time] for points in all_points])
    ticks = ticks[is_last_of_time]
    for points in all_points[1:]:
        ticks = ticks[points.ticks.searchsorted(ticks) < points.ticks.searchsorted(ticks, "right")]
    return ticks, np.array([points.values[points.ticks.searchsorted(ticks, "right") - 1] for points in all_points])
