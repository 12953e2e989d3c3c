"""Every fact that a decision rule can test: its values, where the engine reads it, and what it means."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args

from signatures.names import unknown_names
from signatures.schema.base import CONDITIONS, GRADES, ProblemKind
from signatures.schema.decision import Check, DecisionRule, EndsBy, InspectionState, Subject
from signatures.schema.faults import Effectiveness, Severity
from signatures.schema.gassing import LEVELS, PACES, GasFamily
from signatures.schema.knowledge import Knowledge

Values = Collection[str | bool] | None
"""The words that a fact can be, or None for a number."""

Ground = Literal["gases", "pace", "measure", "result", "earlier_result", "fault", "event"]
"""What stands behind a fact: all the gases, those that set the pace, or the one thing that `Fact.of` names."""

NUMBER = None
FLAG = (True, False)

_OF_FORMAT_2 = ". Kept for rules that were written before instructions stood by themselves"


@dataclass(frozen=True, slots=True)
class Fact:
    """Something that is known of an asset, or of the fault, finding or problem that a rule is tried on."""

    values: Values
    path: str
    """The attributes and keys that lead from the rule's subject to the value, with a slash between them."""
    meaning: str
    ground: Ground | None = None
    of: str = ""
    inputs: tuple[str, ...] = ()
    """For a rate or a ratio, the exams that it is worked out from. They stand behind it, in place of a `ground`."""


def _gas_facts(knowledge: Knowledge) -> dict[str, Fact]:
    return {
        "gas.status": Fact(NUMBER, "gas/diagnosis/status", "The standard's status, from 1 to 3", "gases"),
        "gas.gassing": Fact(PACES, "gas/diagnosis/gassing", "The fastest pace of the fault gases", "pace"),
        "gas.family": Fact(get_args(GasFamily), "gas/diagnosis/family", "The family of the fault", "gases"),
        "gas.family_chance": Fact(NUMBER, "gas/diagnosis/family_chance", "The chance of that family", "gases"),
        "gas.fault": Fact(list(knowledge.gas.zones), "gas/diagnosis/fault", "The type of the fault", "gases"),
        "gas.judged_by": Fact(("gassing", "status"), "gas/judged_by", "What sets the condition", "gases"),
        "gas.confirmed": Fact(FLAG, "gas/gassing/confirmed", "Two samples show the fastest rise", "gases"),
        "gas.unit_age_days": Fact(NUMBER, "unit_age_days", "The days from first energising to the sample", "gases"),
        "gas.slip": Fact(FLAG, "gas/has_slip", "A gas result looks like a mistake", "gases"),
    }


_OF_EACH_MEASURE: dict[str, tuple[Values, str]] = {
    "gassing": (PACES, "How fast it is rising"),
    "level": (LEVELS, "Its level, or that of the previous result while a fall is doubted"),
    "previous_level": (LEVELS, "The level of the previous result"),
    "recent_level": (LEVELS, "Its highest level in the days for which a high result is held"),
    "repeated_level": (LEVELS, "The highest level that two results of those days reached"),
    "reading_level": (LEVELS, "The level of a monitor's last single reading"),
    "confirmed": (FLAG, "The previous sample shows the rise too"),
    "new_record": (FLAG, "Its record is too short to show that it is steady"),
    "value": (NUMBER, "Its latest value"),
    "rise": (NUMBER, "What it has gained at that pace, beyond scatter"),
    "change_pct": (NUMBER, "Its change since the previous result or, in a new record, since the first"),
    "days_known": (NUMBER, "The length of its record"),
}

_OF_EACH_EXAM: dict[str, tuple[Values, str, str, Ground]] = {
    "grade": (GRADES, "findings/by_exam/{}/grade", "The standing grade", "result"),
    "latest": (GRADES, "latest_grade/{}", "The grade of that result alone, whatever came before it", "result"),
    "value": (NUMBER, "findings/by_exam/{}/number", "The standing number", "result"),
    "worst": (GRADES, "worst_grade/{}", f"The worst unrepaired grade{_OF_FORMAT_2}", "earlier_result"),
    "unchecked": (GRADES, "unchecked_grade/{}", f"The worst unchecked grade{_OF_FORMAT_2}", "earlier_result"),
}

_OF_EACH_EVENT: dict[str, tuple[Values, str]] = {
    "days_since": (NUMBER, "The days since the last such event"),
    "sampled_after": (NUMBER, "The days from the last such event before the latest gas sample to that sample"),
    "awaits_sample": (FLAG, "No result for acetylene has followed the last such event"),
    "new_gas_since": (FLAG, "Acetylene has risen beyond scatter since that event, or was not measured before it"),
    "checked_since": (FLAG, "The tests that the event is `checked_by` were made since, and none is off normal"),
}


