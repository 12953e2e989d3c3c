"""Carries the paper's state forward: years to end of life, the DP path, and the 2FAL to expect."""

import math
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import ChanceCurve, DpPath, ModelError
from rul_models.intervals import Z95
from rul_models.materials import END_OF_LIFE_DP
from rul_models.paper.correlations import chendong_furfural_ppm
from rul_models.paper.furan_level import DRIFT_DP, FLOOR_PPM
from rul_models.paper.life_prior import effect_ln_sd
from rul_models.paper.life_state import LOGISTIC_SCALE, SHARES_USED, PaperState, past_dp

PERCENTILES = (0.05, 0.5, 0.95)
_LN_YEARS = np.linspace(math.log(0.01), math.log(20_000), 59)
_CURVE_YEARS: list[float] = [0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, *range(2, 21), *range(22, 51, 2), *range(55, 101, 5)]
_LN_CURVE_YEARS = np.log(np.maximum(_CURVE_YEARS, 0.01))
_ALIVE = int((SHARES_USED < 1).sum())
_LN_SHARES_LEFT = np.log(1 - SHARES_USED[:_ALIVE])
_PERCENTILE_LOGITS = [math.log(share / (1 - share)) for share in PERCENTILES]
_PULL_OF_PRESENT_DUTY = 0.6
# In service 2FAL also breaks down and escapes, so it climbs more slowly than Chendong's relation implies. This share
# was fitted to one utility's fleet.
_SHARE_OF_AGEING_SHOWN = 0.2
_UNDETECTED_MARGIN_DP = 43.0  # a result below detection is typically 0.7 of the floor that stands for it
_PAST_SHARES = np.linspace(0, 1, 13)[:-1]
_FUTURE_SHARES = np.linspace(0, 1, 17) ** 1.5


@dataclass(frozen=True)
class Forecast:
    """The distribution of the years to end of life, as the log-odds of having reached it on a fixed grid of years."""

    logits: Array

    def percentiles(self) -> list[float]:
        years: list[float] = np.exp(np.interp(_PERCENTILE_LOGITS, self.logits, _LN_YEARS, left=-np.inf)).tolist()
        return years

    def chance_within(self, years: float) -> float:
        return 1 / (1 + math.exp(-np.interp(math.log(years), _LN_YEARS, self.logits)))

    def curve(self) -> ChanceCurve:
        logits = np.interp(_LN_CURVE_YEARS, _LN_YEARS, self.logits)
        return ChanceCurve(_CURVE_YEARS, (1 / (1 + np.exp(-logits))).tolist())


def duty_excess(state: PaperState) -> Array:
    """How far the past rate lies below anything that today's conditions can explain, as a logarithm."""
    return np.maximum(state.prior.ln_rate - state.prior.ln_sd - state.ln_mean_rates, 0)


def forecast(state: PaperState, fault_factor: float, added_ln_sd: float) -> Forecast:
    """The future rate is the past one, changed by faults and plans, with a logistic scatter in its logarithm."""
    prior = state.prior
    # Paper that looks far younger than today's duty would leave it has probably not had that duty for long.
    past_departure = state.ln_mean_rates - prior.ln_rate
    departure = past_departure + _PULL_OF_PRESENT_DUTY * duty_excess(state)
    # Years that no logger saw may have been easier ones, so only part of a slow past is credited to the unit.
    departure = np.maximum(departure, prior.credited_share * past_departure)
    ln_rates = (
        prior.ln_rate + prior.ln_future_change + math.log(fault_factor) + prior.carried_share * departure[:_ALIVE]
    )
    ln_years_left = _LN_SHARES_LEFT + math.log(state.life_span) - ln_rates

    reached = np.zeros(_LN_YEARS.size)
    surges = [math.log(level.surge_factor) for level in state.furans.levels] or [0.0]
    for weights, ln_surge in zip(state.weights, surges, strict=True):
        # A surge may last or pass, so the interval spans both.
        ln_sd = math.hypot(prior.future_ln_sd, added_ln_sd, effect_ln_sd(math.log(fault_factor)), ln_surge / (2 * Z95))
        scale = LOGISTIC_SCALE * ln_sd
        odds_against = np.exp((ln_years_left - ln_surge / 2) / scale)[:, None] * np.exp(-_LN_YEARS / scale)
        reached += weights[:_ALIVE] @ (1 / (1 + odds_against)) + weights[_ALIVE:].sum()
    reached = np.minimum(np.maximum(reached, 1e-12), 1 - 1e-12)
    return Forecast(np.log(reached / (1 - reached)))


def dp_path(state: PaperState, shares_used: list[float], years_left: list[float], horizon_years: float) -> DpPath:
    """Three curves, each exact today and where it meets end of life. Both lists run from worst to best."""
    past, future = (_PAST_SHARES - 1) * state.age_years, _FUTURE_SHARES * horizon_years
    rates = [
        (1 - share) / left if share < 1 and left > 0 else share / state.age_years
        for share, left in zip(shares_used, years_left, strict=True)
    ]
    now = np.array(shares_used)[:, None]
    shares = np.concatenate((now * _PAST_SHARES, now + np.array(rates)[:, None] * future), axis=1)
    p05, p50, p95 = np.sort(1 / (1 / state.dp_new + shares * state.life_span), axis=0).tolist()
    measurements = state.furans.points + state.paper_points
    return DpPath([*past.tolist(), *future.tolist()], p05, p50, p95, END_OF_LIFE_DP, measurements)


def expected_furfural_ppm(state: PaperState, years_ahead: float) -> tuple[float, float, float]:
    """The 5th, 50th and 95th percentile of a 2FAL result `years_ahead`; 0 is below detection."""
    if not state.furans.levels:
        raise ModelError("predicting 2FAL needs an earlier 2FAL result")
    candidates_dp = np.linspace(-400, 1600, 501)
    below = np.zeros(candidates_dp.size)
    for level, weights in zip(state.furans.levels, state.weights, strict=True):
        # The correlation's own error is in the past results and the next alike, so it cancels.
        path = past_dp([*level.years, years_ahead], state.age_years, state.dp_new)
        fall_dp = _SHARE_OF_AGEING_SHOWN * (path[:, :-1] @ np.array(level.weights) - path[:, -1])
        centre_dp = level.dp + _UNDETECTED_MARGIN_DP * level.undetected_share - fall_dp
        variance = level.variance + level.sample_variance + DRIFT_DP**2 * (years_ahead - level.years[-1])
        scale = LOGISTIC_SCALE * np.sqrt(variance + (state.prior.future_ln_sd * fall_dp) ** 2)
        below += weights @ (0.5 + 0.5 * np.tanh((candidates_dp - centre_dp[:, None]) / (2 * scale[:, None])))
    high, middle, low = (chendong_furfural_ppm(dp) for dp in np.interp(PERCENTILES, below, candidates_dp))
    return low if low > FLOOR_PPM else 0.0, middle if middle > FLOOR_PPM else 0.0, high
