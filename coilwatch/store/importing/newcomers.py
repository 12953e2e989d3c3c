"""Finds the new assets of an import whose names may be typing errors."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, select

from coilwatch.fleet import Fleet
from coilwatch.fleet.names import site_key
from coilwatch.fleet.near_misses import SimilarNames, is_misspelling, near_misses
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.importing.nameplates import kind_of
from coilwatch.store.records.old_names import present_names
from engine.asset import Asset
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Newcomer:
    """An asset that an import adds to the fleet."""

    id: str
    type: str
    site: str
    samples: int
    near_misses: list[str]
    """The assets, of the store or of the same files, that its name may be a typing error for."""


def find_new_assets(connection: Connection, fleet: Fleet, knowledge: Knowledge) -> list[Newcomer]:
    """Return the assets that the store lacks, in order of name."""
    in_fleet = set(connection.scalars(select(ASSET.c.id).join(SUMMARY)))
    new = {name: asset for name, asset in sorted(fleet.assets.items()) if name not in in_fleet}
    if not new:
        return []
    rows = connection.execute(select(*ASSET.c["id", "type", "nameplate"]).join(SUMMARY))
    stored = {row.id: Asset(row.id, row.type, json.loads(row.nameplate)) for row in rows}
    stored |= {old: stored[present] for old, present in present_names(connection).items() if present in stored}
    similar = SimilarNames([*stored, *new])
    return [
        Newcomer(
            name,
            asset.type,
            str(asset.nameplate.get("site", "")),
            len(fleet.histories[name].samples),
            # A compartment goes wherever its transformer goes, so only the transformer is asked about.
            [] if asset.nameplate.get("parent") in new else _meant(asset, similar.of(name), stored, fleet, knowledge),
        )
        for name, asset in new.items()
    ]


def _meant(
    asset: Asset, similar: Sequence[str], stored: Mapping[str, Asset], fleet: Fleet, knowledge: Knowledge
) -> list[str]:
    def may_be(other: Asset) -> bool:
        return not nameplates_differ(asset, other, knowledge) and not _sampled_side_by_side(fleet, asset.id, other.id)

    def weight(name: str) -> tuple[int, int, str]:
        return len(fleet.histories[name].samples), len(name), name

    in_store = near_misses(asset.id, [name for name in similar if name in stored and may_be(stored[name])])
    # Of two new names, the one with fewer samples is the suspect.
    beside = [name for name in similar if name not in stored and weight(name) > weight(asset.id)]
    in_files = [name for name in beside if is_misspelling(asset.id, name) and may_be(fleet.assets[name])]
    return list(dict.fromkeys([*(stored[name].id for name in in_store), *in_files]))[:3]


def nameplates_differ(one: Asset, other: Asset, knowledge: Knowledge) -> bool:
    """Return True if the kind, the site or the serial number shows that these are two units."""
    if kind_of(one.type, knowledge) != kind_of(other.type, knowledge):
        return True
    for field in ("site", "serial"):
        values = [str(asset.nameplate.get(field, "")) for asset in (one, other)]
        if all(values) and site_key(values[0]) != site_key(values[1]) and not near_misses(values[0], values[1:]):
            return True
    return False


def _sampled_side_by_side(fleet: Fleet, one: str, other: str) -> bool:
    """Return True if the files test both for the same things on one day, as they would two units of a bank."""

    def tests(name: str) -> set[tuple[date, str]]:
        samples = fleet.histories[name].samples
        return {(sample.taken.date(), exam) for sample in samples if sample.taken for exam in sample.values}

    return other in fleet.histories and not tests(one).isdisjoint(tests(other))
