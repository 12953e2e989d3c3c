"""Notices gas that has gone from the oil with no treatment on record, so that one clean sample erases nothing."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from datetime import datetime, timedelta

from engine.assessment import Trend
from engine.case import Case
from engine.gas.status import GasGrade
from engine.wording import figure
from signatures.schema.base import Condition


@dataclass(frozen=True, slots=True)
class Vanished:
    text: str
    condition: Condition


def vanished_gas(case: Case, grades: dict[str, GasGrade], trends: dict[str, Trend]) -> Vanished | None:
    gas = case.knowledge.gas
    found = []
    for name in (name for name in gas.fault_gases if name in grades):
        trend, rule = trends[name], gas.vanishing
        now, ppm = trend[-1]
        extreme_ppm = grades[name].thresholds.get("unacceptable", math.inf)
        high_ppm = max(rule.share_of_extreme * extreme_ppm, rule.fall * ppm)
        start = bisect_left(trend, (now - timedelta(rule.within_days),))
        high = [index for index in range(start, len(trend)) if trend[index][1] > high_ppm]
        if high and not _is_settled(case, name, trend, high[-1]):
            (then, before_ppm), title = trend[high[-1]], case.knowledge.exams[name].title
            was_confirmed = high[-1] - 1 in high and (now - then).days <= gas.extreme_rise_days
            text = f"{title} fell from {figure(before_ppm)} to {figure(ppm)} ppm with no oil treatment on record"
            found.append((was_confirmed, before_ppm / (extreme_ppm or 1), text))
    if not found:
        return None
    was_confirmed, _, text = max(found)
    return Vanished(text, "alert" if was_confirmed else "watch")


def _is_settled(case: Case, name: str, trend: Trend, high: int) -> bool:
    """By two later samples. A monitor's run of readings is one sample, unless the high one was its own spike."""
    longest_gap = timedelta(case.knowledge.gas.vanishing.monitor_gap_days)
    visits = (visit for visit in case.record.visits if name in visit.values)
    files = {(visit.when, visit.values[name]): visit.source_of(name).file for visit in visits}
    last_heard: dict[str, datetime] = {}
    run_length: dict[str, int] = {}
    voices: set[tuple[str, datetime]] = set()
    is_spike = False
    for index, point in enumerate(trend):
        when, file = point[0], files[point]
        continues = file in last_heard and when - last_heard[file] <= longest_gap
        last_heard[file], run_length[file] = when, run_length[file] + 1 if continues else 0
        if index == high:
            is_spike = run_length[file] > 1
        elif index > high and (is_spike or not continues or not any(heard == file for heard, _ in voices)):
            voices.add((file, when))
    return len(voices) > 1
