"""Finds the families among a table's headers, and turns a choice for a whole family into a line of a layout."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from coilwatch.intake.tables.neighbours import families_of
from coilwatch.intake.vocabulary import Vocabulary
from signatures.schema.layouts import IGNORE, ColumnRule, SavedLayout

AS_NAMED = "{exam}"
"""The meaning of a family in which each header names its own exam."""
ROLES = {"phase": "phases", "tap": "taps", "winding": "windings", "tank": "tanks", "ltc": "tap-changer compartments"}
"""What the differing piece of a family's headers may stand for."""
_WINDINGS = {"P": "H", "L": "X", "S": "X", "T": "Y", "1": "H", "2": "X", "3": "Y"}
_TANK_PATTERNS = {
    re.compile(r"(?P<part>[^ _:-]+)(?P<gap>[ _:-]+)(?P<exam>.+)"): "{{part}}{gap}{{exam}}",
    re.compile(r"(?P<exam>.+?)(?P<gap>[ _:-]+)(?P<part>[^ _:-]+)"): "{{exam}}{gap}{{part}}",
}
_FEWEST_EXAMS_OF_A_TANK = 3


@dataclass(frozen=True, slots=True)
class Family:
    """Headers that one pattern covers. `parts` holds what each has in place of `placeholder`, by the column's index."""

    pattern: str
    placeholder: str
    parts: dict[int, str]
    position: str = ""
    """What the rest of the headers says of the position."""

    @property
    def values(self) -> list[str]:
        """The different pieces, in the table's order."""
        return list(dict.fromkeys(self.parts.values()))

    @property
    def names_exams(self) -> bool:
        """Whether each header names its own exam, as A_H2 and B_CH4 do."""
        return AS_NAMED in self.pattern


@dataclass(frozen=True, slots=True)
class FamilyChoice:
    """What a user says of a family. `role` is a key of `ROLES`, and `position` is the part that all members share."""

    meaning: str
    unit: str = ""
    role: str = "phase"
    position: str = ""


def find_families(headers: Sequence[str], vocabulary: Vocabulary) -> list[Family]:
    """Return the families among these headers, in the table's order. No header is in two, and an empty one in none."""
    found = _tank_families(headers, vocabulary)
    for (before, after), parts in sorted(families_of(headers).items(), key=lambda entry: -len(entry[1])):
        first = headers[min(parts)]
        found.append((f"{first[: len(before)]}{{part}}{first[len(first) - len(after) :]}", parts))
    families, taken = [], set[int]()
    for pattern, parts in found:
        own = {index: part for index, part in parts.items() if index not in taken}
        if len(own) > 1 and not any(set("*{}") & set(headers[index]) for index in own):
            taken.update(own)
            # Named after a column, so that it stays the same while the user settles other families.
            name = f"part{min(own) + 1}"
            position = str(vocabulary.part_tests.finder.split(pattern.replace("{part}", " "))[0])
            families.append(Family(pattern.replace("{part}", f"{{{name}}}"), name, own, position))
    return sorted(families, key=lambda family: min(family.parts))


def _tank_families(headers: Sequence[str], vocabulary: Vocabulary) -> list[tuple[str, dict[int, str]]]:
    """Return the patterns of headers that are an exam's name with one more word, which several exams share."""
    by_tank: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, header in enumerate(headers):
        for regex, pattern in _TANK_PATTERNS.items():
            found = regex.fullmatch(header[:160])
            if found and any(vocabulary.is_oil_test(match.target) for match in vocabulary.matches(found["exam"])):
                by_tank[pattern.format(gap=found["gap"]), found["part"]].append(index)
    families: dict[str, dict[int, str]] = defaultdict(dict)
    for (pattern, part), indices in by_tank.items():
        if len(indices) >= _FEWEST_EXAMS_OF_A_TANK:
            families[pattern].update(dict.fromkeys(indices, part))
    return list(families.items())


def layout_of(headers: Sequence[str], families: Sequence[Family], choices: Mapping[str, FamilyChoice]) -> SavedLayout:
    """Return the layout that says what a user chose for some of a table's families, by their patterns."""
    columns: dict[str, str | ColumnRule] = {}
    values = {}
    for family in families:
        if choice := choices.get(family.pattern):
            columns[family.pattern] = IGNORE if choice.meaning == IGNORE else _rule(family, choice)
            meant = _WINDINGS if choice.role == "winding" else {}
            values[family.placeholder] = {part: meant.get(part.upper(), part) for part in family.values}
    return SavedLayout(only_headers=list(headers), columns=columns, values=values)


def _rule(family: Family, choice: FamilyChoice) -> ColumnRule:
    part = f"{{{family.placeholder}}}"
    if choice.role in ("tank", "ltc"):
        return ColumnRule(exam=choice.meaning, unit=choice.unit, tank=part if choice.role == "tank" else f"LTC {part}")
    own = part if choice.role == "winding" else f"{choice.role} {part}"
    return ColumnRule(exam=choice.meaning, unit=choice.unit, position=f"{choice.position} {own}".strip())
