"""Fits a unit's top-oil constants to its own record of load, ambient and top oil. The method is model-labelled.

The oil follows ambient + offset + rise·((1 + R·K²)/(1 + R))^x with one lag. The rise and the lag are fitted for each
fan stage, with one sensor offset. The error is that of the model running free: a one-step error would prove nothing,
because repeating the last reading does as well.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import ModelError
from rul_models.thermal.iec_unit import IecUnit
from rul_models.thermal.lag import follow_changing_lag
from rul_models.thermal.profile import bridged
from rul_models.thermal.series import ThermalRecord
from rul_models.thermal.stages import StageNumbers, logged_stages

LEAST_DAYS = 30
_LEAST_LOAD_RANGE_PU, _LEAST_MEAN_RISE_K = 0.2, 10.0
_LEAST_PEAK_LOAD_PU = 0.5  # Below it the core's loss makes much of the heat, and the rise at rated load is a guess.
_LEAST_HOURS_OF_A_STAGE = 48
_HIGHEST_STAGE = 4
_BOUNDS = {"rise": (0.0, 120.0), "time constant": (0.25, 12.0), "sensor offset": (-10.0, 10.0)}
_ON_BOUND_SHARE = 1e-3  # of the range between the bounds
_ROBUST_BEYOND_K = 2.0


@dataclass(frozen=True)
class OilRecord:
    """Readings at rising times. Load and ambient are bridged, and `top_oil_c` is NaN wherever any was missing."""

    time_h: Array
    covered_h: Array
    load_pu: Array
    ambient_c: Array
    top_oil_c: Array
    stages: StageNumbers

    @classmethod
    def of(cls, record: ThermalRecord) -> Self:
        known = record.known_columns()
        for name, words in (("load_pu", "load"), ("ambient_c", "ambient"), ("top_oil_c", "top oil")):
            if name not in known:
                raise ModelError(f"the record has no measured {words}")
        whole = ~np.isnan(known["load_pu"] + known["ambient_c"] + known["top_oil_c"])
        return cls(
            record.time_h,
            record.covered_h * whole,
            bridged(record.time_h, known["load_pu"]),
            bridged(record.time_h, known["ambient_c"]),
            np.where(whole, known["top_oil_c"], np.nan),
            logged_stages(known.get("fan_stage", np.zeros(whole.size)), _HIGHEST_STAGE),
        )

    @property
    def has_nominal_ambient(self) -> bool:
        """True if the ambient has one value throughout, although the oil is a sensor's."""
        read_c = self.top_oil_c[~np.isnan(self.top_oil_c)]
        return bool(np.ptp(self.ambient_c) == 0 and read_c.size and np.ptp(read_c) > 0)

    def until(self, end_h: float) -> Self:
        count = max(int(np.searchsorted(self.time_h, end_h, side="right")), 1)
        return replace(self, **{name: values[:count] for name, values in vars(self).items()})


@dataclass(frozen=True)
class OilFit:
    unit: IecUnit  # gives the loss ratio and the exponent, which are held
    stages: list[int]
    values: Array  # each stage's rise in K, then each stage's lag in hours, then the offset in K
    sds: Array

    @property
    def rises_k(self) -> Array:
        return self.values[: len(self.stages)]

    @property
    def lags_h(self) -> Array:
        return self.values[len(self.stages) : -1]

    @property
    def offset_k(self) -> float:
        return float(self.values[-1])

    def top_oil_c(self, record: OilRecord) -> Array:
        """Return the free-running top oil, with NaN during fan stages that were not fitted."""
        nearest = np.minimum(np.searchsorted(self.stages, record.stages), len(self.stages) - 1)
        rise_pu = self.unit.steady_rise_k(record.load_pu) / self.unit.top_oil_rise_k
        target_c = record.ambient_c + self.offset_k + self.rises_k[nearest] * rise_pu
        oil_c = follow_changing_lag(target_c, np.diff(record.time_h), self.lags_h[nearest], float(target_c[0]))
        return np.where(np.array(self.stages)[nearest] == record.stages, oil_c, np.nan)


