"""Finds each trace's reference, and turns the comparisons into results like any others."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime

from engine.asset import DataNote, History, Sample
from engine.grading.frequency_response import trace_results
from engine.traces.trace import Trace, TracePair

_NO_REFERENCE = "no other trace of this connection and tap is on record, so it can only serve as a reference"
_NO_BAND = "shares no band from 20 Hz to 1 MHz with its reference, or has too few points there, and was not judged"
_NO_POSITION = "names no connection or tap, and was taken to have those of the first trace"


def with_trace_results(history: History) -> History:
    """Return the history with a sample for each trace that has a reference, and notes on the others."""
    if not history.traces:
        return history
    samples, notes = [], []
    for traces in _by_connection(history.traces):
        pairs = list(_pairs(traces))
        if not pairs:
            notes.append(DataNote(_NO_REFERENCE, traces[-1].file))
        for measured, reference in pairs:
            if results := trace_results(reference.hz, reference.db, measured.hz, measured.db):
                samples.append(Sample(dict(results), measured.taken, file=measured.file, position=measured.position))
            else:
                notes.append(DataNote(_NO_BAND, measured.file))
            if measured.position is None and reference.reference_from is None:
                notes.append(DataNote(_NO_POSITION, measured.file))
    return replace(history, samples=[*history.samples, *samples], notes=[*history.notes, *notes])


def latest_pairs(traces: Sequence[Trace], as_of: date) -> list[TracePair]:
    """Return each connection's last comparison up to a day. A connection that has none gives its last trace alone."""
    latest = []
    for of_connection in _by_connection(traces):
        alone = [TracePair(trace, None) for trace in of_connection]
        compared = [TracePair(*pair) for pair in _pairs(of_connection)]
        known = [each for each in alone + compared if not each.measured.taken or each.measured.taken.date() <= as_of]
        latest += known[-1:]
    return latest


def _by_connection(traces: Sequence[Trace]) -> list[list[Trace]]:
    """Return the traces of each connection, oldest first."""
    groups = defaultdict(list)
    for trace in sorted(traces, key=lambda trace: trace.moment):
        groups[trace.connection].append(trace)
    return [groups[connection] for connection in sorted(groups)]


def _pairs(traces: list[Trace]) -> Iterator[tuple[Trace, Trace]]:
    """Yield each trace of one connection that has a reference, with that reference."""
    starts = [(trace.reference_from, trace) for trace in traces if trace.reference_from]
    # The first trace is the reference until a marked one takes over.
    if all(traces[0].moment < start for start, _ in starts):
        starts.append((datetime.min, traces[0]))
    starts.sort(key=lambda each: each[0])
    for trace in traces:
        # A trace that is marked later keeps its earlier comparison, so that a mark cannot hide a bad result.
        references = [each for start, each in starts if start <= trace.moment and not each.is_same_sweep(trace)]
        if references and trace.reference_from is None:
            yield trace, references[-1]
