"""Decides from its headers whether a table holds results, a series, events, traces or nameplates."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from statistics import median

from coilwatch.intake.cells.text import Cell, key_of, text_of, words_of
from coilwatch.intake.guesses import holds_numbers, is_not_needed
from coilwatch.intake.reading import TableKind
from coilwatch.intake.tables.date_columns import rough_moment
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import Group, HeaderMatch, Target

LOADS = ("load", "load_a", "load_mva")
SERIES_READINGS = (*LOADS, "ambient", "top_oil", "hot_spot")
TRACE_READINGS = ("frequency", "reference_db", "measured_db")
_FEWEST_READINGS_A_DAY = 3
_FEWEST_EXAMS_OF_A_WIDE_TABLE = 3
_MOST_NAMES_COUNTED = _ROWS_TRIED = 200
_LONGEST_LOGGED_GAP_DAYS = 31
"""Daily rows are a month apart, if their day is taken for the month."""


@dataclass(frozen=True, slots=True)
class _Headers:
    """A table with each possible meaning of its columns, as the column's index and a target."""

    table: Table
    meanings: list[tuple[int, Target]]

    def columns_of(self, *fields: str) -> list[int]:
        """Return the columns that may hold these fields, those of the first field first."""
        return [index for name in fields for index, target in self.meanings if target == ("field", name)]

    def in_group(self, group: Group) -> list[tuple[int, str]]:
        """Return each column that may hold an exam, or a nameplate field, with that id."""
        return [(index, target.id) for index, target in self.meanings if target.group == group]


def kind_of_table(table: Table, candidates: list[tuple[HeaderMatch, ...]], naming: Naming) -> TableKind | None:
    """Return the table's kind, or None if it fits none. `candidates` holds the possible meanings of each header."""
    meanings = [(index, match.target) for index, matches in enumerate(candidates) for match in matches]
    headers = _Headers(table, meanings)
    is_dated = bool(headers.columns_of("date", "time"))
    if _is_long(headers, naming):
        return "long results"
    if all(map(headers.columns_of, TRACE_READINGS)):
        return "traces"
    if is_dated and _is_logged(headers, naming):
        return "series"
    exams = {exam for _, exam in headers.in_group("exam")}
    if is_dated and exams == {"oil_power_factor_unstated"} and _is_about_a_load(headers, naming):
        return None  # It is the load's power factor, and the load itself was not understood.
    if exams:
        return "results"
    if is_dated and headers.columns_of("event"):
        return "events"
    if is_dated and headers.columns_of("value"):
        return None
    return "nameplates" if _describes_assets(headers, naming) else None


def _is_long(headers: _Headers, naming: Naming) -> bool:
    """Return True if one column names the exams and another holds their values."""
    exams = headers.in_group("exam")
    if not headers.columns_of("value") or len(exams) >= _FEWEST_EXAMS_OF_A_WIDE_TABLE:
        return False
    name_columns = headers.columns_of("exam")
    if not exams:
        return bool(name_columns)
    return any(count_exams(headers.table.columns[index], naming) for index in name_columns)


def _is_logged(headers: _Headers, naming: Naming) -> bool:
    """Return True if the table is a logger's, and not a list of visits that also gives a load or temperature."""
    knowledge, exams = naming.knowledge, headers.in_group("exam")
    logged = set(headers.columns_of(*SERIES_READINGS))
    named_by_exam_id = {index for index, exam in exams if key_of(headers.table.headers[index]) == key_of(exam)}
    if not logged - named_by_exam_id:
        return False
    others = [exam for index, exam in exams if index not in logged and exam not in knowledge.intake.logger_exams]
    if not others:
        return not _is_a_list_of_tests(headers, len(logged), naming)
    # A logger may also record the fans or the oil level, but nobody walks round a transformer every hour.
    may_be_logged = all(knowledge.families[knowledge.exams[exam].family].logged_too for exam in others)
    return may_be_logged and _has_many_rows_a_day(headers)


def _is_a_list_of_tests(headers: _Headers, readings: int, naming: Naming) -> bool:
    """Return True if an asset's rows are weeks apart, and have as many unknown columns of numbers as readings."""
    table, known = headers.table, {index for index, _ in headers.meanings}
    serials = [index for index, field in headers.in_group("nameplate") if field == "serial"]
    assets = headers.columns_of("asset") or serials
    moments: dict[Cell, list[datetime]] = defaultdict(list)
    for row, cell in enumerate(table.columns[headers.columns_of("date", "time")[0]][:_ROWS_TRIED]):
        if moment := rough_moment(cell, naming):
            moments[table.columns[assets[0]][row] if assets else ""].append(moment)
    gaps = [later - earlier for own in moments.values() for earlier, later in pairwise(sorted(own))]
    if not moments or (gaps and median(gap.days for gap in gaps) <= _LONGEST_LOGGED_GAP_DAYS):
        return False
    unknown = [
        cells
        for index, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True))
        if index not in known and not is_not_needed(header, naming.vocabulary)
    ]
    # What a layout ignores counts too: ignoring a sheet's results does not make it a logger's.
    return sum(holds_numbers(cells, naming.vocabulary) for cells in unknown) >= readings


def _is_about_a_load(headers: _Headers, naming: Naming) -> bool:
    others = [header for header in headers.table.headers if not naming.names_an_exam(header)]
    if any(naming.is_mapped(header) for header in headers.table.headers if header not in others):
        return False
    words = {word for header in others for word in words_of(header)}
    return _has_many_rows_a_day(headers) or not words.isdisjoint(map(key_of, naming.knowledge.intake.words.loads))


def _has_many_rows_a_day(headers: _Headers) -> bool:
    columns = headers.table.columns
    days = [_day_of(cell) for cell in columns[headers.columns_of("date", "time")[0]]]
    assets = [columns[index] for index in headers.columns_of("asset")[:1]]
    visits = set(zip(days, *assets, strict=True))
    return len(days) >= _FEWEST_READINGS_A_DAY * len(visits)


def _day_of(cell: Cell) -> Cell:
    """Return the cell without its time of day. A spreadsheet keeps that as a fraction."""
    if isinstance(cell, float):
        return cell // 1
    return re.sub(r"[ T]*\d\d?:\d\d.*", "", text_of(cell)[:40])


def _describes_assets(headers: _Headers, naming: Naming) -> bool:
    """Return True if there are nameplate columns. Where no asset is named, one of them must serve as the name."""
    described = {index for index, _ in headers.in_group("nameplate")} | set(headers.columns_of("type"))
    is_named = headers.columns_of("asset") or naming.options.default_asset
    return len(described) >= (1 if is_named else 2)


def count_exams(cells: Sequence[Cell], naming: Naming) -> int:
    """Return how many different exam names there are among the first cells of a column."""
    names = list(dict.fromkeys(cells))[:_MOST_NAMES_COUNTED]
    return sum(naming.names_an_exam(text_of(name)) for name in names)
