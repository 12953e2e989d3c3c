"""What a form's script needs to know to find a bad number without a connection. See scripts/field/number_checks.js."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from coilwatch.intake.cells.text import key_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.cells.values import NumberReader
from coilwatch.intake.vocabulary import Target, vocabulary_of
from coilwatch.services.entries.visits import NOT_CHECKED
from signatures.schema.knowledge import Knowledge


@lru_cache(maxsize=16)
def number_rules(knowledge: Knowledge, exam_ids: tuple[str, ...]) -> dict[str, Any]:
    """Return the range, units and words of those exams that take numbers, from the reader that the server uses."""
    vocabulary, words = vocabulary_of(knowledge), knowledge.intake.words
    unit_tables: list[dict[str, tuple[float, float]]] = []
    exams = {}
    for key in exam_ids:
        exam, target = knowledge.exams[key], Target("exam", key)
        if not exam.takes_numbers:
            continue
        units = {name: (unit.factor, unit.zero) for name, unit in vocabulary.units[target].items() if name.isascii()}
        if units not in unit_tables:  # Most exams share theirs, and the form travels over a slow link.
            unit_tables.append(units)
        reader = NumberReader(vocabulary, target, Unit(), ".")
        exams[key] = {
            "range": reader.range,
            "possible": reader.possible,
            "unit": exam.unit,
            "units": unit_tables.index(units),
            "words": _keys(exam.words),
            "prefixes": _keys(knowledge.intake.prefixes.get(key, [])),
            "zeroMeansUntested": exam.zero_means_untested,
        }
    return {
        "exams": exams,
        "units": unit_tables,
        "words": _keys([*knowledge.grade_words, *vocabulary.below_detection, NOT_CHECKED]),
        "openings": _keys([*words.less_than, *words.more_than, *vocabulary.below_detection]),
        "flags": _keys([*words.result_flags, *words.undetected_flags, *vocabulary.below_detection]),
    }


def _keys(words: Iterable[str]) -> list[str]:
    """The script leaves text in other alphabets to the server, so it needs no such words."""
    return sorted({key for key in map(key_of, words) if key and key.isascii()})
