"""Duval's triangles and pentagons, drawn from the same regions that classify a sample."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import pairwise

import numpy as np

from engine.assessment import Assessment, MethodVerdict
from engine.dates import day
from engine.gas.zones import PENTAGON_AXES, pentagon_centroid, percentages, triangle_zone
from engine.record.moments import start_of
from engine.record.points import at_shared_times, moment_of, tick_of
from reports.charts.plot import Point
from reports.charts.zone_labels import clear_labels
from reports.wording import formula
from signatures.schema.gas import Pentagon, Triangle
from signatures.schema.knowledge import Knowledge

Shares = tuple[float, ...]
Cell = list[Shares]

_SIDE, _LEFT, _BASE = 260, 20, 252
_PENTAGON_CENTRE, _PENTAGON_SCALE = (150, 150), 3.1
_MOST_EARLIER_SAMPLES = 12
_SHORTEST_ARROW = 16
_LEAST_LABELLED_AREA = 140
_LABEL_GAP = 13


@dataclass(frozen=True)
class Figure:
    zones: list[tuple[str, str]]
    """Each zone's name and path data."""
    borders: str
    labels: list[tuple[str, float, float]]
    corners: list[tuple[str, float, float]]
    polygons: dict[str, list[list[Point]]]
    """The pieces of each zone."""


@dataclass(frozen=True)
class DuvalChart:
    verdict: MethodVerdict
    figure: Figure
    path: list[Point]
    """Of the latest samples, ending at the one that was judged."""
    labels: list[tuple[str, float, float]]
    """The figure's labels, moved clear of the samples."""
    readouts: list[list[str]]
    """For each point of the path: its date, and its share of each gas."""
    start: str
    """The month of the path's first sample. It is empty where there is only one."""

    @property
    def arrows(self) -> list[tuple[float, float, float]]:
        """The middle and the direction, in degrees, of each step of the path that is long enough for an arrow."""
        return [
            (round((x0 + x1) / 2, 1), round((y0 + y1) / 2, 1), round(math.degrees(math.atan2(y1 - y0, x1 - x0))))
            for (x0, y0), (x1, y1) in pairwise(self.path)
            if math.dist((x0, y0), (x1, y1)) >= _SHORTEST_ARROW
        ]


def duval_charts(assessment: Assessment, knowledge: Knowledge) -> list[DuvalChart]:
    charts = []
    for verdict in assessment.dga.verdicts if assessment.dga else ():
        method = knowledge.gas.methods[verdict.method]
        if verdict.point and isinstance(method, Triangle | Pentagon):
            charts.append(_chart(assessment, knowledge, verdict, method))
    return charts


def _chart(
    assessment: Assessment, knowledge: Knowledge, verdict: MethodVerdict, method: Triangle | Pentagon
) -> DuvalChart:
    assert verdict.point
    figure, earlier = _figure(knowledge, verdict.method), _earlier_shares(assessment, knowledge, method.gases)
    if isinstance(method, Triangle):
        path = [*(_on_triangle(shares) for _, shares in earlier), _on_triangle(verdict.point)]
        judged = _shares_text(method.gases, verdict.point)
    else:
        path = [*(_on_pentagon(pentagon_centroid(shares)) for _, shares in earlier), _on_pentagon(verdict.point)]
        judged = [f"centroid at {verdict.point[0]:.1f}, {verdict.point[1]:.1f}"]
    readouts = [[day(when), *_shares_text(method.gases, shares)] for when, shares in earlier]
    return DuvalChart(
        verdict,
        figure,
        path,
        clear_labels(figure.labels, figure.corners, figure.polygons, path),
        [*readouts, [f"As judged: {verdict.zone}", *judged]],
        f"{earlier[0][0]:%b %Y}" if earlier else "",
    )


def _shares_text(gases: Sequence[str], shares: Sequence[float]) -> list[str]:
    parts = [f"{formula(gas)} {share:.0f} %" for gas, share in zip(gases, shares, strict=True)]
    return [", ".join(parts[start : start + 3]) for start in range(0, len(parts), 3)]


def _earlier_shares(assessment: Assessment, knowledge: Knowledge, gases: Sequence[str]) -> list[tuple[date, Shares]]:
    """Return samples from all of the time since the last work, but not those with little more than noise."""
    judged_on = assessment.dga.date if assessment.dga and assessment.dga.date else assessment.as_of
    kinds = knowledge.events
    work = (each for each in assessment.events if each.kind in kinds and kinds[each.kind].restarts_trends)
    since = max((event.date for event in work if event.date <= judged_on), default=None)
    ticks, ppm = at_shared_times([assessment.trends.get(name, []) for name in gases])
    is_real = (ppm > 3 * np.array([[knowledge.gas.noise_ppm[name]] for name in gases])).any(axis=0)
    is_in_time = (ticks >= tick_of(start_of(since or date.min))) & (ticks < tick_of(start_of(judged_on)))
    found = np.flatnonzero(is_real & is_in_time)
    spread = found[:: -(math.ceil(len(found) / _MOST_EARLIER_SAMPLES) or 1)][::-1]
    samples = ((moment_of(ticks.item(each)), dict(zip(gases, ppm[:, each].tolist(), strict=True))) for each in spread)
    return [(when.date(), shares) for when, own in samples if (shares := percentages(gases, own))]


