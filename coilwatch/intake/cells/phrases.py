"""A header as a row of words, so that a name, a unit or a method is only ever matched with whole words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from coilwatch.intake.cells.text import words_of

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_ATOM = re.compile(r"\d+|[\u3400-\u9fff]|[^\d\u3400-\u9fff]+")
"""A number, a Chinese character, or a run of other letters."""


@dataclass(frozen=True, slots=True)
class Phrase:
    """`key` is the words joined. `breaks` holds each place in it where a word starts or ends."""

    key: str
    breaks: tuple[int, ...]

    @classmethod
    def of(cls, text: str) -> "Phrase":
        """Return the phrase of a text. "H2ppm" and "SampleDate" have words too, although they have no spaces."""
        atoms = [atom for word in words_of(_CAMEL_HUMP.sub(" ", text)) for atom in _ATOM.findall(word)]
        return cls("".join(atoms), tuple(accumulate(map(len, atoms), initial=0)))

    def runs(self) -> Iterator[tuple[int, int]]:
        """Yield the start and end of each run of whole words."""
        for number, start in enumerate(self.breaks):
            for end in self.breaks[number + 1 :]:
                yield start, end
