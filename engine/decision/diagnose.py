"""Ranks the faults and finds the problems, in the unit as a whole and in each bushing, fan and pump."""

from dataclasses import dataclass

from engine.assessment import RankedFault
from engine.decision.evidence import Evidence
from engine.decision.finds import raise_finds
from engine.decision.problems import Problem, find_problems
from engine.diagnosis.compound import derive_compounds
from engine.diagnosis.ranking import rank_faults
from engine.gas.diagnosis import GasOutcome
from engine.gas.findings import measured_gas_findings
from engine.grading.findings import Findings
from engine.parts.views import Views, with_background
from engine.stages import Staged
from signatures.schema.base import CONDITION_RANK


@dataclass(slots=True)
class Diagnosis:
    evidence: Evidence
    """That of the whole unit."""
    faults: list[RankedFault]
    """Highest score first. A fault of several parts stands once for each."""
    problems: list[Problem]


def diagnose(views: Views, gas: GasOutcome | None) -> Staged[Diagnosis]:
    """Return the faults and problems of the unit and of its parts."""
    unit = views.unit
    inference = derive_compounds(unit)
    measured_gas = measured_gas_findings(unit) if gas and gas.gassing else frozenset()
    yield
    faults = rank_faults(unit, inference, measured_gas, gas.patterns if gas else [])
    yield
    evidence = Evidence(unit, faults, gas, measured_gas, decided_elsewhere=views.decided_apart)
    diagnosis = Diagnosis(evidence, faults, find_problems(evidence))
    if views.separate:
        diagnosis = _with_parts(diagnosis, views)
    if unit.case.inspections:
        diagnosis = _with_inspections(diagnosis)
    return diagnosis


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
    return Evidence(view, faults, unit.gas, unit.measured_gas, is_of_a_part=True, decided_elsewhere=background)


def _repeats(of_unit: Problem, of_part: Problem) -> bool:
    """Return True if a part's fault explains a result of the whole unit, as a dead fan explains hot oil."""
    if of_unit.fault is None or of_part.fault is None or of_unit.fault.id != of_part.fault.id:
        return False
    has_instructions = any(firing.rule.instructions for firing in of_unit.firings)
    return CONDITION_RANK[of_unit.condition] <= CONDITION_RANK[of_part.condition] and not has_instructions
