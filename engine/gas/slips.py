"""Says when a gas result looks like a mistake. That asks for a confirmation, and never lowers an alarm."""

import math
from collections.abc import Iterator
from datetime import datetime
from itertools import combinations, islice

from engine.dates import day
from engine.gas.tracks import Track
from engine.record.case import Case
from engine.wording import figure, fill, mid_sentence

Ppm = dict[str, float]
_FEWEST_OTHER_GASES = 2


def find_slips(case: Case, tracks: dict[str, Track]) -> list[str]:
    """Return a sentence for each way in which the latest sample, or the one before it, looks wrong."""
    latest = max(track.when for track in tracks.values())
    ppm = {name: track.reading_ppm for name, track in tracks.items() if track.when == latest}
    return [*_changes_that_look_wrong(case, tracks, latest), *islice(_unlikely_mixtures(case, ppm), 1)]


def _unlikely_mixtures(case: Case, ppm: Ppm) -> Iterator[str]:
    for mixture in case.knowledge.gas.gassing.slips.unlikely_mixtures.values():
        if all(name in ppm and band.holds(ppm[name]) for name, band in mixture.ppm.items()):
            yield fill(mixture.text, {name: figure(ppm[name]) for name in mixture.ppm})


def _changes_that_look_wrong(case: Case, tracks: dict[str, Track], latest: datetime) -> list[str]:
    compared = {name: track for name, track in tracks.items() if track.when == latest and track.previous}
    if len(compared) <= _FEWEST_OTHER_GASES:
        return []
    now = {name: track.reading_ppm for name, track in compared.items()}
    before = {name: track.points[-2][1] for name, track in compared.items()}
    moved = [name for name in now if not _is_alike(case, name, before[name], now[name])]
    if not moved:
        return []
    return [*_swaps(case, before, now, moved)] or [
        *_lone_jump(case, before, now, moved),
        *_vanished(case, before, now),
        *_spoilt_previous_sample(case, compared),
    ]


def _is_alike(case: Case, name: str, first_ppm: float, second_ppm: float) -> bool:
    gas = case.knowledge.gas
    factor = math.exp(gas.gassing.slips.unmoved_scatters * gas.gassing.scatter[name])
    return max(first_ppm, second_ppm) <= factor * min(first_ppm, second_ppm) + gas.noise_ppm[name]


def _matters(case: Case, change_ppm: Ppm) -> bool:
    """Return True if this much gas would count as active gassing."""
    for key, limits in case.profile.measure_limits.items():
        measure = case.knowledge.gas.gassing.measures[key]
        change = sum(weight * abs(change_ppm.get(name, 0)) for name, weight in measure.weights.items())
        if change / measure.divisor > limits.step:
            return True
    return False


def _swaps(case: Case, before: Ppm, now: Ppm, moved: list[str]) -> Iterator[str]:
    exams, slips = case.knowledge.exams, case.knowledge.gas.gassing.slips
    for first, second in combinations(moved, 2):
        low, high = sorted((before[first], before[second]))
        crossed = _is_alike(case, first, before[first], now[second]) and _is_alike(
            case, second, before[second], now[first]
        )
        change = {name: now[name] - before[name] for name in (first, second)}
        if crossed and high >= slips.swap_factor * low and _matters(case, change):
            yield (
                f"{exams[first].title} and {mid_sentence(exams[second].title)} look swapped, which would be a mistake: "
                f"they were {figure(before[first])} and {figure(before[second])} ppm, "
                f"and are now {figure(now[first])} and {figure(now[second])} ppm."
            )


def _lone_jump(case: Case, before: Ppm, now: Ppm, moved: list[str]) -> Iterator[str]:
    if len(moved) > 1:
        return
    name, gas = moved[0], case.knowledge.gas
    factor = gas.gassing.slips.factor / math.exp(gas.gassing.scatter[name])  # The true value scatters too.
    has_jumped = now[name] >= factor * max(before[name], gas.noise_ppm[name])
    if has_jumped and _matters(case, {name: now[name] - before[name]}):
        yield (
            f"{case.knowledge.exams[name].title} went from {figure(before[name])} to {figure(now[name])} ppm while no "
            "other gas moved, which looks like a mistake."
        )


def _vanished(case: Case, before: Ppm, now: Ppm) -> Iterator[str]:
    if _is_far_lower(case, now, before):
        yield "Most of the gas has gone with no oil treatment on record. The sample may be wrong, or another unit's."


def _spoilt_previous_sample(case: Case, tracks: dict[str, Track]) -> Iterator[str]:
    if any(len(track.points) < 3 for track in tracks.values()):
        return
    older, previous, now = ({name: track.points[index][1] for name, track in tracks.items()} for index in (-3, -2, -1))
    if _is_far_lower(case, previous, older) and _is_far_lower(case, previous, now):
        when = next(iter(tracks.values())).points[-2][0]
        yield f"The sample of {day(when)} held far less gas than those before and after it, which looks like a mistake."


def _is_far_lower(case: Case, low: Ppm, high: Ppm) -> bool:
    gas = case.knowledge.gas
    names = [name for name in gas.fault_gases if name in low]
    total_low, total_high = (sum(ppm[name] for name in names) for ppm in (low, high))
    difference = {name: high[name] - low[name] for name in names}
    return total_high >= gas.gassing.slips.factor * total_low and _matters(case, difference)
