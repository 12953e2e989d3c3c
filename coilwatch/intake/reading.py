"""What the reader takes and what it gives back."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from coilwatch.fleet import Fleet

DateOrder = Literal["day_first", "month_first"]
DecimalMark = Literal[".", ","]
TableKind = Literal["results", "long results", "nameplates", "series", "events", "traces", "notes"]


@dataclass(frozen=True, slots=True)
class Upload:
    """A file that is already in memory."""

    name: str
    content: bytes = field(repr=False)


Source = str | os.PathLike[str] | Upload


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadOptions:
    """Answers to what a file may leave open."""

    date_order: DateOrder | None = None
    """For dates such as 03/04/2024, where no other date in the column settles it."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Header -> an exam or field, with a unit if need be ("furfural ppb"), or "ignore"."""
    default_date: date | None = None
    default_asset: str | None = None
    decimal: DecimalMark | None = None
    """For numbers such as 1,234, where no other number in the table settles it."""
    encoding: str | None = None
    """For a text file that is not Unicode."""


@dataclass(frozen=True, slots=True)
class ColumnReport:
    """`taken_as` is the id of an exam or field. `unit` is the one that the column was read in."""

    header: str
    taken_as: str
    unit: str = ""
    note: str = ""


@dataclass(frozen=True, slots=True)
class TableReport:
    """How one file, or one sheet of a workbook, was read."""

    name: str
    kind: TableKind
    format: str
    rows: int
    columns: list[ColumnReport]
    ignored: list[str]


@dataclass(frozen=True, slots=True)
class Reading:
    fleet: Fleet
    tables: list[TableReport]
