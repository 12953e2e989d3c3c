"""The tables of notices and their receivers."""

import datetime as dt

from sqlmodel import Field

from coilwatch.store.database.tables.base import StoreTable, metadata, serial_id, time_column

WEBHOOK = "webhook"
"""The name of the one webhook, whatever its address."""
WORK_WEBHOOK = "webhook-work"
"""The webhook's second queue, of work items. Alarms must not wait behind those."""


class ReceiverRow(StoreTable, table=True):
    """A webhook, mailbox or chat that has been given once. From then on, all news is kept for it."""

    __tablename__ = "receiver"
    name: str = Field(primary_key=True)
    """Never its address, which may hold a secret."""
    paused_until: dt.datetime | None = time_column(default=None)
    last_digest: dt.date | None = None
    digest_failure: str = Field(default="", sa_column_kwargs={"server_default": ""})
    """Why the digest that is due has not arrived."""


class NoticeRow(StoreTable, table=True):
    """One message for one receiver. `content` is the JSON, which is the same for all receivers of an alarm."""

    __tablename__ = "notice"
    id: int | None = serial_id()
    receiver: str = Field(foreign_key="receiver.name")
    asset_key: int = Field(foreign_key="asset.key", index=True)
    made: dt.datetime = time_column()
    priority: float
    content: str
    previous_instructions: str
    state: str = Field(index=True)
    """waiting, sent, refused or dropped."""
    attempts: int
    reason: str
    """Why the last attempt failed, or who dropped it."""


RECEIVER = metadata.tables["receiver"]
NOTICE = metadata.tables["notice"]
