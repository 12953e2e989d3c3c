"""An asset's results over time, with their limits and its events."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from math import inf

from engine.assessment import Assessment, Finding
from engine.record.points import highest
from engine.wording import figure
from reports.charts.plot import Chart, as_year
from reports.charts.time_lines import (
    HUES,
    NARROW,
    SMALL,
    AxisKind,
    ChartView,
    Limit,
    Line,
    Size,
    axis_kind,
    in_view,
    lines_plot,
)
from reports.wording import formula
from signatures.schema.base import OffNormal
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class LargeChart:
    """One chart in two sizes, of which the stylesheet shows the one that fits the screen."""

    wide: Chart
    narrow: Chart
    scale: AxisKind | None = None
    """None for a chart that offers no choices."""
    gases: Sequence[str] = ()


def has_trend(assessment: Assessment, exam_id: str) -> bool:
    """Return True if an exam has results of two different times."""
    trend = assessment.trends.get(exam_id)
    return bool(trend and trend[0][0] != trend[-1][0])


def hue_of(gas: str, knowledge: Knowledge) -> str:
    """Return the class of a gas's colour, which is the same in every chart."""
    return f"hue{[*knowledge.gas.gases, *knowledge.gas.air].index(gas) % HUES}"


def gas_chart(assessment: Assessment, knowledge: Knowledge, view: ChartView, wide_size: Size) -> LargeChart | None:
    """Return the chosen gases in one chart, or None without two samples."""
    drawable = [gas for gas in (*knowledge.gas.gases, *knowledge.gas.air) if has_trend(assessment, gas)]
    gases = [gas for gas in drawable if gas in view.exams]
    gases = gases or [gas for gas in drawable if gas in knowledge.gas.fault_gases] or drawable
    if len(gases) < 2:
        return exam_chart(assessment, knowledge, gases[0], view, wide_size, gases) if gases else None
    lines = in_view([_gas_line(assessment, knowledge, gas) for gas in gases], view)
    scale = axis_kind(lines, view)
    formulas = {knowledge.exams[gas].title: formula(gas) for gas in gases}
    full_names = [f"{line.name} {figure(line.trend[-1][1])}" for line in lines]
    wide, narrow = (
        lines_plot("Dissolved gas, ppm", lines, scale, size, _last_event_year(assessment), names)
        for size, names in ((wide_size, full_names), (NARROW, [formulas[line.name] for line in lines]))
    )
    for plot in (wide, narrow):
        _mark_events(plot, assessment, knowledge)
        _mark_instructions(plot, assessment)
    return LargeChart(wide, narrow, scale, gases)


def exam_chart(
    assessment: Assessment,
    knowledge: Knowledge,
    exam_id: str,
    view: ChartView,
    wide_size: Size,
    gases: Sequence[str] = (),
) -> LargeChart:
    """Return the large chart of one exam that has a trend."""
    lines = in_view([_lone_line(assessment, knowledge, exam_id)], view)
    wide, narrow = (_exam_plot(assessment, knowledge, exam_id, lines, view, size) for size in (wide_size, NARROW))
    for plot in (wide, narrow):
        _mark_instructions(plot, assessment)
    return LargeChart(wide, narrow, axis_kind(lines, view), gases)


def trend_plots(assessment: Assessment, knowledge: Knowledge, exam_ids: Sequence[str], view: ChartView) -> list[Chart]:
    """Return a small chart for each of these exams that has a trend, and is a gas or has a grade."""
    plots, view = [], replace(view, scale=view.scale or "linear")
    for exam_id in exam_ids:
        finding = _finding_of(assessment, exam_id) if has_trend(assessment, exam_id) else None
        if finding and (finding.grade or exam_id in knowledge.gas.gases):
            lines = in_view([_lone_line(assessment, knowledge, exam_id)], view)
            plots.append(_exam_plot(assessment, knowledge, exam_id, lines, view, SMALL))
    return plots


