"""Puts instructions and their history into words, which are the same on a page and at the terminal."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, Protocol

from engine.assessment import Assessment, Instruction, InstructionCheck
from engine.dates import day
from engine.wording import listed, mid_sentence
from reports.wording import event_title
from signatures.schema.knowledge import Knowledge

_BETWEEN_SENTENCES = re.compile(r"(?<=\.)\s+")
_ENDINGS = {
    "released": "Released by {who}",
    "retested": "Ended by a good retest",
    "lapsed": "Lapsed after later results, with no release on record",
}


Urgency = Literal["stop", "limit", "wait"]


class AnyInstruction(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def state(self) -> str: ...


class AnyInstructed(Protocol):
    """An asset with instructions, from an assessment or from a store."""

    @property
    def id(self) -> str: ...
    @property
    def in_service(self) -> bool: ...
    @property
    def instructions(self) -> Sequence[AnyInstruction]: ...


@dataclass(frozen=True, slots=True)
class InstructionTally:
    """The ids of the assets with instructions. Each is in the first list that fits it."""

    must_be_off: list[str] = field(default_factory=list)
    limited: list[str] = field(default_factory=list)
    ready: list[str] = field(default_factory=list)
    already_off: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class TimelineEntry:
    """Something that happened to an asset's instructions or to its service."""

    on: date
    text: str
    warning: str = ""
    """What was done against advice."""
    said: str = ""
    """A person's own words."""


def standing_text(instruction: Instruction) -> str:
    """Return since when an instruction stands, and how it ends."""
    since = f"In force since {day(instruction.since)}" if instruction.since else "In force"
    if instruction.state == "ready":
        return f"{since}. Ready for release: no check is missing, but it stands until an engineer releases it."
    if instruction.ends_by == "retest":
        return f"{since}, until a retest is good."
    return f"{since}, until an engineer releases it."


def ending_text(instruction: Instruction) -> str:
    """Return how a past instruction ended."""
    return _ENDINGS[instruction.state].format(who=instruction.released_by)


def energised_text(instructions: Iterable[Instruction]) -> str:
    """Return a sentence if the unit was energised against any of these instructions."""
    last = max((each.energised_on for each in instructions if each.energised_on), default=None)
    return f"The unit was energised against an instruction on {day(last)}." if last else ""


def despite_text(missing: Iterable[str]) -> str:
    """Return a sentence that names the checks which were missing at a release, if any were."""
    checks = "; ".join(map(mid_sentence, missing))
    return f"Released despite missing checks: {checks}." if checks else ""


def sentences_of(text: str) -> list[str]:
    """Return the sentences of a text."""
    return _BETWEEN_SENTENCES.split(text) if text else []


def urgency_of(instruction: AnyInstruction, in_service: bool, knowledge: Knowledge) -> Urgency:
    """Return what an instruction asks for today: to switch the unit off, to limit its use, or only to wait."""
    declared = knowledge.decision.instructions.get(instruction.id)
    if in_service and declared and declared.stops_the_unit:
        return "stop"
    return "limit" if in_service and instruction.state != "ready" else "wait"


def tally_instructions(assets: Iterable[AnyInstructed], knowledge: Knowledge) -> InstructionTally:
    """Sort the assets that have instructions by what those ask for today."""
    tally = InstructionTally()
    for asset in assets:
        urgencies = {urgency_of(each, asset.in_service, knowledge) for each in asset.instructions}
        if "stop" in urgencies:
            tally.must_be_off.append(asset.id)
        elif "limit" in urgencies:
            tally.limited.append(asset.id)
        elif all(each.state == "ready" for each in asset.instructions):
            tally.ready.append(asset.id)
        else:
            tally.already_off.append(asset.id)
    return tally


def further_evidence(evidence: str, instructions: Iterable[Instruction]) -> str:
    """Return the evidence for an action, without the sentences that these instructions already give."""
    given = {sentence for each in instructions for sentence in _BETWEEN_SENTENCES.split(each.because)}
    return " ".join(sentence for sentence in _BETWEEN_SENTENCES.split(evidence) if sentence not in given)


def further_checks(instruction: Instruction, earlier: Iterable[Instruction]) -> list[InstructionCheck]:
    """Return an instruction's checks, or none if the instructions before it have shown them all."""
    shown = {check for each in earlier for check in each.checks}
    return [] if shown.issuperset(instruction.checks) else instruction.checks


def retired_text(assessment: Assessment, knowledge: Knowledge) -> str:
    """Return what a retired unit's report says of it. For any other unit that is nothing."""
    if assessment.service != "retired":
        return ""
    kinds = [key for key, kind in knowledge.events.items() if kind.service == "retired"]
    retired_on = max(event.date for event in assessment.events if event.kind in kinds)
    return f"This unit was retired on {day(retired_on)}. Its record is kept, and no work or test is due."


def timeline(assessment: Assessment, knowledge: Knowledge) -> list[TimelineEntry]:
    """Return the giving and ending of instructions, with the work and the changes of service, oldest first."""
    past, events = assessment.past_instructions[::-1], list(_events(assessment, knowledge))
    if not past and not events:
        return []
    # Within one day the usual order is: an instruction, switching off, the work, its end, and then energising.
    entries = [
        *_givings(past, "Given"),
        *_givings(assessment.instructions, "Given, and still in force"),
        *(entry for entry, is_energising in events if not is_energising),
        *_endings(past),
        *(entry for entry, is_energising in events if is_energising),
    ]
    return sorted(entries, key=lambda entry: entry.on)


def _givings(instructions: list[Instruction], lead: str) -> Iterator[TimelineEntry]:
    """Yield an entry for each day on which any was given. One that is in force has its reason shown elsewhere."""
    for since in dict.fromkeys(each.since for each in instructions if each.since):
        together = [each for each in instructions if each.since == since]
        because = " ".join(dict.fromkeys(each.because for each in together if each.ended))
        yield TimelineEntry(since, f"{lead}: {_names(together)}. {because}".rstrip())


def _endings(instructions: list[Instruction]) -> Iterator[TimelineEntry]:
    groups: dict[tuple[date, str, str], list[Instruction]] = defaultdict(list)
    for each in instructions:
        if each.ended:
            groups[each.ended, ending_text(each), each.released_why].append(each)
    for (ended, how, why), together in groups.items():
        missing = dict.fromkeys(title for each in together for title in each.missing)
        yield TimelineEntry(ended, f"{how}: {_names(together)}.", despite_text(missing), why)


def _names(instructions: list[Instruction]) -> str:
    names = [f"“{each.title}” ({each.position})" if each.position else f"“{each.title}”" for each in instructions]
    return listed(list(dict.fromkeys(names)))


def _events(assessment: Assessment, knowledge: Knowledge) -> Iterator[tuple[TimelineEntry, bool]]:
    """Yield an entry for each event, and whether it put the unit into service."""
    against = {each.energised_on for each in assessment.instructions}
    for event in assessment.events:
        kind = knowledge.events.get(event.kind)
        is_energising = kind is not None and kind.service == "in_service"
        warning = "That was against an instruction." if is_energising and event.date in against else ""
        yield TimelineEntry(event.date, f"{event_title(knowledge, event)}.", warning, event.note), is_energising
