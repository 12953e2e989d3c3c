"""Compares two assessments of one asset, to show what a change did or would do."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.wording import at_position
from engine import dates
from engine.assessment import Assessment, Compartment, Finding, Instruction, RankedFault
from engine.parts.positions import Position, parse_position
from engine.wording import listed, mid_sentence
from signatures.schema.base import CONDITION_RANK
from signatures.schema.faults import Likelihood
from signatures.schema.knowledge import Knowledge

Outcome = Assessment | NotAssessed
_SERVICE_SENTENCES = {
    "in_service": "The unit now counts as in service.",
    "off": "The unit now counts as off.",
    "retired": "The unit now counts as retired, and leaves the lists.",
}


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
    """Return each instruction, alarm or unacceptable result that `after` lacks, and a service that would hide them."""
    if not isinstance(before, Assessment):
        return []
    kept = after if isinstance(after, Assessment) else None
    ended = _ended(before, kept) if kept else before.instructions
    lost = [f"the instruction “{instruction.text}”" for instruction in ended]
    now = kept.condition if kept else "unknown"
    if before.condition in ("alert", "urgent") and CONDITION_RANK[now] < CONDITION_RANK[before.condition]:
        lost.append(f"the condition {before.condition} ({before.verdict}), which becomes {now}")
    is_pressing = before.condition in ("alert", "urgent") or bool(before.instructions)
    if kept and kept.service == "retired" != before.service:
        lost.append("that it is in the fleet: it counts as retired")
    elif kept and is_pressing and before.in_service and not kept.in_service:
        lost.append("that it is in service: it counts as switched off")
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


def describe_change(before: Outcome | None, after: Outcome, knowledge: Knowledge) -> list[str]:
    """Return a sentence for each way in which the diagnosis moved."""
    if not isinstance(after, Assessment) or not isinstance(before, Assessment):
        return []
    lines = []
    if before.condition != after.condition:
        lines.append(f"The condition went from {before.condition} to {after.condition}.")
    lines += describe_standing(before, after, knowledge)
    lines += _describe_handling(before, after)
    if before.dga and after.dga and before.dga.label != after.dga.label:
        lines.append(f"Dissolved gas went from {before.dga.label} to {after.dga.label}.")
    lines += _describe_likelihoods(before, after, knowledge)
    if before.retest_date != after.retest_date:
        lines.append(f"The retest date went from {dates.day(before.retest_date)} to {dates.day(after.retest_date)}.")
    return lines


def describe_standing(before: Assessment, after: Assessment, knowledge: Knowledge) -> list[str]:
    """Return a sentence for each change of an asset's type, its state of service and its instructions."""
    lines = []
    if before.type != after.type:
        lines.append(f"It is now judged as a {mid_sentence(knowledge.asset_types[after.type].title)}.")
    if before.service != after.service:
        lines.append(_SERVICE_SENTENCES[after.service])
    elif after.in_service and not before.in_service:
        lines.append("The unit is on record as off, but seems to be running. Record when it was energised.")
    return [*lines, *dict.fromkeys(_describe_instructions(before, after))]


def describe_breaches(before: Iterable[Compartment], after: Iterable[Compartment]) -> list[str]:
    """Return a sentence for each compartment against whose instruction the unit has newly been energised."""
    earlier = {part.id: part.instructions for part in before}
    lines = [
        f"The unit was energised on {dates.day(each.energised_on)}, against an instruction for {part.id}."
        for part in after
        for each in newly_energised_against(part.instructions, earlier.get(part.id, []))
    ]
    return list(dict.fromkeys(lines))


def _describe_instructions(before: Assessment, after: Assessment) -> Iterator[str]:
    """Yield what is new, what has ended, and what has become ready. One that any part still calls for has not ended."""
    earlier = {each.id: each for each in before.instructions}
    for each in newly_energised_against(after.instructions, before.instructions):
        yield f"The unit was energised on {dates.day(each.energised_on)}, against an instruction that still stands."
    for each in instructions_beyond(after.instructions, before.instructions):
        if each.id in earlier:
            yield f"New instruction for {listed(_parts_beyond(each, before.instructions))}: {each.text}"
        else:
            yield f"New instruction: {each.text}"
    for each in _ended(before, after):
        if any(other.id == each.id for other in after.instructions):
            yield f"Still in force, for another reason: {each.text}"
        else:
            yield f"No longer in force: {each.text}"
    known = {(each.id, each.since) for each in (*before.instructions, *before.past_instructions)}
    for each in after.past_instructions:
        if each.state == "lapsed" and each.since and (each.id, each.since) not in known:
            yield f"Results of {dates.day(each.since)} gave an instruction that has lapsed since. Check that date."
    for each in after.instructions:
        was_ready = each.id in earlier and earlier[each.id].state == "ready"
        if each.state == "ready" and not was_ready:
            yield f"Ready for release, and in force until an engineer releases it: {each.text}"
        elif was_ready and each.state != "ready":
            yield f"No longer ready for release: {each.text}"


