"""Tells what a header names: which exam or field, by which method, in which unit."""

import difflib
import re
from collections import ChainMap, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from coilwatch.intake.cells.dates import DATE_FORMAT
from coilwatch.intake.cells.phrases import Phrase
from coilwatch.intake.cells.text import key_of, words_of
from coilwatch.intake.cells.units import Unit, units_of
from coilwatch.intake.part_tests import NO_TOPICS, Clues, PartTests, Topics
from coilwatch.intake.positions import NO_PART, WrittenPosition
from coilwatch.intake.spelling import Speller
from signatures.schema.assets import AssetType, EventKind, NameplateField
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge

Group = Literal["field", "exam", "nameplate"]
DEFAULT_TYPE = "transformer"
_LONGEST_HEADER, _MOST_WORDS = 160, 18
_LONGEST_NAME, _MOST_WORDS_IN_A_NAME = 100, 5
_SHORTEST_IN_A_COMPOUND = 4
_LONGEST_TERSE_NAME = 4
_TITLE_RANKS, _WEAK_RANK, _BY_TOPICS_RANK = 1, 300, 700
_EDITION = re.compile(r"(?:(?<=\d{3})|(?<=\d{3}M))[-:](?:\d{4}|\d\d)[a-z]?\b")
"""Of a standard: D1816-12, IEC 60156:2018."""
_WITH_ACCESSORY = re.compile(r"\b(?:with|without|w/).*", re.IGNORECASE)
_ANY_TEST = ("neutral", "measured", "nameplate", "named_tap", "deviation", "power_factor", "ratio", "loss")
"""The topics whose words do not show that a test is electrical."""
_TRANSLATABLE = ("asset", "date", "exam", "value", "value_unit", "method", "serial")
_TRANSLATED = re.compile(r"([^()]+)\(([^()]+)\)")
_BRACKETED = re.compile(r"\s*\(.*\)")


class Target(NamedTuple):
    """What a column holds: an exam, a nameplate field, or a field of the table such as the date."""

    group: Group
    id: str


@dataclass(frozen=True, slots=True)
class HeaderMatch:
    """`unit` is None where the header names none. Of several matches, the lowest `rank` has the best name."""

    target: Target
    unit: Unit | None = None
    rank: int = 0
    caution: str = ""
    misspelt: bool = False
    vague: bool = False
    part: WrittenPosition = NO_PART
    tank: str = ""
    terse: bool = False
    """The header has only a short name, such as "H2", with no unit or method to bear it out."""

    @property
    def is_doubtful(self) -> bool:
        """Whether the header is misspelt, or too vague to be sure of."""
        return self.misspelt or self.vague


