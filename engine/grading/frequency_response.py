"""Compares a frequency-response trace with its reference, band by band (DL/T 911)."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

BANDS_HZ = {"sfra_low_band": (1e3, 1e5), "sfra_mid_band": (1e5, 6e5), "sfra_high_band": (6e5, 1e6)}
"""The exam that each band's figure is filed under. The bands define the method; its limits are in the YAML."""
_IDENTICAL_R = 10.0
_LEAST_POINTS = 10
_LEAST_COVERAGE = 0.8
_STANDARD_GRID_HZ = 1e3 * np.arange(1.0, 1001.0)
"""R depends on the grid. The standard asks for even steps of 1 kHz (second-hand)."""
_LOWEST_BAND_HZ = (20.0, 1e3)
_LOWEST_GRID_HZ = np.geomspace(*_LOWEST_BAND_HZ, 200)
_FLAT_DB = 1e-9

_Points = tuple[NDArray[np.float64], NDArray[np.float64]]


def compare_traces(
    reference_hz: ArrayLike, reference_db: ArrayLike, measured_hz: ArrayLike, measured_db: ArrayLike
) -> dict[str, float]:
    """Measure how well a frequency-response trace agrees with its reference, band by band.

    The figure is R = -log10(1 - r), where r is the Pearson correlation of the two traces in dB. A higher R is a
    closer match, and identical traces give 10. The traces need not share frequencies.

    R depends on the grid, which here is the reference's own. For the standard's figure, give a reference in steps of
    1 kHz. Traces that are read from files are always put on that grid.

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
    reference, measured = _sorted_points(reference_hz, reference_db), _sorted_points(measured_hz, measured_db)
    return _agreement(reference[0], reference, measured)


def trace_results(
    reference_hz: ArrayLike, reference_db: ArrayLike, measured_hz: ArrayLike, measured_db: ArrayLike
) -> dict[str, float]:
    """Return R in each band, and the mean rise and fall of the level below 1 kHz, by exam id."""
    reference, measured = _sorted_points(reference_hz, reference_db), _sorted_points(measured_hz, measured_db)
    results = _agreement(_STANDARD_GRID_HZ, reference, measured)
    # R ignores a shift of the whole level, which is just how a shorted turn shows in this band.
    levels_db = _levels_on(_LOWEST_BAND_HZ, _LOWEST_GRID_HZ, reference, measured)
    if levels_db is not None:
        change_db = levels_db[1] - levels_db[0]
        results["sfra_low_frequency_rise"] = float(np.maximum(change_db, 0).mean())
        results["sfra_low_frequency_fall"] = float(np.maximum(-change_db, 0).mean())
    # Stored instructions cite these numbers, so they must not depend on a processor's last digits.
    return {exam: round(value, 3) for exam, value in results.items()}


def _agreement(grid_hz: NDArray[np.float64], reference: _Points, measured: _Points) -> dict[str, float]:
    agreement = {}
    for exam, band_hz in BANDS_HZ.items():
        levels_db = _levels_on(band_hz, grid_hz, reference, measured)
        if levels_db is not None and np.ptp(levels_db, axis=1).min() > _FLAT_DB:
            shortfall = 1 - float(np.asarray(np.corrcoef(levels_db))[0, 1])
            agreement[exam] = -math.log10(max(shortfall, 10**-_IDENTICAL_R))
    return agreement


def _levels_on(
    band_hz: tuple[float, float], grid_hz: NDArray[np.float64], *traces: _Points
) -> NDArray[np.float64] | None:
    """Return each trace's levels where the band and all traces span a grid, or None if that is too little."""
    low_hz, high_hz = band_hz
    for hz, _ in traces:
        if np.count_nonzero((hz >= low_hz) & (hz <= high_hz)) < _LEAST_POINTS:
            return None
        grid_hz = grid_hz[(grid_hz >= max(low_hz, hz[0])) & (grid_hz <= min(high_hz, hz[-1]))]
    if not len(grid_hz) or math.log(grid_hz[-1] / grid_hz[0]) < _LEAST_COVERAGE * math.log(high_hz / low_hz):
        return None
    return np.stack([np.interp(np.log(grid_hz), np.log(hz), db) for hz, db in traces])


def _sorted_points(hz: ArrayLike, db: ArrayLike) -> _Points:
    """Return a trace's known points, by rising frequency."""
    try:
        frequencies, levels = _numbers(hz), _numbers(db)
    except (TypeError, ValueError):
        raise ValueError("a trace's frequencies and levels must be numbers, or NaN where one is missing") from None
    if frequencies.ndim != 1 or frequencies.shape != levels.shape:
        raise ValueError("a trace needs one level in dB for each frequency")
    known = np.isfinite(frequencies) & np.isfinite(levels) & (frequencies > 0)
    order = np.argsort(frequencies[known])
    return frequencies[known][order], levels[known][order]


def _numbers(values: ArrayLike) -> NDArray[np.float64]:
    """A masked value becomes NaN."""
    return np.asarray(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan))
