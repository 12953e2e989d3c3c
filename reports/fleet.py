"""The little that the fleet's pages need of each asset, and the tallies drawn from it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Protocol, Self

from engine.assessment import Assessment, Compartment, Instruction, next_exam_title, outage_exam_titles
from engine.decision.outlook import outlook_chances
from engine.wording import mid_sentence
from reports.work import AnyCause
from rul_models.intervals import chance_text
from rul_models.survival import HORIZON_YEARS


class LeftOut(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def type(self) -> str: ...
    @property
    def reason(self) -> str: ...


@dataclass(frozen=True, slots=True)
class FleetRow:
    id: str
    condition: str
    verdict: str
    certainty: str
    action: str
    outage: bool
    act_by: date | None
    retest_date: date | None
    type: str = ""
    site: str = ""
    criticality: str = ""
    in_service: bool = True
    last_tested: date | None = None
    life: str = ""
    """The median life in a few words: the whole asset's, or else that of `life_signature`."""
    life_signature: str = ""
    chance_10_years: float | None = None
    outlook_chances: tuple[float, ...] = ()
    """The chance of leaving service within each of `OUTLOOK_YEARS`. Empty without a survival curve."""
    next_exam: str = ""
    outage_exams: tuple[str, ...] = ()
    instructions: tuple[Instruction, ...] = ()
    causes: tuple[AnyCause, ...] = ()
    evidence: str = ""
    past_instructions: tuple[Instruction, ...] = ()
    kind: str | None = None
    other_fault: str = ""
    parts: tuple[Compartment, ...] = ()

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        nameplate, survival = assessment.nameplate, assessment.survival
        headline = next((estimate for estimate in assessment.life if estimate.headline), None)
        return cls(
            id=assessment.id,
            condition=assessment.condition,
            verdict=assessment.verdict,
            certainty=assessment.certainty,
            action=assessment.action,
            outage=assessment.outage,
            act_by=assessment.act_by,
            retest_date=assessment.retest_date,
            type=assessment.type,
            site=str(nameplate.get("site", "")),
            criticality=str(nameplate.get("criticality", "")),
            in_service=assessment.in_service,
            instructions=tuple(assessment.instructions),
            causes=tuple(assessment.causes),
            evidence=assessment.evidence,
            past_instructions=tuple(assessment.past_instructions),
            kind=assessment.kind,
            other_fault=assessment.other_fault,
            parts=tuple(assessment.parts),
            last_tested=assessment.last_tested,
            life=life_text(assessment),
            life_signature=headline.signature if headline and not survival else "",
            chance_10_years=survival.chance_10_years if survival else None,
            outlook_chances=outlook_chances(assessment),
            next_exam=next_exam_title(assessment),
            outage_exams=outage_exam_titles(assessment),
        )


def life_text(assessment: Assessment) -> str:
    """Return the median life for a table. It is withheld where a suspected fault could end the asset much sooner."""
    if survival := assessment.survival:
        return _median_text(survival.median_years, HORIZON_YEARS) if survival.curve else "see report"
    headline = next((estimate for estimate in assessment.life if estimate.headline), None)
    if headline is None:
        return ""
    if headline.caveat:
        return "see report"
    if headline.measured is False:
        return "untested"
    return _median_text(headline.rul_years.p50, headline.horizon_years)


def life_summary(assessment: Assessment) -> str:
    """Return `life_text` with the ten-year chance beside it, or with the name of the part whose life it is."""
    text, survival = life_text(assessment), assessment.survival
    if survival and survival.chance_10_years is not None:
        return f"{text} ({chance_text(survival.chance_10_years)} in 10 y)"
    headline = next((estimate for estimate in assessment.life if estimate.headline), None)
    if survival or headline is None:
        return text
    return f"{text} ({mid_sentence(headline.title)})"


def _median_text(years: float | None, horizon_years: float | None) -> str:
    if years is None:
        return f"over {horizon_years:g} y" if horizon_years else "no end"
    return f"{years:.0f} y" if years >= 1 else "under 1 y"


def tally_table(
    counts: Mapping[tuple[Any, ...], int], conditions: Sequence[str], order: Sequence[str] = ()
) -> list[tuple[str, list[int]]]:
    """(group, condition) -> number, as a row a group: in `order` where one is given, and otherwise worst first."""
    groups: dict[str, Counter[str]] = defaultdict(Counter)
    for (group, condition), number in counts.items():
        if condition in conditions:
            groups[group or ""][condition] += number
    rows = [(group, [tally[condition] for condition in conditions]) for group, tally in groups.items()]
    if order:
        return sorted(rows, key=lambda row: (order.index(row[0]) if row[0] in order else len(order), row[0]))
    return sorted(rows, key=lambda row: ([-number for number in row[1]], row[0]))
