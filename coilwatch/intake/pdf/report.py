"""Takes a PDF to the layouts of its tables, by way of plain tables for the usual reader."""

from collections import Counter
from collections.abc import Sequence

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import Grid, shown
from coilwatch.intake.pdf.found import Doubt, PlainTable
from coilwatch.intake.pdf.labels import LabelsInForce
from coilwatch.intake.pdf.measurements import MeasurementReader
from coilwatch.intake.pdf.pages import OTHER_WAYS, read_pages
from coilwatch.intake.pdf.rows import Row, rows_of
from coilwatch.intake.pdf.samples import SampleReader
from coilwatch.intake.pdf.wording import TEMPERATURE, Wording
from coilwatch.intake.reading import Upload
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.recognition import FoundTable, layouts_of
from engine.asset import DataNote

_MOST_REASONS = 5


def pdf_layouts(upload: Upload, naming: Naming, warnings: list[str], seen: list[FoundTable]) -> list[Layout]:
    """Return the layout of each table of results in a report, or refuse a report that has none."""
    pages = read_pages(upload.name, upload.content)
    doubts = [Doubt(page.number, "is a scan, and was not read") for page in pages if page.is_scan]
    tables = _tables(rows_of(pages), Wording(naming), doubts)
    layouts: list[Layout] = []
    refusals = []
    for table, grid in zip(tables, _grids(upload.name, tables), strict=True):
        try:
            found = layouts_of(upload, naming, warnings, seen=seen, grids=[grid])
        except InputError as refusal:
            refusals.append(refusal)
            found = []
        results = [layout for layout in found if layout.kind.endswith("results")]
        if not results:
            doubts.append(Doubt(table.page, f"the table headed {', '.join(table.headers[:4])} was not understood"))
        layouts += results
    notes = {DataNote(doubt.message, upload.name, column=f"page {doubt.page}"): doubt for doubt in doubts}
    if not layouts:
        reasons = [*map(str, refusals), *map(_worded, notes)][:_MOST_REASONS]
        problem = f"{upload.name}: no table of results was recognised in the PDF. {OTHER_WAYS}"
        raise InputError("\n".join([problem, *reasons]), *(refusals[0].hints if refusals else ()))
    warnings += map(_worded, notes)
    lost = [note for note, doubt in notes.items() if doubt.loses_results]
    for layout in layouts:
        layout.pdf_losses = lost
    return layouts


def _worded(note: DataNote) -> str:
    return f"{note.file}, {note.column}: {note.message}"


def _tables(rows: list[Row], wording: Wording, doubts: list[Doubt]) -> list[PlainTable]:
    """Go down the report, and give each table the labels that hold at its place."""
    of_samples: list[PlainTable] = []
    of_measurements: list[PlainTable] = []
    labels = LabelsInForce(wording)
    samples, measurements = SampleReader(wording, doubts), MeasurementReader(wording, doubts)
    above: list[Row] = []
    index = 0
    while index < len(rows):
        if body := samples.body_at(rows, index):
            found = samples.tables_of(body, above)
            heading = [row for table in found for row in table.heading_rows]
            above = [row for row in above if row not in heading]
            in_force = labels.after(above)
            for plain in filter(None, (samples.read(table, in_force) for table in found)):
                _add_exams(of_samples, plain)
        elif not samples.is_heading_at(rows, index) and (table := measurements.table_at(rows, index, above)):
            body = table.body
            above = [row for row in above if row not in table.header_rows]
            measurements.read(table, labels.after(above), of_measurements)
        else:
            above.append(rows[index])
        if body:
            doubts += _stray_results(above, wording)
            above = []
        index += len(body) or 1
    doubts += _stray_results(above, wording)
    return [*of_samples, *of_measurements]


def _stray_results(rows: list[Row], wording: Wording) -> list[Doubt]:
    """Return a doubt for each row outside every table that has a number beside the name of an exam or a part."""
    doubts = []
    for row in rows:
        name, *others = (box.text for box in row.boxes)
        if not others:
            name, *others = (piece.strip() for piece in name.split(":", 1))
        exams = {match.target for text in (name, *others[:-1]) if (match := wording.exam(text))}
        parts = (wording.vocabulary.part_tests.finder.in_cell("position", text) for text in (name, *others[:1]))
        is_of_a_part = len(others) > 1 and any(part and not part.name for part in parts)
        if any(map(wording.is_result, others)) and (exams - {TEMPERATURE} or is_of_a_part):
            doubts.append(Doubt(row.page, f"{shown(row.text)} stands outside the tables, and was not read"))
    return doubts


def _add_exams(tables: list[PlainTable], new: PlainTable) -> None:
    """Add a table, or put its columns beside those of the last one if it has further exams of the same samples."""
    if tables and len(tables[-1].rows) == len(new.rows):
        last = tables[-1]
        known = dict(zip(last.headers, zip(*last.rows, strict=True), strict=True))
        columns = list(zip(new.headers, zip(*new.rows, strict=True), strict=True))
        if new.keys == last.keys and all(known.get(header, cells) == cells for header, cells in columns):
            added = [(header, cells) for header, cells in columns if header not in known]
            last.headers += [header for header, _ in added]
            for index, row in enumerate(last.rows):
                row += [cells[index] for _, cells in added]
            return
    tables.append(new)


def _grids(name: str, tables: Sequence[PlainTable]) -> list[Grid]:
    """Name each table after the page on which it starts, as a workbook's are named after their sheets."""
    grids = []
    on_page: Counter[int] = Counter()
    for table in tables:
        on_page[table.page] += 1
        place = f"page {table.page}" + (f", table {on_page[table.page]}" if on_page[table.page] > 1 else "")
        titles = [[title] for title in table.titles]
        grids.append(Grid(f"{name} [{place}]" if len(tables) > 1 else name, [*titles, table.headers, *table.rows]))
    return grids
