"""Runs the rules that find problems, and gathers what they find into one problem for each physical cause."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from engine.assessment import Finding, RankedFault
from engine.decision.evidence import Evidence, SubjectFacts
from engine.decision.naming import fault_behind_gas, fault_behind_tests, twins_in_gas
from engine.decision.rules import Value, fired_rules, rule_order
from engine.diagnosis.ranking import own_score
from engine.gas.gassing import MeasureState, describe_gases
from engine.grading import grade_rank
from engine.wording import mid_sentence
from signatures.schema.base import CONDITION_RANK, GRADES, Condition
from signatures.schema.decision import DecisionRule


@dataclass(slots=True)
class Firing:
    """One rule that fired, and what it fired on."""

    key: str
    rule: DecisionRule
    tests: list[str] = field(default_factory=list)
    """The findings behind it, less the measured gases."""
    measures: list[MeasureState] = field(default_factory=list)
    on_gas: bool = False
    fault: RankedFault | None = None

    @property
    def condition(self) -> Condition:
        return self.rule.condition or "normal"


@dataclass(slots=True)
class Problem:
    """One physical problem: every firing that comes down to the same fault, or to the same unexplained result."""

    fault: RankedFault | None
    firings: list[Firing]
    """The one that sets the condition and the wording comes first."""

    @property
    def condition(self) -> Condition:
        return self.firings[0].condition

    @property
    def on_gas(self) -> bool:
        return any(firing.on_gas for firing in self.firings)

    def tests(self, evidence: Evidence) -> list[str]:
        """Return the findings behind it, less the measured gases."""
        of_fault = evidence.tests_behind(self.fault) if self.fault else []
        return list(dict.fromkeys([*(exam for firing in self.firings for exam in firing.tests), *of_fault]))


def find_problems(evidence: Evidence) -> list[Problem]:
    """Return the asset's problems, and set on each fault the condition of the problem that it names."""
    on_findings = list(_on_findings(evidence))
    raised = {firing.tests[0] for firing in on_findings if firing.condition != "normal"}
    evidence.excused = frozenset(firing.tests[0] for firing in on_findings) - raised
    fired = [*on_findings, *_on_faults(evidence), *_on_asset(evidence)]
    firings = [firing for firing in fired if firing.condition != "normal"]
    order = rule_order(evidence.case.knowledge)
    firings.sort(key=lambda firing: (CONDITION_RANK[firing.condition], order[firing.key]), reverse=True)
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
        problems.setdefault(key, Problem(fault, [])).firings.append(firing)
    _mark_faults(evidence, list(problems.values()))
    return list(problems.values())


def describe(evidence: Evidence, firings: list[Firing]) -> str:
    """Return a sentence for each result that these rules fired on."""
    sentences = describe_gases([state for firing in firings for state in firing.measures])
    if not sentences and evidence.gas and any(firing.on_gas and not firing.tests for firing in firings):
        sentences = list(evidence.gas.diagnosis.reasons)
    tests = [evidence.findings.by_exam[exam] for firing in firings for exam in firing.tests]
    sentences += [_describe_finding(evidence, finding) for finding in tests if finding.grade != "normal"]
    # Where a reset has replaced a result, only the rule's title still tells of it.
    past = [each for each in firings if any(name.startswith("worst.") for name in each.rule.when)]
    titles = [f"{firing.rule.title}." for firing in (past[:1] if sentences else firings)]
    return " ".join(dict.fromkeys(titles + sentences))


def _describe_finding(evidence: Evidence, finding: Finding) -> str:
    title = evidence.case.knowledge.exams[finding.method or finding.exam].title
    return f"{title}: {mid_sentence(finding.reason)}."


def evidence_date(evidence: Evidence, firing: Firing) -> date:
    """Return the day of the worst result that a rule fired on. Deadlines count from it, so that they do not slide."""
    findings = evidence.findings
    if firing.measures:
        return max(state.track.when for state in firing.measures).date()
    if firing.tests:
        worst = max(firing.tests, key=lambda exam: (grade_rank(findings.by_exam[exam]), findings.when[exam]))
        return findings.when[worst].date()
    if firing.on_gas and evidence.gas:
        return evidence.gas.diagnosis.date or evidence.case.as_of
    return max((when.date() for when in findings.when.values()), default=evidence.case.as_of)


