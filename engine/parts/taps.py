"""A winding is tested on many taps, and one fault can show on all of them. These helpers speak of them as one."""

from collections.abc import Sequence
from dataclasses import replace

from engine.parts.positions import Position, parse_position
from engine.wording import listed

_WINDING_NAMES = {"H": "HV", "X": "LV", "Y": "TV"}
_MOST_NAMED = 3


def without_tap(text: str | None, *, on_winding: bool = False) -> Position:
    """Return the part that a position names, whichever tap it was on. On a winding, a bare number is a tap too."""
    return replace(parse_position(text, "winding" if on_winding else None), tap="")


def shared_part(positions: Sequence[str]) -> str | None:
    """Return the smallest part that holds all these positions on windings, or None if only the whole unit does."""
    if len(positions) == 1:
        return positions[0]
    parts = [parse_position(each, "winding") for each in positions]
    windings, phases = {part.winding for part in parts}, {part.phase for part in parts}
    words = []
    if len(windings) == 1 and (winding := windings.pop()):
        words.append(_WINDING_NAMES.get(winding, winding))
    if len(phases) == 1 and (phase := phases.pop()):
        words.append(f"phase {phase}")
    return " ".join(words) or None


def name_positions(positions: Sequence[str]) -> str:
    """Return positions on windings in a few words, such as "HV phase B, 10 taps"."""
    if len(positions) <= _MOST_NAMED:
        return listed(positions)
    differ_only_by_tap = len({without_tap(each, on_winding=True) for each in positions}) == 1
    count = f"{len(positions)} {'taps' if differ_only_by_tap else 'positions'}"
    part = shared_part(positions)
    return f"{part}, {count}" if part else count
