"""What has changed in a store over the last month, and how its backlog of work has grown or shrunk."""

import datetime as dt
from dataclasses import dataclass, field

REASON_WORDS = {
    "knowledge": "by a change of limits or rules",
    "correction": "by a corrected record",
    "time": "by time alone",
    None: "for a reason that was not kept",
}


@dataclass(frozen=True, slots=True)
class Move:
    """An asset whose condition has changed. A new one has no `previous_condition`."""

    asset: str
    condition: str
    previous_condition: str | None
    verdict: str
    on: dt.date
    trend: str | None = None
    """`worse`, `better` or `new`."""
    reason: str | None = None
    """`results`, `knowledge`, `correction` or `time`. None if it is new, or an older release saw it move."""


@dataclass(frozen=True, slots=True)
class Finished:
    """A work item that was closed."""

    item: int
    asset: str
    verdict: str
    on: dt.date


@dataclass(frozen=True, slots=True)
class BacklogMonth:
    """The work items of one calendar month. `opened` counts those that were opened again too."""

    first_day: dt.date
    opened: int
    closed: int
    closed_by_correction: int
    left: int
    """Those that were open or acknowledged at its end."""


@dataclass(frozen=True, slots=True)
class Changes:
    """What a store has seen since `since`. `worse` and `better` hold only what new results or work have moved."""

    since: dt.date
    worse: list[Move]
    better: list[Move]
    new: list[Move]
    closed: list[Finished]
    """Closed by a person."""
    other_moves: list[Move] = field(default_factory=list)
    """The conditions that moved although nothing new was learnt about the unit."""
    closed_by_correction: list[Finished] = field(default_factory=list)
    backlog: list[BacklogMonth] = field(default_factory=list)
    """The last months, oldest first, from the first in which there was any work."""

    @property
    def real_moves(self) -> dict[str, list[Move]]:
        """The moves by new results or work, under their titles. Empty lists are left out."""
        return {title: moves for title, moves in {"Worse": self.worse, "Better": self.better}.items() if moves}

    @property
    def moves_apart(self) -> dict[str, list[Move]]:
        """The other moves, under titles that say which way they went and why."""
        by_title = {}
        for reason, words in REASON_WORDS.items():
            for trend, verb in (("worse", "Raised"), ("better", "Lowered")):
                if moves := [move for move in self.other_moves if (move.reason, move.trend) == (reason, trend)]:
                    by_title[f"{verb} {words}"] = moves
        return by_title

    @property
    def closings(self) -> dict[str, list[Finished]]:
        """The closed items, under their titles. Empty lists are left out."""
        lists = {"Work closed": self.closed, "Closed by a corrected record": self.closed_by_correction}
        return {title: items for title, items in lists.items() if items}
