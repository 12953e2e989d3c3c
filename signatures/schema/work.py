"""How problems become work: what each task is called, and when an acknowledged item comes back."""

from pydantic import Field, PositiveFloat, PositiveInt

from signatures.schema.base import Condition, Origin, Section


class Tasks(Section):
    """The task of a problem that no likely fault settles."""

    verify: str
    release: str
    stop: str
    rejected: str
    gas: dict[Condition, str]
    unexplained: str
    possible: str
    life: str
    routine: str
    other_fault: str


class WorkPolicy(Section):
    origin: Origin
    rejected_score_left: float = Field(gt=0, le=1)
    """What is left of a fault's score while an inspection has rejected it."""
    worse_by_pct: PositiveFloat
    """An off-normal number that moves this much further from normal counts as worse evidence."""
    longest_acknowledgement_days: PositiveInt
    tasks: Tasks
    fault_tasks: dict[str, str]
    """Fault -> its task in a few words. Faults with the same words are grouped in the maintenance report."""
