"""Results over time, on axes that fit them: one exam of an asset, its gases together, or one exam of many assets."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from statistics import median
from typing import Literal

import numpy as np

from engine.assessment import Trend
from engine.record.points import Points, points_before
from engine.wording import quantity
from reports.charts.plot import Chart, Point, as_year, time_plot, time_text

Size = tuple[int, int]
AxisKind = Literal["linear", "log"]

SMALL, MEDIUM, NARROW, WIDE, FULL = (320, 170), (460, 230), (350, 240), (840, 225), (1160, 270)
HUES = 8
"""The stylesheet has so many colours for lines. None is red."""

_MOST_POINTS = 240
_WIDTH_OF_A_POINT = 8
"""Of a line with too many points to draw, each that stands for its neighbours gets so much of the width."""
_MOST_DOTS = 40
_LIMIT_REACH = 2
"""A limit further than this many times from the results would flatten them."""
_LOG_FROM_SPREAD = 30
"""Where the highest result is so many times the usual one, a linear axis would hide the rest."""


@dataclass(frozen=True, slots=True)
class ChartView:
    """What the reader chose. Without a `scale`, the data decides; without `exams`, the fault gases are drawn."""

    years: int | None = None
    scale: AxisKind | None = None
    exams: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Limit:
    """A level to draw. `look` is its class."""

    look: str
    value: float
    label: str


@dataclass(frozen=True, slots=True)
class Line:
    """One line. Its `name` is empty if it is alone."""

    name: str
    trend: Trend
    look: str = ""
    limits: list[Limit] = field(default_factory=list)
    unit: str | None = None
    is_thinned: bool = False


def in_view(lines: Sequence[Line], view: ChartView) -> list[Line]:
    """Return the lines within the chosen years up to their last result, with no more points than can be seen."""
    lines = [line for line in lines if line.trend]
    start = datetime.min
    if lines and view.years:
        start = max(line.trend[-1][0] for line in lines) - timedelta(view.years * 366)
    cut = ((line, line.trend[points_before(line.trend, start) :]) for line in lines)
    return [
        replace(line, trend=_thinned(trend, _MOST_POINTS), is_thinned=len(trend) > _MOST_POINTS)
        for line, trend in cut
        if trend
    ]


def axis_kind(lines: Sequence[Line], view: ChartView) -> AxisKind:
    """Return the chosen kind of axis, or else the one that shows every line."""
    values = [value for line in lines for _, value in line.trend]
    if not values or min(values) < 0 or max(values) == 0:
        return "linear"
    usual = median(value for value in values if value > 0)
    return view.scale or ("log" if max(values) > _LOG_FROM_SPREAD * usual else "linear")


def lines_plot(
    title: str, lines: Sequence[Line], scale: AxisKind, size: Size, until_year: float = 0, names: Sequence[str] = ()
) -> Chart:
    """Return a chart of lines that are `in_view`, with their limits. `names` are written at the ends of the lines."""
    years = [as_year(when) for line in lines for when, _ in (line.trend[0], line.trend[-1])]
    values = [value for line in lines for _, value in line.trend]
    limits = [each for line in lines for each in line.limits if _is_in_reach(each.value, values)]
    values += [each.value for each in limits]
    plot = time_plot(
        title,
        (min(years), max(until_year, *years)),
        _log_range(values) if scale == "log" else _linear_range(values),
        size,
        is_log=scale == "log",
        longest_name=max(map(len, names), default=-1) + 1,
    )
    for limit in limits:
        plot.level(limit.look, limit.value, limit.label)
    for line in lines:
        _draw(
            plot, replace(line, trend=_thinned(line.trend, size[0] // _WIDTH_OF_A_POINT)) if line.is_thinned else line
        )
    plot.name_lines((line.look, line.trend[-1][1], name) for line, name in zip(lines, names, strict=False))
    return plot


def _draw(plot: Chart, line: Line) -> None:
    trend = list(line.trend)
    points = [(as_year(when), value) for when, value in trend]
    plot.line(f"series {line.look}".strip(), points)
    for point in points[:-1] if len(points) <= _MOST_DOTS else ():
        plot.dot(f"sample {line.look}".strip(), *point)
    plot.dot(f"sample {line.look}" if line.look else "latest", *points[-1])
    for point, (when, value) in zip(points, trend, strict=True):
        plot.mark(
            point, time_text(when), f"{line.name} {quantity(value, line.unit)}".strip(), is_latest=point == points[-1]
        )


def _is_in_reach(limit: float, values: list[float]) -> bool:
    return not any(values) or min(values) / _LIMIT_REACH <= limit <= max(values) * _LIMIT_REACH


def _linear_range(values: list[float]) -> Point:
    """Start at zero if the results come near it. Otherwise leave some room, so that scatter does not fill the chart."""
    lowest, highest = min(values), max(values)
    if lowest < highest / 2:
        return min(lowest, 0), highest
    room = 0.05 * abs(highest)
    return lowest - room, highest + room


def _log_range(values: list[float]) -> Point:
    positive = [value for value in values if value > 0]
    # With zeros among the results, the axis starts at 1 ppm or lower, so that they do not look like a level.
    return min(positive) if len(positive) == len(values) else min(1, *positive), max(positive)


def _thinned(trend: Trend, most_points: int) -> Trend:
    """Keep each stretch's lowest and highest result, so that no peak is lost."""
    if len(trend) <= most_points:
        return trend
    size = 2 * len(trend) // most_points + 1
    points = Points.of(trend)
    # The last stretch is filled up with its last value. Of equal values the first is taken, so that is never chosen.
    stretches = np.pad(points.values, (0, -len(points) % size), "edge").reshape(-1, size)
    starts = np.arange(len(stretches)) * size
    kept = np.unique([0, len(points) - 1, *(starts + stretches.argmin(axis=1)), *(starts + stretches.argmax(axis=1))])
    return Points(points.ticks[kept], points.values[kept])
