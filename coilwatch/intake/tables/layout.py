"""Decides what kind of table this is, and what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from coilwatch.intake.cells.text import Cell, key_of, text_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.reading import ColumnReport, TableKind, TableReport
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import FALLBACK_RANK, MAPPED_RANK, Naming
from coilwatch.intake.vocabulary import Match, Target
from signatures.schema.intake import Format

LOADS = ("load", "load_a", "load_mva")
SERIES_READINGS = (*LOADS, "ambient", "top_oil", "hot_spot")
TRACE_READINGS = ("frequency", "reference_db", "measured_db")
_WHO_AND_WHEN = ("asset", "type", "tank", "sample_point", "date", "time")
_FIELDS: dict[TableKind, tuple[str, ...]] = {
    "results": (*_WHO_AND_WHEN, "exclude", "exclude_reason", "method", "event"),
    "long results": (
        *_WHO_AND_WHEN,
        *("exclude", "exclude_reason", "method", "sample", "exam", "value", "value_unit", "value_sign"),
    ),
    "nameplates": ("asset", "type", "tank"),
    "series": (*_WHO_AND_WHEN, *SERIES_READINGS),
    "events": (*_WHO_AND_WHEN, "event", "note"),
    "traces": (*_WHO_AND_WHEN, *TRACE_READINGS),
    "notes": ("asset", "note"),
}
_FEWEST_READINGS_A_DAY = 3
_FEWEST_EXAMS_OF_A_WIDE_TABLE = 3


@dataclass(slots=True)
class Column:
    index: int
    target: Target
    unit: Unit | None = None
    rank: int = 0
    note: str = ""

    @property
    def is_fallback(self) -> bool:
        return self.rank == FALLBACK_RANK


@dataclass(slots=True)
class Layout:
    """`columns` holds the best named first. In an export, text is taken exactly as it stands."""

    table: Table
    kind: TableKind
    rules: Format
    columns: list[Column]
    is_export: bool = False
    exams_named: list[ColumnReport] = field(default_factory=list)
    """In a long table: what each name in the exam column was taken for."""
    exams_ignored: list[str] = field(default_factory=list)

    def column(self, name: str, group: str = "field") -> Column | None:
        return next((column for column in self.columns if column.target == (group, name)), None)

    def cells(self, name: str, group: str = "field") -> Sequence[Cell]:
        """Empty cells where there is no such column."""
        column = self.column(name, group)
        return self.table.columns[column.index] if column else [""] * len(self.table.rows)

    def by_target(self, group: str) -> dict[str, list[Column]]:
        columns: dict[str, list[Column]] = {}
        for column in self.columns:
            if column.target.group == group:
                columns.setdefault(column.target.id, []).append(column)
        return columns

    def report(self, naming: Naming) -> TableReport:
        headers, used = self.table.headers, {column.index for column in self.columns}
        taken = [
            ColumnReport(headers[column.index], column.target.id, _unit_name(column, naming), column.note)
            for column in sorted(self.columns, key=lambda column: column.index)
        ]
        ignored = [header for index, header in enumerate(headers) if header and index not in used]
        rows = len(self.table.rows)
        return TableReport(
            self.table.name, self.kind, self.rules.title, rows, taken + self.exams_named, ignored + self.exams_ignored
        )


def _unit_name(column: Column, naming: Naming) -> str:
    if column.unit or column.target.id == "time":
        return column.unit.name if column.unit else ""
    return naming.vocabulary.quantities[column.target].unit or ""


def lay_out(table: Table, naming: Naming, kind: TableKind | None = None, dated_by: int | None = None) -> Layout | None:
    """None if the headers fit no kind of table. `dated_by` is a column of dates whose header is not known."""
    rules = naming.format_of(table.headers)
    candidates = [naming.matches(header, rules) for header in table.headers]
    if dated_by is not None:
        candidates[dated_by] = (Match(Target("field", "date"), caution="it holds dates, and no header names the date"),)
    sure = {match.target for matches in candidates for match in matches if not (match.misspelt or match.vague)}
    candidates = [tuple(m for m in each if not ((m.misspelt or m.vague) and m.target in sure)) for each in candidates]
    _find_values_under_a_unit(table, candidates, naming)
    kind = kind or _kind_of(table, candidates, naming)
    if kind is None:
        return None
    columns = [column for index, matches in enumerate(candidates) if (column := _choose(index, matches, kind))]
    return Layout(table, kind, rules, sorted(columns, key=lambda column: (column.rank, column.index)))


def _find_values_under_a_unit(table: Table, candidates: list[tuple[Match, ...]], naming: Naming) -> None:
    """Beside a column of gases, one headed only "ppm" holds the values."""
    named = {match.target.id for matches in candidates for match in matches}
    if "exam" in named and "value" not in named:
        for index, header in enumerate(table.headers):
            if not candidates[index] and key_of(header) in naming.vocabulary.units[Target("field", "value")]:
                candidates[index] = naming.matches(f"value {header}")


def _kind_of(table: Table, candidates: list[tuple[Match, ...]], naming: Naming) -> TableKind | None:
    def columns_of(name: str) -> list[int]:
        return [i for i, matches in enumerate(candidates) if any(m.target == ("field", name) for m in matches)]

    exams = [(i, m) for i, matches in enumerate(candidates) for m in matches if m.target.group == "exam"]
    logged = {index for name in SERIES_READINGS for index in columns_of(name)}
    is_dated = bool(columns_of("date") or columns_of("time"))
    could_be_long = columns_of("value") and len(exams) < _FEWEST_EXAMS_OF_A_WIDE_TABLE
    if could_be_long and any(not exams or count_exams(table.columns[i], naming) for i in columns_of("exam")):
        return "long results"
    if all(map(columns_of, TRACE_READINGS)):
        return "traces"
    knowledge = naming.knowledge
    others = [m.target.id for i, m in exams if i not in logged and m.target.id not in knowledge.intake.logger_exams]
    # A logger may also record the fans or the oil level; nobody walks round a transformer every hour.
    may_be_logged = all(knowledge.families[knowledge.exams[key].family].logged_too for key in others)
    times, assets = columns_of("date") + columns_of("time"), columns_of("asset")
    if is_dated and logged and may_be_logged and (not others or _has_many_rows_a_day(table, times, assets)):
        named_by_exam_id = {index for index, match in exams if key_of(table.headers[index]) == key_of(match.target.id)}
        if logged - named_by_exam_id:
            return "series"
    if exams:
        return "results"
    if columns_of("event") and is_dated:
        return "events"
    if columns_of("value") and is_dated:
        return None
    described = [i for i, matches in enumerate(candidates) if any(m.target.group == "nameplate" for m in matches)]
    enough = 1 if columns_of("asset") or naming.options.default_asset else 2
    return "nameplates" if len({*described, *columns_of("type")}) >= enough else None


def _has_many_rows_a_day(table: Table, time_columns: list[int], asset_columns: list[int]) -> bool:
    days = [
        cell // 1 if isinstance(cell, float) else re.sub(r"[ T]*\d\d?:\d\d.*", "", text_of(cell)[:40])
        for cell in table.columns[time_columns[0]]
    ]
    visits = set(zip(days, *(table.columns[index] for index in asset_columns[:1]), strict=True))
    return len(days) >= _FEWEST_READINGS_A_DAY * len(visits)


def count_exams(cells: Sequence[Cell], naming: Naming) -> int:
    names = list(dict.fromkeys(cells))[:200]
    return sum(any(match.target.group == "exam" for match in naming.matches(text_of(name))) for name in names)


def _choose(index: int, matches: tuple[Match, ...], kind: TableKind) -> Column | None:
    """An exam's id always names the exam. Otherwise the table's own fields come first, then exams, then nameplate."""

    def preference(match: Match) -> int | None:
        if match.target.group == "field":
            return 1 if match.target.id in _FIELDS[kind] else None
        if match.target.group == "exam":
            is_own_id = match.rank <= 0 and all(other.target.id not in _WHO_AND_WHEN for other in matches)
            return (0 if is_own_id else 2) if kind == "results" else None
        return None if kind == "notes" else 3

    usable = [(order, match.rank, match) for match in matches if (order := preference(match)) is not None]
    if not usable:
        return None
    match = min(usable, key=lambda entry: entry[:2])[2]
    note = "the header seems misspelt" if match.misspelt else match.caution
    return Column(index, match.target, match.unit, match.rank, "" if match.rank == MAPPED_RANK else note)


def is_complete(layout: Layout, naming: Naming) -> bool:
    if layout.kind == "series":
        return any(map(layout.column, ("date", "time"))) and any(map(layout.column, SERIES_READINGS))
    return layout.kind != "nameplates" or bool(layout.column("asset") or naming.options.default_asset)
