"""Keeps results such as PCB out of the diagnosis, and turns them into notices on how to handle the asset."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from itertools import groupby

from engine.assessment import Finding, HandlingNotice
from engine.asset import History, Sample
from engine.dates import day
from engine.record.packed import packed_readings, unpacked
from engine.record.work import scope_of
from engine.wording import fill, quantity
from signatures.schema.handling import Handling
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class _Result:
    sample: Sample
    read_as: str
    """The exam in the sample that it is cited by."""
    value: float | str
    shown: str
    level: float
    """What is compared with the bands. For "<100" that is just under 100, since the oil may hold so much."""
    can_lower: bool
    """Only a number of the whole unit, and no lower bound, can end a notice or make it milder."""


@lru_cache(maxsize=8)
def exams_kept_apart(knowledge: Knowledge) -> frozenset[str]:
    """Return the exams that only give notices. One that a site's own limit, fault or rule uses is diagnosed too."""
    exams, decision = knowledge.exams, knowledge.decision
    for_handling = {name for key, exam in exams.items() if exam.handling for name in (key, *exam.handling.sum_of)}
    used = {key for key, exam in exams.items() if exam.limits}
    used.update(*(fault.features for fault in knowledge.faults.values()))
    used.update(*(exam.calculation.of for exam in exams.values() if exam.calculation))
    used.update(*(kind.routine for kind in knowledge.asset_types.values()))
    used.update(*(fact.partition(".")[2].split("/") for rule in decision.rules.values() for fact in rule.facts))
    return frozenset(for_handling - used)


def ready_for_handling(history: History, knowledge: Knowledge) -> History:
    """Return the history with any result for handling among its samples, which are all that this module reads."""
    packed = packed_readings(history)
    names = (name for key, handling in _handled_exams(knowledge) for name in (key, *handling.sum_of))
    return unpacked(history) if packed and not set(packed.exams).isdisjoint(names) else history


def without_handling(history: History, knowledge: Knowledge) -> History:
    """Return the history that the diagnosis reads. What is not in it cannot change a condition or a date."""
    apart = exams_kept_apart(knowledge)
    if all(map(apart.isdisjoint, [sample.values for sample in history.samples])):
        return history
    samples = []
    for sample in history.samples:
        if apart.isdisjoint(sample.values):
            samples.append(sample)
        elif values := {key: value for key, value in sample.values.items() if key not in apart}:
            samples.append(replace(sample, values=values))
    return replace(history, samples=samples)


def handling_of(history: History, knowledge: Knowledge, as_of: date) -> tuple[list[HandlingNotice], list[Finding]]:
    """Return the notices in force, and the standing results of the exams that are kept apart, without a grade."""
    history = ready_for_handling(history, knowledge)
    notices, findings = [], []
    for exam_id, handling in _handled_exams(knowledge):
        result = _standing_result(history, knowledge, exam_id, handling, as_of)
        if result is None:
            continue
        sample, unit = result.sample, knowledge.exams[exam_id].unit or ""
        taken, origin = sample.taken.date() if sample.taken else None, knowledge.cite(handling.origin)
        reached = [key for key, band in handling.bands.items() if result.level >= band.from_]
        if reached:
            key = max(reached, key=lambda key: handling.bands[key].from_)
            band = handling.bands[key]
            because = f"{knowledge.exams[exam_id].title}: {result.shown}" + (f" on {day(taken)}." if taken else ".")
            if worked_on := _last_work(history, knowledge, exam_id, taken or as_of, as_of):
                because = f"{because} {fill(handling.after_work, {'date': day(worked_on)})}".strip()
            notices.append(
                HandlingNotice(exam_id, key, band.title, band.text, because, result.value, unit, taken, origin)
            )
        if exam_id in exams_kept_apart(knowledge):
            reason = f"{result.shown}; {'see the' if reached else 'no'} handling notice"
            finding = Finding(exam_id, None, result.value, unit, taken, reason, origin)
            finding.file, finding.row = sample.file, sample.row_of(result.read_as)
            findings.append(finding)
    return notices, findings


@lru_cache(maxsize=8)
def _handled_exams(knowledge: Knowledge) -> list[tuple[str, Handling]]:
    return [(key, exam.handling) for key, exam in knowledge.exams.items() if exam.handling]


def _standing_result(
    history: History, knowledge: Knowledge, exam_id: str, handling: Handling, as_of: date
) -> _Result | None:
    """Return the highest result of the last day with a conclusive one, or any higher result since."""

    def day_of(sample: Sample) -> date:
        return sample.taken.date() if sample.taken else as_of

    names = {exam_id, *handling.sum_of}
    samples = [sample for sample in history.samples if not names.isdisjoint(sample.values) and day_of(sample) <= as_of]
    candidates: list[_Result] = []
    for _, of_one_day in groupby(sorted(samples, key=day_of, reverse=True), key=day_of):
        results = [result for sample in of_one_day for result in _results_in(sample, knowledge, exam_id, handling)]
        candidates += results
        if any(result.can_lower for result in results):
            break
    return max(candidates, key=lambda result: (result.level, result.can_lower), default=None)


def _results_in(sample: Sample, knowledge: Knowledge, exam_id: str, handling: Handling) -> Iterator[_Result]:
    """Yield a sample's total, and the sum of its parts. The sum can end a notice only if no part is missing."""
    unit, value = knowledge.exams[exam_id].unit, sample.values.get(exam_id)
    if isinstance(value, str):
        is_bad = knowledge.grade_of_word(exam_id, value) not in (None, "normal")
        lowest_line = min((band.from_ for band in handling.bands.values()), default=0)
        yield _Result(sample, exam_id, value, f"recorded as {value}", lowest_line if is_bad else -math.inf, False)
    elif value is not None:
        bound = sample.bounds.get(exam_id, "")
        shown = f"{bound} {unit}".strip() if bound[:1] in ("<", ">") else bound or quantity(value, unit)
        can_lower = not bound.startswith(">") and not sample.position
        yield _Result(sample, exam_id, float(value), shown, max(value, _just_under(bound)), can_lower)
    parts = {name: part for name in handling.sum_of if isinstance(part := sample.values.get(name), int | float)}
    if parts:
        total, is_whole = math.fsum(parts.values()), len(parts) == len(handling.sum_of)
        yield _Result(sample, next(iter(parts)), total, quantity(total, unit), total, is_whole and not sample.position)


def _just_under(bound: str) -> float:
    """Return the most that a result such as "<100" can be."""
    try:
        return math.nextafter(float(bound[1:]), -math.inf) if bound.startswith("<") else -math.inf
    except ValueError:
        return -math.inf


def _last_work(history: History, knowledge: Knowledge, exam_id: str, since: date, as_of: date) -> date | None:
    """Return the day of the last work after a result that could have changed it."""
    later = [event for event in history.events if since < event.date <= as_of and event.kind in knowledge.events]
    days = [event.date for event in later if exam_id in scope_of(knowledge, event.kind, event.component)[0]]
    return max(days, default=None)