@lru_cache(maxsize=8)
def asset_facts(knowledge: Knowledge) -> dict[str, Fact]:
    """Return the facts that every rule can test, beside the nameplate. Their subject is the asset's evidence."""
    facts = _gas_facts(knowledge)
    for measure in knowledge.gas.gassing.measures:
        for name, (values, meaning) in _OF_EACH_MEASURE.items():
            facts[f"{measure}.{name}"] = Fact(values, f"measures/{measure}/{name}", meaning, "measure", measure)
        facts[f"{measure}.level_before_treatment"] = Fact(
            LEVELS,
            f"level_before_treatment/{measure}",
            f"Its level when the oil was treated{_OF_FORMAT_2}",
            "measure",
            measure,
        )
    for exam in knowledge.exams:
        for name, (values, path, meaning, ground) in _OF_EACH_EXAM.items():
            facts[f"{name}.{exam}"] = Fact(values, path.format(exam), meaning, ground, exam)
    for event in knowledge.events:
        for name, (values, meaning) in _OF_EACH_EVENT.items():
            facts[f"{name}.{event}"] = Fact(values, f"{name}/{event}", meaning, "event", event)
    for fault in knowledge.faults:
        facts[f"score.{fault}"] = Fact(NUMBER, f"score_of/{fault}", "The fault's score, or 0", "fault", fault)
    return facts | _rates_and_ratios(knowledge)


RATE_MEANING = "Its change a year, in its own unit, from enough results since the last work"
RATIO_MEANING = "The first over the second, in the last sample that holds both. Unknown if the second is zero"


def _rates_and_ratios(knowledge: Knowledge) -> dict[str, Fact]:
    """Return those that a rule or a check names. There are too many pairs of exams to declare them all."""
    decision = knowledge.decision
    checks = decision.standing.checks.values()
    users: list[DecisionRule | Check] = [*decision.rules.values(), *checks]
    parts = [part for user in users for part in (user.when, *user.unless)]
    parts += [part for check in checks for part in (check.leads_when or {}, *check.ruled_out_by)]
    facts = {}
    for name in (name for part in parts for name in part):
        exams = inputs_named_in(name)
        if exams and why_not_worked_out(knowledge, name) is None:
            meaning = RATE_MEANING if len(exams) == 1 else RATIO_MEANING
            facts[name] = Fact(NUMBER, f"worked_out/{' '.join(exams)}/value", meaning, inputs=exams)
    return facts


def inputs_named_in(name: str) -> tuple[str, ...]:
    """Return the exams in a name such as `rate.water` or `ratio.co2/co`. Any other fact has none."""
    family, dot, exams = name.partition(".")
    return tuple(exams.split("/")) if dot and family in ("rate", "ratio") else ()


def why_not_worked_out(knowledge: Knowledge, name: str) -> str | None:
    """Return why a rate or a ratio could never be known, or None if it can."""
    names = inputs_named_in(name)
    if len(names) != len(set(names)) or len(names) != (1 if name.startswith("rate.") else 2):
        return "write a rate as `rate.water`, and a ratio of two exams as `ratio.co2/co`"
    for _, unknown in unknown_names(names, knowledge.exams, "exam", ()):
        return unknown
    for key in names:
        exam = knowledge.exams[key]
        if not exam.takes_numbers:
            return f"`{key}` gives no number"
        if exam.is_derived and not exam.calculation:
            instead = f"; name `{exam.comparison.of}` instead" if exam.comparison else ""
            return f"`{key}` is worked out only for today, and has no results of its own{instead}"
    if len({knowledge.exams[key].part for key in names}) > 1:
        return f"`{names[0]}` and `{names[1]}` are not measured on the same part"
    return None


