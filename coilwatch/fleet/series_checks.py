"""Checks and converts a logger's series that a Python caller builds from lists, arrays or pandas columns."""

from datetime import UTC
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from coilwatch.errors import InputError
from coilwatch.fleet.quantities import Problems
from coilwatch.fleet.values import as_moment, briefly, plain_value, require
from engine.asset import LoadUnit, Series


def checked_series(series: Series, problems: Problems) -> Series:
    """Return the series as arrays at rising times. Of readings at the same time, the last one stays."""
    if require(series, Series, "series").load_unit not in get_args(LoadUnit):
        raise InputError(f"load_unit: {briefly(series.load_unit)} is not one of {', '.join(get_args(LoadUnit))}")
    time = _times(series.time)
    channels = {name: _readings(given, name, len(time), problems) for name, given in series.channels().items()}
    if np.isnat(time).any() or not (time[1:] > time[:-1]).all():
        kept = _rising_order(time)
        if len(kept) < len(time):
            problems.unusable.append(f"series: {len(time) - len(kept):,} readings have no time, or repeat a time")
        time = time[kept]
        channels = {name: values[kept] for name, values in channels.items()}
    return Series(time, load_unit=series.load_unit, **channels)


def _rising_order(time: NDArray[np.datetime64]) -> NDArray[np.intp]:
    """Return the index of the last reading at each time, earliest time first."""
    newest_first = np.flatnonzero(~np.isnat(time))[::-1]
    _, places = np.unique(time[newest_first], return_index=True)
    return newest_first[places]


def _times(given: object) -> NDArray[np.datetime64]:
    times = np.asarray(given)
    if times.ndim != 1:
        raise InputError("series: time must be one column of dates and times")
    if times.dtype.kind == "M":
        return times if np.datetime_data(times.dtype)[0] == "s" else times.astype("datetime64[s]")
    moments = []
    for value in times.tolist():
        moment = as_moment(value, "series: time")
        if moment and moment.tzinfo:  # UTC, so that summer time leaves no gap or overlap.
            moment = moment.astimezone(UTC).replace(tzinfo=None)
        moments.append(moment)
    return np.array(moments, dtype="datetime64[s]")


def _readings(given: object, name: str, length: int, problems: Problems) -> NDArray[np.float64]:
    values = np.ma.filled(given.astype(float), np.nan) if isinstance(given, np.ma.MaskedArray) else np.asarray(given)
    if values.shape != (length,):
        raise InputError(f"series: {name} must have one reading for each of the {length:,} times")
    try:
        if values.dtype.kind == "O":
            values = np.array([plain_value(value) for value in values], dtype=np.float64)
        readings = values.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        raise InputError(f"series: {name} must hold numbers") from None
    infinite = np.isinf(readings)
    if infinite.any():
        problems.unusable.append(f"series: {infinite.sum():,} readings of {name} are infinite")
        return np.where(infinite, np.nan, readings)
    return readings
