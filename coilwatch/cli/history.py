"""An asset's record, and what inspections say of the signatures: `history`, `confirm`, `reject`, `accuracy`."""

from collections.abc import Iterator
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
    from coilwatch.store import Logbook, Stamp
    from coilwatch.store.records.changes import Change
    from coilwatch.store.records.logbook import LoggedSample
    from engine.asset import Event, Inspection

app = typer.Typer()

FaultName = Annotated[str, typer.Argument(metavar="FAULT", help="Its id or title.")]
Part = Annotated[str | None, typer.Option("--position", metavar="PART", help="Such as H1. [default: every part]")]


@app.command()
def history(
    asset: AssetId, export: Export = None, db: Database = DEFAULT_DATABASE, local: LocalKnowledge = None
) -> None:
    """Show all that is on record for an asset, with who put it there, when and why."""
    from coilwatch.store import Store

    with Store(db) as store:
        logbook = store.logbook(asset)
    if export:
        from coilwatch.knowledge.local import load_knowledge
        from coilwatch.services.listings import history_listing

        export_listing(history_listing(logbook, load_knowledge(local)), export)
    say(f"{logbook.asset.id} ({logbook.asset.type})")
    for title, lines in _sections(logbook).items():
        if lines:
            say("\n  ".join([f"\n{title}", *(line.replace("\n", " ") for line in lines)]))


def _sections(logbook: "Logbook") -> dict[str, list[str]]:
    return {
        "Old names": [
            " ".join(
                [f"{each.name}, {each.kind}{', released' if each.released else ''}", _by(each.change), *each.remarks]
            )
            for each in logbook.old_names
        ],
        "Nameplate": [
            f"{each.field}: {'' if each.old is None else f'{_value(each.old)} to '}{_value(each.new)} "
            + _by(each.change, each.withdrawn)
            for each in logbook.nameplate
        ],
        "Samples": [line for sample in logbook.samples for line in _sample_lines(sample)],
        "Events": [
            f"{each.id}  {dates.day(each.event.date)}  {_event_text(each.event)} {_by(each.change, each.withdrawn)}"
            for each in logbook.events
        ],
        "Notes": [
            f"{dates.moment(each.taken)}  {each.text}{''.join(f' (photo {number})' for number in each.photos)} "
            + _by(each.change, each.withdrawn)
            for each in logbook.notes
        ],
        "Series": [
            f"{each.readings:,} readings, {each.first} to {each.last} {_by(each.change, each.withdrawn)}"
            for each in logbook.series
        ],
        "Inspections": [
            f"{_inspection_text(each.inspection)} {_by(each.change, each.withdrawn)}" for each in logbook.inspections
        ],
        "Assessments": [
            f"{dates.day(each.as_of)}  {each.condition or 'not assessed'}: {each.verdict} "
            f"[knowledge {each.knowledge_version}, {each.model_versions}]"
            for each in logbook.assessments
        ],
    }


def _inspection_text(found: "Inspection") -> str:
    outcome = "confirmed" if found.confirmed else "rejected"
    return f"{dates.day(found.date)}  {at_position(found.fault, found.position)} {outcome}, score {found.score:.2f}"


def _event_text(event: "Event") -> str:
    scope = at_position(event.component or "", event.position).strip()
    return " ".join(filter(None, [event.kind, scope, event.note]))


def _sample_lines(logged: "LoggedSample") -> Iterator[str]:
    sample = logged.current
    origin = f"{sample.file}, row {sample.row}" if sample.row else sample.file or "entered by hand"
    taken = dates.moment(sample.taken).removesuffix(" 00:00") if sample.taken else ""
    facts = [str(logged.id), taken, sample.position, sample.source, origin]
    yield f"{'  '.join(filter(None, facts))} {_by(logged.change, logged.withdrawn)}"
    yield "     " + " ".join(
        f"{exam}={sample.bounds.get(exam) or _value(value)}{'(excluded)' if exam in logged.excluded else ''}"
        for exam, value in sample.values.items()
    )
    made: dict[tuple[str, Change], list[str]] = {}
    for each in logged.corrections:
        what = each.exam if each.new is None else f"{each.exam} from {_value(each.old)} to {_value(each.new)}"
        made.setdefault((each.kind, each.change), []).append(what)
    yield from (f"     {kind} {', '.join(what)} {_by(change)}" for (kind, change), what in made.items())


def _value(value: object) -> str:
    if value is None:
        return "nothing"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _by(change: "Change", withdrawn: "Change | None" = None) -> str:
    why = f": {change.why}" if change.why else ""
    made = f"[{change.who}, {dates.moment(change.at)} UTC, change {change.number}{why}]"
    return f"{made}, withdrawn {_by(withdrawn)}" if withdrawn else made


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
    from coilwatch.services.entries import record_inspection
    from coilwatch.services.stored_asset import assess_stored

    with open_store(db, local) as store:
        found = record_inspection(store, None, asset, fault, stamp, confirmed=confirmed, day=day, position=position)
        now = assess_stored(store, asset)
    say(
        f"{'Confirmed' if confirmed else 'Rejected'} {found.fault} on {asset}. On {dates.day(found.date)} Coilwatch "
        f"{'called' if found.diagnosed else 'did not call'} it likely (score {found.score:.2f})."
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
    from dataclasses import asdict, astuple

    from coilwatch.store import Store

    with Store(db) as store:
        records = store.accuracy()
    if export:
        from coilwatch.knowledge.local import load_knowledge
        from coilwatch.services.listings import signatures_listing

        export_listing(signatures_listing(load_knowledge(local), records), export)
    if as_json:
        entries = [{**asdict(each), "share_right": each.share_right} for each in records]
        print(json.dumps({"schema": 1, "signatures": entries}))
    elif records:
        rows = [(*astuple(each), "" if each.share_right is None else f"{each.share_right:.0%}") for each in records]
        print_table(["Signature", "Right", "Wrong", "Missed", "Cleared", "Share right"], rows)
    else:
        say("No inspections yet; `coilwatch confirm` and `coilwatch reject` enter them.")
