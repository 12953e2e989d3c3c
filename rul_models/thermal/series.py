"""Makes a logger's record fit to use, and says what was wrong with it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rul_models.arrays import Array
from rul_models.interface import ModelError
from rul_models.thermal.stuck import StuckSpell, find_stuck_spells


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
LEADING_COLUMNS = ("load_pu", "top_oil_c", "hot_spot_c")
"""Any one of these gives a hot spot."""
_SPIKE_WINDOW = 7
_SPIKE_WINDOW_H = 2.0
_GAP_STEPS = 5
_SHORTEST_GAP_H = 2.0


@dataclass(frozen=True)
class ThermalRecord:
    """Readings in time order, one a time. A column holds NaN where it was bad, the first only where it was stuck."""

    time_h: Array
    columns: dict[str, Array]
    covered_h: Array  # the time that each reading stands for: its step, or one usual step after a gap
    duration_h: float
    gaps_h: list[tuple[float, float]]  # the longest first
    warnings: list[str]
    stuck: tuple[StuckSpell, ...] = ()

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

    def is_stuck(self, name: str) -> NDArray[np.bool_]:
        """Return which of a column's readings were set aside as stuck."""
        return _set_aside(self.stuck, name, self.time_h)

    def with_usual_load(self) -> "ThermalRecord":
        """Return the record with the equivalent load of the rest in place of a stuck one, whose value says nothing."""
        columns = dict(self.columns)
        for name in {spell.column for spell in self.stuck if spell.column.endswith("load_pu")}:
            if name in self.known_columns():
                columns[name] = np.where(self.is_stuck(name), np.sqrt(np.nanmean(columns[name] ** 2)), columns[name])
        return replace(self, columns=columns)

    def quality(self) -> dict[str, float]:
        return {
            "readings": self.time_h.size,
            "gaps": len(self.gaps_h),
            "missing_share": round(self.missing_share, 6),
        }


def describe_stuck(spells: tuple[StuckSpell, ...], name_time: Callable[[float], str]) -> list[str]:
    """Return a sentence for each sensor that stuck. `name_time` puts an hour of the record in words."""
    sentences = []
    for name in dict.fromkeys(spell.column for spell in spells):
        *earlier, last = (spell for spell in spells if spell.column == name)
        days = sum(spell.to_h - spell.from_h for spell in (*earlier, last)) / 24
        value = f"{last.value:.4g} {'°C' if name.endswith('_c') else 'per unit'}"
        period = f"from {name_time(last.from_h)} to {name_time(last.to_h)}"
        others = f", and in {len(earlier)} earlier spell{'s' * (len(earlier) > 1)}" if earlier else ""
        fate = "were set aside" if last.is_set_aside else "were used, since no other sensor shows that they are wrong"
        verb = "was" if last.is_set_aside else "may have been"
        finding = f"The {CHANNELS[name].label} reading {verb} stuck at {value} {period}{others}."
        sentences.append(f"{finding} Those {days:,.0f} days {fate}.")
    return sentences


def read_logged_record(time_h: Array, columns: Mapping[str, Array], name_time: Callable[[float], str]) -> ThermalRecord:
    """Clean a logger's columns as `read_record` does, and also set aside the readings of a stuck sensor."""
    return _clean(time_h, _of_one_length(time_h.size, columns), name_time)


def read_record(time_h: Array | None, hours: float | None, columns: Mapping[str, Array]) -> ThermalRecord:
    """Clean `columns`, named as in `CHANNELS`. Without `time_h`, readings share `hours` equally, or are hourly."""
    count = max(values.size for values in columns.values()) if time_h is None else time_h.size
    filled = _of_one_length(count, columns)
    if time_h is None and count == 1:
        return ThermalRecord(np.zeros(1), dict(columns), np.full(1, hours or 0.0), hours or 0.0, [], [])
    if time_h is not None and hours is not None:
        raise ModelError("give time_h or hours, not both")
    if time_h is not None:
        return _clean(time_h, filled)
    step_h = hours / count if hours else 1.0
    # Each reading stands for the step that ends at it, so one more opens the record.
    time_h = np.linspace(0, count * step_h, count + 1)
    return _clean(time_h, {name: np.r_[values[0], values] for name, values in filled.items()})


def _of_one_length(count: int, columns: Mapping[str, Array]) -> dict[str, Array]:
    for name, values in columns.items():
        if values.size not in (1, count):
            raise ModelError(f"{name} has {values.size} readings for {count} times")
    return {name: np.broadcast_to(values, count) for name, values in columns.items()}


def find_gaps(step_h: Array) -> tuple[NDArray[np.bool_], float]:
    """Which steps are gaps, and the usual step."""
    # A few thousand steps from all along the record settle the usual one.
    moving = step_h[:: step_h.size // 4096 + 1]
    moving = moving[moving > 0] if moving.any() else step_h[step_h > 0]
    usual_h = float(np.median(moving)) if moving.size else 0.0
    return step_h > max(_GAP_STEPS * usual_h, _SHORTEST_GAP_H), usual_h


def _clean(time_h: Array, columns: dict[str, Array], name_time: Callable[[float], str] | None = None) -> ThermalRecord:
    """Stuck sensors are looked for only in a logger's record, for which `name_time` is given."""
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

    times = times - times[0]
    stuck = tuple(find_stuck_spells(times, cleaned)) if name_time else ()
    stuck_warnings = describe_stuck(stuck, name_time) if name_time else []
    for name in {spell.column for spell in stuck}:
        cleaned[name][_set_aside(stuck, name, times)] = np.nan

    lead = next(iter(cleaned))
    usable = ~np.isnan(cleaned[lead])
    for other in cleaned.keys() & LEADING_COLUMNS if stuck else ():
        # One stuck sensor must not hide what the others read meanwhile.
        usable |= _set_aside(stuck, lead, times) & ~np.isnan(cleaned[other])
    if usable.sum() < 2:
        problem = f"the series has fewer than two usable {CHANNELS[lead].label} readings"
        raise ModelError(with_remarks(problem, stuck_warnings))
    duration_h = float(times[-1])
    covered_h, gaps_h, gap_warnings = _coverage(times[usable], duration_h)
    kept_columns = {name: values[usable] for name, values in cleaned.items()}
    warnings += stuck_warnings + gap_warnings
    return ThermalRecord(times[usable], kept_columns, covered_h, duration_h, gaps_h, warnings, stuck)


def with_remarks(problem: str, sentences: list[str]) -> str:
    """Return an error's text with sentences that may explain it. Like any error, it has no last full stop."""
    return " ".join([f"{problem}.", *sentences]).removesuffix(".")


def _set_aside(spells: tuple[StuckSpell, ...], name: str, time_h: Array) -> NDArray[np.bool_]:
    rows = np.zeros(time_h.size, dtype=bool)
    for spell in spells:
        if spell.column == name and spell.is_set_aside:
            rows |= spell.covers(time_h)
    return rows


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
