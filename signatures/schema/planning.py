"""The costs and the policy behind a replacement plan."""

from collections.abc import Sequence
from typing import Annotated, Self, TypeVar

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from signatures.schema.base import Context, Fraction, Section, When, applies

Money = Annotated[float, Field(ge=0, le=1e15)]


class PlanningRule(Section):
    when: When = {}


class ReplacementCost(PlanningRule):
    """The price of a new unit, installed: `amount` plus `per_mva` for each MVA of its rating."""

    amount: Money = 0
    per_mva: Money = 0
    assumed_mva: PositiveFloat | None = None
    """For a unit whose nameplate gives no rating."""

    @model_validator(mode="after")
    def _gives_a_price(self) -> Self:
        if not (self.amount or self.per_mva):
            raise ValueError("give amount, per_mva or both")
        if self.per_mva and self.assumed_mva is None:
            raise ValueError("per_mva needs assumed_mva, for a unit whose nameplate gives no rating")
        return self


class FailureCost(PlanningRule):
    """What an unplanned removal costs beyond the new unit: `amount` plus a multiple of the replacement cost."""

    amount: Money = 0
    times_replacement: NonNegativeFloat = Field(default=0, le=1e6)


class TolerableChance(PlanningRule):
    per_year: float = Field(gt=0, le=1)
    """Above this chance of leaving service, a unit is due whatever it costs. 1 leaves the choice to cost alone."""


class VoltageClass(PlanningRule):
    """Units that can share a spare."""

    title: str


class Planning(Section):
    """In each list, the first rule whose `when` fits the unit counts."""

    currency: str | None = Field(default=None, min_length=1, max_length=20)
    replacement_cost: list[ReplacementCost]
    failure_cost: list[FailureCost]
    tolerable_chance: list[TolerableChance]
    voltage_classes: list[VoltageClass]
    discount_rate: float = Field(ge=0.001, le=0.5)
    lead_time_years: float = Field(gt=0, le=10)
    """How long it takes to get a new unit. Spares must last that long."""
    spares_confidence: Fraction

    @model_validator(mode="after")
    def _covers_every_unit(self) -> Self:
        for name, rules in self.rule_lists().items():
            if not rules or rules[-1].when:
                raise ValueError(f"the last rule of {name} must have no `when`, so that every unit is covered")
        return self

    def rule_lists(self) -> dict[str, Sequence[PlanningRule]]:
        """Return each list of rules by its name."""
        return {name: value for name, value in self if isinstance(value, list)}


Rule = TypeVar("Rule", bound=PlanningRule)


def rule_for(rules: Sequence[Rule], context: Context) -> Rule:
    """Return the first rule that fits the unit."""
    return next(rule for rule in rules if applies(rule.when, context))
