"""Puts single values into the words of a page or a chart."""

from engine.assessment import RankedFault
from engine.asset import Event
from engine.record.context import size_of
from engine.wording import mid_sentence
from signatures.schema.knowledge import Knowledge

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def plate_text(value: bool | float | str | None) -> str:
    """Return a value of a nameplate in words. A year has no comma."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return "nothing" if value is None else f"{value:.10g}"


def formula(gas: str) -> str:
    """Return a gas's id as its formula, such as C₂H₂."""
    return gas.upper().translate(_SUBSCRIPTS)


def likelihood_text(fault: RankedFault, knowledge: Knowledge) -> str:
    """Return how likely a fault is, in the words that people see in place of its score."""
    return knowledge.ranking.likelihood_titles[fault.likelihood] if fault.likelihood else ""


def event_title(knowledge: Knowledge, event: Event) -> str:
    """Return what was done and to which part, such as "Part replaced: bushing (H1)"."""
    kind, component = knowledge.events.get(event.kind), knowledge.components.get(event.component or "")
    title = kind.title if kind else event.kind
    if event.component:
        title += f": {mid_sentence(component.title if component else event.component)}"
    if event.position:
        title += f" ({event.position})"
    return title + size_of(event)
