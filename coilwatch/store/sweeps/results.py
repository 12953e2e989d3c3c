"""What a finished sweep found."""

import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import ColumnElement, Connection, case, func, select

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.work import ChangeReason
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import ASSESSMENT, SHIFT, SUMMARY
from coilwatch.store.records.assets import find_asset
from coilwatch.store.records.service import retired_keys
from coilwatch.store.summaries.parts import parts_in
from coilwatch.store.summaries.upgrading import finish_upgrade
from coilwatch.store.sweeps.runs import INSTRUCTED, ShiftKind, SweepRun, finish_sweep, in_sweep, last_sweep
from engine.assessment import Assessment, Compartment
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Shift:
    """An asset that a sweep found new, worse, better or newly overdue."""

    id: str
    condition: str
    previous_condition: str | None
    verdict: str
    retest_date: date
    reason: ChangeReason | None = None
    """What made it worse or better. None if that is not known, or if its condition has moved again."""


@dataclass(frozen=True, slots=True)
class Swept:
    """What a sweep found, as it stood when the sweep finished."""

    run: SweepRun
    conditions: Counter[str]
    overdue: int
    not_assessed: list[NotAssessed]
    changes: dict[ShiftKind, list[Shift]]
    newly_instructed: list[str]
    brought_back: list[str]
    """After an upgrade: each asset with an earlier instruction that the older release did not show."""


def _listed(run: SweepRun) -> ColumnElement[bool]:
    """Return an SQL test for the assessments that a sweep reports. It assesses retired assets too, for their record."""
    return in_sweep(run) & ASSESSMENT.c.asset_key.not_in(retired_keys(run.as_of))


def finish_and_tally(database: Database, run: SweepRun, knowledge: Knowledge, *, look_back: bool) -> Swept:
    """Finish a sweep and read what it found, in one transaction: nothing must fail between the news and its telling."""
    with database.writing() as connection:
        run = finish_sweep(connection, run, knowledge, look_back=look_back)
        shifts, instructed = shifts_of(connection, run.id), newly_instructed(connection, run.id)
        brought_back = [] if look_back else finish_upgrade(connection, run.as_of)
        return Swept(run, *tally(connection, run), shifts, instructed, brought_back)


def last_shifts(database: Database) -> dict[ShiftKind, list[Shift]]:
    """Return the changes that the last sweep found, or none if there has been no sweep."""
    with database.reading() as connection:
        run = last_sweep(connection)
        return shifts_of(connection, run.id) if run else {}


def shifts_of(connection: Connection, sweep_id: int) -> dict[ShiftKind, list[Shift]]:
    """Return the assets that a sweep found new, worse, better or newly overdue, each kind worst first."""
    held = ASSESSMENT.c
    is_its_last_move = (SUMMARY.c.condition == held.condition) & SHIFT.c.kind.in_(["worse", "better"])
    reason = case((is_its_last_move, SUMMARY.c.change_reason))
    moved = held.condition, SHIFT.c.previous_condition, held.verdict, held.retest_date, reason
    query = (
        select(SHIFT.c.kind, ASSET.c.id, *moved)
        .select_from(SHIFT.join(ASSESSMENT).join(ASSET).outerjoin(SUMMARY))
        .where(SHIFT.c.sweep_id == sweep_id, SHIFT.c.kind != INSTRUCTED)
        .order_by(held.priority.desc(), ASSET.c.key)
    )
    shifts: dict[ShiftKind, list[Shift]] = {"new": [], "worse": [], "better": [], "overdue": []}
    for kind, *columns in connection.execute(query):
        shifts[kind].append(Shift(*columns))
    return shifts


def newly_instructed(connection: Connection, sweep_id: int) -> list[str]:
    """Return the ids of the assets that gained an instruction in a sweep, worst first."""
    query = select(ASSET.c.id).select_from(SHIFT.join(ASSESSMENT).join(ASSET))
    query = query.where(SHIFT.c.sweep_id == sweep_id, SHIFT.c.kind == INSTRUCTED)
    return list(connection.scalars(query.order_by(ASSESSMENT.c.priority.desc(), ASSET.c.key)))


