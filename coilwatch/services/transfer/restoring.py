"""Puts a backup in a store's place."""

from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from coilwatch.fleet.values import as_path
from coilwatch.store.database.location import Location, database_url, shown_name
from coilwatch.store.database.restore import count_assets_and_users, open_backup, restore


@dataclass(frozen=True, slots=True)
class Restored:
    """What a restore did."""

    store: str
    """Where the store is, without any password."""
    assets: int
    users: int
    kept: Path | None
    """The file that holds what was replaced. None if there was nothing."""
    lost_instructions: list[str] = field(default_factory=list)
    """Each asset with the instructions that the replaced store showed and the backup does not."""


def restore_store(backup: Location, store: Location, *, keep_in: str | Path | None = None) -> Restored:
    """Make a store hold exactly what a backup holds, and keep what it held before. The backup is not changed.

    The backup is checked first, and the result is read back before it counts. A sound store may be in use meanwhile.

    Parameters
    ----------
    backup : str or Path
        A file from `back_up_store`, of this release or an older one, or the URL of another store.
    store : str or Path
        The store to replace. It may be absent or damaged.
    keep_in : str or Path, optional
        The folder for the copy of a sound store. Default: that of its file, or for PostgreSQL the working folder.

    Returns
    -------
    Restored
        The numbers of `assets` and `users`, and in `kept` the file that holds what was replaced.

    Raises
    ------
    StoreError
        If the backup is damaged, or the store cannot be written. Nothing is changed then.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     _ = coilwatch.add_asset(store, None, "T1")
    ...     backup = coilwatch.back_up_store(store)
    ...     _ = coilwatch.add_asset(store, None, "T2")
    >>> coilwatch.restore_store(backup, "fleet.db").assets
    1
    """
    folder = None if keep_in is None else as_path(keep_in, "keep_in").resolve()
    with closing(open_backup(backup)) as source:
        assets, users = count_assets_and_users(source)
        kept, lost = restore(source, store, folder)
    return Restored(shown_name(database_url(store)), assets, users, kept, lost)
