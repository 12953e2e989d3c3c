"""Arranges each RUL signature once, so that no asset has to search through it."""

from dataclasses import dataclass
from typing import Any

from signatures.schema.knowledge import Knowledge
from signatures.schema.life import RulSignature


@dataclass(slots=True)
class Source:
    """Where one input comes from: a signature's `Feed`, in a form that is quicker to read."""

    take: str
    of: str
    words: dict[str, str]


@dataclass(slots=True)
class Need:
    """What a model cannot run without. Any one of the inputs will do."""

    words: str
    inputs: list[str]


@dataclass(slots=True)
class Recipe:
    """A signature, with all that follows from the knowledge alone."""

    signature: RulSignature
    parameters: dict[str, Any]
    sources: dict[str, Source]
    """By the name of the model's input."""
    sources_of: dict[str, dict[str, Source]]
    """Those that take the `latest` of an exam, and those that take its `results`."""
    needs: list[Need]
    """Those that no parameter meets."""
    exams: list[str]
    """The exams whose values the model is given."""
    latest_exams: list[str]
    """Those of them of which it is given only the latest result."""
    calibrating: list[str]
    """The signatures whose parameters may hold a laboratory fit for this one."""
    worsening_exams: set[str]
    """For the life of a part: the exam that may be worsening, and the one that it is worked out from."""


def recipe_for(signature: RulSignature, signatures: dict[str, RulSignature], knowledge: Knowledge) -> Recipe:
    """Return the recipe of one of the resolved `signatures`."""
    sources = {name: Source(feed.take, feed.of or "", feed.words) for name, feed in signature.inputs.items()}
    worsening_exams = set()
    if signature.worsening and (exam_id := sources["values"].of) in knowledge.exams:
        worsening_exams = {exam_id, measured_exam(exam_id, knowledge)}
    return Recipe(
        signature=signature,
        parameters=signature.parameters,
        sources=sources,
        sources_of={
            take: {name: each for name, each in sources.items() if each.take == take} for take in ("latest", "results")
        },
        needs=_needs(signature, sources),
        exams=[source.of for source in sources.values() if source.take in ("latest", "results")],
        latest_exams=[source.of for source in sources.values() if source.take == "latest"],
        calibrating=[
            key
            for key, other in signatures.items()
            if other.parameters and (other.based_on or key) in signature.calibrated_by
        ],
        worsening_exams=worsening_exams,
    )


def measured_exam(exam_id: str, knowledge: Knowledge) -> str:
    """Return the exam whose results this one is worked out from, or its own id."""
    exam = knowledge.exams[exam_id]
    if exam.comparison:
        return exam.comparison.of
    return exam.calculation.of[0] if exam.calculation else exam_id


def _needs(signature: RulSignature, sources: dict[str, Source]) -> list[Need]:
    needs = []
    for alternatives, words in signature.needs.items():
        names = alternatives.split(" or ")
        if all(signature.parameters.get(name) is None for name in names):
            needs.append(Need(words, [name for name in names if name in sources]))
    return needs
