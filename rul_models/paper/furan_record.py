"""Reads a unit's 2FAL results as evidence of its DP: which to believe, and how much.

Results are turned into Chendong's DP and averaged with the newest counting most. Only that level is evidence. The
slope between samples is mostly laboratory scatter, unless it is a surge too large to be. More 2FAL means a lower DP.
No limit here is sharp: a record near one is read both ways, so that a small change in it moves the life little.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from statistics import median
from typing import NamedTuple

from rul_models.interface import DpPoint
from rul_models.paper.correlations import SAMPLE_SD_DP, chendong_dp, chendong_furfural_ppm
from rul_models.paper.furan_level import FLOOR_DP, FLOOR_PPM, FuranPoint, FuranReading

_JUMP_DP = 3 * SAMPLE_SD_DP  # a factor of 3.5 in 2FAL
_MEANINGFUL_DP = chendong_dp(0.1)  # less 2FAL than this comes and goes without meaning
_ALARMING_DP = chendong_dp(0.25)
_LOWEST_DRAWN_DP, _LOWEST_SURGE_DP = 50.0, 100.0
_NEIGHBOURS = 5  # the samples that make a baseline, or that an outlier is judged by
_MOST_SAMPLES_IN_A_SURGE = 6
_SURGE_RATE_FACTOR = 2.0
_SUDDEN_YEARS = 2.0
_RECOVERY_YEARS = 3.0  # for the paper to give 2FAL back to treated oil
_UNCONFIRMED_CHANCE = 0.7  # above a half, so that a bad result stands until a retest clears it
_CONTRADICTED_FIRST_CHANCE = 0.2
_BLUR_DP = 0.6 * SAMPLE_SD_DP  # each limit lies anywhere within this of its place: a factor of 1.3 in 2FAL
_FALLS_SET_ASIDE = (
    "2FAL results far below the level shown earlier were set aside ({}): "
    "the oil may have been treated, or the result is wrong."
)
_HALVINGS = 5  # to find where in that range the reading changes


@dataclass(slots=True)
class FuranRecord:
    readings: list[FuranReading] = field(default_factory=list)  # the likeliest first
    points: list[DpPoint] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class _Interpretation(NamedTuple):
    believed: list[FuranPoint]
    readings: list[FuranReading]
    warnings: list[str]


class _Limits(NamedTuple):
    jump_dp: float
    meaningful_dp: float
    alarming_dp: float
    surge_rate_factor: float

    @classmethod
    def shifted(cls, by_dp: float) -> "_Limits":
        """Return the limits, each made harder to pass by the same factor in 2FAL."""
        factor = chendong_furfural_ppm(0) / chendong_furfural_ppm(by_dp)
        return cls(_JUMP_DP + by_dp, _MEANINGFUL_DP - by_dp, _ALARMING_DP - by_dp, _SURGE_RATE_FACTOR * factor)


_MILDEST, _USUAL = _Limits.shifted(-_BLUR_DP), _Limits.shifted(0)


class _Surge(NamedTuple):
    samples: int  # how many of the latest samples stand far above those before
    rate_factor: float  # the recent rate of ageing over the lifelong one


def read_furans(
    furfural_ppm: list[float], years_ago: list[float], treated_years_ago: list[float], age_years: float, dp_new: float
) -> FuranRecord:
    """Return the ways to read the results, and which results were believed."""
    samples = _in_time_order(furfural_ppm, years_ago)
    usable = samples
    for ago in sorted(treated_years_ago, reverse=True):
        usable = _without_treated_results(usable, -ago)

    if usable:
        believed, readings, reading_warnings = _read(usable, age_years, dp_new)
        warnings = _treatment_warnings(samples, usable, treated_years_ago) + reading_warnings
    else:
        believed, readings = samples, [FuranReading(samples, upper_bound_only=True)]
        warnings = [
            "Every 2FAL sample is from freshly treated oil, so it shows only the least that the paper has aged."
        ]

    used = {sample.position for sample in believed}
    points = [
        DpPoint(sample.years, _drawn_dp(sample.dp, dp_new), "furfural", sample.position in used) for sample in samples
    ]
    return FuranRecord(readings, points, warnings)


def _read(samples: list[FuranPoint], age_years: float, dp_new: float) -> _Interpretation:
    """Return the readings under all the limits. The usual ones decide which samples are drawn, and what is said."""

    def under(limits: _Limits) -> _Interpretation:
        plausible = _without_falls(samples, limits)
        found = _interpret(plausible, age_years, dp_new, limits)
        if len(plausible) < len(samples):
            found.warnings.insert(0, _FALLS_SET_ASIDE.format(len(samples) - len(plausible)))
        return found

    if min(sample.dp for sample in samples) >= _MILDEST.meaningful_dp:
        return under(_USUAL)
    mildest = under(_MILDEST)
    if not mildest.warnings:
        return mildest  # As in most units. What the mildest limits let pass, all do.
    readings = _blended(mildest.readings, lambda by_dp: under(_Limits.shifted(by_dp)).readings)
    return under(_USUAL)._replace(readings=readings)


def _blended(at_mildest: list[FuranReading], read: Callable[[float], list[FuranReading]]) -> list[FuranReading]:
    """Return the readings from the mildest limits to the strictest, each weighted by its part of that range."""
    blended: dict[tuple[float, ...], FuranReading] = {}

    def add(readings: list[FuranReading], share: float) -> None:
        for reading in readings:
            key = (reading.surge_factor, *(sample.position for sample in reading.samples))
            blended.setdefault(key, replace(reading, chance=0.0)).chance += share * reading.chance

    def cover(low_dp: float, at_low: list[FuranReading], at_high: list[FuranReading], share: float) -> None:
        if at_low == at_high or share <= 2**-_HALVINGS:
            add(at_low, share / 2)
            add(at_high, share / 2)
            return
        middle_dp = low_dp + share * _BLUR_DP
        at_middle = read(middle_dp)
        cover(low_dp, at_low, at_middle, share / 2)
        cover(middle_dp, at_middle, at_high, share / 2)

    cover(-_BLUR_DP, at_mildest, read(_BLUR_DP), 1.0)
    return sorted(blended.values(), key=lambda reading: -reading.chance)


def _drawn_dp(dp: float, dp_new: float) -> float:
    if dp < _LOWEST_DRAWN_DP:
        return _LOWEST_DRAWN_DP
    return dp if dp < dp_new else dp_new


def _in_time_order(furfural_ppm: list[float], years_ago: list[float]) -> list[FuranPoint]:
    # Of two results on one day the worse comes last, so that the order they were given in does not matter.
    ordered = sorted(zip([-ago for ago in years_ago], furfural_ppm, strict=True))
    return [
        FuranPoint(years, chendong_dp(ppm) if ppm > FLOOR_PPM else FLOOR_DP, position)
        for position, (years, ppm) in enumerate(ordered)
    ]


def _without_treated_results(samples: list[FuranPoint], treated_years: float) -> list[FuranPoint]:
    """Drop the results that a treatment lowered. It takes 2FAL out of the oil, and gives the paper nothing back."""
    before = [sample for sample in samples if sample.years < treated_years]
    if not before:
        recovered = [sample for sample in samples if sample.years >= treated_years + _RECOVERY_YEARS]
        return recovered or [sample for sample in samples if sample.dp < _ALARMING_DP]
    level_dp = min(median(sample.dp for sample in before[-3:]), before[-1].dp)
    return before + [sample for sample in samples[len(before) :] if sample.dp <= level_dp]


def _treatment_warnings(
    samples: list[FuranPoint], usable: list[FuranPoint], treated_years_ago: list[float]
) -> list[str]:
    if len(usable) < len(samples):
        return [f"2FAL results lowered by oil treatment were set aside ({len(samples) - len(usable)})."]
    if any(-ago <= usable[0].years for ago in treated_years_ago):
        return ["The oil was treated before the first 2FAL sample, so the paper may be older than it shows."]
    return []


def _lie_close(samples: list[FuranPoint], limits: _Limits) -> bool:
    """Return True if no two results are a jump apart. There is then no fall, surge, step or outlier to look for."""
    dps = [sample.dp for sample in samples]
    return max(dps) - min(dps) <= limits.jump_dp


def _without_falls(samples: list[FuranPoint], limits: _Limits) -> list[FuranPoint]:
    """Drop results far below a level that two earlier samples had shown: paper does not grow younger."""
    if _lie_close(samples, limits) or min([sample.dp for sample in samples]) >= limits.meaningful_dp:
        return samples
    kept: list[FuranPoint] = []
    shown_twice_dp = math.inf
    for sample in samples:
        if shown_twice_dp < limits.meaningful_dp and sample.dp > shown_twice_dp + limits.jump_dp:
            continue
        if kept:
            worst_before_dp = min(earlier.dp for earlier in kept[-2:])
            shown_twice_dp = min(shown_twice_dp, max(sample.dp, worst_before_dp))
        kept.append(sample)
    return kept


def _interpret(samples: list[FuranPoint], age_years: float, dp_new: float, limits: _Limits) -> _Interpretation:
    """Choose between a surge, a step, a doubtful last or first result, and a steady record."""
    if _lie_close(samples, limits):
        return _Interpretation(samples, [FuranReading(samples)], [])
    surge = _find_surge(samples, age_years, dp_new, limits)
    if surge.samples > 1:
        reading = FuranReading(samples[-surge.samples :], surge_factor=surge.rate_factor)
        warning = "2FAL has risen sharply, so the paper is now ageing faster than it used to."
        return _Interpretation(samples, [reading], [warning])
    if surge.samples == 1:
        return _with_doubtful_latest(samples, surge, limits)
    if since_step := _samples_since_step(samples, limits):
        warning = "2FAL has stepped up and stayed up, so the earlier results no longer count."
        return _Interpretation(samples, [FuranReading(since_step)], [warning])
    if _first_stands_alone(samples, limits):
        return _with_doubtful_first(samples, limits)
    kept = _without_outliers(samples, limits)
    warnings = []
    if len(kept) < len(samples):
        warnings.append(f"2FAL results far from their neighbours were set aside ({len(samples) - len(kept)}).")
    return _Interpretation(kept, [FuranReading(kept)], warnings)


def _with_doubtful_latest(samples: list[FuranPoint], surge: _Surge, limits: _Limits) -> _Interpretation:
    earlier, latest = _without_outliers(samples[:-1], limits), samples[-1]
    readings = [
        FuranReading([latest], chance=_UNCONFIRMED_CHANCE, surge_factor=surge.rate_factor),
        FuranReading(earlier, chance=1 - _UNCONFIRMED_CHANCE),
    ]
    warning = "The latest 2FAL is far above the earlier ones. It counts until a retest disproves it, so retest soon."
    return _Interpretation([*earlier, latest], readings, [warning])


def _samples_since_step(samples: list[FuranPoint], limits: _Limits) -> list[FuranPoint]:
    """Return the two or three latest samples, if they are all far above the five before. They are no outliers."""
    for count in (3, 2):
        recent, earlier = samples[-count:], samples[-count - _NEIGHBOURS : -count]
        if len(earlier) < count:
            continue
        if median(sample.dp for sample in earlier) - max(sample.dp for sample in recent) > limits.jump_dp:
            return recent
    return []


def _first_stands_alone(samples: list[FuranPoint], limits: _Limits) -> bool:
    """Return True if the first result is alarming, and far above each of the next three."""
    first, following = samples[0], samples[1:4]
    if not following or first.dp >= limits.alarming_dp:
        return False
    return first.dp < min(sample.dp for sample in following) - limits.jump_dp


def _with_doubtful_first(samples: list[FuranPoint], limits: _Limits) -> _Interpretation:
    first, later = samples[0], _without_outliers(samples[1:], limits)
    chance = _UNCONFIRMED_CHANCE if len(samples) == 2 else _CONTRADICTED_FIRST_CHANCE
    readings = [FuranReading([first], chance=chance), FuranReading(later, chance=1 - chance)]
    readings.sort(key=lambda reading: -reading.chance)
    warning = "The first 2FAL is far above the next: either it is wrong or the oil was treated. Both are allowed for."
    return _Interpretation([first, *later], readings, [warning])


def _find_surge(samples: list[FuranPoint], age_years: float, dp_new: float, limits: _Limits) -> _Surge:
    """Return the run of latest samples that stands furthest above the samples before it."""
    found = _Surge(0, 1.0)
    latest = samples[-1]
    if latest.dp > limits.alarming_dp:
        return found
    widest_fall_dp = limits.jump_dp
    for count in range(1, min(len(samples), _MOST_SAMPLES_IN_A_SURGE + 1)):
        recent, earlier = samples[-count:], samples[-count - _NEIGHBOURS : -count]
        recent_dp = max(sample.dp for sample in recent)
        fall_dp = median(sample.dp for sample in earlier) - recent_dp
        # A second sample that confirms the latest one need not show a wider fall than the latest did alone.
        confirms_latest = found.samples == 1 and latest.dp > recent_dp - limits.jump_dp
        needed_dp = limits.jump_dp if confirms_latest else widest_fall_dp
        if fall_dp <= needed_dp:
            continue
        factor = _rate_factor(recent, earlier, age_years, dp_new)
        sudden = count == 1 and earlier[-1].years > latest.years - _SUDDEN_YEARS
        if factor > limits.surge_rate_factor or sudden:
            found, widest_fall_dp = _Surge(count, max(factor, 1.0)), fall_dp
    return found


def _rate_factor(recent: list[FuranPoint], earlier: list[FuranPoint], age_years: float, dp_new: float) -> float:
    """Return the rate at which 1/DP rose from `earlier` to `recent`, over its mean rate since new."""
    recent_dp = max(_LOWEST_SURGE_DP, *(sample.dp for sample in recent))
    earlier_dp = min(max(median(sample.dp for sample in earlier), _LOWEST_SURGE_DP), dp_new)
    years_between = median(sample.years for sample in recent) - median(sample.years for sample in earlier)
    recent_rate = (1 / recent_dp - 1 / earlier_dp) / max(years_between, 1.0)
    lifelong_rate = max(1 / recent_dp - 1 / dp_new, 1e-9) / max(age_years + recent[-1].years, 1.0)
    return recent_rate / lifelong_rate


def _without_outliers(samples: list[FuranPoint], limits: _Limits) -> list[FuranPoint]:
    """Drop each sample that is far from the median of the five around it. An alarming latest one stays."""
    if len(samples) < 3:
        return samples
    last_start = max(len(samples) - _NEIGHBOURS, 0)
    dps = [sample.dp for sample in samples]
    kept = []
    least_dp, most_dp = min(dps), max(dps)
    for index, sample in enumerate(samples):
        if most_dp - limits.jump_dp <= sample.dp <= least_dp + limits.jump_dp:
            kept.append(sample)  # It is near every other.
            continue
        start = min(max(index - _NEIGHBOURS // 2, 0), last_start)
        window = sorted(dps[start : start + _NEIGHBOURS])
        near_the_others = abs(sample.dp - window[len(window) // 2]) <= limits.jump_dp
        alarming_latest = sample is samples[-1] and sample.dp < limits.alarming_dp
        if near_the_others or alarming_latest:
            kept.append(sample)
    return kept
