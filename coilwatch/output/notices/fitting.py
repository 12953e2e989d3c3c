"""Shortens a message to what a chat takes. The least pressing lines go first, and the message says how many."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

Fits = Callable[[str], bool]


@dataclass(frozen=True)
class Line:
    """A line that may be left out. Of two with the same weight, the later goes first."""

    text: str
    weight: int = 0


@dataclass(frozen=True)
class Paragraph:
    """A heading, which always stays, and its lines. `unlisted` more lines were left out from the start."""

    heading: str = ""
    lines: Sequence[Line] = field(default_factory=list)
    unlisted: int = 0


def as_paragraphs(text: str) -> list[Paragraph]:
    """Return a text whose first lines matter most."""
    return [Paragraph(lines=[Line(each) for each in text.split("\n")])]


def length_in_chat(text: str) -> int:
    """Return a text's length as the strictest chats count it, with two for a character such as an emoji."""
    return len(text.encode("utf-16-le", "replace")) // 2


def fitted_text(paragraphs: Sequence[Paragraph], fits: Fits) -> str:
    """Return the fullest text that fits."""
    places = [(number, row) for number, each in enumerate(paragraphs) for row in range(len(each.lines))]
    places.sort(key=lambda place: -paragraphs[place[0]].lines[place[1]].weight)

    def with_lines(count: int) -> str:
        return _text(paragraphs, set(places[:count]))

    whole = with_lines(len(places))
    if fits(whole):
        return whole
    text = with_lines(max(_most_that_fit(with_lines, len(places), fits), 1))
    if fits(text):
        return text

    # Even the one most pressing line is too much.
    def with_letters(count: int) -> str:
        return f"{text[:count]}…"

    return with_letters(_most_that_fit(with_letters, len(text), fits))


def _most_that_fit(text_with: Callable[[int], str], too_many: int, fits: Fits) -> int:
    first_too_long = bisect_left(range(too_many), True, key=lambda count: not fits(text_with(count)))
    return max(first_too_long - 1, 0)


def _text(paragraphs: Sequence[Paragraph], kept: set[tuple[int, int]]) -> str:
    texts = []
    for number, paragraph in enumerate(paragraphs):
        lines = [line.text for row, line in enumerate(paragraph.lines) if (number, row) in kept]
        left_out = len(paragraph.lines) - len(lines) + paragraph.unlisted
        if left_out:
            lines.append(f"… {left_out:,} more in Coilwatch")
        texts.append("\n".join(filter(None, [paragraph.heading, *lines])))
    return "\n\n".join(texts)
