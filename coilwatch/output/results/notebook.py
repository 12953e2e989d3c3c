"""A fleet's assessments for a notebook: flat records, a summary line and an HTML table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from itertools import islice
from typing import Any

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.wording import counted
from engine import dates
from engine.assessment import Assessment
from engine.html_view import html_view
from reports.summaries import brief_part_text, row_text
from signatures.schema.base import CONDITIONS

Record = dict[str, Any]
_MOST_ROWS, _MOST_WARNINGS = 30, 5


@dataclass(slots=True)
class _Row:
    """The columns of `to_records`, in order."""

    id: str
    type: str
    site: str | None = None
    condition: str | None = None
    verdict: str = ""
    instructions: str = ""
    in_service: bool | None = None
    certainty: str | None = None
    action: str | None = None
    outage: bool | None = None
    act_by: date | None = None
    retest_date: date | None = None
    overdue: bool | None = None
    last_tested: date | None = None
    priority: float | None = None
    gas_status: int | None = None
    gassing: str | None = None
    gas_family: str | None = None
    gas_fault: str | None = None
    top_fault: str | None = None
    top_fault_score: float | None = None
    next_exam: str | None = None
    chance_1_year: float | None = None
    chance_10_years: float | None = None
    median_years: float | None = None
    life_model: str | None = None
    life_p05_years: float | None = None
    life_p50_years: float | None = None
    life_p95_years: float | None = None
    health_score: float | None = None
    warnings: int | None = None
    evidence: str | None = None
    kind: str | None = None
    other_fault: str | None = None
    parts: str | None = None


def record_of(assessment: Assessment) -> Record:
    """Return the headline of an assessment as one flat dict."""
    row = _Row(
        id=assessment.id,
        type=assessment.type,
        condition=assessment.condition,
        verdict=assessment.verdict,
        instructions=" ".join(each.id for each in assessment.instructions),
        in_service=assessment.in_service,
        certainty=assessment.certainty,
        action=assessment.action,
        evidence=assessment.evidence,
        outage=assessment.outage,
        act_by=assessment.act_by,
        retest_date=assessment.retest_date,
        overdue=assessment.overdue,
        last_tested=assessment.last_tested,
        priority=assessment.priority,
        warnings=len(assessment.warnings),
        kind=assessment.kind,
        other_fault=assessment.other_fault,
        parts="; ".join(map(brief_part_text, assessment.parts)),
    )
    if "site" in assessment.nameplate:
        row.site = str(assessment.nameplate["site"])
    if assessment.dga:
        row.gas_status, row.gas_fault = assessment.dga.status, assessment.dga.fault
        row.gassing, row.gas_family = assessment.dga.gassing, assessment.dga.family
    if assessment.faults:
        row.top_fault, row.top_fault_score = assessment.faults[0].id, assessment.faults[0].score
    if assessment.next_exams:
        row.next_exam = assessment.next_exams[0].exam
    if survival := assessment.survival:
        row.chance_1_year, row.chance_10_years = survival.chance_1_year, survival.chance_10_years
        row.median_years = survival.median_years
    if life := next((estimate for estimate in assessment.life if estimate.headline), None):
        years = life.rul_years
        row.life_model = life.model
        row.life_p05_years, row.life_p50_years, row.life_p95_years = years.p05, years.p50, years.p95
    if assessment.health:
        row.health_score = assessment.health.score
    return asdict(row)


def record_of_not_assessed(entry: NotAssessed) -> Record:
    """Return a record with the keys of `record_of`, so that an asset without an assessment is not lost from view."""
    return asdict(_Row(entry.id, entry.type, verdict=f"Not assessed: {entry.reason}"))


def fleet_line(as_of: date, conditions: Mapping[str, int], not_assessed: int, warnings: int) -> str:
    """Return a line such as "13 assets as of 1 Jun 2026: 2 urgent, 11 normal; 1 warning"."""
    line = f"{counted(sum(conditions.values()), 'asset')} as of {dates.day(as_of)}"
    if counts := [f"{conditions[name]:,} {name}" for name in reversed(CONDITIONS) if conditions.get(name)]:
        line += f": {', '.join(counts)}"
    if not_assessed:
        line += f"; {not_assessed:,} not assessed"
    if warnings:
        line += f"; {counted(warnings, 'warning')}"
    return line


def fleet_html(title: str, assessments: Iterable[Assessment], total: int, warnings: Sequence[str]) -> str:
    """Return a table of the worst assets, for Jupyter."""
    rows = [
        (each.id, each.condition, row_text(each), each.certainty, _orders(each), each.evidence, each.retest_date)
        for each in islice(assessments, _MOST_ROWS)
    ]
    notes = list(warnings[:_MOST_WARNINGS])
    if len(warnings) > len(notes):
        notes.append(f"See .warnings for {len(warnings) - len(notes):,} more.")
    if total > len(rows):
        notes.insert(0, f"The {len(rows)} worst are shown; .to_records() gives all.")
    return html_view(title, ("Asset", "Condition", "Verdict", "Certainty", "Action", "Why", "Retest"), rows, notes)


def _orders(assessment: Assessment) -> str:
    """Return the instructions, and then the action."""
    return " ".join([*(each.text for each in assessment.instructions), assessment.action])
