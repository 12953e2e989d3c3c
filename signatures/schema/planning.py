"""The costs and the policy behind a replacement plan."""

from collections.abc import Sequence
from typing import Annotated, Self, TypeVar

from pydantic import Field, NonNegativeFloat, NonNegativeInt, PositiveFloat, model_validator

from signatures.schema.base import Context, Fraction, Id, Section, When, applies

Money = Annotated[float, Field(ge=0, le=1e15)]
DiscountRate = Annotated[float, Field(ge=0.001, le=0.5)]
LeadTime = Annotated[float, Field(gt=0, le=10)]
Multiple = Annotated[float, Field(ge=0, le=100)]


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


class WorkCost(Section):
    """The price of a repair: `amount`, or else a multiple of the unit's replacement cost."""

    amount: Money | None = None
    times_replacement: Multiple | None = None
    placeholder_times_replacement: Multiple = 0.05
    """Counts where neither of those is given, and is marked as a placeholder."""
    for_each_part: bool = False
    chance_beyond_repair: float = Field(default=0, ge=0, le=1)
    """That an urgent unit with such a fault must be replaced instead."""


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
    discount_rate: DiscountRate
    lead_time_years: LeadTime
    """How long it takes to get a new unit. Spares must last that long."""
    spares_confidence: Fraction
    spares_in_stock: dict[str, NonNegativeInt] = {}
    """By the title of the voltage class, beyond the assets that are marked `spare`."""
    repair_cost: dict[Id, WorkCost] = {}
    """By the key of a repair in `survival`, and `refurbishment`."""
    repair_of_compartment: dict[Id, Id] = {}
    """A kind of asset that has no survival -> the repair of its transformer that an alarm on it is priced as."""
    refurbishment_removes: float = Field(default=0, ge=0, lt=1)
    """The share of the hazard of age and condition that refurbishing takes away."""
    old_evidence_years: PositiveFloat = 3
    """A plan warns of an entry whose last test is older."""

    @model_validator(mode="after")
    def _covers_every_unit(self) -> Self:
        for name, rules in self.rule_lists().items():
            if not rules or rules[-1].when:
                raise ValueError(f"the last rule of {name} must have no `when`, so that every unit is covered")
        if unknown := self.spares_in_stock.keys() - {each.title for each in self.voltage_classes}:
            raise ValueError(f"spares_in_stock: there is no voltage class `{min(unknown)}`")
        return self

    def rule_lists(self) -> dict[str, Sequence[PlanningRule]]:
        """Return each list of rules by its name."""
        return {name: value for name, value in self if isinstance(value, list)}


Rule = TypeVar("Rule", bound=PlanningRule)


def rule_for(rules: Sequence[Rule], context: Context) -> Rule:
    """Return the first rule that fits the unit."""
    return next(rule for rule in rules if applies(rule.when, context))
