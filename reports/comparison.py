"""Sets several assets side by side: a chart for each exam with a line for each asset, and their latest results."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.assessment import Assessment, Finding
from engine.parts.positions import Position, parse_position
from reports.asset.grid import Percentile
from reports.asset.topics import exams_of_topic, topics_with_results
from reports.charts.plot import Chart
from reports.charts.time_lines import MEDIUM, AxisKind, ChartView, Limit, Line, axis_kind, in_view, lines_plot
from signatures.schema.knowledge import Knowledge

_HUE_ORDER = (0, 3, 1, 4, 5, 6, 7, 2)
"""Grey comes last, because the fleet's percentile is grey."""
MOST_UNITS = len(_HUE_ORDER)
_DASHES = 4


@dataclass(frozen=True, slots=True)
class ComparedRow:
    """The standing result of each asset, for one exam at one position."""

    exam: str
    position: str | None
    findings: list[Finding | None]
    percentile: Percentile | None


@dataclass(frozen=True, slots=True)
class Comparison:
    """`looks` has the class of each asset's line. `topics` are those that any of the assets has results in."""

    units: Sequence[Assessment]
    looks: list[str]
    topics: dict[str, str]
    topic: str
    scale: AxisKind
    plots: list[Chart]
    rows: list[ComparedRow]


def compare_units(
    units: Sequence[Assessment],
    knowledge: Knowledge,
    topic: str,
    view: ChartView,
    percentiles: Mapping[str, Percentile],
) -> Comparison:
    """Return the comparison in one topic, or in the first if none of the assets has results in that."""
    topics = {key: title for unit in units for key, title in topics_with_results(unit, knowledge).items()}
    topic = topic if topic in topics else next(iter(topics), "")
    exam_ids = exams_of_topic(topic, knowledge)
    looks = [f"hue{hue} dash{number % _DASHES}" for number, hue in enumerate(_HUE_ORDER[: len(units)])]
    drawn = {}
    for exam_id in exam_ids:
        lines = [Line(unit.id, unit.trends.get(exam_id, []), look) for unit, look in zip(units, looks, strict=True)]
        lines = in_view(lines, view)
        if any(len(line.trend) > 1 for line in lines):
            drawn[exam_id] = lines
    # All charts have one kind of axis, so that the same slope means the same in each.
    scale: AxisKind = "log" if any(axis_kind(lines, view) == "log" for lines in drawn.values()) else "linear"
    view = replace(view, scale=scale)
    plots = [_plot(exam_id, lines, knowledge, view, percentiles.get(exam_id)) for exam_id, lines in drawn.items()]
    rows = list(_rows(units, exam_ids, knowledge, percentiles))
    return Comparison(units, looks, topics, topic, scale, plots, rows)


def _plot(exam_id: str, lines: list[Line], knowledge: Knowledge, view: ChartView, fleet: Percentile | None) -> Chart:
    exam = knowledge.exams[exam_id]
    if fleet and fleet.value > 0:
        lines[0].limits.append(Limit("unknown", fleet.value, f"the fleet's {fleet.rank}th percentile"))
    return lines_plot(f"{exam.title}, {exam.unit}" if exam.unit else exam.title, lines, axis_kind(lines, view), MEDIUM)


def _rows(
    units: Sequence[Assessment], exam_ids: list[str], knowledge: Knowledge, percentiles: Mapping[str, Percentile]
) -> Iterator[ComparedRow]:
    by_exam: dict[str, dict[Position, dict[str, Finding]]] = defaultdict(lambda: defaultdict(dict))
    for unit in units:
        for finding in unit.findings:
            exam_id = finding.method or finding.exam
            if finding.value is not None and not knowledge.exams[exam_id].from_gas:
                position = parse_position(finding.position, knowledge.exams[exam_id].part)
                by_exam[exam_id][position][unit.id] = finding
    for exam_id in exam_ids:
        for by_unit in by_exam[exam_id].values():
            label = next(iter(by_unit.values())).position
            findings = [by_unit.get(unit.id) for unit in units]
            yield ComparedRow(exam_id, label, findings, None if label else percentiles.get(exam_id))
