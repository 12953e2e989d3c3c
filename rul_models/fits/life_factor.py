"""The constant A of the IEEE life curve for another fluid or paper, with B held at 15,000 (Cooper Power Systems)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, astuple, dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field, field_validator

from rul_models.arrays import Array, Numbers
from rul_models.fits.regression import as_normal_sd, exponential, fit_curve, interval
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Quantity, Trace
from rul_models.interface import ModelError
from rul_models.thermal.ageing import AGEING_SLOPE_K, LIFE_HOURS, MINERAL_OIL_A, LifeBasis

_END_POINTS: dict[str, dict[LifeBasis, float]] = {
    "tensile_pct": {"half_tensile": 50, "quarter_tensile": 25},
    "dp": {"dp_200": 200},
}
_BASIS_WORDS = {"50": "half_tensile", "25": "quarter_tensile", "200": "dp_200", "dp200": "dp_200"}
_FURTHEST_EXTRAPOLATION = 4  # times the length of the test
_LEAST_LN_SD = 0.25


class LifeFactorInputs(FitInputs):
    temperature_c: Annotated[Array, Numbers(50, 300)] = Field(description="Ageing temperature")
    hours: Annotated[Array, Numbers(0, 1e7)] = Field(description="Time to the end point; for curves, time aged")
    basis: list[LifeBasis] | None = Field(None, description="half_tensile, quarter_tensile, dp_200 or normal")
    tensile_pct: Annotated[Array, Numbers(0, 150, logged=True)] | None = Field(None, description="Strength retained")
    dp: Annotated[Array, Numbers(20, 2500, logged=True)] | None = Field(None, description="DP measured")

    @field_validator("basis", mode="before")
    @classmethod
    def _as_people_write_it(cls, given: Any) -> Any:
        if isinstance(given, str) or not isinstance(given, Iterable):
            return given
        words = ["_".join(str(word).lower().replace("%", " ").split()) for word in given]
        return [_BASIS_WORDS.get(word.removesuffix("_tensile").removesuffix(".0"), word) for word in words]


@dataclass(frozen=True)
class _EndPoint:
    temperature_c: float
    basis: LifeBasis
    hours: float
    found_by: str = "given"
    extrapolated: bool = False


def fit_life_factor(inputs: LifeFactorInputs) -> Fit:
    if inputs.basis is None:
        ends, warnings, plots = _from_curves(inputs)
    else:
        rows = zip(inputs.temperature_c.tolist(), inputs.basis, inputs.hours.tolist(), strict=True)
        ends, warnings, plots = [_EndPoint(*row) for row in rows], [], []
    if len(ends) < 2 or min(end.hours for end in ends) <= 0:
        raise ModelError("two or more times to an end point are needed, each above 0 hours")
    temperature_c = np.array([end.temperature_c for end in ends])
    unit_life = np.array([end.hours / LIFE_HOURS[end.basis] for end in ends])
    curve = np.exp(AGEING_SLOPE_K / (temperature_c + 273))
    # Least squares on unit life itself, as the source did. The errors are proportional, which the interval allows for.
    constant = float(unit_life @ curve / (curve @ curve))
    spare = len(ends) - 1
    scatter = math.sqrt(np.sum(np.log(unit_life / (constant * curve)) ** 2) / spare)
    ln_sd = scatter * math.sqrt(np.sum(curve**4)) / float(curve @ curve)
    a = exponential(interval(math.log(constant), ln_sd, spare))
    if a.high >= 1e-3:
        raise ModelError("the times disagree too much to determine the constant")
    unit_c = Quantity(*(-AGEING_SLOPE_K / math.log(each) - 273 for each in astuple(a)))
    ratio = Quantity(*(each / MINERAL_OIL_A for each in astuple(a)))
    if np.unique(temperature_c).size == 1:
        warnings.append("With one temperature, nothing shows that the slope of 15,000 K suits this material.")

    span_c = np.linspace(min(110, temperature_c.min()), temperature_c.max(), 30)
    span = np.exp(AGEING_SLOPE_K / (span_c + 273))
    traces = [
        Trace("Tested", "band", span_c, a.low * span, a.high * span),
        Trace("Tested", "line", span_c, constant * span),
        Trace("Tested", "points", temperature_c, unit_life),
        Trace("IEEE, mineral oil", "line", span_c, MINERAL_OIL_A * span),
    ]
    return Fit(
        "life-factor",
        f"A is {constant:.3g}: {ratio.value:.3g} times the IEEE life, with unit life at {unit_c.value:.1f} °C.",
        {"life_constant": a, "life_ratio": ratio, "unit_life_c": unit_c},
        {"end_points": [asdict(end) for end in ends]},
        warnings,
        "ieee_thermal",
        {"life_constant": constant, "life_ln_sd": math.hypot(_LEAST_LN_SD, as_normal_sd(ln_sd, spare))},
        [Plot("Temperature (°C)", "Per-unit life", traces, log_y=True), *plots],
    )


def _from_curves(inputs: LifeFactorInputs) -> tuple[list[_EndPoint], list[str], list[Plot]]:
    ends, warnings, plots = [], [], []
    for name, label in (("tensile_pct", "Tensile strength retained (%)"), ("dp", "DP")):
        values, traces = getattr(inputs, name), []
        if values is None:
            continue
        if (values < 0).any() or np.isinf(values).any():
            raise ModelError(f"{name} must be finite and not negative")
        for c in np.unique(inputs.temperature_c[~np.isnan(values)]).tolist():
            rows = (inputs.temperature_c == c) & ~np.isnan(values)
            hours = inputs.hours[rows]
            shape, path = _fit_decay(hours, values[rows], f"{name} at {c:g} °C")
            span_h = np.linspace(0, _FURTHEST_EXTRAPOLATION * hours.max(), 4001)
            fitted = path(span_h)
            for basis, level in _END_POINTS[name].items():
                if fitted[0] > level > fitted[-1]:
                    end_h = float(np.interp(-level, -fitted, span_h))
                    ends.append(_EndPoint(c, basis, end_h, shape, bool(end_h > hours.max())))
                else:
                    warnings.append(f"At {c:g} °C the curve comes nowhere near {basis}, which is left out.")
            drawn = slice(0, 1001, 10)
            traces += [
                Trace(f"{c:g} °C", "line", span_h[drawn], fitted[drawn]),
                Trace(f"{c:g} °C", "points", hours, values[rows]),
            ]
        plots.append(Plot("Time aged (h)", label, traces))
    if not plots:
        raise ModelError("the table needs a basis column, or ageing curves in tensile_pct or dp")
    if count := sum(end.extrapolated for end in ends):
        warnings.append(f"{count} end point(s) lie beyond the end of their test.")
    return ends, warnings, plots


def _fit_decay(hours: Array, values: Array, label: str) -> tuple[str, Callable[[Array], Array]]:
    """One exponential, or the sum of two where they fit significantly better (F-test at 5 %)."""
    from scipy.special import fdtri

    def path(constants: Array, at_h: Array) -> Array:
        total: Array = np.exp(-np.outer(at_h / hours.max(), constants[1::2])) @ constants[::2]
        return total

    def misses(constants: Array) -> Array:
        return path(constants, hours) - values

    if np.unique(hours).size < 3:
        raise ModelError(f"the curve of {label} needs three or more ageing times")
    top = float(values.max())
    single = fit_curve(misses, [(top, 1)], (0, 0), (np.inf, 500))
    if np.unique(hours).size > 4:
        starts = [(top / 2, 0.5, top / 2, fast) for fast in (3, 10, 30)]
        double = fit_curve(misses, starts, (0,) * 4, (np.inf, 500) * 2)
        if (single.misfit - double.misfit) / 2 > fdtri(2, double.spare, 0.95) * double.misfit / double.spare + 1e-9:
            return "double exponential", lambda at_h: path(double.values, at_h)
    return "single exponential", lambda at_h: path(single.values, at_h)


METHOD = FitMethod("The IEEE life constant of another fluid or paper", LifeFactorInputs, fit_life_factor)
