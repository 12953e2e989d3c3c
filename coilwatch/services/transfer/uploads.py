"""Lists the imports of a store, shows what undoing one would do, and undoes it."""

from coilwatch.fleet.values import as_whole_number
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.importing.uploads import StoredUpload, Undone, read_uploads, undo
from coilwatch.store.records.changes import stamp_or_default
from signatures.schema.knowledge import Knowledge


def list_uploads(store: BaseStore, limit: int | None = None, offset: int = 0) -> list[StoredUpload]:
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
    return read_uploads(as_store(store).database, limit, as_whole_number(offset, "offset"))


@knowledge_optional
def undo_upload(
    store: BaseStore, knowledge: Knowledge | None, number: int, stamp: Stamp, *, dry_run: bool = False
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
    knowledge, stamp = as_store(store).knowledge_or_own(knowledge), stamp_or_default(stamp)
    return undo(store.database, knowledge, as_whole_number(number, "number"), stamp, dry_run)
