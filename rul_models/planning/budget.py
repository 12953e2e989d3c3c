"""Chooses each unit's year of replacement so that the gain is greatest and no year's budget is exceeded.

It is a mixed-integer linear programme, solved with scipy's HiGHS. A greedy schedule is made first, so there is an
answer within the budget even if the solver runs out of time or fails.
"""

import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any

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


def best_schedule(gains: Array, prices: Array, budget: float | None, time_limit_s: float = 5.0) -> Schedule:
    """Return the best schedule that is found in time. `gains[unit, year]` is what replacing it then is worth."""
    if budget is None:
        return Schedule(_best_years(gains))
    gains = np.where(prices[:, None] <= budget, np.maximum(gains, 0.0), 0.0)
    years = _best_years(gains)
    if _is_affordable(years, prices, budget):
        return Schedule(years)
    import_module("scipy.optimize")  # Loading it must not use up the solver's time.
    candidates = np.flatnonzero(years != NOT_REPLACED)
    # The solver's tolerances are absolute, so it is given numbers near 1 whatever the currency.
    scaled_gains = gains[candidates] / gains.max(axis=1)[candidates].mean()
    chosen = _solve(scaled_gains, prices[candidates] / budget, time.monotonic() + time_limit_s)
    years[candidates] = chosen.years
    return Schedule(years, chosen.gap)


def _solve(gains: Array, prices: Array, deadline: float) -> Schedule:
    """Return the schedule for a budget of 1 a year."""
    undecided = np.full(len(prices), NOT_REPLACED)
    found = [_filled(undecided, gains, prices)]
    most_gain = float(gains.max(axis=1).sum())
    settled, searched = undecided, np.arange(len(prices))
    if (relaxed := _relaxed(gains, prices, deadline)) is not None:
        shares, worth_of_money, most_gain = relaxed
        rounded = np.where(shares.max(axis=1) > 1 - _CLOSE_ENOUGH, shares.argmax(axis=1), NOT_REPLACED)
        found.append(_filled(rounded, gains, prices))
        searched = _closest_calls(gains - prices[:, None] * worth_of_money)
        settled = rounded.copy()
        settled[searched] = NOT_REPLACED
    if len(searched) <= MOST_UNITS_SEARCHED:
        money_left = np.maximum(1 - _spent(settled, prices, gains.shape[1]), 0.0)
        if (answer := _searched(gains[searched], prices[searched], money_left, deadline)) is not None:
            years = settled.copy()
            years[searched], bound = answer
            found.append(_filled(years, gains, prices))
            if len(searched) == len(prices):
                most_gain = min(most_gain, bound)
    # The solver may overspend within its tolerance. The greedy schedule never does.
    best = max((each for each in found if _is_affordable(each, prices, 1.0)), key=lambda each: _gain(each, gains))
    gap = most_gain / _gain(best, gains) - 1
    return Schedule(best, gap if gap > 2 * _CLOSE_ENOUGH else 0.0)


def _best_years(gains: Array) -> Years:
    return np.where(gains.max(axis=1) > 0, gains.argmax(axis=1), NOT_REPLACED)


def _gain(years: Years, gains: Array) -> float:
    replaced = np.flatnonzero(years != NOT_REPLACED)
    return float(gains[replaced, years[replaced]].sum())


def _spent(years: Years, prices: Array, year_count: int = 1) -> Array:
    replaced = years != NOT_REPLACED
    return np.bincount(years[replaced], prices[replaced], year_count).astype(float)


def _is_affordable(years: Years, prices: Array, budget: float) -> bool:
    return bool(_spent(years, prices).max() <= budget * (1 + _ROUNDING))


def _filled(years: Years, gains: Array, prices: Array) -> Years:
    """Return the schedule with the money that is left spent on the other units, the best value for money first."""
    years = years.copy()
    money_left = 1 + _ROUNDING - _spent(years, prices, gains.shape[1])
    for unit in np.argsort(-gains.max(axis=1) / prices, kind="stable"):
        if years[unit] != NOT_REPLACED:
            continue
        possible = np.where(money_left >= prices[unit], gains[unit], 0.0)
        if possible.max() > 0:
            years[unit] = possible.argmax()
            money_left[years[unit]] -= prices[unit]
    return years


def _closest_calls(net_gains: Array) -> Years:
    """Return the units whose best choice is least ahead of their second best. One choice is to keep the unit."""
    choices = np.sort(np.column_stack([net_gains, np.zeros(len(net_gains))]), axis=1)
    return np.sort(np.argsort(choices[:, -1] - choices[:, -2], kind="stable")[:MOST_UNITS_SEARCHED])


def _constraints(gains: Array, prices: Array) -> Any:
    """Return a matrix with a column for each positive gain, a row for each year's money, then one for each unit."""
    from scipy.sparse import csc_array

    units, years = np.nonzero(gains)
    columns, year_count = np.arange(units.size), gains.shape[1]
    places = np.r_[years, year_count + units].astype(np.int32), np.r_[columns, columns].astype(np.int32)
    return csc_array((np.r_[prices[units], np.ones(units.size)], places), shape=(year_count + len(prices), units.size))


def _relaxed(gains: Array, prices: Array, deadline: float) -> tuple[Array, Array, float] | None:
    """Solve as if part of a unit could be replaced. Return those parts, the worth of each year's money and the gain."""
    from scipy.optimize import linprog

    matrix, seconds = _constraints(gains, prices), _seconds_until(deadline)
    # The interior-point method runs without a limit if the time is spent before it starts, as presolve can do.
    if seconds < _LEAST_SECONDS:
        return None
    options = {"time_limit": seconds, "presolve": False}
    result = linprog(-gains[gains > 0], matrix, np.ones(matrix.shape[0]), method="highs-ipm", options=options)
    if not result.success:
        return None
    shares = np.zeros_like(gains)
    shares[gains > 0] = result.x
    return shares, -result.ineqlin.marginals[: gains.shape[1]], -result.fun


def _searched(gains: Array, prices: Array, money: Array, deadline: float) -> tuple[Years, float] | None:
    """Return the best whole schedule that the solver finds, and its bound on the gain. None if it finds none."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    result = milp(
        -gains[gains > 0],
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(_constraints(gains, prices), ub=np.r_[money, np.ones(len(prices))]),
        options={"time_limit": _seconds_until(deadline), "mip_rel_gap": _CLOSE_ENOUGH},
    )
    if result.x is None:
        return None
    chosen = np.zeros_like(gains)
    chosen[gains > 0] = result.x.round()
    return _best_years(chosen), -result.mip_dual_bound


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 1e-9)
