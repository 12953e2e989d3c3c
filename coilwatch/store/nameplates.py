"""Squares what a file says of an asset with what the store says."""

import json
from collections import defaultdict
from dataclasses import replace

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.store.assets import AnyRow, Fields, stated_fields
from coilwatch.store.tables import ASSET
from signatures.schema.knowledge import Knowledge


def nameplate_news(row: AnyRow, stated: Fields, log: list[AnyRow], knowledge: Knowledge, warnings: list[str]) -> Fields:
    """The fields to change. A value that was once replaced is old news: importing it again must not undo the edit."""
    current = stated_fields(row)
    earlier = [pair for entry in log for pair in json.loads(entry.fields).items()]
    changes = {}
    for name, value in stated.items():
        held = current.get(name)
        if held == value or (name == "type" and _kind(held, knowledge) == value):
            continue
        if (name, value) in earlier:
            warnings.append(
                f"{row.id}: {name} stays {'cleared' if held is None else held}, which replaced the file's {value}; "
                "`coilwatch edit` changes it"
            )
            continue
        if name == "type" and held in knowledge.asset_types and _kind(value, knowledge) != _kind(held, knowledge):
            # One tank's gases must never be charged to another.
            raise InputError(
                f"{row.id!r} is a {value} in the file but a {held} in the store; give each its own name, "
                "or change its type with `coilwatch edit`"
            )
        changes[name] = value
        if held is not None:
            warnings.append(f"{row.id}: {name} changes from {held} to {value}")
    return changes


def _kind(type_id: object, knowledge: Knowledge) -> object:
    known = knowledge.asset_types.get(str(type_id))
    return (known and known.kind) or type_id


def joined_by_serial(connection: Connection, fleet: Fleet, warnings: list[str]) -> Fleet:
    """Gives results that name only a serial number to the one stored asset that has it."""
    by_serial = {name for name, asset in fleet.assets.items() if asset.nameplate.get("serial") == name}
    if not by_serial:
        return fleet
    owners = defaultdict(list)
    for row in connection.execute(select(ASSET.c.id, ASSET.c.nameplate)):
        nameplate = json.loads(row.nameplate)
        by_serial.discard(row.id)
        if "parent" not in nameplate:
            owners[nameplate.get("serial")].append(row.id)
    ids = {name: name for name in fleet.assets}
    for serial in sorted(by_serial):
        if len(owners[serial]) == 1 and (owner := owners[serial][0]) not in fleet.assets:
            ids[serial] = owner
            warnings.append(f"serial number {serial} is that of {owner}, and its records were stored there")
    return replace(
        fleet,
        assets={ids[name]: replace(asset, id=ids[name]) for name, asset in fleet.assets.items()},
        histories={ids[name]: fleet.histories[name] for name in fleet.assets},
        excluded=[replace(entry, asset_id=ids[entry.asset_id]) for entry in fleet.excluded],
        typed={ids[name] for name in fleet.typed},
    )
