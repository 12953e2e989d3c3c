"""The little that a plan needs of each assessment: its survival, its repairs and whether it can be planned for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from engine.assessment import Assessment, Repair, Survival
from engine.life.survival import NewUnit, new_unit_of, survival_rule
from signatures.schema.base import Context
from signatures.schema.knowledge import Knowledge
from signatures.schema.planning import rule_for

Standing = Literal["planned", "urgent", "no_year_built", "out_of_service", "no_survival_model", "not_assessed"]


@dataclass(frozen=True, slots=True)
class PlanUnit:
    """One asset, before any price is put on it."""

    id: str
    type: str
    standing: Standing
    condition: str | None = None
    verdict: str = ""
    site: str = ""
    voltage_class: str = ""
    age_years: float | None = None
    currency: str = ""
    context: Context = field(default_factory=dict)
    """What the rules of `planning` are tested against."""
    has_price: bool = False
    """False for a type of asset that has no survival model."""
    survival: Survival | None = None
    """This and the next are None without a survival curve."""
    new_unit: NewUnit | None = None
    repairs: list[Repair] = field(default_factory=list)
    last_tested: date | None = None
    is_sound_spare: bool = False
    is_pressing: bool = False
    """It has an alarm or an instruction."""
    pressing_parts: tuple["PlanUnit", ...] = ()
    """Its compartments that have one. Only `with_their_parts` fills it in."""


def plan_unit(knowledge: Knowledge, assessment: Assessment) -> PlanUnit:
    """Return what the plan needs of one assessment."""
    nameplate = assessment.nameplate
    year, age_years = nameplate.get("year"), None
    if isinstance(year, float) and year <= assessment.as_of.year:
        age_years = assessment.as_of.year - year
    context = {
        **knowledge.settings.__dict__,
        **nameplate,
        "asset": assessment.id,
        "type": assessment.type,
        "kind": knowledge.asset_types[assessment.type].kind or assessment.type,
        "age_years": age_years,
    }
    has_model = survival_rule(assessment.type, knowledge) is not None
    has_curve = bool(assessment.survival and assessment.survival.curve)
    is_pressing = assessment.condition in ("alert", "urgent") or bool(assessment.instructions)
    return PlanUnit(
        id=assessment.id,
        type=assessment.type,
        standing=_standing(assessment, has_model, age_years),
        condition=assessment.condition,
        verdict=assessment.verdict,
        site=str(nameplate.get("site", "")),
        voltage_class=rule_for(knowledge.planning.voltage_classes, context).title,
        age_years=age_years,
        currency=str(nameplate.get("currency", "")).strip(),
        context=context,
        has_price=has_model,
        survival=assessment.survival if has_curve else None,
        new_unit=new_unit_of(assessment, knowledge) if has_curve else None,
        repairs=assessment.repairs,
        last_tested=assessment.last_tested,
        is_sound_spare=nameplate.get("spare") is True and not assessment.in_service and not is_pressing,
        is_pressing=is_pressing,
    )


def with_their_parts(fleet: Sequence[PlanUnit]) -> list[PlanUnit]:
    """Return the units, each with its pressing compartments. A transformer cannot be used without them."""
    parts = defaultdict(list)
    for unit in fleet:
        if unit.is_pressing and unit.context.get("parent", unit.id) != unit.id:
            parts[str(unit.context["parent"])].append(unit)
    return [
        replace(unit, pressing_parts=tuple(parts[unit.id]), is_sound_spare=False) if unit.id in parts else unit
        for unit in fleet
    ]


def _standing(assessment: Assessment, has_model: bool, age_years: float | None) -> Standing:
    if not assessment.in_service:
        return "out_of_service"
    if assessment.condition == "urgent":
        return "urgent"
    if assessment.survival:
        return "planned"
    return "no_year_built" if has_model and age_years is None else "no_survival_model"
