"""Tells which assets can be compared with one another. No verdict depends on that."""

from collections.abc import Mapping

from engine.asset import Asset
from signatures.schema.knowledge import Knowledge

Nameplate = Mapping[str, bool | float | str]

PEER_FIELDS = ("fluid", "switching")
"""Gases differ so much between fluids, and between ways of switching, that one percentile would fit none."""
DESIGN_FIELDS = ("manufacturer", "year", "mva", "kv")
BANK_FIELDS = ("site", "unit", "mva", "kv")
"""The ratings keep a generator's auxiliary transformer apart from its step-up bank."""


def peer_group(asset_type: str, nameplate: Nameplate, knowledge: Knowledge) -> str:
    """Return a name that all assets of one kind, with the same fluid and way of switching, share."""
    values = (nameplate.get(name, knowledge.nameplate[name].assume) for name in PEER_FIELDS)
    return " ".join([kind_of(asset_type, knowledge), *map(str, values)])


def kind_of(asset_type: str, knowledge: Knowledge) -> str:
    """Return the kind of a type of asset: a generator's step-up unit is a transformer."""
    known = knowledge.asset_types.get(asset_type)
    return known.kind if known and known.kind else asset_type


def why_sisters(one: Asset, other: Asset, knowledge: Knowledge) -> str:
    """Return "bank" or "design" for two sister units, and otherwise nothing. A design must be fully known."""
    if one.id == other.id or kind_of(one.type, knowledge) != kind_of(other.type, knowledge):
        return ""
    if "unit" in one.nameplate and _values(one, BANK_FIELDS) == _values(other, BANK_FIELDS):
        return "bank"
    design = _values(one, DESIGN_FIELDS)
    return "design" if None not in design and design == _values(other, DESIGN_FIELDS) else ""


def _values(asset: Asset, names: tuple[str, ...]) -> list[bool | float | str | None]:
    values = (asset.nameplate.get(name) for name in names)
    return [value.casefold().strip() if isinstance(value, str) else value for value in values]
