"""Turns one cell into the value of a nameplate field."""

import re
from datetime import datetime

from coilwatch.errors import InputError
from coilwatch.intake.cells.dates import full_year
from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, key_of, saved_text, shown, words_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.cells.values import NumberReader, match_typed_name, typed_decimal_mark
from coilwatch.intake.reading import DecimalMark
from coilwatch.intake.vocabulary import Target, Vocabulary, vocabulary_of
from signatures.schema.intake import Words
from signatures.schema.knowledge import Knowledge

NameplateValue = float | str | bool
_LIST_SEPARATOR = re.compile(r"(?<=[\w.]) ?(?:/+|[-–;x]|, ) ?(?=[\d.])")
_WINDING_LETTERS = re.compile(r"(?i)(?<=\d) ?(?:grd ?y|gy|y|d|delta|wye)\b")
_YEAR_IN_DATE = re.compile(r"(\d{4})[-/.]\d\d?(?:[-/.]\d\d?)?(?:[ T][\d:]+)?|(?:\w{1,9}[-/. ,]+){1,2}(\d{4})")
_DATE_WITH_SHORT_YEAR = re.compile(r"(?:\d\d?[-/. ])?[^\W\d_]{3,9}\.?[-/ ]\d\d|\d\d?/\d\d?/\d\d")
_YEAR_WITH_SEPARATOR = re.compile(r"[12][.,]\d{3}")
TWO_YEARS = re.compile(r"(\d{4}) ?[(/] ?(\d{4})\)?")
"""A unit that was rebuilt has both years on its plate."""
_UNSTATED_CHOICE = "other"


class NameplateReader:
    """Reads the cells of one nameplate field."""

    def __init__(self, vocabulary: Vocabulary, field_id: str, unit: Unit | None, decimal: DecimalMark) -> None:
        self._vocabulary = vocabulary
        self._id = field_id
        self._field = vocabulary.knowledge.nameplate[field_id]
        self._numbers = NumberReader(vocabulary, Target("nameplate", field_id), unit or Unit(), decimal)
        self._choices = {
            key_of(word): choice for choice, words in self._field.choices.items() for word in (*words, choice)
        }

    def read(self, cell: Cell) -> NameplateValue | None:
        """Return the cell's value, or None if the cell says nothing."""
        text = saved_text(cell)
        if key_of(text) in self._choices:
            return self._choices[key_of(text)]
        if self._vocabulary.is_missing(text):
            return None
        if self._field.kind == "text":
            return text
        if self._field.kind == "flag":
            return read_flag(text, self._vocabulary.knowledge.intake.words)
        if self._field.kind == "choice":
            return self._choice(text)
        if self._id == "year":
            return self._year(cell, text)
        if self._id in self._vocabulary.knowledge.intake.highest_of_list and isinstance(cell, str):
            parts = _LIST_SEPARATOR.split(_WINDING_LETTERS.sub("", text))
            return self._highest(parts, cell) if len(parts) > 1 else self._numbers.read(parts[0])
        return self._numbers.read(cell)

    def _choice(self, text: str) -> str | None:
        """Cooling is listed by stages, such as OA/FA/FOA, and the top rating belongs to the last of them."""
        if key_of(text) == _UNSTATED_CHOICE:
            return None
        stages = {self._choices[word] for word in words_of(re.sub(r"\d", " ", text)) if word in self._choices}
        if self._id == "cooling" and stages:
            return max(stages, key=list(self._field.choices).index)
        raise UnreadableError(f"{shown(text)} is not one of {', '.join(self._field.choices)}")

    def _year(self, cell: Cell, text: str) -> float | None:
        if isinstance(cell, datetime):
            cell = float(cell.year)
        elif both := TWO_YEARS.fullmatch(text):
            cell = min(both.groups())
        elif in_date := _YEAR_IN_DATE.fullmatch(text):
            cell = in_date[1] or in_date[2]
        elif _DATE_WITH_SHORT_YEAR.fullmatch(text):
            cell = float(full_year(int(text[-2:])))
        elif _YEAR_WITH_SEPARATOR.fullmatch(text):
            cell = text[0] + text[2:]
        year = self._numbers.read(cell)
        return None if year is None else int(year)

    def _highest(self, parts: list[str], cell: Cell) -> float:
        """Of 24/32/40 or 69-13.8/7960. Once a list has fallen, what follows is a lower winding, often in volts."""
        written = [number for part in parts if (number := split_number(part)) and not number.bound]
        if len(written) < len(parts):
            raise UnreadableError(f"{shown(cell)} is not a number or a list of ratings")
        ratings = [self._numbers.converted(w._replace(unit=w.unit or written[-1].unit), cell) for w in written]
        highest = ratings[0]
        for rating in ratings[1:]:
            if rating < highest and self._id == "kv":
                break
            highest = max(highest, rating)
        return self._numbers.checked(highest, cell)


def read_flag(text: str, words: Words) -> bool:
    """Return the yes or no that a text stands for."""
    word = text.casefold().removesuffix(".0").removesuffix(",0")
    if word not in words.yes and word not in words.no:
        raise UnreadableError(f"{shown(text)} is neither yes nor no")
    return word in words.yes


def parse_nameplate(knowledge: Knowledge, field: str, text: str) -> tuple[str, NameplateValue]:
    """Return one typed nameplate entry as (field id, value): ("Cooling", "OA/FA") gives ("cooling", "ONAF")."""
    vocabulary = vocabulary_of(knowledge)
    match = match_typed_name(vocabulary, field, "nameplate")
    if match is None:
        raise InputError(f"{shown(field)} is not a nameplate field{vocabulary.suggestion(field, ['nameplate'])}")
    field_id, title = match.target.id, vocabulary.title(match.target)
    decimal: DecimalMark = "."
    try:
        if knowledge.nameplate[field_id].kind == "number":
            decimal = typed_decimal_mark(text, NumberReader(vocabulary, match.target, match.unit or Unit(), "."))
        value = NameplateReader(vocabulary, field_id, match.unit, decimal).read(text)
    except UnreadableError as error:
        raise InputError(f"{title}: {error}") from None
    if value is None:
        raise InputError(f"{title}: {shown(text)} means not known; give a value or leave the field out")
    return field_id, value
