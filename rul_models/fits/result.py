"""What a laboratory method takes and returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, InstanceOf, model_validator

from rul_models.arrays import Array
from rul_models.interface import ModelInputs


@dataclass(frozen=True)
class Quantity:
    """A fitted value with its 95 % confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Trace:
    """Measured `points`, a fitted `line`, or the `band` from `y` to `y_high`. Those with one label share a colour."""

    label: str
    style: Literal["points", "line", "band"]
    x: Array
    y: Array
    y_high: Array | None = None


@dataclass(frozen=True)
class Plot:
    x_label: str
    y_label: str
    traces: list[Trace]
    log_y: bool = False


@dataclass(frozen=True)
class Fit:
    """The result of a laboratory method, from `fit_data` or `fit_file`.

    Parameters
    ----------
    method : str
        The method's name.
    summary : str
        The result in one sentence.
    parameters : dict
        Name -> `value`, with its 95 % interval from `low` to `high`. Each name ends in its unit.
    details : dict
        Further figures, as plain JSON values.
    warnings : list of str
        What to distrust in the result.
    model : str
        The life model that this calibrates.
    calibration : dict of str to float
        Inputs for that model.
    plots : list, optional
        What `fit_plot` draws. They stay out of JSON.
    incomplete : str, optional
        What more is needed before `save_fit` can save it. Empty if nothing is.

    Examples
    --------
    >>> fit = coilwatch.fit_data("endurance", temperature_c=[155, 135, 115], hours=[350, 1600, 6700])
    >>> life = coilwatch.estimate_life(fit.model, temperature_c=80, **fit.calibration)
    >>> fit.model, round(life.rul_years.nominal)
    ('oil_life', 18)
    """

    method: str
    summary: str
    parameters: dict[str, Quantity]
    details: dict[str, Any]
    warnings: list[str]
    model: str
    calibration: dict[str, float]
    plots: Annotated[list[InstanceOf[Plot]], Field(exclude=True)] = field(default_factory=list)
    incomplete: str = ""


class FitInputs(ModelInputs):
    """The array inputs are the columns of one table; the rest are settings."""

    @model_validator(mode="after")
    def _one_length(self) -> Self:
        sizes = {name: len(value) for name, value in self if isinstance(value, np.ndarray | list)}
        if len(set(sizes.values())) > 1:
            raise ValueError("the columns differ in length: " + ", ".join(f"{n} has {s}" for n, s in sizes.items()))
        return self


@dataclass(frozen=True)
class FitMethod:
    title: str
    inputs: type[FitInputs]
    fit: Callable[[Any], Fit]
