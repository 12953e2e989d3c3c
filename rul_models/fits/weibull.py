"""Weibull shape and scale by maximum likelihood, with right censoring and left truncation."""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Quantity, Trace
from rul_models.interface import ModelError

_SHAPES = (0.1, 50.0)
_Z975 = 1.959964
_FEW_FAILURES = 10


class WeibullFitInputs(FitInputs):
    time: Annotated[Array, Numbers(0, 1000, time_unit="years")] = Field(
        description="Age in years at failure, or when last seen working"
    )
    event: Annotated[Array, Numbers(0, 1)] | None = Field(None, description="1 if it failed, 0 if not")
    entry: Annotated[Array, Numbers(0, 1000, time_unit="years")] | None = Field(
        None, description="Age when its record begins"
    )


def fit_weibull(inputs: WeibullFitInputs) -> Fit:
    from scipy.optimize import brentq

    failed, entry = _checked(inputs)
    failures, oldest = int(failed.sum()), float(inputs.time.max())
    # In units of the oldest age no power overflows. Each unit adds hazard up to its exit, less that before its entry.
    ages = np.r_[inputs.time, entry] / oldest
    signs = np.repeat([1.0, -1.0], entry.size)[ages > 0]
    ln_ages = np.log(ages[ages > 0])
    mean_ln_failure = float(np.log(inputs.time[failed] / oldest).mean())

    def moments(shape: float) -> tuple[float, float, float]:
        powers = signs * np.exp(shape * ln_ages)
        return float(powers.sum()), float(powers @ ln_ages / powers.sum()), float(powers @ ln_ages**2 / powers.sum())

    def profile_slope(shape: float) -> float:
        return 1 / shape + mean_ln_failure - moments(shape)[1]

    if not profile_slope(_SHAPES[0]) > 0 > profile_slope(_SHAPES[1]):
        raise ModelError(
            f"these ages do not determine the shape: no best value lies between {_SHAPES[0]} and {_SHAPES[1]:g}"
        )
    shape = float(brentq(profile_slope, *_SHAPES, xtol=1e-12))
    total, first, second = moments(shape)
    ln_scale = math.log(total / failures) / shape
    shape_sd = 1 / math.sqrt(failures * (1 / shape**2 + second - first**2))
    ln_scale_sd = math.hypot(1 / math.sqrt(failures), (first - ln_scale) * shape_sd) / shape
    scale_years = oldest * math.exp(ln_scale)
    if ln_scale_sd > 10 or shape_sd > 2 * shape:
        raise ModelError("these ages do not determine the fit: there are too few failures, too early in life")

    warnings = [f"With only {failures} failures the fit is rough."] if failures < _FEW_FAILURES else []
    if inputs.event is None:
        warnings.append("There is no event column, so every unit is taken to have failed.")
    ln_likelihood = failures * (math.log(shape / scale_years) + (shape - 1) * (mean_ln_failure - ln_scale) - 1)
    return Fit(
        "weibull",
        f"Shape {shape:.4g} and scale {scale_years:.4g} years, from {failures:,} failures among {entry.size:,} units.",
        {"shape": _wald(shape, shape_sd / shape), "scale_years": _wald(scale_years, ln_scale_sd)},
        {
            "units": entry.size,
            "failures": failures,
            "mean_life_years": scale_years * math.gamma(1 + 1 / shape),
            "ln_likelihood": ln_likelihood,
        },
        warnings,
        "weibull",
        {
            "shape": shape,
            "scale_years": scale_years,
            "shape_ln_sd": shape_sd / shape,
            "scale_ln_sd": ln_scale_sd,
            "correlation": (first - ln_scale) * shape_sd / shape / ln_scale_sd,
        },
        [_survival_plot(inputs.time, failed, entry, shape, scale_years)],
    )


def _checked(inputs: WeibullFitInputs) -> tuple[NDArray[np.bool_], Array]:
    if inputs.event is not None and not np.isin(inputs.event, (0, 1)).all():
        raise ModelError("event must be 1 for a failure or 0 for a unit still working")
    failed = np.ones(inputs.time.size, dtype=bool) if inputs.event is None else inputs.event == 1
    entry = np.zeros(inputs.time.size) if inputs.entry is None else inputs.entry
    impossible = (entry > inputs.time) | (failed & (entry == inputs.time))
    if impossible.any():
        unit = int(impossible.argmax())
        raise ModelError(
            f"unit {unit + 1} has time {inputs.time[unit]:g}, which is not after its entry at {entry[unit]:g}"
        )
    if failed.sum() < 2:
        raise ModelError(f"shape and scale cannot be found from {failed.sum()} failure(s): two or more are needed")
    return failed, entry


def _wald(value: float, relative_sd: float) -> Quantity:
    """The usual symmetric interval; where it is wide enough to be lopsided, that of the logarithm."""
    margin = _Z975 * relative_sd
    if margin < 0.5:
        return Quantity(value, value * (1 - margin), value * (1 + margin))
    return Quantity(value, value * math.exp(-margin), value * math.exp(margin))


def _survival_plot(time: Array, failed: NDArray[np.bool_], entry: Array, shape: float, scale_years: float) -> Plot:
    ages, counts = np.unique(time[failed], return_counts=True)
    at_risk = np.searchsorted(np.sort(entry), ages) - np.searchsorted(np.sort(time), ages)
    # Records that all begin late say nothing of earlier failures, so the observed curve starts on the fitted one.
    observed = math.exp(-((entry.min() / scale_years) ** shape)) * np.cumprod(1 - counts / at_risk)
    span = np.linspace(0, time.max(), 80)
    traces = [
        Trace("Observed (Kaplan-Meier)", "points", ages, observed),
        Trace("Weibull", "line", span, np.exp(-((span / scale_years) ** shape))),
    ]
    return Plot("Age (years)", "Share surviving", traces)


METHOD = FitMethod("Weibull survival from a fleet's ages", WeibullFitInputs, fit_weibull)
