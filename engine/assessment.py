"""The result of assessing one asset. Its fields are those of the JSON output."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from engine.asset import Event, Inspection, Sample, Source
from engine.dates import day
from engine.html_view import html_view
from engine.orders import CitedResult, Order, Release
from engine.parts.positions import Position
from engine.traces.trace import TracePair
from rul_models.interface import Estimate
from signatures.schema.assets import ServiceState
from signatures.schema.base import Condition, Grade, OffNormal, ProblemKind
from signatures.schema.decision import Certainty, EndsBy, InspectionState
from signatures.schema.faults import Likelihood, Severity
from signatures.schema.gassing import Pace
from signatures.schema.survival import RepairKind

Trend = Sequence[tuple[dt.datetime, float]]
"""A list, or arrays that read as one for the years of a stored monitor's readings."""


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
    position: str | None = None
    """The part that it belongs to, such as "H1". None for the whole unit."""
    source: Source | None = None
    repaired_on: dt.date | None = None
    """The day of later work that was meant to cure it."""
    work: Annotated[Event | None, Field(exclude=True)] = None
    """The later work that calls for the test to be repeated."""
    release: Annotated[Release | None, Field(exclude=True)] = None
    """The release of the instruction that it gave."""

    @property
    def number(self) -> float | None:
        """The value, unless it is a word."""
        return None if isinstance(self.value, str) else self.value


@dataclass(slots=True)
class PartTrend:
    """One exam's results at one position, for drawing."""

    exam: str
    label: str
    position: Position
    points: Trend


@dataclass(slots=True)
class RankedFault:
    id: str
    title: str
    score: float
    severity: Severity
    condition: Condition
    """The condition of the problem that this fault names. `normal` if it names none."""
    supporting: list[str]
    contradicting: list[str]
    unmeasured: list[str]
    weak: list[str]
    """Those of `supporting` that fall short of the signature's grade, or whose gas pattern does not fit it."""
    explained_by: list[str]
    """Likely faults that account for all of its supporting findings."""
    rules: list[str]
    """The rules that fired for it."""
    origin: str
    same_as: str | None = None
    """The fault that heads the same physical problem, where this is a second signature of it."""
    position: str | None = None
    """The part that has the fault. None for the whole unit."""
    repaired_on: dt.date | None = None
    """The day of work that was meant to cure it, while no test has verified that."""
    inspection: InspectionState | None = None
    """What the inspection of `inspected_on` says of it now."""
    inspected_on: dt.date | None = None
    kind: ProblemKind = "fault"
    likelihood: Likelihood | None = None
    """What to tell people in place of the score. It agrees with the verdict."""


@dataclass(slots=True)
class Cause:
    """One problem that calls for work, at one position."""

    id: str
    """Its fault, or else what it rests on."""
    position: str | None
    condition: Condition
    verdict: str
    action: str
    task: str
    """The work in a few words, which are the same for all like work."""
    outage: bool
    act_by: dt.date | None
    fault: str | None = None
    repaired_on: dt.date | None = None
    instructions: list[str] = field(default_factory=list)
    """The ids that its rules give."""
    findings: Annotated[list[Finding], Field(exclude=True)] = field(default_factory=list)
    evidence: str = ""
    kind: ProblemKind = "fault"


InstructionState = Literal["standing", "ready", "released", "retested", "lapsed"]


@dataclass(frozen=True, slots=True)
class InstructionCheck:
    """Something that should be done before an instruction ends."""

    title: str
    met: bool


@dataclass(slots=True)
class Instruction:
    """Something that operators must do, or must not do, whichever fault leads."""

    id: str
    text: str
    because: str
    title: str = ""
    """The instruction in a few words."""
    position: str | None = None
    """The parts that it is given for, such as "H1 and H3"."""
    since: dt.date | None = None
    state: InstructionState = "standing"
    """It is in force while it is `standing` or `ready`."""
    missing: list[str] = field(default_factory=list)
    """The checks still to do. For a released one, those that had not been done."""
    checks: list[InstructionCheck] = field(default_factory=list)
    ends_by: EndsBy = "release"
    energised_on: dt.date | None = None
    """The last day on which the unit was energised against it."""
    ended: dt.date | None = None
    released_by: str = ""
    released_why: str = ""
    subject: str = ""
    """What its first cause is about. The fields below are of that cause too, as in an `Order`."""
    rule: str = ""
    rule_title: str = ""
    fault: str | None = None
    condition: Condition | None = None
    results: tuple[CitedResult, ...] = ()
    seems_to_run: bool = False
    """The unit is on record as off, but that cannot be relied on."""


