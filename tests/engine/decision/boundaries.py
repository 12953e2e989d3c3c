"""Model-labelled cases on both sides of each number in the decision, with the answers that docs/diagnosis.md gives."""

import math
from dataclasses import replace
from datetime import timedelta

from engine.asset import Event, Sample
from engine.orders import Release
from tests.assessing import AS_OF, QUIET_GAS, assessed, sample

SELECTOR = {"type": "tap_changer", "switching": "selector"}
VACUUM = {"type": "tap_changer", "switching": "vacuum"}
TINY = 0.001
NO_GAS = dict.fromkeys(QUIET_GAS, 0) | {"co2": 1400}
ETHANE_PPM_PER_KJ = 22400 / 93.5


def record(gas, *points, **others):
    """Return one sample for each (days ago, ppm)."""
    return [sample(days, **NO_GAS | others | {gas: ppm}) for days, ppm in points]


def first(gas, ppm, **others):
    return record(gas, (0, ppm), **others)


def steady(gas, ppm, **others):
    return record(gas, (500, ppm), (0, ppm), **others)


def condition(assessment):
    return assessment.condition


def gassing(assessment):
    return assessment.dga.gassing


def told(assessment):
    return [each.id for each in assessment.instructions]


def state(assessment):
    return assessment.instructions[0].state


def names_a_peak(assessment):
    return "highest result" in assessment.evidence


def retest_days(assessment):
    return (assessment.retest_date - assessment.as_of).days


def act_days(assessment):
    return (assessment.act_by - assessment.as_of).days


def rule(key):
    return lambda assessment: key in [each.id for each in assessment.rules]


def slip(assessment):
    return bool(assessment.dga.slips)


def edge(make, number, observe, below, above, step=TINY, **nameplate):
    """Return two cases: just under the number, and just over it."""
    return [(make(number - step), nameplate, observe, below), (make(number + step), nameplate, observe, above)]


def days_edge(make, days, observe, up_to, beyond):
    return [(make(days), {}, observe, up_to), (make(days + 1), {}, observe, beyond)]


def level_edges(gas, levels, **nameplate):
    """Return cases for each ppm at which a rule begins to fire on a first sample."""
    return [
        case
        for ppm, key in levels.items()
        for case in edge(lambda value: first(gas, value), ppm, rule(key), False, True, **nameplate)
    ]


def is_active(assessment):
    return gassing(assessment) == "active"


def step_edge(gas, ppm, key=None, **nameplate):
    observe = rule(key) if key else is_active
    return edge(lambda value: record(gas, (100, 0), (0, value)), ppm, observe, False, True, **nameplate)


def acetylene_levels(trace, raised, high, extreme, **nameplate):
    levels = {raised: "acetylene_of_unknown_age", high: "new_acetylene", extreme: "extreme_acetylene_of_unknown_age"}
    if trace and "tap_changer_oil" in nameplate:
        levels[trace] = "acetylene_from_the_tap_changer"
    elif trace:
        levels[trace] = "first_trace_of_acetylene"
    return level_edges("c2h2", levels, **nameplate)


def energy_cases(gas, ppm_per_kj, **nameplate):
    levels = {1.2 * ppm_per_kj: "old_energy", 5 * ppm_per_kj: "much_energy"}
    return level_edges(gas, levels, **nameplate) + step_edge(gas, 0.3 * ppm_per_kj, **nameplate)


def scatter_edge(gas, deviation, step_ppm, key=None):
    """Active gassing begins one step above half a standard deviation."""
    ppm = 1000 * math.exp(deviation / 2) + step_ppm
    return edge(lambda value: record(gas, (100, 1000), (0, value)), ppm, rule(key) if key else is_active, False, True)


def treated(samples):
    return [*samples, Event("oil_treated", AS_OF - timedelta(200))]


def released(exam):
    """Return a release of the stop that yesterday's result of an exam gives, with its retest missing."""
    (each,) = assessed(sample(1, **{exam: "empty"})).orders
    return Release(AS_OF, "An engineer", "Topped up", (each.order,), each.missing)


def after(kind, days, acetylene_ppm):
    return [Event(kind, AS_OF - timedelta(days)), *first("c2h2", acetylene_ppm)]


