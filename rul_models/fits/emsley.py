"""Emsley's two rate constants at each ageing temperature, and their Arrhenius lines."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.regression import SERVICE_C, as_normal_sd, exponential, fit_curve, fit_line, starting_dp
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Trace
from rul_models.interface import ModelError
from rul_models.paper.emsley import EMSLEY_GAS_CONSTANT

_LEAST_LN_SD = 0.2
_UNSETTLED_LN_SD = 1.0


class EmsleyFitInputs(FitInputs):
    temperature_c: Annotated[Array, Numbers(0, 300)] = Field(description="Ageing temperature")
    hours: Annotated[Array, Numbers(0, 1e7)] | None = Field(None, description="Time aged")
    dp: Annotated[Array, Numbers(20, 2500)] | None = Field(None, description="DP measured")
    k10_per_h: Annotated[Array, Numbers(1e-15, 1)] | None = Field(None, description="In place of hours and dp")
    k2_per_h: Annotated[Array, Numbers(1e-15, 100)] | None = Field(None, description="In place of hours and dp")
    dp_new: float | None = Field(None, ge=300, le=2500, description="By default, the DP at 0 hours")


def fit_emsley(inputs: EmsleyFitInputs) -> Fit:
    dp_new, plots = inputs.dp_new, []
    if inputs.hours is not None and inputs.dp is not None:
        dp_new, aged = starting_dp(inputs.hours, inputs.dp, dp_new), inputs.hours > 0
        temperature_c = np.unique(inputs.temperature_c[aged])
        rows = [aged & (inputs.temperature_c == c) for c in temperature_c]
        curves = [
            _fit_one(c, inputs.hours[at], inputs.dp[at], dp_new) for c, at in zip(temperature_c, rows, strict=True)
        ]
        k10, k2 = np.array([constants for constants, _ in curves]).T
        plots = [Plot("Time aged (h)", "DP", [trace for _, traces in curves for trace in traces])]
    elif inputs.k10_per_h is not None and inputs.k2_per_h is not None:
        temperature_c, k10, k2 = inputs.temperature_c, inputs.k10_per_h, inputs.k2_per_h
    else:
        raise ModelError("the table needs hours and dp, or k10_per_h and k2_per_h")

    inverse_k = 1 / (temperature_c + 273.15)
    initial, decay, plateau = (fit_line(inverse_k, np.log(k), "ageing temperatures") for k in (k10, k2, k10 / k2))
    if initial.slope >= 0 or decay.slope >= 0:
        raise ModelError("the rate constants do not rise with temperature, so these data give no activation energy")
    parameters = {
        "k10_a_per_h": exponential(initial.at(0)),
        "k10_kj_mol": initial.scaled_slope(-EMSLEY_GAS_CONSTANT / 1000),
        "k2_a_per_h": exponential(decay.at(0)),
        "k2_kj_mol": decay.scaled_slope(-EMSLEY_GAS_CONSTANT / 1000),
    }
    rate_sd, plateau_sd = (as_normal_sd(line.sd_at(1 / (SERVICE_C + 273.15)), line.spare) for line in (decay, plateau))
    calibration = {name: quantity.value for name, quantity in parameters.items()} | {
        "rate_ln_sd": math.hypot(rate_sd, _LEAST_LN_SD),
        "plateau_ln_sd": math.hypot(plateau_sd, _LEAST_LN_SD),
        "tested_from_c": float(temperature_c.min()),
        "tested_to_c": float(temperature_c.max()),
    }
    warnings = ["The rates at service temperature are very uncertain: add temperatures."] if rate_sd > 1 else []
    if dp_new is None:
        warnings.append("The DP of the new paper was not given, so a saved signature takes the model's 700.")
    constants = np.column_stack((temperature_c, k10, k2)).tolist()
    span_c = np.linspace(temperature_c.min(), temperature_c.max(), 20)
    traces = [
        trace
        for label, line, k in (("k10", initial, k10), ("k2", decay, k2))
        for trace in (
            Trace(label, "line", span_c, np.exp(line.intercept + line.slope / (span_c + 273.15))),
            Trace(label, "points", temperature_c, k),
        )
    ]
    return Fit(
        "emsley",
        f"Activation energies {calibration['k10_kj_mol']:.1f} kJ/mol for the initial rate and "
        f"{calibration['k2_kj_mol']:.1f} kJ/mol for its decay.",
        parameters,
        {
            "rate_constants": [{"temperature_c": c, "k10_per_h": a, "k2_per_h": b} for c, a, b in constants],
            "k10_r_squared": initial.r_squared,
            "k2_r_squared": decay.r_squared,
        },
        warnings,
        "emsley",
        calibration | ({} if dp_new is None else {"dp_new": dp_new}),
        [*plots, Plot("Temperature (°C)", "Rate constant (1/h)", traces, log_y=True)],
    )


def _fit_one(temperature_c: float, hours: Array, dp: Array, dp_new: float) -> tuple[Array, list[Trace]]:
    def path(ln_k: Array, at_h: Array) -> Array:
        k10, k2 = np.exp(ln_k)
        dp_at: Array = 1 / (1 / dp_new - k10 / k2 * np.expm1(-k2 * at_h))
        return dp_at

    if np.unique(hours).size < 3:
        raise ModelError(f"the curve at {temperature_c:g} °C needs three or more ageing times")
    ln_rise, ln_pace = math.log(max(1 / dp.min() - 1 / dp_new, 1e-6)), -math.log(hours.max())
    starts = [(ln_rise + ln_pace + shift, ln_pace + shift) for shift in (0, 1, 2.5)]
    curve = fit_curve(lambda ln_k: np.log(path(ln_k, hours) / dp), starts, (-35, ln_pace - 5), (0, ln_pace + 8))
    if curve.sds.max() > _UNSETTLED_LN_SD or curve.values[1] < ln_pace - 4.5:
        raise ModelError(f"the curve at {temperature_c:g} °C does not show both its fall and its levelling off")
    label, span_h = f"{temperature_c:g} °C", np.linspace(0, 1, 60) ** 2 * hours.max()
    return np.exp(curve.values), [
        Trace(label, "line", span_h, path(curve.values, span_h)),
        Trace(label, "points", hours, dp),
    ]


METHOD = FitMethod("Emsley's rate constants from DP against time", EmsleyFitInputs, fit_emsley)
