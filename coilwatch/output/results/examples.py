"""What a run of the knowledge base's examples found."""

import json
from dataclasses import asdict, dataclass
from typing import Literal, get_args

ExampleState = Literal["passed", "failed", "changed"]
"""`changed` is for a master example to which the site's own knowledge gives another answer."""


@dataclass(frozen=True, slots=True)
class Mismatch:
    """One way in which an answer differs from what an example expects."""

    field: str
    expected: str
    found: str
    file: str
    line: int


@dataclass(frozen=True, slots=True)
class ExampleResult:
    """How one example came out."""

    id: str
    title: str
    state: ExampleState
    local: bool
    """True if the site's own files add or edit it."""
    file: str
    line: int
    mismatches: list[Mismatch]


@dataclass(frozen=True, slots=True)
class ExampleRun:
    """The results of all examples, the master's first."""

    knowledge_version: str
    examples: list[ExampleResult]

    @property
    def passed(self) -> bool:
        """True if none failed. A master example that the site has changed is no failure."""
        return not self.counts["failed"]

    @property
    def counts(self) -> dict[str, int]:
        """The number of examples in each state."""
        return {state: sum(each.state == state for each in self.examples) for state in get_args(ExampleState)}

    def to_json(self) -> str:
        """Return what `coilwatch kb test --json` prints."""
        return json.dumps({"schema": 1, "passed": self.passed, "counts": self.counts, **asdict(self)})
