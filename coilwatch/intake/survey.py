"""Shows every column of some files with a few of its values, so that a user can say what each one holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import Cell, is_blank, text_of
from coilwatch.intake.fleet_reader import read_with
from coilwatch.intake.reading import ColumnReport, Reading, ReadOptions, Upload
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.recognition import FoundTable
from signatures.schema.knowledge import Knowledge

_SAMPLES, _SAMPLE_LENGTH = 3, 30
_MOST_NAMES = 100


@dataclass(frozen=True, slots=True)
class ColumnView:
    """A column, or an exam's name in a long table. `key` names it in `ReadOptions.columns`."""

    key: str
    samples: list[str]
    read: ColumnReport
    """Its `taken_as` is empty if the column was not read."""


@dataclass(frozen=True, slots=True)
class TableView:
    """A table as it was found. `kind` is empty if it could not be read, and `headers` if it has none."""

    label: str
    kind: str
    rows: int
    headers: list[str]
    columns: list[ColumnView]


@dataclass(frozen=True, slots=True)
class Survey:
    """The tables in some files, with either their reading or the reason why they are refused."""

    tables: list[TableView]
    reading: Reading | None
    refusal: InputError | None = None


def survey_files(uploads: Sequence[Upload], knowledge: Knowledge, options: ReadOptions) -> Survey:
    """Read the files, and describe their columns even if they are refused."""
    naming = Naming(knowledge, options)
    seen: list[FoundTable] = []
    reading = refusal = None
    try:
        reading = read_with(uploads, naming, seen)
    except InputError as error:
        refusal = error
    return Survey([_view(found, naming) for found in seen], reading, refusal)


def _view(found: FoundTable, naming: Naming) -> TableView:
    table, layout = found.table, found.layout
    columns = [
        ColumnView(f"{table.label}#{index + 1}", samples, _read_as(found, index, naming))
        for index, header in enumerate(table.headers)
        if (samples := _samples(table.columns[index])) or header
    ]
    if layout and layout.kind == "long results":
        columns += _exam_names(layout)
    headers = list(map(str, table.headers)) if table.has_header else []
    return TableView(table.label, layout.kind if layout else "", len(table.rows), headers, columns)


def _read_as(found: FoundTable, index: int, naming: Naming) -> ColumnReport:
    """Return what a column was read as. In a table that could not be read, that is what its header means alone."""
    header = found.table.headers[index]
    name = str(header) or f"#{index + 1}"
    if found.layout:
        columns = (column for column in found.layout.columns if column.index == index)
        return next((found.layout.report_column(column, naming) for column in columns), ColumnReport(name, ""))
    for match in naming.matches(header):
        unit = match.unit.name if match.unit else naming.vocabulary.quantities[match.target].unit
        return ColumnReport(name, match.target.id, unit or "", position=str(match.part))
    return ColumnReport(name, "")


def _exam_names(layout: Layout) -> list[ColumnView]:
    values: dict[Cell, list[Cell]] = {}
    for name, value in zip(layout.cells("exam"), layout.cells("value"), strict=True):
        if len(own := values.setdefault(name, [])) < _SAMPLES and value != "":
            own.append(value)
    read = {report.header: report for report in reversed(layout.exams_named)}
    names = {text_of(name): own for name, own in islice(values.items(), _MOST_NAMES) if text_of(name)}
    return [ColumnView(name, _samples(own), read.get(name, ColumnReport(name, ""))) for name, own in names.items()]


def _samples(cells: Sequence[Cell]) -> list[str]:
    filled = (cell for cell in dict.fromkeys(cells) if not is_blank(cell))
    return [text_of(cell)[:_SAMPLE_LENGTH] for cell in islice(filled, _SAMPLES)]
