"""Words each problem by the decision rules: what is wrong, how sure that is, what to do and by when."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from engine.assessment import FiredRule, RankedFault
from engine.dates import day
from engine.decision.advice import is_or_must_be_off
from engine.decision.evidence import Evidence
from engine.decision.follow_ups import missing_follow_ups
from engine.decision.problems import Firing, Problem, describe, evidence_date, exam_to_repeat
from engine.gas.sentences import course_title
from engine.grading.findings import grade_rank
from engine.life.alarms import LifeAlarm
from engine.life.selection import resolved_rul_signatures
from engine.orders import Order
from engine.record.case import Case
from engine.wording import counted, fill, listed, mid_sentence
from signatures.schema.base import CONDITION_RANK, Condition, ProblemKind
from signatures.schema.decision import Certainty, DecisionRule, EndsBy, Subject
from signatures.schema.faults import Likelihood
from signatures.schema.knowledge import Knowledge

_HIGHEST_SCORE_SHOWN = 0.99  # "1.00" would claim certainty.


@dataclass(slots=True)
class Concern:
    """One reason for an asset's condition, in words and with its dates."""

    condition: Condition
    since: date
    """The day of the evidence."""
    verdict: str = ""
    action: str = ""
    outage: bool = False
    certainty: Certainty = "low"
    certainty_reason: str = ""
    act_within_days: int | None = None
    retest_days: int | None = None
    no_deadline: bool = False
    weight: float = 0.0
    """What is at stake. It orders the concerns of one condition."""
    instruction_weight: float = 0.0
    rules: list[FiredRule] = field(default_factory=list)
    positions: list[str] = field(default_factory=list)
    key: str = ""
    problem: Problem | None = None
    """None for a life alarm that no fault stands behind."""
    is_of_life: bool = False
    kind: ProblemKind = "fault"
    likelihood: Likelihood | None = None
    evidence: str = ""
    ordered_on: date | None = None
    """The day of the instruction that sets its condition. The deadline counts from it."""

    def apply(self, rule: DecisionRule, words: dict[str, str]) -> None:
        """Take over whatever the rule says. Its sentences can quote the ones that they replace."""
        words = words | {"verdict": self.verdict, "action": self.action, "certainty_reason": self.certainty_reason}
        if rule.verdict:
            self.verdict = fill(rule.verdict, words)
        if rule.action:
            # The evidence is shown beside the action, which begins with what to do.
            self.action = fill(rule.action.removeprefix("{evidence}"), words) or self.action
        if rule.certainty_reason:
            self.certainty_reason = fill(rule.certainty_reason, words)
        if rule.outage is not None:
            self.outage = rule.outage
        self.certainty = rule.certainty or self.certainty
        self.likelihood = rule.likelihood or self.likelihood
        self.shorten_dates(rule)

    def shorten_dates(self, rule: DecisionRule) -> None:
        if rule.act_within_days:
            self.act_within_days = min(rule.act_within_days, self.act_within_days or rule.act_within_days)
        if rule.retest_days:
            self.retest_days = min(rule.retest_days, self.retest_days or rule.retest_days)
        self.no_deadline |= rule.no_deadline

    def apply_rules(self, evidence: Evidence, about: Subject, subject: object, words: dict[str, str]) -> None:
        knowledge = evidence.case.knowledge
        for _, rule in evidence.fired(about, subject):
            self.condition = rule.condition or self.condition
            self.apply(rule, words | {"routine_action": knowledge.ranking.responses[self.condition].action})

    def act_by(self, evidence: Evidence) -> date | None:
        usual = evidence.case.knowledge.ranking.responses[self.condition].act_within_days
        days = min(filter(None, (usual, self.act_within_days)), default=None)
        return None if days is None or self.no_deadline else (self.ordered_on or self.since) + timedelta(days)

    def retest_by(self, evidence: Evidence) -> date:
        usual = evidence.case.knowledge.ranking.responses[self.condition].retest_days
        return self.since + timedelta(min(usual, self.retest_days or usual))


def word_concerns(evidence: Evidence, problems: list[Problem], alarms: list[LifeAlarm]) -> list[Concern]:
    """Return a concern for each problem and each life alarm, worst first. A fault and its life are one concern."""
    is_off = is_or_must_be_off(evidence, problems)
    concerns = [_word_problem(problem, is_off) for problem in problems]
    place_of = {problem.fault.id: index for index, problem in enumerate(problems) if problem.fault}
    for alarm in alarms:
        concern = _word_life_alarm(evidence, alarm)
        described = resolved_rul_signatures(evidence.case.knowledge)[alarm.signature].describes_fault
        if described in place_of:
            concerns[place_of[described]] = _joined(concerns[place_of[described]], concern)
        else:
            concerns.append(concern)
    return sorted(concerns, key=_urgency, reverse=True)


