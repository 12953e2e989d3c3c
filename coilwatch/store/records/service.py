"""Keeps each asset's `in_service` and `retired_on` in step with its events, which have the last word."""

import json
from collections.abc import Sequence
from datetime import date

from sqlalchemy import ColumnElement, Connection, Select, func, select, update

from coilwatch.fleet.service import day_of_retiring, service_by, service_kinds
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET, EVENT, NAMEPLATE_CHANGE, SAMPLE
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow, asset_of, columns_of, mark_changed
from coilwatch.store.records.compartments import compartments_by_key, compartments_of
from coilwatch.store.records.events import event_of
from coilwatch.store.records.loading import rows_of
from engine.asset import Event
from engine.record.moments import end_of
from engine.record.service import Service
from signatures.schema.assets import ServiceState
from signatures.schema.knowledge import Knowledge

_STATES_SERVICE = NAMEPLATE_CHANGE.c.fields.contains('"in_service"')


def is_retired_by(day: date) -> ColumnElement[bool]:
    """Return an SQL test for the assets that have left the lists by a day."""
    return ASSET.c.retired_on.is_not(None) & (ASSET.c.retired_on <= day)


def retired_keys(day: date) -> Select[int]:
    """Return a query for the keys of those assets."""
    return select(ASSET.c.key).where(is_retired_by(day)).correlate(None)


def retired_assets(database: Database, day: date) -> dict[int, str]:
    """Return the id of each asset that is retired by a day, by its key."""
    query = select(*ASSET.c["key", "id"]).join(SUMMARY).where(is_retired_by(day)).order_by(ASSET.c.id)
    with database.reading() as connection:
        return {row.key: row.id for row in connection.execute(query)}


def dated_state(connection: Connection, key: int, knowledge: Knowledge) -> ServiceState | None:
    """Return the state in which an asset's events leave it today, or None if it has no such event."""
    return _state_today(_service(_service_rows(connection, [key], knowledge)[key], knowledge))


def event_of_edit(connection: Connection, row: AnyRow, in_service: object, knowledge: Knowledge) -> Event | None:
    """Return today's event for a new value of `in_service`, or None if the state stays. Unknown counts as yes."""
    state = dated_state(connection, row.key, knowledge)
    was_off = state != "in_service" if state else asset_of(row).nameplate.get("in_service") is False
    if was_off == (in_service is False):
        return None
    wanted = "in_service" if was_off else "off"
    kind = next((key for key, state in service_kinds(knowledge).items() if state == wanted), None)
    return Event(kind, date.today()) if kind else None


def follow_service(connection: Connection, keys: Sequence[int], knowledge: Knowledge, change_id: int | None) -> None:
    """Bring these assets up to date after any change to their record, and their compartments with them.

    The compartments of those that the change switched off or on must be assessed again. None stands for a merge, which
    moves the events of any change.
    """
    any_is_retired = connection.scalar(select(ASSET.c.key).where(ASSET.c.retired_on.is_not(None)).limit(1)) is not None
    for chunk in in_chunks(keys):
        events = _service_rows(connection, chunk, knowledge)
        switched = [key for key, rows in events.items() if any(_is_of_change(row, change_id) for row in rows)]
        stated = rows_of(connection, NAMEPLATE_CHANGE, chunk, _STATES_SERVICE, withdrawn_too=True)
        switched += [key for key, rows in stated.items() if any(_is_of_change(row, change_id) for row in rows)]
        for key in chunk if any_is_retired else list(events):
            _follow_asset(connection, key, events[key], knowledge)
        for parts in in_chunks([row.key for row in compartments_by_key(connection, switched)]):
            mark_changed(connection, dict.fromkeys(parts, 0))


def _is_of_change(row: AnyRow, change_id: int | None) -> bool:
    return change_id is None or change_id in (row.change_id, row.withdrawn_by)


def _service_rows(connection: Connection, keys: Sequence[int], knowledge: Knowledge) -> dict[int, list[AnyRow]]:
    return rows_of(connection, EVENT, keys, EVENT.c.kind.in_(service_kinds(knowledge)), withdrawn_too=True)


def _service(rows: list[AnyRow], knowledge: Knowledge) -> Service:
    return service_by((event_of(row) for row in rows if row.withdrawn_by is None), knowledge)


def _state_today(service: Service) -> ServiceState | None:
    return (service.state_at(end_of(date.today())) or "in_service") if service.changes else None


def _follow_asset(connection: Connection, key: int, events: list[AnyRow], knowledge: Knowledge) -> None:
    row = connection.execute(select(ASSET).where(ASSET.c.key == key)).one()
    asset, service = asset_of(row), _service(events, knowledge)
    if events:
        state = _state_today(service)
        in_service = state == "in_service" if state else _undated_value(connection, key, events)
        if asset.nameplate.get("in_service") != in_service:
            columns = columns_of(asset, row.typed, {"in_service": in_service})
            connection.execute(update(ASSET).where(ASSET.c.key == key), columns)
    retired_on = _retired_on(connection, row, service)
    if retired_on != row.retired_on:
        connection.execute(update(ASSET).where(ASSET.c.key == key).values(retired_on=retired_on))
        if "parent" not in asset.nameplate:
            for part in compartments_of(connection, row.id):
                _follow_asset(
                    connection, part.key, _service_rows(connection, [part.key], knowledge)[part.key], knowledge
                )


def _undated_value(connection: Connection, key: int, events: list[AnyRow]) -> bool | None:
    """Return what the nameplate's log says, without the edits whose events have been withdrawn."""
    with_event = {row.change_id for row in events}
    log = rows_of(connection, NAMEPLATE_CHANGE, [key])[key]
    stated = [json.loads(entry.fields) for entry in log if entry.change_id not in with_event]
    return next((fields["in_service"] for fields in reversed(stated) if "in_service" in fields), None)


def _retired_on(connection: Connection, row: AnyRow, service: Service) -> date | None:
    parent, parent_retired_on, last_taken = asset_of(row).nameplate.get("parent"), None, None
    if parent and parent != row.id:
        parent_retired_on = connection.scalar(select(ASSET.c.retired_on).where(ASSET.c.id == str(parent)))
    if parent_retired_on or any(state == "retired" for _, state in service.changes):
        standing = SAMPLE.c.asset_key == row.key, SAMPLE.c.withdrawn_by.is_(None)
        last_taken = connection.scalar(select(func.max(SAMPLE.c.taken)).where(*standing))
    return day_of_retiring(service, parent_retired_on, last_taken.date() if last_taken else None)
