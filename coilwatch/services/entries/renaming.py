"""Renames and merges stored assets. The old name stays on record, and goes on reaching the asset."""

from coilwatch.fleet.values import as_name
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.entering import Entry
from coilwatch.store.records.changes import stamp_or_default
from coilwatch.store.records.old_names import (
    OldName,
)
from coilwatch.store.renaming import Renamed, changing_names, list_old_names, release_old_name
from signatures.schema.knowledge import Knowledge


@knowledge_optional
def rename_asset(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    new_id: str,
    stamp: Stamp,
    *,
    dry_run: bool = False,
    accept_milder: bool = False,
) -> Renamed:
    """Give an asset another id. Files and commands that use the old one still reach it.

    A compartment that is named after it, such as T1-LTC, is renamed with it.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    new_id : str
        An id that is not yet taken.
    stamp : Stamp
        Who makes the change, and why. The reason is required.
    dry_run : bool, default False
        Only tell what would happen.
    accept_milder : bool, default False
        Go on even if an alarm would end, as it may where local knowledge names the asset.

    Returns
    -------
    Renamed
        For each asset: its conditions, `remarks`, and any danger that is `lost`.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> _ = coilwatch.rename_asset(store, None, "T1", "NB-T1", coilwatch.Stamp(why="new numbering"))
    >>> store.asset("T1").id
    'NB-T1'
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    with changing_names(entry.database, entry.knowledge, entry.stamp, dry_run, accept_milder) as mover:
        mover.rename(entry.asset_id, as_name(new_id, "new_id").strip())
    return Renamed(not dry_run, mover.changes)


@knowledge_optional
def merge_assets(
    store: BaseStore,
    knowledge: Knowledge | None,
    from_id: str,
    into_id: str,
    stamp: Stamp,
    *,
    dry_run: bool = False,
    accept_milder: bool = False,
) -> Renamed:
    """Join two records of one unit. Everything of the first moves to the second, and its name reaches the second.

    A merge cannot be undone. Their compartments are merged too.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    from_id : str
        The asset that leaves the fleet.
    into_id : str
        The asset that stays. Its nameplate stands wherever both have a value.
    stamp : Stamp
        Who makes the change, and why. The reason is required.
    dry_run : bool, default False
        Only tell what would happen.
    accept_milder : bool, default False
        Go on even if the joined record shows less danger than one of the two. What ends is kept in its history.

    Returns
    -------
    Renamed
        For each asset: its conditions, `remarks`, and any danger that is `lost`.

    Raises
    ------
    InputError
        If they are of different kinds or have different serial numbers, or if an instruction, an alarm or an
        unacceptable result would no longer be shown. Nothing is changed then.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "20070008", {"water": 9}, create={})
    >>> _ = coilwatch.record_results(store, None, "2007008", {"h2": 12}, create={})
    >>> _ = coilwatch.merge_assets(store, None, "2007008", "20070008", coilwatch.Stamp(why="typing error"))
    >>> store.count(), len(store.load("20070008")[1].samples)
    (1, 2)
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, from_id, stamp)
    with changing_names(entry.database, entry.knowledge, entry.stamp, dry_run, accept_milder) as mover:
        mover.merge(entry.asset_id, as_name(into_id, "into_id").strip())
    return Renamed(not dry_run, mover.changes)


def old_names(store: BaseStore, asset_id: str | None = None) -> list[OldName]:
    """Return the names that assets had before, oldest first.

    Parameters
    ----------
    store : Store
        An open store.
    asset_id : str, optional
        Default: every asset.

    Returns
    -------
    list of OldName
        Each has its `name`, the `asset` that it reaches unless it is `released`, and the `change` that made it.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> coilwatch.old_names(store)
    []
    >>> store.close()
    """
    return list_old_names(as_store(store).database, asset_id)


def release_name(store: BaseStore, name: str, stamp: Stamp) -> list[str]:
    """Stop an old name from reaching its asset, so that another unit can take it. It stays on record.

    Parameters
    ----------
    store : Store
        An open store.
    name : str
        The old name.
    stamp : Stamp
        Who makes the change, and why. The reason is required.

    Returns
    -------
    list of str
        The name, and those that the asset's compartments took from it.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> _ = coilwatch.rename_asset(store, None, "T1", "Spare 4", coilwatch.Stamp(why="moved to the yard"))
    >>> coilwatch.release_name(store, "T1", coilwatch.Stamp(why="a new unit stands there"))
    ['T1']
    >>> store.close()
    """
    return release_old_name(as_store(store).database, as_name(name, "name"), stamp_or_default(stamp))
