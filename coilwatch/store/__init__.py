"""A fleet's record: everything that was imported, entered and assessed, and who did it."""

from coilwatch.store.errors import NotFoundError, StoreError
from coilwatch.store.importing.importer import Imported
from coilwatch.store.records.changes import Stamp
from coilwatch.store.records.logbook import Logbook
from coilwatch.store.store import BaseStore, as_store, knowledge_optional
from coilwatch.store.summaries.fleet_list import AssetSummary, FleetFilter

__all__ = [
    "AssetSummary",
    "BaseStore",
    "FleetFilter",
    "Imported",
    "Logbook",
    "NotFoundError",
    "Stamp",
    "StoreError",
    "as_store",
    "knowledge_optional",
]
