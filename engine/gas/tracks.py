"""Each gas's record as one instrument saw it, with the earlier levels that a rise is measured from."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby
from operator import itemgetter
from statistics import median, median_low
from typing import NamedTuple

from engine.assessment import Trend
from engine.record.case import Case
from engine.record.visits import trend_before
from signatures.schema.gassing import PaceTest

_PPM = itemgetter(1)
_SECONDS_PER_DAY = 86400


class Baseline(NamedTuple):
    ppm: float
    when: datetime


@dataclass(slots=True)
class Track:
    """The results of one gas, oldest first, with one value for each time."""

    points: Trend
    reading_ppm: float
    """The latest single result. For a monitor it differs from the last point, which is a median."""

    when: datetime = field(init=False)
    ppm: float = field(init=False)
    previous: tuple[datetime, float] | None = field(init=False)
    days_known: float = field(init=False)
    days_since_previous: float = field(init=False)

    def __post_init__(self) -> None:
        self.when, self.ppm = self.points[-1]
        self.previous = self.points[-2] if len(self.points) > 1 else None
        self.days_known = days_between(self.points[0][0], self.when)
        self.days_since_previous = days_between(self.previous[0], self.when) if self.previous else math.inf

    def recent(self, within_days: float) -> Trend:
        """Return the results within so many days of the latest."""
        return self.points[bisect_left(self.points, (self.when - timedelta(within_days),)) :]

    def baseline(self, test: PaceTest, scatter: float) -> Baseline | None:
        """Return the lowest earlier level within the test's look-back, or None if the gas has not risen beyond scatter.

        Results of a similar age count as their median, so that the lowest of many noisy results is not taken for the
        level. Each group is twice as long as the next newer one, which suits spans from hours to years.
        """
        start = self.when - timedelta(test.look_back_days)
        if test.within_look_back:
            first = bisect_left(self.points, (start,))
        else:
            first = max(bisect_right(self.points, (start, math.inf)) - 1, 0)
        earlier = self.points[first:-1]
        if not earlier:
            return None
        within_scatter = min(map(_PPM, earlier)) * math.exp(test.scatters * scatter)
        if max(self.ppm, earlier[-1][1]) <= within_scatter:
            return None
        by_age: dict[int, list[tuple[float, datetime]]] = defaultdict(list)
        for when, ppm in earlier:
            by_age[(self.when - when).days.bit_length()].append((ppm, when))
        newest_first = [median_low(group) for group in reversed(by_age.values())]
        return Baseline(*min(newest_first, key=itemgetter(0)))


def days_between(start: datetime, end: datetime) -> float:
    return (end - start).total_seconds() / _SECONDS_PER_DAY


def tracks_by_instrument(case: Case, gases: list[str]) -> list[dict[str, Track]]:
    """Return the laboratory's track of each gas, and the monitor's where there is one.

    They are kept apart because two instruments never agree exactly, and so that a stuck monitor cannot outvote the
    laboratory. Each begins with what the other saw before its own first result.
    """
    laboratory: dict[str, Track] = {}
    monitor: dict[str, Track] = {}
    readings_pooled = case.knowledge.gas.gassing.monitor_readings
    dip_factor = case.knowledge.gas.gassing.slips.factor
    for name in gases:
        samples, readings = case.record.fresh_trends_by_source(name)
        samples = _without_dips(samples, dip_factor)
        medians = _daily_medians(readings, readings_pooled)
        if samples:
            laboratory[name] = Track(trend_before(medians, samples[0][0]) + samples, samples[-1][1])
        if medians and not _is_replaced(case, medians, samples):
            monitor[name] = Track(trend_before(samples, medians[0][0]) + medians, readings[-1][1])
    return [tracks for tracks in (laboratory, monitor) if tracks]


def _is_replaced(case: Case, readings: Trend, samples: Trend) -> bool:
    later_samples = len(samples) - len(trend_before(samples, readings[-1][0]))
    return later_samples >= case.knowledge.decision.monitors.replaced_by_samples


def _without_dips(trend: Trend, factor: float) -> Trend:
    """Leave out an earlier result that is far below both its neighbours, as a sample that lost its gas would be.

    The last two results always stay, since a unit that was degassed and is gassing again looks the same at first.
    """
    ppm = list(map(_PPM, trend))
    if not ppm or factor * min(ppm) >= max(ppm):
        return trend
    dips = {index for index in range(1, len(ppm) - 2) if factor * ppm[index] < min(ppm[index - 1], ppm[index + 1])}
    return [point for index, point in enumerate(trend) if index not in dips] if dips else trend


def _daily_medians(readings: Trend, latest_readings: int) -> Trend:
    """Return a monitor's median for each day. The last is of its latest readings only, so that a fault shows soon."""
    if not readings:
        return []
    now = readings[-1][0]
    latest = [ppm for when, ppm in readings[-latest_readings:] if days_between(when, now) < 1]
    medians = []
    for _, group in groupby(readings[: -len(latest)], key=lambda point: point[0].date()):
        times, values = zip(*group, strict=True)
        medians.append((times[-1], median(values)))
    return [*trend_before(medians, now), (now, median(latest))]
