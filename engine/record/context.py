"""What had happened to a unit before its latest gas sample. That changes the meaning of a little gas."""

from collections.abc import Iterable
from datetime import date, datetime

from engine.asset import Event
from engine.dates import day
from engine.record.case import Case
from engine.wording import figure, listed


def last_gas_sample(case: Case) -> datetime | None:
    """Return the moment of the latest number for any fault gas."""
    return _last_number_of(case, case.knowledge.gas.fault_gases)


def last_discharge_sample(case: Case) -> datetime | None:
    """Return the moment of the latest number for a gas that shows a discharge. Hydrogen alone rules out no arc."""
    measures = case.knowledge.gas.gassing.measures.values()
    names = [name for measure in measures if measure.points_to == "discharge" for name in measure.weights]
    return _last_number_of(case, names)


def _last_number_of(case: Case, names: Iterable[str]) -> datetime | None:
    trends = case.record.trends
    return max((trends[name][-1][0] for name in names if name in trends), default=None)


def last_event(case: Case, kind: str, until: datetime = datetime.max) -> Event | None:
    """Return the last event of a kind up to the day of a moment."""
    return next(
        (each for each in reversed(case.record.events) if each.kind == kind and each.date <= until.date()), None
    )


def first_energised(case: Case) -> date | None:
    """Return the day of first energising or, without one on record, the middle of the year built."""
    kinds, year = case.knowledge.events, case.number("year")
    changes = [event for event in case.record.events if event.kind in kinds and kinds[event.kind].service]
    if stated := [event.date for event in changes if kinds[event.kind].starts_life]:
        return stated[-1]
    if changes and kinds[changes[0].kind].service == "in_service" and _may_be_new(case, changes[0].date):
        return changes[0].date
    return None if year is None else date(int(year), 7, 1)


def _may_be_new(case: Case, energised_on: date) -> bool:
    """Return True unless the year built, or an earlier sample, shows that the unit had been in service before."""
    gassing, year = case.knowledge.gas.gassing, case.number("year")
    first_sampled = case.record.visits[0].when.date() if case.record.visits else energised_on
    is_young = year is None or energised_on.year - year <= gassing.first_energised_within_years
    return is_young and (energised_on - first_sampled).days <= gassing.commissioning_days


def describe_event(case: Case, event: Event) -> str:
    """Return an event as a sentence."""
    return f"{case.knowledge.events[event.kind].title} on {day(event.date)}{size_of(event)}."


def size_of(event: Event) -> str:
    """Return what is known of a fault's current and duration, such as " (12 kA and 0.1 s)", or else nothing."""
    sizes = [f"{figure(event.current_ka)} kA"] if event.current_ka else []
    sizes += [f"{figure(event.duration_s)} s"] if event.duration_s else []
    return f" ({listed(sizes)})" if sizes else ""
