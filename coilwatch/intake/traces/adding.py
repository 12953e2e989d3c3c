"""Gives the traces of Touchstone files their asset, date, position and reference."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.values import YEARS
from coilwatch.hints import GIVE_ASSET
from coilwatch.intake.cells.text import shown
from coilwatch.intake.reading import ColumnReport, ReadOptions, TableReport, Upload
from coilwatch.intake.traces.touchstone import read_touchstone
from engine.asset import Asset, History
from engine.record.moments import start_of
from engine.traces.trace import Trace

_COLUMNS = (
    ColumnReport("frequency", "frequency", "Hz"),
    ColumnReport("S21", "sweep_frequency_response", "dB", title="the response"),
)


def add_touchstone_files(uploads: Sequence[Upload], fleet: Fleet, options: ReadOptions) -> list[TableReport]:
    """Add each file's trace to the fleet, and return how each was read."""
    traces = [_with_defaults(read_touchstone(each, options.encoding, fleet.warnings), options) for each in uploads]
    if options.reference_trace:
        traces = _with_reference(traces, options.reference_trace)
    if traces:
        asset_id = options.default_asset or _owner(traces, fleet)
        fleet.assets.setdefault(asset_id, Asset(asset_id))
        fleet.histories.setdefault(asset_id, History()).traces += traces
    return [TableReport(trace.file, "traces", "Touchstone", len(trace.hz), list(_COLUMNS), []) for trace in traces]


def _with_defaults(trace: Trace, options: ReadOptions) -> Trace:
    default_time = start_of(options.default_date) if options.default_date else None
    return replace(trace, taken=trace.taken or default_time, position=trace.position or options.trace_position)


def _with_reference(traces: list[Trace], name: str) -> list[Trace]:
    """Mark one trace as the reference for later ones, and for those that come with it, even if they are older."""
    reference = next((trace for trace in traces if trace.file == name), None)
    if reference is None:
        raise InputError(f"the reference {shown(name)} is not a Touchstone file among those given")
    alike = [trace for trace in traces if trace.connection == reference.connection]
    if len(alike) == 1 < len(traces):
        raise InputError(f"{name}: its connection and tap are not those of any trace that was given with it")
    start = min((trace.taken for trace in alike if trace.taken), default=datetime(YEARS[0], 1, 1))
    return [replace(trace, reference_from=start) if trace is reference else trace for trace in traces]


def _owner(traces: list[Trace], fleet: Fleet) -> str:
    """Return the only asset of the other files. Without any, a single trace is an asset named after its file."""
    measured = [trace for trace in traces if trace.reference_from is None] or traces
    name = measured[0].file
    if len(fleet.assets) == 1:
        (asset_id,) = fleet.assets
    elif not fleet.assets and len(measured) == 1:
        asset_id = name.rsplit(".", 1)[0] or name
        fleet.named_by_file.add(asset_id)
    else:
        raise InputError(f"{name}: a Touchstone file names no asset; give {GIVE_ASSET}", GIVE_ASSET)
    fleet.warnings.append(f"{name}: names no asset, and was taken to belong to {shown(asset_id)}")
    return asset_id
