"""Judges what a header seems to name by its neighbours and its cells. A header alone is weak evidence."""

import re
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from coilwatch.intake.cells.numbers import rough_numbers
from coilwatch.intake.cells.text import Cell, key_of, text_of
from coilwatch.intake.cells.units import Unit
from coilwatch.intake.guesses import filled_cells, fits_cells, holds_numbers, is_not_needed, unit_shown
from coilwatch.intake.positions import NO_PART
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.tables.part_columns import Candidates
from coilwatch.intake.vocabulary import HeaderMatch

_PIECE = re.compile(r"(\d+|[^\W\d_]+)")
_HAS_A_GAP = re.compile(r"[^\W_][ _.-]+[^\W_]")
_GAP_BEFORE_A_LETTER = re.compile(r"[^\W_][ _.-]+[^\W\d_]")
_LETTER_FIRST = re.compile(r"[^\W\d_][ _.-]")
_HYDROCARBONS = ("ch4", "c2h2", "c2h4", "c2h6")
_LONGEST_HEADER = 160
_FEWEST_OF_A_FLEET = 20
_ANGLE = re.compile(r"[-+−]?\d+(?:[.,]\d+)? ?(?:°|º|deg)|[-+−]?\d+[.,]\d*[1-9]\d*")


def families_of(headers: Sequence[str]) -> dict[tuple[str, str], dict[int, str]]:
    """Return the headers that differ only in one number or letter, as H_1 and H_2 do.

    A family's key is the text before and after that place. Each member is a header's index, with what it has there.
    """
    families: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for index, header in enumerate(headers):
        for piece in _PIECE.finditer(header) if len(header) <= _LONGEST_HEADER else ():
            if piece[0].isdecimal() or len(piece[0]) == 1:
                families[header[: piece.start()].casefold(), header[piece.end() :].casefold()][index] = piece[0]
    return {key: members for key, members in families.items() if len(set(members.values())) > 1}


def contradicted_columns(table: Table, candidates: Candidates, naming: Naming) -> set[int]:
    """Return the columns whose neighbours or cells speak against what their headers seem to name."""
    guessed = [
        index for index, header in enumerate(table.headers) if candidates[index] and not naming.is_mapped(header)
    ]
    found = {index for index in guessed if _cells_say_no(table, index, candidates[index], naming)}
    if any(each.layout.from_program for each in table.layouts):
        return found
    unusual = {index for index in guessed if _is_unusual(table.columns[index], candidates[index][0], naming)}
    # Headers that have slipped off their columns do so for a whole part.
    doubted_parts = {candidates[index][0].part for index in unusual} - {NO_PART}
    found |= unusual | {index for index in guessed if candidates[index][0].part in doubted_parts}
    found |= _phases_among_windings(table.headers, candidates).intersection(guessed)
    return found | misleading_names(table.headers, candidates, naming)


