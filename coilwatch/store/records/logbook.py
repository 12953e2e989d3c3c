"""Everything on record for one asset, with who put it there, when and why."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from sqlalchemy import ColumnElement, Connection, Table, select

from coilwatch.fleet.orders import unpack
from coilwatch.fleet.traces import unpack_trace
from coilwatch.store.database.tables.records import (
    CHANGE,
    CORRECTION,
    EVENT,
    INSPECTION,
    NAMEPLATE_CHANGE,
    RELEASE,
    SAMPLE,
    SERIES_BLOCK,
    SHOWN_ORDER,
    TRACE,
)
from coilwatch.store.database.tables.summaries import ASSESSMENT, SWEEP
from coilwatch.store.records.assets import AnyRow, asset_of
from coilwatch.store.records.changes import Change, read_change
from coilwatch.store.records.events import event_of, inspection_of
from coilwatch.store.records.loading import grouped, rows_of
from coilwatch.store.records.notes import LoggedNote, read_notes
from coilwatch.store.records.old_names import OldName, read_old_names
from coilwatch.store.records.samples import CorrectedSample, CorrectionKind, sample_of
from engine.asset import Asset, Event, Inspection, Sample
from engine.orders import Order, Release


@dataclass(frozen=True, slots=True)
class LoggedCorrection:
    """One correction, exclusion or restoration of a value."""

    kind: CorrectionKind
    exam: str
    old: float | str | None
    new: float | str | None
    """None but for `corrected`."""
    change: Change


@dataclass(frozen=True, slots=True)
class LoggedSample:
    """A sample as it first came and as it is now. `id` is the number that corrections take."""

    id: int
    original: Sample
    current: Sample
    """With corrections, and still with the values that `excluded` names."""
    excluded: dict[str, str]
    """Exam -> why it is not assessed."""
    corrections: list[LoggedCorrection]
    change: Change
    withdrawn: Change | None


@dataclass(frozen=True, slots=True)
class LoggedEvent:
    """An event. `id` is the number that a withdrawal takes."""

    id: int
    event: Event
    change: Change
    withdrawn: Change | None


@dataclass(frozen=True, slots=True)
class LoggedField:
    """One change of a nameplate field."""

    field: str
    old: float | str | bool | None
    new: float | str | bool | None
    change: Change
    withdrawn: Change | None


@dataclass(frozen=True, slots=True)
class LoggedBlock:
    """One stored part of a series."""

    first: datetime
    last: datetime
    readings: int
    change: Change
    withdrawn: Change | None


@dataclass(frozen=True, slots=True)
class LoggedTrace:
    """A frequency-response trace, without its points."""

    taken: datetime
    position: str | None
    file: str
    is_reference: bool
    change: Change
    withdrawn: Change | None


@dataclass(frozen=True, slots=True)
class LoggedInspection:
    """What an inspection found, and who entered it."""

    inspection: Inspection
    change: Change
    withdrawn: Change | None = None


@dataclass(frozen=True, slots=True)
class LoggedRelease:
    """A release. `id` is the number that `withdraw_release` takes."""

    id: int
    release: Release
    change: Change
    withdrawn: Change | None


@dataclass(frozen=True, slots=True)
class LoggedAssessment:
    """The headline of one assessment by a sweep."""

    as_of: date
    condition: str | None
    verdict: str
    """Without a condition, why there is none."""
    knowledge_version: str
    model_versions: str


@dataclass(frozen=True, slots=True)
class Logbook:
    """Everything on record for one asset. Every list is oldest first."""

    asset: Asset
    samples: list[LoggedSample]
    events: list[LoggedEvent]
    nameplate: list[LoggedField]
    series: list[LoggedBlock]
    inspections: list[LoggedInspection]
    assessments: list[LoggedAssessment]
    notes: list[LoggedNote] = field(default_factory=list)
    old_names: list[OldName] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)
    """Those that have been shown, whether or not they still stand."""
    releases: list[LoggedRelease] = field(default_factory=list)
    traces: list[LoggedTrace] = field(default_factory=list)


def read_logbook(connection: Connection, asset: AnyRow, samples: list[LoggedSample] | None = None) -> Logbook:
    """Return everything on record for an asset. With `samples`, it holds those in place of all."""

    def rows(table: Table, *order: str) -> list[AnyRow]:
        return _rows_with_change(connection, table, asset.key, order)

    shown = dict.fromkeys(row.content for row in rows_of(connection, SHOWN_ORDER, [asset.key])[asset.key])
    return Logbook(
        asset=asset_of(asset),
        samples=read_samples(connection, asset.key) if samples is None else samples,
        events=[
            LoggedEvent(row.id, event_of(row), _change(row), read_change(connection, row.withdrawn_by))
            for row in rows(EVENT, "date")
        ],
        nameplate=_fields(connection, rows(NAMEPLATE_CHANGE)),
        series=[
            LoggedBlock(row.first, row.last, row.readings, _change(row), read_change(connection, row.withdrawn_by))
            for row in rows(SERIES_BLOCK)
        ],
        inspections=[
            LoggedInspection(inspection_of(row), _change(row), read_change(connection, row.withdrawn_by))
            for row in rows(INSPECTION, "date")
        ],
        assessments=_assessments(connection, asset.key),
        notes=read_notes(connection, asset.key),
        old_names=read_old_names(connection, asset.key),
        orders=sorted((unpack(Order, content) for content in shown), key=lambda order: order.since),
        releases=[
            LoggedRelease(row.id, unpack(Release, row.content), _change(row), read_change(connection, row.withdrawn_by))
            for row in rows(RELEASE, "date")
        ],
        traces=sorted((_trace(connection, row) for row in rows(TRACE)), key=lambda each: each.taken),
    )


def read_samples(connection: Connection, asset_key: int, *chosen: ColumnElement[bool]) -> list[LoggedSample]:
    """Return an asset's samples that pass these tests, oldest first."""
    corrections = grouped(_rows_with_change(connection, CORRECTION, asset_key, ()), "sample_id")
    return [
        _sample(row, corrections[row.id], read_change(connection, row.withdrawn_by))
        for row in _rows_with_change(connection, SAMPLE, asset_key, ["taken"], *chosen)
    ]


