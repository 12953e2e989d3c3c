"""Each exam's results by who measured them. A monitor's readings are reduced to one value for each day."""

from bisect import bisect_left, bisect_right
from datetime import datetime, timedelta
from itertools import groupby
from math import inf
from statistics import median
from typing import TYPE_CHECKING

from engine.assessment import Trend
from engine.record.moments import start_of

if TYPE_CHECKING:
    from engine.record.visits import Visit


class Instruments:
    """The results of a whole record, told apart by source. Every earlier view of that record shares this work."""

    def __init__(self, visits: "list[Visit]") -> None:
        self._visits = visits
        self._by_source: dict[str, tuple[Trend, Trend]] = {}
        self._medians: dict[tuple[str, datetime], Trend] = {}
        self._last_of_days: dict[str, Trend] = {}

    def samples(self, exam_id: str, start: datetime, end: datetime) -> Trend:
        """Return the highest result of each time's samples, between two moments."""
        return between(self._split(exam_id)[0], start, end)

    def readings(self, exam_id: str) -> Trend:
        """Return all the readings of a monitor."""
        return self._split(exam_id)[1]

    def days(self, exam_id: str, start: datetime, end: datetime, pooled: int) -> tuple[Trend, float]:
        """Return a monitor's median for each day between two moments, and its last reading.

        The last median is of the latest `pooled` readings only, so that a fault shows soon.
        """
        readings = self.readings(exam_id)
        first, last = bisect_left(readings, (start,)), bisect_right(readings, (end, inf))
        if first >= last:
            return [], 0.0
        now, last_reading = readings[last - 1]
        pooled_from = max(first, last - pooled, bisect_right(readings, (now - timedelta(1), inf)))
        broken_day = start_of(readings[pooled_from][0].date())
        if (exam_id, start) not in self._medians:
            self._medians[exam_id, start] = _daily_medians(readings[first:])
        rest_of_that_day = readings[max(first, bisect_left(readings, (broken_day,))) : pooled_from]
        medians = trend_before(self._medians[exam_id, start], broken_day)
        medians += trend_before(_daily_medians(rest_of_that_day), now)
        medians.append((now, median(value for _, value in readings[pooled_from:last])))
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
