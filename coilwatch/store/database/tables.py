"""The store's tables. A change here needs a migration in `migrations/versions`.

What people and files said is only ever added to. `asset` and `summary` hold the present state that follows from it.
Times are UTC, but for `sample.taken` and series, which are the site's clock. JSON is text, which keeps its order.
"""

import datetime as dt
from typing import Any

from sqlalchemy import BigInteger, DateTime, Index, MetaData
from sqlmodel import Field, SQLModel

from coilwatch.fleet.values import utc_now

LARGEST_ID = 2**31 - 1
"""PostgreSQL refuses to compare an id with a larger number."""

metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)


def _serial() -> Any:
    return Field(default=None, primary_key=True)


def _time(**options: Any) -> Any:
    return Field(sa_type=DateTime, **options)


class _Table(SQLModel):
    metadata = metadata


class ChangeRow(_Table, table=True):
    """One import or entry: who, when and why."""

    __tablename__ = "change"
    id: int | None = _serial()
    at: dt.datetime = _time()
    who: str
    why: str
    request: str | None = Field(unique=True)
    withdraws: int | None
    """The change that this one took back."""


class AssetRow(_Table, table=True):
    """An asset's present type and nameplate, with copies of the fields that lists filter by."""

    __tablename__ = "asset"
    __table_args__ = (Index(None, "site", "unit"),)
    key: int | None = _serial()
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


class _OfAsset(_Table):
    id: int | None = _serial()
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
    taken: dt.datetime = _time()
    results: str
    bounds: str | None
    file: str
    row: int | None
    value_rows: str | None
    position: str | None
    source: str | None
    entered: dt.datetime | None = _time()
    """Its place among the asset's entries. A row of a laboratory's file has none."""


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
    entered: dt.datetime | None = _time()
    current_ka: float | None = None
    duration_s: float | None = None


class SeriesBlockRow(_Withdrawable, table=True):
    """A compressed part of an asset's series."""

    __tablename__ = "series_block"
    first: dt.datetime = _time()
    last: dt.datetime = _time()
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
    entered: dt.datetime | None = _time()
    seen: str | None
    withdrawn_by: int | None


class ShownOrderRow(_Table, table=True):
    """An order that people have been shown, as JSON. Nobody entered it, so it belongs to no change."""

    __tablename__ = "shown_order"
    id: int | None = _serial()
    asset_key: int = Field(foreign_key="asset.key", index=True)
    content: str


class ReleaseRow(_Withdrawable, table=True):
    """An engineer's release of one instruction. `content` is its JSON, and the date and time are copies."""

    __tablename__ = "order_release"
    date: dt.date
    entered: dt.datetime | None = _time()
    content: str
    is_news: bool = Field(index=True)
    """It, or its withdrawal, has yet to go into a notice."""


class UpgradedAssetRow(_Table, table=True):
    """The instructions that an older release last showed for an asset. The first sweep removes these rows."""

    __tablename__ = "upgraded_asset"
    id: int | None = _serial()
    asset_key: int = Field(foreign_key="asset.key")
    as_of: dt.date
    instructions: str
    awaits_orders: bool = Field(index=True)
    """Its instructions have yet to be put on record as shown."""


class FieldNoteRow(_Withdrawable, table=True):
    """What someone wrote about an asset. `taken` is the site's clock. The text may be empty beside a photo."""

    __tablename__ = "field_note"
    taken: dt.datetime = _time()
    text: str


class PhotoRow(_Table, table=True):
    """A photo of a note, as JPEG. It lies in the database, so that backups hold it.

    `digest` is that of the file as it was sent, so that it is kept only once.
    """

    __tablename__ = "photo"
    id: int | None = _serial()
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


class UploadRow(_Table, table=True):
    """A change that imported files, with the numbers of what it added."""

    __tablename__ = "upload"
    id: int | None = _serial()
    change_id: int = Field(foreign_key="change.id", unique=True)
    assets: int
    samples: int
    events: int
    readings: int


class WorkItemRow(_Table, table=True):
    """`cause` is the problem as it was last seen, and `acknowledged_cause` as the engineer accepted it."""

    __tablename__ = "work_item"
    id: int | None = _serial()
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


class WorkStepRow(_Table, table=True):
    """One thing that happened to a work item."""

    __tablename__ = "work_step"
    id: int | None = _serial()
    item_id: int = Field(foreign_key="work_item.id", index=True)
    at: dt.datetime = _time()
    who: str
    kind: str
    summary: str
    note: str


class SweepRow(_Table, table=True):
    """One run of a sweep."""

    __tablename__ = "sweep"
    id: int | None = _serial()
    as_of: dt.date
    state: str = Field(index=True)
    """running, abandoned, finished, or look_back for a finished sweep that left the summaries alone."""
    who: str
    started: dt.datetime = _time()
    finished: dt.datetime | None = _time(default=None)
    knowledge_version: str
    model_versions: str
    has_webhook: bool


class Headline(_Table):
    """What a fleet list shows of an assessment. Without a `condition` there is none, and `problem` says why."""

    revision: int = 0
    as_of: dt.date | None = None
    problem: str = ""
    condition: str | None = None
    priority: float = -1
    verdict: str = ""
    certainty: str = ""
    action: str = ""
    evidence: str = ""
    kind: str | None = None
    other_fault: str = ""
    """The verdict on the worst fault, where upkeep leads."""
    outage: bool = False
    faults: str = ""
    """The ids of the likely faults, each with a space on both sides."""
    act_by: dt.date | None = None
    retest_date: dt.date | None = None
    last_tested: dt.date | None = None
    life_years: float | None = None
    life_measured: bool = False
    end_of_life_year: int | None = None
    chance_5_years: float | None = None
    chance_10_years: float | None = None
    chance_15_years: float | None = None
    chance_20_years: float | None = None
    """The chances of leaving service. Their sums are the fleet's outlook."""
    in_service: bool = True
    next_exam: str = ""
    outage_exams: str = ""
    """Their titles, one a line."""
    instructions: str = ""
    """A JSON list, or empty where there are none."""
    causes: str = ""
    """What calls for work, as a JSON list, or empty where nothing does."""


