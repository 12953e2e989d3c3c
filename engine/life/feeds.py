"""Gathers a model's inputs from an asset, as its RUL signature directs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any

from engine.assessment import RankedFault, Trend
from engine.grading.findings import Findings
from engine.life.recipes import Recipe, Source
from engine.record.case import Case
from rul_models.paper.life_inputs import HIGHEST_FAULT_RISE_K, FaultEffect, MaterialFit
from rul_models.paper.material_fits import material_fit
from signatures.schema.life import FaultEffectRule

_DAYS_PER_YEAR = 365.25
_NOTHING: Mapping[str, Any] = {}


@dataclass(slots=True)
class LifeEvidence:
    """All that a signature can draw on."""

    case: Case
    findings: Findings
    duty: dict[str, Any] = field(default_factory=dict)
    likely_faults: list[RankedFault] = field(default_factory=list)
    recipes: dict[str, Recipe] = field(default_factory=dict)
    """Of the signatures that apply to the asset."""
    given_trends: dict[str, Trend] = field(default_factory=dict)
    """Exam -> the results to use in place of the record's."""

    def lacking(self, recipe: Recipe, taken: dict[str, Any] | None = None) -> list[str]:
        """Return, in the signature's words, what it needs and the asset does not have.

        What is found on the way is put into `taken`, so that `inputs` need not fetch it again.
        """
        lacking, taken = [], {} if taken is None else taken
        for need in recipe.needs:
            for name in need.inputs:
                taken[name] = self._take(recipe, recipe.sources[name])
                if taken[name] is not None:
                    break
            else:
                lacking.append(need.words)
        return lacking

    def inputs(self, recipe: Recipe, taken: Mapping[str, Any] = _NOTHING) -> dict[str, Any]:
        """Return the model's inputs. The signature's parameters are defaults, and the asset's own values win."""
        inputs = dict(recipe.parameters)
        for name, source in recipe.sources.items():
            if source.take == "duty" and not self.duty:
                continue  # Most assets have no load, and many inputs come from it.
            value = taken[name] if name in taken else self._take(recipe, source)
            if value is not None:
                inputs[name] = value
        if effects := self.fault_effects(recipe):
            inputs["faults"] = list(effects.values())
        if "cooling" in effects and "sound_hot_spot_c" in self.duty:
            # The measured excess comes in as the fault's effect, so that putting the cooling right takes it away.
            heated = [name for name, source in recipe.sources.items() if source.of == "equivalent_hot_spot_c"]
            inputs |= dict.fromkeys(heated, self.duty["sound_hot_spot_c"])
        if recipe.calibrating and (fits := self.material_fits(recipe)):
            inputs["material_fits"] = fits
        return inputs

    def input(self, recipe: Recipe, name: str) -> Any:
        value = self._take(recipe, source) if (source := recipe.sources.get(name)) else None
        return recipe.parameters.get(name) if value is None else value

    def material_fits(self, recipe: Recipe) -> list[MaterialFit]:
        """Return the laboratory fits that apply to this asset and bear on the signature's life."""
        others = [self.recipes[key].signature for key in recipe.calibrating if key in self.recipes]
        fits = [material_fit(other.title, other.model, other.parameters) for other in others]
        return [fit for fit in fits if fit]

    def fault_effects(self, recipe: Recipe) -> dict[str, FaultEffect]:
        """Return the worst effect for each remedy: a dead fan and a blocked radiator do not heat the oil twice.

        An effect that has no remedy is listed under its fault.
        """
        worst: dict[str, FaultEffect] = {}
        for fault in self.likely_faults if recipe.signature.fault_effects else ():
            rule = recipe.signature.fault_effects.get(fault.id)
            if rule is None or not self._adds_to_inputs(recipe, rule, fault):
                continue
            rise_k = rule.hot_spot_rise_k
            if rule.remedy == "cooling":
                rise_k = min(max(self.duty.get("lost_cooling_k", rise_k), 0.0), HIGHEST_FAULT_RISE_K)
            effect = FaultEffect(name=fault.title, rate_factor=rule.rate_factor, hot_spot_rise_k=rise_k)
            key = rule.remedy or fault.id
            if key not in worst or effect.factor > worst[key].factor:
                worst[key] = effect
        return worst

    def _adds_to_inputs(self, recipe: Recipe, rule: FaultEffectRule, fault: RankedFault) -> bool:
        """Return False where the fault is shown only by what the model is given anyway."""
        if rule.unless_input and self.input(recipe, rule.unless_input) is not None:
            return False
        if not rule.supported_by:
            return True
        exams, logged = self.case.knowledge.exams, "logged_years" in self.duty
        evidence = set(rule.supported_by).intersection(fault.supporting)
        return any(not (logged and exams[exam].from_series) for exam in evidence)

    def _take(self, recipe: Recipe, source: Source) -> Any:
        name = source.of
        match source.take:
            case "nameplate":
                value = self.case.context.get(name)
                return source.words.get(value, value) if isinstance(value, str) else value
            case "duty":
                return self.duty.get(name)
            case "treatments":
                return self._treatments_years_ago() or None
            case "oil_age":
                return min(self._treatments_years_ago(), default=self.case.number("age_years"))
            case "limit":
                limit = self.case.profile.limits.get(name)
                return limit and limit.above.get("abnormal", limit.below.get("abnormal"))
            case "calculated":
                finding = self.findings.by_exam.get(name)
                return finding and self.case.knowledge.exams[finding.method or name].is_derived
            case "latest" | "age_at_latest" | "treated_before":
                return self._of_latest(source.take, name)
            case _:
                return self._of_trend(source.take, self._trend(recipe, name))

    def _of_latest(self, take: str, exam_id: str) -> float | bool | None:
        finding, trend = self.findings.by_exam.get(exam_id), self.case.record.trends.get(exam_id)
        if finding and isinstance(finding.value, int | float):
            when, value = self.findings.when[exam_id], finding.value
        elif trend:
            when, value = trend[-1]
        else:
            return None
        if take == "latest":
            return value
        years_ago, age_years = self._years_ago([when])[0], self.case.number("age_years")
        if take == "treated_before":
            return any(treated >= years_ago for treated in self._treatments_years_ago())
        return None if age_years is None else max(age_years - years_ago, 0.0)

    def _trend(self, recipe: Recipe, exam_id: str) -> Trend:
        record, signature = self.case.record, recipe.signature
        trend = record.fresh_trend(exam_id) if signature.since_restart else record.trends.get(exam_id, [])
        trend = self.given_trends.get(exam_id, trend)
        return trend if signature.least_results == 1 or _covers_days(trend, signature.least_results) else []

    def _of_trend(self, take: str, trend: Trend) -> list[float] | None:
        if not trend or take == "results":
            return [value for _, value in trend] or None
        today = self.case.as_of.toordinal()
        if take == "years_ago":
            return [(today - when.toordinal()) / _DAYS_PER_YEAR for when, _ in trend]
        now_years = self.case.number("age_years") if take == "ages" else 0.0
        if now_years is None:
            return None
        return [now_years - (today - when.toordinal()) / _DAYS_PER_YEAR for when, _ in trend]

    def _treatments_years_ago(self) -> list[float]:
        kinds = self.case.knowledge.events
        days = [e.date for e in self.case.record.events if e.kind in kinds and kinds[e.kind].removes_furans]
        return self._years_ago([datetime.combine(day, time.min) for day in days])

    def _years_ago(self, moments: list[datetime]) -> list[float]:
        today = self.case.as_of.toordinal()
        return [(today - moment.toordinal()) / _DAYS_PER_YEAR for moment in moments]


def _covers_days(trend: Trend, least_days: int) -> bool:
    """Return True if the results are from at least so many different days."""
    days = set()
    for when, _ in trend:
        days.add(when.date())
        if len(days) >= least_days:
            return True
    return False
