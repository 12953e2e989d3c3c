"""Puts status, methods and the combined answer together for one asset, and files them as findings."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from engine.assessment import AddedGas, GasDiagnosis, MethodVerdict, Trend
from engine.case import Case
from engine.gas.combined import fault_probabilities
from engine.gas.findings import file_gas_findings, file_pattern_findings
from engine.gas.methods import run_methods
from engine.gas.response import retest_days, status_rule
from engine.gas.status import GasGrade, Grader, air_ratio, beyond_noise
from engine.gas.vanishing import Vanished, vanished_gas
from engine.gas.zones import Ppm
from engine.grading import Findings
from engine.record import Visit
from engine.wording import figure, listed, mid_sentence
from signatures.schema.base import GRADE_RANK, Condition, applies
from signatures.schema.gas import TOTAL, Gas, GasStandard

_WORST_STATUS = 3
_REAL_SHARE_OF_ADDED_GAS = 2 / 3


@dataclass(slots=True)
class GasOutcome:
    diagnosis: GasDiagnosis
    condition: Condition
    """What the status calls for by itself."""
    retest_days: int | None
    """Where the standard prescribes it."""
    unconfirmed: list[str]
    """Gases whose level is typical, and whose rise awaits a second sample."""
    vanished: Vanished | None


def diagnose_gas(case: Case, findings: Findings) -> GasOutcome | None:
    gas, record = case.knowledge.gas, case.record
    measured = [
        name
        for name in gas.gases
        if name in findings.by_exam and any(not isinstance(visit.values[name], str) for visit in record.latest[name])
    ]
    if not measured:
        return None
    standard = case.profile.gas_standard
    case.leaned_on.update(standard.when if standard else ())
    trends = {name: record.fresh_trend(name) for name in measured}
    if standard and any(TOTAL in row.ppm for table in standard.levels.values() for row in table.rows):
        trends |= _combustible_total(gas, trends)
    grades, column = _grade_gases(case, standard, trends)
    file_gas_findings(case, findings, grades)
    raised = [name for name in measured if GRADE_RANK[grades[name].grade or "normal"]]

    visit = _sample_to_interpret(case, raised or measured)
    ppm = _gases_of(gas, visit)
    verdicts = run_methods(case.knowledge, case.profile.gas_methods, ppm, raised)
    ranks = [GRADE_RANK[result.grade] for result in grades.values() if result.grade]
    rank = max(ranks, default=None)
    reasons = [_describe(case, name, result) for name, result in grades.items() if result.reasons]
    if standard and standard.status_from:
        rank = _rank_from_zone(gas, verdicts[standard.status_from], ppm, reasons)
    elif not any(name in grades for name in gas.fault_gases) and not rank:
        rank = None
        reasons.append("None of the fault gases was measured.")

    probabilities = fault_probabilities(gas, ppm) if applies(gas.combined.when, case.context) else None
    typed = bool(rank) and (not ranks or any(name in gas.fault_gases for name in raised))
    fault = _name_fault(gas, probabilities, verdicts) if typed else None
    _mark_agreement(gas, verdicts, fault)
    status = None if rank is None else min(rank + 1, _WORST_STATUS)
    unconfirmed = [name for name, result in grades.items() if result.unconfirmed_rise]
    diagnosis = GasDiagnosis(
        status=status,
        fault=fault,
        methods={name: verdict.zone for name, verdict in verdicts.items()},
        probabilities=probabilities,
        standard=(f"{standard.title}; {column}" if column else standard.title) if standard else "",
        label=_label(standard, rank, grades),
        date=visit.date,
        reasons=reasons if standard else ["No gas limits are known for this fluid or compartment."],
        verdicts=list(verdicts.values()),
        added=_added_gas(case, visit, ppm) if fault else None,
        needs_confirmation=bool(unconfirmed) and all(result.level in (None, "normal") for result in grades.values()),
        ppm=ppm,
        rates_ppm_per_year={
            name: round(rate, 2) or 0.0
            for name, result in grades.items()
            if (rate := result.rate_ppm_per_year) is not None
        },
    )
    file_pattern_findings(case, findings, diagnosis, verdicts, grades, visit)
    rule = status_rule(case, diagnosis, grades, trends)
    if rule and rule.note:
        diagnosis.reasons.append(rule.note)
    days = retest_days(standard, diagnosis, grades, trends)
    if vanished := vanished_gas(case, grades, trends):
        soon = case.knowledge.ranking.responses["alert"].retest_days
        days = min(days or soon, soon)
    return GasOutcome(diagnosis, rule.condition if rule else "normal", days, unconfirmed, vanished)


def _gases_of(gas: Gas, visit: Visit) -> dict[str, float]:
    return {name: float(value) for name in gas.gases if isinstance(value := visit.values.get(name), int | float)}


def _combustible_total(gas: Gas, trends: dict[str, Trend]) -> dict[str, Trend]:
    """Of each sample that has all the fault gases on record for this asset."""
    parts = {name: dict(trends[name]) for name in gas.combustible if name in trends}
    needed = [set(part) for name, part in parts.items() if name in gas.fault_gases]
    times = sorted(set.intersection(*needed)) if needed else []
    return {TOTAL: [(when, sum(part.get(when, 0) for part in parts.values())) for when in times]} if times else {}


def _grade_gases(case: Case, standard: GasStandard | None, trends: dict[str, Trend]) -> tuple[dict[str, GasGrade], str]:
    if standard is None:
        return {name: GasGrade(trend[-1][1]) for name, trend in trends.items()}, ""
    year = case.number("year")
    sampled = max(trend[-1][0] for trend in trends.values())
    age_at_sampling = None if year is None else max(sampled.year - year, 0)
    context = {**case.context, "o2_n2": air_ratio(case), "age_years": age_at_sampling}
    grader = Grader(case.knowledge.gas, standard, context)
    grades = {name: grader.grade(name, trend) for name, trend in trends.items()}
    for name, result in grades.items():
        if result.grade == "normal" and (bound := _loose_bound(case, name, result)):
            case.warnings.append(
                f"{case.knowledge.exams[name].title} is given as {bound}, which may be over its limits."
            )
            result.grade = result.level = None
    return grades, grader.column


def _loose_bound(case: Case, name: str, result: GasGrade) -> str | None:
    """A detection limit such as "<50" that lies above the level at which the gas would be abnormal."""
    for visit in case.record.latest.get(name, []) if not result.ppm else ():
        bound = visit.source_of(name).bounds.get(name, "")
        number = re.fullmatch(r"<=?\s*(\d+(?:\.\d+)?)\D*", bound)
        if number and float(number[1]) > result.thresholds.get("abnormal", math.inf):
            return bound
    return None


def _label(standard: GasStandard | None, rank: int | None, grades: dict[str, GasGrade]) -> str:
    if standard is None or rank is None:
        return "No status"
    if not standard.label_by_level:
        return standard.labels[min(rank, len(standard.labels) - 1)]
    by_level = max((GRADE_RANK[result.level or "normal"] for result in grades.values()), default=0)
    return standard.labels[min(by_level, len(standard.labels) - 1)] + ", rising" * (rank > by_level)


def _describe(case: Case, name: str, result: GasGrade) -> str:
    title = "Total combustible gas" if name == TOTAL else case.knowledge.exams[name].title
    return f"{title} is {figure(result.ppm)} ppm: {listed(result.reasons)}."


def _sample_to_interpret(case: Case, gases: list[str]) -> Visit:
    """The fullest sample that holds a standing result, since a monitor's lone hydrogen reading has no pattern."""
    gas = case.knowledge.gas

    def fullness(visit: Visit) -> tuple[int, datetime, float]:
        ppm = [value for name, value in _gases_of(gas, visit).items() if name in gas.fault_gases]
        return len(ppm), visit.when, sum(ppm)

    candidates = {id(visit): visit for name in gases for visit in case.record.latest[name]}
    return max(candidates.values(), key=fullness)


