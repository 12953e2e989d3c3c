"""The alarms that RUL signatures raise when a life may end soon."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.life.selection import resolved_rul_signatures
from engine.record.case import Case
from rul_models.interface import Estimate
from signatures.schema.base import CONDITION_RANK, Condition
from signatures.schema.life import Alarm

_HIGHEST_CHANCE_SHOWN = 0.99  # "100%" would claim certainty


@dataclass(frozen=True, slots=True)
class LifeAlarm:
    signature: str
    condition: Condition
    text: str
    action: str
    reason: str
    """What the estimate says, in one sentence."""


def life_alarms(case: Case, estimates: list[Estimate]) -> list[LifeAlarm]:
    """Return the alarms of measured lives. An age and an assumed load must not raise an alarm."""
    return [
        LifeAlarm(
            signature=estimate.signature,
            condition=condition,
            text=f"{_with_part(alarm.text, estimate)} ({_chance_text(estimate, alarm, chance)})",
            action=alarm.action,
            reason=estimate.summary,
        )
        for estimate, alarm, condition, chance in _short_lives(case, estimates)
        if estimate.measured
    ]


def _with_part(text: str, estimate: Estimate) -> str:
    return f"{text} at {estimate.position}" if estimate.position else text


def _chance_text(estimate: Estimate, alarm: Alarm, chance: float) -> str:
    """Return the chance in words. Where a repair would end the alarm, say so: the asset may need no replacement."""
    text, curve = f"{100 * min(chance, _HIGHEST_CHANCE_SHOWN):.0f} %", estimate.chance_curve
    if curve and curve.without_faults:
        if_repaired = float(np.interp(alarm.within_years, curve.years, curve.without_faults))
        if if_repaired < min(alarm.chance.values()):
            return f"{text}, but {100 * if_repaired:.0f} % with the diagnosed faults put right"
    return text


def tests_of_assumed_lives(case: Case, estimates: list[Estimate]) -> list[tuple[str, str]]:
    """Return (exam id, reason) for each short life that rests on assumptions: the test that would settle it."""
    tests = []
    for estimate, alarm, _, _ in _short_lives(case, estimates):
        if estimate.measured is not False or not alarm.if_untested:
            continue
        feeds = resolved_rul_signatures(case.knowledge)[estimate.signature].inputs.values()
        exams = [feed.of for feed in feeds if feed.of and feed.take in ("results", "latest")]
        possible = [exam for exam in exams if exam in case.profile.signatures.exams]
        if possible:
            tests.append((possible[0], alarm.if_untested))
    return tests


def _short_lives(case: Case, estimates: list[Estimate]) -> Iterator[tuple[Estimate, Alarm, Condition, float]]:
    """Yield each estimate that reaches its signature's alarm, with the worst condition reached and the chance."""
    signatures = resolved_rul_signatures(case.knowledge)
    for estimate in estimates:
        alarm = signatures[estimate.signature].alarm
        if alarm is None:
            continue
        chance = estimate.chance_within(alarm.within_years)
        reached = [condition for condition, least in alarm.chance.items() if chance >= least]
        if reached:
            yield estimate, alarm, max(reached, key=CONDITION_RANK.__getitem__), chance
