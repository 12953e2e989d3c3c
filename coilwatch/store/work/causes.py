"""What a work item keeps of its problem, and whether that has since grown worse."""

from coilwatch.fleet.work import CauseFinding, StoredCause, pack_causes
from engine.assessment import Assessment, Cause, Finding
from engine.grading.findings import grade_rank
from engine.wording import figure
from signatures.schema.base import CONDITION_RANK, GRADES
from signatures.schema.knowledge import Knowledge

_COPIED = [name for name in StoredCause.__slots__ if name not in ("results", "is_remembered")]


def packed_causes_of(assessment: Assessment, knowledge: Knowledge) -> str:
    """Return an assessment's causes as the text of a column."""
    return pack_causes([_stored(cause, knowledge) for cause in assessment.causes])


def _stored(cause: Cause, knowledge: Knowledge) -> StoredCause:
    results = [_result(finding, knowledge) for finding in cause.findings if finding.value is not None]
    is_remembered = not cause.repaired_on and cause.task in (knowledge.work.tasks.release, knowledge.work.tasks.verify)
    return StoredCause(**{name: getattr(cause, name) for name in _COPIED}, results=results, is_remembered=is_remembered)


def _result(finding: Finding, knowledge: Knowledge) -> CauseFinding:
    value, rank = finding.value, max(grade_rank(finding), 0)
    worse_above = worse_below = None
    if rank and isinstance(value, int | float):
        margin = abs(value) * knowledge.work.worse_by_pct / 100
        if finding.below and value <= max(finding.below.values()):
            worse_below = value - margin
        else:
            worse_above = value + margin
    title = knowledge.exams[finding.method or finding.exam].title
    return CauseFinding(finding.exam, title, rank, value, finding.date, worse_above, worse_below)


def how_it_worsened(before: StoredCause, now: StoredCause) -> str:
    """Return a sentence on how the evidence is worse than before, or nothing if it is not."""
    if before.repaired_on and not (now.repaired_on or now.is_remembered):
        return "The problem still shows after the work."
    if CONDITION_RANK[now.condition] > CONDITION_RANK[before.condition]:
        return f"The condition went from {before.condition} to {now.condition}."
    if set(now.instructions) - set(before.instructions):
        return "A new instruction is in force."
    earlier = {result.exam: result for result in before.results}
    sentences = (_how_result_worsened(earlier.get(result.exam), result) for result in now.results)
    return next(filter(None, sentences), "")


def _how_result_worsened(before: CauseFinding | None, now: CauseFinding) -> str:
    if now.rank > (before.rank if before else 0):
        return f"{now.title} is now {GRADES[now.rank]}."
    if before is None or before.title != now.title:  # Another method has other numbers.
        return ""
    if not isinstance(now.value, int | float) or not isinstance(before.value, int | float):
        return ""
    rose = before.worse_above is not None and now.value > before.worse_above
    fell = before.worse_below is not None and now.value < before.worse_below
    return f"{now.title} went from {figure(before.value)} to {figure(now.value)}." if rose or fell else ""


def has_new_result(before: StoredCause, now: StoredCause) -> bool:
    """Return True if a test was repeated since, and the problem still shows."""
    if now.repaired_on or now.is_remembered:
        return False
    earlier = {result.exam: result for result in before.results}
    return any(_is_newer(earlier[result.exam], result) for result in now.results if result.exam in earlier)


def _is_newer(before: CauseFinding, now: CauseFinding) -> bool:
    if before.date and now.date and before.date != now.date:
        return now.date > before.date
    return now.value != before.value


def share_results(one: StoredCause, other: StoredCause) -> bool:
    """Return True if two causes rest on some test in common."""
    return not {result.exam for result in one.results}.isdisjoint(result.exam for result in other.results)
