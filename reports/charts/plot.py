"""A line chart, laid out in the units of its SVG."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

Point = tuple[float, float]
Tick = tuple[float, str]

_DAYS_PER_YEAR = 365.2425
_LABEL_HEIGHT = 12
_CHARACTER_WIDTH = 6.2


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)


@dataclass
class Plot:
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
    """Horizontal lines: class, height and label."""
    moments: list[tuple[float, str]] = field(default_factory=list)
    """Vertical lines, with their labels."""
    legend: list[tuple[str, str]] = field(default_factory=list)

    def line(self, look: str, points: Iterable[Point], closed: bool = False) -> None:
        steps = "L".join(f"{self.x(x):g} {self.y(y):g}" for x, y in points)
        if steps:
            self.paths.append((look, f"M{steps}{'Z' * closed}"))

    def dot(self, look: str, x: float, y: float) -> None:
        self.dots.append((look, self.x(x), self.y(y)))

    def level(self, look: str, value: float, label: str) -> None:
        """A line that lies too near an earlier one goes without its label."""
        y = self.y(value)
        crowded = any(text and abs(y - other) < _LABEL_HEIGHT for _, other, text in self.levels)
        self.levels.append((look, y, "" if crowded else label))

    def moment(self, value: float, label: str) -> None:
        x = self.x(value)
        crowded = any(text and abs(x - other) < len(text) * _CHARACTER_WIDTH for other, text in self.moments)
        self.moments.append((x, "" if crowded else label))


def time_plot(title: str, span_years: Point, values: Point, size: tuple[int, int] = (320, 160)) -> Plot:
    """`span_years` are dates as fractional years. The vertical axis is widened to round numbers."""
    margin = 0.03 * (span_years[1] - span_years[0]) or 0.01
    plot = _frame(title, (span_years[0] - margin, span_years[1] + margin), values, size)
    plot.x_ticks = [(plot.x(year), label) for year, label in _date_ticks(plot.x.low, plot.x.high, size[0] // 62)]
    return plot


def number_plot(title: str, span: Point, values: Point, size: tuple[int, int] = (320, 160)) -> Plot:
    """Return a chart over whole numbers, such as taps."""
    plot = _frame(title, (span[0] - 0.5, span[1] + 0.5), values, size)
    step = max(int(round_step(span[1] - span[0] + 1, 8)), 1)
    numbers = range(math.ceil(span[0] / step) * step, int(span[1]) + 1, step)
    plot.x_ticks = [(plot.x(number), str(number)) for number in numbers]
    return plot


def _frame(title: str, span: Point, values: Point, size: tuple[int, int]) -> Plot:
    step = round_step(values[1] - values[0] or abs(values[1]) or 1, 4)
    first, last = math.floor(values[0] / step), math.floor(values[1] / step) + 1
    labels = [(index * step, f"{index * step:,.7g}") for index in range(first, last + 1)]
    left = 10 + _CHARACTER_WIDTH * max(len(label) for _, label in labels)
    x = Scale(*span, left, size[0] - 14)
    y = Scale(first * step, last * step, size[1] - 22, 16)
    return Plot(title, *size, x, y, [], [(y(value), label) for value, label in labels])


def round_step(span: float, most_steps: int) -> float:
    rough = span / most_steps
    decade = 10.0 ** math.floor(math.log10(rough))
    return next(decade * multiple for multiple in (1, 2, 5, 10) if decade * multiple >= rough * (1 - 1e-9))


def as_year(when: datetime) -> float:
    start = datetime(when.year, 1, 1)
    return when.year + (when - start) / (datetime(when.year + 1, 1, 1) - start)


def _as_moment(year: float) -> datetime:
    return datetime(int(year), 1, 1) + timedelta(year % 1 * _DAYS_PER_YEAR)


def _date_ticks(low: float, high: float, most: int) -> Sequence[Tick]:
    span = high - low
    if span > 2.2:
        step = max(int(round_step(span, most)), 1)
        return [(year, str(year)) for year in range(math.ceil(low / step) * step, math.floor(high) + 1, step)]
    if span > 0.22:
        step = next(months for months in (1, 2, 3, 6, 12) if 12 * span / months <= most)
        months = range(math.ceil(low * 12 / step) * step, math.floor(high * 12) + 1, step)
        return [(as_year(first := datetime(each // 12, each % 12 + 1, 1)), f"{first:%b %Y}") for each in months]
    start, end = _as_moment(low), _as_moment(high)
    days = range(start.toordinal() + 1, end.toordinal() + 1, max(math.ceil((end - start).days / most), 1))
    return [(as_year(when), f"{when.day} {when:%b}") for when in map(datetime.fromordinal, days)]