@lru_cache(maxsize=64)
def subject_facts(knowledge: Knowledge, subject: Subject) -> dict[str, Fact]:
    """Return the further facts that a rule about this subject can test."""
    of_fault = {
        "fault": Fact(knowledge.faults, "fault/id", "The fault's id"),
        "fault.severity": Fact(get_args(Severity), "fault/severity", "Its severity"),
        "fault.score": Fact(NUMBER, "fault/score", "Its score"),
        "fault.inspection": Fact(get_args(InspectionState), "fault/inspection", "What its latest inspection found"),
    }
    worst_grades = {
        f"fault.grade.{name}": Fact(GRADES, f"worst_grade/{name}", "Its worst test of at least that effectiveness")
        for name in get_args(Effectiveness)
    }
    by_subject: dict[Subject, dict[str, Fact]] = {
        "asset": {},
        "each_fault": {
            **of_fault,
            **worst_grades,
            "fault.own_score": Fact(NUMBER, "own_score", "Its score from its own tests, with rivals at their priors"),
        },
        "each_finding": {
            "finding": Fact(knowledge.exams, "exam", "The exam"),
            "finding.method": Fact(knowledge.exams, "method", "The way in which it was made"),
            "finding.grade": Fact(GRADES, "grade", "Its grade"),
        },
        "each_repair": {
            "repair.kind": Fact(knowledge.events, "kind", "The event"),
            "repair.was": Fact(CONDITIONS, "was", "The problem's condition before it"),
        },
        "each_release": {
            "release.was": Fact(CONDITIONS, "was", "The condition that the released results would give"),
            "release.on_gas": Fact(FLAG, "on_gas", "They are gases that have not risen beyond scatter since"),
            "release.checked": Fact(
                FLAG, "checked", "No check was missing, and the tests that a trip calls for are still there"
            ),
            "release.rise_pct": Fact(NUMBER, "rise_pct", "What those gases have gained, though within scatter"),
        },
        "gas_after_work": {
            "work.was": Fact(CONDITIONS, "was", "The gases' condition before a treatment, a repair or a release"),
            "work.samples": Fact(NUMBER, "samples", "The gas samples since then, from the unit in service"),
            "work.days": Fact(NUMBER, "days", "The days of service from the first of them to the last"),
        },
        "each_earlier_alarm": {
            "earlier.condition": Fact(CONDITIONS, "condition", "The condition that a gas rule gave on an earlier day"),
            "earlier.instruction": Fact(knowledge.decision.instructions, "instruction", "Its instruction"),
            "earlier.gassing": Fact(PACES, "gassing", "The pace then"),
            "earlier.treated": Fact(FLAG, "treated", "The oil has been treated since"),
            "earlier.days_without": Fact(NUMBER, "days_without", "For how long the gas has stayed away since"),
        },
        "each_problem": {
            **of_fault,
            "fault.likely": Fact(FLAG, "is_likely", "The fault is likely, and not only possible"),
            "problem.condition": Fact(CONDITIONS, "condition", "The problem's condition"),
            "problem.kind": Fact(get_args(ProblemKind), "kind", "Whether it is a fault or routine work"),
            "problem.released": Fact(FLAG, "is_released", "An engineer has released its instruction"),
            "problem.stale": Fact(FLAG, "is_stale", "All its results are out of date"),
            "problem.repaired": Fact(FLAG, "is_repaired", "Work was done on it, and awaits a test"),
            "problem.instruction": Fact(("standing", "ready"), "instruction", "The state of its instructions"),
            "problem.ends_by": Fact(get_args(EndsBy), "ends_by", "How its leading instruction ends"),
            "problem.stops": Fact(FLAG, "stops_the_unit", "One of its instructions keeps the unit off"),
            "problem.needs_load": Fact(FLAG, "needs_load", "One of its instructions awaits a test under load"),
            "problem.service": Fact(
                ("in_service", "off", "doubted", "parent_runs"), "service", "The last two are off only on record"
            ),
            "problem.remembered": Fact(FLAG, "is_remembered", "Earlier results set its condition, and not today's"),
            "problem.witnesses": Fact(NUMBER, "witnesses", "The separate measurements that show its fault"),
            "problem.rests_on": Fact(("gas", "tests", "both", "life"), "rests_on", "What shows it"),
        },
        "all_clear": {
            "results": Fact(("none", "no_limits", "gas_not_judged", "stale", "judged"), "results", "What was judged"),
            "routine": Fact(("complete", "some_missing", "main_missing", "no_limit"), "routine", "The routine tests"),
            "doubtful_parts": Fact(FLAG, "doubtful_parts", "A result was set aside, or may be another part's"),
            "unread_results": Fact(FLAG, "unread_results", "A file held results that were not read"),
            "unread_columns": Fact(FLAG, "unread_columns", "A column, a row or a fault gas was not read"),
        },
    }
    return by_subject[subject]


@lru_cache(maxsize=8)
def check_facts(knowledge: Knowledge) -> dict[str, Fact]:
    """Return the further facts that a check can test. "Since" is since the instruction's cause last grew worse."""
    retests = {
        f"retest.{exam}": Fact(GRADES, f"retest_grade/{exam}", "Its worst grade since, and since any repair", of=exam)
        for exam in knowledge.exams
    }
    return retests | {
        "instruction.given": Fact(FLAG, "is_given", "Today's results would give it again"),
        "instruction.repaired": Fact(FLAG, "is_repaired", "A part that could have caused it was repaired since"),
        "instruction.treated": Fact(FLAG, "is_treated", "The oil was treated after it was given"),
        "instruction.gas_samples": Fact(NUMBER, "gas_samples", "Whole gas samples since, and since any repair"),
        "instruction.days_in_service": Fact(NUMBER, "days_in_service", "Days of service since, up to the last sample"),
        "instruction.samples_with_gas": Fact(NUMBER, "samples_with_gas", "The samples that show its gas"),
        "instruction.samples_without_gas": Fact(NUMBER, "samples_without_gas", "Those after the last that does"),
        "instruction.arc_gas_gained": Fact(NUMBER, "arc_gas_gained_ppm", "The ppm of acetylene gained, beyond scatter"),
        "instruction.outage_is_dated": Fact(FLAG, "is_outage_dated", "Events say when the unit was in service"),
        "instruction.glitch": Fact(FLAG, "is_glitch", "One gas leapt in one reading of a monitor, and fell back"),
        "instruction.lone_reading": Fact(FLAG, "is_lone_reading", "Two later results deny the one monitor reading"),
    }
