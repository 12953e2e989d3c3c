"""Reads assets and their histories back, a batch at a time."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from operator import itemgetter
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Connection, Table, func, select

from coilwatch.fleet import ExcludedSample, Fleet
from coilwatch.fleet.orders import unpack
from coilwatch.fleet.traces import unpack_trace
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import (
    ASSET,
    CHANGE,
    CORRECTION,
    EVENT,
    INSPECTION,
    NAMEPLATE_CHANGE,
    NOTE,
    RELEASE,
    SAMPLE,
    SERIES_BLOCK,
    SHOWN_ORDER,
    TRACE,
)
from coilwatch.store.records.assets import AnyRow, asset_of, require_asset, sizes_of
from coilwatch.store.records.events import event_of, inspection_of
from coilwatch.store.records.reading_blocks import StoredReadings, blocks_of, read_blocks
from coilwatch.store.records.samples import PACKED_COLUMNS, CorrectedSample, unpack_sample
from coilwatch.store.records.series_blocks import join_blocks, read_block
from engine.asset import Asset, DataNote, History, Sample
from engine.orders import Order, Release
from engine.record.moments import end_of
from engine.record.packed import PackedHistory

_History = TypeVar("_History", bound=History)

BATCH_BYTES = 8_000_000
"""Of stored data, so that assets with years of readings come a few at a time."""


@dataclass(slots=True)
class StoredAsset:
    """An asset's rows, still packed: they are cheap to send to a worker, and a damaged one fails alone."""

    row: AnyRow
    samples: list[tuple[Any, ...]]
    """Each holds the id, and then `PACKED_COLUMNS`. Those that `readings` holds are not among them."""
    corrections: list[AnyRow]
    events: list[AnyRow]
    notes: list[AnyRow]
    blocks: list[AnyRow]
    inspections: list[AnyRow]
    known_since: date | None = None
    """The day on which the asset came on record."""
    orders: Sequence[str] = ()
    releases: Sequence[str] = ()
    traces: Sequence[str] = ()
    parent_events: Sequence[AnyRow] = ()
    readings: StoredReadings | None = None
    parent_in_service: bool | None = None

    def unpack(self) -> tuple[Asset, History]:
        """Return the asset and its history, with corrections applied and exclusions left out."""
        samples = self._standing_samples()
        if self.readings:
            packed = self.readings.samples
            samples += [(sample_id, packed(place)) for place, sample_id in enumerate(packed.ids.tolist())]
            samples.sort(key=itemgetter(0))
        return asset_of(self.row), self._history(History, samples)

    def unpack_for_assessing(self) -> tuple[Asset, History]:
        """Return what `unpack` does, but with a monitor's readings left packed. Only the engine finds them there."""
        if self.readings is None:
            return self.unpack()
        history = self._history(PackedHistory, self._standing_samples())
        history.packed = self.readings.packed
        return asset_of(self.row), history

    def unpack_latest(self, until: datetime | None = None) -> tuple[Asset, History]:
        """Return what `unpack` does, but of a monitor's packed readings only each exam's last day.

        With `until`, its last day up to then is there too. That is enough to find any last result, but not to assess.
        """
        samples = self._standing_samples()
        if self.readings:
            packed = self.readings.samples
            places = self.readings.packed.last_days([datetime.max, *([until, end_of(until.date())] if until else [])])
            samples += [(packed.ids.item(place), packed(place)) for place in places]
            samples.sort(key=itemgetter(0))
        return asset_of(self.row), self._history(History, samples)

    def _standing_samples(self) -> list[tuple[int, Sample]]:
        """Return the samples that are not packed, each with its id."""
        samples = [sample.standing if isinstance(sample, CorrectedSample) else sample for sample in self._samples()]
        return [(columns[0], sample) for columns, sample in zip(self.samples, samples, strict=True) if sample.values]

    def _history(self, kind: type[_History], samples: list[tuple[int, Sample]]) -> _History:
        return kind(
            samples=[sample for _, sample in samples],
            events=[event_of(row) for row in self.events],
            series=join_blocks([read_block(row.data, row.load_unit) for row in self.blocks]),
            notes=[DataNote(row.message, row.file, row.row, row.header, row.unread_on) for row in self.notes],
            inspections=[inspection_of(row) for row in self.inspections],
            known_since=self.known_since,
            orders=[unpack(Order, content) for content in self.orders],
            releases=[unpack(Release, content) for content in self.releases],
            traces=[unpack_trace(content) for content in self.traces],
            parent_events=[event_of(row) for row in self.parent_events],
            parent_in_service=self.parent_in_service,
        )

    def set_aside(self) -> list[ExcludedSample]:
        """Return the values that were excluded or corrected away."""
        corrected = (sample for sample in self._samples() if isinstance(sample, CorrectedSample))
        parts = (part for sample in corrected for part in sample.set_aside()) if self.corrections else ()
        return [ExcludedSample(self.row.id, sample, reason) for sample, reason in parts]

    def _samples(self) -> Iterator[Sample | CorrectedSample]:
        corrections = grouped(self.corrections, "sample_id")
        for columns in self.samples:
            sample_id, sample = columns[0], unpack_sample(*columns[1:])
            yield CorrectedSample.of(sample_id, sample, corrections[sample_id]) if sample_id in corrections else sample