def misleading_names(names: Sequence[str], candidates: Candidates, naming: Naming) -> set[int]:
    """Return the indices of the short names, such as H_2, whose neighbours show that they name no test of the oil."""
    vocabulary = naming.vocabulary
    oil_tests = {
        index: match
        for index, matches in enumerate(candidates)
        for match in matches
        if vocabulary.is_oil_test(match.target)
    }
    terse = {index for index, match in oil_tests.items() if match.terse and not naming.is_mapped(names[index])}
    if not terse:
        return set()
    unknown = {index for index, name in enumerate(names) if name and not candidates[index]}
    unknown = {index for index in unknown if key_of(names[index]) not in vocabulary.ignored}
    relatives = _unknown_relatives(names, terse, unknown)
    # A table of oil tests shows itself by a full name, a unit or a hydrocarbon's formula.
    witnesses = {index for index, match in oil_tests.items() if index not in terse and not match.caution}
    witnesses |= {index for index in terse if oil_tests[index].target.id in _HYDROCARBONS and not relatives[index]}
    # A subscript may stand apart, as in "CH_4". The letters of a formula do not.
    broken = {index for index in terse if _GAP_BEFORE_A_LETTER.search(names[index])}
    broken = {index for index in broken if key_of(names[index]) == oil_tests[index].target.id}
    witnesses -= broken
    unknown_tests = [names[index] for index in unknown if not is_not_needed(names[index], vocabulary)]
    has_parts = any(vocabulary.is_made_on_parts(match.target) for matches in candidates for match in matches)
    is_electrical = has_parts or any(map(vocabulary.speaks_of_parts, unknown_tests))

    def is_misleading(index: int) -> bool:
        name, has_a_gap = names[index], bool(_HAS_A_GAP.search(names[index]))
        if witnesses - {index}:
            numbered = [other for other in relatives[index] if _letters(names[other]) == _letters(name)]
            return len(numbered) > 1 or (has_a_gap and bool(relatives[index]))
        if relatives[index] or (has_a_gap and (unknown_tests or broken)):
            return True
        # The templates' own spelling, "h2", is no bushing's.
        return is_electrical and index not in witnesses and name != oil_tests[index].target.id

    return set(filter(is_misleading, terse))


def _phases_among_windings(headers: Sequence[str], candidates: Candidates) -> set[int]:
    """Beside H_PI, the T of T_PI is the third winding and no phase."""
    found = set()
    for members in families_of(headers).values():
        parts = {index: candidates[index][0].part for index in members if candidates[index]}
        phases = [index for index, part in parts.items() if part.topics == {"at_phase"}]
        if len(phases) == 1 and any(part.topics == {"at_winding"} for part in parts.values()):
            found.update(phases)
    return found


def _is_unusual(cells: Sequence[Cell], match: HeaderMatch, naming: Naming) -> bool:
    """Return True if the middle of many results lies where no fleet's does. One bad unit cannot move it there."""
    usual = naming.knowledge.intake.usual_medians.get(match.target.id)
    if not usual or not match.part or len(numbers := rough_numbers(cells)) < _FEWEST_OF_A_FLEET:
        return False
    return not usual.holds((match.unit or Unit()).convert(median(numbers)))


def _unknown_relatives(names: Sequence[str], indices: set[int], unknown: set[int]) -> dict[int, set[int]]:
    """Return, for each of these names, the unknown ones of its family, and those with the same letter before a gap."""
    relatives: dict[int, set[int]] = defaultdict(set)
    for members in families_of(names).values():
        for index in indices & members.keys():
            relatives[index] |= unknown & members.keys()
    for index in indices:
        if prefix := _LETTER_FIRST.match(names[index]):
            relatives[index] |= {other for other in unknown if names[other].startswith(prefix[0])}
    return relatives


def _letters(name: str) -> str:
    return re.sub(r"\d", "", key_of(name))


def _cells_say_no(table: Table, index: int, matches: tuple[HeaderMatch, ...], naming: Naming) -> bool:
    """Return True if a column's cells do not fit a doubtful name, or are angles under a header such as "Phase"."""
    match, cells, vocabulary = matches[0], table.columns[index], naming.vocabulary
    if match.target == ("field", "phase"):
        return any(_ANGLE.fullmatch(text_of(cell)) for cell in filled_cells(cells, vocabulary))
    if match.target == ("nameplate", "site"):
        return match.is_doubtful and holds_numbers(cells, vocabulary)
    is_a_letter = len(table.headers[index]) == 1  # "U" may be a phase, or the test voltage.
    if not all((each.is_doubtful or is_a_letter) and each.target.group == "exam" for each in matches):
        return False
    units = [match.unit]
    if match.unit is None:
        # These are the units that a column without one is later taken to have, if its values show it.
        units += [vocabulary.units[match.target].get(key_of("°F")), unit_shown(match.target.id, cells, vocabulary)]
    return not any(fits_cells(match.target.id, unit, cells, vocabulary) for unit in units)
