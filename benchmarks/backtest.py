"""Assesses one US utility's transformers at the end of each year, and asks whether life and plan hold still.

python -m benchmarks.backtest [DATA_FOLDER]

The export says only which units were out of service when it was made. Each of those is taken to have been in service
until its last sample, and to have left then.
"""

import sys
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import coilwatch
from benchmarks.gas_cases import DEFAULT_DATA

FIRST_YEAR, LAST_YEAR = 2005, 2016
LARGE_MOVE_YEARS = 5
MOST_LARGE_MOVES, LEAST_NAMES_KEPT = 0.03, 0.75
RAISED = ("alert", "urgent")


class Count(NamedTuple):
    hits: int
    of: int

    @property
    def share(self) -> float:
        return self.hits / self.of

    def __str__(self) -> str:
        return f"{self.hits} of {self.of} ({self.share:.1%})" if self.of else "none to count"


@dataclass
class YearEnd:
    """What Coilwatch would have said on 31 December."""

    assessed: coilwatch.FleetAssessment
    leaving: set[str]
    """The units that left service in the twelve months that followed."""

    def with_a_figure(self) -> dict[str, coilwatch.Assessment]:
        return {each.id: each for each in self.assessed if each.survival and each.survival.median_years is not None}


def year_ends(data: Path, **nameplate: str) -> list[YearEnd]:
    """Return each year's assessments, with `nameplate` laid over every unit's own."""
    fleet = coilwatch.read_files(sorted((data / "utility-fleet").glob("*.csv"))).fleet
    assets, first_years, left_in = {}, {}, {}
    for key, asset in fleet.assets.items():
        years = [sample.taken.year for sample in fleet.histories[key].samples if sample.taken]
        if asset.type == "transformer" and years:
            assets[key] = replace(asset, nameplate={**asset.nameplate, "in_service": True, **nameplate})
            first_years[key] = min(years)
            if asset.nameplate.get("in_service") is False:
                left_in[key] = max(years)
    found = []
    for year in range(FIRST_YEAR, LAST_YEAR + 1):
        there = {key: asset for key, asset in assets.items() if first_years[key] <= year < left_in.get(key, 9999)}
        then = coilwatch.Fleet(there, {key: fleet.histories[key] for key in there})
        leaving = {key for key in there if left_in.get(key) == year + 1}
        found.append(YearEnd(coilwatch.assess_fleet(then, as_of=date(year, 12, 31)), leaving))
    return found


def large_moves(years: list[YearEnd], *, raised_too: bool = False) -> Count:
    """Count the yearly updates that moved a median by over five years, the year of ageing included."""
    moves = []
    for before, after in pairwise(year.with_a_figure() for year in years):
        for key in before.keys() & after.keys():
            if raised_too or (before[key].condition not in RAISED and after[key].condition not in RAISED):
                moves.append(abs(after[key].survival.median_years - before[key].survival.median_years))
    return Count(sum(move > LARGE_MOVE_YEARS for move in moves), len(moves))


def names_kept(years: list[YearEnd]) -> Count:
    """Count the named replacements that the next year's plan names too, of the units that are still there."""
    plans = [coilwatch.plan_replacements(year.assessed) for year in years]
    kept = []
    for before, after in pairwise(plans):
        still_there, named = {entry.id for entry in after.assets}, {entry.id for entry in after.replacements}
        kept += [entry.id in named for entry in before.replacements if entry.id in still_there]
    return Count(sum(kept), len(kept))


def removals(years: list[YearEnd]) -> tuple[float, int, int]:
    """Return the removals expected of the units with a figure, those recorded of them, and those of the others."""
    expected, recorded, without_figure = 0.0, 0, 0
    for year in years[:-1]:
        units = year.with_a_figure()
        expected += sum(each.survival.chance_1_year for each in units.values())
        recorded += len(year.leaving & units.keys())
        without_figure += len(year.leaving - units.keys())
    return expected, recorded, without_figure


def concordance(years: list[YearEnd], risk) -> float:
    """Return how often a unit that left had a higher `risk` than one that stayed in that year. Chance gives 0.5."""
    wins = []
    for year in years:
        risks = {key: risk(each) for key, each in year.with_a_figure().items()}
        stayed = [value for key, value in risks.items() if key not in year.leaving]
        for key in year.leaving & risks.keys():
            wins += [(risks[key] > other) + (risks[key] == other) / 2 for other in stayed]
    return sum(wins) / len(wins)


def main() -> None:
    data = Path(sys.argv[1]) if sys.argv[1:] else DEFAULT_DATA
    if not (data / "utility-fleet").is_dir():
        print(f"{data / 'utility-fleet'} is not there, so nothing is backtested.")
        return
    years = year_ends(data)
    print(f"Updates from {FIRST_YEAR} to {LAST_YEAR} that moved the median by over {LARGE_MOVE_YEARS} years:")
    print(f"  not raised in either year: {large_moves(years)}; the target is at most {MOST_LARGE_MOVES:.0%}")
    print(f"  all units: {large_moves(years, raised_too=True)}")
    print(f"Named replacements that stay in the next plan; the target is at least {LEAST_NAMES_KEPT:.0%}:")
    print(f"  at the shipped policy: {names_kept(years)}")
    print(f"  with every unit critical, which names more: {names_kept(year_ends(data, criticality='critical'))}")
    expected, recorded, without_figure = removals(years)
    print(f"Removals: {expected:.1f} expected and {recorded} recorded, and {without_figure} of units without a figure")
    by_survival = concordance(years, lambda each: each.survival.chance_1_year)
    by_age = concordance(years, lambda each: -each.nameplate["year"])
    print(f"Those {recorded} ranked above a unit that stayed: {by_survival:.0%} by survival, {by_age:.0%} by age")


if __name__ == "__main__":
    main()