def _on_asset(evidence: Evidence) -> Iterator[Firing]:
    knowledge = evidence.case.knowledge
    for key in fired_rules(knowledge, "asset", evidence.facts):
        firing = Firing(key, knowledge.decision.rules[key])
        for name in firing.rule.when:
            _add_evidence(evidence, firing, name)
        yield firing


def _add_evidence(evidence: Evidence, firing: Firing, fact: str) -> None:
    """Note on the firing what stands behind one of the facts that its rule tests."""
    topic, _, detail = fact.partition(".")
    measures: list[MeasureState] = []
    if topic in evidence.measures:
        measures = [evidence.measures[topic]]
    elif fact == "gas.gassing":
        measures = [
            state
            for state in evidence.measures.values()
            if state.gassing == evidence.facts[fact] and state.gas in evidence.case.knowledge.gas.fault_gases
        ]
    elif topic == "score":
        firing.fault = next((fault for fault in evidence.faults if fault.id == detail), None)
        firing.tests += evidence.tests_behind(firing.fault) if firing.fault else []
    elif detail in evidence.findings.by_exam and detail not in evidence.measured_gas:
        firing.tests.append(detail)
    firing.measures += [state for state in measures if state not in firing.measures]
    firing.tests = list(dict.fromkeys(firing.tests))
    firing.on_gas |= bool(measures) or topic == "gas" or detail in evidence.measured_gas


def _on_faults(evidence: Evidence) -> Iterator[Firing]:
    knowledge = evidence.case.knowledge
    for fault in evidence.faults:
        if tests := evidence.tests_behind(fault):
            facts = SubjectFacts(evidence.facts, _fault_facts(evidence, fault, tests))
            for key in fired_rules(knowledge, "each_fault", facts):
                yield Firing(key, knowledge.decision.rules[key], tests, fault=fault)


def _fault_facts(evidence: Evidence, fault: RankedFault, tests: list[str]) -> dict[str, Value]:
    findings, knowledge = evidence.findings, evidence.case.knowledge
    features, strengths = knowledge.faults[fault.id].features, knowledge.ranking.strengths
    facts: dict[str, Value] = {
        "fault": fault.id,
        "fault.severity": fault.severity,
        "fault.score": fault.score,
        "fault.own_score": own_score(findings, fault.id, evidence.measured_gas | evidence.excused),
    }
    for effectiveness, least in strengths.items():
        telling = [exam for exam in tests if strengths[features[exam].effectiveness] >= least]
        worst_rank = max((grade_rank(findings.by_exam[exam]) for exam in telling), default=0)
        facts[f"fault.grade.{effectiveness}"] = GRADES[worst_rank]
    return facts


def _on_findings(evidence: Evidence) -> Iterator[Firing]:
    knowledge = evidence.case.knowledge
    for exam_id, finding in evidence.findings.by_exam.items():
        is_compound = finding.value is None  # Its parts speak for themselves.
        if grade_rank(finding) > 0 and not is_compound and exam_id not in evidence.measured_gas:
            own: dict[str, Value] = {
                "finding": exam_id,
                "finding.method": finding.method,
                "finding.grade": finding.grade,
            }
            facts = SubjectFacts(evidence.facts, own)
            for key in fired_rules(knowledge, "each_finding", facts):
                yield Firing(key, knowledge.decision.rules[key], [exam_id])


def _mark_faults(evidence: Evidence, problems: list[Problem]) -> None:
    """Give each fault its problem's condition. A second signature of the same problem says which one it repeats."""
    for problem in problems:
        if problem.fault:
            problem.fault.condition = problem.condition
    for problem in problems:
        if problem.fault is None:
            continue
        twins = [(firing.fault, firing.condition) for firing in problem.firings if firing.fault]
        if problem.on_gas:
            twins += [(fault, problem.condition) for fault in twins_in_gas(evidence, problem.fault)]
        for fault, condition in twins:
            if fault.condition == "normal" and not fault.explained_by:
                fault.condition, fault.same_as = condition, problem.fault.id
