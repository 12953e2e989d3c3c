"""The list of imports, whether each still stands, and the undoing of one."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import Connection, select

from coilwatch.errors import NothingToChangeError
from coilwatch.fleet.comparing import AssetChange, compare, condition_of, weightiest_first
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import ASSET, CHANGE, UPLOAD
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import Change, Stamp, check_reason, open_change
from coilwatch.store.records.loading import key_batches, load_assets
from coilwatch.store.records.withdrawal import keys_still_holding, withdraw_change
from coilwatch.store.summaries.refreshing import assess_packed, refresh_assets
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge

_MOST_COMPARED = 300


@dataclass(frozen=True, slots=True)
class StoredUpload:
    """One import, with the numbers of what it added. `at` is UTC, and `why` mostly names the files."""

    number: int
    at: datetime
    who: str
    why: str
    assets: int
    samples: int
    events: int
    readings: int
    undone: Change | None
    """The latest change that took it back, for one asset or for all."""
    stands: bool
    """Whether any of it is still in use."""


@dataclass(frozen=True, slots=True)
class Undone:
    """What undoing an import did, or would do."""

    upload: StoredUpload
    saved: bool
    assets: int
    """The number of assets that lose something."""
    leaving: int
    """How many of them have nothing left, and so leave the fleet."""
    compared: int
    """How many of them were assessed before and after. Of a large import, only the worst are."""
    changes: list[AssetChange]


def read_uploads(database: Database, limit: int | None, offset: int) -> list[StoredUpload]:
    """Return some of the imports. The latest comes first."""
    with database.reading() as connection:
        return _uploads(connection, limit, offset)


def _uploads(connection: Connection, limit: int | None, offset: int, number: int | None = None) -> list[StoredUpload]:
    query = select(UPLOAD, *CHANGE.c["at", "who", "why"]).join(CHANGE).order_by(UPLOAD.c.change_id.desc())
    if number is not None:
        query = query.where(UPLOAD.c.change_id == number)
    withdrawals = connection.execute(select(CHANGE).where(CHANGE.c.withdraws.is_not(None)).order_by(CHANGE.c.id))
    undone = {row.withdraws: Change(row.who, row.at, row.why, row.id) for row in withdrawals}
    rows = connection.execute(query.limit(limit).offset(offset)).all()
    return [_upload_of(connection, row, undone.get(row.change_id)) for row in rows]


def _upload_of(connection: Connection, row: AnyRow, undone: Change | None) -> StoredUpload:
    stands = undone is None or bool(keys_still_holding(connection, row.change_id))
    counts = row.assets, row.samples, row.events, row.readings
    return StoredUpload(row.change_id, row.at, row.who, row.why, *counts, undone, stands)


def undo(database: Database, knowledge: Knowledge, number: int, stamp: Stamp, dry_run: bool) -> Undone:
    """Take back all that one import added, and compare the worst of its assets before and after."""
    if not dry_run:
        check_reason(stamp.why)
    with open_change(database, stamp) as change:
        connection = change.connection
        upload = _find_upload(connection, number)
        compared = _worst_few(connection, sorted(keys_still_holding(connection, upload.number)))
        before = load_assets(connection, compared)
        keys = withdraw_change(connection, change.number, upload.number, None, stamp.why or "a trial", knowledge)
        if not keys:
            raise NothingToChangeError(f"upload {upload.number} has been undone already")
        after, staying = load_assets(connection, compared), _in_fleet(connection, keys)
        if dry_run:
            change.discard()
    today, changes = date.today(), []
    for old, new in zip(before, after, strict=True):
        was = assess_packed(old, knowledge, today)
        if new.row.key not in staying:
            ended = (
                [f"No longer in force: {each.text}" for each in was.instructions] if isinstance(was, Assessment) else []
            )
            changes.append(AssetChange(was.id, condition_of(was), None, ["It leaves the fleet.", *ended]))
        elif moved := compare(was, assess_packed(new, knowledge, today), knowledge):
            changes.append(moved)
    if not dry_run:
        refresh_assets(database, keys, knowledge, only_assessed=True)
    changes.sort(key=weightiest_first)
    return Undone(upload, not dry_run, len(keys), len(keys) - len(staying), len(compared), changes)


def _find_upload(connection: Connection, number: int) -> StoredUpload:
    found = _uploads(connection, 1, 0, number) if 0 < number <= LARGEST_ID else []
    if not found:
        raise NotFoundError(f"the store has no upload {number}")
    return found[0]


def _worst_few(connection: Connection, keys: list[int]) -> list[int]:
    """Return the keys of the worst of these assets: as many as can be read while other writers wait."""
    query = select(SUMMARY.c.priority, *ASSET.c["key", "stored_bytes"]).join_from(ASSET, SUMMARY)
    rows = [row for chunk in in_chunks(keys) for row in connection.execute(query.where(ASSET.c.key.in_(chunk)))]
    rows.sort(key=lambda row: -row.priority)
    return next(key_batches([(row.key, row.stored_bytes) for row in rows], _MOST_COMPARED), [])


def _in_fleet(connection: Connection, keys: list[int]) -> set[int]:
    query = select(SUMMARY.c.asset_key)
    return {key for chunk in in_chunks(keys) for key in connection.scalars(query.where(SUMMARY.c.asset_key.in_(chunk)))}
