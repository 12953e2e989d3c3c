"""Top-oil and hot-spot temperatures by the simplified model of IEEE C57.91, as the INL report of 2014 gives it."""

import math

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from rul_models.arrays import Array
from rul_models.interface import ModelError, ModelInputs
from rul_models.registry import validated
from rul_models.thermal.lag import blocks, carry_forward, closed_exponentially, follow
from rul_models.thermal.profile import Ratings, Temperatures, cooling_family, make_profile

# Winding exponent m and oil exponent n.
_EXPONENTS = {"distribution": (0.8, 0.8), "ONAN": (0.8, 0.8), "ONAF": (0.8, 0.9), "OF": (0.8, 0.9), "OD": (1.0, 1.0)}
# The guide's example, a 187 MVA ODAF unit.
_EXAMPLE_RISE_K, _EXAMPLE_GRADIENT_K, _EXAMPLE_LOSS_RATIO, _EXAMPLE_OIL_TIME_CONSTANT_H = 36.0, 28.6, 4.87, 3.5
# D in centipoise and G in kelvin.
_VISCOSITY = {
    "mineral": (0.0013573, 2797.3),
    "silicone": (0.12127, 1782.3),
    "high_temperature_hydrocarbon": (0.00007343, 4434.7),
}
_SETTLED_PU = 2e-4  # a correction squared, over the rise; the error left is then at most about 0.001 K
_MOST_PASSES = 100


class IeeeRatings(Ratings):
    heat_capacity_wh_per_k: float | None = Field(None, ge=1, description="With total_loss_w, gives the time constant")
    total_loss_w: float | None = Field(None, ge=1, description="Total loss at rated load")


class _FluidTemperature(ModelInputs):
    temperature_c: float = Field(ge=-60, le=300)


def ieee_temperatures(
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
    heat_capacity_wh_per_k: float | None = None,
    total_loss_w: float | None = None,
) -> Temperatures:
    """Calculate the top-oil and hot-spot temperatures by the simplified model of IEEE C57.91.

    The unit starts in steady state.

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
        ONAN, ONAF, OFAF, OFWF, ODAF, ODWF, or "distribution". It chooses the exponents.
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
    heat_capacity_wh_per_k, total_loss_w : float, optional
        Heat capacity in Wh/K and loss at rated load in W. Together they give an oil time constant that is not known.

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
    IEEE C57.91, as the Idaho National Laboratory's report of 2014 gives it. Ratings left out are the guide's
    187 MVA example: a rise of 36.0 K, a gradient of 28.6 K, a loss ratio of 4.87, 3.5 h, and no winding lag.

    Examples
    --------
    >>> result = coilwatch.ieee_temperatures([0, 1], load_pu=1.0, ambient_c=30, cooling="ODAF")
    >>> result.hot_spot_c.round(1).tolist()
    [94.6, 94.6]
    """
    own = {
        "top_oil_rise_k": top_oil_rise_k,
        "hot_spot_gradient_k": hot_spot_gradient_k,
        "loss_ratio": loss_ratio,
        "oil_time_constant_h": oil_time_constant_h,
        "winding_time_constant_h": winding_time_constant_h,
        "heat_capacity_wh_per_k": heat_capacity_wh_per_k,
        "total_loss_w": total_loss_w,
    }
    ratings = validated(IeeeRatings, {"cooling": cooling, **own})
    profile = make_profile(time_h, load_pu, ambient_c, top_oil_c)
    m, n = _EXPONENTS[cooling_family(cooling).removesuffix("_restricted")]
    rated_rise_k, ratio = ratings.top_oil_rise_k or _EXAMPLE_RISE_K, ratings.loss_ratio or _EXAMPLE_LOSS_RATIO
    rated_gradient_k = ratings.hot_spot_gradient_k or _EXAMPLE_GRADIENT_K
    time_constant_h = _rated_time_constant_h(ratings, rated_rise_k)

    rise_pu, gradient_k = np.empty(profile.time_h.size), np.empty(profile.time_h.size)
    for rows, step_h in blocks(profile.time_h):
        losses_pu = (profile.load_pu[rows] ** 2 * ratio + 1) / (ratio + 1)
        target_k = rated_gradient_k * profile.load_pu[rows] ** (2 * m)
        if rows.start == 0:
            rise_pu[0], gradient_k[0] = losses_pu[0] ** n, target_k[0]
        rise_pu[rows] = _oil_rise_pu(losses_pu, n, step_h / time_constant_h, rise_pu[rows.start])
        if ratings.winding_time_constant_h:
            closed = closed_exponentially(step_h, ratings.winding_time_constant_h)
            target_k = follow(target_k, closed, gradient_k[rows.start])
        gradient_k[rows] = target_k
    top_oil = np.multiply(rise_pu, rated_rise_k, out=rise_pu)  # in place: a long series' time goes on new memory
    return profile.temperatures(np.add(top_oil, profile.ambient_c, out=top_oil), gradient_k)


