"""Top-oil and hot-spot temperatures by IEC 60076-7. Its constants were taken second-hand, not from the standard."""

from dataclasses import dataclass, replace
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from rul_models.arrays import Array
from rul_models.interface import ModelError, ModelInputs
from rul_models.registry import validated
from rul_models.thermal.lag import blocks, closed_exponentially, follow
from rul_models.thermal.profile import Ratings, Temperatures, cooling_family, make_profile

Load = TypeVar("Load", float, Array)


class IecRatings(Ratings):
    form: Literal["exponential", "difference"] = Field(
        "exponential", description="Exponential is exact at any step; difference is the standard's own arithmetic"
    )


class _Start(ModelInputs):
    initial_top_oil_c: float | None = Field(None, ge=-70, le=300)
    initial_gradient_k: float | None = Field(None, ge=-100, le=300)


@dataclass(frozen=True)
class IecUnit:
    oil_exponent: float
    winding_exponent: float
    k11: float
    k21: float
    k22: float
    oil_time_constant_h: float
    winding_time_constant_h: float
    loss_ratio: float
    top_oil_rise_k: float
    hot_spot_gradient_k: float

    def steady_rise_k(self, load_pu: Load) -> Load:
        losses_pu = (1 + self.loss_ratio * load_pu**2) / (1 + self.loss_ratio)
        rise_k: Load = self.top_oil_rise_k * losses_pu**self.oil_exponent
        return rise_k

    def steady_gradient_k(self, load_pu: Load) -> Load:
        gradient_k: Load = self.hot_spot_gradient_k * load_pu**self.winding_exponent
        return gradient_k


# The recommended constants, and the example ratings that give 98 °C at rated load and 20 °C ambient.
_EXAMPLES = {
    "distribution": IecUnit(0.8, 1.6, 1.0, 1.0, 2.0, 180 / 60, 4 / 60, 5, 55, 23),
    "ONAN": IecUnit(0.8, 1.3, 0.5, 2.0, 2.0, 210 / 60, 10 / 60, 6, 52, 26),
    "ONAN_restricted": IecUnit(0.8, 1.3, 0.5, 3.0, 2.0, 210 / 60, 10 / 60, 6, 52, 26),
    "ONAF": IecUnit(0.8, 1.3, 0.5, 2.0, 2.0, 150 / 60, 7 / 60, 6, 52, 26),
    "ONAF_restricted": IecUnit(0.8, 1.3, 0.5, 3.0, 2.0, 150 / 60, 7 / 60, 6, 52, 26),
    "OF": IecUnit(1.0, 1.3, 1.0, 1.3, 1.0, 90 / 60, 7 / 60, 6, 56, 22),
    "OF_restricted": IecUnit(1.0, 1.3, 1.0, 1.45, 1.0, 90 / 60, 7 / 60, 6, 56, 22),
    "OD": IecUnit(1.0, 2.0, 1.0, 1.0, 1.0, 90 / 60, 7 / 60, 6, 49, 29),
}


def iec_unit(ratings: Ratings) -> IecUnit:
    own = ratings.model_dump(include=Ratings.model_fields.keys() - {"cooling"}, exclude_none=True)
    return replace(_EXAMPLES[cooling_family(ratings.cooling)], **own)


