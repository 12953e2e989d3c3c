"""Tells which electrical test a header such as "C1 H1 %" or "H POS3 S [mΩ]" holds, from its words, part and unit."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from coilwatch.intake.cells.text import SIGNS, key_of, words_of
from coilwatch.intake.cells.units import Unit, units_of
from coilwatch.intake.positions import NO_PART, PartFinder, WrittenPosition
from signatures.schema.knowledge import Knowledge

Topics = frozenset[str]
NO_TOPICS: Topics = frozenset()
_TOKEN = re.compile(rf"[^\W_]+|{SIGNS}")
_BRACKETED_LETTER = re.compile(r"[(\[]([AW])[)\]]\s*$")
_MILLI_OR_MEGA = {"mω": "Ω", "mohm": "ohm"}
"""In a header that is all in one case, only the part tells these apart."""
_LONGEST_PHRASE = 4
_SAYS_NOTHING = "neutral"


@dataclass(frozen=True, slots=True)
class Clues:
    """All that a header says. `topics` are those of its words and its unit."""

    part: WrittenPosition
    topics: Topics
    unit: str = ""

    def at(self, part: WrittenPosition) -> "Clues":
        """Return the clues, with what a row adds to the header's position."""
        return replace(self, part=self.part.completed_by(part))


class PartTests:
    """The knowledge base's `part_tests`, indexed."""

    def __init__(self, knowledge: Knowledge) -> None:
        intake = knowledge.intake
        self.finder = PartFinder(intake.topics)
        self._tests = {exam: test for exam, test in intake.part_tests.items() if exam in knowledge.exams}
        self._units = {exam: units_of(knowledge.exams[exam], intake) for exam in self._tests}
        self._topics_of_units = {_composed(name): topic for topic, names in intake.part_units.items() for name in names}
        used = {topic for test in self._tests.values() for topic in test.topics} | {_SAYS_NOTHING}
        self._topics: Mapping[str, str] = {
            key_of(alias): topic for topic, entry in intake.topics.items() if topic in used for alias in entry.aliases
        }

    def clues(self, header: str) -> Clues | None:
        """Return what a header says, or None if it has a word that no electrical test explains."""
        unit = ""
        if (letter := _BRACKETED_LETTER.search(header)) and key_of(header[: letter.start()]):
            before = header[: letter.start()]
            if self.finder.split(before)[0] or self.topics_within(before) & {"current", "collar"}:
                header, unit = before, letter[1]
        part, rest = self.finder.split(header)
        tokens = _TOKEN.findall(_composed(rest))
        topics = set()
        if not unit and (found := self._unit_among(tokens)):
            unit = found
            tokens.remove(unit)
            if unit.casefold() in _MILLI_OR_MEGA and (header.isupper() or header.islower()):
                is_milli = part.phase or part.tap or part.terminals
                unit = ("m" if is_milli else "M") + _MILLI_OR_MEGA[unit.casefold()]
            topics.add(self._topic_of_unit(unit))
        topics.update(self._topics_of(words_of(" ".join(tokens))))
        if "" in topics or part.name:
            return None
        return Clues(part, frozenset(topics - {_SAYS_NOTHING}), unit)

    def _unit_among(self, tokens: list[str]) -> str:
        """Return the token that is a unit. "PF" is a power factor, unless the header also speaks of capacitance."""
        units = [token for token in tokens if self._topic_of_unit(token) or token.casefold() in _MILLI_OR_MEGA]
        clear = [token for token in units if token not in ("PF", "pf")]
        if clear or not units:
            return clear[-1] if clear else ""
        return units[-1] if "capacitance" in self.topics_within(" ".join(tokens)) else ""

    def _topic_of_unit(self, token: str) -> str:
        if token in self._topics_of_units:
            return self._topics_of_units[token]
        topics = {topic for name, topic in self._topics_of_units.items() if name.casefold() == token.casefold()}
        return topics.pop() if len(topics) == 1 else ""

    def _topics_of(self, words: list[str]) -> Iterator[str]:
        """Yield the topic of each phrase, the longest first, and empty text for each word that has none."""
        start = 0
        while start < len(words):
            ends = range(min(len(words), start + _LONGEST_PHRASE), start, -1)
            end = next((end for end in ends if "".join(words[start:end]) in self._topics), start + 1)
            yield self._topics.get("".join(words[start:end]), "")
            start = end

    def topics_within(self, text: str) -> Topics:
        """Return the topics that a title, or the name of a file or sheet, speaks of."""
        spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[A-Za-z]{3})(?=\d)", " ", text)
        return frozenset(self._topics_of(words_of(spaced))) - {"", _SAYS_NOTHING}

    def possible(self, clues: Clues) -> list[str]:
        """Return the exams that nothing in the header speaks against."""
        stated = {topic for topic in clues.topics | clues.part.topics if not topic.startswith("unit_")}
        return [exam for exam, test in self._tests.items() if stated <= test.topics and self._fits_unit(exam, clues)]

    def _fits_unit(self, exam: str, clues: Clues) -> bool:
        if not clues.unit:
            return True
        own = self.unit(exam, clues)
        base = next((unit.name for unit in self._units[exam].values() if unit.factor == 1), "")
        topic = self._topic_of_unit(clues.unit)
        return own is not None and topic in ("", self._topic_of_unit(_composed(base)))

    def unit(self, exam: str, clues: Clues) -> Unit | None:
        """Return the header's unit, as a unit of this exam."""
        return self._units[exam].get(key_of(clues.unit))

    def exam(self, clues: Clues, context: Topics = NO_TOPICS) -> str | None:
        """Return the exam that the clues settle. The topics in `context` count only where the clues are not enough."""
        own, possible = clues.topics | clues.part.topics, self.possible(clues)
        settled = self._settled(possible, own)
        if settled or not context or (clues.part == NO_PART and not clues.topics):
            return settled[0] if settled else None
        settled = self._settled(possible, own | context)
        if not clues.topics - {"c1", "c2"}:
            # With neither a word nor a unit of its own, the header needs a context that speaks of one test alone.
            settled = [exam for exam in settled if context - {"nameplate"} <= self._tests[exam].topics]
        return settled[0] if settled else None

    def _settled(self, exams: list[str], topics: Topics) -> list[str]:
        return [exam for exam in exams if any(topics.issuperset(needed) for needed in self._tests[exam].needs)]


def _composed(text: str) -> str:
    """Return the text with one form of each sign, such as µ and Ω."""
    return unicodedata.normalize("NFKC", text)
