"""Events and inspections as rows, and how often the inspections showed each fault signature to be right."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, func, select

from coilwatch.store.database.tables.records import INSPECTION
from coilwatch.store.records.assets import AnyRow
from engine.asset import Event, Inspection

_PLAIN_COLUMNS = [name for name in Inspection.__slots__ if name not in ("seen", "who")]


@dataclass(frozen=True, slots=True)
class SignatureRecord:
    """How one fault signature has fared in inspections."""

    fault: str
    right: int
    """Diagnosed, and found."""
    wrong: int
    """Diagnosed, and not found."""
    missed: int
    """Found, though not diagnosed."""
    cleared: int
    """Neither diagnosed nor found."""

    @property
    def share_right(self) -> float | None:
        """The share of the inspected diagnoses that were right, or None if there were none."""
        return self.right / (self.right + self.wrong) if self.right + self.wrong else None


def event_columns(event: Event) -> dict[str, Any]:
    """Return the columns that an event fills in its row."""
    return {name: getattr(event, name) for name in Event.__slots__}


def event_of(row: AnyRow) -> Event:
    """Return the event that a row holds."""
    return Event(**{name: getattr(row, name) for name in Event.__slots__})


def inspection_columns(inspection: Inspection) -> dict[str, Any]:
    """Return the columns that an inspection fills in its row."""
    seen = None if inspection.seen is None else " ".join(sorted(inspection.seen))
    return {name: getattr(inspection, name) for name in _PLAIN_COLUMNS} | {"seen": seen, "author": inspection.who}


def inspection_of(row: AnyRow) -> Inspection:
    """Return the inspection that a row holds."""
    seen = None if row.seen is None else frozenset(row.seen.split())
    return Inspection(**{name: getattr(row, name) for name in _PLAIN_COLUMNS}, who=row.author, seen=seen)


def signature_records(connection: Connection) -> list[SignatureRecord]:
    """Count the inspections of each fault.

    Of several verdicts on one asset, fault, part and day, the last counts: that is how a slip is put right.
    """
    found = INSPECTION.c
    last = select(func.max(found.id)).where(found.withdrawn_by.is_(None))
    last = last.group_by(found.asset_key, found.fault, found.position, found.date)
    rows = connection.execute(select(found.fault, found.diagnosed, found.confirmed).where(found.id.in_(last)))
    counts = Counter(map(tuple, rows))
    return [
        SignatureRecord(fault, *(counts[fault, said, seen] for said in (True, False) for seen in (True, False)))
        for fault in sorted({fault for fault, _, _ in counts})
    ]
