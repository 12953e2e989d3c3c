"""Lists the imports of a store, shows what undoing one would do, and undoes it."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, select

from coilwatch.errors import NothingToChangeError
from coilwatch.fleet.values import as_whole_number, require
from coilwatch.services.entries.comparing import AssetChange, compare, condition_of, weightiest_first
from coilwatch.store import NotFoundError, Stamp, Store
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables import ASSET, SUMMARY
from coilwatch.store.records.changes import check_reason, open_change, stamp_or_default
from coilwatch.store.records.loading import key_batches, load_assets
from coilwatch.store.records.uploads import StoredUpload, read_uploads
from coilwatch.store.records.withdrawal import keys_still_holding, withdraw_change
from coilwatch.store.summaries.refreshing import after_saving, assess_packed, refresh_assessed
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge

_MOST_COMPARED = 300
_LARGEST_NUMBER = 2**31 - 1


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


def list_uploads(store: Store, limit: int | None = None, offset: int = 0) -> list[StoredUpload]:
    """Return a store's imports, the latest first.

    Parameters
    ----------
    store : Store
        An open store.
    limit : int, optional
        The most to return. Default: all.
    offset : int, default 0
        How many to skip.

    Returns
    -------
    list of StoredUpload
        Each has its `number`, `who`, `at`, `why`, the counts of what it added, and whether it still `stands`.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> [upload.assets for upload in coilwatch.list_uploads(store)]
    [13]
    >>> store.close()
    """
    limit = None if limit is None else as_whole_number(limit, "limit")
    with require(store, Store, "store").database.reading() as connection:
        return read_uploads(connection, limit, as_whole_number(offset, "offset"))


def undo_upload(
    store: Store, knowledge: Knowledge | None, number: int, stamp: Stamp, *, dry_run: bool = False
) -> Undone:
    """Take back all that one import added, and tell how the assessments change. Its rows stay on record.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    number : int
        The import's number, from `list_uploads` or `import_reading`.
    stamp : Stamp
        Who makes the change, and why. The reason is required.
    dry_run : bool, default False
        Only tell what would happen.

    Returns
    -------
    Undone
        How many `assets` lose something, how many are `leaving` the fleet, and the `changes` in their assessments.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> number = store.import_fleet(coilwatch.example_fleet()).number
    >>> coilwatch.undo_upload(store, None, number, coilwatch.Stamp(why="only a trial")).leaving
    13
    >>> store.close()
    """
    knowledge, stamp = require(store, Store, "store").knowledge_or_own(knowledge), stamp_or_default(stamp)
    if not dry_run:
        check_reason(stamp.why)
    with store.database.writing() as connection:
        upload = _find_upload(connection, as_whole_number(number, "number"))
        compared = _worst_few(connection, sorted(keys_still_holding(connection, upload.number)))
        before = load_assets(connection, compared)
        change_id = open_change(connection, Stamp(stamp.who, stamp.why))
        assert change_id is not None
        keys = withdraw_change(connection, change_id, upload.number, None, stamp.why or "a trial")
        if not keys:
            raise NothingToChangeError(f"upload {upload.number} has been undone already")
        after, staying = load_assets(connection, compared), _in_fleet(connection, keys)
        if dry_run:
            connection.rollback()
    today, changes = date.today(), []
    for old, new in zip(before, after, strict=True):
        was = assess_packed(old, knowledge, today)
        if new.row.key not in staying:
            ended = (
                [f"No longer in force: {each.text}" for each in was.instructions] if isinstance(was, Assessment) else []
            )
            changes.append(AssetChange(was.id, condition_of(was), None, ["It leaves the fleet.", *ended]))
        elif change := compare(was, assess_packed(new, knowledge, today), knowledge):
            changes.append(change)
    if not dry_run:
        with after_saving():
            refresh_assessed(store.database, keys, knowledge, today)
    changes.sort(key=weightiest_first)
    return Undone(upload, not dry_run, len(keys), len(keys) - len(staying), len(compared), changes)


def _find_upload(connection: Connection, number: int) -> StoredUpload:
    found = read_uploads(connection, 1, 0, number) if 0 < number <= _LARGEST_NUMBER else []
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
