"""Chooses each unit's year of replacement so that the gain is greatest and the budget is kept.

It is a mixed-integer linear programme, solved with scipy's HiGHS. A greedy schedule is made first, so there is an
answer within the budget even if the solver runs out of time or fails.
"""

import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rul_models.arrays import Array

Years = NDArray[np.intp]
NOT_REPLACED = -1
MOST_UNITS_SEARCHED = 150
"""Of more candidates, the clear cases are settled by the linear relaxation, and only the closest are searched."""
_CLOSE_ENOUGH = 1e-6
_ROUNDING = 1e-12
_LEAST_SECONDS = 0.5


@dataclass(frozen=True)
class Schedule:
    years: Years
    """For each unit, the year of the plan in which it is replaced, from 0, or `NOT_REPLACED`."""
    gap: float = 0.0
    """The best schedule gains at most this share more. 0 means that this one is proved to be the best."""


@dataclass(frozen=True)
class Funds:
    """The money for each year of a plan. With carry-over a year may have less than none, if earlier ones cover it."""

    by_year: Array
    carry_over: bool = False

    def available(self) -> Array:
        """Return the most that could be spent in each year, were nothing else bought."""
        if not self.carry_over:
            return self.by_year
        return np.minimum.accumulate(self.by_year.cumsum()[::-1])[::-1]

    def less(self, spent: Array) -> "Funds":
        """Return what is left after spending so much in each year."""
        return Funds(self.by_year - spent, self.carry_over)

    def earliest(self, amount: float) -> Array:
        """Return how much of an amount each year gives, if it is taken as early as there is money."""
        taken = np.zeros(len(self.by_year))
        for year in range(len(taken)):
            taken[year] = max(min(amount - taken.sum(), self.less(taken).available()[year]), 0.0)
        return taken


def best_schedule(gains: Array, prices: Array, budget: float | Funds | None, time_limit_s: float = 5.0) -> Schedule:
    """Return the best schedule that is found in time. `gains[unit, year]` is what replacing it then is worth."""
    if budget is None:
        return Schedule(_best_years(gains))
    funds = budget if isinstance(budget, Funds) else Funds(np.full(gains.shape[1], float(budget)))
    # The solver's tolerances are absolute, so it is given numbers near 1 whatever the currency.
    scale = float(funds.by_year.max()) if funds.by_year.max() > 0 else 1.0
    funds, prices = Funds(funds.by_year / scale, funds.carry_over), prices / scale
    gains = np.where(prices[:, None] <= funds.available() + _ROUNDING, np.maximum(gains, 0.0), 0.0)
    years = _best_years(gains)
    if _is_affordable(years, prices, funds):
        return Schedule(years)
    import_module("scipy.optimize")  # Loading it must not use up the solver's time.
    candidates = np.flatnonzero(years != NOT_REPLACED)
    if not candidates.size:
        return Schedule(years)
    scaled_gains = gains[candidates] / gains.max(axis=1)[candidates].mean()
    chosen = _solve(scaled_gains, prices[candidates], funds, time.monotonic() + time_limit_s)
    years[candidates] = chosen.years
    return Schedule(years, chosen.gap)


def _solve(gains: Array, prices: Array, funds: Funds, deadline: float) -> Schedule:
    undecided = np.full(len(prices), NOT_REPLACED)
    found = [_filled(undecided, gains, prices, funds)]
    most_gain = float(gains.max(axis=1).sum())
    settled, searched = undecided, np.arange(len(prices))
    if (relaxed := _relaxed(gains, prices, funds, deadline)) is not None:
        shares, worth_of_money, most_gain = relaxed
        rounded = np.where(shares.max(axis=1) > 1 - _CLOSE_ENOUGH, shares.argmax(axis=1), NOT_REPLACED)
        found.append(_filled(rounded, gains, prices, funds))
        searched = _closest_calls(gains - prices[:, None] * worth_of_money)
        settled = rounded.copy()
        settled[searched] = NOT_REPLACED
    if len(searched) <= MOST_UNITS_SEARCHED:
        left = funds.less(spending(settled, prices, gains.shape[1]))
        if (answer := _searched(gains[searched], prices[searched], left, deadline)) is not None:
            years = settled.copy()
            years[searched], bound = answer
            found.append(_filled(years, gains, prices, funds))
            if len(searched) == len(prices):
                most_gain = min(most_gain, bound)
    # The solver may overspend within its tolerance. The greedy schedule never does.
    best = max((each for each in found if _is_affordable(each, prices, funds)), key=lambda each: _gain(each, gains))
    gap = most_gain / _gain(best, gains) - 1
    return Schedule(best, gap if gap > 2 * _CLOSE_ENOUGH else 0.0)


def _best_years(gains: Array) -> Years:
    return np.where(gains.max(axis=1) > 0, gains.argmax(axis=1), NOT_REPLACED)