def shaken(days, *acetylene, tested=False):
    """Return a through-fault so many days ago, with results of acetylene, and perhaps a good test of today."""
    tests = [sample(0, leakage_reactance=0.1)] if tested else []
    return [Event("through_fault", AS_OF - timedelta(days)), *record("c2h2", *acetylene), *tests]


def released_arc(ppm):
    """Return a release of 200 ppm of acetylene, with samples over a month since. The last holds so much."""
    (each,) = assessed(*record("c2h2", (90, 200))).orders
    order = replace(each.order, results=each.known)
    return [
        *record("c2h2", (90, 200), (60, 200), (0, ppm), ch4=9),
        Release(AS_OF - timedelta(80), "An engineer", "Old", (order,)),
    ]


def monitor(*ppm):
    start = sample().taken
    return [
        Sample(NO_GAS | {"c2h2": each}, start.replace(hour=hour), source="monitor") for hour, each in enumerate(ppm, 1)
    ]


SHARED = {"tap_changer_oil": "communicating"}
SYNTHETIC = {"fluid": "synthetic_ester"}
ETHYLENE_SCATTER = math.exp(0.2)
CASES = [
    # Levels and steps.
    *acetylene_levels(2, 5, 35, 100),
    *acetylene_levels(1, 3, 35, 100, kv=330),
    *acetylene_levels(None, 13, 35, 100, **SYNTHETIC),
    *acetylene_levels(5, 280, 560, 1000, **SHARED),
    *step_edge("c2h2", 2),
    *step_edge("c2h2", 2, kv=330),
    *step_edge("c2h2", 2, **SYNTHETIC),
    *step_edge("c2h2", 35, **SHARED),
    (first("c2h2", 1), {"kv": 329.9}, condition, "normal"),
    (first("c2h2", 2), {"kv": 329.9}, retest_days, 90),
    (first("c2h2", 2), {"kv": 330}, retest_days, 30),
    *level_edges("c2h4", {50: "first_ethylene", 60: "ethylene_of_unknown_age", 500: "much_ethylene"}),
    *level_edges("c2h4", {1000: "extreme_ethylene"}),
    *level_edges("c2h4", {150: "first_ethylene", 500: "much_ethylene", 1000: "extreme_ethylene"}, **SYNTHETIC),
    *edge(lambda ppm: steady("c2h4", ppm, c2h2=2), 40, condition, "watch", "alert"),
    *days_edge(lambda days: record("c2h2", (days, 40), (9, 2), (0, 2)), 90, condition, "alert", "watch"),
    *step_edge("c2h4", 25),
    *step_edge("c2h4", 25, **SYNTHETIC),
    *level_edges("h2", {150: "hydrogen_of_unknown_age", 1000: "much_hydrogen", 1800: "extreme_hydrogen"}),
    *step_edge("h2", 100),
    *energy_cases("c2h6", ETHANE_PPM_PER_KJ),
    *energy_cases("c2h6", ETHANE_PPM_PER_KJ, **SHARED),
    *energy_cases("ch4", 22400 / 77.7, fluid="natural_ester"),
    *level_edges("c2h4", {1.2 * 22400 / 104.1: "old_energy"}),
    *level_edges("c2h2", {1.2 * 22400 / 278.3: "old_energy"}),
    (first("c2h6", 900), {"fluid": "natural_ester"}, condition, "normal"),
    *level_edges("co", {1400: "carbon_monoxide"}),
    *level_edges("co", {3000: "carbon_monoxide"}, fluid="silicone"),
    *step_edge("co", 5000, "fast_carbon_monoxide"),
    *step_edge("co", 5000, "fast_carbon_monoxide", fluid="silicone"),
    # Scatter.
    *scatter_edge("h2", 0.38, 100),
    *scatter_edge("c2h4", 0.2, 25),
    *scatter_edge("c2h2", 0.39, 2, "active_acetylene"),
    *scatter_edge("c2h6", 0.29, 0.3 * ETHANE_PPM_PER_KJ),
    *scatter_edge("ch4", 0.23, 0.3 * 22400 / 77.7),
    *edge(lambda ppm: record("co", (99, 1000), (0, ppm)), 1000 * math.exp(0.36) + 5000, condition, "watch", "alert"),
    # Paces.
    *edge(lambda ppm: record("c2h4", (99, 10), (0, ppm)), 10 * ETHYLENE_SCATTER + 12.5, gassing, "none", "slow"),
    *edge(lambda ppm: record("c2h4", (9, 10), (0, ppm)), 10 * ETHYLENE_SCATTER + 75, gassing, "active", "fast"),
    *edge(lambda ppm: record("c2h4", (99, 10), (0, ppm)), 10 * ETHYLENE_SCATTER + 250, gassing, "active", "fast"),
    *days_edge(lambda days: record("c2h4", (days, 0), (0, 100)), 30, gassing, "fast", "active"),
    *days_edge(lambda days: record("c2h4", (2000, 0), (days, 300), (0, 300)), 29, gassing, "fast", "active"),
    *days_edge(lambda days: record("c2h4", (2000, 0), (days, 40), (0, 40)), 399, gassing, "active", "slow"),
    *days_edge(lambda days: record("c2h4", (3000, 0), (days, 40), (0, 40)), 999, gassing, "slow", "none"),
    *days_edge(lambda days: record("c2h4", (days, 9), (0, 9)), 27, gassing, "unknown", "none"),
    (record("c2h4", (2000, 0), (700, 40), (0, 40)), {}, condition, "normal"),
    (record("c2h4", (300, 0), (0, 22)), {}, condition, "watch"),
    (monitor(0, 0, 0, 0, 9), {}, condition, "normal"),
    (monitor(0, 0, 0, 9, 9), {}, lambda assessment: assessment.rules[0].because[:20], "Acetylene rose from "),
    (monitor(0, 0, 0, 4, 4), {}, condition, "alert"),
    (monitor(0, 0, 0, 0, 40), {}, retest_days, 1),
    # Falls and slips.
    *days_edge(lambda days: record("c2h2", (days, 40), (0, 0)), 90, condition, "alert", "watch"),
    *days_edge(lambda days: record("c2h2", (days, 40), (0, 0)), 450, condition, "watch", "normal"),
    *edge(lambda ppm: record("h2", (99, 1000), (0, ppm)), 100, slip, True, False),
    (record("h2", (99, 500), (0, 0)), {}, retest_days, 30),
    (record("h2", (99, 20), (0, 300)), {}, retest_days, 7),
    *edge(
        lambda ppm: [*record("c2h6", (99, 400), c2h4=ppm, ch4=5), *record("c2h6", (0, ppm), c2h4=400, ch4=5)],
        100,
        slip,
        True,
        False,
    ),
    *edge(
        lambda ppm: [*record("h2", (99, 20), ch4=100), *record("h2", (0, 300), ch4=ppm)],
        100 * math.exp(2 * 0.23) + 5,
        slip,
        True,
        False,
    ),
    # Instructions and dates.
    *edge(lambda ppm: record("c2h2", (1, 200), (0, ppm)), 220, state, "ready", "standing"),
    *days_edge(lambda days: record("c2h2", (days, 200), (0, 230)), 399, state, "standing", "ready"),
    (first("c2h2", 100), {}, act_days, 1),
    (first("c2h2", 40), {}, retest_days, 1),
    (first("c2h6", 300), {}, retest_days, 90),
    (first("c2h4", 55), {}, retest_days, 90),
    (record("c2h4", (200, 0), (9, 2000), (0, 2000)), {}, act_days, 1),
    (record("c2h2", (200, 0), (9, 50), (0, 50)), {}, act_days, 1),
    (record("c2h2", (200, 0), (0, 150)), {}, act_days, 1),
    (record("c2h2", (500, 90), (0, 120)), {}, act_days, 1),
    # Work is not evidence.
    *days_edge(lambda days: treated(record("c2h2", (300, 40), (days, 0), (0, 0))), 27, condition, "watch", "normal"),
    (treated(record("c2h2", (300, 40), (0, 0))), {}, retest_days, 30),
    ([*record("h2", (9, 200)), Event("repaired", AS_OF, component="core")], {}, retest_days, 7),
    ([*record("h2", (9, 200)), Event("repaired", AS_OF, component="core")], {}, act_days, 7),
    ([sample(300, bushing_c1_measured=400), sample(0, bushing_c1_measured=800)], {}, retest_days, 7),
    *edge(lambda ppm: record("c2h4", (1500, ppm), (500, 300), (0, 300)), 330, names_a_peak, False, True),
    ([sample(1, fan_running="stopped"), Event("repaired", AS_OF, component="fan")], {}, retest_days, 30),
    ([sample(1, tank_oil_level="empty"), released("tank_oil_level")], {}, retest_days, 7),
    ([sample(1, breakdown_d877=5), Event("oil_treated", AS_OF)], {"kv": 230}, retest_days, 7),
    *edge(released_arc, 230, condition, "watch", "alert"),
    (released_arc(235), {}, retest_days, 7),
    # Context.
    *edge(lambda ppm: record("c2h6", (99, 0), (0, ppm)), 0.75 * ETHANE_PPM_PER_KJ, condition, "watch", "alert"),
    (record("c2h6", (99, 20), (0, 110)), {}, retest_days, 90),
    *edge(lambda ppm: after("first_energised", 9, ppm), 0.5, condition, "normal", "alert"),
    *days_edge(lambda days: after("first_energised", days, 1), 550, condition, "alert", "normal"),
    (after("first_energised", 9, 1), {}, retest_days, 7),
    (after("energised", 9, 1), {"year": 2021}, condition, "alert"),
    (after("energised", 9, 1), {"year": 2020}, condition, "normal"),
    *days_edge(
        lambda days: [*record("c2h2", (days + 9, 1)), *after("energised", 9, 1)], 180, condition, "alert", "normal"
    ),
    *edge(lambda ppm: after("through_fault", 9, ppm), 0.5, condition, "normal", "alert"),
    *days_edge(lambda days: after("through_fault", days, 1), 180, condition, "alert", "normal"),
    (after("through_fault", 9, 1), {}, retest_days, 7),
    *days_edge(lambda days: shaken(days, (days, 1)), 365, condition, "alert", "watch"),
    *days_edge(lambda days: shaken(days, (300, 1), (0, 1)), 27, condition, "alert", "normal"),
    *edge(lambda ppm: shaken(9, (0, ppm)), 0.5, rule("acetylene_since_a_through_fault"), False, True),
    *days_edge(lambda days: shaken(days, (0, 1)), 180, rule("acetylene_since_a_through_fault"), True, False),
    (shaken(9, (5, 1), (0, 1), tested=True), {}, retest_days, 30),
    *edge(lambda ppm: shaken(9, (0, ppm), tested=True), 0.5, condition, "normal", "alert"),
    *days_edge(lambda days: shaken(days, (0, 1), tested=True), 180, condition, "alert", "normal"),
    *days_edge(lambda days: shaken(days, (days, 1), tested=True), 365, condition, "alert", "watch"),
    *edge(lambda ppm: shaken(9, (5, 1), (0, ppm), tested=True), 1.1, condition, "watch", "alert"),
    (shaken(9, (0, 1), tested=True), {}, retest_days, 7),
    ([*record("c2h2", (9, 0)), Event("through_fault", AS_OF)], {}, retest_days, 7),
    ([*record("c2h2", (9, 0)), Event("through_fault", AS_OF)], {}, act_days, 7),
    *edge(lambda ppm: first("c2h2", ppm), 20, slip, False, True),
    *edge(lambda ppm: first("c2h4", ppm), 100, slip, False, True),
    *edge(lambda ppm: first("c2h2", 30, ch4=ppm), 1, slip, True, False),
    *edge(lambda ppm: first("c2h4", 200, ch4=ppm), 1, slip, True, False),
    *edge(lambda ppm: first("c2h2", ppm, ch4=50), 1000, rule("arc_gas_in_a_selector"), False, True, **SELECTOR),
    *edge(lambda ppm: first("c2h2", ppm, ch4=50), 1000, rule("arc_gas_in_a_vacuum_switch"), False, True, **VACUUM),
    (first("c2h2", 2000, ch4=50), SELECTOR, retest_days, 7),
    (first("c2h2", 2000, ch4=50), VACUUM, retest_days, 7),
    *edge(
        lambda ppm: record("c2h4", (500, 2000), (0, ppm), ch4=9),
        10000,
        condition,
        "alert",
        "urgent",
        type="tap_changer",
    ),
    # Other results.
    *edge(lambda pct: [{"winding_resistance": pct}], 25, told, [], ["do_not_energise"]),
    *edge(lambda pct: [{"winding_resistance": -pct}], 20, told, [], ["do_not_energise"]),
    *edge(lambda ppm: [{"furfural": ppm}], 0.5, condition, "normal", "watch"),
    ([{"breakdown_d877": 5}], {"kv": 229.9}, condition, "alert"),
    ([{"breakdown_d877": 5}], {"kv": 230}, condition, "urgent"),
    ([{"ch4": 10, "c2h4": 150, "c2h2": 900}], {"type": "tap_changer"}, rule("status_2"), True),
    ([{"ch4": 10, "c2h4": 150, "c2h2": 900}], {"type": "tap_changer"}, rule("status_3"), False),
    ([{"ch4": 100, "c2h4": 150, "c2h2": 900}], {"type": "tap_changer"}, rule("status_2"), False),
    ([{"ch4": 500, "c2h4": 2000, "c2h2": 10}], {"type": "tap_changer"}, rule("status_3"), True),
    (first("c2h6", 10), {}, lambda assessment: "usual values" in assessment.certainty_reason, False),
]


