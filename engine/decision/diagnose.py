"""Ranks the faults and finds the problems, in the unit as a whole and in each bushing, fan and pump."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.assessment import RankedFault
from engine.decision.evidence import Evidence
from engine.decision.finds import raise_finds
from engine.decision.inspections import demote_rejected
from engine.decision.problems import Problem, find_problems, find_problems_in_rates_of_parts
from engine.diagnosis.compound import derive_compounds
from engine.diagnosis.ranking import rank_faults
from engine.diagnosis.rules import Inference
from engine.gas.diagnosis import GasAnalysis, GasOutcome, begin_gas_analysis
from engine.gas.findings import measured_gas_findings
from engine.grading.findings import Findings
from engine.life.duty import AssetDuty, thermal_duty
from engine.life.series_exams import grade_duty
from engine.parts.views import Views, grade_views, with_background
from engine.record.case import Case
from signatures.schema.base import CONDITION_RANK


@dataclass(slots=True)
class Diagnosis:
    evidence: Evidence
    """That of the whole unit."""
    faults: list[RankedFault]
    """Highest score first. A fault of several parts stands once for each."""
    problems: list[Problem]


class DiagnosisJob:
    """One case on its way through `DIAGNOSING`. Each stage fills in the next of these attributes."""

    case: Case
    views: Views
    duty: AssetDuty | None = None
    gas_analysis: GasAnalysis | None
    gas: GasOutcome | None
    inference: Inference
    measured_gas: frozenset[str]
    faults: list[RankedFault]
    diagnosis: Diagnosis
    error: Exception | None = None


def grade(job: DiagnosisJob) -> None:
    """Grade the latest results of the unit and of its parts, and what its logger shows."""
    job.views = grade_views(job.case)
    job.duty = thermal_duty(job.case)
    if job.duty:
        grade_duty(job.views.unit, job.duty)
    job.gas_analysis = begin_gas_analysis(job.views.unit)


def _of_gases(step: Callable[[GasAnalysis], None]) -> Callable[[DiagnosisJob], None]:
    """Return a step of the gas analysis as a stage, which an asset without gas results skips."""

    def stage(job: DiagnosisJob) -> None:
        if job.gas_analysis:
            step(job.gas_analysis)

    return stage


def conclude_on_gases(job: DiagnosisJob) -> None:
    job.gas = job.gas_analysis.conclude() if job.gas_analysis else None


def match_signatures(job: DiagnosisJob) -> None:
    job.inference = derive_compounds(job.views.unit)
    job.measured_gas = measured_gas_findings(job.views.unit) if job.gas and job.gas.gassing else frozenset()


def rank(job: DiagnosisJob) -> None:
    job.faults = rank_faults(job.views.unit, job.inference, job.measured_gas, job.gas.patterns if job.gas else [])


def decide(job: DiagnosisJob) -> None:
    """Find the problems of the unit and of its parts."""
    views = job.views
    evidence = Evidence(
        views.unit, job.faults, job.gas, job.measured_gas, decided_elsewhere=views.decided_apart, views=views
    )
    job.diagnosis = Diagnosis(evidence, job.faults, find_problems(evidence))
    if views.separate:
        job.diagnosis = _with_parts(job.diagnosis, views)
    job.diagnosis.problems += find_problems_in_rates_of_parts(evidence)
    if job.case.inspections:
        job.diagnosis = _with_inspections(job.diagnosis)
        demote_rejected(job.diagnosis.faults, job.case.knowledge.work.rejected_score_left)


DIAGNOSING = (
    grade,
    _of_gases(GasAnalysis.grade),
    _of_gases(GasAnalysis.file_grades),
    _of_gases(GasAnalysis.judge_gassing),
    _of_gases(GasAnalysis.apply_methods),
    _of_gases(GasAnalysis.name_fault),
    _of_gases(GasAnalysis.judge_added_gas),
    conclude_on_gases,
    match_signatures,
    rank,
    decide,
)


def diagnose(case: Case) -> DiagnosisJob:
    """Take one case through all the stages of a diagnosis."""
    job = DiagnosisJob()
    job.case = case
    for stage in DIAGNOSING:
        stage(job)
    return job


def _with_parts(unit: Diagnosis, views: Views) -> Diagnosis:
    of_parts = [_evidence_of_part(part, unit.evidence) for part in views.separate]
    part_problems = [problem for each in of_parts for problem in find_problems(each)]
    problems = [problem for problem in unit.problems if not any(_repeats(problem, other) for other in part_problems)]
    named = [problem.fault for problem in problems]
    faults = [fault for fault in unit.faults if fault in named or views.decided_apart.isdisjoint(fault.supporting)]
    faults += [fault for each in of_parts for fault in each.faults]
    faults.sort(key=lambda fault: -fault.score)
    return Diagnosis(unit.evidence, faults, problems + part_problems)


def _with_inspections(tested: Diagnosis) -> Diagnosis:
    """Add the faults that only an inspection shows. Each takes the place of its own weak suspicion."""
    problems = raise_finds(tested.evidence, tested.problems)
    found = [problem.fault for problem in problems if problem.fault]
    replaced = {fault.id for fault in found}
    faults = found + [fault for fault in tested.faults if fault.id not in replaced or fault.condition != "normal"]
    return Diagnosis(tested.evidence, faults, tested.problems + problems)


def _evidence_of_part(part: Findings, unit: Evidence) -> Evidence:
    view = with_background(part, unit.findings)
    faults = rank_faults(view, derive_compounds(view), unit.measured_gas, unit.gas_patterns)
    faults = [fault for fault in faults if not part.by_exam.keys().isdisjoint(fault.supporting)]
    background = frozenset(view.by_exam.keys() - part.by_exam.keys())
    return Evidence(
        view, faults, unit.gas, unit.measured_gas, is_of_a_part=True, decided_elsewhere=background, views=unit.views
    )


def _repeats(of_unit: Problem, of_part: Problem) -> bool:
    """Return True if a part's fault explains a result of the whole unit, as a dead fan explains hot oil."""
    if of_unit.fault is None or of_part.fault is None or of_unit.fault.id != of_part.fault.id:
        return False
    has_instructions = any(firing.rule.instructions for firing in of_unit.firings)
    return CONDITION_RANK[of_unit.condition] <= CONDITION_RANK[of_part.condition] and not has_instructions
