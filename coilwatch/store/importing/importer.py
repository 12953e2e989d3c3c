"""Adds to the store whatever a fleet holds that it does not."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any

from sqlalchemy import Connection, Table, insert, or_, select, update

from coilwatch.errors import InputError
from coilwatch.fleet import RESULTS_LOST, ExcludedSample, Fleet
from coilwatch.fleet.orders import release_identity, unpack
from coilwatch.fleet.parts import event_identity, inspection_identity
from coilwatch.fleet.service import service_kinds
from coilwatch.fleet.traces import pack_trace
from coilwatch.hints import GIVE_ASSET, GIVE_DATE, Hint
from coilwatch.knowledge.titles import exam_titles
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import (
    ASSET,
    CHANGE,
    CORRECTION,
    EVENT,
    INSPECTION,
    NAMEPLATE_CHANGE,
    NOTE,
    RELEASE,
    SAMPLE,
    SERIES_BLOCK,
    TRACE,
    UPLOAD,
)
from coilwatch.store.importing.compartments import doubts_about_tanks
from coilwatch.store.importing.identities import with_stored_names
from coilwatch.store.importing.matching import SampleDiff, match_samples, unseen_entries, without_order
from coilwatch.store.importing.nameplates import Statement, is_weak, nameplate_changes
from coilwatch.store.importing.newcomers import Newcomer, find_new_assets
from coilwatch.store.importing.traces import unseen_traces
from coilwatch.store.records.assets import (
    AnyRow,
    Fields,
    add_assets,
    change_nameplate,
    check_id,
    log_entry,
    mark_changed,
    stated_fields,
)
from coilwatch.store.records.changes import Stamp, add_row, open_change
from coilwatch.store.records.entries import next_entered
from coilwatch.store.records.events import event_columns, event_of, inspection_columns, inspection_of
from coilwatch.store.records.loading import grouped, rows_of
from coilwatch.store.records.merging import keep_misspelling
from coilwatch.store.records.orders import keep_orders
from coilwatch.store.records.reading_blocks import pack_readings
from coilwatch.store.records.releases import release_columns
from coilwatch.store.records.samples import CorrectedSample, correction_columns, sample_columns, sample_of
from coilwatch.store.records.series_blocks import (
    block_columns,
    in_load_unit,
    read_block,
    superseded_readings,
    unseen_readings,
)
from coilwatch.store.records.service import dated_state, event_of_edit, follow_service
from coilwatch.store.summaries.showing import keep_unswept_orders
from coilwatch.store.work.transfer import import_work
from coilwatch.wording import counted
from engine.asset import UNDATED, Asset, DataNote, Event, History, Sample, Series
from engine.orders import Release
from signatures.schema.knowledge import Knowledge


@dataclass(slots=True)
class Imported:
    """What an import added, or would add."""

    new_assets: int = 0
    changed_assets: int = 0
    """Those that were in the store already and gained something."""
    samples: int = 0
    known_samples: int = 0
    excluded_samples: int = 0
    events: int = 0
    readings: int = 0
    warnings: list[str] = field(default_factory=list)
    """Where the files disagree with the store, and which of them stands."""
    number: int | None = None
    """Of the change, for `Store.withdraw`. None where nothing was stored."""
    newcomers: list[Newcomer] = field(default_factory=list)
    """Each new asset, with the names that its own may be a typing error for."""
    inspections: int = 0
    work_items: int = 0
    releases: int = 0
    traces: int = 0

    @property
    def adds_anything(self) -> bool:
        """Whether the import adds or changes any asset."""
        return bool(self.new_assets or self.changed_assets)

    def describe(self, verb: str = "Imported") -> str:
        """Return the counts in words, such as "Imported 2 new assets, 5 samples."."""
        counts = {
            "new asset": self.new_assets,
            "updated asset": self.changed_assets,
            "sample": self.samples,
            "excluded sample": self.excluded_samples,
            "event": self.events,
            "series reading": self.readings,
            "inspection": self.inspections,
            "work item": self.work_items,
            "release": self.releases,
            "trace": self.traces,
        }
        added = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
        known = f" Samples already in the store: {self.known_samples:,}." if self.known_samples else ""
        return f"{verb} {added or 'nothing new'}.{known}"


def check_storable(fleet: Fleet, *, dry_run: bool = False) -> None:
    """Refuse rows that could never be matched with an asset's other results, and values that nobody has confirmed.

    Every import passes here, so this is the one gate for what was read from a PDF.
    """
    for asset_id in fleet.assets:
        samples = fleet.histories[asset_id].samples
        if asset_id in fleet.named_by_row:
            place = _place(samples[0]) if samples else asset_id
            raise InputError(
                f"{place}: a row needs an asset and a date to be stored; add those columns, "
                f"give {GIVE_ASSET} or {GIVE_DATE} for the whole file, "
                "or use `coilwatch assess`, which takes such rows one by one",
                GIVE_ASSET,
                GIVE_DATE,
            )
        check_id(asset_id)
        for trace in fleet.histories[asset_id].traces:
            if trace.taken is None:
                raise InputError(f"{trace.file or asset_id}: the trace has no date; give {GIVE_DATE}", GIVE_DATE)
        if undated := next((sample for sample in samples if sample.taken is None), None):
            raise InputError(
                f"{_place(undated)}: the results of {asset_id} have no date; add a column or give {GIVE_DATE}",
                GIVE_DATE,
            )
    if fleet.unconfirmed and not dry_run:
        hint = Hint("confirm", fleet.unconfirmed)
        raise InputError(
            "Nothing was stored: values that were read from a PDF may be wrong, and no saved layout matches it. "
            f"Check them against the report, and confirm them with {hint}",
            hint,
        )


def _place(sample: Sample) -> str:
    return f"{sample.file}, row {sample.row}" if sample.row else sample.file or "a sample"


def save_import(
    database: Database,
    fleet: Fleet,
    stamp: Stamp,
    knowledge: Knowledge,
    *,
    dry_run: bool,
    may_overrule: bool,
    same_as: Mapping[str, str] | None = None,
) -> Imported:
    """Add whatever a fleet holds that the store does not, as one change."""
    check_storable(fleet, dry_run=dry_run)
    with open_change(database, stamp) as change:
        outcome = import_fleet(
            change.connection, change.number, fleet, knowledge, may_overrule=may_overrule, same_as=same_as or {}
        )
        if dry_run or not outcome.adds_anything:
            change.discard()
        else:
            outcome.number = change.number
    return outcome


def import_fleet(
    connection: Connection,
    change_id: int,
    fleet: Fleet,
    knowledge: Knowledge,
    *,
    may_overrule: bool,
    same_as: Mapping[str, str],
) -> Imported:
    """Add what is new in a fleet, within the caller's transaction. `same_as` says what misspelt names mean."""
    outcome = Imported()
    if not may_overrule:
        fleet = _without_retiring(without_order(fleet), knowledge, outcome.warnings)
    parts = with_stored_names(connection, fleet, same_as, knowledge, outcome.warnings)
    outcome.newcomers = find_new_assets(connection, parts[0], knowledge)
    outcome.warnings += [_near_miss_warning(each) for each in outcome.newcomers if each.near_misses]
    if not may_overrule and (fleet.work or any(history.inspections for history in fleet.histories.values())):
        outcome.warnings.append("The file's inspections and work items were left out. An engineer can import them")
    if not may_overrule and any(history.releases for history in fleet.histories.values()):
        outcome.warnings.append(
            "The file's releases were left out, so their instructions stand. An engineer can import them"
        )
    added: set[int] = set()
    changed: set[int] = set()
    for part in parts:
        excluded = _dated_exclusions(part, outcome.warnings)
        for ids in in_chunks(list(part.assets)):
            batch = _BatchImporter(connection, change_id, part, ids, knowledge, outcome, may_overrule)
            changed |= batch.store(excluded)
            added |= batch.new_keys
    follow_service(connection, sorted(added | changed), knowledge, change_id)
    outcome.new_assets, outcome.changed_assets = len(added), len(changed - added)
    for name, meant in same_as.items():
        keep_misspelling(connection, change_id, name, meant)
    counts = {"samples": outcome.samples, "events": outcome.events, "readings": outcome.readings}
    add_row(connection, UPLOAD, change_id=change_id, assets=len(added | changed), **counts)
    return outcome


