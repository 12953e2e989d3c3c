"""The parts whose end takes an asset out of service: their chances once all is mended, and if it is left as it is."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from engine.assessment import Repair
from engine.life.estimates import LifeEstimation
from engine.life.selection import resolved_rul_signatures
from engine.record.case import Case
from rul_models.arrays import Array
from rul_models.interface import Estimate, ModelError
from rul_models.registry import batch_estimator, estimate_life
from rul_models.survival import NEARLY_CERTAIN, YEARS
from signatures.schema.knowledge import Knowledge
from signatures.schema.survival import SurvivalRule

WEIGHED_YEARS = 30
"""What each open problem adds is compared over so many years."""
_WEIGHED_POINT = int(np.searchsorted(YEARS, WEIGHED_YEARS))
_RESULTS_COMPARED = 3
_LONGEST_GAP_YEARS = 100
_MOST_HAZARD_EXCUSED = -math.log(0.05)  # a part that is all but surely spent is not given the benefit of the doubt


@dataclass(slots=True)
class Rerun:
    """A part's life model on other inputs than those of its estimate in `life`."""

    model: str
    inputs: dict[str, Any]
    answer: Estimate = field(init=False)


@dataclass(slots=True)
class WearingPart:
    """One of a survival rule's `wear_out`, for one asset."""

    cause: str
    estimate: Estimate
    effects: dict[str, float] = field(default_factory=dict)
    """Repair -> the logarithm of how much faster the part ages without it."""
    confirmed: Rerun | None = None
    """Without the part of a sudden rise that no second sample has confirmed."""
    caveat: str = ""
    restored: Rerun | None = None
    """The same without faults, and with the results that upkeep will restore at their limits."""
    restored_by: str = ""


@dataclass(slots=True)
class WearOut:
    mended: dict[str, Array] = field(default_factory=dict)
    """Cause -> the chance that it has ended the asset's service, at `YEARS`."""
    if_left: dict[str, Array] = field(default_factory=dict)
    added_hazard: dict[str, float] = field(default_factory=dict)
    """Repair -> the hazard within `WEIGHED_YEARS` that it takes away."""


def estimate_for(signature_id: str, knowledge: Knowledge, estimates: list[Estimate]) -> Estimate | None:
    """Return the estimate of that signature, or of the last one that stands in for it."""
    signatures = resolved_rul_signatures(knowledge)
    for estimate in reversed(estimates):
        if signature_id in (estimate.signature, signatures[estimate.signature].based_on):
            return estimate
    return None


def wearing_parts(
    rule: SurvivalRule, estimation: LifeEstimation, estimates: list[Estimate], repairs: list[Repair]
) -> list[WearingPart]:
    """Return the parts that have a life in calendar years."""
    parts = []
    for cause, signature_id in rule.wear_out.items():
        estimate = estimate_for(signature_id, estimation.evidence.case.knowledge, estimates)
        if estimate and estimate.basis == "calendar":
            part = WearingPart(cause, estimate)
            if estimate.signature in estimation.inputs:
                _note_unconfirmed_rises(part, rule, estimation)
                _note_effects(part, rule, estimation, repairs)
                _note_upkeep(part, rule, estimation)
            parts.append(part)
    return parts


def _note_unconfirmed_rises(part: WearingPart, rule: SurvivalRule, estimation: LifeEstimation) -> None:
    key, trends = part.estimate.signature, estimation.evidence.case.record.trends
    inputs, held_back = estimation.inputs[key], {}
    for name, source in estimation.evidence.recipes[key].sources_of["results"].items():
        terms = rule.unconfirmed_rise.get(source.of)
        if terms is None or len(results := inputs.get(name, ())) < 2:
            continue
        if results[-1] <= max(terms.factor * results[-2], terms.counts_up_to):
            continue
        (previous_day, _), (latest_day, _) = trends[source.of][-2:]
        usual_rise = terms.factor_per_year ** min((latest_day - previous_day).days / 365, _LONGEST_GAP_YEARS)
        most = max(terms.factor * usual_rise * max(results[-1 - _RESULTS_COMPARED : -1]), terms.counts_up_to)
        if results[-1] > most:
            held_back[name], part.caveat = [*results[:-1], most], terms.caveat
    if held_back:
        part.confirmed = Rerun(part.estimate.model, inputs | held_back)


