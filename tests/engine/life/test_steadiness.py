"""No small change of input makes a large change of life."""

import math
import random
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest

import coilwatch
from benchmarks import backtest
from tests.shared import SHARED_DATA, needs_shared_data

AS_OF = date(2026, 6, 30)
# Each input is drawn between these, evenly in its logarithm, so that the limits and the tables' steps lie within.
RESULTS = {
    "h2": (3, 600),
    "ch4": (2, 200),
    "c2h4": (1, 300),
    "c2h2": (0.05, 8),
    "co": (100, 1600),
    "o2": (1000, 25_000),
    "water": (4, 60),
    "water_in_paper": (0.6, 4),
    "acid_number": (0.01, 0.5),
    "breakdown_iec60156": (20, 55),
    "furfural": (0.02, 4),
}
NAMEPLATE = {
    "utilisation_pct": (40, 120),
    "coast_km": (0.5, 30),
    "altitude_m": (50, 400),
    "typical_load_pu": (0.3, 0.8),
}
SMALL_CHANGE = 1.02


def draw(chance, least, most):
    return math.exp(chance.uniform(math.log(least), math.log(most)))


def random_unit(chance):
    nameplate = {"year": float(chance.randint(1945, 2018)), "kv": chance.choice([13.8, 69, 138])}
    nameplate |= {name: draw(chance, *span) for name, span in NAMEPLATE.items() if chance.random() < 0.3}
    levels = {name: draw(chance, *span) for name, span in RESULTS.items() if chance.random() < 0.8}
    samples = []
    for years_ago in reversed(range(chance.choice([1, 2, 3, 7]))):
        values = {name: level * chance.uniform(0.7, 1.3) for name, level in levels.items()}
        samples.append(coilwatch.Sample(values, datetime(2026, 6, 1) - timedelta(365 * years_ago)))
    return nameplate, samples


def scaled(unit, name, factor, last_samples):
    """Return the unit with one field, or one exam's last results, changed by a factor."""
    nameplate, samples = unit
    if name in nameplate:
        return nameplate | {name: nameplate[name] * factor}, samples
    kept, changed = samples[:-last_samples], samples[-last_samples:]
    return nameplate, kept + [
        replace(each, values=each.values | {name: each.values[name] * factor}) for each in changed
    ]


def large_changes(unit, name, last_samples, factors):
    """Return the neighbouring medians that differ by over a year and 5 %. An urgent unit has no figure to compare."""
    fleet = coilwatch.Fleet()
    for number, factor in enumerate(factors):
        nameplate, samples = scaled(unit, name, factor, last_samples)
        fleet.assets[str(number)] = coilwatch.Asset(str(number), nameplate=nameplate)
        fleet.histories[str(number)] = coilwatch.History(samples)
    assessed = coilwatch.assess_fleet(fleet, as_of=AS_OF)
    medians = [assessed[key].survival.median_years for key in fleet.assets]
    pairs = [pair for pair in pairwise(medians) if None not in pair]
    return [(name, one, other) for one, other in pairs if abs(one - other) > 1 + 0.05 * max(one, other)]


@pytest.mark.parametrize("seed", range(60))
def test_two_per_cent_more_of_any_input_moves_the_median_little(seed):
    chance = random.Random(seed)
    nameplate, samples = unit = random_unit(chance)
    name = chance.choice([*samples[-1].values, *(name for name in NAMEPLATE if name in nameplate)])
    assert large_changes(unit, name, chance.choice([1, 2, 7]), [SMALL_CHANGE**step for step in range(20)]) == []


@pytest.mark.parametrize("seed", range(12))
def test_a_rise_or_a_fall_of_furans_is_believed_by_degrees(seed):
    chance = random.Random(seed)
    level_ppm, count = draw(chance, 0.05, 1.5), chance.choice([2, 3, 7])
    samples = [
        coilwatch.Sample({"furfural": level_ppm * chance.uniform(0.8, 1.2)}, datetime(2026 - years_ago, 6, 1))
        for years_ago in reversed(range(count))
    ]
    unit = {"year": float(chance.randint(1960, 2005))}, samples
    direction = chance.choice([1, 1, -1])
    factors = [SMALL_CHANGE ** (direction * step) for step in range(30, 95)]
    assert large_changes(unit, "furfural", chance.choice([1, 2, 3]), factors) == []


@needs_shared_data
def test_a_real_fleets_lives_and_names_hold_from_year_to_year():
    years = backtest.year_ends(SHARED_DATA)
    assert backtest.large_moves(years).share <= 0.03
    assert backtest.names_kept(years).share >= 0.75
