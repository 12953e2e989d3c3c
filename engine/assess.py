"""The assessment of one asset, stage by stage."""

from datetime import date, timedelta

from engine.assessment import Assessment
from engine.asset import Asset, History
from engine.case import Case, open_case
from engine.decision.advice import advise_exams
from engine.decision.all_clear import all_clear
from engine.decision.evidence import Evidence
from engine.decision.problems import find_problems
from engine.decision.schedule import priority, retest_date
from engine.decision.verdict import gather_instructions, word_concerns
from engine.diagnosis.compound import derive_compounds
from engine.diagnosis.ranking import rank_faults
from engine.gas.diagnosis import diagnose_gas
from engine.gas.findings import measured_gas_findings
from engine.grading import Findings, grade_results
from engine.health import health_score
from engine.life import estimate_lives, estimate_survival, grade_duty, thermal_duty
from engine.life.alarms import life_alarms
from signatures.schema.knowledge import Knowledge

_LONGEST_HOLD_DAYS = 30
"""Life estimates drift with the calendar alone; a month's drift is far inside their intervals."""


def assess(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Assessment:
    """Assesses an asset on the results dated up to `as_of`. The same input always gives the same output."""
    case = open_case(asset, history, knowledge, as_of)
    findings = grade_results(case)
    duty = thermal_duty(case)
    if duty:
        grade_duty(findings, duty)
    gas = diagnose_gas(case, findings)
    inference = derive_compounds(findings)
    measured_gas = measured_gas_findings(findings) if gas and gas.gassing else frozenset()
    faults = rank_faults(findings, inference, measured_gas, gas.patterns if gas else [])
    evidence = Evidence(findings, faults, gas, measured_gas)
    problems = find_problems(evidence)
    lives = estimate_lives(case, findings, faults, duty)
    health = health_score(case, findings)
    concerns = word_concerns(evidence, problems, life_alarms(case, lives.estimates)) or [all_clear(evidence)]
    leading = concerns[0]
    retest_on = retest_date(evidence, concerns)
    return Assessment(
        id=asset.id,
        type=asset.type,
        condition=leading.condition,
        verdict=leading.verdict,
        certainty=leading.certainty,
        certainty_reason=leading.certainty_reason,
        action=leading.action,
        outage=leading.outage,
        act_by=leading.act_by(evidence),
        retest_date=retest_on,
        overdue=retest_on < as_of,
        last_tested=max((finding.date for finding in findings.by_exam.values() if finding.date), default=None),
        priority=priority(evidence, concerns, health),
        reasons=[concern.verdict for concern in concerns if concern.condition not in ("normal", "unknown")],
        dga=gas.diagnosis if gas else None,
        faults=faults,
        next_exams=advise_exams(evidence, problems, lives.estimates),
        life=lives.estimates,
        life_skipped=lives.skipped,
        health=health,
        findings=[findings.by_exam[key] for key in knowledge.exams if key in findings.by_exam],
        warnings=list(dict.fromkeys(case.warnings + case.assumptions())),
        nameplate={
            key: value if isinstance(value, str | bool) else float(value)
            for key, value in sorted(asset.nameplate.items())
        },
        as_of=as_of,
        holds_until=_holds_until(case, findings, retest_on),
        knowledge_version=knowledge.version,
        trends=case.record.trends,
        events=case.record.events,
        survival=estimate_survival(case, lives.estimates, health, leading.condition),
        cooling=duty.cooling if duty else None,
        instructions=gather_instructions(evidence, problems),
        rules=[rule for concern in concerns for rule in concern.rules],
        in_service=case.context.get("in_service") is not False,
    )


def _holds_until(case: Case, findings: Findings, retest_on: date) -> date:
    """The day before something goes stale or overdue, a later record comes into view, or the age changes."""
    as_of, series = case.as_of, case.record.series
    if series is not None and len(series.time) and series.time[-1].astype("datetime64[D]").item() > as_of:
        return as_of
    last_days = [
        as_of + timedelta(_LONGEST_HOLD_DAYS),
        date(as_of.year, 12, 31),
        retest_on,
        *(day - timedelta(1) for day in case.record.later),
        *(when.date() + timedelta(case.knowledge.valid_days(key)) for key, when in findings.when.items()),
    ]
    return min(day for day in last_days if day >= as_of)
