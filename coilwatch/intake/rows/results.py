"""Reads the values of a table of results, wide or long."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake.cells.numbers import marks_in, rough_number, rough_numbers
from coilwatch.intake.cells.text import Cell, UnreadableError, is_blank, key_of, shown, text_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.cells.values import ResultReader
from coilwatch.intake.guesses import exams_named_in, is_not_needed, unit_shown
from coilwatch.intake.positions import NO_PART, WrittenPosition
from coilwatch.intake.reading import ColumnReport
from coilwatch.intake.rows.twins import measured_or_deviation
from coilwatch.intake.tables.conventions import DecimalMarks, decimal_marks
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import MAPPED_RANK, Naming
from coilwatch.intake.tables.neighbours import misleading_names
from coilwatch.intake.tables.part_columns import with_last_letters_settled
from coilwatch.intake.vocabulary import HeaderMatch, Target
from engine.asset import UNDATED, DataNote
from engine.parts.positions import LONGEST_POSITION
from engine.record.handling import exams_kept_apart

Value = float | str
_ReadCells = tuple[dict[Cell, Value], dict[Cell, str], dict[Cell, str]]
"""The value, the bound and the problem of each different cell that has one."""
_AT = "@"
_MOST_COMPARED = 200
_ROUNDING = 1e-6
_MOST_UNKNOWN_NAMED = 50
_RARE_SHARE_OF_RANGE = _COMMON_SHARE_OF_ROWS = 0.1
_HIGHEST_USUAL_C, _HIGHEST_MEDIAN_C = 105, 75


@dataclass(slots=True)
class Results:
    """By the index of each row. A key is an exam's id, or for a result on a part what `split_key` takes apart."""

    values: list[dict[str, Value]]
    bounds: dict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    notes: dict[int, list[DataNote]] = field(default_factory=lambda: defaultdict(list))
    has_positions: bool = False
    lost_gases: dict[int, int] = field(default_factory=dict)
    """For each row in which a fault gas was set aside: the index of its column."""


def split_key(key: str) -> tuple[str, str]:
    """Return the exam and the position of a key of `Results.values`. The position is empty for the whole unit."""
    exam_id, _, position = key.partition(_AT)
    return exam_id, position


