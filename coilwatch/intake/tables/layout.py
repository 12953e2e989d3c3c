"""Decides what each column of a table holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from coilwatch.fleet.export_format import FAULT_SIZE_COLUMNS, SERIES_COLUMNS
from coilwatch.intake.cells.text import Cell, key_of, text_of, words_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.guesses import exams_named_in, holds_numbers
from coilwatch.intake.part_tests import Topics
from coilwatch.intake.positions import NO_PART, WrittenPosition
from coilwatch.intake.reading import ColumnReport, TableKind, TableReport
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.kinds import LOADS, TRACE_READINGS, kind_of_table
from coilwatch.intake.tables.naming import FALLBACK_RANK, MAPPED_RANK, PLAIN, Naming
from coilwatch.intake.tables.neighbours import contradicted_columns, families_of
from coilwatch.intake.tables.part_columns import POSITION_FIELDS, Candidates, context_of, parts_by_row, with_part_tests
from coilwatch.intake.vocabulary import HeaderMatch, Target
from engine.asset import DataNote
from signatures.schema.layouts import SavedLayout

_WHO_AND_WHEN = ("asset", "type", "tank", "sample_point", "date", "time")
_FIELDS: dict[TableKind, tuple[str, ...]] = {
    "results": (
        *_WHO_AND_WHEN,
        "exclude",
        "exclude_reason",
        "method",
        "event",
        "component",
        *FAULT_SIZE_COLUMNS,
        "source",
        *POSITION_FIELDS,
    ),
    "long results": (
        *_WHO_AND_WHEN,
        *("exclude", "exclude_reason", "method", "sample", "exam", "value", "value_unit", "value_sign"),
        *("source", *POSITION_FIELDS),
    ),
    "nameplates": ("asset", "type", "tank"),
    "series": (*_WHO_AND_WHEN, *LOADS, *SERIES_COLUMNS),
    "events": (*_WHO_AND_WHEN, "event", "note", "component", *POSITION_FIELDS, *FAULT_SIZE_COLUMNS),
    "traces": (*_WHO_AND_WHEN, *TRACE_READINGS, *POSITION_FIELDS),
    "notes": ("asset", "note"),
}


@dataclass(slots=True)
class Column:
    """A column's index, with what it holds and in which unit. A lower `rank` is a better header."""

    index: int
    target: Target
    unit: Unit | None = None
    rank: int = 0
    note: str = ""
    part: WrittenPosition = NO_PART
    tank: str = ""
    is_guess: bool = False
    """The header is vague, or the unit was taken from the values."""

    @property
    def is_fallback(self) -> bool:
        """Whether the column counts only where the main column for the same thing is empty."""
        return self.rank == FALLBACK_RANK


