"""Reads an asset's samples a few dates at a time, since a monitor has tens of thousands."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time

from sqlalchemy import ColumnElement, false, or_, select

from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import CORRECTION, SAMPLE
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import require_asset
from coilwatch.store.records.logbook import Logbook, LoggedSample, read_logbook, read_samples


@dataclass(frozen=True, slots=True)
class SamplePage:
    """The samples of some times in a row, oldest first."""

    samples: list[LoggedSample]
    has_older: bool
    next_newer: datetime | None
    """The time that follows the newest of these. None on the first page."""


def sample_page(
    database: Database,
    asset_id: str,
    page: int,
    times_a_page: int,
    *,
    exam_ids: Sequence[str] | None = None,
    exam_ids_of_parts: Sequence[str] = (),
    until: date | None = None,
    with_monitor: bool = True,
) -> SamplePage:
    """Return a page of samples. The first has the newest.

    With `exam_ids`, only the standing samples count that have any of those, or a position and any of the others.
    """
    chosen: list[ColumnElement[bool]] = []
    if exam_ids is not None:
        of_part = SAMPLE.c.position.is_not(None) & _has_any(exam_ids_of_parts)
        was_added = SAMPLE.c.id.in_(select(CORRECTION.c.sample_id).where(CORRECTION.c.exam.in_(exam_ids)))
        chosen += [SAMPLE.c.withdrawn_by.is_(None), or_(_has_any(exam_ids), of_part, was_added)]
    if until:
        chosen.append(SAMPLE.c.taken <= datetime.combine(until, time.max))
    if not with_monitor:
        chosen.append(SAMPLE.c.source.is_distinct_from("monitor"))
    overlap = int(page > 1)
    with database.reading() as connection:
        key = require_asset(connection, asset_id).key
        query = select(SAMPLE.c.taken).distinct().where(SAMPLE.c.asset_key == key, *chosen)
        query = query.order_by(SAMPLE.c.taken.desc()).offset((page - 1) * times_a_page - overlap)
        found = connection.scalars(query.limit(overlap + times_a_page + 1)).all()
        times = found[overlap : overlap + times_a_page]
        samples = read_samples(connection, key, SAMPLE.c.taken.between(times[-1], times[0]), *chosen) if times else []
    return SamplePage(samples, len(found) > overlap + times_a_page, found[0] if overlap and found else None)


def _has_any(exam_ids: Sequence[str]) -> ColumnElement[bool]:
    return or_(false(), *(SAMPLE.c.results.contains(f'"{each}"', autoescape=True) for each in exam_ids))


def logbook_with(database: Database, asset_id: str, samples: list[LoggedSample]) -> Logbook:
    """Return an asset's logbook with only these of its samples."""
    with database.reading() as connection:
        return read_logbook(connection, require_asset(connection, asset_id), samples)


def logbook_of_entry(database: Database, asset_id: str, number: int) -> Logbook:
    """Return an asset's logbook with only the samples of one entry."""
    with database.reading() as connection:
        asset = require_asset(connection, asset_id)
        is_its_own = SAMPLE.c.change_id == min(max(number, 0), LARGEST_ID)
        return read_logbook(connection, asset, read_samples(connection, asset.key, is_its_own))


def one_sample(database: Database, asset_id: str, sample_id: int) -> LoggedSample:
    """Return one of an asset's samples."""
    with database.reading() as connection:
        found = read_samples(connection, require_asset(connection, asset_id).key, SAMPLE.c.id == sample_id)
    if not found:
        raise NotFoundError(f"{asset_id} has no sample {sample_id}")
    return found[0]
