"""Puts an asset into the few words of a list or a notice: its finding, its kind, and how its compartments stand."""

from collections.abc import Sequence
from typing import Protocol

from engine.assessment import Compartment, parts_to_mention
from engine.wording import mid_sentence


class Listed(Protocol):
    """An assessment, or a summary of one."""

    @property
    def verdict(self) -> str: ...
    @property
    def kind(self) -> str | None: ...
    @property
    def other_fault(self) -> str: ...
    @property
    def parts(self) -> Sequence[Compartment]: ...


def has_fault(asset: Listed) -> bool:
    """Return True if any of an asset's own problems is a fault, even if upkeep leads."""
    return asset.kind == "fault" or bool(asset.other_fault)


def finding_text(verdict: str, kind: str | None, other_fault: str = "") -> str:
    """Return a verdict that says if it is only upkeep, with any fault that it would hide."""
    text = f"Upkeep: {mid_sentence(verdict)}" if kind == "upkeep" else verdict
    return f"{text}. Also a fault: {mid_sentence(other_fault)}" if other_fault else text


def part_text(part: Compartment) -> str:
    """Return a compartment's condition, verdict and instructions, in whole sentences."""
    if not part.verdict:
        return f"{part.id} is not assessed: {part.problem}."
    state = f"{part.id} is {part.condition}: {mid_sentence(part.verdict)}."
    return " ".join([state, *(each.text for each in part.instructions)])


def brief_part_text(part: Compartment) -> str:
    """Return a compartment's condition, with the titles of its instructions."""
    orders = "; ".join(mid_sentence(each.title or each.text) for each in part.instructions)
    return f"{part.id} is {part.condition} ({orders})" if orders else f"{part.id} is {part.condition}"


def row_text(asset: Listed) -> str:
    """Return all that a list of plain text says of an asset's problems."""
    parts = (f"Compartment {brief_part_text(part)}" for part in parts_to_mention(asset.parts))
    return ". ".join(filter(None, [finding_text(asset.verdict, asset.kind, asset.other_fault), *parts]))
