"""Assesses an asset or a fleet that is held in memory. Nothing is stored."""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from datetime import date
from functools import partial
from pathlib import Path
from typing import TypeVar

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet, checked_record
from coilwatch.fleet.compartments import join_parts, record_in, whole_units
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed, try_assess_many
from coilwatch.fleet.service import without_retired
from coilwatch.fleet.values import day_or_today
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.output.results.fleet_assessment import FleetAssessment
from coilwatch.parallel import (
    BATCH_ASSETS,
    Progress,
    local_executor,
    map_batches,
    no_progress,
    usable_cores,
    worker_count,
)
from engine.assess import assess as assess_checked
from engine.assessment import Assessment, json_bytes, worst_first
from engine.asset import Asset, History, Sample
from rul_models.registry import life_models
from signatures.schema.knowledge import Knowledge

Kept = TypeVar("Kept")
Batch = list[tuple[Asset, History]]

_BYTES_PER_EARLY_WORKER = 2_000_000
"""About 700 assets of 20 samples, which take as long to read as a process takes to start."""
_MOST_EARLY_WORKERS = 8
"""Large files may hold the long series of a few assets, and then the workers are never used."""


def assess(
    asset: Asset, history: History | Iterable[Sample], knowledge: Knowledge | None = None, as_of: date | None = None
) -> Assessment:
    """Diagnose one asset and estimate its remaining life. Nothing is stored.

    The same input always gives the same output. Values from numpy and pandas are converted, and NaN means not
    measured. A value that cannot be right is set aside, with a `DataWarning` and a line in the result's `warnings`.

    Parameters
    ----------
    asset : Asset
        The asset and its nameplate.
    history : History or list of Sample
        Its results, events and series.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    as_of : date, optional
        Results after this day are ignored. Default: today.

    Returns
    -------
    Assessment
        The condition, the likely faults, the next exams and the life estimates.

    Raises
    ------
    ValueError
        If the knowledge base lacks the asset's type, or an argument is of the wrong kind.

    Examples
    --------
    >>> gases = coilwatch.Sample({"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}, taken="2026-05-04")
    >>> coilwatch.assess(coilwatch.Asset("T1"), coilwatch.History([gases]), as_of="2026-06-01").dga.fault
    'D2'
    """
    knowledge = knowledge_or_default(knowledge)
    return assess_checked(*checked_record(asset, history, knowledge), knowledge, day_or_today(as_of))


def assess_fleet(
    fleet: Fleet, knowledge: Knowledge | None = None, as_of: date | None = None, workers: int | None = 1
) -> FleetAssessment:
    """Diagnose every asset in a fleet and estimate its remaining life. Nothing is stored.

    Values are checked and converted as in `assess`. Retired assets are left out, and a warning counts them.

    Parameters
    ----------
    fleet : Fleet
        Assets and their results, such as `read_table(...).fleet` or `example_fleet()`.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    workers : int or None, default 1
        Number of processes. None chooses by the size of the job. With several processes, call this function under
        `if __name__ == "__main__":`.

    Returns
    -------
    FleetAssessment
        One `Assessment` for each asset, worst first.

    Examples
    --------
    >>> result = coilwatch.assess_fleet(coilwatch.example_fleet())
    >>> result.assets[0].condition
    'urgent'
    """
    knowledge, as_of = knowledge_or_default(knowledge), day_or_today(as_of)
    fleet = without_retired(checked_fleet(fleet, knowledge), knowledge, as_of)
    assessed, left_out = assess_each(fleet, knowledge, as_of, workers, _keep_whole)
    warnings = [*fleet.warnings, *describe_not_assessed(left_out)]
    return FleetAssessment(as_of, worst_first(assessed), left_out, warnings, knowledge)


