"""The store's writes, each in one transaction. The caller checks the values first and refreshes the summary after."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.store.database.connection import Database
from coilwatch.store.importing.importer import Imported, check_storable, import_fleet
from coilwatch.store.records import assets, entries
from coilwatch.store.records.assets import Fields
from coilwatch.store.records.changes import Stamp, open_change
from coilwatch.store.records.inspections import add_inspection
from coilwatch.store.records.samples import CorrectionKind
from coilwatch.store.records.withdrawal import withdraw_change
from engine.asset import Event, Inspection, Sample
from signatures.schema.knowledge import Knowledge


class Writer:
    """Writes to one database. A method that returns a bool tells whether it changed anything."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def import_fleet(
        self,
        fleet: Fleet,
        stamp: Stamp,
        knowledge: Knowledge,
        *,
        dry_run: bool,
        may_overrule: bool,
        same_as: Mapping[str, str] | None = None,
    ) -> Imported:
        """Add whatever the fleet holds that the store does not."""
        check_storable(fleet)
        with self._database.writing() as connection:
            change_id = open_change(connection, Stamp(stamp.who, stamp.why))
            assert change_id is not None
            outcome = import_fleet(
                connection, change_id, fleet, knowledge, may_overrule=may_overrule, same_as=same_as or {}
            )
            if dry_run or not outcome.adds_anything:
                connection.rollback()
            else:
                outcome.number = change_id
        return outcome

    def add_asset(self, asset_id: str, fields: Fields, stamp: Stamp) -> bool:
        """Add an asset. An id that is taken is refused."""
        with self._database.writing() as connection:
            change_id = open_change(connection, stamp, ("add", asset_id, fields))
            if change_id is None:
                return False
            if not assets.add_if_absent(connection, change_id, asset_id, fields):
                holder = assets.require_asset(connection, asset_id).id
                if holder != asset_id:
                    raise InputError(
                        f"{asset_id!r} is an old name of {holder}; release it before another unit takes it"
                    )
                raise InputError(f"the store already has an asset {asset_id!r}")
        return True

    def edit_asset(self, asset_id: str, fields: Fields, stamp: Stamp) -> bool:
        """Change the named fields. None clears one."""
        return self._write(asset_id, stamp, entries.edit_nameplate, fields=fields)

    def add_samples(
        self, asset_id: str, samples: Sequence[Sample], stamp: Stamp, knowledge: Knowledge, create: Fields | None
    ) -> bool:
        """Add the samples of one entry. With `create`, an absent asset is added with those fields."""
        return self._write(asset_id, stamp, partial(entries.add_samples, knowledge=knowledge), create, samples=samples)

    def correct(self, asset_id: str, sample_id: int, new: Sample, stamp: Stamp) -> bool:
        """Replace values of a stored sample with those of `new`."""
        return self._write(asset_id, stamp, entries.correct_values, sample_id=sample_id, new=new, reason=stamp.why)

    def mark(self, asset_id: str, sample_id: int, kind: CorrectionKind, exams: Sequence[str], stamp: Stamp) -> bool:
        """Exclude or restore some exams of a sample, or the whole sample if none is named."""
        return self._write(
            asset_id, stamp, entries.mark_values, sample_id=sample_id, kind=kind, exams=exams, reason=stamp.why
        )

    def add_event(self, asset_id: str, event: Event, stamp: Stamp) -> bool:
        """Add an event."""
        return self._write(asset_id, stamp, entries.add_event, event=event)

    def withdraw_event(self, asset_id: str, event_id: int, stamp: Stamp) -> bool:
        """Take back an event."""
        return self._write(asset_id, stamp, entries.withdraw_event, event_id=event_id, reason=stamp.why)

    def add_inspection(self, asset_id: str, inspection: Inspection, stamp: Stamp) -> bool:
        """Add what an inspection found."""
        return self._write(asset_id, stamp, add_inspection, inspection=inspection)

    def withdraw(self, number: int, stamp: Stamp, asset_id: str | None) -> list[int]:
        """Take back one import or entry, for one asset or all. Return the keys of the assets that this changed."""
        with self._database.writing() as connection:
            change_id = open_change(connection, Stamp(stamp.who, stamp.why))
            assert change_id is not None
            only_key = None if asset_id is None else assets.require_asset(connection, asset_id).key
            keys = withdraw_change(connection, change_id, number, only_key, stamp.why)
            if not keys:
                connection.rollback()
        return keys

    def _write(
        self, asset_id: str, stamp: Stamp, write: Callable[..., bool], create: Fields | None = None, **content: Any
    ) -> bool:
        with self._database.writing() as connection:
            change_id = open_change(connection, stamp, (asset_id, content))
            if change_id is None:
                return False
            if create is not None:
                assets.add_if_absent(connection, change_id, asset_id, create)
            changed = write(connection, change_id, assets.require_asset(connection, asset_id), **content)
            if not changed:
                connection.rollback()
        return changed
