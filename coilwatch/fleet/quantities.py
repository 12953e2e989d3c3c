"""Checks the results and nameplate values that a Python caller gives, against the knowledge base."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_name, briefly, plain_value
from signatures.schema.assets import AssetType, EventKind, NameplateField
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge

_ANY_NUMBER = (-1e15, 1e15)


@dataclass(slots=True)
class Problems:
    """What a check found, a sentence for each value."""

    unusable: list[str] = field(default_factory=list)
    """Values that cannot be right. They are left out of what the check returns."""
    unknown: list[str] = field(default_factory=list)
    """Names that the knowledge base lacks. They are kept, because a site's own knowledge may have them."""


class QuantityChecker:
    """Converts and checks values that are given in their own units. Get one from `checker_for`."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._exam_ids = _ids_by_name(knowledge.exams.items())
        self._field_ids = _ids_by_name(knowledge.nameplate.items())
        self._type_ids = _ids_by_name(knowledge.asset_types.items())
        self._event_ids = _ids_by_name(knowledge.events.items())
        self._component_ids = {
            _name_key(name): key for key, entry in knowledge.components.items() for name in (entry.title, key)
        }
        self._ranges = {key: exam.range or _ANY_NUMBER for key, exam in knowledge.exams.items() if exam.takes_numbers}
        self._zero_means_untested = {key for key, exam in knowledge.exams.items() if exam.zero_means_untested}

    def exam_id(self, name: object) -> str:
        """Return the id of the exam with this id, title or alias; an unknown name is returned as it is."""
        return _find_id(name, self._knowledge.exams, self._exam_ids, "exam")

    def type_id(self, name: object) -> str:
        """Return the id of the asset type, as `exam_id` does for an exam."""
        return _find_id(name, self._knowledge.asset_types, self._type_ids, "type")

    def event_id(self, name: object) -> str:
        """Return the id of the kind of event, as `exam_id` does for an exam."""
        return _find_id(name, self._knowledge.events, self._event_ids, "event")

    def component_id(self, name: object) -> str:
        """Return the id of the component, as `exam_id` does for an exam."""
        return _find_id(name, self._knowledge.components, self._component_ids, "component")

    def are_plain_numbers(self, values: Mapping[str, object]) -> bool:
        """Return True if `results` would change nothing. This is the usual case, and the test is quick."""
        ranges = self._ranges
        for exam_id, value in values.items():
            if type(value) is not float or exam_id not in ranges:
                return False
            low, high = ranges[exam_id]
            if not low <= value <= high or (value == 0 and exam_id in self._zero_means_untested):
                return False
        return True

    def results(
        self, values: Mapping[str, object], bounds: Mapping[str, object], problems: Problems
    ) -> dict[str, float | str]:
        """Return the results by exam id. A missing value, such as None or NaN, means not measured."""
        checked: dict[str, float | str] = {}
        for name, given in values.items():
            exam_id, value = self.exam_id(name), plain_value(given)
            if _is_empty(value):
                continue
            try:
                result = self._result(exam_id, value, problems)
            except InputError as error:
                problems.unusable.append(f"{exam_id}: {error}")
                continue
            if result == 0 and exam_id in self._zero_means_untested and name not in bounds:
                continue
            if checked.setdefault(exam_id, result) != result:
                raise InputError(f"{exam_id} is given twice, with different values")
        return checked

    def may_be_gap(self, name: str, given: object) -> bool:
        """Return True for a missing value, and for a 0 that may stand for a test which was not made."""
        value = plain_value(given)
        is_zero = isinstance(value, int | float) and value == 0
        return _is_empty(value) or (is_zero and self.exam_id(name) in self._zero_means_untested)

    def _result(self, exam_id: str, value: object, problems: Problems) -> float | str:
        exam = self._knowledge.exams.get(exam_id)
        if exam is None:
            problems.unknown.append(f"{exam_id[:60]!r} is not a known exam, so it is not assessed")
            return value if isinstance(value, str) else _number(value, None)
        if isinstance(value, str) and self._knowledge.grade_of_word(exam_id, value):
            return value
        if not exam.takes_numbers:
            raise InputError(f"{briefly(value)} is not a grade word such as normal or abnormal")
        return _number(value, exam)

    def nameplate(self, fields: Mapping[str, object], problems: Problems) -> dict[str, float | str | bool | None]:
        """Return the nameplate by field id, with None for each missing value."""
        checked: dict[str, float | str | bool | None] = {}
        for name, given in fields.items():
            field_id = _find_id(name, self._knowledge.nameplate, self._field_ids, "nameplate field")
            value = plain_value(given)
            try:
                checked[field_id] = None if value is None else self._field_value(field_id, value, problems)
            except InputError as error:
                problems.unusable.append(f"{field_id}: {error}")
        return checked

    def _field_value(self, field_id: str, value: object, problems: Problems) -> float | str | bool | None:
        entry = self._knowledge.nameplate.get(field_id)
        if entry and entry.kind == "text":
            return as_name(value, "the value")
        if _is_empty(value):
            return None
        if entry is None:
            problems.unknown.append(f"{field_id[:60]!r} is not a known nameplate field")
            return value if isinstance(value, str | bool) else _number(value, None)
        if entry.kind == "choice":
            return _choice(value, entry)
        if entry.kind == "flag":
            return self._flag(value)
        if field_id == "year" and isinstance(value, datetime):
            value = value.year
        return _number(value, entry)

    def _flag(self, value: object) -> bool:
        words = self._knowledge.intake.words
        if isinstance(value, int | float) and value in (0, 1):
            return bool(value)
        if isinstance(value, str) and value.casefold() in (*words.yes, *words.no):
            return value.casefold() in words.yes
        raise InputError(f"{briefly(value)} is neither yes nor no")


@lru_cache(maxsize=8)
def checker_for(knowledge: Knowledge) -> QuantityChecker:
    """Return the checker for a knowledge base."""
    return QuantityChecker(knowledge)


def _is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _number(value: object, quantity: Exam | NameplateField | None) -> float:
    if isinstance(value, str):
        try:
            value = float(value)
        except ValueError:
            raise InputError(f"{briefly(value)} is not a number (`read_table` reads text such as '<0.5')") from None
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{briefly(value)} is not a number")
    low, high = quantity.range if quantity and quantity.range else _ANY_NUMBER
    if not low <= value <= high:
        unit = f" {quantity.unit}" if quantity and quantity.unit else ""
        raise InputError(f"{briefly(value)} is impossible ({low:,.10g} to {high:,.10g}{unit})")
    return value


def _choice(value: object, entry: NameplateField) -> str:
    if isinstance(value, str) and value in entry.choices:
        return value
    for choice, words in entry.choices.items():
        if _name_key(str(value)) in map(_name_key, (choice, *words)):
            return choice
    raise InputError(f"{briefly(value)} is not one of {', '.join(entry.choices)}")


def _name_key(name: str) -> str:
    """Return a name without its case, spaces and punctuation. A slash stays, so that CO2/CO is no gas."""
    return "".join(letter for letter in name.casefold() if letter.isalnum() or letter in "/%")


def _ids_by_name(entries: Iterable[tuple[str, Exam | NameplateField | AssetType | EventKind]]) -> dict[str, str]:
    """Index entries by id, title and alias. A title or alias that several share names none of them."""
    listed = list(entries)
    owners: dict[str, set[str]] = {}
    for key, entry in listed:
        for name in (entry.title, *entry.aliases):
            owners.setdefault(_name_key(name), set()).add(key)
    by_alias = {name: min(keys) for name, keys in owners.items() if len(keys) == 1}
    return by_alias | {_name_key(key): key for key, _ in listed}


def _find_id(name: object, known: Mapping[str, object], ids_by_name: dict[str, str], what: str) -> str:
    text = as_name(name, what)
    return text if text in known else ids_by_name.get(_name_key(text), text)
