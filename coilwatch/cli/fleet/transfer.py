"""`coilwatch import`, `export`, `backup`, `restore` and `prune`: moving records into and out of the store."""

from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.notice_options import notifying
from coilwatch.cli.options import DEFAULT_DATABASE, Database, LocalKnowledge
from coilwatch.cli.reading import (
    KeepMap,
    ReadingFlags,
    keep_mapping,
    print_mapping,
    print_pdf_values,
    with_reading_flags,
)
from coilwatch.cli.store_options import By, Why, bare_store, open_store, split_pairs, stamp_of
from coilwatch.cli.terminal import busy, say, warn, warn_of
from coilwatch.wording import counted, first_few

if TYPE_CHECKING:
    from coilwatch.public_store import Store
    from coilwatch.store import Imported

_MOST_NAMED = 10

app = typer.Typer()


@app.command("import")
@with_reading_flags("mappings", "layout", "asset", "source", "day", "position", "reference")
def import_files(
    flags: ReadingFlags,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables of any kind, and traces (.s2p).")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the columns and what would change.")] = False,
    db: Database = DEFAULT_DATABASE,
    keep_map: KeepMap = False,
    same_as: Annotated[
        list[str] | None,
        typer.Option(
            "--same-as", metavar="NAME=ASSET", help="This name is a typing error for that asset. May be repeated."
        ),
    ] = None,
    confirm: Annotated[
        str | None,
        typer.Option("--confirm", metavar="CODE", help="You have checked the values from a PDF that gave this code."),
    ] = None,
    by: By = None,
    why: Why = "",
    local: LocalKnowledge = None,
) -> None:
    """Add your files to the store: all or nothing, and nothing twice."""
    knowledge = coilwatch.load_knowledge(local)
    options = flags.options()
    with busy("Reading"):
        read = coilwatch.read_files(flags.with_reference(files), knowledge, options)
    print_mapping(read.tables, full=dry_run)
    print_pdf_values(read)
    warn_of(read.fleet.warnings)
    meant = {name: asset_id.strip() for name, asset_id in split_pairs(same_as or (), "NAME=ASSET")}
    with busy("Storing"):
        outcome = coilwatch.import_reading(
            db, read, knowledge, stamp_of(by, why), dry_run=dry_run, same_as=meant, confirm=confirm
        )
    if keep_map:
        keep_mapping(options, local, read.tables)
    warn_of(outcome.warnings)
    if new_ids := [each.id for each in outcome.newcomers]:
        say(f"New: {first_few(new_ids, len(new_ids) if dry_run else _MOST_NAMED)}.")
    say(_describe(outcome, dry_run))


def _describe(outcome: "Imported", dry_run: bool) -> str:
    text = outcome.describe("Would import" if dry_run else "Imported")
    if dry_run:
        return f"{text} This was a dry run: nothing was stored."
    if outcome.adds_anything:
        text += f" `coilwatch sweep` assesses them; `coilwatch withdraw {outcome.number}` would take them back."
    return text


@app.command()
def withdraw(
    number: Annotated[int, typer.Argument(metavar="CHANGE", help="Its number, from `import` or `coilwatch history`.")],
    why: Why,
    asset: Annotated[str | None, typer.Argument(metavar="[ASSET]", help="[default: all that it touched]")] = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Take back a wrong import, entry or release. It stays on record, and the right file can then be imported."""
    with open_store(db, local) as store, notifying(store):
        before = _instructions_in_force(store)
        count = store.withdraw(number, stamp_of(by, why), asset)
        after = _instructions_in_force(store)
    say(f"Withdrawn from {counted(count, 'asset')}." if count else "Nothing of it is left to withdraw.")
    for asset_id, text in sorted(before - after):
        say(f"No longer in force for {asset_id}: {text}")
    for asset_id, text in sorted(after - before):
        say(f"Now in force for {asset_id}: {text}")


def _instructions_in_force(store: "Store") -> set[tuple[str, str]]:
    instructed = store.summaries(coilwatch.FleetFilter(instructed=True, retired=None))
    return {(summary.id, instruction.text) for summary in instructed for instruction in summary.instructions}


@app.command()
def export(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Its ending chooses the format: .csv, .xlsx or .json.")],
    assets: Annotated[list[str] | None, typer.Argument(metavar="[ASSET]...", help="[default: all]")] = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Write the store's nameplates, results, events, series, inspections and work to a file that imports back."""
    with open_store(db, local) as store, busy("Exporting"):
        fleet = coilwatch.export_store(store, file, asset_ids=assets or None)
    say(f"Exported {counted(len(fleet.assets), 'asset')} to {file}")
    for warning in fleet.warnings:
        say(warning)


@app.command()
def backup(
    target: Annotated[
        str | None,
        typer.Argument(metavar="[PATH|URL]", help="A new file, a folder or an empty database. [default: this folder]"),
    ] = None,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Copy the whole store, safely while it is in use. The copy is itself a store."""
    with bare_store(db) as store, busy("Copying and checking"):
        place = coilwatch.back_up_store(store, target or ".")
    say(f"Backed up to {place}")


@app.command()
def restore(
    backup: Annotated[str, typer.Argument(metavar="BACKUP", help="A file from `coilwatch backup`.")],
    keep_in: Annotated[
        Path | None,
        typer.Option("--keep-in", metavar="DIR", help="Where to keep what is replaced. [default: beside the store]"),
    ] = None,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Put a backup in the store's place. Both are checked, and what is replaced is kept."""
    with busy("Checking and restoring"):
        restored = coilwatch.restore_store(backup, db, keep_in=keep_in)
    say(f"Restored {counted(restored.assets, 'asset')} and {counted(restored.users, 'user')} to {restored.store}.")
    if restored.kept and restored.kept.name.endswith("-wal"):
        say(
            f"The log of an earlier store lay there, and is kept as {restored.kept}. It may hold that store's last "
            "entries: put it beside that store, named as that store with -wal at the end."
        )
    elif restored.kept:
        say(f"What was there is kept as {restored.kept}")
    if lost := "; ".join(restored.lost_instructions):
        warn(f"warning: the backup lacks these instructions and alarms, so enter their results again: {lost}")


@app.command()
def prune(
    keep_days: Annotated[
        int, typer.Option("--keep-days", min=0, max=36500, help="Keep every assessment of so many past days.")
    ] = 365,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only count what would be removed.")] = False,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Remove old assessments that only repeat the one before. Every change of condition is kept."""
    with bare_store(db) as store, busy("Pruning"):
        count = coilwatch.prune_assessments(store, date.today() - timedelta(keep_days), dry_run=dry_run)
    say(f"{'Would remove' if dry_run else 'Removed'} {counted(count, 'assessment')}.")
