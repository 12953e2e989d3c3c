"""What inspections found, and so how often each fault signature was right."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, func, select

from coilwatch.store.database.tables import INSPECTION
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import add_row


@dataclass(frozen=True, slots=True)
class Inspection:
    """`diagnosed` and `score` are what the signature said on the day: whether the fault was likely, and how."""

    fault: str
    date: date
    confirmed: bool
    diagnosed: bool
    score: float
    knowledge_version: str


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


def add_inspection(connection: Connection, change_id: int, asset: AnyRow, inspection: Inspection) -> bool:
    """Add what an inspection found."""
    columns = {name: getattr(inspection, name) for name in Inspection.__slots__}
    add_row(connection, INSPECTION, asset_key=asset.key, change_id=change_id, **columns)
    return True


def signature_records(connection: Connection) -> list[SignatureRecord]:
    """Count the inspections of each fault.

    Of several verdicts on one asset, fault and day, the last counts: that is how a slip is put right.
    """
    found = INSPECTION.c
    last = select(func.max(found.id)).group_by(found.asset_key, found.fault, found.date)
    rows = connection.execute(select(found.fault, found.diagnosed, found.confirmed).where(found.id.in_(last)))
    counts = Counter(map(tuple, rows))
    return [
        SignatureRecord(fault, *(counts[fault, said, seen] for said in (True, False) for seen in (True, False)))
        for fault in sorted({fault for fault, _, _ in counts})
    ]
