"""Judges whether a unit is making gas now: how much is new, beyond the scatter of the results."""

import math
from dataclasses import dataclass, field
from functools import lru_cache

from engine.gas.tracks import Baseline, Track, look_back
from engine.record.case import Case
from engine.record.profile import Profile
from signatures.schema.gassing import LEVEL_RANK, PACE_RANK, Level, Measure, MeasureLimits, Pace, PaceTest

Tracks = dict[str, Track]
PerGas = dict[str, float]
Baselines = dict[str, Baseline]
"""Gas -> the level that a rise is measured from."""


@dataclass(slots=True, eq=False)
class MeasureState:
    """What is known of one measure, such as acetylene. `signatures.facts` describes the fields that rules read."""

    value: float
    level: Level
    reading_level: Level
    days_known: float
    new_record: bool
    previous_level: Level | None
    recent_level: Level
    repeated_level: Level
    change_pct: float | None
    gassing: Pace
    rise: float
    confirmed: bool
    is_released: bool
    """An engineer has released an instruction with this gas in the oil, and it has not risen since."""
    rise_since_release_pct: float
    """What it has gained over the released gas, scatter or not. It is 0 without a release, and for less than a step."""
    gas: str
    """The gas that adds most to the measure's rise or, without a rise, to its value."""
    track: Track
    rose_from: Baseline | None
    measure: Measure


@dataclass(slots=True)
class GassingState:
    measures: dict[str, MeasureState] = field(default_factory=dict)
    pace: Pace = "unknown"
    """Of the fault gases. Carbon oxides come from sound paper too."""
    setting_the_pace: list[MeasureState] = field(default_factory=list)
    confirmed: bool = False


@dataclass(slots=True)
class _Instrument:
    """What the laboratory or the monitor shows of each gas. The measures share it."""

    tracks: Tracks
    now: PerGas
    before: PerGas
    """The previous result, or the latest if it is the only one."""
    first: PerGas
    reading: PerGas
    highest: PerGas
    second_highest: PerGas
    """Both within the days for which a high result is held. A lone result has none beside it."""
    _baselines: dict[tuple[str, str], Baseline | None] = field(default_factory=dict)

    def baseline(self, name: str, test_id: str, test: PaceTest, scatter: float) -> Baseline | None:
        if (name, test_id) not in self._baselines:
            self._baselines[name, test_id] = self.tracks[name].baseline(test, scatter)
        return self._baselines[name, test_id]


def judge_gassing(case: Case, instruments: list[Tracks]) -> GassingState:
    """Return the state of each measure. Where a monitor and the laboratory both give one, the worse stands."""
    gas = case.knowledge.gas
    state = GassingState()
    for tracks in instruments:
        instrument = _instrument(case, tracks)
        for key, limits in case.profile.measure_limits.items():
            if judged := _judge_measure(case, gas.gassing.measures[key], limits, instrument):
                state.measures[key] = _worse(state.measures[key], judged) if key in state.measures else judged
    of_faults = [each for each in state.measures.values() if each.gas in gas.fault_gases]
    state.pace = max((each.gassing for each in of_faults), key=PACE_RANK.__getitem__, default="unknown")
    state.setting_the_pace = [each for each in of_faults if each.gassing == state.pace]
    state.confirmed = any(each.confirmed for each in state.setting_the_pace)
    return state


@lru_cache(maxsize=1024)
def least_ppm_for(profile: Profile, key: str, level: str) -> float:
    """Return how much of a measure's one gas it takes to reach a level. It is infinite if the asset has none."""
    measure, limits = profile.signatures.knowledge.gas.gassing.measures[key], profile.measure_limits.get(key)
    levels = limits.levels if limits else {}
    least = min((value for name, value in levels.items() if LEVEL_RANK[name] >= LEVEL_RANK[level]), default=math.inf)
    return least * measure.divisor / max(measure.weights.values())


def _instrument(case: Case, tracks: Tracks) -> _Instrument:
    held_days = case.knowledge.gas.gassing.falls.held_days
    recent = {name: sorted([0.0, *(ppm for _, ppm in track.recent(held_days))]) for name, track in tracks.items()}
    return _Instrument(
        tracks,
        now={name: track.ppm for name, track in tracks.items()},
        before={name: (track.previous or track.points[-1])[1] for name, track in tracks.items()},
        first={name: track.points[0][1] for name, track in tracks.items()},
        reading={name: track.reading_ppm for name, track in tracks.items()},
        highest={name: ppm[-1] for name, ppm in recent.items()},
        second_highest={name: ppm[-2] for name, ppm in recent.items()},
    )


def _worse(first: MeasureState, second: MeasureState) -> MeasureState:
    """Combine two instruments' views, so that neither one's level or pace is lost."""

    def severity(state: MeasureState) -> tuple[int, int, bool, float]:
        pace_rank = max(PACE_RANK[state.gassing], PACE_RANK["none"])
        return pace_rank, LEVEL_RANK[state.level], not state.new_record, state.value

    worse, other = sorted((first, second), key=severity, reverse=True)
    worse.level = max(worse.level, other.level, key=LEVEL_RANK.__getitem__)
    worse.reading_level = max(worse.reading_level, other.reading_level, key=LEVEL_RANK.__getitem__)
    worse.recent_level = max(worse.recent_level, other.recent_level, key=LEVEL_RANK.__getitem__)
    worse.repeated_level = max(worse.repeated_level, other.repeated_level, key=LEVEL_RANK.__getitem__)
    worse.is_released &= other.is_released
    return worse


