"""An asset's record, and what inspections say of the signatures: `history`, `confirm`, `reject`, `accuracy`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.listing import export_listing
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Export, Json, LocalKnowledge
from coilwatch.cli.store_options import AssetId, By, Day, Why, open_store, stamp_of
from coilwatch.cli.terminal import print_table, say
from coilwatch.wording import at_position
from engine import dates

if TYPE_CHECKING:
    from coilwatch.store import Stamp
    from coilwatch.store.records.events import SignatureRecord
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

FaultName = Annotated[str, typer.Argument(metavar="FAULT", help="Its id or title.")]
Part = Annotated[str | None, typer.Option("--position", metavar="PART", help="Such as H1. [default: every part]")]


@app.command()
def history(
    asset: AssetId, export: Export = None, db: Database = DEFAULT_DATABASE, local: LocalKnowledge = None
) -> None:
    """Show all that is on record for an asset, with who put it there, when and why."""
    from coilwatch.cli.history_text import history_sections
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.knowledge.titles import type_title
    from coilwatch.public_store import Store

    with Store(db) as store:
        logbook = store.logbook(asset)
    knowledge = load_knowledge(local)
    if export:
        from coilwatch.services.reporting.listings import history_listing

        export_listing(history_listing(logbook, knowledge), export)
    say(f"{logbook.asset.id} ({type_title(knowledge, logbook.asset.type)})")
    for title, lines in history_sections(logbook, knowledge).items():
        if lines:
            say("\n  ".join([f"\n{title}", *(line.replace("\n", " ") for line in lines)]))


@app.command()
def confirm(
    asset: AssetId,
    fault: FaultName,
    day: Day = None,
    position: Part = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Say that an inspection found a fault."""
    _judge(db, local, asset, fault, stamp_of(by, why), day, position, confirmed=True)


@app.command()
def reject(
    asset: AssetId,
    fault: FaultName,
    day: Day = None,
    position: Part = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Say that an inspection ruled a fault out. It stops heading the report until a new result supports it."""
    _judge(db, local, asset, fault, stamp_of(by, why), day, position, confirmed=False)


def _judge(
    db: str,
    local: Path | None,
    asset: str,
    fault: str,
    stamp: "Stamp",
    day: date | None,
    position: str | None,
    confirmed: bool,
) -> None:
    from coilwatch.knowledge.titles import title_of
    from coilwatch.services.assessing.stored import assess_stored
    from coilwatch.services.entries.adding import record_inspection

    with open_store(db, local) as store:
        found = record_inspection(store, None, asset, fault, stamp, confirmed=confirmed, day=day, position=position)
        now = assess_stored(store, asset)
        title = at_position(title_of(store.knowledge_or_own(None).faults, found.fault), found.position)
    say(
        f"{'Confirmed' if confirmed else 'Rejected'} “{title}” on {asset}. On {dates.day(found.date)} Coilwatch "
        f"{'called' if found.diagnosed else 'did not call'} it likely."
    )
    say(f"{asset} is now {now.condition}: {now.verdict}.")
    for instruction in now.instructions:
        say(f"Still in force: {instruction.text}")


@app.command()
def accuracy(
    as_json: Json = False, export: Export = None, db: Database = DEFAULT_DATABASE, local: LocalKnowledge = None
) -> None:
    """Show how often each fault signature was right, going by your inspections."""
    import json
    from dataclasses import asdict

    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.public_store import Store

    with Store(db) as store:
        records = store.accuracy()
    if export:
        from coilwatch.services.reporting.listings import signatures_listing

        export_listing(signatures_listing(load_knowledge(local), records), export)
    if as_json:
        entries = [{**asdict(each), "share_right": each.share_right} for each in records]
        print(json.dumps({"schema": 1, "signatures": entries}))
    elif records:
        knowledge = load_knowledge(local)
        rows = [_accuracy_row(each, knowledge) for each in records]
        print_table(["Fault", "Right", "Wrong", "Missed", "Cleared", "Share right"], rows)
    else:
        say("No inspections yet; `coilwatch confirm` and `coilwatch reject` enter them.")


def _accuracy_row(record: "SignatureRecord", knowledge: "Knowledge") -> tuple[object, ...]:
    from coilwatch.knowledge.titles import title_of

    share = "" if record.share_right is None else f"{100 * record.share_right:.0f} %"
    return title_of(knowledge.faults, record.fault), record.right, record.wrong, record.missed, record.cleared, share
