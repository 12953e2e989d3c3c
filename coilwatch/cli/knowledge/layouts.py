"""`coilwatch layout`: list the layouts in force, and draft one from a file."""

from pathlib import Path
from typing import Annotated

import typer

import coilwatch
from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.options import LocalKnowledge
from coilwatch.cli.reading import ReadingFlags, with_reading_flags
from coilwatch.cli.terminal import print_table, write_utf8

app = typer.Typer(
    help="List and draft the layouts that say what columns mean.", no_args_is_help=True, cls=WholeSummaries
)


@app.command("list")
def list_layouts(local: LocalKnowledge = None) -> None:
    """List the shipped layouts and your own."""
    knowledge = coilwatch.load_knowledge(local)
    rows = [
        (name, each.title, knowledge.local.get(f"layouts.{name}", "shipped"))
        for name, each in knowledge.layouts.items()
    ]
    print_table(("Layout", "Title", "From"), rows)


@app.command()
@with_reading_flags("mappings")
def draft(
    flags: ReadingFlags,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Files with the headers to describe.")],
    local: LocalKnowledge = None,
) -> None:
    """Print a layout for each table in your files, to edit and save in your knowledge folder."""
    from coilwatch.knowledge.local import existing_knowledge

    write_utf8([coilwatch.draft_layouts(files, existing_knowledge(local), flags.options())])
