"""Finds each exam's last result at each position, and says which numbers would be far from it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime

from engine.asset import Sample
from engine.dates import day
from engine.parts.positions import Position, parse_position
from engine.wording import quantity
from signatures.schema.knowledge import Knowledge

Place = tuple[str, Position]
"""An exam, and the part that it was made on."""
WHOLE_UNIT = Position()


@dataclass(frozen=True, slots=True)
class PastResult:
    """One stored result. `position` is as the user spelt it, and `text` is the value with its unit."""

    exam: str
    position: str | None
    value: float | str
    text: str
    taken: datetime
    entered: datetime | None = None

    def __str__(self) -> str:
        return f"{self.text} on {day(self.taken.date())}"


def place_of(exam_id: str, position: str | None, knowledge: Knowledge) -> Place:
    """Return the place of a result. A position does not count for an exam of the whole unit."""
    kind = knowledge.exams[exam_id].part
    return exam_id, parse_position(position, kind) if kind else WHOLE_UNIT


def last_results(
    samples: Iterable[Sample], exam_ids: Collection[str], knowledge: Knowledge, until: datetime = datetime.max
) -> dict[Place, PastResult]:
    """Return the last result at each place, up to a time. Of words on one day without an order, the worst counts."""
    wanted = set(exam_ids)
    dated = [(sample.taken, sample) for sample in samples if sample.taken and sample.taken <= until]
    last: dict[Place, PastResult] = {}
    for taken, sample in sorted(dated, key=lambda pair: (pair[0], pair[1].entered or datetime.min), reverse=True):
        for exam_id in wanted.intersection(sample.values):
            place, value = place_of(exam_id, sample.position, knowledge), sample.values[exam_id]
            later = last.get(place)
            if later and later.taken.date() > taken.date() and not knowledge.exams[exam_id].part:
                wanted.remove(exam_id)  # Settled, which spares a monitor's thousands of earlier readings.
            elif later is None or _counts_in_place_of(later, value, taken, sample.entered, knowledge):
                position = sample.position if place[1] != WHOLE_UNIT else None
                text = result_text(sample, exam_id, knowledge)
                last[place] = PastResult(exam_id, position, value, text, taken, sample.entered)
    return last


def _counts_in_place_of(
    later: PastResult, value: float | str, taken: datetime, entered: datetime | None, knowledge: Knowledge
) -> bool:
    """Return True if their times do not order two results, and this one was entered last or else is the worse."""
    has_only_a_date = taken.time() == datetime.min.time()
    is_tied = taken == later.taken or (has_only_a_date and taken.date() == later.taken.date())
    if not is_tied:
        return False
    if entered and later.entered and entered != later.entered:
        return entered > later.entered
    is_bad_word = isinstance(value, str) and not is_normal_word(later.exam, value, knowledge)
    return is_bad_word and is_normal_word(later.exam, later.value, knowledge)


def is_normal_word(exam_id: str, value: float | str, knowledge: Knowledge) -> bool:
    """Return True if the result is a word that means normal."""
    return isinstance(value, str) and knowledge.grade_of_word(exam_id, value) == "normal"


def result_text(sample: Sample, exam_id: str, knowledge: Knowledge) -> str:
    """Return one result of a sample with its unit, or as the laboratory wrote it."""
    value = sample.values[exam_id]
    if isinstance(value, str):
        return value
    return sample.bounds.get(exam_id) or quantity(value, knowledge.exams[exam_id].unit)


def expected_range(last: PastResult, knowledge: Knowledge) -> tuple[float, float] | None:
    """Return the lowest and highest number that are not far from the last result, or None if that was a word."""
    if isinstance(last.value, str):
        return None
    policy, unit = knowledge.entry, knowledge.exams[last.exam].unit or ""
    far = policy.far_by_exam.get(last.exam) or policy.far_by_unit.get(unit) or policy.far
    ends = last.value / far.factor, last.value * far.factor, last.value - far.change, last.value + far.change
    return min(ends), max(ends)


def far_values(
    entered: Iterable[Sample], earlier: Iterable[Sample], knowledge: Knowledge, until: datetime
) -> list[tuple[Sample, PastResult]]:
    """Return each entered sample that has a number far from the last at its place, with that last result."""
    entered = list(entered)
    last = last_results(earlier, {exam_id for sample in entered for exam_id in sample.values}, knowledge, until)
    found = []
    for sample in entered:
        for exam_id, value in sample.values.items():
            before = last.get(place_of(exam_id, sample.position, knowledge))
            expected = expected_range(before, knowledge) if before else None
            if before and expected and not isinstance(value, str) and not expected[0] <= value <= expected[1]:
                found.append((sample, before))
    return found


def far_question(sample: Sample, last: PastResult, knowledge: Knowledge) -> str:
    """Return the question about a value that is far from the last."""
    title = knowledge.exams[last.exam].title + (f" ({last.position})" if last.position else "")
    return f"Is this right? {title} is {result_text(sample, last.exam, knowledge)}, and was {last}."
