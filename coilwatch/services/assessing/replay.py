"""Replays a fleet's history: each sample is assessed as of its own date, with today's knowledge. Nothing is stored."""

from datetime import date
from functools import partial
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.compartments import record_in
from coilwatch.fleet.outcomes import NotAssessed, describe_not_assessed, why_not_assessed
from coilwatch.fleet.values import as_path, day_or_today
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.output.results.replay import Replay, ReplayedSample, replayed_samples
from coilwatch.output.results.replay_comparison import ReplayComparison, alarm_changes
from coilwatch.parallel import Progress, local_executor, map_batches, no_progress, worker_count
from engine.asset import Asset, History
from engine.replay import replay_asset
from signatures.loader import load_knowledge as load_master
from signatures.schema.knowledge import Knowledge

MASTER = "master"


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
    return _replay(checked_fleet(fleet, knowledge), knowledge, as_of, workers, progress or no_progress)


def replay_against(
    fleet: Fleet,
    against: Knowledge | str | Path,
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    workers: int | None = 1,
    *,
    against_fleet: Fleet | None = None,
    progress: Progress | None = None,
) -> ReplayComparison:
    """Show which alarms one knowledge base adds to those of another, and which it removes. Nothing is stored.

    Parameters
    ----------
    fleet : Fleet
        Assets and their results, as in `replay`.
    against : Knowledge, str or Path
        The knowledge before the change. A file or folder is laid over the master alone. The text "master" means the
        shipped master with no local file.
    knowledge : Knowledge, optional
        The knowledge after the change. An alarm is "added" if only this raises it. Default: `load_knowledge()`.
    as_of : date, optional
        Samples after this day are ignored. Default: today.
    workers : int or None, default 1
        Number of processes, as in `assess_fleet`.
    against_fleet : Fleet, optional
        The same files as `against` reads them, where it has exams or fields that `knowledge` lacks. Default: `fleet`.
    progress : callable, optional
        Called with the number of replays of an asset that are done and the number to do.

    Returns
    -------
    ReplayComparison
        The `changes` by asset and date, their `totals()`, and both replays.

    Examples
    --------
    >>> from pathlib import Path
    >>> rule = "{title: Damp, when: {value.water: {above: 15}}, condition: alert}"
    >>> _ = Path("site.yaml").write_text("decision: {rules: {damp: %s}}" % rule)
    >>> fleet = coilwatch.read_table([{"asset": "T1", "date": "2024-05-01", "water": 18}]).fleet
    >>> coilwatch.replay_against(fleet, "master", coilwatch.load_knowledge("site.yaml")).totals()
    {'added': 1, 'removed': 0, 'changed': 0}
    """
    knowledge, other, as_of = knowledge_or_default(knowledge), knowledge_to_compare(against), day_or_today(as_of)
    fleet, tell = checked_fleet(fleet, knowledge), progress or no_progress
    other_fleet = fleet if against_fleet is None else checked_fleet(against_fleet, other)
    first, total = len(fleet.assets), len(fleet.assets) + len(other_fleet.assets)
    ours = _replay(fleet, knowledge, as_of, workers, lambda done, _: tell(done, total))
    theirs = _replay(other_fleet, other, as_of, workers, lambda done, _: tell(first + done, total))
    return ReplayComparison(ours, theirs, knowledge.version, other.version, alarm_changes(ours, theirs))


def knowledge_to_compare(against: Knowledge | str | Path) -> Knowledge:
    """Return the knowledge that `against` stands for."""
    if isinstance(against, Knowledge):
        return against
    if against == "":
        raise InputError(f"against: give a knowledge file or folder, or {MASTER!r}")
    return load_master() if against == MASTER else load_master(as_path(against, "against"))


def _replay(fleet: Fleet, knowledge: Knowledge, as_of: date, workers: int | None, progress: Progress) -> Replay:
    records = [record_in(fleet, asset) for asset in fleet.assets.values()]
    count = worker_count(sum(len(history.samples) for _, history in records), workers)
    samples: list[ReplayedSample] = []
    left_out = []
    with local_executor(count) as executor:
        outcomes = map_batches(partial(_replay_one, knowledge, as_of), records, executor, in_flight=4 * count)
        for done, outcome in enumerate(outcomes, start=1):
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
