"""Accounts for the columns that were not read, and warns where leaving one out could change an answer."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime

from coilwatch.hints import GIVE_ASSET
from coilwatch.intake.cells.numbers import rough_number
from coilwatch.intake.cells.text import Cell, shown, text_of
from coilwatch.intake.guesses import exams_named_in, filled_cells, guess_exam, holds_numbers, is_not_needed, is_number
from coilwatch.intake.rows.builder import FleetBuilder
from coilwatch.intake.tables.date_columns import holds_dates
from coilwatch.intake.tables.kinds import LOADS
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.neighbours import families_of
from coilwatch.intake.tables.part_columns import question_about, unsettled_columns
from coilwatch.intake.vocabulary import HeaderMatch
from coilwatch.wording import first_few
from engine.asset import UNDATED, DataNote

_OF_ONE_SAMPLE = ("note", "sample", "sample_point", "source", "method", "exam", "event", "value_unit", "date", "time")
_MOST_NAMED = 24
_FEWEST_OF_ANOTHER_TANK = 3
_MOST_WORDS_IN_A_NAME = 5
_ROWS_THAT_SHOW_A_SERIAL_NUMBER = 5


def latest_days(rows: Iterable[int], ids: Sequence[str], taken: Sequence[datetime | None]) -> dict[str, date]:
    """Return the day of each asset's latest row among these, or UNDATED if none of its rows has a date."""
    latest: dict[str, datetime] = {}
    for row in rows:
        latest[ids[row]] = max(latest.get(ids[row], datetime.min), taken[row] or datetime.min)
    return {asset_id: UNDATED if moment == datetime.min else moment.date() for asset_id, moment in latest.items()}


