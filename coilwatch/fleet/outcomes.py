"""The outcome of assessing one asset of a fleet: an assessment, or the reason why there is none."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from coilwatch.wording import first_few
from engine.assess import assess, assess_together
from engine.assessment import Assessment
from engine.asset import Asset, History
from engine.record.case import UnknownAssetTypeError
from signatures.schema.knowledge import Knowledge

_ASSETS_TOGETHER = 100
"""More gain little speed, and all their half-done work is held in memory."""


@dataclass(frozen=True, slots=True)
class NotAssessed:
    """An asset that has no assessment, and why.

    Attributes
    ----------
    id, type : str
        Those of the asset.
    reason : str
        Why it was not assessed.
    failed : bool
        True if the assessment broke down. False if the knowledge base lacks the asset's type.

    Examples
    --------
    >>> fleet = coilwatch.Fleet({"B1": coilwatch.Asset("B1", "windmill")})
    >>> coilwatch.assess_fleet(fleet).not_assessed[0].reason
    "the knowledge base has no asset type 'windmill'"
    """

    id: str
    type: str
    reason: str
    failed: bool = False


def try_assess(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Assessment | NotAssessed:
    """Assess an asset, or return the reason why it cannot be assessed."""
    try:
        return assess(asset, history, knowledge, as_of)
    except Exception as error:  # One bad asset must not cost the fleet its answer.
        return why_not_assessed(asset, error)


def try_assess_many(
    assets: Sequence[tuple[Asset, History]], knowledge: Knowledge, as_of: date
) -> Iterator[Assessment | NotAssessed]:
    """Yield what `try_assess` gives for each asset, in order. It is much quicker than one asset at a time."""
    for first in range(0, len(assets), _ASSETS_TOGETHER):
        group = assets[first : first + _ASSETS_TOGETHER]
        outcomes = deque(assess_together(group, knowledge, as_of))
        for asset, _ in group:
            outcome = outcomes.popleft()  # Its memory is then free for the next group.
            yield why_not_assessed(asset, outcome) if isinstance(outcome, Exception) else outcome


def why_not_assessed(asset: Asset, error: Exception) -> NotAssessed:
    """Return the error of an assessment as an entry for the fleet's result."""
    if isinstance(error, UnknownAssetTypeError):
        return NotAssessed(asset.id, asset.type, str(error))
    return NotAssessed(asset.id, asset.type, f"the assessment failed: {type(error).__name__}: {error}", failed=True)


def describe_not_assessed(left_out: Iterable[NotAssessed]) -> list[str]:
    """Return one line for each reason, so that a hundred breakers do not give a hundred lines."""
    by_reason: dict[str, list[str]] = {}
    for entry in left_out:
        by_reason.setdefault(entry.reason, []).append(entry.id)
    return [f"Not assessed: {first_few(ids, 3)}; {reason}." for reason, ids in by_reason.items()]
