"""Each gas's record as one instrument saw it, with the earlier levels that a rise is measured from."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from operator import itemgetter
from typing import NamedTuple

from engine.assessment import Trend
from engine.record.case import Case
from engine.record.instruments import between, highest_at_each_time, trend_before
from engine.record.released import KnownGas
from engine.record.service import Service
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
    service: Service
    """Every span of days here is one of service."""
    released_ppm: float | None = None
    """What the oil held when an instruction was released. The track then starts there."""
    repeat_ppm: float = 0
    """The next highest of several samples that tie for the latest."""
    before_work: tuple[datetime, float] | None = None
    """The last result before the work at which the track starts. It can show a rise, but never that gas is steady."""

    when: datetime = field(init=False)
    ppm: float = field(init=False)
    previous: tuple[datetime, float] | None = field(init=False)
    days_known: float = field(init=False)
    days_since_previous: float = field(init=False)

    def __post_init__(self) -> None:
        self.when, self.ppm = self.points[-1]
        self.previous = self.points[-2] if len(self.points) > 1 else None
        self.days_known = self._days_since(self.points[0][0])
        self.days_since_previous = self._days_since(self.previous[0]) if self.previous else math.inf

    def _days_since(self, start: datetime) -> float:
        return self.service.time_on(start, self.when).total_seconds() / _SECONDS_PER_DAY

    @property
    def ppm_in_another_sample(self) -> float:
        """The previous result, or a repeat of the latest if that is higher. It is 0 for a lone result."""
        return max(self.previous[1] if self.previous else 0, self.repeat_ppm)

    def recent(self, within_days: float) -> Trend:
        """Return the results within so many days of the latest."""
        return self.points[bisect_left(self.points, (self.service.go_back(self.when, within_days),)) :]

    def baseline(self, test: PaceTest, scatter: float) -> Baseline | None:
        """Return the lowest earlier level within the test's look-back, or None if the gas has not risen beyond scatter.

        Results of a similar age count as their median, so that the lowest of many noisy results is not taken for the
        level. Each group is twice as long as the next newer one, which suits spans from hours to years.
        """
        points = [self.before_work, *self.points] if self.before_work else self.points
        first = look_back(points, len(points) - 1, test, self.service)
        if first == len(points) - 1:
            return None
        within_scatter = min(map(_PPM, points[first:-1])) * math.exp(test.scatters * scatter)
        if max(self.ppm, points[-2][1]) <= within_scatter:
            return None
        newest_first = []
        end = len(points) - 1
        while end > first:
            oldest_days = 2 ** (self.when - points[end - 1][0]).days.bit_length()
            start = max(bisect_right(points, (self.when - timedelta(oldest_days), math.inf)), first)
            by_ppm = sorted(points[start:end], key=_PPM)
            newest_first.append(by_ppm[(len(by_ppm) - 1) // 2])
            end = start
        when, ppm = min(newest_first, key=_PPM)
        return Baseline(ppm, when)


def look_back(points: Trend, index: int, test: PaceTest, service: Service) -> int:
    """Return the place of the first result from which a test measures the rise of the result at `index`."""
    start = service.go_back(points[index][0], test.look_back_days)
    if test.within_look_back:
        return min(bisect_left(points, (start,)), index)
    return min(max(bisect_right(points, (start, math.inf)) - 1, 0), index)


def tracks_by_instrument(case: Case, gases: list[str]) -> list[dict[str, Track]]:
    """Return the laboratory's track of each gas, and the monitor's where there is one.

    They are kept apart because two instruments never agree exactly, and so that a stuck monitor cannot outvote the
    laboratory. Each begins with what the other saw before its own first result.
    """
    laboratory: dict[str, Track] = {}
    monitor: dict[str, Track] = {}
    gassing, record = case.knowledge.gas.gassing, case.record
    for name in gases:
        start, known = _start_of_track(case, name)
        end = record.trends[name][-1][0]
        medians: Trend = []
        if record.has_monitor:
            samples = record.instruments.samples(name, start, end)
            medians, reading_ppm = record.instruments.days(name, start, end, gassing.monitor_readings)
        else:
            samples = between(record.trends[name], start, end)
            samples = highest_at_each_time(samples) if record.shortest_gap_days == 0 else samples
        samples = _without_dips(samples, gassing.slips.factor)
        if samples:
            points = [*trend_before(medians, samples[0][0]), *samples]
            laboratory[name] = _track(case, name, points, samples[-1][1], start, known)
            if record.shortest_gap_days == 0 and not record.has_monitor:
                laboratory[name].repeat_ppm = max(map(_PPM, between(record.trends[name], end, end)[:-1]), default=0)
        if medians and not _is_replaced(case, medians, samples):
            points = [*trend_before(samples, medians[0][0]), *medians]
            monitor[name] = _track(case, name, points, reading_ppm, start, known)
    return [tracks for tracks in (laboratory, monitor) if tracks]


def _start_of_track(case: Case, name: str) -> tuple[datetime, KnownGas | None]:
    """Return the moment from which a gas's results count, and what a release has settled of it.

    A repair leaves the released gas in the oil. After a treatment, any gas is new.
    """
    record, known = case.record, case.released.gas
    if known and name in known.ppm:
        treatments = [work for work in record.work if name not in work.remedies]
        treated_at = record.restart_of(name, treatments)
        if treated_at <= known.until:
            return treated_at, known
    return record.restart_of(name, record.work), None


def _level_before_work(case: Case, name: str, work_at: datetime, points: Trend) -> tuple[datetime, float] | None:
    """Return the last level before some work, if the first result after it is higher. Work adds no gas to the oil.

    A unit that has stayed off since the work made that gas before it, so it says nothing against the work.
    """
    first_at, first_ppm = points[0]
    if work_at == datetime.min:
        return None
    if case.service.is_off_at(first_at) and not case.service.time_on(work_at, first_at):
        return None
    count = case.knowledge.gas.gassing.monitor_readings if case.record.has_monitor else 1
    last_results = trend_before(case.record.trends[name], work_at)[-count:]
    level = max(last_results, key=_PPM, default=None)  # A monitor's one low reading is no level.
    return level if level and level[1] < first_ppm else None


def _track(case: Case, name: str, points: Trend, reading_ppm: float, start: datetime, known: KnownGas | None) -> Track:
    if known is None:
        return Track(points, reading_ppm, case.service, before_work=_level_before_work(case, name, start, points))
    released_ppm = known.ppm[name]
    points = points[max(bisect_right(points, (known.until, math.inf)) - 1, 0) :]
    if points[0][1] > released_ppm:  # It came late or was corrected, so the engineer did not know of it.
        points = [(points[0][0] - timedelta.resolution, released_ppm), *points]
    return Track(points, reading_ppm, case.service, released_ppm)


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
