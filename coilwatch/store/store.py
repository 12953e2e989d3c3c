"""An open store, as the services use it."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date
from functools import wraps
from typing import ParamSpec, Self, TypeVar

from sqlalchemy import Connection

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.near_misses import near_misses
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.values import as_name, as_whole_number, day_or_today, require
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.store.database.backup import back_up
from coilwatch.store.database.connection import Database
from coilwatch.store.database.location import Location
from coilwatch.store.importing.importer import Imported, save_import
from coilwatch.store.records import assets
from coilwatch.store.records.changes import Stamp, open_change, stamp_or_default
from coilwatch.store.records.events import SignatureRecord, signature_records
from coilwatch.store.records.loading import load_asset, load_fleet
from coilwatch.store.records.logbook import Logbook, read_logbook
from coilwatch.store.records.notes import Visits
from coilwatch.store.records.withdrawal import withdraw_change
from coilwatch.store.summaries.fleet_list import FleetLists
from coilwatch.store.summaries.refreshing import refresh_assets, refresh_batch
from coilwatch.store.summaries.showing import show_parts
from coilwatch.store.summaries.upgrading import adopt_old_instructions
from coilwatch.store.sweeps import runs
from coilwatch.store.work.transfer import load_work
from coilwatch.store.work_desk import WorkDesk
from engine.assessment import Assessment
from engine.asset import Asset, History
from signatures.schema.knowledge import Knowledge

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class BaseStore(FleetLists):
    """A fleet's record: what reads it, and what changes many assets at once. `coilwatch.Store` adds the entries."""

    def __init__(self, location: Location, *, create: bool = False, knowledge: Knowledge | None = None) -> None:
        self._knowledge = None if knowledge is None else require(knowledge, Knowledge, "knowledge")
        self.database = Database(location, create=create)
        self.work = WorkDesk(self.database)
        self.visits = Visits(self.database)
        adopt_old_instructions(self.database, self.knowledge_or_own)

    def __repr__(self) -> str:
        return f"<Store: {self.database.name}>"

    def close(self) -> None:
        """Close the connections to the database."""
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def import_fleet(
        self,
        fleet: Fleet,
        stamp: Stamp | None = None,
        *,
        knowledge: Knowledge | None = None,
        dry_run: bool = False,
        may_overrule: bool = True,
    ) -> Imported:
        """Add what is new in a fleet. Its assets are marked `pending` until the next sweep assesses them.

        With `dry_run`, nothing is stored. Without `may_overrule`, the import neither excludes a stored sample nor
        changes a stored asset's nameplate.
        """
        knowledge = self.knowledge_or_own(knowledge)
        fleet, stamp = checked_fleet(fleet, knowledge), stamp_or_default(stamp)
        return save_import(self.database, fleet, stamp, knowledge, dry_run=dry_run, may_overrule=may_overrule)

    def withdraw(self, number: int, stamp: Stamp | None = None, asset_id: str | None = None) -> int:
        """Take back what one import or entry added, for one asset or all. Return how many assets that changed.

        It needs `stamp.why`.
        """
        knowledge, stamp = self.knowledge_or_own(None), stamp_or_default(stamp)
        with open_change(self.database, stamp) as change:
            only_key = None if asset_id is None else assets.require_asset(change.connection, asset_id).key
            keys = withdraw_change(
                change.connection, change.number, as_whole_number(number, "number"), only_key, stamp.why, knowledge
            )
            if not keys:
                change.discard()
        refresh_assets(self.database, keys, knowledge, only_assessed=True)
        return len(keys)

    def knowledge_or_own(self, knowledge: Knowledge | None = None) -> Knowledge:
        """Return the given knowledge, else that which the store was opened with, else `load_knowledge()`."""
        return knowledge_or_default(knowledge or self._knowledge)

    def refresh(
        self, asset_id: str, knowledge: Knowledge | None = None, as_of: date | None = None
    ) -> Assessment | NotAssessed:
        """Assess one asset and update its summary at once. The next sweep still reports and sends the change."""
        stored = load_asset(self.database, asset_id)
        knowledge, as_of = self.knowledge_or_own(knowledge), day_or_today(as_of)
        (outcome,) = refresh_batch(self.database, [stored], knowledge, as_of)
        if isinstance(outcome, Assessment):
            outcome.parts = show_parts(self.database, outcome.id, knowledge, as_of)
        return outcome

    def asset(self, asset_id: str) -> Asset | None:
        """Return the asset with this id or old name, or None if the fleet has none."""
        with self.database.reading() as connection:
            row = assets.find_in_fleet(connection, asset_id)
        return assets.asset_of(row) if row else None

    def near_misses(self, asset_id: str) -> list[str]:
        """Return the stored ids that `asset_id` is probably a typing error for."""
        with self.database.reading() as connection:
            return near_misses(as_name(asset_id), assets.fleet_ids(connection))

    def load(self, asset_id: str) -> tuple[Asset, History]:
        """Return an asset and its history for `assess`, with corrections applied and exclusions left out."""
        return load_asset(self.database, asset_id).unpack()

    def fleet(self, asset_ids: Iterable[str] | None = None) -> Fleet:
        """Return some assets or all, whole in memory. Excluded and replaced values are in its `excluded`."""
        with self.database.reading() as connection:
            keys = [key for key, _ in assets.sizes_of(connection, asset_ids)]
            return replace(load_fleet(connection, keys), work=load_work(connection, keys))

    def logbook(self, asset_id: str) -> Logbook:
        """Return all that is on record for an asset, with who put it there, when and why."""
        with self.database.reading() as connection:
            return read_logbook(connection, assets.require_asset(connection, asset_id))

    def _reading(self) -> AbstractContextManager[Connection]:
        return self.database.reading()

    def last_sweep(self) -> runs.SweepRun | None:
        """Return the last finished sweep, or None if there has been none."""
        with self.database.reading() as connection:
            return runs.last_sweep(connection)

    def accuracy(self) -> list[SignatureRecord]:
        """Return how often each fault signature was right, according to the inspections."""
        with self.database.reading() as connection:
            return signature_records(connection)

    def backup(self, target: Location) -> None:
        """Copy everything to a new SQLite file, or to an empty PostgreSQL database. The copy is a store."""
        back_up(self.database, target)


def as_store(given: object) -> BaseStore:
    """Return the store that a caller gave, or refuse anything else."""
    if not isinstance(given, BaseStore):
        raise InputError(f"store: expected Store, but got {type(given).__name__}")
    return given


def knowledge_optional(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Let a caller leave out `knowledge`, where it stands second and so can have no default of its own."""

    @wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        if len(args) < 2:
            kwargs.setdefault("knowledge", None)
        return function(*args, **kwargs)

    return call