def _note_effects(part: WearingPart, rule: SurvivalRule, estimation: LifeEstimation, repairs: list[Repair]) -> None:
    evidence, key = estimation.evidence, part.estimate.signature
    if "faults" not in estimation.inputs[key]:
        return
    for name, effect in evidence.fault_effects(evidence.recipes[key]).items():
        if repair := rule.repair_that_ends(name, [each.id for each in repairs]):
            part.effects[repair] = part.effects.get(repair, 0.0) + math.log(effect.factor)


def _note_upkeep(part: WearingPart, rule: SurvivalRule, estimation: LifeEstimation) -> None:
    """Hold at its limit each input that upkeep will restore. The life then has no step where the upkeep begins."""
    evidence, key = estimation.evidence, part.estimate.signature
    at_limits = {}
    for name, source in evidence.recipes[key].sources_of["latest"].items():
        if source.of not in rule.repair_that_restores:
            continue
        finding = evidence.findings.by_exam.get(source.of)
        if finding and finding.above and (finding.number or 0) > (limit := min(finding.above.values())):
            at_limits[name], part.restored_by = limit, rule.repair_that_restores[source.of]
    if at_limits:
        inputs = part.confirmed.inputs if part.confirmed else estimation.inputs[key]
        part.restored = Rerun(part.estimate.model, inputs | at_limits)
        part.restored.inputs.pop("faults", None)


def rerun_models(parts: list[WearingPart]) -> None:
    """Answer the parts' reruns: those of one model in one call, if the model can do that."""
    by_model: dict[str, list[Rerun]] = {}
    for rerun in (each for part in parts for each in (part.confirmed, part.restored) if each):
        by_model.setdefault(rerun.model, []).append(rerun)
    for model, reruns in by_model.items():
        inputs, estimate_all = [rerun.inputs for rerun in reruns], batch_estimator(model)
        answers = estimate_all(inputs) if estimate_all else [estimate_life(model, **each) for each in inputs]
        for rerun, answer in zip(reruns, answers, strict=True):
            rerun.answer = answer


def wear_out_of(parts: list[WearingPart], case: Case) -> WearOut:
    """Return the chances that count, with each repair's part in the difference between them."""
    wear_out = WearOut()
    added = wear_out.added_hazard
    for part in parts:
        estimate = part.confirmed.answer if part.confirmed else part.estimate
        curve = estimate.chance_curve
        as_it_is = mended = _counted(estimate, estimate.chances_by(YEARS), case)
        if curve and curve.without_faults and any(part.effects.values()):
            mended = _counted(estimate, np.asarray(np.interp(YEARS, curve.years, curve.without_faults)), case)
            of_faults = _hazard_between(mended, as_it_is)
            for repair, weight in part.effects.items():
                added[repair] = added.get(repair, 0.0) + of_faults * weight / sum(part.effects.values())
        if part.restored:
            restored = _counted(estimate, part.restored.answer.chances_by(YEARS), case)
            added[part.restored_by] = added.get(part.restored_by, 0.0) + _hazard_between(restored, mended)
            mended = restored
        wear_out.mended[part.cause] = mended
        wear_out.if_left[part.cause] = as_it_is if mended is as_it_is else np.maximum(as_it_is, mended)
    return wear_out


def _hazard_between(better: Array, worse: Array) -> float:
    left_if_better, left_if_worse = (1 - min(each[_WEIGHED_POINT], NEARLY_CERTAIN) for each in (better, worse))
    return max(math.log(left_if_better / left_if_worse), 0.0)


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
