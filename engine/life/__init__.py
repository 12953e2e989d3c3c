"""Hands an asset to the life models that its RUL signatures name."""

from dataclasses import dataclass, field
from datetime import datetime

from engine.assessment import RankedFault, SkippedLife
from engine.case import Case
from engine.grading import Findings
from rul_models.interface import Estimate
from signatures.schema.exams import FromSeries


@dataclass(frozen=True)
class Duty:
    """The temperatures behind an asset's series, up to the day of the assessment; worked out once."""

    end: datetime

    def hours_above(self, rule: FromSeries) -> float | None:
        """None where the series does not give that temperature."""
        return None


@dataclass(slots=True)
class Lives:
    estimates: list[Estimate] = field(default_factory=list)
    skipped: list[SkippedLife] = field(default_factory=list)


def thermal_duty(case: Case) -> Duty | None:
    """None without a usable series; the reason, and any doubts, are added to `case.warnings`."""
    return None


def estimate_lives(case: Case, findings: Findings, faults: list[RankedFault], duty: Duty | None) -> Lives:
    return Lives()
