"""Works out which checks of an instruction have been met, and so whether it is ready for release."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from engine.decision.diagnose import DiagnosisJob
from engine.decision.facts import KnownFacts
from engine.decision.finds import overlap, repairs_of
from engine.decision.follow_ups import missing_follow_ups
from engine.decision.problems import exam_to_repeat
from engine.grading.findings import Findings, grade_rank
from engine.parts.records import SEPARATE_KINDS
from engine.record.moments import start_of
from engine.record.packed_visits import mixed_visits, visits_from
from engine.record.points import highest
from engine.standing.citations import Citation, cite_finding, findings_by_part
from engine.standing.glitches import glitch_denied_at
from engine.standing.open_orders import OpenOrder
from engine.standing.retests import awaiting_a_retest, is_answered_by_its_parts, is_good
from engine.wording import fill
from signatures.facts import check_facts
from signatures.schema.base import CONDITION_RANK, GRADES, Grade, When, applies
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class CheckState:
    title: str
    is_met: bool
    exams: list[str]


def checks_of(entry: OpenOrder, job: DiagnosisJob) -> list[CheckState]:
    """Return the checks of the first way that is complete or, if none is, those of the usual way."""
    if not entry.was_given:
        return []
    if entry.order.ends_by == "retest":
        return list(_retests(entry, job))
    checks = _checks_of_the_best_way(entry, job)
    if job.case.knowledge.decision.stops_the_unit(entry.order.instruction):
        listed_exams = {exam_id for check in checks for exam_id in check.exams}
        checks += [check for check in _tests_failed_since(entry, job) if listed_exams.isdisjoint(check.exams)]
    return checks


def _checks_of_the_best_way(entry: OpenOrder, job: DiagnosisJob) -> list[CheckState]:
    knowledge = job.case.knowledge
    facts = KnownFacts(check_facts(knowledge), _Progress(entry, job), job.diagnosis.evidence.facts)

    def holds(when: When) -> bool:
        return applies(when, {name: facts[name] for name in when})

    def state_of(name: str) -> CheckState:
        check = knowledge.decision.standing.checks[name]
        is_met = holds(check.when) and not any(map(holds, check.unless)) and not is_ruled_out(name)
        return CheckState(check.title, is_met, check.exams)

    def is_ruled_out(name: str) -> bool:
        return any(map(holds, knowledge.decision.standing.checks[name].ruled_out_by))

    def leads(name: str) -> bool:
        when = knowledge.decision.standing.checks[name].leads_when
        return when is not None and holds(when)

    usual_first = sorted(_ways(entry, job), key=lambda way: (any(map(is_ruled_out, way)), not any(map(leads, way))))
    ways = [[state_of(name) for name in way] for way in usual_first]
    return next((way for way in ways if all(check.is_met for check in way)), ways[0] if ways else [])


def _tests_failed_since(entry: OpenOrder, job: DiagnosisJob) -> Iterator[CheckState]:
    """Yield a missing check for each test of the outage that shows a fault, unless it gives an order of its own."""
    knowledge = job.case.knowledge
    own_families = {knowledge.exams[exam_id].family for exam_id, _ in entry.citations if exam_id in knowledge.exams}
    for problem in (problem for problem in job.diagnosis.problems if problem.kind == "fault"):
        findings = problem.evidence.findings
        alarms = [firing for firing in problem.firings if CONDITION_RANK[firing.condition] >= CONDITION_RANK["alert"]]
        ordered = {exam_id for firing in alarms if firing.rule.instructions for exam_id in firing.tests}
        for exam_id in dict.fromkeys(exam_id for firing in alarms for exam_id in firing.tests):
            finding = findings.by_exam[exam_id]
            is_bad = finding.value is not None and not is_good(findings, exam_id)
            family = knowledge.exams[exam_id].family
            is_further_test = knowledge.families[family].outage and family not in own_families
            is_since = findings.when[exam_id].date() >= entry.opened.date()
            if is_bad and is_further_test and is_since and exam_id not in ordered:
                to_repeat = exam_to_repeat(knowledge, finding)
                test = _test_at(knowledge, to_repeat, finding.position)
                yield CheckState(fill(knowledge.decision.standing.retest_missing, {"test": test}), False, [to_repeat])


def _test_at(knowledge: Knowledge, exam_id: str, position: str | None) -> str:
    return knowledge.exams[exam_id].title + (f" ({position})" if position else "")


def _ways(entry: OpenOrder, job: DiagnosisJob) -> list[list[str]]:
    knowledge = job.case.knowledge
    ways = knowledge.decision.rules[entry.rule].checks or knowledge.decision.standing.default_checks
    found = [each.result.exam for each in entry.citations.values() if each.result.origin == "inspection"]
    return [[*way, *(name for fault in found for name in knowledge.faults[fault].checks)] for way in ways]


def _retests(entry: OpenOrder, job: DiagnosisJob) -> Iterator[CheckState]:
    knowledge, awaited = job.case.knowledge, awaiting_a_retest(entry, job.views)
    for citation in entry.citations.values():
        exams = [citation.result.exam] if citation.result.origin == "sample" else []
        yield CheckState(_retest_title(knowledge, citation), citation not in awaited, exams)


def _retest_title(knowledge: Knowledge, citation: Citation) -> str:
    standing, result = knowledge.decision.standing, citation.result
    is_measured = result.origin == "sample" and not isinstance(result.value, str)
    test = _test_at(knowledge, result.exam, result.position)
    return fill(standing.measurement_missing if is_measured else standing.retest_missing, {"test": test})


class _Progress:
    """What has happened since an order's cause last grew worse. `signatures.facts` describes what checks read."""

    def __init__(self, entry: OpenOrder, job: DiagnosisJob) -> None:
        self._entry, self._views, self._case = entry, job.views, job.case
        self._record = job.case.record
        self.is_given = entry.giving is not None

    @cached_property
    def _repaired_at(self) -> datetime | None:
        moments = [moment for citation in self._entry.citations.values() for moment in self._repairs(citation)]
        return max(moments, default=None)

    def _repairs(self, citation: Citation) -> list[datetime]:
        result, record = citation.result, self._record
        if result.origin == "inspection":
            events = repairs_of(self._case, result.exam, result.position)
            return [record.order.of_event(event) for event in events if event.date >= result.taken.date()]
        records = [part.record for part in self._case.parts if part.position == citation.part] or [record]
        cures = [work for each in records for work in each.work if citation.test[0] in work.remedies]
        return [work.moment for work in cures if work.follows(self._entry.worsened)]

    @property
    def is_repaired(self) -> bool:
        return self._repaired_at is not None

    @property
    def is_treated(self) -> bool:
        gases = self._case.knowledge.gas.fault_gases
        later = (work for work in self._record.work if work.follows(self._entry.opened))
        return any(not work.outdates.isdisjoint(gases) and work.remedies.isdisjoint(gases) for work in later)

    def _counts(self, moment: datetime) -> bool:
        """Return True if a test of this moment came after the trouble, and after any repair."""
        repaired_at = self._repaired_at or datetime.min
        is_of_that_day = moment == start_of(repaired_at.date())  # A sheet without a time is taken to verify the work.
        is_after_the_trouble = moment > self._entry.worsened or moment in self._reported_with_the_trip
        return is_after_the_trouble and (moment >= repaired_at or is_of_that_day)

    @cached_property
    def _reported_with_the_trip(self) -> set[datetime]:
        """The moment of the entry or row that reports the latest trip. Its tests were made because of the trip."""
        trips = {key for key, exam in self._case.knowledge.exams.items() if exam.follow_up}
        latest = [each for each in self._entry.citations.values() if each.between[1] == self._entry.worsened]
        return {each.between[0] for each in latest if each.test[0] in trips}

    def retest_grade(self, exam_id: str) -> Grade | None:
        """Return the worst grade of the parts that were tested since. A part that is still bad counts too."""
        by_part = list(findings_by_part(self._views, exam_id).values())
        exam, position = self._case.knowledge.exams[exam_id], self._entry.order.position
        if exam.part in SEPARATE_KINDS:
            by_part = [findings for findings in by_part if overlap(findings.case.position, position)]
        if not any(self._is_retested(each, exam_id) for each in by_part):
            return None
        standing = [each.by_exam[exam_id] for each in by_part if not self._is_answered(each, exam_id)]
        return GRADES[max([0, *map(grade_rank, standing)])]

    def _is_answered(self, findings: Findings, exam_id: str) -> bool:
        is_repaired = findings.by_exam[exam_id].repaired_on is not None
        return is_repaired or is_answered_by_its_parts(cite_finding(findings, exam_id), self._views)

    def _is_retested(self, findings: Findings, exam_id: str) -> bool:
        return findings.by_exam[exam_id].grade is not None and self._counts(cite_finding(findings, exam_id).between[0])

    @cached_property
    def _whole_samples(self) -> list[datetime]:
        """The moments of the samples since that hold every routine gas. A monitor's reading is no sample."""
        knowledge = self._case.knowledge
        needed = [name for name in knowledge.asset_types[self._case.asset.type].routine if name in knowledge.gas.gases]
        moments = []
        since = visits_from(mixed_visits(self._record.visits), start_of(self._entry.worsened.date()))
        for visit in since if needed else ():
            samples = [sample for sample in visit.samples if sample.source != "monitor"]
            measured = {key for each in samples for key, value in each.values.items() if not isinstance(value, str)}
            if measured.issuperset(needed) and self._counts(first := min(visit.times_of(key)[0] for key in needed)):
                moments.append(first)
        return moments

    @property
    def gas_samples(self) -> int:
        """An alarm of the protection calls for a new sample, although it voids no test of the windings."""
        findings, exams = self._views.unit, self._case.knowledge.exams
        alarms = [key for key, each in findings.by_exam.items() if exams[key].follow_up and each.grade == "abnormal"]
        if any(missing_follow_ups(findings, exam_id) for exam_id in alarms):
            return 0
        return len(self._whole_samples)

    @property
    def days_in_service(self) -> float:
        latest = max((self._record.trends[name][-1][0] for name in self._entry.peak_ppm), default=self._entry.worsened)
        return max(self._case.service.time_on(self._entry.worsened, latest) / timedelta(1), 0)

    def _shows_gas(self, name: str, ppm: float) -> bool:
        return ppm >= self._case.knowledge.decision.standing.gas_gone_below * self._entry.peak_ppm[name]

    @cached_property
    def _times_with_gas(self) -> set[datetime]:
        """Those of its results that show the gas. A rise that two samples confirm began before the order."""
        times = set()
        for name in self._entry.peak_ppm:
            trend = self._record.trends[name]
            first = max(bisect_left(trend, (self._entry.opened,)) - 1, 0)
            times |= {when for when, ppm in trend[first:] if self._shows_gas(name, ppm)}
        return times

    @property
    def samples_with_gas(self) -> int:
        return len(self._times_with_gas)

    @property
    def is_lone_reading(self) -> bool:
        """True if only one reading of a monitor shows the gas, and at least two later results do not."""
        if self.samples_with_gas != 1:
            return False
        (seen,) = self._times_with_gas
        denials = self._case.knowledge.decision.standing.glitch_denied_by
        for name in self._entry.peak_ppm:
            visits = self._record.visits_with(name, seen)
            if len(visits) < 1 + denials or visits[0].source_of(name).source != "monitor":
                return False
        return True

    @property
    def is_glitch(self) -> bool:
        return self.samples_with_gas == 1 and glitch_denied_at(self._entry, self._case) is not None

    @property
    def is_outage_dated(self) -> bool:
        return self._case.service.is_dated

    @property
    def arc_gas_gained_ppm(self) -> float:
        """The most that any result since the order holds over the last one before it. Without that one, all is new."""
        gassing, gains = self._case.knowledge.gas.gassing, [0.0]
        measures = [measure for measure in gassing.measures.values() if measure.points_to == "discharge"]
        for name in (name for measure in measures for name in measure.weights):
            trend = self._record.trends.get(name, [])
            first = bisect_left(trend, (self._entry.opened,))
            if first < len(trend):
                before_ppm = trend[first - 1][1] if first else 0
                gains.append(highest(trend[first:])[1] - before_ppm * math.exp(gassing.scatter[name]))
        return max(gains)

    @property
    def samples_without_gas(self) -> int:
        last_seen = max(self._times_with_gas, default=self._entry.opened)
        return sum(moment > last_seen for moment in self._whole_samples)