def iec_temperatures(
    time_h: ArrayLike,
    load_pu: ArrayLike,
    ambient_c: ArrayLike,
    cooling: str = "ONAF",
    *,
    top_oil_c: ArrayLike | None = None,
    top_oil_rise_k: float | None = None,
    hot_spot_gradient_k: float | None = None,
    loss_ratio: float | None = None,
    oil_time_constant_h: float | None = None,
    winding_time_constant_h: float | None = None,
    form: str = "exponential",
    initial_top_oil_c: float | None = None,
    initial_gradient_k: float | None = None,
) -> Temperatures:
    """Calculate the top-oil and hot-spot temperatures by IEC 60076-7.

    The unit starts in steady state, unless initial values are given.

    Parameters
    ----------
    time_h : array_like
        The time of each reading in hours, or as dates or durations. Steps may be uneven.
    load_pu : array_like
        Load over rating, held through the step that ends at each time. Negative load is reverse flow, and heats
        alike. Here and in the temperatures, NaN is a missing reading and is interpolated.
    ambient_c : array_like
        Ambient temperature in °C: one value, or one for each time.
    cooling : str, default "ONAF"
        ONAN, ONAF, OFAF, OFWF, ODAF, ODWF, or "distribution". It chooses the exponents and the example ratings.
    top_oil_c : array_like, optional
        Measured top oil in °C, which replaces the calculated one.
    top_oil_rise_k : float, optional
        Top oil over ambient at rated load, in K.
    hot_spot_gradient_k : float, optional
        Hot spot over top oil at rated load, in K, with the hot-spot factor included.
    loss_ratio : float, optional
        Load loss over no-load loss at rated load.
    oil_time_constant_h, winding_time_constant_h : float, optional
        Time constants in hours.
    form : {"exponential", "difference"}, default "exponential"
        The first is exact at any step. The second is the standard's own arithmetic, and needs steps of at most half
        the shortest time constant.
    initial_top_oil_c, initial_gradient_k : float, optional
        Top oil in °C, and hot spot over top oil in K, at the first time.

    Returns
    -------
    Temperatures
        `top_oil_c` and `hot_spot_c` in °C at each time, and `missing_share` of the time, from 0 to 1.

    Raises
    ------
    ModelError
        If an input is impossible, or the inputs differ in length.

    References
    ----------
    IEC 60076-7, taken second-hand. Ratings left out are its example for `cooling`, which reaches a hot spot of
    98 °C at rated load and 20 °C.

    Examples
    --------
    >>> result = coilwatch.iec_temperatures([0, 1, 2], load_pu=1.0, ambient_c=20)
    >>> result.hot_spot_c.round(1).tolist()
    [98.0, 98.0, 98.0]
    """
    own = {
        "top_oil_rise_k": top_oil_rise_k,
        "hot_spot_gradient_k": hot_spot_gradient_k,
        "loss_ratio": loss_ratio,
        "oil_time_constant_h": oil_time_constant_h,
        "winding_time_constant_h": winding_time_constant_h,
    }
    unit = iec_unit(validated(IecRatings, {"cooling": cooling, "form": form, **own}))
    start = validated(_Start, {"initial_top_oil_c": initial_top_oil_c, "initial_gradient_k": initial_gradient_k})
    profile = make_profile(time_h, load_pu, ambient_c, top_oil_c)
    closed = closed_exponentially if form == "exponential" else _closed_by_difference
    if form == "difference":
        _check_steps(unit, profile.time_h)

    oil_c, gradient_k = np.empty(profile.time_h.size), np.empty(profile.time_h.size)
    first_pu = float(profile.load_pu[0])
    oil_c[0] = profile.ambient_c[0] + unit.steady_rise_k(first_pu)
    gradient_k[0] = unit.steady_gradient_k(first_pu)
    if start.initial_top_oil_c is not None:
        oil_c[0] = start.initial_top_oil_c
    if start.initial_gradient_k is not None:
        gradient_k[0] = start.initial_gradient_k
    fast_k = slow_k = np.full(1, gradient_k[0])
    for rows, step_h in blocks(profile.time_h):
        target_c = profile.ambient_c[rows] + unit.steady_rise_k(profile.load_pu[rows])
        oil_c[rows] = follow(target_c, closed(step_h, unit.k11 * unit.oil_time_constant_h), oil_c[rows.start])
        # The winding heats before the oil flow picks up: the gradient is a fast rise less a slow one, and overshoots.
        target_k = unit.steady_gradient_k(profile.load_pu[rows])
        fast_k = follow(target_k, closed(step_h, unit.k22 * unit.winding_time_constant_h), fast_k[-1])
        slow_k = follow(target_k, closed(step_h, unit.oil_time_constant_h / unit.k22), slow_k[-1])
        gradient_k[rows] = unit.k21 * fast_k - (unit.k21 - 1) * slow_k
    return profile.temperatures(oil_c, gradient_k)


def _closed_by_difference(step_h: Array, time_constant_h: float) -> Array:
    return step_h / time_constant_h if time_constant_h else np.ones_like(step_h)


def _check_steps(unit: IecUnit, time_h: Array) -> None:
    oil_h, longest_min = unit.oil_time_constant_h, 60 * np.diff(time_h).max(initial=0)
    allowed_min = 30 * min(unit.k11 * oil_h, oil_h / unit.k22, unit.k22 * unit.winding_time_constant_h or oil_h)
    if longest_min > allowed_min * (1 + 1e-6):
        raise ModelError(
            f"the difference form needs steps of at most {allowed_min:g} minutes, and one is {longest_min:g}: "
            "use the exponential form"
        )
