"""Turns what a laboratory's report says around its table, in labels or the sheet's name, into columns."""

import re
from dataclasses import replace
from itertools import zip_longest

from coilwatch.intake.cells.text import Cell, is_blank, key_of, shown, text_of
from coilwatch.intake.tables.finder import Row, Table
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import Target

_ASSET, _DATE = Target("field", "asset"), Target("field", "date")
_IDENTIFYING = {_ASSET, Target("nameplate", "serial"), Target("nameplate", "unit")}
_LABELLED = {_ASSET, _DATE, Target("field", "type"), Target("field", "tank")}
_NAMES_A_TRANSFORMER = re.compile(r"\b(?:t|tr|tx|trf|trafo|xfmr|transformer|gsu|unit)[-_ #]*\d{1,3}[a-z]?\b", re.I)


def with_labels(table: Table, naming: Naming) -> Table:
    """Add a column for each label above the header, such as "Asset: T1", if no column names the asset."""
    present = naming.targets_of(table.headers)
    if _ASSET in present:
        return table
    labels: dict[str, Cell] = {}
    for row in table.above:
        for name, value in _labels_in(row):
            if any(map(_may_be_a_label, naming.targets_of([name]) - present)):
                labels.setdefault(name, value)
    if not naming.targets_of(labels) & _IDENTIFYING:
        # Above a list of many assets' results, a plain "Date" is the day of printing.
        labels = {name: value for name, value in labels.items() if _is_sampling_date(name, naming)}
    columns = [[value] * len(table.rows) for value in labels.values()]
    return replace(table, headers=[*table.headers, *labels], columns=[*table.columns, *columns])


def _may_be_a_label(target: Target) -> bool:
    return target in _LABELLED or target.group == "nameplate"


def _is_sampling_date(name: str, naming: Naming) -> bool:
    return naming.may_mean(name, _DATE) and "sampl" in key_of(name)


def with_sheet_name(table: Table, sheet: str, naming: Naming) -> Table:
    """Add an asset column to a dated table that names no asset, if its sheet has a name such as "T1"."""
    present = naming.targets_of(table.headers)
    is_named = present & {*_IDENTIFYING, Target("nameplate", "name")} or naming.options.default_asset
    if is_named or _DATE not in present or not _NAMES_A_TRANSFORMER.search(sheet):
        return table
    table.notes.append(table.note(f"names no asset, and was taken to be about {shown(sheet)}, as its sheet is named"))
    return replace(table, headers=[*table.headers, "asset"], columns=[*table.columns, [sheet] * len(table.rows)])


def _labels_in(row: Row) -> list[tuple[str, Cell]]:
    """Return each name and value in a row, written as "Name: value" or in two neighbouring cells."""
    cells = [cell for cell in row if not is_blank(cell)]
    pairs: list[tuple[str, Cell]] = []
    for cell, following in zip_longest(cells, cells[1:]):
        name, colon, value = text_of(cell).partition(":")
        if value.strip():
            pairs.append((name, value.strip()))
        elif following is not None and (colon or len(cells) == 2) and not text_of(following).endswith(":"):
            pairs.append((name, following))
    return pairs
