"""Keeps each part's results apart, so that a good bushing never replaces a bad one."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from engine.asset import Event, History, Sample
from engine.dates import day
from engine.parts.positions import Position, parse_position
from engine.record.moments import EntryOrder
from engine.record.record import Record, build_record
from engine.wording import listed
from signatures.schema.exams import PartKind
from signatures.schema.knowledge import Knowledge

SEPARATE_KINDS: tuple[PartKind, ...] = ("bushing", "fan", "pump")
"""Parts that fail one by one. The windings, with their phases and taps, are one whole."""
_Value = TypeVar("_Value")

PartKey = tuple[PartKind, Position]


@dataclass(frozen=True, slots=True)
class Part:
    kind: PartKind
    position: Position
    label: str
    """The position as the user last wrote it."""
    record: Record


def split_record(
    history: History, knowledge: Knowledge, as_of: date, order: EntryOrder
) -> tuple[Record, list[Part], list[str]]:
    """Return the record of the whole unit, that of each part, and warnings.

    A result without a position belongs to the whole unit.
    """
    if not any(sample.position for sample in history.samples):
        return build_record(history, knowledge, as_of, order), [], []
    whole: list[Sample] = []
    by_part: dict[PartKey, list[Sample]] = defaultdict(list)
    for sample in history.samples:
        for key, piece in _pieces(sample, knowledge):
            (whole if key is None else by_part[key]).append(piece)
    conditions = _test_conditions(whole, knowledge)
    parts = []
    counts = Counter(kind for kind, _ in by_part)
    for (kind, position), samples in sorted(by_part.items()):
        is_only_one = counts[kind] == 1
        events = [event for event in history.events if _reaches(event, kind, position, is_only_one, knowledge)]
        days = {sample.taken for sample in samples}
        of_those_days = [sample for sample in conditions if kind == "winding" and sample.taken in days]
        record = build_record(History([*samples, *of_those_days], events), knowledge, as_of, order)
        labels = [sample.position for visit in record.visits for sample in visit.samples if sample.position]
        label = labels[-1] if labels else ""
        if kind in ("fan", "pump") and kind not in label.lower():
            label = f"{kind} {label}"
        parts.append(Part(kind, position, " ".join(label.split()), record))
    record = build_record(replace(history, samples=whole), knowledge, as_of, order)
    record.later += [day for part in parts for day in part.record.later]
    parts = [part for part in parts if part.record.visits]
    return record, parts, _unplaced_work(record, parts)


def _pieces(sample: Sample, knowledge: Knowledge) -> list[tuple[PartKey | None, Sample]]:
    """Split a sample by the part that each of its results belongs to. None stands for the whole unit."""
    if not sample.position:
        return [(None, sample)]
    values: dict[PartKey | None, dict[str, float | str]] = defaultdict(dict)
    sample = as_results_of_its_bushing(sample, knowledge)
    for exam_id, value in sample.values.items():
        kind = knowledge.exams[exam_id].part if exam_id in knowledge.exams else None
        position = parse_position(sample.position, kind)
        values[(kind, position) if kind and position != Position() else None][exam_id] = value
    return [
        (key, replace(sample, values=own, position=sample.position if key else None)) for key, own in values.items()
    ]


def names_a_bushing(position: str | None) -> bool:
    """Return True for a terminal's name, such as H1, and for a position that says "bushing"."""
    return parse_position(position).is_terminal or "bushing" in (position or "").lower()


def as_results_of_its_bushing(sample: Sample, knowledge: Knowledge) -> Sample:
    """Return a sample with its oil tests renamed as a bushing's, if its position is a bushing."""
    if not names_a_bushing(sample.position):
        return sample
    exams = knowledge.exams
    names = {key: name for key in sample.values if key in exams and (name := exams[key].in_a_bushing)}
    if not names:
        return sample

    def renamed(by_exam: dict[str, _Value]) -> dict[str, _Value]:
        return {names.get(key, key): value for key, value in by_exam.items()}

    rows = renamed(sample.rows) if sample.rows else None
    return replace(sample, values=renamed(sample.values), bounds=renamed(sample.bounds), rows=rows)


def _test_conditions(samples: list[Sample], knowledge: Knowledge) -> list[Sample]:
    """Return the unit's results that a part's calculation needs, such as the winding's temperature."""
    exams = knowledge.exams
    inputs = {name for exam in exams.values() if exam.part and exam.calculation for name in exam.calculation.of}
    shared = {name for name in inputs if exams[name].part is None}
    return [
        replace(sample, values={name: sample.values[name] for name in shared & sample.values.keys()})
        for sample in samples
        if not shared.isdisjoint(sample.values)
    ]


def _reaches(event: Event, kind: PartKind, position: Position, is_only_one: bool, knowledge: Knowledge) -> bool:
    """Return True if the work was on this part. "A bushing was repaired" must not clear every bushing."""
    if event.kind not in knowledge.events or not knowledge.events[event.kind].by_component:
        return True
    named = parse_position(event.position, kind)
    if named == Position():
        return kind not in SEPARATE_KINDS or is_only_one
    return named.covers(position)


def _unplaced_work(record: Record, parts: list[Part]) -> list[str]:
    """Return a warning for each repair that would touch some parts' results, but names none of those parts."""
    warnings = []
    for work in record.work:
        concerned = [part for part in parts if not work.remedies.isdisjoint(part.record.latest)]
        if concerned and not any(work in part.record.work for part in concerned):
            labels = listed([part.label for part in concerned[:4]], "or")
            warnings.append(f"The work of {day(work.event.date)} does not name {labels}, so those results still stand.")
    return warnings
