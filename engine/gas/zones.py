"""Where a gas mixture falls in a triangle, a pentagon, a table of ratios or a set of key-gas patterns."""

import math
from collections.abc import Mapping, Sequence

from signatures.schema.gas import KeyGas, Pentagon, Ratios, Triangle

Point = tuple[float, float]
Ppm = Mapping[str, float]

PENTAGON_AXES: list[Point] = [(math.cos(a), math.sin(a)) for a in (math.radians(90 + 72 * i) for i in range(5))]
_TRACE_PCT = 1e-6
"""Stands in for a missing gas: without two neighbouring gases the polygon has no area, and so no centroid."""
_ON_EDGE = 1e-4
_HUGE_RATIO = 1e12


def percentages(gases: Sequence[str], ppm: Ppm) -> tuple[float, ...] | None:
    """None when there is none of these gases."""
    values = [ppm[name] for name in gases]
    total = sum(values)
    return tuple([_snap(100 * value / total) for value in values]) if total > 0 else None


def _snap(value: float) -> float:
    """To ten decimals, so that a value that is exactly on a line in decimal is not a hair off it in binary."""
    return (value * 1e10 + 0.5) // 1 / 1e10


def triangle_zone(triangle: Triangle, shares_pct: Sequence[float]) -> str | None:
    shares = dict(zip(triangle.gases, shares_pct, strict=True))
    for region in triangle.regions:
        for name, band in region.where.items():
            if not band.holds(shares[name]):
                break
        else:
            return region.zone
    return None


def pentagon_centroid(shares_pct: Sequence[float]) -> Point:
    """The area centroid of the polygon that the five percentages span."""
    lengths = [max(share, _TRACE_PCT) for share in shares_pct]
    corners = [(length * x, length * y) for length, (x, y) in zip(lengths, PENTAGON_AXES, strict=True)]
    sum_x = sum_y = double_area = 0.0
    x0, y0 = corners[-1]
    for x1, y1 in corners:
        cross = x0 * y1 - x1 * y0
        sum_x, sum_y, double_area = sum_x + (x0 + x1) * cross, sum_y + (y0 + y1) * cross, double_area + cross
        x0, y0 = x1, y1
    return sum_x / (3 * double_area), sum_y / (3 * double_area)


def pentagon_zone(pentagon: Pentagon, point: Point) -> str | None:
    for zone, polygon in pentagon.polygons.items():
        if _covers(polygon, point):
            return zone
    return None


def _covers(polygon: Sequence[Point], point: Point) -> bool:
    x, y = point
    inside = False
    x0, y0 = polygon[-1]
    for x1, y1 in polygon:
        cross = (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)
        if abs(cross) <= _ON_EDGE and (x - x0) * (x - x1) + (y - y0) * (y - y1) <= _ON_EDGE:
            return True
        if (y0 > y) != (y1 > y) and (cross > 0) == (y1 > y0):
            inside = not inside
        x0, y0 = x1, y1
    return inside


def ratio_zones(method: Ratios, ppm: Ppm) -> list[str]:
    """Every row of the table that matches in all its ratios."""
    values: dict[str, float] = {}
    zones = []
    for region in method.regions:
        for term, band in region.where.items():
            if term not in values:
                values[term] = _term(method, term, ppm)
            if not band.holds(values[term]):
                break
        else:
            zones.append(region.zone)
    return zones


def _term(method: Ratios, term: str, ppm: Ppm) -> float:
    """NaN, which lies in no band, for a ratio that is undefined or not significant."""
    top, _, bottom = term.partition("/")
    if not bottom:
        return ppm[top]
    if (needs := method.ratio_needs_ppm) and not any(ppm[name] > needs.get(name, 0) for name in (top, bottom)):
        return math.nan
    if ppm[bottom] > 0:
        return _snap(min(ppm[top] / ppm[bottom], _HUGE_RATIO))
    if ppm[top] > 0:
        return math.inf
    return 0.0 if term in method.zero_when_absent else math.nan


def key_gas_zone(method: KeyGas, shares_pct: Sequence[float]) -> str | None:
    shares = dict(zip(method.gases, shares_pct, strict=True))

    def distance(zone: str) -> float:
        return sum(abs(share - method.patterns[zone].get(name, 0)) for name, share in shares.items())

    fitting = [
        zone
        for zone, key_gas in method.key_gases.items()
        if shares[key_gas] >= method.least_key_share * method.patterns[zone][key_gas]
    ]
    return min(fitting, key=distance, default=None)
