"""Which RUL signatures apply to an asset, and whether they fit their models."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.life.recipes import Recipe, recipe_for
from engine.record.case import Case
from rul_models.interface import ModelError
from rul_models.registry import check_values, find_model
from signatures.schema.base import applies
from signatures.schema.knowledge import Knowledge
from signatures.schema.life import RulSignature
from signatures.yaml_reader import Document, KnowledgeError


@lru_cache(maxsize=8)
def resolved_rul_signatures(knowledge: Knowledge) -> dict[str, RulSignature]:
    """Return the signatures, each laid over the one that it is based on and placed straight after it."""
    written, resolved = knowledge.rul_signatures, {}
    for key, base in written.items():
        if base.based_on is None:
            base = resolved[key] = _with_paper_alarm(key, base, knowledge)
            resolved |= {name: own.laid_over(base) for name, own in written.items() if own.based_on == key}
    return resolved


@lru_cache(maxsize=8)
def whole_unit_signatures(knowledge: Knowledge) -> dict[str, RulSignature]:
    """Return the signatures that are not about one worsening part, the headline ones first."""
    ordered = sorted(resolved_rul_signatures(knowledge).items(), key=lambda pair: not pair[1].headline)
    return {key: signature for key, signature in ordered if not signature.worsening}


def _with_paper_alarm(key: str, signature: RulSignature, knowledge: Knowledge) -> RulSignature:
    """Honour local files that set the paper's alarm under `priority`, or that rely on the one there."""
    if signature.model != "paper_life":
        return signature
    alarm = signature.alarm
    if alarm is None and signature.headline and key != signature.model:
        alarm = knowledge.priority.paper_alarm
    if alarm and "priority.paper_risk" in knowledge.local:
        alarm = alarm.model_copy(update={"chance": knowledge.priority.paper_risk})
    return signature.model_copy(update={"alarm": alarm})


@lru_cache(maxsize=8)
def without_side_lives(knowledge: Knowledge) -> Knowledge:
    """Return knowledge that gives the same condition and survival figures sooner, by running fewer life models."""
    signatures = resolved_rul_signatures(knowledge)
    needed = {key for rule in knowledge.survival.values() for key in (rule.lifetimes, *rule.wear_out.values())}
    needed |= {signature.based_on or key for key, signature in signatures.items() if signature.alarm}
    for key, signature in signatures.items():
        if (signature.based_on or key) in needed:
            needed.update(signature.calibrated_by)
    kept = {key: each for key, each in knowledge.rul_signatures.items() if (each.based_on or key) in needed}
    return knowledge.model_copy(update={"rul_signatures": kept, "version": f"{knowledge.version}-survival"})


def applicable_recipes(case: Case, likely_faults: Collection[str]) -> dict[str, Recipe]:
    """Return the signatures for this asset, without those that another stands in for."""
    candidates = _recipes_for_type(case.knowledge, case.context["type"], case.context["kind"])
    chosen = dict(candidates.recipes)
    for key, signature in candidates.conditional.items():
        fault_is_lacking = signature.when_fault and not any(fault in likely_faults for fault in signature.when_fault)
        if fault_is_lacking or not applies(signature.when, case.context):
            del chosen[key]
    for replaced in [base for key, base in candidates.stand_ins.items() if key in chosen]:
        chosen.pop(replaced, None)
    return chosen


class _Candidates(NamedTuple):
    """The signatures of one type of asset."""

    recipes: dict[str, Recipe]
    conditional: dict[str, RulSignature]  # those that do not apply to every asset of the type
    stand_ins: dict[str, str]  # signature -> the one that it is based on


@lru_cache(maxsize=64)
def _recipes_for_type(knowledge: Knowledge, asset_type: str, kind: str) -> _Candidates:
    resolved = resolved_rul_signatures(knowledge)
    own = {key: signature for key, signature in resolved.items() if signature.asset_type in (asset_type, kind)}
    return _Candidates(
        recipes={key: recipe_for(signature, resolved, knowledge) for key, signature in own.items()},
        conditional={key: signature for key, signature in own.items() if signature.when or signature.when_fault},
        stand_ins={key: signature.based_on for key, signature in own.items() if signature.based_on},
    )


def check_rul_signatures(knowledge: Knowledge, documents: Sequence[Document]) -> None:
    """Refuses unknown models, unknown inputs and impossible parameters, which the loader cannot see by itself."""
    problems = []
    for key, signature in resolved_rul_signatures(knowledge).items():
        try:
            _check(signature)
        except ModelError as error:
            path = ("rul_signatures", key)
            places = [f"{document.name}:{document.lines[path]}: " for document in documents if path in document.lines]
            problems.append(f"{''.join(places[-1:])}rul_signatures.{key}: {error}")
    if problems:
        raise KnowledgeError("\n".join(problems))


def _check(signature: RulSignature) -> None:
    schema = find_model(signature.model).inputs
    named = {*signature.inputs, *(name for names in signature.needs for name in names.split(" or "))}
    if signature.fault_effects:
        named.add("faults")
        named.update(rule.unless_input for rule in signature.fault_effects.values() if rule.unless_input)
    if signature.calibrated_by:
        named.add("material_fits")
    if unknown := sorted(named - set(schema.model_fields)):
        raise ModelError(f"{signature.model} has no input {', '.join(unknown)}")
    check_values(schema, signature.parameters)
