"""Says in words what each gas has done. Every sentence gives its numbers with their dates, so it stays true."""

import math
from collections.abc import Iterator
from datetime import date, datetime
from operator import itemgetter

from engine.dates import day
from engine.gas.gassing import MeasureState
from engine.record.case import Case
from engine.record.instruments import trend_before
from engine.record.points import highest
from engine.wording import figure, fill
from signatures.schema.gassing import LEVEL_RANK, Course

_Point = tuple[datetime, float]
_Points = dict[str, _Point]
"""The results that a sentence names, in the order in which it names them."""
_PPM = itemgetter(1)


def describe_gases(case: Case, states: list[MeasureState]) -> dict[str, str]:
    """Return a description of each gas, by its id."""
    descriptions = {}
    is_first_said = False
    for state in _one_for_each_gas(states):
        course, named = _course(case, state)
        if course == "first" and is_first_said:
            course = "alone"
        is_first_said |= course == "first"
        descriptions[state.gas] = " ".join(_sentences(case, state, course, named, peaks_after=date.min))
    return descriptions


def describe_since(case: Case, state: MeasureState, known_until: date) -> str:
    """Return what has become of a gas since a day, or nothing if it has not been measured since."""
    if state.track.when.date() <= known_until:
        return ""
    return " ".join(_sentences(case, state, "alone", {}, peaks_after=known_until))


def course_title(case: Case, states: list[MeasureState]) -> str:
    """Return a few words for what these gases have done. They agree with the sentences, being from the same courses."""
    courses = {_course(case, state)[0] for state in _one_for_each_gas(states)}
    gassing = case.knowledge.gas.gassing
    titles = gassing.course_titles
    if not any(state.rose_from for state in states):
        titles = titles | {"rose": gassing.title_of_a_rise_without_pace}
    return next((title for course, title in titles.items() if course in courses), "")


def _one_for_each_gas(states: list[MeasureState]) -> list[MeasureState]:
    """A gas's own measure speaks before a sum that it is part of."""
    by_gas: dict[str, MeasureState] = {}
    for state in states:
        if state.gas not in by_gas or len(state.measure.weights) == 1:
            by_gas[state.gas] = state
    return list(by_gas.values())


def _sentences(case: Case, state: MeasureState, course: Course, named: _Points, peaks_after: date) -> Iterator[str]:
    """Yield the course of a gas, and then any higher result that the course leaves out."""
    gassing, track = case.knowledge.gas.gassing, state.track
    wording = gassing.sentences
    yield _say(case, state, getattr(wording, course), named)
    said_ppm = [track.ppm, *map(_PPM, named.values())]
    if LEVEL_RANK[state.reading_level] > LEVEL_RANK[state.level]:
        said_ppm.append(track.reading_ppm)
        yield _say(case, state, wording.last_reading, {"reading": (track.when, track.reading_ppm)})
    peak = highest(case.record.trends[state.gas])
    if peak[1] > gassing.peak_factor * max(said_ppm) and peak[0].date() > peaks_after:
        yield _say(case, state, _sentence_for_peak(case, state.gas, peak), {"peak": peak})


def _sentence_for_peak(case: Case, name: str, peak: _Point) -> str:
    record, wording = case.record, case.knowledge.gas.gassing.sentences
    if peak[0] < record.restart_of(name, record.work):
        return wording.peak_before_work
    is_a_reading = record.has_monitor and peak not in record.instruments.samples(name, peak[0], peak[0])
    return wording.peak_reading if is_a_reading else wording.peak


def _say(case: Case, state: MeasureState, template: str, named: _Points) -> str:
    """Fill in a sentence with the latest level and these earlier ones. A date is not said twice running."""
    words = {"gas": case.knowledge.exams[state.gas].title}
    last_day_said = None
    for name, (when, ppm) in {**named, "now": state.track.points[-1]}.items():
        words[name] = figure(ppm)
        if f"{{{name}_date}}" in template:
            is_repeat = when.date() == last_day_said
            words[f"{name}_date"] = case.knowledge.gas.gassing.sentences.same_day if is_repeat else day(when)
            last_day_said = when.date()
    return fill(template, words)


def _course(case: Case, state: MeasureState) -> tuple[Course, _Points]:
    """Return the course that fits the numbers of a track, with the results that it names before the latest."""
    gassing, track = case.knowledge.gas.gassing, state.track
    scatter = math.exp(gassing.scatter[state.gas])
    if track.previous is None and state.rose_from is None:
        has_earlier_days = case.record.trends[state.gas][0][0].date() < track.when.date()
        return "alone" if has_earlier_days else "first", {}
    recent = track.recent(max(test.look_back_days for test in gassing.tests.values()))
    recent = recent if len(recent) > 1 else track.points[-2:]
    start = (state.rose_from.when, state.rose_from.ppm) if state.rose_from else recent[0]
    highest = max(recent[len(trend_before(recent, start[0])) :], key=_PPM)
    has_risen = track.ppm > start[1] * (1 if state.rose_from else scatter)
    is_past_its_peak = highest[1] > gassing.peak_factor * track.ppm
    if is_past_its_peak and (has_risen or highest[1] > start[1] * scatter):
        return "peaked", {"start": start, "peak": highest}
    # Scatter decides what raises an alarm. A gas that ends at its highest has not "stayed" anywhere.
    if has_risen or (not is_past_its_peak and track.ppm > gassing.peak_factor * start[1]):
        return "rose", {"start": start}
    if highest[1] > track.ppm * scatter:
        return "fell", {"peak": highest}
    lowest, highest = min(recent, key=_PPM), max(recent, key=_PPM)
    if recent[0][0].date() == track.when.date():
        return "alone", {}
    if lowest[1] == highest[1]:
        return "unchanged", {"start": recent[0]}
    return "within", {"start": recent[0], "lowest": lowest, "highest": highest}
