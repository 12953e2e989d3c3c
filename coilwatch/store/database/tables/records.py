"""The tables of assets, and of all that people and files have said about them."""

import datetime as dt

from sqlalchemy import BigInteger, Index, text
from sqlmodel import Field

from coilwatch.store.database.tables.base import StoreTable, metadata, serial_id, time_column


def _index_where_given(column: str) -> Index:
    """Return an index of each asset's rows that have a value in a column. Most rows have none, and cost it nothing."""
    is_given = text(f"{column} IS NOT NULL")
    return Index(None, "asset_key", column, sqlite_where=is_given, postgresql_where=is_given)


class ChangeRow(StoreTable, table=True):
    """One import or entry: who, when and why."""

    __tablename__ = "change"
    id: int | None = serial_id()
    at: dt.datetime = time_column()
    who: str
    why: str
    request: str | None = Field(unique=True)
    withdraws: int | None
    """The change that this one took back."""


class AssetRow(StoreTable, table=True):
    """An asset's present type and nameplate, with copies of the fields that lists filter by."""

    __tablename__ = "asset"
    __table_args__ = (Index(None, "site", "unit"),)
    key: int | None = serial_id()
    id: str = Field(unique=True)
    type: str = Field(index=True)
    typed: bool
    nameplate: str
    site: str
    unit: str
    criticality: str = Field(index=True)
    search_text: str
    revision: int
    """Rises with every change to what an assessment reads."""
    stored_bytes: int = Field(sa_type=BigInteger)
    known_since: dt.date | None = None
    """The day on which it came on record elsewhere, if it came here from an export."""
    retired_on: dt.date | None = Field(default=None, index=True)
    """From this day it is left out of lists. It follows from the asset's events, or from those of its parent."""
    parent: str = Field(default="", index=True)
    """The id of the asset that it is a compartment of."""


class _OfAsset(StoreTable):
    id: int | None = serial_id()
    asset_key: int = Field(foreign_key="asset.key", index=True)
    change_id: int = Field(foreign_key="change.id")


class _Withdrawable(_OfAsset):
    withdrawn_by: int | None = Field(foreign_key="change.id")


class NameplateChangeRow(_Withdrawable, table=True):
    """`fields` maps each field that was set, `type` among them, to its new value, or to null where it was cleared."""

    __tablename__ = "nameplate_change"
    fields: str
    beside_results: bool


class SampleRow(_Withdrawable, table=True):
    """A sample as it first came. Its corrections are rows of their own."""

    __tablename__ = "sample"
    __table_args__ = (
        Index(None, "asset_key", "taken"),
        _index_where_given("entered"),
        _index_where_given("withdrawn_by"),
    )
    taken: dt.datetime = time_column()
    results: str
    bounds: str | None
    file: str
    row: int | None
    value_rows: str | None
    position: str | None
    source: str | None
    entered: dt.datetime | None = time_column()
    """Its place among the asset's entries. A row of a laboratory's file has none."""


class ReadingBlockRow(StoreTable, table=True):
    """A copy of some of a monitor's samples as arrays. `records/reading_blocks.py` describes it."""

    __tablename__ = "reading_block"
    id: int | None = serial_id()
    asset_key: int = Field(foreign_key="asset.key", index=True)
    last_sample_id: int
    samples: int
    """How many it covers, with those that it only lists."""
    other_ids: str
    digest: str
    exams: str
    kinds: str
    data: bytes


class CorrectionRow(_OfAsset, table=True):
    """One value of a sample that was corrected, excluded or restored."""

    __tablename__ = "correction"
    sample_id: int = Field(foreign_key="sample.id")
    kind: str
    exam: str
    value: str | None
    bound: str | None
    reason: str


class NoteRow(_Withdrawable, table=True):
    """Something that was set aside or doubted when a file was read."""

    __tablename__ = "note"
    message: str
    file: str
    row: int | None
    header: str
    unread_on: dt.date | None


class EventRow(_Withdrawable, table=True):
    """An oil treatment, a repair, or a change of service."""

    __tablename__ = "event"
    kind: str
    date: dt.date
    note: str
    component: str | None
    position: str | None
    entered: dt.datetime | None = time_column()
    current_ka: float | None = None
    duration_s: float | None = None


