"""Work items as JSON and as a list for a spreadsheet."""

from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter

from coilwatch.fleet.work import WorkItem
from coilwatch.output.listing import Listing


def work_records(items: Sequence[WorkItem]) -> list[dict[str, Any]]:
    """Return each item's JSON fields as plain values."""
    records: list[dict[str, Any]] = TypeAdapter(list[WorkItem]).dump_python(list(items), mode="json")
    return records


def work_listing(items: Sequence[WorkItem]) -> Listing:
    """Return one row for each item."""
    return Listing("Work items", _HEADERS, [_row(item) for item in items])


_HEADERS = (
    *("Item", "Asset", "Site", "Position", "Condition", "Problem", "Fault", "Task", "Action", "Outage", "Instructions"),
    *("State", "Cause", "Assignee", "Due", "Overdue", "Opened", "Acknowledged until", "Closed"),
    *("Last note", "Note by", "Note at (UTC)"),
)


def _row(item: WorkItem) -> list[object]:
    note = item.last_note
    return [
        *(item.id, item.asset, item.site, item.position, item.condition, item.verdict, item.fault, item.task),
        *(item.action, item.outage, [instruction.title for instruction in item.instructions]),
        *(item.state, item.cause_words, item.assignee, item.due, item.overdue),
        *(item.opened_on, item.acknowledged_until, item.closed_on),
        *((note.note, note.who, note.at) if note else (None, None, None)),
    ]
