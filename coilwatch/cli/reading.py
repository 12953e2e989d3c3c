"""The options and messages of every command that reads files, and the `template` command."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import wraps
from inspect import Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import coilwatch
from coilwatch.cli.options import LocalKnowledge, iso_date
from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.errors import InputError
from coilwatch.wording import counted, first_few

if TYPE_CHECKING:
    from coilwatch.intake import ColumnReport, Reading, ReadOptions, TableReport

app = typer.Typer()

KeepMap = Annotated[bool, typer.Option("--keep-map", help="Keep each --map in your knowledge folder for next time.")]
Command = Callable[..., None]

_ALWAYS_OFFERED = ("day_first", "month_first", "decimal", "encoding")
_MOST_NAMED = 12
_UNREAD = "not understood, so unread and ignored"
_SOURCES: dict[str, Literal["laboratory", "monitor", "field"]] = {
    "laboratory": "laboratory",
    "lab": "laboratory",
    "monitor": "monitor",
    "field": "field",
}
_DECIMAL_MARKS: dict[str, Literal[".", ","]] = {".": ".", "point": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class ReadingFlags:
    """The flags that say how to read a file."""

    day_first: Annotated[bool, typer.Option("--day-first", help="Read 03/04/2024 as 3 April.")] = False
    month_first: Annotated[bool, typer.Option("--month-first", help="Read 03/04/2024 as 4 March.")] = False
    mappings: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="HEADER=EXAM",
            help='Say what a column holds, by header or position: "Fur=furfural ppb", "#6=ignore".',
        ),
    ] = None
    decimal: Annotated[
        str | None,
        typer.Option("--decimal", metavar="MARK", help='"," or ".": the decimal mark in numbers such as 1,234.'),
    ] = None
    encoding: Annotated[
        str | None, typer.Option("--encoding", metavar="NAME", help="The code page of a text file, such as cp1250.")
    ] = None
    asset: Annotated[
        str | None, typer.Option("--asset", metavar="ID", help="The asset for rows that do not name one.")
    ] = None
    source: Annotated[
        str | None,
        typer.Option(
            "--source", metavar="WHO", help="The source for rows that do not give one: laboratory, monitor or field."
        ),
    ] = None
    day: Annotated[
        date | None,
        typer.Option("--date", parser=iso_date, metavar="DATE", help="The date for rows that do not have one."),
    ] = None
    layout: Annotated[
        str | None,
        typer.Option("--layout", metavar="NAME", help="Read with this layout, even if its headers do not fit."),
    ] = None
    position: Annotated[
        str | None,
        typer.Option("--position", metavar="PART", help='The connection and tap of traces: "H1-H0 open tap 3".'),
    ] = None
    reference: Annotated[
        Path | None, typer.Option("--reference", metavar="FILE", help="The sound trace to compare traces with (.s2p).")
    ] = None

    def with_reference(self, files: list[Path]) -> list[Path]:
        """Return all the files to read. The reference comes first, so that it keeps a name which another shares."""
        return [self.reference, *(file for file in files if file != self.reference)] if self.reference else files

    def options(self) -> "ReadOptions":
        """Return the reading options that these flags stand for."""
        from coilwatch.intake.reading import DateOrder, ReadOptions, parse_column_mappings

        if self.day_first and self.month_first:
            raise InputError("give --day-first or --month-first, not both")
        if self.decimal is not None and self.decimal not in _DECIMAL_MARKS:
            raise InputError(f'--decimal takes "," or ".", not {self.decimal!r}')
        if self.source is not None and self.source not in _SOURCES:
            raise InputError(f"--source takes laboratory, monitor or field, not {self.source!r}")
        date_order: DateOrder | None = None
        if self.day_first:
            date_order = "day_first"
        elif self.month_first:
            date_order = "month_first"
        return ReadOptions(
            date_order=date_order,
            columns=parse_column_mappings(self.mappings or ()),
            decimal=_DECIMAL_MARKS.get(self.decimal or ""),
            encoding=self.encoding,
            default_asset=(self.asset or "").strip() or None,
            default_date=self.day,
            source=_SOURCES.get(self.source or ""),
            trace_position=self.position,
            reference_trace=self.reference.name if self.reference else None,
            layout=self.layout,
        )


def with_reading_flags(*more: str) -> Callable[[Command], Command]:
    """Offer the usual reading flags and `more` fields of `ReadingFlags`, as the command's first argument."""
    offered = [each for each in signature(ReadingFlags).parameters.values() if each.name in (*_ALWAYS_OFFERED, *more)]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(**given: Any) -> None:
            flags = ReadingFlags(**{each.name: given.pop(each.name) for each in offered})
            command(flags, **given)

        # typer makes a command's options from its signature.
        _flags, *own = signature(command).parameters.values()
        run.__signature__ = Signature([*own, *offered])  # type: ignore[attr-defined]
        return run

    return decorate


