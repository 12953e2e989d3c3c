"""The tables of sweeps, their assessments, and each asset's line in the fleet list."""

import datetime as dt

from sqlalchemy import Index, text
from sqlmodel import Field

from coilwatch.store.database.tables.base import StoreTable, metadata, serial_id, time_column

_ORDERING_COLUMNS = ("asset_key", "in_service", "priority", "condition", "retest_date", "last_tested", "revision")
_INSTRUCTED = text("instructions != ''")


class SweepRow(StoreTable, table=True):
    """One run of a sweep."""

    __tablename__ = "sweep"
    id: int | None = serial_id()
    as_of: dt.date
    state: str = Field(index=True)
    """running, abandoned, finished, or look_back for a finished sweep that left the summaries alone."""
    who: str
    started: dt.datetime = time_column()
    finished: dt.datetime | None = time_column(default=None)
    knowledge_version: str
    model_versions: str
    has_webhook: bool


class Headline(StoreTable):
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
    sample_due: dt.date | None = None
    sample_tests: str = ""
    """When the next oil sample is due, and the titles of its tests, one a line."""
    instructions: str = ""
    """A JSON list, or empty where there are none."""
    causes: str = ""
    """What calls for work, as a JSON list, or empty where nothing does."""
    kv: float | None = None
    mva: float | None = None
    upkeep: str = ""
    """The verdicts on its problems of upkeep, one a line."""
    gas_trend: str = ""
    """The sum of its fault gases in its last years, as JSON pairs of a day's number and ppm."""
    peer_group: str = ""
    """It is the same for all assets whose results can be compared."""
    latest_results: str = ""
    """The last number of each exam of the whole unit, as JSON."""


class AssessmentRow(Headline, table=True):
    """`document` is the JSON, compressed with zlib. Its sweep has the versions of knowledge and models."""

    __tablename__ = "assessment"
    id: int | None = serial_id()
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
    __table_args__ = (
        *(Index(None, name) for name in ("priority", "condition", "retest_date", "changed_on")),
        # A row is some kilobytes wide, so lists are counted and ordered from these narrow copies instead.
        Index("ix_summary_order", *_ORDERING_COLUMNS),
        Index("ix_summary_instructed", "asset_key", sqlite_where=_INSTRUCTED, postgresql_where=_INSTRUCTED),
    )
    asset_key: int = Field(foreign_key="asset.key", primary_key=True)
    previous_condition: str | None = None
    changed_on: dt.date | None = None
    change_reason: str | None = None
    seen_change: int | None = None
    seen_rules: str = ""
    """The last change to the record, and the knowledge and code, that it reflects. They tell what moves it next."""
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


class ShiftRow(StoreTable, table=True):
    """An asset that a sweep found new, worse, better, newly overdue or newly instructed."""

    __tablename__ = "shift"
    id: int | None = serial_id()
    sweep_id: int = Field(foreign_key="sweep.id", index=True)
    assessment_id: int = Field(foreign_key="assessment.id", index=True)
    kind: str
    previous_condition: str | None
    to_send: bool = Field(index=True)
    """Format 1 marked unsent news here. It is now in `notice`, and this is always false."""


SWEEP = metadata.tables["sweep"]
ASSESSMENT = metadata.tables["assessment"]
SUMMARY = metadata.tables["summary"]
SHIFT = metadata.tables["shift"]
