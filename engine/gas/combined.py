"""One answer from the gas shares and three of the standard methods: a probability for each fault type."""

import math
from collections.abc import Mapping

import numpy as np

from engine.gas.methods import zone_of
from engine.gas.zones import Ppm
from signatures.schema.gas import Classifier, Gas


def fault_probabilities(gas: Gas, measured: Ppm) -> dict[str, float] | None:
    """Which fault it is, given that there is one. None when too little was measured, or no gas was found.

    Laboratories often leave a gas that they did not detect blank, so a missing gas is taken as absent. Each one
    then draws the answer towards "could be anything".
    """
    model = gas.combined
    ppm = {name: measured.get(name, 0.0) for name in model.gases}
    missing = sum(name not in measured for name in model.gases)
    if len(ppm) - missing < model.least_gases or not any(ppm.values()):
        return None
    zones = method_zones(gas, ppm)
    scores = np.dot(gas_features(model, ppm), list(model.coefficients.values()))
    scores += np.dot(list(model.zone_weights.values()), zone_votes(gas, zones))
    chances = np.exp(scores - scores.max())
    chances /= chances.sum()
    agreed = {zones[name] for name in model.agreeing_methods}
    if len(agreed) == 1 and (zone := agreed.pop()) in model.classes:
        chances *= 1 - model.agreement_weight
        chances[model.classes.index(zone)] += model.agreement_weight
    trust = (1 - model.doubt_per_missing_gas) ** missing
    chances = trust * chances + (1 - trust) / len(chances)
    return dict(zip(model.classes, _rounded_to_sum_to_one(chances.tolist()), strict=True))


def method_zones(gas: Gas, ppm: Ppm) -> dict[str, str | None]:
    names = {*gas.combined.zone_weights, *gas.combined.agreeing_methods}
    return {name: zone_of(gas.methods[name], ppm) for name in names}


def gas_features(model: Classifier, ppm: Ppm) -> list[float]:
    lifted = {name: ppm[name] + model.floor_ppm for name in model.gases}
    total = sum(lifted.values())
    features = []
    for name in model.coefficients:
        if name == "1":
            features.append(1.0)
        elif name.startswith("log "):
            features.append(math.log(max(lifted[name.removeprefix("log ")] / total, model.floor_share)))
        else:
            first, _, second = name.partition(":")
            features.append(lifted[first] / (lifted[first] + lifted[second]))
    return features


def zone_votes(gas: Gas, zones: Mapping[str, str | None]) -> list[list[float]]:
    """A row a method, a column a class. A zone that stands for several classes gives each a weaker vote."""
    rows = []
    for name in gas.combined.zone_weights:
        classes = gas.zone_classes.get(zones[name] or "", [])
        rows.append([len(classes) ** -0.5 if each in classes else 0.0 for each in gas.combined.classes])
    return rows


def _rounded_to_sum_to_one(chances: list[float]) -> list[float]:
    rounded = [round(chance, 4) for chance in chances]
    likeliest = chances.index(max(chances))
    rounded[likeliest] = round(rounded[likeliest] + 1 - sum(rounded), 4)
    return rounded
