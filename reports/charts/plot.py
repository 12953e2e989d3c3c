"""A line chart, laid out in the units of its SVG."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from engine.dates import day
from reports.charts.readouts import Mark, Readout, readouts

Point = tuple[float, float]
Tick = tuple[float, str]

_CHARACTER_WIDTH = 7.4
"""Of a digit in the widest common font, at the size that the stylesheet gives a chart's text."""
_NARROWEST_SHADE = 3
_LINE_HEIGHT = 14
_MOST_DECADES = 5
_TIME_OFF = ("off", "Out of service")


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)


@dataclass(frozen=True)
class LogScale(Scale):
    """A value at or under `low`, zero among them, lies on the axis."""

    def __call__(self, value: float) -> float:
        share = math.log(min(max(value, self.low), self.high) / self.low) / math.log(self.high / self.low)
        return round(self.start + share * (self.end - self.start), 1)


@dataclass
class Chart:
    title: str
    width: int
    height: int
    x: Scale
    y: Scale
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    caption: str = ""
    paths: list[tuple[str, str]] = field(default_factory=list)
    """Each a CSS class and path data."""
    dots: list[tuple[str, float, float]] = field(default_factory=list)
    levels: list[tuple[str, float, str]] = field(default_factory=list)
    """Horizontal lines: class, height and label. The labels go into the legend, where they cover nothing."""
    moments: list[float] = field(default_factory=list)
    """Vertical lines."""
    moment_labels: list[Tick] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    legend: list[tuple[str, str]] = field(default_factory=list)
    line_names: list[tuple[str, float, str]] = field(default_factory=list)
    """Names at the right end of the lines: class, height and text."""

    def line(self, look: str, points: Iterable[Point], closed: bool = False) -> None:
        steps = "L".join(f"{self.x(x):g} {self.y(y):g}" for x, y in points)
        if steps:
            self.paths.append((look, f"M{steps}{'Z' * closed}"))

    def dot(self, look: str, x: float, y: float) -> None:
        self.dots.append((look, self.x(x), self.y(y)))

    def mark(self, point: Point, where: str, text: str, is_latest: bool = False) -> None:
        """Let a point tell its value. `where` is its date or tap."""
        self.marks.append(Mark(self.x(point[0]), self.y(point[1]), where, text, is_latest))

    def level(self, look: str, value: float, label: str) -> None:
        self.levels.append((look, self.y(value), label))

    def name_lines(self, names: Iterable[tuple[str, float, str]]) -> None:
        """Write each line's name beside its last value. Names that would cover one another are moved apart."""
        lowest_first = sorted(names, key=lambda each: each[1])
        floor = self.y.start
        for number, (look, value, text) in enumerate(lowest_first):
            room_above = self.y.end + _LINE_HEIGHT * (len(lowest_first) - number - 1)
            floor = min(max(self.y(value), room_above), floor)
            self.line_names.append((look, round(floor, 1), text))
            floor -= _LINE_HEIGHT

    def time_off(self, start: float, end: float) -> None:
        """Shade a time out of service. Even a short one is drawn wide enough to see."""
        left = self.x(start)
        right = max(self.x(end), round(left + _NARROWEST_SHADE, 1))
        self.paths.insert(0, ("off", f"M{left:g} {self.y.start:g}V{self.y.end:g}H{right:g}V{self.y.start:g}Z"))
        if _TIME_OFF not in self.legend:
            self.legend.append(_TIME_OFF)

    def moment(self, value: float, label: str) -> None:
        """Draw a vertical line, with its label above the data. A label with no room there goes into the legend."""
        x = self.x(value)
        self.moments.append(x)
        placed = self._within_width((x, label))
        if not any(_overlap(placed, other) for other in self.moment_labels):
            self.moment_labels.append(placed)
        elif label not in (text for _, text in (*self.moment_labels, *self.legend)):
            self.legend.append(("moment", label))

    @property
    def x_labels(self) -> list[Tick]:
        """The labels of the horizontal axis, without any that would run into the one before it."""
        kept: list[Tick] = []
        for tick in map(self._within_width, self.x_ticks):
            if not kept or not _overlap(tick, kept[-1]):
                kept.append(tick)
        return kept

    @property
    def readouts(self) -> list[Readout]:
        return readouts(self.marks, 0, self.width, int(self.width / _CHARACTER_WIDTH))

    def _within_width(self, label: Tick) -> Tick:
        x, text = label
        half = len(text) * _CHARACTER_WIDTH / 2
        return round(max(min(x, self.width - half), half), 1), text


def _overlap(one: Tick, other: Tick) -> bool:
    return abs(one[0] - other[0]) < (len(one[1]) + len(other[1]) + 1) * _CHARACTER_WIDTH / 2


