"""`general_path`: one unit's degradation path, drawn towards the paths of the fleet's other units."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field

from rul_models.arrays import Array
from rul_models.batches import Batched, Runs, column, in_groups
from rul_models.interface import Estimate, LifeModel, ModelError, ModelInputs, RulYears
from rul_models.intervals import Z95, from_bands, in_words, significant, student_t95
from rul_models.linear import TrendInputs, years_ahead

PathShape = Literal["linear", "quadratic", "exponential"]
FEWEST_FLEET_UNITS = 5
_TERMS = {"linear": 2, "quadratic": 3, "exponential": 2}
_PRIOR_SCATTER_WEIGHT = 4  # the fleet's scatter counts as this many of the unit's own results
_EM_PASSES = 60


class PathPrior(ModelInputs):
    """How the coefficients of the path, lowest power of time first, vary over a fleet."""

    mean: list[float]
    covariance: list[list[float]]
    scatter: float = Field(gt=0, description="Of one result about its unit's path")
    units: int = Field(ge=1)


class GeneralPathInputs(TrendInputs):
    path: PathShape = Field("linear", description="Shape of the path")
    floor: float | None = Field(None, gt=0, description="Detection limit: an exponential path reads less as this")
    prior: PathPrior | None = Field(None, description="From fleet_prior; time_years must then be the unit's age")


class _Fits(NamedTuple):
    """The fitted paths of some units. The first axis of each array is the unit."""

    coefficients: Array
    covariance: Array
    quantile: Array  # the half-width of the 90 % band, in standard errors


def fleet_prior(
    histories: Iterable[tuple[ArrayLike, ArrayLike]], path: PathShape = "linear", floor: float | None = None
) -> PathPrior | None:
    """The prior from other units' (ages in years, results), or None if fewer than five have enough results.

    A random-coefficients model fitted by expectation-maximisation, so that a short, noisy history does not pass for
    real variety between units.
    """
    terms = _TERMS[path]
    units = [
        (_design(np.asarray(ages, dtype=float), path), _straightened(np.asarray(values, dtype=float), path, floor))
        for ages, values in histories
        if np.unique(np.asarray(ages)).size > terms
    ]
    if len(units) < FEWEST_FLEET_UNITS:
        return None
    gram = np.array([design.T @ design for design, _ in units])
    moment = np.array([design.T @ values for design, values in units])
    squares, count = sum(values @ values for _, values in units), sum(values.size for _, values in units)
    least_variance = 1e-10 * (squares / count or 1.0)

    own = _times_vector(np.linalg.pinv(gram), moment)
    mean, covariance = own.mean(axis=0), np.cov(own.T)
    variance = max((squares - np.sum(own * moment)) / (count - own.size), least_variance)
    for _ in range(_EM_PASSES):
        own, doubt = _posterior(gram, moment, mean, covariance, variance)
        mean = own.mean(axis=0)
        covariance = np.cov(own.T, bias=True) + doubt.mean(axis=0)
        misfit = squares - 2 * np.sum(own * moment) + np.sum(gram * (own[:, :, None] * own[:, None, :] + doubt))
        variance = max(misfit / count, least_variance)
    covariance = (covariance + covariance.T) / 2 * (len(units) + 1) / (len(units) - 1)  # a small fleet shows less
    return PathPrior(mean=mean.tolist(), covariance=covariance.tolist(), scatter=math.sqrt(variance), units=len(units))


def path_lives(units: Sequence[GeneralPathInputs]) -> list[Estimate]:
    """Return when each unit's path reaches its limit."""
    return in_groups(_lives_of_like_paths, units, key=lambda unit: (unit.path, unit.floor, unit.prior is None))


def _lives_of_like_paths(units: list[GeneralPathInputs]) -> list[Estimate]:
    """Return the lives of units that have the same shape and floor. Either all have a prior, or none has."""
    shape, priors = units[0].path, [unit.prior for unit in units if unit.prior]
    runs = Runs([unit.values.size for unit in units])
    values = _straightened(np.concatenate([unit.values for unit in units]), shape, units[0].floor)
    limits = _straightened(column([unit.limit for unit in units]), shape, None)
    present_years = np.array([unit.present_years for unit in units])
    # Without a prior the origin of time is free, and calendar years squared would cost precision.
    origin_years = np.zeros(len(units)) if priors else present_years
    design = _design(np.concatenate([unit.time_years for unit in units]) - runs.repeat(origin_years), shape)
    fits = _fit_with_priors(design, values, runs, priors) if priors else _fit_alone(design, values, runs, units)

    years = years_ahead(units)
    ahead = _design(years + column(present_years - origin_years), shape)
    path = _times_vector(ahead, fits.coefficients)
    path_sd = np.sqrt(np.maximum(np.einsum("uti,uti->ut", ahead @ fits.covariance, ahead), 0))
    margin = column([unit.sign for unit in units]) * (limits - path)
    lives = from_bands(years, margin, column(fits.quantile) * path_sd)
    return list(map(_estimate, units, lives, path[:, 0].tolist()))


