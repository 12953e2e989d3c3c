"""Compares measured top oil with a model of sound cooling, day by day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rul_models.arrays import Array
from rul_models.thermal.oil_fit import OilRecord

_LEAST_HOURS_OF_A_DAY = 6.0


@dataclass(frozen=True)
class DailyResiduals:
    """The days that have enough readings, oldest first. Days count back from the last reading."""

    start_h: Array
    excess_k: Array  # measured less modelled
    modelled_rise_k: Array
    load_pu: Array  # the root mean square

    def from_load(self, least_pu: float) -> "DailyResiduals":
        """Return only the days with at least so much load."""
        kept = self.load_pu >= least_pu
        return DailyResiduals(**{name: values[kept] for name, values in vars(self).items()})

    def allowed_k(self, least_k: float, share_of_rise: float) -> Array:
        return np.maximum(least_k, share_of_rise * self.modelled_rise_k)


def daily_residuals(record: OilRecord, modelled_c: Array) -> DailyResiduals:
    excess_k = record.top_oil_c - modelled_c
    known = ~np.isnan(excess_k)
    days_ago = ((record.time_h[-1] - record.time_h[known]) // 24).astype(np.intp)
    hours = np.bincount(days_ago, record.covered_h[known])
    kept = np.flatnonzero(hours >= _LEAST_HOURS_OF_A_DAY)[::-1]

    def daily_mean(values: Array) -> Array:
        means: Array = np.bincount(days_ago, (values * record.covered_h)[known])[kept] / hours[kept]
        return means

    start_h = record.time_h[-1] - 24.0 * (kept + 1)
    load_pu = np.sqrt(daily_mean(record.load_pu**2))
    return DailyResiduals(start_h, daily_mean(excess_k), daily_mean(modelled_c - record.ambient_c), load_pu)


def first_day_of_spell(too_warm: NDArray[np.bool_]) -> int:
    """Return the index of the day from which, up to the last, warm days outnumber the others by the most."""
    lead = np.cumsum(np.where(too_warm, 1, -1)[::-1])
    return too_warm.size - 1 - int(lead.argmax())
