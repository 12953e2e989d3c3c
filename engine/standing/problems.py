"""Adds what the record remembers to the problems that today's results show."""

from engine.decision.diagnose import DiagnosisJob
from engine.decision.finds import fault_without_results, overlap
from engine.decision.problems import Firing, Problem, ProblemOrder, Remembered, reason_of_order
from engine.orders import ON_GAS
from engine.standing.checks import CheckState
from engine.standing.open_orders import OpenOrder
from signatures.schema.base import CONDITION_RANK
from signatures.schema.decision import DecisionRule


def gas_problem(job: DiagnosisJob) -> Problem | None:
    return next((problem for problem in job.diagnosis.problems if problem.on_gas), None)


def add_gas_firing(job: DiagnosisJob, firing: Firing, fault_id: str | None) -> None:
    """Add a firing on earlier gas to the problem of the gases, of which there is only one."""
    _add(job, gas_problem(job), firing, fault_id, "the gases")


def add_order(job: DiagnosisJob, entry: OpenOrder, checks: list[CheckState], shown_as: str) -> None:
    """Give an order to its problem. Where today's results show none, the order makes one."""
    order, missing = entry.order, [check for check in checks if not check.is_met]
    if entry.giving:
        problem, firing = entry.giving.problem, entry.giving.firing
    else:
        of_today = _problem_of(job, entry)
        unnamed = "the gases" if order.subject == ON_GAS else " ".join(exam for exam, _ in list(entry.citations)[:1])
        firing = _firing_of(job, entry, of_today, is_ready=not missing)
        problem = _add(job, of_today, firing, order.fault, unnamed or order.rule)
    titles, exams = [check.title for check in missing], [exam for check in missing for exam in check.exams]
    awaits_load = entry.awaits_load(job.case.knowledge)
    problem.orders.append(ProblemOrder(order, firing.condition, titles, exams, shown_as, awaits_load))


def _problem_of(job: DiagnosisJob, entry: OpenOrder) -> Problem | None:
    """Return today's problem with the same cause as an order: the same fault or test, on the same part."""
    if entry.order.subject == ON_GAS:
        return gas_problem(job)
    exams = {exam for exam, _ in entry.citations}
    for problem in job.diagnosis.problems:
        is_same_cause = problem.key == entry.order.fault or not exams.isdisjoint(problem.tests)
        if is_same_cause and overlap(problem.position, entry.order.position):
            return problem
    return None


def _firing_of(job: DiagnosisJob, entry: OpenOrder, problem: Problem | None, is_ready: bool) -> Firing:
    """Return the rule of an order as it was, since the knowledge may no longer hold it."""
    order, case = entry.order, job.case
    kind, rule = (
        case.knowledge.decision.instructions.get(order.instruction),
        case.knowledge.decision.rules.get(order.rule),
    )
    condition = order.condition
    if is_ready and kind and kind.condition_when_ready:
        condition = min(condition, kind.condition_when_ready, key=CONDITION_RANK.__getitem__)
    as_it_was = DecisionRule.model_construct(
        title=order.rule_title,
        condition=condition,
        instructions=[order.instruction],
        outage=kind is not None and kind.stops_the_unit,
        action=rule.action if rule else None,
        action_while_off=rule.action_while_off if rule else None,
        act_within_days=rule.act_within_days if rule else None,
    )
    last_tested = max((when.date() for when in job.views.unit.when.values()), default=order.since)
    firing = Firing(order.rule, as_it_was, on_gas=order.subject == ON_GAS)
    firing.measures = job.diagnosis.evidence.measures_of(entry.peak_ppm)
    firing.remembered = Remembered((reason_of_order(order),), order.position, max(last_tested, order.since))
    if problem and problem.repaired_on:
        # The work that awaits its test still words the problem.
        wording = problem.firings[0].rule
        words = {name: getattr(wording, name) for name in ("verdict", "verdict_of_fault", "action", "action_while_off")}
        firing.rule, firing.repaired_on = as_it_was.model_copy(update=words), problem.repaired_on
    if any(result.origin == "inspection" for result in order.results) and order.fault in case.knowledge.faults:
        firing.fault = fault_without_results(case, order.fault, order.position, found_on=order.since)
    return firing


def _add(job: DiagnosisJob, problem: Problem | None, firing: Firing, fault_id: str | None, unnamed: str) -> Problem:
    """Add a firing to a problem, or make a problem of it. One that raises the condition also names the fault."""
    if problem is None:
        problem = Problem(job.diagnosis.evidence, None, [], unnamed)
        job.diagnosis.problems.append(problem)
    elif not problem.would_be_led_by(firing):
        problem.firings.append(firing)
        return problem
    problem.firings.insert(0, firing)
    evidence, named = problem.evidence, problem.fault
    is_named_rightly = named is not None and named.id == fault_id and evidence.is_likely(named)
    if fault_id in job.case.knowledge.faults and not is_named_rightly:
        position = firing.remembered.position if firing.remembered else None
        problem.fault, problem.key = firing.fault or fault_without_results(job.case, fault_id, position), fault_id
    if problem.fault:
        problem.fault.condition = problem.condition
    return problem
