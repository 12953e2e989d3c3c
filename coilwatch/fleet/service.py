"""What an asset's events say of its service, and which assets have left the fleet by retiring."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from coilwatch.fleet import Fleet
from coilwatch.wording import counted, first_few
from engine.asset import Asset, Event, History
from engine.record.moments import EntryOrder
from engine.record.service import Service, service_of
from signatures.schema.assets import ServiceState
from signatures.schema.knowledge import Knowledge


def service_kinds(knowledge: Knowledge) -> dict[str, ServiceState]:
    """Return each kind of event that changes an asset's service, with the state that it leaves."""
    return {key: kind.service for key, kind in knowledge.events.items() if kind.service}


def service_by(events: Iterable[Event], knowledge: Knowledge) -> Service:
    """Return the service that these events give, in the order in which the engine takes them."""
    history = History(events=list(events))
    return service_of(Asset(""), history, knowledge, EntryOrder(history))


def day_of_retiring(service: Service, parent_retired_on: date | None, last_tested: date | None) -> date | None:
    """Return the day from which an asset is out of the fleet, or None.

    One that was tested later stays, since its name may be in use again. A compartment goes with its parent, unless it
    was tested or energised later. It may then be in use elsewhere.
    """
    if service.changes and service.changes[-1][1] == "retired":
        retired_on = service.changes[-1][0].date()
        return None if last_tested and last_tested > retired_on else retired_on
    if parent_retired_on is None:
        return None
    signs_of_use = [moment.date() for moment, state in service.changes if state == "in_service"]
    is_used_later = max([*signs_of_use, last_tested or date.min]) > parent_retired_on
    return None if is_used_later else parent_retired_on


def retired_ids(fleet: Fleet, knowledge: Knowledge, as_of: date) -> list[str]:
    """Return the ids of the assets that are retired on a day, and of the compartments that went with them."""
    kinds = {key for key, state in service_kinds(knowledge).items() if state == "retired"}

    def retired_on(asset_id: str, parent_retired_on: date | None) -> date | None:
        history = fleet.histories[asset_id]
        service = service_by((event for event in history.events if event.date <= as_of), knowledge)
        tested = (sample.taken.date() if sample.taken else as_of for sample in history.samples)
        return day_of_retiring(service, parent_retired_on, max((day for day in tested if day <= as_of), default=None))

    ever = [name for name, history in fleet.histories.items() if any(each.kind in kinds for each in history.events)]
    days = {name: retired_on(name, None) for name in ever}
    for name, asset in fleet.assets.items():
        if parent_retired_on := days.get(str(asset.nameplate.get("parent"))):
            days[name] = retired_on(name, parent_retired_on)
    return sorted(name for name, day in days.items() if day)


def without_retired(fleet: Fleet, knowledge: Knowledge, as_of: date) -> Fleet:
    """Return the fleet without its retired assets, and with a warning that counts them."""
    retired = retired_ids(fleet, knowledge, as_of)
    if not retired:
        return fleet
    left_out = set(retired)
    assets = {name: asset for name, asset in fleet.assets.items() if name not in left_out}
    histories = {name: fleet.histories[name] for name in assets}
    return replace(fleet, assets=assets, histories=histories, warnings=[*fleet.warnings, *describe_retired(retired)])


def describe_retired(asset_ids: Sequence[str]) -> list[str]:
    """Return a line that counts the retired assets that were left out, if there are any."""
    return (
        [f"Left out: {counted(len(asset_ids), 'retired asset')} ({first_few(list(asset_ids), 3)})."]
        if asset_ids
        else []
    )
