"""Top-oil and hot-spot temperatures by IEC 60076-7. Its constants were taken second-hand, not from the standard."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from rul_models.arrays import Array
from rul_models.interface import ModelError, ModelInputs
from rul_models.registry import validated
from rul_models.thermal.iec_unit import IecUnit, iec_unit
from rul_models.thermal.lag import blocks, closed_exponentially, follow
from rul_models.thermal.profile import (
    LoadProfile,
    Ratings,
    Temperatures,
    bridged,
    checked_readings,
    make_profile,
)
from rul_models.thermal.staged_run import Build, staged_temperatures
from rul_models.thermal.stages import CoolingStage
from rul_models.thermal.windings import ThreeWindings


class IecRatings(Ratings):
    form: Literal["exponential", "difference"] = Field(
        "exponential", description="Exponential is exact at any step; difference is the standard's own arithmetic"
    )
    lower_stages: tuple[CoolingStage, ...] = Field(
        (), description="The stages below full cooling, fans off first; each {rating_pu, next_on_c, next_off_c, ...}"
    )
    windings: ThreeWindings | None = Field(None, description="For three windings: {hv_mva, mv_mva, lv_mva, losses}")


class _Start(ModelInputs):
    initial_top_oil_c: float | None = Field(None, ge=-70, le=300)
    initial_gradient_k: float | None = Field(None, ge=-100, le=300)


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
    lower_stages: Sequence[Mapping[str, float] | CoolingStage] = (),
    fan_stage: ArrayLike | None = None,
    windings: Mapping[str, float] | ThreeWindings | None = None,
    mv_load_pu: ArrayLike | None = None,
    lv_load_pu: ArrayLike | None = None,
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
    lower_stages : list of dict, optional
        The stages below full cooling, fans off first. Each has `rating_pu` (its rating over the top one, 0.75 by
        default), and `next_on_c` and `next_off_c` (the top oil at which the next stage starts and stops, 70 and 60).
        It may have its own rise, gradient, loss ratio and time constants, stated at its own rating.
    fan_stage : array_like, optional
        The stage that ran in each step, 0 with the fans off. It replaces the thermostat.
    windings : dict, optional
        For three windings: `hv_mva`, `mv_mva`, `lv_mva`, `no_load_loss_kw`, `hv_mv_loss_kw` (at the middle winding's
        rating), `hv_lv_loss_kw` and `mv_lv_loss_kw` (at the third's). Optional: the heat run's `total_loss_kw`, and
        `mv_gradient_k`, `lv_gradient_k`, `mv_time_constant_h` and `lv_time_constant_h`.
    mv_load_pu, lv_load_pu : array_like, optional
        With `windings`, each winding's load over its own rating. `load_pu` is then the high-voltage winding's.
        One that is left out is taken to equal `load_pu`.

    Returns
    -------
    Temperatures
        `top_oil_c` and `hot_spot_c` in °C at each time, and `missing_share` of the time, from 0 to 1.
        With stages also `fan_stage`. With three windings `hot_spot_c` is the hottest of `winding_hot_spots_c`.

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
    build = {"lower_stages": lower_stages, "windings": windings}
    ratings = validated(IecRatings, {"cooling": cooling, "form": form, **own, **build})
    start = validated(_Start, {"initial_top_oil_c": initial_top_oil_c, "initial_gradient_k": initial_gradient_k})
    profile = make_profile(time_h, load_pu, ambient_c, top_oil_c)
    if ratings.windings is None and (mv_load_pu is not None or lv_load_pu is not None):
        raise ModelError("mv_load_pu and lv_load_pu need windings, with the unit's ratings and losses")
    if not (ratings.lower_stages or ratings.windings or fan_stage is not None):
        return _single_stage(iec_unit(ratings), profile, start, form)
    if form == "difference":
        raise ModelError("fan stages and three windings need the exponential form")

    stages, logged_stage = ratings.lower_stages, None
    if fan_stage is not None:
        stages, logged_stage = (
            stages or (CoolingStage(),),
            checked_readings("fan_stage", fan_stage, profile.time_h.size),
        )
    lower_loads_pu = []
    if ratings.windings:
        lower_loads_pu = [
            _winding_load(profile, "mv_load_pu", mv_load_pu),
            _winding_load(profile, "lv_load_pu", lv_load_pu),
        ]
    unit = Build(iec_unit(ratings), stages, ratings.windings)
    return staged_temperatures(
        unit, profile, lower_loads_pu, logged_stage, start.initial_top_oil_c, start.initial_gradient_k
    )


def _winding_load(profile: LoadProfile, name: str, given: ArrayLike | None) -> Array:
    if given is None:
        return profile.load_pu
    return bridged(profile.time_h, np.abs(checked_readings(name, given, profile.time_h.size)))


def _single_stage(unit: IecUnit, profile: LoadProfile, start: _Start, form: str) -> Temperatures:
    """Run the usual unit, whose constants never change, in blocks that fit the processor's cache."""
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
