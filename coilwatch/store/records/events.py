"""Events as rows."""

from typing import Any

from coilwatch.store.records.assets import AnyRow
from engine.asset import Event

_COLUMNS = ("kind", "date", "note", "component", "position")


def event_columns(event: Event) -> dict[str, Any]:
    """Return the columns that an event fills in its row."""
    return {name: getattr(event, name) for name in _COLUMNS}


def event_of(row: AnyRow) -> Event:
    """Return the event that a row holds."""
    return Event(**{name: getattr(row, name) for name in _COLUMNS})
