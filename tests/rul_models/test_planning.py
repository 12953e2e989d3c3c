import itertools
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize
from scipy.stats import binom

from benchmarks.plan import brute_force_gain, weibull_curve
from rul_models.planning import budget as budget_module
from rul_models.planning.budget import NOT_REPLACED, Funds, best_schedule
from rul_models.planning.counts import count_distribution, count_percentiles
from rul_models.planning.economics import cost_by_replacement_year, cost_of_new_unit, extended
from rul_models.planning.planner import Units, chances_within, plan_units


@pytest.mark.parametrize(
    ("shape", "scale", "failure", "rate", "best_age", "new_cost", "age", "aged_cost"),
    [  # From relife 3.0.0, as benchmarks/plan.py calls it, with a price of 1.
        (3.466, 81.44, 2, 0.035, 63.518, 0.34048, 40, 1.04821),
        (3.466, 81.44, 20, 0.07, 32.558, 0.31156, 20, 0.98475),
        (2.5, 45, 5, 0.02, 21.482, 3.62658, 10, 4.28469),
    ],
)
def test_the_economics_agree_with_relife(shape, scale, failure, rate, best_age, new_cost, age, aged_cost):
    costs = np.ones(1), np.full(1, failure)
    after_purchase, found_age = cost_of_new_unit(weibull_curve(shape, scale), *costs, rate)
    by_year = cost_by_replacement_year(weibull_curve(shape, scale, age), *costs, after_purchase, rate)
    assert found_age[0] == pytest.approx(best_age, abs=0.55)
    assert after_purchase[0] == pytest.approx(new_cost, rel=1e-3)
    assert by_year.argmin() == pytest.approx(best_age - age, abs=0.55)
    assert by_year.min() == pytest.approx(aged_cost, rel=1e-3)


def test_counts_match_enumeration_and_the_binomial():
    chances, exact = np.array([0.1, 0.5, 0.0, 0.93, 1.0]), np.zeros(6)
    for happened in itertools.product([0, 1], repeat=5):
        exact[sum(happened)] += np.where(happened, chances, 1 - chances).prod()
    assert count_distribution(chances) == pytest.approx(exact, abs=1e-12)
    assert count_percentiles(np.full(3001, 0.02), 0.05, 0.95) == binom.ppf([0.05, 0.95], 3001, 0.02).tolist()
    assert count_percentiles(np.array([]), 0.95) == [0]


def problem(seed, units=6, years=3, money=1.0):
    random = np.random.default_rng(seed)
    prices = money * random.uniform(0.2, 2, units)
    return prices[:, None] * random.normal(0.5, 1, (units, years)), prices, money * random.uniform(1, 3) * units / 12


def gain_within_budget(schedule, gains, prices, budget):
    assert all(prices[schedule.years == year].sum() <= budget * (1 + 1e-9) for year in range(gains.shape[1]))
    return sum(gains[unit, year] for unit, year in enumerate(schedule.years) if year != NOT_REPLACED)


@pytest.mark.parametrize("money", [1e-3, 1e12])
@pytest.mark.parametrize("seed", range(12))
def test_the_schedule_is_the_best_of_all(seed, money):
    case = problem(seed, money=money)
    schedule = best_schedule(*case)
    assert gain_within_budget(schedule, *case) == pytest.approx(brute_force_gain(*case), rel=1e-6)
    assert schedule.gap == 0


@pytest.mark.parametrize("trouble", ["no time", "solver fails", "few searched"])
@pytest.mark.parametrize("seed", range(6))
def test_a_search_that_is_cut_short_keeps_to_the_budget_and_owns_up(monkeypatch, seed, trouble):
    if trouble == "solver fails":
        for name in ("milp", "linprog"):
            monkeypatch.setattr(scipy.optimize, name, lambda *_, **__: SimpleNamespace(x=None, success=False))
    if trouble == "few searched":
        monkeypatch.setattr(budget_module, "MOST_UNITS_SEARCHED", 3)
    case = problem(seed, units=8, years=2)
    schedule = best_schedule(*case, time_limit_s=0 if trouble == "no time" else 5)
    gain = gain_within_budget(schedule, *case)
    assert 0 < brute_force_gain(*case) <= gain * (1 + schedule.gap) * (1 + 1e-5)


