"""Puts an asset's samples in order as visits, as they stood on one day."""

from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby

from engine.assessment import Trend
from engine.asset import Event, History, Sample, Series
from signatures.schema.knowledge import Knowledge


@dataclass(slots=True)
class Visit:
    """Results that belong together: one sample, or several of one day that do not contradict each other."""

    when: datetime
    """Undated results are placed at the end of the day of the assessment."""
    values: dict[str, float | str]
    samples: list[Sample]

    @property
    def date(self) -> date | None:
        return self.when.date() if self.samples[0].taken else None

    def latest_time_of(self, exam_id: str) -> datetime:
        """The end of the day, for a result with only a date."""
        taken = self.source_of(exam_id).taken or self.when
        return datetime.combine(taken, time.max) if taken.time() == time.min else taken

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
    """The visits that hold each exam's latest result: more than one when the order of a day's samples is unknown."""
    events: list[Event]
    series: Series | None
    """As recorded: it may run past the day of the assessment."""
    restart: Event | None
    """The latest event that starts trends afresh."""
    later: list[date]
    """The dates of samples and events that lie after the day of the assessment, and so were left out."""
    monitor_files: set[str]

    def predates_restart(self, when: datetime) -> bool:
        return self.restart is not None and when.date() < self.restart.date

    def fresh_trend(self, exam_id: str) -> Trend:
        """The trend on the latest result's side of the last oil treatment or repair."""
        trend = self.trends.get(exam_id, [])
        if self.restart is None or not trend or self.predates_restart(trend[-1][0]):
            return trend
        return [point for point in trend if not self.predates_restart(point[0])]

    def fresh_trends_by_source(self, exam_id: str) -> tuple[Trend, Trend]:
        """Return the fresh trend as two: the results of samples, and the readings of a monitor."""
        trend = self.fresh_trend(exam_id)
        if not self.monitor_files:
            return trend, []
        samples: Trend = []
        readings: Trend = []
        for visit in self.visits[bisect_left(self.visits, trend[0][0], key=lambda visit: visit.when) :]:
            for sample in visit.samples:
                if not isinstance(value := sample.values.get(exam_id, ""), str):
                    if sample.file in self.monitor_files:
                        readings.append((sample.taken or visit.when, float(value)))
                    else:
                        samples.append((visit.when, float(value)))
        return sorted(samples), sorted(readings)

    def fresh_visits(self, exam_id: str, within_days: int) -> list[Visit]:
        """Return the visits of the fresh trend that lie within so many days of its end, oldest first."""
        trend = self.fresh_trend(exam_id)
        start = max(trend[0][0], self.latest[exam_id][0].when - timedelta(within_days))
        first = bisect_left(self.visits, start, key=lambda visit: visit.when)
        return [visit for visit in self.visits[first:] if exam_id in visit.values]


def build_record(history: History, knowledge: Knowledge, as_of: date) -> Record:
    now = datetime.combine(as_of, time.max)
    dated = sorted(((sample.taken or now, sample) for sample in history.samples), key=lambda pair: pair[0])
    visits: list[Visit] = []
    later = [event.date for event in history.events if event.date > as_of]
    for (day, _), pairs in groupby(dated, key=lambda pair: (pair[0].date(), pair[1].taken is None)):
        if day > as_of:
            later.append(day)
        else:
            visits += _visits_of_one_day(list(pairs))

    latest = _latest_visits(visits)
    events = sorted((event for event in history.events if event.date <= as_of), key=lambda e: (e.date, e.kind))
    restarts = [event for event in events if (kind := knowledge.events.get(event.kind)) and kind.restarts_trends]
    restart = restarts[-1] if restarts else None
    return Record(visits, _trends(visits), latest, events, history.series, restart, later, _monitor_files(visits))


def _monitor_files(visits: list[Visit]) -> set[str]:
    """Return the files that hold several timed readings of one day."""
    timed = [visit for visit in visits if visit.when.time() != time.min]
    counts = Counter((sample.file, visit.when.date()) for visit in timed for sample in visit.samples if sample.taken)
    return {file for (file, _), count in counts.items() if count >= _FEWEST_MONITOR_READINGS}


def _trends(visits: list[Visit]) -> dict[str, Trend]:
    trends: dict[str, Trend] = defaultdict(list)
    for visit in reversed(visits):
        when = visit.when
        for exam_id, value in visit.values.items():
            if type(value) is float:  # Nearly always, and by far the quickest test.
                trends[exam_id].append((when, value))
            elif not isinstance(value, str):
                trends[exam_id].append((when, float(value)))
    for trend in trends.values():
        trend.sort()
    return dict(trends)


def _latest_visits(visits: list[Visit]) -> dict[str, list[Visit]]:
    latest: dict[str, list[Visit]] = {}
    times_of_latest = set()
    for visit in reversed(visits):
        if visit.when not in times_of_latest and visit.values.keys() <= latest.keys():
            continue
        times_of_latest.add(visit.when)
        for exam_id in visit.values:
            newest = latest.setdefault(exam_id, [])
            if not newest or newest[0].when == visit.when:
                newest.append(visit)
    return latest


def _visits_of_one_day(pairs: list[tuple[datetime, Sample]]) -> list[Visit]:
    if len(pairs) == 1:
        return [Visit(pairs[0][0], pairs[0][1].values, [pairs[0][1]])]
    pairs = _with_untimed_last(pairs)
    visits: list[Visit] = []
    # Sorted by content, so that the order of a file's rows cannot change the answer.
    for when, sample in sorted(pairs, key=lambda pair: (pair[0], _content(pair[1]))):
        for visit in visits[-_MOST_SAMPLES_AT_ONE_TIME:]:
            agrees = all(visit.values.get(key, value) == value for key, value in sample.values.items())
            if agrees and (visit.when == when or visit is visits[-1]):
                visit.when = when
                visit.values.update(sample.values)
                visit.samples.append(sample)
                break
        else:
            visits.append(Visit(when, dict(sample.values), [sample]))
    return visits


def _with_untimed_last(pairs: list[tuple[datetime, Sample]]) -> list[tuple[datetime, Sample]]:
    """A result with only a date may be the day's latest, so it ties with that. A monitor's midnight is a true time."""
    last = pairs[-1][0]
    if pairs[0][0].time() != time.min or last.time() == time.min:
        return pairs
    timed = Counter((sample.file, *sample.values) for when, sample in pairs if when.time() != time.min)
    logged = {exams for exams, count in timed.items() if count >= _FEWEST_MONITOR_READINGS}
    return [
        (last if when.time() == time.min and (sample.file, *sample.values) not in logged else when, sample)
        for when, sample in pairs
    ]


_FEWEST_MONITOR_READINGS = 3
_MOST_SAMPLES_AT_ONE_TIME = 8
"""Bounds the search for a partner, so that a monitor's thousand rows a day stay cheap."""


def _content(sample: Sample) -> list[tuple[str, float, str]]:
    return sorted(
        (key, 0.0, value) if isinstance(value, str) else (key, value, "") for key, value in sample.values.items()
    )
