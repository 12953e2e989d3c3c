"""Serves tables in which one row holds the results of several tanks, each in columns of its own."""

from dataclasses import replace

from coilwatch.intake.rows.identity import Identity, identity_of_tank, is_a_compartment
from coilwatch.intake.rows.results import Results, ResultsReader
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import Naming

_FEWEST_VALUES_OF_A_COPY = 6
"""Two tanks do not agree in this many results, apart from zeros."""


def read_by_tank(layout: Layout, identities: list[Identity], naming: Naming) -> list[tuple[list[Identity], Results]]:
    """Return each row's asset and results, once for each tank. A row names no asset for a tank without results."""
    exams = [column for column in layout.columns if column.target.group == "exam"]
    _drop_headings(layout, exams, naming)
    if not any(column.tank for column in exams):
        return [(identities, ResultsReader(layout, naming).read())]
    # Where nothing else is of the whole unit, the oil's temperature is that of each tank.
    is_shared = all(column.target.id == "oil_temperature" for column in exams if not column.tank)
    tanks: list[tuple[list[Identity], Results]] = []
    for tank in dict.fromkeys(column.tank for column in exams if column.tank or not is_shared):
        others = [column for column in exams if column.tank != tank and (column.tank or not is_shared)]
        own = replace(layout, columns=[column for column in layout.columns if column not in others])
        results = ResultsReader(own, naming).read()
        _drop_copies(layout, results, [earlier for _, earlier in tanks])
        in_tank = {each: identity_of_tank(each, tank, layout, naming) for each in set(identities)}
        named = [Identity("")] * len(identities)
        for row, values in enumerate(results.values):
            if values.keys() - {"oil_temperature"} or row in results.notes or not tank:
                named[row] = in_tank[identities[row]]
            else:
                values.clear()
        tanks.append((named, results))
    return tanks


def _drop_headings(layout: Layout, exams: list[Column], naming: Naming) -> None:
    """Tanks repeat each other's exams. A guessed prefix that only groups them, as "Oil quality:" does, names none."""
    guessed = [column for column in exams if column.tank and naming.is_shipped(layout.table.headers[column.index])]
    is_repeated = len({column.target for column in exams}) < len({(column.target, column.tank) for column in exams})
    is_one_monitor = len({column.tank for column in exams}) == 1 and not layout.column("asset")
    for column in guessed if not is_repeated and not is_one_monitor else ():
        if not is_a_compartment(column.tank, naming):
            column.tank = ""


def _drop_copies(layout: Layout, results: Results, earlier: list[Results]) -> None:
    """A form with three compartments is often filled in three times for a unit that has one."""
    copies = [
        row
        for row, values in enumerate(results.values)
        if any(values == other.values[row] for other in earlier)
        if sum(map(bool, values.values())) >= _FEWEST_VALUES_OF_A_COPY
    ]
    for row in copies:
        results.values[row].clear()
        results.notes.pop(row, None)
    if copies:
        layout.table.notes.append(layout.table.note("results that a row repeats for a further tank were read once"))