def knowledge_behind(fleet: FleetAssessment, given: Knowledge | None) -> Knowledge:
    """Return the knowledge with which a fleet was assessed. Any other is refused."""
    knowledge = knowledge_or_default(given or fleet.knowledge)
    if any(assessment.knowledge_version != knowledge.version for assessment in fleet):
        raise InputError("The fleet was assessed with another knowledge base: pass the same one as `knowledge`.")
    return knowledge


@contextmanager
def early_workers(files: Iterable[Path], workers: int | None) -> Iterator[Executor | None]:
    """For large files, give a pool whose first processes load their libraries while this one reads."""
    most = workers or usable_cores()
    size = sum(file.stat().st_size for file in files if file.is_file())
    early = min(size // _BYTES_PER_EARLY_WORKER, most, _MOST_EARLY_WORKERS)
    with local_executor(most if early > 1 else 1) as executor:
        if executor:
            for _ in range(early):
                executor.submit(_load_models)
        yield executor


def _load_models() -> None:
    """Returns nothing, so that the models are not sent back."""
    life_models()


def assess_to_json(
    fleet: Fleet,
    knowledge: Knowledge,
    as_of: date,
    workers: int | None,
    pages: Path | None,
    started: Executor | None,
    progress: Progress = no_progress,
) -> tuple[list[bytes], list[NotAssessed]]:
    """Return each asset's JSON in UTF-8, worst first, and the assets that were not assessed.

    The fleet must be checked. Workers write the pages and send back JSON, which is far cheaper to move than
    assessments.
    """
    entries, left_out = assess_each(
        fleet, knowledge, as_of, workers, partial(_as_json, knowledge, pages), started, progress
    )
    return [content for _, _, content in sorted(entries)], left_out


def assess_each(
    fleet: Fleet,
    knowledge: Knowledge,
    as_of: date,
    workers: int | None,
    keep: Callable[[Assessment], Kept],
    started: Executor | None = None,
    progress: Progress = no_progress,
) -> tuple[list[Kept], list[NotAssessed]]:
    """Assess a checked fleet in batches. Return what `keep` makes of each assessment, and the assets left out."""
    count = worker_count(len(fleet.assets), workers)
    kept: list[Kept] = []
    left_out: list[NotAssessed] = []
    with nullcontext(started) if started and count > 1 else local_executor(count) as executor:
        work = partial(_assess_batch, knowledge, as_of, keep)
        for done, skipped in map_batches(work, _batches(fleet, count), executor, in_flight=2 * count):
            kept += done
            left_out += skipped
            progress(len(kept) + len(left_out), len(fleet.assets))
    return kept, sorted(left_out, key=lambda entry: entry.id)


def _batches(fleet: Fleet, workers: int) -> Iterator[Batch]:
    """As many for each worker, so that none is left to finish alone. Compartments go with their parent."""
    units = whole_units(fleet.assets)
    count = min(workers * math.ceil(len(fleet.assets) / (workers * BATCH_ASSETS)), len(units))
    for number in range(count):
        own = units[number * len(units) // count : (number + 1) * len(units) // count]
        yield [record_in(fleet, asset) for unit in own for asset in unit]


def _assess_batch(
    knowledge: Knowledge, as_of: date, keep: Callable[[Assessment], Kept], batch: Batch
) -> tuple[list[Kept], list[NotAssessed]]:
    kept, left_out = [], []
    outcomes = list(try_assess_many(batch, knowledge, as_of))
    join_parts((asset for asset, _ in batch), outcomes)
    for outcome in outcomes:
        if isinstance(outcome, NotAssessed):
            left_out.append(outcome)
        else:
            kept.append(keep(outcome))
    return kept, left_out


def _keep_whole(assessment: Assessment) -> Assessment:
    return assessment


def _as_json(knowledge: Knowledge, pages: Path | None, assessment: Assessment) -> tuple[float, str, bytes]:
    if pages is not None:
        from coilwatch.output.html_pages import write_asset_page

        write_asset_page(assessment, knowledge, pages)
    return -assessment.priority, assessment.id, json_bytes(assessment)
