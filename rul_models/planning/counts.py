"""How many of a group of units leave service, when each does so independently and with its own chance."""

import numpy as np

from rul_models.arrays import Array

_ROUNDING = 1e-9


def count_distribution(chances: Array) -> Array:
    """Return the exact chance that 0, 1, ... of the events happen: the Poisson binomial distribution."""
    # Each row is a polynomial, and the answer is their product. Multiplying in pairs keeps a large fleet quick.
    rows = np.column_stack([1 - chances, chances]) if chances.size else np.ones((1, 1))
    while len(rows) > 1:
        width = rows.shape[1]
        if len(rows) % 2:
            rows = np.vstack([rows, np.eye(1, width)])
        spectra = np.fft.rfft(rows, 2 * width)
        rows = np.fft.irfft(spectra[::2] * spectra[1::2], 2 * width)
    distribution: Array = np.maximum(rows[0, : chances.size + 1], 0.0)
    return distribution


def count_percentiles(chances: Array, *shares: float) -> list[int]:
    """Return, for each share, the least count that is not exceeded with at least that chance."""
    at_most = count_distribution(chances).cumsum()
    return [min(int(np.searchsorted(at_most, share - _ROUNDING)), chances.size) for share in shares]
