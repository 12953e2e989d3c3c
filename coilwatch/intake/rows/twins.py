"""Tells a measured ratio, resistance, impedance or capacitance from its deviation in %, which has the same name."""

from collections.abc import Sequence
from dataclasses import replace

from coilwatch.hints import Hint
from coilwatch.intake.cells.numbers import rough_numbers, split_number
from coilwatch.intake.cells.text import Cell, key_of, shown, text_of
from coilwatch.intake.positions import WrittenPosition
from coilwatch.intake.tables.naming import MAPPED_RANK, Naming
from coilwatch.intake.vocabulary import HeaderMatch, Target

_FEWEST_TO_OVERRULE_AN_ID = 3


def measured_or_deviation(
    name: str, match: HeaderMatch, parts: set[WrittenPosition], cells: Sequence[Cell], naming: Naming
) -> tuple[HeaderMatch, str]:
    """Return what a column with a deviation's name holds, and a note for the user wherever that is a judgement."""
    deviation, vocabulary = match.target.id, naming.vocabulary
    twin = naming.knowledge.intake.measured_twins[deviation]
    measured = Target("exam", twin.measured)
    is_settled = match.rank == MAPPED_RANK or "deviation" in vocabulary.part_tests.topics_within(name)
    if is_settled or measured not in vocabulary.units or (match.unit and twin.percent_is_deviation):
        return match, ""
    units_in_cells = {key_of(written.unit) for cell in set(cells) if (written := split_number(text_of(cell)))}
    if (units_in_cells - {"%"}) & vocabulary.units[measured].keys():
        return replace(match, target=measured), ""
    numbers = rough_numbers(cells)
    looks_measured = bool(numbers) and 10 * sum(number >= twin.lowest_measured for number in numbers) >= 9 * len(
        numbers
    )
    if twin.needs_phase:
        looks_measured = looks_measured and any(part.phase or part.terminals for part in parts)
    is_own_id = deviation in name.casefold()
    if looks_measured and (not is_own_id or (any(parts) and len(numbers) >= _FEWEST_TO_OVERRULE_AN_ID)):
        hint = Hint("columns", f"{name}={deviation}")
        note = f"{shown(name)} was read as the measured value; if it is a deviation in %, give {hint}"
        return replace(match, target=measured), note
    if looks_measured or (numbers and not is_own_id):
        hint = Hint("columns", f"{name}={twin.measured}")
        return match, f"{shown(name)} was read as a deviation in %; if it is the measured value, give {hint}"
    return match, ""