def _rank_from_zone(gas: Gas, verdict: MethodVerdict, ppm: Ppm, reasons: list[str]) -> int | None:
    method = gas.methods[verdict.method]
    if verdict.zone is None:
        reasons.append(verdict.note)
        return 0 if verdict.note != method.scope and all(name in ppm for name in method.gases) else None
    rank = method.zone_status.get(verdict.zone, 1) - 1
    if rank:
        reasons.append(f"{verdict.title} gives {verdict.zone}: {mid_sentence(verdict.note)}")
        rank += any(ppm.get(name, 0) > level for name, level in method.worse_above_ppm.items())
        if method.milder_below_ppm and all(ppm.get(name, 0) < level for name, level in method.milder_below_ppm.items()):
            rank = 1
    return min(rank, _WORST_STATUS - 1)


def _name_fault(gas: Gas, probabilities: dict[str, float] | None, verdicts: dict[str, MethodVerdict]) -> str | None:
    if probabilities:
        return max(probabilities, key=probabilities.__getitem__)
    return next((zone for name in gas.fallback_methods if name in verdicts and (zone := verdicts[name].zone)), None)


def _mark_agreement(gas: Gas, verdicts: dict[str, MethodVerdict], fault: str | None) -> None:
    for verdict in verdicts.values():
        if fault and verdict.zone in gas.zone_classes and gas.methods[verdict.method].votes:
            verdict.agrees = fault in gas.zone_classes[verdict.zone]


def _added_gas(case: Case, visit: Visit, ppm: Ppm) -> AddedGas | None:
    """Judges the growth since the nearest earlier sample against which it stands out from laboratory noise."""
    gas, record = case.knowledge.gas, case.record
    if not all(name in ppm for name in gas.fault_gases):
        return None
    oldest = visit.when - timedelta(days=gas.added_gas_days)
    for earlier in reversed(record.visits):
        if earlier.when.date() >= visit.when.date():
            continue
        if earlier.when < oldest or record.predates_restart(earlier.when) != record.predates_restart(visit.when):
            break
        before = _gases_of(gas, earlier)
        if not all(name in before for name in gas.fault_gases):
            continue
        added = {name: round(max(ppm[name] - before[name], 0), 6) for name in gas.fault_gases}
        real = [name for name in added if beyond_noise(gas, name, before[name], ppm[name])]
        if real and sum(added[name] for name in real) >= _REAL_SHARE_OF_ADDED_GAS * sum(added.values()):
            verdicts = run_methods(case.knowledge, case.profile.gas_methods, added, real)
            probabilities = fault_probabilities(gas, added) if applies(gas.combined.when, case.context) else None
            zones = {name: verdict.zone for name, verdict in verdicts.items() if verdict.zone}
            return AddedGas(earlier.when.date(), added, _name_fault(gas, probabilities, verdicts), dict(zones))
    return None
