"""The first-order lag that every state of both thermal models follows."""

import numpy as np

from rul_models.arrays import Array


def follow(target: Array, closed_share: Array, start: float) -> Array:
    """state[n] = state[n-1] + closed_share[n-1]·(target[n] - state[n-1]), from state[0] = start.

    The recurrence is a bidiagonal system, which LAPACK solves at compiled speed for even and uneven steps alike.
    """
    from scipy.linalg.blas import dtbsv

    band = np.zeros((2, target.size), order="F")
    np.subtract(closed_share, 1.0, out=band[1, :-1])
    forcing = np.empty(target.size)
    forcing[0] = start
    np.multiply(closed_share, target[1:], out=forcing[1:])
    state: Array = dtbsv(1, band, forcing, lower=1, diag=1, overwrite_x=1)
    return state


def closed_exponentially(step_h: Array, time_constant_h: float | Array) -> Array:
    """The share of the way to its target that a state covers in each step. A time constant of 0 means no lag."""
    if np.ndim(time_constant_h) == 0 and time_constant_h == 0:
        return np.ones_like(step_h)
    return 1.0 - np.exp(-step_h / time_constant_h)
