"""What a work item keeps of its problem, and whether that has since grown worse."""

from dataclasses import replace

from coilwatch.fleet.work import CauseFinding, StoredCause, pack_causes
from engine.assessment import Assessment, Cause, Finding
from engine.grading.findings import grade_rank
from engine.parts.positions import Position, parse_position
from engine.parts.taps import name_positions, without_tap
from engine.wording import figure
from signatures.schema.base import CONDITION_RANK, GRADES
from signatures.schema.knowledge import Knowledge

_COPIED = [name for name in StoredCause.__slots__ if name not in ("results", "is_remembered", "positions", "added_by")]


def packed_causes_of(assessment: Assessment, knowledge: Knowledge) -> str:
    """Return an assessment's causes as the text of a column."""
    return pack_causes(causes_of(assessment, knowledge))


def causes_of(assessment: Assessment, knowledge: Knowledge) -> list[StoredCause]:
    """Return an assessment's causes, worst first. Those that differ only by their tap are one."""
    causes: list[StoredCause] = []
    for each in assessment.causes:
        cause = _stored(each, _positions_showing(each, assessment, knowledge), knowledge)
        index = next((index for index, worse in enumerate(causes) if is_same_problem(worse, cause)), None)
        if index is None:
            causes.append(cause)
        else:
            causes[index] = _joined(causes[index], cause)
    return causes


def _joined(worse: StoredCause, other: StoredCause) -> StoredCause:
    return replace(
        worse,
        instructions=sorted({*worse.instructions, *other.instructions}),
        positions=_in_order({*worse.positions, *other.positions}),
    )


def _positions_showing(cause: Cause, assessment: Assessment, knowledge: Knowledge) -> tuple[str, ...]:
    """Return the taps and phases at which a problem of the windings shows. Its cause names only the worst."""
    exams = {finding.exam for finding in cause.findings if knowledge.exams[finding.exam].part == "winding"}
    if not exams or cause.position is None:
        return ()
    off_normal = (each for each in assessment.findings if each.exam in exams and grade_rank(each) > 0)
    return _in_order({cause.position, *(each.position for each in off_normal if each.position)})


def _in_order(positions: set[str]) -> tuple[str, ...]:
    """Return one spelling of each position, with tap 2 before tap 10."""
    spellings = {parse_position(each, "winding"): each for each in sorted(positions)}
    parts = sorted(spellings, key=lambda part: (part.winding, part.phase, len(part.tap), part.tap, part.name))
    return tuple(spellings[part] for part in parts)


def _stored(cause: Cause, positions: tuple[str, ...], knowledge: Knowledge) -> StoredCause:
    results = [_result(finding, knowledge) for finding in cause.findings if finding.value is not None]
    is_remembered = not cause.repaired_on and cause.task in (knowledge.work.tasks.release, knowledge.work.tasks.verify)
    copied = {name: getattr(cause, name) for name in _COPIED}
    return StoredCause(**copied, results=results, is_remembered=is_remembered, positions=positions)


def _result(finding: Finding, knowledge: Knowledge) -> CauseFinding:
    value, rank = finding.value, max(grade_rank(finding), 0)
    worse_above = worse_below = None
    if rank and isinstance(value, int | float):
        margin = abs(value) * knowledge.work.worse_by_pct / 100
        if finding.below and value <= max(finding.below.values()):
            worse_below = value - margin
        else:
            worse_above = value + margin
    exam = knowledge.exams[finding.method or finding.exam]
    entered_as = [finding.method] if finding.method else []
    if exam.calculation:
        entered_as += exam.calculation.of
    return CauseFinding(finding.exam, exam.title, rank, value, finding.date, worse_above, worse_below, (*entered_as,))


def is_same_problem(one: StoredCause, other: StoredCause) -> bool:
    """Return True if two causes have one name and one part, however each spells the part and on whichever tap."""
    on_winding = bool(one.positions or other.positions)
    parts = {without_tap(each.position, on_winding=on_winding) for each in (one, other)}
    return one.id == other.id and len(parts) == 1


def accounts_for(now: StoredCause, before: StoredCause) -> bool:
    """Return True if a cause rests on the results of an earlier one, whatever it is called now."""
    on_winding = bool(now.positions or before.positions)
    parts = {without_tap(each, on_winding=on_winding) for each in now.positions or [now.position]}
    # A test that does not say which part it was made on may be of the same one.
    is_unplaced = None in (before.position, now.position)
    is_there = is_unplaced or without_tap(before.position, on_winding=on_winding) in parts
    return is_there and not {each.exam for each in now.results}.isdisjoint(each.exam for each in before.results)


def stands_among(before: StoredCause, causes: list[StoredCause]) -> bool:
    """Return True if an earlier cause is one of these, under its own name or another."""
    return any(is_same_problem(before, cause) or accounts_for(cause, before) for cause in causes)


def how_it_worsened(before: StoredCause, now: StoredCause) -> str:
    """Return a sentence on how the evidence is worse than before, or nothing if it is not."""
    if before.repaired_on and not (now.repaired_on or now.is_remembered):
        return "The problem still shows after the work."
    if CONDITION_RANK[now.condition] > CONDITION_RANK[before.condition]:
        return f"The condition went from {before.condition} to {now.condition}."
    if set(now.instructions) - set(before.instructions):
        return "A new instruction is in force."
    if before.positions and (further := _further_positions(before, now)):
        return f"It now shows at more positions: {name_positions(further)}."
    earlier = {result.exam: result for result in before.results}
    sentences = (_how_result_worsened(earlier.get(result.exam), result) for result in now.results)
    return next(filter(None, sentences), "")


def _further_positions(before: StoredCause, now: StoredCause) -> list[str]:
    known: set[Position] = {parse_position(each, "winding") for each in before.positions}
    return [each for each in now.positions if parse_position(each, "winding") not in known]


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
