"""The replacement plan: its economics against relife, its schedule against brute force, and its speed.

python -m benchmarks.plan

The first part needs RTE's relife (`pip install relife==3.0.0`), and is left out without it.
"""

import importlib.util
import itertools
import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.fleets import AS_OF, write_fleet_csv
from rul_models.planning.budget import NOT_REPLACED, best_schedule
from rul_models.planning.economics import LAST_YEAR, cost_by_replacement_year, cost_of_new_unit

ASSETS, SAMPLES, TARGET_S = 10_000, 20, 30
SMALL_FLEETS = 200


def weibull_curve(shape: float, scale_years: float, age_years: float = 0) -> np.ndarray:
    hazard = ((age_years + np.arange(LAST_YEAR + 1)) / scale_years) ** shape
    return np.exp(hazard[0] - hazard)[None]


def compare_with_relife() -> None:
    from relife.lifetime_models import Weibull
    from relife.policies import AgeReplacementPolicy, OneCycleAgeReplacementPolicy

    age_errors, new_errors, aged_errors = [], [], []
    for (shape, scale), failure, rate in itertools.product(
        [(3.466, 81.44), (2.5, 45)], [2, 5, 20], [0.02, 0.035, 0.07]
    ):
        policy = AgeReplacementPolicy(Weibull(shape, 1 / scale))
        terms = {"cp": 1.0, "cf": 1.0 + failure, "discounting_rate": math.log1p(rate)}
        costs = np.ones(1), np.full(1, failure)
        after_purchase, best_age = cost_of_new_unit(weibull_curve(shape, scale), *costs, rate)
        peer_age = float(np.squeeze(policy.compute_optimal_ar(**terms)))
        age_errors.append(abs(best_age[0] - peer_age))
        peer_cost = policy.asymptotic_expected_net_present_value(ar=peer_age, **terms)
        new_errors.append(abs(after_purchase[0] / float(np.squeeze(peer_cost)) - 1))
        age = int(best_age[0] // 2)
        aged = cost_by_replacement_year(weibull_curve(shape, scale, age), *costs, after_purchase, rate).min()
        # relife 3.0.0's own `a0` for endless renewals can make an old unit cheaper than a new one. One cycle that
        # ends in relife's cost of a new unit is the same problem, and agrees with direct integration.
        terms |= {"cp": 1 + peer_cost, "cf": 1 + failure + peer_cost}
        one_cycle = OneCycleAgeReplacementPolicy(Weibull(shape, 1 / scale))
        peer_cost = one_cycle.asymptotic_expected_net_present_value(ar=peer_age, a0=float(age), **terms)
        aged_errors.append(abs(aged / float(np.squeeze(peer_cost)) - 1))
    print(
        f"Against relife, the worst of {len(age_errors)} cases: best age {max(age_errors):.2f} years, present cost "
        f"{max(new_errors):.3%} for a new unit and {max(aged_errors):.3%} for one at half its best age"
    )


def brute_force_gain(gains: np.ndarray, prices: np.ndarray, budget: float) -> float:
    """Return the greatest gain of all the schedules that keep to the budget."""
    units, years = gains.shape
    schedules = np.array(list(itertools.product(range(years + 1), repeat=units)))
    affordable = np.all([(schedules == year) @ prices <= budget for year in range(years)], axis=0)
    with_keeping = np.column_stack([gains, np.zeros(units)])
    return float(with_keeping[np.arange(units), schedules[affordable]].sum(axis=1).max())


def compare_with_brute_force() -> None:
    random, matched = np.random.default_rng(1), 0
    for _ in range(SMALL_FLEETS):
        prices = random.uniform(0.2, 2, 7)
        gains, budget = prices[:, None] * random.normal(0.5, 1, (7, 3)), random.uniform(1, 3)
        years = best_schedule(gains, prices, budget).years
        gain = sum(gains[unit, year] for unit, year in enumerate(years) if year != NOT_REPLACED)
        matched += math.isclose(gain, brute_force_gain(gains, prices, budget), rel_tol=1e-6)
    print(f"Against brute force, 7 units over 3 years: the best schedule in {matched} of {SMALL_FLEETS} fleets")


def timed(folder: Path, *arguments: object) -> tuple[float, float, bytes]:
    """Return a command's seconds from start to exit, the processor seconds of all its processes, and its output."""
    before = os.times()
    command = [sys.executable, "-m", "coilwatch", *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    after = os.times()
    processor_s = after.children_user + after.children_system - before.children_user - before.children_system
    return after.elapsed - before.elapsed, processor_s, done.stdout


def measure_speed(folder: Path) -> None:
    path, today = write_fleet_csv(folder / "fleet.csv", ASSETS, SAMPLES), ("--as-of", AS_OF)
    assess_s, assess_processor_s, _ = timed(folder, "assess", path, "--json", *today)
    print(
        f"assess --json, {ASSETS:,} assets of {SAMPLES} samples: {assess_s:.1f} s, {assess_processor_s:.1f} s of work"
    )

    def plan(title: str, *more: object) -> dict:
        plan_s, processor_s, printed = timed(folder, "plan", "--json", "--out", "plan", *today, *more)
        result = json.loads(printed)
        print(
            f"plan with report and workbook, {title}: {plan_s:.1f} s (target {TARGET_S}), {processor_s:.1f} s of work, "
            f"{processor_s / assess_processor_s:.2f} of assess; "
            f"{result['totals']['replacements']:,} replacements, gap {result['optimality_gap']:.4%}"
        )
        return result

    budget = ("--budget", plan("from files", path)["totals"]["cost"] // 20)
    plan("from files, with half the money", path, *budget)
    plan("the same with carry-over", path, *budget, "--carry-over")
    timed(folder, "import", path)
    timed(folder, "sweep", *today)
    plan("from a swept store, with half the money", *budget)


def main() -> None:
    if importlib.util.find_spec("relife"):
        compare_with_relife()
    else:
        print("relife is not installed, so the economics are not compared with it.")
    compare_with_brute_force()
    with tempfile.TemporaryDirectory() as name:
        measure_speed(Path(name))


if __name__ == "__main__":
    main()