def _on_triangle(shares: Sequence[float]) -> Point:
    top, right, _ = shares
    return round(_LEFT + _SIDE * (right + top / 2) / 100, 1), round(_BASE - _SIDE * math.sqrt(3) / 2 * top / 100, 1)


def _on_pentagon(point: Sequence[float]) -> Point:
    x, y = _PENTAGON_CENTRE
    return round(x + _PENTAGON_SCALE * point[0], 1), round(y - _PENTAGON_SCALE * point[1], 1)


@lru_cache(maxsize=64)
def _figure(knowledge: Knowledge, key: str) -> Figure:
    method = knowledge.gas.methods[key]
    assert isinstance(method, Triangle | Pentagon)
    return _triangle(method) if isinstance(method, Triangle) else _pentagon(method)


def _pentagon(method: Pentagon) -> Figure:
    polygons = {zone: [_on_pentagon(point) for point in points] for zone, points in method.polygons.items()}
    zones = [(zone, _path(points)) for zone, points in polygons.items()]
    labels = []
    for zone, points in polygons.items():
        area, (x, y) = _area_and_centre(points)
        labels.append((zone, x - _LABEL_GAP * (area < _LEAST_LABELLED_AREA), y))
    corners = [
        (gas, *_on_pentagon((44.5 * x, 43.5 * y))) for gas, (x, y) in zip(method.gases, PENTAGON_AXES, strict=True)
    ]
    return Figure(
        zones,
        "".join(path for _, path in zones),
        labels,
        corners,
        {zone: [points] for zone, points in polygons.items()},
    )


def _triangle(method: Triangle) -> Figure:
    """Cuts the triangle along every line that a region names. Each piece then lies in one zone."""
    cells: list[Cell] = [[(100, 0, 0), (0, 100, 0), (0, 0, 100)]]
    lines = {
        (method.gases.index(gas), round(bound, 6))
        for region in method.regions
        for gas, band in region.where.items()
        for bound in band.closed
        if 0 < bound < 100
    }
    for axis, level in sorted(lines):
        cells = [half for cell in cells for side in (1, -1) if len(half := _clip(cell, axis, level, side)) > 2]
    pieces: dict[str, list[list[Point]]] = defaultdict(list)
    borders = [_path([_on_triangle(corner) for corner in ((100, 0, 0), (0, 100, 0), (0, 0, 100))])]
    for cell in cells:
        zone = triangle_zone(method, _mean(cell)) or ""
        pieces[zone].append([_on_triangle(corner) for corner in cell])
        for edge in zip(cell, [*cell[1:], cell[0]], strict=True):
            beyond = [
                middle + 1e-3 * (middle - inside) for middle, inside in zip(_mean(edge), _mean(cell), strict=True)
            ]
            if (triangle_zone(method, beyond) or "") > zone:
                borders.append(_path([_on_triangle(corner) for corner in edge]))
    corners = [(method.gases[0], 150.0, 16.0), (method.gases[1], 272.0, 265.0), (method.gases[2], 28.0, 265.0)]
    zones = [(zone, "".join(map(_path, polygons))) for zone, polygons in pieces.items()]
    return Figure(zones, "".join(borders), list(_triangle_labels(pieces)), corners, dict(pieces))


def _triangle_labels(pieces: dict[str, list[list[Point]]]) -> Iterator[tuple[str, float, float]]:
    """In each zone's roundest large piece. A zone too thin for its name is labelled beside the edge that it touches."""
    for zone, polygons in pieces.items():
        width, (x, y) = max(map(_width_and_centre, polygons))
        if width < _LABEL_GAP / 3:
            x += 1.3 * _LABEL_GAP * (1 if x >= _LEFT + _SIDE / 2 else -1)
        yield zone, round(x, 1), round(y, 1)


def _width_and_centre(points: list[Point]) -> tuple[float, Point]:
    area, centre = _area_and_centre(points)
    return 4 * area / (sum(map(math.dist, points, [*points[1:], points[0]])) or 1), centre


def _area_and_centre(points: list[Point]) -> tuple[float, Point]:
    area = x = y = 0.0
    for (x0, y0), (x1, y1) in zip(points, [*points[1:], points[0]], strict=True):
        cross = x0 * y1 - x1 * y0
        area, x, y = area + cross / 2, x + (x0 + x1) * cross / 6, y + (y0 + y1) * cross / 6
    return (abs(area), (round(x / area, 1), round(y / area, 1))) if area else (0.0, points[0])


def _clip(cell: Cell, axis: int, level: float, side: int) -> Cell:
    """The part of a convex cell on one side of a line."""
    if all(side * (corner[axis] - level) <= 1e-9 for corner in cell):
        return []
    kept: Cell = []
    for start, end in zip(cell, [*cell[1:], cell[0]], strict=True):
        before, after = side * (start[axis] - level), side * (end[axis] - level)
        if before >= 0:
            kept.append(start)
        if before * after < 0:
            kept.append(tuple(a + (b - a) * before / (before - after) for a, b in zip(start, end, strict=True)))
    return kept


def _mean(corners: Sequence[Shares]) -> Shares:
    return tuple(sum(values) / len(corners) for values in zip(*corners, strict=True))


def _path(points: Sequence[Point]) -> str:
    return "M" + "L".join(f"{x:g} {y:g}" for x, y in points) + "Z"
