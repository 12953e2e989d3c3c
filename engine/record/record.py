"""An asset's results and events in order, as they stood at one moment."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from operator import sub
from typing import TypeVar

from engine.assessment import Trend
from engine.asset import Event, History, Series
from engine.record.instruments import Instruments
from engine.record.moments import EntryOrder, end_of
from engine.record.packed import packed_readings
from engine.record.packed_visits import PackedVisits, count_before, visits_from, visits_that_may_hold
from engine.record.points import Point, points_before
from engine.record.visits import Visit, visits_of
from engine.record.work import Work, work_of
from signatures.schema.knowledge import Knowledge

_Item = TypeVar("_Item")


@dataclass(slots=True)
class Record:
    visits: Sequence[Visit]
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
    instruments: Instruments
    order: EntryOrder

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
        start = self.restart_of(exam_id, done)
        return trend if start == datetime.min else trend[points_before(trend, start) :]

    def restart_of(self, exam_id: str, done: list[Work]) -> datetime:
        """Return the moment of the last of this work that touched an exam and came before its latest number."""
        trend = self.trends.get(exam_id)
        for work in reversed(done if trend else ()):
            if trend and exam_id in work.outdates and not work.follows(trend[-1][0]):
                return work.moment
        return datetime.min

    def fresh_visits(self, exam_id: str, within_days: int, most: int) -> list[Visit]:
        """Return the last visits of the fresh trend that lie within so many days of its end, oldest first."""
        start = max(self.restart_of(exam_id, self.work), self.latest[exam_id][0].when - timedelta(within_days))
        found: list[Visit] = []
        for visit in reversed(visits_that_may_hold(self.visits, exam_id)):
            if visit.when < start or len(found) == most:
                break
            if exam_id in visit.values:
                found.append(visit)
        return found[::-1]

    def visits_with(self, exam_id: str, start: datetime) -> list[Visit]:
        """Return the visits from a moment on that hold an exam, oldest first."""
        if exam_id not in self.latest or self.latest[exam_id][-1].when < start:
            return []
        visits = visits_that_may_hold(visits_from(self.visits, start), exam_id)
        return [visit for visit in visits if exam_id in visit.values]


def build_record(history: History, knowledge: Knowledge, as_of: date, order: EntryOrder) -> Record:
    """Return the record as it stood at the end of a day. `order` is that of the whole asset's entries."""
    later = [event.date for event in (*history.events, *history.parent_events) if event.date > as_of]
    later += {sample.taken.date() for sample in history.samples if sample.taken and sample.taken.date() > as_of}
    events = [event for event in history.events if event.date <= as_of]
    events.sort(key=lambda event: (order.of_event(event), event.kind))
    visits: Sequence[Visit]
    if packed := packed_readings(history):
        later += packed.days_of(slice(packed.count_until(end_of(as_of)), None))
        visits = PackedVisits(packed, history.samples, as_of, order, knowledge.gas.fault_gases)
        shortest_gap_days = visits.shortest_gap_days()
        trends = _trends_with_packed(visits)
    else:
        visits = visits_of(history.samples, as_of, order, knowledge.gas.fault_gases)
        days = [visit.when.toordinal() for visit in visits]
        shortest_gap_days = min(map(sub, days[1:], days), default=math.inf)
        trends = _trends(visits, may_tie=shortest_gap_days == 0)
    return Record(
        visits=visits,
        trends=trends,
        latest=_with_last_measured_gases(_latest_visits(visits), visits, knowledge),
        events=events,
        series=history.series,
        work=work_of(events, knowledge, order),
        later=later,
        has_monitor=bool(packed) or any(sample.source == "monitor" for sample in history.samples),
        shortest_gap_days=shortest_gap_days,
        instruments=Instruments(visits),
        order=order,
    )


