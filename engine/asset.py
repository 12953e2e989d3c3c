"""An asset and what is known about it: the input of an assessment."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, NaiveDatetime

from engine.orders import Order, Release
from engine.traces.trace import Trace
from signatures.schema.exams import Source as Source

LoadUnit = Literal["pu", "A", "MVA"]
UNDATED = date.max
SERIES_CHANNELS = (
    *("load", "ambient_c", "top_oil_c", "hot_spot_c", "fan_stage"),
    *("mv_load_pu", "lv_load_pu", "mv_load_mva", "lv_load_mva"),
)


@dataclass(frozen=True, slots=True)
class Asset:
    """One piece of equipment and its nameplate.

    Parameters
    ----------
    id : str
        Its name in the fleet.
    type : str, default "transformer"
        A key of `knowledge.asset_types`, such as "gsu" or "tap_changer".
    nameplate : dict, optional
        Keys of `knowledge.nameplate`, each in its own unit: `kv` in kV, `mva` in MVA, `year` built, and choices
        such as `fluid` and `cooling`. Leave out what is not known. `coilwatch kb list nameplate` lists the fields.

    Examples
    --------
    >>> coilwatch.Asset("T1", nameplate={"kv": 69, "year": 1978, "fluid": "mineral", "cooling": "ONAF"}).type
    'transformer'
    """

    id: str
    type: str = "transformer"
    nameplate: dict[str, float | str | bool] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Sample:
    """The results of one visit.

    Parameters
    ----------
    values : dict
        Exam id and result. A result is a number in the exam's own unit, such as ppm for gases, or a grade word such
        as "abnormal". A value below detection is 0. `coilwatch kb list exams` lists the ids and units.
    taken : datetime, optional
        When it was taken, on the site's clock. Without it, the results count as current. Public functions also take
        a date, a numpy or pandas time, or ISO 8601 text.
    bounds : dict, optional
        Exam id and what the laboratory wrote in place of an exact value, such as "<0.5", "ND" or ">60".
    file : str, optional
        The file that it came from.
    row : int, optional
        Its row in that file.
    rows : dict, optional
        For a table with one row for each value: exam id and its row.
    position : str, optional
        The part that the results belong to, such as "H1", "H phase A tap 3" or "fan 2". It counts only for exams that
        are made on parts. Default: the whole unit.
    source : {"laboratory", "monitor", "field"}, optional
        Who measured it. Default: the laboratory for tests of the oil, and the field for all others.
    entered : datetime, optional
        When a person entered it, in UTC. The store sets it. It orders the entries of one day that have no time, or the
        same time. A row of a laboratory's file has none, because its place in the day is not known.

    Examples
    --------
    >>> sample = coilwatch.Sample({"h2": 20, "c2h2": 0}, taken="2026-05-04", bounds={"c2h2": "<0.5"})
    >>> coilwatch.assess(coilwatch.Asset("T1"), [sample], as_of="2026-06-01").last_tested
    datetime.date(2026, 5, 4)
    """

    values: dict[str, float | str]
    taken: datetime | None = None
    bounds: dict[str, str] = field(default_factory=dict)
    file: str = ""
    row: int | None = None
    rows: dict[str, int] | None = None
    position: str | None = None
    source: Source | None = None
    entered: datetime | None = field(default=None, compare=False)

    def row_of(self, exam_id: str) -> int | None:
        """Return the row of the file that this exam's value came from."""
        return self.rows.get(exam_id, self.row) if self.rows else self.row

    def __reduce__(self) -> tuple[type["Sample"], tuple[object, ...]]:
        # Samples go to worker processes by the million, and a frozen dataclass pickles itself slowly.
        return Sample, (
            self.values,
            self.taken,
            self.bounds,
            self.file,
            self.row,
            self.rows,
            self.position,
            self.source,
            self.entered,
        )


@dataclass(frozen=True, slots=True)
class Event:
    """Work on an asset, or a change of its service. Work touches only the evidence that lies within its scope.

    Parameters
    ----------
    kind : str
        A key of `knowledge.events`, such as "oil_treated", "repaired", "switched_off", "energised" or "retired".
    date : date
        The day of the work.
    note : str, optional
        What was done.
    component : str, optional
        What was repaired or replaced: a key of `knowledge.components`, such as "bushing", "fan" or "other". A repair
        that names none touches no evidence.
    position : str, optional
        Which one, such as "H1" or "fan 2". It is needed where several have results.
    entered : datetime, optional
        When a person entered it, in UTC, as for a `Sample`. Without it, work counts as before the results of its day.
    current_ka, duration_s : float, optional
        The current of a through-fault in kA, and how long it flowed in seconds.

    Examples
    --------
    >>> from datetime import date
    >>> coilwatch.History(events=[coilwatch.Event("oil_treated", date(2024, 6, 1), "Degassed")])
    <History: samples=0, events=1, readings=0, notes=0>
    """

    kind: str
    date: date
    note: str = ""
    component: str | None = None
    position: str | None = None
    entered: datetime | None = field(default=None, compare=False)
    current_ka: float | None = None
    duration_s: float | None = None


