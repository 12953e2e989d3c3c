"""The result of assessing one asset. Its fields are those of the JSON output."""

import datetime as dt
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from engine.asset import Event
from rul_models.interface import Estimate
from signatures.schema.base import Condition, Grade, OffNormal
from signatures.schema.faults import Severity

Certainty = Literal["high", "moderate", "low"]
Trend = list[tuple[dt.datetime, float]]


@dataclass(slots=True)
class Finding:
    """The standing result of one exam. `grade` is None for a number that no limit covers."""

    exam: str
    grade: Grade | None
    value: float | str | None
    unit: str
    date: dt.date | None
    reason: str = ""
    """Why it has this grade, in words."""
    origin: str = ""
    """Where the limit comes from."""
    stale: bool = False
    method: str | None = None
    """The exam that gave it, where that is one of several ways to make `exam`."""
    file: str = ""
    row: int | None = None
    above: Annotated[dict[OffNormal, float], Field(exclude=True)] = field(default_factory=dict)
    below: Annotated[dict[OffNormal, float], Field(exclude=True)] = field(default_factory=dict)
    """Grade -> threshold, for drawing."""


@dataclass(slots=True)
class RankedFault:
    id: str
    title: str
    score: float
    severity: Severity
    condition: Condition
    """The condition that this fault alone would set."""
    supporting: list[str]
    contradicting: list[str]
    unmeasured: list[str]
    weak: list[str]
    """Those of `supporting` that fall short of the grade that the signature lists."""
    explained_by: list[str]
    """Likely faults that account for all of its supporting findings."""
    rules: list[str]
    """The rules that fired for it."""
    origin: str


@dataclass(slots=True)
class ExamAdvice:
    exam: str
    title: str
    reason: str
    outage: bool
    faults: list[str]
    """The faults that it would confirm, rule out or tell apart."""


@dataclass(slots=True)
class MethodVerdict:
    method: str
    """Its key in the knowledge base's `gas.methods`."""
    title: str
    zone: str | None
    note: str
    """What the zone means, or why there is none."""
    agrees: bool | None = None
    """Whether the zone is compatible with the diagnosed fault; None where that cannot be said."""
    point: Annotated[tuple[float, ...] | None, Field(exclude=True)] = None
    """Percentages of a triangle's gases, or a pentagon's centroid."""


@dataclass(slots=True)
class AddedGas:
    """The gas gained since an earlier sample, judged by itself."""

    since: dt.date
    ppm: dict[str, float]
    fault: str | None
    methods: dict[str, str | None]


@dataclass(slots=True)
class GasDiagnosis:
    status: int | None
    """1 to 3; None where no limits cover the fluid or the gases measured."""
    fault: str | None
    methods: dict[str, str | None]
    probabilities: dict[str, float] | None
    """Which fault it is, given that there is one. For mineral-oil main tanks only."""
    standard: str
    label: str
    """The standard's own name for the status."""
    date: dt.date | None
    reasons: list[str]
    verdicts: list[MethodVerdict]
    added: AddedGas | None
    needs_confirmation: bool
    ppm: dict[str, float]
    rates_ppm_per_year: dict[str, float]


@dataclass(slots=True)
class HealthScore:
    """CNAIM: 0.5 is new, 5.5 the end of expected life, 10 the worst."""

    score: float
    band: str
    failure_probability_per_year: float
    score_in_5_years: float
    score_in_10_years: float
    failure_probability_in_year_10: float
    years_to_worst_band: float | None
    drivers: list[str]


@dataclass(slots=True)
class SkippedLife:
    """A RUL signature that applies to the asset but gave no estimate."""

    signature: str
    title: str
    reason: str


@dataclass(slots=True)
class Assessment:
    id: str
    type: str
    condition: Condition
    verdict: str
    """What is wrong, in one line."""
    certainty: Certainty
    certainty_reason: str
    action: str
    outage: bool
    """Whether the action needs the asset out of service."""
    act_by: dt.date | None
    retest_date: dt.date
    overdue: bool
    last_tested: dt.date | None
    priority: float
    """Orders a fleet: the whole part is the condition, the rest weighs severity, health and criticality."""
    reasons: list[str]
    """Everything that lifts the condition above normal, worst first."""
    dga: GasDiagnosis | None
    faults: list[RankedFault]
    next_exams: list[ExamAdvice]
    life: list[Estimate]
    life_skipped: list[SkippedLife]
    health: HealthScore | None
    findings: list[Finding]
    warnings: list[str]
    """Data quality: values set aside, and assumptions made."""
    nameplate: dict[str, bool | float | str]
    as_of: dt.date
    holds_until: dt.date
    """The last day on which the same data would still give this answer, but for the slow drift of life and age."""
    knowledge_version: str
    trends: Annotated[dict[str, Trend], Field(exclude=True)] = field(default_factory=dict)
    events: Annotated[list[Event], Field(exclude=True)] = field(default_factory=list)

    def to_json(self) -> str:
        return _adapter().dump_json(self).decode()

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = _adapter().dump_python(self, mode="json")
        return content

    @staticmethod
    def from_json(text: str | bytes) -> "Assessment":
        """The curves and trends, which are for drawing, are not in the JSON and come back empty."""
        return _adapter().validate_json(text)


@cache
def _adapter() -> TypeAdapter[Assessment]:
    return TypeAdapter(Assessment)


def worst_first(assessments: list[Assessment]) -> list[Assessment]:
    return sorted(assessments, key=lambda assessment: (-assessment.priority, assessment.id))
