"""Finds the stored assessments that still hold, so that a reader need not assess those assets again."""

import zlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from sqlalchemy import select

from coilwatch.store.database.connection import Database, in_chunks
from coilwatch.store.database.tables import ASSESSMENT, ASSET
from coilwatch.store.sweeps.runs import in_sweep, last_sweep
from engine.assessment import Assessment


def assessments_that_hold(
    database: Database, as_of: date, knowledge_version: str, model_versions: str
) -> Iterator[tuple[int, Assessment]]:
    """Yield the key and the assessment of each asset that a sweep on this day would not assess again."""
    held = ASSESSMENT.c
    with database.reading() as connection:
        last = last_sweep(connection)
        if last is None:
            return
        run = replace(last, as_of=as_of, knowledge_version=knowledge_version, model_versions=model_versions)
        query = select(held.id).join(ASSET).where(in_sweep(run), held.revision == ASSET.c.revision)
        ids = list(connection.scalars(query.where(held.condition.is_not(None))))
    for chunk in in_chunks(ids):
        with database.reading() as connection:
            rows = connection.execute(select(held.asset_key, held.document).where(held.id.in_(chunk))).all()
        for key, packed in rows:
            yield key, Assessment.from_json(zlib.decompress(packed))
