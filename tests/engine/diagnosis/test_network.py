import itertools
import math
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.diagnosis import network
from engine.diagnosis.network import Effect, posteriors
from tests.assessing import assessed, knowledge_with


def random_network(seed, causes=7, effects=6):
    generator = random.Random(seed)
    names = [f"c{index}" for index in range(causes)]
    return {name: generator.uniform(0.005, 0.1) for name in names}, [
        Effect(
            tuple(
                (name, generator.choice([0.25, 0.45, 0.7, 0.9]))
                for name in generator.sample(names, generator.randint(1, 3))
            ),
            0.005,
            generator.choice([1, 1, 0.55]),
        )
        for _ in range(effects)
    ]


def by_brute_force(odds, effects):
    weights = {}
    for state in itertools.product([False, True], repeat=len(odds)):
        present = frozenset(itertools.compress(odds, state))
        weight = math.prod(odds[name] for name in present)
        for effect in effects:
            absent = (1 - effect.leak) * math.prod(1 - each for name, each in effect.strengths if name in present)
            weight *= (1 - absent) ** effect.weight
        weights[present] = weight
    return {name: sum(w for present, w in weights.items() if name in present) / sum(weights.values()) for name in odds}


@pytest.mark.parametrize("seed", range(12))
def test_inference_is_exact(seed):
    odds, effects = random_network(seed)
    assert posteriors(odds, effects) == pytest.approx(by_brute_force(odds, effects))


@pytest.mark.parametrize("seed", range(100, 103))
def test_sampling_for_large_networks_comes_close(seed, monkeypatch):
    monkeypatch.setattr(network, "MOST_CAUSES_SOLVED_EXACTLY", 0)
    odds, effects = random_network(seed, causes=9, effects=10)
    assert posteriors(odds, effects) == pytest.approx(by_brute_force(odds, effects), abs=0.03)


def test_importing_the_rules_leaves_logging_and_collections_alone():
    code = (
        "import engine.diagnosis.rules, collections as c, logging as l; print(l.root.handlers, hasattr(c, 'Mapping'))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "[] False"


def test_threads_do_not_mix_their_facts():
    grades = ["normal", "marginal", "abnormal", "unacceptable"]
    cases = [dict(zip(["ch4", "c2h4", "h2"], each, strict=True)) for each in itertools.product(grades, repeat=3)]
    unused_before = knowledge_with("sources: {fresh: A knowledge base whose rules have not run yet}")
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda results: assessed(results, knowledge=unused_before).faults, cases))
    assert together == [assessed(results).faults for results in cases]
