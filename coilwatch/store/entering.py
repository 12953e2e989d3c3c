"""The one way by which an entry reaches an asset's record.

A caller parses, times and checks what was entered with `coilwatch.intake.typed`, and gives it to `Entry.save` with the
function that writes its rows. That stores it, all or nothing and exactly once, and reassesses the asset.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from typing import Any, Self

from coilwatch.fleet.comparing import Outcome, describe_breaches, describe_change
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.quantities import checker_for
from coilwatch.fleet.values import as_name, as_names, as_whole_number
from coilwatch.store.database.connection import Database
from coilwatch.store.records.assets import Fields, add_if_absent, find_in_fleet, require_asset
from coilwatch.store.records.changes import (
    OpenChange,
    Stamp,
    number_of_request,
    open_change,
    request_digest,
    stamp_or_default,
)
from coilwatch.store.records.entries import OpenEntry, require_new_asset
from coilwatch.store.records.loading import load_asset, load_assets
from coilwatch.store.records.orders import OrdersByAsset, keep_orders, new_orders_of
from coilwatch.store.records.samples import CorrectionKind
from coilwatch.store.records.service import follow_service
from coilwatch.store.store import BaseStore, as_store
from coilwatch.store.summaries.announcing import announce_entry
from coilwatch.store.summaries.headlines import refresh_summary
from coilwatch.store.summaries.parts import listed_parts
from coilwatch.store.summaries.refreshing import SUMMARY_WAIT_S, after_saving, assess_or_recall, refresh_compartments
from coilwatch.store.summaries.showing import show_parts
from engine.assessment import Assessment
from engine.asset import Asset, Sample
from signatures.schema.knowledge import Knowledge

Write = Callable[..., bool]
"""Takes the `OpenEntry` and the entry's content, and tells whether it changed anything."""
_NOT_REASSESSED = "The entry is on record, but fleet lists and notices will have it only after the next sweep."


@dataclass(frozen=True, slots=True)
class Recorded:
    """What an entry or a correction did to one asset.

    Attributes
    ----------
    saved : bool
        False if the store already had it.
    before : Assessment, NotAssessed or None
        None for an asset that the entry added.
    after : Assessment or NotAssessed
        The assessment with the entry.
    changes : list of str
        How the diagnosis moved, a sentence for each thing.
    sample : Sample or None
        For an entry of results: the results as they were read. Of several positions, the first.
    problem : str
        Empty, unless reassessing failed. Fleet lists then show the entry only after the next sweep.
    number : int or None
        The entry's number, which `Store.withdraw` takes. None if the store already said all of it.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> recorded = store.record("T1", {"water": 8})
    >>> recorded.saved, recorded.before.condition
    (True, 'unknown')
    >>> store.close()
    """

    saved: bool
    before: Assessment | NotAssessed | None
    after: Assessment | NotAssessed
    changes: list[str]
    sample: Sample | None = None
    problem: str = ""
    number: int | None = None


