"""Keeps a second copy of a monitor's readings as arrays, from which years of them load in milliseconds.

The rows of `sample` stay the record. A block covers an asset's samples from the end of the block before up to its
`last_sample_id`: it holds the plain readings among them, and lists the ids of all others. It holds only what never
changes in a row. Withdrawals and corrections are looked up at each loading, so no block can be out of date. Any number
of an asset's last blocks may be deleted at any time.
"""

import hashlib
import json
import logging
import threading
from collections import OrderedDict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, delete, func, insert, select

from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET, READING_BLOCK, SAMPLE
from coilwatch.store.records.assets import AnyRow
from engine.asset import Sample
from engine.record.packed import NOT_ENTERED, PackedReadings
from engine.record.points import moment_of, tick_of

FEWEST_TO_PACK = 12
SAMPLES_A_BLOCK = 1024
_LONG_RECORD_BYTES = 20_000
_UNITS_KEPT = 4
_ID, _TAKEN, _ENTERED, _ROW, _KIND = _COLUMNS = range(5)
"""The rows of a block's whole numbers. Its results follow them, a row for each exam."""
_NO_ROW = -1

log = logging.getLogger(__name__)


def pack_readings(connection: Connection, keys: Iterable[int]) -> None:
    """Bring the blocks of these assets up to date, where enough readings have come since."""
    for key in keys:
        own = READING_BLOCK.c.asset_key == key
        query = select(*READING_BLOCK.c["last_sample_id", "samples"]).where(own)
        blocks = connection.execute(query.order_by(READING_BLOCK.c.last_sample_id.desc()).limit(2)).all()
        covered = blocks[0].last_sample_id if blocks else 0
        of_asset = SAMPLE.c.asset_key == key
        new = select(func.count()).where(of_asset, SAMPLE.c.id > covered, SAMPLE.c.source == "monitor")
        if (connection.scalar(new) or 0) < FEWEST_TO_PACK:
            continue
        if blocks and blocks[0].samples < SAMPLES_A_BLOCK:
            forget_blocks(connection, key, covered)
            covered = blocks[1].last_sample_id if len(blocks) > 1 else 0
        rows = connection.execute(select(SAMPLE).where(of_asset, SAMPLE.c.id > covered).order_by(SAMPLE.c.id)).all()
        pieces = (rows[first : first + SAMPLES_A_BLOCK] for first in range(0, len(rows), SAMPLES_A_BLOCK))
        connection.execute(insert(READING_BLOCK), [{"asset_key": key, **_block_columns(each)} for each in pieces])


def pack_older_readings(database: Database, sizes: Iterable[Sequence[int]]) -> None:
    """Pack the long records that an older release stored. `sizes` holds each asset's key and stored bytes."""
    has_readings = select(SAMPLE.c.id).where(SAMPLE.c.asset_key == ASSET.c.key, SAMPLE.c.source == "monitor").exists()
    unpacked = select(ASSET.c.key).where(ASSET.c.key.not_in(select(READING_BLOCK.c.asset_key)), has_readings)
    for long_records in in_chunks([key for key, size in sizes if size >= _LONG_RECORD_BYTES]):
        with database.reading() as connection:
            keys = connection.scalars(unpacked.where(ASSET.c.key.in_(long_records))).all()
        for key in keys:
            with database.writing() as connection:
                pack_readings(connection, [key])


def forget_blocks(connection: Connection, key: int, from_sample_id: int = 0) -> None:
    """Delete an asset's blocks, from the one that covers this sample on."""
    block = READING_BLOCK.c
    connection.execute(delete(READING_BLOCK).where(block.asset_key == key, block.last_sample_id >= from_sample_id))


def _block_columns(rows: Sequence[AnyRow]) -> dict[str, Any]:
    numbers, results, others = [], [], []
    kinds: dict[tuple[object, ...], int] = {}
    for row in rows:
        values = _plain_results(row)
        if values is None:
            others.append(row.id)
            continue
        # What many readings share is kept once.
        whole = tuple(exam for exam, value in values.items() if type(value) is int)
        kind = kinds.setdefault((tuple(values), whole, row.bounds, row.file, row.value_rows), len(kinds))
        entered = tick_of(row.entered) if row.entered else NOT_ENTERED
        numbers.append((row.id, tick_of(row.taken), entered, _NO_ROW if row.row is None else row.row, kind))
        results.append(values)
    exams = sorted({exam for values in results for exam in values})
    by_exam = [[values.get(exam, np.nan) for values in results] for exam in exams]
    data = np.array(numbers, "<i8").T.tobytes() + np.array(by_exam, "<f8").tobytes()
    texts = {"exams": json.dumps(exams), "kinds": json.dumps(list(kinds))}
    return {
        "last_sample_id": rows[-1].id,
        "samples": len(rows),
        "other_ids": json.dumps(others),
        "digest": hashlib.sha256(json.dumps(texts).encode() + data).hexdigest()[:32],
        "data": data,
        **texts,
    }


def _plain_results(row: AnyRow) -> dict[str, float] | None:
    """Return the results of a monitor's reading of the whole unit, if they are all numbers."""
    if row.source != "monitor" or row.position is not None or (row.row or 0) < 0:
        return None
    try:
        values = json.loads(row.results)
        return values if values and all(map(_fits_a_float, values.values())) else None
    except (ValueError, AttributeError):  # A damaged row must fail its asset's assessment, and not a write.
        return None


def _fits_a_float(value: object) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 2**53)


