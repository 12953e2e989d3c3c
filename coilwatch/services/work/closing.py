"""Closes a work item. What was done becomes an event, and what was found becomes an inspection."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_name
from coilwatch.fleet.work import WorkItem
from coilwatch.intake.typed import parse_event, parse_past_day
from coilwatch.services.entries.adding import inspection_as_judged
from coilwatch.services.work.checks import check_may_put_away, checked_ids, checked_stamp
from coilwatch.services.work.items import read_work
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.entering import Entry, Recorded, Write, save_together
from coilwatch.store.work_desk.closing import close_item, refresh_assets_of
from coilwatch.store.work_desk.items import refuse_if_worse
from coilwatch.wording import at_position
from engine.assessment import Instruction
from engine.asset import Event, Inspection
from engine.dates import day as day_text
from engine.parts.taps import shared_part
from engine.record.work import scope_of
from engine.wording import mid_sentence
from signatures.schema.knowledge import Knowledge

MOST_CLOSED_AT_ONCE = 1000
"""Each asset is assessed again while other writers wait."""


@dataclass(frozen=True, slots=True)
class ClosedWork:
    """The item after its closing, and in `changes` what that did to the diagnosis and what is still to do."""

    saved: bool
    item: WorkItem
    changes: list[str]
    to_release: list[Instruction] = field(default_factory=list)
    """The asset's instructions that wait for an engineer's release. A closing never releases them."""


@dataclass(frozen=True, slots=True)
class _WorkDone:
    found: bool | None
    done: str | None
    component: str | None
    day: date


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
    seen: str | None = None,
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
    seen : str, optional
        The mark with which a page showed the item. It is refused if its problem has changed since.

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
    work = _WorkDone(found, done, component, parse_past_day(day))
    return _close(store, knowledge, [read_work(store, item_id)], stamp, work, seen=seen, urgent_too=True)[0]


@knowledge_optional
def close_work_items(
    store: BaseStore,
    knowledge: Knowledge | None,
    item_ids: Iterable[int],
    stamp: Stamp,
    *,
    done: str | None = None,
    day: date | None = None,
    urgent_too: bool = False,
    seen: str | None = None,
) -> list[ClosedWork]:
    """Close up to 1,000 work items as `close_work` does one, all or nothing.

    What an inspection found is said of one item at a time, with `close_work`.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    item_ids : list of int
        The items' numbers.
    stamp : Stamp
        Who closes them. Its `why` says what was done, and is required.
    done : str, optional
        The work that was done for every one of them, such as "oil_treated". Default: none.
    day : date, optional
        The day of the work. Default: today.
    urgent_too : bool, default False
        Without it, several items are refused if one of them is urgent or has an instruction.
    seen : str, optional
        The mark with which a page showed the items. They are refused if a problem has changed since.

    Returns
    -------
    list of ClosedWork
        For each, the `item` and the `changes` to the diagnosis.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> for name in ("T1", "T2"):
    ...     _ = coilwatch.record_results_or_add_asset(store, None, name, {"water": 48}, taken="2026-05-04")
    >>> stamp = coilwatch.Stamp("me", "Dried on site.")
    >>> [each.item.status for each in coilwatch.close_work_items(store, None, [1, 2], stamp, done="oil_treated")]
    ['closed, awaits a retest', 'closed, awaits a retest']
    >>> store.close()
    """
    numbers = checked_ids(item_ids)
    if len(numbers) > MOST_CLOSED_AT_ONCE:
        raise InputError(f"{len(numbers):,} items are too many; close up to {MOST_CLOSED_AT_ONCE:,} at once")
    items, work = as_store(store).work.numbered(numbers), _WorkDone(None, done, None, parse_past_day(day))
    return _close(store, knowledge, items, stamp, work, seen=seen, urgent_too=urgent_too)


def _close(
    store: BaseStore,
    knowledge: Knowledge | None,
    items: list[WorkItem],
    stamp: Stamp,
    work: _WorkDone,
    *,
    seen: str | None,
    urgent_too: bool,
) -> list[ClosedWork]:
    """Close one item or many. Every item passes the same checks either way."""
    stamp, knowledge = checked_stamp(stamp, required_for="a closing"), store.knowledge_or_own(knowledge)
    numbers = [item.id for item in items]
    request = ("close", numbers, stamp.why, work)
    if Entry.of(store, knowledge, items[0].asset, stamp).known_by(request).is_repeat():
        return [_closed(item, [], saved=False) for item in items]
    check_may_put_away(items, "closed", seen=seen, urgent_too=urgent_too)
    refresh_assets_of(store.database, items, knowledge)
    parts = []
    for before, item in zip(items, store.work.numbered(numbers), strict=True):
        refuse_if_worse(item.id, before.cause, item.cause, "closed")
        if before.cleared and not item.cleared:
            raise InputError(f"work item {item.id} was not closed, because its problem has come back. Look at it again")
        entry = Entry.of(store, knowledge, item.asset, stamp).known_by(request)
        parts.append((entry, _writing(store, entry, item, work)))
    recorded = save_together(parts)
    if any(each.problem for each in recorded):  # The store may be out of reach, but the closing is saved.
        return [_closed_unread(item, each) for item, each in zip(items, recorded, strict=True)]
    closed = zip(store.work.numbered(numbers), recorded, strict=True)
    return [_closed(item, each.changes, saved=each.saved, after_work=bool(work.done)) for item, each in closed]


def _writing(store: BaseStore, entry: Entry, item: WorkItem, work: _WorkDone) -> Write:
    """Return the function that writes one item's closing, with its event and its inspection."""
    event = _event(entry.knowledge, item, work.done, work.component, work.day, entry.stamp.why)
    inspection = None
    if work.found is not None:
        if item.fault is None:
            raise InputError(f"work item {item.id} names no fault to confirm or reject; say in words what was found")
        inspection = inspection_as_judged(store, entry, item.fault, work.found, work.day, item.position)
    summary = _summary(entry.knowledge, event, inspection)
    return partial(close_item, seen=item, summary=summary, event=event, inspection=inspection)


