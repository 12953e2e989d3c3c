"""Finds the assets whose oil is to be sampled."""

import json
from collections.abc import Sequence
from datetime import date

from sqlalchemy import false, select

from coilwatch.fleet.work import SampleToTake
from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow, require_asset
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.records.sites import is_at_site
from coilwatch.store.summaries.headlines import unpack_instructions

_QUERY = select(
    *ASSET.c["id", "site", "nameplate"],
    *SUMMARY.c["condition", "verdict", "instructions", "in_service", "last_tested", "sample_due", "sample_tests"],
).join_from(ASSET, SUMMARY)


def samples_due(database: Database, due_by: date, site: str | None) -> list[SampleToTake]:
    """Return the samples that are due by a day from the assets in service."""
    query = _QUERY.where(SUMMARY.c.sample_due <= due_by, SUMMARY.c.in_service, ~is_retired_by(date.today()))
    if site is not None:
        query = query.where(false() if "\0" in site else is_at_site(site))
    with database.reading() as connection:
        return [_sample(row) for row in connection.execute(query)]


def samples_of(database: Database, asset_ids: Sequence[str]) -> list[SampleToTake]:
    """Return the next sample of each of these assets, whenever it is due."""
    samples = []
    with database.reading() as connection:
        for keys in in_chunks(sorted({require_asset(connection, asset_id).key for asset_id in asset_ids})):
            samples += [_sample(row) for row in connection.execute(_QUERY.where(ASSET.c.key.in_(keys)))]
    return samples


def _sample(row: AnyRow) -> SampleToTake:
    return SampleToTake(
        asset=row.id,
        site=row.site,
        serial=str(json.loads(row.nameplate).get("serial", "")),
        condition=row.condition,
        verdict=row.verdict,
        tests=row.sample_tests.splitlines(),
        due=row.sample_due,
        last_tested=row.last_tested,
        in_service=row.in_service,
        instructions=unpack_instructions(row.instructions),
    )
