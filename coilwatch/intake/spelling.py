"""Corrects a misspelling of one letter in the name of an exam."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

_SHORTEST = 7


class Speller:
    """Corrects only towards a few technical words, and never changes a word that is real."""

    def __init__(self, targets: Iterable[str], is_real: Callable[[str], bool]) -> None:
        self._is_real = is_real
        self._by_lost_letter: dict[str, set[str]] = defaultdict(set)
        for target in targets:
            for shorter in _without_a_letter(target):
                self._by_lost_letter[shorter].add(target)

    def corrected(self, word: str) -> str:
        """Return the target that is one letter away, or else the word. The first letter tells methane from ethane."""
        if len(word) < _SHORTEST or not word.isalpha() or self._is_real(word):
            return word
        near = {target for shorter in _without_a_letter(word) for target in self._by_lost_letter.get(shorter, ())}
        near = {target for target in near if target[0] == word[0]}
        return near.pop() if len(near) == 1 else word


def _without_a_letter(word: str) -> Iterator[str]:
    yield word
    for index in range(len(word)):
        yield word[:index] + word[index + 1 :]
