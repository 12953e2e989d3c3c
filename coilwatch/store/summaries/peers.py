"""Finds an asset's sisters, and the latest results of all assets that can be compared with it."""

import json
from datetime import date

from sqlalchemy import ColumnElement, false, or_, select

from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import asset_of
from coilwatch.store.records.service import is_retired_by
from engine.asset import Asset


def possible_sisters(database: Database, asset: Asset) -> list[Asset]:
    """Return the assets that share this one's maker and year, or its site and unit."""
    plate = asset.nameplate
    tests: list[ColumnElement[bool]] = []
    if "manufacturer" in plate and "year" in plate:
        maker = ASSET.c.search_text.contains(str(plate["manufacturer"]).casefold().strip(), autoescape=True)
        tests.append(maker & ASSET.c.nameplate.contains(f"{float(plate['year']):.0f}"))
    if "unit" in plate:
        tests.append((ASSET.c.site == str(plate.get("site", ""))) & (ASSET.c.unit == str(plate["unit"])))
    query = select(ASSET).join(SUMMARY).where(or_(false(), *tests), ~is_retired_by(date.today()))
    with database.reading() as connection:
        return [asset_of(row) for row in connection.execute(query.order_by(ASSET.c.id))]


def latest_results_of(database: Database, peer_group: str) -> list[dict[str, float]]:
    """Return the last number of each exam, for each asset of a group that is not retired."""
    query = select(SUMMARY.c.latest_results).join_from(SUMMARY, ASSET).where(SUMMARY.c.peer_group == peer_group)
    with database.reading() as connection:
        packed = connection.scalars(query.where(SUMMARY.c.latest_results != "", ~is_retired_by(date.today()))).all()
    results: list[dict[str, float]] = json.loads(f"[{','.join(packed)}]")
    return results