@dataclass(frozen=True, slots=True)
class Entry:
    """Who enters something for which asset, and under which knowledge."""

    database: Database
    knowledge: Knowledge
    asset_id: str
    stamp: Stamp
    create: Fields | None = None
    """The nameplate with which the asset is added, if the store lacks it."""
    as_of: date = field(default_factory=date.today)
    request: str | None = None
    """The digest by which a repeat is known. Default: that of the stamp, the asset and the content."""

    @classmethod
    def of(cls, store: BaseStore, knowledge: Knowledge | None, asset_id: str, stamp: Stamp | None) -> Self:
        """Check the arguments that every entry takes, and fill in their defaults."""
        knowledge = as_store(store).knowledge_or_own(knowledge)
        return cls(store.database, knowledge, as_name(asset_id), stamp_or_default(stamp))

    def known_by(self, content: object, *, of_any_sender: bool = False) -> Self:
        """Return the entry with the content by which it is known if it is sent again."""
        return replace(self, request=request_digest(self.stamp, content, of_any_sender=of_any_sender))

    def is_repeat(self) -> bool:
        """Return True if the request that `known_by` described has been saved before."""
        with self.database.reading() as connection:
            return number_of_request(connection, self.request) is not None

    def asset_type(self) -> str:
        """Return the type that the asset has, or will have once it is added."""
        with self.database.reading() as connection:
            if self.create is not None and not find_in_fleet(connection, self.asset_id):
                return str(self.create.get("type") or Asset(self.asset_id).type)
            return str(require_asset(connection, self.asset_id).type)

    def adding_asset(self, fields: Fields) -> tuple[Self, Write]:
        """Return the entry that only adds its asset, and the function that refuses an id which is taken."""
        entry = replace(self, create=fields).known_by(("add", self.asset_id, fields))
        return entry, partial(require_new_asset, asset_id=self.asset_id)

    def marking(self, sample_id: int, kind: CorrectionKind, exams: Sequence[str]) -> dict[str, Any]:
        """Return the content of an entry that excludes or restores values."""
        sample_id = as_whole_number(sample_id, "sample_id")
        exam_ids = [checker_for(self.knowledge).exam_id(name) for name in as_names(exams, "exams")]
        return {"sample_id": sample_id, "kind": kind, "exams": exam_ids, "reason": self.stamp.why}

    def save(self, write: Write, **content: Any) -> Recorded:
        """Store the entry, reassess the asset, and tell how the diagnosis changed."""
        return save_together([self._with_content(write, content)])[0]

    def write(self, write: Write, **content: Any) -> tuple[int | None, bool]:
        """Store the entry. Return its number, and whether it is new. One that adds nothing has no number."""
        return _write_together([self._with_content(write, content)], {})

    def _with_content(self, write: Write, content: dict[str, Any]) -> tuple["Entry", Write]:
        request = self.request or request_digest(self.stamp, (self.asset_id, content))
        return replace(self, request=request), partial(write, **content)

    def _assess_before(self) -> tuple[Outcome | None, OrdersByAsset]:
        """Return the asset's assessment without the entry, and those of its orders that are not on record."""
        with self.database.reading() as connection:
            row = find_in_fleet(connection, self.asset_id)
            if row is None:
                return None, {}
            (stored,) = load_assets(connection, [row.key])
        before = assess_or_recall(stored, self.knowledge, self.as_of)
        return before, {row.key: new_orders_of(before)}

    def _write_rows(self, change: OpenChange, write: Write) -> bool:
        connection, number = change.connection, change.number
        adds_asset = self.create is not None and add_if_absent(connection, number, self.asset_id, self.create)
        asset = require_asset(connection, self.asset_id)
        is_changed = write(OpenEntry(connection, number, self.stamp, self.knowledge, asset, adds_asset))
        follow_service(connection, [asset.key], self.knowledge, number)
        return is_changed

    def _reassess(self, before: Outcome | None) -> Recorded:
        """Bring the asset's summary, work and notices up to date. A failure is told, and never raised."""
        after: Outcome | None = None
        changes: list[str] = []
        with after_saving() as problems:
            stored = load_asset(self.database, self.asset_id)
            after = assess_or_recall(stored, self.knowledge, self.as_of)
            changes = describe_change(before, after, self.knowledge)
            today = date.today()  # The lists show today, whichever day the author asked about.
            current = after if self.as_of == today else assess_or_recall(stored, self.knowledge, today)
            with self.database.writing(SUMMARY_WAIT_S) as connection:
                refresh_summary(connection, stored.row, current, self.knowledge, today)
                announce_entry(connection, stored.row.key)
                parts_before = listed_parts(connection, [stored.row.id], self.as_of).get(stored.row.id, [])
            if parts_before:
                refresh_compartments(self.database, [stored.row.key], self.knowledge, today)
            if isinstance(after, Assessment):
                after.parts = show_parts(self.database, after.id, self.knowledge, self.as_of)
                changes += describe_breaches(parts_before, after.parts)
        if after is None:
            after = NotAssessed(self.asset_id, (before or Asset(self.asset_id)).type, problems[0], failed=True)
        if problems:
            return Recorded(True, before, after, [*changes, _NOT_REASSESSED], problem=problems[0])
        return Recorded(True, before, after, changes)


def save_together(parts: Sequence[tuple[Entry, Write]]) -> list[Recorded]:
    """Store entries for several assets as one change, all or nothing. The first gives the stamp and the request."""
    assessed = [entry._assess_before() for entry, _ in parts]
    number, saved = _write_together(parts, {key: each for _, orders in assessed for key, each in orders.items()})
    return [
        replace(entry._reassess(before), saved=saved, number=number)
        for (entry, _), (before, _) in zip(parts, assessed, strict=True)
    ]


def _write_together(parts: Sequence[tuple[Entry, Write]], orders_before: OrdersByAsset) -> tuple[int | None, bool]:
    first, _ = parts[0]
    with open_change(first.database, first.stamp, first.request) as change:
        if change.is_repeat:
            return change.number, False
        # After a change of nameplate, no assessment may give these orders again.
        keep_orders(change.connection, orders_before)
        changed = [entry._write_rows(change, write) for entry, write in parts]
        if any(changed):
            return change.number, True
        change.discard()
    return None, False