@dataclass(frozen=True, slots=True)
class OrderInForce:
    """One cause of an instruction, with what a store needs to keep it on record or to release it."""

    order: Order
    shown_as: str
    """The id under which it is listed. That differs from the order's own while the unit is off."""
    is_on_record: bool
    positions: tuple[str, ...]
    known: tuple[CitedResult, ...]
    """The latest results of what it rests on."""
    missing: tuple[str, ...]
    peaks: tuple[CitedResult, ...] = ()

    def as_released(self) -> Order:
        """Return the order as a `Release` holds it, with the results that the engineer has."""
        return replace(self.order, results=self.known, peaks=self.peaks)


@dataclass(frozen=True, slots=True)
class HandlingNotice:
    """How an asset's oil must be handled, as for PCB. It says nothing of the asset's condition."""

    exam: str
    band: str
    """The id of the band that the result lies in."""
    title: str
    text: str
    because: str
    value: float | str
    unit: str
    date: dt.date | None
    origin: str
    """Where the band's limit comes from."""


@dataclass(slots=True)
class FiredRule:
    """A decision rule that raised the condition."""

    id: str
    title: str
    condition: Condition
    because: str
    fault: str | None = None
    """The fault that names the problem."""
    position: str | None = None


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
    family: str | None = None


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
    gassing: Pace = "unknown"
    """Whether the unit is making fault gases now, beyond the scatter of the results."""
    gassing_reasons: list[str] = field(default_factory=list)
    family: str | None = None
    """`partial_discharge`, `discharge` or `thermal`. It is right far more often than `fault`."""
    family_chance: float | None = None
    slips: list[str] = field(default_factory=list)
    """Why a result looks like a mistake."""


@dataclass(slots=True)
class HealthScore:
    """CNAIM: 0.5 is new, 5.5 the end of expected life. Today's score stops at 10, and a forecast at 15."""

    score: float
    band: str
    failure_probability_per_year: float
    score_in_5_years: float
    score_in_10_years: float
    failure_probability_in_year_10: float
    years_to_worst_band: float | None
    drivers: list[str]


@dataclass(slots=True)
class Repair:
    """One kind of work that the asset's open problems call for."""

    id: str
    title: str
    kind: RepairKind
    condition: Condition = "normal"
    """That of its worst problem. It is `normal` where the work only slows the wear."""
    positions: list[str] = field(default_factory=list)
    hazard_per_year: float = 0.0
    """What its faults add to the rate of leaving service until it is done. Model-labelled."""


@dataclass(slots=True)
class SurvivalIfLeft:
    """The survival if none of the assessment's `repairs` is ever made. The fields are as in `Survival`."""

    chance_1_year: float
    chance_10_years: float
    median_years: float | None
    curve: list[float]
    shares: dict[str, float]
    """Repair -> its share in the added hazard. It is empty where none adds any."""


@dataclass(slots=True)
class Survival:
    """When the whole asset leaves service, by any cause, if its open repairs are made in time.

    While an urgent fault stands it has only its `summary`.
    """

    summary: str
    chance_1_year: float | None = None
    chance_10_years: float | None = None
    median_years: float | None = None
    """This and the next two are also None beyond 100 years."""
    p05_years: float | None = None
    p95_years: float | None = None
    causes: dict[str, float] = field(default_factory=dict)
    """Each cause's share in the chance of leaving within ten years. The shares add up to 1."""
    curve: list[float] = field(default_factory=list)
    """The chance of being in service after 0, 1, ... 50 years."""
    curve_if_repaired: list[float] | None = None
    """The same with the diagnosed faults put right today, where any of them shortens the life."""
    condition_factor: float | None = None
    drivers: list[str] = field(default_factory=list)
    disagreements: list[str] = field(default_factory=list)
    """Why other estimates are far from the median."""
    caveat: str = ""
    if_left: SurvivalIfLeft | None = None
    """None where there is nothing to repair."""


