"""Makes one write to a stored asset, reassesses it, and tells how the diagnosis changed."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.values import as_name, day_or_today, require
from coilwatch.store import Stamp, Store, StoreError
from coilwatch.store.records.changes import stamp_or_default
from coilwatch.store.summaries.instructions import instructions_beyond
from coilwatch.store.summaries.refreshing import assess_by_id
from coilwatch.wording import at_position
from engine import dates
from engine.assessment import Assessment, RankedFault
from engine.asset import Asset, Sample
from engine.parts.positions import Position, parse_position
from signatures.schema.knowledge import Knowledge

_LEAST_SCORE_MOVE = 0.05


@dataclass(frozen=True, slots=True)
class Recorded:
    """What an entry or a correction did to one asset.

    Attributes
    ----------
    saved : bool
        False if the store already had it.
    before : Assessment, NotAssessed or None
        None for an asset that the entry added.
    after : Assessment or NotAssessed
        The assessment with the entry.
    changes : list of str
        How the diagnosis moved, a sentence for each thing.
    sample : Sample or None
        For an entry of results: the results as they were read. Of several positions, the first.
    problem : str
        Empty, unless the store failed after the write. Fleet lists then show the entry only after the next sweep.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> recorded = coilwatch.record_results(store, None, "T1", {"water": 8})
    >>> recorded.saved, recorded.before.condition
    (True, 'unknown')
    >>> store.close()
    """

    saved: bool
    before: Assessment | NotAssessed | None
    after: Assessment | NotAssessed
    changes: list[str]
    sample: Sample | None = None
    problem: str = ""


def entry_arguments(
    store: Store, knowledge: Knowledge | None, asset_id: str, stamp: Stamp | None
) -> tuple[Knowledge, str, Stamp]:
    """Check the arguments that every entry takes, and fill in their defaults."""
    return require(store, Store, "store").knowledge_or_own(knowledge), as_name(asset_id), stamp_or_default(stamp)


def write_and_reassess(
    store: Store, knowledge: Knowledge, asset_id: str, write: Callable[[], bool], as_of: date | None = None
) -> Recorded:
    """Call `write`, which changes one asset through `store.writer`, and bring that asset's summary up to date."""
    as_of = day_or_today(as_of)
    before = assess_by_id(store.database, asset_id, knowledge, as_of) if store.asset(asset_id) else None
    saved = write()
    try:
        after = store.refresh(asset_id, knowledge, as_of)
    except StoreError as error:  # The write is saved, and must not be reported as failed.
        after = NotAssessed(asset_id, before.type if before else Asset(asset_id).type, str(error), failed=True)
        with suppress(StoreError):
            after = assess_by_id(store.database, asset_id, knowledge, as_of)
        note = "The entry is on record, but fleet lists and notices will have it only after the next sweep."
        return Recorded(saved, before, after, [*describe_change(before, after, knowledge), note], problem=str(error))
    return Recorded(saved, before, after, describe_change(before, after, knowledge))


def describe_change(
    before: Assessment | NotAssessed | None, after: Assessment | NotAssessed, knowledge: Knowledge
) -> list[str]:
    """Return a sentence for each way in which the diagnosis moved."""
    if not isinstance(after, Assessment) or not isinstance(before, Assessment):
        return []
    lines = []
    if before.condition != after.condition:
        lines.append(f"The condition went from {before.condition} to {after.condition}.")
    lines += dict.fromkeys(_describe_instructions(before, after))
    if before.dga and after.dga and before.dga.label != after.dga.label:
        lines.append(f"Dissolved gas went from {before.dga.label} to {after.dga.label}.")
    lines += _describe_scores(before, after, knowledge)
    if before.retest_date != after.retest_date:
        lines.append(f"The retest date went from {dates.day(before.retest_date)} to {dates.day(after.retest_date)}.")
    return lines


def _describe_instructions(before: Assessment, after: Assessment) -> Iterator[str]:
    """Yield what is new and what has ended. An instruction has not ended while any part still calls for it."""
    earlier_ids, later_ids = ({each.id for each in side.instructions} for side in (before, after))
    for each in instructions_beyond(after.instructions, before.instructions):
        if each.id not in earlier_ids:
            yield f"New instruction: {each.text}"
        elif each.position:
            yield f"New instruction for {each.position}: {each.text}"
    for each in instructions_beyond(before.instructions, after.instructions):
        if each.id not in later_ids:
            yield f"No longer in force: {each.text}"
        elif each.position:
            yield f"Still in force, for another reason: {each.text}"


def _describe_scores(before: Assessment, after: Assessment, knowledge: Knowledge) -> list[str]:
    old, new = _scores_by_part(before), _scores_by_part(after)
    faults = {_fault_and_part(fault): fault for fault in (*before.faults, *after.faults)}
    likely = knowledge.ranking.likely_score
    lines = []
    for key in {**new, **old}:
        was, now = old.get(key, 0.0), new.get(key, 0.0)
        title = at_position(knowledge.faults[faults[key].id].title, faults[key].position)
        move = f"{title}: score {was:.2f} to {now:.2f}"
        if was < likely <= now:
            lines.append(f"{move}, now likely.")
        elif now < likely <= was:
            lines.append(f"{move}, no longer likely.")
        elif abs(now - was) >= _LEAST_SCORE_MOVE:
            lines.append(f"{move}.")
    return lines


def _scores_by_part(assessment: Assessment) -> dict[tuple[str, Position], float]:
    return {_fault_and_part(fault): fault.score for fault in assessment.faults}


def _fault_and_part(fault: RankedFault) -> tuple[str, Position]:
    return fault.id, parse_position(fault.position)
