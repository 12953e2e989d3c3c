"""Finds the spells in which a logger's sensor repeated one value. The limits here are model-labelled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rul_models.arrays import Array

_SENSORS = ("load_pu", "mv_load_pu", "lv_load_pu", "ambient_c", "top_oil_c", "hot_spot_c")
_LEAST_HOURS = 48.0  # A sound sensor in the oil of a lightly loaded unit has been seen to hold for 17.
_LEAST_CHANGES = 12
# Each of these swings moves the oil by some 8 K or more, which even a coarse gauge shows.
_SQUARED_LOAD_SWING_PU, _AMBIENT_SWING_K = 0.2, 15.0
_DAILY_RISE_SWING_K = 12.0  # more than a thermostat or the oil's lag behind the weather makes


@dataclass(frozen=True)
class StuckSpell:
    """A time for which one column held one value."""

    column: str
    value: float
    from_h: float
    to_h: float
    is_ongoing: bool
    """It lasts up to the column's last reading."""
    is_set_aside: bool

    def covers(self, time_h: Array) -> NDArray[np.bool_]:
        return (time_h >= self.from_h) & (time_h <= self.to_h)


def find_stuck_spells(time_h: Array, columns: Mapping[str, Array]) -> list[StuckSpell]:
    """Return each long run of one value in a sensor that otherwise moves, or that the other sensors contradict.

    A column that is constant by itself is none: people type such series. Nor is a load of zero, which is an outage.
    """
    known = {name: values for name, values in columns.items() if not np.isnan(values).all()}
    # Otherwise the run may be a planned overload, and leaving it out would hide its heat.
    has_a_witness = "top_oil_c" in known or {"hot_spot_c", "load_pu"} <= known.keys()
    return [spell for name in _SENSORS if name in known for spell in _spells_of(name, time_h, known, has_a_witness)]


def _spells_of(name: str, time_h: Array, known: Mapping[str, Array], set_aside: bool) -> Iterator[StuckSpell]:
    rows = np.flatnonzero(~np.isnan(known[name]))
    starts = np.flatnonzero(np.r_[True, np.diff(known[name][rows]) != 0])
    readings = np.diff(np.r_[starts, rows.size])
    first_rows, last_rows = rows[starts], rows[starts + readings - 1]
    is_long = (time_h[last_rows] - time_h[first_rows] >= _LEAST_HOURS) & (readings >= _LEAST_CHANGES)
    changes_elsewhere = int((~is_long).sum())
    changes_a_reading = changes_elsewhere / readings[~is_long].sum() if changes_elsewhere >= _LEAST_CHANGES else 0.0
    for first, last, count in zip(first_rows[is_long], last_rows[is_long], readings[is_long], strict=True):
        value, run = float(known[name][first]), slice(first, last + 1)
        if value == 0 and name.endswith("load_pu"):
            continue
        during_run = {other: values[run] for other, values in known.items()}
        if count * changes_a_reading >= _LEAST_CHANGES or _is_contradicted(name, time_h[run], during_run):
            yield StuckSpell(name, value, float(time_h[first]), float(time_h[last]), bool(last == rows[-1]), set_aside)


def _is_contradicted(name: str, time_h: Array, columns: Mapping[str, Array]) -> bool:
    """Return True if the other columns moved so much that this one must have moved too."""
    unread = np.full(time_h.size, np.nan)
    load_pu, ambient_c, top_oil_c = (columns.get(each, unread) for each in ("load_pu", "ambient_c", "top_oil_c"))
    if name in ("top_oil_c", "hot_spot_c"):
        return _swing(load_pu**2) >= _SQUARED_LOAD_SWING_PU or _swing(ambient_c) >= _AMBIENT_SWING_K
    if name == "load_pu":
        # Lost cooling is one step in the rise. Only a load makes it swing on most days.
        days = np.split(top_oil_c - ambient_c, np.flatnonzero(np.diff(time_h // 24)) + 1)
        return float(np.median([_swing(rise_k) for rise_k in days])) >= _DAILY_RISE_SWING_K
    return False


def _swing(values: Array) -> float:
    """Return the range of some readings without their extremes, or 0 if there are none."""
    read = values[~np.isnan(values)]
    return float(np.ptp(np.quantile(read, (0.05, 0.95)))) if read.size else 0.0
