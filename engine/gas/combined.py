"""One answer from the gas shares and three of the standard methods: a probability for each fault type.

Where the triangle and the pentagon agree, their zone gets a fixed share of the answer outright. Two temperatures then
lower the confidence: one between the families, and a higher one within a family. A site with calibrated coefficients of
its own sets `temperature_between_families` and `temperature_within_family` to 1.
"""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np
from numpy.typing import NDArray

from engine.gas.methods import zone_of
from engine.gas.zones import Ppm
from signatures.schema.gas import Classifier, Gas

Array = NDArray[np.float64]
_DECIMALS = 4
_LEAST_CHANCE = 1e-300  # Keeps a family that the model rules out from dividing by zero.


def fault_probabilities(gas: Gas, measured: Ppm) -> dict[str, float] | None:
    """Return the probability of each fault type, given that there is a fault.

    The result is None when too little was measured, or no gas was found. Laboratories often leave a gas that they
    did not detect blank, so a missing gas is taken as absent. Each one then draws the answer towards "could be
    anything".
    """
    model = gas.combined
    ppm = {name: measured.get(name, 0.0) for name in model.gases}
    missing = sum(name not in measured for name in model.gases)
    if len(ppm) - missing < model.least_gases or not any(ppm.values()):
        return None
    chances = calibrate(model, uncalibrated_chances(gas, ppm), missing)
    return dict(zip(model.classes, _rounded_to_sum_to_one(chances.tolist()), strict=True))


def likeliest_family(gas: Gas, probabilities: Mapping[str, float]) -> tuple[str, float]:
    """Return the most likely family of faults, and its probability: the sum over its types."""
    totals: dict[str, float] = {}
    for fault_type, chance in probabilities.items():
        family = gas.combined.family_of(fault_type)
        totals[family] = totals.get(family, 0.0) + chance
    likeliest = max(totals, key=totals.__getitem__)
    return likeliest, round(totals[likeliest], _DECIMALS)


def likeliest_type(gas: Gas, probabilities: Mapping[str, float]) -> str:
    """Return the most likely type within the most likely family, so that the two never contradict each other.

    A type of another family can have a higher probability of its own, because it shares with fewer types.
    """
    family, _ = likeliest_family(gas, probabilities)
    members = [name for name in probabilities if gas.combined.family_of(name) == family]
    return max(members, key=probabilities.__getitem__)


def uncalibrated_chances(gas: Gas, ppm: Ppm) -> Array:
    """Return the model's own probability for each class. It is too confident on cases from a new source."""
    model = gas.combined
    zones = method_zones(gas, ppm)
    scores = np.dot(gas_features(model, ppm), list(model.coefficients.values()))
    scores += np.dot(list(model.zone_weights.values()), zone_votes(gas, zones))
    chances: Array = np.exp(scores - scores.max())
    chances /= chances.sum()
    agreed = {zones[name] for name in model.agreeing_methods}
    if len(agreed) == 1 and (zone := agreed.pop()) in model.classes:
        chances *= 1 - model.agreement_weight
        chances[model.classes.index(zone)] += model.agreement_weight
    return chances


def calibrate(model: Classifier, chances: Array, missing_gases: int | Array) -> Array:
    """Flatten probabilities by the model's two temperatures, and then by the doubt for each missing gas.

    `chances` is one sample's, or has a row for each sample. In that case `missing_gases` is a column.
    """
    same_family = _same_family(tuple(map(model.family_of, model.classes)))
    chances = np.maximum(chances, _LEAST_CHANCE)
    of_family = chances @ same_family

    within = (chances / of_family) ** (1 / model.temperature_within_family)
    within /= within @ same_family
    tempered = within * of_family ** (1 / model.temperature_between_families)
    tempered /= tempered.sum(axis=-1, keepdims=True)

    trust = (1 - model.doubt_per_missing_gas) ** missing_gases
    calibrated: Array = trust * tempered + (1 - trust) / len(model.classes)
    return calibrated


@cache
def _same_family(families: tuple[str, ...]) -> Array:
    """Return a matrix that holds 1 for each pair of classes of one family, and 0 elsewhere."""
    return np.array([[float(one == other) for other in families] for one in families])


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
    rounded = [round(chance, _DECIMALS) for chance in chances]
    likeliest = chances.index(max(chances))
    rounded[likeliest] = round(rounded[likeliest] + 1 - sum(rounded), _DECIMALS)
    return rounded