def tally(connection: Connection, run: SweepRun) -> tuple[Counter[str], int, list[NotAssessed]]:
    """Return the assets in each condition, how many are overdue, and those that were not assessed."""
    held = ASSESSMENT.c
    query = select(held.condition, func.count(), func.count().filter(held.retest_date < run.as_of))
    rows = connection.execute(query.where(_listed(run)).group_by(held.condition)).all()
    left_out = []
    if any(condition is None for condition, _, _ in rows):
        unassessed = select(ASSET.c.id, ASSET.c.type, held.problem, held.failed).join_from(ASSESSMENT, ASSET)
        found = connection.execute(unassessed.where(_listed(run), held.condition.is_(None)))
        left_out = [NotAssessed(*row) for row in sorted(map(tuple, found))]
    conditions = Counter({condition: count for condition, count, _ in rows if condition})
    return conditions, sum(overdue for _, _, overdue in rows), left_out


def documents(database: Database, run: SweepRun, most: int | None = None) -> Iterator[str]:
    """Yield the JSON of a sweep's assessments, worst first.

    With `most`, only so many in service and so many out of service, and any others that have an instruction.
    """
    held = ASSESSMENT.c
    query = select(-held.priority, ASSET.c.id, held.id, held.in_service, held.instructions != "")
    query = query.join_from(ASSESSMENT, ASSET).where(_listed(run), held.condition.is_not(None))
    with database.reading() as connection:
        found = sorted(map(tuple, connection.execute(query)))
        parts = parts_in(connection, ASSESSMENT, _listed(run))
    asset_ids = {}
    seen: Counter[bool] = Counter()
    for _, asset_id, assessment_id, in_service, is_instructed in found:
        seen[in_service] += 1
        if most is None or seen[in_service] <= most or is_instructed:
            asset_ids[assessment_id] = asset_id
    for chunk in in_chunks(list(asset_ids)):
        with database.reading() as connection:
            rows = connection.execute(select(held.id, held.document).where(held.id.in_(chunk)))
            packed = {row.id: row.document for row in rows}
        yield from (_document(packed[key], parts.get(asset_ids[key])) for key in chunk)


def _document(packed: bytes, parts: list[Compartment] | None) -> str:
    """Return a stored assessment's JSON with its `parts`, which may have been assessed by a later sweep than it."""
    text = zlib.decompress(packed).decode()
    return replace(Assessment.from_json(text), parts=parts).to_json() if parts else text


def document_of(database: Database, run: SweepRun, asset_id: str) -> str | None:
    """Return the JSON of one asset's assessment in a sweep, or None if it has none."""
    with database.reading() as connection:
        asset = find_asset(connection, asset_id)
        if asset is None:
            return None
        packed = connection.scalar(
            select(ASSESSMENT.c.document).where(_listed(run), ASSESSMENT.c.asset_key == asset.key)
        )
        parts = parts_in(connection, ASSESSMENT, _listed(run), ASSET.c.parent == asset.id)
    return _document(packed, parts.get(asset.id)) if packed else None


def assessments_that_hold(
    database: Database, as_of: date, knowledge_version: str, model_versions: str
) -> Iterator[tuple[int, Assessment]]:
    """Yield the key and the assessment of each asset that a sweep on this day would not assess again."""
    held = ASSESSMENT.c
    with database.reading() as connection:
        last = last_sweep(connection)
        if last is None:
            return
        run = replace(last, as_of=as_of, knowledge_version=knowledge_version, model_versions=model_versions)
        query = select(held.id).join(ASSET).where(_listed(run), held.revision == ASSET.c.revision)
        ids = list(connection.scalars(query.where(held.condition.is_not(None))))
    for chunk in in_chunks(ids):
        with database.reading() as connection:
            rows = connection.execute(select(held.asset_key, held.document).where(held.id.in_(chunk))).all()
        for key, packed in rows:
            yield key, Assessment.from_json(zlib.decompress(packed))
