"""Puts an asset's samples in order as visits, as they stood on one day."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from operator import attrgetter, itemgetter, sub
from typing import TypeVar

from engine.assessment import Trend
from engine.asset import Event, History, Sample, Series
from engine.record.order import EntryOrder, end_of, start_of
from engine.record.work import Work, work_of
from signatures.schema.knowledge import Knowledge

_Placed = tuple[datetime, Sample]
"""A sample with its moment."""

_Item = TypeVar("_Item")

_MOST_SAMPLES_AT_ONE_TIME = 8
"""Bounds the search for a partner, so that a monitor's thousand rows a day stay cheap."""


@dataclass(slots=True)
class Visit:
    """Results that belong together: one sample, or several of one day that do not contradict each other."""

    when: datetime
    """Undated results are placed at the end of the day of the assessment."""
    values: dict[str, float | str]
    samples: list[Sample]
    moments: list[datetime]
    """That of each sample."""

    @property
    def date(self) -> date | None:
        return self.when.date() if self.samples[0].taken else None

    def agrees_with(self, sample: Sample) -> bool:
        """Return True if the sample gives no other result for any exam of this visit."""
        return all(self.values.get(key, value) == value for key, value in sample.values.items())

    def add(self, sample: Sample, when: datetime) -> None:
        """Take in a sample that agrees with this visit, and is no earlier."""
        self.when = when
        self.values.update(sample.values)
        self.samples.append(sample)
        self.moments.append(when)

    def times_of(self, exam_id: str) -> tuple[datetime, datetime]:
        """Return the first and the last moment at which the exam's latest result here may have been taken."""
        index = max(index for index, sample in enumerate(self.samples) if exam_id in sample.values)
        moment = self.moments[index]
        if _has_no_place(self.samples[index]):
            return start_of(moment.date()), end_of(moment.date())
        return moment, moment

    def source_of(self, exam_id: str) -> Sample:
        if len(self.samples) == 1:
            return self.samples[0]
        return next(sample for sample in self.samples if exam_id in sample.values)


@dataclass(slots=True)
class Record:
    visits: list[Visit]
    """Oldest first."""
    trends: dict[str, Trend]
    """Every numeric result of each exam, oldest first, events or not."""
    latest: dict[str, list[Visit]]
    """The visits that hold each exam's latest result.

    There are several when the order of a day's samples is unknown, or when a gas was measured and later put in words.
    """
    events: list[Event]
    series: Series | None
    """As recorded: it may run past the day of the assessment."""
    work: list[Work]
    """The events that touch any evidence, oldest first."""
    later: list[date]
    """The dates of samples and events that lie after the day of the assessment, and so were left out."""
    has_monitor: bool
    shortest_gap_days: float
    """In calendar days, between two visits. Only where it is 0 can a trend hold two results of one day or time."""

    def before(self, moment: datetime) -> "Record":
        """Return the record as it stood just before this moment."""
        visits = self.visits[: bisect_left(self.visits, moment, key=lambda visit: visit.when)]
        trends = {exam_id: trend_before(trend, moment) for exam_id, trend in self.trends.items()}
        return replace(
            self,
            visits=visits,
            trends={exam_id: trend for exam_id, trend in trends.items() if trend},
            latest=_latest_visits(visits),
            work=[work for work in self.work if work.moment < moment],
        )

    def outdating_work(self, exam_id: str, when: datetime) -> Work | None:
        """Return the latest work since `when` that calls for this exam to be repeated."""
        for work in reversed(self.work):
            if exam_id in work.outdates and work.follows(when):
                return work
        return None

    def fresh_trend(self, exam_id: str) -> Trend:
        """Return the results since the last work that touched this exam and came before its latest result."""
        return self._trend_since(exam_id, self.work) if self.work else self.trends.get(exam_id, [])

    def trend_of_present_part(self, exam_id: str) -> Trend:
        """Return the results since the part was last replaced. A repair leaves it the same part."""
        return self._trend_since(exam_id, [work for work in self.work if work.new_part])

    def _trend_since(self, exam_id: str, done: list[Work]) -> Trend:
        trend = self.trends.get(exam_id, [])
        for work in reversed(done if trend else ()):
            if exam_id in work.outdates and not work.follows(trend[-1][0]):
                return [point for point in trend if not work.follows(point[0])]
        return trend

    def fresh_trends_by_source(self, exam_id: str) -> tuple[Trend, Trend]:
        """Return the fresh trend as two: the highest result of each time's samples, and the readings of a monitor."""
        trend = self.fresh_trend(exam_id)
        if not self.has_monitor:
            return _highest_at_each_time(trend) if self.shortest_gap_days == 0 else trend, []
        samples: Trend = []
        readings: Trend = []
        for visit in self.visits[bisect_left(self.visits, trend[0][0], key=lambda visit: visit.when) :]:
            for sample in visit.samples:
                if not isinstance(value := sample.values.get(exam_id, ""), str):
                    if sample.source == "monitor":
                        readings.append((sample.taken or visit.when, float(value)))
                    else:
                        samples.append((visit.when, float(value)))
        return _highest_at_each_time(sorted(samples)), sorted(readings)

    def fresh_visits(self, exam_id: str, within_days: int) -> list[Visit]:
        """Return the visits of the fresh trend that lie within so many days of its end, oldest first."""
        trend = self.fresh_trend(exam_id)
        start = max(trend[0][0], self.latest[exam_id][0].when - timedelta(within_days))
        first = bisect_left(self.visits, start, key=lambda visit: visit.when)
        return [visit for visit in self.visits[first:] if exam_id in visit.values]


