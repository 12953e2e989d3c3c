"""Puts an asset's samples in order as visits."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date, datetime, time
from operator import attrgetter, itemgetter
from typing import TypeVar

from engine.asset import Sample
from engine.record.moments import EntryOrder, end_of, start_of

WHEN = attrgetter("when")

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
        sample, moment = self.last_with(exam_id)
        return (start_of(moment.date()), end_of(moment.date())) if has_no_place(sample) else (moment, moment)

    def last_with(self, exam_id: str) -> tuple[Sample, datetime]:
        """Return the last sample here that holds an exam, and its moment."""
        return [pair for pair in zip(self.samples, self.moments, strict=True) if exam_id in pair[0].values][-1]

    def source_of(self, exam_id: str) -> Sample:
        if len(self.samples) == 1:
            return self.samples[0]
        return next(sample for sample in self.samples if exam_id in sample.values)


def visits_of(samples: list[Sample], as_of: date, order: EntryOrder, gases: Collection[str]) -> list[Visit]:
    """Return the visits up to the end of a day, oldest first."""
    now = end_of(as_of)
    on_day: dict[tuple[date, bool], list[_Placed]] = defaultdict(list)
    for sample in sorted(samples, key=lambda sample: sample.taken or now):
        when = order.of_sample(sample, sample.taken) if sample.taken else now
        if when <= now:
            on_day[when.date(), sample.taken is None].append((when, sample))
    visits: list[Visit] = []
    for pairs in on_day.values():
        if len(pairs) == 1 and not order.of_events:
            when, sample = pairs[0]
            visits.append(Visit(when, sample.values, [sample], [when]))
        else:
            visits += _visits_of_one_day(pairs, order, gases)
    return visits


def _visits_of_one_day(pairs: list[_Placed], order: EntryOrder, gases: Collection[str]) -> list[Visit]:
    """Return the visits that a day's samples make up, oldest first."""
    visits: list[Visit] = []
    pairs = _in_order(pairs, itemgetter(0), itemgetter(1))
    for when, sample in pairs:
        if not has_no_place(sample):
            _add_in_order(visits, when, sample, order, gases)
    for when, sample in pairs:
        if has_no_place(sample):
            _add_as_a_tie(visits, max(order.last_of(when.date()), pairs[-1][0]), sample)
    return _in_order(visits, WHEN, lambda visit: visit.samples[0])


def _in_order(items: list[_Item], when: Callable[[_Item], datetime], sample: Callable[[_Item], Sample]) -> list[_Item]:
    """Return items in order of time. Ties go by content, so that the order of a file's rows changes nothing."""
    if len(set(map(when, items))) == len(items):
        return sorted(items, key=when)
    return sorted(items, key=lambda item: (when(item), _content(sample(item)), sample(item).source or ""))


def has_no_place(sample: Sample) -> bool:
    """Return True for a file's row with only a date. A monitor's midnight is a true time."""
    has_only_a_date = sample.taken is not None and sample.taken.time() == time.min
    return has_only_a_date and sample.entered is None and sample.source != "monitor"


def _add_in_order(
    visits: list[Visit], when: datetime, sample: Sample, order: EntryOrder, gases: Collection[str]
) -> None:
    """Add a sample to a visit that it agrees with, or else as a visit of its own. No visit spans an event."""
    recent = visits[-_MOST_SAMPLES_AT_ONE_TIME:]
    if events_so_far := bisect_right(order.of_events, when):
        recent = [visit for visit in recent if visit.when > order.of_events[events_so_far - 1]]
    for visit in recent:
        if (visit.when == when or visit is visits[-1]) and visit.agrees_with(sample):
            visit.add(sample, when)
            return
    for visit in recent if sample.source != "monitor" else ():
        # Oil does not lose its gas within a day, so the two samples tie and the higher one stands.
        is_of_samples = all(each.source != "monitor" for each in visit.samples)
        if is_of_samples and any(_is_lower(sample.values.get(name), visit.values.get(name)) for name in gases):
            visit.when = when
    visits.append(Visit(when, dict(sample.values), [sample], [when]))


def _is_lower(value: float | str | None, earlier: float | str | None) -> bool:
    return isinstance(value, int | float) and isinstance(earlier, int | float) and value < earlier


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
