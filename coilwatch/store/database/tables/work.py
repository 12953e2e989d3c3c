"""The tables of work items."""

import datetime as dt

from sqlmodel import Field

from coilwatch.store.database.tables.base import StoreTable, metadata, serial_id, time_column


class WorkItemRow(StoreTable, table=True):
    """`cause` is the problem as it was last seen, and `acknowledged_cause` as the engineer accepted it."""

    __tablename__ = "work_item"
    id: int | None = serial_id()
    asset_key: int = Field(foreign_key="asset.key", index=True)
    state: str = Field(index=True)
    cause: str
    cause_state: str
    opened_on: dt.date
    assignee: str | None
    act_by: dt.date | None
    """The earliest deadline since the item last opened, so that each new sample does not push it back."""
    planned_for: dt.date | None
    acknowledged_until: dt.date | None
    acknowledged_cause: str | None
    closed_on: dt.date | None
    reference: str | None
    """Its number in another system."""
    found_on: dt.date | None
    """The day of the results that opened it. Notes that came with such results since then show on it."""
    cause_rank: int = 0
    is_upkeep: bool = False
    cause_key: str = ""
    assignee_key: str = ""
    reference_key: str = ""
    """These five are copies by which lists sort and search. The texts are case-folded."""


class WorkStepRow(StoreTable, table=True):
    """One thing that happened to a work item."""

    __tablename__ = "work_step"
    id: int | None = serial_id()
    item_id: int = Field(foreign_key="work_item.id", index=True)
    at: dt.datetime = time_column()
    who: str
    kind: str
    summary: str
    note: str


WORK_ITEM = metadata.tables["work_item"]
WORK_STEP = metadata.tables["work_step"]
