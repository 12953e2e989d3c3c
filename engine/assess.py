"""The assessment of one asset, stage by stage."""

from datetime import date, timedelta
from functools import lru_cache

from engine.assessment import Assessment, Finding, PartTrend
from engine.asset import Asset, History
from engine.decision.advice import advise_exams
from engine.decision.all_clear import all_clear
from engine.decision.causes import list_causes
from engine.decision.diagnose import diagnose
from engine.decision.inspections import demote_rejected
from engine.decision.schedule import priority, retest_date
from engine.decision.verdict import gather_instructions, with_positions, word_concerns
from engine.gas.diagnosis import diagnose_gas
from engine.grading.findings import Findings
from engine.life import estimate_lives, estimate_survival, grade_duty, thermal_duty
from engine.life.alarms import life_alarms
from engine.life.health import health_score
from engine.parts.views import grade_views
from engine.record.case import Case, open_case
from engine.stages import Staged, run_alone
from signatures.schema.knowledge import Knowledge

_LONGEST_HOLD_DAYS = 30
"""Life estimates drift with the calendar alone; a month's drift is far inside their intervals."""


def assess(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Assessment:
    """Assesses an asset on the results dated up to `as_of`. The same input always gives the same output."""
    return run_alone(assess_in_stages(asset, history, knowledge, as_of))


def assess_in_stages(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Staged[Assessment]:
    """Assess an asset, with a pause after each stage, so that many assets can be assessed together."""
    case = open_case(asset, history, knowledge, as_of)
    yield
    views = grade_views(case)
    findings = views.unit
    duty = thermal_duty(case)
    if duty:
        grade_duty(findings, duty)
    yield
    gas = yield from diagnose_gas(case, findings)
    yield
    diagnosis = yield from diagnose(views, gas)
    evidence, faults, problems = diagnosis.evidence, diagnosis.faults, diagnosis.problems
    demote_rejected(faults, knowledge.work.rejected_score_left)
    yield
    lives = yield from estimate_lives(case, findings, faults, duty)
    yield
    health = health_score(case, findings)
    yield
    concerns = word_concerns(evidence, problems, life_alarms(case, lives.estimates))
    yield
    causes = list_causes(evidence, concerns)
    concerns = with_positions(concerns) or [all_clear(evidence)]
    leading = concerns[0]
    yield
    retest_on = retest_date(evidence, concerns)
    yield
    next_exams = advise_exams(evidence, problems, lives.estimates)
    yield
    survival = yield from estimate_survival(case, lives.estimates, health, leading.condition)
    yield
    standing = list(views.standing())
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
        last_tested=max((finding.date for finding, _ in standing if finding.date), default=None),
        priority=priority(evidence, concerns, health),
        reasons=[concern.verdict for concern in concerns if concern.condition not in ("normal", "unknown")],
        dga=gas.diagnosis if gas else None,
        faults=faults,
        next_exams=next_exams,
        life=lives.estimates,
        life_skipped=lives.skipped,
        health=health,
        findings=_in_order([finding for finding, _ in standing], knowledge),
        warnings=list(dict.fromkeys(case.warnings + case.assumptions())),
        nameplate={
            key: value if isinstance(value, str | bool) else float(value)
            for key, value in sorted(asset.nameplate.items())
        },
        as_of=as_of,
        holds_until=_holds_until(case, standing, retest_on),
        knowledge_version=knowledge.version,
        trends=case.record.trends,
        events=case.record.events,
        survival=survival,
        cooling=duty.cooling if duty else None,
        instructions=gather_instructions(evidence, problems),
        rules=[rule for concern in concerns for rule in concern.rules],
        part_trends=[
            PartTrend(exam_id, part.label, part.position, trend)
            for part in case.parts
            for exam_id, trend in part.record.trends.items()
            if exam_id in knowledge.exams and knowledge.exams[exam_id].part
        ],
        in_service=case.context.get("in_service") is not False,
        causes=causes,
        inspections=case.inspections,
    )


def _in_order(findings: list[Finding], knowledge: Knowledge) -> list[Finding]:
    """Return the findings in the order of the knowledge base's exams. Those of one exam keep their order."""
    places = _exam_places(knowledge)
    return sorted(findings, key=lambda finding: places[finding.exam])


@lru_cache(maxsize=8)
def _exam_places(knowledge: Knowledge) -> dict[str, int]:
    return {key: place for place, key in enumerate(knowledge.exams)}


def _holds_until(case: Case, standing: list[tuple[Finding, Findings]], retest_on: date) -> date:
    """The day before something goes stale or overdue, a later record comes into view, or the age changes."""
    as_of, series = case.as_of, case.record.series
    if series is not None and len(series.time) and series.time[-1].astype("datetime64[D]").item() > as_of:
        return as_of
    valid_days = case.profile.signatures.valid_days
    tested = {(part.when[finding.exam], valid_days[finding.exam]) for finding, part in standing}
    last_days = [
        as_of + timedelta(_LONGEST_HOLD_DAYS),
        date(as_of.year, 12, 31),
        retest_on,
        *(day - timedelta(1) for day in case.record.later),
        *(when.date() + timedelta(days) for when, days in tested),
    ]
    return min(day for day in last_days if day >= as_of)