def keep_mapping(options: "ReadOptions", local_knowledge: Path | None, tables: Sequence["TableReport"] = ()) -> None:
    """Save the mappings for `--keep-map`. Call it after the files have been read, with their `tables`."""
    from coilwatch.intake.layouts.keeping import keep_mappings
    from coilwatch.knowledge.local import knowledge_folder

    if not options.columns:
        raise InputError("--keep-map needs at least one --map")
    path = keep_mappings(
        options.columns, tables, knowledge_folder(local_knowledge), coilwatch.load_knowledge(local_knowledge)
    )
    warn(f"Kept the mapping in {path}")


def print_mapping(tables: Sequence["TableReport"], *, full: bool = False) -> None:
    """Print how each table was read: briefly to standard error or, with `full`, as a table to standard output."""
    for table in tables:
        heading = f"{table.name}: {table.kind} ({table.format}), {counted(table.rows, 'row')}"
        if full:
            say(heading)
            taken = [(each.header, _meaning(each), each.unit, each.reason, each.note) for each in table.columns]
            print_table(("Column", "Read as", "Unit", "By", "Note"), taken)
            say("".join(f"{label.capitalize()}: {', '.join(headers)}\n" for label, headers in _left_out(table).items()))
            continue
        warn(heading)
        warn(f"  read: {', '.join(_brief_list(table.columns)) or 'nothing'}")
        for label, headers in _left_out(table).items():
            most = len(headers) if label == _UNREAD else _MOST_NAMED
            warn(f"  {label}: {first_few([header[:40] for header in headers], most)}")


def print_pdf_values(reading: "Reading") -> None:
    """Print every value that came from a PDF to standard error, for the user to check against the report."""
    if reading.pdf_values:
        warn("Read from PDF; check these values against the report:")
    for each in reading.pdf_values:
        place = ", ".join(filter(None, (each.asset_id, each.taken, each.position)))
        warn(f"  {place}: {'; '.join(each.values)}")


def _left_out(table: "TableReport") -> dict[str, list[str]]:
    """Return the columns that were not read, under the reason."""
    not_needed = [header for header in table.ignored if header not in table.unread and header not in table.dropped]
    groups = {
        "ignored, as empty or not needed": not_needed,
        "ignored, as you asked": table.dropped,
        _UNREAD: table.unread,
    }
    return {label: headers for label, headers in groups.items() if headers}


def _meaning(column: "ColumnReport") -> str:
    title = column.title or column.taken_as
    if column.tank:
        title += f" of {column.tank}"
    return f"{title} at {column.position}" if column.position else title


def _brief_list(columns: Sequence["ColumnReport"]) -> list[str]:
    """Return a few words on each column. Of the many positions of one exam, only the first is spelled out."""
    groups: dict[object, list[ColumnReport]] = {}
    for index, column in enumerate(columns):
        groups.setdefault((column.taken_as, column.unit) if column.position or column.tank else index, []).append(
            column
        )
    return [_briefly(first) + (f" and {len(rest)} more like it" if rest else "") for first, *rest in groups.values()]


def _briefly(column: "ColumnReport") -> str:
    is_own_name = column.header.casefold() in (column.taken_as, _meaning(column).casefold())
    name = column.header if is_own_name else f"{column.header} as {_meaning(column)}"
    return f"{name} [{column.unit}]" if column.unit else name


@app.command()
def template(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Which ones. [default: all]")] = None,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Write them here.")] = Path("templates"),
    knowledge: LocalKnowledge = None,
) -> None:
    """Write blank CSV files to fill in: results, nameplates, series and events."""
    import csv

    from coilwatch.intake.templates import template_headers

    templates = template_headers(coilwatch.load_knowledge(knowledge))
    if unknown := [name for name in names or () if name not in templates]:
        raise InputError(f"there is no template {unknown[0]!r}; there are {', '.join(templates)}")
    out.mkdir(parents=True, exist_ok=True)
    for name in names or templates:
        path = out / f"{name}.csv"
        if path.exists():
            warn(f"{path} is already there, and was left as it is")
            continue
        with path.open("x", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerow(templates[name])
        say(path)