def _judge_measure(case: Case, measure: Measure, limits: MeasureLimits, instrument: _Instrument) -> MeasureState | None:
    tracks, now, before = instrument.tracks, instrument.now, instrument.before
    gassing, weights = case.knowledge.gas.gassing, _weights(measure, limits, tracks)
    if not weights:
        return None
    value, value_before = _total(weights, now), _total(weights, before)
    days_known = min(tracks[name].days_known for name in weights)
    days_since_previous = min(tracks[name].days_since_previous for name in weights)

    previous_level = _level(limits, value_before) if days_since_previous <= gassing.falls.remembered_days else None
    was_high = previous_level is not None and LEVEL_RANK[previous_level] >= LEVEL_RANK[gassing.falls.held_from]
    standing = now
    if was_high and not measure.escapes_quickly and days_since_previous <= gassing.falls.held_days:
        standing = {name: max(now[name], before[name]) for name in weights}

    passed = _passed_tests(case, instrument, weights, limits.step, standing)
    new_record = days_known < gassing.least_days
    base = _total(weights, instrument.first) if new_record else value_before
    pace: Pace = "unknown" if new_record else "none"
    shares = {name: weights[name] * standing[name] for name in weights}
    baselines: Baselines = {}
    if passed:
        test, baselines, shares = max(passed, key=lambda each: (PACE_RANK[each[0].pace], sum(each[2].values())))
        pace = test.pace
    main_gas = max(shares, key=shares.__getitem__)
    return MeasureState(
        value=value,
        level=_level(limits, _total(weights, standing)),
        reading_level=_level(limits, _total(weights, instrument.reading)),
        days_known=days_known,
        new_record=new_record,
        previous_level=previous_level,
        recent_level=_level(limits, _total(weights, instrument.highest)),
        repeated_level=_level(limits, _total(weights, instrument.second_highest)),
        change_pct=100 * (value / base - 1) if base and days_since_previous < math.inf else None,
        gassing=pace,
        rise=max((sum(gains.values()) for each, _, gains in passed if each.pace == pace), default=0),
        confirmed=bool(passed) and _is_confirmed(case, instrument, weights, limits.step, pace),
        gas=main_gas,
        is_released=not passed and _is_within_released(case, instrument, weights, limits.step),
        rise_since_release_pct=_rise_since_release_pct(case, instrument, weights, limits.step),
        track=tracks[main_gas],
        rose_from=baselines.get(main_gas),
        measure=measure,
    )


def _weights(measure: Measure, limits: MeasureLimits, tracks: Tracks) -> PerGas:
    """Return the weight of each gas that counts."""
    return {
        name: weight / measure.divisor
        for name, weight in measure.weights.items()
        if name in tracks and name not in limits.leave_out
    }


def _passed_tests(
    case: Case, instrument: _Instrument, weights: PerGas, step: float, ppm: PerGas
) -> list[tuple[PaceTest, Baselines, PerGas]]:
    """Return each test that shows a rise, with what each gas has gained beyond its scatter, weighted."""
    gassing, all_there_is = case.knowledge.gas.gassing, _total(weights, ppm)
    passed = []
    for test_id, test in gassing.tests.items():
        least_rise = test.steps * step
        if all_there_is <= least_rise:
            continue  # As in most units, so their history need not be searched.
        baselines, gains = {}, {}
        for name, weight in weights.items():
            scatter = gassing.scatter[name]
            if baseline := instrument.baseline(name, test_id, test, scatter):
                baselines[name] = baseline
                gains[name] = weight * max(ppm[name] - baseline.ppm * math.exp(test.scatters * scatter), 0)
        if sum(gains.values()) > least_rise:
            passed.append((test, baselines, gains))
    return passed


def _is_within_released(case: Case, instrument: _Instrument, weights: PerGas, step: float) -> bool:
    """Return True if the oil holds no more than it did at a release, but for scatter."""
    if case.released.gas is None:
        return False
    allowed = step
    for name, weight in weights.items():
        released_ppm = instrument.tracks[name].released_ppm
        if released_ppm is None:
            return False
        allowed += weight * released_ppm * math.exp(case.knowledge.gas.gassing.scatter[name])
    return max(_total(weights, instrument.now), _total(weights, instrument.reading)) <= allowed


def _rise_since_release_pct(case: Case, instrument: _Instrument, weights: PerGas, step: float) -> float:
    """Return the rise over the released gas. Like any rise, it counts until it has left the look-back."""
    if case.released.gas is None:
        return 0
    tests = [test for test in case.knowledge.gas.gassing.tests.values() if test.pace == "active"]
    known = {}
    for name in weights:
        track = instrument.tracks[name]
        if track.released_ppm is None:
            return 0
        first = min((look_back(track.points, len(track.points) - 1, test, track.service) for test in tests), default=0)
        known[name] = max(track.released_ppm, track.points[first][1])
    gain = _total(weights, instrument.now) - _total(weights, known)
    return 100 * gain / max(_total(weights, known), step) if gain > step else 0


def _is_confirmed(case: Case, instrument: _Instrument, weights: PerGas, step: float, pace: Pace) -> bool:
    """Return True if the gas that both of the last two samples hold is a rise by itself."""
    in_another = {name: instrument.tracks[name].ppm_in_another_sample for name in weights}
    in_both = {name: min(instrument.now[name], in_another[name]) for name in weights}
    least = min(PACE_RANK[pace], PACE_RANK["active"])
    passed = _passed_tests(case, instrument, weights, step, in_both)
    return any(PACE_RANK[test.pace] >= least for test, _, _ in passed)


def _total(weights: PerGas, ppm: PerGas) -> float:
    total = 0.0
    for name, weight in weights.items():
        total += weight * ppm[name]
    return total


def _level(limits: MeasureLimits, value: float) -> Level:
    reached: Level = "typical"
    for level, least in limits.levels.items():
        if value >= least and LEVEL_RANK[level] > LEVEL_RANK[reached]:
            reached = level
    return reached
