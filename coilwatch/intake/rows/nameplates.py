"""Reads the nameplate columns of any table."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from coilwatch.intake.cells.nameplates import TWO_YEARS, NameplateReader, NameplateValue
from coilwatch.intake.cells.text import Cell, UnreadableError, key_of, shown, text_of
from coilwatch.intake.reading import DecimalMark
from coilwatch.intake.rows.builder import FleetBuilder
from coilwatch.intake.rows.identity import DRY_TYPE
from coilwatch.intake.tables.conventions import DecimalMarks, decimal_marks
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import Naming

_ReadCells = tuple[dict[Cell, NameplateValue | None], dict[Cell, str]]
"""The value of each different cell, and the problem with each that has one."""
_SAME_RATING = 0.1
"""69 kV and 72 kV are one voltage class; a larger difference is a contradiction."""


def read_nameplates(
    layout: Layout, ids: Sequence[str], taken: Sequence[datetime | None], naming: Naming, builder: FleetBuilder
) -> None:
    """Add a table's nameplate values to its assets.

    What was said first stands: nameplate tables are read before results, and a newer row before an older one.
    """
    columns = [column for column in layout.columns if column.target.group == "nameplate"]
    if not columns and not layout.rules.hints:
        return
    moments = [moment or datetime.max for moment in taken]
    marks = decimal_marks(layout, naming)
    telling_rows = _without_repeats([ids, *(layout.table.columns[column.index] for column in columns)], moments)
    order = _newest_first(telling_rows, moments)
    for column in columns:
        title = naming.vocabulary.title(column.target)
        if column.is_fallback:
            column.note = f"used only where the main column for “{title}” is empty"
        read = _read_cells(layout, column, telling_rows, marks, naming)
        for index, value in _values(layout, column, ids, order, read, builder):
            nameplate = builder.fleet.assets[ids[index]].nameplate
            if column.is_guess and column.target.id not in nameplate:
                builder.fleet.guessed.setdefault(ids[index], set()).add(column.target.id)
            earlier = nameplate.setdefault(column.target.id, value)
            if not _agree(earlier, value, _SAME_RATING if column.is_fallback else 0):
                problem = f"{_shown(value)} contradicts “{title}” = {_shown(earlier)} given elsewhere; set aside"
                builder.note(ids[index], layout.table.note(problem, index, column.index))
    if layout.rules.hints:
        _infer_from_format_hints(layout, ids, _newest_first(range(len(ids)), moments), builder)


def _without_repeats(columns: list[Sequence[Cell]], moments: list[datetime]) -> list[int]:
    """Return the newest of each group of rows that are alike in these columns. Groups keep the table's order.

    Beside results, a nameplate is repeated on every row.
    """
    newest: dict[tuple[Cell, ...], int] = {}
    for index, cells in enumerate(zip(*columns, strict=True)):
        rival = newest.setdefault(cells, index)
        if moments[index] > moments[rival]:
            newest[cells] = index
    return list(newest.values())


def _newest_first(indices: Iterable[int], moments: list[datetime]) -> list[int]:
    """Sort rows by their time. Rows of the same time keep the table's order."""
    return sorted(sorted(indices), key=moments.__getitem__, reverse=True)


def _values(
    layout: Layout, column: Column, ids: Sequence[str], order: Iterable[int], read: _ReadCells, builder: FleetBuilder
) -> Iterator[tuple[int, NameplateValue]]:
    """Each different thing that the column says of each asset, with the row that says it."""
    cells = layout.table.columns[column.index]
    values, problems = read
    seen = set()
    for index in order:
        cell = cells[index]
        if cell != "" and ids[index] and (said := (ids[index], cell)) not in seen:
            seen.add(said)
            if (value := values.get(cell)) is not None:
                yield index, value
            if cell in problems and builder.fleet.assets[ids[index]].type != DRY_TYPE:
                builder.note(ids[index], layout.table.note(problems[cell], index, column.index))


def _read_cells(layout: Layout, column: Column, indices: list[int], marks: DecimalMarks, naming: Naming) -> _ReadCells:
    """Read each different cell that a nameplate column has in these rows."""
    field_id, cells = column.target.id, layout.table.columns[column.index]
    field = naming.knowledge.nameplate[field_id]
    distinct = list(dict.fromkeys(cells[index] for index in indices))
    mark: DecimalMark = "."
    if field.kind == "number" and field_id != "year":
        highest = field.range[1] / (column.unit.factor if column.unit else 1) if field.range else float("inf")
        mark = marks.of(column.index, distinct, highest)
    reader = NameplateReader(naming.vocabulary, field_id, column.unit, mark)
    values: dict[Cell, NameplateValue | None] = {}
    problems = {}
    for cell in distinct:
        try:
            is_exact_text = layout.is_export and field.kind == "text" and isinstance(cell, str)
            values[cell] = (str(cell) or None) if is_exact_text else reader.read(cell)
            if field_id == "year" and TWO_YEARS.fullmatch(text_of(cell)):
                problems[cell] = f"{shown(cell)} gives two years; the earlier is taken as the year built"
        except UnreadableError as error:
            if field_id not in layout.rules.zero_is_unknown or text_of(cell).strip("0.,"):
                problems[cell] = f"{error}; set aside"
    return values, problems


def _agree(one: NameplateValue, other: NameplateValue, tolerance: float) -> bool:
    if isinstance(one, str) or isinstance(other, str):
        return one == other or key_of(str(one)) == key_of(str(other))
    return abs(one - other) <= tolerance * max(abs(one), abs(other))


def _shown(value: NameplateValue) -> str:
    return shown(value) if isinstance(value, str) else text_of(value)


def _infer_from_format_hints(layout: Layout, ids: Sequence[str], order: list[int], builder: FleetBuilder) -> None:
    """Fill in nameplate fields that a known format only implies, such as a vacuum switch in a model's name."""
    keys = [key_of(header) for header in layout.table.headers]
    for hint in layout.rules.hints:
        field = builder.knowledge.nameplate.get(hint.field)
        if field is None or (field.choices and hint.value not in field.choices):
            continue
        for cells in (layout.table.columns[keys.index(key)] for key in map(key_of, hint.columns) if key in keys):
            fitting = _cells_containing(cells, hint.contains)
            newest = {ids[index]: cells[index] for index in reversed(order) if ids[index] and cells[index] != ""}
            for asset_id, cell in newest.items():
                asset = builder.fleet.assets[asset_id]
                if cell in fitting and (not hint.types or asset.type in hint.types):
                    asset.nameplate.setdefault(hint.field, hint.value)


def _cells_containing(cells: Sequence[Cell], words: Sequence[str]) -> set[Cell]:
    return {cell for cell in set(cells) if any(key_of(word) in key_of(text_of(cell)) for word in words)}