def _urgency(concern: Concern) -> tuple[int, bool, bool, float, float]:
    """What only awaits its release comes after all that is as bad, so that it never speaks for an unsound unit."""
    is_ready = bool(concern.problem and concern.problem.orders and not _missing_checks(concern.problem))
    rank = CONDITION_RANK[concern.condition]
    return rank, concern.kind == "fault", not is_ready, concern.instruction_weight, concern.weight


def word_faults(faults: list[RankedFault], concerns: list[Concern], knowledge: Knowledge) -> None:
    """Give each fault the word that people see in place of its score. It agrees with the verdict of its problem."""
    by_rules = {(each.key, each.problem.position): each.likelihood for each in concerns if each.problem}
    for fault in faults:
        of_verdict = by_rules.get((fault.same_as or fault.id, fault.position))
        if fault.inspection in ("confirmed", "rejected"):
            fault.likelihood = "found" if fault.inspection == "confirmed" else "not_found"
        elif fault.score < knowledge.ranking.likely_score:
            is_possible = fault.score >= knowledge.ranking.possible_score or fault.condition != "normal"
            fault.likelihood = "possible" if is_possible else "unlikely"
        elif fault.condition == "normal":
            shares_a_problem = any(_is_behind(fault, concern.problem) for concern in concerns if concern.problem)
            fault.likelihood = "possible" if shares_a_problem else "too_little"
        else:
            fault.likelihood = of_verdict or "likely"


def _is_behind(fault: RankedFault, problem: Problem) -> bool:
    """Return True if a fault rests on results that make up a problem, although another fault names that."""
    shown_by = problem.evidence.measured_gas if problem.on_gas else frozenset()
    return not shown_by.union(problem.tests).isdisjoint(fault.supporting)


def with_positions(concerns: list[Concern]) -> list[Concern]:
    """Name the parts in each verdict. The same trouble in two bushings is one concern, which names both."""
    merged: dict[tuple[str, Condition], Concern] = {}
    for concern in concerns:
        first = merged.setdefault((concern.verdict, concern.condition), concern)
        if first is not concern:
            first.positions += concern.positions
            first.rules += concern.rules
            first.since = min(first.since, concern.since)
            first.ordered_on = min(filter(None, (first.ordered_on, concern.ordered_on)), default=None)
            first.evidence = " ".join(dict.fromkeys((first.evidence, concern.evidence)))
    for concern in merged.values():
        if concern.positions:
            concern.verdict += f" ({listed(sorted(concern.positions))})"
    return list(merged.values())


def _joined(of_fault: Concern, of_life: Concern) -> Concern:
    """Return the worse concern, with the rules of both. The life says more, so it wins a tie."""
    worse = max(of_life, of_fault, key=lambda each: CONDITION_RANK[each.condition])
    rules = of_fault.rules + of_life.rules
    joined = replace(worse, rules=rules, weight=of_fault.weight, instruction_weight=of_fault.instruction_weight)
    return replace(joined, key=of_fault.key, problem=of_fault.problem)


def _word_problem(problem: Problem, is_off: bool) -> Concern:
    evidence, position = problem.evidence, problem.position
    knowledge, leading = evidence.case.knowledge, problem.firings[0]
    fault_id = problem.fault.id if problem.fault else None
    signature = knowledge.faults[fault_id] if fault_id else None
    concern = Concern(problem.condition, evidence_date(evidence, leading), positions=[position] if position else [])
    concern.key, concern.problem, concern.kind = problem.key, problem, problem.kind
    routine_action = knowledge.ranking.responses[problem.condition].action
    words = {
        "fault": signature.title if signature else _plain_name(evidence, leading),
        "fault_action": signature.action_for(is_off) if signature else "",
        "routine_action": routine_action,
        "evidence": describe(evidence, problem.decisive_firings),
    }
    words |= _details(evidence, problem)
    concern.verdict, concern.action = words["fault"], words["fault_action"] or routine_action
    concern.evidence = words["evidence"]
    if order := _leading_order(problem):
        concern.ordered_on, words["ordered"] = order.since, day(order.since)
        words["instruction"] = _title_as_shown(problem, order)
        words["missing"] = _missing_checks(problem)
    concern.outage = bool(signature and signature.outage) and not _waits_for_more_gas_samples(problem)
    concern.apply(leading.rule, words)
    if is_off and leading.rule.action_while_off:
        concern.action = fill(leading.rule.action_while_off, words)
    if signature and leading.rule.verdict_of_fault and not leading.rule.verdict:
        concern.verdict = fill(leading.rule.verdict_of_fault, words)
    for firing in problem.firings:
        concern.shorten_dates(firing.rule)
    # One rule can answer for several others, as that about a release does.
    for firing in {(each.key, *each.tests): each for each in problem.firings}.values():
        because = describe(evidence, [firing])
        concern.rules.append(FiredRule(firing.key, firing.rule.title, firing.condition, because, fault_id, position))
    concern.weight = _weight(evidence, problem)
    concern.instruction_weight = max((_weight_of(evidence, each.order) for each in problem.orders), default=0)
    concern.apply_rules(evidence, "each_problem", _problem_facts(evidence, problem), words)
    if signature is None and leading.rule.certainty:
        # With no fault to weigh, the rule knows best how sure it is.
        concern.certainty = leading.rule.certainty
        concern.certainty_reason = fill(leading.rule.certainty_reason or concern.certainty_reason, words)
    return concern


