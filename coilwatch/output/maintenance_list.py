"""A month's maintenance as a list for a spreadsheet."""

from coilwatch.output.listing import Listing
from reports.maintenance import MaintenanceReport

_HEADERS = ("Site", "Task", "Asset", "Position", "Condition", "Finding", "Action", "Outage", "Due", "Assignee", "Item")


def maintenance_listing(report: MaintenanceReport) -> Listing:
    """Return one row for each job of the month, and then for each that is due later."""
    month = [job for site in report.month_by_site for task in site.by("task") for job in task.jobs]
    listed = set(month)
    later = [job for task in report.by_task for job in task.jobs if job not in listed]
    rows = [
        [
            *(job.site, job.task, job.asset, job.position, job.condition, job.verdict, job.action),
            *(job.outage, job.due, job.assignee, job.item),
        ]
        for job in month + later
    ]
    return Listing("Maintenance", _HEADERS, rows)
