"""Oil life from DSC scans at several heating rates and one ageing test ("M2" in the oil-life paper)."""

import math
from dataclasses import asdict, astuple
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.dsc_curve import find_peak
from rul_models.fits.endurance import LEAST_LIFE_LN_SD
from rul_models.fits.regression import SERVICE_C, Line, as_normal_sd, exponential, fit_line
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Quantity, Trace
from rul_models.interface import ModelError
from rul_models.materials import GAS_CONSTANT

# The power p in ln(rate/T^p), and what the slope is divided by.
_METHODS = {"kissinger": (2.0, 1.0), "ozawa": (0.0, 1.0518), "boswell": (1.0, 1.0), "starink": (1.8, 1.0)}


class DscInputs(FitInputs):
    heating_rate_k_min: Annotated[Array, Numbers(0.01, 500)] = Field(description="Heating rate")
    temperature_c: Annotated[Array, Numbers(-100, 700)] = Field(
        description="T0.6; with heat_flow, the scan's temperature"
    )
    heat_flow: Annotated[Array, Numbers()] | None = Field(None, description="For raw curves, in any unit")
    peak_c: Annotated[Array, Numbers(0, 700)] | None = Field(None, description="Peak temperature, for ASTM E698")
    ageing_c: float | None = Field(None, ge=0, le=400, description="Temperature of the one ageing test")
    ageing_hours: float | None = Field(None, gt=0, le=1e7, description="Its time to the end point")
    service_c: float = Field(SERVICE_C, ge=0, le=300, description="Temperature to state the life at")


def fit_dsc(inputs: DscInputs) -> Fit:
    rates, t06_c, peak_c = inputs.heating_rate_k_min, inputs.temperature_c, inputs.peak_c
    details: dict[str, Any] = {"service_c": inputs.service_c}
    plots = []
    if inputs.heat_flow is not None:
        scans = {float(rate): (t06_c[rates == rate], inputs.heat_flow[rates == rate]) for rate in np.unique(rates)}
        peaks = {rate: find_peak(*scan, f"{rate:g} K/min") for rate, scan in scans.items()}
        details["peaks"] = [{"heating_rate_k_min": rate, **asdict(peak)} for rate, peak in peaks.items()]
        traces = [
            Trace(f"{rate:g} K/min", "line", np.sort(c), flow[np.argsort(c)]) for rate, (c, flow) in scans.items()
        ]
        plots = [Plot("Temperature (°C)", "Heat flow", traces)]
        rates, (_, t06_c, peak_c) = np.array(list(peaks)), np.array([astuple(peak) for peak in peaks.values()]).T
    if np.unique(rates).size < 3:
        raise ModelError("three or more different heating rates are needed")

    lines = {name: _rate_line(rates, t06_c, power) for name, (power, _) in _METHODS.items()}
    energies = {name: lines[name].scaled_slope(-GAS_CONSTANT / 1000 / by) for name, (_, by) in _METHODS.items()}
    # The four methods share their data, so averaging them does not narrow the interval.
    energy = Quantity(*np.mean([astuple(each) for each in energies.values()], axis=0).tolist())
    if energy.value <= 0:
        raise ModelError("the temperature does not rise with the heating rate, so these data give no activation energy")
    parameters = {"activation_kj_mol": energy} | {f"{name}_kj_mol": each for name, each in energies.items()}
    if peak_c is not None:
        parameters["astm_e698_kj_mol"] = _rate_line(rates, peak_c, 2).scaled_slope(-GAS_CONSTANT / 1000)
    plots.insert(0, _kissinger_plot(lines["kissinger"], rates, t06_c))
    summary = f"Activation energy {energy.value:.1f} kJ/mol, the mean of four methods"
    warnings = ["The points scatter so much that the activation energy is very uncertain."] if energy.low <= 0 else []
    if inputs.ageing_c is None or inputs.ageing_hours is None:
        lack = "a life needs one ageing test too: set ageing_c and ageing_hours"
        return Fit("dsc", f"{summary}; {lack}.", parameters, details, warnings, "oil_life", {}, plots, lack)

    slopes_k = [1000 * kj_mol / GAS_CONSTANT for kj_mol in astuple(energy)]
    intercepts = [math.log(inputs.ageing_hours) - b_k / (inputs.ageing_c + 273) for b_k in slopes_k]
    ln_lives = [a + b_k / (inputs.service_c + 273) for a, b_k in zip(intercepts, slopes_k, strict=True)]
    life_h = exponential(Quantity(ln_lives[0], min(ln_lives), max(ln_lives)))
    parameters |= {"a": Quantity(intercepts[0], min(intercepts), max(intercepts)), "life_hours": life_h}
    calibration = {
        "a": intercepts[0],
        "b_k": slopes_k[0],
        "life_ln_sd": LEAST_LIFE_LN_SD,
        "b_sd_k": as_normal_sd(lines["kissinger"].slope_sd, lines["kissinger"].spare),
        "tested_from_c": inputs.ageing_c,
        "tested_to_c": inputs.ageing_c,
    }
    warnings.append("The life rests on one ageing test, whose own error is not in the interval.")
    summary += f"; life at {inputs.service_c:g} °C is {life_h.value:.3g} h."
    return Fit("dsc", summary, parameters, details, warnings, "oil_life", calibration, plots)


def _rate_line(rates: Array, temperature_c: Array, power: float) -> Line:
    kelvin = temperature_c + 273.15
    return fit_line(1 / kelvin, np.log(rates / kelvin**power), "temperatures")


def _kissinger_plot(line: Line, rates: Array, temperature_c: Array) -> Plot:
    kelvin = temperature_c + 273.15
    span = np.linspace(1 / kelvin.max(), 1 / kelvin.min(), 20)
    middle, low, high = np.array([astuple(line.at(x)) for x in span]).T
    traces = [
        Trace("Kissinger", "band", 1000 * span, low, high),
        Trace("Kissinger", "line", 1000 * span, middle),
        Trace("Kissinger", "points", 1000 / kelvin, np.log(rates / kelvin**2)),
    ]
    return Plot("1000/T (1/K)", "ln(heating rate/T²)", traces)


METHOD = FitMethod("Oil life from DSC scans and one ageing test", DscInputs, fit_dsc)
