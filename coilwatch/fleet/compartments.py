"""Joins compartments to the asset that they belong to.

Each is assessed and stored by itself, and joined only when somebody reads. So a parent's `parts` cannot go stale.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from coilwatch.fleet import Fleet
from coilwatch.fleet.outcomes import NotAssessed
from engine.assessment import Assessment, Compartment
from engine.asset import Asset, History
from signatures.schema.base import CONDITION_RANK


def parent_of(asset: Asset) -> str:
    """Return the id of the asset that this one belongs to, or nothing."""
    parent = str(asset.nameplate.get("parent", ""))
    return "" if parent == asset.id else parent


def record_in(fleet: Fleet, asset: Asset) -> tuple[Asset, History]:
    """Return an asset with its history, to which a compartment adds what is known of its parent's service."""
    history, parent = fleet.histories[asset.id], fleet.assets.get(parent_of(asset))
    if parent is None:
        return asset, history
    in_service = parent.nameplate.get("in_service") is not False
    return asset, replace(history, parent_events=fleet.histories[parent.id].events, parent_in_service=in_service)


def parts_of(outcomes: Iterable[Assessment | NotAssessed]) -> list[Compartment]:
    """Return the `parts` that these outcomes of an asset's compartments make.

    A retired one is left out unless it has an instruction, since it may still be in the transformer.
    """
    parts = []
    for each in outcomes:
        if isinstance(each, NotAssessed):
            parts.append(Compartment(each.id, each.type, "unknown", problem=each.reason))
        elif each.service != "retired" or each.instructions:
            words = each.verdict, each.action
            parts.append(Compartment(each.id, each.type, each.condition, *words, each.instructions, each.kind))
    return worst_parts_first(parts)


def worst_parts_first(parts: Iterable[Compartment]) -> list[Compartment]:
    """Return compartments in the order in which they are shown."""
    return sorted(parts, key=lambda part: (not part.is_pressing, -CONDITION_RANK[part.condition], part.id))


def join_parts(assets: Iterable[Asset], outcomes: list[Assessment | NotAssessed]) -> None:
    """Give each assessment its `parts`, from among the other outcomes. `assets` are in the same order."""
    by_parent = defaultdict(list)
    for asset, outcome in zip(assets, outcomes, strict=True):
        by_parent[parent_of(asset)].append(outcome)
    for outcome in outcomes:
        if isinstance(outcome, Assessment) and outcome.id in by_parent:
            outcome.parts = parts_of(by_parent[outcome.id])


def whole_units(assets: Mapping[str, Asset]) -> list[list[Asset]]:
    """Return the assets in groups that hold each one together with its compartments, and with theirs."""
    units = defaultdict(list)
    for asset in assets.values():
        units[_topmost_id(asset, assets)].append(asset)
    return list(units.values())


def _topmost_id(asset: Asset, assets: Mapping[str, Asset]) -> str:
    line = [asset.id]
    while (parent := parent_of(assets[line[-1]])) in assets:
        if parent in line:  # Nameplates that name each other have no top, so any fixed one of them will do.
            return min(line[line.index(parent) :])
        line.append(parent)
    return line[-1]