def time_plot(
    title: str,
    span_years: Point,
    values: Point,
    size: tuple[int, int] = (320, 170),
    *,
    is_log: bool = False,
    longest_name: int = 0,
) -> Chart:
    """Return a chart over time. `span_years` are dates as fractional years.

    The vertical axis is widened to round numbers. Room is left at the right for names of so many characters.
    """
    margin = 0.03 * (span_years[1] - span_years[0]) or 0.01
    span = span_years[0] - margin, span_years[1] + margin
    plot = _frame(title, span, values, size, is_log, round(longest_name * _CHARACTER_WIDTH))
    plot.x_ticks = [(plot.x(year), label) for year, label in _date_ticks(plot.x.low, plot.x.high, size[0] // 70)]
    return plot


def number_plot(title: str, span: Point, values: Point, size: tuple[int, int] = (320, 170)) -> Chart:
    """Return a chart over whole numbers, such as taps."""
    plot = _frame(title, (span[0] - 0.5, span[1] + 0.5), values, size)
    step = max(int(round_step(span[1] - span[0] + 1, 8)), 1)
    numbers = range(math.ceil(span[0] / step) * step, int(span[1]) + 1, step)
    plot.x_ticks = [(plot.x(number), str(number)) for number in numbers]
    return plot


def log_plot(title: str, span: Point, values: Point, label: Callable[[float], str], size: tuple[int, int]) -> Chart:
    """Return a chart with a tick at each power of ten. Its points are given by the logarithm of their x."""
    low, high = math.log10(span[0]), math.log10(span[1])
    plot = _frame(title, (low - 0.01, high + 0.01), values, size)
    plot.x_ticks = [(plot.x(power), label(10.0**power)) for power in range(math.ceil(low), math.floor(high) + 1)]
    return plot


def _frame(
    title: str, span: Point, values: Point, size: tuple[int, int], is_log: bool = False, name_room: int = 0
) -> Chart:
    bottom, top = size[1] - 22, 24
    y, ticks = _log_axis(values, bottom, top) if is_log else _linear_axis(values, bottom, top)
    labels = [(y(value), f"{value:,.7g}") for value in ticks]
    if is_log:
        labels[0] = labels[0][0], f"≤ {labels[0][1]}"
    left = round(8 + _CHARACTER_WIDTH * max(len(label) for _, label in labels), 1)
    return Chart(title, *size, Scale(*span, left, size[0] - max(name_room, 14)), y, [], labels)


def _linear_axis(values: Point, bottom: int, top: int) -> tuple[Scale, list[float]]:
    step = round_step(values[1] - values[0] or abs(values[1]) or 1, max((bottom - top) // 30, 4))
    first, last = math.floor(values[0] / step), math.floor(values[1] / step) + 1
    return Scale(first * step, last * step, bottom, top), [index * step for index in range(first, last + 1)]


def _log_axis(values: Point, bottom: int, top: int) -> tuple[Scale, list[float]]:
    high = 1.25 * values[1]
    last = math.floor(math.log10(high))
    first = max(math.floor(math.log10(values[0])), last - _MOST_DECADES)
    multiples = (1, 2, 5) if last - first < 2 else (1,)
    ticks = [multiple * 10.0**power for power in range(first, last + 1) for multiple in multiples]
    return LogScale(10.0**first, high, bottom, top), [each for each in ticks if each <= high]


def round_step(span: float, most_steps: int) -> float:
    rough = span / most_steps
    decade = 10.0 ** math.floor(math.log10(rough))
    return next(decade * multiple for multiple in (1, 2, 5, 10) if decade * multiple >= rough * (1 - 1e-9))


def as_year(when: datetime) -> float:
    start = datetime(when.year, 1, 1)
    return when.year + (when - start) / (datetime(when.year + 1, 1, 1) - start)


def as_moment(year: float) -> datetime:
    """Return the time that `as_year` turned into this number, to the minute."""
    start = datetime(int(year), 1, 1)
    minutes = year % 1 * (datetime(int(year) + 1, 1, 1) - start) / timedelta(minutes=1)
    return start + timedelta(minutes=round(minutes))


def time_text(when: datetime) -> str:
    """Return a day, with its time of day if it has one."""
    return f"{day(when)} {when.hour:02}:{when.minute:02}".removesuffix(" 00:00")


def _date_ticks(low: float, high: float, most: int) -> Sequence[Tick]:
    span = high - low
    if span > 2.2:
        step = max(int(round_step(span, most)), 1)
        return [(year, str(year)) for year in range(math.ceil(low / step) * step, math.floor(high) + 1, step)]
    if span > 0.22:
        step = next(months for months in (1, 2, 3, 6, 12) if 12 * span / months <= most)
        months = range(math.ceil(low * 12 / step) * step, math.floor(high * 12) + 1, step)
        return [(as_year(first := datetime(each // 12, each % 12 + 1, 1)), f"{first:%b %Y}") for each in months]
    start, end = as_moment(low), as_moment(high)
    days = range(start.toordinal() + 1, end.toordinal() + 1, max(math.ceil((end - start).days / most), 1))
    return [(as_year(when), f"{when.day} {when:%b}") for when in map(datetime.fromordinal, days)]
