"""The tables of saved replacement plans."""

import datetime as dt

from sqlmodel import Field

from coilwatch.store.database.tables.base import StoreTable, metadata, serial_id, time_column


class PlanRow(StoreTable, table=True):
    """A plan as it was saved. `document` is its JSON, compressed. `figures` and `policy` repeat small parts of it."""

    __tablename__ = "saved_plan"
    id: int | None = serial_id()
    name: str = Field(unique=True)
    saved_at: dt.datetime = time_column()
    saved_by: str
    adopted_at: dt.datetime | None = time_column(default=None)
    """At most one plan has it."""
    adopted_by: str
    figures: str
    policy: str
    document: bytes


class PlanAssetRow(StoreTable, table=True):
    """Ties a name in a saved plan to its asset, so that the plan follows a rename or a merge."""

    __tablename__ = "saved_plan_asset"
    id: int | None = serial_id()
    plan_id: int = Field(foreign_key="saved_plan.id", index=True)
    asset_key: int = Field(foreign_key="asset.key", index=True)
    name_then: str


SAVED_PLAN = metadata.tables["saved_plan"]
SAVED_PLAN_ASSET = metadata.tables["saved_plan_asset"]
