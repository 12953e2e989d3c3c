"""How far the paper has aged: a posterior on a fixed grid of the share of its life already used.

1/DP rises in a straight line from new, so the share used settles both today's DP and the mean rate so far.
"""

import math
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import DpPoint
from rul_models.materials import END_OF_LIFE_DP
from rul_models.paper.correlations import CORRELATIONS, chendong_furfural_ppm
from rul_models.paper.furan_level import FuranLevel
from rul_models.paper.furan_record import FuranRecord, read_furans
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_prior import RatePrior, rate_prior

LOGISTIC_SCALE = math.sqrt(3) / math.pi  # of a logistic distribution whose standard deviation is 1
ASSUMED_AGE_YEARS, UNKNOWN_AGE_LN_SD = 30.0, 0.6
_YOUNGEST_YEARS = 0.25

# Finest just below 1, where a small step in the share used is a large one in the years left.
_EDGES = np.concatenate(
    [
        np.geomspace(1e-5, 0.02, 24, endpoint=False),
        np.geomspace(0.02, 0.7, 64, endpoint=False),
        np.linspace(0.7, 1, 24, endpoint=False),
        np.geomspace(1, 6, 17),
    ]
)
LN_EDGES = np.log(_EDGES)
SHARES_USED = np.sqrt(_EDGES[:-1] * _EDGES[1:])
LN_SHARES_USED = np.log(SHARES_USED)
_OPEN_LN_EDGES = np.r_[-40, LN_EDGES[1:-1], 40]  # the end cells hold all that lies beyond them
# With no test of the paper, being still in service is some evidence that it is not spent.
_LN_STILL_IN_SERVICE: Array = np.where(SHARES_USED < 1, 0.0, math.log(0.25))

PAPER_SAMPLE_LN_SD, PAPER_PLACE_LN_SD = 0.07, 0.10  # the test itself; the sample may not be from the weakest place
# Model-labelled shift and added scatter of the true DP about Chendong's. Upgraded paper gives off less 2FAL.
_PAPER_BIAS_DP = {"kraft": (0.0, 0.0), "upgraded": (-0.12, 70.0), None: (-0.04, 35.0)}
_OTHER_FLUID_SD_DP = 120.0
# At high 2FAL both the laboratory pairs and the other sound correlation put DP above Chendong's, so that gets a say.
_LN_ODDS_OF_VUARCHEX = math.log(1 / 5)


@dataclass(frozen=True)
class PaperState:
    prior: RatePrior
    age_years: float  # assumed, if it is not known
    ln_mean_rates: Array  # of 1/DP a year so far, in each cell of the grid
    dp_new: float
    furans: FuranRecord
    weights: list[Array]  # over the grid, for each of `furans.levels` or for none; together they sum to 1
    paper_points: list[DpPoint]

    @property
    def life_span(self) -> float:
        """The rise in 1/DP from new to end of life."""
        return 1 / END_OF_LIFE_DP - 1 / self.dp_new

    def shares_used(self, percentiles: tuple[float, ...]) -> list[float]:
        below = np.concatenate(([0.0], np.cumsum(sum(self.weights))))
        shares: list[float] = np.exp(np.interp(percentiles, below, LN_EDGES)).tolist()
        return shares

    def dp(self, share_used: float) -> float:
        return 1 / (1 / self.dp_new + share_used * self.life_span)


def past_dp(years: list[float], age_years: float, dp_new: float) -> Array:
    """The DP in each cell of the grid (rows) at each time (columns), counted from now."""
    lived = (1 + np.array(years) / age_years) * (1 / END_OF_LIFE_DP - 1 / dp_new)
    dp: Array = 1 / (1 / dp_new + SHARES_USED[:, None] * lived)
    return dp


def correlation_sd_dp(chendong_dp: float, inputs: PaperLifeInputs) -> float:
    """The correlation's error for this unit, which no number of samples averages out.

    Against laboratory pairs it scatters by about 35 DP near end of life and by over 100 in young paper.
    """
    size = min(max(chendong_dp, 0.0), 1000.0) / 500
    other_fluid_sd = 0.0 if inputs.fluid == "mineral" else _OTHER_FLUID_SD_DP
    return math.hypot(40 + 45 * size, _PAPER_BIAS_DP[inputs.paper][1] * size, other_fluid_sd)


