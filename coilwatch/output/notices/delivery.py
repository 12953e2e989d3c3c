"""How an attempt to hand over a message ended."""

from dataclasses import dataclass
from typing import Literal

_LONGEST_REASON = 300


@dataclass(frozen=True, slots=True)
class Delivery:
    """`refused` means that this message is unwanted, and `unavailable` that no message would get through now.

    `failed` may be either.
    """

    outcome: Literal["sent", "refused", "failed", "unavailable"]
    reason: str = ""
    retry_after_s: float | None = None


def brief_reason(text: str, secrets: list[str]) -> str:
    """Return a receiver's words as one short line, without the parts of its address that it may have repeated."""
    for secret in sorted(secrets, key=len, reverse=True):
        if len(secret) > 3:
            text = text.replace(secret, "…")
    line = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    return line if len(line) <= _LONGEST_REASON else f"{line[:_LONGEST_REASON]}…"
