"""The results of bushings, windings, fans and pumps: by tap, and over time."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from engine.assessment import Assessment, PartTrend
from engine.dates import day
from engine.parts.positions import Position
from engine.wording import figure
from reports.charts.plot import Chart, Point, as_moment, as_year, number_plot, time_plot
from reports.charts.time_lines import SMALL, Size
from signatures.schema.base import GRADE_RANK
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge

_LOOKS = ("series", "series second", "series third", "series fourth")
"""One chart holds no more lines than can be told apart."""
_FEWEST_TAPS = 3
_MOST_CHARTS = 24
_MARGIN = 0.97
"""Room above and below the results, so that a change of no importance does not fill the chart."""

Lines = dict[str, list[Point]]


def part_plots(
    assessment: Assessment, knowledge: Knowledge, exam_ids: Collection[str], size: Size = SMALL
) -> list[Chart]:
    """Return the charts of these exams' results by position, those of a test with a bad result first."""
    by_test: dict[tuple[str, str], list[PartTrend]] = defaultdict(list)
    for trend in assessment.part_trends:
        if trend.exam in exam_ids:
            by_test[trend.exam, trend.position.winding].append(trend)
    troubled = _troubled(assessment, knowledge)
    plots = []
    for exam_id, winding in sorted(by_test, key=lambda key: troubled.isdisjoint(_results_of(by_test[key]))):
        exam, trends = knowledge.exams[exam_id], by_test[exam_id, winding]
        name = f"{exam.title}, {winding}" if winding else exam.title
        title = f"{name}, {exam.unit}" if exam.unit else name
        plots += [*_by_tap(title, trends, size), *_over_time(title, exam, trends, size)]
    return plots[:_MOST_CHARTS]


def _troubled(assessment: Assessment, knowledge: Knowledge) -> set[tuple[str, str | None]]:
    """Return the exam and the position of each result that is off normal."""
    troubled = set()
    for finding in assessment.findings:
        if GRADE_RANK[finding.grade or "normal"]:
            comparison = knowledge.exams[finding.method or finding.exam].comparison
            troubled.add((comparison.of if comparison else finding.method or finding.exam, finding.position))
    return troubled


def _results_of(trends: list[PartTrend]) -> list[tuple[str, str]]:
    return [(trend.exam, trend.label) for trend in trends]


def _by_tap(title: str, trends: list[PartTrend], size: Size) -> Iterator[Chart]:
    """Yield the latest test that covered several taps, with a line for each phase."""
    by_day: dict[float, Lines] = defaultdict(lambda: defaultdict(list))
    days = {}
    for trend in trends:
        if trend.position.tap.lstrip("+-").isdecimal():
            for when, value in trend.points:
                days[when.toordinal()] = when
                by_day[when.toordinal()][_without_tap(trend)].append((int(trend.position.tap), value))
    full_tests = [key for key, lines in by_day.items() if max(map(len, lines.values())) >= _FEWEST_TAPS]
    if not full_tests:
        return
    latest = int(max(full_tests))
    for lines in _in_charts(by_day[latest]):
        points = [point for line in lines.values() for point in line]
        plot = number_plot(title, _span(points, 0), _span(points, 1), size)
        plot.caption = f"By tap, on {day(days[latest])}"
        yield _drawn(plot, lines, lambda tap: f"Tap {tap:g}")


def _over_time(title: str, exam: Exam, trends: list[PartTrend], size: Size) -> Iterator[Chart]:
    """Yield each part's results over time. Of a winding with taps, only the tap that was tested most often is drawn."""
    repeated = [trend for trend in trends if trend.points[0][0].date() != trend.points[-1][0].date()]
    if not repeated:
        return
    tap = max(repeated, key=lambda trend: len(trend.points)).position.tap
    shown = {_without_tap(trend): trend.points for trend in repeated if trend.position.tap == tap}
    for lines in _in_charts({name: [(as_year(when), value) for when, value in each] for name, each in shown.items()}):
        points = [point for line in lines.values() for point in line]
        lowest, highest = _span(points, 1)
        plot = time_plot(
            title, _span(points, 0), (min(lowest, 0) if exam.limits else lowest * _MARGIN, highest / _MARGIN), size
        )
        plot.caption = f"Over time, on tap {tap.lower()}" if tap else "Over time"
        yield _drawn(plot, lines, lambda year: day(as_moment(year)))


def _without_tap(trend: PartTrend) -> str:
    if not trend.position.tap:
        return trend.label
    rest = replace(trend.position, tap="", winding="")
    return "all" if rest == Position() else trend.label.lower().partition("tap")[0].upper().replace("PHASE", "phase")


def _in_charts(lines: Lines) -> Iterator[Lines]:
    names = list(lines)
    for start in range(0, len(names), len(_LOOKS)):
        yield {name: sorted(lines[name]) for name in names[start : start + len(_LOOKS)]}


def _span(points: list[Point], axis: int) -> Point:
    return min(point[axis] for point in points), max(point[axis] for point in points)


def _drawn(plot: Chart, lines: Lines, where: Callable[[float], str]) -> Chart:
    for look, (name, points) in zip(_LOOKS, lines.items(), strict=False):
        plot.line(look, points)
        plot.legend.append((look, name.strip()))
        for point in points:
            plot.mark(point, where(point[0]), f"{name.strip()} {figure(point[1])}", is_latest=point == points[-1])
    return plot
