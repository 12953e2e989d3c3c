"""What a record keeps of instructions: those that have been shown to people, and their releases."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from signatures.schema.base import Condition
from signatures.schema.decision import EndsBy

ON_GAS = "gas"
"""The subject of every order that rests on the dissolved gases."""


@dataclass(frozen=True, slots=True)
class CitedResult:
    """One result that an order rests on, so named that it can be found in the record again."""

    exam: str
    """The exam that was measured, or the fault that an inspection found."""
    taken: datetime
    value: float | str
    position: str | None = None
    entered: datetime | None = None
    finding: str = ""
    """The exam under which it was graded. That differs from `exam` where a result is worked out or compared."""
    origin: Literal["sample", "inspection", "series"] = "sample"


@dataclass(frozen=True, slots=True)
class Order:
    """An instruction for one cause, as it was first given.

    It holds its own wording, so that it still reads the same after the knowledge has changed.
    """

    instruction: str
    subject: str
    """What it is about: `ON_GAS`, or some exams or a fault with their part. With `instruction`, this identifies it."""
    since: date
    title: str
    text: str
    because: str
    ends_by: EndsBy
    condition: Condition
    rule: str
    rule_title: str
    fault: str | None = None
    position: str | None = None
    results: tuple[CitedResult, ...] = ()
    peaks: tuple[CitedResult, ...] = ()
    """Only in the release of an order on gas: the results since it opened that lie clearly above all later ones."""

    @property
    def key(self) -> tuple[str, str]:
        return self.instruction, self.subject


@dataclass(frozen=True, slots=True)
class Release:
    """An engineer's decision that an instruction no longer stands."""

    date: date
    who: str
    why: str
    orders: tuple[Order, ...]
    """The `results` of each are those that the engineer had. A result that comes later is not released with them."""
    missing: tuple[str, ...] = ()
    """The checks that had not been made."""
    entered: datetime | None = None
    """In UTC."""
