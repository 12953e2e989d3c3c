"""Tells which of an asset's incoming traces the store lacks, by content and never by file name."""

from collections.abc import Iterable
from dataclasses import replace

from coilwatch.fleet.traces import unpack_trace
from coilwatch.store.records.assets import AnyRow
from engine.traces.trace import Trace


def unseen_traces(given: Iterable[Trace], stored: Iterable[AnyRow], *, may_mark: bool) -> list[Trace]:
    """Return the traces to add. A new mark on a known trace is a row of its own, so that it can be withdrawn."""
    held = [unpack_trace(row.content) for row in stored]
    unseen = []
    for incoming in given:
        trace = incoming if may_mark else replace(incoming, reference_from=None)
        marks = [each.reference_from for each in held if each.is_same_sweep(trace)]
        if not marks or (trace.reference_from and trace.reference_from not in marks):
            unseen.append(trace)
    return unseen
