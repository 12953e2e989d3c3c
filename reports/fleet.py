"""The little that the fleet's pages need of each asset."""

from dataclasses import dataclass
from typing import Protocol, Self

from engine.assessment import Assessment


class LeftOut(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def type(self) -> str: ...
    @property
    def reason(self) -> str: ...


@dataclass(frozen=True, slots=True)
class FleetRow:
    id: str
    condition: str
    verdict: str

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        return cls(assessment.id, assessment.condition, assessment.verdict)
