"""The alarms in which two replays of one fleet differ."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, get_args

from coilwatch.output.results.replay import Replay, ReplayedSample, replay_document

Change = Literal["added", "removed", "changed"]


@dataclass(frozen=True, slots=True)
class AlarmChange:
    """A run of one asset's samples on which two knowledge bases differ in the same way.

    `added` is raised only with the knowledge in use, and `removed` only with the one that it is compared against.
    `changed` is raised with both, at another condition or for another cause, or it has other instructions.
    """

    change: Change
    asset: str
    date: dt.date
    last_date: dt.date
    samples: int
    cause: str
    """That of the knowledge in use, unless only the other one raises it."""
    condition: str | None
    """None where that side could not assess the asset."""
    instructions: list[str]
    against_cause: str
    against_condition: str | None
    against_instructions: list[str]


@dataclass(frozen=True, slots=True, repr=False)
class ReplayComparison:
    """A replay with the knowledge in use, one with the knowledge that it is compared against, and how they differ."""

    replay: Replay
    against: Replay
    knowledge_version: str
    against_version: str
    changes: list[AlarmChange]
    """By asset, and then by date."""

    def __repr__(self) -> str:
        return f"<ReplayComparison: {', '.join(f'{count:,} {change}' for change, count in self.totals().items())}>"

    def totals(self) -> dict[str, int]:
        """Return the number of alarms that are added, removed and changed."""
        return _count(self.changes)

    def by_cause(self) -> list[dict[str, Any]]:
        """Return those numbers and the assets for each cause, the most frequent first."""
        causes: dict[str, list[AlarmChange]] = defaultdict(list)
        for each in self.changes:
            causes[each.cause].append(each)
        return [
            {"cause": cause, **_count(changes), "assets": sorted({each.asset for each in changes})}
            for cause, changes in sorted(causes.items(), key=lambda pair: (-len(pair[1]), pair[0]))
        ]

    def to_json(self) -> str:
        """Return what `coilwatch replay --against PATH --json` prints: a replay's fields, and `against`."""
        other = replay_document(self.against)
        against = {
            "knowledge_version": self.against_version,
            **{name: other[name] for name in ("total", "not_assessed", "warnings")},
            **self.totals(),
            "causes": self.by_cause(),
            "changes": [asdict(each) for each in self.changes],
        }
        document = replay_document(self.replay) | {"knowledge_version": self.knowledge_version, "against": against}
        return json.dumps(document, default=dt.date.isoformat)


def _count(changes: list[AlarmChange]) -> dict[str, int]:
    return {change: sum(each.change == change for each in changes) for change in get_args(Change)}


def alarm_changes(replay: Replay, against: Replay) -> list[AlarmChange]:
    """Return where two replays differ. Samples in a row that differ in the same way are one alarm."""
    changes: list[AlarmChange] = []
    previous = None
    for asset, day, ours, theirs in _side_by_side(replay, against):
        change = _change_on(asset, day, ours, theirs)
        if change and previous and _is_same_alarm(previous, change):
            changes[-1] = replace(changes[-1], last_date=day, samples=changes[-1].samples + 1)
        elif change:
            changes.append(change)
        previous = change
    return changes


def _is_same_alarm(earlier: AlarmChange, later: AlarmChange) -> bool:
    """Return True if a difference goes on. It may grow neither worse nor milder on a side that is raised."""

    def essence(each: AlarmChange) -> tuple[object, ...]:
        ours = None if each.change == "removed" else each.condition
        theirs = None if each.change == "added" else each.against_condition
        return each.change, each.asset, each.cause, ours, theirs, each.instructions, each.against_instructions

    return essence(earlier) == essence(later)


def _side_by_side(
    replay: Replay, against: Replay
) -> Iterator[tuple[str, dt.date, ReplayedSample | None, ReplayedSample | None]]:
    """Yield both answers for each asset and day. A side that read no result on that day keeps its last answer."""
    sides = [{(sample.asset, sample.date): sample for sample in side.samples} for side in (replay, against)]
    latest: list[dict[str, ReplayedSample]] = [{}, {}]
    for asset, day in sorted(sides[0].keys() | sides[1].keys()):
        for side, last in zip(sides, latest, strict=True):
            if (asset, day) in side:
                last[asset] = side[asset, day]
        yield asset, day, latest[0].get(asset), latest[1].get(asset)


def _change_on(
    asset: str, day: dt.date, ours: ReplayedSample | None, theirs: ReplayedSample | None
) -> AlarmChange | None:
    is_raised, was_raised = (side is not None and side.raised for side in (ours, theirs))
    (condition, cause, instructions), (old_condition, old_cause, old_instructions) = map(_answer, (ours, theirs))
    change: Change
    if is_raised != was_raised:
        change = "added" if is_raised else "removed"
    elif instructions != old_instructions or (is_raised and (condition, cause) != (old_condition, old_cause)):
        change = "changed"
    else:
        return None
    return AlarmChange(
        change=change,
        asset=asset,
        date=day,
        last_date=day,
        samples=1,
        cause=old_cause if change == "removed" else cause or old_cause,
        condition=condition,
        instructions=instructions,
        against_cause=old_cause,
        against_condition=old_condition,
        against_instructions=old_instructions,
    )


def _answer(sample: ReplayedSample | None) -> tuple[str | None, str, list[str]]:
    return (sample.condition, sample.cause, sorted(sample.instructions)) if sample else (None, "", [])
