"""`coilwatch work`: from a finding to finished work."""

import re
import shlex
from datetime import date
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.notice_options import notifying
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Export, Json, Kind, LocalKnowledge, iso_date
from coilwatch.cli.store_options import By, Day, Why, open_store, stamp_of, warn_if_a_sweep_is_due
from coilwatch.cli.terminal import print_table, say
from coilwatch.errors import InputError
from coilwatch.wording import at_position, counted, first_few
from engine import dates

if TYPE_CHECKING:
    from coilwatch.fleet.work import WorkItem
    from coilwatch.store import Stamp

app = typer.Typer(
    help="List, assign, acknowledge and close the work that the findings call for.",
    no_args_is_help=True,
    cls=WholeSummaries,
)

ItemId = Annotated[int, typer.Argument(metavar="ID", min=1, help="From `work list`.")]
ItemIds = Annotated[str, typer.Argument(metavar="ID", help="From `work list`: one, or many such as 3,7,10-14.")]
Site = Annotated[str | None, typer.Option("--site", metavar="NAME", help="Only this site.")]
Due = Annotated[date | None, typer.Option("--due", parser=iso_date, metavar="DATE", help="Also set its day.")]
UrgentToo = Annotated[
    bool, typer.Option("--urgent-too", help="Among many, also those that are urgent or have an instruction.")
]
Sort = Literal["priority", "id", "asset", "site", "problem", "assignee", "due", "reference"]

_LONGEST_RANGE = 100_000
_MOST_NAMED = 10


def _numbers(text: str) -> list[int]:
    """Return the numbers that a text such as "3,7,10-14" stands for."""
    numbers: list[int] = []
    for part in text.replace(",", " ").split():
        found = re.fullmatch(r"([0-9]{1,40})(?:-([0-9]{1,40}))?", part)
        if found is None or not 0 <= int(found[2] or found[1]) - int(found[1]) < _LONGEST_RANGE:
            raise InputError(f"ID: {part[:40]!r} is not an item's number, or a range such as 10-14")
        numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
    return numbers


