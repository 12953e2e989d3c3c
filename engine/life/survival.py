"""The headline life: the survival of the whole asset, and why the other estimates differ from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.assessment import Assessment, HealthScore, Survival
from engine.life.health import condition_ratio
from engine.life.selection import resolved_rul_signatures
from engine.record.case import Case
from engine.wording import listed, mid_sentence
from rul_models.arrays import Array
from rul_models.interface import Estimate, ModelError
from rul_models.intervals import chance_text, figure
from rul_models.registry import estimate_life
from rul_models.survival import CAUSE_YEARS, HORIZON_YEARS, NEARLY_CERTAIN, YEARS, Risks, SurvivalCurve, survival_curves
from rul_models.weibull import Lifetimes
from signatures.schema.base import Condition
from signatures.schema.knowledge import Knowledge
from signatures.schema.survival import SurvivalRule

_MOST_HAZARD_EXCUSED = -math.log(0.05)  # a part that is all but surely spent is not given the benefit of the doubt
_NOTABLE_FACTOR = 0.05  # a condition factor nearer to 1 than this is not worth a sentence


@dataclass(slots=True)
class _WearOut:
    chances: dict[str, Array] = field(default_factory=dict)
    """Cause -> the chance that it has ended the asset's service, at `YEARS`."""
    if_repaired: dict[str, Array] = field(default_factory=dict)
    """The same without the diagnosed faults, for the causes that those speed up."""
    signatures: set[str] = field(default_factory=set)
    drivers: list[str] = field(default_factory=list)


class NewUnit(NamedTuple):
    """What takes a unit out of service when nothing is known of its condition."""

    lifetimes: Lifetimes
    random_rate_per_year: float

    def in_service(self, years: Array) -> Array:
        """Return the chance that a new unit is in service after each of `years`."""
        return np.exp(-self.random_rate_per_year * years - self.lifetimes.hazard_ahead(0.0, years))


def new_unit_of(assessment: Assessment, knowledge: Knowledge) -> NewUnit | None:
    """Return the survival of a new unit like this one, or None if the asset has no survival."""
    rule = _rule_for(assessment.type, knowledge)
    by_age = _estimate_for(rule.lifetimes, knowledge, assessment.life) if rule else None
    return _new_unit(rule, by_age) if rule and by_age and assessment.survival else None


def _rule_for(type_id: str, knowledge: Knowledge) -> SurvivalRule | None:
    return knowledge.survival.get(type_id) or knowledge.survival.get(knowledge.asset_types[type_id].kind or type_id)


def _new_unit(rule: SurvivalRule, by_age: Estimate) -> NewUnit:
    lifetimes = Lifetimes(*(by_age.details[name] for name in Lifetimes._fields))
    own_lifetimes = by_age.signature != rule.lifetimes
    if own_lifetimes and rule.own_lifetimes_cover_all_causes:
        return NewUnit(lifetimes, 0.0)
    return NewUnit(lifetimes, rule.random_rate_per_year)


@dataclass(slots=True)
class SurvivalInputs:
    """What the survival of one asset is worked out from."""

    case: Case
    rule: SurvivalRule
    estimates: list[Estimate]
    by_age: Estimate
    condition: Condition
    wear_out: _WearOut
    risks: Risks


def survival_inputs(
    case: Case, estimates: list[Estimate], health: HealthScore | None, condition: Condition
) -> SurvivalInputs | None:
    """Return None without a year built, or for a type of asset that has no survival rule."""
    rule, age_years = _rule_for(case.asset.type, case.knowledge), case.number("age_years")
    by_age = _estimate_for(rule.lifetimes, case.knowledge, estimates) if rule else None
    if rule is None or by_age is None or age_years is None or by_age.model != "weibull":
        return None
    lifetimes, random_rate = _new_unit(rule, by_age)
    factor = condition_ratio(case, health) if health else 1.0
    factor = round(min(max(factor, rule.least_condition_factor), rule.most_condition_factor), 3)
    wear_out = _wear_out(rule, case, estimates)
    risks = Risks(lifetimes, age_years, random_rate, factor, wear_out.chances)
    return SurvivalInputs(case, rule, estimates, by_age, condition, wear_out, risks)


def estimate_survivals(assets: list[SurvivalInputs]) -> list[Survival]:
    """Return the survival of each asset. The curves of all are worked out in one call."""
    risks = [each for asset in assets for each in _risks_to_draw(asset)]
    curves = iter(survival_curves(risks) if risks else ())
    return [_survival(asset, curves) for asset in assets]


def _risks_to_draw(asset: SurvivalInputs) -> list[Risks]:
    """Return the risks as they stand, and then those with the faults put right, where that would change any."""
    if asset.condition == "urgent":
        return []
    if not asset.wear_out.if_repaired:
        return [asset.risks]
    return [asset.risks, replace(asset.risks, worn_out=asset.wear_out.chances | asset.wear_out.if_repaired)]


