"""Options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

YEARS = range(1900, 2201)


def iso_date(text: str) -> date:
    """Return the day that an option gives as YYYY-MM-DD."""
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date; write it as YYYY-MM-DD") from None
    if day.year not in YEARS:
        raise typer.BadParameter(f"{text!r} is not between {YEARS[0]} and {YEARS[-1]}")
    return day


AsOf = Annotated[
    date | None,
    typer.Option("--as-of", parser=iso_date, metavar="DATE", help="Assess as on this day. [default: today]"),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Export = Annotated[
    Path | None, typer.Option("--export", metavar="FILE", help="Also write the list to an .xlsx or .csv file.")
]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write the HTML reports here.")]
Workers = Annotated[
    int | None, typer.Option("--workers", min=1, max=60, help="Processes to use. [default: all cores for a large job]")
]
LocalKnowledge = Annotated[
    Path | None,
    typer.Option(
        "--knowledge",
        metavar="PATH",
        help="Your own YAML file or folder. [default: COILWATCH_KNOWLEDGE, else ./coilwatch-knowledge]",
    ),
]
Database = Annotated[
    str,
    typer.Option("--db", envvar="COILWATCH_DB", metavar="PATH|URL", help="The store: a file or a database URL."),
]
DEFAULT_DATABASE = "coilwatch.db"
Kind = Annotated[
    Literal["fault", "upkeep"] | None,
    typer.Option("--kind", help="Only faults, or only upkeep such as oil to dry."),
]
