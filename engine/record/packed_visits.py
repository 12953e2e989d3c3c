"""The visits of a record with packed readings. They are those that `visits_of` would make of all its samples.

Most readings meet nothing else, and each run of equal ones is then a visit: a plain one, which is made only if it is
asked for. The readings around any other sample or event go through `visits_of` with it, and give the mixed visits.
"""

import copy
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime
from typing import Self, overload

import numpy as np
from numpy.typing import NDArray

from engine.asset import Sample
from engine.record.moments import EntryOrder, end_of
from engine.record.packed import PackedReadings
from engine.record.points import TICKS_A_DAY, Point, Points, Ticks, moments_of, points_until, tick_of
from engine.record.visits import WHEN, Visit, has_no_place, visits_of


class PackedVisits(Sequence[Visit]):
    """Visits in order of time. A slice shares all with the whole, and so costs nothing."""

    def __init__(
        self, packed: PackedReadings, others: list[Sample], as_of: date, order: EntryOrder, gases: Collection[str]
    ) -> None:
        self.packed = packed
        self._moments, uneven_days = _moments(packed, order)
        self._until = end_of(as_of)
        is_plain = np.ones(packed.run_starts.searchsorted(packed.count_until(self._until)), bool)
        self.unpacked: dict[int, Sample] = {}
        """The readings that are in the mixed visits, by their places."""
        for runs in _runs_that_meet_others(packed, self._moments, uneven_days, others, order, as_of):
            is_plain[runs.start : runs.stop] = False
            for place in range(packed.run_starts.item(runs.start), packed.run_starts.item(runs.stop)):
                self.unpacked[place] = packed.make_sample(place)
        self._mixed = visits_of([*others, *self.unpacked.values()], as_of, order, gases)

        plain_runs = np.flatnonzero(is_plain)
        last_readings = packed.run_starts[1:].take(plain_runs) - 1
        plain_ticks = self._moments.take(last_readings)
        mixed_ticks = [tick_of(visit.when) for visit in self._mixed]
        before = plain_ticks.searchsorted(np.array(mixed_ticks, np.int64))
        self._ticks: Ticks = np.insert(plain_ticks, before, mixed_ticks)
        self._last_readings = np.insert(last_readings, before, 0)
        self._mixed_places: list[int] = (before + np.arange(len(before))).tolist()
        self._made: dict[int, Visit] = dict(zip(self._mixed_places, self._mixed, strict=True))
        self._places = range(len(self._ticks))
        self._plain_places: dict[str | None, NDArray[np.intp]] = {}

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, place: int) -> Visit: ...
    @overload
    def __getitem__(self, place: slice) -> Self: ...
    def __getitem__(self, place: int | slice) -> Visit | Self:
        if isinstance(place, slice):
            some = copy.copy(self)
            some._places = self._places[place]
            return some
        return self._visit(self._places[place])

    def __iter__(self) -> Iterator[Visit]:
        return map(self._visit, self._places)

    def __reversed__(self) -> Iterator[Visit]:
        return map(self._visit, reversed(self._places))

    def _visit(self, place: int) -> Visit:
        if place not in self._made:
            end = self._last_readings.item(place) + 1
            starts = self.packed.run_starts
            first = starts.item(starts.searchsorted(end) - 1)
            samples = [self.packed.make_sample(each) for each in range(first, end)]
            moments = moments_of(self._moments[first:end])
            self._made[place] = Visit(moments[-1], dict(samples[0].values), samples, moments)
        return self._made[place]

    def mixed(self) -> list[Visit]:
        """Return the visits that are not plain. All samples but the packed readings are in them."""
        return [self._made[place] for place in self._own_mixed_places()]

    def _own_mixed_places(self) -> list[int]:
        places = self._mixed_places
        return places[bisect_left(places, self._places.start) : bisect_left(places, self._places.stop)]

    def telling(self) -> list[Visit]:
        """Return the mixed visits, and each exam's last plain one. Every exam's latest result is among them."""
        places = set(self._own_mixed_places())
        for exam_id in self.packed.exams:
            plain = self._plain_places_of(exam_id)
            count = int(plain.searchsorted(self._places.stop))
            if count and plain[count - 1] >= self._places.start:
                places.add(plain.item(count - 1))
        return [self._visit(place) for place in sorted(places)]

    def _plain_places_of(self, exam_id: str) -> NDArray[np.intp]:
        row = self.packed.exams.index(exam_id)
        key = None if self.packed.is_always_there[row] else exam_id
        if key not in self._plain_places:
            is_there = ~np.isnan(self.packed.values[row].take(self._last_readings))
            is_there[self._mixed_places] = False
            self._plain_places[key] = np.flatnonzero(is_there)
        return self._plain_places[key]

    def trend(self, exam_id: str, of_mixed: Sequence[Point]) -> Points:
        """Return a packed exam's number at every visit of the whole record, given the mixed visits' in order."""
        values = self.packed.values[self.packed.exams.index(exam_id)].take(self._last_readings)
        values[self._mixed_places] = np.nan
        has_number = [not isinstance(visit.values.get(exam_id, ""), str) for visit in self._mixed]
        values[np.array(self._mixed_places, np.intp)[has_number]] = [value for _, value in of_mixed]
        is_missing = np.isnan(values)
        return (
            Points(self._ticks[~is_missing], values[~is_missing]) if is_missing.any() else Points(self._ticks, values)
        )

    def readings_of(self, exam_id: str) -> Points:
        """Return an exam's packed readings up to the day of the assessment."""
        readings = self.packed.of_exam(exam_id)
        return readings[: points_until(readings, self._until)]

    def recent_readings(self, count: int) -> list[Sample]:
        """Return the plain readings that show how each monitor ends, and enough to tell the monitors apart.

        For each set of exams, they are its first reading, its last run of equal ones, and so many before that run.
        """
        used = self.packed.count_until(self._until)
        starts = [0, *np.flatnonzero(self.packed.changes_exams[:used]).tolist()] if used else []
        stretches = defaultdict(list)
        for first, end in zip(starts, [*starts[1:], used], strict=False):
            stretches[np.isnan(self.packed.values[:, first]).tobytes()].append(np.arange(first, end))
        chosen: set[int] = set()
        is_plain = np.ones(used, bool)
        is_plain[list(self.unpacked)] = False
        for of_exams in map(np.concatenate, stretches.values()):
            places = of_exams[is_plain[of_exams]]
            run = _length_of_last_run(self.packed.values, places)
            chosen.update(places[:1].tolist(), places[-(run + count) :].tolist())
        return [self.packed.make_sample(place) for place in sorted(chosen)]

    def shortest_gap_days(self) -> float:
        """Return the fewest calendar days between two visits of the whole record."""
        for ticks in (self._ticks[-100:], self._ticks):  # The last few nearly always settle it.
            gaps = np.diff(ticks // TICKS_A_DAY)
            if len(gaps) and gaps.min() == 0:
                return 0
        return int(gaps.min()) if len(gaps) else math.inf

    def count_before(self, moment: datetime) -> int:
        """Return how many of these visits are earlier than a moment."""
        return int(self._ticks[self._places.start : self._places.stop].searchsorted(tick_of(moment)))


def _length_of_last_run(values: NDArray[np.float64], places: NDArray[np.intp]) -> int:
    """Return how many of these readings, at their end, equal the last. They all have the same exams."""
    for newest_first in (places[:-100:-1], places[::-1]):  # The last few nearly always settle it.
        last = values[:, newest_first[:1]]
        differs = ((values[:, newest_first] != last) & ~np.isnan(last)).any(axis=0)
        if differs.any():
            return int(differs.argmax())
    return len(places)


def _moments(packed: PackedReadings, order: EntryOrder) -> tuple[Ticks, set[date]]:
    """Return each reading's moment, and the days on which the readings cannot be taken to follow each other."""
    uneven_days = set(packed.uneven_days)
    if not packed.has_entries:
        return packed.moments, uneven_days
    moments = packed.moments.copy()
    for day in order.days_with_entries() - uneven_days:
        of_entries = [tick_of(order.of_entry(*entry)) for entry in packed.entries_on([day])]
        if of_entries != sorted(of_entries):
            uneven_days.add(day)
        elif of_entries:
            places = packed.of_day(day)
            moments[places.start : places.stop] = of_entries
    return moments, uneven_days


def _runs_that_meet_others(
    packed: PackedReadings, moments: Ticks, uneven_days: set[date], others: list[Sample], order: EntryOrder, as_of: date
) -> Iterator[range]:
    """Yield each day's runs from the one before its first other sample or event up to the one after its last."""
    marks: dict[date, list[datetime]] = defaultdict(list)
    for sample in others:
        if sample.taken:
            # A sample with only a date ties with the day's last reading.
            day = sample.taken.date()
            marks[day].append(end_of(day) if has_no_place(sample) else order.of_sample(sample, sample.taken))
    for moment in order.of_events:
        marks[moment.date()].append(moment)
    for day in marks.keys() | uneven_days:
        places = packed.of_day(day)
        if day > as_of or not places:
            continue
        first, last = places[0], places[-1]
        if day not in uneven_days:
            first = max(first, int(moments.searchsorted(tick_of(min(marks[day])))) - 1)
            last = min(last, int(moments.searchsorted(tick_of(max(marks[day])), "right")))
        first_run, end_run = packed.run_starts.searchsorted((first, last), "right").tolist()
        yield range(first_run - 1, end_run)


def mixed_visits(visits: Sequence[Visit]) -> Sequence[Visit]:
    """Return the visits that may hold more than a monitor's packed readings."""
    return visits.mixed() if isinstance(visits, PackedVisits) else visits


def visits_that_may_hold(visits: Sequence[Visit], *exam_ids: str) -> Sequence[Visit]:
    """Return the visits without the plain ones, unless packed readings have one of these exams."""
    if isinstance(visits, PackedVisits) and set(exam_ids).isdisjoint(visits.packed.exams):
        return visits.mixed()
    return visits


def visits_from(visits: Sequence[Visit], start: datetime) -> Sequence[Visit]:
    """Return the visits from a moment on."""
    return visits[count_before(visits, start) :]


def count_before(visits: Sequence[Visit], moment: datetime) -> int:
    """Return how many visits are earlier than a moment."""
    if isinstance(visits, PackedVisits):
        return visits.count_before(moment)
    return bisect_left(visits, moment, key=WHEN)
