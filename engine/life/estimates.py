"""Hands an asset to the life models that its RUL signatures name."""

from dataclasses import dataclass, field, replace
from typing import Any

from engine.assessment import RankedFault, SkippedLife
from engine.dates import day
from engine.grading.findings import Findings, grade_rank
from engine.life.duty import AssetDuty, duty_quantities
from engine.life.feeds import LifeEvidence
from engine.life.parts import part_lives
from engine.life.recipes import Recipe
from engine.life.selection import applicable_recipes, whole_unit_signatures
from engine.record.case import Case
from engine.stages import answers_or_errors
from engine.wording import listed, mid_sentence
from rul_models.interface import Estimate, ModelError, copy_with
from rul_models.registry import batch_estimator, estimate_life
from signatures.schema.base import CONDITION_RANK
from signatures.schema.knowledge import Knowledge


@dataclass(slots=True)
class Lives:
    estimates: list[Estimate] = field(default_factory=list)
    """The headline first."""
    skipped: list[SkippedLife] = field(default_factory=list)


def gather_evidence(case: Case, findings: Findings, faults: list[RankedFault], duty: AssetDuty | None) -> LifeEvidence:
    likely = [fault for fault in faults if fault.score >= case.knowledge.ranking.likely_score]
    recipes = applicable_recipes(case, [fault.id for fault in likely])
    return LifeEvidence(case, findings, duty_quantities(case, duty), likely, recipes)


class LifeEstimation:
    """The life estimates of one asset in the making: its models' inputs, and then what the models made of them."""

    def __init__(self, findings: Findings, faults: list[RankedFault], duty: AssetDuty | None) -> None:
        self._findings, self._faults, self._duty = findings, faults, duty
        feeds = self.evidence = gather_evidence(findings.case, findings, faults, duty)
        self._recipes = feeds.recipes
        self._lacking: dict[str, list[str]] = {}
        self.inputs: dict[str, dict[str, Any]] = {}
        for key in whole_unit_signatures(findings.case.knowledge):
            if recipe := self._recipes.get(key):
                taken: dict[str, Any] = {}
                self._lacking[key] = feeds.lacking(recipe, taken)
                if not self._lacking[key]:
                    self.inputs[key] = feeds.inputs(recipe, taken)
        self.answers: dict[str, Estimate | Exception] = {}

    def conclude(self) -> Lives:
        """Return an estimate or a reason for every signature that applies. A model that refuses stops no other."""
        case, lives = self._findings.case, Lives()
        for key, lacking in self._lacking.items():
            title, answer = self._recipes[key].signature.title, self.answers.get(key)
            if answer is None:
                lives.skipped.append(SkippedLife(key, title, f"Needs {'; '.join(lacking)}."))
            elif isinstance(answer, ModelError):
                lives.skipped.append(SkippedLife(key, title, str(answer)))
                case.warnings.append(f"No estimate for {mid_sentence(title)}: {answer}")
            elif isinstance(answer, Exception):
                raise answer
            else:
                lives.estimates.append(self._labelled(key, answer, is_first=not lives.estimates))
        of_parts, failed = part_lives(case, self._recipes, self._faults)
        return Lives(lives.estimates + of_parts, lives.skipped + failed)

    def _labelled(self, key: str, estimate: Estimate, is_first: bool) -> Estimate:
        """Return a model's estimate with its signature's title, and with what a reader must know of its inputs."""
        recipe, history = self._recipes[key], estimate.thermal_history
        if history and self._duty:
            history = replace(history, start=self._duty.start)
        warnings = estimate.warnings + _stale_inputs(recipe, self._findings)
        if caveat := caveat_for(recipe, self._findings, self._faults):
            warnings.insert(0, caveat)
        return copy_with(
            estimate,
            signature=key,
            title=recipe.signature.title,
            headline=recipe.signature.headline and is_first,
            caveat=caveat,
            warnings=warnings,
            thermal_history=history,
        )


def run_life_models(estimations: list[LifeEstimation], knowledge: Knowledge) -> None:
    """Run each signature's model for all the assets that can feed it: in one call, if the model can do that."""
    for key, signature in whole_unit_signatures(knowledge).items():
        fed = [estimation for estimation in estimations if key in estimation.inputs]
        if not fed:
            continue
        inputs = [estimation.inputs[key] for estimation in fed]
        if estimate_all := batch_estimator(signature.model):
            answers = answers_or_errors(estimate_all, inputs)
        else:
            answers = [_estimate_or_error(signature.model, each) for each in inputs]
        for estimation, answer in zip(fed, answers, strict=True):
            estimation.answers[key] = answer


def _estimate_or_error(model: str, inputs: dict[str, Any]) -> Estimate | Exception:
    try:
        return estimate_life(model, **inputs)
    except Exception as error:
        return error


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
