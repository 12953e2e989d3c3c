"""Weibull shape and scale by maximum likelihood, with counts, censoring, intervals and left truncation."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.lifetimes import ServiceRecords, maximum_for_exact_ages, maximum_for_intervals
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Quantity, Trace
from rul_models.interface import ModelError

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
    count: Annotated[Array, Numbers(0, 1e9)] | None = Field(None, description="How many units the row stands for")
    last_working: Annotated[Array, Numbers(0, 1000, time_unit="years")] | None = Field(
        None, description="For a failure between two inspections: the age at the earlier one. `time` is the later"
    )


def fit_weibull(inputs: WeibullFitInputs) -> Fit:
    """Return the Weibull life that makes these ages most likely."""
    lives = _checked(inputs)
    best = maximum_for_intervals(lives) if lives.has_intervals else maximum_for_exact_ages(lives)
    if best.scale_ln_sd > 10 or best.shape_ln_sd > 2:
        raise ModelError("these ages do not determine the fit: there are too few failures, too early in life")
    shape, scale_years, failures, units = best.shape, best.scale_years, lives.failures, round(lives.count.sum())
    warnings = [f"With only {failures} failures the fit is rough."] if failures < _FEW_FAILURES else []
    if inputs.event is None:
        warnings.append("There is no event column, so every unit is taken to have failed.")
    return Fit(
        "weibull",
        f"Shape {shape:.4g} and scale {scale_years:.4g} years, from {failures:,} failures among {units:,} units.",
        {"shape": _wald(shape, best.shape_ln_sd), "scale_years": _wald(scale_years, best.scale_ln_sd)},
        {
            "units": units,
            "failures": failures,
            "mean_life_years": scale_years * math.gamma(1 + 1 / shape),
            "ln_likelihood": best.ln_likelihood,
        },
        warnings,
        "weibull",
        {
            "shape": shape,
            "scale_years": scale_years,
            "shape_ln_sd": best.shape_ln_sd,
            "scale_ln_sd": best.scale_ln_sd,
            "correlation": best.correlation,
        },
        [_survival_plot(lives, shape, scale_years)],
    )


def _checked(inputs: WeibullFitInputs) -> ServiceRecords:
    time = inputs.time
    if inputs.event is not None and not np.isin(inputs.event, (0, 1)).all():
        raise ModelError("event must be 1 for a failure or 0 for a unit still working")
    failed = np.ones(time.size, dtype=bool) if inputs.event is None else inputs.event == 1
    entry = np.zeros(time.size) if inputs.entry is None else inputs.entry
    count = np.ones(time.size) if inputs.count is None else inputs.count
    last_working = time if inputs.last_working is None else np.where(failed, inputs.last_working, time)
    problems = {
        "has time {time:g}, which is not after its entry at {entry:g}": (entry > time) | (failed & (entry == time)),
        "was last working at {last_working:g}, which is after its failure by {time:g}": last_working > time,
        "has a count of {count:g}, which is not a whole number": count % 1 != 0,
    }
    for problem, rows in problems.items():
        if rows.any():
            row = int(rows.argmax())
            ages = {"time": time[row], "entry": entry[row], "last_working": last_working[row], "count": count[row]}
            raise ModelError(f"unit {row + 1} {problem.format(**ages)}")
    # A unit was working when its record began, whatever the last inspection was.
    last_working = np.maximum(last_working, entry)
    kept = count > 0
    lives = ServiceRecords(time[kept], failed[kept], entry[kept], count[kept], last_working[kept])
    if lives.failures < 2:
        raise ModelError(f"shape and scale cannot be found from {lives.failures} failure(s): two or more are needed")
    return lives


def _wald(value: float, relative_sd: float) -> Quantity:
    """The usual symmetric interval; where it is wide enough to be lopsided, that of the logarithm."""
    margin = _Z975 * relative_sd
    if margin < 0.5:
        return Quantity(value, value * (1 - margin), value * (1 + margin))
    return Quantity(value, value * math.exp(-margin), value * math.exp(margin))


def _survival_plot(lives: ServiceRecords, shape: float, scale_years: float) -> Plot:
    """A failure within an interval is drawn at the interval's end."""
    time, entry = lives.time, lives.entry
    ages, groups = np.unique(time[lives.failed], return_inverse=True)
    counts = np.bincount(groups, lives.count[lives.failed])
    at_risk = _units_before(ages, entry, lives.count) - _units_before(ages, time, lives.count)
    # Records that all begin late say nothing of earlier failures, so the observed curve starts on the fitted one.
    observed: Array = math.exp(-((entry.min() / scale_years) ** shape)) * np.cumprod(
        1 - counts / at_risk, dtype=np.float64
    )
    span = np.linspace(0, time.max(), 80)
    traces = [
        Trace("Observed (Kaplan-Meier)", "points", ages, observed),
        Trace("Weibull", "line", span, np.exp(-((span / scale_years) ** shape))),
    ]
    return Plot("Age (years)", "Share surviving", traces)


def _units_before(ages: Array, own_ages: Array, count: Array) -> Array:
    """Return, for each of `ages`, how many units have a lower age of their own."""
    order = np.argsort(own_ages)
    totals: Array = np.r_[0, np.cumsum(count[order])]
    return totals[np.searchsorted(own_ages[order], ages)]


METHOD = FitMethod("Weibull survival from a fleet's ages", WeibullFitInputs, fit_weibull)
