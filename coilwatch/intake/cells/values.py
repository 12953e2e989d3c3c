"""Turns one cell into a number in its quantity's own unit, or a grade word."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake.cells.numbers import Written, plain_number, split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, key_of, saved_text, shown, text_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.reading import DecimalMark
from coilwatch.intake.vocabulary import HeaderMatch, Target, Vocabulary, vocabulary_of
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge

NOT_DETECTED = "ND"
_LARGEST = 1e15
"""For a quantity whose range the knowledge base does not give."""
_ORNAMENTS = re.compile(r"^[~≈] ?| ?(?:±|\+/-) ?[\d.,]+(?: ?%)?| ?[↑↓▲▼!]+$")
_WORDS_AND_NUMBER = re.compile(r"([^\d<(]+)\(? ?<? ?(\.?\d[^()]*)\)?")


class ParsedResult(NamedTuple):
    """`bound` is what stood in place of an exact value ("<0.5", "ND", ">60"), in the exam's own unit."""

    exam: str
    value: float | str
    bound: str | None = None


@dataclass(frozen=True, slots=True)
class NumberReader:
    """Reads the numbers of one quantity, written in `unit` unless a cell names its own."""

    vocabulary: Vocabulary
    target: Target
    unit: Unit
    decimal: DecimalMark

    @property
    def range(self) -> tuple[float, float]:
        """The lowest and highest possible values, in the quantity's own unit."""
        return self.vocabulary.quantities[self.target].range or (-_LARGEST, _LARGEST)

    @property
    def possible(self) -> str:
        """The possible range in words, for a message."""
        low, high = self.range
        return f"{low:,.10g} to {high:,.10g} {self.vocabulary.quantities[self.target].unit or ''}".rstrip()

    def read(self, cell: Cell) -> float | None:
        """Return the cell's number in the quantity's own unit, or None if nothing was measured."""
        number = plain_number(cell, self.decimal)
        if number is not None:
            return self.checked(self.unit.convert(number), cell)
        text = saved_text(cell)
        if self.vocabulary.is_missing(text):
            return None
        written = split_number(text)
        if written is None or written.bound:
            raise UnreadableError(f"{shown(cell)} is not a number")
        return self.checked(self.converted(written, cell), cell)

    def converted(self, written: Written, cell: Cell) -> float:
        """Return a written number in the quantity's own unit."""
        units = self.vocabulary.units[self.target]
        unit = units.get(key_of(written.unit)) if written.unit else self.unit
        if unit is None:
            own = self.vocabulary.quantities[self.target].unit
            raise UnreadableError(f"{shown(cell)} is not a number" + (f" in {own}" if own else ""))
        return unit.convert(written.value(self.decimal))

    def checked(self, number: float, cell: Cell) -> float:
        """Return the number, or refuse it if it is impossible."""
        low, high = self.range
        if low <= number <= high:
            return number
        quantity = self.vocabulary.quantities[self.target]
        written = shown(cell) + (f" {self.unit.name}" if self.unit.name not in ("", quantity.unit) else "")
        raise UnreadableError(f"{written} is impossible: the range is {self.possible}")


