"""Reads a laboratory's table, in which the exams run down the page and each sample is a column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from coilwatch.intake.cells.text import key_of, shown
from coilwatch.intake.pdf.found import Doubt, PlainTable
from coilwatch.intake.pdf.labels import Label, Labels, labels_in
from coilwatch.intake.pdf.rows import Box, Row, Stack, columns_under, stacks_of
from coilwatch.intake.pdf.wording import ASSET, DATE, OF_A_SAMPLE, POSITIONS, TEMPERATURE, Wording
from coilwatch.intake.vocabulary import Target
from coilwatch.wording import first_few

_ROW_NUMBER = re.compile(r"\d{1,2}(?:\.\d)?[.)]?|[a-z][.)]")
_METHOD_NUMBER = re.compile(r"\d{3}")
"""A method, such as D971, also names an exam."""
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_MOST_HEADING_ROWS = 12
_UNIT, _EXAM = Target("field", "value_unit"), Target("field", "exam")


@dataclass(slots=True)
class _Column:
    stack: Stack
    holds_results: bool
    heading: str = ""
    labels: Labels = field(default_factory=dict)
    """What the rows above say of this column alone, such as its date."""

    @property
    def has_only_dashes(self) -> bool:
        return not any(key_of(box.text) for _, box in self.stack.cells)


@dataclass(slots=True)
class SampleTable:
    """The columns of one table, and which of the rows above it were its heading."""

    body: list[Row]
    columns: list[_Column]
    title: str
    heading_rows: list[Row]


class SampleReader:
    """Finds and reads the tables of samples in one report."""

    def __init__(self, wording: Wording, doubts: list[Doubt]) -> None:
        self._wording, self._doubts = wording, doubts
        self._last_columns: list[_Column] = []
        self._last_labels: Labels = {}
        self._last_page = 0

    def body_at(self, rows: Sequence[Row], start: int) -> list[Row]:
        """Return the rows of results that begin at this index. There are none unless some name an exam."""
        body: list[Row] = []
        for index in range(start, len(rows)):
            row = self._from_its_name(rows[index])
            if body and not self._goes_on(body, row):
                break
            if not (self._is_row_of_results(row) or (body and self._is_row_of_words(row))):
                break
            body.append(row)
        while body and not self._is_row_of_results(body[-1]):
            body.pop()
        exams = {match.target for row in body if (match := self._wording.exam(row.boxes[0].text))}
        # Beside H1 and H3, H2 is a bushing.
        has_terminals = any(key_of(row.boxes[0].text) in ("h1", "h3") for row in body)
        is_lone_terminal = len(exams) == 1 and any(key_of(row.boxes[0].text) == "h2" for row in body)
        return body if exams - {TEMPERATURE} and not has_terminals and not is_lone_terminal else []

    def _from_its_name(self, row: Row) -> Row:
        """Return a row without the number or the caption before its name. "Hydrogen: 12 ppm" becomes two cells."""
        wording, first = self._wording, row.boxes[0]
        name, _, value = first.text.partition(": ")
        if len(row.boxes) == 1 and wording.is_result(value) and wording.exam(name):
            return replace(row, boxes=[Box(name, first.left, first.left + 1), Box(value, first.left + 2, first.right)])
        if len(row.boxes) < 3 or wording.is_date(first.text):
            return row
        second = row.boxes[1].text
        is_before_an_exam = wording.exam(second) and not _METHOD_NUMBER.search(second) and row.has_numbers
        has_a_meaning = wording.targets(first.text) or wording.is_no_result(first.text)
        is_caption = is_before_an_exam and not has_a_meaning and key_of(second) != "h2"
        return replace(row, boxes=row.boxes[1:]) if is_caption or _ROW_NUMBER.fullmatch(first.text) else row

    def is_heading_at(self, rows: Sequence[Row], start: int) -> bool:
        """Return True for a row with numbers, such as "Sample no.", that a table of samples follows closely."""
        for index in range(start + 1, min(len(rows), start + _MOST_HEADING_ROWS)):
            if not rows[index - 1].is_close_above(rows[index]) or len(rows[index].boxes) == 1:
                return False
            if self.body_at(rows, index):
                return True
        return False

    def _is_row_of_results(self, row: Row) -> bool:
        name, *others = (box.text for box in row.boxes)
        if row.is_furniture or self._wording.is_result(name) or not others:
            return False
        if self._wording.exam(name):
            # A row of several exams and no number is the header of another kind of table.
            return any(map(self._wording.is_result, others)) or not any(map(self._wording.exam, others))
        is_of_a_sample = self._wording.is_date(name) or self._wording.label(name) or labels_in(row, self._wording)
        return any(map(self._wording.is_result, others)) and not is_of_a_sample

    def _is_row_of_words(self, row: Row) -> bool:
        """Return True for a row such as "Appearance: clear", and not for a new heading."""
        wording, texts = self._wording, [box.text for box in row.boxes]
        is_heading = any(
            wording.is_date(text) or self._is_present(text) or {_UNIT, _EXAM} & wording.targets(text) for text in texts
        )
        return len(texts) > 1 and not (is_heading or row.is_furniture or labels_in(row, wording))

    def _goes_on(self, body: list[Row], row: Row) -> bool:
        last = body[-1]
        is_same_type = abs(row.size - last.size) < 0.2 * last.size
        return last.is_close_above(row) and is_same_type and row.boxes[0].left < last.boxes[1].left

    def tables_of(self, body: list[Row], above: Sequence[Row]) -> list[SampleTable]:
        """Return the table under its heading, or each of several that stand side by side."""
        seconds = [box for row in body for box in row.boxes[2:] if self._is_second_name(box, row)]
        if not seconds:
            return [self._table(body, above)]
        cut = min(box.left for box in seconds) - 2
        left = [replace(row, boxes=[box for box in row.boxes if box.left < cut]) for row in body]
        right = [replace(row, boxes=[box for box in row.boxes if box.left >= cut]) for row in body]
        tables = []
        for side, span in ((left, Box("", 0, cut)), (right, Box("", cut, float("inf")))):
            if rows := [row for row in side if len(row.boxes) > 1]:
                tables.append(self._table(rows, above, span))
        return tables

    def _is_second_name(self, box: Box, row: Row) -> bool:
        before = [other.text for other in row.boxes[1:] if other.left < box.left]
        after = [other.text for other in row.boxes if other.left > box.left]
        match, first = self._wording.exam(box.text), self._wording.exam(row.boxes[0].text)
        if match is None or (first and first.target == match.target) or _METHOD_NUMBER.search(box.text):
            return False
        return any(map(self._wording.is_result, before)) and any(map(self._wording.is_result, after))

    def _table(self, body: list[Row], above: Sequence[Row], span: Box | None = None) -> SampleTable:
        wording = self._wording
        columns = []
        for stack in stacks_of(row.boxes[1:] for row in body):
            results = sum(wording.is_result(box.text) for _, box in stack.cells)
            columns.append(_Column(stack, results > 0))
        names_end = min(row.boxes[0].right for row in body)
        table = SampleTable(body, columns, "", [])
        lower = body[0]
        for row in reversed(above[-_MOST_HEADING_ROWS:]):
            if row.is_furniture or (row.is_running and not row.is_close_above(lower)):
                continue
            is_left_behind = row.page == lower.page - 1 and not any(column.heading for column in columns)
            if not (row.is_close_above(lower) or is_left_behind):
                break
            lower = row
            boxes = [box for box in row.boxes if span is None or span.left <= box.left < span.right]
            over_columns = [box for box in boxes if box.left > names_end]
            name = " ".join(box.text for box in boxes if box not in over_columns)
            if not over_columns or (len(boxes) == 1 and len(columns_under(boxes[0], self._stacks(columns))) > 2):
                table.title = table.title or " ".join(box.text for box in boxes)
                if table.heading_rows:
                    break
            elif self._take_heading(name, over_columns, row, columns):
                table.heading_rows.append(row)
        return table

    @staticmethod
    def _stacks(columns: Sequence[_Column]) -> list[Stack]:
        return [column.stack for column in columns]

    def _take_heading(self, name: str, boxes: list[Box], row: Row, columns: list[_Column]) -> bool:
        """Put a row's cells on the columns below them. Return False for a row that is not part of the table."""
        wording = self._wording
        # A column that has only dashes here may have results on the next page.
        of_results = [column for column in columns if column.holds_results or column.has_only_dashes]
        match = wording.label(name.rstrip(": "))
        has_other_labels = any(self._is_label(box.text) for box in boxes)
        has_other_labels |= any(box.text.endswith(":") or ": " in box.text for box in boxes)
        dates = {box: day for box in boxes if (day := self._date_in(box.text))}
        if dates:
            is_header = not name or _EXAM in wording.targets(name) or len(dates) < len(boxes)
            is_dated = match.target == DATE if match else is_header
            if has_other_labels or not is_dated or (match and len(boxes) == 1):
                return False
            rank = wording.date_rank(name) if match else 1
            for box, day in dates.items():
                self._put(Label(name if match else "Date", day, DATE, rank), box, of_results)
            boxes = [replace(box, text=box.text.replace(dates.get(box, ""), "")) for box in boxes]
        elif match and match.target != Target("nameplate", "unit"):
            under = [columns_under(box, self._stacks(of_results)) for box in boxes]
            is_one_for_each = len(boxes) > 1 and not has_other_labels and sum(map(bool, under)) > 1
            for box in boxes if is_one_for_each else ():
                if not wording.is_unit(box.text):
                    self._put(Label(name, box.text, match.target, match.rank), box, of_results)
            return is_one_for_each
        elif row.has_numbers or labels_in(row, wording) or ":" in row.text:
            return False
        for box in boxes:
            for index in columns_under(box, self._stacks(columns)):
                columns[index].heading = f"{box.text} {columns[index].heading}".strip()
        return True

    def _is_label(self, text: str) -> bool:
        wording = self._wording
        return bool(wording.label(text)) and not wording.is_unit(text) and _UNIT not in wording.targets(text)

    def _date_in(self, text: str) -> str:
        """Return a cell's date, which may follow a few words, as in "Previous 14 Oct 2025"."""
        words = text.split()
        if len(words) > 8 or ": " in text:
            return ""
        endings = (" ".join(words[start:]).strip("()") for start in range(len(words)))
        return next((ending for ending in endings if self._wording.is_date(ending)), "")

    def _put(self, label: Label, box: Box, columns: list[_Column]) -> None:
        stacks = self._stacks(columns)
        for column in (columns[index] for index in columns_under(box, stacks)):
            # The date of a column that is all empty stands above a gap, and must not go to its neighbour.
            rank = 2 * label.rank + (not column.stack.span.overlaps(box))
            known = column.labels.get(label.target)
            if known is None or rank < known.rank:
                column.labels[label.target] = replace(label, rank=rank)
            elif rank == known.rank and label.value != known.value:
                column.labels[label.target] = replace(known, value="")

    def read(self, table: SampleTable, labels: Labels) -> PlainTable | None:
        """Return a row for each sample, or None if no column is surely one."""
        page = table.body[0].page
        if self._wording.is_title_of_limits(table.title):
            self._doubts.append(Doubt(page, f"the table under {shown(table.title)} was not taken for results", False))
            return None
        if self._wording.names_a_compartment(table.title) and not OF_A_SAMPLE & labels.keys():
            self._doubts.append(
                Doubt(page, f"the table under {shown(table.title)} was not read: it may not be of the main tank")
            )
            return None
        if all(labels.get(each) == self._last_labels.get(each) for each in (ASSET, DATE)):
            self._inherit_headings(table)
        self._last_columns, self._last_labels, self._last_page = table.columns, labels, page
        samples = self._samples(table, labels)
        if not samples:
            names = first_few([shown(row.boxes[0].text) for row in table.body], 3)
            self._doubts.append(Doubt(page, f"{names} were not read: it is not clear which column holds the results"))
            return None
        own = {target: label for sample in samples for target, label in sample.labels.items()}
        shared = {target: label for target, label in labels.items() if target not in own}
        if len(samples) > 1:
            shared.pop(TEMPERATURE, None)
        if any(target == ASSET or target.id == "serial" for target in own):
            shared = {target: label for target, label in shared.items() if target == DATE or target.id == "site"}
        self._tell_of_weak_date(page, own.get(DATE) or shared.get(DATE))
        headers = [label.name for label in (*shared.values(), *own.values())]
        headers += [self._header(index, table, samples) for index in range(len(table.body))]
        rows = [
            [label.value for label in shared.values()]
            + [sample.labels[target].value if target in sample.labels else "" for target in own]
            + [sample.stack.text_in(index) for index in range(len(table.body))]
            for sample in samples
        ]
        return PlainTable(page, headers, rows, keys=[row[: len(shared) + len(own)] for row in rows])

    def _tell_of_weak_date(self, page: int, date: Label | None) -> None:
        if date and self._wording.date_rank(date.name) in (1, 3):
            message = f"no day of sampling was found, so the results are dated by {shown(date.name)}"
            self._doubts.append(Doubt(page, message, False))

    def _inherit_headings(self, table: SampleTable) -> None:
        """Give a table the headings and dates of the last one, if it only continues that."""
        last = self._last_columns
        if table.heading_rows:
            # A new page may repeat the header without the row of dates.
            is_repeated = [each.heading for each in table.columns] == [each.heading for each in last]
            if is_repeated and table.body[0].page > self._last_page and not any(each.labels for each in table.columns):
                for column, same in zip(table.columns, last, strict=True):
                    column.labels = same.labels
            return
        over = [[each for each in last if each.stack.span.overlaps(column.stack.span)] for column in table.columns]
        found = [earlier for column, earlier in zip(table.columns, over, strict=True) if column.holds_results]
        lines_up = all(len(earlier) == 1 for earlier in found)
        for column, earlier in zip(table.columns, over, strict=True):
            if lines_up and len(earlier) == 1:
                column.heading, column.labels = earlier[0].heading, earlier[0].labels
            elif last:
                column.heading = "?"

    def _samples(self, table: SampleTable, labels: Labels) -> list[_Column]:
        """Return the columns that surely hold one sample each, and tell of the other columns of numbers."""
        wording, words = self._wording, self._wording.words
        candidates = [each for each in table.columns if each.holds_results and not wording.is_no_result(each.heading)]
        if any(wording.targets(column.heading) & POSITIONS for column in table.columns):
            return []
        samples = [column for column in candidates if column.labels.get(DATE) or column.labels.get(ASSET)]
        present = [column for column in candidates if column not in samples and self._is_present(column.heading)]
        if not samples:
            samples = present
        elif len(present) == 1 and (sampled := self._further_day_of_sampling(labels, samples)):
            present[0].labels = {DATE: sampled}
            samples += present
        if not samples and [column.heading for column in table.columns if column.holds_results] == [""]:
            samples = candidates
        keys = [[label.value for label in sample.labels.values()] for sample in samples]
        samples = [
            sample
            for sample, key in zip(samples, keys, strict=True)
            if keys.count(key) == 1 and all(key) and not sample.stack.is_crowded
        ]
        days = [sample.labels.get(DATE) for sample in samples]
        for column in table.columns if samples else ():
            has_another_day = column.holds_results and column.labels.get(DATE) not in (None, *days)
            if column not in samples and (column in candidates or has_another_day):
                what = f"under {shown(column.heading)}" if key_of(column.heading) else "without a heading"
                message = f"a column of numbers {what} was not read, since it is not clearly one sample"
                is_earlier = wording.speaks_of(column.heading, words.earlier_headings)
                self._doubts.append(Doubt(table.body[0].page, message, not is_earlier))
        return samples

    def _further_day_of_sampling(self, labels: Labels, samples: list[_Column]) -> Label | None:
        """Return the label that dates the present sample, where only the earlier ones have a date above them."""
        label = labels.get(DATE)
        if label is None or self._wording.date_rank(label.name):
            return None
        return label if all(each.labels.get(DATE, label).value != label.value for each in samples) else None

    def _is_present(self, heading: str) -> bool:
        """Return True for a heading over the results of the sample that the report is about."""
        wording = self._wording
        is_of_results = wording.speaks_of(heading, wording.words.result_headings) or wording.is_unit(heading)
        return is_of_results and not wording.speaks_of(heading, wording.words.earlier_headings)

    def _header(self, index: int, table: SampleTable, samples: list[_Column]) -> str:
        """Return a row's name, with its unit, and with its method if that makes it another exam."""
        wording, vocabulary = self._wording, self._wording.vocabulary
        name = table.body[index].boxes[0].text.rstrip(": ")
        match, unit = wording.exam(name), ""
        for column in (column for column in table.columns if column not in samples):
            text = column.stack.text_in(index)
            if self._holds_units(column):
                is_empty = vocabulary.is_missing(text) and not wording.is_unit(text)  # N/m is also "not measured".
                unit = unit or ("" if is_empty else text.strip("()[]"))
            elif match and not text.isdecimal() and wording.exam(f"{name} {text}"):
                is_another_exam = vocabulary.by_method(match.target.id, text) != match.target.id
                name = f"{name} {text}" if is_another_exam else name
        if not unit and match and not match.unit:
            around = [*(sample.heading for sample in samples), table.title]
            stated = [piece for text in around for piece in (*_BRACKETED.findall(text), *text.split())]
            unit = next((each for each in stated if self._is_unit_of(each, match.target)), "")
        return f"{name} ({unit})" if unit else name

    def _is_unit_of(self, text: str, exam: Target) -> bool:
        """A rate, such as ppm/day, counts too, so that its numbers are not taken for results."""
        units = self._wording.vocabulary.units[exam]
        return len(text) > 1 and (key_of(text) in units or key_of(text.partition("/")[0]) in units)

    def _holds_units(self, column: _Column) -> bool:
        if _UNIT in self._wording.targets(column.heading):
            return True
        texts = [box.text for _, box in column.stack.cells]
        units = sum(self._wording.is_unit(text) or self._wording.is_unit(text.partition("/")[0]) for text in texts)
        return units > 0 and not column.holds_results
