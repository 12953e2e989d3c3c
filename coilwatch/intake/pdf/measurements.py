"""Reads a table with a header and a row for each measurement, as test instruments print them over many pages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.cells.text import key_of, shown
from coilwatch.intake.pdf.found import Doubt, PlainTable
from coilwatch.intake.pdf.labels import Labels, labels_in
from coilwatch.intake.pdf.rows import Row, Stack, columns_under, is_number, stacks_of
from coilwatch.intake.pdf.wording import ASSET, DATE, POSITIONS, SERIAL, TEMPERATURE, Wording
from coilwatch.wording import first_few

_MOST_HEADER_ROWS, _MOST_TITLES, _LONGEST_TITLE = 5, 2, 100
_PHASES = {"C": {"A", "B"}, "R": {"S", "T", "Y"}, "U": {"V", "W"}}
_SYMBOL = re.compile(r"(?<![Pp]hase )(?<!\S)([A-Z])(?!\S)")
_CORRECTED = re.compile(r"\bcorr(?:ected)?\b.*", re.IGNORECASE)
_MEASURED = re.compile(r"\bmeas(?:ured)?\b.*", re.IGNORECASE)
_QUANTITIES = {
    "C": ("Capacitance", re.compile("[pn]F")),
    "R": ("Resistance", re.compile("[mµμ]?(?:Ω|Ω|ohm)", re.IGNORECASE)),
    "U": ("Test voltage", re.compile("k?V")),
}
"""A letter that is the symbol of a quantity where its cells have that unit, and is otherwise a phase."""


@dataclass(slots=True)
class MeasurementTable:
    """The part of a table that is on one page. One that goes on without a header has empty `headers`."""

    body: list[Row]
    columns: list[Stack]
    headers: list[str]
    titles: list[Row] = field(default_factory=list)
    header_rows: list[Row] = field(default_factory=list)
    problem: str = ""


def _filled_down(cells: list[str]) -> list[str]:
    """Repeat a position that is printed once for each group of rows. Groups of unequal size are left as they are."""
    filled = list(filter(None, cells))
    size = len(cells) // len(filled) if len(filled) > 1 else 0
    if size and cells == [text for cell in filled for text in (cell, *[""] * (size - 1))]:
        return [cell for cell in filled for _ in range(size)]
    return cells


class MeasurementReader:
    """Finds and reads the tables of measurements in one report."""

    def __init__(self, wording: Wording, doubts: list[Doubt]) -> None:
        self._wording, self._doubts = wording, doubts
        self._last: MeasurementTable | None = None
        self._last_labels: Labels = {}

    def table_at(self, rows: Sequence[Row], start: int, above: Sequence[Row]) -> MeasurementTable | None:
        """Return the table whose first row of numbers is at this index. `above` goes back to the table before."""
        if not self._is_data(rows[start]):
            return None
        header_rows = self._header_rows(rows[start], above) or self._header_left_behind(rows[start], above)
        if not header_rows and (labels_in(rows[start], self._wording) or not self._may_go_on(rows[start], above)):
            return None
        body = [rows[start]]
        for index in range(start + 1, len(rows)):
            if not self._goes_on(body, rows[index]):
                break
            body.append(rows[index])
        measured = [row for row in body if not self._is_summary(row)] or body
        columns = stacks_of(row.boxes for row in measured)
        table = MeasurementTable(body, columns, [], self._titles(above, header_rows or body), header_rows)
        if header_rows:
            self._put_headers(table)
        if any(column.is_crowded for column in columns):
            table.problem = "its columns run together"
        return table

    def _is_data(self, row: Row) -> bool:
        has_labels = any(box.text.endswith(":") or ": " in box.text for box in row.boxes)
        has_results = any(is_number(box.text) or self._wording.is_result(box.text) for box in row.boxes)
        return len(row.boxes) > 1 and has_results and not row.is_furniture and not has_labels

    def _is_summary(self, row: Row) -> bool:
        words = self._wording.words
        name = row.boxes[0].text
        is_a_tap = key_of(name) in ("min", "max")
        return self._wording.speaks_of(name, [*words.summary_rows, *words.limit_rows]) and not is_a_tap

    def _goes_on(self, body: list[Row], row: Row) -> bool:
        last = body[-1]
        if not last.is_close_above(row) or abs(row.size - last.size) > 0.2 * last.size or row.is_furniture:
            return False
        if len(row.boxes) != len(last.boxes) and labels_in(row, self._wording):
            return False
        has_a_gap = sum(self._wording.vocabulary.is_missing(box.text) for box in row.boxes) > 0
        return self._is_data(row) or (has_a_gap and len(row.boxes) == len(last.boxes))

    def _header_rows(self, first: Row, above: Sequence[Row]) -> list[Row]:
        rows: list[Row] = []
        lower = first
        for row in reversed(above[-_MOST_HEADER_ROWS:]):
            if not row.is_close_above(lower) or row.is_furniture or ":" in row.text or labels_in(row, self._wording):
                break
            is_beside_the_first_column = row.boxes[0].left > first.boxes[0].right and row.size <= lower.size + 0.5
            is_a_line_of_a_header = len(row.text) < 20 and lower.top - row.bottom < 0.6 * row.size
            if len(row.boxes) == 1 and not (is_beside_the_first_column and is_a_line_of_a_header):
                break
            if rows and row.is_ruled != rows[0].is_ruled:
                break
            # A header may hold a condition, such as "20 °C", but no plain number.
            if any((number := split_number(box.text)) and not number.unit for box in row.boxes):
                break
            rows.insert(0, row)
            lower = row
        return rows if any(len(row.boxes) > 1 for row in rows) else []

    def _header_left_behind(self, first: Row, above: Sequence[Row]) -> list[Row]:
        """Return a header that ends the page before, with a cell for each cell of this page's first row."""
        own = [row for row in above[-2 * _MOST_HEADER_ROWS :] if not (row.is_furniture or row.is_running)]
        if not own or own[-1].page != first.page - 1 or len(own[-1].boxes) != len(first.boxes):
            return []
        return self._header_rows(replace(first, page=own[-1].page, top=own[-1].bottom), own[-1:])

    def _titles(self, above: Sequence[Row], below: list[Row]) -> list[Row]:
        """Return the nearest lone lines above a table. They may have been left behind on the page before."""
        earlier = [row for row in above if row not in below and not row.is_furniture]
        lone = [row for row in earlier if len(row.boxes) == 1 and len(row.text) < _LONGEST_TITLE]
        titles = [row for row in lone if not labels_in(row, self._wording)]
        return ([row for row in titles if not row.is_running] or titles)[-_MOST_TITLES:]

    def _has_new_title(self, titles: Sequence[Row]) -> bool:
        known = [key_of(title.text) for title in self._last.titles] if self._last else []
        return any(
            not title.is_running and key_of(re.sub(r"\(?cont\w*\.?\)?$", "", title.text)) not in known
            for title in titles
        )

    def _may_go_on(self, first: Row, above: Sequence[Row]) -> bool:
        """Return True for the first row of a page that continues the last table without its header."""
        last = self._last
        if last is None or first.page != last.body[-1].page + 1 or self._has_new_title(self._titles(above, [])):
            return False
        under = [[column for column in last.columns if column.span.overlaps(box)] for box in first.boxes]
        return all(len(columns) == 1 for columns in under) and 2 * len(under) > len(last.columns)

    def _put_headers(self, table: MeasurementTable) -> None:
        pieces: list[list[str]] = [[] for _ in table.columns]
        for row in table.header_rows:
            own = [[box for box in row.boxes if box.overlaps(column.span)] for column in table.columns]
            for box in row.boxes:
                if not any(box in boxes for boxes in own):
                    # Above a gap, it heads an empty column, unless a column beside it has no other header.
                    for index in columns_under(box, table.columns):
                        own[index] = own[index] or [box]
            for texts, boxes in zip(pieces, own, strict=True):
                if len(boxes) > 1:
                    table.problem = "its headers do not line up with its columns"
                texts += [box.text for box in boxes if box.text not in texts]
        table.headers = [" ".join(texts) for texts in pieces]

    def read(self, table: MeasurementTable, labels: Labels, tables: list[PlainTable]) -> None:
        """Add the table to `tables`. If it only continues the last one, add its rows to that."""
        last = self._last
        is_continued = last is not None and labels == self._last_labels and not self._has_new_title(table.titles)
        if last and not table.header_rows:
            under = [
                [h for h, c in zip(last.headers, last.columns, strict=True) if c.span.overlaps(column.span)]
                for column in table.columns
            ]
            table.headers = [headers[0] if len(headers) == 1 else "" for headers in under]
            if not is_continued:
                table.problem = "it has no header"
        if last and is_continued and set(table.headers) <= set(last.headers):
            table.titles = last.titles
        self._last, self._last_labels = table, labels
        if plain := self._plain(table, labels):
            if tables and (plain.headers, plain.titles) == (tables[-1].headers, tables[-1].titles):
                tables[-1].rows += plain.rows
            else:
                tables.append(plain)

    def _plain(self, table: MeasurementTable, labels: Labels) -> PlainTable | None:
        wording, page = self._wording, table.body[0].page
        count = 1 + max(index for column in table.columns for index, _ in column.cells)
        cells = [[column.text_in(index) for index in range(count)] for column in table.columns]
        headers = [self._header(header, own, table.headers) for header, own in zip(table.headers, cells, strict=True)]
        titles = [title.text for title in table.titles]
        targets = [wording.naming.targets_of([header]) for header in headers]
        cells = [_filled_down(own) if meant & POSITIONS else own for own, meant in zip(cells, targets, strict=True)]
        keys = [own for own, meant in zip(cells, targets, strict=True) if meant & {ASSET, DATE, SERIAL, *POSITIONS}]
        is_one_sample = count == 1 and table.body[0].is_ruled
        if not self._speaks_of_tests([*headers, *titles]):
            return None
        problem, loses_results = table.problem, True
        if titles and wording.is_title_of_limits(titles[-1]):
            problem, loses_results = "its title speaks of limits", False
        elif not keys and not is_one_sample and not wording.naming.layouts_in_sight(headers):
            problem = "no column gives a date, an asset or a position, so they may be the labels of a chart"
            loses_results = len({len(row.boxes) for row in table.body}) == 1 and count > 1 and table.body[0].is_ruled
        elif any(any(own) and not all(own) for own in keys):
            problem = "some rows lack their date, asset or position"
        if problem:
            names = first_few([shown(header) for header in table.headers if header], 3)
            self._doubts.append(Doubt(page, f"the numbers under {names} were not read: {problem}", loses_results))
            return None
        added = self._added_columns(labels, set().union(*targets), titles)
        kept = self._without_uncorrected(page, headers)
        rows = [[*(row[index] for index in kept), *added.values()] for row in zip(*cells, strict=True)]
        return PlainTable(page, [*(headers[index] for index in kept), *added], rows, titles)

    def _without_uncorrected(self, page: int, headers: list[str]) -> list[int]:
        """Return the columns to keep. Of "PF meas" and "PF corr", limits and earlier tests compare with the second."""
        corrected = {_CORRECTED.sub("", header) for header in headers if _CORRECTED.search(header)} - {""}
        kept = []
        for index, header in enumerate(headers):
            if _MEASURED.search(header) and _MEASURED.sub("", header) in corrected:
                self._doubts.append(Doubt(page, f"{shown(header)} was left out for the corrected value", False))
            else:
                kept.append(index)
        return kept

    def _speaks_of_tests(self, texts: list[str]) -> bool:
        naming, vocabulary = self._wording.naming, self._wording.vocabulary
        return any(
            naming.names_an_exam(text) or vocabulary.speaks_of_parts(text) or vocabulary.exams_within(text)[0]
            for text in texts
        ) or bool(naming.layouts_in_sight(texts))

    def _added_columns(self, labels: Labels, present: set[object], titles: list[str]) -> dict[str, str]:
        """Return what the labels and the title say of every row."""
        if ASSET in present:
            labels = {DATE: labels[DATE]} if DATE in labels and not self._wording.date_rank(labels[DATE].name) else {}
        added = {label.name: label.value for target, label in labels.items() if target not in {*present, TEMPERATURE}}
        part = self._wording.vocabulary.part_tests.finder.split(titles[-1])[0] if titles else None
        fields = {target for target in POSITIONS if target in present}
        if part and part.winding and fields and all(target.id in ("phase", "tap") for target in fields):
            added["Winding"] = part.winding
        return added

    def _header(self, header: str, cells: list[str], all_headers: list[str]) -> str:
        """Return a header with what its cells add to it: that they are positions, or their unit."""
        wording = self._wording
        filled = [cell for cell in cells if not wording.vocabulary.is_missing(cell)]
        if not filled or wording.naming.is_mapped(header):
            return header
        if not wording.targets(header) & {ASSET, *POSITIONS}:
            parts = [wording.vocabulary.part_tests.finder.in_cell("position", cell) for cell in filled]
            is_named = any(
                wording.targets(other) & {each for each in POSITIONS if each.id == "position"} for other in all_headers
            )
            if all(part.terminals or part.insulation for part in parts) and not is_named:
                return "Position"
        numbers = [split_number(cell) for cell in filled if is_number(cell)]
        units = {number.unit for number in numbers if number}
        symbols = {found[1] for other in all_headers if (found := _SYMBOL.search(other))}
        found = _SYMBOL.search(header)
        if found and found[1] in _QUANTITIES and not _PHASES[found[1]] & symbols:
            quantity, pattern = _QUANTITIES[found[1]]
            if any(map(pattern.fullmatch, [*units, *re.findall(r"\w+", header)])):
                return f"{header[: found.start()]}{quantity}{header[found.end() :]}"
            if "R dev" in header:
                # This is how much the reading still moved. It is no deviation between phases, nor of a phase R.
                return header.replace("R dev", "Settling")
        if units == {"%"} and "%" not in header:
            return f"{header} (%)"
        return header
