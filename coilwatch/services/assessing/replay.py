"""Replays a fleet's history: each sample is assessed as of its own date, with today's knowledge. Nothing is stored."""

from datetime import date
from functools import partial

from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed, why_not_assessed
from coilwatch.fleet.values import day_or_today
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.output.results.replay import Replay, ReplayedSample, replayed_samples
from coilwatch.parallel import Progress, local_executor, map_batches, worker_count
from engine.asset import Asset, History
from engine.replay import replay_asset
from signatures.schema.knowledge import Knowledge


def replay(
    fleet: Fleet,
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    workers: int | None = 1,
    *,
    progress: Progress | None = None,
) -> Replay:
    """Show which alarms today's knowledge would have raised over a fleet's history. Nothing is stored.

    Each asset is assessed on each day on which it was sampled, from what was known on that day.

    Parameters
    ----------
    fleet : Fleet
        Assets and their results, such as `read_files(...).fleet` or `store.fleet()`.
    knowledge : Knowledge, optional
        Limits, signatures and rules. Default: `load_knowledge()`.
    as_of : date, optional
        Samples after this day are ignored. Default: today.
    workers : int or None, default 1
        Number of processes, as in `assess_fleet`.
    progress : callable, optional
        Called with the number of assets done and the number to do.

    Returns
    -------
    Replay
        The answer for each sample, with tallies by year and by cause.

    Examples
    --------
    >>> rows = [{"asset": "T1", "date": "2024-05-01", "c2h2": 0}, {"asset": "T1", "date": "2025-05-01", "c2h2": 150}]
    >>> [sample.condition for sample in coilwatch.replay(coilwatch.read_table(rows).fleet).samples]
    ['normal', 'urgent']
    """
    knowledge, as_of = knowledge_or_default(knowledge), day_or_today(as_of)
    fleet = checked_fleet(fleet, knowledge)
    records = [(asset, fleet.histories[asset.id]) for asset in fleet.assets.values()]
    count = worker_count(sum(len(history.samples) for _, history in records), workers)
    samples: list[ReplayedSample] = []
    left_out = []
    with local_executor(count) as executor:
        outcomes = map_batches(partial(_replay_one, knowledge, as_of), records, executor, in_flight=4 * count)
        for done, outcome in enumerate(outcomes, start=1):
            if progress:
                progress(done, len(records))
            if isinstance(outcome, NotAssessed):
                left_out.append(outcome)
            else:
                samples += outcome
    samples.sort(key=lambda sample: (sample.asset, sample.date))
    left_out.sort(key=lambda entry: entry.id)
    return Replay(as_of, samples, left_out, [*fleet.warnings, *describe_not_assessed(left_out)])


def _replay_one(knowledge: Knowledge, as_of: date, record: tuple[Asset, History]) -> list[ReplayedSample] | NotAssessed:
    asset, history = record
    try:
        return replayed_samples(asset, replay_asset(asset, history, knowledge, as_of), knowledge)
    except Exception as error:  # One bad asset must not cost the fleet its answer.
        return why_not_assessed(asset, error)
