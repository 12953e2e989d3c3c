"""Shows a list on the screen, or writes it to the file that `--export` names."""

from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.wording import counted
from engine import dates

if TYPE_CHECKING:
    from coilwatch.output.listing import Listing


def export_listing(listing: "Listing", path: Path) -> None:
    """Write a list to a file, and say so."""
    from coilwatch.output.listing import write_listing

    write_listing(listing, path)
    warn(f"Wrote {counted(len(listing.rows), 'row')} to {path}")


def show_listing(listing: "Listing", path: Path | None, *, quiet: bool = False) -> None:
    """Print a list unless `quiet`, and write it to a file if one is named."""
    if path:
        export_listing(listing, path)
    if quiet:
        return
    if listing.rows:
        print_table(listing.headers, ([_text(cell) for cell in row] for row in listing.rows))
    else:
        say(f"{listing.title}: none.")


def print_json(**parts: object) -> None:
    """Print a JSON document with these fields."""
    from pydantic_core import to_json

    print(to_json({"schema": 1, **parts}).decode())


def _text(cell: object) -> object:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, datetime):
        return dates.moment(cell)
    if isinstance(cell, date):
        return dates.day(cell)
    return "" if cell is None else cell
