"""Decides when an instruction that nobody was ever shown has become old history."""

from bisect import bisect_right
from datetime import date, timedelta
from math import inf

from engine.assessment import Trend
from engine.record.case import Case
from engine.record.moments import end_of
from engine.standing.glitches import glitch_denied_at
from engine.standing.open_orders import OpenOrder


def lapse_day(entry: OpenOrder, case: Case) -> date | None:
    """Return the first day on which the order lapses, unless it is given again. `case` holds the whole record."""
    if entry.may_lapse and (denied_at := glitch_denied_at(entry, case)):
        return denied_at.date()
    policy, since = case.knowledge.decision.standing.lapse, entry.last_given
    due = since + timedelta(policy.after_days)
    if not entry.may_lapse or due.year > case.as_of.year + 1:
        return None
    name, samples = _later_samples(entry, case)
    last_before_due = bisect_right(samples, (end_of(due.date()), inf)) - 1
    for index in range(max(policy.samples - 1, last_before_due), len(samples)):
        when, ppm = samples[index]
        in_service = case.service.time_on(since, when)
        if _may_have_been_off(entry, case, name, ppm):
            if in_service >= timedelta(policy.doubtful_after_days):
                return when.date()
            continue
        if 2 * in_service < timedelta(policy.after_days):
            continue  # Samples of the first days are also those of a unit that never came back.
        moment = when + max(timedelta(policy.after_days) - in_service, timedelta())
        is_before_the_next = index + 1 == len(samples) or moment < samples[index + 1][0]
        if is_before_the_next and case.service.time_on(since, moment) >= timedelta(policy.after_days):
            return moment.date()
    return None


def _later_samples(entry: OpenOrder, case: Case) -> tuple[str, Trend]:
    """Return the exam that tells of the order's cause, and its last result of each later day in service."""
    names = [*entry.peak_ppm, *case.knowledge.asset_types[case.asset.type].routine]
    name = next((name for name in names if name in case.record.trends), "")
    days = case.record.instruments.last_of_each_day(name, case.record.trends.get(name, []))
    later = days[bisect_right(days, (end_of(entry.last_given.date()), inf)) :]
    if case.service.is_dated and case.service.changes:
        later = [point for point in later if not case.service.is_off_at(point[0])]
    return name, later


def _may_have_been_off(entry: OpenOrder, case: Case, name: str, ppm: float) -> bool:
    """Return True if the unit is off since an unknown day, or if a rise of gas stopped it and is still in the oil."""
    if not case.service.is_dated:
        return True
    decision = case.knowledge.decision
    kind = decision.instructions.get(entry.order.instruction)
    is_still_there = name in entry.peak_ppm and ppm >= decision.standing.gas_gone_below * entry.peak_ppm[name]
    return entry.has_risen and is_still_there and kind is not None and kind.stops_the_unit
