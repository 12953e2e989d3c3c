"""Says in words what each gas has done. Every sentence gives its numbers with their dates, so it stays true."""

import math
from collections.abc import Iterator
from datetime import datetime
from operator import itemgetter

from engine.assessment import Trend
from engine.dates import day
from engine.gas.gassing import MeasureState
from engine.record.case import Case
from engine.record.instruments import trend_before
from engine.wording import figure, fill
from signatures.schema.gassing import LEVEL_RANK

_Point = tuple[datetime, float]
_PPM = itemgetter(1)


def describe_gases(case: Case, states: list[MeasureState]) -> list[str]:
    """Return a description of each gas. A gas's own measure speaks before a sum that it is part of."""
    by_gas: dict[str, MeasureState] = {}
    for state in states:
        if state.gas not in by_gas or len(state.measure.weights) == 1:
            by_gas[state.gas] = state
    return [" ".join(_sentences(case, state)) for state in by_gas.values()]


def _sentences(case: Case, state: MeasureState) -> Iterator[str]:
    """Yield the course of a gas, and then any higher result that the course leaves out."""
    gassing, track = case.knowledge.gas.gassing, state.track
    wording, all_results = gassing.sentences, case.record.trends[state.gas]

    def say(template: str, **points: _Point) -> str:
        words = {"gas": case.knowledge.exams[state.gas].title}
        for name, (when, ppm) in {"now": track.points[-1], **points}.items():
            words |= {name: figure(ppm), f"{name}_date": day(when)}
        return fill(template, words)

    template, named = _course(case, state, all_results)
    yield say(template, **named)
    if LEVEL_RANK[state.reading_level] > LEVEL_RANK[state.level]:
        named["reading"] = track.when, track.reading_ppm
        yield say(wording.last_reading, **named)
    peak = max(all_results, key=_PPM)
    if peak[1] > gassing.peak_factor * max(track.ppm, *map(_PPM, named.values()), 0):
        is_before_work = peak[0] < case.record.restart_of(state.gas, case.record.work)
        yield say(wording.peak_before_work if is_before_work else wording.peak, peak=peak)


def _course(case: Case, state: MeasureState, all_results: Trend) -> tuple[str, dict[str, _Point]]:
    """Return the sentence that fits the numbers of a track, with the results that it names beside the latest."""
    gassing, track = case.knowledge.gas.gassing, state.track
    wording, scatter = gassing.sentences, math.exp(gassing.scatter[state.gas])
    if track.previous is None:
        has_earlier_days = all_results[0][0].date() < track.when.date()
        return wording.alone if has_earlier_days else wording.first, {}
    recent = track.recent(max(test.look_back_days for test in gassing.tests.values()))
    recent = recent if len(recent) > 1 else track.points[-2:]
    start = (state.rose_from.when, state.rose_from.ppm) if state.rose_from else recent[0]
    highest = max(recent[len(trend_before(recent, start[0])) :], key=_PPM)
    has_risen = track.ppm > start[1] * (1 if state.rose_from else scatter)
    if highest[1] > gassing.peak_factor * track.ppm and (has_risen or highest[1] > start[1] * scatter):
        return wording.peaked, {"start": start, "peak": highest}
    if has_risen:
        return wording.rose, {"start": start}
    if highest[1] > track.ppm * scatter:
        return wording.fell, {"peak": highest}
    lowest, highest = min(recent, key=_PPM), max(recent, key=_PPM)
    if lowest[1] == highest[1]:
        return wording.unchanged, {"start": recent[0]}
    return wording.within, {"start": recent[0], "lowest": lowest, "highest": highest}
