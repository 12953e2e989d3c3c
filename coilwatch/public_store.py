"""`Store`: an open store, with the common use cases as its methods.

A method imports its service when it is called, so that opening a store stays quick.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from coilwatch.fleet.checks import checked_inspection
from coilwatch.fleet.values import as_whole_number
from coilwatch.store import BaseStore, FleetFilter, Imported, Stamp
from coilwatch.store.entering import Entry, Recorded, Write
from coilwatch.store.records import entries
from coilwatch.store.records.assets import Fields
from engine.assessment import Assessment
from engine.asset import Event, Inspection, Sample
from signatures.schema.base import CONDITIONS

if TYPE_CHECKING:
    from coilwatch.fleet.work import WorkItem
    from coilwatch.intake import ReadOptions
    from coilwatch.intake.photos import PhotoSource
    from coilwatch.intake.reading import Source
    from coilwatch.intake.typed import Typed
    from coilwatch.services.sweeps.sweep import SweepResult
    from coilwatch.services.work.releasing import Released
    from coilwatch.store.records.notes import LoggedNote


class Store(BaseStore):
    """A fleet's record, in an SQLite file or a PostgreSQL database. Threads may share one.

    Every write is all or nothing. `record` and the other `record_` methods read what a person would type, such as
    "<0.5" or "80 ppb", reassess the asset, and tell how its diagnosis changed. The methods that return a bool take the
    objects of a program and tell only whether they changed anything. They read values in the same way, and leave an
    asset that was never assessed to the next sweep.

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
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> store.import_files([{"asset": "T1", "date": "2026-05-04", "water": 7}]).new_assets
    1
    >>> store.sweep().reassessed
    1
    >>> store.record("T1", {"tank_oil_level": "empty"}).after.condition
    'urgent'
    >>> store.record_event("T1", "oil_treated", day="2026-05-20", note="Degassed").saved
    True
    >>> store.record_inspection("T1", "oil.arcing", confirmed=False).saved
    True
    >>> store.record_note("T1", "Oil on the plinth").text
    'Oil on the plinth'
    >>> store.show("T1").condition, store.list_work()[0].asset
    ('urgent', 'T1')
    >>> store.close()
    """

    def record(self, asset_id: str, results: Typed, stamp: Stamp | None = None, **options: Any) -> Recorded:
        """Store one sample of results. The options are those of `record_results`, such as `taken` and `position`."""
        from coilwatch.services.entries.adding import record_results

        return record_results(self, None, asset_id, results, stamp, **options)

    def record_event(self, asset_id: str, kind: str, stamp: Stamp | None = None, **options: Any) -> Recorded:
        """Store work on an asset. The options are those of `record_event`, such as `day`, `note` and `component`."""
        from coilwatch.services.entries.adding import record_event

        return record_event(self, None, asset_id, kind, stamp, **options)

    def record_inspection(
        self,
        asset_id: str,
        fault: str,
        stamp: Stamp | None = None,
        *,
        confirmed: bool,
        day: date | None = None,
        position: str | None = None,
    ) -> Recorded:
        """Store whether an inspection found a fault, as `record_inspection` does, and tell what that changed."""
        from coilwatch.services.entries.adding import enter_inspection

        _, recorded = enter_inspection(self, Entry.of(self, None, asset_id, stamp), fault, confirmed, day, position)
        return recorded

    def record_note(
        self, asset_id: str, text: str = "", photos: Sequence[PhotoSource] = (), **options: Any
    ) -> LoggedNote:
        """Store a note, photos, or both. The options are those of `record_note`: `stamp` and `taken`."""
        from coilwatch.services.entries.notes import record_note

        return record_note(self, asset_id, text, photos, **options)

    def release(self, asset_ids: str | Iterable[str], stamp: Stamp, **options: Any) -> Released:
        """Release instructions. The options are those of `release_instructions`, such as `despite_checks`."""
        from coilwatch.services.work.releasing import release_instructions

        return release_instructions(self, None, asset_ids, stamp, **options)

    def import_files(
        self,
        sources: Source | Iterable[Source],
        stamp: Stamp | None = None,
        *,
        options: ReadOptions | None = None,
        dry_run: bool = False,
    ) -> Imported:
        """Add what is new in files or tables. The `warnings` name what was set aside. The next sweep assesses it."""
        from coilwatch.intake import read_files
        from coilwatch.services.transfer.importing import import_reading

        reading = read_files(sources, self.knowledge_or_own(), options)
        imported = import_reading(self, reading, None, stamp, dry_run=dry_run)
        return replace(imported, warnings=[*reading.fleet.warnings, *imported.warnings])

    def sweep(self, as_of: date | None = None, **options: Any) -> SweepResult:
        """Assess the fleet, and tell what has changed. The options are those of `sweep`, such as `workers`."""
        from coilwatch.services.sweeps.sweep import sweep

        return sweep(self, as_of=as_of, **options)

    def show(self, asset_id: str, as_of: date | None = None) -> Assessment:
        """Assess one asset from its latest data, as `coilwatch show` does."""
        from coilwatch.services.assessing.stored import assess_stored

        return assess_stored(self, asset_id, None, as_of)

    def list_work(self, **options: Any) -> list[WorkItem]:
        """Return the work items. The options are those of `list_work`, such as `site` and `closed`."""
        from coilwatch.services.work.items import list_work

        return list_work(self, **options)

    def add_asset(self, asset_id: str, fields: Fields | None = None, stamp: Stamp | None = None) -> bool:
        """Add an asset. `fields` are nameplate fields, and `type`. An id that is taken is refused."""
        entry = Entry.of(self, None, asset_id, stamp)
        return self._save(*entry.adding_asset(self._nameplate({} if fields is None else fields)))

    def edit_asset(self, asset_id: str, fields: Fields, stamp: Stamp | None = None) -> bool:
        """Change nameplate fields or the type. Fields that are not named stay as they are, and None clears one."""
        return self._save(Entry.of(self, None, asset_id, stamp), entries.edit_nameplate, fields=self._nameplate(fields))

    def add_sample(
        self, asset_id: str, sample: Sample, stamp: Stamp | None = None, *, create: Fields | None = None
    ) -> bool:
        """Add a sample, timed now if it has no time. With `create`, an absent asset is added with those fields."""
        from coilwatch.intake.typed import parse_built_sample

        entry = Entry.of(self, None, asset_id, stamp)
        if create is not None:
            entry = replace(entry, create=self._nameplate(create))
        sample = parse_built_sample(entry.knowledge, entry.asset_type(), sample)
        return self._save(entry, entries.add_samples, samples=[sample])

    def correct(
        self,
        asset_id: str,
        sample_id: int,
        values: Mapping[str, float | str],
        stamp: Stamp | None = None,
        bounds: Mapping[str, str] | None = None,
    ) -> bool:
        """Replace values of a stored sample. The old values stay on record. It needs `stamp.why`."""
        from coilwatch.intake.typed import parse_built_sample

        entry, sample_id = Entry.of(self, None, asset_id, stamp), as_whole_number(sample_id, "sample_id")
        new = parse_built_sample(entry.knowledge, entry.asset_type(), Sample(dict(values), bounds=dict(bounds or {})))
        return self._save(entry, entries.correct_values, sample_id=sample_id, new=new, reason=entry.stamp.why)

    def exclude(self, asset_id: str, sample_id: int, stamp: Stamp | None = None, exams: Sequence[str] = ()) -> bool:
        """Leave some exams, or else the whole sample, out of assessments. It needs `stamp.why`."""
        entry = Entry.of(self, None, asset_id, stamp)
        return self._save(entry, entries.mark_values, **entry.marking(sample_id, "excluded", exams))

    def restore(self, asset_id: str, sample_id: int, stamp: Stamp | None = None, exams: Sequence[str] = ()) -> bool:
        """Take excluded exams, or else the whole sample, into assessments again. It needs `stamp.why`."""
        entry = Entry.of(self, None, asset_id, stamp)
        return self._save(entry, entries.mark_values, **entry.marking(sample_id, "restored", exams))

    def add_event(self, asset_id: str, event: Event, stamp: Stamp | None = None) -> bool:
        """Add an oil treatment, a repair or a change of service."""
        from coilwatch.intake.typed import parse_built_event

        entry = Entry.of(self, None, asset_id, stamp)
        return self._save(entry, entries.add_event, event=parse_built_event(entry.knowledge, event))

    def withdraw_event(self, asset_id: str, event_id: int, stamp: Stamp | None = None) -> bool:
        """Take back an event. It stays on record. It needs `stamp.why`."""
        entry, event_id = Entry.of(self, None, asset_id, stamp), as_whole_number(event_id, "event_id")
        return self._save(entry, entries.withdraw_event, event_id=event_id, reason=entry.stamp.why)

    def add_inspection(self, asset_id: str, inspection: Inspection, stamp: Stamp | None = None) -> bool:
        """Keep what an inspection found. `record_inspection` builds the `inspection` for you."""
        entry = Entry.of(self, None, asset_id, stamp)
        return self._save(entry, entries.add_inspection, inspection=checked_inspection(inspection))

    def _nameplate(self, fields: Fields) -> Fields:
        from coilwatch.intake.typed import parse_built_fields

        return parse_built_fields(self.knowledge_or_own(), fields)

    def _save(self, entry: Entry, write: Write, **content: Any) -> bool:
        """Store an entry. A program may load a new asset's past one sample at a time, which must raise no alarms."""
        asset = self.asset(entry.asset_id)
        if asset and self.count(FleetFilter(id=asset.id, conditions=CONDITIONS, retired=None)):
            return entry.save(write, **content).saved
        _, saved = entry.write(write, **content)
        return saved
