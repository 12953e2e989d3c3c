"""The list of imports, and whether each still stands."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, select

from coilwatch.store.database.name_tables import UPLOAD
from coilwatch.store.database.tables import CHANGE
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import Change
from coilwatch.store.records.withdrawal import keys_still_holding


@dataclass(frozen=True, slots=True)
class StoredUpload:
    """One import, with the numbers of what it added. `at` is UTC, and `why` mostly names the files."""

    number: int
    at: datetime
    who: str
    why: str
    assets: int
    samples: int
    events: int
    readings: int
    undone: Change | None
    """The latest change that took it back, for one asset or for all."""
    stands: bool
    """Whether any of it is still in use."""


def read_uploads(
    connection: Connection, limit: int | None, offset: int, number: int | None = None
) -> list[StoredUpload]:
    """Return some of the imports, or the one with this number. The latest comes first."""
    query = select(UPLOAD, *CHANGE.c["at", "who", "why"]).join(CHANGE).order_by(UPLOAD.c.change_id.desc())
    if number is not None:
        query = query.where(UPLOAD.c.change_id == number)
    withdrawals = connection.execute(select(CHANGE).where(CHANGE.c.withdraws.is_not(None)).order_by(CHANGE.c.id))
    undone = {row.withdraws: Change(row.who, row.at, row.why, row.id) for row in withdrawals}
    rows = connection.execute(query.limit(limit).offset(offset)).all()
    return [_upload_of(connection, row, undone.get(row.change_id)) for row in rows]


def _upload_of(connection: Connection, row: AnyRow, undone: Change | None) -> StoredUpload:
    stands = undone is None or bool(keys_still_holding(connection, row.change_id))
    counts = row.assets, row.samples, row.events, row.readings
    return StoredUpload(row.change_id, row.at, row.who, row.why, *counts, undone, stands)
