"""Joins the pieces of the traces in one of Coilwatch's own exports."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from pydantic import TypeAdapter

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.traces import checked_trace, unpack_trace
from engine.traces.trace import Trace

_WHOLE = TypeAdapter(int)
"""It also takes 22.0, which is how pandas writes a whole number in a column with gaps."""


def add_exported_traces(rows: Iterable[tuple[str, str, Mapping[str, str]]], fleet: Fleet) -> None:
    """Add the traces of some rows, each given as its asset, its place in the file and its fields."""
    pieces: dict[tuple[str, int, int, Trace], list[Trace]] = defaultdict(list)
    places = {}
    for asset_id, place, fields in rows:
        try:
            number, points = _WHOLE.validate_python(fields["number"]), _WHOLE.validate_python(fields["points"])
            piece = unpack_trace(fields["piece"])
        except (KeyError, ValueError):
            raise InputError(f"{place}: the trace is not as Coilwatch wrote it") from None
        key = asset_id, number, points, replace(piece, hz=(), db=())
        places[key] = place
        if piece not in pieces[key]:  # Two exports may hold the same trace.
            pieces[key].append(piece)
    for key in sorted(pieces, key=lambda key: key[:2]):
        asset_id, _, points, heading = key
        in_order = sorted(pieces[key], key=lambda piece: piece.hz)
        hz = tuple(each for piece in in_order for each in piece.hz)
        db = tuple(each for piece in in_order for each in piece.db)
        if len(hz) != points:
            raise InputError(f"{places[key]}: the rows of this trace hold {len(hz):,} of its {points:,} points")
        try:
            fleet.histories[asset_id].traces.append(checked_trace(replace(heading, hz=hz, db=db)))
        except InputError as error:
            raise InputError(f"{places[key]}: {error}") from None
