"""Moves records into and out of a store: import, export and backup."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.values import as_mapping, as_name, as_path, require
from coilwatch.intake import Reading
from coilwatch.output.export import write_checked_export
from coilwatch.store import BaseStore, Imported, Stamp, as_store
from coilwatch.store.database.location import Location, database_url, file_of, shown_name
from coilwatch.store.errors import NoStoreError
from coilwatch.store.importing.importer import check_storable, save_import
from coilwatch.store.records.changes import stamp_or_default
from coilwatch.store.records.not_exported import describe_not_exported
from signatures.schema.knowledge import Knowledge


def import_reading(
    store: BaseStore | Location,
    reading: Reading,
    knowledge: Knowledge | None = None,
    stamp: Stamp | None = None,
    *,
    dry_run: bool = False,
    may_overrule: bool = True,
    same_as: Mapping[str, str] | None = None,
    confirm: str | None = None,
) -> Imported:
    """Add what was read from files or tables to a store: all or nothing, and nothing twice.

    The next `sweep` assesses the new data.

    Parameters
    ----------
    store : Store, str or Path
        An open store, or the location of one. A store that does not exist yet is started.
    reading : Reading
        From `read_files` or `read_table`. To import a fleet that you built or changed, use `Store.import_fleet`,
        which checks its values.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    stamp : Stamp, optional
        Who imports, and why. The default reason names the files.
    dry_run : bool, default False
        Only tell what would be added.
    may_overrule : bool, default True
        Whether the files may exclude a stored sample or change a stored nameplate.
    same_as : dict, optional
        Each misspelt name in the files, with the asset that it means. The store remembers them for later files.
    confirm : str, optional
        The fleet's `unconfirmed` code, as a person's word that the `pdf_values` agree with the report.

    Returns
    -------
    Imported
        Counts of what was added, `warnings`, and the `number` that `Store.withdraw` takes. `newcomers` names each
        new asset, with its `near_misses`.

    Examples
    --------
    >>> reading = coilwatch.read_table([{"asset": "T1", "date": "2026-05-04", "h2": 20}])
    >>> coilwatch.import_reading("fleet.db", reading).samples, coilwatch.import_reading("fleet.db", reading).samples
    (1, 0)
    """
    fleet = require(reading, Reading, "reading").fleet
    if confirm == fleet.unconfirmed:
        fleet = replace(fleet, unconfirmed="")
    check_storable(fleet, dry_run=dry_run)  # Before a refusal can leave an empty store behind.
    stamp = stamp_or_default(stamp)
    if not stamp.why:
        stamp = replace(stamp, why=f"import of {', '.join(dict.fromkeys(table.name for table in reading.tables))}")
    meant = {
        as_name(name, "same_as"): as_name(of, "same_as") for name, of in as_mapping(same_as or {}, "same_as").items()
    }
    with _opened(store, dry_run) as opened:
        # The reader has checked every value already.
        return save_import(
            opened.database,
            fleet,
            stamp,
            opened.knowledge_or_own(knowledge),
            dry_run=dry_run,
            may_overrule=may_overrule,
            same_as=meant,
        )


@contextmanager
def _opened(store: BaseStore | Location, dry_run: bool) -> Iterator[BaseStore]:
    """Open the store, or start it. Where a dry run finds none, it gets an empty one that leaves no trace."""
    with ExitStack() as stack:
        if not isinstance(store, BaseStore):
            try:
                store = stack.enter_context(BaseStore(store, create=not dry_run))
            except NoStoreError:
                folder = stack.enter_context(tempfile.TemporaryDirectory())
                store = stack.enter_context(BaseStore(Path(folder, "preview.db"), create=True))
        yield store


def export_store(
    store: BaseStore,
    path: str | os.PathLike[str],
    knowledge: Knowledge | None = None,
    *,
    asset_ids: Iterable[str] | None = None,
) -> Fleet:
    """Write a store's nameplates, results, events, series, inspections, instructions and work to one importable file.

    Inspections, releases and work keep who entered them. Results and events keep only when. Withdrawn entries,
    field notes, photos, past assessments and users are left out: `back_up_store` keeps everything.

    Parameters
    ----------
    store : Store
        An open store.
    path : str or Path
        Its ending chooses the format: .csv, .xlsx or .json.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    asset_ids : list of str, optional
        Default: every asset.

    Returns
    -------
    Fleet
        What was written. Its `warnings` say what the store holds that an export leaves out.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> coilwatch.export_store(store, "fleet.csv")
    <Fleet: 1 asset, 0 samples, 1 warning>
    >>> store.close()
    """
    if as_path(path, "path").resolve() == as_store(store).database.file:
        raise InputError(f"{path}: is the store itself")
    fleet = store.fleet(asset_ids)
    write_checked_export(fleet, path, store.knowledge_or_own(knowledge))
    fleet.warnings.append(describe_not_exported(store.database, None if asset_ids is None else fleet.assets))
    return fleet


def back_up_store(store: BaseStore, target: Location = ".") -> str:
    """Copy a whole store, safely while it is in use. The copy is itself a store.

    Parameters
    ----------
    store : Store
        An open store.
    target : str or Path, optional
        A new file, a folder, or the URL of an empty PostgreSQL database. In a folder, the file is named after the
        time. Default: the working folder.

    Returns
    -------
    str
        Where the copy is, without any password.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> with coilwatch.Store(coilwatch.back_up_store(store)) as copy:
    ...     copy.count()
    1
    >>> store.close()
    """
    path = file_of(database_url(target))
    if path and path.is_dir():
        target = path / f"coilwatch-backup-{datetime.now():%Y%m%d-%H%M%S}.db"
    as_store(store).backup(target)
    return shown_name(database_url(target))
