"""Thermal endurance by ageing at several temperatures (IEC 60216; "M1" in the oil-life paper)."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.regression import SERVICE_C, Line, as_normal_sd, exponential, fit_line
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Trace
from rul_models.interface import HOURS_PER_YEAR, ModelError
from rul_models.materials import GAS_CONSTANT
from rul_models.oil_life import resistivity_over_90c

LEAST_LIFE_LN_SD = 0.2  # however well a few points line up, service is not the oven
_GOHM_M_IN = {"ohm_m": 1e-9, "ohm_cm": 1e-11, "gohm_m": 1.0, "tohm_m": 1e3}
_INDEX_HOURS = 20_000
_TRUSTED_EXTRAPOLATION_K = 25


class EnduranceInputs(FitInputs):
    temperature_c: Annotated[Array, Numbers(0, 400)] = Field(description="Ageing temperature")
    hours: Annotated[Array, Numbers(0, 1e7)] = Field(description="Time to the end point; with value, time aged")
    value: Annotated[Array, Numbers(-1e30, 1e30)] | None = Field(None, description="The property, for ageing curves")
    end_point: float | None = Field(None, description="The property's value at end of life")
    service_c: float = Field(SERVICE_C, ge=0, le=300, description="Temperature to state the life at")
    resistivity_unit: Literal["ohm_m", "ohm_cm", "gohm_m", "tohm_m"] | None = Field(
        None, description="Says that end_point is a resistivity, in this unit"
    )
    resistivity_at_c: float | None = Field(None, ge=15, le=100, description="Where it was measured; 90 by default")


def fit_endurance(inputs: EnduranceInputs) -> Fit:
    temperature_c, hours, warnings, plots = inputs.temperature_c, inputs.hours, [], []
    if inputs.value is not None:
        if inputs.end_point is None:
            raise ModelError("ageing curves need end_point, the property's value at end of life")
        found = {
            float(c): _hours_to(inputs.end_point, hours[temperature_c == c], inputs.value[temperature_c == c])
            for c in np.unique(temperature_c)
        }
        warnings = [f"The curve at {c:g} °C does not cross the end point." for c, h in found.items() if h is None]
        plots = [_curves_plot(temperature_c, hours, inputs.value, inputs.end_point)]
        temperature_c = np.array([c for c, h in found.items() if h is not None])
        hours = np.array([h for h in found.values() if h is not None])
    elif _are_curves(temperature_c, hours):
        raise ModelError(
            'these look like ageing curves: name the property with --map "HEADER=value", and set end_point'
        )
    if (hours <= 0).any():
        raise ModelError("a time to the end point must be above 0 hours")
    line = fit_line(1 / (temperature_c + 273), np.log(hours), "temperatures that reach the end point")
    if line.slope <= 0:
        raise ModelError("life does not shorten as temperature rises, so these data give no activation energy")

    energy, life_h = line.scaled_slope(GAS_CONSTANT / 1000), exponential(line.at(1 / (inputs.service_c + 273)))
    if energy.low <= 0:
        warnings.append("The points scatter so much that the activation energy is very uncertain: add replicates.")
    if (reach_k := temperature_c.min() - inputs.service_c) > _TRUSTED_EXTRAPOLATION_K:
        warnings.append(f"{inputs.service_c:g} °C is {reach_k:.0f} K below the coolest test: a long extrapolation.")
    resistivities = _resistivities(inputs)
    if resistivities and inputs.resistivity_at_c is None:
        warnings.append("The resistivity is taken as measured at 90 °C. If it was not, set resistivity_at_c.")
    index_margin = math.log(_INDEX_HOURS) - line.intercept
    return Fit(
        "endurance",
        f"Activation energy {energy.value:.1f} kJ/mol; life at {inputs.service_c:g} °C is {life_h.value:.3g} h, "
        f"or {life_h.value / HOURS_PER_YEAR:.3g} years.",
        {"activation_kj_mol": energy, "a": line.at(0), "b_k": line.scaled_slope(1), "life_hours": life_h},
        {
            "service_c": inputs.service_c,
            "temperature_index_c": line.slope / index_margin - 273 if index_margin > 0 else None,
            "r_squared": line.r_squared,
            "end_points": [
                {"temperature_c": float(c), "hours": float(h)} for c, h in zip(temperature_c, hours, strict=True)
            ],
        },
        warnings,
        "oil_life",
        {
            "a": line.intercept,
            "b_k": line.slope,
            "life_ln_sd": math.hypot(LEAST_LIFE_LN_SD, as_normal_sd(line.sd_at(line.mean_x), line.spare)),
            "b_sd_k": as_normal_sd(line.slope_sd, line.spare),
            "tested_from_c": float(temperature_c.min()),
            "tested_to_c": float(temperature_c.max()),
            **resistivities,
        },
        [_life_plot(line, temperature_c, hours, inputs.service_c), *plots],
    )


def _resistivities(inputs: EnduranceInputs) -> dict[str, float]:
    """Return the resistivity at 90 °C of the spent oil and of the new, if that is what the end point is."""
    if inputs.resistivity_unit is None:
        return {}
    if inputs.end_point is None or inputs.end_point <= 0:
        raise ModelError("resistivity_unit needs end_point, the resistivity at end of life")
    factor = _GOHM_M_IN[inputs.resistivity_unit] / resistivity_over_90c(inputs.resistivity_at_c or 90)
    found = {"end_resistivity_gohm_m": factor * inputs.end_point}
    if inputs.value is not None and (inputs.hours == 0).any():
        new = float(np.median(inputs.value[inputs.hours == 0]))
        if new <= inputs.end_point:
            raise ModelError("the new oil's resistivity is already below end_point: check the unit of each")
        found["new_resistivity_gohm_m"] = factor * new
    return found


def _are_curves(temperature_c: Array, hours: Array) -> bool:
    """Replicates' lives lie close together at each temperature; the times of sampling do not."""
    groups = [hours[temperature_c == c] for c in np.unique(temperature_c)]
    return 2 * len([own for own in groups if own.size >= 3 and own.max() >= 3 * own.min()]) > len(groups)


