"""Percentiles of remaining life, and the words for them."""

import math
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import RulYears

Z95 = NormalDist().inv_cdf(0.95)
PLANNING_HORIZON_YEARS = 50.0
_DRAWS = 499


@cache
def normal_draws() -> Array:
    """Three rows of standard normal draws on a fixed lattice.

    Every call sees the same draws, so answers repeat and a worse input can never look better by luck.
    """
    levels = np.array([NormalDist().inv_cdf((rank + 0.5) / _DRAWS) for rank in range(_DRAWS)])
    ranks = np.arange(_DRAWS) - _DRAWS // 2
    return np.array([levels[(ranks * stride + _DRAWS // 2) % _DRAWS] for stride in (1, 191, 139)])


@lru_cache
def student_t95(degrees_of_freedom: int) -> float:
    """The 95th percentile of Student's t (Abramowitz and Stegun 26.7.5), without the cost of importing scipy."""
    if degrees_of_freedom <= 3:
        return (6.313752, 2.919986, 2.353363)[degrees_of_freedom - 1]
    z = Z95
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + math.fsum(term / degrees_of_freedom**power for power, term in enumerate(terms, 1))


def reported(years: float, horizon_years: float | None = None) -> float | None:
    """Years as an estimate gives them: never below 0, and None if never reached or beyond the horizon."""
    if years == math.inf or (horizon_years is not None and years > horizon_years):
        return None
    return 0.0 if years <= 0 else significant(years)


def significant(value: float, digits: int = 6) -> float:
    return float(f"{value:.{digits}g}")


def rul_years(nominal: float, p05: float, p50: float, p95: float, horizon_years: float | None = None) -> RulYears:
    median = reported(p50, horizon_years)
    at_face_value = median if nominal == p50 else reported(nominal, horizon_years)
    return RulYears(at_face_value, reported(p05, horizon_years), median, reported(p95, horizon_years))


def from_draws(nominal: float, years: Array, horizon_years: float | None = None) -> RulYears:
    ordered = np.sort(years)
    p05, p50, p95 = (ordered[int(share * ordered.size)] for share in (0.05, 0.5, 0.95))
    return rul_years(nominal, p05, p50, p95, horizon_years)


def from_lognormal_life(life_years: float, ln_sd: float, used_years: float, horizon_years: float | None) -> RulYears:
    """What is left of a whole life that is known to within a factor."""
    factor = math.exp(Z95 * ln_sd)
    left = life_years - used_years
    return rul_years(left, life_years / factor - used_years, left, life_years * factor - used_years, horizon_years)


def from_bands(years: Array, margin: Array, half_width: Array) -> list[RulYears]:
    """Return when each row's path, and the edges of its band, first use up the `margin` left to a limit.

    Each row of `years` ends at its horizon.
    """
    early, middle, late = (_first_zeros(years, margin + side * half_width).tolist() for side in (-1, 0, 1))
    return list(map(rul_years, middle, early, middle, late))


def _first_zeros(years: Array, margin: Array) -> Array:
    rows, index = np.arange(len(margin)), (margin <= 0).argmax(axis=1)
    before, after = margin[rows, index - 1], margin[rows, index]
    share = np.divide(before, before - after, out=np.zeros(rows.size), where=index > 0)
    crossing = years[rows, index - 1] + share * (years[rows, index] - years[rows, index - 1])
    from_the_start = np.where(after > 0, math.inf, 0.0)
    return np.where(index > 0, crossing, from_the_start)


def figure(years: float | None, horizon_years: float | None = None) -> str:
    if years is None:
        return "never" if horizon_years is None else f"more than {horizon_years:g}"
    return f"{years:.1f}".removesuffix(".0") if years < 10 else f"{years:,.0f}"


def chance_text(chance: float) -> str:
    """Return a chance as a percentage of two digits, which never claims certainty."""
    if chance > 0.99:
        return "over 99 %"
    if chance < 0.001:
        return "under 0.1 %"
    decimals = 1 if chance < 0.0995 else 0
    return f"{100 * chance:.{decimals}f} %"


def in_words(rul: RulYears, horizon_years: float | None = None, then: str = "") -> str:
    """Such as "about 12 years{then} (90 % interval 3.1 to more than 50)"."""
    middle = figure(rul.nominal, horizon_years)
    low, high = figure(rul.p05, horizon_years), figure(rul.p95, horizon_years)
    if rul.nominal is None:
        lead = middle if horizon_years is None else f"{middle} years"
    else:
        lead = f"about {middle} year{'' if middle == '1' else 's'}"
    return lead + then if low == middle == high else f"{lead}{then} (90 % interval {low} to {high})"