def score_edge(key, subject, name, number, fires_above=True, **facts):
    """Return two cases for a rule that tests a score, which no result can put exactly on its line."""
    return [
        (key, subject, facts | {name: number - TINY}, not fires_above),
        (key, subject, facts | {name: number + TINY}, fires_above),
    ]


def fault_edge(key, severity, number):
    grades = dict.fromkeys(("fault.grade.low", "fault.grade.high"), "unacceptable")
    return score_edge(key, "each_fault", "fault.own_score", number, **{"fault.severity": severity}, **grades)


GAS_FAULT = {"problem.rests_on": "gas", "fault.likely": True}
HELD = "gas_not_yet_shown_quiet"
AFTER_WORK = {"work.was": "alert", "work.samples": 2}
SLOW_AFTER_WORK = AFTER_WORK | {"gas.gassing": "slow"}
FACT_CASES = [
    *fault_edge("possible_fault", "low", 0.25),
    *fault_edge("likely_serious_fault", "high", 0.5),
    *fault_edge("likely_fault_far_out", "medium", 0.5),
    *fault_edge("possible_critical_fault", "critical", 0.25),
    *(
        (key, subject, facts | {"fault.inspection": "rejected"}, fires)
        for key, subject, facts, fires in fault_edge("rejected_by_inspection", "high", 0.25)
    ),
    *fault_edge("likely_serious_fault_far_out", "high", 0.5),
    *fault_edge("possible_critical_fault_far_out", "critical", 0.25),
    *score_edge("corroborated", "each_problem", "fault.score", 0.8, **{"problem.witnesses": 2}),
    *score_edge("corroborated", "each_problem", "problem.witnesses", 2, **{"fault.score": 0.9}),
    *score_edge("unsure_family", "each_problem", "gas.family_chance", 0.7, fires_above=False, **GAS_FAULT),
    *score_edge("above_the_usual_level", "all_clear", "gas.status", 2),
    *score_edge("slow_gassing", "asset", "gas.status", 2, **{"gas.gassing": "slow"}),
    *score_edge(HELD, "gas_after_work", "work.days", 28, fires_above=False, **AFTER_WORK, **{"gas.gassing": "none"}),
    *score_edge(HELD, "gas_after_work", "work.days", 28, fires_above=False, **SLOW_AFTER_WORK, **{"gas.status": 1}),
    *score_edge(HELD, "gas_after_work", "gas.status", 2, **SLOW_AFTER_WORK, **{"work.days": 99}),
    *score_edge("gas_not_yet_sampled", "gas_after_work", "work.samples", 1, fires_above=False, **{"work.was": "alert"}),
]