class Unfolding:
    """Shows a record as it stood at one moment after another.

    Each view shares its lists with the next, so that a long record unfolds in linear time. A view is therefore good
    only until the next one is asked for.
    """

    def __init__(self, whole: Record, knowledge: Knowledge) -> None:
        self._whole, self._knowledge = whole, knowledge
        self._visits: Sequence[Visit] = []
        self._trends: dict[str, Trend] = {}
        self._latest: dict[str, list[Visit]] = {}

    def before(self, moment: datetime) -> Record:
        """Return the record as it stood just before a moment. That is never earlier than the one before."""
        whole = self._whole
        count = count_before(whole.visits, moment)
        if new := whole.visits[len(self._visits) : count]:
            self._visits = _grown(self._visits, whole.visits, count)
            newest = _latest_visits(new)
            self._latest = newest | {key: visits for key, visits in self._latest.items() if key not in newest}
            for exam_id in newest.keys() & whole.trends.keys():
                trend = whole.trends[exam_id]
                if known := _grown(self._trends.get(exam_id, []), trend, points_before(trend, moment)):
                    self._trends[exam_id] = known
        return replace(
            whole,
            visits=self._visits,
            trends=self._trends,
            latest=_with_last_measured_gases(dict(self._latest), self._visits, self._knowledge),
            events=[event for event in whole.events if whole.order.of_event(event) < moment],
            work=[work for work in whole.work if work.moment < moment],
        )


def _grown(known: Sequence[_Item], whole: Sequence[_Item], count: int) -> Sequence[_Item]:
    """Return the first items of the whole. A slice of a list is a copy, so there the known ones are added to."""
    if isinstance(whole, list) and isinstance(known, list):
        known += whole[len(known) : count]
        return known
    return whole[:count]


def _with_last_measured_gases(
    latest: dict[str, list[Visit]], visits: Sequence[Visit], knowledge: Knowledge
) -> dict[str, list[Visit]]:
    """Add each gas's last number that is still in date, where a word came since. A word cannot clear a measured gas."""
    for name in knowledge.gas.gases:
        if name in latest and isinstance(latest[name][0].values[name], str):
            said_on = latest[name][0].when
            in_date = visits_from(
                visits[: count_before(visits, said_on)], said_on - timedelta(knowledge.valid_days(name))
            )
            measured = [visit for visit in _telling(in_date) if not isinstance(visit.values.get(name, ""), str)]
            latest[name] = measured[-1:] + latest[name]
    return latest


def _telling(visits: Sequence[Visit]) -> Sequence[Visit]:
    """Return the visits, or enough of them to find each exam's latest result."""
    return visits.telling() if isinstance(visits, PackedVisits) else visits


def _trends_with_packed(visits: PackedVisits) -> dict[str, Trend]:
    """Return what `_trends` would, with the packed exams as arrays."""
    of_mixed = _trends(visits.mixed(), may_tie=True)
    exam_ids = dict.fromkeys(
        exam_id
        for visit in reversed(visits.telling())
        for exam_id, value in visit.values.items()
        if not isinstance(value, str)
    )
    return {
        exam_id: visits.trend(exam_id, of_mixed.get(exam_id, []))
        if exam_id in visits.packed.exams
        else of_mixed[exam_id]
        for exam_id in exam_ids
    }


def _trends(visits: Sequence[Visit], may_tie: bool) -> dict[str, Trend]:
    """Return each exam's numbers in the order of the visits. The exams of the latest visit come first."""
    trends: dict[str, list[Point]] = defaultdict(list)
    for visit in reversed(visits):
        when = visit.when
        for exam_id, value in visit.values.items():
            if type(value) is float:  # Nearly always, and by far the quickest test.
                trends[exam_id].append((when, value))
            elif not isinstance(value, str):
                trends[exam_id].append((when, float(value)))
    for trend in trends.values():
        trend.reverse()
        if may_tie:
            trend.sort()
    return dict(trends)


def _latest_visits(visits: Sequence[Visit]) -> dict[str, list[Visit]]:
    visits = _telling(visits)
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
