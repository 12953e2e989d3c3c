"""`coilwatch limit`: look at the limits, change them for this site, and revert them."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.listing import export_listing, print_json, show_listing
from coilwatch.cli.names import DryRun
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Export, Json, LocalKnowledge, Workers
from coilwatch.cli.store_options import By, Why, bare_store, split_pairs, stamp_of
from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.wording import counted

if TYPE_CHECKING:
    from coilwatch.public_store import Store
    from coilwatch.services.knowledge.limits import LimitChange

app = typer.Typer(help="Look at, change and revert this site's limits.", no_args_is_help=True, cls=WholeSummaries)

TableId = Annotated[str, typer.Argument(metavar="TABLE", help="Its id in `coilwatch limit list`, such as water.")]


@app.command("list")
def list_tables(
    table_id: Annotated[str | None, typer.Argument(metavar="[TABLE]", help="Show this table's thresholds.")] = None,
    as_json: Json = False,
    export: Export = None,
    local: LocalKnowledge = None,
) -> None:
    """List the tables of limits, or show one."""
    from coilwatch.knowledge.limit_tables import limit_tables
    from coilwatch.services.knowledge.limits import find_table, is_edited
    from coilwatch.services.reporting.listings import limits_listing

    knowledge = coilwatch.load_knowledge(local)
    tables = [find_table(knowledge, table_id)] if table_id else list(limit_tables(knowledge).values())
    if export:
        export_listing(limits_listing(tables), export)
    if as_json:
        print_json(limits=tables)
    elif table_id:
        (table,) = tables
        say(f"{table.title}{f' ({table.unit})' if table.unit else ''}. The first row that fits an asset is used.")
        rows = [
            (row.number, row.applies_to, *(_figure(row.values.get(name)) for name in table.columns), row.origin)
            for row in table.rows
        ]
        print_table(["Row", "Applies to", *table.columns, "Origin"], rows)
    else:
        listed = [(each.id, each.title, each.unit, "edited" if is_edited(each.id, local) else "") for each in tables]
        print_table(["Table", "Title", "Unit", ""], listed)


@app.command("set")
def set_values(
    table_id: TableId,
    values: Annotated[
        list[str],
        typer.Argument(
            metavar="ROW.COLUMN=VALUE...", help="Such as 2.abnormal_above=30. An empty value removes the limit."
        ),
    ],
    why: Why = "",
    dry_run: DryRun = False,
    as_json: Json = False,
    export: Export = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    workers: Workers = None,
    local: LocalKnowledge = None,
) -> None:
    """Change thresholds for this site, and see which stored assets that changes."""
    cells, stamp = dict(split_pairs(values, "ROW.COLUMN=VALUE")), stamp_of(by, why)
    with _store_if_any(db) as store:
        change = coilwatch.set_limit(table_id, cells, stamp, store=store, local=local, dry_run=dry_run, workers=workers)
    _show(change, as_json, export)


@app.command()
def revert(
    table_id: TableId,
    why: Why = "",
    dry_run: DryRun = False,
    as_json: Json = False,
    export: Export = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    workers: Workers = None,
    local: LocalKnowledge = None,
) -> None:
    """Take back this site's edits of one table, and see which stored assets that changes."""
    with _store_if_any(db) as store:
        change = coilwatch.revert_limit(
            table_id, stamp_of(by, why), store=store, local=local, dry_run=dry_run, workers=workers
        )
    _show(change, as_json, export)


@contextmanager
def _store_if_any(location: str) -> Iterator["Store | None"]:
    """A site that only assesses files has limits too, but no store."""
    from coilwatch.store.errors import NoStoreError

    with ExitStack() as stack:
        store = None
        try:
            store = stack.enter_context(bare_store(location))
        except NoStoreError:
            if location != DEFAULT_DATABASE:
                raise
            warn("warning: there is no store here, so no asset was compared")
        yield store


def _figure(value: float | None) -> str:
    return "–" if value is None else f"{value:.10g}"


def _show(change: "LimitChange", as_json: bool, export: Path | None) -> None:
    from dataclasses import asdict

    from coilwatch.services.reporting.listings import changes_listing

    if as_json:
        show_listing(changes_listing(change.assets), export, quiet=True)
        print_json(**asdict(change))
        return
    for edit in change.edits:
        say(f"{edit.row}.{edit.column}: {_figure(edit.before)} to {_figure(edit.after)} ({edit.applies_to})")
    if change.compared:
        say(f"This changes {len(change.assets):,} of {counted(change.compared, 'asset')}.")
    show_listing(changes_listing(change.assets), export, quiet=not change.assets)
    say(
        "Saved. `coilwatch sweep` applies it to the fleet's lists."
        if change.saved
        else "This was a dry run: nothing was saved."
    )
