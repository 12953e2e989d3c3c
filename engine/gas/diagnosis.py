"""Puts the status, the gassing and the fault type together for one asset, and files them as findings."""

from dataclasses import dataclass

from engine.assessment import GasDiagnosis
from engine.gas.earlier import judge_with_earlier_days
from engine.gas.fault_type import (
    FaultType,
    added_gas,
    gases_of,
    mark_agreement,
    name_fault,
    probabilities_for,
    sample_to_interpret,
)
from engine.gas.findings import file_gas_findings, file_pattern_findings
from engine.gas.gassing import GassingState
from engine.gas.measure_state import describe_gases
from engine.gas.methods import run_methods
from engine.gas.slips import find_slips
from engine.gas.standard import GradedGases, gas_status, grade_gases
from engine.gas.tracks import tracks_by_instrument
from engine.grading.findings import Findings, grade_rank
from engine.record.case import Case
from engine.stages import Staged
from signatures.schema.base import applies
from signatures.schema.gassing import LEVEL_RANK, PACE_RANK


@dataclass(slots=True)
class GasOutcome:
    diagnosis: GasDiagnosis
    gassing: GassingState | None
    """None for an asset that is judged by its status alone, such as a tap changer."""
    patterns: list[str]
    """What the gases look like, the most telling first. Empty where that is not known."""
    retest_days: int | None
    """Where the standard prescribes it."""


def diagnose_gas(case: Case, findings: Findings) -> Staged[GasOutcome | None]:
    """Judge the dissolved gases, and add their grades and patterns to `findings`. None if none was measured."""
    gas = case.knowledge.gas
    measured = [name for name in gas.gases if name in findings.by_exam and _has_a_number(case, name)]
    if not measured:
        return None
    graded = grade_gases(case, measured)
    yield
    file_gas_findings(case, findings, graded.grades)
    yield
    gassing, slips = _gassing_and_slips(case, measured)
    yield
    visit = sample_to_interpret(case, graded.raised or measured)
    ppm = gases_of(gas, visit)
    verdicts = run_methods(case.knowledge, case.profile.gas_methods, ppm, graded.raised)
    status = gas_status(case, graded, verdicts, ppm)
    yield
    probabilities = probabilities_for(case, ppm)
    fault = FaultType()
    if _shows_a_fault(case, graded, status.number):
        fault = name_fault(gas, probabilities, verdicts)
    mark_agreement(gas, verdicts, fault.type)
    yield
    added = added_gas(case, visit, ppm) if fault.type else None
    yield
    diagnosis = GasDiagnosis(
        status=status.number,
        fault=fault.type,
        methods={name: verdict.zone for name, verdict in verdicts.items()},
        probabilities=probabilities,
        standard=graded.title,
        label=status.label,
        date=visit.date,
        reasons=status.reasons,
        verdicts=list(verdicts.values()),
        added=added,
        needs_confirmation=graded.needs_confirmation,
        ppm=ppm,
        rates_ppm_per_year=_rates(graded),
        gassing=gassing.pace if gassing else "unknown",
        gassing_reasons=_gassing_reasons(gassing),
        family=fault.family,
        family_chance=fault.family_chance,
        slips=slips,
    )
    file_pattern_findings(case, findings, diagnosis, verdicts, graded.grades, visit)
    return GasOutcome(diagnosis, gassing, _patterns(findings, diagnosis, gassing), graded.retest_days)


def _has_a_number(case: Case, name: str) -> bool:
    return any(not isinstance(visit.values[name], str) for visit in case.record.latest[name])


def _gassing_and_slips(case: Case, measured: list[str]) -> tuple[GassingState | None, list[str]]:
    gassing = case.knowledge.gas.gassing
    if not applies(gassing.when, case.context):
        return None, []
    instruments = tracks_by_instrument(case, [name for name in measured if name in gassing.scatter])
    slips = [slip for tracks in instruments for slip in find_slips(case, tracks)]
    case.warnings += slips
    return judge_with_earlier_days(case, instruments), slips


def _shows_a_fault(case: Case, graded: GradedGases, status: int | None) -> bool:
    """Return True if the status is raised, and not by carbon oxides alone."""
    if status is None or status == 1:
        return False
    status_is_from_a_zone = graded.worst_rank is None
    return status_is_from_a_zone or any(name in case.knowledge.gas.fault_gases for name in graded.raised)


def _rates(graded: GradedGases) -> dict[str, float]:
    rates = {name: each.rate_ppm_per_year for name, each in graded.grades.items()}
    return {name: round(rate, 2) or 0.0 for name, rate in rates.items() if rate is not None}  # Never -0.0.


def _gassing_reasons(gassing: GassingState | None) -> list[str]:
    states = gassing.measures.values() if gassing else ()
    return describe_gases([state for state in states if state.rose_from or state.level != "typical"])


def _patterns(findings: Findings, diagnosis: GasDiagnosis, gassing: GassingState | None) -> list[str]:
    """Return the pattern of the new gas, then that of all the gas, then any that one gas alone points to."""
    if gassing is None or diagnosis.family is None:
        return []
    patterns = [diagnosis.family]
    is_making_gas = PACE_RANK[gassing.pace] >= PACE_RANK["active"]
    stray = findings.by_exam.get(findings.case.knowledge.gas.gassing.stray_exam or "")
    if stray and grade_rank(stray) > 0 and not is_making_gas:
        # Stray gassing levels off. Until the record shows that, a fault is as good a reading.
        patterns = [*patterns, "stray"] if gassing.pace == "unknown" else ["stray"]
    if is_making_gas and diagnosis.added and diagnosis.added.family:
        patterns.insert(0, diagnosis.added.family)
    for state in gassing.measures.values():
        stands_out = LEVEL_RANK[state.level] >= LEVEL_RANK["raised"] or PACE_RANK[state.gassing] >= PACE_RANK["active"]
        if state.measure.points_to and stands_out:
            patterns.append(state.measure.points_to)
    return list(dict.fromkeys(patterns))
