"""Sets two plans side by side."""

from dataclasses import dataclass

from engine.planning.plan import PlanEntry, PlanYear, ReplacementPlan


@dataclass(frozen=True, slots=True)
class Move:
    """A unit that the two plans replace in different years, or that only one replaces.

    An entry is None where that plan's fleet did not have the unit.
    """

    id: str
    first: PlanEntry | None
    second: PlanEntry | None


@dataclass(frozen=True, slots=True)
class PlanComparison:
    moves: list[Move]
    unmoved: int
    """How many units both replace in the same year."""
    years: dict[int, tuple[PlanYear | None, PlanYear | None]]


def compare_plans(first: ReplacementPlan, second: ReplacementPlan) -> PlanComparison:
    """Return how the named replacements and the years of two plans differ."""
    entries = [{entry.id: entry for entry in reversed(plan.assets)} for plan in (first, second)]
    named_in = [{entry.id: entry.year for entry in reversed(plan.replacements)} for plan in (first, second)]
    named = dict.fromkeys(entry.id for plan in (first, second) for entry in plan.replacements)
    moved = [name for name in named if named_in[0].get(name) != named_in[1].get(name)]
    years = [{each.year: each for each in plan.years} for plan in (first, second)]
    return PlanComparison(
        moves=[Move(name, entries[0].get(name), entries[1].get(name)) for name in moved],
        unmoved=len(named) - len(moved),
        years={year: (years[0].get(year), years[1].get(year)) for year in sorted(years[0] | years[1])},
    )
