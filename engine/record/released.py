"""The results that engineers have answered by releasing an instruction."""

from dataclasses import dataclass, field
from datetime import datetime

from engine.orders import CitedResult, Release
from engine.parts.positions import Position


@dataclass(frozen=True, slots=True)
class KnownGas:
    """The gas that was in the oil when an instruction was released. Only a rise beyond it is news."""

    until: datetime
    ppm: dict[str, float]
    release: Release


@dataclass(slots=True)
class Released:
    """What the releases so far have covered."""

    findings: dict[tuple[str, Position], tuple[datetime, Release]] = field(default_factory=dict)
    """A finding's exam and part -> the moment of the last result that was released."""
    inspections: list[CitedResult] = field(default_factory=list)
    rules: dict[str, Release] = field(default_factory=dict)
    """Those whose instruction rested on no result, but on the nameplate alone."""
    gas: KnownGas | None = None

    def of_finding(self, exam_id: str, part: Position, when: datetime) -> Release | None:
        """Return the release that covers a finding of this moment, if there is one."""
        until, release = self.findings.get((exam_id, part), (datetime.min, None))
        return release if when <= until else None
