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
    """Measure how well a frequency-response trace agrees with its reference, band by band.

    The figure is R = -log10(1 - r), where r is the Pearson correlation of the two traces in dB. A higher R is a
    closer match, and identical traces give 10. The traces need not share frequencies.

    Parameters
    ----------
    reference_hz, measured_hz : array of float
        The frequencies of each trace, in Hz.
    reference_db, measured_db : array of float
        The level at each frequency, in dB. A point with NaN is left out.

    Returns
    -------
    dict of str to float
        R by exam id, ready for a `Sample`. The bands are 1 to 100 kHz, 100 to 600 kHz and 600 kHz to 1 MHz. A band
        that the traces do not both cover is left out.

    References
    ----------
    DL/T 911, frequency response analysis of transformer windings.

    Examples
    --------
    >>> import numpy as np
    >>> hz = np.geomspace(1e3, 1e6, 500)
    >>> db = -40 + 10 * np.sin(np.log(hz) * 9)
    >>> coilwatch.compare_traces(hz, db, hz, db)
    {'sfra_low_band': 10.0, 'sfra_mid_band': 10.0, 'sfra_high_band': 10.0}
    """
    base_hz, base_db = _sorted_points(reference_hz, reference_db)
    test_hz, test_db = _sorted_points(measured_hz, measured_db)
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


def _sorted_points(hz: ArrayLike, db: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return a trace's known points, by rising frequency."""
    try:
        frequencies, levels = _numbers(hz), _numbers(db)
    except (TypeError, ValueError):
        raise ValueError("a trace's frequencies and levels must be numbers, or NaN where one is missing") from None
    if frequencies.ndim != 1 or frequencies.shape != levels.shape:
        raise ValueError("a trace needs one level in dB for each frequency")
    known = np.isfinite(frequencies) & np.isfinite(levels)
    order = np.argsort(frequencies[known])
    return frequencies[known][order], levels[known][order]


def _numbers(values: ArrayLike) -> NDArray[np.float64]:
    """A masked value becomes NaN."""
    return np.asarray(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan))