def _weight_of(evidence: Evidence, order: Order) -> float:
    kind = evidence.case.knowledge.decision.instructions.get(order.instruction)
    return kind.weight if kind else 0


def _leading_order(problem: Problem) -> Order | None:
    """Return the most pressing of the orders that set a problem's condition. Of equal ones, the first given."""
    orders = [each.order for each in problem.orders if each.condition == problem.condition]
    return min(orders, key=lambda order: (-_weight_of(problem.evidence, order), order.since), default=None)


def _title_as_shown(problem: Problem, order: Order) -> str:
    shown_as = next(each.shown_as for each in problem.orders if each.order is order)
    kind = problem.evidence.case.knowledge.decision.instructions.get(shown_as)
    return kind.title if kind else order.title


def _missing_checks(problem: Problem) -> str:
    missing = dict.fromkeys(mid_sentence(title) for each in problem.orders for title in each.missing)
    return listed(list(missing)) if missing else ""


def _waits_for_more_gas_samples(problem: Problem) -> bool:
    """Return True for gassing, which needs an outage only where its rule says so."""
    return bool(problem.firings[0].measures)


def _plain_name(evidence: Evidence, firing: Firing) -> str:
    """Return a name for a problem that no fault accounts for."""
    if firing.repaired_on and not firing.tests and not firing.remembered:
        return evidence.case.knowledge.test_title(evidence.case.knowledge.gas.gases[0])
    if firing.rule.about == "asset" or not firing.tests:
        return firing.rule.title
    finding = evidence.findings.by_exam[firing.tests[0]]
    title = evidence.case.knowledge.exams[finding.method or finding.exam].title
    return f"{title}: {finding.grade}"


def findings_behind(evidence: Evidence, problem: Problem) -> list[str]:
    """Return the exams whose findings show a problem."""
    of_gases = [name for firing in problem.firings for state in firing.measures for name in state.measure.weights]
    of_fault = problem.fault.supporting if problem.fault else []
    exams = dict.fromkeys([*problem.tests, *of_fault, *of_gases])
    return [exam for exam in exams if exam in evidence.findings.by_exam]


@dataclass(slots=True)
class _ProblemFacts:
    """The subject of a rule about `each_problem`."""

    condition: Condition
    rests_on: str
    is_stale: bool = False
    is_repaired: bool | None = None
    fault: RankedFault | None = None
    is_likely: bool | None = None
    witnesses: int | None = None
    is_remembered: bool = False
    is_released: bool = False
    kind: ProblemKind = "fault"
    instruction: str | None = None
    ends_by: EndsBy | None = None
    stops_the_unit: bool = False
    needs_load: bool = False
    service: str = "in_service"


def _state_of_service(case: Case) -> str:
    if case.seems_to_run:
        return "parent_runs" if case.parent_runs else "doubted"
    return "off" if case.is_off else "in_service"


def _problem_facts(evidence: Evidence, problem: Problem) -> _ProblemFacts:
    behind = [evidence.findings.by_exam[exam] for exam in findings_behind(evidence, problem)]
    rests_on = "tests"
    if problem.on_gas:
        rests_on = "both" if problem.tests else "gas"
    is_stale = bool(behind) and all(finding.stale for finding in behind)
    facts = _ProblemFacts(problem.condition, rests_on, is_stale, is_repaired=problem.repaired_on is not None)
    facts.is_remembered, facts.kind = problem.is_remembered, problem.kind
    facts.is_released = problem.firings[0].rule.about == "each_release"
    facts.service = _state_of_service(evidence.views.unit.case)
    facts.stops_the_unit = any(
        evidence.case.knowledge.decision.stops_the_unit(each.shown_as) for each in problem.orders
    )
    facts.needs_load = any(each.awaits_load and each.missing for each in problem.orders)
    if order := _leading_order(problem):
        facts.instruction = "standing" if _missing_checks(problem) else "ready"
        facts.ends_by = order.ends_by
    if fault := problem.fault:
        facts.fault, facts.is_likely = fault, evidence.is_likely(fault)
        facts.witnesses = len(_witnesses(evidence, fault.supporting))
    return facts


