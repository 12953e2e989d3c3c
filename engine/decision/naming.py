"""Chooses the fault that names a problem. The name never changes the problem's condition."""

from engine.assessment import RankedFault
from engine.decision.evidence import Evidence
from engine.gas.gassing import MeasureState
from engine.grading.findings import grade_rank


def fault_behind_tests(evidence: Evidence, tests: list[str], raised_by: RankedFault | None) -> RankedFault | None:
    """Return the highest-scoring fault that accounts for all these findings, or for the worst of them."""
    if not tests:
        return raised_by
    findings = evidence.findings.by_exam
    worst = max(tests, key=lambda exam: grade_rank(findings[exam]))
    candidates = [fault for fault in evidence.faults if worst in fault.supporting]
    if raised_by is None:
        candidates = [fault for fault in candidates if worst not in fault.weak]
    covering = [fault for fault in candidates if set(tests) <= set(fault.supporting)]
    best = next(iter(covering or candidates), None)
    if best and best.explained_by:
        return next((fault for fault in evidence.faults if fault.id in best.explained_by), best)
    return best


def fault_behind_gas(evidence: Evidence, measures: list[MeasureState]) -> RankedFault | None:
    """Return the fault that best accounts for these gases. One that their pattern denies is never chosen."""
    gases = {name for state in measures for name in state.measure.weights} or set(evidence.case.knowledge.gas.gases)
    candidates = [fault for fault in evidence.faults if _is_shown_by(evidence, fault, gases)]
    by_pattern = [[fault for fault in candidates if _fits(evidence, fault, None)]]
    if evidence.gas_patterns and not gases.isdisjoint(evidence.case.knowledge.gas.fault_gases):
        by_pattern = [[fault for fault in candidates if _fits(evidence, fault, each)] for each in evidence.gas_patterns]
    likely = [[fault for fault in faults if evidence.is_likely(fault)] for faults in by_pattern]
    chosen = next((faults for faults in [*likely, *by_pattern] if faults), [])
    return max(chosen, key=lambda fault: _claim(evidence, fault), default=None)


def twins_in_gas(evidence: Evidence, named: RankedFault) -> list[RankedFault]:
    """Return the other likely faults that rest on gas alone, and on the same pattern as the named one."""
    patterns = [pattern for pattern in evidence.gas_patterns if _fits(evidence, named, pattern)]
    return [
        fault
        for fault in evidence.faults
        if evidence.is_likely(fault)
        and not evidence.tests_behind(fault)
        and any(_fits(evidence, fault, pattern) for pattern in patterns)
    ]


def _is_shown_by(evidence: Evidence, fault: RankedFault, gases: set[str]) -> bool:
    inputs = evidence.case.profile.signatures.inputs
    return any(not gases.isdisjoint(inputs.get(exam, [exam])) for exam in fault.supporting)


def _fits(evidence: Evidence, fault: RankedFault, pattern: str | None) -> bool:
    accounts_for = evidence.case.knowledge.faults[fault.id].gas_patterns
    if accounts_for is None:
        return True
    return pattern in accounts_for if pattern else bool(accounts_for)


def _claim(evidence: Evidence, fault: RankedFault) -> tuple[int, int, float]:
    """Order rivals: by the other tests that bear them out, then by how closely they fit, then by what is at stake."""
    knowledge = evidence.case.knowledge
    if not evidence.is_likely(fault):
        return 0, 0, fault.score
    borne_out_by = [exam for exam in evidence.tests_behind(fault) if exam not in fault.weak]
    patterns_fitted = knowledge.faults[fault.id].gas_patterns if evidence.gas_patterns else None
    at_stake = knowledge.ranking.severity_weights[fault.severity] * fault.score
    return len(borne_out_by), -len(patterns_fitted or ()), at_stake
