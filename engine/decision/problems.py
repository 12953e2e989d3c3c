"""Runs the rules that find problems, and gathers what they find into one problem for each physical cause."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from engine.assessment import Finding, RankedFault
from engine.asset import Event, Inspection
from engine.decision.evidence import Evidence
from engine.decision.follow_ups import missing_follow_ups
from engine.decision.inspections import mark_inspected
from engine.decision.naming import fault_behind_gas, fault_behind_tests, twins_in_gas
from engine.decision.rates import WorkedOut, rules_for_each_part, views_by_part
from engine.decision.rules import rule_order
from engine.diagnosis.ranking import own_score
from engine.gas.gassing import MeasureState
from engine.gas.sentences import describe_gases, describe_since
from engine.grading.findings import grade_rank
from engine.orders import ON_GAS, Order, Release
from engine.record.context import describe_event, last_event
from engine.wording import mid_sentence
from signatures.facts import Fact, asset_facts
from signatures.schema.base import CONDITION_RANK, GRADES, Condition, Grade, ProblemKind
from signatures.schema.decision import Answer, DecisionRule
from signatures.schema.faults import Effectiveness
from signatures.schema.knowledge import Knowledge


class Reason(NamedTuple):
    """A piece of evidence in words."""

    text: str
    gases: frozenset[str] = frozenset()
    """Those whose course it tells."""
    until: date = date.max
    """The day of the last of their results that it takes in."""


@dataclass(frozen=True, slots=True)
class Remembered:
    """What stands behind a firing that today's results no longer give."""

    reasons: tuple[Reason, ...]
    position: str | None
    day: date
    """That of the latest news about it, from which the next test is due."""


@dataclass(frozen=True, slots=True)
class ProblemOrder:
    """An order in force for a problem, with what it still waits for."""

    order: Order
    condition: Condition
    """What it makes of the problem's condition today."""
    missing: list[str]
    exams: list[str]
    """The tests among those checks."""
    shown_as: str
    """The instruction that people are given for it, which depends on whether the unit is off."""
    awaits_load: bool


@dataclass(slots=True)
class Firing:
    """One rule that fired, and what it fired on."""

    key: str
    rule: DecisionRule
    tests: list[str] = field(default_factory=list)
    """The findings behind it, less the measured gases."""
    measures: list[MeasureState] = field(default_factory=list)
    worked_out: list[WorkedOut] = field(default_factory=list)
    """The rates and ratios that its rule tests."""
    on_gas: bool = False
    on_earlier_result: bool = False
    fault: RankedFault | None = None
    repaired_on: date | None = None
    """For a rule about a repair, the day of the work."""
    released_on: date | None = None
    find: Inspection | None = None
    """The inspection that it fired on."""
    event: Event | None = None
    """One that its rule tests, such as a through-fault."""
    remembered: Remembered | None = None
    answered_by: Answer | None = None
    """For a rule about `gas_after_work`, what has been done."""

    @property
    def condition(self) -> Condition:
        return self.rule.condition or "normal"


@dataclass(slots=True)
class Problem:
    """One physical problem: every firing that comes down to the same fault, or to the same unexplained result."""

    evidence: Evidence
    fault: RankedFault | None
    firings: list[Firing]
    """The one that sets the condition and the wording comes first."""
    key: str = ""
    """The id of its fault, or else what it rests on."""
    orders: list[ProblemOrder] = field(default_factory=list)

    @property
    def condition(self) -> Condition:
        return self.firings[0].condition

    @property
    def decisive_firings(self) -> list[Firing]:
        """Those that give its condition."""
        return [firing for firing in self.firings if firing.condition == self.condition]

    @property
    def is_remembered(self) -> bool:
        """True if only earlier results give its condition."""
        return all(firing.remembered for firing in self.decisive_firings)

    def would_be_led_by(self, firing: Firing) -> bool:
        """Return True if a firing is more pressing than all of its own. Of two as pressing, an instruction leads."""

        def precedence(each: Firing) -> tuple[int, bool, bool]:
            return *_urgency(self.evidence.case.knowledge, each), bool(each.rule.instructions)

        return precedence(firing) > max(map(precedence, self.firings))

    @property
    def on_gas(self) -> bool:
        return any(firing.on_gas for firing in self.firings)

    @property
    def kind(self) -> ProblemKind:
        """`upkeep` is routine work. Gas, an instruction, or an alert from any other kind of test is never that."""
        if self.condition == "urgent" or self.orders or self.on_gas:
            return "fault"
        kinds = {self.evidence.case.knowledge.kind_of_exam(exam_id) for exam_id in self.tests}
        if self.fault and (self.condition == "watch" or "fault" not in kinds):
            return self.fault.kind
        return "upkeep" if kinds == {"upkeep"} and not self.fault else "fault"

    @property
    def repaired_on(self) -> date | None:
        return self.firings[0].repaired_on

    @property
    def position(self) -> str | None:
        """The part of the worst finding that names one."""
        if remembered := self.firings[0].remembered:
            return remembered.position
        if self.fault and not self.fault.supporting:
            return self.fault.position  # Only an inspection shows it.
        return position_of(self.evidence, self.tests)

    @property
    def tests(self) -> list[str]:
        """The findings behind it, less the measured gases."""
        of_fault = self.evidence.tests_behind(self.fault) if self.fault else []
        return list(dict.fromkeys([*(exam for firing in self.firings for exam in firing.tests), *of_fault]))


