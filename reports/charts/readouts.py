"""The values that a chart shows when it is pointed at or tapped. They are drawn by CSS, and need no script."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

_NARROWEST_STRIP = 8
"""A finger could not hit a narrower one, and the page would grow for nothing."""


@dataclass(frozen=True, slots=True)
class Mark:
    """One point, in the units of the SVG. `where` is its date or tap, and `text` its value in words."""

    x: float
    y: float
    where: str
    text: str
    is_latest: bool = False
    """The latest result can always be read, however crowded its place."""


@dataclass(frozen=True, slots=True)
class Readout:
    """An upright strip of a chart, with the points in it that are ringed and told."""

    left: float
    right: float
    rings: list[tuple[float, float]]
    lines: list[str]


def readouts(marks: Iterable[Mark], left: float, right: float, line_characters: int) -> list[Readout]:
    """Share the width of a chart among its points. Points with the same date or tap are told together."""
    at_place: dict[str, list[Mark]] = defaultdict(list)
    for mark in marks:
        at_place[mark.where].append(mark)
    groups = _thinned(sorted(at_place.values(), key=lambda group: group[0].x))
    middles = (round((one[0].x + other[0].x) / 2, 1) for one, other in pairwise(groups))
    edges = [left, *middles, right]
    return [
        Readout(
            edges[index],
            edges[index + 1],
            [(mark.x, mark.y) for mark in group],
            textwrap.wrap(_in_words(group), line_characters),
        )
        for index, group in enumerate(groups)
    ]


def _thinned(groups: Sequence[list[Mark]]) -> list[list[Mark]]:
    """Of points that lie too close to be told apart, keep the latest result, or else the highest."""
    crowds: list[list[list[Mark]]] = []
    for group in groups:
        if crowds and group[0].x - crowds[-1][0][0].x < _NARROWEST_STRIP:
            crowds[-1].append(group)
        else:
            crowds.append([group])
    return [min(crowd, key=lambda group: min((not mark.is_latest, mark.y) for mark in group)) for crowd in crowds]


def _in_words(group: list[Mark]) -> str:
    # A name stays on one line with its value.
    values = dict.fromkeys(mark.text.replace(" ", "\u00a0") for mark in group)
    return f"{group[0].where}: {', '.join(list(values)[:6])}{' …' if len(values) > 6 else ''}"
