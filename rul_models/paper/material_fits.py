"""Turns a laboratory fit of another life model into a factor on the rate of `paper_life`. All model-labelled."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rul_models.oil_life import PUBLISHED_A, PUBLISHED_B_K
from rul_models.paper.emsley import CONSTANTS, EMSLEY_GAS_CONSTANT, years_to_share
from rul_models.paper.life_inputs import MaterialFit
from rul_models.paper.life_prior import RATE_BY_FLUID
from rul_models.thermal.ageing import MINERAL_OIL_A, NATURAL_ESTER_A

# The published ester ages paper at an eighth of the rate in sealed tubes, and is credited with a third in service.
# Every other gain is discounted by the same power. A loss counts in full.
_GAIN_POWER = math.log(RATE_BY_FLUID["natural_ester"]) / math.log(MINERAL_OIL_A / NATURAL_ESTER_A)
_LAB_RATE_RANGE = (1 / 20, 100.0)
_COMPARED_DAMAGE = 1 / 500 - 1 / 1000  # the rise in 1/DP that two ageing curves are timed to
_COMPARED_RANGE_C = (110.0, 150.0)  # where the published constants for kraft in mineral oil were measured
# An oil that lasts a tenth as long sours sooner, and is charged as an acid oil is. A better oil earns nothing.
_TENFOLD_WORSE_OIL_FACTOR, _WORST_OIL_FACTOR = 1.3, 1.5

Constants = Mapping[str, Any]


def material_fit(name: str, model: str, constants: Constants) -> MaterialFit | None:
    """Return what a signature's `constants` say of the paper's ageing, or None if they hold no fit."""
    needed, describe = _MODELS.get(model, ((), None))
    if describe is None or any(constants.get(key) is None for key in needed):
        return None
    return describe(name, constants)


def _from_life_factor(name: str, constants: Constants) -> MaterialFit:
    return MaterialFit(name=name, of="fluid", rate_factor=_in_service(MINERAL_OIL_A / constants["life_constant"]))


def _from_emsley(name: str, constants: Constants) -> MaterialFit:
    at_c = _compared_at_c(constants)
    own_years = _emsley_years(at_c, *(constants[key] for key in _EMSLEY_KEYS))
    return _against_kraft(name, own_years, at_c)


def _from_ding_wang(name: str, constants: Constants) -> MaterialFit:
    at_c = _compared_at_c(constants)
    reciprocal_k = 1 / (constants["reference_c"] + 273.15) - 1 / (at_c + 273.15)
    shift = 1000 * constants["activation_kj_mol"] / EMSLEY_GAS_CONSTANT * reciprocal_k
    lost_share = 1 - 1 / (1 + _COMPARED_DAMAGE * constants.get("dp_new", 1000))
    own_years = _years_to(lost_share / constants["max_loss"], constants["rate_per_h"] * math.exp(shift))
    return _against_kraft(name, own_years, at_c)


def _from_oil_endurance(name: str, constants: Constants) -> MaterialFit:
    kelvin = _compared_at_c(constants) + 273
    decades_worse = (PUBLISHED_A - constants["a"] + (PUBLISHED_B_K - constants["b_k"]) / kelvin) / math.log(10)
    factor = min(_TENFOLD_WORSE_OIL_FACTOR ** max(decades_worse, 0.0), _WORST_OIL_FACTOR)
    return MaterialFit(name=name, of="oil_ageing", rate_factor=factor)


def _compared_at_c(constants: Constants) -> float:
    """Return the middle of the tested temperatures, where a fit is surest."""
    low_c, high_c = _COMPARED_RANGE_C
    middle_c = (constants.get("tested_from_c", low_c) + constants.get("tested_to_c", high_c)) / 2
    return float(min(max(middle_c, low_c), high_c))


def _against_kraft(name: str, own_years: float, at_c: float) -> MaterialFit:
    lab_rate = _emsley_years(at_c, *CONSTANTS["mineral"]) / own_years
    return MaterialFit(name=name, of="paper_and_fluid", rate_factor=_in_service(lab_rate))


def _emsley_years(at_c: float, k10_a: float, k10_kj_mol: float, k2_a: float, k2_kj_mol: float) -> float:
    kj_mol = EMSLEY_GAS_CONSTANT * (at_c + 273.15) / 1000
    k10, k2 = k10_a * math.exp(-k10_kj_mol / kj_mol), k2_a * math.exp(-k2_kj_mol / kj_mol)
    return _years_to(_COMPARED_DAMAGE * k2 / k10, k2)


def _years_to(share: float, rate_per_h: float) -> float:
    return float(years_to_share(np.array(share), np.array(rate_per_h)))


def _in_service(lab_rate: float) -> float:
    rate = min(max(lab_rate, _LAB_RATE_RANGE[0]), _LAB_RATE_RANGE[1])
    return rate if rate > 1 else math.pow(rate, _GAIN_POWER)


_EMSLEY_KEYS = ("k10_a_per_h", "k10_kj_mol", "k2_a_per_h", "k2_kj_mol")
_MODELS: dict[str, tuple[tuple[str, ...], Callable[[str, Constants], MaterialFit]]] = {
    "ieee_thermal": (("life_constant",), _from_life_factor),
    "emsley": (_EMSLEY_KEYS, _from_emsley),
    "ding_wang": (("max_loss", "rate_per_h", "reference_c", "activation_kj_mol"), _from_ding_wang),
    "oil_life": (("a", "b_k"), _from_oil_endurance),
}