def _urgency(knowledge: Knowledge, firing: Firing) -> tuple[int, bool]:
    """Within a condition, a rule that stops the unit comes first, so that the action never ignores that order."""
    return CONDITION_RANK[firing.condition], any(map(knowledge.decision.stops_the_unit, firing.rule.instructions))


def find_problems(evidence: Evidence) -> list[Problem]:
    """Return the problems of the unit or of one part, and give each fault the condition of its problem."""
    for suspect in evidence.faults if evidence.case.inspections else ():
        mark_inspected(evidence, suspect, position_of(evidence, suspect.supporting))
    on_findings = list(_on_findings(evidence))
    called_normal = {firing.tests[0] for firing in on_findings}
    called_normal -= {firing.tests[0] for firing in on_findings if firing.condition != "normal"}
    answered = frozenset(key for key, each in evidence.findings.by_exam.items() if each.repaired_on or each.release)
    # A fault that only answered results show is judged as it was, so that the rules about that answer can follow.
    as_they_were = _on_faults(evidence) if answered else ()
    on_answered_faults = [firing for firing in as_they_were if answered.issuperset(firing.tests)]
    # These results can still name a fault, but they raise no alarm.
    evidence = evidence.excusing(answered | called_normal)
    on_asset = () if evidence.is_of_a_part else _on_asset(evidence)
    fired = [*on_findings, *on_answered_faults, *_on_faults(evidence), *on_asset]
    firings = [each for firing in fired if firing.condition != "normal" for each in _after_answers(evidence, firing)]
    knowledge = evidence.case.knowledge
    firings.sort(key=lambda firing: (_urgency(knowledge, firing), rule_order(knowledge)[firing.key]), reverse=True)
    # The gases have one cause, which the most pressing rule on them names.
    leading_on_gas = next((firing for firing in firings if firing.on_gas), None)
    behind_gas = fault_behind_gas(evidence, leading_on_gas.measures) if leading_on_gas else None
    problems: dict[str, Problem] = {}
    for firing in firings:
        if firing.on_gas:
            fault, unnamed = behind_gas, "the gases"
        else:
            fault, unnamed = fault_behind_tests(evidence, firing.tests, firing.fault), " ".join(firing.tests)
        key = fault.id if fault else unnamed or firing.key
        problems.setdefault(key, Problem(evidence, fault, [], key)).firings.append(firing)
    _mark_faults(evidence, list(problems.values()))
    return list(problems.values())


def find_problems_in_rates_of_parts(unit: Evidence) -> list[Problem]:
    """Return what the rules on a part's rate or ratio find, on each part in turn."""
    problems: list[Problem] = []
    for view in views_by_part(unit.views) if rules_for_each_part(unit.case.knowledge) else ():
        shared = {key for key, finding in view.by_exam.items() if finding is unit.findings.by_exam.get(key)}
        faults = [fault for fault in unit.faults if shared.issuperset(fault.supporting)]
        evidence = replace(unit, findings=view, faults=faults)
        fired = [firing for firing in _on_asset(evidence, for_each_part=True) if firing.condition != "normal"]
        firings = [each for firing in fired for each in _after_answers(evidence, firing)]
        by_tests: dict[str, Problem] = {}
        for firing in sorted(firings, key=lambda firing: _urgency(unit.case.knowledge, firing))[::-1]:
            key = " ".join(firing.tests)
            by_tests.setdefault(key, Problem(evidence, None, [], key)).firings.append(firing)
        problems += by_tests.values()
    return problems


def describe(evidence: Evidence, firings: list[Firing]) -> str:
    """Return a sentence for each result that these rules fired on. An earlier gas is brought up to date."""
    sentences = []
    for reason in reasons_of(evidence, firings):
        sentences.append(reason.text)
        sentences += [describe_since(evidence.case, each, reason.until) for each in evidence.measures_of(reason.gases)]
    return " ".join(filter(None, sentences))


