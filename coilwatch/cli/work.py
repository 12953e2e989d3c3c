"""`coilwatch work`: from a finding to finished work."""

import shlex
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Export, Json, Kind, LocalKnowledge, iso_date
from coilwatch.cli.store_options import By, Day, Why, open_store, stamp_of
from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.wording import at_position, counted
from engine import dates

if TYPE_CHECKING:
    from coilwatch.fleet.work import WorkItem

app = typer.Typer(
    help="List, assign, acknowledge and close the work that the findings call for.",
    no_args_is_help=True,
    cls=WholeSummaries,
)

ItemId = Annotated[int, typer.Argument(metavar="ID", min=1, help="From `work list`.")]


@app.command("list")
def list_items(
    asset: Annotated[str | None, typer.Argument(metavar="[ASSET]", help="[default: all]")] = None,
    site: Annotated[str | None, typer.Option("--site", metavar="NAME", help="Only this site.")] = None,
    assignee: Annotated[str | None, typer.Option("--assignee", metavar="NAME", help="Only this person's.")] = None,
    kind: Kind = None,
    closed: Annotated[bool, typer.Option("--all", "--closed", help="List the closed items too.")] = False,
    as_of: Annotated[
        date | None,
        typer.Option("--as-of", parser=iso_date, metavar="DATE", help="Show what is overdue or reopens by this day."),
    ] = None,
    as_json: Json = False,
    export: Export = None,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """List the work items: the open ones first, and of those the worst."""
    import json

    from pydantic_core import to_jsonable_python

    from coilwatch.output.listing import write_listing
    from coilwatch.output.work_list import work_listing, work_records
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import list_work
    from coilwatch.store import FleetFilter
    from reports.summaries import part_text, parts_to_mention

    with Store(db) as store:
        items = list_work(store, asset_id=asset, site=site, assignee=assignee, closed=closed, as_of=as_of, kind=kind)
        instructed = store.summaries(FleetFilter(id=asset, site=site, instructed=True))
        parts = [part for each in store.summaries(FleetFilter(id=asset)) for part in each.parts] if asset else []
        if waiting := store.count(FleetFilter(pending=True)):
            warn(f"warning: the list lacks the new data of {counted(waiting, 'asset')}; run `coilwatch sweep`")
    if export:
        write_listing(work_listing(items), export)
    if as_json:
        in_force = {summary.id: to_jsonable_python(summary.instructions) for summary in instructed}
        print(json.dumps({"schema": 1, "items": work_records(items), "instructions": in_force}))
        return
    for summary in instructed:  # Closing an item lifts no instruction, so these do not go by the items.
        for instruction in summary.instructions:
            say(f"{summary.id}: {instruction.text}")
    for part in parts_to_mention(parts):
        say(f"Compartment {part_text(part)} Its work is listed under its own id.")
    if items:
        headers = ["Item", "Asset", "Condition", "Problem", "Due", "Assignee", "State"]
        print_table(headers, map(_table_row, items), whole=3)
    else:
        say("There is no work to list.")


def _table_row(item: "WorkItem") -> list[object]:
    from reports.summaries import finding_text

    problem = finding_text(at_position(item.verdict, item.position), item.kind)
    due = dates.day(item.due) if item.due else ""
    return [item.id, item.asset, item.condition, problem, due, item.assignee or "", item.status]


@app.command()
def show(item_id: ItemId, as_json: Json = False, db: Database = DEFAULT_DATABASE) -> None:
    """Show one item, with its history and discussion."""
    import json

    from coilwatch.output.work_list import work_records
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import read_work

    with Store(db) as store:
        item = read_work(store, item_id)
    if as_json:
        print(json.dumps({"schema": 1, **work_records([item])[0]}))
        return
    _say_state(item)
    if not item.cleared:
        say(f"What to do: {item.action}")
        if item.evidence:
            say(f"Why: {item.evidence}")
    say(f"\n{dates.day(item.opened_on)}  Opened.")
    for step in item.steps:
        words = " ".join(f"{step.summary} {step.note}".split())
        say(f"{dates.moment(step.at)} UTC  {step.who}: {words}")


def _say_state(item: "WorkItem") -> None:
    say(f"Item {item.id}, {item.asset}: {at_position(item.verdict, item.position)} ({item.condition})")
    due = f"; due {dates.day(item.due)}" if item.due and item.state != "closed" else ""
    say(f"{item.status[0].upper()}{item.status[1:]}{due}; assigned to {item.assignee or 'nobody'}.")
    for instruction in item.instructions:
        say(f"Instruction: {instruction.text}")


@app.command()
def assign(
    item_id: ItemId,
    name: Annotated[str, typer.Argument(metavar="NAME", help='A person, crew or contractor; "" for nobody.')],
    due: Annotated[
        date | None, typer.Option("--due", parser=iso_date, metavar="DATE", help="Also set its day.")
    ] = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Give an item to somebody."""
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import assign_work, schedule_work

    with Store(db) as store:
        item = assign_work(store, item_id, name, stamp_of(by, why))
        _say_state(schedule_work(store, item_id, due, stamp_of(by)) if due else item)


@app.command("due")
def set_due(
    item_id: ItemId,
    day: Annotated[
        date | None, typer.Argument(parser=iso_date, metavar="[DATE]", help="[default: the assessment's deadline]")
    ] = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Set the day on which an item is due."""
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import schedule_work

    with Store(db) as store:
        _say_state(schedule_work(store, item_id, day, stamp_of(by, why)))


@app.command()
def comment(
    item_id: ItemId,
    text: Annotated[str, typer.Argument(metavar="TEXT")],
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Add to an item's discussion."""
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import comment_on_work

    with Store(db) as store:
        say(f"Added to item {comment_on_work(store, item_id, text, stamp_of(by)).id}.")


@app.command()
def ack(
    item_id: ItemId,
    until: Annotated[date, typer.Option("--until", parser=iso_date, metavar="DATE", help="Its last day.")],
    why: Why,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Accept a problem until a day. The item reopens then, or sooner if the evidence worsens."""
    from coilwatch.services.work.items import acknowledge_work

    with open_store(db, local) as store:
        _say_state(acknowledge_work(store, None, item_id, until, stamp_of(by, why)))


@app.command()
def close(
    item_id: ItemId,
    why: Annotated[str, typer.Option("--why", metavar="TEXT", help="What was done and found, in your words.")],
    found: Annotated[
        bool | None, typer.Option("--found/--not-found", help="Whether an inspection found the item's fault.")
    ] = None,
    done: Annotated[
        str | None, typer.Option("--done", metavar="KIND", help="repaired, replaced, oil_treated or oil_replaced.")
    ] = None,
    component: Annotated[
        str | None, typer.Option("--component", metavar="NAME", help="[default: the one that has the problem]")
    ] = None,
    day: Day = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Close an item. What was done becomes an event, and what was found confirms or rejects the fault."""
    from coilwatch.services.work.closing import close_work

    with open_store(db, local) as store:
        stamp = stamp_of(by, why)
        closed = close_work(store, None, item_id, stamp, found=found, done=done, component=component, day=day)
    summary = next(step.summary for step in reversed(closed.item.steps) if step.kind == "closed")
    say("\n".join([f"Item {item_id}, {closed.item.asset}: {summary}", *closed.changes]))
    if closed.to_release:
        command = shlex.join(["coilwatch", "release", closed.item.asset, "--why", "TEXT"])
        say(f"Closing releases no instruction. An engineer does that with `{command}`.")


@app.command()
def reopen(item_id: ItemId, why: Why, db: Database = DEFAULT_DATABASE, by: By = None) -> None:
    """Open a closed or acknowledged item again."""
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import reopen_work

    with Store(db) as store:
        _say_state(reopen_work(store, item_id, stamp_of(by, why)))
