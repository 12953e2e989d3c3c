"""The grids of an entry form: a row for each exam that is made on parts, and a column for each part."""

from dataclasses import dataclass

from coilwatch.errors import InputError
from coilwatch.fleet.last_results import PastResult, Place
from coilwatch.fleet.parts import as_position
from coilwatch.intake.typed import field_at
from coilwatch.knowledge.titles import title_of
from coilwatch.web.entry_forms.fields import ExamField
from engine.parts.positions import parse_position
from signatures.schema.exams import PartKind
from signatures.schema.knowledge import Knowledge

_RESULT = "result."
_SPARE_COLUMNS = 3
_MOST_COLUMNS = 12
_EXAMPLES: dict[PartKind, tuple[str, ...]] = {
    "bushing": ("H1", "H2", "H3", "X1", "X2", "X3"),
    "winding": ("H phase A tap 3", "H phase B tap 3", "H phase C tap 3"),
    "fan": ("fan 1", "fan 2", "fan 3"),
    "pump": ("pump 1", "pump 2", "pump 3"),
}


@dataclass(frozen=True)
class PartColumn:
    """One part's column."""

    suffix: str
    """Ends the name of each input in the column. It is empty in the first."""
    position: str
    example: str
    last: dict[str, PastResult]
    """Exam -> its last result at this position."""


@dataclass(frozen=True)
class PartGrid:
    """The exams of one family that are made on one kind of part."""

    kind: PartKind
    name: str
    """Of the input that holds the first column's position."""
    fields: list[ExamField]
    columns: list[PartColumn]

    @property
    def may_grow(self) -> bool:
        """Whether the grid has room for more columns."""
        return len(self.columns) < _MOST_COLUMNS


def part_grids(
    fields: list[ExamField], last: dict[Place, PastResult], knowledge: Knowledge, typed: dict[str, str]
) -> list[PartGrid]:
    """Return the grids for one section's fields. A new form has a column for each part that was tested before."""
    grids = []
    for kind in dict.fromkeys(field.exam.part for field in fields if field.exam.part):
        rows = [field for field in fields if field.exam.part == kind]
        name, examples = _position_name(knowledge, rows[0].id), _EXAMPLES.get(kind, ("",))
        spellings = _tested_parts(last, rows)
        positions = [typed[name + suffix] for suffix in map(_suffix, range(_MOST_COLUMNS)) if name + suffix in typed]
        if not positions:
            positions = spellings[: _MOST_COLUMNS - 1]
            # Each part is measured by itself, but one look often answers for all of them.
            usual_count = len(examples) if any(field.exam.takes_numbers for field in rows) else 1
            positions += [""] * max(1, usual_count - len(positions))
        elif typed.get("more") == name:
            positions += [""] * _SPARE_COLUMNS
        columns = []
        for number, position in enumerate(positions[:_MOST_COLUMNS]):
            example = examples[number] if number < len(examples) and not spellings else ""
            part = parse_position(position, kind)
            own = {field.id: last[field.id, part] for field in rows if (field.id, part) in last}
            columns.append(
                PartColumn(_suffix(number), position, example, own if positions.index(position) == number else {})
            )
        grids.append(PartGrid(kind, name, rows, columns))
    return grids


def _suffix(column: int) -> str:
    return f".{column + 1}" if column else ""


def _position_name(knowledge: Knowledge, exam_id: str) -> str:
    exam = knowledge.exams[exam_id]
    return f"position.{exam.family}.{exam.part}"


def _tested_parts(last: dict[Place, PastResult], fields: list[ExamField]) -> list[str]:
    """Return the names of the parts that have results of these exams, as each was last spelt."""
    exams = {field.id for field in fields}
    oldest_first = sorted(last.items(), key=lambda pair: pair[1].taken)
    spellings = {part: each.position for (key, part), each in oldest_first if key in exams and each.position}
    return [spellings[part] for part in sorted(spellings)]


def typed_results(knowledge: Knowledge, typed: dict[str, str]) -> dict[str | None, dict[str, str]]:
    """Return the filled fields of a form by position. Those of the whole unit are under None."""
    results: dict[str | None, dict[str, str]] = {}
    for name, (exam_id, position) in _filled_inputs(knowledge, typed).items():
        if exam_id in results.setdefault(position, {}):
            title = title_of(knowledge.exams, exam_id)
            raise InputError(f"{title} is filled in two columns of one position; name the part above each column")
        results[position][exam_id] = typed[name]
    return results


def errors_by_input(knowledge: Knowledge, typed: dict[str, str], error: InputError) -> dict[str, str]:
    """Return each problem of a refused entry by the name of its input."""
    if not error.fields:
        return {}
    problems = {}
    for name, (exam_id, position) in _filled_inputs(knowledge, typed).items():
        if problem := error.fields.get(field_at(exam_id, position)):
            # The input's own label names the exam.
            problems[name] = problem.removeprefix(f"{title_of(knowledge.exams, exam_id)}: ")
    return problems


def confirmed_fields(knowledge: Knowledge, typed: dict[str, str]) -> list[str]:
    """Return the results that were asked about and confirmed, and have not been changed since."""
    filled = _filled_inputs(knowledge, typed) if typed.get("confirm") else {}
    return [field_at(*place) for name, place in filled.items() if typed.get(f"sure.{name}") == typed[name]]


def _filled_inputs(knowledge: Knowledge, typed: dict[str, str]) -> dict[str, tuple[str, str | None]]:
    """Return the exam and position of each input that holds a result."""
    filled = {}
    for name, text in typed.items():
        if name.startswith(_RESULT) and text.strip():
            exam_id, dot, column = name.removeprefix(_RESULT).partition(".")
            position = None
            if exam_id in knowledge.exams and knowledge.exams[exam_id].part:
                position = as_position(typed.get(_position_name(knowledge, exam_id) + dot + column))
            filled[name] = exam_id, position
    return filled
