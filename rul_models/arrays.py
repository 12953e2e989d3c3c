"""Model inputs that hold one number or many, as a list, an array, a pandas Series or text."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic_core import core_schema

Array = NDArray[np.float64]
TimeUnit = Literal["hours", "years", "calendar_years"]
"""What times become. Dates become `hours` from the earliest, or `calendar_years`; `years` takes only durations."""

_HOURS_IN_A_CALENDAR_YEAR = 24 * 365.2425
_NOT_NUMBERS = "must be a number or a list of numbers"


@dataclass(frozen=True)
class Numbers:
    """Marks an `Array` input. It accepts a number, a sequence, or text such as "0.1,0.2"."""

    low: float = -1e15
    high: float = 1e15
    logged: bool = False  # a logger's record: its missing and impossible readings are dealt with when it is cleaned
    time_unit: TimeUnit | None = None  # without one, dates and durations are refused

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self._validate)

    def _validate(self, given: Any) -> Array:
        values = as_numbers(given, self.time_unit)
        if self.logged and values.size > 1:
            return values
        # Both searches stop at a NaN. On a short array they are several times quicker than `min` and `max`.
        if not self.low <= values[values.argmin()] <= values[values.argmax()] <= self.high:
            missing = np.flatnonzero(np.isnan(values))
            if missing.size and values.size > 1:
                raise ValueError(f"has no value in entry {missing[0] + 1}: leave that row out of every input")
            raise ValueError(f"must be from {self.low:g} to {self.high:g}")
        return values


def as_numbers(given: Any, time_unit: TimeUnit | None = None) -> Array:
    """Return a flat array of floats, with NaN for what is missing. Raise `ValueError` for anything else."""
    try:
        values = np.array(given.split(",") if isinstance(given, str) else given, ndmin=1, copy=None)
    except (TypeError, ValueError):
        raise ValueError(_NOT_NUMBERS) from None
    if values.ndim != 1 or values.size == 0:
        raise ValueError("must be a number or a flat list of numbers, not empty")
    if type(given) is list and values.dtype == np.float64:
        return values  # As from the engine, which need not pay for the checks below.
    if values.dtype.kind == "O":
        values = _from_objects(values)
    numbers = _from_times(values, time_unit) if values.dtype.kind in "mM" else _as_floats(values)
    if hasattr(given, "filled"):  # A masked array, whose hidden values are missing ones.
        return np.where(given.mask, np.nan, numbers)
    return numbers


def _as_floats(values: NDArray[Any]) -> Array:
    if values.dtype.kind == "c":
        raise ValueError(_NOT_NUMBERS)
    try:
        return values.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(_NOT_NUMBERS) from None


def _from_objects(values: NDArray[Any]) -> NDArray[Any]:
    """Turn Python's dates and durations into numpy's, and pandas' marks for a missing value into None."""
    items = [None if type(item).__name__ in ("NAType", "NaTType") else item for item in values.tolist()]
    present = [item for item in items if item is not None]
    if present and all(isinstance(item, date | np.datetime64) for item in present):
        return np.array([_without_zone(item) for item in items], dtype="datetime64[us]")
    if present and all(isinstance(item, timedelta | np.timedelta64) for item in present):
        return np.array(items, dtype="timedelta64[us]")
    return np.array(items, dtype=object)


def _without_zone(moment: Any) -> Any:
    if isinstance(moment, datetime) and moment.tzinfo is not None:
        return moment.astimezone(UTC).replace(tzinfo=None)
    return moment


def _from_times(times: NDArray[Any], time_unit: TimeUnit | None) -> Array:
    are_dates = times.dtype.kind == "M"
    if time_unit is None or (are_dates and time_unit == "years"):
        raise ValueError(f"must be numbers, not {'dates' if are_dates else 'durations'}")
    if are_dates:
        origin = np.fmin.reduce(times) if time_unit == "hours" else np.datetime64("2000-01-01")
        times = times.astype("datetime64[us]") - origin
    hours: Array = times.astype("timedelta64[us]") / np.timedelta64(1, "h")
    if time_unit == "hours":
        return hours
    years = hours / _HOURS_IN_A_CALENDAR_YEAR
    return years + 2000 if are_dates else years