def reasons_of(evidence: Evidence, firings: list[Firing]) -> list[Reason]:
    """Return what stands behind these firings. Each gas is told once, and by today's results where they fired."""
    of_today = _reasons_of_today(evidence, [firing for firing in firings if not firing.remembered])
    earlier = [reason for firing in firings if firing.remembered for reason in firing.remembered.reasons]
    reasons = without_repeats([*of_today, *earlier])
    return sorted(reasons, key=of_today.__contains__) if firings and firings[0].remembered else reasons


def without_repeats(reasons: Iterable[Reason]) -> list[Reason]:
    """Return the reasons that say something which no earlier one has said."""
    kept: dict[str, Reason] = {}
    told: set[str] = set()
    for reason in reasons:
        if not reason.gases or not reason.gases <= told:
            kept.setdefault(reason.text, reason)
            told |= reason.gases
    return list(kept.values())


def reason_of_order(order: Order) -> Reason:
    """Return why an order was given, as it was put then."""
    if order.subject != ON_GAS or not order.results:
        return Reason(order.because)
    until = max(result.taken for result in order.results).date()
    return Reason(order.because, frozenset(result.exam for result in order.results), until)


def _reasons_of_today(evidence: Evidence, firings: list[Firing]) -> list[Reason]:
    states = [state for firing in firings for state in firing.measures]
    sampled_on = {state.gas: state.track.when.date() for state in states}
    courses = describe_gases(evidence.case, states)
    reasons = [Reason(text, frozenset([name]), sampled_on[name]) for name, text in courses.items()]
    reasons += [Reason(each.sentence) for firing in firings for each in firing.worked_out]
    tests = _findings_to_quote(evidence, firings)
    has_a_pattern = any(evidence.case.knowledge.exams[finding.exam].from_gas for finding in tests)
    is_on_gas_alone = any(firing.on_gas and not firing.tests for firing in firings)
    if evidence.gas and is_on_gas_alone and not reasons and not has_a_pattern:
        reasons = list(map(Reason, evidence.gas.diagnosis.reasons))
    reasons += [Reason(_describe_finding(evidence, finding)) for finding in tests]
    reasons += [Reason(describe_event(evidence.case, firing.event)) for firing in firings if firing.event]
    # Where a reset has replaced a result, only the rule's title still tells of it.
    past = [firing for firing in firings if firing.on_earlier_result]
    return [Reason(f"{firing.rule.title}.") for firing in (past[:1] if reasons else firings)] + reasons


def _findings_to_quote(evidence: Evidence, firings: list[Firing]) -> list[Finding]:
    """Return the findings behind some firings, less those whose number another one's sentence gives."""
    growths = evidence.case.profile.signatures.growths
    findings = [evidence.findings.by_exam[exam] for firing in firings for exam in firing.tests]
    quoted = {growths[finding.exam].of for finding in findings if finding.exam in growths}
    return [finding for finding in findings if _shows_something(finding) and finding.exam not in quoted]


def _shows_something(finding: Finding) -> bool:
    return finding.grade != "normal" and finding.value is not None  # A compound only repeats its parts.


def _describe_finding(evidence: Evidence, finding: Finding) -> str:
    exams = evidence.case.knowledge.exams
    exam = exams[finding.method or finding.exam]
    title = exams[exam.comparison.of].title if exam.comparison else exam.title
    place = f" ({finding.position})" if finding.position else ""
    return f"{title}{place}: {mid_sentence(finding.reason)}."


def exam_to_repeat(knowledge: Knowledge, finding: Finding) -> str:
    """Return the test that gave a finding. Nobody makes a comparison: they measure again."""
    exam = knowledge.exams[finding.method or finding.exam]
    if exam.comparison:
        return exam.comparison.of
    return finding.exam if knowledge.exams[finding.exam].any_method_replaces else finding.method or finding.exam


def position_of(evidence: Evidence, exams: list[str]) -> str | None:
    """Return the position of the worst of these findings that has one."""
    placed = [finding for exam in exams if (finding := evidence.findings.by_exam[exam]).position]
    return max(placed, key=grade_rank).position if placed else None


