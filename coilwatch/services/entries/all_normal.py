"""Divides a form into sections, and works out what "all normal" records for one.

It records "normal" for the section's checks that take only words. It never answers for a number, and never for a check
whose last result was not normal: a stopped fan or a tripped relay must be answered by itself.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from coilwatch.fleet.last_results import WHOLE_UNIT, PastResult, Place, is_normal_word, last_results, place_of
from engine.asset import Asset, Sample
from engine.parts.positions import Position
from signatures.schema.base import applies
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge


@dataclass(slots=True)
class EntrySection:
    """Exams that stand together on a form."""

    id: str
    title: str
    form: str
    is_absent: bool = False
    """The nameplate says that the unit has no such parts."""
    exams: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)
    """Those of `exams` that "all normal" answers."""


@dataclass(frozen=True, slots=True)
class NormalResults:
    """What "all normal" records, by position, and the known problems that it leaves as they are."""

    words: dict[str | None, dict[str, str]]
    left: list[PastResult]


def sections_of(asset: Asset, knowledge: Knowledge) -> list[EntrySection]:
    """Return the sections of all of an asset's forms: those that the knowledge base names, then each family's rest."""
    exams = knowledge.exams_of(asset.type) if asset.type in knowledge.asset_types else {}
    waiting = [key for key, exam in exams.items() if not _is_worked_out(exam, knowledge)]
    sections = []
    for key, named in knowledge.entry.sections.items():
        of_family = [each for each in waiting if exams[each].family == named.family]
        members = [each for each in named.exams if each in of_family and not exams[each].part]
        members += [each for each in of_family if named.part and exams[each].part == named.part]
        if members:
            is_absent = named.absent_when is not None and applies(named.absent_when, asset.nameplate)
            sections.append(EntrySection(key, named.title, knowledge.families[named.family].form, is_absent, members))
            waiting = [each for each in waiting if each not in members]
    for key in dict.fromkeys(exams[each].family for each in waiting):
        members = [each for each in waiting if exams[each].family == key]
        sections.append(EntrySection(key, knowledge.families[key].title, knowledge.families[key].form, False, members))
    # A word for such an exam would overrule the numbers that it is judged from.
    judged_from_numbers = {exam.reports_as for exam in exams.values()}
    for section in sections:
        worded = (key for key in section.exams if not exams[key].takes_numbers)
        section.checks = [key for key in worded if key not in judged_from_numbers]
    return sections


def _is_worked_out(exam: Exam, knowledge: Knowledge) -> bool:
    """Return True for an exam that follows from other fields of its form, and would only clutter it."""
    if not exam.is_derived:
        return False
    return knowledge.families[exam.family].together or exam.reports_as is not None or not exam.takes_numbers


def known_problems(
    section: EntrySection, samples: Iterable[Sample], knowledge: Knowledge, until: datetime = datetime.max
) -> dict[Place, PastResult]:
    """Return the section's checks whose last result was not normal, at each position."""
    last = last_results(samples, section.checks, knowledge, until)
    return {place: each for place, each in sorted(last.items()) if not is_normal_word(each.exam, each.value, knowledge)}


def normal_results(
    section: EntrySection,
    earlier: Sequence[Sample],
    entered: Sequence[Sample],
    not_checked: Collection[Place],
    knowledge: Knowledge,
    taken: datetime,
) -> NormalResults:
    """Return what "all normal" adds to the results that were entered one by one."""
    # An entry that waited on a phone clears neither what was known at its time nor what has been found since.
    problems = known_problems(section, earlier, knowledge, taken) | known_problems(section, earlier, knowledge)
    last = last_results(earlier, section.checks, knowledge)
    answers = {
        place_of(exam_id, sample.position, knowledge): (sample.position, value)
        for sample in entered
        for exam_id, value in sample.values.items()
        if exam_id in section.checks
    }
    left = {place: each for place, each in problems.items() if place not in answers}
    bad_answers = (place for place, (_, value) in answers.items() if not is_normal_word(place[0], value, knowledge))
    not_normal = {*left, *not_checked, *bad_answers}
    names = {place: each.position for place, each in last.items()} | {place: own[0] for place, own in answers.items()}
    words: dict[str | None, dict[str, str]] = {}
    for exam_id in section.checks:
        kind = knowledge.exams[exam_id].part
        parts = {part: name for (key, part), name in names.items() if kind and knowledge.exams[key].part == kind}
        tested = {part for key, part in last if key == exam_id}
        for part in _normal_parts(parts, tested, {part for key, part in not_normal if key == exam_id}):
            if (exam_id, part) not in answers:
                words.setdefault(None if part == WHOLE_UNIT else parts[part], {})[exam_id] = "normal"
    return NormalResults(words, list(left.values()))


def _normal_parts(known: Iterable[Position], tested: set[Position], not_normal: set[Position]) -> list[Position]:
    """Return the parts for which one check is normal. It is so for the whole unit only if it is for every part."""
    if not not_normal:
        return sorted({WHOLE_UNIT, *tested})
    return [part for part in known if not any(part.covers(other) or other.covers(part) for other in not_normal)]
