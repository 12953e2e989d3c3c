"""Names the results behind an instruction, and finds them in the record again."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from engine.asset import Inspection, Sample
from engine.decision.rates import WorkedOut
from engine.gas.gassing import MeasureState
from engine.grading.findings import Findings, grade_rank
from engine.orders import CitedResult
from engine.parts.positions import Position, parse_position
from engine.parts.records import SEPARATE_KINDS
from engine.parts.views import Views
from engine.record.case import Case
from engine.record.moments import end_of, start_of
from engine.record.packed_visits import count_before
from engine.record.record import Record
from engine.record.visits import Visit

_WHOLE_UNIT = Position()


@dataclass(slots=True)
class Citation:
    """A result with its place in the record."""

    result: CitedResult
    moment: datetime
    """That of its visit, as findings have it."""
    between: tuple[datetime, datetime]
    """The first and the last moment at which it may have been taken."""
    part: Position = _WHOLE_UNIT
    retested_at: datetime | None = None

    @property
    def test(self) -> tuple[str, Position]:
        """What a retest must repeat: the exam, on the same part."""
        return self.result.finding or self.result.exam, self.part


def part_of(case: Case) -> Position:
    return case.part.position if case.part else _WHOLE_UNIT


def findings_by_part(views: Views, exam_id: str) -> dict[Position, Findings]:
    """Return the findings of each part that has one of this exam."""
    exam = views.unit.case.knowledge.exams.get(exam_id)
    holders = views.of_parts if exam and exam.part and views.of_parts else [views.unit]
    return {part_of(findings.case): findings for findings in holders if exam_id in findings.by_exam}


def cite_tests(views: Views, seen: Findings, exams: list[str]) -> Iterator[Citation]:
    """Yield the results behind some findings of a view. The windings are one whole, so all that are as bad count."""
    signatures = seen.case.profile.signatures
    for exam_id in exams:
        finding = seen.by_exam[exam_id]
        if finding.value is None:
            parts = [name for name in signatures.inputs[exam_id] if name in seen.by_exam]
            yield from cite_tests(views, seen, [name for name in parts if grade_rank(seen.by_exam[name]) > 0])
            continue
        is_separate = signatures.knowledge.exams[exam_id].part in SEPARATE_KINDS
        for findings in findings_by_part(views, exam_id).values():
            other = findings.by_exam[exam_id]
            is_as_bad = not is_separate and other.grade == finding.grade and other.release is None
            if other is finding or is_as_bad:
                yield cite_finding(findings, exam_id)


def cite_finding(findings: Findings, exam_id: str) -> Citation:
    """Return the result from which a finding was graded or worked out."""
    case, finding, when = findings.case, findings.by_exam[exam_id], findings.when[exam_id]
    way = finding.method or exam_id
    for measured in (way, *case.profile.signatures.inputs.get(way, ())):
        if visits := [visit for visit in _visits_between(case.record, when, when) if measured in visit.values]:
            # Where results of one day tie, this is the one that counted.
            counted = [visit for visit in visits if visit.values[measured] == finding.value]
            counted += [visit for visit in visits if visit.source_of(measured).row_of(measured) == finding.row]
            return _cite((counted or visits)[0], measured, exam_id, part_of(case))
    return cite_at(CitedResult(exam_id, when, finding.value or 0.0, origin="series"), when)


def cite_worked_out(worked_out: WorkedOut) -> Iterator[Citation]:
    """Yield the results that a rate or a ratio rests on, oldest first."""
    case = worked_out.case
    for used in worked_out.results:
        of_that_day = _visits_between(case.record, start_of(used.when.date()), end_of(used.when.date()))
        for measured in (used.exam, *case.profile.signatures.inputs.get(used.exam, ())):
            if visits := [visit for visit in of_that_day if measured in visit.values]:
                counted = [visit for visit in visits if (visit.when, visit.values[measured]) == (used.when, used.value)]
                yield _cite((counted or visits)[-1], measured, used.finding, part_of(case))
                break


def cite_at(result: CitedResult, moment: datetime) -> Citation:
    """Return a result that belongs to no visit, with its moment."""
    return Citation(result, moment, (moment, moment))


def cite_measure(case: Case, state: MeasureState) -> Iterator[Citation]:
    """Yield the latest result of a measure's gas, after the previous one if that confirms a rise or holds the level."""
    previous = state.track.previous
    if previous and (state.confirmed or previous[1] > state.track.ppm):
        yield from cite_gas(case, state.gas, *previous)
    yield from cite_gas(case, state.gas, state.track.when, state.track.reading_ppm) or cite_latest_gas(case, state.gas)


