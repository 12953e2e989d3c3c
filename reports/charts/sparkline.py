"""The small line of an asset's fault gases in a list."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from engine.dates import day

WIDTH, HEIGHT = 88, 20
_MARGIN = 2
_LEAST_TOP_PPM = 200
"""The line starts at zero and has room up to here, so that the scatter of a few ppm stays flat."""


@dataclass(frozen=True, slots=True)
class Sparkline:
    points: list[tuple[float, float]]
    text: str


def sparkline(trend: Sequence[tuple[date, int]]) -> Sparkline:
    """Return the line for the sum of the fault gases on some days, oldest first."""
    (first_day, first_ppm), (last_day, last_ppm) = trend[0], trend[-1]
    days, top_ppm = (last_day - first_day).days, max(_LEAST_TOP_PPM, *(ppm for _, ppm in trend))
    points = []
    for when, ppm in trend:
        across = (when - first_day).days / days if days else 1
        x = _MARGIN + across * (WIDTH - 2 * _MARGIN)
        y = HEIGHT - _MARGIN - ppm / top_ppm * (HEIGHT - 2 * _MARGIN)
        points.append((round(x, 1), round(y, 1)))
    earlier = f"{first_ppm:,} ppm on {day(first_day)}, " if days else ""
    return Sparkline(points, f"Fault gases: {earlier}{last_ppm:,} ppm on {day(last_day)}")
