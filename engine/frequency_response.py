"""Compares a frequency-response trace with its reference, band by band (DL/T 911)."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

BANDS_HZ = {"sfra_low_band": (1e3, 1e5), "sfra_mid_band": (1e5, 6e5), "sfra_high_band": (6e5, 1e6)}
"""The exam that each band's figure is filed under. The bands define the method; its limits are in the YAML."""
_IDENTICAL_R = 10.0
_LEAST_POINTS = 10
_LEAST_COVERAGE = 0.8


def compare_traces(
    reference_hz: ArrayLike, reference_db: ArrayLike, measured_hz: ArrayLike, measured_db: ArrayLike
) -> dict[str, float]:
    """R = -log10(1 - r) for each band, with r the Pearson correlation of the two traces in dB.

    The traces need not share frequencies. A band that they do not both cover is left out.
    """
    base_hz, base_db = _tidy(reference_hz, reference_db)
    test_hz, test_db = _tidy(measured_hz, measured_db)
    agreement: dict[str, float] = {}
    for exam, (low_hz, high_hz) in BANDS_HZ.items():
        if np.count_nonzero((test_hz >= low_hz) & (test_hz <= high_hz)) < _LEAST_POINTS:
            continue
        inside = (base_hz >= max(low_hz, test_hz[0])) & (base_hz <= min(high_hz, test_hz[-1]))
        hz = base_hz[inside]
        if len(hz) < _LEAST_POINTS or math.log(hz[-1] / hz[0]) < _LEAST_COVERAGE * math.log(high_hz / low_hz):
            continue
        pair = np.stack([base_db[inside], np.interp(hz, test_hz, test_db)])
        if np.ptp(pair, axis=1).all():
            shortfall = 1 - float(np.corrcoef(pair)[0, 1])
            agreement[exam] = -math.log10(max(shortfall, 10**-_IDENTICAL_R))
    return agreement


def _tidy(hz: ArrayLike, db: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    frequencies, levels = np.asarray(hz, dtype=float), np.asarray(db, dtype=float)
    if frequencies.ndim != 1 or frequencies.shape != levels.shape:
        raise ValueError("a trace needs one level in dB for each frequency")
    known = np.isfinite(frequencies) & np.isfinite(levels)
    order = np.argsort(frequencies[known])
    return frequencies[known][order], levels[known][order]