def evidence_date(evidence: Evidence, firing: Firing) -> date:
    """Return the day of the worst result that a rule fired on. Deadlines count from it, so that they do not slide."""
    findings = evidence.findings
    if answered_on := firing.repaired_on or firing.released_on:
        return answered_on
    if firing.remembered:
        return firing.remembered.day
    if firing.worked_out:
        covered = {exam for each in firing.worked_out for exam in each.findings}
        moments = [each.when for each in firing.worked_out] + [state.track.when for state in firing.measures]
        return max(moments + [findings.when[exam] for exam in firing.tests if exam not in covered]).date()
    if firing.measures:
        return max(state.track.when for state in firing.measures).date()
    if firing.tests:
        worst = max(firing.tests, key=lambda exam: (grade_rank(findings.by_exam[exam]), findings.when[exam]))
        return findings.when[worst].date()
    if firing.event:
        return firing.event.date
    if firing.fault and firing.fault.inspected_on:
        return firing.fault.inspected_on
    if firing.on_gas and evidence.gas:
        return evidence.gas.diagnosis.date or evidence.case.as_of
    return max((when.date() for when in findings.when.values()), default=evidence.case.as_of)


def _on_asset(evidence: Evidence, for_each_part: bool = False) -> list[Firing]:
    declared = asset_facts(evidence.case.knowledge)
    firings = []
    for key, rule in evidence.fired("asset"):
        if (key in rules_for_each_part(evidence.case.knowledge)) != for_each_part:
            continue
        firing = Firing(key, rule, worked_out=_worked_out(evidence, rule))
        for exam_id in dict.fromkeys(exam_id for each in firing.worked_out for exam_id in each.findings):
            if exam_id in evidence.measured_gas:
                firing.on_gas = True
            else:
                firing.tests.append(exam_id)
        for fact in (declared[name] for name in rule.when if name in declared):
            _add_evidence(evidence, firing, fact)
        firings.append(firing)
    return firings


def _worked_out(evidence: Evidence, rule: DecisionRule) -> list[WorkedOut]:
    """Return the rates and ratios that a rule has fired on."""
    declared = asset_facts(evidence.case.knowledge)
    inputs = [declared[name].inputs for name in rule.when if name in declared and declared[name].inputs]
    return [found for exams in inputs if (found := evidence.worked_out(" ".join(exams)))]


def _add_evidence(evidence: Evidence, firing: Firing, fact: Fact) -> None:
    """Note on the firing what stands behind one of the facts that its rule tests."""
    measures: list[MeasureState] = []
    tests: list[str] = []
    if fact.ground == "measure" and fact.of in evidence.measures:
        measures = [evidence.measures[fact.of]]
    elif fact.ground == "pace" and evidence.gas and evidence.gas.gassing:
        measures = evidence.gas.gassing.setting_the_pace
    elif fact.ground == "event":
        firing.event = last_event(evidence.case, fact.of)
    elif fact.ground == "fault":
        firing.fault = next((fault for fault in evidence.faults if fault.id == fact.of), None)
        tests = evidence.tests_behind(firing.fault) if firing.fault else []
    elif fact.ground in ("result", "earlier_result"):
        firing.on_earlier_result |= fact.ground == "earlier_result"
        if fact.of in evidence.measured_gas:
            firing.on_gas = True
        elif fact.of in evidence.findings.by_exam:
            tests = [fact.of]
    firing.measures += [state for state in measures if state not in firing.measures]
    firing.tests += [exam for exam in tests if exam not in firing.tests]
    firing.on_gas |= bool(measures) or fact.ground in ("gases", "pace")


@dataclass(slots=True)
class TestedFault:
    """A fault with the tests that show it: the subject of a rule about `each_fault`."""

    evidence: Evidence
    fault: RankedFault
    tests: list[str]
    """Empty for a fault that is tried as an inspection's find. It then has no score of its own, and no grade."""

    @property
    def own_score(self) -> float | None:
        left_out = self.evidence.measured_gas | self.evidence.excused
        return own_score(self.evidence.findings, self.fault.id, left_out) if self.tests else None

    def worst_grade(self, least: Effectiveness) -> Grade | None:
        """Return the worst grade among the tests that are at least so effective."""
        if not self.tests:
            return None
        knowledge, findings = self.evidence.case.knowledge, self.evidence.findings.by_exam
        features, strengths = knowledge.faults[self.fault.id].features, knowledge.ranking.strengths
        telling = [exam for exam in self.tests if strengths[features[exam].effectiveness] >= strengths[least]]
        return GRADES[max((grade_rank(findings[exam]) for exam in telling), default=0)]


def _on_faults(evidence: Evidence) -> Iterator[Firing]:
    for fault in evidence.faults:
        tests = evidence.tests_behind(fault)
        if tests and _is_decided_here(evidence, tests):
            for key, rule in evidence.fired("each_fault", TestedFault(evidence, fault, tests)):
                yield Firing(key, rule, tests, fault=fault, worked_out=_worked_out(evidence, rule))