def infer_state(inputs: PaperLifeInputs) -> PaperState:
    furfural_ppm, furfural_ago = _dated(inputs.furfural_ppm, inputs.furfural_years_ago)
    measured_dp, dp_ago = _dated(inputs.dp, inputs.dp_years_ago)
    age_years = _age_years(inputs, max([0.0, *furfural_ago, *dp_ago]))
    prior = rate_prior(inputs)
    ln_span_per_year = math.log((1 / END_OF_LIFE_DP - 1 / inputs.dp_new) / age_years)
    ln_sd = math.hypot(prior.ln_sd, UNKNOWN_AGE_LN_SD if inputs.age_years is None else 0.0)
    ln_weights = _ln_prior(prior.ln_rate - ln_span_per_year, ln_sd)
    if measured_dp:
        ln_weights = ln_weights + _ln_paper_likelihood(measured_dp, dp_ago, age_years, inputs.dp_new)

    furans = FuranRecord()
    if furfural_ppm:
        treated_ago = [] if inputs.oil_treated_years_ago is None else inputs.oil_treated_years_ago.tolist()
        furans = read_furans(furfural_ppm, furfural_ago, treated_ago, age_years, inputs.dp_new)
    if furans.levels:
        weights = [
            level.chance * _normalised(ln_weights + _ln_furan_likelihood(level, age_years, inputs))
            for level in furans.levels
        ]
    elif measured_dp:
        weights = [_normalised(ln_weights)]
    else:
        weights = [_normalised(ln_weights + _LN_STILL_IN_SERVICE)]
    points = [DpPoint(-ago, dp, "dp") for dp, ago in zip(measured_dp, dp_ago, strict=True)]
    return PaperState(prior, age_years, LN_SHARES_USED + ln_span_per_year, inputs.dp_new, furans, weights, points)


def _dated(values: Array | None, years_ago: Array | None) -> tuple[list[float], list[float]]:
    if values is None:
        return [], []
    return values.tolist(), [0.0] * values.size if years_ago is None else years_ago.tolist()


def _age_years(inputs: PaperLifeInputs, oldest_sample_years: float) -> float:
    if inputs.age_years is None:
        return max(ASSUMED_AGE_YEARS, oldest_sample_years + 10)
    # Paper that a sample shows to be worn had been in service for some time when it was taken.
    return max(inputs.age_years, oldest_sample_years + _YOUNGEST_YEARS)


def _ln_prior(ln_share_expected: float, ln_sd: float) -> Array:
    """Logistic in the logarithm: its long tails let a test result overrule an assumed duty."""
    z = (_OPEN_LN_EDGES - ln_share_expected) / (LOGISTIC_SCALE * ln_sd)
    softplus = np.logaddexp(0, z)
    ln_mass: Array = z[1:] + np.log(-np.expm1(z[:-1] - z[1:])) - softplus[1:] - softplus[:-1]
    return ln_mass


def _ln_paper_likelihood(dp: list[float], years_ago: list[float], age_years: float, dp_new: float) -> Array:
    # A sample from early life shows the paper as made, and says nothing of the place that ages fastest since.
    weights = np.maximum(age_years - np.array(years_ago), 0.01 * age_years) ** 2
    weights /= weights.sum()
    misfit = (np.log(dp) - np.log(past_dp([-ago for ago in years_ago], age_years, dp_new))) @ weights
    ln_likelihood: Array = -0.5 * misfit**2 / (PAPER_PLACE_LN_SD**2 + PAPER_SAMPLE_LN_SD**2 * (weights @ weights))
    return ln_likelihood


def _ln_furan_likelihood(level: FuranLevel, age_years: float, inputs: PaperLifeInputs) -> Array:
    expected_dp = past_dp(level.years, age_years, inputs.dp_new) @ np.array(level.weights)
    shown_dp = level.dp * (1 + _PAPER_BIAS_DP[inputs.paper][0])
    sd_dp = math.sqrt(level.variance + correlation_sd_dp(level.dp, inputs) ** 2)
    z: Array = (shown_dp - expected_dp) / sd_dp
    if level.upper_bound_only:
        return np.where(z < 0, -0.5 * z**2, 0.0) + _LN_STILL_IN_SERVICE
    ln_likelihood: Array = -0.5 * z**2
    if inputs.dp is not None:
        # Oil can lose 2FAL in many ways, so too little of it does not argue long with a measured DP.
        ln_likelihood = np.where(z > 0, -2.5 * np.log1p(z**2 / 5), ln_likelihood)
    kinder_dp = max(CORRELATIONS["vuarchex"].dp(chendong_furfural_ppm(level.dp)) - level.dp, 0.0)
    either: Array = np.logaddexp(ln_likelihood, _LN_ODDS_OF_VUARCHEX - 0.5 * (z + kinder_dp / sd_dp) ** 2)
    return either


def _normalised(ln_weights: Array) -> Array:
    weights: Array = np.exp(ln_weights - ln_weights.max())
    weights /= weights.sum()
    return weights
