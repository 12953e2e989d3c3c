"""Which part of an asset a result belongs to: a bushing, a winding with its phase and tap, a fan or a pump."""

import re
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from signatures.schema.exams import PartKind

LONGEST_POSITION = 60

_PHASES = {
    **dict.fromkeys(("A", "R", "U", "1", "L1"), "A"),
    **dict.fromkeys(("B", "S", "V", "2", "L2"), "B"),
    **dict.fromkeys(("C", "T", "W", "3", "L3", "BLUE"), "C"),
    **dict.fromkeys(("N", "0", "NEUTRAL"), "N"),
}
_WINDINGS = {
    **dict.fromkeys(("H", "HV", "PRIMARY"), "H"),
    **dict.fromkeys(("X", "LV", "SECONDARY"), "X"),
    **dict.fromkeys(("Y", "TV", "TERTIARY"), "Y"),
}
_NUMBERED_WINDINGS = {"1": "H", "2": "X", "3": "Y"}
_FILLER = {"BUSHING", "WINDING", "FAN", "PUMP", "MOTOR", "NO", "NUMBER"}

_WINDING = "|".join(sorted(_WINDINGS, key=len, reverse=True))
_TAP = re.compile(r"\b(?:TAP|POS|POSITION|STEP|OLTC|LTC)(?=[\s\d+-])\s*([+-]?\w+)")
_NAMED_PHASE = re.compile(rf"\b(?:PHASE\s*|PH\s+)({'|'.join(_PHASES)}|Y)\b")
_PHASE_TO_NEUTRAL = re.compile(r"\b([ABCRSTUVW])\s*-\s*N\b")
_SEPARATOR = re.compile(r"[_,;:=#()\[\]]|(?<=[A-Z])\.")
_DASH = re.compile(r"[\u2010-\u2014\u2212]")
_PAIR = re.compile(rf"\b({_WINDING})\s*[-/]\s*({_WINDING})\b")
_TERMINAL = r"(?:([HXY])([0-3])|([123])([UVWN]))"
_TERMINALS = re.compile(rf"\b{_TERMINAL}(?:\s*[-/]?\s*{_TERMINAL})?\b")


@dataclass(frozen=True, slots=True, order=True)
class Position:
    """A part in one spelling, whatever names the user has for it. A field that was not stated is empty."""

    winding: str = ""
    """H, X or Y from the highest voltage down, or a pair such as H-X."""
    phase: str = ""
    """A, B, C or N."""
    tap: str = ""
    name: str = ""
    """Anything else, such as a fan's number or the insulation CHL."""

    def covers(self, other: "Position") -> bool:
        """Return True if the other part is this one, or lies within it, as a tap lies within a winding."""
        stated = [(getattr(self, field.name), getattr(other, field.name)) for field in fields(self)]
        return all(own in ("", theirs) for own, theirs in stated)

    @property
    def is_terminal(self) -> bool:
        """True for a winding with a phase and nothing more, as a bushing is named."""
        return bool(self.winding and self.phase and not self.tap and not self.name)

    def without_phase(self) -> "Position":
        return replace(self, phase="")


@lru_cache(maxsize=4096)
def parse_position(text: str | None, kind: PartKind | None = None) -> Position:
    """Return the part that a user's text names. "H1", "1U" and "HV phase R" are all winding H, phase A.

    `kind` is the kind of part that the exam is made on. It settles that a bare number on a winding is a tap, and that
    a letter on a fan is only its name.
    """
    rest = _SEPARATOR.sub(" ", _DASH.sub("-", (text or "").upper()))
    if kind in ("fan", "pump"):
        words = re.sub(r"(?<=[A-Z])(?=\d)", " ", rest).split()
        return Position(name=_name([word for word in words if word not in (*_FILLER, kind[0].upper())]))
    winding = phase = tap = ""
    rest = _PHASE_TO_NEUTRAL.sub(r"\1", rest)
    if found := _TAP.search(rest):
        tap, rest = _name([found[1]]), _without(rest, found)
    if found := _NAMED_PHASE.search(rest):
        phase, rest = _PHASES.get(found[1], "B"), _without(rest, found)  # Y is yellow, the second phase.
    if found := _PAIR.search(rest):
        winding, rest = f"{_WINDINGS[found[1]]}-{_WINDINGS[found[2]]}", _without(rest, found)
    if found := _TERMINALS.search(rest):
        winding = winding or found[1] or _NUMBERED_WINDINGS[found[3]]
        ends = [_PHASES[end] for end in found.group(2, 4, 6, 8) if end]
        phase, rest = phase or _phase_between(ends), _without(rest, found)
    others = []
    for word in rest.split():
        if word in _WINDINGS and not winding:
            winding = _WINDINGS[word]
        elif word.isdecimal() and kind == "winding" and not tap:
            tap = _name([word])
        elif word in _PHASES and not word.isdecimal() and not phase:
            phase = _PHASES[word]
        elif word not in _FILLER:
            others.append(word)
    return Position(winding, phase, tap, _name(others))


def _without(text: str, found: re.Match[str]) -> str:
    return f"{text[: found.start()]} {text[found.end() :]}"


def _phase_between(ends: list[str]) -> str:
    """Return the phase that two terminals measure. In a delta, each pair has the name of one of its terminals."""
    live = set(ends) - {"N"}
    if len(live) < 2:
        return min(live, default="N")
    return {"AB": "A", "BC": "B", "AC": "C"}["".join(sorted(live))]


def _name(words: list[str]) -> str:
    return " ".join((word.lstrip("0") or "0") if word.isdecimal() else word for word in words)
