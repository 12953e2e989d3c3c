"""`general_path`: one unit's degradation path, drawn towards the paths of the fleet's other units."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from rul_models.arrays import Array
from rul_models.interface import Estimate, LifeModel, ModelError, ModelInputs
from rul_models.intervals import Z95, from_band, in_words, significant, student_t95
from rul_models.linear import TrendInputs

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

    own = (np.linalg.pinv(gram) @ moment[..., None])[..., 0]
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


def general_path(inputs: GeneralPathInputs) -> Estimate:
    values = _straightened(inputs.values, inputs.path, inputs.floor)
    limit = _straightened(np.array([inputs.limit]), inputs.path, None)[0]
    # Without a prior the origin of time is free, and calendar years squared would cost precision.
    origin_years = 0.0 if inputs.prior else inputs.present_years
    design = _design(inputs.time_years - origin_years, inputs.path)
    fit = _fit_with_prior(design, values, inputs.prior) if inputs.prior else _fit_alone(design, values, inputs)
    coefficients, covariance, quantile = fit

    years = inputs.years_ahead()
    ahead = _design(years + (inputs.present_years - origin_years), inputs.path)
    path = ahead @ coefficients
    path_sd = np.sqrt(np.maximum((ahead @ covariance * ahead).sum(axis=1), 0))
    rul, warnings = inputs.with_warnings(from_band(years, inputs.sign * (limit - path), quantile * path_sd))
    if inputs.prior is None:
        warnings.append("There are too few other units to compare with, so only this unit's results are used.")
    details = {
        "path": inputs.path,
        "value_now": significant(math.exp(min(path[0], 700)) if inputs.path == "exponential" else path[0]),
        "limit": inputs.limit,
        "results": values.size,
        "fleet_units": inputs.prior.units if inputs.prior else 0,
    }
    summary = f"The {inputs.path} path reaches {inputs.limit:g} in {in_words(rul, inputs.horizon_years)}."
    return Estimate("general_path", "calendar", rul, details, warnings, summary, inputs.horizon_years, measured=True)


def _design(time_years: Array, path: PathShape) -> Array:
    return time_years[:, None] ** np.arange(_TERMS[path])


def _straightened(values: Array, path: PathShape, floor: float | None) -> Array:
    """Return the values on the scale on which the path is a polynomial."""
    if path != "exponential":
        return values
    if floor is None and values.min() <= 0:
        raise ModelError("an exponential path needs a limit and values above zero; `floor` sets a detection limit")
    return np.log(np.maximum(values, floor or 0))


def _fit_alone(design: Array, values: Array, inputs: GeneralPathInputs) -> tuple[Array, Array, float]:
    terms = _TERMS[inputs.path]
    if len(set(inputs.time_years.tolist())) <= terms:
        raise ModelError(f"without a fleet prior, this path needs results from {terms + 1} or more dates")
    inverse = np.linalg.inv(design.T @ design)
    coefficients = inverse @ (design.T @ values)
    residuals = values - design @ coefficients
    spare = values.size - terms
    return coefficients, inverse * (residuals @ residuals / spare), student_t95(spare)


def _fit_with_prior(design: Array, values: Array, prior: PathPrior) -> tuple[Array, Array, float]:
    terms = design.shape[1]
    if len(prior.mean) != terms or [len(row) for row in prior.covariance] != [terms] * terms:
        raise ModelError(f"the prior must have {terms} coefficients for this path")
    gram, moment, mean, covariance = (
        design.T @ design,
        design.T @ values,
        np.array(prior.mean),
        np.array(prior.covariance),
    )
    residuals = values - design @ _posterior(gram, moment, mean, covariance, prior.scatter**2)[0]
    # A unit noisier than the fleet is believed less; a quieter one is not believed more.
    pooled = (_PRIOR_SCATTER_WEIGHT * prior.scatter**2 + residuals @ residuals) / (_PRIOR_SCATTER_WEIGHT + values.size)
    return *_posterior(gram, moment, mean, covariance, max(float(pooled), prior.scatter**2)), Z95


def _posterior(gram: Array, moment: Array, mean: Array, covariance: Array, variance: float) -> tuple[Array, Array]:
    """Mean and covariance of the coefficients, for one unit or a stack. This form allows a singular prior."""
    gain = covariance @ np.linalg.inv(gram @ covariance + variance * np.eye(mean.size))
    return mean + (gain @ (moment - gram @ mean)[..., None])[..., 0], variance * gain


MODEL = LifeModel("general_path", "Degradation path with a fleet prior", GeneralPathInputs, general_path)
