"""Checks frequency-response traces, and packs them for the store and for exports."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from pydantic import TypeAdapter

from coilwatch.errors import InputError
from coilwatch.fleet.parts import as_position
from coilwatch.fleet.values import as_moment, require
from engine.traces.trace import Trace

FEWEST_POINTS, MOST_POINTS = 10, 20_001
LEVELS_DB = (-400, 100)
_POINTS_A_ROW = 500
"""So many fit a spreadsheet's cell, with all their digits."""


def checked_trace(trace: Trace) -> Trace:
    """Return the trace with plain values, or refuse it."""
    require(trace, Trace, "trace")
    try:
        hz, db = np.asarray(trace.hz, dtype=float), np.asarray(trace.db, dtype=float)
    except (TypeError, ValueError):
        raise InputError("a trace's frequencies and levels must be numbers") from None
    if hz.ndim != 1 or hz.shape != db.shape or not FEWEST_POINTS <= len(hz) <= MOST_POINTS:
        raise InputError(f"a trace needs {FEWEST_POINTS} to {MOST_POINTS:,} frequencies, and a level for each")
    if not (np.isfinite(hz).all() and hz[0] > 0 and (np.diff(hz) > 0).all()):
        raise InputError("a trace's frequencies must be above 0, and must rise")
    if not ((db >= LEVELS_DB[0]) & (db <= LEVELS_DB[1])).all():
        raise InputError(f"a trace's levels must lie between {LEVELS_DB[0]} and {LEVELS_DB[1]} dB")
    taken, start = as_moment(trace.taken, "taken"), as_moment(trace.reference_from, "reference_from")
    return Trace(
        hz=tuple(hz.tolist()),
        db=tuple(db.tolist()),
        taken=taken.replace(tzinfo=None) if taken else None,
        position=as_position(trace.position),
        reference_from=start.replace(tzinfo=None) if start else None,
        file=str(trace.file),
    )


def pack_trace(trace: Trace) -> str:
    """Return a trace as JSON text."""
    return _adapter().dump_json(trace).decode()


def unpack_trace(text: str) -> Trace:
    """Return the trace that `pack_trace` wrote."""
    return _adapter().validate_json(text)


def exported_rows(traces: Sequence[Trace]) -> Iterator[dict[str, object]]:
    """Yield one asset's traces in pieces. Each says how many points the whole has, so that a lost row is noticed."""
    for number, trace in enumerate(traces, start=1):
        for start in range(0, len(trace.hz), _POINTS_A_ROW):
            points = slice(start, start + _POINTS_A_ROW)
            piece = replace(trace, hz=trace.hz[points], db=trace.db[points])
            yield {"number": number, "points": len(trace.hz), "piece": pack_trace(piece)}


@cache
def _adapter() -> TypeAdapter[Trace]:
    return TypeAdapter(Trace)
