"""`Store`: the public face of a fleet's database."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any, Self

from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.near_misses import near_misses
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.quantities import checker_for
from coilwatch.fleet.values import as_name, as_names, as_whole_number, day_or_today, require
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.store.database.backup import back_up
from coilwatch.store.database.connection import Database
from coilwatch.store.database.location import Location
from coilwatch.store.entry_checks import event_to_store, fields_to_store, sample_to_store
from coilwatch.store.importing.importer import Imported
from coilwatch.store.records import assets
from coilwatch.store.records.assets import Fields
from coilwatch.store.records.changes import Stamp, stamp_or_default
from coilwatch.store.records.inspections import SignatureRecord, signature_records
from coilwatch.store.records.loading import load_assets, load_fleet
from coilwatch.store.records.logbook import Logbook, read_logbook
from coilwatch.store.records.samples import CorrectionKind
from coilwatch.store.summaries import fleet_list
from coilwatch.store.summaries.fleet_list import AssetSummary, FleetFilter, Group, SortKey
from coilwatch.store.summaries.refreshing import after_saving, refresh_assessed, refresh_assets
from coilwatch.store.sweeps import runs
from coilwatch.store.visits import Visits
from coilwatch.store.work.transfer import load_work
from coilwatch.store.work_desk import WorkDesk
from coilwatch.store.writer import Writer
from engine.assessment import Assessment
from engine.asset import Asset, Event, History, Inspection, Sample
from reports.fleet import Outlook
from signatures.schema.base import CONDITIONS
from signatures.schema.knowledge import Knowledge

_EVERY_ASSET = FleetFilter()


class Store:
    """A fleet's record, in an SQLite file or a PostgreSQL database. Threads may share one.

    Every write is all or nothing. A write that returns a bool tells whether it changed anything, and at once brings
    up to date the summary of an asset that has been assessed before. The methods take numbers in each exam's own
    unit, and refuse impossible ones. Functions such as `record_results` and `correct_results` also read units and
    text such as "<0.5", and tell how the diagnosis changed.

    Parameters
    ----------
    location : str or Path
        A file, or a URL such as `postgresql://user@host/database`.
    create : bool, default False
        Whether to start a new store if there is none.
    knowledge : Knowledge, optional
        Checks values and assesses assets wherever a call gives no other. Default: `load_knowledge()`.

    Raises
    ------
    StoreError
        If the database cannot be used.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     store.import_fleet(coilwatch.example_fleet()).new_assets
    13
    """

    def __init__(self, location: Location, *, create: bool = False, knowledge: Knowledge | None = None) -> None:
        self._knowledge = None if knowledge is None else require(knowledge, Knowledge, "knowledge")
        self.database = Database(location, create=create)
        self.work = WorkDesk(self.database)
        self.writer = Writer(self.database)
        self.visits = Visits(self.database)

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
        return self.writer.import_fleet(fleet, stamp, knowledge, dry_run=dry_run, may_overrule=may_overrule)

    def add_asset(self, asset_id: str, fields: Fields, stamp: Stamp) -> bool:
        """Add an asset. `fields` are nameplate fields, and `type`. An id that is taken is refused."""
        with self._entry(asset_id, stamp) as (asset_id, stamp, knowledge):
            return self.writer.add_asset(asset_id, fields_to_store(fields, knowledge), stamp)

    def edit_asset(self, asset_id: str, fields: Fields, stamp: Stamp) -> bool:
        """Change nameplate fields or the type. Fields that are not named stay as they are, and None clears one."""
        with self._entry(asset_id, stamp) as (asset_id, stamp, knowledge):
            return self.writer.edit_asset(asset_id, fields_to_store(fields, knowledge), stamp)

    def add_sample(self, asset_id: str, sample: Sample, stamp: Stamp, *, create: Fields | None = None) -> bool:
        """Add a sample, timed now if it has no time. With `create`, an absent asset is added with those fields."""
        with self._entry(asset_id, stamp) as (asset_id, stamp, knowledge):
            fields = None if create is None else fields_to_store(create, knowledge)
            return self.writer.add_samples(asset_id, [sample_to_store(sample, knowledge)], stamp, knowledge, fields)

    def correct(
        self,
        asset_id: str,
        sample_id: int,
        values: Mapping[str, float | str],
        stamp: Stamp,
        bounds: Mapping[str, str] | None = None,
    ) -> bool:
        """Replace values of a stored sample. The old values stay on record. It needs `stamp.why`."""
        with self._entry(asset_id, stamp) as (asset_id, stamp, knowledge):
            new = sample_to_store(Sample(dict(values), bounds=dict(bounds or {})), knowledge)
            return self.writer.correct(asset_id, as_whole_number(sample_id, "sample_id"), new, stamp)

    def exclude(self, asset_id: str, sample_id: int, stamp: Stamp, exams: Sequence[str] = ()) -> bool:
        """Leave some exams, or else the whole sample, out of assessments. It needs `stamp.why`."""
        return self._mark(asset_id, sample_id, "excluded", exams, stamp)

    def restore(self, asset_id: str, sample_id: int, stamp: Stamp, exams: Sequence[str] = ()) -> bool:
        """Take excluded exams, or else the whole sample, into assessments again. It needs `stamp.why`."""
        return self._mark(asset_id, sample_id, "restored", exams, stamp)

    def _mark(self, asset_id: str, sample_id: int, kind: CorrectionKind, exams: Sequence[str], stamp: Stamp) -> bool:
        with self._entry(asset_id, stamp) as (asset_id, stamp, knowledge):
            exam_ids = [checker_for(knowledge).exam_id(name) for name in as_names(exams, "exams")]
            return self.writer.mark(asset_id, as_whole_number(sample_id, "sample_id"), kind, exam_ids, stamp)

    def add_event(self, asset_id: str, event: Event, stamp: Stamp) -> bool:
        """Add an oil treatment or a repair."""
        with self._entry(asset_id, stamp) as (asset_id, stamp, knowledge):
            return self.writer.add_event(asset_id, event_to_store(event, knowledge), stamp)

    def withdraw_event(self, asset_id: str, event_id: int, stamp: Stamp) -> bool:
        """Take back an event. It stays on record. It needs `stamp.why`."""
        with self._entry(asset_id, stamp) as (asset_id, stamp, _):
            return self.writer.withdraw_event(asset_id, as_whole_number(event_id, "event_id"), stamp)

    def withdraw(self, number: int, stamp: Stamp, asset_id: str | None = None) -> int:
        """Take back what one import or entry added, for one asset or all. Return how many assets that changed."""
        knowledge = self.knowledge_or_own(None)
        asset_id = None if asset_id is None else as_name(asset_id)
        keys = self.writer.withdraw(as_whole_number(number, "number"), stamp_or_default(stamp), asset_id)
        with after_saving():
            refresh_assessed(self.database, keys, knowledge, date.today())
        return len(keys)

    def add_inspection(self, asset_id: str, inspection: Inspection, stamp: Stamp) -> bool:
        """Keep what an inspection found. `record_inspection` builds the `inspection` for you."""
        inspection = require(inspection, Inspection, "inspection")
        with self._entry(asset_id, stamp) as (asset_id, stamp, _):
            return self.writer.add_inspection(asset_id, inspection, stamp)

    @contextmanager
    def _entry(self, asset_id: str, stamp: Stamp) -> Iterator[tuple[str, Stamp, Knowledge]]:
        """Give a write its checked id, stamp and knowledge, and refresh the asset's summary after it."""
        asset_id, knowledge = as_name(asset_id), self.knowledge_or_own(None)
        present_id = (self.asset(asset_id) or Asset(asset_id)).id  # It may have been given by an old name.
        yield asset_id, stamp_or_default(stamp), knowledge
        # An asset that was never assessed has no summary that could go stale, and waits for a sweep.
        with after_saving():
            if self.count(FleetFilter(id=present_id, conditions=CONDITIONS, pending=True)):
                self.refresh(asset_id, knowledge)

    def knowledge_or_own(self, knowledge: Knowledge | None) -> Knowledge:
        """Return the given knowledge, else that which the store was opened with, else `load_knowledge()`."""
        return knowledge_or_default(knowledge or self._knowledge)

    def refresh(
        self, asset_id: str, knowledge: Knowledge | None = None, as_of: date | None = None
    ) -> Assessment | NotAssessed:
        """Assess one asset and update its summary at once. The next sweep still reports and sends the change."""
        with self.database.reading() as connection:
            key = assets.require_asset(connection, asset_id).key
        (outcome,) = refresh_assets(self.database, [key], self.knowledge_or_own(knowledge), day_or_today(as_of))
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
        with self.database.reading() as connection:
            return load_assets(connection, [assets.require_asset(connection, asset_id).key])[0].unpack()

    def fleet(self, asset_ids: Iterable[str] | None = None) -> Fleet:
        """Return some assets or all, whole in memory. Excluded and replaced values are in its `excluded`."""
        with self.database.reading() as connection:
            keys = [key for key, _ in assets.sizes_of(connection, asset_ids)]
            return replace(load_fleet(connection, keys), work=load_work(connection, keys))

    def logbook(self, asset_id: str) -> Logbook:
        """Return all that is on record for an asset, with who put it there, when and why."""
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
        in_service_first: bool = False,
    ) -> list[AssetSummary]:
        """Return a summary of each wanted asset as it was last assessed.

        The most pressing comes first: the worst, the most critical, the soonest or the latest changed, according to
        `sort`. Names are sorted from A to Z. With `in_service_first`, assets that are out of service come last.
        """
        limit = None if limit is None else as_whole_number(limit, "limit")
        offset = as_whole_number(offset, "offset")
        with self.database.reading() as connection:
            return fleet_list.list_assets(connection, wanted, sort, reverse, limit, offset, in_service_first)

    def count(self, wanted: FleetFilter = _EVERY_ASSET) -> int:
        """Return the number of wanted assets."""
        return self.count_by(wanted=wanted)[()]

    def count_by(self, *groups: Group, wanted: FleetFilter = _EVERY_ASSET) -> Counter[tuple[Any, ...]]:
        """Count assets by group: `count_by("site", "condition")["North", "alert"]` is a number of assets."""
        with self.database.reading() as connection:
            return fleet_list.count_by(connection, wanted, groups)

    def count_faults(self, wanted: FleetFilter = _EVERY_ASSET) -> Counter[str]:
        """Return the number of assets in which each fault is likely."""
        with self.database.reading() as connection:
            return fleet_list.count_faults(connection, wanted)

    def outlook(self, wanted: FleetFilter = _EVERY_ASSET) -> Outlook:
        """Return how many of the wanted assets are expected to leave service within 5, 10, 15 and 20 years."""
        with self.database.reading() as connection:
            return fleet_list.outlook(connection, wanted)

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