def _witnesses(evidence: Evidence, exams: list[str]) -> set[str]:
    """Return the separate measurements that these findings come from: one gas can stand behind three findings."""
    signatures, findings = evidence.case.profile.signatures, evidence.findings.by_exam
    groups = set()
    for exam in exams:
        measured = [name for name in signatures.inputs.get(exam, []) if name in findings]
        inputs = [name for name in measured if grade_rank(findings[name]) > 0]
        groups |= {signatures.knowledge.exams[name].group or name for name in inputs or [exam]}
    return groups


def _details(evidence: Evidence, problem: Problem) -> dict[str, str]:
    words = {
        "date": day(evidence_date(evidence, problem.firings[0])),
        "slips": " ".join(evidence.gas.diagnosis.slips if evidence.gas else ()),
    }
    if problem.on_gas:
        states = [state for firing in problem.decisive_firings for state in firing.measures]
        words["gas_course"] = course_title(evidence.case, states or list(evidence.measures.values()))
    if answer := problem.firings[0].answered_by:
        words["answered"] = evidence.case.knowledge.decision.standing.answers[answer]
    if problem.repaired_on or problem.firings[0].released_on:
        words["tests"] = _tests_to_repeat(evidence, problem)
    if fault := problem.fault:
        words["score"] = f"{min(fault.score, _HIGHEST_SCORE_SHOWN):.2f}"
        against = len(fault.contradicting) or "none"
        words["counts"] = f"{counted(len(fault.supporting), 'finding')} and contradicted by {against}"
        if fault.inspected_on:
            words = _inspection_words(evidence, problem, fault.inspected_on) | words
    return words


def _inspection_words(evidence: Evidence, problem: Problem, inspected_on: date) -> dict[str, str]:
    knowledge, by_exam = evidence.case.knowledge, evidence.findings.by_exam
    exams = [exam_to_repeat(knowledge, by_exam[exam]) for exam in problem.tests if by_exam[exam].value is not None]
    if problem.on_gas:
        exams.insert(0, knowledge.gas.gases[0])
    titles = list(dict.fromkeys(map(knowledge.test_title, exams))) or [problem.firings[0].rule.title]
    return {
        "inspected": day(inspected_on),
        "results": listed([mid_sentence(title) for title in titles]),
        "tests": listed([f"the test “{title}”" for title in titles]),
    }


def _tests_to_repeat(evidence: Evidence, problem: Problem) -> str:
    knowledge = evidence.case.knowledge
    findings = [evidence.findings.by_exam[exam] for firing in problem.firings for exam in firing.tests]
    if problem.on_gas and evidence.gas_repair:
        findings.insert(0, evidence.gas_repair)
    exams = []
    for finding in findings:
        exams += missing_follow_ups(evidence.findings, finding.exam) or [exam_to_repeat(knowledge, finding)]
    titles = [knowledge.test_title(exam_id) for exam_id in exams]
    return listed([f"the test “{title}”" for title in dict.fromkeys(titles)])


def _weight(evidence: Evidence, problem: Problem) -> float:
    knowledge, fault = evidence.case.knowledge, problem.fault
    if fault is None:
        return knowledge.decision.order.unnamed_weight
    worst_rank = max((grade_rank(evidence.findings.by_exam[exam]) for exam in fault.supporting), default=1)
    weight = knowledge.ranking.severity_weights[fault.severity] * fault.score * worst_rank
    return weight if evidence.is_likely(fault) else weight * knowledge.decision.order.unlikely_fault_weight


def _word_life_alarm(evidence: Evidence, alarm: LifeAlarm) -> Concern:
    since = max((when.date() for when in evidence.findings.when.values()), default=evidence.case.as_of)
    concern = Concern(alarm.condition, since, alarm.text, alarm.action, certainty_reason=alarm.reason)
    concern.key, concern.is_of_life, concern.evidence = alarm.signature, True, alarm.reason
    concern.rules.append(FiredRule(alarm.signature, alarm.text, alarm.condition, alarm.reason))
    facts = _ProblemFacts(alarm.condition, "life", service=_state_of_service(evidence.case))
    concern.apply_rules(evidence, "each_problem", facts, {"date": day(since)})
    return concern