def grouped(rows: Iterable[AnyRow], column: str = "asset_key") -> defaultdict[int, list[AnyRow]]:
    """Return the rows by their value in one column."""
    groups = defaultdict(list)
    for row in rows:
        groups[getattr(row, column)].append(row)
    return groups


def rows_of(
    connection: Connection,
    table: Table,
    keys: Sequence[int],
    *conditions: ColumnElement[bool],
    withdrawn_too: bool = False,
) -> defaultdict[int, list[AnyRow]]:
    """Return each asset's rows, in the order in which they were stored."""
    if "withdrawn_by" in table.c and not withdrawn_too:
        conditions += (table.c.withdrawn_by.is_(None),)
    query = select(table).where(table.c.asset_key.in_(keys), *conditions).order_by(table.c.asset_key, table.c.id)
    return grouped(connection.execute(query).all() if keys else [])


def load_assets(connection: Connection, keys: Sequence[int]) -> list[StoredAsset]:
    """Return the packed rows of the assets with these keys."""
    corrections, notes, events, blocks = (rows_of(connection, t, keys) for t in (CORRECTION, NOTE, EVENT, SERIES_BLOCK))
    samples, readings = _load_samples(connection, keys, corrections)
    inspections, orders, releases = (rows_of(connection, t, keys) for t in (INSPECTION, SHOWN_ORDER, RELEASE))
    traces = rows_of(connection, TRACE, keys)
    parent_events, parents_in_service = _events_of_parents(connection, keys), _service_of_parents(connection, keys)
    added = NAMEPLATE_CHANGE.c
    first = select(added.asset_key, func.min(CHANGE.c.at)).join(CHANGE, CHANGE.c.id == added.change_id)
    first = first.where(added.asset_key.in_(keys), added.withdrawn_by.is_(None)).group_by(added.asset_key)
    stored_on = {key: moment.date() for key, moment in connection.execute(first)}
    return [
        StoredAsset(
            row,
            samples[row.key],
            corrections[row.key],
            events[row.key],
            notes[row.key],
            blocks[row.key],
            inspections[row.key],
            min(filter(None, (row.known_since, stored_on.get(row.key))), default=None),
            list(dict.fromkeys(each.content for each in orders[row.key])),  # Two merged assets may both have had one.
            [each.content for each in releases[row.key]],
            [each.content for each in traces[row.key]],
            parent_events[row.key],
            readings.get(row.key),
            parents_in_service.get(row.key),
        )
        for row in connection.execute(select(ASSET).where(ASSET.c.key.in_(keys)).order_by(ASSET.c.key))
    ]


def _events_of_parents(connection: Connection, keys: Sequence[int]) -> defaultdict[int, list[AnyRow]]:
    """Return the events of each compartment's parent, by the key of the compartment."""
    parent = ASSET.alias("owner")
    joined = ASSET.join(parent, parent.c.id == ASSET.c.parent).join(EVENT, EVENT.c.asset_key == parent.c.key)
    query = select(EVENT, ASSET.c.key.label("compartment_key")).select_from(joined)
    query = query.where(ASSET.c.key.in_(keys), ASSET.c.key != parent.c.key, EVENT.c.withdrawn_by.is_(None))
    return grouped(connection.execute(query.order_by(EVENT.c.id)).all(), "compartment_key")


