"""What each unit's replacement, failure and repairs cost, and where each amount comes from."""

from dataclasses import dataclass
from typing import Literal

from engine.assessment import Repair
from engine.planning.steering import USUAL_CRITICALITY, Policy
from engine.planning.units import PlanUnit
from signatures.schema.base import Context
from signatures.schema.knowledge import Knowledge
from signatures.schema.planning import Planning, WorkCost, rule_for

CostSource = Literal["nameplate", "plan", "local", "placeholder"]
REFURBISHMENT = "refurbishment"
"""Its key among the repairs' prices."""
_ANY_OTHER_REPAIR = "other_fault"


@dataclass(frozen=True, slots=True)
class WorkPrice:
    amount: float
    is_placeholder: bool


@dataclass(frozen=True, slots=True)
class Costs:
    """The prices of one unit, and the risk that is tolerable for it."""

    replacement: float
    replacement_source: CostSource
    failure: float
    failure_source: CostSource
    rating_assumed: bool
    tolerable_chance: float
    tolerable_is_placeholder: bool


def repair_titles(knowledge: Knowledge) -> dict[str, str]:
    """Return each repair's title by its key."""
    return {key: repair.title for rule in knowledge.survival.values() for key, repair in rule.repairs.items()}


class PriceList:
    """The knowledge base's costs and policy, with those of one plan laid over them."""

    def __init__(self, knowledge: Knowledge, policy: Policy) -> None:
        self._local, self.policy = knowledge.local, policy
        self.repair_titles = repair_titles(knowledge)
        settings = ("currency", "discount_rate", "lead_time_years", "spares_confidence")
        self._own = {name: value for name in settings if (value := getattr(policy, name)) is not None}
        in_stock = knowledge.planning.spares_in_stock | policy.spares_in_stock
        self.planning: Planning = knowledge.planning.model_copy(update=self._own | {"spares_in_stock": in_stock})

    def is_placeholder(self, setting: str) -> bool:
        """Return True if neither the plan nor a local file sets this key of `planning`."""
        return setting not in self._own and f"planning.{setting}" not in self._local

    def costs_of(self, unit: PlanUnit) -> Costs:
        """Return the unit's costs: from its nameplate, else from the plan's policy, else from the rules."""
        context = unit.context
        replacement, replacement_source, rating_assumed = self._replacement(unit)
        criticality = str(context.get("criticality") or USUAL_CRITICALITY)
        failure, failure_source = self._failure(context, criticality, replacement, replacement_source)
        own_limit = self.policy.tolerable_chance.get(criticality)
        limit = own_limit or rule_for(self.planning.tolerable_chance, context).per_year
        limit_is_placeholder = own_limit is None and self.is_placeholder("tolerable_chance")
        return Costs(
            replacement, replacement_source, failure, failure_source, rating_assumed, limit, limit_is_placeholder
        )

    def _replacement(self, unit: PlanUnit) -> tuple[float, CostSource, bool]:
        """Return the price, its source, and whether it rests on an assumed rating."""
        if stated := unit.context.get("replacement_cost"):
            return float(stated), "nameplate", False
        rule, own = rule_for(self.planning.replacement_cost, unit.context), self.policy.replacement_cost
        price = own.get(unit.voltage_class, rule)
        mva = float(unit.context.get("mva") or rule.assumed_mva or 0)
        source = "plan" if unit.voltage_class in own else self._source_of("replacement_cost")
        return price.amount + price.per_mva * mva, source, bool(price.per_mva) and "mva" not in unit.context

    def _failure(
        self, context: Context, criticality: str, price: float, price_source: CostSource
    ) -> tuple[float, CostSource]:
        if "failure_cost" in context:
            return float(context["failure_cost"] or 0), "nameplate"
        source: CostSource = "plan"
        amount, times = 0.0, self.policy.failure_times_replacement.get(criticality)
        if times is None:
            rule = rule_for(self.planning.failure_cost, context)
            amount, times, source = rule.amount, rule.times_replacement, self._source_of("failure_cost")
        if times and price_source == "placeholder":
            source = "placeholder"
        return amount + times * price, source

    def _source_of(self, setting: str) -> CostSource:
        return "placeholder" if self.is_placeholder(setting) else "local"

    def of_repair(self, repair: Repair, costs: Costs) -> WorkPrice:
        """Return the price of a repair, for all the parts that need it."""
        each = self.of_work(repair.id, costs)
        parts = len(repair.positions) if self.terms_of(repair.id).for_each_part else 1
        return WorkPrice(each.amount * max(parts, 1), each.is_placeholder)

    def of_work(self, key: str, costs: Costs) -> WorkPrice:
        """Return the price of one repair, or of the refurbishment."""
        terms = self.terms_of(key)
        amount = self.policy.repair_cost.get(key, terms.amount)
        if amount is not None:
            return WorkPrice(amount, False)
        if terms.times_replacement is None:
            return WorkPrice(terms.placeholder_times_replacement * costs.replacement, True)
        return WorkPrice(terms.times_replacement * costs.replacement, costs.replacement_source == "placeholder")

    def terms_of(self, key: str) -> WorkCost:
        """Return the terms of a repair. One that a local file adds without a price costs what any other fault does."""
        listed = self.planning.repair_cost
        return listed.get(key) or listed.get(_ANY_OTHER_REPAIR) or WorkCost()
