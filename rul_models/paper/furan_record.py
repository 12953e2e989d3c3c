"""Reads a unit's 2FAL results as evidence of its DP: which to believe, and how much.

Results are turned into Chendong's DP and averaged with the newest counting most. Only that level is evidence. The
slope between samples is mostly laboratory scatter, unless it is a surge too large to be.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from rul_models.interface import DpPoint
from rul_models.paper.correlations import DETECTION_LIMIT_PPM, SAMPLE_SD_DP, chendong_dp

FLOOR_PPM = DETECTION_LIMIT_PPM / 2  # stands for anything below detection
DRIFT_DP = 14.0  # a year, as a random walk: 2FAL moves between paper and oil with temperature and moisture
_USUAL_SCATTER_WEIGHT = 4  # the usual scatter counts as this many of the unit's own samples
_JUMP_DP = 3 * SAMPLE_SD_DP  # a factor of 3.5 in 2FAL
_TELLING_DP = chendong_dp(0.1)  # less 2FAL than this comes and goes without meaning
_ALARMING_DP = chendong_dp(0.25)
_LONGEST_SURGE = 6
_SURGE_RATE_FACTOR = 2.0
_RECOVERY_YEARS = 3.0  # for the paper to give 2FAL back to treated oil
_UNCONFIRMED_CHANCE = 0.7  # above a half, so that a bad result stands until a retest clears it
_LONE_FIRST_CHANCE = 0.2


class Sample(NamedTuple):
    years: float  # from now, so never positive
    dp: float  # by Chendong
    position: int


@dataclass(frozen=True)
class Level:
    """One reading of the record: a weighted mean of samples, and the chance that it is the right reading."""

    chance: float
    years: list[float]
    weights: list[float]
    dp: float
    variance: float  # from the samples' scatter and drift; the correlation's own error comes on top
    sample_variance: float
    surge_factor: float = 1.0  # the recent rate over the lifelong one
    upper_bound_only: bool = False  # the oil was just treated, so the paper may be any amount older


@dataclass(frozen=True)
class FuranRecord:
    levels: list[Level] = field(default_factory=list)  # the likeliest first
    points: list[DpPoint] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_furans(
    furfural_ppm: list[float], years_ago: list[float], treated_years_ago: list[float], age_years: float, dp_new: float
) -> FuranRecord:
    # Of two results on one day the worse comes last, so that the order they were given in does not matter.
    ordered = sorted(zip(years_ago, furfural_ppm, strict=True), key=lambda pair: (-pair[0], pair[1]))
    samples = [Sample(-ago, chendong_dp(max(ppm, FLOOR_PPM)), position) for position, (ago, ppm) in enumerate(ordered)]
    warnings: list[str] = []
    kept = samples
    for ago in sorted(treated_years_ago, reverse=True):
        kept = _despite_treatment(kept, -ago)
    if not kept:
        warnings.append(
            "Every 2FAL sample is from freshly treated oil, so it shows only the least that the paper has aged."
        )
        kept, levels = samples, [_level(samples, 1.0, upper_bound_only=True)]
    else:
        if len(kept) < len(samples):
            warnings.append(f"2FAL results lowered by oil treatment were set aside ({len(samples) - len(kept)}).")
        elif any(-ago <= kept[0].years for ago in treated_years_ago):
            warnings.append(
                "The oil was treated before the first 2FAL sample, so the paper may be older than it shows."
            )
        kept = _despite_falls(kept, warnings)
        kept, levels = _readings(kept, age_years, dp_new, warnings)
    used = {sample.position for sample in kept}
    points = [DpPoint(s.years, min(max(s.dp, 50.0), dp_new), "furfural", s.position in used) for s in samples]
    return FuranRecord(levels, points, warnings)


def _despite_treatment(samples: list[Sample], treated_years: float) -> list[Sample]:
    """Treatment takes 2FAL out of the oil and gives the paper nothing back, so lower results after it do not count."""
    before = [sample for sample in samples if sample.years < treated_years]
    if not before:
        recovered = [sample for sample in samples if sample.years >= treated_years + _RECOVERY_YEARS]
        return recovered or [sample for sample in samples if sample.dp < _ALARMING_DP]
    level_dp = min(median(sample.dp for sample in before[-3:]), before[-1].dp)
    return before + [sample for sample in samples[len(before) :] if sample.dp <= level_dp]


def _despite_falls(samples: list[Sample], warnings: list[str]) -> list[Sample]:
    """Drop results far below a level that two earlier samples had shown: paper does not grow younger."""
    kept: list[Sample] = []
    shown_dp = math.inf
    for sample in samples:
        if shown_dp < _TELLING_DP and sample.dp > shown_dp + _JUMP_DP:
            continue
        if kept:
            shown_dp = min(shown_dp, max(sample.dp, min(kept[-1].dp, kept[-2:][0].dp)))
        kept.append(sample)
    if len(kept) < len(samples):
        warnings.append(
            f"2FAL results far below the level shown earlier were set aside ({len(samples) - len(kept)}): "
            "the oil may have been treated, or the result is wrong."
        )
    return kept


def _readings(
    samples: list[Sample], age_years: float, dp_new: float, warnings: list[str]
) -> tuple[list[Sample], list[Level]]:
    """The samples believed, and the one or two ways to read them."""
    count, factor = _surge(samples, age_years, dp_new)
    if count > 1:
        warnings.append("2FAL has risen sharply, so the paper is now ageing faster than it used to.")
        return samples, [_level(samples[-count:], 1.0, factor)]
    if count == 1:
        warnings.append(
            "The latest 2FAL is far above the earlier ones. It stands until a retest clears it: retest soon."
        )
        earlier = _without_outliers(samples[:-1])
        levels = [_level(samples[-1:], _UNCONFIRMED_CHANCE, factor), _level(earlier, 1 - _UNCONFIRMED_CHANCE)]
        return [*earlier, samples[-1]], levels
    first, later = samples[0], samples[1:]
    if later and first.dp < _ALARMING_DP and first.dp < min(sample.dp for sample in later[:3]) - _JUMP_DP:
        warnings.append(
            "The first 2FAL is far above the next: either it is wrong or the oil was treated. Both are allowed for."
        )
        chance = _UNCONFIRMED_CHANCE if len(later) == 1 else _LONE_FIRST_CHANCE
        later = _without_outliers(later)
        levels = [_level([first], chance), _level(later, 1 - chance)]
        return [first, *later], sorted(levels, key=lambda level: -level.chance)
    kept = _without_outliers(samples)
    if len(kept) < len(samples):
        warnings.append(f"2FAL results far from their neighbours were set aside ({len(samples) - len(kept)}).")
    return kept, [_level(kept, 1.0)]


def _surge(samples: list[Sample], age_years: float, dp_new: float) -> tuple[int, float]:
    """How many of the latest samples stand far above those before, and how much faster the ageing that implies."""
    if samples[-1].dp > _ALARMING_DP:
        return 0, 1.0
    found = (0, 1.0)
    widest = _JUMP_DP
    for count in range(1, min(len(samples), _LONGEST_SURGE + 1)):
        recent, earlier = samples[-count:], samples[-count - 5 : -count]
        recent_dp, earlier_dp = max(s.dp for s in recent), median(s.dp for s in earlier)
        # Once two samples confirm a surge, it is not handed back to the latest alone.
        if earlier_dp - recent_dp <= (_JUMP_DP if found[0] == 1 and samples[-1].dp > recent_dp - _JUMP_DP else widest):
            continue
        state, earlier_state = 1 / max(recent_dp, 100.0), 1 / min(max(earlier_dp, 100.0), dp_new)
        years = max(median(s.years for s in recent) - median(s.years for s in earlier), 1.0)
        factor = (
            (state - earlier_state) / years / (max(state - 1 / dp_new, 1e-9) / max(age_years + recent[-1].years, 1.0))
        )
        if factor > _SURGE_RATE_FACTOR or (count == 1 and earlier[-1].years > recent[0].years - 2):
            found, widest = (count, max(factor, 1.0)), earlier_dp - recent_dp
    return found


def _without_outliers(samples: list[Sample]) -> list[Sample]:
    """Judge each sample by the median of the five around it, where those are near enough in time to judge by."""
    if len(samples) < 3:
        return samples
    dps = [sample.dp for sample in samples]
    last_start = max(len(samples) - 5, 0)
    kept = []
    for index, sample in enumerate(samples):
        start = min(max(index - 2, 0), last_start)
        window = sorted(dps[start : start + 5])
        if abs(sample.dp - window[len(window) // 2]) <= _JUMP_DP or (
            sample is samples[-1] and sample.dp < _ALARMING_DP
        ):
            kept.append(sample)
    return kept


def _level(samples: list[Sample], chance: float, surge_factor: float = 1.0, *, upper_bound_only: bool = False) -> Level:
    """A Kalman filter for a drifting level, kept as weights so that each hypothesis can be averaged in the same way."""
    steps = list(pairwise(samples))
    scatter = sum((later.dp - earlier.dp) ** 2 for earlier, later in steps) / 2
    sample_variance = (_USUAL_SCATTER_WEIGHT * SAMPLE_SD_DP**2 + scatter) / (_USUAL_SCATTER_WEIGHT + len(steps))
    variance, gains = sample_variance, [1.0]
    for earlier, later in steps:
        variance += DRIFT_DP**2 * (later.years - earlier.years)
        gains.append(variance / (variance + sample_variance))
        variance *= 1 - gains[-1]
    weights, remaining = [], 1.0
    for gain in reversed(gains):
        weights.append(gain * remaining)
        remaining *= 1 - gain
    weights.reverse()
    dp = sum(weight * sample.dp for weight, sample in zip(weights, samples, strict=True))
    years = [sample.years for sample in samples]
    return Level(chance, years, weights, dp, variance, sample_variance, surge_factor, upper_bound_only)
