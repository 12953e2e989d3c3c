"""A work item, and what it remembers of the problem that opened it."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, NaiveDatetime, TypeAdapter

from engine import dates
from engine.assessment import Instruction
from engine.parts.taps import name_positions
from signatures.schema.base import Condition, ProblemKind

WorkState = Literal["open", "acknowledged", "closed"]
CauseState = Literal["present", "awaits_verification", "cleared", "merged"]
StepKind = Literal[
    "assigned", "dated", "comment", "acknowledged", "closed", "reopened", "changed", "added", "referenced"
]
ChangeReason = Literal["results", "knowledge", "correction", "time"]
"""What changed an assessment: new results or work, other limits or rules, a corrected record, or the calendar."""

SYSTEM = "Coilwatch"
"""The author of the steps that no person made."""


@dataclass(frozen=True, slots=True)
class CauseFinding:
    """One finding behind a problem, with the values at which it would count as worse."""

    exam: str
    title: str
    rank: int
    """0 for normal, and higher for each worse grade."""
    value: float | str | None
    date: dt.date | None
    worse_above: float | None = None
    worse_below: float | None = None
    entered_as: tuple[str, ...] = ()
    """The other exams that a sample may hold it as: its method, and those that it is worked out from."""


@dataclass(frozen=True, slots=True)
class StoredCause:
    """A problem as one assessment saw it. The fields are those of the assessment's `causes`."""

    id: str
    position: str | None
    condition: Condition
    verdict: str
    action: str
    task: str
    outage: bool
    act_by: dt.date | None
    fault: str | None
    repaired_on: dt.date | None
    instructions: list[str]
    results: list[CauseFinding]
    evidence: str = ""
    is_remembered: bool = False
    """Today's results do not raise it. It stands on an earlier order, or until its release has been verified."""
    kind: ProblemKind | None = None
    """None where an older release stored it."""
    positions: tuple[str, ...] = ()
    """For a problem of the windings: every tap and phase that shows it. `position` is the worst of them."""
    added_by: str | None = None
    """Who added it by hand. No assessment opens, changes or clears such work."""


@cache
def _causes_adapter() -> TypeAdapter[list[StoredCause]]:
    return TypeAdapter(list[StoredCause])


def pack_causes(causes: Sequence[StoredCause]) -> str:
    """Return causes as JSON text, which is empty where there are none."""
    return _causes_adapter().dump_json(list(causes), exclude_defaults=True).decode() if causes else ""


def unpack_causes(text: str) -> list[StoredCause]:
    """Return the causes that `pack_causes` wrote."""
    return _causes_adapter().validate_json(text) if text else []


@dataclass(frozen=True, slots=True)
class WorkStep:
    """One thing that happened to a work item. `at` is UTC, and `note` is the author's own words."""

    at: NaiveDatetime
    who: str
    kind: StepKind
    summary: str
    note: str = ""


@dataclass(frozen=True, slots=True)
class FindingNote:
    """A note that was entered together with a result behind a work item. `photos` are the ids of its photos."""

    day: dt.date
    who: str
    text: str
    photos: list[int]


@dataclass(frozen=True, slots=True)
class WorkRecord:
    """All that is stored of one work item, for an export. The causes are packed."""

    number: int
    state: WorkState
    cause: str
    cause_state: CauseState
    opened_on: dt.date
    assignee: str | None = None
    act_by: dt.date | None = None
    planned_for: dt.date | None = None
    acknowledged_until: dt.date | None = None
    acknowledged_cause: str | None = None
    closed_on: dt.date | None = None
    steps: list[WorkStep] = field(default_factory=list)
    reference: str | None = None


