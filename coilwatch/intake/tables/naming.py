"""What headers mean in one reading: the user's own mappings first, then saved layouts, then the vocabulary."""

import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake.cells.dates import DateReader
from coilwatch.intake.cells.numbers import rough_number, split_number
from coilwatch.intake.cells.text import Cell, key_of, shown, text_of, words_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.layouts.patterns import LayoutMatcher
from coilwatch.intake.part_tests import NO_TOPICS, Topics
from coilwatch.intake.positions import WrittenPosition
from coilwatch.intake.reading import ReadOptions
from coilwatch.intake.tables.by_position import position_in
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.vocabulary import HeaderMatch, Target, Vocabulary, vocabulary_of
from signatures.schema.knowledge import Knowledge
from signatures.schema.layouts import IGNORE, UNREAD, ColumnRule, SavedLayout

_SAFE_IN_A_COMMAND = re.compile(r"[^\"$`\\!#*]{1,80}")
EVERY_POSITION = "*"
"""In a mapping, stands for each header that names a part but no test."""
MAPPED_RANK, FALLBACK_RANK = -1, 1000
PLAIN = SavedLayout(title="plain table")


class MappedHeader(str):
    """A header whose meaning was given for this table. Another column may have the same text."""

    matches: tuple[HeaderMatch, ...] = ()
    rule: ColumnRule | None = None
    layout: LayoutMatcher | None = None
    """The layout that gave the meaning, if a mapping did not."""


