"""Finds the characteristic temperatures of an oxidation peak in a raw DSC curve."""

from dataclasses import dataclass

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import ModelError

_FEWEST_READINGS = 30
_BASELINE_SHARE = 0.2  # of the scan, at its start
_LEAST_SIGNAL_TO_NOISE = 10


@dataclass(frozen=True)
class Peak:
    onset_c: float  # where the steepest tangent meets the baseline (ASTM E2009)
    t06_c: float  # at 0.6 of the peak's height, on the way up
    peak_c: float


def find_peak(temperature_c: Array, heat_flow: Array, label: str) -> Peak:
    """The largest departure from the starting baseline, whichever way the instrument draws an exotherm."""
    from scipy.signal import savgol_filter

    if np.unique(temperature_c).size < _FEWEST_READINGS:
        raise ModelError(f"the curve at {label} needs {_FEWEST_READINGS} or more readings")
    order = np.argsort(temperature_c)
    grid_c = np.linspace(temperature_c.min(), temperature_c.max(), temperature_c.size)
    flow = np.interp(grid_c, temperature_c[order], heat_flow[order])
    quiet = slice(int(_BASELINE_SHARE * grid_c.size))
    signal = flow - np.polyval(np.polyfit(grid_c[quiet], flow[quiet], 1), grid_c)
    signal *= np.sign(signal[np.abs(signal).argmax()])

    # Smooth over a third of the peak's width: enough to quiet noise, too little to move the peak.
    window = max(5, int((signal > signal.max() / 2).sum()) // 3 | 1)
    height = savgol_filter(signal, window, 3)
    slope = savgol_filter(signal, window, 3, deriv=1, delta=grid_c[1] - grid_c[0])
    top = int(height.argmax())
    if height[top] <= max(_LEAST_SIGNAL_TO_NOISE * signal[quiet].std(), 1e-9 * np.abs(flow).max()) or top <= quiet.stop:
        raise ModelError(f"the curve at {label} shows no peak after a flat start of a fifth of the scan")
    if height[top:].min() > 0.95 * height[top]:
        raise ModelError(f"the curve at {label} ends before its peak does")

    steepest = int(slope[:top].argmax())
    below = int(np.flatnonzero(height[:top] < 0.6 * height[top])[-1])
    return Peak(
        onset_c=float(grid_c[steepest] - height[steepest] / slope[steepest]),
        t06_c=float(np.interp(0.6 * height[top], height[below : below + 2], grid_c[below : below + 2])),
        peak_c=float(grid_c[top] + (grid_c[1] - grid_c[0]) * _vertex(*height[top - 1 : top + 2])),
    )


def _vertex(before: float, top: float, after: float) -> float:
    """Of the parabola through three equally spaced heights, in steps from the middle one."""
    return (before - after) / (2 * (before - 2 * top + after))
