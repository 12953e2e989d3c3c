"""The medians by which a monitor's readings are steadied, worked out on arrays."""

from datetime import timedelta

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.record.points import Point, Points, day_starts, moments_of

_LONGEST_WAIT_TICKS = timedelta(hours=18) // timedelta.resolution
"""A monitor that reads only once a day is too slow to wait for, so each of its readings counts as a sample does."""


def come_often(readings: Points) -> bool:
    """Return True if any two readings lie close together. A gap in the record does not make a monitor a slow one."""
    return bool(_are_close(readings).any())


def _are_close(readings: Points) -> NDArray[np.bool_]:
    return readings.ticks[1:] - readings.ticks[:-1] < _LONGEST_WAIT_TICKS


def running_medians(readings: Points, pooled: int, ahead: int) -> Points:
    """Return each reading as the median of `pooled` in a row, of which `ahead` come after it. Midnight is no break."""
    count = len(readings)
    if count < 2 or pooled < 2:
        return readings
    of_windows = _window_medians(readings.values, min(pooled, count))
    # The readings at either end have no window of their own, and take the nearest.
    behind = pooled - 1 - ahead
    levels = np.concatenate((of_windows[:1].repeat(behind), of_windows, of_windows[-1:].repeat(pooled)))[:count]
    are_close = _are_close(readings)
    if are_close.all() and behind:
        return Points(readings.ticks, levels)
    close_so_far = np.concatenate(([0], are_close.cumsum()))
    ends = np.arange(count) + ahead + 1
    is_outvoted = close_so_far[ends.clip(2, count) - 1] > close_so_far[(ends - pooled).clip(0)]
    return Points(readings.ticks, np.where(is_outvoted, levels, readings.values))


def _window_medians(values: NDArray[np.float64], size: int) -> NDArray[np.float64]:
    if size != 3:
        return _row_medians(sliding_window_view(values, size))
    first, second, third = values[:-2], values[1:-1], values[2:]  # Thirty times as quick as sorting.
    return np.maximum(np.minimum(first, second), np.minimum(np.maximum(first, second), third))


def _row_medians(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    in_order, size = np.sort(rows), rows.shape[1]
    return in_order[:, size // 2] if size % 2 else (in_order[:, size // 2 - 1] + in_order[:, size // 2]) / 2


def smoothed(readings: Points, pooled: int, first: int, end: int) -> Points:
    """Return some of the readings, each as the median of those around it."""
    margin = min(first, pooled)
    with_margins = readings[first - margin : end + pooled]
    return running_medians(with_margins, pooled, ahead=pooled // 2)[margin : margin + max(end - first, 0)]


def daily_medians(readings: Points) -> list[Point]:
    """Return each day's median, at the time of its last reading."""
    if not readings:
        return []
    starts = day_starts(readings.ticks)
    ends = np.append(starts[1:], len(readings))
    counts, medians = ends - starts, np.empty(len(starts))
    for count in set(counts.tolist()):
        days = np.flatnonzero(counts == count)
        medians[days] = _row_medians(readings.values[starts[days, None] + np.arange(count)])
    return list(zip(moments_of(readings.ticks[ends - 1]), medians.tolist(), strict=True))
