"""Whether a few results show a worsening that their scatter cannot explain."""

import math
from itertools import pairwise

import numpy as np

from rul_models.arrays import Array
from rul_models.intervals import student_t95

_LEAST_STEADY_RESULTS = 4  # 1 in 24 random orders of four results rises at every step, which is under 5 %
_NOTABLY_FASTER = 1.5


def is_worsening(time_years: Array, badness: Array, least_change: float) -> bool:
    """Return True if the results rise by at least `least_change`, and would do so by chance at most 1 time in 20.

    Either the slope passes a one-sided t test, or every result is above the one before. The second test finds a rise
    that is speeding up, whose bend the first takes for scatter. The results are in order of time.
    """
    if np.unique(time_years).size < 3:
        return False
    slope, slope_sd = _slope(time_years, badness)
    if min(slope * np.ptp(time_years), badness[-1] - badness.min()) < least_change:
        return False
    is_steady = badness.size >= _LEAST_STEADY_RESULTS and all(b > a for a, b in pairwise(badness))
    return is_steady or slope > student_t95(badness.size - 2) * slope_sd


def years_at_latest_pace(time_years: Array, badness: Array, limit: float, least_change: float) -> float | None:
    """Return when the limit is reached at the pace of the last step, if that is clearly faster than the whole trend."""
    step, step_years = badness[-1] - badness[-2], time_years[-1] - time_years[-2]
    if step <= least_change or step_years <= 0 or badness[-1] >= limit:
        return None
    if step / step_years < _NOTABLY_FASTER * _slope(time_years, badness)[0]:
        return None
    return float(time_years[-1] + (limit - badness[-1]) * step_years / step)


def _slope(time_years: Array, values: Array) -> tuple[float, float]:
    """Return the least-squares slope and its standard error."""
    offsets, departures = time_years - time_years.mean(), values - values.mean()
    slope = float(offsets @ departures / (offsets @ offsets))
    residuals = departures - slope * offsets
    return slope, math.sqrt(residuals @ residuals / (values.size - 2) / (offsets @ offsets))
