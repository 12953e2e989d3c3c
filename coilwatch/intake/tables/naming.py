"""What headers mean in one reading: the user's own mappings first, then a format's rules, then the vocabulary."""

import re
from collections.abc import Iterable
from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake.cells.dates import DateReader
from coilwatch.intake.cells.text import key_of, shown, words_of
from coilwatch.intake.part_tests import NO_TOPICS, Topics
from coilwatch.intake.positions import WrittenPosition
from coilwatch.intake.reading import ReadOptions
from coilwatch.intake.tables.by_position import layout_key, position_in
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.vocabulary import HeaderMatch, Target, Vocabulary, vocabulary_of
from signatures.schema.intake import Format
from signatures.schema.knowledge import Knowledge

IGNORE = "ignore"
_SAFE_IN_A_COMMAND = re.compile(r"[^\"$`\\!#*]{1,80}")
EVERY_POSITION = "*"
"""In a mapping, stands for each header that names a part but no test."""
MAPPED_RANK, FALLBACK_RANK = -1, 1000
PLAIN = Format(title="plain table", known_by=[])


class MappedHeader(str):
    """The header of a column that the user named by position. Another column may have the same text."""

    matches: tuple[HeaderMatch, ...] = ()


class Naming:
    """Tells what headers mean, for one knowledge base and one set of reading options."""

    def __init__(self, knowledge: Knowledge, options: ReadOptions, lone_temperature: str | None = None) -> None:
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
        self.has_several_files = False
        self._headers_by_position: dict[str, list[str]] = {}
        self._layouts = {layout_key(layout.headers): layout for layout in knowledge.intake.layouts.values()}
        self._test_at_positions: tuple[HeaderMatch, ...] = ()
        if meaning := options.columns.get(EVERY_POSITION):
            self._test_at_positions = resolve_mapping(self.vocabulary, "positions", meaning)
        self._mappings_used: set[str] = set()

    def with_mapped_positions(self, table: Table) -> Table:
        """Return the table with the mappings by position, and those kept for its layout, put on its headers."""
        meanings: dict[int, str] = {}
        if kept := self._layouts.get(layout_key(table.headers)) if table.has_header else None:
            table.notes.append(table.note("was read with the mapping that is kept for these headers"))
            for key, meaning in kept.columns.items():
                index = position_in(key, table)
                if index is None:
                    self._mapped.setdefault(key_of(key), resolve_mapping(self.vocabulary, key, meaning))
                elif key_of(table.headers[index]) not in map(key_of, self.options.columns):
                    meanings[index] = meaning
        for key, meaning in self.options.columns.items():
            if (index := position_in(key, table)) is not None:
                self._check_one_layout(key, table)
                self._mappings_used.add(key_of(key))
                meanings[index] = meaning
        headers = list(table.headers)
        for index, meaning in meanings.items():
            header = headers[index] = MappedHeader(headers[index] or f"#{index + 1}")
            matches = resolve_mapping(self.vocabulary, f"#{index + 1}", meaning)
            header.matches = tuple(self._with_unit_of(header, match) for match in matches)
        return replace(table, headers=headers)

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

    def format_of(self, headers: list[str]) -> Format:
        """Return the known file format that these headers belong to, or the plain one.

        By the exact tags, in any case: a person's "Equip Num" does not make furans ppb.
        """
        tags = {header.casefold().replace(" ", "_") for header in headers}
        formats = self.knowledge.intake.formats.values()
        return next((f for f in formats if all(tags & set(map(str.casefold, names)) for names in f.known_by)), PLAIN)

    def matches(self, header: str, rules: Format = PLAIN) -> tuple[HeaderMatch, ...]:
        """Return everything that a header may mean."""
        if isinstance(header, MappedHeader):
            return header.matches
        key = key_of(header)
        if key in self._mapped:
            self._mappings_used.add(key)
            return tuple(self._with_unit_of(header, match) for match in self._mapped[key])
        if rules is not PLAIN:
            if key in map(key_of, rules.ignore):
                return ()
            for meanings, rank in ((rules.columns, 0), (rules.fallbacks, FALLBACK_RANK)):
                for name, meaning in meanings.items():
                    if key_of(name) == key:
                        return tuple(replace(match, rank=rank) for match in self.vocabulary.matches(meaning))
        return self.vocabulary.matches(header)

    def is_mapped(self, header: str) -> bool:
        """Return True if the user has said what this header means."""
        return isinstance(header, MappedHeader) or key_of(header) in self._mapped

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

    def is_left_out_on_purpose(self, header: str, rules: Format) -> bool:
        """Return True if a mapping, the knowledge base or the format deals with this header, so it needs no warning."""
        key = key_of(header)
        return self.is_mapped(header) or key in self.vocabulary.ignored or key in map(key_of, rules.ignore)

    def unused_mappings(self) -> list[str]:
        """Return the headers that the user mapped, but that no table has."""
        return [header for header in self.options.columns if key_of(header) not in self._mappings_used]

    def _with_unit_of(self, header: str, match: HeaderMatch) -> HeaderMatch:
        """A column "Fur (ppb)" that is mapped to furfural is still in ppb, and "H1 loss" is still of H1."""
        if self.vocabulary.is_made_on_parts(match.target) and not match.part:
            match = replace(match, part=self.vocabulary.part_tests.finder.split(header)[0])
        words, units = words_of(header), self.vocabulary.units[match.target]
        endings = ("".join(words[start:]) for start in range(1, len(words)))
        stated = next((units[ending] for ending in endings if ending in units), None)
        return replace(match, unit=match.unit or stated)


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
