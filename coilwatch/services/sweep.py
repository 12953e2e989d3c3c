"""One sweep, from taking the lock to telling the webhook."""

import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed
from coilwatch.knowledge.local import load_knowledge
from coilwatch.knowledge.versions import model_versions
from coilwatch.output.json_document import document_chunks
from coilwatch.output.webhook import Webhook
from coilwatch.services.notices import send_worsenings
from coilwatch.services.stored_batches import assess_stored, map_assets
from coilwatch.store import Store, StoreError
from coilwatch.store.database.connection import Database
from coilwatch.store.records.changes import current_user
from coilwatch.store.records.loading import StoredAsset
from coilwatch.store.summaries.headlines import headline_of
from coilwatch.store.sweeps import results as sweep_results
from coilwatch.store.sweeps import runs
from coilwatch.store.sweeps.results import Shift
from coilwatch.store.sweeps.runs import ShiftKind, SweepRun
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge

Progress = Callable[[int, int], object]
"""Called with the number of assets done, and the number to do."""


class SweepBusyError(StoreError):
    """Another sweep of this store is running."""


@dataclass(frozen=True)
class SweepResult:
    """Reads its assessments from the store as they are asked for, so use it while that is open."""

    run: SweepRun
    reassessed: int
    conditions: Counter[str]
    """The number of assets in each condition."""
    overdue: int
    """All assets whose retest is overdue; `changes["overdue"]` has those that have just become so."""
    changes: dict[ShiftKind, list[Shift]]
    not_assessed: list[NotAssessed]
    warnings: list[str]
    _database: Database = field(repr=False)

    def assessments(self) -> Iterator[Assessment]:
        """Worst first, without the curves and trends that are only for drawing."""
        return map(Assessment.from_json, sweep_results.documents(self._database, self.run))

    def json_chunks(self) -> Iterator[str]:
        """What `coilwatch sweep --json` prints, in pieces."""
        run = self.run
        return document_chunks(
            run.as_of,
            self.warnings,
            sweep_results.documents(self._database, run),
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
        )


def sweep(
    store: Store,
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    *,
    workers: int | None = 1,
    scheduler: str | None = None,
    webhook: Webhook | None = None,
    progress: Progress | None = None,
    who: str | None = None,
    wait_s: float = 600,
) -> SweepResult:
    """Redoes each asset whose data, knowledge or models have changed, or whose last assessment no longer holds.

    `workers=None` uses all cores for a large job; the calling script then needs a `__main__` guard. `scheduler` is
    the address of a dask scheduler to use instead. Waits up to `wait_s` for another sweep to end.
    """
    knowledge, database = knowledge or load_knowledge(), store.database
    with _only_sweep(database, wait_s):
        as_of, last = as_of or date.today(), store.last_sweep()
        with database.writing() as connection:
            run = runs.begin_sweep(
                connection,
                as_of=as_of,
                who=who or current_user(),
                knowledge_version=knowledge.version,
                model_versions=model_versions(),
                has_webhook=webhook is not None,
            )
        reassessed = _reassess(database, run, knowledge, workers, scheduler, progress or (lambda done, total: None))
        # Going back would hide what is wrong today, and report it all again on the way forward.
        look_back = last is not None and as_of < min(last.as_of, date.today())
        with database.writing() as connection:
            run = runs.finish_sweep(connection, run, look_back=look_back)
        warnings = send_worsenings(database, webhook) if webhook else []
    if last and look_back:
        warnings.append(
            f"{as_of} lies before the last sweep's day, {last.as_of}, so the fleet's state was left as it is."
        )
    with database.reading() as connection:
        conditions, overdue, left_out = sweep_results.tally(connection, run)
        changes = sweep_results.shifts_of(connection, run.id)
    warnings += describe_not_assessed(left_out)
    return SweepResult(run, reassessed, conditions, overdue, changes, left_out, warnings, database)


@contextmanager
def _only_sweep(database: Database, wait_s: float) -> Iterator[None]:
    deadline = time.monotonic() + wait_s
    while True:
        with database.sweep_lock() as free:
            if free:
                yield
                return
        if time.monotonic() >= deadline:
            raise SweepBusyError(f"{database.name}: another sweep is still running")
        time.sleep(0.2)


def _reassess(
    database: Database,
    run: SweepRun,
    knowledge: Knowledge,
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
) -> int:
    with database.reading() as connection:
        sizes = runs.assets_to_redo(connection, run)
    done = 0
    progress(done, len(sizes))
    for rows in map_assets(partial(_assess_batch, knowledge, run), database, sizes, workers, scheduler):
        with database.writing() as connection:
            runs.add_assessments(connection, run, rows)
        done += len(rows)
        progress(done, len(sizes))
    return done


def _assess_batch(knowledge: Knowledge, run: SweepRun, batch: list[StoredAsset]) -> list[dict[str, Any]]:
    if model_versions() != run.model_versions:
        raise InputError(f"a worker runs {model_versions()}, not {run.model_versions}; install the same on all")
    return [_assessment_row(stored, knowledge, run.as_of) for stored in batch]


def _assessment_row(stored: StoredAsset, knowledge: Knowledge, as_of: date) -> dict[str, Any]:
    outcome = assess_stored(stored, knowledge, as_of)
    row = {**headline_of(outcome, knowledge, as_of, stored.row.revision), "asset_key": stored.row.key}
    if isinstance(outcome, NotAssessed):
        return {**row, "holds_until": as_of if outcome.failed else date.max, "failed": outcome.failed, "document": None}
    document = zlib.compress(outcome.to_json().encode(), 3)
    return {**row, "holds_until": outcome.holds_until, "failed": False, "document": document}
