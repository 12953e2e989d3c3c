"""Puts single values into the words of a page or a chart."""

from engine.assessment import RankedFault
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
