"""Tries an import without leaving a trace, even where there is no store yet."""

import tempfile
from pathlib import Path

from coilwatch.fleet import Fleet
from coilwatch.store.database.location import Location
from coilwatch.store.errors import NoStoreError
from coilwatch.store.importing.importer import Imported
from coilwatch.store.store import Store
from signatures.schema.knowledge import Knowledge


def preview_import(location: Location, fleet: Fleet, knowledge: Knowledge) -> Imported:
    try:
        with Store(location) as store:
            return store.import_fleet(fleet, knowledge=knowledge, dry_run=True)
    except NoStoreError:
        with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "preview.db"), create=True) as store:
            return store.import_fleet(fleet, knowledge=knowledge, dry_run=True)
