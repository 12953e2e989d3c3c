"""How far the paper has aged: a posterior on a fixed grid of the share of its life already used.

1/DP rises in a straight line from new, so the share used settles both today's DP and the mean rate so far.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.batches import Runs, column
from rul_models.interface import DpPoint
from rul_models.materials import END_OF_LIFE_DP
from rul_models.paper.correlations import CORRELATIONS, chendong_furfural_ppm
from rul_models.paper.furan_level import FuranLevel, average_levels
from rul_models.paper.furan_record import FuranRecord, read_furans
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_prior import RatePrior, rate_prior

LOGISTIC_SCALE = math.sqrt(3) / math.pi  # of a logistic distribution whose standard deviation is 1
ASSUMED_AGE_YEARS, UNKNOWN_AGE_LN_SD = 30.0, 0.6
PERCENTILES = (0.05, 0.5, 0.95)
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


@dataclass(slots=True)
class PaperFacts:
    """What is known of one unit's paper, before it is weighed."""

    inputs: PaperLifeInputs
    prior: RatePrior
    age_years: float  # assumed, if it is not known
    dp_new: float
    life_span: float  # the rise in 1/DP from new to end of life
    furans: FuranRecord
    paper_points: list[DpPoint]

    @property
    def unknown_age_ln_sd(self) -> float:
        """The same wear in half the years is twice the rate, so doubt about the age is doubt about the rate."""
        return UNKNOWN_AGE_LN_SD if self.inputs.age_years is None else 0.0

    def dp(self, share_used: float) -> float:
        return 1 / (1 / self.dp_new + share_used * self.life_span)


@dataclass(slots=True)
class PaperState:
    """How far one unit's paper has aged. The arrays run over the grid."""

    facts: PaperFacts
    levels: list[FuranLevel]  # of each reading of the 2FAL results, the likeliest first
    weights: Array  # a row for each of `levels`, or one row if there is none; together they sum to 1
    ln_mean_rates: Array  # of 1/DP a year so far
    duty_excess: Array  # how far that rate lies below anything that today's conditions can explain, as a logarithm
    mean_duty_excess: float
    shares_used: list[float]  # at `PERCENTILES`
    ln_share_variance: float


def past_dp(years: Array, age_years: float, dp_new: float) -> Array:
    """The DP in each cell of the grid (rows) at each time (columns), counted from now."""
    lived = (1 + years / age_years) * (1 / END_OF_LIFE_DP - 1 / dp_new)
    dp: Array = 1 / (1 / dp_new + SHARES_USED[:, None] * lived)
    return dp


def correlation_sd_dp(chendong_dp: float, inputs: PaperLifeInputs) -> float:
    """The correlation's error for this unit, which no number of samples averages out.

    Against laboratory pairs it scatters by about 35 DP near end of life and by over 100 in young paper.
    """
    size = min(max(chendong_dp, 0.0), 1000.0) / 500
    other_fluid_sd = 0.0 if inputs.fluid == "mineral" else _OTHER_FLUID_SD_DP
    return math.hypot(40 + 45 * size, _PAPER_BIAS_DP[inputs.paper][1] * size, other_fluid_sd)


def infer_states(cases: Sequence[PaperLifeInputs]) -> list[PaperState]:
    """Return how far each unit's paper has aged."""
    units = [_gather_facts(inputs) for inputs in cases]
    all_levels = iter(average_levels([reading for unit in units for reading in unit.furans.readings]))
    levels = [[next(all_levels) for _ in unit.furans.readings] for unit in units]

    ln_rate = column([unit.prior.ln_rate for unit in units])
    ln_sd = column([unit.prior.ln_sd for unit in units])
    ln_span_per_year = column([math.log(unit.life_span / unit.age_years) for unit in units])
    age_ln_sd = column([unit.unknown_age_ln_sd for unit in units])
    ln_priors = _ln_prior(ln_rate - ln_span_per_year, np.hypot(ln_sd, age_ln_sd))

    rows = Runs([len(own) or 1 for own in levels])
    weights = _posterior(units, levels, rows.repeat(ln_priors))
    totals = rows.sums(weights)
    ln_mean_rates = LN_SHARES_USED + ln_span_per_year
    duty_excess = np.maximum(ln_rate - ln_sd - ln_mean_rates, 0)
    mean_excess = np.vecdot(duty_excess, totals).tolist()
    variances = (np.vecdot(LN_SHARES_USED**2, totals) - np.vecdot(LN_SHARES_USED, totals) ** 2).tolist()
    shares = _percentiles_of_share(totals)
    return list(
        map(PaperState, units, levels, rows.split(weights), ln_mean_rates, duty_excess, mean_excess, shares, variances)
    )


def _gather_facts(inputs: PaperLifeInputs) -> PaperFacts:
    furfural_ppm, furfural_ago = _dated(inputs.furfural_ppm, inputs.furfural_years_ago)
    measured_dp, dp_ago = _dated(inputs.dp, inputs.dp_years_ago)
    age_years, dp_new = _age_years(inputs, max([0.0, *furfural_ago, *dp_ago])), inputs.dp_new
    if furfural_ppm:
        treated_ago = [] if inputs.oil_treated_years_ago is None else inputs.oil_treated_years_ago.tolist()
        furans = read_furans(furfural_ppm, furfural_ago, treated_ago, age_years, dp_new)
    else:
        furans = FuranRecord()
    points = [DpPoint(-ago, dp, "dp") for dp, ago in zip(measured_dp, dp_ago, strict=True)]
    return PaperFacts(inputs, rate_prior(inputs), age_years, dp_new, 1 / END_OF_LIFE_DP - 1 / dp_new, furans, points)


