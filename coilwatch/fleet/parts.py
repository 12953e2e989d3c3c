"""Checks and compares the positions and sources of samples, and the scope of events."""

import math
from dataclasses import replace
from typing import get_args

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_name, as_number, briefly, plain_value, without_nul
from engine.asset import Event, Inspection, Sample, Source
from engine.parts.positions import LONGEST_POSITION, parse_position
from engine.parts.records import names_a_bushing
from signatures.schema.assets import NameplateField
from signatures.schema.exams import PartKind
from signatures.schema.knowledge import Knowledge

SOURCES: tuple[Source, ...] = get_args(Source)
_SOURCE_WORDS: dict[str, Source] = {**{source: source for source in SOURCES}, "lab": "laboratory", "online": "monitor"}


def as_position(given: object) -> str | None:
    """Return a position as the user spelt it, without spare spaces. A missing or empty one gives None."""
    if plain_value(given) is None:
        return None
    text = " ".join(as_name(given, "position").split())
    if len(text) > LONGEST_POSITION or not text.isprintable():
        raise InputError(
            f"position: {briefly(text)} cannot name a part; give up to {LONGEST_POSITION} printable characters, "
            "such as H1, 'H phase A tap 3' or 'fan 2'"
        )
    return text or None


def as_source(given: object) -> Source | None:
    """Return the source that a word names. A missing or empty one gives None, which means the default."""
    word = "" if plain_value(given) is None else as_name(given, "source").strip().casefold()
    if word and word not in _SOURCE_WORDS:
        raise InputError(f"source: {briefly(given)} is not one of {', '.join(SOURCES)}")
    return _SOURCE_WORDS.get(word)


def whole_unit_exams(sample: Sample, knowledge: Knowledge) -> list[str]:
    """Return the sample's exams that are made on the whole unit, so that a position does not count for them."""
    exams = [key for key in sample.values if key in knowledge.exams and knowledge.exams[key].part is None]
    if sample.position and names_a_bushing(sample.position):
        return [key for key in exams if not knowledge.exams[key].in_a_bushing]
    return exams


def is_same_part_and_source(one: Sample, other: Sample, knowledge: Knowledge) -> bool:
    """Return True if two samples are of one part and from one source, however each spells them."""
    is_same_source = one.source == other.source or bool(_sources_of(one, knowledge) & _sources_of(other, knowledge))
    return is_same_source and is_same_part(one, other, knowledge)


def is_same_part(one: Sample, other: Sample, knowledge: Knowledge) -> bool:
    """Return True if two samples are of one part, however each spells it."""
    if one.position == other.position:
        return True
    kind = _part_kind(one, knowledge) or _part_kind(other, knowledge)
    return parse_position(one.position, kind) == parse_position(other.position, kind)


def _part_kind(sample: Sample, knowledge: Knowledge) -> PartKind | None:
    kinds = (knowledge.exams[key].part for key in sample.values if key in knowledge.exams)
    return next(filter(None, kinds), None)


def _sources_of(sample: Sample, knowledge: Knowledge) -> set[Source]:
    """Return the stated source, or else the default of each exam."""
    if sample.source:
        return {sample.source}
    return {knowledge.families[knowledge.exams[key].family].source for key in sample.values if key in knowledge.exams}


def with_fault_size(event: Event, knowledge: Knowledge, current_ka: object, duration_s: object) -> Event:
    """Return the event with a fault's current and duration. A number that seems to be in A or ms is refused."""
    current = _size(current_ka, "current_ka", knowledge.intake.fields["fault_current_ka"])
    duration = _size(duration_s, "duration_s", knowledge.intake.fields["fault_duration_s"])
    kind = knowledge.events.get(event.kind)
    if (current or duration) and kind and not kind.has_fault_current:
        raise InputError(f"“{kind.title}” has no current or duration, so leave them out")
    return replace(event, current_ka=current, duration_s=duration)


def _size(given: object, name: str, field: NameplateField) -> float | None:
    number = as_number(given, name)
    most = field.range[1] if field.range else math.inf
    if number is not None and not 0 < number <= most:
        raise InputError(f"{name}: {number:g} cannot be right; give it in {field.unit}, above 0 and up to {most:g}")
    return number


def event_identity(event: Event) -> tuple[object, ...]:
    """Return what is equal for two records of one event, however each spells its position."""
    scope = event.component, parse_position(event.position)
    return event.kind, event.date, without_nul(event.note), *scope, event.current_ka, event.duration_s


def inspection_identity(inspection: Inspection) -> Inspection:
    """Return what is equal for two records of one inspection. An export of format 2 has its time only to the second."""
    return replace(inspection, entered=inspection.entered and inspection.entered.replace(microsecond=0))
