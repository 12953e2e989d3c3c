"""Finds the monitors that have fallen silent or have stuck, and so no longer watch their asset.

A monitor is three or more samples with the source `monitor`. It is silent after both the policy's days and its number
of usual intervals. One with few values above zero is stuck only if it used to move at most readings.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median

from engine.asset import Sample
from engine.dates import day
from engine.record.case import Case
from engine.record.packed_visits import PackedVisits, mixed_visits
from engine.record.record import Record
from signatures.schema.decision import Monitors

_Reading = tuple[datetime, dict[str, float | str]]
_RECENT_READINGS = 20
"""So many show a monitor's present habits."""


@dataclass(frozen=True, slots=True)
class Lapse:
    """When a monitor stops watching. `due` is the last day on which it can pass as working, without new readings."""

    due: date
    text: str


def monitor_lapses(case: Case) -> Iterator[Lapse]:
    """Yield the lapse, past or to come, of each monitor of the unit and of its parts."""
    if not case.record.has_monitor and not any(part.record.has_monitor for part in case.parts):
        return
    policy = case.knowledge.decision.monitors
    records = [("The monitor", case.record)]
    records += [(f"The monitor of {part.label}", part.record) for part in case.parts if part.label]
    for name, record in records:
        for readings in _readings_by_monitor(record, policy):
            if len(readings) < policy.fewest_readings:
                continue
            since, due, text = readings[-1][0], _silent_after(readings, policy), policy.silent_text
            if stuck := _stuck_since_and_after(readings, policy):
                (since, due), text = stuck, policy.stuck_text
            if not _is_replaced(record, readings[-1], policy):
                yield Lapse(due.date(), text.replace("{monitor}", name).replace("{date}", day(since.date())))


def _readings_by_monitor(record: Record, policy: Monitors) -> list[list[_Reading]]:
    """Return each monitor's readings, oldest first. Readings that share an exam are taken as one monitor's."""
    monitors: list[tuple[set[str], dict[datetime, dict[str, float | str]]]] = []
    for sample in _samples(record, policy):
        if sample.source == "monitor" and sample.taken:
            monitor = next((each for each in monitors if not each[0].isdisjoint(sample.values)), None)
            if monitor is None:
                monitor = set(), {}
                monitors.append(monitor)
            monitor[0].update(sample.values)
            monitor[1].setdefault(sample.taken, {}).update(sample.values)
    return [sorted(by_time.items()) for _, by_time in monitors]


def _samples(record: Record, policy: Monitors) -> list[Sample]:
    """Return the samples in order. Of packed readings, only those that can bear on a lapse are among them."""
    visits = record.visits
    samples = [sample for visit in mixed_visits(visits) for sample in visit.samples]
    if not isinstance(visits, PackedVisits):
        return samples
    samples += visits.recent_readings(max(_RECENT_READINGS + 1, policy.fewest_readings))
    return sorted(samples, key=lambda each: each.taken or datetime.max)


def _silent_after(readings: list[_Reading], policy: Monitors) -> datetime:
    gaps_s = [(later - earlier).total_seconds() for (earlier, _), (later, _) in pairwise(readings[-_RECENT_READINGS:])]
    usual = timedelta(seconds=median(gaps_s))
    return readings[-1][0] + max(timedelta(policy.silent_days), policy.silent_intervals * usual)


def _stuck_since_and_after(readings: list[_Reading], policy: Monitors) -> tuple[datetime, datetime] | None:
    """Return when the last run of equal readings began and when it became too long, or None if it has not."""
    start, values = len(readings) - 1, readings[-1][1]
    while start and readings[start - 1][1] == values:
        start -= 1
    since = readings[start][0]
    late_enough = (taken for taken, _ in readings[start + policy.stuck_readings - 1 :])
    due = next((taken for taken in late_enough if taken - since >= timedelta(policy.stuck_days)), None)
    if due is None:
        return None
    # A monitor that gives one or two whole numbers may rightly give the same ones for months.
    earlier = [each for _, each in readings[max(0, start - _RECENT_READINGS) : start]]
    used_to_move = 2 * sum(one != other for one, other in pairwise(earlier)) > len(earlier)
    above_zero = sum(not isinstance(value, str) and value > 0 for value in values.values())
    return (since, due) if used_to_move or above_zero >= policy.stuck_values else None


def _is_replaced(record: Record, last: _Reading, policy: Monitors) -> bool:
    """Return True if the monitor has gone, and enough samples of its exams have been taken in its place."""
    days = {
        visit.when.date()
        for visit in mixed_visits(record.visits)
        if visit.when > last[0]
        and any(each.source != "monitor" and not last[1].keys().isdisjoint(each.values) for each in visit.samples)
    }
    return len(days) >= policy.replaced_by_samples
