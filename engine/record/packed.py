"""Years of a monitor's readings as arrays, so that an assessment makes samples of only the few that it looks at.

Packing changes no answer. It is only another form of the same samples, which a store gives in their place.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.asset import History, Sample
from engine.record.points import (
    TICKS_A_DAY,
    TICKS_A_SECOND,
    Points,
    Ticks,
    day_starts,
    moments_of,
    points_until,
    tick_of,
)

NOT_ENTERED = 0


@dataclass(eq=False)
class PackedReadings:
    """Dated readings of the whole unit, in order of time, whose results are all numbers. They are never changed."""

    taken: Ticks
    entered: Ticks
    exams: tuple[str, ...]
    values: NDArray[np.float64]
    """A row for each exam and a column for each reading. NaN stands where a reading lacks the exam."""
    make_sample: Callable[[int], Sample]
    """Returns the reading at a place as the sample that it was."""
    worked_out: dict[object, Any] = field(default_factory=dict)
    """What an assessment of these readings has left for the next."""

    def __len__(self) -> int:
        return len(self.taken)

    def __reduce__(self) -> tuple[type["PackedReadings"], tuple[object, ...]]:
        # Another thread may be adding to what has been worked out while this goes to a worker.
        return PackedReadings, (self.taken, self.entered, self.exams, self.values, self.make_sample)

    def of_exam(self, exam_id: str) -> Points:
        """Return every reading of one exam."""
        if exam_id not in self.exams:
            return Points.of([])
        row = self.exams.index(exam_id)
        if self.is_always_there[row]:
            return Points(self.taken, self.values[row])
        is_there = ~np.isnan(self.values[row])
        return Points(self.taken[is_there], self.values[row][is_there])

    def count_until(self, moment: datetime) -> int:
        """Return how many readings were taken up to and at a moment."""
        return int(self.taken.searchsorted(tick_of(moment), "right"))

    def of_day(self, day: date) -> range:
        """Return the places of one day's readings."""
        start = tick_of(datetime(day.year, day.month, day.day))
        return range(*self.taken.searchsorted((start, start + TICKS_A_DAY)).tolist())

    def days_of(self, places: slice | NDArray[np.intp]) -> list[date]:
        """Return the days on which some readings were taken, each once."""
        taken = self.taken[places]
        return [moment.date() for moment in moments_of(taken[day_starts(taken)])]

    def last_days(self, ends: Iterable[datetime]) -> list[int]:
        """Return the places of the readings of each exam's last day up to each of these moments."""
        days = set()
        for end in ends:
            for readings in map(self.of_exam, self.exams):
                if count := points_until(readings, end):
                    days.add(readings[count - 1][0].date())
        return [place for day in sorted(days) for place in self.of_day(day)]

    def entries_on(self, days: Iterable[date]) -> Iterator[tuple[datetime, datetime]]:
        """Yield when each reading of these days was entered and taken, unless it came from a file."""
        for day in days if self.has_entries else ():
            places = self.of_day(day)
            entered, taken = self.entered[places.start : places.stop], self.taken[places.start : places.stop]
            is_entry = entered != NOT_ENTERED
            yield from zip(moments_of(entered[is_entry]), moments_of(taken[is_entry]), strict=True)

    @cached_property
    def has_entries(self) -> bool:
        """Whether any reading was entered by a program, and not read from a file."""
        return bool(self.entered.any())

    @cached_property
    def is_always_there(self) -> list[bool]:
        """For each exam, whether every reading has it."""
        return [not np.isnan(row).any() for row in self.values]

    @cached_property
    def _starts_day(self) -> NDArray[np.bool_]:
        starts = np.zeros(len(self), bool)
        starts[day_starts(self.taken)] = True
        return starts

    @cached_property
    def changes_exams(self) -> NDArray[np.bool_]:
        """For each reading, whether it has other exams than the one before."""
        changes = np.zeros(len(self), bool)
        for row, is_always_there in zip(self.values, self.is_always_there, strict=True):
            if not is_always_there:
                is_missing = np.isnan(row)
                changes[1:] |= is_missing[1:] != is_missing[:-1]
        return changes

    @cached_property
    def uneven_days(self) -> list[date]:
        """The days whose readings do not simply follow each other, with the same exams and in the order of entry."""
        seconds, is_entry = self.taken // TICKS_A_SECOND, self.entered != NOT_ENTERED
        is_uneven = self.changes_exams.copy()
        is_uneven[1:] |= seconds[1:] == seconds[:-1]
        if self.has_entries:
            is_uneven[1:] |= is_entry[1:] != is_entry[:-1]
            is_uneven[1:] |= is_entry[1:] & (self.entered[1:] <= self.entered[:-1])
        return self.days_of(np.flatnonzero(is_uneven & ~self._starts_day))

    @cached_property
    def run_starts(self) -> NDArray[np.intp]:
        """Where each run of equal readings within a day begins, and then where the last one ends."""
        starts = self._starts_day | self.changes_exams
        for row, is_always_there in zip(self.values, self.is_always_there, strict=True):
            differs = row[1:] != row[:-1]
            starts[1:] |= differs if is_always_there else differs & ~np.isnan(row[1:])
        return np.append(np.flatnonzero(starts), len(self))

    @cached_property
    def moments(self) -> Ticks:
        """What `EntryOrder` makes of each reading of an even day on which nothing else was entered."""
        if not self.has_entries:
            return self.taken
        places = np.arange(len(self))
        place_in_day = places - np.maximum.accumulate(np.where(self._starts_day, places, 0)) + 1
        of_entries = self.taken - self.taken % TICKS_A_SECOND + place_in_day
        moments = np.where(self.entered == NOT_ENTERED, self.taken, of_entries)
        for places_of_day in map(self.of_day, self.uneven_days):  # They only have to stay in order.
            moments[places_of_day] = self.taken[places_of_day]
        return moments


@dataclass(slots=True, repr=False)
class PackedHistory(History):
    """A history with more samples than `samples` holds. Only an assessment may be given one in place of the whole."""

    packed: PackedReadings | None = None


def packed_readings(history: History) -> PackedReadings | None:
    """Return the readings that a history holds beside its samples."""
    return history.packed if isinstance(history, PackedHistory) else None


def unpacked(history: History) -> History:
    """Return the history with every reading among its samples."""
    packed = packed_readings(history)
    if packed is None:
        return history
    whole = History(**{each.name: getattr(history, each.name) for each in fields(History)})
    whole.samples = [*history.samples, *map(packed.make_sample, range(len(packed)))]
    return whole
