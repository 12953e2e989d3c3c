"""Recasts a laboratory's report on one asset as a plain table: labels above it, or samples that run across the page."""

import re
from dataclasses import replace
from itertools import zip_longest

from coilwatch.intake.cells.dates import DateReader
from coilwatch.intake.cells.text import Cell, Grid, UnreadableError, is_blank, key_of, shown, text_of
from coilwatch.intake.tables.finder import Row, Table
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import Target

_ASSET, _DATE = Target("field", "asset"), Target("field", "date")
_IDENTIFYING = {_ASSET, Target("nameplate", "serial"), Target("nameplate", "unit")}
_LABELLED = {_ASSET, _DATE, Target("field", "type"), Target("field", "tank")}
_TALLEST_TURNED, _WIDEST_TURNED = 300, 1000
_FEWEST_EXAMS = 3
_NAMES_A_TRANSFORMER = re.compile(r"\b(?:t|tr|tx|trf|trafo|xfmr|transformer|gsu|unit)[-_ #]*\d{1,3}[a-z]?\b", re.I)


def with_labels(table: Table, naming: Naming) -> Table:
    """Where no column names the asset, labels such as "Asset: T1" above the header hold for every row."""
    present = {match.target for header in table.headers for match in naming.matches(header)}
    if _ASSET in present:
        return table
    labels: dict[str, Cell] = {}
    for name, value in (pair for row in table.above for pair in _labels(row)):
        targets = {match.target for match in naming.matches(name)} - present
        if any(target in _LABELLED or target.group == "nameplate" for target in targets):
            labels.setdefault(name, value)
    if not any(match.target in _IDENTIFYING for name in labels for match in naming.matches(name)):
        # Above a list of many assets' results, a plain "Date" is the day of printing.
        labels = {
            name: value for name, value in labels.items() if _has(naming, name, _DATE) and "sampl" in key_of(name)
        }
    columns = [[value] * len(table.rows) for value in labels.values()]
    return replace(table, headers=[*table.headers, *labels], columns=[*table.columns, *columns])


def with_sheet_name(table: Table, sheet: str, naming: Naming) -> Table:
    """A sheet named like "T1" that holds one dated history and names no asset is that transformer's."""
    present = {match.target for header in table.headers for match in naming.matches(header)}
    is_named = present & {*_IDENTIFYING, Target("nameplate", "name")} or naming.options.default_asset
    if is_named or _DATE not in present or not _NAMES_A_TRANSFORMER.search(sheet):
        return table
    table.notes.append(table.note(f"names no asset, and was taken to be about {shown(sheet)}, as its sheet is named"))
    return replace(table, headers=[*table.headers, "asset"], columns=[*table.columns, [sheet] * len(table.rows)])


def _labels(row: Row) -> list[tuple[str, Cell]]:
    cells = [cell for cell in row if not is_blank(cell)]
    pairs: list[tuple[str, Cell]] = []
    for cell, following in zip_longest(cells, cells[1:]):
        name, colon, value = text_of(cell).partition(":")
        if value.strip():
            pairs.append((name, value.strip()))
        elif following is not None and (colon or len(cells) == 2) and not text_of(following).endswith(":"):
            pairs.append((name, following))
    return pairs


def turned(grid: Grid, naming: Naming) -> Table | None:
    """The table, if exams run down the first column and each further column is a dated or named sample."""
    if len(grid.rows) > _TALLEST_TURNED or not 2 <= max(map(len, grid.rows), default=0) <= _WIDEST_TURNED:
        return None
    columns = [(n, cells) for n, cells in enumerate(zip_longest(*grid.rows, fillvalue=""), 1) if any(cells)]
    if len(columns) < 2:
        return None
    names = [text_of(cell) for cell in columns[0][1]]
    exams = [row for row, name in enumerate(names) if _is_exam(naming, name)]
    if len(exams) < _FEWEST_EXAMS or len({names[row] for row in exams}) < len(exams):
        return None
    samples = [(number, cells) for number, cells in columns[1:] if any(cells[row] != "" for row in exams)]
    if any(_has(naming, text_of(cell), Target("field", "value")) for _, cells in samples for cell in cells[: exams[0]]):
        return None
    for number, cells in list(samples):
        if sum(key_of(text_of(cells[row])) in naming.vocabulary.unit_keys for row in exams) > len(exams) / 2:
            samples.remove((number, cells))
            for row in exams:
                names[row] += f" ({text_of(cells[row])})" if key_of(text_of(cells[row])) else ""
    key_row = _key_row(names, samples, exams[0], naming)
    if key_row is None:
        return None
    if 2 * sum(_is_exam(naming, text_of(cells[key_row])) for _, cells in samples) > len(samples):
        return None  # That is a plain header, above assets with names such as H2.
    if not _has(naming, names[key_row], _ASSET):
        names[key_row] = names[key_row] if _has(naming, names[key_row], _DATE) else "date"
        samples = [(number, cells) for number, cells in samples if _is_date(cells[key_row], naming)]
    samples = [(number, cells) for number, cells in samples if not is_blank(cells[key_row])]
    kept = [row for row, name in enumerate(names) if name and (row >= key_row or _is_filled(row, samples))]
    return Table(
        grid.name,
        [names[row] for row in kept],
        [[cells[row] for _, cells in samples] for row in kept],
        [number for number, _ in samples],
        grid.delimiter,
        above=[grid.rows[row] for row in range(key_row) if row not in kept],
        turned_from=[row + 1 for row in kept],
    )


Samples = list[tuple[int, tuple[Cell, ...]]]


def _key_row(names: list[str], samples: Samples, first_exam: int, naming: Naming) -> int | None:
    """The row that tells the samples apart: the fullest row of dates, or else of assets."""
    dates = {row: sum(_is_date(cells[row], naming) for _, cells in samples) for row in range(first_exam)}
    dated = [
        row for row, count in dates.items() if count and (_has(naming, names[row], _DATE) or row == first_exam - 1)
    ]
    if dated:
        return max(dated, key=dates.__getitem__)
    named = (row for row in range(first_exam) if _has(naming, names[row], _ASSET))
    return next((row for row in named if samples and _is_filled(row, samples)), None)


def _is_filled(row: int, samples: Samples) -> bool:
    return all(not is_blank(cells[row]) for _, cells in samples)


def _has(naming: Naming, name: str, target: Target) -> bool:
    return any(match.target == target for match in naming.matches(name))


def _is_exam(naming: Naming, name: str) -> bool:
    return any(match.target.group == "exam" for match in naming.matches(name))


def _is_date(cell: Cell, naming: Naming) -> bool:
    reader: DateReader = naming.dates
    try:
        reader.read(cell)
    except UnreadableError:
        return False
    return True
