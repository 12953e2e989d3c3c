"""Shows every column of some files with a few of its values, so that a user can say what each one holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import Cell, is_blank, text_of
from coilwatch.intake.fleet_reader import read_with
from coilwatch.intake.layouts.families import Family, find_families
from coilwatch.intake.reading import ColumnReport, Reading, ReadOptions, Upload
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.recognition import FoundTable
from signatures.schema.knowledge import Knowledge
from signatures.schema.layouts import SavedLayout

_SAMPLES, _SAMPLE_LENGTH = 3, 30
_MOST_NAMES = 100


@dataclass(frozen=True, slots=True)
class ColumnView:
    """A column, or an exam's name in a long table. `key` names it in `ReadOptions.columns`."""

    key: str
    samples: list[str]
    read: ColumnReport
    """Its `taken_as` is empty if the column was not read."""
    index: int | None = None
    """None for an exam's name."""
    is_unread: bool = False
    """It holds something that was not understood. A column that is empty, dropped or not needed does not."""


@dataclass(frozen=True, slots=True)
class TableView:
    """A table as it was found. `kind` is empty if it could not be read, and `headers` if it has none."""

    label: str
    kind: str
    rows: int
    headers: list[str]
    columns: list[ColumnView]
    families: list[Family]
    """Among the columns that neither their header nor a saved layout explains."""
    is_from_pdf: bool = False


@dataclass(frozen=True, slots=True)
class Survey:
    """The tables in some files, with either their reading or the reason why they are refused."""

    tables: list[TableView]
    reading: Reading | None
    refusal: InputError | None = None


def survey_files(
    uploads: Sequence[Upload], knowledge: Knowledge, options: ReadOptions, on_trial: Sequence[SavedLayout] = ()
) -> Survey:
    """Read the files, and describe their columns even if they are refused."""
    naming = Naming(knowledge, options, on_trial=on_trial)
    seen: list[FoundTable] = []
    reading = refusal = None
    try:
        reading = read_with(uploads, naming, seen)
    except InputError as error:
        refusal = error
    return Survey([_view(found, naming) for found in seen], reading, refusal)


def _view(found: FoundTable, naming: Naming) -> TableView:
    table, layout = found.table, found.layout
    columns, open_headers = [], [""] * len(table.headers)
    for index, header in enumerate(table.headers):
        samples, read = _samples(table.columns[index]), _read_as(found, index, naming)
        is_unread = bool(samples) and not read.taken_as and not naming.is_left_out_on_purpose(header)
        if is_unread and layout and layout.is_accounted:
            is_unread = read.header in layout.unread
        if samples or header:
            columns.append(ColumnView(f"{table.label}#{index + 1}", samples, read, index, is_unread))
        reason = naming.reason(header)
        if table.has_header and (
            is_unread or reason == "mapping" or (reason == "header" and not (samples or read.taken_as))
        ):
            open_headers[index] = str(header)
    filled = {column.index for column in columns if column.samples}
    families = [family for family in find_families(open_headers, naming.vocabulary) if filled & family.parts.keys()]
    if layout and layout.kind == "long results":
        columns += _exam_names(layout)
    headers = list(map(str, table.headers)) if table.has_header else []
    is_from_pdf = layout is not None and layout.pdf_losses is not None
    return TableView(
        table.label, layout.kind if layout else "", len(table.rows), headers, columns, families, is_from_pdf
    )


def _read_as(found: FoundTable, index: int, naming: Naming) -> ColumnReport:
    """Return what a column was read as. In a table that could not be read, that is what its header means alone."""
    header = found.table.headers[index]
    name = str(header) or f"#{index + 1}"
    if found.layout:
        # A serial number that names the asset has two meanings, and implies the other.
        own = [column for column in found.layout.columns if column.index == index]
        columns = sorted(own, key=lambda column: column.target.id != "serial")
        return next((found.layout.report_column(column, naming) for column in columns), ColumnReport(name, ""))
    for match in naming.matches(header):
        if match.terse and not naming.is_mapped(header):
            break  # Without a table to bear it out, a short name means nothing.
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
    return [
        ColumnView(name, _samples(own), read.get(name, ColumnReport(name, "")), is_unread=name in layout.unread)
        for name, own in names.items()
    ]


def _samples(cells: Sequence[Cell]) -> list[str]:
    filled = (cell for cell in dict.fromkeys(cells) if not is_blank(cell))
    return [text_of(cell)[:_SAMPLE_LENGTH] for cell in islice(filled, _SAMPLES)]