def _hours_to(end_point: float, hours: Array, values: Array) -> float | None:
    """Where one curve first crosses the end point. Resistivity changes by decades, hence the logarithm."""
    times = np.unique(hours)
    scale = np.log if min(values.min(), end_point) > 0 else np.positive
    beyond = np.array([scale(values[hours == time]).mean() for time in times]) - scale(end_point)
    crossed = np.flatnonzero(beyond * beyond[0] <= 0)
    if crossed.size == 0 or crossed[0] == 0:
        return None
    last, first = crossed[0] - 1, crossed[0]
    return float(times[last] + (times[first] - times[last]) * beyond[last] / (beyond[last] - beyond[first]))


def _life_plot(line: Line, temperature_c: Array, hours: Array, service_c: float) -> Plot:
    span_c = np.linspace(min(service_c, temperature_c.min()), max(service_c, temperature_c.max()), 40)
    lives = [exponential(line.at(1 / (c + 273))) for c in span_c]
    traces = [
        Trace("Life", "band", span_c, np.array([life.low for life in lives]), np.array([life.high for life in lives])),
        Trace("Life", "line", span_c, np.array([life.value for life in lives])),
        Trace("Life", "points", temperature_c, hours),
    ]
    return Plot("Temperature (°C)", "Life (h)", traces, log_y=True)


def _curves_plot(temperature_c: Array, hours: Array, values: Array, end_point: float) -> Plot:
    traces = [
        Trace(f"{c:g} °C", "points", hours[temperature_c == c], values[temperature_c == c])
        for c in np.unique(temperature_c)
    ]
    traces.append(Trace("End point", "line", np.array([0, hours.max()]), np.full(2, end_point)))
    return Plot("Time aged (h)", "Property", traces, log_y=min(values.min(), end_point) > 0)


METHOD = FitMethod("Thermal endurance from ageing at three or more temperatures", EnduranceInputs, fit_endurance)
