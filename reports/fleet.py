"""The little that the fleet's pages need of each asset, and the tallies drawn from it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Protocol, Self

from engine.assessment import Assessment

OUTLOOK_YEARS = 20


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
    """The headline estimate in a few words."""
    life_signature: str = ""
    end_of_life_year: int | None = None
    next_exam: str = ""
    outage_exams: tuple[str, ...] = ()

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        nameplate = assessment.nameplate
        headline = next((estimate for estimate in assessment.life if estimate.headline), None)
        life, end_year = "", None
        if headline:
            median, measured = headline.rul_years.p50, headline.measured is not False
            life = f"over {headline.horizon_years or 0:g} y" if median is None else f"{median:.0f} y"
            life = "see report" if headline.caveat else life if measured else "untested"
            if measured and median is not None:
                end_year = int(assessment.as_of.year + assessment.as_of.timetuple().tm_yday / 366 + median)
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
            in_service=nameplate.get("in_service") is not False,
            last_tested=assessment.last_tested,
            life=life,
            life_signature=headline.signature if headline else "",
            end_of_life_year=end_year,
            next_exam=next((advice.title for advice in assessment.next_exams if not advice.outage), ""),
            outage_exams=tuple(advice.title for advice in assessment.next_exams if advice.outage)[:3],
        )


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


def outlook_bars(end_years: Mapping[Any, int], as_of: date) -> list[tuple[int, int]]:
    """Year -> assets whose life ends then. A year that is already past counts as this one."""
    due: Counter[int] = Counter()
    for key, number in end_years.items():
        year = key[0] if isinstance(key, tuple) else key
        if year is not None:
            due[max(year, as_of.year)] += number
    return [(year, due[year]) for year in range(as_of.year, as_of.year + OUTLOOK_YEARS)]


def outage_work(rows: Iterable[FleetRow]) -> dict[str, list[FleetRow]]:
    """By site, the most pressing first. Tests alone earn an outage only for an asset at alert or worse."""
    sites: dict[str, list[FleetRow]] = defaultdict(list)
    for row in rows:
        if row.outage or (row.outage_exams and row.condition in ("urgent", "alert")):
            sites[row.site].append(row)
    return sites