def _finding_of(assessment: Assessment, exam_id: str) -> Finding | None:
    of_unit = (each for each in assessment.findings if each.position is None)
    return next((each for each in of_unit if (each.method or each.exam) == exam_id), None)


def _gas_line(assessment: Assessment, knowledge: Knowledge, gas: str) -> Line:
    """Among other gases, a gas shows only its first limit, and only if it has been over that."""
    look, trend, finding = hue_of(gas, knowledge), assessment.trends[gas], _finding_of(assessment, gas)
    level = min(finding.above.values(), default=None) if finding else None
    limits = []
    if level and highest(trend)[1] > level:
        limits = [Limit(look, level, f"{formula(gas)} limit, {figure(level)}")]
    return Line(knowledge.exams[gas].title, trend, look, limits)


def _lone_line(assessment: Assessment, knowledge: Knowledge, exam_id: str) -> Line:
    limits = []
    if finding := _finding_of(assessment, exam_id):
        for sign, levels in ((">", dict(reversed(finding.above.items()))), ("<", finding.below)):
            limits += [Limit(grade, level, f"{grade} {sign} {figure(level)}") for grade, level in levels.items()]
    return Line("", assessment.trends[exam_id], limits=limits, unit=knowledge.exams[exam_id].unit)


def _exam_plot(
    assessment: Assessment, knowledge: Knowledge, exam_id: str, lines: list[Line], view: ChartView, size: Size
) -> Chart:
    exam, finding, latest = knowledge.exams[exam_id], _finding_of(assessment, exam_id), lines[0].trend[-1][1]
    title = f"{exam.title}, {exam.unit}" if exam.unit else exam.title
    plot = lines_plot(title, lines, axis_kind(lines, view), size, _last_event_year(assessment))
    _mark_events(plot, assessment, knowledge)
    plot.caption = f"Latest {figure(latest)}"
    if finding and finding.grade:
        plot.caption += f": {finding.grade}"
        if finding.grade != "normal" and _is_within(latest, finding, finding.grade):
            plot.caption += ", by its earlier results"
        elif finding.above and not plot.levels:
            plot.caption += f" (limit {figure(min(finding.above.values()))})"
    return plot


def _is_within(value: float, finding: Finding, grade: OffNormal) -> bool:
    """Return True if a value alone would not reach the grade that its finding has."""
    has_limit = grade in finding.above or grade in finding.below
    return has_limit and finding.below.get(grade, -inf) < value < finding.above.get(grade, inf)


def _last_event_year(assessment: Assessment) -> float:
    return max((_year_of(event.date) for event in assessment.events), default=0)


def _mark_instructions(plot: Chart, assessment: Assessment) -> None:
    """Draw a line for each day on which instructions were given, with the name of the most pressing."""
    given = reversed([*assessment.instructions, *assessment.past_instructions])
    for since, title in {each.since: each.title for each in given}.items():
        if since and plot.x.low <= _year_of(since) <= plot.x.high:
            plot.moment(_year_of(since), f"“{title}”")


def _mark_events(plot: Chart, assessment: Assessment, knowledge: Knowledge) -> None:
    """Shade each time out of service, and draw a line for other events. An outage and its work so need one label."""
    off_since: float | None = None
    for event in assessment.events:
        year, kind = _year_of(event.date), knowledge.events.get(event.kind)
        service = kind.service if kind else None
        if service in ("off", "retired") and off_since is None:
            off_since = year
        if service == "in_service" and off_since is not None:
            if year >= plot.x.low:
                plot.time_off(off_since, year)
            off_since = None
        elif service != "off" and plot.x.low <= year <= plot.x.high:
            plot.moment(year, kind.title if kind else event.kind)
    if off_since is not None:
        plot.time_off(off_since, plot.x.high)


def _year_of(day: date) -> float:
    return as_year(datetime.combine(day, time()))
