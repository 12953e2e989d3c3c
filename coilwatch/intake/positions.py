"""Finds the part that a header or a cell names, such as a bushing or a tap, and writes it as the engine reads it."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, replace

from signatures.schema.intake import Topic

_WINDINGS = {"high_winding": "H", "low_winding": "X", "third_winding": "Y"}
_ENGINES_WINDINGS = ("H", "X", "Y", "HV", "LV", "TV")
_TERMINAL = r"(?:[HXY][0-3]|[123][UVWN])"
_TERMINALS = rf"{_TERMINAL}(?: ?- ?{_TERMINAL}|{_TERMINAL})?"
_AFTER_A_LABEL = r"\.? ?(?:NO\.? ?)?[#:=]? ?"
"""What may stand between a word such as "tap" and its number."""
_ONE_SPELLING = str.maketrans({"º": "°", "_": " ", **dict.fromkeys("‐‑‒–—−", "-")})
_INSULATION = r"I?C(?:H[LTG]?|L[HTG]?|T[HLG]?)"
_PHASE = r"(?:[ABCRSTUVWYN]|L[123])"
_NUMBERED_TAP = r"[+-]?\d{1,2}[LRABC]?|[LR]\d{1,2}"
_CONDITIONS = re.compile(
    r"(?<![\w.])(?:(?:(?:AT|A|@) ?)?\d{2} ?(?:° ?C|DEG ?C)|(?:AT |@ ?)?(?:20|75|85) ?C|(?:AT |@ ?)?[\d.]+ ?KV"
    r"|O[NFD][AW][NF](?: ?[1-3](?![\w.]))?)(?!\w)",
    re.IGNORECASE,
)
"""The temperature, test voltage or cooling stage at which a result holds."""


@dataclass(frozen=True, slots=True)
class WrittenPosition:
    """A position in pieces, in the user's own letters. A piece that was not stated is empty."""

    winding: str = ""
    terminals: str = ""
    insulation: str = ""
    name: str = ""
    phase: str = ""
    tap: str = ""

    def __str__(self) -> str:
        if self.insulation:
            return self.insulation
        pieces = [self.winding, self.terminals, self.name]
        if self.phase:
            pieces.append(f"phase {self.phase}")
        if self.tap:
            pieces.append(f"tap {self.tap}")
        return " ".join(filter(None, pieces))

    def __bool__(self) -> bool:
        return self != NO_PART

    def completed_by(self, other: "WrittenPosition") -> "WrittenPosition":
        """Return this part, with the other's piece wherever it has none."""
        return WrittenPosition(*(own or theirs for own, theirs in zip(astuple(self), astuple(other), strict=True)))

    @property
    def topics(self) -> frozenset[str]:
        """What the position shows about the test that was made there."""
        if self.insulation:
            return frozenset({"at_insulation"})
        pieces = {
            "at_pair" if "-" in self.winding else "at_winding": self.winding,
            "at_terminal": self.terminals,
            "at_phase": self.phase,
            "at_tap": self.tap,
        }
        return frozenset(topic for topic, piece in pieces.items() if piece)


NO_PART = WrittenPosition()


