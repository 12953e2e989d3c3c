"""Ding and Wang's constants from DP against time, at one temperature or on a master curve of several."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.regression import SERVICE_C, as_normal_sd, exponential, fit_curve, starting_dp
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Quantity, Trace
from rul_models.interface import ModelError
from rul_models.materials import GAS_CONSTANT

_LEAST_LN_SD = 0.2
_UNSETTLED_LN_SD = 1.0


class DingWangFitInputs(FitInputs):
    hours: Annotated[Array, Numbers(0, 1e7)] = Field(description="Time aged")
    dp: Annotated[Array, Numbers(20, 2500)] = Field(description="DP measured")
    temperature_c: Annotated[Array, Numbers(0, 300)] | None = Field(None, description="Ageing temperature")
    dp_new: float | None = Field(None, ge=300, le=2500, description="By default, the DP at 0 hours")
    activation_kj_mol: float | None = Field(None, gt=0, le=400, description="If all was aged at one temperature")


def fit_ding_wang(inputs: DingWangFitInputs) -> Fit:
    dp_new, aged = starting_dp(inputs.hours, inputs.dp, inputs.dp_new), inputs.hours > 0
    hours, dp = inputs.hours[aged], inputs.dp[aged]
    temperature_c = np.zeros(hours.size) if inputs.temperature_c is None else inputs.temperature_c[aged]
    tested_c = np.unique(temperature_c)
    reference_c, several = float(np.median(tested_c)), tested_c.size > 1

    def lever(at_c: Array) -> Array:
        return 1000 / GAS_CONSTANT * (1 / (reference_c + 273.15) - 1 / (at_c + 273.15))

    def path(constants: Array, at_h: Array, at_c: Array) -> Array:
        rate_per_h = np.exp(constants[1] + (constants[2] * lever(at_c) if several else 0))
        dp_at: Array = dp_new * (1 + constants[0] * np.expm1(-rate_per_h * at_h))
        return dp_at

    count, ln_pace = 3 if several else 2, -math.log(hours.max())
    starts = [(1 - dp.min() / dp_new, ln_pace + shift, 100)[:count] for shift in (0, 1.5, 3)]
    low, high = (0.01, ln_pace - 10, 1)[:count], (1, ln_pace + 12, 400)[:count]
    curve = fit_curve(lambda constants: path(constants, hours, temperature_c) - dp, starts, low, high)
    if curve.sds[1] > _UNSETTLED_LN_SD or curve.sds[0] > 0.25:
        raise ModelError("the data do not show both the fall of DP and its levelling off")
    if several and not 1.01 < curve.values[2] < 399:
        raise ModelError("the rate does not rise with temperature in a way that an activation energy can describe")

    loss = curve.quantity(0)
    parameters = {
        "max_loss": Quantity(loss.value, max(loss.low, 0.0), min(loss.high, 1.0)),
        "rate_per_h": exponential(curve.quantity(1)),
    } | ({"activation_kj_mol": curve.quantity(2)} if several else {})
    calibration = {name: quantity.value for name, quantity in parameters.items()} | {"dp_new": dp_new}
    to_service = np.r_[0, 1, lever(np.full(1, SERVICE_C))][:count]
    energy_kj_mol = calibration.get("activation_kj_mol", inputs.activation_kj_mol)
    incomplete = "service temperatures need a second ageing temperature, or temperature_c and activation_kj_mol"
    if energy_kj_mol is not None and inputs.temperature_c is not None:
        incomplete = ""
        service_sd = as_normal_sd(math.sqrt(to_service @ curve.covariance @ to_service), curve.spare)
        calibration |= {
            "activation_kj_mol": energy_kj_mol,
            "reference_c": reference_c,
            "rate_ln_sd": math.hypot(_LEAST_LN_SD, service_sd),
            "max_loss_sd": as_normal_sd(curve.sds[0], curve.spare),
            "tested_from_c": float(tested_c[0]),
            "tested_to_c": float(tested_c[-1]),
        }

    traces = []
    for c in tested_c:
        label, at = "DP" if inputs.temperature_c is None else f"{c:g} °C", temperature_c == c
        span_h = np.linspace(0, 1, 60) ** 2 * hours[at].max()
        traces += [
            Trace(label, "line", span_h, path(curve.values, span_h, c)),
            Trace(label, "points", hours[at], dp[at]),
        ]
    dp_plateau = dp_new * (1 - loss.value)
    where = "" if inputs.temperature_c is None else f" at {reference_c:g} °C"
    return Fit(
        "ding-wang",
        f"DP levels off at {dp_plateau:.0f}, at a rate of {calibration['rate_per_h']:.3g} an hour{where}.",
        parameters,
        {"dp_new": dp_new, "dp_plateau": dp_plateau, "scatter_dp": math.sqrt(curve.misfit / curve.spare)},
        ["The plateau lies above DP 200, so this paper would never reach end of life."] if dp_plateau >= 200 else [],
        "ding_wang",
        calibration,
        [Plot("Time aged (h)", "DP", traces)],
        incomplete,
    )


METHOD = FitMethod("Ding and Wang's constants from DP against time", DingWangFitInputs, fit_ding_wang)
