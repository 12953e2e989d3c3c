"""Recalls how the gases stood before they were treated away, or while they were high. Lost gas is no cure."""

import math
from dataclasses import replace
from datetime import datetime, timedelta

from engine.gas.gassing import EarlierGas, GassingState, Tracks, judge_gassing, limits_for
from engine.gas.status import beyond_noise
from engine.gas.tracks import tracks_by_instrument
from engine.record.case import Case
from engine.record.work import Work
from signatures.schema.gassing import LEVEL_RANK, Level


def judge_with_earlier_days(case: Case, instruments: list[Tracks]) -> GassingState:
    """Return the gassing of today, with that of each earlier day which may still call for something."""
    state = _judge_with_treatment(case, instruments)
    for moment in _high_moments(case, state, instruments):
        then = _case_before(case, moment + timedelta.resolution)
        state.earlier.append(EarlierGas(judge_gassing(then, _instruments(then)), treated=False, days_without=0))
    return state


def _judge_with_treatment(case: Case, instruments: list[Tracks]) -> GassingState:
    state = judge_gassing(case, instruments)
    if not case.record.work or not state.measures:
        return state
    latest = max(measure.track.when for measure in state.measures.values())
    treatment = _treatment_without_cure(case, latest)
    if treatment is None:
        return state
    then = _case_before(case, treatment.moment)
    before = judge_with_earlier_days(then, _instruments(then))
    shared = [(now, before.measures[key]) for key, now in state.measures.items() if key in before.measures]
    for now, earlier in shared:
        levels: list[Level] = [earlier.level, earlier.level_before_treatment or "typical"]
        highest = max(levels, key=LEVEL_RANK.__getitem__)
        now.level_before_treatment = highest
    is_back = any(_is_high(case, now.level) and _is_high(case, now.level_before_treatment) for now, _ in shared)
    days_without = 0 if is_back else (latest.date() - treatment.event.date).days
    state.earlier.append(EarlierGas(before, treated=True, days_without=days_without))
    return state


def _treatment_without_cure(case: Case, latest: datetime) -> Work | None:
    """Return the work that last restarted the gases' trends, unless it is long past or their cause was repaired."""
    gas, falls = case.knowledge.gas, case.knowledge.gas.gassing.falls
    done = [work for work in case.record.work if not work.outdates.isdisjoint(gas.fault_gases)]
    treatment = next((work for work in reversed(done) if not work.follows(latest)), None)
    if treatment is None or (latest.date() - treatment.event.date).days > falls.remembered_days:
        return None
    oldest_cure = treatment.event.date - timedelta(falls.held_days)
    for cure in (work for work in done if not work.remedies.isdisjoint(gas.fault_gases)):
        if cure.event.date >= oldest_cure and not _has_risen_between(case, cure, treatment):
            return None
    return treatment


def _has_risen_between(case: Case, cure: Work, treatment: Work) -> bool:
    """Return True if a gas rose after a repair and before the treatment. What the repair left in the oil is no rise."""
    gas = case.knowledge.gas
    for name in gas.fault_gases:
        results = [(when, ppm) for when, ppm in case.record.trends.get(name, []) if treatment.follows(when)]
        left_ppm = [ppm for when, ppm in results if when.date() <= cure.event.date][-1:] or [0.0]
        within_scatter = left_ppm[0] * math.exp(gas.gassing.scatter.get(name, 0))
        if results and beyond_noise(gas, name, within_scatter, results[-1][1]):
            return True
    return False


def _high_moments(case: Case, state: GassingState, instruments: list[Tracks]) -> list[datetime]:
    """Return each recent time at which a second result reached a high level. One result alone may be a slip."""
    moments = set()
    for measure in state.measures.values():
        if len(measure.measure.weights) > 1 or not _is_high(case, measure.recent_level):
            continue
        limits, held_days = limits_for(case, measure.measure), case.knowledge.gas.gassing.falls.held_days
        weight = measure.measure.weights[measure.gas] / measure.measure.divisor
        thresholds = [least for level, least in (limits.levels if limits else {}).items() if _is_high(case, level)]
        for track in (tracks[measure.gas] for tracks in instruments if measure.gas in tracks):
            for least in thresholds:
                reached = [when for when, ppm in track.recent(held_days)[:-1] if weight * ppm >= least]
                moments.update(reached[1:2])
    return sorted(moments)


def _is_high(case: Case, level: Level | None) -> bool:
    return LEVEL_RANK[level or "typical"] >= LEVEL_RANK[case.knowledge.gas.gassing.falls.held_from]


def _case_before(case: Case, moment: datetime) -> Case:
    return replace(case, record=case.record.before(moment))


def _instruments(case: Case) -> list[Tracks]:
    return tracks_by_instrument(
        case, [name for name in case.knowledge.gas.gassing.scatter if name in case.record.trends]
    )
