"""Puts the status, the gassing and the fault type together for one asset, and files them as findings."""

from dataclasses import dataclass

from engine.assessment import GasDiagnosis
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
from engine.gas.gassing import GassingState, MeasureState, judge_gassing, least_ppm_for
from engine.gas.methods import run_methods
from engine.gas.sentences import describe_gases
from engine.gas.slips import find_slips
from engine.gas.standard import GradedGases, gas_status, grade_gases
from engine.gas.tracks import tracks_by_instrument
from engine.grading.findings import Findings, grade_rank
from engine.record.case import Case
from engine.record.points import highest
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

    @property
    def judged_by(self) -> str:
        return "gassing" if self.gassing else "status"

    @property
    def has_slip(self) -> bool:
        return bool(self.diagnosis.slips)


class GasAnalysis:
    """The dissolved gases of one asset, judged step by step. The steps are in the order in which they must run."""

    def __init__(self, findings: Findings, measured: list[str]) -> None:
        self._case, self._findings, self._measured = findings.case, findings, measured

    def grade(self) -> None:
        """Grade each gas by the standard in force."""
        self._graded = grade_gases(self._case, self._measured)

    def file_grades(self) -> None:
        """Give the gases' findings their grades."""
        file_gas_findings(self._case, self._findings, self._graded.grades)

    def judge_gassing(self) -> None:
        """Find out whether gas is being made, and whether a result looks wrong."""
        self._gassing, self._suspect_results = _gassing_and_slips(self._case, self._measured)

    def apply_methods(self) -> None:
        """Choose the sample to interpret, and find its zones and its status."""
        case, raised = self._case, self._graded.raised
        self._visit = sample_to_interpret(case, raised or self._measured)
        self._ppm = gases_of(case.knowledge.gas, self._visit)
        self._verdicts = run_methods(case.knowledge, case.profile.gas_methods, self._ppm, raised)
        self._status = gas_status(case, self._graded, self._verdicts, self._ppm)

    def name_fault(self) -> None:
        """Name the type of fault, if the gases show one."""
        gas = self._case.knowledge.gas
        self._probabilities = probabilities_for(self._case, self._ppm)
        self._fault = FaultType()
        if _shows_a_fault(self._case, self._graded, self._status.number):
            self._fault = name_fault(gas, self._probabilities, self._verdicts)
        mark_agreement(gas, self._verdicts, self._fault.type)

    def judge_added_gas(self) -> None:
        """Interpret the gas that the oil has gained."""
        self._added = added_gas(self._case, self._visit, self._ppm) if self._fault.type else None

    def conclude(self) -> GasOutcome:
        """Put the answers together, and file the patterns as findings."""
        graded, gassing, findings = self._graded, self._gassing, self._findings
        diagnosis = GasDiagnosis(
            status=self._status.number,
            fault=self._fault.type,
            methods={name: verdict.zone for name, verdict in self._verdicts.items()},
            probabilities=self._probabilities,
            standard=graded.title,
            label=self._status.label,
            date=self._visit.date,
            reasons=self._status.reasons,
            verdicts=list(self._verdicts.values()),
            added=self._added,
            needs_confirmation=graded.needs_confirmation,
            ppm=self._ppm,
            rates_ppm_per_year=_rates(graded),
            gassing=gassing.pace if gassing else "unknown",
            family=self._fault.family,
            family_chance=self._fault.family_chance,
            slips=self._suspect_results,
        )
        file_pattern_findings(self._case, findings, diagnosis, self._verdicts, graded.grades, self._visit)
        return GasOutcome(diagnosis, gassing, _patterns(findings, diagnosis, gassing), graded.retest_days)


def begin_gas_analysis(findings: Findings) -> GasAnalysis | None:
    """Return the analysis of the dissolved gases, or None if none was measured."""
    case = findings.case
    measured = [name for name in case.knowledge.gas.gases if name in findings.by_exam and _has_a_number(case, name)]
    return GasAnalysis(findings, measured) if measured else None


def _has_a_number(case: Case, name: str) -> bool:
    return any(not isinstance(visit.values[name], str) for visit in case.record.latest[name])


def _gassing_and_slips(case: Case, measured: list[str]) -> tuple[GassingState | None, list[str]]:
    gassing = case.knowledge.gas.gassing
    if not applies(gassing.when, case.context):
        return None, []
    instruments = tracks_by_instrument(case, [name for name in measured if name in gassing.scatter])
    slips = [slip for tracks in instruments for slip in find_slips(case, tracks)]
    case.warnings += slips
    return judge_gassing(case, instruments), slips


def _shows_a_fault(case: Case, graded: GradedGases, status: int | None) -> bool:
    """Return True if the status is raised, and not by carbon oxides alone."""
    if status is None or status == 1:
        return False
    status_is_from_a_zone = graded.worst_rank is None
    return status_is_from_a_zone or any(name in case.knowledge.gas.fault_gases for name in graded.raised)


def _rates(graded: GradedGases) -> dict[str, float]:
    rates = {name: each.rate_ppm_per_year for name, each in graded.grades.items()}
    return {name: round(rate, 2) or 0.0 for name, rate in rates.items() if rate is not None}  # Never -0.0.


def gassing_reasons(case: Case, gassing: GassingState) -> list[str]:
    """Return a description of each gas that has risen, that is above its typical level, or that lately was."""
    notable = [
        state for key, state in gassing.measures.items() if state.rose_from or _has_been_raised(case, key, state)
    ]
    return list(describe_gases(case, notable).values())


def _has_been_raised(case: Case, key: str, state: MeasureState) -> bool:
    """Return True if a measure is above its typical level, or if its gas was high at any time on record."""
    if state.level != "typical" or len(state.measure.weights) > 1:
        return state.level != "typical"
    least_ppm = least_ppm_for(case.profile, key, case.knowledge.gas.gassing.falls.held_from)
    _, highest_ppm = highest(case.record.trends[state.gas])
    return highest_ppm >= least_ppm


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
