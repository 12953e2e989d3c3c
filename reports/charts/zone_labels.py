"""Keeps the names of a Duval figure's zones clear of the samples."""

import math
from itertools import chain

from reports.charts.plot import Point

Label = tuple[str, float, float]
Zones = dict[str, list[list[Point]]]

_HALF_CHARACTER, _HALF_LINE, _POINT_ROOM = 4.5, 7, 6
_MOVES = sorted(((x, y) for x in range(-48, 49, 4) for y in range(-48, 49, 4)), key=lambda move: math.hypot(*move))
"""Where a label may go from its own place, the nearest first."""


def clear_labels(usual: list[Label], fixed: list[Label], zones: Zones, path: list[Point]) -> list[Label]:
    """Move each label that covers a sample or another label to the nearest free place, within its zone if it can."""
    labels = list(usual)
    for index, (zone, x, y) in enumerate(labels):
        others = [*fixed, *labels[:index], *labels[index + 1 :]]
        if _is_free(zone, (x, y), path, others):
            continue
        places = ((round(x + right, 1), round(y + down, 1)) for right, down in _MOVES)
        free = [place for place in places if _is_free(zone, place, path, others)]
        # Inside another zone, it would name the wrong one. Beside the figure, it names the nearest.
        fitting = (place for place in free if _zone_at(zones, place) == zone)
        beside = (place for place in free if _zone_at(zones, place) is None and place[1] > _HALF_LINE)
        labels[index] = zone, *next(chain(fitting, beside, free), (x, y))
    return labels


def _is_free(zone: str, place: Point, path: list[Point], labels: list[Label]) -> bool:
    x, y = place
    half = _HALF_CHARACTER * len(zone)
    if any(abs(x - at_x) < half + _POINT_ROOM and abs(y - at_y) < _HALF_LINE + _POINT_ROOM for at_x, at_y in path):
        return False
    return not any(
        abs(x - at_x) < half + _HALF_CHARACTER * len(name) and abs(y - at_y) < 2 * _HALF_LINE
        for name, at_x, at_y in labels
    )


def _zone_at(zones: Zones, place: Point) -> str | None:
    return next((zone for zone, pieces in zones.items() if any(_holds(each, place) for each in pieces)), None)


def _holds(polygon: list[Point], place: Point) -> bool:
    """Return True if a line from the place to the right crosses the polygon's border an odd number of times."""
    x, y = place
    edges = zip(polygon, [*polygon[1:], polygon[0]], strict=True)
    crossings = sum(x < x0 + (x1 - x0) * (y - y0) / (y1 - y0) for (x0, y0), (x1, y1) in edges if (y0 > y) != (y1 > y))
    return crossings % 2 == 1
