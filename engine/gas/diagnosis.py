"""Puts status, methods and the combined answer together for one asset, and files them as findings."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from engine.assessment import AddedGas, Finding, GasDiagnosis, MethodVerdict, Trend
from engine.case import Case
from engine.gas.combined import fault_probabilities
from engine.gas.methods import run_methods
from engine.gas.status import GasGrade, Grader, air_ratio, beyond_noise
from engine.gas.zones import Ppm
from engine.grading import Findings
from engine.record import Visit
from engine.wording import figure, listed, mid_sentence
from signatures.schema.base import GRADE_RANK, GRADES, Condition, Grade, applies
from signatures.schema.exams import FromGas
from signatures.schema.gas import COMBINED, TOTAL, Gas, GasStandard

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


def diagnose_gas(case: Case, findings: Findings) -> GasOutcome | None:
    gas, record = case.knowledge.gas, case.record
    measured = [
        name
        for name in gas.gases
        if name in findings.by_exam and not isinstance(record.latest[name][0].values[name], str)
    ]
    if not measured:
        return None
    standard = case.profile.gas_standard
    case.leaned_on.update(standard.when if standard else ())
    trends = {name: record.fresh_trend(name) for name in measured}
    if standard and any(TOTAL in row.ppm for table in standard.levels.values() for row in table.rows):
        trends |= _combustible_total(gas, trends)
    grades, column = _grade_gases(case, standard, trends)
    _file_gas_findings(case, findings, grades)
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
        label="No status" if standard is None or rank is None else standard.labels[min(rank, len(standard.labels) - 1)],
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
    _file_pattern_findings(case, findings, diagnosis, verdicts, grades, visit)
    condition = _status_condition(gas, diagnosis, grades, trends)
    return GasOutcome(diagnosis, condition, _retest_days(standard, diagnosis, grades, trends), unconfirmed)


def _gases_of(gas: Gas, visit: Visit) -> dict[str, float]:
    return {name: float(value) for name in gas.gases if isinstance(value := visit.values.get(name), int | float)}


def _combustible_total(gas: Gas, trends: dict[str, Trend]) -> dict[str, Trend]:
    parts = [dict(trends[name]) for name in gas.combustible if name in trends]
    times = sorted(set.intersection(*map(set, parts))) if parts else []
    return {TOTAL: [(when, sum(part[when] for part in parts)) for when in times]} if times else {}


def _grade_gases(case: Case, standard: GasStandard | None, trends: dict[str, Trend]) -> tuple[dict[str, GasGrade], str]:
    if standard is None:
        return {name: GasGrade(trend[-1][1]) for name, trend in trends.items()}, ""
    year = case.number("year")
    sampled = max(trend[-1][0] for trend in trends.values())
    age_at_sampling = None if year is None else max(sampled.year - year, 0)
    context = {**case.context, "o2_n2": air_ratio(case), "age_years": age_at_sampling}
    grader = Grader(case.knowledge.gas, standard, context)
    return {name: grader.grade(name, trend) for name, trend in trends.items()}, grader.column


def _describe(case: Case, name: str, result: GasGrade) -> str:
    title = "Total combustible gas" if name == TOTAL else case.knowledge.exams[name].title
    return f"{title} is {figure(result.ppm)} ppm: {listed(result.reasons)}."


def _file_gas_findings(case: Case, findings: Findings, grades: dict[str, GasGrade]) -> None:
    for name, result in grades.items():
        finding = findings.by_exam.get(name)
        if finding is None or result.grade is None or result.origin is None:
            continue
        if finding.value != result.ppm:  # The higher of two samples of one day stands.
            source = next(v for v in case.record.latest[name] if v.values[name] == result.ppm).source_of(name)
            finding.value, finding.file, finding.row = result.ppm, source.file, source.row
            finding.reason = f"{figure(result.ppm)} ppm"
        limit = min(result.thresholds.values(), default=0)
        verdict = listed(result.reasons) if result.reasons else f"within the limit (at most {figure(limit)})"
        if not result.reasons and result.ppm > limit:
            verdict = "too near the detection limit to count"
        if GRADE_RANK[result.grade] >= GRADE_RANK[finding.grade or "normal"]:
            finding.grade, finding.reason = result.grade, f"{finding.reason}, {verdict}"
            finding.origin, finding.above = case.knowledge.cite(result.origin), result.thresholds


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


def _file_pattern_findings(
    case: Case,
    findings: Findings,
    diagnosis: GasDiagnosis,
    verdicts: dict[str, MethodVerdict],
    grades: dict[str, GasGrade],
    visit: Visit,
) -> None:
    signatures = case.profile.signatures
    for exam_id, pattern in signatures.gas_patterns.items():
        zone, reason = _pattern_zone(case.knowledge.gas, pattern, diagnosis, verdicts)
        if zone is None:
            continue
        grade: Grade = "normal"
        if zone in pattern.zones:
            behind = [grades[name].grade for name in pattern.graded_by or signatures.inputs[exam_id] if name in grades]
            ranks = [GRADE_RANK[each] for each in behind if each] or [(diagnosis.status or 1) - 1]
            grade = GRADES[min(max(ranks), GRADE_RANK[pattern.at_most])]
            if grade == "normal":
                continue
        findings.offer(Finding(exam_id, grade, zone, "", visit.date, reason), visit.when)


def _pattern_zone(
    gas: Gas, pattern: FromGas, diagnosis: GasDiagnosis, verdicts: dict[str, MethodVerdict]
) -> tuple[str | None, str]:
    if pattern.method != COMBINED:
        verdict = verdicts.get(pattern.method)
        if verdict is None or verdict.zone is None:
            return None, ""
        return verdict.zone, f"{verdict.title}: {mid_sentence(verdict.note).rstrip('.')}"
    zone = diagnosis.fault
    if zone and (chances := diagnosis.probabilities):
        likelier_than_not = sum(chances.get(name, 0) for name in pattern.zones) >= 0.5
        if likelier_than_not != (zone in pattern.zones):  # Too close to call.
            return None, ""
    return zone, f"the gases point to {mid_sentence(gas.zones.get(zone, zone))}" if zone else ""


def _status_condition(
    gas: Gas, diagnosis: GasDiagnosis, grades: dict[str, GasGrade], trends: dict[str, Trend]
) -> Condition:
    status = diagnosis.status or 1
    culprits = [name for name, result in grades.items() if GRADE_RANK[result.grade or "normal"] + 1 >= status]
    for rule in gas.conditions:
        if rule.status != status or (rule.only_gases and not (culprits and set(culprits) <= set(rule.only_gases))):
            continue
        if rule.steady and not all(_is_steady(gas, name, trends[name]) for name in culprits):
            continue
        if rule.note:
            diagnosis.reasons.append(rule.note)
        return rule.condition
    return "normal"


def _is_steady(gas: Gas, name: str, trend: Trend) -> bool:
    now, ppm = trend[-1]
    before_ppm = next((value for when, value in reversed(trend) if (now - when).days >= gas.steady_days), None)
    return before_ppm is not None and not beyond_noise(gas, name, before_ppm, ppm)


def _retest_days(
    standard: GasStandard | None, diagnosis: GasDiagnosis, grades: dict[str, GasGrade], trends: dict[str, Trend]
) -> int | None:
    if standard and diagnosis.needs_confirmation:
        return standard.confirm_within_days
    if not standard or not standard.intervals or TOTAL not in grades:
        return None
    (then, before_ppm), (now, ppm) = trends[TOTAL][-2:][0], trends[TOTAL][-1]
    ppm_per_day = (ppm - before_ppm) / max((now - then).days, 1)
    level = GRADE_RANK[grades[TOTAL].grade or "normal"] + 1
    rows = standard.intervals.rows
    return next((row.days for row in rows if row.level == level and row.ppm_per_day.holds(ppm_per_day)), None)
