"""Inference in a noisy-OR network: independent causes, and observed effects that any of them can produce."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_CAUSES_SOLVED_EXACTLY = 16
"""Linked causes beyond this are sampled, so that time stays bounded when everything is off normal at once."""
_CHAINS, _SWEEPS, _BURN_IN = 512, 60, 20

Array = NDArray[np.float64]


class Effect(NamedTuple):
    """An effect that was observed. Its likelihood is raised to `weight`, so that repeats can count about once."""

    strengths: tuple[tuple[str, float], ...]
    leak: float
    weight: float = 1.0


def posteriors(prior_odds: dict[str, float], effects: Sequence[Effect]) -> dict[str, float]:
    """The chance of each cause. Effects seen to be absent belong in `prior_odds`, where they factorise exactly."""
    odds = dict(prior_odds)
    shared = []
    for effect in effects:
        if len(effect.strengths) == 1:
            cause, strength = effect.strengths[0]
            odds[cause] *= ((1 - (1 - effect.leak) * (1 - strength)) / effect.leak) ** effect.weight
        else:
            shared.append(effect)
    chances = {cause: value / (1 + value) for cause, value in odds.items()}
    for causes, linked in _components(shared):
        names = sorted(causes)
        solved = _solve(tuple((name, odds[name]) for name in names), tuple(sorted(linked)))
        chances.update(zip(names, solved, strict=True))
    return chances


def _components(effects: Sequence[Effect]) -> list[tuple[set[str], list[Effect]]]:
    components: list[tuple[set[str], list[Effect]]] = []
    for effect in effects:
        causes, linked = {cause for cause, _ in effect.strengths}, [effect]
        apart = []
        for other_causes, other_effects in components:
            if causes & other_causes:
                causes, linked = causes | other_causes, linked + other_effects
            else:
                apart.append((other_causes, other_effects))
        components = [*apart, (causes, linked)]
    return components


@lru_cache(maxsize=8192)
def _solve(odds: tuple[tuple[str, float], ...], effects: tuple[Effect, ...]) -> tuple[float, ...]:
    index = {cause: position for position, (cause, _) in enumerate(odds)}
    log_odds = np.log([value for _, value in odds])
    log_miss = np.zeros((len(odds), len(effects)))
    for column, effect in enumerate(effects):
        for cause, strength in effect.strengths:
            log_miss[index[cause], column] = np.log1p(-strength)
    log_no_leak = np.log1p([-effect.leak for effect in effects])
    weights = np.array([effect.weight for effect in effects])
    solver = _enumerate if len(odds) <= MOST_CAUSES_SOLVED_EXACTLY else _sample
    return tuple(solver(log_odds, log_miss, log_no_leak, weights).tolist())


def _log_likelihood(log_absent: Array, weights: Array) -> Array:
    result: Array = np.log(-np.expm1(log_absent)) @ weights
    return result


@cache
def _all_states(causes: int) -> Array:
    return ((np.arange(2**causes)[:, None] >> np.arange(causes)) & 1).astype(float)


def _enumerate(log_odds: Array, log_miss: Array, log_no_leak: Array, weights: Array) -> Array:
    states = _all_states(len(log_odds))
    log_joint = states @ log_odds + _log_likelihood(states @ log_miss + log_no_leak, weights)
    joint = np.exp(log_joint - log_joint.max())
    result: Array = joint @ states / joint.sum()
    return result


def _sample(log_odds: Array, log_miss: Array, log_no_leak: Array, weights: Array) -> Array:
    """Seeded Gibbs sampling. It averages each cause's conditional chance, which is steadier than counting states."""
    random = np.random.default_rng(0)
    states = np.ones((_CHAINS, len(log_odds)))
    totals = np.zeros(len(log_odds))
    for sweep in range(_SWEEPS):
        for cause in random.permutation(len(log_odds)):
            own = np.flatnonzero(log_miss[cause])
            states[:, cause] = 0
            without = states @ log_miss[:, own] + log_no_leak[own]
            gain = _log_likelihood(without + log_miss[cause, own], weights[own]) - _log_likelihood(
                without, weights[own]
            )
            chance = (1 + np.tanh((log_odds[cause] + gain) / 2)) / 2
            states[:, cause] = random.random(_CHAINS) < chance
            if sweep >= _BURN_IN:
                totals[cause] += chance.mean()
    return totals / (_SWEEPS - _BURN_IN)