@dataclass(slots=True)
class CoolingCheck:
    """Measured top oil against a model of the unit when sound. Where it cannot be judged, `summary` says why."""

    summary: str
    days_too_warm: int | None = None
    excess_k: float | None = None
    """Measured less modelled, over the last days; the next is the modelled rise over ambient then."""
    modelled_rise_k: float | None = None
    lost_since: dt.date | None = None
    top_oil_rise_k: float | None = None
    """This and the next two are fitted to the start of the record. The last is their error on later time."""
    oil_time_constant_h: float | None = None
    sensor_offset_k: float | None = None
    later_error_k: float | None = None
    lost_from_h: Annotated[float | None, Field(exclude=True)] = None
    daily: Annotated[list[tuple[dt.datetime, float, float]], Field(exclude=True)] = field(default_factory=list)
    """Each day with its excess and the excess allowed, for drawing."""

    @property
    def lost(self) -> bool:
        return self.lost_since is not None


@dataclass(slots=True)
class SkippedLife:
    """A RUL signature that applies to the asset but gave no estimate."""

    signature: str
    title: str
    reason: str


@dataclass(frozen=True, slots=True)
class Compartment:
    """How an asset that belongs to another stands, such as a transformer's tap changer."""

    id: str
    type: str
    condition: Condition
    verdict: str = ""
    action: str = ""
    instructions: list[Instruction] = field(default_factory=list)
    kind: ProblemKind | None = None
    problem: str = ""
    """Why it has no assessment, or why its latest one failed."""

    @property
    def is_pressing(self) -> bool:
        """Whether it has an alarm or an instruction, which whoever looks at its parent must see first."""
        return self.condition in ("alert", "urgent") or bool(self.instructions)


