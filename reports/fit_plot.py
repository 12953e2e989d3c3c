"""Draws a laboratory fit as one SVG picture."""

import math
import textwrap
from dataclasses import dataclass

import numpy as np
from jinja2 import Environment, PackageLoader

from rul_models.arrays import Array
from rul_models.fits.result import Fit, Plot, Trace
from rul_models.interface import ModelError

_LEFT, _RIGHT, _TOP, _BOTTOM = 76, 560, 10, 300
_MOST_POINTS = 600
_WIDEST_BAND_DECADES = 1.5
# Okabe and Ito's colours, each with a dash and a marker of its own so that none relies on colour.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000")
_DASHES = ("none", "7 3", "2 3", "9 3 2 3", "4 4", "12 4")
_MARKERS = (
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3-3h6v6h-6z",
    "m0-4l4 7h-8z",
    "m0-4.5l4 4.5l-4 4.5l-4-4.5z",
    "m0 4l4-7h-8z",
    "m-4-1.5h8v3h-8z",
)


@dataclass(frozen=True)
class _Axis:
    low: float  # this and the next are logarithms on a logarithmic axis
    high: float
    start_px: float
    end_px: float
    log: bool

    def place(self, values: Array) -> Array:
        scaled = np.log10(np.maximum(values, 1e-300)) if self.log else values
        return np.interp(scaled, (self.low, self.high), (self.start_px, self.end_px)).round(1)

    def ticks(self) -> list[tuple[float, str]]:
        rough = (self.high - self.low) / 7
        decade = 10.0 ** math.floor(math.log10(rough))
        step = next(decade * multiple for multiple in (1, 2, 5, 10) if decade * multiple >= rough)
        step = max(step, 1) if self.log else step
        values = np.arange(math.ceil(self.low / step), math.floor(self.high / step) + 1, dtype=float) * step
        values = 10**values if self.log else values
        return [(px, f"{value:,.6g}") for px, value in zip(self.place(values).tolist(), values, strict=True)]


def fit_plot(fit: Fit) -> str:
    """Draw a laboratory fit: the measurements, the fitted curves and their 95 % bands.

    Parameters
    ----------
    fit : Fit
        From `fit_data` or `fit_file`.

    Returns
    -------
    str
        A self-contained SVG picture.

    Examples
    --------
    >>> fit = coilwatch.fit_data("endurance", temperature_c=[155, 135, 115], hours=[350, 1600, 6700])
    >>> "Life (h)" in coilwatch.fit_plot(fit)
    True
    """
    if not isinstance(fit, Fit):
        raise ModelError(f"fit_plot draws a Fit from fit_data or fit_file, not a {type(fit).__name__}")
    template = Environment(loader=PackageLoader("reports"), autoescape=True).get_template("fit_plot.svg")
    return template.render(
        title=fit.summary,
        lines=textwrap.wrap(fit.summary, 95),
        panels=[_panel(plot) for plot in fit.plots],
        left=_LEFT,
        right=_RIGHT,
        top=_TOP,
        bottom=_BOTTOM,
    )


def _panel(plot: Plot) -> dict[str, object]:
    x = _axis(np.concatenate([trace.x for trace in plot.traces]), _LEFT, _RIGHT, log=False)
    y = _axis(_heights(plot), _BOTTOM, _TOP, plot.log_y)
    series = []
    for index, label in enumerate(dict.fromkeys(trace.label for trace in plot.traces)):
        look = index % len(_COLOURS)
        paths: dict[str, str] = {
            trace.style: _path(trace, x, y, _MARKERS[look]) for trace in plot.traces if trace.label == label
        }
        series.append(
            {"label": label, "colour": _COLOURS[look], "dash": _DASHES[look], "marker": _MARKERS[look], **paths}
        )
    return {
        "x_label": plot.x_label,
        "y_label": plot.y_label,
        "x_ticks": x.ticks(),
        "y_ticks": y.ticks(),
        "series": series,
    }


def _heights(plot: Plot) -> Array:
    """What the vertical axis must hold. A vast band is cut off, or it would flatten the data."""
    data = np.concatenate([trace.y for trace in plot.traces if trace.y_high is None])
    edges = np.concatenate([data, *(np.r_[trace.y, trace.y_high] for trace in plot.traces if trace.y_high is not None)])
    reach = 10**_WIDEST_BAND_DECADES
    return np.clip(edges, data.min() / reach, data.max() * reach) if plot.log_y else edges


def _axis(values: Array, start_px: float, end_px: float, log: bool) -> _Axis:
    low, high = float(values.min()), float(values.max())
    if log:
        return _Axis(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1, start_px, end_px, log)
    margin = 0.04 * (high - low) or 1.0
    return _Axis(low - margin, high + margin, start_px, end_px, log)


def _path(trace: Trace, x: _Axis, y: _Axis, marker: str) -> str:
    across, up = trace.x, trace.y
    if trace.y_high is not None:
        across, up = np.r_[across, across[::-1]], np.r_[up, trace.y_high[::-1]]
    every = across.size // _MOST_POINTS + 1
    points = [f"{a} {b}" for a, b in zip(x.place(across[::every]), y.place(up[::every]), strict=True)]
    return "".join(f"M{point}{marker}" for point in points) if trace.style == "points" else f"M{'L'.join(points)}"