def _gain(years: Years, gains: Array) -> float:
    replaced = np.flatnonzero(years != NOT_REPLACED)
    return float(gains[replaced, years[replaced]].sum())


def spending(years: Years, prices: Array, year_count: int) -> Array:
    """Return what a schedule spends in each year."""
    replaced = years != NOT_REPLACED
    return np.bincount(years[replaced], prices[replaced], year_count).astype(float)


def _is_affordable(years: Years, prices: Array, funds: Funds) -> bool:
    return bool(funds.less(spending(years, prices, len(funds.by_year))).available().min() >= -2 * _ROUNDING)


def _filled(years: Years, gains: Array, prices: Array, funds: Funds) -> Years:
    """Return the schedule with the money that is left spent on the other units, the best value for money first."""
    years = years.copy()
    spent = spending(years, prices, gains.shape[1])
    available = funds.less(spent).available() + _ROUNDING
    for unit in np.argsort(-gains.max(axis=1) / prices, kind="stable"):
        if years[unit] != NOT_REPLACED:
            continue
        possible = np.where(available >= prices[unit], gains[unit], 0.0)
        if possible.max() > 0:
            years[unit] = possible.argmax()
            spent[years[unit]] += prices[unit]
            available = funds.less(spent).available() + _ROUNDING
    return years


def _closest_calls(net_gains: Array) -> Years:
    """Return the units whose best choice is least ahead of their second best. One choice is to keep the unit."""
    choices = np.sort(np.column_stack([net_gains, np.zeros(len(net_gains))]), axis=1)
    return np.sort(np.argsort(choices[:, -1] - choices[:, -2], kind="stable")[:MOST_UNITS_SEARCHED])


class _Programme(NamedTuple):
    """It has a column for each positive gain, then one for each sum that is carried to the next year."""

    losses: Array
    """The gains as negative numbers, since the solvers minimise."""
    matrix: Any
    limits: Array
    """A row for each year's money, then one for each unit."""
    choice_count: int


def _programme(gains: Array, prices: Array, funds: Funds) -> _Programme:
    from scipy.sparse import csc_array

    units, years = np.nonzero(gains)
    choices, year_count = np.arange(units.size), gains.shape[1]
    carried_from = np.arange(year_count - 1 if funds.carry_over else 0)
    carried, each_carried = units.size + carried_from, np.ones(carried_from.size)
    rows = np.r_[years, year_count + units, carried_from, carried_from + 1].astype(np.int32)
    columns = np.r_[choices, choices, carried, carried].astype(np.int32)
    entries = np.r_[prices[units], np.ones(units.size), each_carried, -each_carried]
    matrix = csc_array((entries, (rows, columns)), shape=(year_count + len(prices), units.size + carried.size))
    money = funds.by_year if funds.carry_over else np.maximum(funds.by_year, 0.0)
    losses = np.r_[-gains[gains > 0], np.zeros(carried.size)]
    return _Programme(losses, matrix, np.r_[money, np.ones(len(prices))], units.size)


def _relaxed(gains: Array, prices: Array, funds: Funds, deadline: float) -> tuple[Array, Array, float] | None:
    """Solve as if part of a unit could be replaced. Return those parts, the worth of each year's money and the gain."""
    from scipy.optimize import linprog

    programme, seconds = _programme(gains, prices, funds), _seconds_until(deadline)
    # The interior-point method runs without a limit if the time is spent before it starts, as presolve can do.
    if seconds < _LEAST_SECONDS:
        return None
    options = {"time_limit": seconds, "presolve": False}
    result = linprog(programme.losses, programme.matrix, programme.limits, method="highs-ipm", options=options)
    if not result.success:
        return None
    shares = np.zeros_like(gains)
    shares[gains > 0] = result.x[: programme.choice_count]
    return shares, -result.ineqlin.marginals[: gains.shape[1]], -result.fun


def _searched(gains: Array, prices: Array, funds: Funds, deadline: float) -> tuple[Years, float] | None:
    """Return the best whole schedule that the solver finds, and its bound on the gain. None if it finds none."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    programme = _programme(gains, prices, funds)
    is_choice = np.arange(programme.losses.size) < programme.choice_count
    result = milp(
        programme.losses,
        integrality=is_choice.astype(int),
        bounds=Bounds(0, np.where(is_choice, 1.0, np.inf)),
        constraints=LinearConstraint(programme.matrix, ub=programme.limits),
        options={"time_limit": _seconds_until(deadline), "mip_rel_gap": _CLOSE_ENOUGH},
    )
    if result.x is None:
        return None
    chosen = np.zeros_like(gains)
    chosen[gains > 0] = result.x[is_choice].round()
    return _best_years(chosen), -result.mip_dual_bound


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 1e-9)