def viscosity_cp(temperature_c: float, fluid: str = "mineral") -> float:
    """Return the viscosity of an insulating fluid.

    Parameters
    ----------
    temperature_c : float
        The fluid's temperature, from -60 to 300 °C.
    fluid : {"mineral", "silicone", "high_temperature_hydrocarbon"}, default "mineral"
        The kind of fluid.

    Returns
    -------
    float
        Viscosity in centipoise.

    References
    ----------
    IEEE C57.91, as the Idaho National Laboratory's report of 2014 gives it.

    Examples
    --------
    >>> round(coilwatch.viscosity_cp(40), 1)
    10.3
    """
    if not isinstance(fluid, str) or fluid not in _VISCOSITY:
        raise ModelError(f"the viscosity is known for {', '.join(_VISCOSITY)}, not for {fluid!r}")
    temperature_c = validated(_FluidTemperature, {"temperature_c": temperature_c}).temperature_c
    factor_cp, slope_k = _VISCOSITY[fluid]
    return factor_cp * math.exp(slope_k / (temperature_c + 273))


def _rated_time_constant_h(ratings: IeeeRatings, rated_rise_k: float) -> float:
    if (ratings.heat_capacity_wh_per_k is None) != (ratings.total_loss_w is None):
        raise ModelError("heat_capacity_wh_per_k and total_loss_w go together")
    if ratings.oil_time_constant_h is None and ratings.heat_capacity_wh_per_k and ratings.total_loss_w:
        return ratings.heat_capacity_wh_per_k * rated_rise_k / ratings.total_loss_w
    return ratings.oil_time_constant_h or _EXAMPLE_OIL_TIME_CONSTANT_H


def _oil_rise_pu(losses_pu: Array, n: float, step_pu: Array, start: float) -> Array:
    """Return the top-oil rise over its rated value. `step_pu` is in rated time constants.

    Each step's time constant depends weakly on the rise that it starts from. The whole series is first solved without
    that, and then corrected by Newton's method, which seldom needs a second pass.
    """
    ultimate = losses_pu**n
    speed_at_rest = losses_pu[1:] / ultimate[1:] / n  # the limit where initial and ultimate rise are equal
    rise = follow(ultimate, 1 - np.exp(-step_pu * speed_at_rest), start)
    for _ in range(0 if n == 1 else _MOST_PASSES):
        initial = rise[:-1]
        to_go = ultimate[1:] - initial
        heat_lost_pu = initial ** (1 / n)
        speed = np.divide(losses_pu[1:] - heat_lost_pu, to_go, out=speed_at_rest.copy(), where=abs(to_go) > 1e-8)
        share_left = np.exp(-step_pu * speed)
        misfit = ultimate - rise
        misfit[0] = 0
        misfit[1:] -= to_go * share_left
        # How much the rise at the end of each step changes with that at its start.
        slope = share_left * (1 + step_pu * (speed - heat_lost_pu / (n * initial)))
        correction = carry_forward(slope, misfit)
        rise += correction
        if (correction**2 / rise).max() < _SETTLED_PU:
            break
    return rise
