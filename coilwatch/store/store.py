"""The store's one front door."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any, Self

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.knowledge.local import load_knowledge
from coilwatch.store.database.backup import back_up
from coilwatch.store.database.connection import Database
from coilwatch.store.database.location import Location
from coilwatch.store.importing.importer import Imported, check_storable, import_fleet
from coilwatch.store.records import assets, entries
from coilwatch.store.records.assets import Fields
from coilwatch.store.records.changes import Stamp, open_change
from coilwatch.store.records.inspections import Inspection, SignatureRecord, add_inspection, signature_records
from coilwatch.store.records.loading import load_assets, load_fleet
from coilwatch.store.records.logbook import Logbook, read_logbook
from coilwatch.store.records.withdrawal import withdraw_change
from coilwatch.store.summaries import fleet_list
from coilwatch.store.summaries.fleet_list import AssetSummary, FleetFilter, Group, SortKey
from coilwatch.store.summaries.headlines import refresh_summary
from coilwatch.store.sweeps import runs
from engine.assessment import Assessment
from engine.asset import Asset, Event, History, Sample
from signatures.schema.knowledge import Knowledge

_EVERY_ASSET = FleetFilter()


class Store:
    """A fleet's record, in an SQLite file or at a PostgreSQL URL. One may be shared between threads.

    Every write is all or nothing. Those that return a bool tell whether they changed anything. They take values that
    are already checked, in the exams' own units: `coilwatch.services` takes what a person typed.
    """

    def __init__(self, location: Location, *, create: bool = False) -> None:
        self.database = Database(location, create=create)

    def close(self) -> None:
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
        """Adds what is new. The summaries follow at the next sweep.

        Without `may_overrule`, it neither excludes a stored sample nor changes a stored asset's nameplate.
        """
        check_storable(fleet)
        stamp, knowledge = stamp or Stamp(), knowledge or load_knowledge()
        with self.database.writing() as connection:
            change_id = open_change(connection, Stamp(stamp.who, stamp.why))
            assert change_id is not None
            outcome = import_fleet(connection, change_id, fleet, knowledge, may_overrule=may_overrule)
            if dry_run or not outcome.adds_anything:
                connection.rollback()
            else:
                outcome.number = change_id
        return outcome

    def add_asset(self, asset_id: str, fields: Fields, stamp: Stamp) -> bool:
        """`fields` are nameplate fields, and `type`. An id that is taken is refused."""
        with self.database.writing() as connection:
            change_id = open_change(connection, stamp, ("add", asset_id, fields))
            if change_id is None:
                return False
            if not assets.add_if_absent(connection, change_id, asset_id, fields):
                raise InputError(f"the store already has an asset {asset_id!r}")
        return True

    def edit_asset(self, asset_id: str, fields: Fields, stamp: Stamp) -> bool:
        """Fields that are not named stay as they are, and None clears one."""
        return self._enter(asset_id, stamp, entries.edit_nameplate, fields=fields)

    def add_sample(self, asset_id: str, sample: Sample, stamp: Stamp, *, create: Fields | None = None) -> bool:
        """Without `sample.taken` it was taken now. With `create`, an absent asset is added with those fields."""
        _check_values(sample.values)
        return self._enter(asset_id, stamp, entries.add_sample, create, sample=sample)

    def correct(
        self,
        asset_id: str,
        sample_id: int,
        values: Mapping[str, float | str],
        stamp: Stamp,
        bounds: Mapping[str, str] | None = None,
    ) -> bool:
        """This, `exclude`, `restore` and the withdrawals need `stamp.why`."""
        _check_values(values)
        new = Sample(dict(values), bounds=dict(bounds or {}))
        return self._enter(asset_id, stamp, entries.correct_values, sample_id=sample_id, new=new, reason=stamp.why)

    def exclude(self, asset_id: str, sample_id: int, stamp: Stamp, exams: Sequence[str] = ()) -> bool:
        """Leaves some exams, or else the whole sample, out of assessments."""
        mark = partial(self._enter, asset_id, stamp, entries.mark_values)
        return mark(sample_id=sample_id, kind="excluded", exams=exams, reason=stamp.why)

    def restore(self, asset_id: str, sample_id: int, stamp: Stamp, exams: Sequence[str] = ()) -> bool:
        mark = partial(self._enter, asset_id, stamp, entries.mark_values)
        return mark(sample_id=sample_id, kind="restored", exams=exams, reason=stamp.why)

    def add_event(self, asset_id: str, event: Event, stamp: Stamp) -> bool:
        return self._enter(asset_id, stamp, entries.add_event, event=event)

    def withdraw_event(self, asset_id: str, event_id: int, stamp: Stamp) -> bool:
        return self._enter(asset_id, stamp, entries.withdraw_event, event_id=event_id, reason=stamp.why)

    def withdraw(self, number: int, stamp: Stamp, asset_id: str | None = None) -> int:
        """Takes back what one import or entry added, for one asset or all. Returns how many assets that changed."""
        with self.database.writing() as connection:
            change_id = open_change(connection, Stamp(stamp.who, stamp.why))
            assert change_id is not None
            key = None if asset_id is None else assets.require_asset(connection, asset_id).key
            if not (count := withdraw_change(connection, change_id, number, key, stamp.why)):
                connection.rollback()
        return count

    def add_inspection(self, asset_id: str, inspection: Inspection, stamp: Stamp) -> bool:
        return self._enter(asset_id, stamp, add_inspection, inspection=inspection)

    def _enter(
        self, asset_id: str, stamp: Stamp, write: Callable[..., bool], create: Fields | None = None, **content: Any
    ) -> bool:
        with self.database.writing() as connection:
            change_id = open_change(connection, stamp, (asset_id, content))
            if change_id is None:
                return False
            if create is not None:
                assets.add_if_absent(connection, change_id, asset_id, create)
            changed = write(connection, change_id, assets.require_asset(connection, asset_id), **content)
            if not changed:
                connection.rollback()
        return changed

    def refresh(self, asset_id: str, knowledge: Knowledge, as_of: date | None = None) -> Assessment | NotAssessed:
        """Assesses one asset and updates its summary at once. The next sweep still reports and sends the change."""
        as_of = as_of or date.today()
        with self.database.reading() as connection:
            (stored,) = load_assets(connection, [assets.require_asset(connection, asset_id).key])
        outcome = try_assess(*stored.unpack(), knowledge, as_of)
        with self.database.writing() as connection:
            refresh_summary(connection, stored.row, outcome, knowledge, as_of)
        return outcome

    def asset(self, asset_id: str) -> Asset | None:
        with self.database.reading() as connection:
            row = assets.find_in_fleet(connection, asset_id)
        return assets.asset_of(row) if row else None

    def near_misses(self, asset_id: str) -> list[str]:
        """Stored ids that `asset_id` is probably a slip for."""
        with self.database.reading() as connection:
            return assets.near_misses(asset_id, assets.fleet_ids(connection))

    def load(self, asset_id: str) -> tuple[Asset, History]:
        """What an assessment takes: corrections applied, exclusions left out."""
        with self.database.reading() as connection:
            return load_assets(connection, [assets.require_asset(connection, asset_id).key])[0].unpack()

    def fleet(self, asset_ids: Iterable[str] | None = None) -> Fleet:
        """Some assets or all, whole in memory. Values that were excluded or corrected away are in `excluded`."""
        with self.database.reading() as connection:
            return load_fleet(connection, [key for key, _ in assets.sizes_of(connection, asset_ids)])

    def logbook(self, asset_id: str) -> Logbook:
        with self.database.reading() as connection:
            return read_logbook(connection, assets.require_asset(connection, asset_id))

    def summaries(
        self,
        wanted: FleetFilter = _EVERY_ASSET,
        *,
        sort: SortKey = "priority",
        reverse: bool = False,
        limit: int | None = None,
        offset: int = 0,
    ) -> list[AssetSummary]:
        """The most pressing first: worst, most critical, soonest, latest changed, or from A to Z."""
        with self.database.reading() as connection:
            return fleet_list.list_assets(connection, wanted, sort, reverse, limit, offset)

    def count(self, wanted: FleetFilter = _EVERY_ASSET) -> int:
        return self.count_by(wanted=wanted)[()]

    def count_by(self, *groups: Group, wanted: FleetFilter = _EVERY_ASSET) -> Counter[tuple[Any, ...]]:
        """`count_by("site", "condition")[("North", "alert")]` is a number of assets."""
        with self.database.reading() as connection:
            return fleet_list.count_by(connection, wanted, groups)

    def count_faults(self, wanted: FleetFilter = _EVERY_ASSET) -> Counter[str]:
        """The number of assets in which each fault is likely."""
        with self.database.reading() as connection:
            return fleet_list.count_faults(connection, wanted)

    def last_sweep(self) -> runs.SweepRun | None:
        """The finished sweep that the summaries rest on."""
        with self.database.reading() as connection:
            return runs.last_sweep(connection)

    def accuracy(self) -> list[SignatureRecord]:
        """How each signature has fared in inspections."""
        with self.database.reading() as connection:
            return signature_records(connection)

    def backup(self, target: Location) -> None:
        """Copies everything to a new SQLite file, or to an empty PostgreSQL database. The copy is a store."""
        back_up(self.database, target)


def _check_values(values: Mapping[str, float | str]) -> None:
    if not values:
        raise InputError("give at least one result")
    for exam, value in values.items():
        if not isinstance(value, str) and not math.isfinite(value):
            raise InputError(f"{exam}: {value} is not a result")
