"""Puts a logger's readings in order, and finds its repeats, gaps, spikes and dead sensors."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coilwatch.errors import InputError
from engine.asset import SERIES_CHANNELS, DataNote, LoadUnit, Series

Readings = NDArray[np.float64]
_TEMPERATURES = (("ambient_c", "top_oil_c"), ("top_oil_c", "ambient_c"), ("hot_spot_c", "top_oil_c"))
_JUMP_K = 20.0
"""No oil and no air changes by this much and straight back."""
_HOT_SPOT_JUMP_K = 80.0
"""A winding follows the load within minutes, so a short overload may well add 50 K."""
_QUICK_S = 3600
_SPIKE_READINGS = 3
_ZERO_STEP_K = 8.0
"""A true 0 °C is reached gradually. A dead sensor's zero is further than this from the readings either side."""
_SHORTEST_GAP_S, _GAP_STEPS = 6 * 3600, 4


@dataclass(frozen=True, slots=True)
class Log:
    """One table's readings for one asset, in the order of its rows."""

    file: str
    rows: NDArray[np.int64]
    seconds: NDArray[np.int64]
    readings: dict[str, Readings]
    """By the channels of a `Series`."""
    load_unit: LoadUnit
    notes: list[DataNote]


class CleanedReadings(NamedTuple):
    """`series` is None if nothing usable is left."""

    series: Series | None
    notes: list[DataNote]


def clean_logger_readings(logs: list[Log], *, as_given: bool = False) -> CleanedReadings:
    """Join one asset's logs into a series in order of time, and set aside spikes and dead sensors.

    With `as_given`, the readings were checked once before, and are not doubted again.
    """
    notes = [note for log in logs for note in log.notes]
    load_unit = _only_load_unit(logs)
    order = np.argsort(np.concatenate([log.seconds for log in logs]), kind="stable")
    seconds = np.concatenate([log.seconds for log in logs])[order]
    readings = {name: _joined(logs, name)[order] for name in SERIES_CHANNELS}
    faults = [] if as_given else _remove_sensor_faults(seconds, readings)
    if not any(np.isfinite(values).any() for values in readings.values()):
        return CleanedReadings(None, notes + _notes_on(faults, logs, order))
    steps = np.diff(seconds, prepend=seconds[0] - 1)
    if not as_given:
        faults += _timing_faults(steps)
    starts = np.flatnonzero(steps)
    channels = {name: _means(values, starts) for name, values in readings.items()}
    series = Series(seconds[starts].astype("datetime64[s]"), load_unit=load_unit, **channels)
    return CleanedReadings(series, notes + _notes_on(faults, logs, order))


class _Fault(NamedTuple):
    """The readings that show one kind of fault. `{count}` in the message stands for their number."""

    found: NDArray[np.bool_]
    message: str
    column: str = ""


def _only_load_unit(logs: list[Log]) -> LoadUnit:
    units = {log.load_unit for log in logs if np.isfinite(log.readings.get("load", np.nan)).any()}
    if len(units) > 1:
        names = " and ".join(dict.fromkeys(log.file for log in logs))
        raise InputError(f"{names}: one asset's load is given in {' and '.join(sorted(units))}; use one unit")
    return min(units, default=logs[0].load_unit)


def _remove_sensor_faults(seconds: NDArray[np.int64], readings: dict[str, Readings]) -> list[_Fault]:
    """Replace dead sensors' zeros and spikes with NaN, and return where they were."""
    faults = []
    dead = {name: _dead_zeros(readings[name], readings[other]) for name, other in _TEMPERATURES}
    readings["load"][(dead["ambient_c"] | dead["top_oil_c"]) & (readings["load"] == 0)] = np.nan
    for name, zeros in dead.items():
        readings[name][zeros] = np.nan
        spikes = _spikes(seconds, readings[name], _HOT_SPOT_JUMP_K if name == "hot_spot_c" else _JUMP_K)
        readings[name][spikes] = np.nan
        faults += [
            _Fault(zeros, "readings of exactly zero from a dead sensor are set aside: {count}, the first here", name),
            _Fault(spikes, "spikes are set aside: {count}, the first here", name),
        ]
    return faults


def _timing_faults(steps_s: NDArray[np.int64]) -> list[_Fault]:
    """Return the repeated times and the gaps. `steps_s` holds the time since the reading before."""
    faults = [_Fault(steps_s == 0, "repeated times, whose readings are averaged: {count}, the first here")]
    true_steps_s = steps_s[1:][steps_s[1:] > 0]
    if len(true_steps_s):
        gaps = steps_s > max(_SHORTEST_GAP_S, _GAP_STEPS * float(np.median(true_steps_s)))
        lengths = f"{steps_s[gaps].sum() / 3600:,.0f} h in all, the longest {steps_s.max() / 3600:,.0f} h"
        faults.append(_Fault(gaps, f"gaps in the readings: {{count}} ({lengths}), the first ending here"))
    return faults


def _notes_on(faults: list[_Fault], logs: list[Log], order: NDArray[np.intp]) -> list[DataNote]:
    """Return a note on each fault that was found, with the file and row of its first reading."""
    rows = np.concatenate([log.rows for log in logs])[order]
    files = np.repeat(np.arange(len(logs)), [len(log.rows) for log in logs])[order]
    notes = []
    for found, message, column in faults:
        if found.any():
            first = int(found.argmax())
            text = message.format(count=f"{int(found.sum()):,}")
            notes.append(DataNote(text, logs[files[first]].file, int(rows[first]), column.removesuffix("_c")))
    return notes


def _joined(logs: list[Log], name: str) -> Readings:
    parts = [log.readings.get(name) for log in logs]
    return np.concatenate(
        [np.full(len(log.rows), np.nan) if part is None else part for log, part in zip(logs, parts, strict=True)]
    )


def _means(values: Readings, starts: NDArray[np.intp]) -> Readings | None:
    known = np.isfinite(values)
    if not known.any():
        return None
    counts = np.add.reduceat(known.astype(np.float64), starts)
    return np.add.reduceat(np.where(known, values, 0), starts) / np.where(counts > 0, counts, np.nan)


def _dead_zeros(values: Readings, other: Readings) -> NDArray[np.bool_]:
    """Runs of zeros that the temperature jumps into and out of."""
    known = np.flatnonzero(np.isfinite(values))
    is_zero = values[known] == 0
    dead = np.zeros(len(values), dtype=bool)
    edges = np.flatnonzero(np.diff(is_zero, prepend=False, append=False))
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        run = known[start:end]
        beside = values[np.concatenate([known[max(start - 1, 0) : start], known[end : end + 1]])]
        # A column of nothing but zeros is a steady 0 °C in a study, unless the other sensor is dead as well.
        dead[run] = (np.abs(beside) > _ZERO_STEP_K).all() if len(beside) else (other[run] == 0).all()
    return dead


def _spikes(seconds: NDArray[np.int64], values: Readings, jump_k: float) -> NDArray[np.bool_]:
    """Up to three readings that leap away from their neighbours and straight back."""
    known = np.flatnonzero(np.isfinite(values))
    changes = np.diff(values[known])
    leaps = np.flatnonzero((np.abs(changes) > jump_k) & (np.diff(seconds[known]) <= _QUICK_S))
    spikes = np.zeros(len(values), dtype=bool)
    for away, back in pairwise(leaps):
        returns = abs(values[known[back + 1]] - values[known[away]]) < jump_k / 2
        if back - away <= _SPIKE_READINGS and returns and not spikes[known[away]]:
            spikes[known[away + 1 : back + 1]] = True
    return spikes
