"""Least squares with uncertainty, for straight lines and for curves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.fits.result import Quantity
from rul_models.interface import ModelError
from rul_models.intervals import Z95, student_t95

SERVICE_C = 80.0  # where a saved calibration's scatter is stated


def interval(value: float, sd: float, spare: int) -> Quantity:
    """The 95 % interval of an estimate with `spare` degrees of freedom."""
    from scipy.special import stdtrit

    margin = float(stdtrit(spare, 0.975)) * sd
    return Quantity(float(value), float(value - margin), float(value + margin))


def exponential(ln: Quantity) -> Quantity:
    return Quantity(*(math.exp(min(value, 700)) for value in (ln.value, ln.low, ln.high)))


def as_normal_sd(sd: float, spare: int) -> float:
    """The life models assume normal errors. This one gives the 90 % interval that few points really allow."""
    return float(sd * student_t95(spare) / Z95)


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    scatter: float
    mean_x: float
    spread_x: float
    count: int
    r_squared: float

    @property
    def spare(self) -> int:
        return self.count - 2

    @property
    def slope_sd(self) -> float:
        return self.scatter / math.sqrt(self.spread_x)

    def sd_at(self, x: float) -> float:
        return self.scatter * math.sqrt(1 / self.count + (x - self.mean_x) ** 2 / self.spread_x)

    def at(self, x: float) -> Quantity:
        return interval(self.intercept + self.slope * x, self.sd_at(x), self.spare)

    def scaled_slope(self, factor: float) -> Quantity:
        return interval(self.slope * factor, self.slope_sd * abs(factor), self.spare)


def fit_line(x: Array, y: Array, what: str) -> Line:
    if np.unique(x).size < 3:
        raise ModelError(f"three or more different {what} are needed, and there are {np.unique(x).size}")
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    misfit = float(np.sum((dy - slope * dx) ** 2))
    r_squared = 1 - misfit / float(dy @ dy) if dy.any() else 0.0
    scatter = math.sqrt(misfit / (x.size - 2))
    return Line(float(y.mean() - slope * x.mean()), slope, scatter, float(x.mean()), float(dx @ dx), x.size, r_squared)


@dataclass(frozen=True)
class Curve:
    values: Array
    sds: Array  # infinite where the data do not settle a value
    covariance: Array
    misfit: float
    spare: int

    def quantity(self, index: int) -> Quantity:
        return interval(self.values[index], self.sds[index], self.spare)


def fit_curve(
    residuals: Callable[[Array], Array], starts: Sequence[Sequence[float]], low: Sequence[float], high: Sequence[float]
) -> Curve:
    """The best of a bounded search from each start."""
    from scipy.optimize import least_squares

    spare = residuals(np.array(starts[0])).size - len(low)
    if spare < 1:
        raise ModelError(f"a curve with {len(low)} constants needs {len(low) + 1} or more measurements after ageing")
    searches = (
        least_squares(residuals, np.clip(start, low, high), bounds=(low, high), x_scale="jac") for start in starts
    )
    best = min(searches, key=lambda search: search.cost)
    _, singular, axes = np.linalg.svd(best.jac, full_matrices=False)
    if singular[-1] <= 1e-9 * singular[0]:
        return Curve(best.x, np.full(len(low), np.inf), np.full((len(low),) * 2, np.inf), 2 * best.cost, spare)
    covariance = axes.T / singular**2 @ axes * (2 * best.cost / spare)
    return Curve(best.x, np.sqrt(np.diag(covariance)), covariance, 2 * best.cost, spare)


def starting_dp(hours: Array, dp: Array, dp_new: float | None) -> float:
    if dp_new is None and not (hours == 0).any():
        raise ModelError("the DP of the new paper is needed: give a row at 0 hours, or dp_new")
    start = float(dp[hours == 0].mean()) if dp_new is None else dp_new
    if not (hours > 0).any() or dp[hours == hours.max()].mean() >= start:
        raise ModelError("the DP does not fall with ageing")
    return start