class Naming:
    """Tells what headers mean, for one knowledge base and one set of reading options."""

    def __init__(
        self,
        knowledge: Knowledge,
        options: ReadOptions,
        lone_temperature: str | None = None,
        on_trial: Sequence[SavedLayout] = (),
    ) -> None:
        """`on_trial` are layouts that are not saved yet. They come before all others."""
        self.knowledge = knowledge
        self.options = options
        self.lone_temperature = lone_temperature
        self.vocabulary = vocabulary_of(knowledge)
        self.dates = DateReader(knowledge.intake.words.months)
        self._mapped = {
            key_of(header): resolve_mapping(self.vocabulary, header, meaning)
            for header, meaning in (*knowledge.intake.columns.items(), *options.columns.items())
            if header != EVERY_POSITION and not header.startswith("#")
        }
        self._mapped_now = set(map(key_of, options.columns))
        self.has_several_files = False
        self._headers_by_position: dict[str, list[str]] = {}
        self._layouts = [*(LayoutMatcher("", layout) for layout in on_trial), *_layouts_by_rank(knowledge)]
        self._in_sight: Sequence[LayoutMatcher] = ()
        self._test_at_positions: tuple[HeaderMatch, ...] = ()
        if meaning := options.columns.get(EVERY_POSITION):
            self._test_at_positions = resolve_mapping(self.vocabulary, "positions", meaning)
        self._mappings_used: set[str] = set()
        if options.layout and options.layout not in knowledge.layouts:
            raise InputError(f"there is no layout {shown(options.layout)}; there are {', '.join(knowledge.layouts)}")

    def knowing(self, layouts: Sequence[LayoutMatcher]) -> "Naming":
        """Return a copy that also knows the names of these layouts: those of labels, and of a long table's exams."""
        naming = copy(self)
        naming._in_sight = layouts
        return naming

    def layouts_in_sight(self, texts: Sequence[str]) -> list[LayoutMatcher]:
        """Return the layouts that may fit some table among these texts, whose header has yet to be found."""
        asked_for = [each for each in self._layouts if each.name == self.options.layout]
        return asked_for + [each for each in self._layouts if each.layout.when_headers and each.is_among(texts)]

    def _layouts_for(self, table: Table) -> list[LayoutMatcher]:
        """Return the layouts that fit a table, in the order in which they count."""
        fitting = [each for each in self._layouts if table.has_header and each.fits(table.headers)]
        programs = [each for each in fitting if each.layout.from_program]
        fitting = [each for each in fitting if each not in programs[1:]]
        chosen = next((each for each in self._layouts if each.name == self.options.layout), None)
        # Among several files, a table that fits another of the site's layouts keeps that one.
        is_taken = self.has_several_files and any(not each.is_shipped for each in fitting)
        if chosen is None or (is_taken and chosen not in fitting):
            return fitting
        shipped = [each for each in fitting if each.is_shipped and each is not chosen]
        return [chosen] if chosen.layout.from_program else [chosen, *shipped]

    def with_meanings(self, table: Table) -> Table:
        """Return the table with its layouts, and with their meanings and the mappings by position on its headers."""
        layouts = self._layouts_for(table)
        headers = [self._by_layout(header, layouts, f"#{index + 1}") for index, header in enumerate(table.headers)]
        for key, meaning in self.options.columns.items():
            if (index := position_in(key, table)) is not None:
                self._check_one_layout(key, table)
                self._mappings_used.add(key_of(key))
                header = headers[index] = MappedHeader(headers[index] or f"#{index + 1}")
                matches = resolve_mapping(self.vocabulary, f"#{index + 1}", meaning)
                header.matches = tuple(self._with_unit_of(header, match) for match in matches)
        not_tested = [text for each in layouts for text in each.layout.not_tested]
        columns = [self._as_meant(*column, not_tested) for column in zip(headers, table.columns, strict=True)]
        return replace(table, headers=headers, columns=columns, layouts=layouts)

    def _by_layout(self, header: str, layouts: Sequence[LayoutMatcher], position: str = "") -> str:
        """Return the header with the meaning that the first of these layouts gives it, or as it is if none does."""
        key = key_of(header)
        for layout in layouts if key not in self._mapped_now else ():
            if key in self._mapped and (layout.is_shipped or layout.layout.from_program):
                continue
            placed = [(position, layout.by_position[position])] if position in layout.by_position else []
            for line, rule in (*placed, *layout.rules_for(header)):
                if (matches := self._matches_of(header, line, rule, layout)) is not None:
                    mapped = MappedHeader(header or position)
                    mapped.matches, mapped.rule, mapped.layout = matches, rule, layout
                    return mapped
        return header

    def _matches_of(
        self, header: str, line: str, rule: ColumnRule, layout: LayoutMatcher
    ) -> tuple[HeaderMatch, ...] | None:
        """Return what one line of a layout makes of a header, or None if the line turns out not to fit it."""
        meaning, vocabulary = rule.exam or rule.field, self.vocabulary
        if meaning in (IGNORE, UNREAD):
            return ()
        written = layout.layout.columns.get(line, "")
        if "{" in (written if isinstance(written, str) else written.exam):
            named = [match for match in vocabulary.matches(meaning) if match.target.group == "exam"]
            if not named or named[0].misspelt or (layout.is_shipped and not self._is_a_tanks(header, rule, named[0])):
                return None
        where = f"layout {layout.name}: " if layout.name else ""
        try:
            matches = resolve_mapping(vocabulary, header if key_of(header) else line, f"{meaning} {rule.unit}".strip())
        except InputError as error:
            raise InputError(f"{where}{error}") from None
        part = vocabulary.part_tests.finder.in_cell("position", rule.position)
        if part and not vocabulary.is_made_on_parts(matches[0].target):
            raise InputError(f"{where}cannot map {shown(header)}: {meaning} is of a whole tank, and has no position")
        rank = FALLBACK_RANK if line in layout.layout.fallbacks else MAPPED_RANK
        matches = tuple(replace(match, rank=rank, part=part or match.part, tank=rule.tank) for match in matches)
        return tuple(self._with_unit_of(header, match) for match in matches)

    def _is_a_tanks(self, header: str, rule: ColumnRule, named: HeaderMatch) -> bool:
        """Return False for "Limit: H2" or "Hydrogen: H2", which name no tank, and where the unit would be a guess."""
        vocabulary, counters = self.vocabulary, self.knowledge.intake.words.counters
        words = " ".join(word for word in words_of(rule.tank) if word not in counters)
        if vocabulary.speaks_of(words, "not_results") or key_of(words) in vocabulary.sources:
            return False
        if named.target.id in vocabulary.likely_units and not named.unit:
            return False
        return all(match.target != named.target for match in vocabulary.matches(header))

    def _as_meant(self, header: str, cells: Sequence[Cell], not_tested: list[str]) -> Sequence[Cell]:
        """Return a column with the texts that its layout puts in place of cells. Those for "not tested" are emptied."""
        rule = header.rule if isinstance(header, MappedHeader) else None
        if not (rule or not_tested):
            return cells
        targets = self.targets_of([header])
        holds_results = not targets or any(target.group != "field" or target.id == "value" for target in targets)
        if rule and rule.not_tested is not None:
            not_tested = rule.not_tested
        elif not holds_results:
            not_tested = []
        written = dict.fromkeys(not_tested, "") | (rule.cells if rule else {})
        return _replaced(cells, written, by_value=holds_results) if written else cells

    def _check_one_layout(self, key: str, table: Table) -> None:
        """The third column of one file may be anything in another."""
        if self._headers_by_position.setdefault(key, table.headers) != table.headers:
            hint = Hint("columns", f"{table.label}#{(position_in(key, table) or 0) + 1}={self.options.columns[key]}")
            raise InputError(f"{shown(key)} fits several tables with different headers; name one, as in {hint}", hint)

    def advice(self, table: Table, index: int, meaning: str) -> Hint:
        """Return the mapping that gives a column this meaning: by its header if that is enough, else by position."""
        header = table.headers[index]
        is_unique = sum(key_of(other) == key_of(header) for other in table.headers) == 1
        is_plain = _SAFE_IN_A_COMMAND.fullmatch(header) and header.isprintable() and key_of(header)
        if is_unique and is_plain and not isinstance(header, MappedHeader):
            return Hint("columns", f"{header}={meaning}")
        needs_label = self.has_several_files or table.label.endswith("]") or table.first_row
        label = table.label if needs_label and _SAFE_IN_A_COMMAND.fullmatch(table.label) else ""
        return Hint("columns", f"{label}#{index + 1}={meaning}")

    def matches(self, header: str) -> tuple[HeaderMatch, ...]:
        """Return everything that a header may mean."""
        if isinstance(marked := self._marked(header), MappedHeader):
            return marked.matches
        key = key_of(header)
        if key in self._mapped:
            self._mappings_used.add(key)
            return tuple(self._with_unit_of(header, match) for match in self._mapped[key])
        return self.vocabulary.matches(header)

    def _marked(self, header: str) -> str:
        return (
            header
            if not self._in_sight or isinstance(header, MappedHeader)
            else self._by_layout(header, self._in_sight)
        )

    def is_mapped(self, header: str) -> bool:
        """Return True if a mapping or a layout says what this header means."""
        return isinstance(self._marked(header), MappedHeader) or key_of(header) in self._mapped

    def reason(self, header: str) -> str:
        """Return where a header's meaning comes from, in a few words."""
        if isinstance(marked := self._marked(header), MappedHeader) and marked.layout and marked.layout.name:
            return f"layout {marked.layout.name}"
        return "mapping" if self.is_mapped(header) else "header"

    def is_dropped(self, header: str) -> bool:
        """Return True if a mapping or a layout says that this column does not matter."""
        marked = self._marked(header)
        is_undecided = isinstance(marked, MappedHeader) and marked.rule and marked.rule.exam == UNREAD
        return self.is_mapped(marked) and not self.matches(marked) and not is_undecided

    def is_shipped(self, header: str) -> bool:
        """Return True if a header's meaning comes from a shipped layout, and not from the user."""
        marked = self._marked(header)
        return isinstance(marked, MappedHeader) and marked.layout is not None and marked.layout.is_shipped

    def part_test(self, header: str, row_part: WrittenPosition, context: Iterable[Topics]) -> HeaderMatch | None:
        """Return the electrical test that a header holds on a row's part, asking each context in turn."""
        clues = self.vocabulary.clues(header)
        if clues is None:
            return None
        if self._test_at_positions and (clues.part or row_part) and not self.vocabulary.part_test(clues, row_part):
            self._mappings_used.add(key_of(EVERY_POSITION))
            return self._with_unit_of(header, self._test_at_positions[0])
        found = (self.vocabulary.part_test(clues, row_part, topics) for topics in (NO_TOPICS, *context))
        return next(filter(None, found), None)

    def gives_way(self, matches: tuple[HeaderMatch, ...]) -> bool:
        """Return True if a name, such as "power factor" for the oil's, means another test when a part is known."""
        on_parts = [match.target.id for match in matches if self.vocabulary.is_made_on_parts(match.target)]
        return not on_parts and not any(match.rank == MAPPED_RANK for match in matches)

    def targets_of(self, headers: Iterable[str]) -> set[Target]:
        """Return everything that any of these headers may mean."""
        return {match.target for header in headers for match in self.matches(header)}

    def may_mean(self, header: str, target: Target) -> bool:
        """Return True if the header may name this exam or field."""
        return any(match.target == target for match in self.matches(header))

    def names_an_exam(self, header: str) -> bool:
        """Return True if the header may name some exam."""
        return any(match.target.group == "exam" for match in self.matches(header))

    def is_left_out_on_purpose(self, header: str) -> bool:
        """Return True if a mapping, a layout or the knowledge base says that this column is not needed."""
        return self.is_dropped(header) or key_of(header) in self.vocabulary.ignored

    def unused_mappings(self) -> list[str]:
        """Return the headers that the user mapped, but that no table has."""
        return [header for header in self.options.columns if key_of(header) not in self._mappings_used]

    def _with_unit_of(self, header: str, match: HeaderMatch) -> HeaderMatch:
        """A column "Fur (ppb)" that is mapped to furfural is still in ppb, and "H1 loss" is still of H1."""
        if self.vocabulary.is_made_on_parts(match.target) and not match.part:
            match = replace(match, part=self.vocabulary.part_tests.finder.split(header)[0])
        return replace(match, unit=match.unit or self._unit_in(header, match.target))

    def _unit_in(self, header: str, target: Target) -> Unit | None:
        words, units = words_of(header), self.vocabulary.units[target]
        endings = ("".join(words[start:]) for start in range(1, len(words)))
        return next((units[ending] for ending in endings if ending in units), None)

    def overruled_unit(self, header: str) -> Unit | None:
        """Return the unit that a header states, if a layout reads the column in another."""
        if not (isinstance(header, MappedHeader) and header.rule and header.rule.unit and header.matches):
            return None
        stated, used = self._unit_in(header, header.matches[0].target), header.matches[0].unit
        return stated if stated and used and replace(stated, name=used.name) != used else None


