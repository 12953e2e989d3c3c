"""Keeps an import from charging one tank's results to another tank of the same name."""

from collections.abc import Iterator, Mapping

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.names import NAMES_A_TAP_CHANGER
from coilwatch.hints import EDIT_ASSET
from coilwatch.store.database.tables.records import NAMEPLATE_CHANGE, SAMPLE
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.importing.nameplates import is_weak, kind_of
from coilwatch.store.records.assets import AnyRow, find_in_fleet, stated_fields
from coilwatch.store.records.loading import rows_of
from engine.asset import Asset
from signatures.schema.knowledge import Knowledge

_TRANSFORMER = Asset("").type


def compartments_of_stored_transformers(
    connection: Connection, fleet: Fleet, knowledge: Knowledge, warnings: list[str]
) -> dict[str, Asset]:
    """Return, under a name of its own, each compartment whose name in the files is that of a stored transformer."""
    apart = {}
    for name, label in fleet.compartment_labels.items():
        row = find_in_fleet(connection, name)
        if name in fleet.assets and row and kind_of(row.type, knowledge) == _TRANSFORMER:
            asset = fleet.assets[name]
            apart[name] = Asset(f"{name}-{label}", asset.type, asset.nameplate | {"parent": name})
            if apart[name].id in fleet.assets:
                raise InputError(f"the {label} of {name!r} and {apart[name].id!r} are one asset; give it one name")
            warnings.append(
                f"{name} is a transformer in the store, so its {label} was stored as {apart[name].id}. "
                f"If {name} is itself a tap changer, {EDIT_ASSET} changes its type"
            )
    return apart


def _has_results(connection: Connection, row: AnyRow) -> bool:
    standing = SAMPLE.c.asset_key == row.key, SAMPLE.c.withdrawn_by.is_(None)
    return connection.scalar(select(SAMPLE.c.id).where(*standing).limit(1)) is not None


class Doubt(str):
    """A warning that results may be judged as another tank's. An upload waits for its answer."""

    __slots__ = ()


def doubts_about_tanks(
    connection: Connection, fleet: Fleet, stored: Mapping[str, AnyRow], knowledge: Knowledge, may_retype: bool
) -> Iterator[Doubt]:
    """Yield a doubt for each asset whose name alone joins two kinds of tank. Refuse a type that would hide a danger."""
    for name, row in stored.items():
        if NAMES_A_TAP_CHANGER.search(name) or "parent" in fleet.assets[name].nameplate:
            continue
        sets_the_type = may_retype and name in fleet.typed
        if sets_the_type and _makes_it_another_tank(connection, row, fleet, knowledge):
            doubt = Doubt(
                f"{name!r} has another type in the file, but its stored results were judged as a transformer's. If "
                f"the file means a part of it, name that {name}-LTC; if not, change its type with {EDIT_ASSET}"
            )
            if fleet.assets[name].type not in knowledge.asset_types:
                raise InputError(str(doubt), EDIT_ASSET)
            yield doubt
        has_untyped_results = name not in fleet.typed and fleet.histories[name].samples
        if has_untyped_results and _may_be_a_bare_name(connection, row, knowledge):
            yield Doubt(
                f"the file gives {name!r} no type, and the store knows it only from a tap changer's results. If these "
                f"are the main tank's, rename the stored asset to {name}-LTC, and release its old name. If not, add a "
                "type column"
            )


def _makes_it_another_tank(connection: Connection, row: AnyRow, fleet: Fleet, knowledge: Knowledge) -> bool:
    """Return True if the type would change how its results are judged, or leave a danger without an assessment."""
    type_id = fleet.assets[row.id].type
    if "type" in stated_fields(row) or kind_of(type_id, knowledge) == _TRANSFORMER:
        return False
    if type_id in knowledge.asset_types or fleet.histories[row.id].samples:
        return _has_results(connection, row)
    is_pressing = (SUMMARY.c.instructions != "") | SUMMARY.c.condition.in_(["alert", "urgent"])
    return connection.scalar(select(SUMMARY.c.asset_key).where(SUMMARY.c.asset_key == row.key, is_pressing)) is not None


def _may_be_a_bare_name(connection: Connection, row: AnyRow, knowledge: Knowledge) -> bool:
    """Return True for a compartment that no register or person has described, and that belongs to nothing."""
    is_compartment = row.type in knowledge.asset_types and kind_of(row.type, knowledge) != _TRANSFORMER
    if not is_compartment or "parent" in stated_fields(row):
        return False
    return is_weak("type", rows_of(connection, NAMEPLATE_CHANGE, [row.key])[row.key])