def _posterior(units: list[PaperFacts], levels: list[list[FuranLevel]], ln_priors: Array) -> Array:
    """Return the weights of the grid: a row for each level of each unit, and one for a unit that has no level."""
    rows: list[tuple[PaperFacts, FuranLevel | None]] = []
    for unit, own in zip(units, levels, strict=True):
        rows += [(unit, level) for level in own] or [(unit, None)]
    ln_weights = ln_priors.copy()
    with_furans = {}
    for index, (unit, level) in enumerate(rows):
        if unit.paper_points:
            ln_weights[index] += _ln_paper_likelihood(unit)
        if level:
            with_furans[index] = (unit, level)
        elif not unit.paper_points:
            ln_weights[index] += _LN_STILL_IN_SERVICE
    if with_furans:
        ln_weights[list(with_furans)] += _ln_furan_likelihoods(list(with_furans.values()))
    return column([level.reading.chance if level else 1.0 for _, level in rows]) * _normalised(ln_weights)


def _percentiles_of_share(weights: Array) -> list[list[float]]:
    below = np.insert(weights.cumsum(axis=1), 0, 0.0, axis=1)
    shares: list[list[float]] = np.exp([np.interp(PERCENTILES, row, LN_EDGES) for row in below]).tolist()
    return shares


def _dated(values: Array | None, years_ago: Array | None) -> tuple[list[float], list[float]]:
    if values is None:
        return [], []
    return values.tolist(), [0.0] * values.size if years_ago is None else years_ago.tolist()


def _age_years(inputs: PaperLifeInputs, oldest_sample_years: float) -> float:
    if inputs.age_years is None:
        return max(ASSUMED_AGE_YEARS, oldest_sample_years + 10)
    # Paper that a sample shows to be worn had been in service for some time when it was taken.
    return max(inputs.age_years, oldest_sample_years + _YOUNGEST_YEARS)


def _ln_prior(ln_share_expected: Array, ln_sd: Array) -> Array:
    """Logistic in the logarithm: its long tails let a test result overrule an assumed duty."""
    z = (_OPEN_LN_EDGES - ln_share_expected) / (LOGISTIC_SCALE * ln_sd)
    softplus = np.logaddexp(0, z)
    ln_mass: Array = z[:, 1:] + np.log(-np.expm1(z[:, :-1] - z[:, 1:])) - softplus[:, 1:] - softplus[:, :-1]
    return ln_mass


def _ln_paper_likelihood(unit: PaperFacts) -> Array:
    years = np.array([point.years for point in unit.paper_points])
    ln_dp = np.log([point.dp for point in unit.paper_points])
    # A sample from early life shows the paper as made, and says nothing of the place that ages fastest since.
    weights = np.maximum(unit.age_years + years, 0.01 * unit.age_years) ** 2
    weights /= weights.sum()
    misfit = (ln_dp - np.log(past_dp(years, unit.age_years, unit.dp_new))) @ weights
    ln_likelihood: Array = -0.5 * misfit**2 / (PAPER_PLACE_LN_SD**2 + PAPER_SAMPLE_LN_SD**2 * (weights @ weights))
    return ln_likelihood


def _ln_furan_likelihoods(rows: list[tuple[PaperFacts, FuranLevel]]) -> Array:
    expected_dp = np.array([past_dp(level.years, unit.age_years, unit.dp_new) @ level.weights for unit, level in rows])
    shown_dp = column([level.dp * (1 + _PAPER_BIAS_DP[unit.inputs.paper][0]) for unit, level in rows])
    variance = column([level.variance + correlation_sd_dp(level.dp, unit.inputs) ** 2 for unit, level in rows])
    sd_dp = np.sqrt(variance)
    z = (shown_dp - expected_dp) / sd_dp
    ln_likelihood: Array = -0.5 * z**2

    # Oil can lose 2FAL in many ways, so too little of it does not argue long with a measured DP.
    overruled = np.array([[bool(unit.paper_points)] for unit, _ in rows]) & (z > 0)
    ln_likelihood[overruled] = -2.5 * np.log1p(z[overruled] ** 2 / 5)
    kinder_dp = column([_excess_by_vuarchex_dp(level.dp) for _, level in rows])
    ln_likelihood = np.logaddexp(ln_likelihood, _LN_ODDS_OF_VUARCHEX - 0.5 * (z + kinder_dp / sd_dp) ** 2)

    bounds = np.array([level.reading.upper_bound_only for _, level in rows])
    ln_likelihood[bounds] = -0.5 * np.minimum(z[bounds], 0.0) ** 2 + _LN_STILL_IN_SERVICE
    return ln_likelihood


def _excess_by_vuarchex_dp(chendong_dp: float) -> float:
    return max(CORRELATIONS["vuarchex"].dp(chendong_furfural_ppm(chendong_dp)) - chendong_dp, 0.0)


def _normalised(ln_weights: Array) -> Array:
    weights: Array = np.exp(ln_weights - ln_weights.max(axis=1, keepdims=True))
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
