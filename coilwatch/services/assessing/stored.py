"""Assesses one stored asset from its latest data."""

from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.values import day_or_today
from coilwatch.store import BaseStore, as_store
from coilwatch.store.records.loading import load_asset
from coilwatch.store.summaries.showing import show_assets, show_parts
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge


class NotAssessedError(InputError):
    """The asset is in the store, but its type is unknown or its assessment failed."""


def assess_stored(
    store: BaseStore, asset_id: str, knowledge: Knowledge | None = None, as_of: date | None = None
) -> Assessment:
    """Assess one stored asset from its latest data. An instruction that this shows as of today goes on record.

    Parameters
    ----------
    store : Store
        An open store.
    asset_id : str
        The asset's id in the store.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    as_of : date, optional
        Results after this day are ignored. Default: today.

    Returns
    -------
    Assessment
        What `coilwatch show` prints.

    Raises
    ------
    NotFoundError
        If the store has no such asset.
    InputError
        If the asset cannot be assessed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> coilwatch.assess_stored(store, "NB-T2").dga.fault
    'D2'
    >>> store.close()
    """
    knowledge, as_of = as_store(store).knowledge_or_own(knowledge), day_or_today(as_of)
    (outcome,) = show_assets(store.database, [load_asset(store.database, asset_id)], knowledge, as_of)
    if isinstance(outcome, NotAssessed):
        raise NotAssessedError(outcome.reason)
    outcome.parts = show_parts(store.database, outcome.id, knowledge, as_of)
    return outcome
