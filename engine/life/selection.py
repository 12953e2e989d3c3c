"""Which RUL signatures apply to an asset, and whether they fit their models."""

from collections.abc import Collection, Sequence
from functools import lru_cache

from engine.case import Case
from rul_models.interface import ModelError
from rul_models.registry import check_values, find_model
from signatures.schema.base import applies
from signatures.schema.knowledge import Knowledge
from signatures.schema.life import RulSignature
from signatures.yaml_reader import Document, KnowledgeError


@lru_cache(maxsize=8)
def whole_signatures(knowledge: Knowledge) -> dict[str, RulSignature]:
    """Each laid over the one that it is based on, and placed straight after it."""
    written, whole = knowledge.rul_signatures, {}
    for key, base in written.items():
        if base.based_on is None:
            whole[key] = base
            whole |= {name: own.laid_over(base) for name, own in written.items() if own.based_on == key}
    return whole


def applicable_signatures(case: Case, likely_faults: Collection[str]) -> dict[str, RulSignature]:
    types = (case.context["type"], case.context["kind"])
    chosen = {
        key: signature
        for key, signature in whole_signatures(case.knowledge).items()
        if signature.asset_type in types
        and applies(signature.when, case.context)
        and (not signature.when_fault or any(fault in likely_faults for fault in signature.when_fault))
    }
    replaced = {signature.based_on for signature in chosen.values()}
    return {key: signature for key, signature in chosen.items() if key not in replaced}


def check_rul_signatures(knowledge: Knowledge, documents: Sequence[Document]) -> None:
    """Refuses unknown models, unknown inputs and impossible parameters, which the loader cannot see by itself."""
    problems = []
    for key, signature in whole_signatures(knowledge).items():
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
    if unknown := sorted(named.union(["faults"] if signature.fault_effects else []) - set(schema.model_fields)):
        raise ModelError(f"{signature.model} has no input {', '.join(unknown)}")
    check_values(schema, signature.parameters)
