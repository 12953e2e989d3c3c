"""One sweep, from taking the lock to sending its notices."""

import logging
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet.orders import pack_all
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed
from coilwatch.fleet.service import describe_retired
from coilwatch.fleet.values import as_name, day_or_today
from coilwatch.knowledge.versions import model_versions
from coilwatch.output.notices.webhook import Webhook
from coilwatch.output.results.json_document import document_chunks
from coilwatch.output.results.notebook import Record, fleet_html, fleet_line, record_of, record_of_not_assessed
from coilwatch.parallel import Progress, no_progress
from coilwatch.services.assessing.stored_batches import map_assets
from coilwatch.services.notices.receivers import NotifyArgument, keep_news_for, receivers_of
from coilwatch.services.notices.sending import deliver
from coilwatch.store import BaseStore, StoreError, as_store
from coilwatch.store.database.connection import Database
from coilwatch.store.records.changes import current_user
from coilwatch.store.records.loading import StoredAsset
from coilwatch.store.records.orders import new_orders_of
from coilwatch.store.records.reading_blocks import pack_older_readings
from coilwatch.store.records.service import retired_assets
from coilwatch.store.summaries.headlines import headline_of
from coilwatch.store.summaries.refreshing import assess_packed_many
from coilwatch.store.sweeps import results, runs
from coilwatch.store.sweeps.results import Shift
from coilwatch.store.sweeps.runs import ShiftKind, SweepRun
from engine import dates
from engine.assessment import Assessment, json_bytes
from signatures.schema.knowledge import Knowledge

log = logging.getLogger(__name__)


class SweepBusyError(StoreError):
    """Another sweep of this store is running.

    Examples
    --------
    >>> issubclass(coilwatch.SweepBusyError, coilwatch.StoreError)
    True
    """


@dataclass(frozen=True)
class SweepResult:
    """What a sweep found. `result["T1"]` gives one asset's assessment, and a loop gives all, worst first.

    It reads assessments from the store as they are asked for, so use it while the store is open.

    Attributes
    ----------
    run : SweepRun
        The sweep's number, day, author, times and versions.
    reassessed : int
        The number of assets that were assessed again.
    conditions : Counter
        The number of assets in each condition.
    overdue : int
        The number of assets whose retest is overdue.
    changes : dict
        The assets that are "new", "worse", "better" or newly "overdue".
    not_assessed : list of NotAssessed
        The assets that have no assessment.
    warnings : list of str
        Problems with the sweep or its notices.
    newly_instructed : list of str
        The assets that have gained an instruction, whether or not their condition has moved.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> result = coilwatch.sweep(store)
    >>> len(result.changes["new"]), result["NB-T2"].dga.fault
    (13, 'D2')
    >>> store.close()
    """

    run: SweepRun
    reassessed: int
    conditions: Counter[str]
    overdue: int
    changes: dict[ShiftKind, list[Shift]]
    not_assessed: list[NotAssessed]
    warnings: list[str]
    _database: Database = field(repr=False)
    newly_instructed: list[str] = field(default_factory=list)

    def assessments(self) -> Iterator[Assessment]:
        """Yield the assessments, worst first, without the curves and trends that are only for drawing."""
        return map(Assessment.from_json, results.documents(self._database, self.run))

    def leading(self, most: int) -> Iterator[Assessment]:
        """Yield the `most` worst in service, as many out of service, and all that have an instruction."""
        return map(Assessment.from_json, results.documents(self._database, self.run, most))

    def to_records(self) -> list[Record]:
        """Return one flat dict for each asset, as `FleetAssessment.to_records` does."""
        return [*map(record_of, self.assessments()), *map(record_of_not_assessed, self.not_assessed)]

    def __getitem__(self, asset_id: str) -> Assessment:
        document = results.document_of(self._database, self.run, as_name(asset_id))
        if document is None:
            raise KeyError(f"the sweep has no assessment of {asset_id}")
        return Assessment.from_json(document)

    def __iter__(self) -> Iterator[Assessment]:
        return self.assessments()

    def __contains__(self, asset_id: str) -> bool:
        return results.document_of(self._database, self.run, as_name(asset_id)) is not None

    def _summary_line(self) -> str:
        return fleet_line(self.run.as_of, self.conditions, len(self.not_assessed), len(self.warnings))

    def __repr__(self) -> str:
        return f"<SweepResult: {self._summary_line()}>"

    def _repr_html_(self) -> str:
        return fleet_html(self._summary_line(), self.assessments(), self.conditions.total(), self.warnings)

    def json_chunks(self) -> Iterator[str]:
        """Yield what `coilwatch sweep --json` prints, in pieces."""
        run = self.run
        return document_chunks(
            run.as_of,
            self.warnings,
            results.documents(self._database, run),
            self.not_assessed,
            sweep={
                "id": run.id,
                "reassessed": self.reassessed,
                "knowledge_version": run.knowledge_version,
                "model_versions": run.model_versions,
            },
            changes={
                kind: [
                    {"id": s.id, "condition": s.condition, "previous_condition": s.previous_condition} for s in moved
                ]
                for kind, moved in self.changes.items()
            },
            newly_instructed=self.newly_instructed,
        )


