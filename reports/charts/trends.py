"""Each exam's results over time, against its limits."""

from datetime import date, datetime, time

from engine.assessment import Assessment, Finding, Trend
from engine.wording import figure, quantity
from reports.charts.plot import Chart, as_year, time_plot, time_text
from signatures.schema.knowledge import Knowledge

_MOST_POINTS = 240
_MOST_DOTS = 40
_LIMIT_REACH = 6
"""A limit further than this many times from the results would flatten them, and is left to the caption."""


def trend_plots(assessment: Assessment, knowledge: Knowledge) -> tuple[list[Chart], list[Chart]]:
    """The gases, and the other graded exams. A single result makes no trend."""
    of_unit = [finding for finding in assessment.findings if finding.position is None]
    findings = {finding.exam: finding for finding in of_unit} | {each.method: each for each in of_unit if each.method}
    gases, others = [], []
    for key in knowledge.exams:
        trend, finding = assessment.trends.get(key, []), findings.get(key)
        if len(trend) < 2 or trend[0][0] == trend[-1][0] or finding is None:
            continue
        if key in knowledge.gas.gases:
            gases.append(_trend_plot(assessment, knowledge, key, finding))
        elif finding.grade:
            others.append(_trend_plot(assessment, knowledge, key, finding))
    return gases, others


def _trend_plot(assessment: Assessment, knowledge: Knowledge, key: str, finding: Finding) -> Chart:
    exam, trend = knowledge.exams[key], assessment.trends[key]
    points = [(as_year(when), value) for when, value in _thinned(trend)]
    lowest, highest = min(value for _, value in points), max(value for _, value in points)
    drawn = _limits_in_reach(finding, highest)
    span = points[0][0], max([points[-1][0], *(_year_of(event.date) for event in assessment.events)])
    title = f"{exam.title}, {exam.unit}" if exam.unit else exam.title
    plot = time_plot(title, span, (min(lowest, 0), max([highest, *drawn.values()])))
    for grade, threshold in drawn.items():
        plot.level(grade, threshold, f"{grade} {'<' if grade in finding.below else '>'} {figure(threshold)}")
    _mark_events(plot, assessment, knowledge)
    plot.line("series", points)
    for point in points[:-1] if len(points) <= _MOST_DOTS else ():
        plot.dot("sample", *point)
    plot.dot("latest", *points[-1])
    for when, value in _thinned(trend):
        plot.mark((as_year(when), value), time_text(when), quantity(value, exam.unit), is_latest=when == trend[-1][0])
    plot.caption = f"Latest {figure(trend[-1][1])}" + (f": {finding.grade}" if finding.grade else "")
    if (
        finding.grade
        and finding.grade != "normal"
        and finding.grade in finding.above
        and trend[-1][1] <= finding.above[finding.grade]
    ):
        plot.caption += ", by its earlier results"
    elif finding.above and not drawn:
        plot.caption += f" (limit {figure(min(finding.above.values()))})"
    return plot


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


def _limits_in_reach(finding: Finding, highest: float) -> dict[str, float]:
    """Those that were crossed, and the next one up."""
    drawn: dict[str, float] = {}
    for grade, threshold in sorted(finding.above.items(), key=lambda item: item[1]):
        if threshold <= _LIMIT_REACH * highest or not highest:
            drawn[grade] = threshold
        if threshold >= highest:
            break
    return dict([*reversed(drawn.items()), *finding.below.items()])


def _thinned(trend: Trend) -> Trend:
    """Keeps each stretch's lowest and highest result, so that no peak is lost."""
    if len(trend) <= _MOST_POINTS:
        return trend
    size = 2 * len(trend) // _MOST_POINTS + 1
    stretches = (trend[start : start + size] for start in range(0, len(trend), size))
    extremes = {pick(stretch, key=lambda point: point[1]) for stretch in stretches for pick in (min, max)}
    return sorted(extremes | {trend[0], trend[-1]})