def cite_latest_gas(case: Case, name: str) -> list[Citation]:
    """Return the latest number of a gas, if it has one. Of those that tie, it is the highest."""
    return cite_gas(case, name, *case.record.trends[name][-1]) if name in case.record.trends else []


def cite_gas(case: Case, name: str, when: datetime, ppm: float) -> list[Citation]:
    """Return the result of a gas with this moment and value. There is none for the median of a monitor's day."""
    visits = [visit for visit in _visits_between(case.record, when, when) if visit.values.get(name) == ppm]
    return [_cite(visit, name, name) for visit in visits[:1]]


def known_gases(case: Case) -> Iterator[CitedResult]:
    """Yield the latest result of each gas. Beside a monitor's, that is also the last sample since any treatment."""
    record = case.record
    for name in (name for name in case.knowledge.gas.gassing.scatter if name in record.trends):
        (latest,) = cite_latest_gas(case, name)
        yield latest.result
        if record.has_monitor:
            treated_at = record.restart_of(name, [work for work in record.work if name not in work.remedies])
            for when, ppm in record.instruments.samples(name, treated_at, latest.moment)[-1:]:
                yield from (each.result for each in cite_gas(case, name, when, ppm) if when < latest.moment)


def cite_inspection(find: Inspection) -> Citation:
    """An inspection counts from the start of its day, so that a repair on that day follows it."""
    moment = start_of(find.date)
    return cite_at(CitedResult(find.fault, moment, "found", find.position, find.entered, origin="inspection"), moment)


def _cite(visit: Visit, exam_id: str, finding: str, part: Position = _WHOLE_UNIT) -> Citation:
    sample, _ = visit.last_with(exam_id)
    taken, value = sample.taken or visit.when, sample.values[exam_id]
    value = value if isinstance(value, str) else float(value)
    result = CitedResult(exam_id, taken, value, sample.position, sample.entered, "" if finding == exam_id else finding)
    return Citation(result, visit.when, visit.times_of(exam_id), part)


def _visits_between(record: Record, first: datetime, last: datetime) -> list[Visit]:
    visits = record.visits
    return list(visits[count_before(visits, first) : count_before(visits, last + timedelta.resolution)])


def find_again(case: Case, cited: CitedResult) -> tuple[Citation, bool] | None:
    """Return the place of a result, and whether it still has its value. None if it is excluded or withdrawn."""
    if cited.origin == "series":
        return cite_at(cited, cited.taken), True
    if cited.origin == "inspection":
        found = (cite_inspection(each) for each in case.inspections if each.confirmed)
        return next(((each, True) for each in found if _is_same_inspection(each.result, cited)), None)
    exam = case.knowledge.exams.get(cited.exam)
    part = parse_position(cited.position, exam.part) if exam and exam.part else _WHOLE_UNIT
    records = [each.record for each in case.parts if each.position == part] if part != _WHOLE_UNIT else [case.record]
    day = cited.taken.date()
    candidates = [
        (Citation(cited, visit.when, visit.times_of(cited.exam), part), _has_value(sample, cited))
        for record in records
        for visit in _visits_between(record, start_of(day), end_of(day))
        for sample in visit.samples
        if cited.exam in sample.values and (sample.taken, sample.entered) == (cited.taken, cited.entered)
    ]
    return max(candidates, key=lambda candidate: candidate[1], default=None)


def _is_same_inspection(one: CitedResult, other: CitedResult) -> bool:
    is_same_part = parse_position(one.position) == parse_position(other.position)
    return is_same_part and (one.exam, one.taken, one.entered) == (other.exam, other.taken, other.entered)


def _has_value(sample: Sample, cited: CitedResult) -> bool:
    value = sample.values[cited.exam]
    if isinstance(value, str) or isinstance(cited.value, str):
        return value == cited.value
    return math.isclose(value, cited.value)