@dataclass(slots=True)
class Assessment:
    """What is known of one asset on one day. Its fields are those of the JSON output.

    It prints as one line, and shows itself as a table in Jupyter. `to_dict` gives every field.

    Attributes
    ----------
    id, type : str
        Those of the asset.
    condition : {"normal", "watch", "alert", "urgent", "unknown"}
        How soon the asset needs attention.
    verdict, action, evidence : str
        What is wrong, in one line; what to do about it; and the results that show it.
    instructions, past_instructions : list of Instruction
        What operators must do or must not do, and the instructions that have ended.
    handling : list of HandlingNotice
        How the oil must be handled, as for PCB. It has no bearing on the other fields.
    parts : list of Compartment
        The condition and instructions of each asset that has this one as `parent`, worst first. They have no bearing
        on the other fields. `assess` sees one asset alone, and so leaves this empty.
    certainty : {"high", "moderate", "low"}
        How well the results support the verdict. `certainty_reason` says why.
    act_by, retest_date : date
        When to act, or None, and when to test again.
    dga : GasDiagnosis or None
        The dissolved gas status, the fault type and each method's zone. None without gas results.
    faults : list of RankedFault
        The faults with some support, highest score first. A score is not a probability of failure.
    next_exams : list of ExamAdvice
        The few tests to run next, the most useful first. `routine_exams` has the others that are due.
    life : list of Estimate
        The remaining life in years, by each model that applies.
    health : HealthScore or None
        The CNAIM health score. None without a year built.
    findings : list of Finding
        Each exam's standing result and grade.
    warnings : list of str
        Values that were set aside, and assumptions that were made.

    Examples
    --------
    >>> assessment = coilwatch.assess_fleet(coilwatch.example_fleet())["NB-T2"]
    >>> assessment.dga.fault, assessment.to_dict()["id"]
    ('D2', 'NB-T2')
    """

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
    survival: Survival | None = None
    cooling: CoolingCheck | None = None
    instructions: list[Instruction] = field(default_factory=list)
    """The most pressing first."""
    rules: list[FiredRule] = field(default_factory=list)
    """The decision rules that fired, those of the leading problem first."""
    in_service: bool = True
    part_trends: Annotated[list[PartTrend], Field(exclude=True)] = field(default_factory=list)
    causes: list[Cause] = field(default_factory=list)
    """Each problem by itself, worst first. In a store, each has a work item."""
    inspections: list[Inspection] = field(default_factory=list)
    """Oldest first."""
    evidence: str = ""
    """The results behind the verdict, in words."""
    past_instructions: list[Instruction] = field(default_factory=list)
    """Those that have ended, the latest first."""
    service: ServiceState = "in_service"
    kind: ProblemKind | None = None
    """That of the leading problem. None without one."""
    routine_exams: list[ExamAdvice] = field(default_factory=list)
    """The routine tests that are due, and are not among `next_exams`."""
    orders: Annotated[list[OrderInForce], Field(exclude=True)] = field(default_factory=list)
    handling: list[HandlingNotice] = field(default_factory=list)
    traces: Annotated[list[TracePair], Field(exclude=True)] = field(default_factory=list)

    parts: list[Compartment] = field(default_factory=list)
    """Its compartments that are assets of their own, worst first."""
    repairs: list[Repair] = field(default_factory=list)
    """The work that `survival` takes to be done in time, and that a plan prices."""
    samples: Annotated[list[Sample], Field(exclude=True)] = field(default_factory=list, compare=False)
    """Those that it was given, for a report's table."""
    verdict_retest_date: dt.date | None = None
    """When to test again for the verdict's own problem. `retest_date` is the earliest for any reason."""

    @property
    def other_fault(self) -> str:
        """The verdict on the worst fault, where upkeep leads and would hide it. Otherwise it is empty."""
        faults = (cause.verdict for cause in self.causes if cause.kind == "fault")
        return next(faults, "") if self.kind == "upkeep" else ""

    def to_json(self) -> str:
        """Return the assessment as JSON text."""
        return json_bytes(self).decode()

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON fields as a dict of plain values."""
        content: dict[str, Any] = _adapter().dump_python(self, mode="json")
        return content

    @staticmethod
    def from_json(text: str | bytes) -> "Assessment":
        """Read an assessment from `to_json`. The curves and trends, which are for drawing, come back empty."""
        return _adapter().validate_json(text)

    def __repr__(self) -> str:
        return f"<Assessment: {self.id} as of {self.as_of}: {self.condition}. {self.verdict}>"

    def _repr_html_(self) -> str:
        rows = {
            "Instructions": " ".join(instruction.text for instruction in self.instructions),
            "Compartments": " ".join(
                " ".join([f"{part.id}: {part.condition}.", *(each.text for each in part.instructions)])
                for part in self.parts
            ),
            "Handling": " ".join(f"{notice.title}. {notice.because} {notice.text}" for notice in self.handling),
            "Condition": self.condition,
            "Verdict": self.verdict,
            "Certainty": f"{self.certainty.capitalize()}. {self.certainty_reason}",
            "Action": self.action,
            "Why": self.evidence,
            "Act by": self.act_by,
            "Retest": self.retest_date,
            "Dissolved gas": self.dga and ", ".join(filter(None, [self.dga.label, self.dga.fault])),
            "Test next": "; ".join(advice.title for advice in self.next_exams),
            "Routine tests": "; ".join(advice.title for advice in self.routine_exams),
            "Life": " ".join(estimate.summary for estimate in self.life if estimate.headline),
        }
        filled = [(heading, value) for heading, value in rows.items() if value]
        return html_view(f"{self.id} as of {day(self.as_of)}", (), filled, self.warnings)


@cache
def _adapter() -> TypeAdapter[Assessment]:
    return TypeAdapter(Assessment)


def json_bytes(assessment: Assessment) -> bytes:
    """Return `assessment.to_json()` in UTF-8, without making text of it first."""
    return _adapter().dump_json(assessment)


def parts_to_mention(parts: Sequence[Compartment]) -> list[Compartment]:
    """Return the compartments that a list names beside their parent: those with an alarm, an instruction or a fault."""
    return [part for part in parts if part.is_pressing or part.kind == "fault"]


def next_exam_title(assessment: Assessment) -> str:
    """Return the title of the first test of the plan, or else of the routine ones, that needs no outage."""
    return next(_exam_titles(assessment, outage=False), "")


def outage_exam_titles(assessment: Assessment) -> tuple[str, ...]:
    """Return the titles of the tests to make in an outage: those of the plan, and then the routine ones."""
    return tuple(_exam_titles(assessment, outage=True))


def _exam_titles(assessment: Assessment, *, outage: bool) -> Iterator[str]:
    return (each.title for each in (*assessment.next_exams, *assessment.routine_exams) if each.outage == outage)


def worst_first(assessments: list[Assessment]) -> list[Assessment]:
    return sorted(assessments, key=lambda assessment: (-assessment.priority, assessment.id))
