"""Fits the orders in force to the unit's service: whether it must go off or stay off, and whether that was obeyed."""

from datetime import date, timedelta

from engine.record.case import Case
from engine.standing.open_orders import OpenOrder


def instructions_to_show(entries: list[OpenOrder], case: Case) -> dict[tuple[str, str], str]:
    """Return the id to list each order under, so that a unit is never told both to stay off and to go off."""
    decision = case.knowledge.decision
    given = {entry.order.instruction for entry in entries}
    while_off = {name: kind.when_out_of_service for name, kind in decision.instructions.items() if name in given}
    pairs = {to_go_off: to_stay_off for to_go_off, to_stay_off in while_off.items() if to_stay_off}
    if not case.is_off:
        stops = {name: other for name, other in pairs.items() if decision.stops_the_unit(name) and other in given}
        pairs = dict(pair if _seems_off(entries, *pair, case) else pair[::-1] for pair in stops.items())
    shown = {}
    for entry in entries:
        own = entry.order.instruction
        name = _stop_that_covers(entry, entries, case) or own
        # An order that only a test under load can end must let the unit be energised for that test.
        is_kept = entry.awaits_load(case.knowledge) and not decision.stops_the_unit(name)
        shown[entry.order.key] = own if is_kept else pairs.get(name) or name
    return shown


def _stop_that_covers(entry: OpenOrder, entries: list[OpenOrder], case: Case) -> str | None:
    """Return an order to go off for the same cause, if this one only says how to run."""
    decision, kinds = case.knowledge.decision, case.knowledge.decision.instructions
    own = kinds.get(entry.order.instruction)
    if own is None or own.stops_the_unit or not own.when_out_of_service:
        return None
    of_the_cause = (other.order.instruction for other in entries if other.order.subject == entry.order.subject)
    return min(filter(decision.stops_the_unit, of_the_cause), key=list(kinds).index, default=None)


def _seems_off(entries: list[OpenOrder], to_go_off: str, to_stay_off: str, case: Case) -> bool:
    """Return True if the latest news is that the unit is off, as a trip or a test at an outage shows.

    The samples after a trip take some days. An order to go off that comes later may well be of a running unit.
    """
    stopped_on = max(entry.order.since for entry in entries if entry.order.instruction == to_go_off)
    earliest = stopped_on - timedelta(case.knowledge.decision.standing.taken_as_off_days)
    signs = [entry for entry in entries if entry.order.instruction == to_stay_off and entry.order.since >= earliest]
    # An order that only a missing `energised` gave says nothing once that has been entered.
    return any(entry.was_given and energised_on(entry, case) is None for entry in signs)


def energised_on(entry: OpenOrder, case: Case) -> date | None:
    """Return the last day on which the unit was energised while this order told people not to."""
    decision, own = case.knowledge.decision, entry.order.instruction
    kind = decision.instructions.get(own)
    if entry.awaits_load(case.knowledge) and not decision.stops_the_unit(own):
        return None
    if not decision.stops_the_unit((kind.when_out_of_service if kind else None) or own):
        return None
    energised = [moment for moment, state in case.service.changes if state == "in_service" and moment > entry.opened]
    return max(
        (moment.date() for moment in energised if entry.order.since <= moment.date() <= case.as_of), default=None
    )
