"""Each connection's latest frequency response, drawn over its reference."""

import math

from engine.assessment import Assessment
from engine.traces.trace import Trace, TracePair
from reports.charts.plot import Chart, Point, log_plot, time_text

_SIZE = (440, 240)
_MOST_STRETCHES = 400
_MOST_READOUTS = 60
_UNITS = ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz"))


def trace_plots(assessment: Assessment, size: tuple[int, int] = _SIZE) -> list[Chart]:
    """Return a chart for each connection that has a trace."""
    return [_overlay(pair, size) for pair in assessment.traces]


def _overlay(pair: TracePair, size: tuple[int, int]) -> Chart:
    measured, reference = pair.measured, pair.reference
    lines = [("series thin", "Measured", measured)]
    if reference:
        lines.insert(0, ("second", "Reference", reference))
    traces = [trace for _, _, trace in lines]
    span_hz = min(trace.hz[0] for trace in traces), max(trace.hz[-1] for trace in traces)
    levels_db = min(min(trace.db) for trace in traces), max(max(trace.db) for trace in traces)
    title = f"Response of {measured.position}, dB" if measured.position else "Response, dB"
    plot = log_plot(title, span_hz, levels_db, _frequency_text, size)
    for look, name, trace in lines:
        plot.line(look, _outline(trace))
        plot.legend.append((look, f"{name}, {time_text(trace.taken) if trace.taken else 'undated'}"))
    step = math.ceil(len(measured.hz) / _MOST_READOUTS)
    for hz, db in zip(measured.hz[::step], measured.db[::step], strict=True):
        plot.mark((math.log10(hz), db), _frequency_text(hz), f"{db:.1f} dB")
    plot.caption = f"{measured.file} against {reference.file}" if reference else "Not compared: it has no reference"
    return plot


def _outline(trace: Trace) -> list[Point]:
    """Return the lowest and the highest point of each stretch, so that no resonance is lost."""
    points = [(math.log10(hz), db) for hz, db in zip(trace.hz, trace.db, strict=True)]
    width = (points[-1][0] - points[0][0]) / _MOST_STRETCHES or 1
    stretches: dict[int, list[Point]] = {}
    for point in points:
        stretches.setdefault(int(point[0] / width), []).append(point)
    return sorted({pick(each, key=lambda point: point[1]) for each in stretches.values() for pick in (min, max)})


def _frequency_text(hz: float) -> str:
    size, unit = next((each for each in _UNITS if hz >= each[0]), (1.0, "Hz"))
    return f"{float(f'{hz / size:.3g}'):g} {unit}"