class AssessmentRow(Headline, table=True):
    """`document` is the JSON, compressed with zlib. Its sweep has the versions of knowledge and models."""

    __tablename__ = "assessment"
    id: int | None = _serial()
    asset_key: int = Field(foreign_key="asset.key", index=True)
    sweep_id: int = Field(foreign_key="sweep.id", index=True)
    holds_until: dt.date = Field(index=True)
    failed: bool
    document: bytes | None
    new_orders: str
    """Its orders that were not on record, as a JSON list. They go on record when a sweep shows this assessment."""


class SummaryRow(Headline, table=True):
    """An entry refreshes the headline at once; only a sweep moves the `swept_` columns, which it compares with.

    An asset whose whole record was withdrawn has no summary, and so is no part of the fleet.
    """

    __tablename__ = "summary"
    __table_args__ = tuple(Index(None, name) for name in ("priority", "condition", "retest_date", "changed_on"))
    asset_key: int = Field(foreign_key="asset.key", primary_key=True)
    previous_condition: str | None = None
    changed_on: dt.date | None = None
    swept_assessment_id: int | None = None
    swept_condition: str | None = None
    swept_overdue: bool = False
    swept_instructions: str = ""
    told_condition: str | None = None
    """With `told_instructions`: what the next notice is compared with. A sweep or a pressing entry moves them."""
    told_instructions: str = ""
    told_fault: bool | None = None
    """Whether it then had a fault. None if that is not known."""
    worked_causes: str = ""
    """The causes that the asset's work items were last brought in step with."""


class ShiftRow(_Table, table=True):
    """An asset that a sweep found new, worse, better, newly overdue or newly instructed."""

    __tablename__ = "shift"
    id: int | None = _serial()
    sweep_id: int = Field(foreign_key="sweep.id", index=True)
    assessment_id: int = Field(foreign_key="assessment.id", index=True)
    kind: str
    previous_condition: str | None
    to_send: bool = Field(index=True)
    """Format 1 marked unsent news here. It is now in `notice`, and this is always false."""


class ReceiverRow(_Table, table=True):
    """A webhook, mailbox or chat that has been given once. From then on, all news is kept for it."""

    __tablename__ = "receiver"
    name: str = Field(primary_key=True)
    """Never its address, which may hold a secret."""
    paused_until: dt.datetime | None = _time(default=None)
    last_digest: dt.date | None = None


class NoticeRow(_Table, table=True):
    """One message for one receiver. `content` is the JSON, which is the same for all receivers."""

    __tablename__ = "notice"
    id: int | None = _serial()
    receiver: str = Field(foreign_key="receiver.name")
    asset_key: int = Field(foreign_key="asset.key", index=True)
    made: dt.datetime = _time()
    priority: float
    content: str
    previous_instructions: str
    state: str = Field(index=True)
    """waiting, sent, refused or dropped."""
    attempts: int
    reason: str
    """Why the last attempt failed, or who dropped it."""


class UserRow(_Table, table=True):
    """A user of the web app."""

    __tablename__ = "user"
    id: int | None = _serial()
    name: str = Field(unique=True)
    password_hash: str
    role: str
    disabled: bool = False
    created: dt.datetime = _time(default_factory=utc_now)


class ApiTokenRow(_Table, table=True):
    """An API token, of which only the hash is kept."""

    __tablename__ = "api_token"
    id: int | None = _serial()
    token_hash: str = Field(unique=True)
    label: str
    user_id: int = Field(foreign_key="user.id", index=True)
    created: dt.datetime = _time(default_factory=utc_now)
    revoked: dt.datetime | None = _time(default=None)


class SessionRow(_Table, table=True):
    """A browser's sign-in."""

    __tablename__ = "session"
    token_hash: str = Field(primary_key=True)
    user_id: int = Field(foreign_key="user.id", index=True)
    csrf_secret: str
    expires: dt.datetime = _time(index=True)


class LoginAttemptRow(_Table, table=True):
    """A recent attempt to sign in, for limiting guesses."""

    __tablename__ = "login_attempt"
    id: int | None = _serial()
    name: str = Field(index=True)
    address: str = Field(index=True)
    at: dt.datetime = _time(default_factory=utc_now, index=True)
    succeeded: bool = False


# Queries go through the plain tables: an object for each row would cost more than the assessment.
CHANGE = metadata.tables["change"]
ASSET = metadata.tables["asset"]
NAMEPLATE_CHANGE = metadata.tables["nameplate_change"]
SAMPLE = metadata.tables["sample"]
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
WORK_ITEM = metadata.tables["work_item"]
WORK_STEP = metadata.tables["work_step"]
SWEEP = metadata.tables["sweep"]
ASSESSMENT = metadata.tables["assessment"]
SUMMARY = metadata.tables["summary"]
SHIFT = metadata.tables["shift"]
RECEIVER = metadata.tables["receiver"]
NOTICE = metadata.tables["notice"]
USER = metadata.tables["user"]
