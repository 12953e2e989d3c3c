"""Compares two assessments of one asset, to show what a change would do before it is made."""

from dataclasses import dataclass

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.services.entries.reassessing import describe_change
from coilwatch.store.summaries.instructions import instructions_beyond
from coilwatch.wording import at_position
from engine import dates
from engine.assessment import Assessment, Finding
from engine.parts.positions import Position, parse_position
from signatures.schema.base import CONDITION_RANK
from signatures.schema.knowledge import Knowledge

Outcome = Assessment | NotAssessed


@dataclass(frozen=True, slots=True)
class AssetChange:
    """How one asset's assessment would move. A condition is None where there is no assessment."""

    id: str
    before: str | None
    after: str | None
    changes: list[str]
    """A sentence for each thing that moves."""


def compare(before: Outcome, after: Outcome, knowledge: Knowledge) -> AssetChange | None:
    """Return how an assessment moves, or None if it stays the same."""
    if isinstance(before, Assessment) and isinstance(after, Assessment):
        changes = [*describe_change(before, after, knowledge), *_regraded(before, after, knowledge)]
    elif isinstance(before, Assessment) and isinstance(after, NotAssessed):
        changes = [f"It can no longer be assessed: {after.reason}."]
    else:
        changes = ["It can be assessed again."] if isinstance(after, Assessment) else []
    return AssetChange(after.id, condition_of(before), condition_of(after), changes) if changes else None


def condition_of(outcome: Outcome) -> str | None:
    """Return the condition, or None for an asset that was not assessed."""
    return outcome.condition if isinstance(outcome, Assessment) else None


def weightiest_first(change: AssetChange) -> tuple[bool, int, str]:
    """Return a sort key that puts a new condition before other changes, and a bad condition before a mild one."""
    worst = max(CONDITION_RANK.get(condition or "", 0) for condition in (change.before, change.after))
    return change.before == change.after, -worst, change.id


def dangers_lost(before: Outcome, after: Outcome, knowledge: Knowledge) -> list[str]:
    """Return each instruction, alarm or unacceptable result of `before` that `after` no longer shows."""
    if not isinstance(before, Assessment):
        return []
    kept = after if isinstance(after, Assessment) else None
    ended = instructions_beyond(before.instructions, kept.instructions if kept else [])
    lost = [f"the instruction “{instruction.text}”" for instruction in ended]
    now = kept.condition if kept else "unknown"
    if before.condition in ("alert", "urgent") and CONDITION_RANK[now] < CONDITION_RANK[before.condition]:
        lost.append(f"the condition {before.condition} ({before.verdict}), which becomes {now}")
    standing = _by_exam_and_part(kept) if kept else {}
    for key, finding in _by_exam_and_part(before).items():
        if finding.grade == "unacceptable" and (key not in standing or standing[key].grade != finding.grade):
            lost.append(f"the unacceptable result of {dates.day(finding.date)}: {_title(finding, knowledge)}")
    return lost


def _regraded(before: Assessment, after: Assessment, knowledge: Knowledge) -> list[str]:
    old, new = _by_exam_and_part(before), _by_exam_and_part(after)
    lines = []
    for key, finding in {**old, **new}.items():
        was, now = (findings[key].grade if key in findings else None for findings in (old, new))
        if (was or "normal") != (now or "normal"):
            lines.append(f"{_title(finding, knowledge)}: {was or 'not graded'} to {now or 'not graded'}.")
    return lines


def _by_exam_and_part(assessment: Assessment) -> dict[tuple[str, Position], Finding]:
    return {(each.exam, parse_position(each.position)): each for each in assessment.findings}


def _title(finding: Finding, knowledge: Knowledge) -> str:
    return at_position(knowledge.exams[finding.exam].title, finding.position)
