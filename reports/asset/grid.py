"""The grid of samples: a column for each date, the newest first, and a row for each exam and part."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from engine.assessment import Assessment, Finding
from engine.asset import Sample
from engine.grading.findings import grade_rank
from engine.grading.levels import LevelGrader
from engine.parts.positions import Position, parse_position
from engine.parts.records import as_results_of_its_bushing
from engine.wording import figure
from reports.asset.topics import measured_exams
from signatures.schema.base import GRADE_RANK, Grade
from signatures.schema.knowledge import Knowledge

_RowKey = tuple[str, Position]


@dataclass(frozen=True, slots=True)
class Percentile:
    """The latest result that nine in ten like assets are better than. `rank` is 90, or 10 where low is bad."""

    rank: int
    value: float
    assets: int


@dataclass(frozen=True, slots=True)
class ShownSample:
    """A sample, with what a store knows of it. `excluded` and `corrected` map an exam to a few words on that."""

    sample: Sample
    id: int | None = None
    excluded: Mapping[str, str] = field(default_factory=dict)
    corrected: Mapping[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class Cell:
    """One result. `exam` is the id under which its sample holds it."""

    text: str
    grade: Grade | None
    note: str
    exam: str
    sample_id: int | None
    is_excluded: bool
    is_corrected: bool
    is_graded_with_others: bool = False
    """Its level alone would have a better grade."""


@dataclass(slots=True)
class Column:
    """The results of one date."""

    taken: datetime | None
    is_monitor: bool
    cells: dict[_RowKey, Cell] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Row:
    """The results of one exam at one position. `limit` is the first that a result can cross."""

    exam: str
    position: str
    cells: list[Cell | None]
    limit: str
    percentile: Percentile | None


@dataclass(frozen=True, slots=True)
class Grid:
    columns: list[Column]
    rows: list[Row]


def latest_samples(
    assessment: Assessment, knowledge: Knowledge, exam_ids: Collection[str], dates: int
) -> list[ShownSample]:
    """Return the assessment's samples of the last dates on which any of these exams was made."""
    wanted = set(exam_ids)
    kept = [each for each in assessment.samples if each.taken is None or each.taken.date() <= assessment.as_of]
    kept = [each for each in kept if not wanted.isdisjoint(_own_names(each, knowledge))]
    times = sorted({each.taken or datetime.max for each in kept})[-dates:]
    return [ShownSample(each) for each in kept if (each.taken or datetime.max) >= times[0]]


def _own_names(sample: Sample, knowledge: Knowledge) -> Collection[str]:
    return as_results_of_its_bushing(sample, knowledge).values if sample.position else sample.values


def entered_at_a_bushing(exam_ids: Collection[str], knowledge: Knowledge) -> list[str]:
    """Return the exams that are one of these when a sample's position is a bushing, such as its hydrogen."""
    return [key for key, exam in knowledge.exams.items() if exam.in_a_bushing in exam_ids]


def results_grid(
    assessment: Assessment,
    knowledge: Knowledge,
    samples: Iterable[ShownSample],
    exam_ids: Sequence[str],
    percentiles: Mapping[str, Percentile],
) -> Grid:
    """Return the grid of these exams' results in the samples."""
    grader, place_of = LevelGrader(assessment, knowledge), {key: place for place, key in enumerate(exam_ids)}
    columns: list[Column] = []
    labels: dict[_RowKey, str] = {}
    for shown in sorted(samples, key=lambda each: each.sample.taken or datetime.max):
        sample = as_results_of_its_bushing(shown.sample, knowledge)
        cells = {}
        for stored_as, exam_id in zip(shown.sample.values, sample.values, strict=False):
            if exam_id in place_of:
                key = _row_key(exam_id, sample.position, knowledge)
                cells[key] = _cell(shown, stored_as, grader.grade(exam_id, sample))
                labels[key] = (sample.position or "") if key[1] != Position() else ""
        if cells:
            _column_for(sample, cells.keys(), columns).cells.update(cells)
    columns.reverse()
    _mark_findings(columns, assessment.findings, knowledge)
    rows = [
        Row(
            key[0],
            labels[key],
            [column.cells.get(key) for column in columns],
            _limit_text(grader, key[0]),
            None if labels[key] else percentiles.get(key[0]),
        )
        for key in sorted(labels, key=lambda key: place_of[key[0]])
    ]
    return Grid(columns, rows)


def result_text(sample: Sample, exam_id: str) -> str:
    """Return a result as the laboratory gave it, without its unit."""
    value = sample.values[exam_id]
    return sample.bounds.get(exam_id) or (value.replace("_", " ") if isinstance(value, str) else figure(value))


def _row_key(exam_id: str, position: str | None, knowledge: Knowledge) -> _RowKey:
    kind = knowledge.exams[exam_id].part
    return exam_id, parse_position(position, kind) if kind and position else Position()


def _cell(shown: ShownSample, exam_id: str, grade: Grade | None) -> Cell:
    is_excluded, is_corrected = exam_id in shown.excluded, exam_id in shown.corrected
    note = shown.excluded.get(exam_id) or shown.corrected.get(exam_id, "")
    text = result_text(shown.sample, exam_id)
    return Cell(text, None if is_excluded else grade, note, exam_id, shown.id, is_excluded, is_corrected)


def _column_for(sample: Sample, keys: Collection[_RowKey], columns: list[Column]) -> Column:
    """Return the column of a sample's date. A second result of one exam gets another, so that neither is hidden."""
    is_monitor = sample.source == "monitor"
    for column in columns:
        if (column.taken, column.is_monitor) == (sample.taken, is_monitor) and column.cells.keys().isdisjoint(keys):
            return column
    columns.append(Column(sample.taken, is_monitor))
    return columns[-1]


def _mark_findings(columns: list[Column], findings: list[Finding], knowledge: Knowledge) -> None:
    """Give a result the grade of a finding that rests on it, if that is worse: a rise, or a change of a bushing."""
    by_day: dict[date | None, list[Column]] = defaultdict(list)
    for column in columns:
        by_day[column.taken.date() if column.taken else None].append(column)
    for finding in findings:
        sources = measured_exams(finding, knowledge)
        is_its_own = sources == [finding.method or finding.exam]
        if grade_rank(finding) <= 0 or not (is_its_own or knowledge.exams[sources[0]].part):
            continue
        key = _row_key(sources[0], finding.position, knowledge)
        cells = (column.cells.get(key) for column in by_day[finding.date])
        cell = next((each for each in cells if each and not each.is_excluded), None)
        if cell and grade_rank(finding) >= GRADE_RANK[cell.grade or "normal"]:
            cell.is_graded_with_others = finding.grade != cell.grade
            title = "" if is_its_own else f"{knowledge.exams[finding.method or finding.exam].title}: "
            cell.grade, cell.note = finding.grade, ". ".join(filter(None, [title + finding.reason, cell.note]))


def _limit_text(grader: LevelGrader, exam_id: str) -> str:
    above, below = grader.thresholds(exam_id)
    bounds = [f"≥\u00a0{figure(max(below.values()))}"] if below else []
    bounds += [f"≤\u00a0{figure(min(above.values()))}"] if above else []
    return ", ".join(bounds)
