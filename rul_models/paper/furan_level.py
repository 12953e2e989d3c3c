"""Averages a run of 2FAL results into one level of DP, with the newest counting most."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.batches import Runs
from rul_models.paper.correlations import DETECTION_LIMIT_PPM, SAMPLE_SD_DP, chendong_dp

FLOOR_PPM = DETECTION_LIMIT_PPM / 2  # stands for anything below detection
DRIFT_DP = 17.0  # a year, as a random walk: 2FAL moves between paper and oil with temperature and moisture
_USUAL_SCATTER_WEIGHT = 16  # the usual scatter counts as this many of the unit's own samples
_FULL_WEIGHT_WITHIN_DP = 25.0  # of the level; a sample further off counts for less (Huber's weights)
_REWEIGHTINGS = 4
FLOOR_DP = chendong_dp(FLOOR_PPM)


@dataclass(slots=True)
class FuranPoint:
    """One 2FAL result."""

    years: float  # from now, so never positive
    dp: float  # by Chendong
    position: int  # among all the results, oldest first


@dataclass(slots=True)
class FuranReading:
    """One reading of the record: the samples to believe, and the chance that it is the right reading."""

    samples: list[FuranPoint]
    chance: float = 1.0
    surge_factor: float = 1.0  # the recent rate over the lifelong one
    upper_bound_only: bool = False  # the oil was just treated, so the paper may be any amount older


@dataclass(slots=True)
class FuranLevel:
    """The weighted mean of a reading's samples. The weights are kept, so that a DP path can be averaged likewise."""

    reading: FuranReading
    years: Array
    weights: Array
    dp: float
    variance: float  # from the samples' scatter and drift; the correlation's own error comes on top
    sample_variance: float


def average_levels(readings: Sequence[FuranReading]) -> list[FuranLevel]:
    """Return the level of each reading, by a Kalman filter for a drifting level."""
    if not readings:
        return []
    runs = Runs([len(reading.samples) for reading in readings])
    years = np.array([sample.years for reading in readings for sample in reading.samples])
    dps = np.array([sample.dp for reading in readings for sample in reading.samples])
    scatters = runs.sums(runs.steps(dps) ** 2) / 2
    usual_scatter = _USUAL_SCATTER_WEIGHT * SAMPLE_SD_DP**2
    sample_variances = ((usual_scatter + scatters) / (_USUAL_SCATTER_WEIGHT + runs.lengths - 1)).tolist()
    drifts = runs.split(DRIFT_DP**2 * runs.steps(years))
    filter_weights, variances = zip(*map(_filter_level, drifts, sample_variances), strict=True)
    weights = _robust_weights(np.concatenate(filter_weights), dps, runs)
    level_dps = runs.sums(dps * weights).tolist()
    return list(
        map(FuranLevel, readings, runs.split(years), runs.split(weights), level_dps, variances, sample_variances)
    )


def _filter_level(drifts: Array, sample_variance: float) -> tuple[list[float], float]:
    """Return each sample's share in the final level, and that level's variance.

    `drifts` holds the variance that the level gains before each sample.
    """
    variance, gains = sample_variance, [1.0]
    for drift in drifts[1:].tolist():
        variance += drift
        gain = variance / (variance + sample_variance)
        variance *= 1.0 - gain
        gains.append(gain)
    return _weights_of(gains), variance


def _weights_of(gains: list[float]) -> list[float]:
    """Return each sample's share in the final level: its gain, less what the later samples took from it."""
    weights, remaining = [], 1.0
    for gain in reversed(gains):
        weights.append(gain * remaining)
        remaining *= 1.0 - gain
    return weights[::-1]


def _robust_weights(weights: Array, dps: Array, runs: Runs) -> Array:
    """Return the weights with those of stray samples lowered, so that one poor analysis moves the level little."""
    robust = weights
    for _ in range(_REWEIGHTINGS):
        level_dps = runs.repeat(runs.sums(dps * robust))
        lowered = weights / np.maximum(np.abs(dps - level_dps), _FULL_WEIGHT_WITHIN_DP)
        robust = lowered / runs.repeat(runs.sums(lowered))
    # Of two samples, neither can be called the stray one.
    return np.where(runs.repeat(runs.lengths) < 3, weights, robust)