@pytest.mark.parametrize("few_searched", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_with_carry_over_the_schedule_is_the_best_that_never_runs_a_debt(monkeypatch, seed, few_searched):
    if few_searched:
        monkeypatch.setattr(budget_module, "MOST_UNITS_SEARCHED", 3)
    gains, prices, budget = problem(seed)
    money = budget * np.array([1.5, -0.2, 1.5])  # As after a pin in the second year that the first helps to pay for.

    def gain(years):
        if any(prices[(years >= 0) & (years <= last)].sum() > money[: last + 1].sum() + 1e-9 for last in range(3)):
            return -np.inf
        return sum(gains[unit, year] for unit, year in enumerate(years) if year != NOT_REPLACED)

    best = max(gain(np.array(years)) for years in itertools.product(range(-1, 3), repeat=6))
    schedule = best_schedule(gains, prices, Funds(money, carry_over=True))
    assert best - 1e-5 <= gain(schedule.years) * (1 + schedule.gap)
    assert few_searched or schedule.gap == 0


def test_a_price_just_over_the_budget_is_not_bought():
    schedule = best_schedule(np.ones((2, 1)), np.array([500_000.0, 500_000.01]), 1_000_000)
    assert (schedule.years != NOT_REPLACED).sum() == 1


def fleet(ages, prices, failure_times, tolerable=1.0):
    old = np.vstack([weibull_curve(3.466, 81.44, age) for age in ages])
    new = np.repeat(weibull_curve(3.466, 81.44), len(ages), axis=0)
    prices = np.array(prices, dtype=float)
    return Units(old, new, prices, prices * failure_times, np.full(len(ages), tolerable))


def cost_by_recursion(curve, new_curve, price, failure, first_years, rate=0.05):
    """Dynamic programming over age, which shares no formula with the planner. The last entry leaves the year free."""

    def values(curve, renewal, forced=None, earliest=0):
        value = renewal
        for year in reversed(range(forced if forced is not None else len(curve) - 1)):
            stays = curve[year + 1] / curve[year]
            kept = (1 - stays) * (renewal + failure) / (1 + rate) ** 0.5 + stays * value / (1 + rate)
            value = min(kept, renewal) if forced is None and year >= earliest else kept
        return value

    renewal = price
    for _ in range(40):
        renewal = price + values(new_curve, renewal, earliest=1)
    planned = [values(curve, renewal, forced=year) for year in range(first_years)]
    return [*planned, values(curve, renewal, earliest=first_years)]


def test_the_whole_plan_is_the_cheapest_of_all_that_the_budget_allows():
    units = fleet([75, 70, 62, 58, 20], [3, 2, 2, 1, 1], 4)
    rows = zip(units.in_service, units.in_service_when_new, units.replacement_cost, units.failure_cost, strict=True)
    costs = [cost_by_recursion(*row, 3) for row in rows]
    cheapest = min(
        sum(cost[year] for cost, year in zip(costs, years, strict=True))
        for years in itertools.product(range(4), repeat=5)
        if all(units.replacement_cost[np.array(years) == year].sum() <= 3 for year in range(3))
    )
    outcome = plan_units(units, 3, 0.05, budget=3)
    assert outcome.present_cost_with.sum() == pytest.approx(cheapest, rel=1e-6)
    assert outcome.present_cost_without.sum() == pytest.approx(sum(cost[3] for cost in costs), rel=1e-6)
    assert outcome.due_years.tolist() == [0, 0, 0, 0, NOT_REPLACED]


def test_a_unit_is_due_when_it_passes_the_tolerable_chance_though_keeping_it_is_cheaper():
    # The Weibull hazard reaches -ln(0.95) at age 87.85, so the first whole year above 5 % starts at 88.
    outcome = plan_units(fleet([85, 40], [1, 1], 0, tolerable=0.05), 10, 0.035)
    assert outcome.years.tolist() == [3, NOT_REPLACED]
    assert outcome.present_cost_with[0] > outcome.present_cost_without[0]
    assert outcome.removals_with[0, :3] == pytest.approx(outcome.removals_without[0, :3])
    assert outcome.removals_with[0, 3:].sum() == pytest.approx(0.856 * (7 / 81.44) ** 3.466, rel=0.02)


def test_a_unit_that_misses_its_year_stays_due():
    risky_at_first = np.r_[1, 0.9 * 0.99 ** np.arange(50)]
    units = Units(
        np.array([risky_at_first] * 2),
        fleet([0, 0], [1, 1], 0).in_service,
        *np.array([[1.0], [0], [0.05]]).repeat(2, 1),
    )
    assert sorted(plan_units(units, 5, 0.035, budget=1).years) == [0, 1]


def test_a_curve_that_reaches_zero_and_a_part_of_a_year():
    gone = np.r_[1.0, np.zeros(50)][None]
    assert extended(gone).sum() == 1
    units = Units(gone, 0.9 ** np.arange(51.0)[None], np.ones(1), np.ones(1), np.ones(1))
    assert plan_units(units, 50, 0.035).years.tolist() == [0]
    assert np.ravel(chances_within(units, np.array([0]), 1.5)) == pytest.approx([1, 0.1 + 0.09 / 2])
