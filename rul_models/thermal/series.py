"""Makes a logger's record fit to use, and says what was wrong with it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rul_models.arrays import Array
from rul_models.interface import ModelError


@dataclass(frozen=True)
class Channel:
    label: str
    low: float
    high: float
    spike: float | None = None  # a brief departure from its neighbours this large is the sensor's, not the unit's


# Load and hot spot really do jump, and their peaks do the ageing, so no possible value of theirs is called a spike.
CHANNELS = {
    "load_pu": Channel("load", -4, 4),
    "mv_load_pu": Channel("middle-winding load", -4, 4),
    "lv_load_pu": Channel("third-winding load", -4, 4),
    "fan_stage": Channel("fan-stage", 0, 100),
    "ambient_c": Channel("ambient", -70, 70, spike=15),
    "top_oil_c": Channel("top-oil", -60, 180, spike=25),
    "hot_spot_c": Channel("hot-spot", -60, 300),
    "logged_hot_spot_c": Channel("hot-spot", -60, 300),
    "temperature_c": Channel("temperature", -60, 300),
}
_SPIKE_WINDOW = 7
_SPIKE_WINDOW_H = 2.0
_GAP_STEPS = 5
_SHORTEST_GAP_H = 2.0


@dataclass(frozen=True)
class ThermalRecord:
    """Readings in time order, one a time. The first column is complete; the others hold NaN where they were bad."""

    time_h: Array
    columns: dict[str, Array]
    covered_h: Array  # the time that each reading stands for: its step, or one usual step after a gap
    duration_h: float
    gaps_h: list[tuple[float, float]]  # the longest first
    warnings: list[str]

    @property
    def missing_share(self) -> float:
        return max(0.0, 1 - float(self.covered_h.sum()) / self.duration_h) if self.duration_h else 0.0

    def mean(self, values: Array) -> float:
        """The time-weighted mean, so that a gap counts as average duty and never as rest."""
        total_h = self.covered_h.sum()
        return float(values @ self.covered_h / total_h) if total_h else float(values.mean())

    def known_columns(self) -> dict[str, Array]:
        """Return the columns that have at least one reading."""
        return {name: values for name, values in self.columns.items() if not np.isnan(values).all()}

    def quality(self) -> dict[str, float]:
        return {
            "readings": self.time_h.size,
            "gaps": len(self.gaps_h),
            "missing_share": round(self.missing_share, 6),
        }


def read_record(time_h: Array | None, hours: float | None, columns: Mapping[str, Array]) -> ThermalRecord:
    """Clean `columns`, named as in `CHANNELS`. Without `time_h`, readings share `hours` equally, or are hourly."""
    count = max(values.size for values in columns.values()) if time_h is None else time_h.size
    for name, values in columns.items():
        if values.size not in (1, count):
            raise ModelError(f"{name} has {values.size} readings for {count} times")
    if time_h is None and count == 1:
        return ThermalRecord(np.zeros(1), dict(columns), np.full(1, hours or 0.0), hours or 0.0, [], [])
    if time_h is not None and hours is not None:
        raise ModelError("give time_h or hours, not both")
    filled = {name: np.broadcast_to(values, count) for name, values in columns.items()}
    if time_h is not None:
        return _clean(time_h, filled)
    step_h = hours / count if hours else 1.0
    # Each reading stands for the step that ends at it, so one more opens the record.
    time_h = np.linspace(0, count * step_h, count + 1)
    return _clean(time_h, {name: np.r_[values[0], values] for name, values in filled.items()})


def find_gaps(step_h: Array) -> tuple[NDArray[np.bool_], float]:
    """Which steps are gaps, and the usual step."""
    # A few thousand steps from all along the record settle the usual one.
    moving = step_h[:: step_h.size // 4096 + 1]
    moving = moving[moving > 0] if moving.any() else step_h[step_h > 0]
    usual_h = float(np.median(moving)) if moving.size else 0.0
    return step_h > max(_GAP_STEPS * usual_h, _SHORTEST_GAP_H), usual_h


def _clean(time_h: Array, columns: dict[str, Array]) -> ThermalRecord:
    dated = np.isfinite(time_h)
    times, position = np.unique(time_h[dated], return_inverse=True)
    if times.size < 2:
        raise ModelError("a series needs readings at two or more times")
    repeats = position.size - times.size
    warnings = []
    if not dated.all():
        warnings.append(f"{time_h.size - position.size:,} readings without a time were left out.")
    if repeats:
        warnings.append(f"{repeats:,} readings repeat an earlier time; repeats were averaged.")

    cleaned = {}
    for name, given in columns.items():
        channel = CHANNELS[name]
        # Reverse power flow heats as forward flow does.
        values = np.abs(given[dated]) if name.endswith("load_pu") else given[dated]
        cleaned[name], set_aside = _clean_column(times, position, values, channel)
        if set_aside:
            warnings.append(f"{set_aside:,} {channel.label} readings are spikes or impossible, and were set aside.")
        if empty := int(np.isnan(values).sum()):
            warnings.append(
                f"{empty:,} {channel.label} readings are missing or were dropped as spikes, and were interpolated."
            )

    lead = next(iter(cleaned))
    usable = ~np.isnan(cleaned[lead])
    if usable.sum() < 2:
        raise ModelError(f"the series has fewer than two usable {CHANNELS[lead].label} readings")
    kept = times[usable] - times[0]
    duration_h = float(times[-1] - times[0])
    covered_h, gaps_h, gap_warnings = _coverage(kept, duration_h)
    kept_columns = {name: values[usable] for name, values in cleaned.items()}
    return ThermalRecord(kept, kept_columns, covered_h, duration_h, gaps_h, warnings + gap_warnings)


def _clean_column(times: Array, position: NDArray[np.intp], values: Array, channel: Channel) -> tuple[Array, int]:
    possible = (values >= channel.low) & (values <= channel.high)
    impossible = int((~possible & ~np.isnan(values)).sum())
    if impossible > possible.sum():
        raise ModelError(
            f"most {channel.label} readings lie outside {channel.low:g} to {channel.high:g}: check the unit"
        )
    counts = np.bincount(position[possible], minlength=times.size)
    sums = np.bincount(position[possible], values[possible], minlength=times.size)
    merged = np.divide(sums, counts, out=np.full(times.size, np.nan), where=counts > 0)
    present = np.flatnonzero(counts)
    if channel.spike is None or present.size < _SPIKE_WINDOW:
        return merged, impossible
    spikes = present[_spikes(times[present], merged[present], channel.spike)]
    merged[spikes] = np.nan
    return merged, impossible + spikes.size


def _spikes(time_h: Array, values: Array, threshold: float) -> NDArray[np.intp]:
    """Readings far from the median of their neighbours, where those are close enough in time to judge by."""
    half = _SPIKE_WINDOW // 2
    jumps = np.flatnonzero(np.abs(np.diff(values)) > threshold / 2)
    suspects = np.unique(np.clip(jumps[:, None] + np.arange(1 - half, half + 1), 0, values.size - 1))
    first = np.clip(suspects - half, 0, values.size - _SPIKE_WINDOW)
    usual = np.median(sliding_window_view(values, _SPIKE_WINDOW)[first], axis=1)
    step_h = np.median(sliding_window_view(np.diff(time_h), _SPIKE_WINDOW - 1)[first], axis=1)
    # Between hourly readings oil can truly move further than between readings a few minutes apart.
    allowed = threshold * np.maximum(1.0, step_h * half / _SPIKE_WINDOW_H)
    spikes: NDArray[np.intp] = suspects[np.abs(values[suspects] - usual) > allowed]
    return spikes


def _coverage(time_h: Array, duration_h: float) -> tuple[Array, list[tuple[float, float]], list[str]]:
    step_h = np.diff(time_h)
    is_gap, usual_h = find_gaps(step_h)
    covered_h = np.r_[0.0, np.where(is_gap, usual_h, step_h)]
    gaps_h = [(float(time_h[index]), float(time_h[index + 1])) for index in np.flatnonzero(is_gap)]
    gaps_h += [
        edge for edge in ((0.0, float(time_h[0])), (float(time_h[-1]), duration_h)) if edge[1] - edge[0] > usual_h
    ]
    gaps_h.sort(key=lambda gap: gap[0] - gap[1])
    warnings = []
    if gaps_h:
        warnings.append(
            f"{100 * (1 - covered_h.sum() / duration_h):.1f} % of the time is missing (the longest gap is "
            f"{gaps_h[0][1] - gaps_h[0][0]:,.0f} h); it counts at the average rate of the rest."
        )
    if usual_h > _SHORTEST_GAP_H:
        warnings.append(f"Readings are {usual_h:,.0f} h apart, so peaks between them are not seen.")
    return covered_h, gaps_h, warnings
