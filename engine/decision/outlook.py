"""What lies ahead for an asset, as a list of the fleet shows it: its chances of leaving service."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from engine.assessment import Assessment

OUTLOOK_YEARS = (5, 10, 15, 20)


def outlook_chances(assessment: Assessment) -> tuple[float, ...]:
    """Return the chance of leaving service within each of `OUTLOOK_YEARS`, or nothing without a survival curve."""
    in_service = assessment.survival.curve if assessment.survival else []
    return tuple(round(1 - in_service[years], 5) for years in OUTLOOK_YEARS) if in_service else ()


@dataclass(frozen=True, slots=True)
class Outlook:
    """How many of the assets that have a survival curve are expected to leave service."""

    assets: int
    removals_within: tuple[float, ...]
    """Within each of `OUTLOOK_YEARS`."""

    @classmethod
    def of(cls, chances_by_asset: Iterable[tuple[float, ...]]) -> Self:
        """Return the sums of the assets' `outlook_chances`."""
        chances = list(filter(None, chances_by_asset))
        return cls(len(chances), tuple(map(sum, zip(*chances, strict=True))))

    def bars(self) -> list[tuple[str, float]]:
        """Return the name of each period, and the removals that are expected in it."""
        periods = zip(pairwise((0, *OUTLOOK_YEARS)), pairwise((0.0, *self.removals_within)), strict=True)
        return [(f"years {start + 1}–{end}", after - before) for (start, end), (before, after) in periods]
