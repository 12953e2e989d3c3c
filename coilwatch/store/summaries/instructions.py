"""Instructions as the text of a column."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict

from engine.assessment import Instruction
from engine.parts.positions import Position, parse_position


def pack_instructions(instructions: Sequence[Instruction]) -> str:
    """Return the column's text, which is empty where there are no instructions."""
    return json.dumps([asdict(instruction) for instruction in instructions]) if instructions else ""


def unpack_instructions(text: str) -> list[Instruction]:
    """Return the instructions that a column holds."""
    return [Instruction(**fields) for fields in json.loads(text)] if text else []


def instructions_beyond(instructions: Iterable[Instruction], others: Iterable[Instruction]) -> list[Instruction]:
    """Return the instructions that are not among `others`. Another reason does not make one new; another part does."""
    known = set(map(_identity, others))
    return [instruction for instruction in instructions if _identity(instruction) not in known]


def _identity(instruction: Instruction) -> tuple[str, Position]:
    return instruction.id, parse_position(instruction.position)
