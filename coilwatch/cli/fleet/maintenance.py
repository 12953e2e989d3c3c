"""`coilwatch maintenance`: the coming month's work."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Export, Json, LocalKnowledge, Workers
from coilwatch.cli.store_options import open_store
from coilwatch.cli.terminal import say, warn, warn_of
from coilwatch.wording import at_position, counted, first_few
from engine import dates

if TYPE_CHECKING:
    from reports.changes import Changes, Finished, Move
    from reports.maintenance import Group, Job, MaintenanceReport

app = typer.Typer()

_MOST_NAMED = 8


@app.command()
def maintenance(
    site: Annotated[str | None, typer.Option("--site", metavar="NAME", help="[default: the whole fleet]")] = None,
    out: Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write maintenance.html here.")] = None,
    as_json: Json = False,
    export: Export = None,
    workers: Workers = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Show what must happen now, the month's work by site, outages, changes and the plan's next years."""
    import json

    from coilwatch.output.html_pages import write_maintenance_page
    from coilwatch.output.listing import write_listing
    from coilwatch.output.work_list import maintenance_listing

    with open_store(db, local) as store:
        report = coilwatch.maintenance_report(store, site=site, workers=workers)
        knowledge = store.knowledge_or_own(None)
    warn_of(report.notes)
    if export:
        write_listing(maintenance_listing(report), export)
    if as_json:
        print(json.dumps(report.to_dict()))
    else:
        for title, lines in _sections(report).items():
            say("\n  ".join([title, *(" ".join(line.split()) for line in lines or ["Nothing."])]) + "\n")
    if out:
        (warn if as_json else say)(f"Report: {write_maintenance_page(report, knowledge, out)}")


def _sections(report: "MaintenanceReport") -> dict[str, list[str]]:
    changes = report.changes
    moves: dict[str, Sequence[Move | Finished]] = {}
    if changes:
        moves = {**changes.real_moves, **changes.moves_apart, **changes.closings}
    overdue = {"Work": report.overdue_work, "Tests": report.overdue_tests}
    return {
        "Now": [f"{order.asset}: {order.title}." for order in report.instructions]
        + [f"{job.asset}: {at_position(job.verdict, job.place)}. {job.task}." for job in report.now],
        **{title: lines for title, lines in _instruction_news(report).items() if lines},
        "Faults": _by_task(report.fault_jobs),
        "Upkeep": _by_task(report.upkeep_jobs),
        f"By {dates.day(report.month_end)}, by site": _by_site(report.month_by_site),
        "Outages": _by_site(report.outages_by_site),
        "Changed": [f"{name}: {_units([each.asset for each in found])}" for name, found in moves.items()],
        "Overdue": [f"{name}: {_units([job.asset for job in jobs])}" for name, jobs in overdue.items() if jobs],
        "Backlog of work items": _backlog(changes) if changes else [],
        "Planned replacements": [
            f"{year.year}: {_units(year.replace)}"
            for year in (report.plan.years if report.plan else ())
            if year.replace
        ],
    }


def _backlog(changes: "Changes") -> list[str]:
    lines = []
    for month in changes.backlog:
        corrected = f", {month.closed_by_correction:,} closed by a correction" if month.closed_by_correction else ""
        counts = f"{month.opened:,} opened, {month.closed:,} closed{corrected}, {month.left:,} left"
        lines.append(f"{dates.month(month.first_day)}: {counts}")
    return lines


def _instruction_news(report: "MaintenanceReport") -> dict[str, list[str]]:
    from reports.instructions import despite_text

    return {
        "Energised against an instruction": [
            f"{each.asset}: {each.title}. Energised on {dates.day(each.energised_on)}."
            for each in report.instructions
            if each.energised_on
        ],
        "Ready for release": [f"{each.asset}: {each.title}." for each in report.instructions if each.state == "ready"],
        "Released in the last month": [
            f"{each.asset}: {each.title}. By {each.released_by} on {dates.day(each.ended)}: “{each.released_why}” "
            + despite_text(each.missing)
            for each in report.released
            if each.ended
        ],
    }


def _by_task(jobs: list["Job"]) -> list[str]:
    from reports.maintenance import group_jobs

    return [f"{task.name}: {_units(task.assets)}" for task in group_jobs(jobs, lambda job: job.task)]


def _by_site(sites: list["Group"]) -> list[str]:
    return [
        f"{site.name or 'No site'}. {task.name}: {_units(task.assets)}" for site in sites for task in site.by("task")
    ]


def _units(ids: list[str]) -> str:
    """Return a count of the units, and their names. `ids` has one for each job, so it may name a unit twice."""
    units = list(dict.fromkeys(ids))
    jobs = f", with {counted(len(ids), 'job')}" if len(ids) > len(units) else ""
    return f"{counted(len(units), 'unit')} ({first_few(units, _MOST_NAMED)}){jobs}"