def _estimate(inputs: GeneralPathInputs, rul: RulYears, path_now: float) -> Estimate:
    rul, warnings = inputs.with_warnings(rul)
    if inputs.prior is None:
        warnings.append("There are too few other units to compare with, so only this unit's results are used.")
    details = {
        "path": inputs.path,
        "value_now": significant(math.exp(min(path_now, 700)) if inputs.path == "exponential" else path_now),
        "limit": inputs.limit,
        "results": inputs.values.size,
        "fleet_units": inputs.prior.units if inputs.prior else 0,
    }
    summary = f"The {inputs.path} path reaches {inputs.limit:g} in {in_words(rul, inputs.horizon_years)}."
    return Estimate("general_path", "calendar", rul, details, warnings, summary, inputs.horizon_years, measured=True)


def _design(time_years: Array, path: PathShape) -> Array:
    """Return the powers of time, from the zeroth up, along a new last axis."""
    return np.stack([time_years**power for power in range(_TERMS[path])], axis=-1)


def _straightened(values: Array, path: PathShape, floor: float | None) -> Array:
    """Return the values on the scale on which the path is a polynomial."""
    if path != "exponential":
        return values
    if floor is None and values.min() <= 0:
        raise ModelError("an exponential path needs a limit and values above zero; `floor` sets a detection limit")
    return np.log(np.maximum(values, floor or 0))


def _fit_alone(design: Array, values: Array, runs: Runs, units: list[GeneralPathInputs]) -> _Fits:
    terms = design.shape[1]
    if any(unit.date_count <= terms for unit in units):
        raise ModelError(f"without a fleet prior, this path needs results from {terms + 1} or more dates")
    gram, moment = _normal_equations(design, values, runs)
    inverse = np.linalg.inv(gram)
    coefficients = _times_vector(inverse, moment)
    spare = runs.lengths - terms
    variance = _misfit(design, values, runs, coefficients) / spare
    quantile = np.array([student_t95(degrees) for degrees in spare.tolist()])
    return _Fits(coefficients, inverse * variance[:, None, None], quantile)


def _fit_with_priors(design: Array, values: Array, runs: Runs, priors: list[PathPrior]) -> _Fits:
    terms = design.shape[1]
    for prior in priors:
        if len(prior.mean) != terms or [len(row) for row in prior.covariance] != [terms] * terms:
            raise ModelError(f"the prior must have {terms} coefficients for this path")
    gram, moment = _normal_equations(design, values, runs)
    mean, covariance = np.array([prior.mean for prior in priors]), np.array([prior.covariance for prior in priors])
    fleet_variance = np.array([prior.scatter**2 for prior in priors])
    first_fit, _ = _posterior(gram, moment, mean, covariance, fleet_variance[:, None, None])
    misfit = _misfit(design, values, runs, first_fit)
    # A unit noisier than the fleet is believed less; a quieter one is not believed more.
    pooled = (_PRIOR_SCATTER_WEIGHT * fleet_variance + misfit) / (_PRIOR_SCATTER_WEIGHT + runs.lengths)
    variance = np.maximum(pooled, fleet_variance)
    coefficients, doubt = _posterior(gram, moment, mean, covariance, variance[:, None, None])
    return _Fits(coefficients, doubt, np.full(len(priors), Z95))


def _normal_equations(design: Array, values: Array, runs: Runs) -> tuple[Array, Array]:
    """Return XᵀX and Xᵀy for each unit, where X is its part of the design and y its values."""
    return runs.sums(design[:, :, None] * design[:, None, :]), runs.sums(design * values[:, None])


def _misfit(design: Array, values: Array, runs: Runs, coefficients: Array) -> Array:
    """Return each unit's sum of squared residuals."""
    return runs.sums((values - np.vecdot(design, runs.repeat(coefficients))) ** 2)


def _posterior(
    gram: Array, moment: Array, mean: Array, covariance: Array, variance: float | Array
) -> tuple[Array, Array]:
    """Return the mean and covariance of each unit's coefficients. This form allows a singular prior."""
    gain = covariance @ np.linalg.inv(gram @ covariance + variance * np.eye(mean.shape[-1]))
    return mean + _times_vector(gain, moment - _times_vector(gram, mean)), variance * gain


def _times_vector(matrices: NDArray[np.floating], vectors: Array) -> Array:
    """Return each unit's matrix times its vector."""
    return (matrices @ vectors[..., None])[..., 0]


MODEL = LifeModel("general_path", "Degradation path with a fleet prior", GeneralPathInputs, Batched(path_lives))