@dataclass(slots=True)
class Layout:
    """`columns` holds the best named first. In an export, text is taken exactly as it stands."""

    table: Table
    kind: TableKind
    rules: SavedLayout
    columns: list[Column]
    is_export: bool = False
    exams_named: list[ColumnReport] = field(default_factory=list)
    """In a long table: what each name in the exam column was taken for."""
    exams_ignored: list[str] = field(default_factory=list)
    contradicted: list[int] = field(default_factory=list)
    """The columns that are not read because their cells or neighbours do not fit what their header seems to say."""
    offers: dict[int, HeaderMatch] = field(default_factory=dict)
    """For some of those: what they probably hold."""
    unread: list[str] = field(default_factory=list)
    """The headers, and a long table's names, of all that was not understood."""
    is_accounted: bool = False
    """Whether `unread` is complete. It is not if the files were refused first."""
    unread_rows: list[tuple[Sequence[int], DataNote]] = field(default_factory=list)
    """The indices of rows whose results were not understood, with the warning about them."""
    context: tuple[Topics, ...] = ()
    """What the titles, the sheet's name and the file's name say of the test."""
    lost_rows: list[int] = field(default_factory=list)
    """The indices of rows that were set aside, and stand in the table only with their asset and date."""
    bushings: list[WrittenPosition] = field(default_factory=list)
    """The bushing that each row is about, or `NO_PART`. Empty if no row is about one."""
    pdf_losses: list[DataNote] | None = None
    """None, unless the table is from a PDF. Then it holds a note on each part of that file whose results were lost."""

    def column(self, name: str, group: str = "field") -> Column | None:
        """Return the best column for a field, or None."""
        return next((column for column in self.columns if column.target == (group, name)), None)

    def cells(self, name: str, group: str = "field") -> Sequence[Cell]:
        """Return the cells of a field's best column, or empty cells if there is no such column."""
        column = self.column(name, group)
        return self.table.columns[column.index] if column else [""] * len(self.table.rows)

    def date_cells(self, naming: Naming) -> Sequence[Cell]:
        """Return the cells of the column of dates, even in a table of nameplates, which does not read it."""
        if self.column("date"):
            return self.cells("date")
        columns = zip(self.table.headers, self.table.columns, strict=True)
        return next((cells for header, cells in columns if naming.may_mean(header, Target("field", "date"))), [])

    def parts(self, naming: Naming) -> list[WrittenPosition]:
        """Return each row's part, or an empty list if no column gives positions."""
        return parts_by_row({name: self.cells(name) for name in POSITION_FIELDS if self.column(name)}, naming)

    def keep_rows(self, indices: list[int]) -> None:
        """Drop all other rows."""
        self.table = self.table.only(indices)
        if self.bushings:
            self.bushings = [self.bushings[index] for index in indices]

    def by_target(self, group: str) -> dict[str, list[Column]]:
        """Return the columns of one group by their exam or field, the best first."""
        columns: dict[str, list[Column]] = {}
        for column in self.columns:
            if column.target.group == group:
                columns.setdefault(column.target.id, []).append(column)
        return columns

    def settles_unit(self, exam_id: str, naming: Naming) -> bool:
        """Return False only for an exam that is often in another unit, where nothing around its column says which."""
        likely = naming.vocabulary.likely_units.get(exam_id)
        return not likely or exam_id in self.rules.units or exam_id in self.rules.likely_units or self.mentions(likely)

    def mentions(self, unit: str) -> bool:
        """Return True if a unit stands in a title such as "Furans in ppb", or all the way down a column of its own."""
        titles = [words_of(text_of(cell)) for row in self.table.above for cell in row]
        in_title = any(unit in words and "furan" in "".join(words) for words in titles)
        used = {column.index for column in self.columns}
        others = (cells for index, cells in enumerate(self.table.columns) if index not in used)
        return in_title or any(unit in cells and set(cells) <= {unit, ""} for cells in others)

    def report_column(self, column: Column, naming: Naming) -> ColumnReport:
        """Return how one column was read."""
        header = self.table.headers[column.index]
        unit, title = _unit_name(column, naming), naming.vocabulary.title(column.target)
        position, reason = str(column.part), naming.reason(header)
        return ColumnReport(str(header), column.target.id, unit, column.note, position, title, column.tank, reason)

    def report(self, naming: Naming) -> TableReport:
        """Return how the table was read, for the user."""
        headers, used = self.table.headers, {column.index for column in self.columns}
        taken = [self.report_column(column, naming) for column in sorted(self.columns, key=lambda each: each.index)]
        ignored = [header for index, header in enumerate(headers) if header and index not in used] + self.exams_ignored
        knowing = naming.knowing(self.table.layouts)
        dropped = [header for header in ignored if knowing.is_dropped(header) and not knowing.is_shipped(header)]
        rows = len(self.table.rows)
        as_written = list(map(str, headers[: self.table.own_columns])) if self.table.has_header else []
        return TableReport(
            self.table.name,
            self.kind,
            self.rules.title,
            rows,
            taken + self.exams_named,
            list(map(str, ignored)),
            as_written,
            list(dict.fromkeys(self.unread)),
            list(map(str, dropped)),
            next((each.name for each in self.table.layouts if each.name and not each.is_shipped), ""),
        )


def _unit_name(column: Column, naming: Naming) -> str:
    if column.unit or column.target.id == "time" or column.target not in naming.vocabulary.quantities:
        return column.unit.name if column.unit else ""
    return naming.vocabulary.quantities[column.target].unit or ""


