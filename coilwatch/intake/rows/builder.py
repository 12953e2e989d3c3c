"""Gathers what several tables say into one fleet."""

from collections import defaultdict
from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.names import NAMES_A_TAP_CHANGER, spelling_key
from coilwatch.intake.cells.text import shown
from coilwatch.intake.rows.identity import Identity
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.vocabulary import DEFAULT_TYPE
from engine.asset import Asset, DataNote, History
from signatures.schema.knowledge import Knowledge


class FleetBuilder:
    """Collects the assets, data and warnings of one reading into a fleet."""

    def __init__(self, knowledge: Knowledge, warnings: list[str]) -> None:
        self.knowledge = knowledge
        self.fleet = Fleet(warnings=warnings)
        self._stand_ins: dict[str, str] = {}
        self._parents: dict[str, str] = {}

    def declare(self, identity: Identity, table: Table, index: int) -> None:
        """Add the asset that a row names, or refine its type. Refuse a type that contradicts an earlier one."""
        asset_id, type_id, parent, _ = identity
        asset = self.fleet.assets.get(asset_id)
        if asset is None:
            asset = self.fleet.assets[asset_id] = Asset(asset_id, type_id or DEFAULT_TYPE)
            self.fleet.histories[asset_id] = History()
        elif type_id and type_id != asset.type:
            if asset_id not in self.fleet.typed or self._is_a_kind_of(type_id, asset.type):
                asset = self.fleet.assets[asset_id] = replace(asset, type=type_id)
            elif not self._is_a_kind_of(asset.type, type_id) and type_id.casefold() != asset.type.casefold():
                problem = (
                    f"{shown(asset_id)} is a {shown(type_id)} here but a {shown(asset.type)} elsewhere; "
                    "give each its own name"
                )
                raise InputError(str(table.note(problem, index)))
        if type_id:
            self.fleet.typed.add(asset_id)
        if parent:
            asset.nameplate.setdefault("parent", parent)
            self._parents[asset_id] = parent

    def _is_a_kind_of(self, type_id: str, other: str) -> bool:
        known = self.knowledge.asset_types.get(type_id)
        return known is not None and known.kind == other

    def name_by_row(self, asset_id: str, stands_for: str) -> None:
        """Mark an asset as standing for one row. `stands_for` is the asset that the row named, if any."""
        self.fleet.named_by_row.add(asset_id)
        if stands_for:
            self._stand_ins[asset_id] = stands_for

    def note(self, asset_id: str, note: DataNote) -> None:
        """Add a note to the fleet's warnings and to the asset's history."""
        self.fleet.warnings.append(str(note))
        if asset_id:
            self.fleet.histories[asset_id].notes.append(note)

    def ids_by_serial(self) -> dict[str, str]:
        """Return the id of each asset whose serial number no other has.

        Compartments share their transformer's serial number, and are found from its id.
        """
        ids = defaultdict(list)
        for asset in self.fleet.assets.values():
            if (
                "serial" in asset.nameplate
                and "parent" not in asset.nameplate
                and asset.type in self.knowledge.asset_types
            ):
                ids[str(asset.nameplate["serial"])].append(asset.id)
        return {serial: owners[0] for serial, owners in ids.items() if len(owners) == 1}

    def finish(self) -> Fleet:
        """Return the fleet, after copying nameplates to single rows and warning of doubtful names."""
        assets = self.fleet.assets
        for asset_id, name in self._stand_ins.items():
            if original := assets.get(name):
                own = assets[asset_id]
                type_id = own.type if asset_id in self.fleet.typed else original.type
                assets[asset_id] = Asset(asset_id, type_id, original.nameplate | own.nameplate)
        for name in set(self._stand_ins.values()) & set(assets) - {each.asset_id for each in self.fleet.excluded}:
            if self.fleet.histories[name] == History() and name not in self.fleet.named_by_row:
                del assets[name], self.fleet.histories[name]
                self.fleet.typed.discard(name)
        self._place_compartments()
        self._warn_of_near_twins()
        for asset_id in assets:
            if asset_id not in self.fleet.typed and NAMES_A_TAP_CHANGER.search(asset_id):
                doubt = f"{shown(asset_id)} has no type, so it is taken for a transformer; is it a tap changer?"
                self.fleet.warnings.append(doubt)
        return self.fleet

    def _place_compartments(self) -> None:
        """A register names the transformer's site, and seldom that of a tank which only its results tell of."""
        assets = self.fleet.assets
        for asset_id, parent in self._parents.items():
            if asset_id in assets and parent in assets and "site" in assets[parent].nameplate:
                assets[asset_id].nameplate.setdefault("site", assets[parent].nameplate["site"])

    def _warn_of_near_twins(self) -> None:
        first_spelling: dict[str, str] = {}
        for asset_id in self.fleet.assets:
            twin = first_spelling.setdefault(spelling_key(asset_id), asset_id)
            if twin != asset_id:
                self.fleet.warnings.append(
                    f"{shown(twin)} and {shown(asset_id)} are read as two assets; if they are one, spell them alike"
                )
