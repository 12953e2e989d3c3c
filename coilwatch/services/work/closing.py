"""Closes a work item. What was done becomes an event, and what was found becomes an inspection."""

from dataclasses import dataclass, field, replace
from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_name
from coilwatch.fleet.work import WorkItem
from coilwatch.intake.typed import parse_event, parse_past_day
from coilwatch.services.entries.adding import inspection_as_judged
from coilwatch.services.work.items import checked_stamp, read_work
from coilwatch.store import BaseStore, Stamp, knowledge_optional
from coilwatch.store.entering import Entry
from coilwatch.store.work.causes import how_it_worsened
from coilwatch.store.work_desk import close_item
from coilwatch.wording import at_position
from engine.assessment import Instruction
from engine.asset import Event, Inspection
from engine.dates import day as day_text
from engine.record.work import scope_of
from engine.wording import mid_sentence
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class ClosedWork:
    """The item after its closing, and in `changes` what that did to the diagnosis and what is still to do."""

    saved: bool
    item: WorkItem
    changes: list[str]
    to_release: list[Instruction] = field(default_factory=list)
    """The asset's instructions that wait for an engineer's release. A closing never releases them."""


@knowledge_optional
def close_work(
    store: BaseStore,
    knowledge: Knowledge | None,
    item_id: int,
    stamp: Stamp,
    *,
    found: bool | None = None,
    done: str | None = None,
    component: str | None = None,
    day: date | None = None,
) -> ClosedWork:
    """Close a work item, with what was found and what was done, and reassess the asset.

    Only `found` and `done` can change the diagnosis. The item reopens if a later result still shows the problem.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    item_id : int
        The item's number.
    stamp : Stamp
        Who closes it. Its `why` says what was done and found, and is required.
    found : bool, optional
        Whether an inspection found the item's fault. It is stored as a confirmation or a rejection. Default: nobody
        looked.
    done : str, optional
        A key of `knowledge.events`, such as "repaired", "replaced" or "oil_treated". It is stored as an event at the
        item's position. Default: no work was done.
    component : str, optional
        What was repaired or replaced. Default: the component that has the item's problem.
    day : date, optional
        The day of the work. Default: today.

    Returns
    -------
    ClosedWork
        The `item`, and the `changes` to the diagnosis.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> stamp = coilwatch.Stamp("me", "Dried on site.")
    >>> coilwatch.close_work(store, None, 1, stamp, found=True, done="oil_treated").item.status
    'closed, awaits a retest'
    >>> store.close()
    """
    seen, stamp = read_work(store, item_id), checked_stamp(stamp, required_for="a closing")
    knowledge, day = store.knowledge_or_own(knowledge), parse_past_day(day)
    entry = Entry.of(store, knowledge, seen.asset, stamp)
    store.refresh(seen.asset, knowledge)
    item = read_work(store, seen.id)
    if worse := how_it_worsened(seen.cause, item.cause):
        raise InputError(f"work item {item.id} was not closed, because new data has come. {worse} Look at it again")
    event = _event(knowledge, item, done, component, day, stamp.why)
    inspection = None
    if found is not None:
        if item.fault is None:
            raise InputError(f"work item {item.id} names no fault to confirm or reject; say in words what was found")
        inspection = inspection_as_judged(store, entry, item.fault, found, day, item.position)
    summary = _summary(knowledge, event, inspection)
    entry = entry.known_by((item.id, stamp.why, "close", summary))
    recorded = entry.save(close_item, item_id=item.id, summary=summary, event=event, inspection=inspection)
    changes = recorded.changes
    if recorded.problem:  # The store may be out of reach, but the closing is saved.
        return ClosedWork(recorded.saved, replace(item, state="closed", closed_on=entry.as_of), changes)
    item = read_work(store, item.id)
    if event and item.cause_state == "present" and not item.cause.is_remembered:
        changes.append("Work counts only against results of its own component that came before it.")
    changes += [line for instruction in item.instructions for line in _still_in_force(instruction)]
    to_release = [each for each in item.instructions if each.ends_by == "release"]
    return ClosedWork(recorded.saved, item, changes + what_remains(item), to_release)


def _still_in_force(instruction: Instruction) -> list[str]:
    waits_for = "; ".join(map(mid_sentence, instruction.missing)) or "an engineer's release"
    return [f"Still in force: {instruction.text}", f"It waits for: {waits_for}."]


def component_of(knowledge: Knowledge, item: WorkItem) -> str | None:
    """Return the component of the item's fault, or else the one whose repair bears on most of its results."""
    if item.fault and item.fault in knowledge.faults:
        own = knowledge.component_to_repair(item.fault)
        component = knowledge.components[own]
        return own if component.part or component.evidence != [] else None  # A trip does not say what failed.
    exams = {result.exam for result in item.cause.results}
    kind = next((key for key, each in knowledge.events.items() if each.by_component), None)

    def results_touched(component: str) -> int:
        return len(exams & scope_of(knowledge, kind, component)[1]) if kind else 0

    best = max(knowledge.components, key=results_touched, default=None)
    return best if best and results_touched(best) else None


def _event(
    knowledge: Knowledge, item: WorkItem, done: str | None, component: str | None, day: date, note: str
) -> Event | None:
    if not done:
        if component:
            kinds = [key for key, kind in knowledge.events.items() if not kind.service]
            raise InputError(f"say what was done to the {as_name(component, 'component')}: {', '.join(kinds)}")
        return None
    event = parse_event(knowledge, done, day, note)
    if knowledge.events[event.kind].service:
        raise InputError(f"“{knowledge.events[event.kind].title}” is no work on a problem; enter it as an event")
    if not knowledge.events[event.kind].by_component:
        return event
    own = component_of(knowledge, item)
    if not (component or own):
        raise InputError(f"say which component was {event.kind}: {', '.join(knowledge.components)}")
    return parse_event(knowledge, done, day, note, component or own, item.position)


def _summary(knowledge: Knowledge, event: Event | None, inspection: Inspection | None) -> str:
    sentences = ["Closed."]
    if inspection:
        outcome = "was found" if inspection.confirmed else "was not found"
        sentences.append(f"“{knowledge.faults[inspection.fault].title}” {outcome}.")
    if event is None:
        return " ".join([*sentences, "No work was recorded."])
    work = f"{knowledge.events[event.kind].title} on {day_text(event.date)}"
    if event.component:
        work += f": {at_position(mid_sentence(knowledge.components[event.component].title), event.position)}"
    return " ".join([*sentences, f"{work}."])


def what_remains(item: WorkItem) -> list[str]:
    """Return what a closing has not settled, so that nobody takes a closed item for a sound unit."""
    if item.cause_state == "awaits_verification":
        return [item.action, "The item reopens if the problem still shows."]
    if item.cause_state == "present" and item.cause.is_remembered:
        return [item.action]
    if item.cause_state == "present":
        return [f"The results still stand, at {item.condition}.", "The item reopens if a new one shows the problem."]
    return []
