"""Keeps a tap changer's results apart from its transformer's, where the rows give both the same name.

One table that states both types is settled as it is read. Here the tap changer's rows are alone in stating theirs.
"""

from collections.abc import Sequence

from coilwatch.fleet import Fleet
from coilwatch.intake.rows.identity import Identity


def set_compartments_apart(tables: Sequence[list[Identity]], fleet: Fleet) -> list[list[Identity]]:
    """Return the identities of the result tables, with a name of its own for each compartment that needs one.

    `fleet` holds what the nameplate tables say. It is told of the names that only the store can settle.
    """
    distinct = [list(dict.fromkeys(identities)) for identities in tables]
    labelled = {each for own in distinct for each in own if each.label}
    if not labelled:
        return list(tables)
    of_another_tank = {name for own in distinct for name in _names_of_other_tanks(own)}
    renamed = {}
    for each in sorted(labelled):
        is_registered = each.id in fleet.assets
        if is_registered and fleet.assets[each.id].type == each.type:
            continue
        if is_registered or each.id in of_another_tank:
            renamed[each] = each.beside_its_transformer()
            fleet.warnings.append(
                f"{each.id} is also a transformer, so its {each.label} was read as {renamed[each].id}"
            )
        else:
            fleet.compartment_labels[each.id] = each.label
    return [[renamed.get(each, each) for each in identities] for identities in tables]


def _names_of_other_tanks(distinct: list[Identity]) -> set[str]:
    """Return the names that one table first uses for something else. A type may be left out after its first row."""
    first = {each.id: each for each in reversed(distinct)}
    return {name for name, each in first.items() if not each.label}
