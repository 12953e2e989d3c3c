"""Numbers and lists as they read in a sentence."""

from collections.abc import Mapping, Sequence
from functools import lru_cache


def figure(value: float) -> str:
    """Four significant digits, and never an exponent for the sizes that tests give."""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def quantity(value: float, unit: str | None) -> str:
    return f"{figure(value)} {unit}" if unit else figure(value)


def listed(items: Sequence[str], joiner: str = "and") -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {joiner} {items[-1]}"


@lru_cache(maxsize=2048)
def mid_sentence(title: str) -> str:
    """Lowers the first letter, unless it starts an abbreviation or a name in the possessive."""
    first = title.partition(" ")[0]
    return title if first[1:] != first[1:].lower() or first.endswith("'") else title[:1].lower() + title[1:]


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 asset" or "1,200 assets"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def fill(template: str, words: Mapping[str, str]) -> str:
    """Return a sentence from the knowledge base with its placeholders filled in."""
    pieces: list[str] = []
    for before, name, is_mid_sentence in _placeholders(template):
        text = words.get(name, "")
        pieces += before, mid_sentence(text) if is_mid_sentence else text
    return " ".join("".join(pieces).split())


@lru_cache(maxsize=512)
def _placeholders(template: str) -> list[tuple[str, str, bool]]:
    """Return the text before each placeholder, its name, and whether it is inside a sentence. The last has no name."""
    # Imported here, since `coilwatch --help` loads this module and must not wait for pydantic.
    from signatures.schema.decision import PLACEHOLDER

    found, start = [], 0
    for match in PLACEHOLDER.finditer(template):
        so_far = template[: match.start()].rstrip()
        found.append((template[start : match.start()], match[1], bool(so_far) and not so_far.endswith((".", "}"))))
        start = match.end()
    return [*found, (template[start:], "", False)]
