"""Each exam's results by who measured them. A monitor's readings are reduced to one value for each day."""

from bisect import bisect_left, bisect_right
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from math import inf
from statistics import median
from typing import TYPE_CHECKING

from engine.assessment import Trend
from engine.record.moments import start_of

if TYPE_CHECKING:
    from engine.record.visits import Visit

_LONGEST_WAIT = timedelta(hours=18)
"""A monitor that reads only once a day is too slow to wait for, so each of its readings counts as a sample does."""


class Instruments:
    """The results of a whole record, told apart by source. Every earlier view of that record shares this work."""

    def __init__(self, visits: "list[Visit]") -> None:
        self._visits = visits
        self._by_source: dict[str, tuple[Trend, Trend]] = {}
        self._levels: dict[str, Trend] = {}
        self._smoothed: dict[tuple[str, datetime], tuple[Trend, Trend]] = {}
        self._last_of_days: dict[str, Trend] = {}

    def samples(self, exam_id: str, start: datetime, end: datetime) -> Trend:
        """Return the highest result of each time's samples, between two moments."""
        return between(self._split(exam_id)[0], start, end)

    def readings(self, exam_id: str) -> Trend:
        """Return all the readings of a monitor."""
        return self._split(exam_id)[1]

    def levels(self, exam_id: str, pooled: int) -> Trend:
        """Return a monitor's level as it was known at each reading: the median of the last `pooled` readings."""
        if exam_id not in self._levels:
            self._levels[exam_id] = _running_medians(self.readings(exam_id), pooled, ahead=0)
        return self._levels[exam_id]

    def days(self, exam_id: str, start: datetime, end: datetime, pooled: int) -> tuple[Trend, float]:
        """Return a monitor's median for each day between two moments, and its last reading.

        The last median is of the latest `pooled` readings only, so that a fault shows soon. Each earlier reading first
        gives way to the median of those around it, so that a glitch cannot speak for a day with few readings.
        """
        readings = self.readings(exam_id)
        first, last = bisect_left(readings, (start,)), bisect_right(readings, (end, inf))
        if first >= last:
            return [], 0.0
        if (exam_id, start) not in self._smoothed:
            smoothed = _running_medians(readings[first:], pooled, ahead=pooled // 2)
            self._smoothed[exam_id, start] = smoothed, _daily_medians(smoothed)
        smoothed, of_whole_days = self._smoothed[exam_id, start]
        now, last_reading = readings[last - 1]
        pool = readings[max(first, last - pooled) : last]
        pool = pool if _come_often(pool) else pool[-1:]
        broken_day = start_of(pool[0][0].date())
        rest_of_that_day = smoothed[bisect_left(smoothed, (broken_day,)) : last - first - len(pool)]
        medians = trend_before(of_whole_days, broken_day)
        medians += trend_before(_daily_medians(rest_of_that_day), now)
        medians.append((now, median(value for _, value in pool)))
        return medians, last_reading

    def last_of_each_day(self, exam_id: str, trend: Trend) -> Trend:
        """Return the last result of each day. `trend` is the exam's in the whole record."""
        if exam_id not in self._last_of_days:
            self._last_of_days[exam_id] = list({point[0].date(): point for point in trend}.values())
        return self._last_of_days[exam_id]

    def _split(self, exam_id: str) -> tuple[Trend, Trend]:
        if exam_id not in self._by_source:
            samples: Trend = []
            readings: Trend = []
            for visit in self._visits:
                for sample in visit.samples:
                    value = sample.values.get(exam_id, "")
                    if isinstance(value, str):
                        continue
                    if sample.source == "monitor":
                        readings.append((sample.taken or visit.when, float(value)))
                    else:
                        samples.append((visit.when, float(value)))
            self._by_source[exam_id] = highest_at_each_time(sorted(samples)), sorted(readings)
        return self._by_source[exam_id]


def _running_medians(readings: Trend, pooled: int, ahead: int) -> Trend:
    """Return each reading as the median of `pooled` in a row, of which `ahead` come after it. Midnight is no break."""
    values = [value for _, value in readings]
    last_start = max(len(values) - pooled, 0)
    medians = []
    for index, (when, value) in enumerate(readings):
        end = index + ahead + 1
        start = min(max(end - pooled, 0), last_start)
        level = median(values[start : start + pooled])
        is_outvoted = level != value and _come_often(readings[max(end - pooled, 0) : max(end, 2)])
        medians.append((when, level if is_outvoted else value))
    return medians


def _come_often(readings: Trend) -> bool:
    """Return True if any two readings lie close together. A gap in the record does not make a monitor a slow one."""
    return any(later - earlier < _LONGEST_WAIT for (earlier, _), (later, _) in pairwise(readings))


def _daily_medians(readings: Trend) -> Trend:
    medians = []
    for _, group in groupby(readings, key=lambda point: point[0].date()):
        times, values = zip(*group, strict=True)
        medians.append((times[-1], median(values)))
    return medians


def trend_before(trend: Trend, when: datetime) -> Trend:
    """Return the results that are earlier than this time."""
    return trend[: bisect_left(trend, (when,))]


def between(trend: Trend, start: datetime, end: datetime) -> Trend:
    """Return the results from one moment up to another, both included."""
    return trend[bisect_left(trend, (start,)) : bisect_right(trend, (end, inf))]


def highest_at_each_time(trend: Trend) -> Trend:
    return list(dict(trend).items())  # A trend is sorted, so the highest value of each time comes last.
