"""Tells when a name is probably a typing error for another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

_MOST_MEANT = 3
_SHORTEST_LONG_NUMBER = 6
"""In a shorter number, a digit more or less mostly gives another unit's number: 1204 is not 12004."""
_LAST_DIGITS = 3
"""Sister units differ in these, so a swap among them is no sign of a misspelling."""


def near_misses(asset_id: str, ids: Sequence[str]) -> list[str]:
    """Return the ids that this one is probably a typing error for.

    Another short number is another asset: T2 is not T1. A long number may have lost, gained or swapped a digit.
    """
    letters, numbers = _parts(asset_id)
    same_number = {other: parts[0] for other in ids if (parts := _parts(other))[1] == numbers}
    alike = get_close_matches(letters, set(same_number.values()), cutoff=0.8)
    return [other for other in ids if same_number.get(other) in alike or is_misspelling(asset_id, other)][:_MOST_MEANT]


def is_misspelling(one: str, other: str) -> bool:
    """Return True if two names look the same, or differ by one typing error in a long number."""
    if _looks(one) == _looks(other):
        return True
    (letters, numbers), (other_letters, other_numbers) = _parts(one), _parts(other)
    if letters != other_letters:
        return False
    shorter, longer = sorted(("".join(numbers), "".join(other_numbers)), key=len)
    if len(longer) < _SHORTEST_LONG_NUMBER:
        return False
    digits, other_digits = (re.sub(r"\D", "", name) for name in (one, other))
    if len(digits) == len(other_digits):
        return other_digits in _with_two_swapped(digits)
    return shorter in _with_one_dropped(longer)


class SimilarNames:
    """Finds the few names among thousands that are within one keystroke of a name, without comparing it with all."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in names:
            for key in _keys(name):
                self._by_key[key].append(name)

    def of(self, name: str) -> list[str]:
        """Return the other names that are worth comparing with this one."""
        return sorted({other for key in _keys(name) for other in self._by_key.get(key, ())} - {name})


def _keys(name: str) -> set[str]:
    """Names one keystroke apart share a key: with that character dropped from one or both, they are equal."""
    letters, numbers = _parts(name)
    digits = "".join(numbers)
    keys = {_looks(name), *(f"{each}#{digits}" for each in (letters, *_with_one_dropped(letters)))}
    if len(digits) >= _SHORTEST_LONG_NUMBER:
        keys.update(f"{letters}#{each}" for each in _with_one_dropped(digits))
    return keys


def _with_one_dropped(text: str) -> set[str]:
    return {text[:place] + text[place + 1 :] for place in range(len(text))}


def _with_two_swapped(digits: str) -> set[str]:
    places = range(len(digits) - _LAST_DIGITS - 1)
    return {digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :] for place in places} - {digits}


def _parts(asset_id: str) -> tuple[str, list[str]]:
    return re.sub(r"[\W\d_]", "", asset_id.casefold()), [run.lstrip("0") for run in re.findall(r"\d+", asset_id)]


def _looks(asset_id: str) -> str:
    return re.sub(r"[\W_]", "", asset_id.casefold()).replace("o", "0").replace("l", "1").replace("i", "1")
