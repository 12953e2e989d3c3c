"""The headline life: the survival of the whole asset, and why the other estimates differ from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.assessment import Assessment, Repair, Survival, SurvivalIfLeft
from engine.life.estimates import LifeEstimation
from engine.life.repairs import new_repair
from engine.life.selection import resolved_rul_signatures
from engine.life.wear import condition_factors
from engine.life.wear_out import (
    WEIGHED_YEARS,
    WearingPart,
    estimate_for,
    rerun_models,
    wear_out_of,
    wearing_parts,
)
from engine.record.case import Case
from engine.wording import listed, mid_sentence
from rul_models.arrays import Array
from rul_models.interface import Estimate
from rul_models.intervals import chance_text, figure
from rul_models.survival import CAUSE_YEARS, HORIZON_YEARS, YEARS, Risks, SurvivalCurve, hazard_by_age, survival_curves
from rul_models.weibull import Lifetimes
from signatures.schema.base import Condition
from signatures.schema.knowledge import Knowledge
from signatures.schema.survival import SurvivalRule

_NOTABLE_FACTOR = 0.05  # a condition factor nearer to 1 than this is not worth a sentence
_NOTABLE_CHANCE = 0.01
_LEAST_ADDED_HAZARD = 0.002  # within `WEIGHED_YEARS`; less moves the median by about a month


class NewUnit(NamedTuple):
    """What takes a unit out of service when nothing is known of its condition."""

    lifetimes: Lifetimes
    random_rate_per_year: float

    def in_service(self, years: Array) -> Array:
        """Return the chance that a new unit is in service after each of `years`."""
        return np.exp(-self.random_rate_per_year * years - self.lifetimes.hazard_ahead(0.0, years))


def new_unit_of(assessment: Assessment, knowledge: Knowledge) -> NewUnit | None:
    """Return the survival of a new unit like this one, or None if the asset has no survival."""
    rule = survival_rule(assessment.type, knowledge)
    by_age = estimate_for(rule.lifetimes, knowledge, assessment.life) if rule else None
    return _new_unit(rule, by_age) if rule and by_age and assessment.survival else None


def survival_rule(type_id: str, knowledge: Knowledge) -> SurvivalRule | None:
    """Return the rule for this type of asset, or for the kind that it is one of."""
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
    age_years: float
    condition: Condition
    parts: list[WearingPart]
    repairs: list[Repair]


class _Futures(NamedTuple):
    """An asset's risks with its repairs made in time, and without them where that adds any."""

    mended: Risks
    if_left: Risks | None
    added_hazard: dict[str, float]
    """Repair -> the hazard within `WEIGHED_YEARS` that it takes away."""


def survival_inputs(
    estimation: LifeEstimation, estimates: list[Estimate], repairs: list[Repair], condition: Condition
) -> SurvivalInputs | None:
    """Return None without a year built, or for a type of asset that has no survival rule."""
    case = estimation.evidence.case
    rule, age_years = survival_rule(case.asset.type, case.knowledge), case.number("age_years")
    by_age = estimate_for(rule.lifetimes, case.knowledge, estimates) if rule else None
    if rule is None or by_age is None or age_years is None or by_age.model != "weibull":
        return None
    parts = [] if condition == "urgent" else wearing_parts(rule, estimation, estimates, repairs)
    return SurvivalInputs(case, rule, estimates, by_age, age_years, condition, parts, repairs)


def estimate_survivals(assets: list[SurvivalInputs]) -> list[tuple[Survival, list[Repair]]]:
    """Return each asset's survival, and the repairs that it counts on. The curves of all are worked out in one call."""
    rerun_models([part for asset in assets for part in asset.parts])
    futures = [None if asset.condition == "urgent" else _futures(asset) for asset in assets]
    risks = [each for future in futures if future for each in (future.mended, future.if_left) if each]
    curves = iter(survival_curves(risks) if risks else ())
    return [
        _survival(asset, future, curves) if future else (Survival(asset.rule.while_urgent), asset.repairs)
        for asset, future in zip(assets, futures, strict=True)
    ]


def _futures(asset: SurvivalInputs) -> _Futures:
    rule, age_years = asset.rule, asset.age_years
    lifetimes, random_rate = _new_unit(rule, asset.by_age)
    wear_out = wear_out_of(asset.parts, asset.case)
    of_oil = next((repair.id for repair in asset.repairs if repair.kind == "oil"), None)
    factor, factor_if_left = condition_factors(asset.case, rule, age_years, oil_is_left=of_oil is not None)
    fault_rate = sum(repair.hazard_per_year for repair in asset.repairs)
    mended = Risks(lifetimes, age_years, random_rate, factor, wear_out.mended, fault_rate, rule.mended_within_years)

    added, rate_if_left = wear_out.added_hazard, 0.0
    for repair in asset.repairs:
        rate = repair.hazard_per_year + rule.repairs[repair.id].hazard_of_neglect_per_year
        added[repair.id] = added.get(repair.id, 0.0) + rate * WEIGHED_YEARS
        rate_if_left += rate
    if of_oil and factor_if_left > factor:
        by_age = float(np.interp(WEIGHED_YEARS, YEARS, hazard_by_age(lifetimes, age_years)))
        added[of_oil] += (factor_if_left - factor) * by_age
    added = {key: hazard for key, hazard in added.items() if hazard >= _LEAST_ADDED_HAZARD}
    if not added:
        return _Futures(mended, None, {})
    if_left = Risks(lifetimes, age_years, random_rate, factor_if_left, wear_out.if_left, rate_if_left)
    return _Futures(mended, if_left, added)