class Vocabulary:
    """The knowledge base's names, indexed. Get one from `vocabulary_of`."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        intake, words = knowledge.intake, knowledge.intake.words
        self.quantities: dict[Target, Exam | NameplateField] = {
            **{Target("field", key): entry for key, entry in intake.fields.items()},
            **{Target("exam", key): entry for key, entry in knowledge.exams.items()},
            **{Target("nameplate", key): entry for key, entry in knowledge.nameplate.items()},
        }
        self.units = {target: units_of(quantity, intake) for target, quantity in self.quantities.items()}
        self.unit_keys = {key for units in self.units.values() for key in units}
        # A long table's header may give the unit of every value: "Result (ppm)".
        self.units[Target("field", "value")] = {
            key_of(name): Unit(name) for name in ("ppm", *intake.units.get("ppm", ()))
        }
        self.asset_types = _index(knowledge.asset_types.items())
        self.events = _index(knowledge.events.items())
        self.sources = {key_of(name): key for key, entry in intake.sources.items() for name in (key, *entry.aliases)}
        self.not_measured = _keys(words.not_measured)
        self.below_detection = _keys(words.below_detection)
        self.ignored = _keys(intake.ignore)
        self._vague = _keys(intake.vague_names)
        languages = intake.languages.values()
        self._fillers = _keys([*words.fillers, *(word for language in languages for word in language.fillers)])
        self._joiners = _keys(word for language in languages for word in language.joiners)
        self._telling_words = {
            "not_results": _keys(word for language in languages for word in language.not_results),
            "not_names": _keys(word for language in languages for word in language.not_names),
            "not_needed": self.ignored,
        }
        electrical = (topic for key, topic in intake.topics.items() if key not in _ANY_TEST)
        self._electrical_words = {key for topic in electrical for key in _keys(topic.aliases) if len(key) > 1}
        self._electrical_words |= _keys(words.electrical_units)
        self._owners = _keys(words.owners)
        self._filler_pattern = re.compile(words.filler_pattern)
        self._cautions = {key_of(name): text for name, text in intake.cautions.items()}
        self._methods = {
            exam: {key_of(method): variant for method, variant in methods.items() if variant in knowledge.exams}
            for exam, methods in intake.methods.items()
        }
        self._names = self._index_names()
        self.likely_units = dict(ChainMap(*(layout.likely_units for layout in knowledge.layouts.values())))
        self.matches = lru_cache(maxsize=4096)(self._matches)
        self.clues = lru_cache(maxsize=4096)(self._clues)

    @cached_property
    def part_tests(self) -> PartTests:
        """The reader of the headers of electrical tests."""
        return PartTests(self.knowledge)

    def _clues(self, header: str) -> Clues | None:
        """Return what a header says of an electrical test, or None if it is about something else."""
        return self.part_tests.clues(header) if 0 < len(header) <= _LONGEST_HEADER else None

    def part_test(
        self, clues: Clues, row_part: WrittenPosition = NO_PART, context: Topics = NO_TOPICS
    ) -> HeaderMatch | None:
        """Return the electrical test that a header's clues settle, with the help of its row and its context."""
        if not (clues.part or clues.topics or row_part):
            return None
        exam = self.part_tests.exam(clues.at(row_part), context)
        if exam is None:
            return None
        return HeaderMatch(Target("exam", exam), self.part_tests.unit(exam, clues), _BY_TOPICS_RANK, part=clues.part)

    def _on_a_part(self, header: str) -> tuple[HeaderMatch, ...]:
        """Return the exam that a header names beside a position, as in "Bushing oil level H1" or "C1 H1 %"."""
        part, rest = self.part_tests.finder.split(header)
        clues = self.clues(header)
        by_topics = self.part_test(clues) if clues else None
        for match in self._exact(rest) if part else ():
            if self.is_made_on_parts(match.target) and (not by_topics or "_" in header):
                return (replace(match, part=part),)
        return (by_topics,) if by_topics else ()

    def title(self, target: Target) -> str:
        """Return what messages call an exam or a field."""
        quantity = self.quantities.get(target)
        return quantity.title if quantity else target.id

    def is_oil_test(self, target: Target) -> bool:
        """Return True for an exam that is made on a sample of oil, other than its temperature."""
        if target.group != "exam" or target.id == "oil_temperature":
            return False
        return self.knowledge.families[self.knowledge.exams[target.id].family].form == "oil_sample"

    def is_made_on_parts(self, target: Target) -> bool:
        """Return True for an exam whose results belong to a bushing, winding, fan or pump."""
        return target.group == "exam" and self.knowledge.exams[target.id].part is not None

    def _index_names(self) -> dict[str, dict[Target, int]]:
        names: dict[str, dict[Target, int]] = defaultdict(dict)
        weak = _keys(self.knowledge.intake.weak_names)
        for target in self.quantities:
            names[key_of(target.id)][target] = 0
        for target, quantity in self.quantities.items():
            titles = [quantity.title, _BRACKETED.sub("", quantity.title)]
            for number, name in enumerate([*titles, *quantity.aliases], start=1):
                words = words_of(name)
                rank = number + _WEAK_RANK if "".join(words) in weak else number
                names["".join(words)].setdefault(target, rank)
                if len(words) > 2:
                    names["".join(self._without_joiners(words))].setdefault(target, rank)
        names.pop("", None)
        return dict(names)

    def _without_joiners(self, words: list[str]) -> list[str]:
        """At either end of a header, "a" is more likely a phase or a unit than a joining word."""
        inner = [word for word in words[1:-1] if word not in self._joiners]
        return words if len(words) < 3 else [words[0], *inner, words[-1]]

    def _matches(self, header: str) -> tuple[HeaderMatch, ...]:
        """Everything the header could mean. Every word must be accounted for, so "H2 limit" and "CO2/CO" are no gas."""
        text = _EDITION.sub("", DATE_FORMAT.sub(" date ", header[:_LONGEST_HEADER]))
        words = words_of(text)
        if len(header) > _LONGEST_HEADER or len(words) > _MOST_WORDS or "".join(words) in self.ignored:
            return ()
        if found := self._exact(text) or self._on_a_part(header):
            return found
        if (fewer := self._without_joiners(words)) != words and (found := self._exact(" ".join(fewer))):
            return found
        if found := self._in_other_words(header, fewer):
            return found
        corrected = list(map(self._speller.corrected, fewer))
        if corrected == fewer:
            return ()
        found = self._exact(" ".join(corrected))
        return tuple(replace(match, misspelt=True) for match in found if match.target.group == "exam")

    def _in_other_words(self, header: str, words: list[str]) -> tuple[HeaderMatch, ...]:
        """Read "type of cooling" as "cooling type", and a field's header in two languages by the one in brackets."""
        if len(words) == 2 and "of" in words_of(header):
            return tuple(match for match in self._exact(" ".join(reversed(words))) if match.target.group != "exam")
        both = _TRANSLATED.fullmatch(header)
        if both and not both[1].isascii() and not self.speaks_of(header, "not_results"):
            return tuple(
                replace(match, vague=True) for match in self._exact(both[2]) if match.target.id in _TRANSLATABLE
            )
        return ()

    @cached_property
    def _speller(self) -> Speller:
        intake = self.knowledge.intake
        real = self._names.keys() | self.ignored | self._fillers | _keys(intake.real_words)
        return Speller(_keys(intake.often_misspelt), real.__contains__)

    def _exact(self, text: str) -> tuple[HeaderMatch, ...]:
        """Return the meanings of the longest name in a text whose other words are all explained."""
        phrase = Phrase.of(text)
        for start, end in sorted(self._names_in(phrase), key=lambda span: span[0] - span[1]):
            found = (self._explain(target, phrase, start, end) for target in self._names[phrase.key[start:end]])
            if matches := tuple(match for match in found if match):
                return matches
        return ()

    def _names_in(self, phrase: Phrase) -> list[tuple[int, int]]:
        """Return where each name starts and ends. A long name may also open a compound word, as in "oiltempc"."""
        key = phrase.key
        return [
            (start, end)
            for start in phrase.breaks
            for end in range(start + 1, min(len(key), start + _LONGEST_NAME) + 1)
            if key[start:end] in self._names and (end in phrase.breaks or end - start >= _SHORTEST_IN_A_COMPOUND)
        ]

    def _explain(self, target: Target, phrase: Phrase, start: int, end: int) -> HeaderMatch | None:
        """Reads the words around a name as methods, a unit, fillers and other names for the same thing."""
        name = phrase.key[start:end]
        methods = self._methods.get(target.id, {}) if target.group == "exam" else {}
        variants = [Target("exam", exam) for exam in methods.values()]
        units = {key for each in (target, *variants) for key in self.units[each]}
        meaningful = methods.keys() | units
        head = self._split(phrase, 0, start, target, meaningful)
        tail = self._split(phrase, end, len(phrase.key), target, meaningful)
        if head is None or tail is None:
            return None
        pieces = head + tail
        named = {methods[piece] for piece in pieces if piece in methods}
        if len(named) > 1:
            return None
        final = Target("exam", min(named)) if named else target
        stated = [self.units[final].get(piece) for piece in pieces if piece in units - methods.keys()]
        if not _are_one_unit(stated):
            return None
        rank, is_vague = self._names[name][target], name in self._vague
        caution = ""
        if not named and rank > _TITLE_RANKS:
            caution = self._cautions.get(name) or self._cautions.get(key_of(target.id), "")
        is_terse = len(name) <= _LONGEST_TERSE_NAME and not stated and not named
        return HeaderMatch(final, stated[0] if stated else None, rank, caution, vague=is_vague, terse=is_terse)

    def _split(self, phrase: Phrase, first: int, last: int, target: Target, meaningful: set[str]) -> list[str] | None:
        """Return part of a phrase as known pieces of whole words, the longest first, or None if some is unknown."""
        key = phrase.key
        rest: dict[int, list[str]] = {last: []}
        for start in sorted(
            {first, *(place for place in phrase.breaks if first < place < last)} - {last}, reverse=True
        ):
            fitting = [
                (piece in meaningful, end)
                for end in rest
                if (piece := key[start:end]) in meaningful
                or (piece in ("in", "/") and bool(meaningful))
                or self._adds_nothing(piece, target)
            ]
            if fitting:
                end = max(fitting, key=lambda fit: (fit[0] and key[start].isalpha(), fit[1]))[1]
                rest[start] = [key[start:end], *rest[end]]
        return rest.get(first)

    def _adds_nothing(self, piece: str, target: Target) -> bool:
        """Return True if a piece of a header is another name for the target, or a filler that the target allows."""
        if target in self._names.get(piece, ()):
            return True
        if target.group == "nameplate":
            return piece in self._owners  # It takes no other fillers: "test voltage" is not the rated one.
        is_measured = target.group == "exam" or target.id == "date" or bool(self.quantities[target].unit)
        return is_measured and (piece in self._fillers or bool(self._filler_pattern.fullmatch(piece)))

    def by_method(self, exam_id: str, method: str) -> str:
        """Return the exam that `exam_id` is when made by `method`, or itself if the method says nothing."""
        methods = self._methods.get(exam_id, {})
        phrase = Phrase.of(_EDITION.sub("", method[:_LONGEST_HEADER]))
        pieces = self._split(phrase, 0, len(phrase.key), Target("exam", exam_id), set(methods)) or []
        named = {methods[piece] for piece in pieces if piece in methods}
        return named.pop() if len(named) == 1 else exam_id

    def by_method_within(self, exam_id: str, header: str) -> str:
        """Return the exam that `exam_id` is by a method which stands anywhere in a header."""
        methods, phrase = self._methods.get(exam_id, {}), Phrase.of(header)
        named = {methods[run] for start, end in phrase.runs() if (run := phrase.key[start:end]) in methods}
        return named.pop() if len(named) == 1 else exam_id

    def exams_within(self, header: str) -> tuple[set[str], list[str]]:
        """Return the exams that whole words of a header name, and its other words."""
        words = words_of(header[:_LONGEST_HEADER])
        exams, others, start = set(), [], 0
        while start < len(words):
            for end in range(min(len(words), start + _MOST_WORDS_IN_A_NAME), start, -1):
                key = "".join(words[start:end])
                if named := {target.id for target in self._names.get(key, ()) if target.group == "exam"}:
                    exams |= named
                    start = end
                    break
            else:
                others.append(words[start])
                start += 1
        return exams, others

    def speaks_of(self, header: str, kind: Literal["not_results", "not_names", "not_needed"]) -> bool:
        """Return True if whole words of a header are in that list of any language."""
        phrase = Phrase.of(header[:_LONGEST_HEADER])
        return any(phrase.key[start:end] in self._telling_words[kind] for start, end in phrase.runs())

    def speaks_of_parts(self, header: str) -> bool:
        """Return True if a header has a word of the electrical tests, such as "bushing", "tap" or "resistance"."""
        words = words_of(header[:_LONGEST_HEADER])
        return not self._electrical_words.isdisjoint([*words, *map("".join, pairwise(words))])

    def suggestion(self, name: str, groups: list[Group]) -> str:
        """Return the end of a message that offers the closest ids, or nothing if no name is close."""
        ids = {key: t.id for key, targets in self._names.items() for t in targets if t.group in groups}
        close = difflib.get_close_matches(key_of(name[:_LONGEST_HEADER]), ids, n=4)
        meant = list(dict.fromkeys(ids[key] for key in close))[:3]
        return f"; did you mean {' or '.join(meant)}?" if meant else ""

    def asset_type(self, text: str) -> str | None:
        """Return the id of the type that a text names, such as "XFMR" or "Oil-filled 3-phase transformer"."""
        if type_id := self.asset_types.get(key_of(text)):
            return type_id
        words, known = set(words_of(_WITH_ACCESSORY.sub("", text))), self.knowledge.intake.words
        if words & _keys(known.transformers) and not words & _keys(known.not_power_transformers):
            return self.asset_types.get(DEFAULT_TYPE)
        return None

    def component(self, text: str) -> str | None:
        """Return the id of the component that a text names, by its id, its title or its word in any language."""
        components = self.knowledge.components
        names = {key_of(name): key for key, entry in components.items() for name in (entry.title, key)}
        for topic, component in self.knowledge.intake.component_topics.items():
            if component in components and topic in self.knowledge.intake.topics:
                names = dict.fromkeys(map(key_of, self.knowledge.intake.topics[topic].aliases), component) | names
        return names.get(key_of(text)) or names.get(key_of(text).removesuffix("s"))

    def is_missing(self, text: str) -> bool:
        """Return True for empty text, dashes alone, or a word such as "n/a"."""
        key = key_of(text)
        return key in self.not_measured or not text.strip("-–—−_./?* ")


@lru_cache(maxsize=8)
def vocabulary_of(knowledge: Knowledge) -> Vocabulary:
    """Return the vocabulary of a knowledge base. It is built once."""
    return Vocabulary(knowledge)


def _are_one_unit(units: list[Unit | None]) -> bool:
    """Return True if every unit is known, and all are the same unit."""
    return None not in units and len({(unit.factor, unit.zero) for unit in units if unit}) <= 1


def _keys(names: Iterable[str]) -> frozenset[str]:
    return frozenset(filter(None, map(key_of, names)))


def _index(entries: Iterable[tuple[str, AssetType | EventKind]]) -> dict[str, str]:
    """A site's own ids win over aliases, so that a new type `auto` is not taken for a transformer."""
    listed = list(entries)
    by_alias = {key_of(name): key for key, entry in listed for name in (entry.title, *entry.aliases)}
    return by_alias | {key_of(key): key for key, _ in listed}
