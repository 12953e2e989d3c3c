"""Gathers what a plan needs of each stored asset. The store is not changed."""

from datetime import date
from functools import partial

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.knowledge.versions import model_versions
from coilwatch.services.assessing.stored_batches import map_assets
from coilwatch.store import BaseStore
from coilwatch.store.records.loading import StoredAsset, asset_sizes
from coilwatch.store.records.service import retired_assets
from coilwatch.store.summaries.refreshing import assess_packed_many
from coilwatch.store.sweeps.results import assessments_that_hold
from engine.life.selection import without_side_lives
from engine.planning.units import PlanUnit, plan_unit
from signatures.schema.knowledge import Knowledge


def stored_plan_units(
    store: BaseStore, knowledge: Knowledge, as_of: date, workers: int | None
) -> tuple[list[PlanUnit], list[NotAssessed]]:
    """Return the units and the assets that have no assessment. Only those whose stored one has lapsed are assessed."""
    held = assessments_that_hold(store.database, as_of, knowledge.version, model_versions())
    reused = {key: plan_unit(knowledge, assessment) for key, assessment in held}
    retired = retired_assets(store.database, as_of)
    lapsed = [(key, size) for key, size in asset_sizes(store.database) if key not in reused and key not in retired]
    units, left_out = list(reused.values()), []
    work = partial(_assess_batch, without_side_lives(knowledge), as_of)
    for batch in map_assets(work, store.database, lapsed, workers):
        units += [each for each in batch if isinstance(each, PlanUnit)]
        left_out += [each for each in batch if isinstance(each, NotAssessed)]
    return units, sorted(left_out, key=lambda entry: entry.id)


def _assess_batch(knowledge: Knowledge, as_of: date, batch: list[StoredAsset]) -> list[PlanUnit | NotAssessed]:
    outcomes = assess_packed_many(batch, knowledge, as_of)
    return [each if isinstance(each, NotAssessed) else plan_unit(knowledge, each) for each in outcomes]