def _layouts_by_rank(knowledge: Knowledge) -> list[LayoutMatcher]:
    """Return a site's own layouts, those that ask most of a table first, and then the shipped ones and programs'."""
    own, others = [], []
    for name, layout in knowledge.layouts.items():
        matcher = LayoutMatcher(name, layout, is_shipped=f"layouts.{name}" not in knowledge.local)
        if matcher.is_shipped or layout.from_program:
            others.append(matcher)
        else:
            own.append(matcher)
    own.sort(key=lambda each: (len(each.layout.only_headers), len(each.layout.when_headers)), reverse=True)
    return own + others


def _replaced(cells: Sequence[Cell], written: dict[str, str], *, by_value: bool) -> list[Cell]:
    """Return the cells with some texts replaced. With `by_value`, 9999 also stands for 9999.0 and 9999,00."""
    by_text = {text_of(text).casefold(): meant for text, meant in written.items()}
    by_number = {number: meant for text, meant in written.items() if (number := _certain_number(text)) is not None}
    replacements: dict[Cell, Cell] = {}
    for cell in set(cells):
        if (text := text_of(cell).casefold()) in by_text:
            replacements[cell] = by_text[text]
        elif by_value and by_number and (number := _certain_number(text)) in by_number:
            replacements[cell] = by_number[number]
    return [replacements.get(cell, cell) for cell in cells]


def _certain_number(text: str) -> float | None:
    written = split_number(text)
    return None if written is None or written.bound or written.is_ambiguous else rough_number(text)


def resolve_mapping(vocabulary: Vocabulary, header: str, meaning: str) -> tuple[HeaderMatch, ...]:
    """Return what the right-hand side of HEADER=EXAM names. For `ignore` that is nothing."""
    if not key_of(header):
        raise InputError(f"cannot map {shown(header)}: a header needs a letter or a digit")
    if key_of(meaning) == IGNORE:
        return ()
    matches = [match for match in vocabulary.matches(meaning) if not match.misspelt]
    if not matches:
        hint = vocabulary.suggestion(meaning, ["field", "exam", "nameplate"])
        raise InputError(f"cannot map {shown(header)}: {shown(meaning)} is not an exam or field in a known unit{hint}")
    return tuple(replace(match, rank=MAPPED_RANK) for match in matches)