def _survival(
    asset: SurvivalInputs, futures: _Futures, curves: Iterator[SurvivalCurve]
) -> tuple[Survival, list[Repair]]:
    """Return one asset's survival and repairs. It takes a curve for each of the futures."""
    curve = next(curves)
    left = next(curves) if futures.if_left else curve
    listed_already = {repair.id for repair in asset.repairs}
    repairs = asset.repairs + [new_repair(asset.rule, key) for key in futures.added_hazard if key not in listed_already]
    p05, median, p95 = curve.percentiles_years
    counted = {part.estimate.signature for part in asset.parts}
    survival = Survival(
        summary=_summary(curve, left),
        chance_1_year=curve.chance_within(1),
        chance_10_years=curve.chance_within(CAUSE_YEARS),
        median_years=median,
        p05_years=p05,
        p95_years=p95,
        causes=curve.causes,
        curve=curve.in_service,
        curve_if_repaired=_without_fault(curve, futures.mended) if futures.if_left else None,
        condition_factor=futures.mended.condition_factor,
        drivers=_drivers(asset, futures.mended),
        disagreements=_disagreements(asset.rule, asset.case, asset.estimates, median, counted),
        caveat=_caveat(asset),
        if_left=_if_left(left, futures.added_hazard) if repairs else None,
    )
    return survival, repairs


def _caveat(asset: SurvivalInputs) -> str:
    sentences = [asset.rule.while_alert] if asset.condition == "alert" else []
    for part in asset.parts:
        if part.confirmed and _is_far_shorter(part.estimate, part.confirmed.answer):
            sentences.append(part.caveat)
    return " ".join(sentences)


def _is_far_shorter(one: Estimate, other: Estimate) -> bool:
    return one.chance_within(CAUSE_YEARS) > other.chance_within(CAUSE_YEARS) + _NOTABLE_CHANCE


def _without_fault(curve: SurvivalCurve, risks: Risks) -> list[float]:
    if not risks.fault_rate_per_year:
        return curve.in_service
    of_fault = risks.fault_rate_per_year * np.minimum(np.arange(len(curve.in_service)), risks.fault_years)
    in_service: list[float] = np.minimum(np.exp(of_fault) * curve.in_service, 1.0).round(5).tolist()
    return in_service


def _if_left(curve: SurvivalCurve, added_hazard: dict[str, float]) -> SurvivalIfLeft:
    in_all = sum(added_hazard.values())
    return SurvivalIfLeft(
        chance_1_year=curve.chance_within(1),
        chance_10_years=curve.chance_within(CAUSE_YEARS),
        median_years=curve.percentiles_years[1],
        curve=curve.in_service,
        shares={key: round(hazard / in_all, 4) for key, hazard in added_hazard.items()},
    )


def _summary(curve: SurvivalCurve, if_left: SurvivalCurve) -> str:
    one, ten = (chance_text(curve.chance_within(years)) for years in (1, CAUSE_YEARS))
    median = _median_text(curve)
    summary = (
        f"The chance of leaving service is {one} within a year and {ten} within ten years; the median is {median}."
    )
    if if_left is not curve and _median_text(if_left) != median:
        summary += f" That is with its problems put right in time. If left as it is: {_median_text(if_left)}."
    return summary


def _median_text(curve: SurvivalCurve) -> str:
    median = figure(curve.percentiles_years[1], HORIZON_YEARS)
    return "1 year" if median == "1" else f"{median} years"


def _drivers(asset: SurvivalInputs, risks: Risks) -> list[str]:
    random_rate, factor = risks.random_rate_per_year, risks.condition_factor
    drivers = [f"It is {asset.age_years:g} years old. The risk from age follows “{asset.by_age.title}”."]
    if random_rate:
        drivers.append(f"Failures unrelated to age add {100 * random_rate:.2g} % a year.")
    if abs(factor - 1) >= _NOTABLE_FACTOR:
        drivers.append(
            f"Its duty and its years of oil and furan results make the risk from age {factor:.2g} times the typical."
        )
    if risks.fault_rate_per_year:
        drivers.append(
            f"An active fault adds {100 * risks.fault_rate_per_year:.2g} % a year until it is mended or quiet. "
            "That figure is model-labelled."
        )
    if asset.case.context.get("in_service") is False:
        drivers.append("The unit is out of service: the figures are for its return today.")
    estimates = {part.cause: part.estimate for part in asset.parts}
    for cause in asset.rule.wear_out:
        name = cause.replace("_", " ")
        if cause not in estimates:
            drivers.append(f"The {name} has no estimate in calendar years, so its wear is not counted.")
        elif estimates[cause].measured is False:
            drivers.append(f"The {name} is untested, so only wear beyond what is typical at its age counts.")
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
