"""Everything that the decision is made from, and the facts that the rules read from it."""

import math
import weakref
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime

from engine.assessment import Finding, RankedFault
from engine.decision.facts import KnownFacts
from engine.decision.rates import WorkedOut, work_out
from engine.decision.rules import fired_rules
from engine.gas.diagnosis import GasOutcome
from engine.gas.gassing import MeasureState
from engine.grading.findings import Findings, grade_rank, graded_results
from engine.grading.limits import compare
from engine.orders import Release
from engine.parts.views import Views
from engine.record.case import Case
from engine.record.context import first_energised, last_discharge_sample, last_event, last_gas_sample
from engine.record.instruments import trend_before
from engine.record.moments import start_of
from signatures.facts import asset_facts, subject_facts
from signatures.schema.base import GRADES, Grade
from signatures.schema.decision import DecisionRule, Subject
from signatures.schema.gassing import Level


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
    views: Views = field(kw_only=True)
    case: Case = field(init=False)
    measures: dict[str, MeasureState] = field(init=False)
    facts: KnownFacts = field(init=False)

    def __post_init__(self) -> None:
        self.case = self.findings.case
        self.measures = self.gas.gassing.measures if self.gas and self.gas.gassing else {}
        # A cycle of references would keep every result in memory until the collector runs.
        self.facts = KnownFacts(asset_facts(self.case.knowledge), weakref.proxy(self), self.case.context)

    def fired(self, about: Subject, subject: object = None) -> list[tuple[str, DecisionRule]]:
        """Return the rules that fire on this asset, or on one of its faults, findings or problems, with their ids."""
        knowledge = self.case.knowledge
        facts = self.facts if subject is None else KnownFacts(subject_facts(knowledge, about), subject, self.facts)
        return [(key, knowledge.decision.rules[key]) for key in fired_rules(knowledge, about, facts)]

    def worked_out(self, exams: str) -> WorkedOut | None:
        """Return the rate of one exam, or the ratio of two that have a space between them."""
        return work_out(self.views, self.findings, exams.split())

    def excusing(self, exams: frozenset[str]) -> "Evidence":
        """Return this evidence with some findings excused."""
        return replace(self, excused=exams) if exams else self

    def release_of_gas(self, measures: list[MeasureState]) -> Release | None:
        """Return the release that covers these measures, or all the gases if none is named."""
        known = self.case.released.gas
        if known is None:
            return None
        if measures := measures or list(self.measures.values()):
            return known.release if all(state.is_released for state in measures) else None
        sampled = [self.findings.when[name] for name in known.ppm if name in self.findings.when]
        return known.release if all(when <= known.until for when in sampled) else None

    def measures_of(self, gases: Collection[str]) -> list[MeasureState]:
        """Return the measures that are one of these gases alone."""
        return [state for state in self.measures.values() if state.gas in gases and len(state.measure.weights) == 1]

    def level_before_treatment(self, measure: str) -> Level | None:
        return self.case.levels_before_treatment.get(measure) if measure in self.measures else None

    @property
    def unit_age_days(self) -> int | None:
        sampled, first = last_gas_sample(self.case), first_energised(self.case)
        return max((sampled.date() - first).days, 0) if sampled and first else None

    def sampled_after(self, kind: str) -> int | None:
        sampled = last_gas_sample(self.case) if self.case.record.events else None
        event = last_event(self.case, kind, sampled) if sampled else None
        return (sampled.date() - event.date).days if sampled and event else None

    def awaits_sample(self, kind: str) -> bool | None:
        event = last_event(self.case, kind)
        if event is None:
            return None
        sampled = last_discharge_sample(self.case)
        return sampled is None or sampled < self.case.record.order.of_event(event)

    def days_since(self, kind: str) -> int | None:
        event = last_event(self.case, kind)
        return (self.case.as_of - event.date).days if event else None

    def new_gas_since(self, kind: str) -> bool | None:
        sampled = last_gas_sample(self.case)
        event = last_event(self.case, kind, sampled) if sampled else None
        if event is None:
            return None
        moment, scatter = self.case.record.order.of_event(event), self.case.knowledge.gas.gassing.scatter
        for state in (state for state in self.measures.values() if state.measure.points_to == "discharge"):
            before = trend_before(state.track.points, moment)
            if not before or state.track.ppm > before[-1][1] * math.exp(scatter[state.gas]):
                return True
        return False

    def checked_since(self, kind: str) -> bool | None:
        event = last_event(self.case, kind)
        if event is None:
            return None
        ways, moment = self.case.knowledge.events[kind].checked_by, self.case.record.order.of_event(event)
        tests = {exam_id for way in ways for exam_id in way}
        made = [
            finding
            for finding, part in self.views.standing()
            if finding.exam in tests and finding.grade and part.when[finding.exam] >= moment
        ]
        are_all_good = all(finding.grade == "normal" for finding in made)
        return are_all_good and any(set(way) <= {finding.exam for finding in made} for way in ways)

    def score_of(self, fault_id: str) -> float:
        return next((fault.score for fault in self.faults if fault.id == fault_id), 0.0)

    def latest_grade(self, exam_id: str) -> Grade | None:
        """Return the grade of an exam's standing result by itself. Its finding may be steadied by earlier ones."""
        finding = self.findings.by_exam.get(exam_id)
        if finding is None:
            return None
        way = finding.method or exam_id
        exam, limit = self.case.knowledge.exams[way], self.case.profile.limits.get(way)
        if (exam.pooling or exam.upkeep) and limit and finding.number is not None:
            return compare(finding.number, limit)[0]
        return finding.grade

    def worst_grade(self, exam_id: str) -> Grade | None:
        """Return the worst grade since the last repair that was still in date when the gases were last measured."""
        if not _results_behind(self.case, exam_id):
            return None
        last_gas = max((state.track.when for state in self.measures.values()), default=start_of(self.case.as_of))
        return _worst_grade(finding for finding, _ in _unrepaired_results(self.case, exam_id, last_gas))

    def unchecked_grade(self, exam_id: str) -> Grade | None:
        """Return the worst grade that is in date today, and after which a test that it calls for is still missing."""
        case, made = self.case, self.findings.when
        return _worst_grade(
            finding
            for finding, when in _unrepaired_results(case, exam_id, start_of(case.as_of))
            for grade, tests in case.knowledge.exams[finding.exam].follow_up.items()
            if grade == finding.grade and any(made.get(test, datetime.min).date() < when.date() for test in tests)
        )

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
