"""Judges an asset again as of each day on which it was sampled, in one walk through its record."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from engine.assessment import ExamAdvice, FiredRule, Instruction
from engine.asset import Asset, History
from engine.decision.advice import advise_exams
from engine.decision.all_clear import all_clear
from engine.decision.diagnose import DiagnosisJob, diagnose
from engine.decision.verdict import with_positions, word_concerns
from engine.life.alarms import life_alarms
from engine.life.estimates import LifeEstimation, run_life_models
from engine.life.selection import without_side_lives
from engine.record.case import open_case
from engine.record.handling import without_handling
from engine.record.service import is_off_by_nameplate
from engine.standing.instructions import instructions_in_force
from engine.standing.ledger import Ledger
from rul_models.interface import Estimate
from signatures.schema.base import Condition
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class ReplayedDay:
    """What an assessment as of one day would have said."""

    day: date
    condition: Condition
    verdict: str
    rules: list[FiredRule]
    instructions: list[Instruction]
    gassing: str | None
    next_exams: list[ExamAdvice]


def replay_asset(asset: Asset, history: History, knowledge: Knowledge, until: date) -> Iterator[ReplayedDay]:
    """Yield the answer for each day with a sample, oldest first, from what was known on that day.

    A sample without a date counts as taken on `until`. The nameplate tells only whether the asset is in service
    today, so that is left out: without events that say otherwise, it was in service when it was sampled.
    """
    if is_off_by_nameplate(asset, history, knowledge) and not _has_service_events(history, knowledge):
        # These were shown for a unit that is off, and would look answered in one that is taken to be on.
        history = replace(history, orders=[])
    asset = replace(asset, nameplate={key: value for key, value in asset.nameplate.items() if key != "in_service"})
    history = without_handling(replace(history, parent_in_service=None), knowledge)
    ledger = Ledger(open_case(asset, history, without_side_lives(knowledge), until), history.orders, history.releases)
    days = {each.taken.date() if each.taken else until for each in history.samples}
    days |= {each.taken.date() if each.taken else until for each in history.traces}
    days_of_people = {sample.taken.date() for sample in history.samples if sample.taken and sample.source != "monitor"}
    lives: list[Estimate] = []
    lives_as_of = date.min
    for day in sorted(day for day in days if day <= until):
        ledger.walk_through(day)
        job = diagnose(ledger.case_now(day))
        ledger.settle(job)
        # A monitor's readings feed no life model, and the calendar moves a life only slowly.
        if day in days_of_people or day == until or (day.year, day.month) != (lives_as_of.year, lives_as_of.month):
            lives, lives_as_of = _lives(job), day
        evidence = job.diagnosis.evidence
        concerns = word_concerns(evidence, job.diagnosis.problems, life_alarms(job.case, lives))
        problems = [concern.problem for concern in concerns if concern.problem]
        concerns = with_positions(concerns) or [all_clear(evidence)]
        yield ReplayedDay(
            day=day,
            condition=concerns[0].condition,
            verdict=concerns[0].verdict,
            rules=[rule for concern in concerns for rule in concern.rules],
            instructions=instructions_in_force(ledger, job.case),
            gassing=job.gas.diagnosis.gassing if job.gas else None,
            next_exams=advise_exams(evidence, problems, lives).next_exams,
        )


def _has_service_events(history: History, knowledge: Knowledge) -> bool:
    return any(each.kind in knowledge.events and knowledge.events[each.kind].service for each in history.events)


def _lives(job: DiagnosisJob) -> list[Estimate]:
    estimation = LifeEstimation(job.views.unit, job.diagnosis.faults, job.duty)
    run_life_models([estimation], job.case.knowledge)
    return estimation.conclude().estimates
