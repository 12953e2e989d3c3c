"""Series as compressed blocks. Where blocks overlap, the later reading stands and the earlier stays on record."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coilwatch.errors import InputError
from coilwatch.store.records.assets import Fields
from engine.asset import SERIES_CHANNELS, LoadUnit, Series

BLOCK_READINGS = 20_000
_RATINGS = {"A": "rated_current_a", "MVA": "mva"}
_EPOCH = np.datetime64(0, "D")


def _series(time: NDArray[np.datetime64], channels: dict[str, NDArray[np.float64]], unit: LoadUnit) -> Series:
    return Series(time, load_unit=unit, **channels)


def block_columns(series: Series) -> Iterator[dict[str, Any]]:
    """Yield the columns of each block of a series.

    A block is an .npz archive. Times are kept as steps from 1970, which compress to almost nothing.
    """
    for start in range(0, len(series.time), BLOCK_READINGS):
        part = slice(start, start + BLOCK_READINGS)
        time = series.time[part]
        arrays: dict[str, Any] = {name: values[part] for name, values in series.channels().items()}
        data = io.BytesIO()
        np.savez_compressed(data, steps=np.diff(time, prepend=_EPOCH), **arrays)
        yield {
            "first": time[0].astype("datetime64[us]").item(),
            "last": time[-1].astype("datetime64[us]").item(),
            "readings": len(time),
            "load_unit": None if series.load is None else series.load_unit,
            "data": data.getvalue(),
        }


def read_block(data: bytes, load_unit: LoadUnit | None) -> Series:
    """Return the readings of one stored block."""
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        channels = {name: arrays[name] for name in SERIES_CHANNELS if name in arrays}
        return _series(_EPOCH + np.cumsum(arrays["steps"]), channels, load_unit or "pu")


def join_blocks(blocks: Sequence[Series]) -> Series | None:
    """Return the blocks as one series, in which a later block's reading wins.

    `blocks` are in the order in which they were stored, and their loads in one unit.
    """
    if len(blocks) <= 1:
        return blocks[0] if blocks else None
    time = np.unique(np.concatenate([block.time for block in blocks]))
    joined: dict[str, NDArray[np.float64]] = {}
    for block in blocks:
        places = np.searchsorted(time, block.time)
        for name, values in block.channels().items():
            if name not in joined:
                joined[name] = np.full(len(time), np.nan)
            read = ~np.isnan(values)
            joined[name][places[read]] = values[read]
    return _series(time, joined, next((block.load_unit for block in blocks if block.load is not None), "pu"))


def unseen_readings(series: Series, blocks: Sequence[Series]) -> tuple[Series, int]:
    """Return the readings that no block has ever held, and how many of them take the place of another value."""
    channels = {name: values.copy() for name, values in series.channels().items()}
    known_time = np.zeros(len(series.time), bool)
    held = {name: known_time.copy() for name in channels}
    for block in blocks:
        _, ours, theirs = np.intersect1d(series.time, block.time, assume_unique=True, return_indices=True)
        known_time[ours] = True
        for name, stored in block.channels().items():
            if name in channels:
                held[name][ours] |= ~np.isnan(stored[theirs])
                channels[name][ours[np.isclose(channels[name][ours], stored[theirs], rtol=1e-12, atol=0)]] = np.nan
    keep, replacing = ~known_time, np.zeros_like(known_time)
    for name, values in channels.items():
        keep |= ~np.isnan(values)
        replacing |= held[name] & ~np.isnan(values)
    unseen = _series(series.time[keep], {name: values[keep] for name, values in channels.items()}, series.load_unit)
    return unseen, int(replacing.sum())


def superseded_readings(series: Series, blocks: Sequence[Series]) -> int:
    """Return how many readings are overridden once `blocks`, with the series' unseen ones last, are joined."""
    joined = join_blocks(blocks)
    if joined is None or len(blocks) == 1:
        return 0
    places, standing = np.searchsorted(joined.time, series.time), joined.channels()
    differs = np.zeros(len(series.time), bool)
    for name, values in series.channels().items():
        if name in standing:
            differs |= ~np.isnan(values) & ~np.isclose(values, standing[name][places], rtol=1e-12, atol=0)
    return int(differs.sum())


def in_load_unit(series: Series, unit: LoadUnit | None, asset_id: str, nameplate: Fields) -> Series:
    """Return the series with its load in this unit.

    An asset's stored load keeps the unit in which it first came.
    """
    if series.load is None or unit is None or unit == series.load_unit:
        return series

    def rating(of: str) -> float:
        value = 1.0 if of == "pu" else nameplate.get(_RATINGS[of])
        if not isinstance(value, int | float):
            raise InputError(
                f"{asset_id}: the stored load is in {unit} and the new load in {series.load_unit}; "
                f"give the nameplate's {_RATINGS[of]}, so that one can be turned into the other"
            )
        return value

    return replace(series, load=series.load * (rating(unit) / rating(series.load_unit)), load_unit=unit)