def _without_retiring(fleet: Fleet, knowledge: Knowledge, warnings: list[str]) -> Fleet:
    """Retiring takes a unit out of every list, so it is left to an engineer."""
    states, histories = service_kinds(knowledge), dict(fleet.histories)
    for name, history in fleet.histories.items():
        events = [event for event in history.events if states.get(event.kind) != "retired"]
        if len(events) < len(history.events):
            histories[name] = replace(history, events=events)
            warnings.append(f"{name}: was not retired, since that needs an engineer")
    return replace(fleet, histories=histories)


def _dated_exclusions(fleet: Fleet, warnings: list[str]) -> dict[str, list[ExcludedSample]]:
    excluded = defaultdict(list)
    for entry in fleet.excluded:
        if entry.sample.taken is None:
            warnings.append(f"{_place(entry.sample)}: is excluded and has no date, so it was not stored")
        else:
            excluded[entry.asset_id].append(entry)
    return excluded


def _near_miss_warning(new: Newcomer) -> str:
    beside = " or ".join(map(repr, new.near_misses))
    return f"{new.id!r} is a new asset beside {beside}; if it is a typing error, merge the two"


def _disagreements(asset_id: str, diff: SampleDiff, knowledge: Knowledge, may_overrule: bool) -> list[str]:
    fate = "is now excluded" if may_overrule else "stays in use until an engineer excludes it"
    return [
        *(
            f"{_place(sample)}: was corrected or excluded in the store, and that change is kept "
            f"({exam_titles(knowledge, exams)})"
            for sample, exams in diff.overruled
        ),
        *(
            f"{_place(sample)}: differs in {exam_titles(knowledge, exams)} from sample {number} of {asset_id}, "
            f"of the same time. Both are kept{'' if sample.entered else ' and the worse counts'}; "
            "exclude one if it is wrong"
            for sample, number, exams in diff.conflicts
        ),
        *(
            f"{_place(sample)}: is much like the excluded sample {number} of {asset_id}, but differs, and so counts"
            for sample, number in diff.reissues
        ),
        *(
            f"{asset_id}: the file marks stored sample {number} as bad, and it {fate}"
            for number, _, _ in diff.exclusions
        ),
    ]