@dataclass(frozen=True, slots=True)
class Inspection:
    """Whether an inspection found a fault. `record_inspection` makes one."""

    fault: str
    date: date
    confirmed: bool
    diagnosed: bool = False
    """This and `score` are what the signature said on the day: whether the fault was likely, and how."""
    score: float = 0.0
    knowledge_version: str = ""
    position: str | None = None
    """The part that was inspected. None for all of them."""
    note: str = ""
    who: str = ""
    entered: NaiveDatetime | None = None
    """In UTC."""
    seen: Annotated[frozenset[str] | None, Field(exclude=True)] = None
    """Codes of the results that supported the fault then. Any other is new evidence. None goes by the dates alone."""


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """A logger's readings. A missing reading is NaN, and a missing column is None.

    The engine needs numpy arrays at rising times without repeats. Public functions make those from lists and pandas
    columns in any order.

    Parameters
    ----------
    time : array of datetime64
        The time of each reading.
    load : array of float, optional
        In `load_unit`.
    ambient_c, top_oil_c : array of float, optional
        The temperatures of the air and the top oil, in °C.
    load_unit : {"pu", "A", "MVA"}, default "pu"
        For A or MVA, the nameplate must give `rated_current_a` or `mva`.
    hot_spot_c : array of float, optional
        The measured hot spot in °C, which replaces the calculated one.
    fan_stage : array of float, optional
        0 with the fans off, then 1, 2 and so on.
    mv_load_pu, lv_load_pu, mv_load_mva, lv_load_mva : array of float, optional
        For three windings, the load of the middle and the third one: over its own rating, or in MVA. `load` is then
        the high-voltage winding's.

    Examples
    --------
    >>> series = coilwatch.Series(["2026-05-04 10:00", "2026-05-04 11:00"], load=[0.6, 0.7], ambient_c=[18, 19])
    >>> coilwatch.History(series=series)
    <History: samples=0, events=0, readings=2, notes=0>
    """

    time: NDArray[np.datetime64]
    load: NDArray[np.float64] | None = None
    ambient_c: NDArray[np.float64] | None = None
    top_oil_c: NDArray[np.float64] | None = None
    load_unit: LoadUnit = "pu"
    hot_spot_c: NDArray[np.float64] | None = None
    fan_stage: NDArray[np.float64] | None = None
    mv_load_pu: NDArray[np.float64] | None = None
    lv_load_pu: NDArray[np.float64] | None = None
    mv_load_mva: NDArray[np.float64] | None = None
    lv_load_mva: NDArray[np.float64] | None = None

    def channels(self) -> dict[str, NDArray[np.float64]]:
        """Return the columns of readings that the series has, by name."""
        return {name: values for name in SERIES_CHANNELS if (values := getattr(self, name)) is not None}


@dataclass(frozen=True, slots=True)
class DataNote:
    """Something set aside or doubted in the data, for the report's data-quality section.

    `unread_on` is set where results may be missing from the assessment: it is their day, or `UNDATED`.
    """

    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    unread_on: date | None = None

    @property
    def is_of_unread_column(self) -> bool:
        """Whether what was left unread could hide a fault, as a whole column of results does. No row is then named."""
        return bool(self.unread_on and self.column and self.row is None)

    def __str__(self) -> str:
        place = [self.file, f"row {self.row}" if self.row else "", f"column {self.column}" if self.column else ""]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


@dataclass(slots=True)
class History:
    """Everything that is recorded for one asset, in any order. Excluded samples and values are left out.

    Parameters
    ----------
    samples : list of Sample, optional
        Its results.
    events : list of Event, optional
        Oil treatments, repairs, and changes of service.
    series : Series, optional
        Its load and temperatures.
    notes : list of DataNote, optional
        What was set aside or doubted when the data was read.
    inspections : list of Inspection, optional
        Faults that were confirmed or rejected, in the order in which they were entered.
    known_since : date, optional
        The day on which the asset came on record. An asset that was never tested is due for a test from then.
    orders, releases : list, optional
        The instructions that a store has shown, and those that engineers have released. A store or its export gives
        them.
    traces : list, optional
        Its frequency-response traces. `read_files` gives them from Touchstone files.
    parent_events : list of Event, optional
        For a compartment, the events of its transformer, with which it is switched off and on. A store or a fleet
        gives them.
    parent_in_service : bool, optional
        For a compartment, whether its transformer is in service by the nameplate. `parent_events` overrule it.
        Default: no transformer is known.

    Examples
    --------
    >>> coilwatch.History([coilwatch.Sample({"water": 12}), coilwatch.Sample({"furfural": 0.3})])
    <History: samples=2, events=0, readings=0, notes=0>
    """

    samples: list[Sample] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    series: Series | None = None
    notes: list[DataNote] = field(default_factory=list)
    inspections: list[Inspection] = field(default_factory=list)
    known_since: date | None = field(default=None, compare=False)
    orders: list[Order] = field(default_factory=list, compare=False)
    releases: list[Release] = field(default_factory=list)
    traces: list[Trace] = field(default_factory=list)
    parent_events: list[Event] = field(default_factory=list, compare=False)
    parent_in_service: bool | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        readings = 0 if self.series is None else len(self.series.time)
        counts = {
            "samples": len(self.samples),
            "events": len(self.events),
            "readings": readings,
            "notes": len(self.notes),
        }
        return f"<History: {', '.join(f'{name}={count:,}' for name, count in counts.items())}>"
