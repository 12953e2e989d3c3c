"""When an asset was in service. A fault makes no gas while its unit is off, so only that time shows anything."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from engine.asset import Asset, Event, History
from engine.record.moments import EntryOrder, end_of
from engine.record.packed import packed_readings
from engine.record.points import moment_of
from signatures.schema.assets import ServiceState
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Service:
    """The changes of an asset's service, oldest first. Before the first, it is taken to have been in service."""

    changes: tuple[tuple[datetime, ServiceState], ...] = ()
    is_dated: bool = True
    """False where only the nameplate says that the unit is off. It may then have been off for any time."""

    def state_at(self, moment: datetime) -> ServiceState | None:
        """Return the state that the last change up to this moment left, or None if there was none."""
        return next((state for since, state in reversed(self.changes) if since <= moment), None)

    def is_off_at(self, moment: datetime) -> bool:
        return bool(self.changes) and self.state_at(moment) in ("off", "retired")

    def time_on(self, start: datetime, end: datetime) -> timedelta:
        """Return how much of the time between two moments was spent in service."""
        total = end - start
        for off_from, off_until in self._times_off(end):
            total -= max(off_until - max(off_from, start), timedelta())
        return total

    def go_back(self, moment: datetime, days: float) -> datetime:
        """Return the moment that lies so many days of service before another."""
        start = moment - timedelta(days)
        for off_from, off_until in reversed(self._times_off(moment)):
            if off_until > start:
                start -= off_until - off_from
        return start

    def _times_off(self, end: datetime) -> list[tuple[datetime, datetime]]:
        """Return the start and the end of each time off, up to a moment."""
        if not self.changes:
            return []
        changes = [change for change in self.changes if change[0] < end]
        ends = [since for since, _ in changes[1:]] + [end]
        return [(since, until) for (since, state), until in zip(changes, ends, strict=False) if state != "in_service"]


ALWAYS_IN_SERVICE = Service()


def service_of(asset: Asset, history: History, knowledge: Knowledge, order: EntryOrder) -> Service:
    """Return an asset's service. A compartment is also switched with its transformer, until either is retired."""
    own = _own_service(asset, history, knowledge, order)
    of_parent = _changes(history.parent_events, knowledge, order)
    if not of_parent or of_parent[-1][1] == "retired":
        return own
    shared = [(moment, state) for moment, state in of_parent if "retired" not in (state, own.state_at(moment))]
    is_dated = own.is_dated or any(moment > own.changes[-1][0] for moment, _ in shared)
    return Service(tuple(sorted({*own.changes, *shared})), is_dated)


def is_off_by_nameplate(asset: Asset, history: History, knowledge: Knowledge) -> bool:
    """Return True if an asset's nameplate says that it is off or, where that is silent, its transformer's does.

    Where the two disagree, the compartment stays live: one that is wrongly thought off loses its deadlines.
    """
    if "in_service" in asset.nameplate:
        return asset.nameplate["in_service"] is False
    return is_parent_off_by_nameplate(history, knowledge)


def is_parent_off_by_nameplate(history: History, knowledge: Knowledge) -> bool:
    """Return True if a compartment's transformer is said to be off, and no event of its service has the last word."""
    kinds = (knowledge.events.get(event.kind) for event in history.parent_events)
    return history.parent_in_service is False and not any(kind and kind.service for kind in kinds)


def does_parent_run(history: History, knowledge: Knowledge, order: EntryOrder, moment: datetime) -> bool:
    """Return True if a compartment's transformer is known, and in service."""
    if history.parent_in_service is None or is_parent_off_by_nameplate(history, knowledge):
        return False
    return not Service(tuple(_changes(history.parent_events, knowledge, order))).is_off_at(moment)


def _own_service(asset: Asset, history: History, knowledge: Knowledge, order: EntryOrder) -> Service:
    """Return the service that the events give. Without any, `in_service: no` counts from the last sample."""
    if changes := _changes(history.events, knowledge, order):
        return Service(tuple(changes))
    if is_off_by_nameplate(asset, history, knowledge):
        last_sample = max((sample.taken for sample in history.samples if sample.taken), default=datetime(1900, 1, 1))
        if packed := packed_readings(history):
            last_sample = max(last_sample, moment_of(packed.taken.item(-1)))
        return Service(((last_sample, "off"),), is_dated=False)
    return ALWAYS_IN_SERVICE


def _changes(events: list[Event], knowledge: Knowledge, order: EntryOrder) -> list[tuple[datetime, ServiceState]]:
    changes = []
    for event in events:
        if (kind := knowledge.events.get(event.kind)) and kind.service:
            # Where the order is not known, a sample of the day on which a unit is energised may be from before that.
            is_late = kind.service == "in_service" and event.entered is None
            changes.append((end_of(event.date) if is_late else order.of_event(event), kind.service))
    return sorted(changes)