class SeriesBlockRow(_Withdrawable, table=True):
    """A compressed part of an asset's series."""

    __tablename__ = "series_block"
    first: dt.datetime = time_column()
    last: dt.datetime = time_column()
    readings: int
    load_unit: str | None
    data: bytes


class TraceRow(_Withdrawable, table=True):
    """A frequency-response trace, as JSON."""

    __tablename__ = "trace"
    content: str


class InspectionRow(_OfAsset, table=True):
    """`score` and `diagnosed` are what the signature said on the day."""

    __tablename__ = "inspection"
    fault: str
    date: dt.date
    confirmed: bool
    diagnosed: bool
    score: float
    knowledge_version: str
    position: str | None
    note: str
    author: str
    """With `entered`, who first entered it and when. For an imported one, that is not who imported it."""
    entered: dt.datetime | None = time_column()
    seen: str | None
    withdrawn_by: int | None


class ShownOrderRow(StoreTable, table=True):
    """An order that people have been shown, as JSON. Nobody entered it, so it belongs to no change."""

    __tablename__ = "shown_order"
    id: int | None = serial_id()
    asset_key: int = Field(foreign_key="asset.key", index=True)
    content: str


class ReleaseRow(_Withdrawable, table=True):
    """An engineer's release of one instruction. `content` is its JSON, and the date and time are copies."""

    __tablename__ = "order_release"
    date: dt.date
    entered: dt.datetime | None = time_column()
    content: str
    is_news: bool = Field(index=True)
    """It, or its withdrawal, has yet to go into a notice."""


class UpgradedAssetRow(StoreTable, table=True):
    """The instructions that an older release last showed for an asset. The first sweep removes these rows."""

    __tablename__ = "upgraded_asset"
    id: int | None = serial_id()
    asset_key: int = Field(foreign_key="asset.key")
    as_of: dt.date
    instructions: str
    awaits_orders: bool = Field(index=True)
    """Its instructions have yet to be put on record as shown."""


class FieldNoteRow(_Withdrawable, table=True):
    """What someone wrote about an asset. `taken` is the site's clock. The text may be empty beside a photo."""

    __tablename__ = "field_note"
    taken: dt.datetime = time_column()
    text: str


class PhotoRow(StoreTable, table=True):
    """A photo of a note, as JPEG. It lies in the database, so that backups hold it.

    `digest` is that of the file as it was sent, so that it is kept only once.
    """

    __tablename__ = "photo"
    id: int | None = serial_id()
    note_id: int = Field(foreign_key="field_note.id", index=True)
    change_id: int = Field(foreign_key="change.id")
    digest: str
    data: bytes
    thumbnail: bytes


class OldNameRow(_OfAsset, table=True):
    """Another name of an asset. Until it is released, files and commands that use it reach that asset."""

    __tablename__ = "old_name"
    name: str = Field(index=True)
    kind: str
    """renamed, merged, or misspelt for a name that an upload was told to take as this asset."""
    remarks: str
    """What the user was told of the change, one sentence a line."""
    released_by: int | None = Field(foreign_key="change.id")


class UploadRow(StoreTable, table=True):
    """A change that imported files, with the numbers of what it added."""

    __tablename__ = "upload"
    id: int | None = serial_id()
    change_id: int = Field(foreign_key="change.id", unique=True)
    assets: int
    samples: int
    events: int
    readings: int


CHANGE = metadata.tables["change"]
ASSET = metadata.tables["asset"]
NAMEPLATE_CHANGE = metadata.tables["nameplate_change"]
SAMPLE = metadata.tables["sample"]
READING_BLOCK = metadata.tables["reading_block"]
CORRECTION = metadata.tables["correction"]
NOTE = metadata.tables["note"]
EVENT = metadata.tables["event"]
SERIES_BLOCK = metadata.tables["series_block"]
TRACE = metadata.tables["trace"]
INSPECTION = metadata.tables["inspection"]
SHOWN_ORDER = metadata.tables["shown_order"]
RELEASE = metadata.tables["order_release"]
UPGRADED_ASSET = metadata.tables["upgraded_asset"]
FIELD_NOTE = metadata.tables["field_note"]
PHOTO = metadata.tables["photo"]
OLD_NAME = metadata.tables["old_name"]
UPLOAD = metadata.tables["upload"]
