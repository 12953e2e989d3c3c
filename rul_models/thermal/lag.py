"""The first-order lag that every state of both thermal models follows."""

from collections.abc import Iterator

import numpy as np

from rul_models.arrays import Array

_BLOCK_STEPS = 4096


def blocks(time_h: Array) -> Iterator[tuple[slice, Array]]:
    """Stretches of a series that fit the processor's cache, each beginning on the last reading of the one before.

    With each come its steps in hours: just one, to broadcast, where they are all equal.
    """
    for first in range(0, max(time_h.size - 1, 1), _BLOCK_STEPS):
        rows = slice(first, first + _BLOCK_STEPS + 1)
        step_h = np.diff(time_h[rows])
        yield rows, step_h[:1] if step_h.size and np.ptp(step_h) < 1e-9 * step_h[0] else step_h


def follow(target: Array, closed_share: Array, start: float) -> Array:
    """state[n] = state[n-1] + closed_share[n-1]·(target[n] - state[n-1]), from state[0] = start."""
    added = np.empty(target.size)
    added[0] = start
    np.multiply(closed_share, target[1:], out=added[1:])
    return carry_forward(1.0 - closed_share, added)


def carry_forward(kept_share: Array, added: Array) -> Array:
    """state[n] = kept_share[n-1]·state[n-1] + added[n], from state[0] = added[0]. It overwrites `added`.

    The recurrence is a bidiagonal system, which BLAS solves at compiled speed for even and uneven steps alike.
    """
    from scipy.linalg.blas import dtbsv

    band = np.zeros((2, added.size), order="F")
    band[0, 1:] = -kept_share
    state: Array = dtbsv(1, band, added, trans=1, diag=1, overwrite_x=1)
    return state


def follow_changing_lag(target: Array, step_h: Array, time_constant_h: Array, start: float) -> Array:
    """`follow`, with a time constant for each time. Each step takes that of its end."""
    return follow(target, -np.expm1(-step_h / np.maximum(time_constant_h[1:], 1e-12)), start)


def closed_exponentially(step_h: Array, time_constant_h: float) -> Array:
    """The share of the way to its target that a state covers in each step. A time constant of 0 means no lag."""
    return 1.0 - np.exp(step_h / -time_constant_h) if time_constant_h else np.ones_like(step_h)
