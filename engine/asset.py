"""An asset and what is known about it: the input of an assessment."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

import numpy as np
from numpy.typing import NDArray

LoadUnit = Literal["pu", "A", "MVA"]


@dataclass(frozen=True, slots=True)
class Asset:
    """`type` is a key of the knowledge base's `asset_types`, and `nameplate` holds keys of its `nameplate`.

    Choices are in their canonical spelling: `{"kv": 69, "year": 1978, "fluid": "mineral", "cooling": "ONAF"}`.
    A field that is not known is left out.
    """

    id: str
    type: str = "transformer"
    nameplate: dict[str, float | str | bool] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Sample:
    """The results of one visit: exam id -> a number in the exam's unit, or a grade word.

    Without `taken` the results count as current. A value below detection is 0, and `bounds` keeps what the
    laboratory wrote ("<0.5", "ND", ">60").
    """

    values: dict[str, float | str]
    taken: datetime | None = None
    bounds: dict[str, str] = field(default_factory=dict)
    file: str = ""
    row: int | None = None
    rows: dict[str, int] | None = None
    """From a table with a row for each value: exam id -> its row."""

    def row_of(self, exam_id: str) -> int | None:
        return self.rows.get(exam_id, self.row) if self.rows else self.row

    def __reduce__(self) -> tuple[type["Sample"], tuple[object, ...]]:
        # Samples go to worker processes by the million, and a frozen dataclass pickles itself slowly.
        return Sample, (self.values, self.taken, self.bounds, self.file, self.row, self.rows)


@dataclass(frozen=True, slots=True)
class Event:
    """`kind` is a key of the knowledge base's `events`."""

    kind: str
    date: date
    note: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Logger readings at rising times with no repeats. A missing reading is NaN; a missing column is None."""

    time: NDArray[np.datetime64]
    load: NDArray[np.float64] | None = None
    ambient_c: NDArray[np.float64] | None = None
    top_oil_c: NDArray[np.float64] | None = None
    load_unit: LoadUnit = "pu"


@dataclass(frozen=True, slots=True)
class DataNote:
    """Something set aside or doubted in the data, for the report's data-quality section."""

    message: str
    file: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        place = [self.file, f"row {self.row}" if self.row else "", f"column {self.column}" if self.column else ""]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


@dataclass(slots=True)
class History:
    """Everything recorded for one asset, in any order. Excluded samples and values are left out."""

    samples: list[Sample] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    series: Series | None = None
    notes: list[DataNote] = field(default_factory=list)