class UnreadColumns:
    """The columns of one table that were neither read nor left out on purpose."""

    def __init__(self, layout: Layout, taken: Sequence[datetime | None], naming: Naming) -> None:
        self._layout, self._table, self._taken = layout, layout.table, taken
        self._naming, self._vocabulary = naming, naming.vocabulary
        self._used = {column.index for column in layout.columns}
        self._filled = {
            index: cells
            for index, header in enumerate(self._table.headers)
            if index not in self._used and not layout.is_export
            if not naming.is_left_out_on_purpose(header)
            if (cells := filled_cells(self._table.columns[index], self._vocabulary))
        }

    def account(self) -> list[int]:
        """Put each column that was not understood on the table's report, and return those that hold numbers."""
        table = self._table
        unread = [index for index in self._filled if not self._is_known_and_not_needed(index)]
        self._layout.is_accounted = True
        self._layout.unread += [str(table.headers[index]) or f"#{index + 1}" for index in unread]
        return [index for index in unread if self._holds_numbers(index)]

    def warn(self) -> None:
        """Warn of the unread numbers in a table that holds no results."""
        if columns := self.account():
            note = self._list(columns)
            if self._layout.kind == "series" and not any(map(self._layout.column, LOADS)):
                note = replace(note, message=f"{note.message}. A load must be per unit, or in %, A or MVA")
            self._table.notes.append(note)

    def report(self, ids: Sequence[str], builder: FleetBuilder) -> None:
        """Warn of unread results and of names that may stand for several assets, and note it on each such asset."""
        for index, note in self._splitting_columns(ids):
            self._tell(note, self._rows_with([index], self._split_by(index, ids), ids), ids, builder)
        numbers = self.account()
        if self._layout.kind == "long results":
            # Its other columns mostly describe the result: a limit, an uncertainty or an earlier value.
            numbers = [index for index in numbers if exams_named_in(self._table.headers[index], self._vocabulary)]
        self._report_results(numbers, ids, builder)
        for rows, note in self._layout.unread_rows:
            self._tell(note, rows, ids, builder)
        self._note_doubtful_rows(ids, builder)

    def _note_doubtful_rows(self, ids: Sequence[str], builder: FleetBuilder) -> None:
        """Put the warning about each shifted row on the asset that it names."""
        if not self._table.doubtful_rows:
            return
        column = self._layout.column("asset")
        rows_by_name = defaultdict(list)
        for row, name in enumerate(self._layout.cells("asset")):
            rows_by_name[name].append(row)
        told = {(cells[column.index] if column else "", note) for cells, note in self._table.doubtful_rows}
        for name, note in sorted(told, key=lambda pair: (pair[1].row or 0, str(pair[0]))):
            self._note_assets(note, rows_by_name.get(name, []), ids, builder)

    def _tell(self, note: DataNote, rows: Iterable[int], ids: Sequence[str], builder: FleetBuilder) -> None:
        self._table.notes.append(note)
        self._note_assets(note, rows, ids, builder)

    def _note_assets(self, note: DataNote, rows: Iterable[int], ids: Sequence[str], builder: FleetBuilder) -> None:
        notes: dict[date, DataNote] = {}
        for asset_id, day in latest_days(rows, ids, self._taken).items():
            if asset_id in builder.fleet.histories:
                if day not in notes:
                    notes[day] = replace(note, unread_on=day)
                builder.fleet.histories[asset_id].notes.append(notes[day])

    def _rows_with(self, columns: list[int], only: set[str] | None, ids: Sequence[str]) -> set[int]:
        """Return the rows that have a cell in any of these columns. `only` limits them to some assets."""
        rows = set()
        for cells in (self._table.columns[index] for index in columns):
            missing = {cell for cell in set(cells) if self._vocabulary.is_missing(text_of(cell))}
            rows |= {row for row, cell in enumerate(cells) if cell not in missing}
        return rows if only is None else {row for row in rows if ids[row] in only}

    def _report_results(self, numbers: list[int], ids: Sequence[str], builder: FleetBuilder) -> None:
        """Warn of unread columns of numbers. A note that names a column keeps its asset from being called normal."""
        table = self._table
        unsettled = [index for index in unsettled_columns(table, self._used, self._naming) if index in self._filled]
        if unsettled:
            note = table.note(question_about(table, unsettled, self._naming)[0], column=unsettled[0])
            self._tell(note, self._rows_with(unsettled, None, ids), ids, builder)
        offers = self._offers([index for index in numbers if index not in unsettled])
        for index, note in offers.items():
            self._tell(note, self._rows_with([index], None, ids), ids, builder)
        others = [index for index in numbers if index not in unsettled and index not in offers]
        if not others:
            return
        note = self._list(others)
        table.notes.append(note)
        others = [index for index in others if not self._is_a_nameplate_name(index)]
        naming_exams = self._naming_exams(others)
        grave = self._rows_with(naming_exams, None, ids) | self._mostly_unread_rows(others)
        self._note_assets(note, self._rows_with(others, None, ids) - grave, ids, builder)
        if grave:
            first = (naming_exams or others)[0]
            self._note_assets(replace(note, column=table.headers[first][:60] or f"#{first + 1}"), grave, ids, builder)

    def _list(self, columns: list[int]) -> DataNote:
        table = self._table
        names = first_few([shown(table.headers[index] or f"#{index + 1}") for index in columns], _MOST_NAMED)
        name, ignore = (self._naming.advice(table, columns[0], meaning) for meaning in ("EXAM", "ignore"))
        message = f"columns of numbers were not read: {names}; name each as in {name}, or drop it with {ignore}"
        if families_of([table.headers[index] for index in columns]):
            message += ". A layout names a whole family at once: `coilwatch layout draft` and the upload page make one"
        return table.note(message)

    def _naming_exams(self, columns: list[int]) -> list[int]:
        """Return the columns that name an exam which the table lacks, or so many exams that they are a tank's."""
        named = {index: exams_named_in(self._table.headers[index], self._vocabulary) for index in columns}
        naming = [index for index in columns if named[index]]
        read = self._layout.by_target("exam").keys()
        return naming if len(naming) >= _FEWEST_OF_ANOTHER_TANK else [index for index in naming if named[index] - read]

    def _mostly_unread_rows(self, unread: list[int]) -> set[int]:
        """Return the rows that have several unread numbers, and more of them than results that were read."""
        if len(unread) < 2:
            return set()
        exams = self._layout.by_target("exam")
        read = [column.index for exam, own in exams.items() if exam != "oil_temperature" for column in own]
        unread_in, read_in = self._count_filled(unread), self._count_filled(read)
        return {row for row, count in unread_in.items() if count > max(1, read_in[row])}

    def _count_filled(self, columns: list[int]) -> Counter[int]:
        return Counter(row for index in columns for row in self._rows_with([index], None, ()))

    def _offers(self, columns: list[int]) -> dict[int, DataNote]:
        """Return a warning for each column that may be an exam which the table lacks, and which fits the table."""
        layout, headers, vocabulary = self._layout, self._table.headers, self._vocabulary
        in_a_family = {index for members in families_of(headers).values() for index in members}
        is_electrical = any(vocabulary.is_made_on_parts(column.target) for column in layout.columns)
        has_oil_tests = any(vocabulary.is_oil_test(column.target) for column in layout.columns)
        guesses = dict(layout.offers)
        for index in sorted(set(columns) - in_a_family - set(layout.contradicted)):
            guess = guess_exam(headers[index], self._filled[index], vocabulary)
            if guess is None:
                continue
            fits_the_table = has_oil_tests or not vocabulary.is_oil_test(guess.target)
            if fits_the_table or (guess.unit and not is_electrical):
                guesses[index] = guess
        counts = Counter(guess.target for guess in guesses.values())
        return {
            index: self._offer(index, guess)
            for index, guess in guesses.items()
            if index in columns and counts[guess.target] == 1 and not layout.column(guess.target.id, "exam")
        }

    def _offer(self, index: int, guess: HeaderMatch) -> DataNote:
        exam, own_unit = guess.target.id, self._naming.knowledge.exams[guess.target.id].unit
        unit = guess.unit.name if guess.unit else own_unit
        hint = self._naming.advice(self._table, index, exam if unit == own_unit else f"{exam} {unit}")
        title = self._vocabulary.title(guess.target)
        quantity = f"“{title}” in {unit}" if unit else f"“{title}”"
        why = f", since it states no unit and the values look like {unit}" if index in self._layout.offers else ""
        return self._table.note(f"was not read{why}; if it is {quantity}, give {hint}", column=index)

    def _is_known_and_not_needed(self, index: int) -> bool:
        header = self._table.headers[index]
        if index in self._layout.contradicted:
            return False
        if targets := self._naming.targets_of([header]):
            # An exam has no place in a long table or a series, but the user must hear that it was left out.
            return not all(map(self._vocabulary.is_oil_test, targets)) or self._layout.kind == "results"
        if is_not_needed(header, self._vocabulary) or self._only_counts_rows(index):
            return True
        return self._vocabulary.speaks_of(header, "not_names") and not self._holds_numbers(index)

    def _is_a_nameplate_name(self, index: int) -> bool:
        return any(target.group == "nameplate" for target in self._naming.targets_of([self._table.headers[index]]))

    def _holds_numbers(self, index: int) -> bool:
        cells = self._filled[index]
        return holds_numbers(cells, self._vocabulary) and not holds_dates(cells, False, self._naming)

    def _only_counts_rows(self, index: int) -> bool:
        numbers = [rough_number(cell) for cell in self._table.columns[index][:50]]
        is_first_column = index == 0 and (len(numbers) > 1 or not self._table.headers[index])
        return is_first_column and any(numbers == list(range(start, start + len(numbers))) for start in (0, 1))

    def _splitting_columns(self, ids: Sequence[str]) -> list[tuple[int, DataNote]]:
        """Return each column that would make several assets of one, with its warning."""
        if self._layout.rules.from_program:
            return []
        found = []
        for index in filter(self._may_hold_names, self._filled):
            if self._follows_the_exam(index) or not (split := self._split_by(index, ids)):
                continue
            name, cells = min(split), self._table.columns[index]
            places = dict.fromkeys(shown(cell) for own, cell in zip(ids, cells, strict=True) if own == name and cell)
            meaning = "site" if self._layout.column("asset") and not self._layout.column("site", "nameplate") else ""
            tell_apart = f"give {self._naming.advice(self._table, index, meaning)}" if meaning else "name each its own"
            message = (
                f"was not read, but differs among the rows of {shown(name)} ({first_few(list(places), 3)}); if these "
                f"are different assets, {tell_apart}; if not, give {self._naming.advice(self._table, index, 'ignore')}"
            )
            found.append((index, self._table.note(message, ids.index(name), index)))
        return found

    def _follows_the_exam(self, index: int) -> bool:
        """Return True for a long table's column that only describes each row's exam, such as its group."""
        if self._layout.kind != "long results":
            return False
        names = self._layout.cells("exam")
        return len(set(zip(names, self._table.columns[index], strict=True))) == len(set(names))

    def _may_hold_names(self, index: int) -> bool:
        """Return True for a column of short texts that are no numbers, dates, remarks, grades or answers."""
        header, cells = self._table.headers[index], self._filled[index]
        if self._vocabulary.speaks_of(header, "not_names") or self._naming.names_an_exam(header):
            return False
        if any(target.id in _OF_ONE_SAMPLE for target in self._naming.targets_of([header])):
            return False
        words = self._naming.knowledge.intake.words
        verdicts = {*words.yes, *words.no, *self._naming.knowledge.grade_words}
        names = [
            text
            for text in map(text_of, cells)
            if not is_number(text, self._vocabulary)
            if len(text.split()) <= _MOST_WORDS_IN_A_NAME and text.casefold() not in verdicts
        ]
        is_mostly_filled = 2 * self._table.columns[index].count("") < len(self._table.rows)
        return 2 * len(names) > len(cells) and is_mostly_filled and not holds_dates(cells, False, self._naming)

    def _split_by(self, index: int, ids: Sequence[str]) -> set[str]:
        """Return the assets whose rows differ in a column. A text that is new on every row only numbers the samples."""
        texts: dict[str, set[str]] = defaultdict(set)
        visits: dict[str, set[datetime | None]] = defaultdict(set)
        for asset_id, cell, moment in set(zip(ids, self._table.columns[index], self._taken, strict=True)):
            if asset_id and text_of(cell).strip("-–—"):
                texts[asset_id].add(text_of(cell).casefold())
                visits[asset_id].add(moment)
        samples = sum(map(len, visits.values()))
        if samples >= _ROWS_THAT_SHOW_A_SERIAL_NUMBER and len(set().union(*texts.values())) >= samples:
            is_split_on_one_day = any(len(texts[asset_id]) > len(visits[asset_id]) for asset_id in texts)
            if not is_split_on_one_day:
                return set()
        return {asset_id for asset_id, own in texts.items() if len(own) > 1}

    def warn_of_nameless_rows(self, ids: Sequence[str]) -> None:
        """Warn that dated rows without an asset have no trend. Name the column that seems to hold their names."""
        table, layout = self._table, self._layout
        first = next((row for row, moment in enumerate(self._taken) if moment and not ids[row]), None)
        if first is None or layout.is_export:
            return
        likely = None if layout.column("asset") else self._likely_asset_column()
        if likely is not None:
            hint = self._naming.advice(table, likely, "asset")
            advice = f"column {shown(table.headers[likely] or f'#{likely + 1}')} seems to name them; if so, give {hint}"
            del self._filled[likely]
        elif len(set(self._taken)) == 1:
            return
        elif layout.column("asset"):
            advice = "fill in the name on every row"
        else:
            advice = f"if all are of one asset, give {GIVE_ASSET}"
        table.notes.append(
            table.note(f"rows that name no asset are assessed one by one, with no trend; {advice}", first)
        )

    def may_name_assets(self) -> bool:
        """Return True if an unread column seems to tell several assets apart."""
        likely = self._likely_asset_column()
        return likely is not None and len(self._filled[likely]) > 1

    def _likely_asset_column(self) -> int | None:
        """Return the full column of names that has least often the same name twice on a day, and then repeats most."""
        ranks = {}
        for index in self._filled:
            cells = self._table.columns[index]
            if self._may_hold_names(index) or (index == 0 and self._holds_serial_numbers(cells)):
                visits = len(set(zip(cells, self._taken, strict=True)))
                has_repeats = len(set(cells)) < len(cells)
                ranks[index] = (has_repeats and len(set(cells)) > 1, visits, -index)
        return max(ranks, key=ranks.__getitem__, default=None)

    def _holds_serial_numbers(self, cells: Sequence[Cell]) -> bool:
        return all(text_of(cell).isdecimal() for cell in set(cells)) and len(set(cells)) < len(cells)