def build_record(history: History, knowledge: Knowledge, as_of: date, order: EntryOrder) -> Record:
    """Return the record as it stood at the end of a day. `order` is that of the whole asset's entries."""
    now = end_of(as_of)
    on_day: dict[tuple[date, bool], list[_Placed]] = defaultdict(list)
    for sample in sorted(history.samples, key=lambda sample: sample.taken or now):
        when = order.of_sample(sample, sample.taken) if sample.taken else now
        on_day[when.date(), sample.taken is None].append((when, sample))
    visits: list[Visit] = []
    later = [event.date for event in history.events if event.date > as_of]
    for (day, _), pairs in on_day.items():
        if day > as_of:
            later.append(day)
        elif len(pairs) == 1 and not order.of_events:
            when, sample = pairs[0]
            visits.append(Visit(when, sample.values, [sample], [when]))
        else:
            visits += _visits_of_one_day(pairs, order, knowledge.gas.gases)

    latest = _latest_visits(visits)
    for name in knowledge.gas.gases:
        if name in latest and isinstance(latest[name][0].values[name], str):
            latest[name] = _last_measured(visits, name, latest[name][0].when, knowledge.valid_days(name)) + latest[name]
    events = [event for event in history.events if event.date <= as_of]
    events.sort(key=lambda event: (order.of_event(event), event.kind))
    has_monitor = any(sample.source == "monitor" for sample in history.samples)
    work = work_of(events, knowledge, order)
    trends = _trends(visits)
    days = [visit.when.toordinal() for visit in visits]
    shortest_gap_days = min(map(sub, days[1:], days), default=math.inf)
    if shortest_gap_days == 0:
        for trend in trends.values():
            trend.sort()
    return Record(visits, trends, latest, events, history.series, work, later, has_monitor, shortest_gap_days)


def _trends(visits: list[Visit]) -> dict[str, Trend]:
    """Return each exam's numbers in the order of the visits. The exams of the latest visit come first."""
    trends: dict[str, Trend] = defaultdict(list)
    for visit in reversed(visits):
        when = visit.when
        for exam_id, value in visit.values.items():
            if type(value) is float:  # Nearly always, and by far the quickest test.
                trends[exam_id].append((when, value))
            elif not isinstance(value, str):
                trends[exam_id].append((when, float(value)))
    for trend in trends.values():
        trend.reverse()
    return dict(trends)


def trend_before(trend: Trend, when: datetime) -> Trend:
    """Return the results that are earlier than this time."""
    return trend[: bisect_left(trend, (when,))]


def _highest_at_each_time(trend: Trend) -> Trend:
    return list(dict(trend).items())  # A trend is sorted, so the highest value of each time comes last.