@dataclass(frozen=True, eq=False)
class PackedSamples:
    """An asset's packed readings in order of time, with all that it takes to make each sample again."""

    numbers: NDArray[np.int64]
    exams: tuple[str, ...]
    values: NDArray[np.float64]
    kinds: list[list[Any]]

    @property
    def ids(self) -> NDArray[np.int64]:
        return np.asarray(self.numbers[_ID])

    def __call__(self, place: int) -> Sample:
        _, taken, entered, row, kind = self.numbers[:, place].tolist()
        exams, whole, bounds, file, value_rows = self.kinds[kind]
        results = dict(zip(self.exams, self.values[:, place].tolist(), strict=True))
        return Sample(
            {exam: int(results[exam]) if exam in whole else results[exam] for exam in exams},
            moment_of(taken),
            json.loads(bounds) if bounds else {},
            file,
            None if row == _NO_ROW else row,
            json.loads(value_rows) if value_rows else None,
            None,
            "monitor",
            None if entered == NOT_ENTERED else moment_of(entered),
        )


@dataclass(frozen=True, slots=True)
class StoredReadings:
    """An asset's packed readings, for the engine and as samples."""

    packed: PackedReadings
    samples: PackedSamples


@dataclass(frozen=True, slots=True)
class Covered:
    """What an asset's blocks give. Its other samples are those with `other_ids`, and those after `last_sample_id`."""

    readings: StoredReadings | None
    last_sample_id: int
    other_ids: list[int]


class _Kept:
    """The last few assets' readings, by their blocks' digests. One entry or page loads its asset several times."""

    def __init__(self) -> None:
        self._readings: OrderedDict[object, StoredReadings | None] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, connection: Connection, blocks: Sequence[AnyRow], left_out: frozenset[int]) -> StoredReadings | None:
        key = tuple(block.digest for block in blocks), left_out
        with self._lock:
            if key in self._readings:
                self._readings.move_to_end(key)
                return self._readings[key]
        query = select(*READING_BLOCK.c["exams", "kinds", "data"]).where(
            READING_BLOCK.c.asset_key == blocks[0].asset_key
        )
        readings = _joined(connection.execute(query.order_by(READING_BLOCK.c.last_sample_id)).all(), left_out)
        with self._lock:
            self._readings[key] = readings
            if len(self._readings) > _UNITS_KEPT:
                self._readings.popitem(last=False)
        return readings

    def clear(self) -> None:
        with self._lock:
            self._readings.clear()


KEPT = _Kept()


def blocks_of(connection: Connection, keys: Sequence[int]) -> Sequence[AnyRow]:
    """Return the rows of these assets' blocks, without their content."""
    query = select(*READING_BLOCK.c["asset_key", "last_sample_id", "other_ids", "digest"])
    query = query.where(READING_BLOCK.c.asset_key.in_(keys))
    return connection.execute(query.order_by(*READING_BLOCK.c["asset_key", "last_sample_id"])).all()


def other_ids_in(blocks: Sequence[AnyRow]) -> list[int]:
    """Return the ids of the samples that these blocks cover and do not hold."""
    return [each for block in blocks if block.other_ids != "[]" for each in json.loads(block.other_ids)]


def read_blocks(connection: Connection, blocks: Sequence[AnyRow], corrected: Collection[int]) -> Covered:
    """Return what one asset's blocks give. Samples with corrections are left to be read from their rows."""
    last_sample_id = blocks[-1].last_sample_id
    corrected = {each for each in corrected if each <= last_sample_id}
    withdrawn = select(SAMPLE.c.id).where(SAMPLE.c.asset_key == blocks[0].asset_key, SAMPLE.c.withdrawn_by.is_not(None))
    left_out = frozenset(each for each in connection.scalars(withdrawn) if each <= last_sample_id) | corrected
    try:
        readings, other_ids = KEPT.get(connection, blocks, left_out), other_ids_in(blocks)
    except (ValueError, TypeError) as error:
        log.warning("An asset's packed readings are damaged, so its samples are read one by one: %s", error)
        return Covered(None, 0, [])
    return Covered(readings, last_sample_id, sorted(corrected.union(other_ids)))


def _joined(blocks: Sequence[AnyRow], left_out: frozenset[int]) -> StoredReadings | None:
    exams_of_blocks = [json.loads(block.exams) for block in blocks]
    exams = sorted({exam for of_block in exams_of_blocks for exam in of_block})
    tables = [
        np.frombuffer(block.data, "<i8").reshape(len(_COLUMNS) + len(of_block), -1 if block.data else 0)
        for block, of_block in zip(blocks, exams_of_blocks, strict=True)
    ]
    numbers = np.concatenate([table[: len(_COLUMNS)] for table in tables], axis=1, dtype=np.int64)
    values = np.full((len(exams), numbers.shape[1]), np.nan)
    kinds: list[list[Any]] = []
    end = 0
    for block, of_block, table in zip(blocks, exams_of_blocks, tables, strict=True):
        places = slice(end, end + table.shape[1])
        values[[exams.index(exam) for exam in of_block], places] = table[len(_COLUMNS) :].view("<f8")
        numbers[_KIND, places] += len(kinds)
        kinds += json.loads(block.kinds)
        end = places.stop
    taken = numbers[_TAKEN]
    if left_out or (taken[1:] < taken[:-1]).any():
        order = taken.argsort(kind="stable")
        order = order[~np.isin(numbers[_ID].take(order), list(left_out))]
        numbers, values = numbers.take(order, axis=1), values.take(order, axis=1)
    if not numbers.shape[1]:
        return None
    samples = PackedSamples(numbers, tuple(exams), values, kinds)
    return StoredReadings(PackedReadings(numbers[_TAKEN], numbers[_ENTERED], samples.exams, values, samples), samples)
