"""Fault signatures, and the numbers that rank them."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, PositiveFloat, PositiveInt, StringConstraints, model_validator

from signatures.schema.base import Condition, Fraction, Id, Origin, ProblemKind, Section, When
from signatures.schema.gassing import GasPattern

Effectiveness = Literal["low", "medium", "high", "very_high"]
Severity = Literal["low", "medium", "high", "critical"]
SEVERITY_RANK: dict[str, int] = {severity: rank for rank, severity in enumerate(get_args(Severity))}
Likelihood = Literal["found", "likely", "possible", "too_little", "unlikely", "not_found"]
"""What people are told of a fault in place of its score. `too_little`: the pattern fits, but nothing is raised."""

FaultId = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*$", max_length=120)]
"""`component.fault`"""


class Feature(Section):
    value: str
    """The grade, or a word for it, at which the exam points to the fault."""
    effectiveness: Effectiveness
    model_labelled: bool = False
    """This project added it to a published signature."""


class Fault(Section):
    title: str
    description: str
    severity: Severity
    kind: ProblemKind = "fault"
    action: str
    outage: bool = False
    """Whether the action needs the asset out of service."""
    origin: Origin
    features: dict[Id, Feature] = Field(min_length=1)
    confirming_tests: dict[Id, str] = {}
    """The tests that an engineer would order, in order, each with what it shows."""
    by_products: list[Id] = []
    """Exams that this fault upsets without being shown by them. Once it is likely, they stop counting for others."""
    gas_patterns: list[GasPattern] | None = None
    """The patterns of dissolved gas that this fault can account for. Any pattern, if left out."""
    repaired_in: Id | None = None
    """The component that a repair of this fault is made on, where that is not the one in its id."""
    checks: list[Id] = []
    """What must follow its repair, once an inspection has found it: keys of `decision.standing.checks`."""
    prior: Fraction | None = None
    when: When = {}
    action_while_off: str = ""
    """Replaces an action that needs the unit in service, while it is off or must be."""

    def action_for(self, is_off: bool) -> str:
        return self.action_while_off if is_off and self.action_while_off else self.action


class Response(Section):
    """What a condition asks for when no rule says more."""

    title: str
    action: str
    act_within_days: PositiveInt | None = None
    retest_days: PositiveInt


class Ranking(Section):
    origin: Origin
    prior: Fraction
    leak: Fraction
    strengths: dict[Effectiveness, Fraction]
    weak_support: Fraction
    leak_per_worse_grade: Fraction
    repeat_weight: Fraction
    very_high_floor: Fraction
    by_product_leak: Fraction
    likely_score: Fraction
    possible_score: Fraction
    likelihood_titles: dict[Likelihood, str]
    severity_weights: dict[Severity, PositiveFloat]
    least_gain_bits: PositiveFloat
    responses: dict[Condition, Response]

    @model_validator(mode="after")
    def _tables_are_whole(self) -> Self:
        tables = {
            "strengths": Effectiveness,
            "severity_weights": Severity,
            "responses": Condition,
            "likelihood_titles": Likelihood,
        }
        for name, keys in tables.items():
            if missing := set(get_args(keys)) - set(getattr(self, name)):
                raise ValueError(f"{name} lacks {', '.join(sorted(missing))}")
        return self
