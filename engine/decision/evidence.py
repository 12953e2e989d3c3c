"""Everything that the decision is made from, and the facts that the rules read from it."""

import weakref
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, time

from engine.assessment import Finding, RankedFault
from engine.decision.rules import Value
from engine.gas.diagnosis import GasOutcome
from engine.gas.measure_state import MeasureState
from engine.grading.findings import Findings, grade_rank, graded_results
from engine.record.case import Case
from signatures.schema.base import GRADES, Grade


@dataclass
class Evidence:
    findings: Findings
    faults: list[RankedFault]
    """Highest score first."""
    gas: GasOutcome | None
    measured_gas: frozenset[str]
    """The findings that come from measured gases. They can name a fault, but only the gassing raises an alarm."""
    is_of_a_part: bool = False
    decided_elsewhere: frozenset[str] = frozenset()
    """Findings that are only background here, because another view decides on them."""
    excused: frozenset[str] = frozenset()
    """Off-normal findings that a rule calls normal. They too can name a fault, but raise no alarm."""
    case: Case = field(init=False)
    measures: dict[str, MeasureState] = field(init=False)
    facts: "AssetFacts" = field(init=False)

    def __post_init__(self) -> None:
        self.case = self.findings.case
        self.measures = self.gas.gassing.measures if self.gas and self.gas.gassing else {}
        self.facts = AssetFacts(self)

    @property
    def gas_patterns(self) -> list[str]:
        return self.gas.patterns if self.gas else []

    def is_likely(self, fault: RankedFault) -> bool:
        return fault.score >= self.case.knowledge.ranking.likely_score

    def tests_behind(self, fault: RankedFault) -> list[str]:
        """Return the fault's supporting findings, less those that raise no alarm."""
        return [exam for exam in fault.supporting if exam not in self.measured_gas and exam not in self.excused]

    @property
    def gas_repair(self) -> Finding | None:
        """Return a gas finding from before a repair, if the gases have not been measured since."""
        gases = [self.findings.by_exam[state.gas] for state in self.measures.values()]
        if self.gas and not gases:
            gases = [self.findings.by_exam[name] for name in self.gas.diagnosis.ppm if name in self.findings.by_exam]
        return gases[0] if gases and all(finding.repaired_on for finding in gases) else None


class AssetFacts(dict[str, Value]):
    """The facts of one asset by name, each worked out when a rule first asks for it. An unknown fact is None."""

    def __init__(self, evidence: Evidence) -> None:
        super().__init__(evidence.case.context)
        # A cycle of references would keep every result in memory until the collector runs.
        self._evidence: Evidence = weakref.proxy(evidence)
        self._measures = evidence.measures

    def __missing__(self, name: str) -> Value:
        topic, _, detail = name.partition(".")
        if measure := self._measures.get(topic):
            self[name] = getattr(measure, detail)
        else:
            self[name] = self._look_up(topic, detail) if detail else None
        return self[name]

    def _look_up(self, topic: str, detail: str) -> Value:
        evidence = self._evidence
        finding = evidence.findings.by_exam.get(detail)
        match topic:
            case "gas":
                return _gas_facts(evidence.gas)[detail] if evidence.gas else None
            case "grade":
                return finding.grade if finding else None
            case "value":
                return finding.value if finding and not isinstance(finding.value, str) else None
            case "worst":
                return _worst_recent_grade(evidence, detail)
            case "unchecked":
                return _worst_unchecked_grade(evidence, detail)
            case "score":
                return next((fault.score for fault in evidence.faults if fault.id == detail), 0.0)
        return None


class SubjectFacts(dict[str, Value]):
    """The facts of one fault, finding or problem, laid over those of its asset."""

    def __init__(self, asset: AssetFacts, own: dict[str, Value]) -> None:
        super().__init__(own)
        self._asset = asset

    def __missing__(self, name: str) -> Value:
        return self._asset[name]


def _gas_facts(gas: GasOutcome) -> dict[str, Value]:
    dga = gas.diagnosis
    return {
        "status": dga.status,
        "gassing": dga.gassing,
        "family": dga.family,
        "family_chance": dga.family_chance,
        "fault": dga.fault,
        "judged_by": "gassing" if gas.gassing else "status",
        "confirmed": gas.gassing.confirmed if gas.gassing else None,
        "slip": bool(dga.slips),
    }


def _worst_recent_grade(evidence: Evidence, exam_id: str) -> Grade | None:
    """Return the worst grade since the last repair that was still in date when the gases were last measured."""
    if not _results_behind(evidence.case, exam_id):
        return None
    last_gas = max(
        (state.track.when for state in evidence.measures.values()),
        default=datetime.combine(evidence.case.as_of, time()),
    )
    return _worst_grade(finding for finding, _ in _unrepaired_results(evidence.case, exam_id, last_gas))


def _worst_unchecked_grade(evidence: Evidence, exam_id: str) -> Grade | None:
    """Return the worst grade that is in date today, and after which some test that it calls for has not been made."""
    case, made = evidence.case, evidence.findings.when
    return _worst_grade(
        finding
        for finding, when in _unrepaired_results(case, exam_id, datetime.combine(case.as_of, time()))
        for grade, tests in case.knowledge.exams[finding.exam].follow_up.items()
        if grade == finding.grade and any(made.get(test, datetime.min).date() < when.date() for test in tests)
    )


def _unrepaired_results(case: Case, exam_id: str, in_date_on: datetime) -> list[tuple[Finding, datetime]]:
    """Return the results of an exam and of its parts, less those that were out of date or have been worked on."""
    return [
        (finding, visit.when)
        for name in _results_behind(case, exam_id)
        for finding, visit in graded_results(case, name)
        if (in_date_on - visit.when).days <= case.knowledge.valid_days(name)
        and not case.record.outdating_work(name, visit.when)
    ]


def _results_behind(case: Case, exam_id: str) -> list[str]:
    """Return the exam and those of its parts that have results."""
    exam = case.profile.signatures.exams.get(exam_id)
    return [name for name in (exam_id, *exam.worst_of) if name in case.record.latest] if exam else []


def _worst_grade(findings: Iterable[Finding]) -> Grade | None:
    worst = max(map(grade_rank, findings), default=-1)
    return GRADES[worst] if worst >= 0 else None
