"""What a planner may choose for one plan, beyond its years and its budget."""

from typing import Annotated

from pydantic import Field, NonNegativeInt

from signatures.schema.base import Fraction, Section
from signatures.schema.planning import DiscountRate, LeadTime, Money

USUAL_CRITICALITY = "medium"
"""That of a unit whose nameplate gives none."""


class ClassPrice(Section):
    """The price of a new unit, installed: `amount` plus `per_mva` for each MVA of its rating."""

    amount: float = Field(ge=0.001, le=1e15)
    per_mva: Money = 0


class Policy(Section):
    """Prices and policy for one plan. What is left out comes from the knowledge base, and a nameplate's cost wins."""

    currency: str | None = Field(default=None, min_length=1, max_length=20)
    replacement_cost: dict[str, ClassPrice] = Field(default_factory=dict)
    """By the title of the voltage class."""
    failure_times_replacement: dict[str, Annotated[float, Field(ge=0, le=1e6)]] = Field(default_factory=dict)
    tolerable_chance: dict[str, Annotated[float, Field(gt=0, le=1)]] = Field(default_factory=dict)
    """These two are by criticality."""
    repair_cost: dict[str, Money] = Field(default_factory=dict)
    """By the id of the repair."""
    spares_in_stock: dict[str, Annotated[NonNegativeInt, Field(le=1_000_000)]] = Field(default_factory=dict)
    """By the title of the voltage class."""
    discount_rate: DiscountRate | None = None
    lead_time_years: LeadTime | None = None
    spares_confidence: Fraction | None = None


class Steering(Section):
    carry_over: bool = False
    """Whether money that one year does not spend goes to the next."""
    fund_urgent: bool = False
    """Whether the money for urgent units is set aside from the budget."""
    after_delivery: bool = False
    """Whether no unit is replaced before one that is ordered today could arrive."""
    pinned: dict[str, int] = Field(default_factory=dict)
    """Asset -> the year in which it is replaced, whatever the figures say."""
    excluded: tuple[str, ...] = ()
    """Assets that the plan does not replace."""
    policy: Policy = Policy()
