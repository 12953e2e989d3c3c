"""Offers a meaning for a column that could not be read, if its header's unit and its values agree with it."""

import re
from collections.abc import Sequence
from itertools import islice
from statistics import median

from coilwatch.intake.cells.numbers import rough_numbers, split_number
from coilwatch.intake.cells.text import Cell, UnreadableError, is_blank, key_of, text_of, words_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.cells.values import ResultReader
from coilwatch.intake.vocabulary import HeaderMatch, Target, Vocabulary

_CELLS_TRIED = 200
_LONGEST_HEADER = 160
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LETTER_FIRST, _NUMBERED = re.compile(r"[A-Za-z][ _.-]"), re.compile(r"[a-z]?\d\d?")
_RARE_SHARE_OF_RANGE, _FEWEST_WHOLE_NUMBERS = 0.2, 3
_JOINED = re.compile(r"[/:+]")


def exams_named_in(header: str, vocabulary: Vocabulary) -> set[str]:
    """Return the measured exams that a header names, unless its other words say that it holds no result."""
    exams, others = vocabulary.exams_within(header)
    telling = " ".join(word for word in others if word not in vocabulary.knowledge.intake.words.counters)
    if vocabulary.speaks_of(telling, "not_results") or is_worked_out(header, vocabulary):
        return set()
    return {exam for exam in exams - {"oil_temperature"} if vocabulary.knowledge.exams[exam].takes_numbers}


def guess_exam(header: str, cells: Sequence[Cell], vocabulary: Vocabulary) -> HeaderMatch | None:
    """Return the one exam that is named within a header, unless its other words, its unit or its cells say no."""
    header = header[:_LONGEST_HEADER]
    exams, others = exams_named_in(header, vocabulary), vocabulary.exams_within(header)[1]
    if len(exams) != 1:
        return None
    target = Target("exam", vocabulary.by_method_within(min(exams), header))
    stated = _unit_within(header, others, vocabulary)
    others = [word for word in others if word not in stated]
    # "A_O2" and "H2 3" are of one tank or reading among several.
    is_numbered = bool(_LETTER_FIRST.match(header) and others) or any(map(_NUMBERED.fullmatch, others))
    if vocabulary.is_oil_test(target) and (is_numbered or vocabulary.speaks_of_parts(" ".join(others))):
        return None
    unit = vocabulary.units[target].get(stated) if stated else unit_shown(target.id, cells, vocabulary)
    if (stated and unit is None) or not fits_cells(target.id, unit, cells, vocabulary):
        return None
    return HeaderMatch(target, unit)


def unit_shown(exam_id: str, cells: Sequence[Cell], vocabulary: Vocabulary, name: str = "") -> Unit | None:
    """Return the smaller unit that laboratories also use for an exam, if these values are unlikely in its own.

    Where `name` is the exam's own id, as in the templates, only several very high values speak against its unit.
    """
    limits = vocabulary.knowledge.exams[exam_id].range
    if exam_id not in vocabulary.likely_units or not limits or not (numbers := rough_numbers(cells)):
        return None
    rare = _RARE_SHARE_OF_RANGE * limits[1]
    if name.casefold() == exam_id:
        is_shown = len(numbers) > 1 and median(numbers) > rare
    elif all(number.is_integer() for number in numbers):
        is_shown = len(numbers) >= _FEWEST_WHOLE_NUMBERS or sum(numbers) > rare
    else:
        # One impossible number among small ones is a typing error.
        is_shown = median(numbers) > rare or (max(numbers) > limits[1] and median(numbers) >= 1)
    return vocabulary.units[Target("exam", exam_id)].get(key_of(vocabulary.likely_units[exam_id])) if is_shown else None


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


def holds_numbers(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Return True if most of a column's different cells are numbers."""
    filled = filled_cells(cells, vocabulary)
    return 2 * sum(is_number(cell, vocabulary) for cell in filled) > len(filled)


def is_not_needed(header: str, vocabulary: Vocabulary) -> bool:
    """Return True if a header's words show that its numbers are no results, as with a limit, a ratio or a total."""
    if exams_named_in(header, vocabulary) and key_of(header) not in vocabulary.ignored:
        return False
    says_so = vocabulary.speaks_of(header, "not_results") or vocabulary.speaks_of(header, "not_needed")
    return says_so or is_worked_out(header, vocabulary)


def is_number(cell: Cell, vocabulary: Vocabulary) -> bool:
    """Return True for a number, with or without a bound or a known unit. A date or a code is none."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    written = split_number(text_of(cell))
    if written is None:
        return key_of(cell) in vocabulary.below_detection
    return written.digits.count(".") < 2 and (written.unit in ("", "°") or key_of(written.unit) in vocabulary.unit_keys)
