"""Checks that every name in a RUL signature refers to something that exists."""

from collections.abc import Collection, Iterator
from typing import get_args

from signatures.schema.knowledge import Knowledge
from signatures.schema.life import ExamTake, RulSignature
from signatures.yaml_reader import KeyPath

_Reference = tuple[KeyPath, str | None, Collection[str], str]
"""Where a name stands, the name, the names that exist, and what they are called."""


def broken_life_references(knowledge: Knowledge) -> Iterator[tuple[KeyPath, str]]:
    """Yield the place and the text of each problem."""
    for key, signature in knowledge.rul_signatures.items():
        path = ("rul_signatures", key)
        for where, name, known, what in _references(signature, knowledge):
            if name is not None and name not in known:
                yield (*path, *where), f"there is no {what} `{name}`"
        base = knowledge.rul_signatures.get(signature.based_on or "")
        if base and (base.based_on or base.model != signature.model):
            problem = f"`{signature.based_on}` must use the same model, and not be based on another itself"
            yield (*path, "based_on"), problem
    for key, rule in knowledge.survival.items():
        # A local file may remove a shipped signature or type. Only what it names itself must exist.
        if f"survival.{key}" not in knowledge.local:
            continue
        if key not in knowledge.asset_types:
            yield ("survival", key), f"there is no asset type `{key}`"
        lifetimes = knowledge.rul_signatures.get(rule.lifetimes)
        if lifetimes is None or lifetimes.model != "weibull":
            yield ("survival", key, "lifetimes"), f"`{rule.lifetimes}` is not a RUL signature of the weibull model"
        for cause, name in rule.wear_out.items():
            if name not in knowledge.rul_signatures:
                yield ("survival", key, "wear_out", cause), f"there is no RUL signature `{name}`"


def _references(signature: RulSignature, knowledge: Knowledge) -> Iterator[_Reference]:
    yield ("asset_type",), signature.asset_type, knowledge.asset_types, "asset type"
    yield ("component",), signature.component, knowledge.components, "component"
    yield ("based_on",), signature.based_on, knowledge.rul_signatures, "RUL signature"
    yield ("describes_fault",), signature.describes_fault, knowledge.faults, "fault"
    for fault in signature.when_fault:
        yield ("when_fault",), fault, knowledge.faults, "fault"
    for fault, effect in signature.fault_effects.items():
        yield ("fault_effects", fault), fault, knowledge.faults, "fault"
        for exam in effect.supported_by:
            yield ("fault_effects", fault, "supported_by"), exam, knowledge.exams, "exam"
    for name, feed in signature.inputs.items():
        if feed.take in get_args(ExamTake) and not feed.optional:
            yield ("inputs", name), feed.of, knowledge.exams, "exam"
        elif feed.take == "nameplate" and feed.of != "age_years":
            yield ("inputs", name), feed.of, knowledge.nameplate, "nameplate field"
