"""Which evidence an oil treatment or a repair touches."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from engine.asset import Event
from engine.record.moments import EntryOrder
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Work:
    """An event, with the exams that it bears on."""

    event: Event
    moment: datetime
    outdates: frozenset[str]
    """Their earlier results are out of date, and their trends start again."""
    remedies: frozenset[str]
    """It was meant to cure their bad results."""
    new_part: bool

    def follows(self, when: datetime) -> bool:
        """Return True if the work is known to have come after this moment."""
        return when < self.moment


def work_of(events: Iterable[Event], knowledge: Knowledge, order: EntryOrder) -> list[Work]:
    """Return the events that touch any evidence, in the order given."""
    work = []
    for event in events:
        if event.kind in knowledge.events:
            outdates, remedies = scope_of(knowledge, event.kind, event.component)
            if outdates:
                new_part = knowledge.events[event.kind].new_part
                work.append(Work(event, order.of_event(event), outdates, remedies, new_part))
    return work


@lru_cache(maxsize=256)
def scope_of(knowledge: Knowledge, kind_id: str, component: str | None) -> tuple[frozenset[str], frozenset[str]]:
    """Return the exams whose results an event makes out of date, and those that it is meant to cure."""
    kind = knowledge.events[kind_id]
    if not kind.restarts_trends:
        return frozenset(), frozenset()
    if kind.by_component and component in knowledge.components:
        evidence = evidence_of(knowledge, component)
        return evidence, evidence
    if kind.by_component and not kind.outdates:
        return frozenset(), frozenset()
    families = [key for key, family in knowledge.families.items() if not kind.outdates or family.form in kind.outdates]
    return _exams_named(knowledge, families), _exams_named(knowledge, kind.remedies)


def evidence_of(knowledge: Knowledge, component_id: str) -> frozenset[str]:
    """Return the exams that a repair of this component touches."""
    component = knowledge.components[component_id]
    names = component.evidence
    if names is None:
        faults = [fault for key, fault in knowledge.faults.items() if key.partition(".")[0] == component_id]
        names = [exam for fault in faults for exam in fault.features]
    of_part = [key for key, exam in knowledge.exams.items() if component.part and exam.part == component.part]
    return _exams_named(knowledge, [*names, *of_part])


def _exams_named(knowledge: Knowledge, names: list[str]) -> frozenset[str]:
    """Return these exams and families as exams, with their methods, their parts and what is worked out from them."""
    exams = knowledge.exams
    named = {key for key, exam in exams.items() if key in names or exam.family in names}
    named |= {part for key in named for part in exams[key].worst_of}
    for key, exam in exams.items():
        inputs = exam.calculation.of[:1] if exam.calculation else []
        if exam.reports_as in named or not named.isdisjoint(inputs):
            named.add(key)
    return frozenset(named)