class PartFinder:
    """Takes the position out of a text. The words for phase, tap, winding, fan and pump come from the vocabulary."""

    def __init__(self, topics: Mapping[str, Topic]) -> None:
        def spelled(*names: str) -> str:
            return _any_of(alias for name in names if name in topics for alias in topics[name].aliases)

        self._letters = {
            _plain(alias).upper(): letter
            for name, letter in _WINDINGS.items()
            for alias in (topics[name].aliases if name in topics else ())
        }
        self._machines = {name: _words(rf"(?:{spelled(name)}){_AFTER_A_LABEL}(\d{{1,2}})") for name in ("fan", "pump")}
        named_tap, winding = spelled("named_tap"), spelled(*_WINDINGS)
        self._tap = _words(rf"(?:{spelled('tap')}){_AFTER_A_LABEL}({_NUMBERED_TAP}|N|{named_tap})")
        self._named_tap = _words(f"({named_tap})")
        self._named_phase = _words(rf"(?:{spelled('phase')})(?:-|{_AFTER_A_LABEL})({_PHASE}|[123])")
        self._phase_then_word = _words(rf"({_PHASE})[ -]?(?:{spelled('phase')})")
        # In "B phase Y", the Y is the third winding and not the yellow phase.
        self._phase_before_winding = _words(rf"([ABCRSTUVW]|L[123])[ -]?(?:{spelled('phase')})(?= Y(?!\w))")
        self._pair = _words(rf"({winding}) ?[-/] ?({winding})")
        self._winding = _words(f"({winding})")
        self._word_winding = _words(spelled("winding"))
        self._insulation = _words(rf"{_INSULATION}(?: ?\+ ?{_INSULATION})*")
        self._terminals = _words(rf"({_TERMINALS})(?: ?[/:] ?({_TERMINALS}))?")
        self._phase = _words(rf"({_PHASE})(?:-?N|-({_PHASE}))?")

    def split(self, text: str) -> tuple[WrittenPosition, str]:
        """Return the part that a text names, and the rest of the text without the conditions of the test."""
        scanner = _Scanner(_plain(text))
        for name, pattern in self._machines.items():
            if found := scanner.take(pattern, leave=name):
                return WrittenPosition(name=f"{name} {found[1]}"), scanner.rest
        part = NO_PART
        if found := scanner.take(self._tap):
            part = WrittenPosition(tap=_tap_name(found[1]))
        scanner.rest = _CONDITIONS.sub(" ", scanner.rest)
        named_phases = (self._phase_before_winding, self._named_phase, self._phase_then_word)
        if found := next(filter(None, map(scanner.take, named_phases)), None):
            part = replace(part, phase=found[1].upper())
        if found := scanner.take(self._insulation):
            part = replace(part, insulation=re.sub(r"[IG ]", "", found[0].upper()))
        part = self._with_windings(part, scanner)
        if not part.phase and (found := scanner.take(self._phase)):
            part = replace(part, phase=found[1].upper())
        if "-" in part.winding and not part.tap and (found := scanner.take(self._named_tap)):
            part = replace(part, tap=found[1].lower())
        return part, scanner.rest

    def _with_windings(self, part: WrittenPosition, scanner: "_Scanner") -> WrittenPosition:
        if found := scanner.take(self._terminals):
            part = replace(part, terminals=found[1].upper().replace(" ", ""))
            if found[2] and _winding_of(found[1]) == _winding_of(found[2]):
                part = replace(part, terminals=f"{part.terminals}-{found[2].upper().replace(' ', '')}")
            elif found[2]:  # A ratio is measured from one winding's terminals to another's.
                return replace(part, winding=f"{_winding_of(found[1])}-{_winding_of(found[2])}")
        if found := scanner.take(self._pair):
            return replace(part, winding=f"{self._letter(found[1])}-{self._letter(found[2])}")
        if found := scanner.take(self._winding):
            return replace(part, winding=self._letter(found[1]))
        return part

    def _letter(self, word: str) -> str:
        return word.upper() if word.upper() in _ENGINES_WINDINGS else self._letters.get(word.upper(), word)

    def in_cell(self, column: str, text: str) -> WrittenPosition:
        """Return the part in a cell of the column `position`, `bushing`, `winding`, `phase` or `tap`."""
        if column == "tap":
            return WrittenPosition(tap=self.split(text)[0].tap or _tap_name(text))
        if column == "phase" and re.fullmatch(rf"{_PHASE}|[123]", text.upper()):
            return WrittenPosition(phase=text.upper())
        part, rest = self.split(text)
        if part.winding:
            rest = self._word_winding.sub("", rest)
        if part.name or not rest.strip(" ,;-()[]"):
            return part
        return WrittenPosition(name=text)


class _Scanner:
    """A text from which pieces are taken one by one."""

    def __init__(self, text: str) -> None:
        self.rest = text

    def take(self, pattern: re.Pattern[str], leave: str = "") -> re.Match[str] | None:
        found = pattern.search(self.rest)
        if found:
            self.rest = f"{self.rest[: found.start()]} {leave} {self.rest[found.end() :]}"
        return found


def _plain(text: str) -> str:
    """Return the text without accents, and with one kind of dash and of space. Its case is kept."""
    letters = unicodedata.normalize("NFKD", text.translate(_ONE_SPELLING))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def _any_of(names: Iterable[str]) -> str:
    return "|".join(re.escape(_plain(name)) for name in sorted(names, key=len, reverse=True)) or "(?!)"


def _words(pattern: str) -> re.Pattern[str]:
    """Compile a pattern that matches whole words only."""
    return re.compile(rf"(?<!\w)(?:{pattern})(?!\w)", re.IGNORECASE)


def _tap_name(text: str) -> str:
    if text.isdecimal():
        return text.lstrip("0") or "0"
    return text.lower() if len(text) > 1 and text.isalpha() else text.upper()


def _winding_of(terminals: str) -> str:
    first = terminals[0].upper()
    return {"1": "H", "2": "X", "3": "Y"}.get(first, first)
