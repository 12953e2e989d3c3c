"""Finds the past results that could have given an instruction, so that no other needs to be judged.

The tests here are quick and generous: each passes whenever its rule could fire, and the rules themselves then decide.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import lru_cache
from operator import itemgetter

from engine.assessment import Trend
from engine.gas.gassing import least_ppm_for
from engine.gas.tracks import look_back
from engine.grading.limits import compare
from engine.record.case import Case
from engine.record.instruments import between
from engine.record.moments import end_of, start_of
from engine.record.packed_visits import mixed_visits, visits_that_may_hold
from engine.record.points import Points, days_of, highest, lowest
from engine.record.profile import Profile, Signatures
from engine.record.record import Record
from signatures.facts import asset_facts
from signatures.schema.base import GRADE_RANK, Band
from signatures.schema.decision import DecisionRule
from signatures.schema.gassing import LEVEL_RANK, PaceTest

_PPM = itemgetter(1)
_ANY_RESULT = -1


@dataclass(frozen=True, slots=True)
class _GasGate:
    """The least that one gas must show before a rule can fire."""

    gas: str
    least_ppm: float
    step_ppm: float
    pace_tests: tuple[str, ...]
    """The rise must pass one of these. Empty if the rule needs no rise."""
    only_while_off: bool
    beside: frozenset[str]
    """The rule needs a result of one of these too. Empty if it needs none."""


@dataclass(slots=True)
class _Watchlist:
    gates: set[_GasGate] = field(default_factory=set)
    gated_gases: set[str] = field(default_factory=set)
    least_ranks: dict[str, int] = field(default_factory=dict)
    """Measured exam -> the rank of the mildest grade that matters, or `_ANY_RESULT`."""


def turning_points(case: Case) -> set[datetime]:
    """Return the moments of the results that could give an instruction."""
    watchlist = _watchlist(case.profile)
    records = [case.record, *(part.record for part in case.parts)]
    moments: set[datetime] = set()
    trends = case.record.trends
    highest_ppm = {name: highest(trends[name])[1] for name in watchlist.gated_gases & trends.keys()}
    for gate in watchlist.gates:
        if gate.gas not in highest_ppm or highest_ppm[gate.gas] < gate.least_ppm:
            continue
        has_other_results = not gate.beside or any(not gate.beside.isdisjoint(record.latest) for record in records)
        if has_other_results and (case.service.changes or not gate.only_while_off):
            moments.update(_passing(case, gate))
    for record in records:
        for exam_id in watchlist.least_ranks.keys() & record.latest.keys():
            moments.update(_bad_enough(case, record, exam_id, watchlist.least_ranks[exam_id]))
    return moments


def measured_for(profile: Profile, exam_id: str) -> set[str]:
    """Return the exams whose results can change a finding: its own, its methods, and what they are worked out from."""
    signatures = profile.signatures
    ways = _ways_by_finding(signatures).get(exam_id, [exam_id])
    inputs = {name for way in ways for name in signatures.inputs.get(way, ())} - {exam_id}
    compounds = inputs & signatures.compounds.keys() | set(signatures.compounds.get(exam_id, ()))
    return {*ways, *inputs}.union(*(measured_for(profile, name) for name in compounds))


@lru_cache(maxsize=64)
def _ways_by_finding(signatures: Signatures) -> dict[str, list[str]]:
    """Return each exam with itself and the methods that report as it."""
    ways = {key: [key] for key in signatures.exams}
    for key, exam in signatures.exams.items():
        if exam.reports_as and exam.reports_as != key:
            ways.setdefault(exam.reports_as, []).append(key)
    return ways


@lru_cache(maxsize=256)
def _watchlist(profile: Profile) -> _Watchlist:
    watchlist = _Watchlist()
    for rule in profile.signatures.knowledge.decision.rules.values():
        if rule.instructions and _can_apply(profile, rule):
            _watch_rule(watchlist, profile, rule)
    return watchlist


def _can_apply(profile: Profile, rule: DecisionRule) -> bool:
    """Return False for a rule that needs the grade of an exam which this type of asset does not have."""
    needed = [name for name in rule.when if name.startswith("grade.") and "unknown" not in _words(rule, name)]
    return all(name.removeprefix("grade.") in profile.signatures.exams for name in needed)


def _watch_rule(watchlist: _Watchlist, profile: Profile, rule: DecisionRule) -> None:
    knowledge, signatures = profile.signatures.knowledge, profile.signatures
    declared = asset_facts(knowledge)
    facts = {name: declared[name] for name in rule.facts if name in declared}
    least_ranks = dict.fromkeys(_exams_of_subject(profile, rule), _least_rank(rule, "finding.grade"))
    beside = frozenset(name for exam_id, rank in least_ranks.items() for name, _ in _sources(profile, exam_id, rank))
    gated = set()
    for key in {fact.of for fact in facts.values() if fact.ground == "measure"}:
        if gate := _gate(profile, rule, key, beside):
            watchlist.gates.add(gate)
            watchlist.gated_gases.add(gate.gas)
            gated.add(key)
    for fact in facts.values():
        if fact.ground in ("result", "earlier_result"):
            least_ranks[fact.of] = _least_rank(rule, f"grade.{fact.of}")
        elif fact.ground == "fault":
            least_ranks |= dict.fromkeys(signatures.features.get(fact.of, ()), _ANY_RESULT)
        elif fact.of not in gated and not fact.inputs:
            least_ranks |= dict.fromkeys(knowledge.gas.gases, _ANY_RESULT)
    least_ranks |= {exam_id: _ANY_RESULT for fact in facts.values() for exam_id in fact.inputs}
    for exam_id, rank in least_ranks.items():
        for name, least in _sources(profile, exam_id, rank):
            watchlist.least_ranks[name] = min(least, watchlist.least_ranks.get(name, least))


def _exams_of_subject(profile: Profile, rule: DecisionRule) -> list[str]:
    """Return the findings that a rule is tried on. An inspection is a turning point by itself."""
    signatures = profile.signatures
    if rule.about == "each_finding":
        return _words(rule, "finding") or list(signatures.exams)
    if rule.about == "each_fault" and _words(rule, "fault.grade.low") != ["unknown"]:
        return [
            exam for fault in _words(rule, "fault") or signatures.faults for exam in signatures.features.get(fault, ())
        ]
    return []


def _words(rule: DecisionRule, fact: str) -> list[str]:
    wanted = rule.when.get(fact, [])
    return [] if isinstance(wanted, Band) else [str(word) for word in wanted]


def _least_rank(rule: DecisionRule, fact: str) -> int:
    return min((GRADE_RANK.get(word, _ANY_RESULT) for word in _words(rule, fact)), default=_ANY_RESULT)


def _sources(profile: Profile, exam_id: str, rank: int) -> Iterator[tuple[str, int]]:
    """Yield each measured exam that can give a finding of this rank, with the rank that its own result must have."""
    signatures = profile.signatures
    for key in _ways_by_finding(signatures).get(exam_id, ()):
        exam = signatures.exams[key]
        is_graded_alone = exam.pooling is None and exam.upkeep is None and key not in signatures.knowledge.gas.gases
        limit = profile.limits.get(key)
        grades = [*limit.above, *limit.below] if limit else []
        can_reach_it = rank <= max(map(GRADE_RANK.__getitem__, grades), default=0)
        yield key, rank if is_graded_alone or not can_reach_it else _ANY_RESULT
        if key in signatures.compounds:
            yield from (source for part in signatures.compounds[key] for source in _sources(profile, part, rank))
        elif can_reach_it or exam.from_gas:
            yield from ((name, _ANY_RESULT) for name in signatures.inputs.get(key, ()))


def _gate(profile: Profile, rule: DecisionRule, key: str, beside: frozenset[str]) -> _GasGate | None:
    """Return what a rule needs of a single gas, or None if it could fire on any result."""
    gassing = profile.signatures.knowledge.gas.gassing
    measure, limits = gassing.measures[key], profile.measure_limits.get(key)
    levels = _words(rule, f"{key}.level")
    paces = tuple(_words(rule, f"{key}.gassing"))
    level = min(levels, key=lambda word: LEVEL_RANK.get(word, 0), default="typical")
    needs_level = LEVEL_RANK.get(level, 0) > 0
    needs_rise = bool(paces) and {"none", "unknown"}.isdisjoint(paces)
    if len(measure.weights) > 1 or not (needs_level or needs_rise):
        return None
    ((name, weight),) = measure.weights.items()
    step_ppm = limits.step * measure.divisor / weight if limits else math.inf
    tests = {test_id: test for test_id, test in gassing.tests.items() if needs_rise and test.pace in paces}
    least_ppm = least_ppm_for(profile, key, level) if needs_level else 0
    least_ppm = max(least_ppm, min((test.steps * step_ppm for test in tests.values()), default=0))
    only_while_off = rule.when.get("in_service") == [False]
    return _GasGate(name, least_ppm, step_ppm, tuple(tests), only_while_off, beside)


def _passing(case: Case, gate: _GasGate) -> Iterator[datetime]:
    """Yield the moments at which a gas is high enough, and has risen enough, to pass a gate."""
    gassing, name = case.knowledge.gas.gassing, gate.gas
    tests = [gassing.tests[test_id] for test_id in gate.pace_tests]
    highs, lows = _highs_and_lows(case, name)
    # A laboratory's sample can lie anywhere among a monitor's readings of its day.
    samples = case.record.instruments.samples(name, datetime.min, datetime.max) if case.record.has_monitor else []

    def has_risen(index: int, test: PaceTest) -> bool:
        lowest: float = min(map(_PPM, lows[look_back(lows, index, test, case.service) : index + 1]))
        return highs[index][1] - lowest * math.exp(test.scatters * gassing.scatter[name]) > test.steps * gate.step_ppm

    # The latest sample needs no judgement of its own, since every later one sees the same gases.
    for index, (when, ppm) in enumerate(highs if case.record.has_monitor else highs[:-1]):
        if ppm >= gate.least_ppm and (not tests or any(has_risen(index, test) for test in tests)):
            yield when
            yield lows[index][0]
            yield from (then for then, _ in between(samples, start_of(when.date()), end_of(when.date())))


def _highs_and_lows(case: Case, name: str) -> tuple[Trend, Trend]:
    """Return a gas's results twice. A monitor's day gives its peak level, and its lowest result at its end."""
    record, gassing = case.record, case.knowledge.gas.gassing
    if not record.has_monitor:
        return record.trends[name], record.trends[name]
    levels = {day.last[0].date(): day for day in days_of(record.instruments.levels(name, gassing.monitor_readings))}
    sampled_ppm: dict[date, float] = defaultdict(float)
    for when, ppm in record.instruments.samples(name, datetime.min, datetime.max):
        sampled_ppm[when.date()] = max(ppm, sampled_ppm[when.date()])
    highs, lows = [], []
    for results in days_of(Points.of(record.trends[name])):
        last_moment = results.last[0]
        level = levels.get(last_moment.date())
        peak_at, peak_ppm = level.highest if level else (last_moment, 0.0)
        has_fallen_since = level is not None and peak_ppm > gassing.peak_factor * level.last[1]
        highs.append((peak_at if has_fallen_since else last_moment, max(peak_ppm, sampled_ppm[last_moment.date()])))
        lows.append((last_moment, results.lowest_value))
    return highs, lows


def _bad_enough(case: Case, record: Record, exam_id: str, least_rank: int) -> Iterator[datetime]:
    """Yield the moments of an exam's results that reach a grade. A monitor's day counts once, at its end."""
    exam, limit = case.knowledge.exams[exam_id], case.profile.limits.get(exam_id)

    def rank_of(value: float | str) -> int:
        if isinstance(value, str):
            return GRADE_RANK[case.knowledge.grade_of_word(exam_id, value) or "normal"]
        return GRADE_RANK[compare(abs(value) if exam.either_sign else value, limit)[0]] if limit else 0

    trend = record.trends.get(exam_id, [])
    visits = visits_that_may_hold(record.visits, exam_id)
    # A limit is worst at one end or the other. If no number reaches the grade, only a word can.
    if trend and max(rank_of(lowest(trend)[1]), rank_of(highest(trend)[1])) < least_rank:
        if len(trend) == len(record.visits):
            return
        visits = mixed_visits(visits)
    monitor_days = {}
    for visit in visits:
        if exam_id in visit.values and (least_rank <= 0 or rank_of(visit.values[exam_id]) >= least_rank):
            if visit.source_of(exam_id).source == "monitor":
                monitor_days[visit.when.date()] = visit.when
            else:
                yield visit.when
    yield from monitor_days.values()