class ResultsReader:
    """Reads the exams of one table, wide or long."""

    def __init__(self, layout: Layout, naming: Naming) -> None:
        self._layout = layout
        self._table = layout.table
        self._naming = naming.knowing(layout.table.layouts) if layout.kind == "long results" else naming
        self._vocabulary = naming.vocabulary
        self._marks: DecimalMarks = decimal_marks(layout, naming)
        self._results = Results([{} for _ in layout.table.rows])
        self._first_columns: dict[str, Column] = {}
        self._parts = [] if layout.is_export else layout.parts(naming)
        phases = {part.phase for part in (*set(self._parts), *(column.part for column in layout.columns))}
        self._phases_are_colours = "Y" in phases

    def read(self) -> Results:
        """Return the values, bounds and notes of every row."""
        if self._layout.kind == "long results":
            self._read_long()
        else:
            for column in self._layout.columns:
                if column.target.group == "exam":
                    self._read_wide(column)
            if not self._layout.is_export:
                self._drop_untested_families()
            if not self._layout.rules.from_program:
                self._drop_zeros_for_blanks()
        return self._results

    def _read_wide(self, column: Column) -> None:
        cells = self._table.columns[column.index]
        if column.is_fallback:
            column.note = f"used only where the main column for “{self._vocabulary.title(column.target)}” is empty"
        header = self._table.headers[column.index]
        match = HeaderMatch(column.target, column.unit, column.rank, part=column.part)
        if not self._parts or not self._vocabulary.is_made_on_parts(column.target):
            match = self._read_wide_rows(column, match, range(len(cells)))
        else:
            for own, indices in self._by_test(header, "", match, range(len(cells))).items():
                match = self._read_wide_rows(column, own or match, indices)
        column.target, column.unit = match.target, match.unit

    def _read_wide_rows(self, column: Column, match: HeaderMatch, indices: Sequence[int]) -> HeaderMatch:
        """Read the rows of a column that hold one test. Return what they were read as."""
        layout, all_cells = self._layout, self._table.columns[column.index]
        cells = all_cells if isinstance(indices, range) else [all_cells[index] for index in indices]
        match = self._measured_or_deviation(self._table.headers[column.index], match, column, indices, cells)
        exam_id = match.target.id
        units = layout.column("value_unit") if match.unit is None else None
        methods = layout.column("method") if exam_id in self._naming.knowledge.intake.methods else None
        if not units and not methods:
            match = replace(match, unit=match.unit or self._unit_by_format(exam_id, cells, column.index))
            self._store(exam_id, match.unit, match.part, column, indices, cells)
            return match
        unit_cells = layout.cells("value_unit") if units else [""] * len(all_cells)
        for (unit, method), own in _grouped(indices, unit_cells, layout.cells("method")).items():
            variant = self._vocabulary.by_method(exam_id, text_of(method))
            if variant != exam_id:
                column.note = "filed under the method that each row gives"
            stated = match.unit or self._vocabulary.units[Target("exam", variant)].get(key_of(text_of(unit)))
            self._store(variant, stated, match.part, column, own, [all_cells[index] for index in own])
        return match

    def _by_test(
        self, name: str, unit_text: str, match: HeaderMatch | None, indices: Sequence[int]
    ) -> dict[HeaderMatch | None, list[int]]:
        """Group rows by the test that a name means at each row's part: "power factor" differs at H1 and CH."""
        alone = self._naming.matches(name)
        is_open = self._naming.gives_way(alone) and not self._naming.is_mapped(name)
        context = self._layout.context if self._parts or not alone else ()
        tests: dict[WrittenPosition, HeaderMatch | None] = {}
        groups: dict[HeaderMatch | None, list[int]] = defaultdict(list)
        for index in indices:
            part = self._parts[index] if self._parts else NO_PART
            if part not in tests:
                found = None
                if is_open and (part or not alone) and (match is None or match.target.id not in self._timeless):
                    found = self._naming.part_test(f"{name} ({unit_text})" if unit_text else name, part, context)
                tests[part] = found or match
            groups[tests[part]].append(index)
        return groups

    @property
    def _timeless(self) -> list[str]:
        return self._naming.knowledge.intake.timeless_exams

    def _measured_or_deviation(
        self, name: str, match: HeaderMatch, column: Column, indices: Sequence[int], cells: Sequence[Cell]
    ) -> HeaderMatch:
        if self._layout.is_export or match.target.id not in self._naming.knowledge.intake.measured_twins:
            return match
        parts = {match.part.completed_by(self._parts[index]) for index in indices} if self._parts else {match.part}
        match, note = measured_or_deviation(name, match, parts, cells, self._naming)
        if note:
            self._note_column(note, column.index)
        return match

    def _read_long(self) -> None:
        layout, column = self._layout, self._layout.column("value")
        assert column is not None
        cells = self._table.columns[column.index]
        if layout.column("value_sign"):
            cells = list(map(_with_sign, layout.cells("value_sign"), cells))
        groups = _grouped(range(len(cells)), layout.cells("exam"), layout.cells("value_unit"), layout.cells("method"))
        written = list(dict.fromkeys(text_of(labels[0]) for labels in groups))
        settled = dict(zip(written, with_last_letters_settled(written, layout.context, self._naming), strict=True))
        candidates = [self._naming.matches(settled[name]) for name in written]
        misleading = {written[index] for index in misleading_names(written, candidates, self._naming)}
        for labels, indices in groups.items():
            name, unit_text, method = map(text_of, labels)
            is_in_ppm = key_of(unit_text) in self._vocabulary.units[Target("field", "value")]
            matches = () if name in misleading and not is_in_ppm else self._naming.matches(settled[name])
            named = next((match for match in matches if match.target.group == "exam"), None)
            by_test = {named: indices}
            if self._vocabulary.clues(name) and (self._parts or not named):
                by_test = self._by_test(settled[name], unit_text, named, indices)
            for match, own in by_test.items():
                if match is None:
                    self._note_unknown_exam(name, own, cells)
                else:
                    self._read_long_rows(name, match, unit_text, method, column, own, [cells[index] for index in own])
        if groups and not layout.exams_named and not self._results.notes:
            names = ", ".join(map(shown, layout.exams_ignored[:8]))
            hint = Hint("columns", "NAME=EXAM")
            raise InputError(f"{self._table.name}: names no known exam ({names}); map them with {hint}", hint)

    def _read_long_rows(
        self,
        name: str,
        match: HeaderMatch,
        unit_text: str,
        method: str,
        column: Column,
        indices: list[int],
        cells: list[Cell],
    ) -> None:
        """Read the rows of a long table that share an exam's name, a unit and a method."""
        if not unit_text and column.unit and not match.unit:
            unit_text = column.unit.name
        try:
            exam_id, unit = self._in_stated_unit(self._vocabulary.by_method(match.target.id, method), unit_text)
        except UnreadableError as error:
            for index, cell in zip(indices, cells, strict=True):
                if not is_blank(cell):
                    self._set_aside(str(error), index, column, match.target.id)
            return
        stated = replace(match, target=Target("exam", exam_id), unit=unit or match.unit)
        stated = self._measured_or_deviation(name, stated, column, indices, cells)
        exam_id = stated.target.id
        is_open = not (stated.unit or self._naming.is_mapped(name) or self._layout.settles_unit(exam_id, self._naming))
        if is_open and unit_shown(exam_id, cells, self._vocabulary, name):
            hint = Hint("columns", f"{name}={exam_id} {self._vocabulary.likely_units[exam_id]}")
            self._leave_unread(name, f"states no unit, and was not read; its values suggest {hint}", indices)
            return
        unit = stated.unit or self._unit_by_format(exam_id, cells, column.index)
        self._report_exam(name, match, exam_id, unit)
        self._store(exam_id, unit, match.part, column, indices, cells)

    def _report_exam(self, name: str, match: HeaderMatch, exam_id: str, unit: Unit | None) -> None:
        """Tell the user what a name in a long table was taken for."""
        note = ""
        if exam_id == match.target.id and match.misspelt:
            note = "the name seems misspelt"
        elif exam_id == match.target.id and match.rank != MAPPED_RANK:
            note = match.caution
        unit_name = unit.name if unit else self._naming.knowledge.exams[exam_id].unit
        report = ColumnReport(name, exam_id, unit_name or "", note, str(match.part), self._title(exam_id))
        if report not in self._layout.exams_named:
            self._layout.exams_named.append(report)

    def _note_unknown_exam(self, name: str, indices: list[int], cells: Sequence[Cell]) -> None:
        layout = self._layout
        if name not in layout.exams_ignored[:_MOST_UNKNOWN_NAMED]:
            layout.exams_ignored.append(name)
        if self._naming.is_left_out_on_purpose(name) or len(layout.exams_ignored) > _MOST_UNKNOWN_NAMED:
            return
        problem = f"is not a known exam, and was ignored{self._vocabulary.suggestion(name, ['exam'])}"
        if is_not_needed(name, self._vocabulary):
            self._table.notes.append(self._table.note(f"{shown(name)} {problem}", indices[0]))
        else:
            self._leave_unread(name, problem, [index for index in indices if cells[index] != ""])

    def _leave_unread(self, name: str, problem: str, indices: list[int]) -> None:
        """Note rows of a long table as unread. A name with an exam in it counts as a whole column would."""
        note = self._table.note(f"{shown(name)} {problem}", next(iter(indices), None))
        if exams_named_in(name, self._vocabulary):
            note = replace(note, row=None, column=name[:60])
        self._layout.unread.append(name)
        self._layout.unread_rows.append((indices, note))

    def _in_stated_unit(self, exam_id: str, text: str) -> tuple[str, Unit | None]:
        """A unit may bring words with it, as "mg KOH/g oil" does, and a method, as "kV/2.5 mm" does."""
        own = self._naming.knowledge.exams[exam_id].unit
        unit = self._vocabulary.units[Target("exam", exam_id)].get(key_of(text))
        # A pure number or a grade word is given all sorts of "units", such as "ASTM" or "rating".
        if unit is None and own and not self._vocabulary.is_missing(text):
            for match in self._vocabulary.matches(f"{exam_id} {text}"):
                if match.target.group == "exam" and match.unit and not match.misspelt:
                    return match.target.id, match.unit
            raise UnreadableError(f"{shown(text)} is not a unit for “{self._title(exam_id)}”, which is in {own}")
        return exam_id, unit

    def _unit_by_format(self, exam_id: str, cells: Sequence[Cell], column: int) -> Unit | None:
        """Return the unit of a column that states none, or None for the exam's own unit."""
        name: str | None
        if exam_id in self._layout.rules.units:
            name = self._layout.rules.units[exam_id]
        elif self._layout.is_export:
            name = None
        elif exam_id == "oil_temperature":
            name = "°F" if self._is_fahrenheit(cells, column) else None
        elif exam_id in self._naming.knowledge.intake.lowest_usual:
            name = None
            self._doubt_the_unit(exam_id, cells, column)
        else:
            name = self._likely_unit(exam_id, cells, column)
        return self._vocabulary.units[Target("exam", exam_id)].get(key_of(name)) if name else None

    def _likely_unit(self, exam_id: str, cells: Sequence[Cell], column: int) -> str | None:
        """Return the other unit that laboratories often use for this exam, if the table shows that it is meant."""
        knowledge, rules = self._naming.knowledge, self._layout.rules
        likely = self._vocabulary.likely_units
        exam = knowledge.exams[exam_id]
        if exam_id not in likely or exam.range is None:
            return None
        if self._layout.mentions(likely[exam_id]):
            self._note_column(f"read in {likely[exam_id]}, as the table says elsewhere", column)
            return likely[exam_id]
        numbers, highest = rough_numbers(cells), exam.range[1]
        if exam_id in rules.likely_units and _look_like_a_smaller_unit(numbers, highest, fewest_whole=1):
            unit = rules.likely_units[exam_id]
            self._note_column(f"no unit is stated, and the values look like {unit}, so they were read so", column)
            return unit
        mostly_high = sum(number > _RARE_SHARE_OF_RANGE * highest for number in numbers) > len(numbers) / 2
        if mostly_high or _look_like_a_smaller_unit(numbers, highest, fewest_whole=3):
            hint = self._unit_advice(column, exam_id, likely[exam_id])
            taken = f"“{exam.title}” was read in {exam.unit} as no unit is stated"
            doubt = f"{taken}, but the values look like {likely[exam_id]}"
            self._note_column(f"{doubt}; if so, give {hint}", column)
        return None

    def _unit_advice(self, column: int, exam_id: str, unit: str) -> Hint:
        """Return the mapping that reads an exam in this unit. A long table maps the exam's name, and not a column."""
        if self._layout.kind == "results":
            return self._naming.advice(self._table, column, f"{exam_id} {unit}")
        names = map(text_of, dict.fromkeys(self._layout.cells("exam")))
        name = next((name for name in names if self._naming.may_mean(name, Target("exam", exam_id))), exam_id)
        return Hint("columns", f"{name}={exam_id} {unit}")

    def _doubt_the_unit(self, exam_id: str, cells: Sequence[Cell], column: int) -> None:
        """Some laboratories give gases in % by volume. Read as ppm, any unit would look healthy."""
        lowest, numbers = self._naming.knowledge.intake.lowest_usual[exam_id], rough_numbers(cells[:_MOST_COMPARED])
        if not numbers or max(numbers) >= lowest or all(number.is_integer() for number in numbers):
            return
        hint = self._unit_advice(column, exam_id, "vol %")
        advice = f"if the gases are in % by volume, give each its unit, as in {hint}"
        if may_be_thousands := marks_in(cells[:_MOST_COMPARED])[1]:
            _, highest = self._naming.knowledge.exams[exam_id].range or (0, float("inf"))
            mark = self._marks.of(column, list(dict.fromkeys(cells)), highest)
            if any(mark not in cell for cell in may_be_thousands):
                return  # They are read as thousands.
            other_mark = Hint("decimal", "," if mark == "." else ".")
            advice += f"; if {shown(may_be_thousands[0])} means thousands, give {other_mark}"
        message = f"“{self._title(exam_id)}” is far too low for ppm; {advice}"
        self._layout.unread_rows.append((range(len(self._table.rows)), self._table.note(message, column=column)))

    def _title(self, exam_id: str) -> str:
        return self._vocabulary.title(Target("exam", exam_id))

    def _note_column(self, message: str, column: int) -> None:
        self._table.notes.append(self._table.note(message, column=column))

    def _is_fahrenheit(self, cells: Sequence[Cell], column: int) -> bool:
        """One or two high temperatures may be true, and then matter; a column full of them cannot be."""
        numbers = rough_numbers(cells)
        if not numbers or max(numbers) <= _HIGHEST_USUAL_C:
            return False
        is_sure = len(numbers) > 2 and median(numbers) > _HIGHEST_MEDIAN_C
        message = (
            'no unit is stated, and the values look like °F, so they were read so; if not, put "(°C)" in the header'
            if is_sure
            else 'no unit is stated, so these high values were read in °C; if they are °F, put "(°F)" in the header'
        )
        self._note_column(message, column)
        return is_sure

    def _store(
        self,
        exam_id: str,
        unit: Unit | None,
        part: WrittenPosition,
        column: Column,
        indices: Sequence[int],
        cells: Sequence[Cell],
    ) -> None:
        """Parse each different text once, and file the values under their exam and position."""
        distinct = list(dict.fromkeys(cells))
        exam = self._naming.knowledge.exams[exam_id]
        highest = exam.range[1] / (unit.factor if unit else 1) if exam.range else float("inf")
        reader = ResultReader(self._vocabulary, exam_id, unit, self._marks.of(column.index, distinct, highest))
        read = reader.read_all(distinct)
        row_parts = self._parts if exam.part else []
        if not exam.part and self._vocabulary.is_oil_test(Target("exam", exam_id)):
            row_parts = self._layout.bushings
        if not row_parts:
            self._file(self._key(exam_id, part), read, column, indices, cells)
            return
        by_part: dict[WrittenPosition, list[tuple[int, Cell]]] = defaultdict(list)
        for index, cell in zip(indices, cells, strict=True):
            by_part[row_parts[index]].append((index, cell))
        for row_part, rows in by_part.items():
            if row_part and not (exam.part or exam.in_a_bushing):
                for index in (index for index, cell in rows if cell in read[0]):
                    problem = "is of a bushing's oil, which is judged only by its gases and water"
                    self._set_aside(problem, index, column, exam_id)
                continue
            key = self._key(exam_id, part.completed_by(row_part))
            self._file(key, read, column, [index for index, _ in rows], [cell for _, cell in rows])

    def _key(self, exam_id: str, part: WrittenPosition) -> str:
        if not part:
            return exam_id
        if self._phases_are_colours and part.phase == "B":
            part = replace(part, phase="blue")  # After red and yellow, B is the third phase and not the second.
        self._results.has_positions = True
        return f"{exam_id}{_AT}{str(part)[:LONGEST_POSITION]}"

    def _file(self, key: str, read: _ReadCells, column: Column, indices: Sequence[int], cells: Sequence[Cell]) -> None:
        parsed, bounds, problems = read
        if self._first_columns.setdefault(key, column) is not column:
            indices, cells = self._new_rows(key, column, indices, cells, read)
        rows = self._results.values
        if indices != range(len(rows)):
            rows = [rows[index] for index in indices]
        for row, value in zip(rows, map(parsed.get, cells), strict=True):
            if value is not None:
                row[key] = value
        if bounds or problems:
            for index, cell in zip(indices, cells, strict=True):
                if cell in bounds:
                    self._results.bounds[index][key] = bounds[cell]
                elif cell in problems:
                    self._set_aside(problems[cell], index, column, split_key(key)[0])

    def _new_rows(
        self, key: str, column: Column, indices: Sequence[int], cells: Sequence[Cell], read: _ReadCells
    ) -> tuple[list[int], list[Cell]]:
        """The rows that an exam's second column adds. It must agree with the first wherever both have a value."""
        kept = []
        parsed, _, problems = read
        exam_id = split_key(key)[0]
        for index, cell in zip(indices, cells, strict=True):
            earlier, value = self._results.values[index].get(key), parsed.get(cell)
            if earlier is None or (cell in problems and not column.is_fallback):
                kept.append((index, cell))
            elif value is not None and not column.is_fallback and not self._agree(exam_id, earlier, value):
                first, second = (self._table.headers[c.index] for c in (self._first_columns[key], column))
                hints = self._ways_to_drop(column)
                message = (
                    f"columns {shown(first)} and {shown(second)} are both “{self._title(exam_id)}” but disagree "
                    f"({text_of(earlier)} and {text_of(value)}); remove one, or give {' '.join(map(str, hints))}"
                )
                raise InputError(str(self._table.note(message, index)), *hints)
        return [index for index, _ in kept], [cell for _, cell in kept]

    def _ways_to_drop(self, twin: Column) -> list[Hint]:
        """Return the mappings that drop this column, and with it every other column that repeats an earlier header."""
        keys = [key_of(header) for header in self._table.headers]
        exams = [column.index for column in self._layout.columns if column.target.group == "exam"]
        repeats = [index for index in exams if keys.index(keys[index]) in exams and keys.index(keys[index]) < index]
        indices = sorted(repeats) if twin.index in repeats else [twin.index]
        return [self._naming.advice(self._table, index, "ignore") for index in indices]

    def _agree(self, exam_id: str, one: Value, other: Value) -> bool:
        if isinstance(one, str) or isinstance(other, str):
            grades = {self._naming.knowledge.grade_of_word(exam_id, str(word)) for word in (one, other)}
            return len(grades) == 1
        return abs(one - other) <= _ROUNDING * max(abs(one), abs(other))

    def _set_aside(self, problem: str, index: int, column: Column, exam_id: str | None) -> None:
        """Note a cell that is not used. `exam_id` is the exam whose result was lost with it, if any was."""
        knowledge = self._naming.knowledge
        is_a_result = exam_id is not None and exam_id not in exams_kept_apart(knowledge)
        # A number below zero is a monitor's noise or its code for no reading, and hides no fault.
        if exam_id in knowledge.gas.fault_gases and (rough_number(self._table.columns[column.index][index]) or 0) >= 0:
            self._results.lost_gases[index] = column.index
        note = self._table.note(f"{problem}; set aside", index, column.index)
        self._results.notes[index].append(replace(note, unread_on=UNDATED) if is_a_result else note)

    def _drop_zeros_for_blanks(self) -> None:
        """A breakdown voltage of zero shows that the writer fills blanks with zeros. Its other zeros are then no tests.

        That holds for the row, and for the whole table if such zeros are common. A gas is often truly zero.
        """
        exams, table = self._naming.knowledge.exams, self._table
        oil_tests = [column for column in self._layout.columns if self._vocabulary.is_oil_test(column.target)]
        tests = [column for column in oil_tests if exams[column.target.id].family != "dissolved_gas"]
        routine = [column for column in tests if exams[column.target.id].family == "oil_quality"]
        witnesses = [table.columns[column.index] for column in routine if exams[column.target.id].zero_means_untested]
        zeros = {cell for cells in witnesses for cell in set(cells) if rough_number(cell) == 0}
        rows: Collection[int] = {row for cells in witnesses if zeros for row, cell in enumerate(cells) if cell in zeros}
        if len(rows) > _COMMON_SHARE_OF_ROWS * len(table.rows):
            rows = range(len(table.rows))
        dropped = set()
        for row in rows:
            values, bounds = self._results.values[row], self._results.bounds.get(row, {})
            for exam in [column.target.id for column in tests if column.target.id not in bounds]:
                if values.get(exam) == 0:
                    del values[exam]
                    dropped.add(exam)
        if dropped:
            message = "has zeros for tests that were not made, so 0 was also read as not tested for "
            table.notes.append(table.note(message + ", ".join(sorted(dropped))))

    def _drop_untested_families(self) -> None:
        """Oil always holds some air: a row of zeros that includes it is a database's or a monitor's "no test"."""
        exams = self._naming.knowledge.exams
        for witness, family in self._naming.knowledge.intake.never_all_zero.items():
            for index, values in enumerate(self._results.values if witness in self._first_columns else ()):
                if values.get(witness) == 0 and index not in self._results.bounds:
                    members = [exam_id for exam_id in values if exam_id in exams and exams[exam_id].family == family]
                    if len(members) > 1 and not any(values[exam_id] for exam_id in members):
                        for exam_id in members:
                            del values[exam_id]
                        problem = f"{', '.join(members)} are all zero, which means not tested"
                        self._set_aside(problem, index, self._first_columns[witness], None)


def _grouped(indices: Sequence[int], *columns: Sequence[Cell]) -> dict[tuple[Cell, ...], list[int]]:
    """Group these rows by their cells in the columns."""
    if not isinstance(indices, range):
        columns = tuple([cells[index] for index in indices] for cells in columns)
    groups: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
    for index, key in zip(indices, zip(*columns, strict=True), strict=True):
        groups[key].append(index)
    return groups


def _with_sign(sign: Cell, value: Cell) -> Cell:
    """Return the value, with a "<" or ">" from a column of its own put before it."""
    text = text_of(sign)
    return text + text_of(value) if text.startswith(("<", ">")) else value


def _look_like_a_smaller_unit(numbers: list[float], highest: float, fewest_whole: int) -> bool:
    """Return True if a number is impossible in the exam's own unit, or there are enough and all are whole."""
    all_whole = len(numbers) >= fewest_whole and all(number.is_integer() for number in numbers)
    return all_whole or any(number > highest for number in numbers)
