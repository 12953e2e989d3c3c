"""Finds the pairs of stored assets that may be one unit under two names."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import select

from coilwatch.fleet.near_misses import SimilarNames, is_misspelling
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.importing.newcomers import nameplates_differ
from engine.asset import Asset
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class LookAlike:
    """Two assets of one kind whose names differ by a typing error. The `suspect` comes first in `stored_assets`."""

    suspect: Asset
    other: Asset


def stored_assets(database: Database) -> list[Asset]:
    """Return the fleet's assets, those with the shortest records first."""
    query = select(*ASSET.c["id", "type", "nameplate"]).join(SUMMARY).order_by(ASSET.c.stored_bytes, ASSET.c.key.desc())
    with database.reading() as connection:
        return [Asset(row.id, row.type, json.loads(row.nameplate)) for row in connection.execute(query)]


def look_alikes(stored: list[Asset], knowledge: Knowledge, progress: Callable[[int, int], None]) -> list[LookAlike]:
    """Return the pairs that no site or serial number tells apart. A compartment goes with its transformer."""
    unseen = {asset.id: asset for asset in stored if not asset.nameplate.get("parent")}
    similar, total = SimilarNames(unseen), len(unseen)
    pairs = []
    for done, suspect in enumerate(list(unseen.values()), start=1):
        del unseen[suspect.id]
        for name in similar.of(suspect.id):
            other = unseen.get(name)
            if other and is_misspelling(suspect.id, name) and not nameplates_differ(suspect, other, knowledge):
                pairs.append(LookAlike(suspect, other))
        progress(done, total)
    return sorted(pairs, key=lambda pair: (pair.suspect.id, pair.other.id))
