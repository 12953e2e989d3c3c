"""The assessment of assets, stage by stage."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache

from engine.assessment import Assessment, Cause, Finding, HealthScore, PartTrend, Repair, Survival
from engine.asset import Asset, History
from engine.decision.advice import Advice, advise_exams
from engine.decision.all_clear import all_clear
from engine.decision.causes import list_causes
from engine.decision.diagnose import DIAGNOSING, DiagnosisJob
from engine.decision.problems import Problem
from engine.decision.schedule import Schedule, make_schedule, priority
from engine.decision.verdict import Concern, with_positions, word_concerns, word_faults
from engine.gas.diagnosis import gassing_reasons
from engine.life.alarms import life_alarms
from engine.life.estimates import LifeEstimation, Lives, run_life_models
from engine.life.health import health_score
from engine.life.repairs import open_repairs
from engine.life.survival import SurvivalInputs, estimate_survivals, survival_inputs, survival_rule
from engine.record.case import open_case
from engine.record.handling import handling_of
from engine.record.moments import end_of
from engine.stages import ForAll, answers_or_errors, run_stages
from engine.standing.instructions import instructions_in_force, orders_in_force, past_instructions
from engine.standing.ledger import Ledger
from engine.traces.references import latest_pairs
from signatures.schema.knowledge import Knowledge


class _Job(DiagnosisJob):
    """One asset on its way through `STAGES`. Each stage fills in the next of these attributes."""

    ledger: Ledger
    estimation: LifeEstimation
    lives: Lives
    health: HealthScore | None
    concerns: list[Concern]
    problems: list[Problem]
    causes: list[Cause]
    schedule: Schedule
    advice: Advice
    repairs: list[Repair]
    survival_inputs: SurvivalInputs | None
    survival: Survival | None = None
    assessment: Assessment

    def __init__(self, asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> None:
        self.asset, self.history, self.knowledge, self.as_of = asset, history, knowledge, as_of


def assess(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Assessment:
    """Assess an asset on the results dated up to `as_of`. The same input always gives the same output."""
    (outcome,) = assess_together([(asset, history)], knowledge, as_of)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def assess_together(
    assets: Sequence[tuple[Asset, History]], knowledge: Knowledge, as_of: date
) -> list[Assessment | Exception]:
    """Return each asset's assessment, or the error that ended it. This is twice as quick as one asset at a time."""
    jobs = [_Job(asset, history, knowledge, as_of) for asset, history in assets]
    run_stages(STAGES, jobs)
    return [job.error or job.assessment for job in jobs]


def _open_case(job: _Job) -> None:
    job.case = open_case(job.asset, job.history, job.knowledge, job.as_of)


def _walk_through_record(job: _Job) -> None:
    job.ledger = Ledger(job.case, job.history.orders, job.history.releases)
    job.ledger.walk_through(job.as_of)


def _settle_instructions(job: _Job) -> None:
    job.ledger.settle(job)


def _feed_life_models(job: _Job) -> None:
    job.estimation = LifeEstimation(job.views.unit, job.diagnosis.faults, job.duty)


def _run_life_models(jobs: list[_Job]) -> None:
    if jobs:
        run_life_models([job.estimation for job in jobs], jobs[0].knowledge)


def _gather_lives(job: _Job) -> None:
    job.lives = job.estimation.conclude()


def _score_health(job: _Job) -> None:
    job.health = health_score(job.case, job.views.unit)


def _word_concerns(job: _Job) -> None:
    alarms = life_alarms(job.case, job.lives.estimates)
    job.concerns = word_concerns(job.diagnosis.evidence, job.diagnosis.problems, alarms)
    job.problems = [concern.problem for concern in job.concerns if concern.problem]
    word_faults(job.diagnosis.faults, job.concerns, job.knowledge)


def _list_causes(job: _Job) -> None:
    job.causes = list_causes(job.diagnosis.evidence, job.concerns)
    job.concerns = with_positions(job.concerns) or [all_clear(job.diagnosis.evidence)]


def _set_dates(job: _Job) -> None:
    job.schedule = make_schedule(job.diagnosis.evidence, job.concerns, job.views, job.ledger.lapse_days())


def _advise_exams(job: _Job) -> None:
    job.advice = advise_exams(job.diagnosis.evidence, job.problems, job.lives.estimates)


def _list_repairs(job: _Job) -> None:
    rule = survival_rule(job.asset.type, job.knowledge)
    on_gas = {problem.key for problem in job.problems if problem.on_gas}
    gassing = job.gas.gassing if job.gas else None
    job.repairs = open_repairs(job.case, rule, job.causes, on_gas, gassing) if rule else []


