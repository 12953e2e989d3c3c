"""A fleet's record: everything that was imported, entered and assessed, and who did it."""

from coilwatch.store.changes import Stamp
from coilwatch.store.errors import NotFoundError, StoreError
from coilwatch.store.fleet_list import AssetSummary, FleetFilter
from coilwatch.store.importing import Imported
from coilwatch.store.logbook import Logbook
from coilwatch.store.store import Store

__all__ = ["AssetSummary", "FleetFilter", "Imported", "Logbook", "NotFoundError", "Stamp", "Store", "StoreError"]
