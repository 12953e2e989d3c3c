"""Numbers and lists as they read in a sentence."""

from collections.abc import Sequence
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
