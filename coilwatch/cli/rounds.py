"""A technician's round on the command line: `round`, `visit`, `note` and `photos`."""

from pathlib import Path
from typing import Annotated

import typer

from coilwatch.cli.entries import Position, _show
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Json, LocalKnowledge
from coilwatch.cli.store_options import AssetId, By, Taken, open_store, split_pairs, stamp_of
from coilwatch.cli.terminal import print_table, say
from coilwatch.errors import InputError
from coilwatch.wording import at_position, counted

app = typer.Typer()

Photos = Annotated[list[Path] | None, typer.Option("--photo", metavar="FILE", help="JPEG, PNG or WebP. Up to six.")]


@app.command("round")
def show_round(
    site: Annotated[str | None, typer.Argument(metavar="[SITE]", help="Without it, the sites are listed.")] = None,
    form: Annotated[str | None, typer.Option("--form", metavar="FORM", help="[default: walk_down]")] = None,
    as_json: Json = False,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """List a site's units in the order of a round, with who has visited each today."""
    import json
    from dataclasses import asdict

    from coilwatch.services.entries.rounds import site_round, units_by_site

    with open_store(db, local) as store:
        if site is None:
            sites = units_by_site(store)
            if as_json:
                print(json.dumps({"schema": 1, "sites": sites}))
            else:
                print_table(["Site", "Units"], [(name or '""', count) for name, count in sites.items()])
            return
        found = site_round(store, None, site, form)
    if as_json:
        print(json.dumps({"schema": 1, **asdict(found)}, default=lambda moment: moment.isoformat()))
        return
    rows = []
    for stop in found.stops:
        for instruction in stop.instructions:
            say(f"{stop.id}: {at_position(instruction.text.removesuffix('.'), instruction.position)}.")
        today = f"{stop.done_by}, {stop.done_at:%H:%M}" if stop.done_by else "to do"
        rows.append((stop.id, today, stop.condition or "not assessed", stop.verdict))
    print_table(["Asset", "Today", "Condition", "Verdict"], rows)


@app.command()
def visit(
    asset: AssetId,
    results: Annotated[
        list[str] | None,
        typer.Argument(metavar="[EXAM=VALUE]...", help='"not checked" keeps an exam out of --all-normal.'),
    ] = None,
    all_normal: Annotated[
        list[str] | None,
        typer.Option("--all-normal", metavar="SECTION", help="Such as tank, protection, bushings, fans or pumps."),
    ] = None,
    position: Position = None,
    note: Annotated[str, typer.Option("--note", metavar="TEXT")] = "",
    photos: Photos = None,
    sure: Annotated[bool, typer.Option("--sure", help="Save a number that is far from the unit's last.")] = False,
    taken: Taken = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Enter a visit to one unit: results, sections that were all normal, a note and photos."""
    from coilwatch.services.entries.visits import record_visit

    pairs = split_pairs(results or (), "EXAM=VALUE")
    if len(dict(pairs)) < len(pairs):
        raise InputError("an exam is given twice; enter each part in a visit of its own")
    with open_store(db, local) as store:
        recorded = record_visit(
            store,
            None,
            asset,
            {position: dict(pairs)},
            stamp_of(by),
            all_normal=all_normal or (),
            note=note,
            photos=photos or (),
            sure=sure,
            taken=taken,
        )
    _show(recorded, f"Recorded as change {recorded.number}.")


@app.command()
def note(
    asset: AssetId,
    text: Annotated[str, typer.Argument(metavar="[TEXT]")] = "",
    photos: Photos = None,
    taken: Taken = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Add a note or photos to an asset. The diagnosis does not change."""
    from coilwatch.public_store import Store
    from coilwatch.services.entries.notes import record_note

    with Store(db) as store:
        saved = record_note(store, asset, text, photos or (), stamp_of(by), taken=taken)
    with_photos = f", with {counted(len(saved.photos), 'photo')}" if saved.photos else ""
    say(f"Noted as change {saved.change.number}{with_photos}.")


@app.command("photos")
def save_photos(
    asset: AssetId,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write them to.")],
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Write an asset's photos as JPEG files."""
    from coilwatch.public_store import Store

    with Store(db) as store:
        notes = [each for each in store.visits.notes(asset) if not each.withdrawn]
        names = {number: f"{each.taken.date()}-photo-{number}.jpg" for each in notes for number in each.photos}
        out.mkdir(parents=True, exist_ok=True)
        for number, name in names.items():
            (out / name).write_bytes(store.visits.photo(number))
    say(f"Wrote {counted(len(names), 'photo')} to {out}.")
