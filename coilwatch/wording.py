"""Small helpers for messages."""

import re
from collections.abc import Sequence

from engine.wording import counted

__all__ = ["at_position", "counted", "first_few"]


def first_few(items: Sequence[str], most: int) -> str:
    """Return the first items and a count of the rest, such as "T1, T2 and 5 more"."""
    named = ", ".join(items[:most])
    return named if len(items) <= most else f"{named} and {len(items) - most:,} more"


def at_position(name: str, position: str | None) -> str:
    """Return the name of an exam, a fault or a component, with the part that it is about, if there is one."""
    return f"{name} ({position})" if position else name


def natural_order(name: str) -> list[str]:
    """Return a key by which Station 6 is sorted before Station 14."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split("([0-9]+)", name.casefold())]
