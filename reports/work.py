"""What the reports need to know of a problem, its work item, and the notes on an asset."""

from dataclasses import dataclass
from datetime import date
from typing import Protocol


class AnyCause(Protocol):
    """A problem, from an assessment or from a work item."""

    @property
    def id(self) -> str: ...
    @property
    def position(self) -> str | None: ...
    @property
    def condition(self) -> str: ...
    @property
    def verdict(self) -> str: ...
    @property
    def action(self) -> str: ...
    @property
    def evidence(self) -> str: ...
    @property
    def task(self) -> str: ...
    @property
    def outage(self) -> bool: ...
    @property
    def act_by(self) -> date | None: ...
    @property
    def repaired_on(self) -> date | None: ...


class ReportedWork(Protocol):
    """A work item of a store. The templates also read its other fields."""

    @property
    def id(self) -> int: ...
    @property
    def asset(self) -> str: ...
    @property
    def cause_id(self) -> str: ...
    @property
    def position(self) -> str | None: ...
    @property
    def state(self) -> str: ...
    @property
    def assignee(self) -> str | None: ...
    @property
    def due(self) -> date | None: ...
    @property
    def acknowledged_until(self) -> date | None: ...


@dataclass(frozen=True, slots=True)
class Remark:
    """A note that somebody made on an asset. `photos` is their number."""

    day: date
    who: str
    text: str
    photos: int