def sweep(
    store: BaseStore,
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    *,
    workers: int | None = 1,
    scheduler: str | None = None,
    webhook: Webhook | None = None,
    progress: Progress | None = None,
    who: str | None = None,
    wait_s: float = 600,
    notify: NotifyArgument = (),
) -> SweepResult:
    """Assess the stored fleet, and tell what is new, worse, better and overdue.

    Only the assets whose data, knowledge or models have changed, or whose last assessment no longer holds, are
    assessed again.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    workers : int or None, default 1
        Number of processes. None chooses by the size of the job. With several processes, call this function under
        `if __name__ == "__main__":`.
    scheduler : str, optional
        The address of a dask scheduler, to use in place of local processes.
    webhook : Webhook, optional
        Where to post each worsening.
    progress : callable, optional
        Called with the number of assets done and the number to do.
    who : str, optional
        Who runs the sweep. Default: the current user.
    wait_s : float, default 600
        How long to wait for another sweep to end, in seconds.
    notify : Notify, str, or list of them, optional
        Mailboxes and chats that get each worsening, and a daily digest.

    Returns
    -------
    SweepResult
        Counts, changes and the assessments.

    Raises
    ------
    SweepBusyError
        If another sweep is still running after `wait_s`.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> coilwatch.sweep(store).reassessed, coilwatch.sweep(store).reassessed
    (13, 0)
    >>> store.close()
    """
    knowledge, database = as_store(store).knowledge_or_own(knowledge), store.database
    receivers = receivers_of(webhook, notify)
    keep_news_for(store, receivers)
    with only_sweep(database, wait_s):
        as_of, last = day_or_today(as_of), store.last_sweep()
        run = runs.begin_sweep(
            database,
            as_of=as_of,
            who=who or current_user(),
            knowledge_version=knowledge.version,
            model_versions=model_versions(),
            has_webhook=webhook is not None,
        )
        reassessed = _reassess(database, run, knowledge, workers, scheduler, progress or no_progress)
        # Going back would hide what is wrong today, and report it all again on the way forward.
        look_back = last is not None and as_of < min(last.as_of, date.today())
        swept = results.finish_and_tally(database, run, knowledge, look_back=look_back)
    changes, left_out = swept.changes, swept.not_assessed
    moves = ", ".join(f"{len(moved):,} {kind}" for kind, moved in changes.items())
    log.info("Sweep %d as of %s: %s reassessed; %s", run.id, as_of, f"{reassessed:,}", moves)
    warnings = deliver(store, receivers)
    if last and look_back:
        warnings.append(
            f"{dates.day(as_of)} is earlier than the last sweep's day, {dates.day(last.as_of)}, "
            "so the fleet's state was left as it is."
        )
    if as_of > date.today():
        warnings.append(f"The lists now show the fleet as of {dates.day(as_of)}. Sweep again to show it as of today.")
    if swept.brought_back:
        warnings.append(
            "Results from before the upgrade give instructions that the older release did not show: "
            f"{'; '.join(swept.brought_back)}. Follow each one, or release it if it no longer applies."
        )
    warnings += describe_not_assessed(left_out)
    warnings += describe_retired(list(retired_assets(database, as_of).values()))
    return SweepResult(
        swept.run,
        reassessed,
        swept.conditions,
        swept.overdue,
        changes,
        left_out,
        warnings,
        database,
        swept.newly_instructed,
    )


@contextmanager
def only_sweep(database: Database, wait_s: float) -> Iterator[None]:
    """Hold the sweep lock, after waiting for any sweep that is running."""
    with database.job_lock("sweep", wait_s) as is_ours:
        if not is_ours:
            raise SweepBusyError(f"{database.name}: another sweep is still running")
        yield


def _reassess(
    database: Database,
    run: SweepRun,
    knowledge: Knowledge,
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
) -> int:
    sizes = runs.assets_to_redo(database, run)
    pack_older_readings(database, sizes)
    done = 0
    progress(done, len(sizes))
    for rows in map_assets(partial(_assess_batch, knowledge, run), database, sizes, workers, scheduler):
        runs.add_assessments(database, run, rows)
        done += len(rows)
        progress(done, len(sizes))
    return done


def _assess_batch(knowledge: Knowledge, run: SweepRun, batch: list[StoredAsset]) -> list[dict[str, Any]]:
    if model_versions() != run.model_versions:
        raise InputError(f"a worker runs {model_versions()}, not {run.model_versions}; install the same on all")
    outcomes = zip(batch, assess_packed_many(batch, knowledge, run.as_of), strict=True)
    return [_assessment_row(stored, outcome, knowledge, run.as_of) for stored, outcome in outcomes]


def _assessment_row(
    stored: StoredAsset, outcome: Assessment | NotAssessed, knowledge: Knowledge, as_of: date
) -> dict[str, Any]:
    row = {**headline_of(outcome, knowledge, as_of, stored.row.revision), "asset_key": stored.row.key}
    row["new_orders"] = pack_all(new_orders_of(outcome))
    if isinstance(outcome, NotAssessed):
        return {**row, "holds_until": as_of if outcome.failed else date.max, "failed": outcome.failed, "document": None}
    document = zlib.compress(json_bytes(outcome), 3)
    return {**row, "holds_until": outcome.holds_until, "failed": False, "document": document}