def fit_oil(record: OilRecord, unit: IecUnit) -> OilFit:
    """Return the best constants. Raise `ModelError`, with the reason, where the record cannot tell them."""
    _check_can_tell(record)
    from scipy.optimize import least_squares

    stages = np.flatnonzero(np.bincount(record.stages, record.covered_h) >= _LEAST_HOURS_OF_A_STAGE).tolist()
    names = [*["rise"] * len(stages), *["time constant"] * len(stages), "sensor offset"]
    low, high = np.array([_BOUNDS[name] for name in names]).T
    start = np.repeat([40.0, 2.0, 0.0], [len(stages), len(stages), 1])
    fit = OilFit(unit, stages, start, np.zeros(start.size))
    used = ~np.isnan(fit.top_oil_c(record) - record.top_oil_c)

    def misses_k(values: Array) -> Array:
        misses: Array = (replace(fit, values=values).top_oil_c(record) - record.top_oil_c)[used]
        return misses

    best = least_squares(misses_k, start, bounds=(low, high), loss="soft_l1", f_scale=_ROBUST_BEYOND_K, x_scale="jac")
    on_bound = np.minimum(best.x - low, high - best.x) < _ON_BOUND_SHARE * (high - low)
    if on_bound.any():
        index = int(on_bound.argmax())
        raise ModelError(
            f"the best {names[index]} lies on its bound ({low[index]:g} to {high[index]:g}), so the readings do not "
            "behave as oil does: check the sensors, their clocks and the rating"
        )
    # Misses within one day are much alike, so a day counts as one reading.
    readings_a_day = max(used.sum() / (record.covered_h.sum() / 24), 1.0)
    covariance = np.linalg.pinv(best.jac.T @ best.jac) * np.mean(best.fun**2) * readings_a_day
    return replace(fit, values=best.x, sds=np.sqrt(np.diag(covariance)))


def error_k(record: OilRecord, modelled_c: Array, from_h: float, to_h: float = math.inf) -> float | None:
    """Return the root-mean-square miss between two times, or None if there are no readings between them."""
    misses_k = (record.top_oil_c - modelled_c)[(record.time_h > from_h) & (record.time_h <= to_h)]
    misses_k = misses_k[~np.isnan(misses_k)]
    return math.sqrt(np.mean(misses_k**2)) if misses_k.size else None


def _check_can_tell(record: OilRecord) -> None:
    """Raise `ModelError` with every reason why the record cannot settle the constants."""
    whole = ~np.isnan(record.top_oil_c)
    if not whole.any():
        raise ModelError("load, ambient and top oil were never read at the same time")
    days = record.covered_h.sum() / 24
    low_pu, high_pu = np.quantile(record.load_pu[whole], (0.02, 0.98))
    mean_rise_k = float(np.mean((record.top_oil_c - record.ambient_c)[whole]))
    reasons = []
    if round(days) < LEAST_DAYS:
        reasons.append(f"it covers {days:.0f} days, and {LEAST_DAYS} are needed")
    if high_pu < _LEAST_PEAK_LOAD_PU:
        reasons.append(f"its load is too light, at up to {high_pu:.2f} per unit, and {_LEAST_PEAK_LOAD_PU:g} is needed")
    if record.has_nominal_ambient:
        reasons.append("its ambient never changes, so it is stuck or was not measured")
    if high_pu - low_pu < _LEAST_LOAD_RANGE_PU:
        reasons.append(f"its load varies by {high_pu - low_pu:.2f} per unit, and {_LEAST_LOAD_RANGE_PU:g} is needed")
    if mean_rise_k < _LEAST_MEAN_RISE_K:
        reasons.append(f"its mean rise over ambient is {mean_rise_k:.0f} K, and {_LEAST_MEAN_RISE_K:g} K is needed")
    if reasons:
        raise ModelError(f"the constants cannot be found from this record: {'; '.join(reasons)}")
