"""What the two thermal models take and return."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field

from rul_models.arrays import Array, TimeUnit, as_numbers
from rul_models.interface import ModelError, ModelInputs
from rul_models.thermal.series import CHANNELS, find_gaps

Cooling = Literal[
    "ONAN",
    "ONAF",
    "OFAF",
    "OFWF",
    "OF",
    "ODAF",
    "ODWF",
    "OD",
    "distribution",
    "ONAN_restricted",
    "ONAF_restricted",
    "OF_restricted",
]
_FAMILIES = {"OFAF": "OF", "OFWF": "OF", "ODAF": "OD", "ODWF": "OD"}


def cooling_family(cooling: str) -> str:
    """The guides tell modes apart by how the oil moves, whether air or water cools it."""
    return _FAMILIES.get(cooling, cooling)


class Ratings(ModelInputs):
    """A unit's own thermal constants. Those left out are the guide's example for the cooling mode."""

    cooling: Cooling = Field("ONAF", description="Cooling mode")
    top_oil_rise_k: float | None = Field(None, gt=0, le=120, description="Top-oil rise over ambient at rated load")
    hot_spot_gradient_k: float | None = Field(None, gt=0, le=80, description="Hot spot over top oil at rated load")
    loss_ratio: float | None = Field(None, gt=0, le=10_000, description="Load loss over no-load loss at rated load")
    oil_time_constant_h: float | None = Field(None, ge=0.05, le=48, description="Oil time constant at rated load")
    winding_time_constant_h: float | None = Field(None, ge=0, le=2, description="Winding time constant")


@dataclass(frozen=True)
class Temperatures:
    """One value for each time given."""

    top_oil_c: Array
    hot_spot_c: Array
    missing_share: float  # of the time: gaps, and readings that had to be interpolated
    fan_stage: NDArray[np.intp] | None = None  # for a unit with stages; 0 has the fans off
    winding_hot_spots_c: dict[str, Array] | None = None  # for three windings: hv, mv and lv


@dataclass(frozen=True)
class LoadProfile:
    """Complete arrays of one length, ready to step through."""

    time_h: Array
    load_pu: Array
    ambient_c: Array
    measured_top_oil_c: Array | None
    missing_share: float

    def temperatures(self, top_oil_c: Array, gradient_k: Array) -> Temperatures:
        """Measured top oil replaces the modelled; in its holes the model is shifted to meet the nearest readings."""
        if self.measured_top_oil_c is not None:
            top_oil_c = top_oil_c + bridged(self.time_h, self.measured_top_oil_c - top_oil_c)
        return Temperatures(top_oil_c, np.add(gradient_k, top_oil_c, out=gradient_k), self.missing_share)


def make_profile(
    time_h: ArrayLike, load_pu: ArrayLike, ambient_c: ArrayLike, top_oil_c: ArrayLike | None
) -> LoadProfile:
    """Check the readings, bridge the missing ones, and work out how much of the time they leave uncovered."""
    time = _array("time_h", time_h, "hours")
    step_h = np.diff(time)
    if not np.isfinite(time).all() or (step_h < 0).any():
        raise ModelError("time_h must be finite and must not run backwards")
    load, ambient = checked_readings("load_pu", load_pu, time.size), checked_readings("ambient_c", ambient_c, time.size)
    top_oil = None if top_oil_c is None else checked_readings("top_oil_c", top_oil_c, time.size)
    is_gap, usual_h = find_gaps(step_h)
    no_temperature = np.isnan(ambient)
    if top_oil is not None:
        no_temperature &= np.isnan(top_oil)
    unread = (np.isnan(load) | no_temperature)[1:]
    missing_h = step_h[unread].sum() + (step_h[is_gap & ~unread] - usual_h).sum()
    missing_share = float(missing_h / (time[-1] - time[0])) if missing_h else 0.0
    return LoadProfile(
        time,
        bridged(time, np.abs(load) if (load < 0).any() else load),
        bridged(time, ambient),
        top_oil,
        missing_share,
    )


def _array(name: str, given: ArrayLike, time_unit: TimeUnit | None = None) -> Array:
    try:
        return as_numbers(given, time_unit)
    except ValueError as error:
        raise ModelError(f"{name} {error}") from None


def checked_readings(name: str, given: ArrayLike, count: int) -> Array:
    values, channel = _array(name, given), CHANNELS[name]
    if values.size not in (1, count):
        raise ModelError(f"{name} has {values.size} readings for {count} times")
    if not channel.low <= np.fmin.reduce(values) <= np.fmax.reduce(values) <= channel.high:
        raise ModelError(f"{name} must have readings, all from {channel.low:g} to {channel.high:g} (NaN if missing)")
    return np.broadcast_to(values, count)


def bridged(time_h: Array, values: Array) -> Array:
    """Return the values with each missing one interpolated."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    return np.where(missing, np.interp(time_h, time_h[~missing], values[~missing]), values)