class ResultReader:
    """Reads the cells of one exam."""

    def __init__(self, vocabulary: Vocabulary, exam_id: str, unit: Unit | None, decimal: DecimalMark) -> None:
        self._vocabulary = vocabulary
        self._id = exam_id
        self._exam = vocabulary.knowledge.exams[exam_id]
        self._numbers = NumberReader(vocabulary, Target("exam", exam_id), unit or Unit(), decimal)
        self._prefixes = vocabulary.knowledge.intake.prefixes.get(exam_id, [])

    def read_all(self, cells: Iterable[Cell]) -> tuple[dict[Cell, float | str], dict[Cell, str], dict[Cell, str]]:
        """Return the value, the bound and the problem of each cell that has one."""
        values: dict[Cell, float | str] = {}
        bounds, problems = {}, {}
        (low, high), decimal = self._numbers.range, self._numbers.decimal
        as_written = self._exam.takes_numbers and self._numbers.unit.factor == 1 and not self._numbers.unit.zero
        for cell in cells:
            if as_written and (number := plain_number(cell, decimal)) and low <= number <= high:
                values[cell] = number
                continue
            try:
                if result := self.read(cell):
                    values[cell] = result.value
                    if result.bound:
                        bounds[cell] = result.bound
            except UnreadableError as error:
                problems[cell] = str(error)
        return values, bounds, problems

    def read(self, cell: Cell) -> ParsedResult | None:
        """Return the cell's result, or None if nothing was measured."""
        number = plain_number(cell, self._numbers.decimal)
        if number is not None and self._exam.takes_numbers:
            return self._exact(self._numbers.unit.convert(number), cell)
        text = saved_text(cell)
        if self._vocabulary.knowledge.grade_of_word(self._id, text):
            return ParsedResult(self._id, text.casefold())
        if self._vocabulary.is_missing(text):
            return None
        if not self._exam.takes_numbers:
            raise UnreadableError(f"{shown(cell)} is not one of the words that this test takes: {self._words()}")
        if key_of(text) in self._vocabulary.below_detection or text == "<":
            return self._not_detected(cell)
        for prefix in self._prefixes:
            text = text.removeprefix(prefix).lstrip()
        written = self._annotated(text)
        if written is None:
            raise UnreadableError(f"{shown(cell)} is neither a number nor a grade word such as normal or abnormal")
        number = self._numbers.converted(written, cell)
        return self._bounded(written.bound, number, cell) if written.bound else self._exact(number, cell)

    def _annotated(self, text: str) -> Written | None:
        """A number with a laboratory's remarks: "120 H", "0.5 U", "12 ± 2", "ND (<1)", "less than 2"."""
        words, text = self._vocabulary.knowledge.intake.words, _ORNAMENTS.sub("", text)
        written = split_number(text)
        if written is None and (found := _WORDS_AND_NUMBER.fullmatch(text[:80])):
            if key_of(found[1]) in map(key_of, words.more_than):
                written = split_number(f">{found[2]}")
            elif key_of(found[1]) in (*map(key_of, words.less_than), *self._vocabulary.below_detection):
                written = split_number(f"<{found[2]}")
        if written is None or not written.unit:
            return written
        flag = key_of(written.unit)
        if flag in self._vocabulary.units[self._numbers.target]:
            return written
        if flag in (*map(key_of, words.undetected_flags), *self._vocabulary.below_detection):
            return written._replace(bound="<", unit="")
        return written._replace(unit="") if flag in map(key_of, words.result_flags) else written

    def _exact(self, number: float, cell: Cell) -> ParsedResult | None:
        if number == 0 and self._exam.zero_means_untested:
            return None
        return ParsedResult(self._id, self._numbers.checked(number, cell))

    def _bounded(self, sign: str, limit: float, cell: Cell) -> ParsedResult:
        is_detection_limit = sign == "<" and self._numbers.range[0] in (0, -_LARGEST) and not _low_is_bad(self._exam)
        self._numbers.checked(limit, cell)
        return ParsedResult(self._id, 0.0 if is_detection_limit else limit, f"{sign}{text_of(limit)}")

    def _not_detected(self, cell: Cell) -> ParsedResult | None:
        """Where zero cannot be a result, "ND" stands for "not determined"."""
        if self._exam.zero_means_untested or self._numbers.range[0] not in (0, -_LARGEST):
            return None
        if _low_is_bad(self._exam) and self._exam.unit not in ("%", "ppm"):
            raise UnreadableError(f"{shown(cell)} is not a possible result for “{self._exam.title}”")
        return ParsedResult(self._id, 0.0, NOT_DETECTED)

    def _words(self) -> str:
        return ", ".join([*list(self._exam.words)[:5], "normal", "marginal", "abnormal", "unacceptable"])


def _low_is_bad(exam: Exam) -> bool:
    return any(limit.below for limit in exam.limits)


def match_typed_name(vocabulary: Vocabulary, name: str, group: str) -> HeaderMatch | None:
    """Return what a typed name means among exams or nameplate fields. A misspelling is not taken on trust."""
    return next((m for m in vocabulary.matches(name) if m.target.group == group and not m.misspelt), None)


def typed_decimal_mark(text: str, reader: NumberReader) -> DecimalMark:
    """Return the decimal mark of one typed number.

    A typed point is a decimal point. A typed "1,234" is refused unless only one reading of it is possible.
    """
    written = split_number(text_of(text))
    if written is None or not written.is_ambiguous or "," not in written.digits:
        return "."
    if reader.converted(written, text) > reader.range[1]:
        return ","
    plain = written.digits.replace(",", "")
    raise UnreadableError(f"{shown(text)} could be {plain} or {written.digits.replace(',', '.')}; write one of those")


def parse_result(knowledge: Knowledge, exam_name: str, text: str) -> ParsedResult:
    """Read one typed result, such as ("2FAL", "<10 ppb"). Raise InputError for anything but a usable result."""
    vocabulary = vocabulary_of(knowledge)
    match = match_typed_name(vocabulary, exam_name, "exam")
    if match is None:
        problem = f"{shown(exam_name)} is not a known exam"
        if suggestion := vocabulary.suggestion(exam_name, ["exam"]):
            raise InputError(problem + suggestion)
        hint = Hint("exams")
        raise InputError(f"{problem}; {hint} shows the exams", hint)
    exam_id, title = match.target.id, vocabulary.title(match.target)
    try:
        decimal = typed_decimal_mark(text, NumberReader(vocabulary, match.target, match.unit or Unit(), "."))
        result = ResultReader(vocabulary, exam_id, match.unit, decimal).read(text)
    except UnreadableError as error:
        raise InputError(f"{title}: {error}") from None
    if result is None:
        raise InputError(f"{title}: {shown(text)} means not measured; give a result or leave the exam out")
    return result