@app.command("list")
def list_items(
    asset: Annotated[str | None, typer.Argument(metavar="[ASSET]", help="[default: all]")] = None,
    site: Site = None,
    assignee: Annotated[str | None, typer.Option("--assignee", metavar="NAME", help="Only this person's.")] = None,
    kind: Kind = None,
    search: Annotated[
        str, typer.Option("--search", metavar="WORDS", help="In the asset, problem, assignee or reference.")
    ] = "",
    sort: Annotated[Sort, typer.Option("--sort", help="The order of the list.")] = "priority",
    reverse: Annotated[bool, typer.Option("--reverse", help="Turn the order round.")] = False,
    only_ids: Annotated[
        bool, typer.Option("--ids", help="Print only the numbers, as other commands take them.")
    ] = False,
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
    from engine.assessment import parts_to_mention
    from reports.summaries import part_text

    with Store(db) as store:
        items = list_work(
            store,
            asset_id=asset,
            site=site,
            assignee=assignee,
            closed=closed,
            as_of=as_of,
            kind=kind,
            search=search,
            sort=sort,
            reverse=reverse,
        )
        instructed = store.summaries(FleetFilter(id=asset, site=site, instructed=True))
        parts = [part for each in store.summaries(FleetFilter(id=asset)) for part in each.parts] if asset else []
        warn_if_a_sweep_is_due(store)
    if export:
        write_listing(work_listing(items), export)
    if as_json:
        in_force = {summary.id: to_jsonable_python(summary.instructions) for summary in instructed}
        print(json.dumps({"schema": 1, "items": work_records(items), "instructions": in_force}))
        return
    if only_ids:
        print(",".join(str(item.id) for item in items))
        return
    for summary in instructed:  # Closing an item lifts no instruction, so these do not go by the items.
        for instruction in summary.instructions:
            say(f"{summary.id}: {instruction.text}")
    for part in parts_to_mention(parts):
        say(f"Compartment {part_text(part)} Its work is listed under its own id.")
    if items:
        headers = ["Item", "Asset", "Condition", "Problem", "Due", "Assignee", "State"]
        rows = [_table_row(item) for item in items]
        if any(item.reference for item in items):
            headers.append("Reference")
            rows = [[*row, item.reference or ""] for row, item in zip(rows, items, strict=True)]
        print_table(headers, rows, whole=3)
    else:
        say("There is no work to list.")


def _table_row(item: "WorkItem") -> list[object]:
    from reports.summaries import finding_text

    problem = finding_text(at_position(item.verdict, item.place), item.kind)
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
    if not item.cleared and item.added_by is None:
        say(f"What to do: {item.action}")
        if item.evidence:
            say(f"Why: {item.evidence}")
    for note in item.notes:
        photos = f" ({counted(len(note.photos), 'photo')})" if note.photos else ""
        say(f"Note by {note.who} on {dates.day(note.day)}{photos}: {' '.join(note.text.split())}")
    say(f"\n{dates.day(item.opened_on)}  Opened.")
    for step in item.steps:
        words = " ".join(f"{step.summary} {step.note}".split())
        say(f"{dates.moment(step.at)} UTC  {step.who}: {words}")


def _say_state(item: "WorkItem") -> None:
    say(f"Item {item.id}, {item.asset}: {at_position(item.verdict, item.place)} ({item.condition})")
    due = f"; due {dates.day(item.due)}" if item.due and item.state != "closed" else ""
    say(f"{item.status[0].upper()}{item.status[1:]}{due}; assigned to {item.assignee or 'nobody'}.")
    if item.reference:
        say(f"Reference: {item.reference}")
    for instruction in item.instructions:
        say(f"Instruction: {instruction.text}")


def _say_states(items: list["WorkItem"], done: str) -> None:
    """Say how one item stands, or how many were changed."""
    if len(items) == 1:
        _say_state(items[0])
    else:
        say(f"{done} {counted(len(items), 'item')}: {first_few([str(item.id) for item in items], _MOST_NAMED)}.")


def _edit(db: str, item_ids: str, fields: dict[str, object], stamp: "Stamp", done: str) -> None:
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import edit_work

    with Store(db) as store, notifying(store):
        _say_states(edit_work(store, _numbers(item_ids), fields, stamp), done)


@app.command()
def add(
    asset: Annotated[str, typer.Argument(metavar="ASSET")],
    title: Annotated[str, typer.Argument(metavar="TITLE", help="The work, in a few words.")],
    condition: Annotated[
        Literal["watch", "alert", "urgent"], typer.Option("--condition", help="How pressing it is.")
    ] = "watch",
    kind: Annotated[Literal["fault", "upkeep"], typer.Option("--kind", help="Upkeep is routine work.")] = "upkeep",
    position: Annotated[str | None, typer.Option("--position", metavar="PART", help="Such as H1.")] = None,
    outage: Annotated[bool, typer.Option("--outage", help="It needs the asset out of service.")] = False,
    assignee: Annotated[str | None, typer.Option("--assignee", metavar="NAME", help="Who does it.")] = None,
    due: Due = None,
    reference: Annotated[
        str | None, typer.Option("--reference", metavar="TEXT", help="Its number in another system.")
    ] = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Add an item that no result calls for. It does not change the asset's condition."""
    from coilwatch.public_store import Store
    from coilwatch.services.work.adding import add_work

    stamp, fields = stamp_of(by, why), {"assignee": assignee, "due": due, "reference": reference}
    with Store(db) as store, notifying(store):
        item = add_work(
            store, asset, title, stamp, condition=condition, kind=kind, position=position, outage=outage, fields=fields
        )
    _say_state(item)


@app.command()
def assign(
    item_ids: ItemIds,
    name: Annotated[str, typer.Argument(metavar="NAME", help='A person, crew or contractor; "" for nobody.')],
    due: Due = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Give items to somebody."""
    fields: dict[str, object] = {"assignee": name, "due": due} if due else {"assignee": name}
    _edit(db, item_ids, fields, stamp_of(by, why), "Assigned")


@app.command("due")
def set_due(
    item_ids: ItemIds,
    day: Annotated[
        date | None, typer.Argument(parser=iso_date, metavar="[DATE]", help="[default: the assessment's deadline]")
    ] = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Set the day on which items are due."""
    _edit(db, item_ids, {"due": day}, stamp_of(by, why), "Dated")


@app.command("reference")
def set_reference(
    item_ids: ItemIds,
    text: Annotated[str, typer.Argument(metavar="TEXT", help='Such as a work order\'s number; "" for none.')],
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Give items their number in another system."""
    _edit(db, item_ids, {"reference": text}, stamp_of(by, why), "Changed")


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

    with Store(db) as store, notifying(store):
        say(f"Added to item {comment_on_work(store, item_id, text, stamp_of(by)).id}.")


@app.command()
def ack(
    item_ids: ItemIds,
    until: Annotated[date, typer.Option("--until", parser=iso_date, metavar="DATE", help="Its last day.")],
    why: Why,
    urgent_too: UrgentToo = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Accept a problem until a day. The item reopens then, or sooner if the evidence worsens."""
    from coilwatch.services.work.items import acknowledge_work_items

    with open_store(db, local) as store, notifying(store):
        items = acknowledge_work_items(store, None, _numbers(item_ids), until, stamp_of(by, why), urgent_too=urgent_too)
    _say_states(items, "Acknowledged")


@app.command()
def close(
    item_ids: ItemIds,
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
    urgent_too: UrgentToo = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Close items. What was done becomes an event, and what was found confirms or rejects the fault."""
    from coilwatch.services.work.closing import close_work, close_work_items

    numbers, stamp = _numbers(item_ids), stamp_of(by, why)
    with open_store(db, local) as store, notifying(store):
        if len(numbers) == 1:
            closed = [close_work(store, None, numbers[0], stamp, found=found, done=done, component=component, day=day)]
        elif found is None and component is None:
            closed = close_work_items(store, None, numbers, stamp, done=done, day=day, urgent_too=urgent_too)
        else:
            raise InputError("--found, --not-found and --component are about one item; close each by itself")
    for each in closed:
        item = each.item
        summary = next((step.summary for step in reversed(item.steps) if step.kind == "closed"), "Closed.")
        say("\n".join([f"Item {item.id}, {item.asset}: {summary}", *each.changes]))
        if each.to_release:
            command = shlex.join(["coilwatch", "release", item.asset, "--why", "TEXT"])
            say(f"Closing releases no instruction. An engineer does that with `{command}`.")


@app.command()
def reopen(item_id: ItemId, why: Why, db: Database = DEFAULT_DATABASE, by: By = None) -> None:
    """Open a closed or acknowledged item again."""
    from coilwatch.public_store import Store
    from coilwatch.services.work.items import reopen_work

    with Store(db) as store, notifying(store):
        _say_state(reopen_work(store, item_id, stamp_of(by, why)))


@app.command()
def sampling(
    assets: Annotated[
        list[str] | None, typer.Argument(metavar="[ASSET]...", help="[default: all that are due]")
    ] = None,
    site: Site = None,
    due_by: Annotated[
        date | None, typer.Option("--due-by", parser=iso_date, metavar="DATE", help="[default: in 31 days]")
    ] = None,
    as_json: Json = False,
    export: Export = None,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """List the oil samples to take, by site."""
    from coilwatch.cli.listing import print_json, show_listing
    from coilwatch.output.work_list import sampling_listing
    from coilwatch.public_store import Store
    from coilwatch.services.work.sampling import sampling_list

    with Store(db) as store:
        samples = sampling_list(store, asset_ids=assets or None, site=site, due_by=due_by)
        warn_if_a_sweep_is_due(store)
    show_listing(sampling_listing(samples), export, quiet=as_json)
    if as_json:
        print_json(samples=samples)
