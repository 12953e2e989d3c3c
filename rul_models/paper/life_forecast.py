"""Carries the paper's state forward: years to end of life, and the DP path."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.batches import Runs, column
from rul_models.interface import DpPath
from rul_models.intervals import Z95
from rul_models.materials import END_OF_LIFE_DP
from rul_models.paper.life_prior import effect_ln_sd
from rul_models.paper.life_state import LOGISTIC_SCALE, PERCENTILES, SHARES_USED, PaperState

_LN_YEARS = np.linspace(math.log(0.01), math.log(20_000), 59)
CURVE_YEARS: list[float] = [0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, *range(2, 21), *range(22, 51, 2), *range(55, 101, 5)]
_LN_CURVE_YEARS = np.log(np.maximum(CURVE_YEARS, 0.01))
_ALIVE = int((SHARES_USED < 1).sum())
_LN_SHARES_LEFT = np.log(1 - SHARES_USED[:_ALIVE])
_PERCENTILE_LOGITS = np.array([math.log(share / (1 - share)) for share in PERCENTILES])
_PULL_OF_PRESENT_DUTY = 0.6
_LONGEST_DRAWN_YEARS = 100
_PAST_SHARES = np.linspace(0, 1, 13)[:-1]
_FUTURE_SHARES = np.linspace(0, 1, 17) ** 1.5


@dataclass(slots=True)
class Forecast:
    """The distribution of the years to end of life."""

    years_left: list[float]  # at `PERCENTILES`
    chances: list[float]  # of having reached it, by each of `CURVE_YEARS`

    def chance_within(self, years: float) -> float:
        """Return the chance of the end of life within one of `CURVE_YEARS`."""
        return self.chances[CURVE_YEARS.index(years)]


def forecast(states: Sequence[PaperState], *, with_faults: bool = True) -> list[Forecast]:
    """Return each unit's years to end of life.

    The future rate is the past one, changed by faults and plans, with a logistic scatter in its logarithm.
    """
    if not states:
        return []
    ln_faults = [_ln_fault_factor(state) if with_faults else 0.0 for state in states]
    ln_spans = column([math.log(state.facts.life_span) for state in states])
    ln_years_left = _LN_SHARES_LEFT + ln_spans - _ln_future_rates(states, ln_faults)
    reached = np.clip(_chances_reached(states, ln_faults, ln_years_left), 1e-12, 1 - 1e-12)
    logits = np.log(reached / (1 - reached))
    years_left = np.exp([np.interp(_PERCENTILE_LOGITS, row, _LN_YEARS, left=-np.inf) for row in logits])
    curve_logits = np.array([np.interp(_LN_CURVE_YEARS, _LN_YEARS, row) for row in logits])
    chances = 1 / (1 + np.exp(-curve_logits))
    return list(map(Forecast, years_left.tolist(), chances.tolist()))


def _ln_fault_factor(state: PaperState) -> float:
    return math.log(math.prod([fault.factor for fault in state.facts.inputs.faults]))


def _ln_future_rates(states: Sequence[PaperState], ln_faults: list[float]) -> Array:
    """Return the future rate of each unit (rows), in each cell of the grid that has life left (columns)."""
    priors = [state.facts.prior for state in states]
    ln_rate = column([prior.ln_rate for prior in priors])
    past_departure = np.array([state.ln_mean_rates for state in states]) - ln_rate
    # Paper that looks far younger than today's duty would leave it has probably not had that duty for long.
    departure = past_departure + _PULL_OF_PRESENT_DUTY * np.array([state.duty_excess for state in states])
    # Years that no logger saw may have been easier ones, so only part of a slow past is credited to the unit.
    departure = np.maximum(departure, column([prior.credited_share for prior in priors]) * past_departure)
    carried = column([prior.carried_share for prior in priors]) * departure[:, :_ALIVE]
    return ln_rate + column([prior.ln_future_change for prior in priors]) + column(ln_faults) + carried


def _chances_reached(states: Sequence[PaperState], ln_faults: list[float], ln_years_left: Array) -> Array:
    """Return the chance that each unit (rows) has reached its end of life by each of `_LN_YEARS` (columns)."""
    ln_surges, ln_sds = [], []
    for state, ln_fault in zip(states, ln_faults, strict=True):
        future_ln_sd, age_ln_sd = state.facts.prior.future_ln_sd, state.facts.unknown_age_ln_sd
        for ln_surge in [math.log(level.reading.surge_factor) for level in state.levels] or [0.0]:
            # A surge may last or pass, so the interval spans both.
            ln_surges.append(ln_surge)
            ln_sds.append(math.hypot(future_ln_sd, age_ln_sd, effect_ln_sd(ln_fault), ln_surge / (2 * Z95)))
    rows = Runs([len(state.weights) for state in states])
    scale = LOGISTIC_SCALE * column(ln_sds)
    # The odds against having reached the end are the product of a factor for the cell and one for the year.
    by_cell = np.exp((rows.repeat(ln_years_left) - column(ln_surges) / 2) / scale)
    by_year = np.exp(-_LN_YEARS / scale)
    weights = np.concatenate([state.weights for state in states])
    alive, spent = weights[:, :_ALIVE], weights[:, _ALIVE:].sum(axis=1, keepdims=True)
    # Row by row: the table of cells and years for all rows together would not fit the processor's cache.
    ended = [alive[row] @ (1 / (1 + by_cell[row, :, None] * by_year[row])) for row in range(len(weights))]
    return rows.sums(np.array(ended) + spent)


def dp_paths(states: Sequence[PaperState], forecasts: Sequence[Forecast]) -> list[DpPath]:
    """Return three curves for each unit, each exact today and where it meets end of life."""
    units = [state.facts for state in states]
    past = (_PAST_SHARES - 1) * column([unit.age_years for unit in units])
    future = _FUTURE_SHARES * np.minimum(column([unit.inputs.horizon_years for unit in units]), _LONGEST_DRAWN_YEARS)
    # The axes are the unit, the curve from worst to best, and the time.
    now = np.array([state.shares_used[::-1] for state in states])[:, :, None]
    rates = np.array(list(map(_shares_per_year, states, forecasts)))[:, :, None]
    shares = np.concatenate((now * _PAST_SHARES, now + rates * future[:, None]), axis=2)
    dp_new = column([unit.dp_new for unit in units])[:, None]
    life_span = column([unit.life_span for unit in units])[:, None]
    curves = np.sort(1 / (1 / dp_new + shares * life_span), axis=1).tolist()
    times = np.concatenate((past, future), axis=1).tolist()
    return [
        DpPath(years, p05, p50, p95, END_OF_LIFE_DP, unit.furans.points + unit.paper_points)
        for unit, years, (p05, p50, p95) in zip(units, times, curves, strict=True)
    ]


def _shares_per_year(state: PaperState, outlook: Forecast) -> list[float]:
    """Return how fast each curve uses the life from now on, from worst to best."""
    return [
        (1 - share) / left if share < 1 and left > 0 else share / state.facts.age_years
        for share, left in zip(reversed(state.shares_used), outlook.years_left, strict=True)
    ]