def lay_out(table: Table, naming: Naming, kind: TableKind | None = None, dated_by: int | None = None) -> Layout | None:
    """Decide the table's kind and what each column holds.

    None if the headers fit no kind of table. `dated_by` is a column of dates whose header is not known.
    """
    rules = _joined_rules(table)
    candidates = list(map(naming.matches, table.headers))
    if dated_by is not None:
        candidates[dated_by] = (
            HeaderMatch(Target("field", "date"), caution="it holds dates, and no header names the date"),
        )
    context = context_of(table, candidates, naming)
    if kind is None and not rules.from_program:
        candidates = with_part_tests(table, candidates, context, naming)
    contradicted = contradicted_columns(table, candidates, naming) if kind is None else set()
    for index in contradicted:
        candidates[index] = ()
    candidates = _without_doubtful_twins(candidates)
    _find_values_under_a_unit(table, candidates, naming)
    is_given = kind is not None
    kind = kind or kind_of_table(table, candidates, naming)
    if kind in (None, "nameplates") and not is_given and _holds_unknown_tests(table, candidates, kind is None, naming):
        kind = "results"
    if kind is None:
        return None
    columns = [column for index, matches in enumerate(candidates) if (column := _column_for(index, matches, kind))]
    return Layout(
        table,
        kind,
        rules,
        sorted(columns, key=lambda column: (column.rank, column.index)),
        contradicted=sorted(contradicted),
        context=context,
    )


def _joined_rules(table: Table) -> SavedLayout:
    """Return the table's layouts as one. Each setting comes from the first layout that has it."""
    rules = PLAIN
    for each in reversed(table.layouts):
        settings = {name: getattr(each.layout, name) for name in each.layout.model_fields_set}
        rules = rules.model_copy(update=settings | {"title": each.layout.title or each.name or rules.title})
    return rules


def _holds_unknown_tests(table: Table, candidates: Candidates, families_count: bool, naming: Naming) -> bool:
    """Return True for a dated table of assets with numbers that must be results, though none can be read.

    Its assets are then told that they have unread results, and cannot pass for normal.
    """
    known = {match.target.id for matches in candidates for match in matches}
    if "date" not in known or known.isdisjoint(("asset", "serial")) or "value" in known:
        return False
    unknown = [
        header
        for header, matches, cells in zip(table.headers, candidates, table.columns, strict=True)
        if not matches and not naming.is_dropped(header) and holds_numbers(cells, naming.vocabulary)
    ]
    named = [Target("exam", exam) for header in unknown for exam in exams_named_in(header, naming.vocabulary)]
    return any(map(naming.vocabulary.is_oil_test, named)) or (families_count and bool(named or families_of(unknown)))


def _without_doubtful_twins(candidates: Candidates) -> Candidates:
    """Drop each misspelt or vague match for something that another header names clearly."""
    clear = {match.target for matches in candidates for match in matches if not match.is_doubtful}
    return [
        tuple(match for match in matches if not (match.is_doubtful and match.target in clear)) for matches in candidates
    ]


def _find_values_under_a_unit(table: Table, candidates: Candidates, naming: Naming) -> None:
    """Beside a column of gases, one headed only "ppm" holds the values."""
    named = {match.target.id for matches in candidates for match in matches}
    if "exam" in named and "value" not in named:
        for index, header in enumerate(table.headers):
            if not candidates[index] and key_of(header) in naming.vocabulary.units[Target("field", "value")]:
                candidates[index] = naming.matches(f"value {header}")


def _column_for(index: int, matches: tuple[HeaderMatch, ...], kind: TableKind) -> Column | None:
    """Return the column with the meaning that best fits this kind of table, or None if none fits."""
    usable = [match for match in matches if _fits(match.target, kind)]
    if not usable:
        return None
    best = min(usable, key=lambda match: (_precedence(match, matches), match.rank))
    note = ""
    if best.rank != MAPPED_RANK:
        note = "the header seems misspelt" if best.misspelt else best.caution
    return Column(index, best.target, best.unit, best.rank, note, best.part, best.tank, best.vague)


def _fits(target: Target, kind: TableKind) -> bool:
    if target.group == "field":
        return target.id in _FIELDS[kind]
    if target.group == "exam":
        return kind == "results"
    return kind != "notes"


def _precedence(match: HeaderMatch, rivals: tuple[HeaderMatch, ...]) -> int:
    """The lowest wins: an exam named by its own id, then the table's own fields, other exams, and the nameplate."""
    if match.target.group == "field":
        return 1
    if match.target.group == "nameplate":
        return 3
    is_own_id = match.rank <= 0 and all(rival.target.id not in _WHO_AND_WHEN for rival in rivals)
    return 0 if is_own_id else 2


def is_complete(layout: Layout, naming: Naming) -> bool:
    """Return True if the table has the columns that its kind needs."""
    if layout.kind == "series":
        return any(map(layout.column, ("date", "time"))) and any(map(layout.column, (*LOADS, *SERIES_COLUMNS)))
    return layout.kind != "nameplates" or bool(layout.column("asset") or naming.options.default_asset)
