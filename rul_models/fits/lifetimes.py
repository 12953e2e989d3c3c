"""The likelihood of a Weibull life for ages that are counted, censored, truncated or known only to an interval."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rul_models.arrays import Array
from rul_models.interface import ModelError

SHAPES = (0.1, 50.0)
_STEP = 1e-4
_UNSETTLED = f"these ages do not determine the shape: no best value lies between {SHAPES[0]} and {SHAPES[1]:g}"


@dataclass(frozen=True)
class ServiceRecords:
    """Groups of units with the same record. All ages are in years."""

    time: Array
    failed: NDArray[np.bool_]
    entry: Array
    count: Array
    last_working: Array
    """Below `time` for a failure that happened somewhere between the two. Otherwise equal to it."""

    @property
    def failures(self) -> int:
        """The number of units that failed."""
        return int(self.count[self.failed].sum())

    @property
    def has_intervals(self) -> bool:
        """Whether some failure's age is not known exactly."""
        return bool((self.last_working < self.time).any())


class Maximum(NamedTuple):
    """The best shape and scale, with the errors of their logarithms."""

    shape: float
    scale_years: float
    shape_ln_sd: float
    scale_ln_sd: float
    correlation: float
    ln_likelihood: float


def maximum_for_exact_ages(lives: ServiceRecords) -> Maximum:
    """Solve for the shape alone, since the best scale follows from it."""
    from scipy.optimize import brentq

    failures, oldest = lives.failures, float(lives.time.max())
    # In units of the oldest age no power overflows. Each unit adds hazard up to its exit, less that before its entry.
    ages = np.r_[lives.time, lives.entry] / oldest
    weights = np.r_[lives.count, -lives.count][ages > 0]
    ln_ages = np.log(ages[ages > 0])
    mean_ln_failure = float(lives.count[lives.failed] @ np.log(lives.time[lives.failed] / oldest)) / failures

    def moments(shape: float) -> tuple[float, float, float]:
        powers = weights * np.exp(shape * ln_ages)
        return float(powers.sum()), float(powers @ ln_ages / powers.sum()), float(powers @ ln_ages**2 / powers.sum())

    def profile_slope(shape: float) -> float:
        return 1 / shape + mean_ln_failure - moments(shape)[1]

    if not profile_slope(SHAPES[0]) > 0 > profile_slope(SHAPES[1]):
        raise ModelError(_UNSETTLED)
    shape = float(brentq(profile_slope, *SHAPES, xtol=1e-12))
    total, first, second = moments(shape)
    ln_scale = math.log(total / failures) / shape
    shape_sd = 1 / math.sqrt(failures * (1 / shape**2 + second - first**2))
    ln_scale_sd = math.hypot(1 / math.sqrt(failures), (first - ln_scale) * shape_sd) / shape
    scale_years = oldest * math.exp(ln_scale)
    correlation = (first - ln_scale) * shape_sd / shape / ln_scale_sd
    ln_likelihood = failures * (math.log(shape / scale_years) + (shape - 1) * (mean_ln_failure - ln_scale) - 1)
    return Maximum(shape, scale_years, shape_sd / shape, ln_scale_sd, correlation, ln_likelihood)


def maximum_for_intervals(lives: ServiceRecords) -> Maximum:
    """Search over the logarithms of shape and scale. Their errors come from the curvature at the top."""
    from scipy.optimize import minimize

    def cost(logs: Array) -> float:
        with np.errstate(all="ignore"):
            value = -_ln_likelihood(lives, *np.exp(logs))
        return value if math.isfinite(value) else math.inf

    bounds = [(math.log(SHAPES[0]), math.log(SHAPES[1])), (None, None)]
    start = np.log([2.0, lives.time.max()])
    options = {"xatol": 1e-8, "fatol": 1e-10, "maxiter": 2000}
    best = minimize(cost, start, method="Nelder-Mead", bounds=bounds, options=options).x
    steps = _STEP * np.eye(2)

    def second_difference(one: Array, other: Array) -> float:
        rising = cost(best + one + other) - cost(best + one - other)
        return (rising - cost(best - one + other) + cost(best - one - other)) / (4 * _STEP**2)

    curvature = np.array([[second_difference(one, other) for one in steps] for other in steps])
    shape, scale_years = map(float, np.exp(best))
    is_a_peak = np.isfinite(curvature).all() and np.linalg.eigvalsh(curvature).min() > 1e-3
    if not is_a_peak or not 1.01 * SHAPES[0] < shape < 0.99 * SHAPES[1]:
        raise ModelError(_UNSETTLED)
    covariance = np.linalg.inv(curvature)
    shape_ln_sd, scale_ln_sd = map(float, np.sqrt(np.diag(covariance)))
    correlation = float(covariance[0, 1]) / (shape_ln_sd * scale_ln_sd)
    return Maximum(shape, scale_years, shape_ln_sd, scale_ln_sd, correlation, -cost(best))


def _ln_likelihood(lives: ServiceRecords, shape: float, scale_years: float) -> float:
    at_entry, at_last, at_exit = ((age / scale_years) ** shape for age in (lives.entry, lives.last_working, lives.time))
    terms = at_entry - at_last
    between = lives.last_working < lives.time
    exact = lives.failed & ~between
    terms[between] += np.log(-np.expm1(at_last[between] - at_exit[between]))
    terms[exact] += np.log(shape * at_exit[exact] / lives.time[exact])
    return float(lives.count @ terms)