class _BatchImporter:
    """Imports a few hundred of a fleet's assets, and compares them with what the store holds on them."""

    def __init__(
        self,
        connection: Connection,
        change_id: int,
        fleet: Fleet,
        ids: Sequence[str],
        knowledge: Knowledge,
        outcome: Imported,
        may_overrule: bool,
    ) -> None:
        self._connection, self._change_id, self._fleet, self._outcome = connection, change_id, fleet, outcome
        self._knowledge, self._may_overrule = knowledge, may_overrule
        self._existing = {row.id: row for row in connection.execute(select(ASSET).where(ASSET.c.id.in_(ids)))}
        outcome.warnings += doubts_about_tanks(connection, fleet, self._existing, knowledge, may_retype=may_overrule)
        self._old_keys = [row.key for row in self._existing.values()]
        stated = {name: self._stated(name) for name in ids if name not in self._existing}
        new = add_assets(connection, change_id, stated, fleet.described_beside_results)
        for name, key in new.items():
            if known_since := fleet.histories[name].known_since:
                connection.execute(update(ASSET).where(ASSET.c.key == key).values(known_since=known_since))
        self._keys = {name: new.get(name) or self._existing[name].key for name in ids}
        self._pending: dict[Table, list[dict[str, Any]]] = defaultdict(list)
        self._added_bytes: Counter[int] = Counter()
        self.new_keys = set(new.values())

    def store(self, excluded: dict[str, list[ExcludedSample]]) -> set[int]:
        """Store the batch, and return the keys of the assets that gained something."""
        connection, histories = self._connection, self._fleet.histories
        # An asset that was never assessed may be getting its past file by file, and its old orders must still lapse.
        keep_unswept_orders(connection, self._old_keys, self._knowledge, only_assessed=True)
        nameplates, notes = (rows_of(connection, table, self._old_keys) for table in (NAMEPLATE_CHANGE, NOTE))
        # An event that was withdrawn by itself stays so. One withdrawn with its whole import may come again.
        by_itself = select(CHANGE.c.id).where(CHANGE.c.id == EVENT.c.withdrawn_by, CHANGE.c.withdraws.is_(None))
        known = or_(EVENT.c.withdrawn_by.is_(None), by_itself.exists())
        events = rows_of(connection, EVENT, self._old_keys, known, withdrawn_too=True)
        stored = self._stored_samples(excluded)
        newest = select(SAMPLE.c.taken).where(SAMPLE.c.asset_key == ASSET.c.key, SAMPLE.c.withdrawn_by.is_(None))
        of_assets = select(ASSET.c.key, newest.order_by(SAMPLE.c.taken.desc()).limit(1).scalar_subquery())
        last_taken = {row[0]: row[1] for row in connection.execute(of_assets.where(ASSET.c.key.in_(self._old_keys)))}
        for name, key in self._keys.items():
            history = histories[name]
            if name in self._existing:
                nameplate, agreed = self._update_nameplate(self._existing[name], nameplates[key], last_taken.get(key))
            else:
                nameplate, agreed = self._stated(name), {}
            diff = match_samples(history.samples, excluded.get(name, []), stored.get(key, []), self._knowledge)
            self._add_samples(name, diff)
            self._add_notes(key, history.notes, notes[key], diff)
            self._withdraw_settled_notes(key, history, notes[key], diff, last_taken.get(key))
            self._add_events(key, history.events, events[key])
            if history.series is not None and len(history.series.time):
                self._add_series(name, history.series, nameplate)
            self._note_agreement(name, agreed, nameplates[key])
        self._add_traces()
        for key in keep_orders(connection, {key: histories[name].orders for name, key in self._keys.items()}):
            self._mark_changed(key)
        if self._may_overrule:
            self._add_inspections()
            self._add_releases()
            self._add_work()
        for table, rows in self._pending.items():
            if rows:
                connection.execute(insert(table), rows)
        mark_changed(connection, self._added_bytes)
        pack_readings(connection, {row["asset_key"] for row in self._pending[SAMPLE] if row["source"] == "monitor"})
        return set(self._added_bytes)

    def _stated(self, name: str) -> Fields:
        asset = self._fleet.assets[name]
        typed = name in self._fleet.typed or asset.type != Asset(name).type
        return {**asset.nameplate, **({"type": asset.type} if typed else {})}

    def _mark_changed(self, key: int) -> None:
        """Make the next sweep reassess this asset, even if no bytes were added."""
        self._added_bytes.setdefault(key, 0)

    def _queue(self, table: Table, key: int, **columns: Any) -> None:
        self._pending[table].append({"asset_key": key, "change_id": self._change_id, **columns})
        self._mark_changed(key)

    def _note_agreement(self, name: str, agreed: Fields, log: list[AnyRow]) -> None:
        """Log values that the files repeat, so that they outlive a withdrawal of their first source.

        A value that stood only beside results also gains the weight of a nameplate table.
        """
        if agreed:
            key, beside = self._keys[name], name in self._fleet.described_beside_results
            if key in self._added_bytes or (not beside and any(is_weak(field, log) for field in agreed)):
                self._pending[NAMEPLATE_CHANGE].append(log_entry(key, self._change_id, agreed, beside))

    def _update_nameplate(self, row: AnyRow, log: list[AnyRow], last_taken: datetime | None) -> tuple[Fields, Fields]:
        """Returns the nameplate as it now stands, and the fields on which the files agreed with it before."""
        stated, held = self._stated(row.id), stated_fields(row)
        beside = row.id in self._fleet.described_beside_results
        times = [sample.taken for sample in self._fleet.histories[row.id].samples if sample.taken]
        is_outdated = bool(times and last_taken and max(times).date() < last_taken.date())
        is_returning = not (log or last_taken)  # Its record had been withdrawn.
        if "in_service" in stated and self._events_outrank(row, stated["in_service"], beside):
            stated = {field: value for field, value in stated.items() if field != "in_service"}
        guessed = self._fleet.guessed.get(row.id, set())
        said = Statement(stated, beside, is_outdated, self._may_overrule or is_returning, guessed)
        changes = nameplate_changes(row, said, log, self._knowledge, self._outcome.warnings)
        if changes.keys() - {"type"} or changes.get("type", row.type) != row.type:
            keep_unswept_orders(self._connection, [row.key], self._knowledge)
        # The first word on a unit's service tells of no day, whichever of its files comes first.
        if "in_service" in changes and "in_service" in held:
            self._date_change_of_service(row, changes["in_service"])
        if changes or is_returning:
            change_nameplate(self._connection, self._change_id, row, changes, beside_results=beside)
        if is_returning or (changes and changes != {"type": row.type}):
            self._mark_changed(row.key)
        return {**held, **changes}, {field: value for field, value in stated.items() if held.get(field) == value}

    def _events_outrank(self, row: AnyRow, in_service: object, beside_results: bool) -> bool:
        """Return True if a file's `in_service` must give way to events: its own, or those of the store."""
        kinds = service_kinds(self._knowledge)
        if any(event.kind in kinds for event in self._fleet.histories[row.id].events):
            return True
        if stated_fields(row).get("in_service") == in_service:
            return False
        state = dated_state(self._connection, row.key, self._knowledge)
        if state != "retired" and not (state and beside_results):
            return False
        stays = {"in_service": "in service", "off": "out of service", "retired": "retired"}[state]
        self._outcome.warnings.append(f"{row.id}: stays {stays}, as its events say; a new event changes that")
        return True

    def _date_change_of_service(self, row: AnyRow, in_service: object) -> None:
        if event := event_of_edit(self._connection, row, in_service, self._knowledge):
            event = replace(event, entered=next_entered(self._connection, row.key))
            self._queue(EVENT, row.key, **event_columns(event))
            self._outcome.events += 1

    def _stored_samples(self, excluded: dict[str, list[ExcludedSample]]) -> dict[int, list[CorrectedSample]]:
        """Only those of the times that the files speak of."""
        times = {
            row.key: {
                s.taken for s in (*self._fleet.histories[name].samples, *(e.sample for e in excluded.get(name, [])))
            }
            for name, row in self._existing.items()
        }
        every = [taken for of_asset in times.values() for taken in of_asset if taken]
        if not every:
            return {}
        samples = rows_of(self._connection, SAMPLE, self._old_keys, SAMPLE.c.taken.between(min(every), max(every)))
        corrections = rows_of(self._connection, CORRECTION, self._old_keys)
        by_sample = grouped((row for rows in corrections.values() for row in rows), "sample_id")
        return {
            key: [
                CorrectedSample.of(r.id, sample_of(r), by_sample.get(r.id, ())) for r in rows if r.taken in times[key]
            ]
            for key, rows in samples.items()
        }

    def _add_samples(self, name: str, diff: SampleDiff) -> None:
        outcome, change_id, key = self._outcome, self._change_id, self._keys[name]
        if rows := [sample_columns(sample, key, change_id) for sample in diff.samples]:
            self._pending[SAMPLE] += rows
            self._added_bytes[key] += sum(len(row["results"]) for row in rows)
        marks = list(diff.exclusions) if self._may_overrule else []
        for sample, reason in diff.excluded:
            sample_id = add_row(self._connection, SAMPLE, **sample_columns(sample, key, change_id))
            marks.append((sample_id, list(sample.values), reason))
        for sample_id, exams, reason in marks:
            self._pending[CORRECTION] += correction_columns((key, change_id, sample_id), "excluded", exams, reason)
            self._mark_changed(key)
        outcome.samples += len(rows)
        outcome.known_samples += diff.known
        outcome.excluded_samples += len(marks)
        outcome.warnings += _disagreements(name, diff, self._knowledge, self._may_overrule)

    def _add_notes(self, key: int, notes: list[DataNote], stored: list[AnyRow], diff: SampleDiff) -> None:
        """The same words about a row that brought nothing new are the same note, whatever the file is now called."""
        if not notes:
            return
        exact = {DataNote(row.message, row.file, row.row, row.header, row.unread_on) for row in stored}
        said = {(row.message, row.header, row.unread_on) for row in stored}
        new_rows = {(sample.file, sample.row) for sample in diff.samples}
        for note in notes:
            if (note.message, note.unread_on) == (RESULTS_LOST, UNDATED):
                note = replace(note, unread_on=date.today())  # They are no newer than this, so a later test settles it.
            is_new = (note.message, note.column, note.unread_on) not in said or (note.file, note.row) in new_rows
            if note not in exact and is_new:
                place = {"file": note.file, "row": note.row, "header": note.column}
                self._queue(NOTE, key, message=note.message, unread_on=note.unread_on, **place)

    def _may_hold_lost_rows(self, diff: SampleDiff, last_taken: datetime | None) -> bool:
        """Return True if a file could hold the sample that was lost. A laboratory may give every file the same name."""
        if diff.known:  # It is the same file, mended.
            return True
        gases = set(self._knowledge.gas.fault_gases)
        with_gas = [sample for sample in diff.samples if not gases.isdisjoint(sample.values)]
        return any((sample.taken or datetime.min) >= (last_taken or datetime.min) for sample in with_gas)

    def _withdraw_settled_notes(
        self, key: int, history: History, stored: list[AnyRow], diff: SampleDiff, last_taken: datetime | None
    ) -> None:
        """Withdraw each note about unread results whose file and day have now been read without that problem."""
        unread = [row for row in stored if row.unread_on]
        if not unread:
            return
        read = {(sample.file, sample.taken.date()) for sample in history.samples if sample.taken}
        read |= {(file, UNDATED) for file, _ in read}
        still = {(note.message, note.column, note.unread_on) for note in history.notes}
        has_losses = any(note.message == RESULTS_LOST for note in history.notes)
        is_mended = not has_losses and self._may_hold_lost_rows(diff, last_taken)
        settled = []
        for row in unread:
            # The day of results whose date was unreadable is only a guess, which the mended file need not have.
            day = UNDATED if row.message == RESULTS_LOST and is_mended else row.unread_on
            if (row.file, day) in read and (row.message, row.header, row.unread_on) not in still:
                settled.append(row.id)
        for chunk in in_chunks(settled):
            self._connection.execute(update(NOTE).where(NOTE.c.id.in_(chunk)).values(withdrawn_by=self._change_id))
            self._added_bytes.setdefault(key, 0)

    def _add_events(self, key: int, events: list[Event], stored: list[AnyRow]) -> None:
        for event in unseen_entries(events, map(event_of, stored), event_identity):
            self._queue(EVENT, key, **event_columns(event))
            self._outcome.events += 1

    def _add_traces(self) -> None:
        given = {key: each for name, key in self._keys.items() if (each := self._fleet.histories[name].traces)}
        stored = rows_of(self._connection, TRACE, list(given))
        for key, traces in given.items():
            if not self._may_overrule and any(trace.reference_from for trace in traces):
                self._outcome.warnings.append("No trace was marked as a reference. An engineer can do that")
            for trace in unseen_traces(traces, stored[key], may_mark=self._may_overrule):
                content = pack_trace(trace)
                self._queue(TRACE, key, content=content)
                self._added_bytes[key] += len(content)
                self._outcome.traces += 1

    def _add_inspections(self) -> None:
        given = {key: each for name, key in self._keys.items() if (each := self._fleet.histories[name].inspections)}
        stored = rows_of(self._connection, INSPECTION, list(given))
        for key, inspections in given.items():
            for inspection in unseen_entries(inspections, map(inspection_of, stored[key]), inspection_identity):
                self._queue(INSPECTION, key, **inspection_columns(inspection))
                self._outcome.inspections += 1

    def _add_releases(self) -> None:
        """An old export must not bring back a release that was withdrawn, unless that was with its whole import."""
        undoings = select(CHANGE.c.id).join(UPLOAD, UPLOAD.c.change_id == CHANGE.c.withdraws)
        known = or_(RELEASE.c.withdrawn_by.is_(None), RELEASE.c.withdrawn_by.not_in(undoings))
        stored = rows_of(self._connection, RELEASE, self._old_keys, known, withdrawn_too=True)
        for name, key in self._keys.items():
            held = {release_identity(unpack(Release, row.content)) for row in stored[key]}
            for release in self._fleet.histories[name].releases:
                if release_identity(release) not in held:
                    self._queue(RELEASE, key, **release_columns(release, is_news=False))
                    self._outcome.releases += 1

    def _add_work(self) -> None:
        if work := {key: self._fleet.work[name] for name, key in self._keys.items() if name in self._fleet.work}:
            for key in import_work(self._connection, work):
                self._mark_changed(key)
                self._outcome.work_items += 1

    def _add_series(self, name: str, series: Series, nameplate: Fields) -> None:
        connection, key, block = self._connection, self._keys[name], SERIES_BLOCK.c
        stands = block.withdrawn_by.is_(None)
        with_load = select(block.load_unit).where(block.asset_key == key, stands, block.load_unit != "")
        series = in_load_unit(series, connection.scalar(with_load.limit(1)), name, nameplate)
        first, last = series.time[[0, -1]].astype("datetime64[us]").tolist()
        overlapping = rows_of(connection, SERIES_BLOCK, [key], block.first <= last, block.last >= first)[key]
        held = [read_block(row.data, row.load_unit) for row in overlapping]
        unseen, replacing = unseen_readings(series, held)
        for columns in block_columns(unseen):
            add_row(connection, SERIES_BLOCK, asset_key=key, change_id=self._change_id, **columns)
            self._added_bytes[key] += 32 * columns["readings"]
        self._outcome.readings += len(unseen.time)
        if replacing:
            self._outcome.warnings.append(
                f"{name}: {replacing:,} readings differ from those stored for the same times; the new ones are used"
            )
        if superseded := superseded_readings(series, [*held, unseen]):
            self._outcome.warnings.append(
                f"{name}: {superseded:,} readings were replaced by a later import, whose values are kept; "
                "`coilwatch withdraw` takes back that import"
            )
