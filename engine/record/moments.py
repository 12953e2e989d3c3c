"""Gives each entry its moment, so that the entries of one day keep the order in which they were made."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from engine.asset import Event, History, Sample
from engine.orders import Release
from engine.record.packed import packed_readings

_Entry = tuple[datetime, datetime]
"""When it was entered, and the time that it states. An entry with only a date states midnight."""


class EntryOrder:
    """The moments of one asset's entries.

    An entry with only a date follows the entry that was made before it for that day. Each lies a microsecond after
    the last, so that comparing two moments is enough everywhere else.
    """

    def __init__(self, history: History) -> None:
        entries = [(sample.entered, sample.taken) for sample in history.samples if sample.entered and sample.taken]
        events: list[Event | Release] = [*history.events, *history.releases, *history.parent_events]
        entries += [(event.entered, start_of(event.date)) for event in events if event.entered]
        if packed := packed_readings(history):  # Its other days need no help, and it places their readings itself.
            entries += packed.entries_on({stated.date() for _, stated in entries}.union(packed.uneven_days))
        by_day: dict[date, set[_Entry]] = defaultdict(set)
        for entered, stated in entries:
            by_day[stated.date()].add((entered, stated))
        self._moments: dict[_Entry, datetime] = {}
        self._last_of_day: dict[date, datetime] = {}
        for day, of_day in by_day.items():
            self._place(day, sorted(of_day))
        self.of_events = sorted(self.of_event(event) for event in events if event.entered)
        """The moments of the events and releases that were entered by hand."""

    def _place(self, day: date, entries: Iterable[_Entry]) -> None:
        latest = start_of(day)
        for place, (entered, stated) in enumerate(entries, start=1):
            stated_second = stated.replace(microsecond=0)
            latest = max(latest, stated_second)
            second = latest if stated.time() == time.min else stated_second
            self._moments[entered, stated] = second + timedelta(microseconds=place)
            self._last_of_day[day] = latest + timedelta(microseconds=place)

    def of_sample(self, sample: Sample, taken: datetime) -> datetime:
        """Return the moment of a sample that was taken at this time."""
        return self._moments.get((sample.entered, taken), taken) if sample.entered else taken

    def of_entry(self, entered: datetime, stated: datetime) -> datetime:
        """Return the moment of an entry of one of the `days_with_entries`."""
        return self._moments[entered, stated]

    def days_with_entries(self) -> set[date]:
        """Return the days whose entries have been placed here."""
        return set(self._last_of_day)

    def of_event(self, event: Event | Release) -> datetime:
        """Return the moment of an event. One that nobody entered counts as before the results of its day."""
        start = start_of(event.date)
        return self._moments[event.entered, start] if event.entered else start

    def last_of(self, day: date) -> datetime:
        """Return the moment of the day's last entry, or its start if it has none."""
        return self._last_of_day.get(day) or start_of(day)


def start_of(day: date) -> datetime:
    """Return the first moment of a day."""
    return datetime.combine(day, time.min)


def end_of(day: date) -> datetime:
    """Return the last moment of a day."""
    return datetime.combine(day, time.max)
