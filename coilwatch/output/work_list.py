"""Work items, and a month's maintenance, as JSON and as lists for a spreadsheet."""

from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter

from coilwatch.fleet.work import SampleToTake, WorkItem
from coilwatch.output.listing import Listing
from reports.maintenance import MaintenanceReport

_ITEM_HEADERS = (
    *("Item", "Asset", "Site", "Position", "Condition", "Problem", "Fault", "Task", "Action", "Outage", "Instructions"),
    *("State", "Cause", "Assignee", "Due", "Overdue", "Opened", "Acknowledged until", "Closed"),
    *("Last note", "Note by", "Note at (UTC)", "Evidence", "Kind", "Reference", "Added by", "External id"),
)
_JOB_HEADERS = (
    *("Site", "Task", "Asset", "Position", "Condition", "Finding", "Action"),
    *("Outage", "Due", "Assignee", "Item", "Kind", "Reference"),
)
_SAMPLE_HEADERS = (
    "Site",
    "Asset",
    "Serial number",
    "Tests",
    "Due",
    "Last tested",
    "Condition",
    "Finding",
    "Instructions",
)


def work_records(items: Sequence[WorkItem]) -> list[dict[str, Any]]:
    """Return each item's JSON fields as plain values."""
    records: list[dict[str, Any]] = TypeAdapter(list[WorkItem]).dump_python(list(items), mode="json")
    return records


def work_listing(items: Sequence[WorkItem]) -> Listing:
    """Return one row for each item."""
    return Listing("Work items", _ITEM_HEADERS, [_row(item) for item in items])


def _row(item: WorkItem) -> list[object]:
    note = item.last_note
    return [
        *(item.id, item.asset, item.site, item.place, item.condition, item.verdict, item.fault, item.task),
        *(item.action, item.outage, [instruction.title for instruction in item.instructions]),
        *(item.state, item.cause_words, item.assignee, item.due, item.overdue),
        *(item.opened_on, item.acknowledged_until, item.closed_on),
        *((note.note, note.who, note.at) if note else (None, None, None)),
        *(item.evidence, item.kind, item.reference, item.added_by, item.external_id),
    ]


def sampling_listing(samples: Sequence[SampleToTake]) -> Listing:
    """Return one row for each sample to take."""
    rows = [
        [
            *(each.site, each.asset, each.serial, "; ".join(each.tests), each.due, each.last_tested),
            *(each.condition, each.verdict, "; ".join(instruction.title for instruction in each.instructions)),
        ]
        for each in samples
    ]
    return Listing("Sampling list", _SAMPLE_HEADERS, rows)


def maintenance_listing(report: MaintenanceReport) -> Listing:
    """Return one row for each job of the month, and then for each that is due later."""
    month = [job for site in report.month_by_site for task in site.by("task") for job in task.jobs]
    listed = set(month)
    later = [job for task in report.by_task for job in task.jobs if job not in listed]
    rows = [
        [
            *(job.site, job.task, job.asset, job.place, job.condition, job.verdict, job.action),
            *(job.outage, job.due, job.assignee, job.item, job.kind, job.reference),
        ]
        for job in month + later
    ]
    return Listing("Maintenance", _JOB_HEADERS, rows)
