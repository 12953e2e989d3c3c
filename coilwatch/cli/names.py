"""`coilwatch rename`, `merge`, `names` and `uploads`: putting right what the store calls things, and what came in."""

from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.listing import print_json, show_listing
from coilwatch.cli.notice_options import notifying
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Export, Json, LocalKnowledge
from coilwatch.cli.store_options import By, Why, open_store, stamp_of
from coilwatch.cli.terminal import say, warn

if TYPE_CHECKING:
    from coilwatch.store.renaming import Renamed

app = typer.Typer()

DryRun = Annotated[bool, typer.Option("--dry-run", help="Only show what would happen.")]
AcceptMilder = Annotated[
    bool, typer.Option("--accept-milder", help="Go on even if an alarm or instruction ends. That is kept on record.")
]


@app.command()
def rename(
    old: Annotated[str, typer.Argument(metavar="OLD")],
    new: Annotated[str, typer.Argument(metavar="NEW")],
    why: Why = "",
    dry_run: DryRun = False,
    accept_milder: AcceptMilder = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Give an asset another id. Files that use the old one still reach it."""
    from coilwatch.services.entries.renaming import rename_asset

    with open_store(db, local) as store, notifying(store):
        _show(rename_asset(store, None, old, new, stamp_of(by, why), dry_run=dry_run, accept_milder=accept_milder))


@app.command()
def merge(
    source: Annotated[str, typer.Argument(metavar="FROM", help="The asset that leaves the fleet.")],
    target: Annotated[str, typer.Argument(metavar="INTO", help="The asset that stays.")],
    why: Why = "",
    dry_run: DryRun = False,
    accept_milder: AcceptMilder = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Join two records of one unit. It cannot be undone."""
    from coilwatch.services.entries.renaming import merge_assets

    with open_store(db, local) as store, notifying(store):
        stamp = stamp_of(by, why)
        _show(merge_assets(store, None, source, target, stamp, dry_run=dry_run, accept_milder=accept_milder))


def _show(renamed: "Renamed") -> None:
    for each in renamed.assets:
        done = f"{each.old_id} is merged into {each.id}" if each.merged else f"{each.old_id} is renamed {each.id}"
        before = ", ".join(f"{name} was {condition or 'not assessed'}" for name, condition in each.before.items())
        say("\n  ".join([f"{done}: {each.after or 'not assessed'} ({before}).", *each.remarks]))
    for sentence in renamed.lost:
        warn(f"warning: {sentence}")
    say("The old name still works." if renamed.saved else "This was a dry run: nothing was changed.")


@app.command()
def names(
    asset: Annotated[str | None, typer.Argument(metavar="[ASSET]", help="[default: all]")] = None,
    release: Annotated[
        str | None, typer.Option("--release", metavar="NAME", help="Free this old name for another unit.")
    ] = None,
    why: Why = "",
    as_json: Json = False,
    export: Export = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """List the old names that still reach an asset, or release one."""
    from coilwatch.public_store import Store
    from coilwatch.services.entries.renaming import old_names, release_name
    from coilwatch.services.reporting.listings import old_names_listing

    with Store(db) as store:
        if release:
            say(f"Released {', '.join(release_name(store, release, stamp_of(by, why)))}.")
            return
        found = old_names(store, asset)
    show_listing(old_names_listing(found), export, quiet=as_json)
    if as_json:
        print_json(names=found)


@app.command()
def uploads(as_json: Json = False, export: Export = None, db: Database = DEFAULT_DATABASE) -> None:
    """List the imports and uploads, with the numbers that `withdraw` takes."""
    from coilwatch.public_store import Store
    from coilwatch.services.reporting.listings import uploads_listing
    from coilwatch.services.transfer.uploads import list_uploads

    with Store(db) as store:
        found = list_uploads(store)
    show_listing(uploads_listing(found), export, quiet=as_json)
    if as_json:
        print_json(uploads=found)
