"""The little that a plan needs of each assessment: its survival, its costs and whether it can be planned for."""

from dataclasses import dataclass
from typing import Literal

from engine.assessment import Assessment, Survival
from engine.life.survival import NewUnit, new_unit_of
from signatures.schema.base import Context
from signatures.schema.knowledge import Knowledge
from signatures.schema.planning import rule_for

Standing = Literal["planned", "urgent", "no_year_built", "out_of_service", "no_survival_model", "not_assessed"]
CostSource = Literal["nameplate", "local", "placeholder"]


@dataclass(frozen=True, slots=True)
class Costs:
    replacement: float
    replacement_source: CostSource
    failure: float
    failure_source: CostSource
    rating_assumed: bool


@dataclass(frozen=True, slots=True)
class PlanUnit:
    """`costs` is None for a type of asset that has no survival model, and `survival` unless the unit is planned."""

    id: str
    type: str
    standing: Standing
    condition: str | None = None
    verdict: str = ""
    site: str = ""
    voltage_class: str = ""
    age_years: float | None = None
    currency: str = ""
    costs: Costs | None = None
    tolerable_chance: float = 1.0
    survival: Survival | None = None
    new_unit: NewUnit | None = None


def plan_unit(knowledge: Knowledge, assessment: Assessment) -> PlanUnit:
    """Return what the plan needs of one assessment."""
    planning, nameplate = knowledge.planning, assessment.nameplate
    kind = knowledge.asset_types[assessment.type].kind or assessment.type
    year, age_years = nameplate.get("year"), None
    if isinstance(year, float) and year <= assessment.as_of.year:
        age_years = assessment.as_of.year - year
    context = {
        **knowledge.settings.__dict__,
        **nameplate,
        "asset": assessment.id,
        "type": assessment.type,
        "kind": kind,
        "age_years": age_years,
    }
    has_model = assessment.type in knowledge.survival or kind in knowledge.survival
    standing = _standing(assessment, has_model, age_years)
    return PlanUnit(
        id=assessment.id,
        type=assessment.type,
        standing=standing,
        condition=assessment.condition,
        verdict=assessment.verdict,
        site=str(nameplate.get("site", "")),
        voltage_class=rule_for(planning.voltage_classes, context).title,
        age_years=age_years,
        currency=str(nameplate.get("currency", "")).strip(),
        costs=_costs(knowledge, context) if has_model else None,
        tolerable_chance=rule_for(planning.tolerable_chance, context).per_year,
        survival=assessment.survival if standing == "planned" else None,
        new_unit=new_unit_of(assessment, knowledge) if standing == "planned" else None,
    )


def is_placeholder(knowledge: Knowledge, setting: str) -> bool:
    """Return True if no local file sets this key of `planning`."""
    return f"planning.{setting}" not in knowledge.local


def _standing(assessment: Assessment, has_model: bool, age_years: float | None) -> Standing:
    if not assessment.in_service:
        return "out_of_service"
    if assessment.condition == "urgent":
        return "urgent"
    if assessment.survival:
        return "planned"
    return "no_year_built" if has_model and age_years is None else "no_survival_model"


def _costs(knowledge: Knowledge, context: Context) -> Costs:
    """The nameplate's costs win over the rules."""

    def source(name: str) -> CostSource:
        if name in context:
            return "nameplate"
        return "placeholder" if is_placeholder(knowledge, name) else "local"

    price = rule_for(knowledge.planning.replacement_cost, context)
    mva = float(context.get("mva") or price.assumed_mva or 0)
    replacement = float(context.get("replacement_cost") or price.amount + price.per_mva * mva)
    harm = rule_for(knowledge.planning.failure_cost, context)
    failure = float(context.get("failure_cost", harm.amount + harm.times_replacement * replacement) or 0)
    failure_source = source("failure_cost")
    if failure_source == "local" and harm.times_replacement and source("replacement_cost") == "placeholder":
        failure_source = "placeholder"
    rating_assumed = bool(price.per_mva) and "mva" not in context and "replacement_cost" not in context
    return Costs(replacement, source("replacement_cost"), failure, failure_source, rating_assumed)
