"""Renames and merges assets with their compartments, and refuses a change that would hide a danger."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from datetime import date

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet.comparing import Outcome, condition_of, dangers_lost
from coilwatch.fleet.names import spelling_key
from coilwatch.fleet.near_misses import near_misses
from coilwatch.hints import EDIT_ASSET, Hint
from coilwatch.knowledge.titles import type_title
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET, OLD_NAME
from coilwatch.store.errors import NotFoundError, StoreError
from coilwatch.store.importing.nameplates import kind_of
from coilwatch.store.records.assets import (
    AnyRow,
    change_nameplate,
    find_in_fleet,
    fleet_ids,
    mark_changed,
    require_asset,
    stated_fields,
)
from coilwatch.store.records.changes import Stamp, open_change
from coilwatch.store.records.compartments import compartments_of
from coilwatch.store.records.loading import load_assets
from coilwatch.store.records.merging import merge_rows, rename_row
from coilwatch.store.records.old_names import (
    OldName,
    OldNameKind,
    add_old_name,
    read_old_names,
    release_with_compartments,
)
from coilwatch.store.records.orders import keep_orders, new_orders_of
from coilwatch.store.records.service import follow_service
from coilwatch.store.summaries.refreshing import assess_packed, refresh_assets
from coilwatch.wording import counted
from signatures.schema.knowledge import Knowledge

ACCEPT_MILDER = Hint("accept_milder")
_SWEEP_WAIT_S = 30


@dataclass(frozen=True, slots=True)
class NameChange:
    """What a rename or a merge does to one asset."""

    old_id: str
    id: str
    merged: bool
    before: dict[str, str | None]
    """The condition under each name before the change."""
    after: str | None
    remarks: list[str]
    lost: list[str]
    """The instructions, alarms and unacceptable results that the asset would no longer show."""


@dataclass(frozen=True, slots=True)
class Renamed:
    """What a rename or a merge did, or would do. The asset itself comes first, and then its compartments."""

    saved: bool
    assets: list[NameChange] = field(default_factory=list)

    @property
    def lost(self) -> list[str]:
        """Every danger that would no longer be shown."""
        return [sentence for each in self.assets for sentence in each.lost]


def list_old_names(database: Database, asset_id: str | None) -> list[OldName]:
    """Return the old names of one asset or of all, oldest first."""
    with database.reading() as connection:
        return read_old_names(connection, None if asset_id is None else require_asset(connection, asset_id).key)


def similar_names(database: Database, asset_id: str) -> list[str]:
    """Return the ids of the other assets that may be this one under another spelling."""
    with database.reading() as connection:
        return near_misses(asset_id, [other for other in fleet_ids(connection) if other != asset_id])


def ids_out_of_fleet(database: Database) -> list[str]:
    """Return the ids that have left the fleet: by the withdrawal of a whole record, a new name or a merge."""
    with database.reading() as connection:
        ever_used = {*connection.scalars(select(ASSET.c.id)), *connection.scalars(select(OLD_NAME.c.name))}
        return sorted(ever_used.difference(fleet_ids(connection)))


def release_old_name(database: Database, name: str, stamp: Stamp) -> list[str]:
    """Free an old name, with the names that its compartments took from it. Return all of them."""
    _check_reason(stamp)
    with open_change(database, stamp) as change:
        return release_with_compartments(change.connection, change.number, name)


def _check_reason(stamp: Stamp) -> None:
    if not stamp.why.strip():
        raise InputError("say why: a change of name is kept with its reason")


@contextmanager
def changing_names(
    database: Database, knowledge: Knowledge, stamp: Stamp, dry_run: bool, accept_milder: bool
) -> Iterator["Mover"]:
    """Give a mover whose work is kept only if it hides no danger."""
    if not dry_run:
        _check_reason(stamp)
    no_sweep = nullcontext() if dry_run else _without_a_sweep(database)
    with no_sweep, open_change(database, stamp) as change:
        mover = Mover(change.connection, change.number, knowledge)
        yield mover
        follow_service(change.connection, mover.keys, knowledge, None)
        if dry_run:
            change.discard()
            return
        if (lost := Renamed(False, mover.changes).lost) and not accept_milder:
            advice = f"Nothing was changed. If that is right, give {ACCEPT_MILDER}"
            raise InputError("\n".join(["this would hide a danger:", *lost, advice]), ACCEPT_MILDER)
    refresh_assets(database, mover.keys, knowledge, only_assessed=False)


@contextmanager
def _without_a_sweep(database: Database) -> Iterator[None]:
    """Keep sweeps away, because one that is running would write to an asset that a merge removes."""
    with database.job_lock("sweep", _SWEEP_WAIT_S) as is_ours:
        if not is_ours:
            raise StoreError("a sweep is running, so nothing was changed; try again when it has finished")
        yield


class Mover:
    """Renames or merges an asset and its compartments in one transaction, and notes what that does to each."""

    def __init__(self, connection: Connection, change_id: int, knowledge: Knowledge) -> None:
        self._connection, self._change_id, self._knowledge = connection, change_id, knowledge
        self.changes: list[NameChange] = []
        self.keys: list[int] = []

    def rename(self, asset_id: str, new_id: str) -> None:
        row = self._row(asset_id)
        if row.id == new_id:
            raise InputError(f"the asset is called {new_id!r} already")
        before = [self._assess(row)]
        rename_row(self._connection, self._change_id, row, new_id)
        self._finish(row.id, new_id, before, [])

    def merge(self, from_id: str, into_id: str) -> None:
        source, target = self._row(from_id), self._row(into_id)
        _refuse_two_units(source, target, self._knowledge)
        before = [self._assess(source), self._assess(target)]
        remarks = [*self._describe_samples(source, target), *_describe_nameplates(source, target)]
        parts = [self._assess(part) for row in (source, target) for part in compartments_of(self._connection, row.id)]
        merge_rows(self._connection, self._change_id, source, target)
        own = len(self.changes)
        self._finish(source.id, target.id, before, remarks)
        # The merged unit may count as off, and its compartments with it.
        known = {line for change in self.changes for line in change.lost}
        lost = (line for part in parts for line in self._lost(part, self._assess(self._row(part.id))))
        self.changes[own].lost.extend(line for line in lost if line not in known)

    def _lost(self, before: Outcome, after: Outcome) -> list[str]:
        return [f"{before.id} no longer shows {what}." for what in dangers_lost(before, after, self._knowledge)]

    def _finish(self, old_id: str, new_id: str, before: list[Outcome], remarks: list[str]) -> None:
        row, merged = self._row(new_id), len(before) > 1
        after = self._assess(row)
        remarks = [*remarks, *_local_knowledge_naming(old_id, new_id, self._knowledge)]
        lost = [line for each in before for line in self._lost(each, after)]
        kind: OldNameKind = "merged" if merged else "renamed"
        add_old_name(self._connection, self._change_id, row.key, old_id, kind, [*lost, *remarks])
        conditions = {each.id: condition_of(each) for each in before}
        self.changes.append(NameChange(old_id, new_id, merged, conditions, condition_of(after), remarks, lost))
        self.keys.append(row.key)
        self._move_compartments(old_id, new_id)

    def _move_compartments(self, old_id: str, new_id: str) -> None:
        """A file names a compartment after its transformer, so the compartment must follow the new name."""
        for row in compartments_of(self._connection, old_id):
            change_nameplate(self._connection, self._change_id, row, {"parent": new_id})
            mark_changed(self._connection, {row.key: 0})
            meant = new_id + row.id.removeprefix(old_id)
            if row.id == new_id or not row.id.startswith(f"{old_id}-"):
                self.keys.append(row.key)
            elif (twin := find_in_fleet(self._connection, meant)) and twin.key != row.key:
                self.merge(row.id, twin.id)
            else:
                self.rename(row.id, meant)

    def _row(self, asset_id: str) -> AnyRow:
        row = require_asset(self._connection, asset_id)
        if not find_in_fleet(self._connection, asset_id):
            raise NotFoundError(f"{row.id} has left the fleet, because its whole record was withdrawn")
        return row

    def _assess(self, row: AnyRow) -> Outcome:
        """Assess an asset and keep its orders, so that neither another record nor another name can end them."""
        outcome = assess_packed(load_assets(self._connection, [row.key])[0], self._knowledge, date.today())
        keep_orders(self._connection, {row.key: new_orders_of(outcome)})
        return outcome

    def _describe_samples(self, source: AnyRow, target: AnyRow) -> Iterator[str]:
        ours, theirs = (load_assets(self._connection, [row.key])[0].unpack()[1].samples for row in (source, target))
        yield f"{source.id} brings {counted(len(ours), 'sample')} to the {len(theirs):,} of {target.id}."
        held = {(each.taken, each.position, exam): value for each in theirs for exam, value in each.values.items()}
        differing = sum(
            any(
                held.get((sample.taken, sample.position, exam), value) != value for exam, value in sample.values.items()
            )
            for sample in ours
        )
        if differing:
            yield (
                f"They disagree in {counted(differing, 'sample')} of the same time, as two units would. "
                "Both results are kept. Of two entries the later counts, and otherwise the worse."
            )


def _refuse_two_units(source: AnyRow, target: AnyRow, knowledge: Knowledge) -> None:
    """One tank's results must never be charged to another."""
    if source.key == target.key:
        raise InputError(f"both names lead to {target.id}, so there is nothing to merge")
    ours, theirs = stated_fields(source), stated_fields(target)
    serials = [str(fields["serial"]) for fields in (ours, theirs) if "serial" in fields]
    if kind_of(source.type, knowledge) != kind_of(target.type, knowledge):
        difference = " and ".join(f"{row.id} is a {type_title(knowledge, row.type)}" for row in (source, target))
    elif ours.get("parent") == target.id or theirs.get("parent") == source.id:
        difference = f"one of {source.id} and {target.id} belongs to the other"
    elif len(set(map(spelling_key, serials))) > 1 and serials[0] != source.id:
        difference = f"{source.id} has the serial number {serials[0]} and {target.id} has {serials[1]}"
    else:
        return
    raise InputError(f"{difference}, so they are two units; if that is wrong, correct it with {EDIT_ASSET}", EDIT_ASSET)


def _describe_nameplates(source: AnyRow, target: AnyRow) -> Iterator[str]:
    held = stated_fields(target)
    for name, value in stated_fields(source).items():
        if name not in held and name != "type":
            yield f"Nameplate: {name} is {_shown(value)}, from {source.id}."
        elif held.get(name, value) != value:
            yield f"Nameplate: {name} stays {_shown(held[name])}, where {source.id} had {_shown(value)}."


def _shown(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _local_knowledge_naming(old_id: str, new_id: str, knowledge: Knowledge) -> Iterator[str]:
    """Yield a remark on each local limit or fit that was made for the asset under its old name alone."""
    for entry, file in knowledge.local.items():
        section, _, key = entry.partition(".")
        content = knowledge.model_dump(include={section: {key}})
        if any(old_id in names and new_id not in names for names in _assets_named_in(content)):
            yield f"{file}: {entry} is for {old_id}, and no longer applies; write {new_id} there."


def _assets_named_in(content: object) -> Iterator[list[object]]:
    if isinstance(content, dict):
        if isinstance(content.get("asset"), list):
            yield content["asset"]
        content = list(content.values())
    if isinstance(content, list):
        for part in content:
            yield from _assets_named_in(part)
