"""Finds the parts that an event names, and says when it has done less than its author expects."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from coilwatch.fleet.comparing import Outcome
from coilwatch.hints import Hint
from engine.assessment import Assessment
from engine.asset import Event, History
from engine.parts.positions import parse_position
from engine.record.work import evidence_of
from engine.wording import listed
from signatures.schema.exams import PartKind
from signatures.schema.knowledge import Knowledge

_BETWEEN_PARTS = re.compile(r"[,;&]|\band\b", re.IGNORECASE)
_NAMED_BY_ONE_WORD: tuple[PartKind, ...] = ("bushing", "fan", "pump")
"""A comma in the position of a winding may only set off its tap."""


def one_for_each_part(event: Event, knowledge: Knowledge) -> list[Event]:
    """Return an event for each part of a list such as "X1, X2 and X3"."""
    if _kind_of_part(event, knowledge) not in _NAMED_BY_ONE_WORD:
        return [event]
    names = [name.strip() for name in _BETWEEN_PARTS.split(event.position or "")]
    return [replace(event, position=name) for name in dict.fromkeys(names) if name] or [event]


def event_cautions(events: Sequence[Event], history: History, after: Outcome, knowledge: Knowledge) -> Iterator[str]:
    """Yield the reasons why the events of one entry change less than they seem to."""
    first, kind = events[0], knowledge.events[events[0].kind]
    if isinstance(after, Assessment) and kind.service not in (None, after.service) and first.date <= after.as_of:
        yield "A later event decides whether the unit is in service. Check the date of this one."
    if kind.by_component and not first.component:
        yield (
            "This event names no component, so it clears no result. If it corrected a fault, enter it again with "
            f"{Hint('component')} ({', '.join(knowledge.components)}), and with {Hint('position')} for a single part."
        )
    if part_kind := _kind_of_part(first, knowledge):
        tested = _tested_parts(history, part_kind, knowledge)
        for event in events if tested else ():
            own = parse_position(event.position, part_kind)
            if not any(own.covers(parse_position(name, part_kind)) for name in tested):
                yield f"No result is for “{event.position}”, so this clears none. Results name {listed(tested)}."


def _kind_of_part(event: Event, knowledge: Knowledge) -> PartKind | None:
    exams = evidence_of(knowledge, event.component) if event.component else ()
    kinds = {knowledge.exams[key].part for key in exams} - {None}
    return kinds.pop() if len(kinds) == 1 else None


def _tested_parts(history: History, kind: PartKind, knowledge: Knowledge) -> list[str]:
    exams = {key for key, exam in knowledge.exams.items() if exam.part == kind}
    return sorted({each.position for each in history.samples if each.position and not exams.isdisjoint(each.values)})
