"""Averages a run of 2FAL results into one level of DP, with the newest counting most."""

import operator
from dataclasses import dataclass
from itertools import pairwise

from rul_models.paper.correlations import DETECTION_LIMIT_PPM, SAMPLE_SD_DP, chendong_dp

FLOOR_PPM = DETECTION_LIMIT_PPM / 2  # stands for anything below detection
DRIFT_DP = 17.0  # a year, as a random walk: 2FAL moves between paper and oil with temperature and moisture
_USUAL_SCATTER_WEIGHT = 16  # the usual scatter counts as this many of the unit's own samples
_FULL_WEIGHT_WITHIN_DP = 25.0  # of the level; a sample further off counts for less (Huber's weights)
_REWEIGHTINGS = 4
_FLOOR_DP = chendong_dp(FLOOR_PPM)


@dataclass(slots=True)
class FuranPoint:
    """One 2FAL result."""

    years: float  # from now, so never positive
    dp: float  # by Chendong
    position: int  # among all the results, oldest first


@dataclass(frozen=True)
class FuranLevel:
    """One reading of the record: a weighted mean of samples, and the chance that it is the right reading."""

    chance: float
    years: list[float]
    weights: list[float]
    dp: float
    variance: float  # from the samples' scatter and drift; the correlation's own error comes on top
    sample_variance: float
    undetected_share: float  # of the weights, on results below detection
    surge_factor: float = 1.0  # the recent rate over the lifelong one
    upper_bound_only: bool = False  # the oil was just treated, so the paper may be any amount older


def average_level(
    samples: list[FuranPoint], *, chance: float = 1.0, surge_factor: float = 1.0, upper_bound_only: bool = False
) -> FuranLevel:
    """Run a Kalman filter for a drifting level. Its weights are kept, so that a DP path can be averaged likewise."""
    steps = list(pairwise(samples))
    scatter = sum((later.dp - earlier.dp) ** 2 for earlier, later in steps) / 2
    sample_variance = (_USUAL_SCATTER_WEIGHT * SAMPLE_SD_DP**2 + scatter) / (_USUAL_SCATTER_WEIGHT + len(steps))
    variance, gains = sample_variance, [1.0]
    for earlier, later in steps:
        variance += DRIFT_DP**2 * (later.years - earlier.years)
        gains.append(variance / (variance + sample_variance))
        variance *= 1 - gains[-1]
    dps = [sample.dp for sample in samples]
    weights = _robust_weights(_weights_of(gains), dps)
    undetected_share = sum(weight for weight, dp in zip(weights, dps, strict=True) if dp >= _FLOOR_DP)
    years = [sample.years for sample in samples]
    return FuranLevel(
        chance,
        years,
        weights,
        _mean(dps, weights),
        variance,
        sample_variance,
        undetected_share,
        surge_factor,
        upper_bound_only,
    )


def _mean(values: list[float], weights: list[float]) -> float:
    return float(sum(map(operator.mul, values, weights)))


def _robust_weights(weights: list[float], dps: list[float]) -> list[float]:
    """Return the weights with those of stray samples lowered, so that one poor analysis moves the level little."""
    if len(dps) < 3:
        return weights  # Of two samples, neither can be called the stray one.
    robust = weights
    for _ in range(_REWEIGHTINGS):
        level_dp = _mean(dps, robust)
        lowered = [
            weight / max(abs(dp - level_dp), _FULL_WEIGHT_WITHIN_DP) for weight, dp in zip(weights, dps, strict=True)
        ]
        total = sum(lowered)
        robust = [weight / total for weight in lowered]
    return robust


def _weights_of(gains: list[float]) -> list[float]:
    """Return each sample's share in the final level: its gain, less what the later samples took from it."""
    weights, remaining = [], 1.0
    for gain in reversed(gains):
        weights.append(gain * remaining)
        remaining *= 1 - gain
    return weights[::-1]
