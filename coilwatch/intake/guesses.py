"""Offers a meaning for a column that could not be read, if its header's unit and its values agree with it."""

import re
from collections.abc import Sequence
from itertools import islice

from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, is_blank, key_of, text_of, words_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.cells.values import ResultReader
from coilwatch.intake.vocabulary import HeaderMatch, Target, Vocabulary

_CELLS_TRIED = 200
_LONGEST_HEADER = 160
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_JOINED = re.compile(r"[/:+]")


def guess_exam(header: str, cells: Sequence[Cell], vocabulary: Vocabulary) -> HeaderMatch | None:
    """Return the one exam that is named within a header, unless its other words, its unit or its cells say no."""
    header = header[:_LONGEST_HEADER]
    exams, others = vocabulary.exams_within(header)
    if len(exams) != 1 or vocabulary.speaks_of(" ".join(others), "not_results"):
        return None
    target = Target("exam", vocabulary.by_method_within(min(exams), header))
    stated = _unit_within(header, others, vocabulary)
    unit = vocabulary.units[target].get(stated)
    if (stated and unit is None) or not fits_cells(target.id, unit, cells, vocabulary):
        return None
    return HeaderMatch(target, unit)


def is_worked_out(header: str, vocabulary: Vocabulary) -> bool:
    """Return True for a ratio or a sum of exams, such as "CO2/CO"."""
    terms = _JOINED.split(_BRACKET.sub("", header[:_LONGEST_HEADER]))
    return sum(bool(vocabulary.exams_within(term)[0]) for term in terms) > 1


def _unit_within(header: str, other_words: list[str], vocabulary: Vocabulary) -> str:
    """Return the key of the unit that a header states, or empty text."""
    for bracket in reversed(_BRACKET.findall(header)):
        last = key_of(bracket.rsplit(",", 1)[-1])
        if last in vocabulary.unit_keys or "/" in last:
            return last
    words = words_of(header)
    endings = ("".join(words[start:]) for start in range(1, len(words)))
    ending = next((each for each in endings if each in vocabulary.unit_keys and (len(each) > 1 or each == "%")), "")
    return ending or ("%" if "%" in other_words else "")


def filled_cells(cells: Sequence[Cell], vocabulary: Vocabulary) -> list[Cell]:
    """Return the first different cells of a column that say something."""
    filled = (cell for cell in dict.fromkeys(cells) if not is_blank(cell) and not vocabulary.is_missing(text_of(cell)))
    return list(islice(filled, _CELLS_TRIED))


def fits_cells(exam_id: str, unit: Unit | None, cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Return True if at least half of a column's cells are possible results of this exam."""
    filled = filled_cells(cells, vocabulary)
    readers = [ResultReader(vocabulary, exam_id, unit, "."), ResultReader(vocabulary, exam_id, unit, ",")]
    return 2 * sum(any(_can_read(reader, cell) for reader in readers) for cell in filled) >= len(filled)


def _can_read(reader: ResultReader, cell: Cell) -> bool:
    try:
        reader.read(cell)
    except UnreadableError:
        return False
    return True


def is_number(cell: Cell, vocabulary: Vocabulary) -> bool:
    """Return True for a number, with or without a bound or a known unit. A date or a code is none."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    written = split_number(text_of(cell))
    if written is None:
        return key_of(cell) in vocabulary.below_detection
    return written.digits.count(".") < 2 and (not written.unit or key_of(written.unit) in vocabulary.unit_keys)
