"""Squares what a file says of an asset with what the store says."""

import json
from dataclasses import dataclass
from itertools import takewhile

from coilwatch.errors import InputError
from coilwatch.fleet.names import site_key
from coilwatch.hints import (
    EDIT_ASSET,
)
from coilwatch.store.records.assets import AnyRow, Fields, stated_fields
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Statement:
    """What the files say of one asset, and how much weight that has."""

    fields: Fields
    beside_results: bool
    is_outdated: bool
    """It stands beside results that are older than the store's latest."""
    may_overrule: bool


def nameplate_news(
    row: AnyRow, said: Statement, log: list[AnyRow], knowledge: Knowledge, warnings: list[str]
) -> Fields:
    """The fields to change. As in one reading, a table or a person outranks columns beside results, and new the old."""
    current = stated_fields(row)
    changes = {}
    for name, value in said.fields.items():
        held = current.get(name)
        if held == value or (name == "type" and _kind(held, knowledge) == value):
            continue
        if name == "site" and held and site_key(str(held)) == site_key(str(value)) and said.beside_results:
            continue
        values = [value for value, _ in _statements(name, log)]
        was_replaced = value in values
        is_other_kind = (
            name == "type" and held in knowledge.asset_types and _kind(value, knowledge) != _kind(held, knowledge)
        )
        if is_other_kind and not was_replaced:
            # One tank's gases must never be charged to another.
            raise InputError(
                f"{row.id!r} is a {value} in the file but a {held} in the store; give each its own name, "
                f"or change its type with {EDIT_ASSET}",
                EDIT_ASSET,
            )
        # A type is a file's word on which tank the results are from, wherever it stands.
        why = _why_it_stays(said, is_weak(name, log), was_replaced, outranks=name == "type") if values else ""
        if not said.may_overrule and (name, value) != ("type", row.type):
            why = "needs an engineer"
        if why:
            stays = held if held is not None else "cleared" if values else "unstated"
            warnings.append(f"{row.id}: {name} stays {stays}, since the file's {value} {why}; {EDIT_ASSET} changes it")
            continue
        changes[name] = value
        if held is not None:
            warnings.append(f"{row.id}: {name} changes from {held} to {value}")
    return changes


def _statements(name: str, log: list[AnyRow]) -> list[tuple[object, bool]]:
    return [(fields[name], entry.beside_results) for entry in log if name in (fields := json.loads(entry.fields))]


def is_weak(name: str, log: list[AnyRow]) -> bool:
    """Whether a field's present value has only ever been stated beside results."""
    said = _statements(name, log)
    return all(beside for _, beside in takewhile(lambda entry: entry[0] == said[-1][0], reversed(said)))


def _why_it_stays(said: Statement, held_beside_results: bool, was_replaced: bool, *, outranks: bool) -> str:
    if held_beside_results and not said.beside_results:
        return ""
    if was_replaced:
        return "was once replaced"  # Importing an old file again must not undo an edit.
    if said.beside_results and not outranks:
        if not held_beside_results:
            return "only stands beside results"
        if said.is_outdated:
            return "stands beside older results"
    return ""


def _kind(type_id: object, knowledge: Knowledge) -> object:
    known = knowledge.asset_types.get(str(type_id))
    return (known and known.kind) or type_id
