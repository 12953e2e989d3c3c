"""Hands an asset to the life models that its RUL signatures name."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.assessment import RankedFault, SkippedLife
from engine.dates import day
from engine.grading.findings import Findings, grade_rank
from engine.life.duty import AssetDuty, duty_quantities, thermal_duty
from engine.life.feeds import LifeEvidence
from engine.life.parts import part_lives
from engine.life.recipes import Recipe
from engine.life.selection import applicable_recipes, check_rul_signatures, whole_unit_signatures
from engine.life.series_exams import grade_duty
from engine.life.survival import estimate_survival
from engine.record.case import Case
from engine.stages import Request, Staged
from engine.wording import listed, mid_sentence
from rul_models.interface import Estimate, ModelError, copy_with
from rul_models.registry import batch_estimator, estimate_life
from signatures.schema.base import CONDITION_RANK

__all__ = [
    "AssetDuty",
    "Lives",
    "check_rul_signatures",
    "estimate_lives",
    "estimate_survival",
    "grade_duty",
    "thermal_duty",
]


@dataclass(slots=True)
class Lives:
    estimates: list[Estimate] = field(default_factory=list)
    """The headline first."""
    skipped: list[SkippedLife] = field(default_factory=list)


def gather_evidence(case: Case, findings: Findings, faults: list[RankedFault], duty: AssetDuty | None) -> LifeEvidence:
    likely = [fault for fault in faults if fault.score >= case.knowledge.ranking.likely_score]
    recipes = applicable_recipes(case, [fault.id for fault in likely])
    return LifeEvidence(case, findings, duty_quantities(case, duty), likely, recipes)


def estimate_lives(case: Case, findings: Findings, faults: list[RankedFault], duty: AssetDuty | None) -> Staged[Lives]:
    """Run every signature that applies. Each gives an estimate or a reason, and one that fails stops no other."""
    evidence, lives = gather_evidence(case, findings, faults, duty), Lives()
    signatures, recipes = whole_unit_signatures(case.knowledge), evidence.recipes
    lacking = {key: evidence.lacking(recipes[key]) for key in signatures if key in recipes}
    inputs = {key: evidence.inputs(recipes[key]) for key in lacking if not lacking[key]}
    estimates = {}
    for key, signature in signatures.items():
        if key in inputs:
            try:
                estimates[key] = yield from _run_model(signature.model, inputs[key])
            except ModelError as error:
                lives.skipped.append(SkippedLife(key, signature.title, str(error)))
                case.warnings.append(f"No estimate for {mid_sentence(signature.title)}: {error}")
            continue
        if key in lacking:
            lives.skipped.append(SkippedLife(key, signature.title, f"Needs {'; '.join(lacking[key])}."))
        yield  # In place of the model's stage, so that all assets reach the next model together.
    yield
    for key, estimate in estimates.items():
        signature, history = signatures[key], estimate.thermal_history
        if history and duty:
            history = replace(history, start=duty.start)
        warnings = estimate.warnings + _stale_inputs(recipes[key], findings)
        if caveat := caveat_for(recipes[key], findings, faults):
            warnings.insert(0, caveat)
        lives.estimates.append(
            copy_with(
                estimate,
                signature=key,
                title=signature.title,
                headline=signature.headline and not lives.estimates,
                caveat=caveat,
                warnings=warnings,
                thermal_history=history,
            )
        )
    of_parts, failed = part_lives(case, recipes, faults)
    return Lives(lives.estimates + of_parts, lives.skipped + failed)


def _run_model(model: str, inputs: dict[str, Any]) -> Staged[Estimate]:
    """Run a model in one stage: for all assets in one call, if it can do that."""
    if estimate_all := batch_estimator(model):
        estimate: Estimate = yield Request(estimate_all, inputs)
        return estimate
    yield
    return estimate_life(model, **inputs)


def caveat_for(recipe: Recipe, findings: Findings, faults: list[RankedFault]) -> str:
    """Return why a long life must not be read as safety, or an empty text."""
    serious = [
        mid_sentence(fault.title)
        for fault in faults
        if CONDITION_RANK[fault.condition] >= CONDITION_RANK["alert"] and fault.id != recipe.signature.describes_fault
    ]
    if serious:
        suspected = "; ".join(serious[:2])
        return f"This figure covers wear alone and does not mean that the unit is safe. Suspected: {suspected}."
    for exam_id in recipe.exams:
        finding = findings.by_exam.get(exam_id)
        if finding and isinstance(finding.value, str) and grade_rank(finding) > 0:
            title = findings.case.knowledge.exams[finding.exam].title
            return f"{title} is recorded as {finding.grade} with no number, so this estimate cannot use it."
    return ""


def _stale_inputs(recipe: Recipe, findings: Findings) -> list[str]:
    stale = []
    for exam_id in recipe.latest_exams:
        finding = findings.by_exam.get(exam_id)
        if finding and finding.stale and finding.date:
            title = findings.case.knowledge.exams[finding.exam].title
            stale.append(f"{mid_sentence(title)} ({day(finding.date)})")
    return [f"These results are out of date, but were used: {listed(stale)}."] if stale else []
