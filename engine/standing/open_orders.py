"""An order while it stands: how a rule gives it, and what each later result does to it."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, field
from datetime import datetime

from engine.decision.diagnose import DiagnosisJob
from engine.decision.problems import Firing, Problem, describe, position_of
from engine.gas.status import beyond_noise
from engine.orders import ON_GAS, Order
from engine.parts.positions import Position, parse_position
from engine.record.case import Case
from engine.record.moments import start_of
from engine.standing.citations import (
    Citation,
    cite_inspection,
    cite_latest_gas,
    cite_measure,
    cite_tests,
    cite_worked_out,
    part_of,
)
from signatures.schema.decision import EndsBy
from signatures.schema.knowledge import Knowledge


@dataclass(slots=True)
class Giving:
    """One instruction that a rule gives in one judgement."""

    instruction: str
    subject: str
    citations: list[Citation]
    firing: Firing
    problem: Problem

    @property
    def key(self) -> tuple[str, str]:
        return self.instruction, self.subject


@dataclass(slots=True)
class OpenOrder:
    """An order that has not ended."""

    order: Order
    opened: datetime
    worsened: datetime
    """When its cause last grew worse. Only later work and tests count as its checks."""
    last_given: datetime
    """The moment of the last result that gave it."""
    rule: str
    """The rule that gave it when it last grew worse."""
    citations: dict[tuple[str, Position], Citation] = field(default_factory=dict)
    """The latest result that gave it, for each test and part."""
    peak_ppm: dict[str, float] = field(default_factory=dict)
    giving: Giving | None = None
    """None while the results no longer give it."""
    was_given: bool = False
    """False for an order on record that today's knowledge and nameplate would never have given."""
    is_on_record: bool = False
    may_lapse: bool = True
    has_risen: bool = False
    """Its gas was seen to rise, and was not simply there from the first sample."""

    def cite(self, citation: Citation) -> None:
        """Keep a result as the latest of its test and part."""
        self.citations[citation.test] = citation
        name, ppm = citation.result.exam, citation.result.value
        if self.order.subject == ON_GAS and not isinstance(ppm, str):
            self.peak_ppm[name] = max(ppm, self.peak_ppm.get(name, 0))

    def awaits_load(self, knowledge: Knowledge) -> bool:
        """Return True if it ends by a retest, and that cannot be made while the unit is off."""
        exams = [knowledge.exams[exam_id] for exam_id, _ in self.citations if exam_id in knowledge.exams]
        needs_load = [exam.needs_load or bool(exam.from_series) for exam in exams]
        return self.order.ends_by == "retest" and bool(exams) and all(needs_load)

    def give_again(self, giving: Giving, case: Case) -> None:
        """Take note of the results that give the order once more."""
        self.giving, self.was_given = giving, True
        self.has_risen |= any(state.rose_from for state in giving.firing.measures)
        for citation in giving.citations:
            known = self.citations.get(citation.test)
            if known and known.moment >= citation.moment:
                continue
            if self._is_worse(citation, case):
                self.worsened, self.rule = max(self.worsened, citation.between[1]), giving.firing.key
            self.last_given = max(self.last_given, citation.moment)
            self.cite(citation)

    def _is_worse(self, citation: Citation, case: Case) -> bool:
        """Return True for a new bad test, or for gas that the unit must have made since the last result."""
        is_gas = self.order.subject == ON_GAS and not isinstance(citation.result.value, str)
        if is_gas and not case.service.time_on(self.last_given, citation.moment):
            return False
        return self.goes_beyond(citation, case)

    def goes_beyond(self, citation: Citation, case: Case) -> bool:
        """Return False only for gas that the order's earlier results account for."""
        name, ppm = citation.result.exam, citation.result.value
        if self.order.subject != ON_GAS or isinstance(ppm, str):
            return True
        treated_at = case.record.restart_of(name, [work for work in case.record.work if name not in work.remedies])
        before_ppm = 0 if treated_at > self.last_given else self.peak_ppm.get(name, 0)
        return beyond_noise(case.knowledge.gas, name, before_ppm, ppm)


