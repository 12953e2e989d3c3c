"""Each exam's results by who measured them. A monitor's readings are reduced to one value for each day."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import datetime
from math import inf
from statistics import median

import numpy as np

from engine.assessment import Trend
from engine.record.medians import come_often, daily_medians, running_medians, smoothed
from engine.record.moments import start_of
from engine.record.packed_visits import PackedVisits, mixed_visits
from engine.record.points import Point, Points, day_starts, points_before, points_until
from engine.record.visits import Visit


class Instruments:
    """The results of a whole record, told apart by source. Every earlier view of that record shares this work."""

    def __init__(self, visits: Sequence[Visit]) -> None:
        self._visits = visits
        self._by_source: dict[str, tuple[Trend, Points]] = {}
        self._levels: dict[str, Points] = {}
        self._whole_days: dict[tuple[str, int], list[Point]] = {}
        self._last_of_days: dict[str, Trend] = {}

    def samples(self, exam_id: str, start: datetime, end: datetime) -> Trend:
        """Return the highest result of each time's samples, between two moments."""
        return between(self._split(exam_id)[0], start, end)

    def readings(self, exam_id: str) -> Points:
        """Return all the readings of a monitor."""
        return self._split(exam_id)[1]

    def levels(self, exam_id: str, pooled: int) -> Points:
        """Return a monitor's level as it was known at each reading: the median of the last `pooled` readings."""
        if exam_id not in self._levels:
            self._levels[exam_id] = running_medians(self.readings(exam_id), pooled, ahead=0)
        return self._levels[exam_id]

    def days(self, exam_id: str, start: datetime, end: datetime, pooled: int) -> tuple[Trend, float]:
        """Return a monitor's median for each day between two moments, and its last reading.

        The last median is of the latest `pooled` readings only, so that a fault shows soon. Each earlier reading first
        gives way to the median of those around it, so that a glitch cannot speak for a day with few readings.
        """
        first = points_before(self.readings(exam_id), start)
        readings = self.readings(exam_id)[first:]
        count = points_until(readings, end)
        if count == 0:
            return [], 0.0
        if (exam_id, first) not in self._whole_days:
            self._whole_days[exam_id, first] = self._medians_of_days(exam_id, first, pooled)
        now, last_reading = readings[count - 1]
        pool = readings[max(count - pooled, 0) : count]
        pool = pool if come_often(pool) else pool[-1:]
        broken_day = start_of(pool[0][0].date())
        whole_days = self._whole_days[exam_id, first]
        medians = whole_days[: points_before(whole_days, broken_day)]
        rest_of_that_day = smoothed(readings, pooled, points_before(readings, broken_day), count - len(pool))
        if rest_of_that_day and (until := rest_of_that_day[-1][0]) < now:
            medians.append((until, median(rest_of_that_day.values.tolist())))
        medians.append((now, median(pool.values.tolist())))
        return medians, last_reading

    def _medians_of_days(self, exam_id: str, first: int, pooled: int) -> list[Point]:
        """Return the daily medians from a reading on. Those of packed readings are kept for the next assessment."""
        readings, settled, end = self.readings(exam_id)[first:], [], 0
        if isinstance(self._visits, PackedVisits):
            packed = self._visits.packed
            of_packed = packed.of_exam(exam_id)[first:]
            # A day is settled if the readings are the packed ones up to its end, and for a pool beyond.
            alike = _count_alike(readings, of_packed) - pooled - 1
            if alike > len(readings) // 2:
                key = "daily medians", exam_id, first, pooled
                if key not in packed.worked_out:
                    packed.worked_out[key] = daily_medians(smoothed(of_packed, pooled, 0, len(of_packed)))
                first_open_day = start_of(readings[alike][0].date())
                settled = packed.worked_out[key][: points_before(packed.worked_out[key], first_open_day)]
                end = points_before(readings, first_open_day)
        return settled + daily_medians(smoothed(readings, pooled, end, len(readings)))

    def last_of_each_day(self, exam_id: str, trend: Trend) -> Trend:
        """Return the last result of each day. `trend` is the exam's in the whole record."""
        if exam_id not in self._last_of_days:
            if isinstance(trend, Points):
                last = np.append(day_starts(trend.ticks), len(trend))[1:] - 1
                trend = Points(trend.ticks[last], trend.values[last])
            self._last_of_days[exam_id] = list({point[0].date(): point for point in trend}.values())
        return self._last_of_days[exam_id]

    def _split(self, exam_id: str) -> tuple[Trend, Points]:
        if exam_id not in self._by_source:
            samples: list[Point] = []
            readings: list[Point] = []
            packed, unpacked = Points.of([]), set()
            if isinstance(self._visits, PackedVisits):
                packed, unpacked = self._visits.readings_of(exam_id), set(map(id, self._visits.unpacked.values()))
            for visit in mixed_visits(self._visits):
                for sample in visit.samples:
                    value = sample.values.get(exam_id, "")
                    if isinstance(value, str) or id(sample) in unpacked:
                        continue
                    if sample.source == "monitor":
                        readings.append((sample.taken or visit.when, float(value)))
                    else:
                        samples.append((visit.when, float(value)))
            self._by_source[exam_id] = highest_at_each_time(sorted(samples)), packed.merged_with(sorted(readings))
        return self._by_source[exam_id]


def _count_alike(one: Points, other: Points) -> int:
    """Return how many points two trends have in common at their start."""
    count = min(len(one), len(other))
    differs = (one.ticks[:count] != other.ticks[:count]) | (one.values[:count] != other.values[:count])
    return int(differs.argmax()) if differs.any() else count


def trend_before(trend: Trend, when: datetime) -> Trend:
    """Return the results that are earlier than this time."""
    return trend[: bisect_left(trend, (when,))]


def between(trend: Trend, start: datetime, end: datetime) -> Trend:
    """Return the results from one moment up to another, both included."""
    return trend[bisect_left(trend, (start,)) : bisect_right(trend, (end, inf))]


def highest_at_each_time(trend: Trend) -> Trend:
    return list(dict(trend).items())  # A trend is sorted, so the highest value of each time comes last.
