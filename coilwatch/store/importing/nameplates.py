"""Reconciles what a file says of an asset with what the store says."""

import json
from dataclasses import dataclass
from itertools import takewhile

from coilwatch.errors import InputError
from coilwatch.fleet.names import site_key
from coilwatch.hints import EDIT_ASSET
from coilwatch.knowledge.titles import title_of, type_title
from coilwatch.store.records.assets import AnyRow, Fields, stated_fields
from engine.wording import mid_sentence
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Statement:
    """What the files say of one asset, and how much weight that has."""

    fields: Fields
    beside_results: bool
    is_outdated: bool
    """It stands beside results that are older than the store's latest."""
    may_overrule: bool
    guessed: set[str]


def nameplate_changes(
    row: AnyRow, said: Statement, log: list[AnyRow], knowledge: Knowledge, warnings: list[str]
) -> Fields:
    """Return the fields that the files may change, and add a warning on each disagreement.

    A nameplate table or a person outranks columns beside results, and newer results outrank older ones.
    """
    current = stated_fields(row)
    changes = {}
    for name, value in said.fields.items():
        held = current.get(name)
        if _means_the_same(name, held, value, said, knowledge):
            continue
        earlier = [earlier_value for earlier_value, _ in _statements(name, log)]
        if name == "type" and value not in earlier:
            _refuse_another_kind(row.id, held, value, knowledge)
        why = ""
        if not said.may_overrule and (name, value) != ("type", row.type):
            why = "needs an engineer"
        elif name in said.guessed and held is not None:
            why = "rests on a guess about its column"
        elif earlier:
            # A type is a file's word on which tank the results are from, wherever it stands.
            why = _why_it_stays(said, is_weak(name, log), value in earlier, outranks=name == "type")
        label = f"{row.id}: {mid_sentence(title_of(knowledge.nameplate, name))}"
        if why:
            stays = _held_in_words(held, was_ever_stated=bool(earlier))
            warnings.append(f"{label} stays {stays}, since the file's {value} {why}; {EDIT_ASSET} changes it")
            continue
        changes[name] = value
        if held is not None:
            warnings.append(f"{label} changes from {held} to {value}")
    return changes


def _means_the_same(name: str, held: object, value: object, said: Statement, knowledge: Knowledge) -> bool:
    """Return True for an equal value, a more general type, or a site that is spelt another way beside results."""
    if held == value:
        return True
    if name == "type":
        return kind_of(held, knowledge) == value
    if name == "site" and held and said.beside_results:
        return site_key(str(held)) == site_key(str(value))
    return False


def _refuse_another_kind(asset_id: str, held: object, value: object, knowledge: Knowledge) -> None:
    """One tank's gases must never be charged to another."""
    if held in knowledge.asset_types and kind_of(value, knowledge) != kind_of(held, knowledge):
        in_file, in_store = type_title(knowledge, str(value)), type_title(knowledge, str(held))
        raise InputError(
            f"{asset_id!r} is a {in_file} in the file but a {in_store} in the store; give each its own name, "
            f"or change its type with {EDIT_ASSET}",
            EDIT_ASSET,
        )


def _held_in_words(held: object, *, was_ever_stated: bool) -> str:
    if held is not None:
        return str(held)
    return "cleared" if was_ever_stated else "unstated"


def _statements(name: str, log: list[AnyRow]) -> list[tuple[object, bool]]:
    return [(fields[name], entry.beside_results) for entry in log if name in (fields := json.loads(entry.fields))]


def is_weak(name: str, log: list[AnyRow]) -> bool:
    """Return True if a field's present value has only ever been stated beside results."""
    said = _statements(name, log)
    return all(beside for _, beside in takewhile(lambda entry: entry[0] == said[-1][0], reversed(said)))


def _why_it_stays(said: Statement, held_beside_results: bool, was_replaced: bool, *, outranks: bool) -> str:
    if held_beside_results and not said.beside_results:
        return ""
    if was_replaced:
        return "was replaced earlier"  # Importing an old file again must not undo an edit.
    if said.beside_results and not outranks:
        if not held_beside_results:
            return "is from a results file, which cannot replace a value from a nameplate file"
        if said.is_outdated:
            return "is from an older results file"
    return ""


def kind_of(type_id: object, knowledge: Knowledge) -> object:
    """Return the kind that a type belongs to, such as "transformer" for "gsu"."""
    known = knowledge.asset_types.get(str(type_id))
    return (known and known.kind) or type_id