def _service_of_parents(connection: Connection, keys: Sequence[int]) -> dict[int, bool]:
    """Return whether each parent is in service by its nameplate, by the key of the compartment."""
    parent = ASSET.alias("owner")
    query = select(ASSET.c.key, parent.c.nameplate).join_from(ASSET, parent, parent.c.id == ASSET.c.parent)
    rows = connection.execute(query.where(ASSET.c.key.in_(keys), ASSET.c.key != parent.c.key))
    return {key: json.loads(nameplate).get("in_service") is not False for key, nameplate in rows}


def _load_samples(
    connection: Connection, keys: Sequence[int], corrections: dict[int, list[AnyRow]]
) -> tuple[dict[int, list[tuple[Any, ...]]], dict[int, StoredReadings | None]]:
    """Return each asset's samples: the columns of those that are not packed, and the packed readings."""
    blocks, readings = grouped(blocks_of(connection, keys)), {}
    without_blocks = [key for key in keys if key not in blocks]
    choices: list[ColumnElement[bool]] = [SAMPLE.c.asset_key.in_(without_blocks)] if without_blocks else []
    for key, own_blocks in blocks.items():
        covered = read_blocks(connection, own_blocks, {each.sample_id for each in corrections[key]})
        readings[key] = covered.readings
        choices += [SAMPLE.c.id.in_(ids) for ids in in_chunks(covered.other_ids)]
        choices.append((SAMPLE.c.asset_key == key) & (SAMPLE.c.id > covered.last_sample_id))
    samples = defaultdict(list)
    query = select(*SAMPLE.c["asset_key", "id", *PACKED_COLUMNS]).where(SAMPLE.c.withdrawn_by.is_(None))
    for choice in choices:
        for row in connection.execute(query.where(choice).order_by("asset_key", "id")).all():
            samples[row[0]].append(row[1:])
    return samples, readings


def key_batches(sizes: Iterable[Sequence[int]], most_assets: int) -> Iterator[list[int]]:
    """Yield keys in batches of limited number and size. `sizes` holds each asset's key and stored bytes."""
    batch: list[int] = []
    total = 0
    for key, size in sizes:
        if batch and (len(batch) == most_assets or total + size > BATCH_BYTES):
            yield batch
            batch, total = [], 0
        batch.append(key)
        total += size
    if batch:
        yield batch


def asset_sizes(database: Database, asset_ids: Iterable[str] | None = None) -> list[tuple[int, int]]:
    """Return the key and stored bytes of the named assets, or of all."""
    with database.reading() as connection:
        return sizes_of(connection, asset_ids)


def load_batches(database: Database, sizes: Iterable[Sequence[int]], most_assets: int) -> Iterator[list[StoredAsset]]:
    """Yield assets in batches. Each is read by itself, so that no connection is held while they are worked on."""
    for keys in key_batches(sizes, most_assets):
        with database.reading() as connection:
            batch = load_assets(connection, keys)
        yield batch


def load_asset(database: Database, asset_id: str) -> StoredAsset:
    """Return the packed rows of the asset with this id or old name."""
    with database.reading() as connection:
        return load_assets(connection, [require_asset(connection, asset_id).key])[0]


def load_nameplate(database: Database, asset_id: str) -> Asset:
    """Return the asset with this id or old name, without reading its record."""
    with database.reading() as connection:
        return asset_of(require_asset(connection, asset_id))


def load_fleet(connection: Connection, keys: Sequence[int]) -> Fleet:
    """Return the assets with these keys as a fleet."""
    fleet = Fleet()
    for chunk in in_chunks(keys):
        for stored in load_assets(connection, chunk):
            asset_id = stored.row.id
            fleet.assets[asset_id], fleet.histories[asset_id] = stored.unpack()
            fleet.excluded += stored.set_aside()
            if stored.row.typed:
                fleet.typed.add(asset_id)
    return fleet
