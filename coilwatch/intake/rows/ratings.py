"""Tells volts from kV and kVA from MVA in nameplate columns whose headers give no unit.

Voltages are volts if most exceed 1,300. Ratings are kVA if most exceed 3,000, or would draw over 3.5 kA at the unit's
voltage. Without voltages, they are kVA if the median is 600 or more.
"""

import math
from statistics import median

from coilwatch.intake.cells.numbers import rough_number
from coilwatch.intake.cells.text import Cell, key_of, text_of
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import MAPPED_RANK, Naming

_HIGHEST_CURRENT_KA = 3.5
"""On the high-voltage side. The largest units carry about 2.5 kA there."""
_DOUBTFUL_MVA, _UNLIKELY_MVA = 200, 600
"""For the median of a fleet whose voltages are not known."""


def settle_rating_units(layout: Layout, naming: Naming) -> None:
    """Give the voltage and the rating the unit that their values show, with a warning."""
    if layout.is_export:
        return
    voltage, rating = (layout.column(name, "nameplate") for name in ("kv", "mva"))
    if voltage and _has_no_unit(voltage, layout):
        numbers = _numbers(layout, voltage)
        if 2 * sum(number > _highest(voltage, naming) for number in numbers.values()) >= len(numbers) > 0:
            _read_in("V", voltage, layout, naming)
    if rating and _has_no_unit(rating, layout) and (ratings := _numbers(layout, rating)):
        currents_ka = _currents_ka(layout, voltage, rating, ratings) if voltage else []
        if currents_ka:
            is_kva = median(currents_ka) > _HIGHEST_CURRENT_KA
        else:
            is_kva = len(ratings) > 1 and median(ratings.values()) >= _UNLIKELY_MVA
        if is_kva or 2 * sum(number > _highest(rating, naming) for number in ratings.values()) >= len(ratings):
            _read_in("kVA", rating, layout, naming)
        elif not currents_ka and median(ratings.values()) >= _DOUBTFUL_MVA:
            hint = naming.advice(layout.table, rating.index, "mva kVA")
            message = f"no unit is stated, so it was read in MVA; if it is in kVA, give {hint}"
            layout.table.notes.append(layout.table.note(message, column=rating.index))


def _has_no_unit(column: Column, layout: Layout) -> bool:
    is_in_header = column.target.id in key_of(layout.table.headers[column.index])
    return column.unit is None and column.rank != MAPPED_RANK and not is_in_header


def _highest(column: Column, naming: Naming) -> float:
    limits = naming.knowledge.nameplate[column.target.id].range
    return limits[1] if limits else math.inf


def _numbers(layout: Layout, column: Column) -> dict[Cell, float]:
    """Return the first number of each different cell, as 11000 of "11000/433". A cell with a unit has none."""
    numbers = {}
    for cell in set(layout.table.columns[column.index]):
        first = text_of(cell).split("/")[0].strip()
        whole, _, thousands = first.rpartition(",")
        is_grouped = whole.isdecimal() and len(thousands) == 3 and whole != "0"
        has_unit = any(map(str.isalpha, text_of(cell)))
        if not has_unit and (number := rough_number(whole + thousands if is_grouped else first)):
            numbers[cell] = number
    return numbers


def _currents_ka(layout: Layout, voltage: Column, rating: Column, ratings: dict[Cell, float]) -> list[float]:
    """Return the rated current that each row would have if its rating were in MVA."""
    factor = voltage.unit.factor if voltage.unit else 1
    voltages_kv = {cell: number * factor for cell, number in _numbers(layout, voltage).items() if number > 0}
    pairs = set(zip(layout.table.columns[rating.index], layout.table.columns[voltage.index], strict=True))
    known = [(ratings[mva], voltages_kv[kv]) for mva, kv in pairs if mva in ratings and kv in voltages_kv]
    return [mva / (math.sqrt(3) * kv) for mva, kv in known]


def _read_in(unit: str, column: Column, layout: Layout, naming: Naming) -> None:
    column.unit = naming.vocabulary.units[column.target].get(key_of(unit))
    if column.unit:
        column.is_guess = True
        own = naming.knowledge.nameplate[column.target.id].unit
        hint = naming.advice(layout.table, column.index, column.target.id)
        message = f"no unit is stated, and the values look like {unit}, so they were read so; for {own}, give {hint}"
        layout.table.notes.append(layout.table.note(message, column=column.index))