def _survival(asset: SurvivalInputs, curves: Iterator[SurvivalCurve]) -> Survival:
    """Return one asset's survival. It takes one curve for each of `_risks_to_draw`."""
    case, rule, wear_out = asset.case, asset.rule, asset.wear_out
    if asset.condition == "urgent":
        return Survival(summary=rule.while_urgent)
    curve = next(curves)
    p05, median, p95 = curve.percentiles_years
    survival = Survival(
        summary=_summary(curve),
        chance_1_year=curve.chance_within(1),
        chance_10_years=curve.chance_within(CAUSE_YEARS),
        median_years=median,
        p05_years=p05,
        p95_years=p95,
        causes=curve.causes,
        curve=curve.in_service,
        condition_factor=asset.risks.condition_factor,
        drivers=[*_drivers(case, asset.by_age, asset.risks), *wear_out.drivers],
        disagreements=_disagreements(rule, case, asset.estimates, median, wear_out.signatures),
        caveat=rule.while_alert if asset.condition == "alert" else "",
    )
    if wear_out.if_repaired:
        repaired = next(curves)
        survival.curve_if_repaired = repaired.in_service
        if (repaired_median := figure(repaired.percentiles_years[1], HORIZON_YEARS)) != figure(median, HORIZON_YEARS):
            survival.summary += f" With the diagnosed faults put right, it would be {repaired_median} years."
    return survival


def _estimate_for(signature_id: str, knowledge: Knowledge, estimates: list[Estimate]) -> Estimate | None:
    """Return the estimate of that signature, or of the last one that stands in for it."""
    signatures = resolved_rul_signatures(knowledge)
    for estimate in reversed(estimates):
        if signature_id in (estimate.signature, signatures[estimate.signature].based_on):
            return estimate
    return None


def _wear_out(rule: SurvivalRule, case: Case, estimates: list[Estimate]) -> _WearOut:
    wear_out = _WearOut()
    for cause, signature_id in rule.wear_out.items():
        estimate = _estimate_for(signature_id, case.knowledge, estimates)
        part = cause.replace("_", " ")
        if estimate is None or estimate.basis != "calendar":
            wear_out.drivers.append(f"The {part} has no estimate in calendar years, so its wear is not counted.")
            continue
        wear_out.signatures.add(estimate.signature)
        wear_out.chances[cause] = _counted(estimate, estimate.chances_by(YEARS), case)
        if (curve := estimate.chance_curve) and curve.without_faults:
            wear_out.if_repaired[cause] = _counted(
                estimate, np.asarray(np.interp(YEARS, curve.years, curve.without_faults)), case
            )
        if estimate.measured is False:
            wear_out.drivers.append(f"The {part} is untested, so only wear beyond what is typical at its age counts.")
    return wear_out


def _counted(estimate: Estimate, chances: Array, case: Case) -> Array:
    """Return the chances that count. For an untested part, other units' lifetimes already hold the typical wear."""
    if estimate.measured is not False:
        return chances
    beyond_typical = _hazard_from_today(chances) - _typical_hazard(estimate.model, case.number("age_years"))
    counted: Array = -np.expm1(-np.maximum(beyond_typical, 0.0))
    return counted


def _hazard_from_today(chances: Array) -> Array:
    """Return the cumulative hazard of a part that has life left today: nobody retires one that was never tested."""
    hazard: Array = -np.log1p(-np.minimum(chances, NEARLY_CERTAIN))
    return hazard - min(float(hazard[0]), _MOST_HAZARD_EXCUSED)


@lru_cache(maxsize=512)
def _typical_hazard(model: str, age_years: float | None) -> Array:
    """Return the hazard of a part of which only the age is known, or zeros if its model needs more than that."""
    try:
        return _hazard_from_today(estimate_life(model, age_years=age_years).chances_by(YEARS))
    except ModelError:
        return np.zeros(YEARS.size)


def _summary(curve: SurvivalCurve) -> str:
    one, ten = (chance_text(curve.chance_within(years)) for years in (1, CAUSE_YEARS))
    median = figure(curve.percentiles_years[1], HORIZON_YEARS)
    unit = "year" if median == "1" else "years"
    return (
        f"The chance of leaving service is {one} within a year and {ten} within ten years; "
        f"the median is {median} {unit}."
    )


def _drivers(case: Case, by_age: Estimate, risks: Risks) -> list[str]:
    random_rate, factor = risks.random_rate_per_year, risks.condition_factor
    drivers = [f"It is {case.number('age_years'):g} years old. The risk from age follows “{by_age.title}”."]
    if random_rate:
        drivers.append(f"Failures unrelated to age add {100 * random_rate:.2g} % a year.")
    if abs(factor - 1) >= _NOTABLE_FACTOR:
        drivers.append(f"Its health score makes the risk from age {factor:.2g} times that of a typical unit as old.")
    if case.context.get("in_service") is False:
        drivers.append("The unit is out of service: the figures are for its return today.")
    return drivers


def _disagreements(
    rule: SurvivalRule, case: Case, estimates: list[Estimate], median_years: float | None, counted: set[str]
) -> list[str]:
    """Return a sentence for each estimate that is far shorter than the median, and one for all that are longer."""
    median_years = HORIZON_YEARS if median_years is None else median_years
    signatures = resolved_rul_signatures(case.knowledge)
    sentences, longer = [], []
    for estimate in estimates:
        if signatures[estimate.signature].worsening:
            continue  # A part's time to its limit is no rival to the life of the whole.
        years = math.inf if estimate.rul_years.p50 is None else estimate.rul_years.p50
        if years * rule.disagreement_factor < median_years and estimate.signature not in counted:
            reason = signatures[estimate.signature].shorter_because or rule.shorter_because
            unit = "year" if figure(years) == "1" else "years"
            if estimate.basis == "rated":
                unit = f"rated {unit}"
            sentences.append(f"{estimate.title} gives {figure(years)} {unit}. {reason}")
        elif years > median_years * rule.disagreement_factor and estimate.basis == "calendar":
            longer.append(mid_sentence(estimate.title))
    if longer:
        sentences.append(f"These lives are longer than the service life: {listed(longer)}. {rule.longer_because}")
    return sentences