def givings_of(job: DiagnosisJob) -> dict[tuple[str, str], Giving]:
    """Return what the rules give in one judgement. Where several give the same order, the leading one speaks."""
    givings: dict[tuple[str, str], Giving] = {}
    for problem in job.diagnosis.problems:
        for firing in (firing for firing in problem.firings if firing.rule.instructions):
            subject, citations = _subject(firing, problem), list(_citations(job, firing, problem))
            for instruction in firing.rule.instructions:
                giving = givings.setdefault((instruction, subject), Giving(instruction, subject, [], firing, problem))
                giving.citations += citations
    return givings


def _subject(firing: Firing, problem: Problem) -> str:
    """Return what an order is about, in one spelling for every way in which its part can be typed."""
    if firing.on_gas:
        return ON_GAS
    if firing.find:
        return _at(f"found {firing.find.fault}", parse_position(firing.find.position))
    if not firing.tests:
        return f"rule {firing.key}"
    what = firing.fault.id if firing.fault else " ".join(sorted(firing.tests))
    cases = [each.case for each in firing.worked_out if each.case.part] or [problem.evidence.case]
    return _at(what, part_of(cases[0]))


def _at(what: str, part: Position) -> str:
    return what if part == Position() else f"{what} at {'/'.join(astuple(part))}"


def _citations(job: DiagnosisJob, firing: Firing, problem: Problem) -> Iterator[Citation]:
    case = job.case
    # An order on the gases cites gases alone.
    gases = problem.evidence.measured_gas
    worked_out = [citation for each in firing.worked_out for citation in cite_worked_out(each)]
    worked_out = [citation for citation in worked_out if not firing.on_gas or citation.test[0] in gases]
    yield from worked_out
    if firing.measures:
        yield from (citation for state in firing.measures for citation in cite_measure(case, state))
    elif firing.on_gas:
        names = () if worked_out else case.knowledge.gas.fault_gases
        yield from (citation for name in names for citation in cite_latest_gas(case, name))
    elif firing.find:
        yield cite_inspection(firing.find)
    else:
        cited = {citation.test[0] for citation in worked_out}
        others = [exam_id for exam_id in firing.tests if exam_id not in cited]
        yield from cite_tests(job.views, problem.evidence.findings, others)


def open_order(giving: Giving, case: Case) -> OpenOrder:
    """Return the order that a rule has just given for the first time."""
    firing, problem, rule = giving.firing, giving.problem, giving.firing.rule
    evidence, kind = problem.evidence, case.knowledge.decision.instructions[giving.instruction]
    opened = max((citation.moment for citation in giving.citations), default=start_of(case.as_of))
    since = opened.date()
    if "in_service" in rule.facts and case.service.is_dated:
        since = max([since, *(moment.date() for moment, _ in case.service.changes if moment.date() <= case.as_of)])
    fault = firing.fault if firing.find else problem.fault
    order = Order(
        instruction=giving.instruction,
        subject=giving.subject,
        since=since,
        title=kind.title,
        text=kind.text,
        because=describe(evidence, [firing]),
        ends_by=rule.ends_by or _usual_end(giving, case),
        condition=firing.condition,
        rule=firing.key,
        rule_title=rule.title,
        fault=fault.id if fault and evidence.is_likely(fault) else None,
        position=firing.find.position if firing.find else position_of(evidence, firing.tests),
        results=tuple(dict.fromkeys(citation.result for citation in giving.citations)),
    )
    entry = opened_on(order, giving.citations, opened)
    entry.give_again(giving, case)
    return entry


def opened_on(order: Order, citations: list[Citation], moment: datetime) -> OpenOrder:
    """Return an order as it stands at the moment of the results that it rests on."""
    worsened = max((citation.between[1] for citation in citations), default=moment)
    entry = OpenOrder(order, moment, worsened, last_given=moment, rule=order.rule)
    for citation in citations:
        entry.cite(citation)
    return entry


def _usual_end(giving: Giving, case: Case) -> EndsBy:
    """A retest can end only what one test shows directly. No test shows that the cause of gas or a trip is gone."""
    firing = giving.firing
    if firing.on_gas or not firing.tests:
        return "release"
    exams = [case.knowledge.exams[citation.test[0]] for citation in giving.citations]
    return "release" if any(exam.follow_up or exam.from_gas for exam in exams) else "retest"