def _is_decided_here(evidence: Evidence, tests: list[str]) -> bool:
    """Return True if a part's view holds some of its own findings, or the unit's view holds no separate part's."""
    elsewhere = [exam in evidence.decided_elsewhere for exam in tests]
    return not all(elsewhere) if evidence.is_of_a_part else not any(elsewhere)


class _Released(NamedTuple):
    """The subject of a rule about `each_release`."""

    was: Condition
    on_gas: bool
    checked: bool
    rise_pct: float | None


def _after_answers(evidence: Evidence, firing: Firing) -> Iterator[Firing]:
    """Yield the firing or, if a release or work has answered all that it rests on, the rules about that answer."""
    if not firing.tests and not firing.on_gas:
        is_released = firing.key in evidence.case.released.rules
        yield replace(firing, rule=firing.rule.model_copy(update={"instructions": []})) if is_released else firing
    elif release := _release_of(evidence, firing):
        most_risen_first = sorted(firing.measures, key=lambda state: -state.rise_since_release_pct)
        firing = replace(firing, measures=most_risen_first)
        rise_pct = most_risen_first[0].rise_since_release_pct if most_risen_first else None
        # A test that the engineer had may have been withdrawn since.
        lacks_a_test = any(missing_follow_ups(evidence.findings, exam) for exam in firing.tests)
        subject = _Released(firing.condition, firing.on_gas, not release.missing and not lacks_a_test, rise_pct)
        for key, rule in evidence.fired("each_release", subject):
            yield replace(firing, key=key, rule=rule, released_on=None if firing.on_gas else release.date)
    else:
        yield from _after_repairs(evidence, firing)


def _release_of(evidence: Evidence, firing: Firing) -> Release | None:
    """Return the release that covers the results of a firing, if all of them are covered."""
    releases = [evidence.findings.by_exam[exam].release for exam in firing.tests]
    if firing.on_gas:
        releases.append(evidence.release_of_gas(firing.measures))
        known = evidence.case.released.gas
        if known and any(each.when > known.until for each in firing.worked_out):
            return None  # The engineer did not have the sample that gives this rate or ratio.
    return releases[-1] if all(releases) else None


class _Repair(NamedTuple):
    """The subject of a rule about `each_repair`."""

    kind: str | None
    was: Condition


def _after_repairs(evidence: Evidence, firing: Firing) -> Iterator[Firing]:
    """Yield the firing or, if work has since been done on all that it rests on, the rules about that work."""
    behind: list[Finding | None] = [evidence.findings.by_exam[exam] for exam in firing.tests]
    if firing.on_gas:
        behind.append(evidence.gas_repair)
    repairs = [(finding.repaired_on, finding.work) for finding in behind if finding and finding.repaired_on]
    if not behind or len(repairs) < len(behind):
        yield firing
        return
    repaired_on, work = max(repairs, key=lambda repair: repair[0])
    for key, rule in evidence.fired("each_repair", _Repair(work.kind if work else None, firing.condition)):
        yield replace(firing, key=key, rule=rule, repaired_on=repaired_on)


def _on_findings(evidence: Evidence) -> Iterator[Firing]:
    for exam_id, finding in evidence.findings.by_exam.items():
        is_compound = finding.value is None  # Its parts speak for themselves.
        is_ours = exam_id not in evidence.measured_gas and exam_id not in evidence.decided_elsewhere
        if grade_rank(finding) > 0 and is_ours and not is_compound:
            for key, rule in evidence.fired("each_finding", finding):
                yield Firing(key, rule, [exam_id], worked_out=_worked_out(evidence, rule))


def _mark_faults(evidence: Evidence, problems: list[Problem]) -> None:
    """Give each fault its problem's condition. A second signature of the same problem says which one it repeats."""
    for fault in evidence.faults:
        fault.position = position_of(evidence, fault.supporting)
    for problem in problems:
        if problem.fault:
            problem.fault.condition, problem.fault.repaired_on = problem.condition, problem.repaired_on
    for problem in problems:
        if problem.fault is None:
            continue
        twins = [(firing.fault, firing.condition) for firing in problem.firings if firing.fault]
        if problem.on_gas:
            twins += [(fault, problem.condition) for fault in twins_in_gas(evidence, problem.fault)]
        for fault, condition in twins:
            if fault.condition == "normal" and not fault.explained_by:
                fault.condition, fault.same_as, fault.repaired_on = condition, problem.fault.id, problem.repaired_on
