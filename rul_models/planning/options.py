"""Weighs ways of keeping a unit against replacing it today. Each array has a row for each way."""

import math
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.planning.economics import LAST_YEAR, cost_by_replacement_year, extended, intolerable_from
from rul_models.survival import HORIZON_YEARS

_BEND_YEARS = 5
_ROWS_AT_ONCE = 500  # keeps the arrays within the processor's cache


@dataclass(frozen=True)
class Ways:
    in_service: Array
    """The chance of being in service after 0, 1, ... years."""
    lasting: Array
    """The same without a fault that is about to be mended. The tolerable chance is tested on this."""
    replacement_cost: Array
    failure_cost: Array
    after_purchase: Array
    """From `cost_of_new_unit`."""
    tolerable_chance: Array


def cost_of_keeping(ways: Ways, discount_rate: float) -> tuple[Array, Array]:
    """Return the present cost of keeping each for at least a year, and whether its risk in that year is tolerable.

    It is replaced in the cheapest year, but no later than its risk stays tolerable.
    """
    costs, is_tolerable = np.empty(len(ways.in_service)), np.empty(len(ways.in_service), dtype=bool)
    for start in range(0, len(costs), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        prices = ways.replacement_cost[rows], ways.failure_cost[rows], ways.after_purchase[rows]
        by_year = cost_by_replacement_year(extended(ways.in_service[rows]), *prices, discount_rate)
        is_intolerable = intolerable_from(extended(ways.lasting[rows]), ways.tolerable_chance[rows])
        is_too_late = np.column_stack([np.zeros(len(by_year), dtype=bool), is_intolerable[:, 1:LAST_YEAR]])
        costs[rows] = np.where(is_too_late, math.inf, by_year[:, 1:]).min(axis=1)
        is_tolerable[rows] = ~is_intolerable[:, 0]
    return costs, is_tolerable


def median_years(in_service: Array) -> Array:
    """Return when each curve passes one half. Past its end, its hazard goes on rising as it did."""
    hazard = -np.log(np.maximum(in_service, 1e-12))
    last_year = hazard.shape[1] - 1
    ahead = np.arange(1, HORIZON_YEARS - last_year + 1) / _BEND_YEARS
    # Newton's backward differences: a cubic through the last four points, which may only bend upwards.
    differences = hazard[:, last_year - 3 * _BEND_YEARS :: _BEND_YEARS]
    beyond, term = hazard[:, -1:], np.ones(ahead.size)
    for order in range(3):
        differences, term = np.diff(differences), term * (ahead + order) / (order + 1)
        beyond = beyond + term * np.maximum(differences[:, -1:], 0.0)
    hazard = np.hstack([hazard, beyond])

    is_past = hazard >= math.log(2)
    rows, year = np.arange(len(hazard)), np.maximum(is_past.argmax(axis=1), 1)
    before, after = hazard[rows, year - 1], hazard[rows, year]
    within_year = (math.log(2) - before) / np.maximum(after - before, 1e-12)
    return np.where(is_past.any(axis=1), year - 1 + within_year, HORIZON_YEARS)
