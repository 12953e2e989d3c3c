"""What the reader takes and what it gives back."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Literal, Protocol, get_args

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.parts import as_position
from coilwatch.fleet.values import as_day, as_mapping, as_name, briefly, require
from coilwatch.wording import counted
from engine.asset import Source as SampleSource

DateOrder = Literal["day_first", "month_first"]
DecimalMark = Literal[".", ","]
TableKind = Literal["results", "long results", "nameplates", "series", "events", "traces", "notes", "work"]


@dataclass(frozen=True, slots=True)
class Upload:
    """A file that is already in memory. For a table that was given in Python, `rows` takes the place of `content`."""

    name: str
    content: bytes = field(repr=False)
    rows: Sequence[Sequence[str | float | datetime]] | None = field(default=None, repr=False)


class DataFrame(Protocol):
    """A pandas or polars DataFrame. Neither library has to be installed."""

    @property
    def columns(self) -> Any:
        """The headers."""


MemoryTable = DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]]
Source = str | os.PathLike[str] | Upload | MemoryTable


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadOptions:
    """Answers to what a file or table may leave open.

    Parameters
    ----------
    date_order : {"day_first", "month_first"}, optional
        For dates such as 03/04/2024, where no other date in the column settles it.
    columns : dict of str to str, optional
        Header and meaning. The meaning is an exam or field, with a unit if needed ("furfural ppb"), or "ignore".
        In place of the header, "#3" names the third column, and "lab.csv#3" that of one file.
    default_date : date, optional
        For rows that have no date.
    default_asset : str, optional
        For rows that name no asset.
    decimal : {".", ","}, optional
        For numbers such as 1,234, where no other number in the table settles it.
    encoding : str, optional
        For a text file that is not Unicode, such as "cp1250".
    source : {"laboratory", "monitor", "field"}, optional
        Who measured the rows that do not say. Default: a monitor for results that come every day or more often,
        else the laboratory for tests of the oil and the field for all others.
    trace_position : str, optional
        The connection and tap of Touchstone files that name none, such as "H1-H0 open tap 3".
    reference_trace : str, optional
        The name, without its folder, of the Touchstone file that the others are compared with.
    layout : str, optional
        The name of a saved layout to read with, even where its `when_headers` do not fit.

    Examples
    --------
    >>> options = coilwatch.ReadOptions(date_order="day_first", default_asset="T1")
    >>> fleet = coilwatch.read_table([{"date": "03/04/2024", "h2": 20}], options=options).fleet
    >>> fleet.histories["T1"].samples[0].taken.month
    4
    """

    date_order: DateOrder | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    default_date: date | None = None
    default_asset: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    source: SampleSource | None = None
    trace_position: str | None = None
    reference_trace: str | None = None
    layout: str | None = None

    def __post_init__(self) -> None:
        for name, kind in (("date_order", DateOrder), ("decimal", DecimalMark), ("source", SampleSource)):
            choices = get_args(kind)
            if getattr(self, name) not in (None, *choices):
                raise InputError(f"{name}: {briefly(getattr(self, name))} is not {' or '.join(map(repr, choices))}")
        columns = as_mapping(self.columns, "columns")
        converted: dict[str, object] = {
            "columns": {as_name(header, "columns"): as_name(meaning, "columns") for header, meaning in columns.items()},
            "default_date": as_day(self.default_date, "default_date"),
            "trace_position": as_position(self.trace_position),
        }
        for name in ("default_asset", "reference_trace", "layout"):
            if getattr(self, name) is not None:
                converted[name] = as_name(getattr(self, name), name)
        for name, value in converted.items():
            object.__setattr__(self, name, value)


def options_or_default(options: ReadOptions | None) -> ReadOptions:
    """Return the options that a caller gave, or the default ones."""
    return ReadOptions() if options is None else require(options, ReadOptions, "options")


def parse_column_mappings(lines: Iterable[str]) -> dict[str, str]:
    """Return `ReadOptions.columns` from texts of the form HEADER=EXAM."""
    columns = {}
    for line in lines:
        header, _, meaning = (part.strip() for part in line.rpartition("="))
        if not (header and meaning):
            raise InputError(f'map a column as HEADER=EXAM, such as "Wasserstoff=h2", not {line[:60]!r}')
        columns[header] = meaning
    return columns


@dataclass(frozen=True, slots=True)
class ColumnReport:
    """`taken_as` is the id of an exam or field, and `title` its name. `unit` is the one that it was read in."""

    header: str
    taken_as: str
    unit: str = ""
    note: str = ""
    position: str = ""
    title: str = field(default="", compare=False)
    tank: str = ""
    reason: str = field(default="", compare=False)
    """Where the meaning comes from: "header", "mapping", or "layout" and its name."""


@dataclass(frozen=True, slots=True)
class TableReport:
    """How one file, or one sheet of a workbook, was read."""

    name: str
    kind: TableKind
    format: str
    rows: int
    columns: list[ColumnReport]
    ignored: list[str]
    headers: list[str] = field(default_factory=list)
    """All of them, in order. Empty for a table without a header row."""
    unread: list[str] = field(default_factory=list)
    """Those of `ignored` that hold something which was not understood."""
    dropped: list[str] = field(default_factory=list)
    """Those of `ignored` that a mapping or a site's layout leaves out. The rest are empty, or known and not needed."""
    saved_layout: str = ""
    """The name of the site's own layout that it was read with, if any."""


@dataclass(frozen=True, slots=True)
class PdfValues:
    """A sample or a nameplate that came from a PDF, in words, for a person to check against the report."""

    asset_id: str
    taken: str
    position: str
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Reading:
    """What `read_files` or `read_table` found.

    Attributes
    ----------
    fleet : Fleet
        The assets and their data.
    tables : list of TableReport
        For each table: its `kind`, what its `columns` were read as, and the headers that were `ignored`.
    pdf_values : list of PdfValues
        All that came from PDFs: each has an `asset_id`, when it was `taken`, a `position`, and its `values` as text.

    Examples
    --------
    >>> coilwatch.read_table([{"asset": "T1", "date": "2026-05-04", "h2": 20, "van": "red"}]).tables[0].ignored
    ['van']
    """

    fleet: Fleet
    tables: list[TableReport]
    pdf_values: list[PdfValues] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"<Reading: {counted(len(self.tables), 'table')}, {self.fleet.describe()}>"