@dataclass(frozen=True, slots=True)
class WorkItem:
    """The work on one problem of one asset, in one part.

    Attributes
    ----------
    id : int
        Its number. It stays the same when the item reopens.
    asset, site : str
        The asset's id, and where it stands.
    fault, position : str or None
        The fault that names the problem, and the part that has it.
    condition : {"normal", "watch", "alert", "urgent"}
        That of the problem. It is "normal" once the cause has cleared.
    verdict, action, evidence, task : str
        What is wrong, what to do, the results that show it, and the work in a few words.
    kind : {"fault", "upkeep"} or None
        A fault may destroy the unit; upkeep is routine work. None for a problem last seen by an older release.
    state : {"open", "acknowledged", "closed"}
        Where the work stands.
    cause_state : {"present", "awaits_verification", "cleared", "merged"}
        Where the problem stands. A merged one is now part of another item's problem.
    due : date or None
        The day that an engineer gave, or else `act_by`, the assessment's own deadline.
    instructions : list of Instruction
        All that are in force for the asset, whatever the item's state.
    steps : list of WorkStep
        Its history and discussion, oldest first.
    reference : str or None
        Its number in another system, such as that of a work order.
    positions : list of str
        For a problem of the windings, every tap and phase that shows it. `position` is the worst of them.
    added_by : str or None
        Who added it by hand. None if an assessment opened it.
    notes : list of FindingNote
        The notes that were entered with its results, oldest first: `day`, `who`, `text` and the ids of `photos`.
    external_id : str or None
        Its asset's number in another system.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"c2h2": 480})
    >>> coilwatch.list_work(store)[0].state
    'open'
    >>> store.close()
    """

    id: int
    asset: str
    site: str
    fault: str | None
    position: str | None
    condition: Condition
    verdict: str
    action: str
    task: str
    outage: bool
    state: WorkState
    cause_state: CauseState
    cleared: bool
    assignee: str | None
    due: dt.date | None
    act_by: dt.date | None
    overdue: bool
    opened_on: dt.date
    acknowledged_until: dt.date | None
    closed_on: dt.date | None
    in_service: bool
    instructions: list[Instruction]
    steps: list[WorkStep]
    cause: Annotated[StoredCause, Field(exclude=True)] = field(repr=False)
    evidence: str = ""
    kind: ProblemKind | None = None
    reference: str | None = None
    positions: list[str] = field(default_factory=list)
    added_by: str | None = None
    notes: list[FindingNote] = field(default_factory=list)
    external_id: str | None = None

    @property
    def place(self) -> str | None:
        """Where its problem shows, in a few words, such as "H1" or "HV phase B, 10 taps"."""
        return name_positions(self.positions) if self.positions else self.position

    @property
    def closed_itself(self) -> bool:
        """Whether it was closed because the value behind it was corrected or withdrawn."""
        closers = [step.who for step in self.steps if step.kind == "closed"]
        return self.state == "closed" and closers[-1:] == [SYSTEM]

    @property
    def cause_id(self) -> str:
        """The id of its problem among the assessment's `causes`."""
        return self.cause.id

    @property
    def cause_words(self) -> str:
        """Where the cause stands, in a few words."""
        if self.added_by is not None:
            return "added by hand"
        return "its result was corrected" if self.closed_itself else _CAUSE_WORDS[self.cause_state]

    @property
    def last_note(self) -> WorkStep | None:
        """The latest step on which somebody wrote something."""
        return next((step for step in reversed(self.steps) if step.note), None)

    @property
    def status(self) -> str:
        """Where the work and its cause stand, in a few words."""
        words = [
            f"acknowledged until {dates.day(self.acknowledged_until)}" if self.state == "acknowledged" else self.state
        ]
        if self.overdue:
            words.append("overdue")
        if self.cause_state != "present" or self.state == "closed":
            words.append(self.cause_words)
        return ", ".join(words)


@dataclass(frozen=True, slots=True)
class SampleToTake:
    """One line of a sampling list. `tests` are the titles of those to order. `condition` is None until a sweep."""

    asset: str
    site: str
    serial: str
    condition: Condition | None
    verdict: str
    tests: list[str]
    due: dt.date | None
    last_tested: dt.date | None
    in_service: bool
    instructions: list[Instruction]


_CAUSE_WORDS: dict[CauseState, str] = {
    "present": "results still stand",
    "awaits_verification": "awaits a retest",
    "cleared": "cause has cleared",
    "merged": "part of another item",
}