def _feed_survival(job: _Job) -> None:
    job.survival_inputs = survival_inputs(job.estimation, job.lives.estimates, job.repairs, job.concerns[0].condition)


def _estimate_survival(jobs: list[_Job]) -> None:
    fed = {job: job.survival_inputs for job in jobs if job.survival_inputs}
    for job, answer in zip(fed, answers_or_errors(estimate_survivals, list(fed.values())), strict=True):
        if isinstance(answer, Exception):
            job.error = answer
        else:
            job.survival, job.repairs = answer


def _write_assessment(job: _Job) -> None:
    case, knowledge, evidence = job.case, job.knowledge, job.diagnosis.evidence
    concerns, leading = job.concerns, job.concerns[0]
    findings = [finding for finding, _ in job.views.standing()]
    if job.gas and job.gas.gassing:
        job.gas.diagnosis.gassing_reasons = gassing_reasons(case, job.gas.gassing)
    handling, kept_apart = handling_of(job.history, knowledge, job.as_of)
    nameplate = dict(job.asset.nameplate)
    if case.service.changes:
        nameplate["in_service"] = case.context["in_service"] is True
    job.assessment = Assessment(
        id=job.asset.id,
        type=job.asset.type,
        condition=leading.condition,
        verdict=leading.verdict,
        certainty=leading.certainty,
        certainty_reason=leading.certainty_reason,
        action=leading.action,
        outage=leading.outage,
        act_by=leading.act_by(evidence),
        retest_date=job.schedule.retest_on,
        verdict_retest_date=job.schedule.verdict_retest_on,
        overdue=job.schedule.retest_on < job.as_of,
        last_tested=max((finding.date for finding in findings if finding.date), default=None),
        priority=priority(evidence, concerns, job.health),
        reasons=[concern.verdict for concern in concerns if concern.condition not in ("normal", "unknown")],
        dga=job.gas.diagnosis if job.gas else None,
        faults=job.diagnosis.faults,
        next_exams=job.advice.next_exams,
        routine_exams=job.advice.routine_exams,
        kind=job.causes[0].kind if job.causes else None,
        life=job.lives.estimates,
        life_skipped=job.lives.skipped,
        health=job.health,
        findings=_in_order(findings + kept_apart, knowledge),
        warnings=list(dict.fromkeys(case.warnings + job.schedule.warnings + case.assumptions())),
        nameplate={
            key: value if isinstance(value, str | bool) else float(value) for key, value in sorted(nameplate.items())
        },
        as_of=job.as_of,
        holds_until=job.schedule.holds_until,
        knowledge_version=knowledge.version,
        trends=case.record.trends,
        events=case.record.events,
        survival=job.survival,
        repairs=job.repairs,
        cooling=job.duty.cooling if job.duty else None,
        instructions=instructions_in_force(job.ledger, case),
        rules=[rule for concern in concerns for rule in concern.rules],
        part_trends=[
            PartTrend(exam_id, part.label, part.position, trend)
            for part in case.parts
            for exam_id, trend in part.record.trends.items()
            if exam_id in knowledge.exams and knowledge.exams[exam_id].part
        ],
        in_service=not case.is_off,
        causes=job.causes,
        inspections=case.inspections,
        evidence=leading.evidence,
        handling=handling,
        past_instructions=past_instructions(job.ledger),
        service=case.service.state_at(end_of(job.as_of)) or "in_service",
        orders=orders_in_force(job.ledger, case),
        samples=job.history.samples,
        traces=latest_pairs(job.history.traces, job.as_of),
    )


STAGES: tuple[Callable[[_Job], None] | ForAll[_Job], ...] = (
    _open_case,
    _walk_through_record,
    *DIAGNOSING,
    _settle_instructions,
    _feed_life_models,
    ForAll(_run_life_models),
    _gather_lives,
    _score_health,
    _word_concerns,
    _list_causes,
    _set_dates,
    _advise_exams,
    _list_repairs,
    _feed_survival,
    ForAll(_estimate_survival),
    _write_assessment,
)


def _in_order(findings: list[Finding], knowledge: Knowledge) -> list[Finding]:
    """Return the findings in the order of the knowledge base's exams. Those of one exam keep their order."""
    places = _exam_places(knowledge)
    return sorted(findings, key=lambda finding: places[finding.exam])


@lru_cache(maxsize=8)
def _exam_places(knowledge: Knowledge) -> dict[str, int]:
    return {key: place for place, key in enumerate(knowledge.exams)}
