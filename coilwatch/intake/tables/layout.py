"""Decides what kind of table this is, and what each of its columns holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from coilwatch.intake.cells.text import Cell, is_blank, key_of, text_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.reading import ColumnReport, TableKind, TableReport
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import FALLBACK_RANK, MAPPED_RANK, Naming
from coilwatch.intake.vocabulary import Match, Target
from signatures.schema.intake import Format

LOADS = ("load", "load_a", "load_mva")
SERIES_READINGS = (*LOADS, "ambient", "top_oil")
TRACE_READINGS = ("frequency", "reference_db", "measured_db")
_WHO_AND_WHEN = ("asset", "type", "tank", "date", "time")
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
_STAND_INS_FOR_ASSET = ("serial", "unit", "name")
_MAY_REPEAT = {"date", *SERIES_READINGS}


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


def lay_out(table: Table, naming: Naming, kind: TableKind | None = None) -> Layout | None:
    """None if the headers fit no kind of table."""
    rules = naming.format_of(table.headers)
    candidates = [naming.matches(header, rules) for header in table.headers]
    spelt_right = {match.target for matches in candidates for match in matches if not match.misspelt}
    candidates = [tuple(m for m in matches if not (m.misspelt and m.target in spelt_right)) for matches in candidates]
    kind = kind or _kind_of(table, candidates, naming)
    if kind is None:
        return None
    columns = [column for index, matches in enumerate(candidates) if (column := _choose(index, matches, kind))]
    layout = Layout(table, kind, rules, sorted(columns, key=lambda column: (column.rank, column.index)))
    _keep_one_of_each_field(layout, naming)
    _find_units_column(layout, naming)
    _find_asset(layout)
    _find_sampling_year(layout)
    _drop_false_type(layout, naming)
    if kind == "nameplates" and not (layout.column("asset") or naming.options.default_asset):
        return None
    return layout


def _kind_of(table: Table, candidates: list[tuple[Match, ...]], naming: Naming) -> TableKind | None:
    def columns_of(name: str) -> list[int]:
        return [i for i, matches in enumerate(candidates) if any(m.target == ("field", name) for m in matches)]

    exams = [(i, m) for i, matches in enumerate(candidates) for m in matches if m.target.group == "exam"]
    logged = {index for name in SERIES_READINGS for index in columns_of(name)}
    is_dated = bool(columns_of("date") or columns_of("time"))
    if columns_of("value") and any(not exams or _exams_named(table.columns[i], naming) for i in columns_of("exam")):
        return "long results"
    if all(map(columns_of, TRACE_READINGS)):
        return "traces"
    loggers_exams = naming.knowledge.intake.logger_exams
    if is_dated and logged and all(index in logged or match.target.id in loggers_exams for index, match in exams):
        named_by_exam_id = {index for index, match in exams if key_of(table.headers[index]) == key_of(match.target.id)}
        if logged - named_by_exam_id:
            return "series"
    if exams:
        return "results"
    if columns_of("event") and is_dated:
        return "events"
    described = [i for i, matches in enumerate(candidates) if any(m.target.group == "nameplate" for m in matches)]
    enough = 1 if columns_of("asset") or naming.options.default_asset else 2
    return "nameplates" if len({*described, *columns_of("type")}) >= enough else None


def _exams_named(cells: Sequence[Cell], naming: Naming) -> int:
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


def _keep_one_of_each_field(layout: Layout, naming: Naming) -> None:
    for name, columns in layout.by_target("field").items():
        if len(columns) > 1 and name not in _MAY_REPEAT:
            filled = [c for c in columns if not all(map(is_blank, layout.table.columns[c.index]))] or columns
            best = filled[0]
            if name == "exam":
                best = max(columns, key=lambda column: _exams_named(layout.table.columns[column.index], naming))
            layout.columns = [column for column in layout.columns if column is best or column not in columns]


def _find_units_column(layout: Layout, naming: Naming) -> None:
    """In a wide table, "unit" may hold "ppm" rather than the name of a generating unit."""
    if layout.kind != "results":
        return
    for index, header in enumerate(layout.table.headers):
        if any(match.target == ("field", "value_unit") for match in naming.matches(header)):
            keys = {key_of(text_of(cell)) for cell in set(layout.table.columns[index])} - {""}
            if keys and all(len(key) > 2 and key in naming.vocabulary.unit_keys for key in keys):
                layout.columns = [column for column in layout.columns if column.index != index]
                layout.columns.append(Column(index, Target("field", "value_unit")))


def _find_asset(layout: Layout) -> None:
    if layout.column("asset"):
        return
    for name in _STAND_INS_FOR_ASSET:
        if column := layout.column(name, "nameplate"):
            layout.columns.append(replace(column, target=Target("field", "asset")))
            if name != "serial":
                layout.columns.remove(column)
            return


def _find_sampling_year(layout: Layout) -> None:
    """With no date column, a "year" that changes from row to row of one asset is not when it was built."""
    year = layout.column("year", "nameplate")
    if year is None or year.rank or layout.column("date") or layout.kind not in ("results", "long results"):
        return
    pairs = zip(layout.cells("asset"), layout.cells("year", "nameplate"), strict=True)
    years = {(asset, year) for asset, year in pairs if not is_blank(asset) and not is_blank(year)}
    if len(years) > len({asset for asset, _ in years}):
        year.target, year.note = Target("field", "date"), "taken as the year of sampling, on 1 January"


def _drop_false_type(layout: Layout, naming: Naming) -> None:
    """Plain "type" also heads columns of fault labels, kinds of sample, cooling and fluid."""
    column = layout.column("type")
    if column is None or key_of(layout.table.headers[column.index]) != "type" or column.rank == MAPPED_RANK:
        return
    texts = [words for cell in set(layout.cells("type")) if (words := text_of(cell))]
    if not texts or any(key_of(text) in naming.vocabulary.asset_types for text in texts):
        return
    other_words = set(map(key_of, naming.knowledge.intake.words.not_asset_types))
    for name in ("cooling", "fluid"):
        if nameplate := naming.knowledge.nameplate.get(name):
            other_words |= {key_of(word) for choice, words in nameplate.choices.items() for word in (choice, *words)}
    keys = [{key_of(part) for part in (text, *text.replace("/", " ").split())} for text in texts]
    if 2 * sum(text.isdecimal() or bool(parts & other_words) for text, parts in zip(texts, keys, strict=True)) >= len(
        texts
    ):
        layout.columns.remove(column)
        layout.table.notes.append(layout.table.note("does not hold asset types, and was ignored", column=column.index))