def _rows_with_change(
    connection: Connection, table: Table, asset_key: int, order: Sequence[str], *chosen: ColumnElement[bool]
) -> list[AnyRow]:
    columns = [column for column in table.c if column.name != "data"]
    query = select(*columns, *CHANGE.c["who", "at", "why"]).join(CHANGE, CHANGE.c.id == table.c.change_id)
    query = query.where(table.c.asset_key == asset_key, *chosen)
    return list(connection.execute(query.order_by(*(table.c[name] for name in (*order, "id")))))


def _trace(connection: Connection, row: AnyRow) -> LoggedTrace:
    trace, withdrawn = unpack_trace(row.content), read_change(connection, row.withdrawn_by)
    is_reference = trace.reference_from is not None
    return LoggedTrace(trace.moment, trace.position, trace.file, is_reference, _change(row), withdrawn)


def _change(row: AnyRow) -> Change:
    return Change(row.who, row.at, row.why, row.change_id)


def _sample(row: AnyRow, corrections: list[AnyRow], withdrawn: Change | None) -> LoggedSample:
    original = sample_of(row)
    values, logged = dict(original.values), []
    for entry in corrections:
        old, new = values.get(entry.exam), json.loads(entry.value or "null")
        logged.append(
            LoggedCorrection(
                entry.kind, entry.exam, old, new, Change(entry.who, entry.at, entry.reason, entry.change_id)
            )
        )
        if new is not None:
            values[entry.exam] = new
    corrected = CorrectedSample.of(row.id, original, corrections)
    return LoggedSample(row.id, original, corrected.versions[-1], corrected.excluded, logged, _change(row), withdrawn)


def _fields(connection: Connection, rows: list[AnyRow]) -> list[LoggedField]:
    held: dict[str, float | str | bool | None] = {}
    logged = []
    for row in rows:
        withdrawn = read_change(connection, row.withdrawn_by)
        for name, value in json.loads(row.fields).items():
            if value == held.get(name):
                continue
            logged.append(LoggedField(name, held.get(name), value, _change(row), withdrawn))
            if not withdrawn:
                held[name] = value
    return logged


def _assessments(connection: Connection, asset_key: int) -> list[LoggedAssessment]:
    query = (
        select(
            *ASSESSMENT.c["as_of", "condition", "verdict", "problem"], *SWEEP.c["knowledge_version", "model_versions"]
        )
        .join_from(ASSESSMENT, SWEEP)
        .where(ASSESSMENT.c.asset_key == asset_key, SWEEP.c.finished.is_not(None))
        .order_by(ASSESSMENT.c.as_of, ASSESSMENT.c.id)
    )
    return [
        LoggedAssessment(as_of, condition, verdict or problem, knowledge, models)
        for as_of, condition, verdict, problem, knowledge, models in connection.execute(query)
    ]
