"""Views that are assessed on request: the fleet on another day, and the compartments of one asset."""

import json
import threading
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.values import day_or_today
from coilwatch.services.assessing.stored_batches import map_assets
from coilwatch.store import BaseStore, as_store
from coilwatch.store.records.changes import has_only_grown, record_mark
from coilwatch.store.records.compartments import load_compartments
from coilwatch.store.records.loading import StoredAsset, asset_sizes
from coilwatch.store.summaries.headlines import headline_of
from coilwatch.store.summaries.refreshing import assess_packed_many
from coilwatch.store.summaries.showing import show_assets
from coilwatch.store.summaries.snapshot import FleetSnapshot, asset_versions
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge

_Headlines = dict[int, dict[str, Any] | None]
"""By the asset's key. None stands for an asset that was not yet built."""


def fleet_as_of(
    store: BaseStore, as_of: date, knowledge: Knowledge | None = None, *, workers: int | None = 1
) -> FleetSnapshot:
    """Assess every stored asset from its results up to one day. The store is not changed.

    Today's knowledge, nameplates and corrections are used. Assets that were built after that year are left out.

    Parameters
    ----------
    store : Store
        An open store.
    as_of : date
        Results after this day are ignored.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    workers : int or None, default 1
        Number of processes. None chooses by the size of the fleet.

    Returns
    -------
    FleetSnapshot
        It has the methods `summaries`, `count`, `count_by` and `count_faults` of a store.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "T1", {"c2h2": 480}, taken="2024-06-01", create={})
    >>> coilwatch.fleet_as_of(store, "2024-05-31").summaries()[0].condition
    'unknown'
    >>> store.close()
    """
    knowledge, as_of = as_store(store).knowledge_or_own(knowledge), day_or_today(as_of)
    return FleetOnDay(store, as_of, knowledge).snapshot(workers)


class FleetOnDay:
    """The fleet as of one day. When it is asked for again, only the assets that have changed are assessed."""

    def __init__(self, store: BaseStore, as_of: date, knowledge: Knowledge) -> None:
        self._database, self._as_of, self._knowledge = store.database, as_of, knowledge
        self._turn = threading.Lock()
        self._mark = record_mark(self._database)
        self._versions: dict[int, tuple[int, int]] = {}
        self._headlines: _Headlines = {}

    def snapshot(self, workers: int | None, progress: Callable[[int, int], None] | None = None) -> FleetSnapshot:
        """Return the fleet's summaries. `progress` is told how many assets are done, and how many are to do."""
        with self._turn:
            self._forget_what_has_changed()
            current, kept = self._headlines, len(self._headlines)
            sizes = [(key, size) for key, size in asset_sizes(self._database) if key not in current]
            for batch in map_assets(partial(_assess, self._knowledge, self._as_of), self._database, sizes, workers):
                current.update(batch)
                if progress:
                    progress(len(current) - kept, len(sizes))
            headlines = [each for each in current.values() if each]
        return FleetSnapshot(self._database, self._as_of, headlines)

    def _forget_what_has_changed(self) -> None:
        earlier = self._versions if has_only_grown(self._database, self._mark) else {}
        self._mark, self._versions = record_mark(self._database), asset_versions(self._database)
        unchanged = {key for key, version in self._versions.items() if earlier.get(key) == version}
        self._headlines = {key: each for key, each in self._headlines.items() if key in unchanged}


def _assess(knowledge: Knowledge, as_of: date, batch: list[StoredAsset]) -> _Headlines:
    assessed = {}
    for stored, outcome in zip(batch, assess_packed_many(batch, knowledge, as_of), strict=True):
        row = stored.row
        year_built = json.loads(row.nameplate).get("year")
        was_tested = isinstance(outcome, Assessment) and outcome.last_tested is not None
        was_built = was_tested or not isinstance(year_built, int | float) or year_built <= as_of.year
        headline = {"asset_key": row.key, **headline_of(outcome, knowledge, as_of, row.revision)}
        assessed[row.key] = headline if was_built else None
    return assessed


def assess_compartments(
    store: BaseStore, asset_id: str, knowledge: Knowledge | None = None, as_of: date | None = None
) -> list[Assessment | NotAssessed]:
    """Assess the assets that belong to one, such as a transformer's tap changer, as `assess_stored` does.

    Parameters
    ----------
    store : Store
        An open store.
    asset_id : str
        The id that the others have as `parent` on their nameplate.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    as_of : date, optional
        Results after this day are ignored. Default: today.

    Returns
    -------
    list of Assessment or NotAssessed
        Worst first.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> [each.id for each in coilwatch.assess_compartments(store, "MF-T1")]
    ['MF-T1-LTC']
    >>> store.close()
    """
    knowledge, as_of = as_store(store).knowledge_or_own(knowledge), day_or_today(as_of)
    outcomes = show_assets(store.database, load_compartments(store.database, asset_id), knowledge, as_of)
    return sorted(outcomes, key=lambda each: -each.priority if isinstance(each, Assessment) else 0)
