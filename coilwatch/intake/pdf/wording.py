"""Tells what the texts of a report are: names of exams, labels, dates, results, or words for limits."""

import re
from collections.abc import Iterable
from functools import lru_cache

from coilwatch.intake.cells.text import UnreadableError, key_of, words_of
from coilwatch.intake.pdf.rows import is_number
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.part_columns import POSITION_FIELDS
from coilwatch.intake.vocabulary import HeaderMatch, Target

ASSET, DATE, SERIAL = Target("field", "asset"), Target("field", "date"), Target("nameplate", "serial")
TEMPERATURE = Target("exam", "oil_temperature")
OF_A_SAMPLE = {Target("field", name) for name in ("type", "tank", "sample_point")}
POSITIONS = {Target("field", name) for name in POSITION_FIELDS}
_DOTTED_DATE = re.compile(r"\d{1,4}\.\d\d?\.\d{2,4}")
_MOST_WORDS_IN_A_PHRASE = 3


class Wording:
    """The knowledge base's vocabulary, as the readers of a report ask it."""

    def __init__(self, naming: Naming) -> None:
        self.naming, self.vocabulary = naming, naming.vocabulary
        self.words = naming.knowledge.intake.words
        self.is_date = lru_cache(maxsize=4096)(self._is_date)

    def targets(self, text: str) -> set[Target]:
        """Return everything that a text may name. A shipped layout's or a site's meanings come later."""
        return {match.target for match in self.vocabulary.matches(text)}

    def exam(self, text: str) -> HeaderMatch | None:
        """Return the exam of a whole tank that a text names."""
        if self.vocabulary.part_tests.finder.split(text)[0].terminals not in ("", "H2"):
            return None
        exams = (match for match in self.naming.matches(text) if match.target.group == "exam")
        return next((match for match in exams if not self.vocabulary.is_made_on_parts(match.target)), None)

    def label(self, text: str) -> HeaderMatch | None:
        """Return what a label is about, if it is something that holds for the tables below it."""
        if key_of(text) in map(key_of, self.words.unsure_labels):
            return None
        for match in self.naming.matches(text):
            if match.target in (ASSET, DATE, TEMPERATURE, *OF_A_SAMPLE) or match.target.group == "nameplate":
                return None if match.is_doubtful else match
        return None

    def date_rank(self, label: str) -> int:
        """Return how well a label names the day of the results. The day of sampling is 0, and the best."""
        key = key_of(label)
        if key in map(key_of, self.words.test_dates):
            return 1
        if key in map(key_of, self.words.plain_dates):
            return 2
        return 3 if key in map(key_of, self.naming.knowledge.intake.weak_names) else 0

    def _is_date(self, text: str) -> bool:
        if is_number(text) and not _DOTTED_DATE.fullmatch(text):
            return False
        try:
            self.naming.dates.read(text)
        except UnreadableError:
            return False
        return True

    def is_result(self, text: str) -> bool:
        """Return True for a number, or a word for "not detected"."""
        return (is_number(text) and not self.is_date(text)) or key_of(text) in self.vocabulary.below_detection

    def is_unit(self, text: str) -> bool:
        """Return True for a known unit. A single letter is more likely a grade."""
        return key_of(text) in self.vocabulary.unit_keys and not (len(text) == 1 and text.isalpha())

    def speaks_of(self, text: str, phrases: Iterable[str]) -> bool:
        """Return True if whole words of a text are one of these phrases."""
        words, keys = words_of(text[:300]), set(map(key_of, phrases))
        lengths = range(1, _MOST_WORDS_IN_A_PHRASE + 1)
        return any("".join(words[start : start + length]) in keys for start in range(len(words)) for length in lengths)

    def is_no_result(self, heading: str) -> bool:
        """Return True for a heading over limits, rates or other numbers that nobody measured."""
        return self.speaks_of(heading, [*self.words.limit_rows, *self.words.reference_headings])

    def names_a_compartment(self, title: str) -> bool:
        """Return True for a title that speaks of a tap changer, a bushing or a cable box."""
        tap_changer = self.naming.knowledge.intake.topics["tap_changer"].aliases
        return self.speaks_of(title, [*tap_changer, "tap changer", "diverter", *self.words.other_compartments])

    def is_title_of_limits(self, title: str) -> bool:
        """Return True for a title such as "Typical values", but not for "Results and limits"."""
        return self.speaks_of(title, [*self.words.limit_rows, *self.words.reference_titles]) and not self.speaks_of(
            title, ["result", "results"]
        )
