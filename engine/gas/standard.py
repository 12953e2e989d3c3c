"""The status that the gas standard in force gives, and the sampling interval that it prescribes."""

import math
import re
from dataclasses import dataclass

from engine.assessment import MethodVerdict, Trend
from engine.gas.status import GasGrade, Grader, air_ratio
from engine.gas.zones import Ppm
from engine.record.case import Case
from engine.wording import figure, listed, mid_sentence
from signatures.schema.base import GRADE_RANK
from signatures.schema.gas import TOTAL, Gas, GasStandard

_WORST_STATUS = 3


@dataclass(slots=True)
class GradedGases:
    """Each gas against the standard's tables."""

    grades: dict[str, GasGrade]
    title: str = ""
    """The standard, and the column of its tables."""
    retest_days: int | None = None
    """Where the standard prescribes it."""

    @property
    def worst_rank(self) -> int | None:
        return max((GRADE_RANK[each.grade] for each in self.grades.values() if each.grade), default=None)

    @property
    def raised(self) -> list[str]:
        return [name for name, each in self.grades.items() if name != TOTAL and GRADE_RANK[each.grade or "normal"]]

    @property
    def needs_confirmation(self) -> bool:
        """True if a gas has risen while every level is still typical."""
        typical = all(each.level in (None, "normal") for each in self.grades.values())
        return typical and any(each.unconfirmed_rise for each in self.grades.values())


@dataclass(frozen=True, slots=True)
class Status:
    number: int | None
    label: str
    reasons: list[str]


def grade_gases(case: Case, measured: list[str]) -> GradedGases:
    """Grade the level, rise and rate of each measured gas."""
    gas, standard = case.knowledge.gas, case.profile.gas_standard
    trends = {name: case.record.fresh_trend(name) for name in measured}
    if standard is None:
        return GradedGases({name: GasGrade(trend[-1][1]) for name, trend in trends.items()})
    case.nameplate_fields_used.update(standard.when)
    if any(TOTAL in row.ppm for table in standard.levels.values() for row in table.rows):
        trends |= _combustible_total(gas, trends)
    year = case.number("year")
    sampled = max(trend[-1][0] for trend in trends.values())
    age_at_sampling = None if year is None else max(sampled.year - year, 0)
    context = {**case.context, "o2_n2": air_ratio(case), "age_years": age_at_sampling}
    grader = Grader(gas, standard, context, case.record.shortest_gap_days)
    grades = {name: grader.grade(name, trend) for name, trend in trends.items()}
    for name, result in grades.items():
        if result.grade == "normal" and (bound := _loose_bound(case, name, result)):
            title = case.knowledge.exams[name].title
            case.warnings.append(f"{title} is given as {bound}, which may be over its limits.")
            result.grade = result.level = None
    title = f"{standard.title}; {grader.column}" if grader.column else standard.title
    return GradedGases(grades, title, _sampling_interval_days(standard, grades, trends))


def gas_status(case: Case, graded: GradedGases, verdicts: dict[str, MethodVerdict], ppm: Ppm) -> Status:
    """Return the status, from the gases' grades or, where gas is normal, from the zone of one method."""
    gas, standard = case.knowledge.gas, case.profile.gas_standard
    if standard is None:
        return Status(None, "No status", ["No gas limits are known for this fluid or compartment."])
    reasons = [_describe(case, name, result) for name, result in graded.grades.items() if result.reasons]
    rank = graded.worst_rank
    if standard.status_from:
        rank = _rank_from_zone(gas, verdicts[standard.status_from], ppm, reasons)
    elif not rank and graded.grades.keys().isdisjoint(gas.fault_gases):
        rank = None
        reasons.append("None of the fault gases was measured.")
    if rank is None:
        return Status(None, "No status", reasons)
    return Status(min(rank + 1, _WORST_STATUS), _label(standard, rank, graded.grades), reasons)


def _combustible_total(gas: Gas, trends: dict[str, Trend]) -> dict[str, Trend]:
    """Return the total for each sample that has all the fault gases on record for this asset."""
    parts = {name: dict(trends[name]) for name in gas.combustible if name in trends}
    needed = [set(part) for name, part in parts.items() if name in gas.fault_gases]
    times = sorted(set.intersection(*needed)) if needed else []
    if not times:
        return {}
    return {TOTAL: [(when, sum(part.get(when, 0) for part in parts.values())) for when in times]}


def _loose_bound(case: Case, name: str, result: GasGrade) -> str | None:
    """Return a detection limit such as "<50" that lies above the level at which the gas would be abnormal."""
    if result.ppm:
        return None
    for visit in case.record.latest.get(name, []):
        bound = visit.source_of(name).bounds.get(name, "")
        number = re.fullmatch(r"<=?\s*(\d+(?:\.\d+)?)\D*", bound)
        if number and float(number[1]) > result.thresholds.get("abnormal", math.inf):
            return bound
    return None


def _label(standard: GasStandard, rank: int, grades: dict[str, GasGrade]) -> str:
    named_rank = rank
    if standard.label_by_level:
        named_rank = max((GRADE_RANK[result.level or "normal"] for result in grades.values()), default=0)
    label = standard.labels[min(named_rank, len(standard.labels) - 1)]
    return f"{label}, rising" if rank > named_rank else label


def _describe(case: Case, name: str, result: GasGrade) -> str:
    title = "Total combustible gas" if name == TOTAL else case.knowledge.exams[name].title
    return f"{title} is {figure(result.ppm)} ppm: {listed(result.reasons)}."


def _rank_from_zone(gas: Gas, verdict: MethodVerdict, ppm: Ppm, reasons: list[str]) -> int | None:
    method = gas.methods[verdict.method]
    if verdict.zone is None:
        reasons.append(verdict.note)
        could_be_tried = verdict.note != method.scope and all(name in ppm for name in method.gases)
        return 0 if could_be_tried else None
    rank = method.zone_status.get(verdict.zone, 1) - 1
    if not rank:
        return 0
    reasons.append(f"{verdict.title} gives {verdict.zone}: {mid_sentence(verdict.note)}")
    if method.milder_below_ppm and all(ppm.get(name, 0) < level for name, level in method.milder_below_ppm.items()):
        return 1
    if any(ppm.get(name, 0) > level for name, level in method.worse_above_ppm.items()):
        rank += 1
    return min(rank, _WORST_STATUS - 1)


def _sampling_interval_days(standard: GasStandard, grades: dict[str, GasGrade], trends: dict[str, Trend]) -> int | None:
    if not standard.intervals or TOTAL not in grades:
        return None
    last_two = trends[TOTAL][-2:]
    (then, before_ppm), (now, ppm) = last_two[0], last_two[-1]
    ppm_per_day = (ppm - before_ppm) / max((now - then).days, 1)
    level = GRADE_RANK[grades[TOTAL].grade or "normal"] + 1
    rows = standard.intervals.rows
    return next((row.days for row in rows if row.level == level and row.ppm_per_day.holds(ppm_per_day)), None)
