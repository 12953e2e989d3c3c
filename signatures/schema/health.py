"""Tables of the CNAIM health score."""

from typing import Self

from pydantic import PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import Condition, Id, Origin, Section, When
from signatures.schema.life import Alarm


class Steps(Section):
    """`values[i]` holds up to and including `up_to[i]`; the last value holds beyond."""

    up_to: list[float]
    values: list[float]

    @model_validator(mode="after")
    def _is_a_staircase(self) -> Self:
        if len(self.values) != len(self.up_to) + 1 or self.up_to != sorted(self.up_to):
            raise ValueError("give rising bounds, and one value more than bounds")
        return self


class ScoredExam(Steps):
    weight: PositiveFloat


class NormalLife(Section):
    when: When = {}
    years: PositiveFloat


class HealthClass(Section):
    title: str
    when: When
    normal_life: list[NormalLife]
    failure_k: PositiveFloat
    duty: dict[Id, Steps]
    oil: dict[Id, ScoredExam] = {}
    oil_factor: Steps | None = None
    oil_collar: Steps | None = None
    gas: dict[Id, ScoredExam] = {}
    gas_change_factor: Steps | None = None
    furan_exam: Id | None = None


class HealthScoring(Section):
    origin: Origin
    tests_when: When
    """The assets whose oil, gas and furan results count; others are scored by age and duty alone."""
    oil_tests: PositiveInt
    """How many tests make a whole oil score. Fewer can worsen the score, but not improve it."""
    new_score: PositiveFloat
    end_of_life_score: PositiveFloat
    score_cap: PositiveFloat
    forecast_cap: PositiveFloat
    failure_c: PositiveFloat
    failure_floor_score: PositiveFloat
    factor_divider: PositiveFloat
    location: dict[Id, Steps]
    location_increment: float
    indoor_floor: PositiveFloat
    indoor_share: PositiveFloat
    gas_collar_divider: PositiveFloat
    furan_factor: Steps
    furan_collar: tuple[float, float]
    ageing_reduction: tuple[float, float, float]
    """Scores between which the forecast is slowed, and by how much at the upper one."""
    bands: dict[str, float]
    """Band -> the score at which it starts."""
    classes: dict[Id, HealthClass]
    """The first whose `when` holds is used."""


class Priority(Section):
    origin: Origin
    criticality_weights: dict[str, PositiveFloat]
    out_of_service_weight: PositiveFloat
    paper_risk: dict[Condition, float]
    """Where a local file sets this, it replaces `alarm.chance` in every signature of the `paper_life` model."""
    paper_alarm: Alarm
    """For a local headline signature of that model that states no alarm."""