def _ended(before: Assessment, after: Assessment) -> list[Instruction]:
    """Return the instructions that have ended for some part. Switching a unit off or on only rewords them."""
    standing = {each.order.key for each in after.orders}
    reworded = {each.shown_as for each in before.orders if each.order.key in standing}
    reworded -= {each.id for each in after.instructions}
    return [each for each in instructions_beyond(before.instructions, after.instructions) if each.id not in reworded]


def _describe_handling(before: Assessment, after: Assessment) -> Iterator[str]:
    old, new = ({notice.exam: notice for notice in side.handling} for side in (before, after))
    for exam_id, notice in new.items():
        if exam_id not in old or old[exam_id].band != notice.band:
            yield f"New handling notice: {notice.title}. {notice.text}"
    yield from (f"The handling notice has ended: {old[exam_id].title}." for exam_id in old if exam_id not in new)


def _describe_likelihoods(before: Assessment, after: Assessment, knowledge: Knowledge) -> list[str]:
    """Return a sentence for each fault whose likelihood has another word. One without support counts as unlikely."""
    old, new = ({_fault_and_part(fault): fault for fault in side.faults} for side in (before, after))
    words = knowledge.ranking.likelihood_titles
    lines = []
    for key, fault in (new | old).items():
        was, now = (_likelihood_of(side.get(key)) for side in (old, new))
        title = at_position(fault.title, fault.position)
        if was != now == "unlikely" and (other := _explained_by(old[key], after)):
            lines.append(f"{title}: its results now point to “{other.title}”.")
        elif was != now:
            lines.append(f"{title}: now {mid_sentence(words[now])} (was: {mid_sentence(words[was])}).")
    return lines


def _explained_by(fault: RankedFault, after: Assessment) -> RankedFault | None:
    """Return the likely fault that has taken over all of this one's results."""
    results = set(fault.supporting)
    likely = (each for each in after.faults if each.likelihood == "likely" and each.position == fault.position)
    return next((each for each in likely if results and results <= set(each.supporting)), None)


def _likelihood_of(fault: RankedFault | None) -> Likelihood:
    return (fault.likelihood if fault else None) or "unlikely"


def _fault_and_part(fault: RankedFault) -> tuple[str, Position]:
    return fault.id, parse_position(fault.position)


def instructions_beyond(instructions: Iterable[Instruction], others: Sequence[Instruction]) -> list[Instruction]:
    """Return the instructions that are not among `others`. Another reason does not make one new; another part does."""
    known = {each.id for each in others}
    return [each for each in instructions if each.id not in known or _parts_beyond(each, others)]


def newly_given(instructions: Sequence[Instruction], earlier: Sequence[Instruction]) -> list[Instruction]:
    """Return the instructions that are news: those beyond `earlier`, and those that press again."""
    return instructions_beyond(instructions, [each for each in earlier if not _is_set_back(each, instructions)])


def _is_set_back(before: Instruction, instructions: Sequence[Instruction]) -> bool:
    """Return True for an instruction that people may have stopped heeding, and that now presses again.

    They may run a unit whose stop only waits for its release, or take for off a unit that runs.
    """
    now = [each for each in instructions if each.id == before.id]
    if before.state == "ready" and any(each.state != "ready" for each in now):
        return True
    return not before.seems_to_run and any(each.seems_to_run for each in now)


def _parts_beyond(instruction: Instruction, others: Sequence[Instruction]) -> list[str]:
    known = {parse_position(part) for each in others if each.id == instruction.id for part in _parts_of(each)}
    return [part for part in _parts_of(instruction) if parse_position(part) not in known]


def _parts_of(instruction: Instruction) -> list[str]:
    return re.split(", | and ", instruction.position) if instruction.position else []


def newly_energised_against(instructions: Iterable[Instruction], earlier: Iterable[Instruction]) -> list[Instruction]:
    """Return the instructions against which the unit was energised on a day that `earlier` does not know of."""
    known = {None, *(each.energised_on for each in earlier)}
    return [each for each in instructions if each.energised_on not in known]
