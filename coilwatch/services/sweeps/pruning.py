"""Keeps the store from growing for ever with assessments that say nothing new."""

from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day
from coilwatch.services.sweeps.sweep import only_sweep
from coilwatch.store import BaseStore, as_store
from coilwatch.store.sweeps.pruning import remove_assessments, repeated_assessments

_SWEEP_WAIT_S = 600


def prune_assessments(store: BaseStore, before: date, *, dry_run: bool = False) -> int:
    """Remove the old assessments that only repeat the one before. Results and other records are never removed.

    Each asset keeps its first and its last assessment, and every one at which its condition or instructions changed.

    Parameters
    ----------
    store : Store
        An open store.
    before : date
        Assessments of this day and later are all kept.
    dry_run : bool, default False
        Only count.

    Returns
    -------
    int
        The number of assessments that were removed, or would be.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "T1", {"water": 8}, taken="2024-01-01", create={})
    >>> sweeps = [coilwatch.sweep(store, as_of=day) for day in ("2024-01-02", "2024-03-01", "2024-05-01")]
    >>> coilwatch.prune_assessments(store, "2025-01-01")
    1
    >>> store.close()
    """
    database, day = as_store(store).database, as_day(before, "before")
    if day is None:
        raise InputError("before: give a date")
    with only_sweep(database, _SWEEP_WAIT_S):
        ids = repeated_assessments(database, day)
        if not dry_run:
            remove_assessments(database, ids)
    return len(ids)