def _closed_unread(item: WorkItem, recorded: Recorded) -> ClosedWork:
    return ClosedWork(recorded.saved, replace(item, state="closed", closed_on=date.today()), recorded.changes)


def _closed(item: WorkItem, changes: list[str], *, saved: bool, after_work: bool = False) -> ClosedWork:
    lines = list(changes)
    if after_work and item.cause.results and item.cause_state == "present" and not item.cause.is_remembered:
        lines.append("Work counts only against results of its own component that came before it.")
    lines += [line for instruction in item.instructions for line in _still_in_force(instruction)]
    to_release = [each for each in item.instructions if each.ends_by == "release"]
    return ClosedWork(saved, item, lines + what_remains(item), to_release)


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
            kinds = [key for key, kind in knowledge.events.items() if kind.is_work]
            raise InputError(f"say what was done to the {as_name(component, 'component')}: {', '.join(kinds)}")
        return None
    event = parse_event(knowledge, done, day, note)
    if knowledge.events[event.kind].service:
        raise InputError(f"“{knowledge.events[event.kind].title}” is no work on a problem; enter it as an event")
    if not knowledge.events[event.kind].by_component:
        return event
    own = component_of(knowledge, item)
    if not (component or own):
        components = ", ".join(knowledge.components)
        raise InputError(f"say which component was {event.kind} for work item {item.id}: {components}")
    # Work on one tap would leave the results of the others standing.
    part = shared_part(item.positions) if item.positions else item.position
    return parse_event(knowledge, done, day, note, component or own, part)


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
    if item.added_by is not None:
        return []
    if item.cause_state == "awaits_verification":
        return [item.action, "The item reopens if the problem still shows."]
    if item.cause_state == "present" and item.cause.is_remembered:
        return [item.action]
    if item.cause_state == "present":
        return [f"The results still stand, at {item.condition}.", "The item reopens if a new one shows the problem."]
    return []