def _latest_visits(visits: list[Visit]) -> dict[str, list[Visit]]:
    latest: dict[str, list[Visit]] = {}
    exam_count = len(set[str]().union(*[visit.values for visit in visits]))
    times_of_latest = set()
    for visit in reversed(visits):
        if visit.when not in times_of_latest:
            if len(latest) == exam_count:
                break
            if visit.values.keys() <= latest.keys():
                continue
        times_of_latest.add(visit.when)
        for exam_id in visit.values:
            newest = latest.setdefault(exam_id, [])
            if not newest or newest[0].when == visit.when:
                newest.append(visit)
    return latest


def _last_measured(visits: list[Visit], exam_id: str, before: datetime, within_days: int) -> list[Visit]:
    """Return the last visit with a number that was still in date. A grade in words cannot clear a measured gas."""
    recent = (visit for visit in visits if before - timedelta(within_days) <= visit.when < before)
    return [visit for visit in recent if not isinstance(visit.values.get(exam_id, ""), str)][-1:]


def _visits_of_one_day(pairs: list[_Placed], order: EntryOrder, gases: Collection[str]) -> list[Visit]:
    """Return the visits that a day's samples make up, oldest first."""
    visits: list[Visit] = []
    pairs = _in_order(pairs, itemgetter(0), itemgetter(1))
    for when, sample in pairs:
        if not _has_no_place(sample):
            _add_in_order(visits, when, sample, order, gases)
    for when, sample in pairs:
        if _has_no_place(sample):
            _add_as_a_tie(visits, max(order.last_of(when.date()), pairs[-1][0]), sample)
    return _in_order(visits, attrgetter("when"), lambda visit: visit.samples[0])


def _in_order(items: list[_Item], when: Callable[[_Item], datetime], sample: Callable[[_Item], Sample]) -> list[_Item]:
    """Return items in order of time. Ties go by content, so that the order of a file's rows changes nothing."""
    if len(set(map(when, items))) == len(items):
        return sorted(items, key=when)
    return sorted(items, key=lambda item: (when(item), _content(sample(item))))


def _has_no_place(sample: Sample) -> bool:
    """Return True for a file's row with only a date. A monitor's midnight is a true time."""
    has_only_a_date = sample.taken is not None and sample.taken.time() == time.min
    return has_only_a_date and sample.entered is None and sample.source != "monitor"


def _add_in_order(
    visits: list[Visit], when: datetime, sample: Sample, order: EntryOrder, gases: Collection[str]
) -> None:
    """Add a sample to a visit that it agrees with, or else as a visit of its own. No visit spans an event."""
    last_event = max((moment for moment in order.of_events if moment <= when), default=datetime.min)
    recent = [visit for visit in visits[-_MOST_SAMPLES_AT_ONE_TIME:] if visit.when > last_event]
    for visit in recent:
        if visit.agrees_with(sample) and (visit.when == when or visit is visits[-1]):
            visit.add(sample, when)
            return
    for visit in recent if sample.entered else ():
        # Oil does not lose its gas within a day, so the two samples tie and the higher one stands.
        shares_a_gas = any(name in visit.values for name in sample.values if name in gases)
        if shares_a_gas and visit.samples[-1].taken == sample.taken:
            visit.when = when
    visits.append(Visit(when, dict(sample.values), [sample], [when]))


def _add_as_a_tie(visits: list[Visit], end_of_entries: datetime, sample: Sample) -> None:
    """Add a sample that may be the day's latest. It ties with the last results of its exams, so the worse counts."""
    rivals = [visit.when for visit in visits if not visit.values.keys().isdisjoint(sample.values)]
    when = max(rivals, default=end_of_entries)
    for visit in [visit for visit in visits if visit.when == when][-_MOST_SAMPLES_AT_ONE_TIME:]:
        if visit.agrees_with(sample):
            visit.add(sample, when)
            return
    visits.append(Visit(when, dict(sample.values), [sample], [when]))


def _content(sample: Sample) -> list[tuple[str, float, str]]:
    return sorted(
        (key, 0.0, value) if isinstance(value, str) else (key, value, "") for key, value in sample.values.items()
    )
